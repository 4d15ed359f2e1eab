/*
 * link_queue.h
 *	  A priority queue of links and pairs of cells, in the order of a query's preference.
 */
#ifndef DOAP_LINK_QUEUE_H
#define DOAP_LINK_QUEUE_H

#include "base/util.h"
#include "solver/plan/scorer.h"
#include "solver/plan/sums/changes.h"

/* README.md tells how an item goes from one to another. */
typedef enum ItemKind
{
	UNCHECKED_LINK,
	ALLOWED_LINK,
	CELLS,
	SCANNED_LEAVES
} ItemKind;

#define NO_CANDIDATE (-1)

typedef struct Item
{
	double bound;
	double length; /* the least, for cells */
	double outlay; /* the least, unless it is an ALLOWED_LINK */
	int32_t a;	   /* vertices in id order, or cells */
	int32_t b;
	int32_t candidate; /* its place among the plan's */
	int8_t stage;	   /* the next that the model can offer */
	uint8_t kind : 2;
	bool only_dearer : 1; /* leaves stand only for links of at least its outlay */
	Epoch epoch;		  /* it stands only for links of this one */
} Item;

static inline Item
item_of_link(const Shortcut *link, int32_t candidate, double bound, Epoch epoch)
{
	return (Item){.kind = UNCHECKED_LINK,
				  .a = link->u,
				  .b = link->v,
				  .candidate = candidate,
				  .length = link->length,
				  .outlay = link->outlay,
				  .bound = bound,
				  .epoch = epoch};
}

static inline bool
item_is_link(const Item *item)
{
	return item->kind == UNCHECKED_LINK || item->kind == ALLOWED_LINK;
}

typedef struct Items
{
	Item *items;
	size_t count;
	size_t capacity;
} Items;

typedef struct LinkQueue
{
	Host *host;
	const Request *request;
	const Metric *metric;
	Preference order;
	Items heap;
} LinkQueue;

static inline Shortcut
queue_link(const LinkQueue *self, const Item *item)
{
	if (item->candidate != NO_CANDIDATE)
		return self->request->candidates[item->candidate];
	return (Shortcut){.u = item->a,
					  .v = item->b,
					  .length = item->length,
					  .price = price_of(self->request, item->length),
					  .outlay = item->outlay};
}

/* A bound on an item's value if the queue goes by that, and otherwise on its gain. */
static inline double
merit(const LinkQueue *self, const Item *item)
{
	return self->order == BEST_VALUE ? item->bound / item->outlay : item->bound;
}

static inline bool
comes_first(const LinkQueue *self, const Item *x, const Item *y)
{
	Shortcut links[2];

	if (self->order == BEST_VALUE && merit(self, x) != merit(self, y))
		return merit(self, x) > merit(self, y);
	if (self->order != LEAST_OUTLAY)
		return x->bound > y->bound;
	if (x->outlay != y->outlay)
		return x->outlay < y->outlay;
	if (!item_is_link(x) || !item_is_link(y))
		return item_is_link(y);
	links[0] = queue_link(self, x);
	links[1] = queue_link(self, y);
	return shortcut_precedes(self->metric, &links[0], &links[1], true);
}

static inline void
items_append(Host *host, Items *list, Item item)
{
	RESERVE(host, list->items, list->capacity, list->count + 1);
	list->items[list->count++] = item;
}

static inline void
queue_push(LinkQueue *self, Item item)
{
	size_t at = self->heap.count;

	if (item.bound <= 0)
		return;
	items_append(self->host, &self->heap, item);
	for (; at > 0 && comes_first(self, &item, &self->heap.items[(at - 1) / 2]); at = (at - 1) / 2)
		self->heap.items[at] = self->heap.items[(at - 1) / 2];
	self->heap.items[at] = item;
}

static inline Item
queue_pop(LinkQueue *self)
{
	Item *items = self->heap.items;
	Item top = items[0];
	size_t count = --self->heap.count;
	size_t at = 0;

	for (size_t child = 1; child < count; at = child, child = 2 * at + 1)
	{
		child += child + 1 < count && comes_first(self, &items[child + 1], &items[child]);
		if (!comes_first(self, &items[child], &items[count]))
			break;
		items[at] = items[child];
	}
	items[at] = items[count];
	return top;
}

/* Empty a list into the heap.  It may be the heap's own, to put that in order. */
static inline void
queue_push_all(LinkQueue *self, Items *list)
{
	size_t count = list->count;

	list->count = 0;
	for (size_t i = 0; i < count; i++)
	{
		host_tick(self->host, (int64_t) i);
		queue_push(self, list->items[i]);
	}
}

#endif
