/*
 * vector.h
 *	  Loops over several doubles at once, with the instruction set chosen at run time.
 *
 * Such loops are plain C over WIDTH separate sums, so every instruction set
 * rounds alike.
 */
#ifndef DOAP_VECTOR_H
#define DOAP_VECTOR_H

#include "base/util.h"

#define WIDTH 8

/* The choice is made by the dynamic linker, which is too early for a sanitizer. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(DOAP_SANITIZED) && \
	__has_attribute(target_clones)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

static inline size_t
padded(size_t count)
{
	return (count + WIDTH - 1) / WIDTH * WIDTH;
}

static inline double
sum_of(const double *parts)
{
	return ((parts[0] + parts[1]) + (parts[2] + parts[3])) +
		   ((parts[4] + parts[5]) + (parts[6] + parts[7]));
}

static inline double
least_of(const double *parts)
{
	return lesser(lesser(lesser(parts[0], parts[4]), lesser(parts[2], parts[6])),
				  lesser(lesser(parts[1], parts[5]), lesser(parts[3], parts[7])));
}

/* The first place in a block from which whole vectors do not straddle lines of the cache. */
static inline void *
aligned(void *block)
{
	return (char *) block + (-(uintptr_t) block & (WIDTH * sizeof(double) - 1));
}

#endif
