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

#include "solver/network/heap.h"

#define UNKNOWN (-1)

typedef struct Nearest
{
	SumModel model;
	Host *host;
	const Request *request;
	const Adjacency *back;
	KdTree *ends;
	int key; /* under which those have the costs */
	Counting counting;
	double total;
	double farthest; /* the greatest cost that counts */

	/* By vertex. */
	double *cost;	  /* to the nearest destination */
	double *weights;  /* 0 if it is no origin */
	double *offers;	  /* the best that a link makes it, or else its own cost */
	double *caps;	  /* the gain of that offer */
	double *improved; /* the same as cost, between searches */

	double *cell_caps;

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
	if (!(cost < self->improved[vertex] * (1 - ROUNDING / 100) && cost <= self->counting.horizon))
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

static double
bound_link(SumModel *model, const Shortcut *link, int stage)
{
	Nearest *self = (Nearest *) model;
	Vertex u = self->cost[link->u] > self->cost[link->v] ? link->u : link->v;
	double cost = link->price + lesser(self->cost[link->u], self->cost[link->v]);
	double today = lesser(self->cost[u], self->counting.horizon);

	if (!place_gains(self->counting, cost, self->cost[u]))
		return 0;
	if (stage > 0)
	{
		offer(self, u, cost);
		return spread_offers(self);
	}
	if (self->ends == NULL)
		return INFINITY;
	if (self->caps[u] == UNKNOWN)
	{
		offer(self, u, self->offers[u]);
		self->caps[u] = spread_offers(self);
	}

	/* The saving is convex in the offer, and 0 at today's cost. */
	if (self->counting.reach || self->caps[u] == 0)
		return self->caps[u];
	return self->caps[u] * lesser(1, (today - cost) / (today - self->offers[u]) + ROUNDING);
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
			  greater(self->offers[u], other < 0
										   ? 0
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
	return ((Nearest *) model)->total;
}

static double *
copy_costs(const Nearest *self)
{
	double *copy = host_new(self->host, double, self->back->count);

	for (Vertex v = 0; v < self->back->count; v++)
	{
		host_tick(self->host, v);
		copy[v] = self->cost[v];
	}
	return copy;
}

static void
prepare_bounds(Nearest *self)
{
	KdTree *kd = self->ends;

	for (int32_t cell = 0; cell < kd->ncells; cell++)
		if (kd->cells[cell].count > KD_LEAF)
			kd_halves(kd, cell);
	self->key = kd->nkeys;
	kd_set_key(kd, self->key, self->cost);
	self->offers = copy_costs(self);
	self->caps = host_new(self->host, double, self->back->count);
	self->cell_caps = host_new(self->host, double, kd->ncells);
	array_set_all(self->host, self->caps, self->back->count, UNKNOWN);
	array_set_all(self->host, self->cell_caps, kd->ncells, UNKNOWN);
	for (int32_t cell = 0; cell < kd->ncells; cell++)
		if (kd->cells[cell].count <= KD_LEAF)
			find_offers(self, cell, 0, &(double){costs_in(self, cell).high});
}

SumModel *
nearest_model(const Planning *plan, Graph *graph, KdTree *ends, Side side, const Vertex *hubs,
			  int32_t nhubs)
{
	Host *host = graph->host;
	const Places *others = &plan->demand.places[!side];
	Vertex hub = plan->demand.kind == DEMAND_NEAREST ? NO_VERTEX : hubs[0];
	Nearest *self = host_new(host, Nearest, 1);

	*self = (Nearest){{bound_link, 2, bound_cells, 2, false, total},
					  host,
					  &plan->request,
					  graph->ways[side],
					  ends,
					  .counting = counting_of(plan),
					  .cost = host_new(host, double, graph->metric.count),
					  .weights = host_zeroed(host, double, graph->metric.count)};
	graph_distances(graph, (Direction) side, hubs, nhubs, self->cost);
	for (int32_t i = 0; i < others->count; i++)
	{
		Vertex v = others->vertices[i];

		host_tick(host, i);
		require_route(plan,
					  (Trip){side == ORIGINS ? hub : v, side == ORIGINS ? v : hub, self->cost[v]});
		self->weights[v] = others->weights[i];
		self->total += others->weights[i] * trip_value(self->counting, self->cost[v]);
	}

	for (Vertex v = 0; v < graph->metric.count; v++)
	{
		host_tick(host, v);
		self->farthest =
			greater(self->farthest,
					isfinite(self->cost[v]) ? lesser(self->cost[v], self->counting.horizon) : 0);
	}
	self->improved = copy_costs(self);
	if (ends)
		prepare_bounds(self);
	return &self->model;
}
