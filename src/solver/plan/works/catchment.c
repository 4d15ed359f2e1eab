/*
 * catchment.c
 *	  Searches from new arcs, away from a hub, for as far as they improve on its map.
 *
 * A route that improves on today's cost of its end improves on that of every vertex
 * since it left today's routes.  So each search stops wherever it improves nothing.
 *
 * A search takes vertices in the order of their *lag*: by how much it comes to them later than
 * the hopeful map does.  That never falls along a route, and mostly stays the same.  So most
 * vertices go on a stack, and not on the heap.
 */
#include "solver/plan/works/catchment.h"

#include "solver/plan/sums/worth.h"

#define NO_ARC (-1)

/* Far more than the rounding in the cost of any route. */
#define LEEWAY (1 + 1000 * ROUNDING)

/* The arcs of all works by the vertices that they leave, in a direction. */
static Adjacency *
index_work_arcs(Host *host, const Works *works, Vertex count, Direction direction)
{
	int32_t narcs = works->first_arc[works->count];
	NewArc *arcs = host_new(host, NewArc, narcs);
	Adjacency *result;

	for (int32_t work = 0; work < works->count; work++)
		for (int32_t a = works->first_arc[work]; a < works->first_arc[work + 1]; a++)
		{
			host_tick(host, a);
			arcs[a] = works->arcs[a];
			arcs[a].edge = work;
		}
	result = adjacency_of_arcs(host, count, arcs, narcs, direction);
	host_free(host, arcs);
	return result;
}

Catchment
catchment_create(Host *host, const Planning *plan, Side side)
{
	const Works *works = plan->works;
	Vertex count = plan->graph->metric.count;

	return (Catchment){.host = host,
					   .works = works,
					   .counting = counting_of(plan),
					   .side = side,
					   .work_arcs = index_work_arcs(host, works, count, (Direction) side),
					   .spread = spread_create(host, count),
					   .first_trial = array_filled(host, count, sizeof(int32_t), NO_ARC),
					   .next_trial = host_new(host, int32_t, works->first_arc[works->count])};
}

/* How far a search may go: to costs under a share of the map's, and up to a limit. */
typedef struct Bounds
{
	double share;
	double limit;
	bool for_gain; /* and then only where there is headroom */
} Bounds;

static inline bool
is_within(const Catchment *self, const Bounds *bounds, Vertex to, double cost)
{
	return cost < self->spread.costs[to] && cost < self->costs[to] * bounds->share &&
		   cost <= bounds->limit &&
		   (!bounds->for_gain || headroom_allows(&self->headroom, to, cost));
}

/* Come to a vertex.  With a lag of no more than level, it is among the next to be scanned. */
static inline void
come_to(Catchment *self, Vertex to, double cost, double level)
{
	Spread *spread = &self->spread;
	Entry entry = {cost - self->hopeful_costs[to], to};

	if (isinf(spread->costs[to]))
		entries_append(self->host, &spread->reached, entry);
	spread->costs[to] = cost;
	entries_append(self->host, entry.distance <= level ? &self->stack : &self->waiting, entry);
}

static inline bool
is_outdated(const Catchment *self, Entry entry)
{
	return entry.distance > self->spread.costs[entry.vertex] - self->hopeful_costs[entry.vertex];
}

/*
 * Put the vertex of least lag on the empty stack.  False if none is left.  Most that wait have
 * been reached for less by now, and are spared the heap.
 */
static inline bool
refill_stack(Catchment *self)
{
	Entries *heap = &self->spread.heap;

	for (size_t i = 0; i < self->waiting.count; i++)
	{
		host_tick(self->host, (int64_t) i + 1);
		if (!is_outdated(self, self->waiting.entries[i]))
			heap_push(self->host, heap, self->waiting.entries[i]);
	}
	self->waiting.count = 0;
	if (heap->count == 0)
		return false;
	entries_append(self->host, &self->stack, heap_pop(heap));
	return true;
}

static void
offer(Catchment *self, const Bounds *bounds, Vertex to, double cost)
{
	if (is_within(self, bounds, to, cost))
		come_to(self, to, cost, -INFINITY);
}

/* Settle all that the offers lead to, along some ways and the arcs on trial. */
static void
settle(Catchment *self, const Adjacency *ways, const Bounds *bounds)
{
	Spread *spread = &self->spread;
	Entries *stack = &self->stack;

	while (stack->count > 0 || refill_stack(self))
	{
		Entry next = stack->entries[--stack->count];
		double cost = spread->costs[next.vertex];
		double level = next.distance + ROUNDING * cost;
		const Arc *end = ways->arcs + ways->first[next.vertex + 1];

		host_tick(self->host, spread->steps++);
		if (is_outdated(self, next))
			continue;
		for (const Arc *arc = ways->arcs + ways->first[next.vertex]; arc < end; arc++)
			if (is_within(self, bounds, arc->to, cost + arc->cost))
				come_to(self, arc->to, cost + arc->cost, level);
		for (int32_t a = self->first_trial[next.vertex]; a != NO_ARC; a = self->next_trial[a])
		{
			NewArc arc = catchment_orient(self, self->works->arcs[a]);

			offer(self, bounds, arc.to, cost + arc.cost);
		}
	}
}

Estimate
catchment_gain(Catchment *self, Scheme scheme)
{
	const Works *works = self->works;
	Spread *spread = &self->spread;

	/* Ignore a gain that is only rounding, or routes that tie would be searched for nothing. */
	Bounds bounds = {1 - ROUNDING / 100, self->counting.horizon, true};
	Estimate result = {.is_exact = true};

	for (const int32_t *work = scheme.works; work < scheme.works + scheme.count; work++)
		for (int32_t a = works->first_arc[*work]; a < works->first_arc[*work + 1]; a++)
		{
			NewArc arc = catchment_orient(self, works->arcs[a]);

			host_tick(self->host, spread->steps++);
			self->next_trial[a] = self->first_trial[arc.from];
			self->first_trial[arc.from] = a;
			offer(self, &bounds, arc.to, self->costs[arc.from] + arc.cost);
		}
	settle(self, self->ways, &bounds);
	for (const int32_t *work = scheme.works; work < scheme.works + scheme.count; work++)
		for (int32_t a = works->first_arc[*work]; a < works->first_arc[*work + 1]; a++)
			self->first_trial[catchment_orient(self, works->arcs[a]).from] = NO_ARC;

	for (size_t i = 0; i < spread->reached.count; i++)
	{
		Vertex v = spread->reached.entries[i].vertex;
		double gain = self->weights[v] * trip_gain(self->counting.reach,
												   trip_limit(self->counting, self->costs[v]),
												   spread->costs[v]);

		host_tick(self->host, (int64_t) i);
		result.gain += gain;
		result.new_costs += self->counting.reach ? gain * spread->costs[v] : 0;
	}
	spread_clear(spread);
	return result;
}

/* The most that arcs of some excess can count for in a trip's gain, if it can cost so little. */
static inline double
share_of_gain(const Catchment *self, double excess, double today, double least)
{
	double lacking = lesser(today, self->ceiling) - self->counting.horizon;

	if (!self->counting.reach)
		return lesser(excess, greater(0, lesser(today, self->counting.horizon) - least));
	return today <= self->counting.horizon ? 0 : lacking > excess ? excess / lacking : 1;
}

double
catchment_stake(Catchment *self, const NewArc *arcs, int32_t count)
{
	Spread *spread = &self->spread;
	Bounds bounds = {1, self->counting.horizon, true};
	double excess = 0;
	double stake = 0;

	for (int32_t i = 0; i < count; i++)
	{
		NewArc arc = catchment_orient(self, arcs[i]);
		double by_arc = self->costs[arc.from] + arc.cost;
		double today = lesser(self->costs[arc.to], self->ceiling);

		host_tick(self->host, spread->steps++);
		if (!(by_arc < self->costs[arc.to] && by_arc <= self->ceiling))
			continue;
		excess += today - by_arc + ROUNDING / 100 * today;
		offer(self, &bounds, arc.to,
			  (self->hopeful_costs[arc.from] + arc.cost) * (1 - ROUNDING / 100));
	}
	settle(self, self->hopeful_ways, &bounds);
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		Vertex v = spread->reached.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		if (self->weights[v] > 0)
			stake +=
				self->weights[v] * share_of_gain(self, excess, self->costs[v], spread->costs[v]);
	}
	spread_clear(spread);
	return stake;
}

/*
 * First find the vertices whose costs could owe anything to the changed arcs, with or
 * without any scheme.  Only the works that could serve those are touched.
 */
const Entries *
catchment_touch(Catchment *self, const Alteration *alteration)
{
	const Adjacency *work_arcs = self->work_arcs;
	const Adjacency *toward_hub = alteration->hopeful->ways[!self->side];
	Spread *spread = &self->spread;
	Bounds bounds = {LEEWAY, lesser(self->ceiling * LEEWAY, DBL_MAX), false};

	self->touched.count = 0;
	for (size_t i = 0; i < alteration->changes->count; i++)
	{
		NewArc arc = catchment_orient(self, alteration->changes->arcs[i]);

		host_tick(self->host, (int64_t) i);
		offer(self, &bounds, arc.to, self->hopeful_costs[arc.from] + arc.cost);
	}
	settle(self, self->hopeful_ways, &bounds);
	worth_spread_back(&(Worth){self->costs, self->ceiling, self->hopeful_costs}, spread,
					  toward_hub);
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		Vertex v = spread->reached.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		for (const Arc *arc = work_arcs->arcs + work_arcs->first[v];
			 arc < work_arcs->arcs + work_arcs->first[v + 1]; arc++)
			if (self->hopeful_costs[v] + arc->cost + spread->costs[arc->to] <= 0)
				entries_append(self->host, &self->touched, (Entry){0, arc->edge});
	}
	spread_clear(spread);
	return &self->touched;
}
