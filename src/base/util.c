/*
 * util.c
 *	  Arrays and sorting, in steps short enough to be cancelled.
 */
#include "base/util.h"

#define FILL_BYTES ((size_t) 1 << 20)

/* Below this many items, insertion beats clearing the radix counters. */
#define RADIX_MIN_ITEMS 48

void *
array_filled(Host *host, size_t count, size_t size, int byte)
{
	char *array = host_alloc(host, count, size);
	size_t done = 0;

	for (; count * size - done > FILL_BYTES; done += FILL_BYTES)
	{
		memset(array + done, byte, FILL_BYTES);
		host_poll(host);
	}
	memset(array + done, byte, count * size - done);
	return array;
}

void
array_set_all(Host *host, double *array, size_t count, double value)
{
	for (size_t done = 0; done < count;)
	{
		size_t end = count - done > FILL_BYTES / 8 ? done + FILL_BYTES / 8 : count;

		for (; done < end; done++)
			array[done] = value;
		host_poll(host);
	}
}

int32_t *
array_identity(Host *host, int32_t count)
{
	int32_t *array = host_new(host, int32_t, count);

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		array[i] = i;
	}
	return array;
}

static void
sort_by_insertion(Keyed *items, size_t count)
{
	for (size_t i = 1; i < count; i++)
	{
		Keyed moving = items[i];
		size_t at = i;

		for (; at > 0 && items[at - 1].key > moving.key; at--)
			items[at] = items[at - 1];
		items[at] = moving;
	}
}

/* Copy from to to, ordered by the byte of the key at shift. */
static void
distribute(Host *host, const Keyed *from, Keyed *to, size_t count, int shift)
{
	size_t next[257] = {0};

	for (size_t i = 0; i < count; i++)
	{
		host_tick(host, (int64_t) i);
		next[((from[i].key >> shift) & 255) + 1]++;
	}
	for (int digit = 0; digit < 256; digit++)
		next[digit + 1] += next[digit];
	for (size_t i = 0; i < count; i++)
	{
		host_tick(host, (int64_t) i);
		to[next[(from[i].key >> shift) & 255]++] = from[i];
	}
}

/* The lowest bit of the leading bytes that vary, taking enough of them to tell most items apart. */
static int
leading_bytes_end(uint64_t varying, size_t count)
{
	int wanted = count < 1 << 12 ? 3 : count < 1 << 21 ? 4 : 5;
	int shift = 64;

	while (shift > 0 && wanted > 0)
	{
		shift -= 8;
		wanted -= ((varying >> shift) & 255) != 0;
	}
	return shift;
}

/* Sort each run of items whose keys are alike from a bit upwards.  This recurses twice at most. */
static void
sort_runs(Host *host, Keyed *items, size_t count, int shift)
{
	for (size_t first = 0, end = 1; end <= count; end++)
	{
		host_tick(host, (int64_t) end);
		if (end < count && (items[end].key ^ items[first].key) >> shift == 0)
			continue;
		if (end - first > 1)
			sort_keyed(host, items + first, end - first);
		first = end;
	}
}

void
sort_keyed(Host *host, Keyed *items, size_t count)
{
	Keyed *spare;
	bool in_spare = false;
	uint64_t varying = 0;
	int lowest;

	if (count < RADIX_MIN_ITEMS)
	{
		sort_by_insertion(items, count);
		return;
	}
	for (size_t i = 0; i < count; i++)
	{
		host_tick(host, (int64_t) i);
		varying |= items[i].key ^ items[0].key;
	}
	spare = host_new(host, Keyed, count);
	lowest = leading_bytes_end(varying, count);
	for (int shift = lowest; shift < 64; shift += 8)
	{
		if (((varying >> shift) & 255) == 0)
			continue;
		distribute(host, in_spare ? spare : items, in_spare ? items : spare, count, shift);
		in_spare = !in_spare;
	}
	for (size_t i = 0; in_spare && i < count; i++)
	{
		host_tick(host, (int64_t) i);
		items[i] = spare[i];
	}
	host_free(host, spare);
	if (varying >> lowest << lowest != varying)
		sort_runs(host, items, count, lowest);
}
