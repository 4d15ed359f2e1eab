/*
 * memo.h
 *	  Remembers what schemes were found to gain.
 *
 * A scheme is known by the sum of the keys of its works that are not done.  So the same
 * works share an entry, whichever routes they were found on.
 */
#ifndef DOAP_MEMO_H
#define DOAP_MEMO_H

#include "solver/plan/works/work_scorer.h"

typedef struct Memory
{
	uint64_t key;
	int32_t made_at; /* by the ledger's time; 0 if the slot is free */
	Estimate estimate;
} Memory;

/* Start from a zeroed one with its host set. */
typedef struct Memo
{
	Host *host;
	Memory *slots;
	size_t nslots; /* a power of two */
	size_t count;
} Memo;

static inline uint64_t
memo_key(int32_t work)
{
	return hash_mix(hash_mix(1, work), 1);
}

/* The entry for a key, if it was made at some time or since.  Otherwise NULL. */
extern const Estimate *memo_find(const Memo *self, uint64_t key, int32_t since);

/* If there is no room to grow, this forgets all others. */
extern void memo_keep(Memo *self, Memory memory);

#endif
