/*
 * names.c
 *	  A set of strings, numbered from 0 as they turn up.
 */
#include "topology/names.h"

/* Items that agree on their first depth bytes, and are yet to be sorted on the rest. */
typedef struct Run
{
	int32_t first;
	int32_t count;
	size_t depth;
} Run;

/* The next eight bytes as a number that orders as they do, with zeros after the end. */
static inline uint64_t
word_at(const char *bytes, size_t length)
{
	uint64_t word = 0;

	for (size_t i = 0; i < 8 && i < length && bytes[i]; i++)
		word |= (uint64_t) (uint8_t) bytes[i] << (56 - 8 * i);
	return word;
}

static uint32_t
hash_name(const char *name, size_t length)
{
	uint64_t hash = 1;

	for (size_t at = 0; at < length; at += 8)
		hash = hash_mix(hash, word_at(name + at, length - at));
	return (uint32_t) hash;
}

/* The slot that holds a name, or else the free one where it belongs. */
static uint64_t *
slot_of(const Names *names, const char *name, size_t length, uint32_t hash)
{
	for (size_t at = hash;; at++)
	{
		uint64_t *slot = &names->slots[at & (names->nslots - 1)];
		const char *held;

		if (*slot == 0)
			return slot;
		if (*slot >> 32 != hash)
			continue;
		held = names_text(names, (int32_t) (uint32_t) *slot - 1);
		if (strncmp(held, name, length) == 0 && held[length] == '\0')
			return slot;
	}
}

static void
grow_slots(Names *names)
{
	uint64_t *old = names->slots;
	size_t nold = names->nslots;

	host_check_count(names->host, names->count);
	names->nslots = nold > 0 ? 2 * nold : 16;
	names->slots = host_zeroed(names->host, uint64_t, names->nslots);
	for (size_t i = 0; i < nold; i++)
	{
		size_t at = old[i] >> 32;

		host_tick(names->host, (int64_t) i);
		if (old[i] == 0)
			continue;
		while (names->slots[at & (names->nslots - 1)] != 0)
			at++;
		names->slots[at & (names->nslots - 1)] = old[i];
	}
	host_free(names->host, old);
}

int32_t
names_add(Names *names, const char *name, size_t length)
{
	uint32_t hash = hash_name(name, length);
	uint64_t *slot;

	if (2 * (size_t) names->count >= names->nslots)
		grow_slots(names);
	slot = slot_of(names, name, length, hash);
	if (*slot == 0)
	{
		RESERVE(names->host, names->offsets, names->offsets_capacity, (size_t) names->count + 1);
		RESERVE(names->host, names->text, names->text_capacity, names->text_size + length + 1);
		memcpy(names->text + names->text_size, name, length);
		names->text[names->text_size + length] = '\0';
		names->offsets[names->count++] = names->text_size;
		names->text_size += length + 1;
		*slot = (uint64_t) hash << 32 | (uint32_t) names->count;
	}
	return (int32_t) (uint32_t) *slot - 1;
}

int32_t
names_find(const Names *names, const char *name, size_t length)
{
	if (names->count == 0)
		return -1;
	return (int32_t) (uint32_t) *slot_of(names, name, length, hash_name(name, length)) - 1;
}

/* A radix sort from the first byte, eight at a time.  Distinct names differ before both end. */
void
names_sort(Host *host, const Names *names, Keyed *items, int32_t count)
{
	Run *stack = host_new(host, Run, count / 2 + 1);
	int32_t height = 0;
	int64_t steps = 0;

	stack[height++] = (Run){0, count, 0};
	while (height > 0)
	{
		Run run = stack[--height];
		Keyed *part = items + run.first;

		for (int32_t i = 0; i < run.count; i++)
		{
			host_tick(host, steps++);
			part[i].key = word_at(names_text(names, part[i].item) + run.depth, 8);
		}
		sort_keyed(host, part, run.count);
		for (int32_t first = 0, end = 0; first < run.count; first = end)
		{
			while (end < run.count && part[end].key == part[first].key)
				host_tick(host, end++);
			if (end - first > 1)
				stack[height++] = (Run){run.first + first, end - first, run.depth + 8};
		}
	}
	host_free(host, stack);
}
