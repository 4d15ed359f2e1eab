/*
 * memo.c
 *	  Remembers what schemes were found to gain.
 */
#include "solver/plan/works/memo.h"

#include "base/tuning.h"

#define FIRST_SLOTS 16

static Memory *
slot_of(const Memo *self, uint64_t key)
{
	size_t at = key & (self->nslots - 1);

	while (self->slots[at].made_at != 0 && self->slots[at].key != key)
		at = (at + 1) & (self->nslots - 1);
	return &self->slots[at];
}

const Estimate *
memo_find(const Memo *self, uint64_t key, int32_t since)
{
	const Memory *slot = self->nslots > 0 ? slot_of(self, key) : NULL;

	return slot && slot->made_at != 0 && slot->made_at >= since ? &slot->estimate : NULL;
}

static void
make_room(Memo *self)
{
	Memo old = *self;
	bool grows = old.nslots == 0 || (double) (old.nslots * sizeof(Memory)) <
										MEMO_BYTES((double) host_spare(self->host));

	if (!grows)
		host_free(self->host, old.slots);
	self->nslots = grows ? GREATEST(2 * old.nslots, FIRST_SLOTS) : old.nslots;
	self->slots = host_zeroed(self->host, Memory, self->nslots);
	self->count = grows ? old.count : 0;
	if (!grows)
		return;
	for (size_t at = 0; at < old.nslots; at++)
	{
		host_tick(self->host, (int64_t) at);
		if (old.slots[at].made_at != 0)
			*slot_of(self, old.slots[at].key) = old.slots[at];
	}
	host_free(self->host, old.slots);
}

void
memo_keep(Memo *self, Memory memory)
{
	Memory *slot;

	if (2 * self->count >= self->nslots)
		make_room(self);
	slot = slot_of(self, memory.key);
	self->count += slot->made_at == 0;
	*slot = memory;
}
