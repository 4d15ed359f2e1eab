/*
 * names.h
 *	  A set of strings, numbered from 0 as they turn up.
 */
#ifndef DOAP_NAMES_H
#define DOAP_NAMES_H

#include "base/util.h"

/* Start from a zeroed one with its host set. */
typedef struct Names
{
	Host *host;
	int32_t count;
	size_t *offsets; /* of each name in text */
	size_t offsets_capacity;
	char *text;
	size_t text_size;
	size_t text_capacity;
	uint64_t *slots; /* half a hash, and a number plus one; 0 if free */
	size_t nslots;
} Names;

/* The number of a name of so many bytes, none of them zero.  Adds it if it is new. */
extern int32_t names_add(Names *names, const char *name, size_t length);

/* The same, but -1 if it is new. */
extern int32_t names_find(const Names *names, const char *name, size_t length);

/* Sort items, which are numbers of names, into the byte order of those names. */
extern void names_sort(Host *host, const Names *names, Keyed *items, int32_t count);

static inline const char *
names_text(const Names *names, int32_t number)
{
	return names->text + names->offsets[number];
}

#endif
