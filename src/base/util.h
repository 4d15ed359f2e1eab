/*
 * util.h
 *	  Arrays, sorting and disjoint sets, all of which can be cancelled.
 */
#ifndef DOAP_UTIL_H
#define DOAP_UTIL_H

#include <string.h>

#include "base/host.h"

/* Unlike fmin and fmax these are one instruction.  Given a NaN they return b. */
static inline double
lesser(double a, double b)
{
	return a < b ? a : b;
}

static inline double
greater(double a, double b)
{
	return a > b ? a : b;
}

#define LEAST(a, b) ((a) < (b) ? (a) : (b))
#define GREATEST(a, b) ((a) > (b) ? (a) : (b))

/* How many steps ahead a loop that jumps about in memory fetches what it will need. */
#define LOOKAHEAD 16

/* A new array with every byte set to the given one. */
extern void *array_filled(Host *host, size_t count, size_t size, int byte);

#define host_zeroed(host, type, count) ((type *) array_filled(host, count, sizeof(type), 0))

/* Set count doubles to one value. */
extern void array_set_all(Host *host, double *array, size_t count, double value);

/* A new array holding 0 .. count - 1. */
extern int32_t *array_identity(Host *host, int32_t count);

/* Make room for needed items in an array that grows by doubling. */
static inline void *
array_reserve(Host *host, void *array, size_t *capacity, size_t needed, size_t size)
{
	if (needed <= *capacity)
		return array;
	*capacity = needed < 16 ? 16 : needed < 2 * *capacity ? 2 * *capacity : needed;
	return host_resize(host, array, *capacity, size);
}

#define RESERVE(host, array, capacity, needed) \
	((array) = array_reserve(host, array, &(capacity), needed, sizeof(*(array))))

/* An item to sort. */
typedef struct Keyed
{
	uint64_t key;
	int32_t item;
} Keyed;

/* Stable and linear.  To sort on several keys, sort on the least significant first. */
extern void sort_keyed(Host *host, Keyed *items, size_t count);

/* Keys that order as their arguments do. */
static inline uint64_t
key_of_integer(int64_t value)
{
	return (uint64_t) value ^ (UINT64_C(1) << 63);
}

static inline uint64_t
key_of_double(double value)
{
	uint64_t bits;

	value += 0.0; /* -0 is 0 */
	memcpy(&bits, &value, sizeof(bits));
	return bits >> 63 ? ~bits : bits | (UINT64_C(1) << 63);
}

static inline double
double_of_key(uint64_t key)
{
	uint64_t bits = key >> 63 ? key ^ (UINT64_C(1) << 63) : ~key;
	double value;

	memcpy(&value, &bits, sizeof(value));
	return value;
}

/* Mix a word into a hash, so that every bit of it reaches every bit of the result. */
static inline uint64_t
hash_mix(uint64_t hash, uint64_t word)
{
	hash = (hash ^ word ^ (word >> 32)) * UINT64_C(0x9E3779B97F4A7C15);
	hash = (hash ^ (hash >> 29)) * UINT64_C(0xBF58476D1CE4E5B9);
	return hash ^ (hash >> 32);
}

static inline uint64_t
hash_point(uint64_t hash, const double *point, int dim)
{
	for (int axis = 0; axis < dim; axis++)
		hash = hash_mix(hash, key_of_double(point[axis]));
	return hash;
}

/* Disjoint sets over an array from array_identity.  A set is known by its least member. */
static inline int32_t
set_find(int32_t *sets, int32_t member)
{
	while (sets[member] != member)
	{
		sets[member] = sets[sets[member]];
		member = sets[member];
	}
	return member;
}

/* Returns false if the two were in one set already. */
static inline bool
set_join(int32_t *sets, int32_t a, int32_t b)
{
	a = set_find(sets, a);
	b = set_find(sets, b);
	if (a < b)
		sets[b] = a;
	else
		sets[a] = b;
	return a != b;
}

#endif
