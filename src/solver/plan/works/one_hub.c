/*
 * one_hub.c
 *	  Scores works by a sum over trips that one map has all the costs of: those to
 *	  the nearest destination, or those of a single place.
 */
#include "solver/network/cost_map.h"
#include "solver/plan/works/catchment.h"

/* For 'reach', stakes are closer if they know how far beyond the horizon a trip is. */
#define CEILING_FOR_REACH 2

typedef struct OneHub
{
	WorkScorer scorer;
	const Planning *plan;
	Ledger *ledger;
	Catchment catchment;
	CostMap map;
	CostMap hopeful_map;
	Entries ends; /* of the arcs that have changed */
} OneHub;

static void
make_maps(OneHub *self, const Alteration *alteration)
{
	Catchment *catchment = &self->catchment;
	Side side = catchment->side;
	const Places *hubs = &self->plan->demand.places[side];
	const Places *others = &self->plan->demand.places[!side];
	bool nearest = self->plan->demand.kind == DEMAND_NEAREST;
	Vertex hub = nearest ? NO_VERTEX : hubs->vertices[0];

	self->map = cost_map_create(catchment->host, alteration->graph, (Direction) side,
								hubs->vertices, hubs->count);
	self->hopeful_map = cost_map_create(catchment->host, alteration->hopeful, (Direction) side,
										hubs->vertices, hubs->count);
	catchment->costs = self->map.costs;
	catchment->hopeful_costs = self->hopeful_map.costs;
	for (int32_t i = 0; i < others->count; i++)
	{
		Vertex v = others->vertices[i];

		host_tick(catchment->host, i);
		require_route(self->plan, (Trip){side == ORIGINS ? hub : v, side == ORIGINS ? v : hub,
										 self->map.costs[v]});
		catchment->weights[v] =
			others->weights[i] * (self->plan->demand.kind == DEMAND_PAIRS ? hubs->weights[0] : 1);
		headroom_note(&catchment->headroom, v, self->map.costs[v]);
	}
	headroom_widen(&catchment->headroom, alteration->hopeful->ways[!side], NULL);
}

/* Mark the works that a change touches, with each cost the greater of its old and its new one. */
static void
mark_works(OneHub *self, const Alteration *alteration)
{
	const Entries *changed = &self->map.changed;
	double *costs = self->map.costs;

	for (size_t i = 0; i < changed->count; i++)
	{
		Entry *entry = &changed->entries[i];
		double new_cost = costs[entry->vertex];

		host_tick(self->catchment.host, (int64_t) i);
		if (self->catchment.weights[entry->vertex] > 0)
			headroom_note(&self->catchment.headroom, entry->vertex, new_cost);
		costs[entry->vertex] = greater(entry->distance, new_cost);
		entry->distance = new_cost;
	}
	catchment_mark(&self->catchment, alteration, self->ledger);
	for (size_t i = 0; i < changed->count; i++)
	{
		host_tick(self->catchment.host, (int64_t) i);
		costs[changed->entries[i].vertex] = changed->entries[i].distance;
	}
}

static void
rebuild(WorkScorer *scorer, const Alteration *alteration)
{
	OneHub *self = (OneHub *) scorer;
	Catchment *catchment = &self->catchment;

	catchment->ways = alteration->graph->ways[catchment->side];
	catchment->hopeful_ways = alteration->hopeful->ways[catchment->side];
	if (catchment->costs == NULL)
	{
		make_maps(self, alteration);
		return;
	}
	list_ends(catchment->host, alteration->changes, &self->ends);
	cost_map_update(&self->map, alteration->graph, &self->ends);
	if (alteration->hopeful_has_grown)
		cost_map_update(&self->hopeful_map, alteration->hopeful, &self->ends);
	mark_works(self, alteration);
	headroom_widen(&catchment->headroom, alteration->hopeful->ways[!catchment->side], &self->ends);
}

static double
stake(WorkScorer *scorer, int32_t work)
{
	Catchment *catchment = &((OneHub *) scorer)->catchment;
	const Works *works = catchment->works;
	int32_t count = works->first_arc[work + 1] - works->first_arc[work];

	return count > 0 ? catchment_stake(catchment, &works->arcs[works->first_arc[work]], count) : 0;
}

static Estimate
estimate(WorkScorer *scorer, Scheme scheme, double needed)
{
	return catchment_gain(&((OneHub *) scorer)->catchment, scheme);
}

static double
figure(WorkScorer *scorer)
{
	OneHub *self = (OneHub *) scorer;
	const Catchment *catchment = &self->catchment;
	const Places *others = &self->plan->demand.places[!catchment->side];
	double total = 0;

	for (int32_t i = 0; i < others->count; i++)
	{
		Vertex v = others->vertices[i];

		host_tick(catchment->host, i);
		total += catchment->weights[v] * trip_value(catchment->counting, catchment->costs[v]);
	}
	return figure_of_total(catchment->host, self->plan, total);
}

WorkScorer *
one_hub_scorer(Host *host, const Planning *plan, Ledger *ledger)
{
	OneHub *self = host_new(host, OneHub, 1);
	Side side = plan->demand.kind == DEMAND_NEAREST ? DESTINATIONS : smaller_side(&plan->demand);
	Counting counting = counting_of(plan);

	*self = (OneHub){{rebuild, stake, estimate, figure},
					 plan,
					 ledger,
					 catchment_create(host, plan, side)};
	self->catchment.headroom = headroom_create(host, counting, plan->graph->metric.count);
	self->catchment.ceiling =
		lesser(counting.horizon * (counting.reach ? CEILING_FOR_REACH : 1), DBL_MAX);
	return &self->scorer;
}
