/*
 * nearest_model.c
 *	  Sums over trips to the nearest destination.
 *
 * A link offers the end that is farther from a destination a new cost.  A search
 * backward from there stops wherever it improves nothing, and gives the exact
 * gain.  One such search from many vertices, each with the best offer that any
 * link makes it, bounds the gain of all their links at once.
 *
 * Links go both ways, so with the edges reversed the same serves trips from an origin.
 */
#include "solver/plan/sums/nearest_model.h"

#include "solver/network/cost_map.h"
#include "solver/plan/sums/headroom.h"
#include "solver/plan/sums/worth.h"

#define UNKNOWN (-1)

typedef struct Nearest
{
	SumModel model;
	Host *host;
	const Request *request;
	const Adjacency *back;
	const Planning *plan;
	Hub hub;
	KdTree *ends;
	int key; /* under which those have the costs */
	Counting counting;
	double farthest; /* the greatest cost that counts */

	CostMap map;
	Headroom headroom;

	/* By vertex. */
	double *cost;	  /* to the nearest destination; that of the map */
	double *weights;  /* 0 if it is no origin */
	double *offers;	  /* the best that a link makes an end, or else its own cost */
	double *caps;	  /* the gain of that offer */
	double *improved; /* the same as cost, between searches */

	/* By cell. */
	double *cell_caps;
	bool *has_offers;
	bool *is_changed; /* all its offers have been forgotten in this rebuilding */

	Entries touched;
	Entries heap;
	Entries stack;
	int64_t steps;
} Nearest;

static inline Range
costs_in(const Nearest *self, int32_t cell)
{
	return kd_keys(self->ends, cell)[self->key];
}

/*
 * Lower a vertex's cost.  The search takes vertices in the order of how much they
 * save.  That stays the same along a shortest route, so most go on a stack and not on
 * the heap.
 */
static inline void
improve(Nearest *self, Vertex vertex, double cost, double level)
{
	Entry entry = {cost - lesser(self->cost[vertex], self->farthest), vertex};

	/* Ignore a gain that is only rounding, or routes that tie would be searched again and again. */
	if (!(cost < self->improved[vertex] * (1 - ROUNDING / 100) && cost <= self->counting.horizon &&
		  headroom_allows(&self->headroom, vertex, cost)))
		return;
	if (self->improved[vertex] == self->cost[vertex])
		entries_append(self->host, &self->touched, entry);
	self->improved[vertex] = cost;
	if (entry.distance <= level)
		entries_append(self->host, &self->stack, entry);
	else
		heap_push(self->host, &self->heap, entry);
}

static void
offer(Nearest *self, Vertex vertex, double cost)
{
	if (cost < self->cost[vertex] * (1 - ROUNDING))
		improve(self, vertex, cost, -INFINITY);
}

/* The gain of the offers made since the last time, all taken up at once. */
static double
spread_offers(Nearest *self)
{
	const Adjacency *back = self->back;
	double gain = 0;

	while (self->stack.count + self->heap.count > 0)
	{
		Entry next = self->stack.count > 0 ? self->stack.entries[--self->stack.count]
										   : heap_pop(&self->heap);
		double cost = self->improved[next.vertex];

		if (next.distance > cost - lesser(self->cost[next.vertex], self->farthest))
			continue;
		for (const Arc *arc = back->arcs + back->first[next.vertex];
			 arc < back->arcs + back->first[next.vertex + 1]; arc++)
		{
			host_tick(self->host, self->steps++);
			improve(self, arc->to, cost + arc->cost, next.distance + ROUNDING * cost);
		}
	}
	for (size_t i = 0; i < self->touched.count; i++)
	{
		Vertex v = self->touched.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		if (self->weights[v] > 0)
			gain += self->weights[v] * trip_gain(self->counting.reach,
												 trip_limit(self->counting, self->cost[v]),
												 self->improved[v]);
		self->improved[v] = self->cost[v];
	}
	self->touched.count = 0;
	return gain;
}

/*
 * Lower the offers of a leaf's vertices by links into a cell.  Recurses no deeper than
 * the k-d tree.
 */
static void
find_offers(Nearest *self, int32_t leaf, int32_t cell, double *highest)
{
	const KdTree *kd = self->ends;
	const Cell *to = &kd->cells[cell];
	double gap = kd_gap(kd, leaf, cell);
	double least = price_of(self->request, gap) + costs_in(self, cell).low;

	host_tick(self->host, self->steps++);
	if (gap > self->request->max_length || least >= *highest || least > self->counting.horizon)
		return;
	if (to->count > KD_LEAF)
	{
		int first = costs_in(self, to->child + 1).low < costs_in(self, to->child).low;

		find_offers(self, leaf, to->child + first, highest);
		find_offers(self, leaf, to->child + !first, highest);
		return;
	}
	*highest = 0;
	for (int32_t i = 0; i < kd->cells[leaf].count; i++)
	{
		Vertex u = kd->items[kd->cells[leaf].first + i];
		double best = self->offers[u];

		for (int32_t j = 0; j < to->count && least < best; j++)
		{
			Vertex v = kd->items[to->first + j];
			double length = kd_pair_gap(kd, u, v);

			best = lesser(best, length <= self->request->max_length
									? price_of(self->request, length) + self->cost[v]
									: INFINITY);
		}
		self->offers[u] = best;
		*highest = greater(*highest, best);
	}
}

static inline double
best_offer(Nearest *self, Vertex end)
{
	int32_t leaf = self->ends->leaf_of[end];
	const Cell *cell = &self->ends->cells[leaf];

	if (!self->has_offers[leaf])
	{
		for (const Vertex *v = self->ends->items + cell->first;
			 v < self->ends->items + cell->first + cell->count; v++)
		{
			self->offers[*v] = self->cost[*v];
			self->caps[*v] = UNKNOWN;
		}
		self->has_offers[leaf] = true;
		find_offers(self, leaf, 0, &(double){costs_in(self, leaf).high});
	}
	return self->offers[end];
}

static double
bound_link(SumModel *model, const Shortcut *link, int stage)
{
	Nearest *self = (Nearest *) model;
	Vertex u = self->cost[link->u] > self->cost[link->v] ? link->u : link->v;
	double cost = link->price + lesser(self->cost[link->u], self->cost[link->v]);
	double today = lesser(self->cost[u], self->counting.horizon);
	double best;

	if (!place_gains(self->counting, cost, self->cost[u]))
		return 0;
	if (stage > 0)
	{
		offer(self, u, cost);
		return spread_offers(self);
	}
	if (self->ends == NULL)
		return INFINITY;
	best = best_offer(self, u);
	if (self->caps[u] == UNKNOWN)
	{
		offer(self, u, best);
		self->caps[u] = spread_offers(self);
	}

	/* The saving is convex in the offer, and 0 at today's cost. */
	if (self->counting.reach || self->caps[u] == 0)
		return self->caps[u];
	return self->caps[u] * lesser(1, (today - cost) / (today - best) + ROUNDING);
}

/*
 * The gain if every vertex of a cell took its best offer at once.  If another cell is
 * given, offers are limited to what a link into that cell could make.
 */
static double
spread_from_cell(Nearest *self, int32_t cell, int32_t other)
{
	const KdTree *kd = self->ends;

	for (int32_t i = 0; i < kd->cells[cell].count; i++)
	{
		Vertex u = kd->items[kd->cells[cell].first + i];

		offer(self, u,
			  greater(best_offer(self, u),
					  other < 0 ? 0
								: price_of(self->request, kd_vertex_gap(kd, u, other)) +
									  costs_in(self, other).low));
	}
	return spread_offers(self);
}

/* A bound on any link that a vertex of a cell gains by.  Recurses no deeper than the k-d tree. */
static double
cell_cap(Nearest *self, int32_t cell)
{
	const Cell *own = &self->ends->cells[cell];
	double *cap = &self->cell_caps[cell];

	if (*cap != UNKNOWN)
		return *cap;
	if (own->count <= GROUP_CELL)
	{
		if (own->count > KD_LEAF)
			host_progress_share(self->host, "bounding links",
								(double) own->first / self->ends->cells[0].count);
		return *cap = spread_from_cell(self, cell, -1);
	}
	*cap = cell_cap(self, own->child);
	return *cap = greater(*cap, cell_cap(self, own->child + 1));
}

static double
bound_cells(SumModel *model, int32_t a, int32_t b, double price, int stage)
{
	Nearest *self = (Nearest *) model;
	KdTree *kd = self->ends;
	double bound = 0;

	if (stage > 0 &&
		(GREATEST(kd->cells[a].count, kd->cells[b].count) > GROUP_CELL || kd_gap(kd, a, b) == 0))
		return INFINITY;
	for (int turn = 0; turn < 2; turn++)
	{
		int32_t from = turn ? b : a;
		int32_t to = turn ? a : b;

		if (place_gains(self->counting, price + costs_in(self, to).low, costs_in(self, from).high))
			bound = greater(bound,
							stage == 0 ? cell_cap(self, from) : spread_from_cell(self, from, to));
	}
	return bound;
}

static double
total(SumModel *model)
{
	Nearest *self = (Nearest *) model;

	return hub_total(self->host, self->plan, &self->hub, self->cost);
}

/* Forget the offers that links into a leaf may have made.  Recurses no deeper than the k-d tree. */
static void
forget_offers(Nearest *self, int32_t leaf, int32_t cell)
{
	const Cell *own = &self->ends->cells[cell];

	host_tick(self->host, self->steps++);
	if (kd_gap(self->ends, leaf, cell) > self->request->max_length || self->is_changed[cell])
		return;
	self->has_offers[cell] = false;
	self->cell_caps[cell] = UNKNOWN;
	for (int i = 0; i < 2 && own->child; i++)
		forget_offers(self, leaf, own->child + i);
	self->is_changed[cell] =
		!own->child || (self->is_changed[own->child] && self->is_changed[own->child + 1]);
}

/* Forget the cap of an end, and those of the cells that hold it. */
static void
forget_caps(Nearest *self, Vertex end)
{
	int32_t leaf = self->ends->leaf_of[end];

	self->caps[end] = self->cell_caps[0] = UNKNOWN;
	for (int32_t at = 0; at != leaf; self->cell_caps[at] = UNKNOWN)
		at = kd_half_with(self->ends, at, leaf);
}

static void
start_at_change(Changes *changes, Vertex vertex)
{
	changes_mark(changes, vertex);
	spread_offer(&changes->spread, vertex, 0);
}

/*
 * A link's gain can have changed only if its ends' costs have, or if it offers a better route to
 * a vertex whose cost has changed, or to the end of a link that has come or gone.
 */
static void
rebuild(SumModel *model, const Graph *graph, Changes *changes)
{
	Nearest *self = (Nearest *) model;
	Spread *spread = &changes->spread;
	int32_t last_leaf = -1;

	self->back = graph->ways[self->map.direction];
	if (changes->moved.count == 0)
		return;
	cost_map_update(&self->map, graph, &changes->moved);
	for (size_t i = 0; i < changes->moved.count; i++)
		start_at_change(changes, changes->moved.entries[i].vertex);
	if (self->ends)
		memset(self->is_changed, 0, self->ends->ncells * sizeof(bool));
	for (size_t i = 0; i < self->map.changed.count; i++)
	{
		Entry old = self->map.changed.entries[i];
		int32_t leaf = self->ends ? self->ends->leaf_of[old.vertex] : -1;

		host_tick(self->host, (int64_t) i);
		self->improved[old.vertex] = greater(old.distance, self->cost[old.vertex]);
		if (self->weights[old.vertex] > 0)
			headroom_note(&self->headroom, old.vertex, self->cost[old.vertex]);
		if (lesser(old.distance, self->cost[old.vertex]) <= self->counting.horizon)
			start_at_change(changes, old.vertex);
		if (leaf < 0 || leaf == last_leaf)
			continue;
		kd_update_key(self->ends, self->key, leaf);
		forget_offers(self, leaf, 0);
		last_leaf = leaf;
	}

	headroom_widen(&self->headroom, graph->ways[!self->map.direction], &changes->moved);
	worth_spread_back(&(Worth){self->improved, self->counting.horizon}, spread,
					  graph->ways[!self->map.direction]);
	for (size_t i = 0; i < self->map.changed.count; i++)
	{
		Vertex v = self->map.changed.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		self->improved[v] = self->cost[v];
	}
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		Vertex u = spread->reached.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		if (self->ends == NULL)
			changes_mark(changes, u);
		else if (self->ends->leaf_of[u] >= 0 && best_offer(self, u) < self->cost[u] &&
				 spread->costs[u] + self->offers[u] <= 0)
		{
			changes_mark(changes, u);
			forget_caps(self, u);
		}
	}
	spread_clear(spread);
}

static void
prepare_bounds(Nearest *self)
{
	KdTree *kd = self->ends;

	kd_split_all(kd);
	self->key = kd->nkeys;
	kd_set_key(kd, self->key, self->cost);
	self->offers = host_new(self->host, double, self->back->count);
	self->caps = host_new(self->host, double, self->back->count);
	self->cell_caps = host_new(self->host, double, kd->ncells);
	self->has_offers = host_zeroed(self->host, bool, kd->ncells);
	self->is_changed = host_new(self->host, bool, kd->ncells);
	array_set_all(self->host, self->cell_caps, kd->ncells, UNKNOWN);
}

SumModel *
nearest_model(Host *host, const Planning *plan, Graph *graph, KdTree *ends, Hub hub)
{
	Direction direction = (Direction) hub.side;
	Counting counting = counting_within(plan, hub.horizon);
	Nearest *self = host_new(host, Nearest, 1);

	*self = (Nearest){{.bound_link = bound_link,
					   .link_stages = 2,
					   .unchecked_stages = 1,
					   .bound_cells = bound_cells,
					   .cell_stages = 2,
					   .rebuild = rebuild,
					   .total = total},
					  host,
					  &plan->request,
					  graph->ways[direction],
					  plan,
					  hub,
					  ends,
					  .counting = counting,
					  .map = cost_map_create(host, graph, direction, hub.vertices, hub.count),
					  .headroom = headroom_create(host, counting, graph->metric.count),
					  .improved = host_new(host, double, graph->metric.count)};
	self->cost = self->map.costs;
	self->weights = hub_weights(host, plan, &hub, self->cost);
	headroom_fill(&self->headroom, self->weights, self->cost, graph->ways[!direction]);

	for (Vertex v = 0; v < graph->metric.count; v++)
	{
		host_tick(host, v);
		self->improved[v] = self->cost[v];
		self->farthest =
			greater(self->farthest,
					isfinite(self->cost[v]) ? lesser(self->cost[v], self->counting.horizon) : 0);
	}
	if (ends)
		prepare_bounds(self);
	return &self->model;
}
