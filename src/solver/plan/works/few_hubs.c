/*
 * few_hubs.c
 *	  Scores works by a sum over trips that a few maps have all the costs of: those to the
 *	  nearest destination, or the nearest of each purpose, or those of a single place.
 *
 * Each hub keeps its own stakes.  So a change that touches a work for one purpose costs no
 * search for the others.
 */
#include "solver/network/cost_map.h"
#include "solver/plan/sums/hubs.h"
#include "solver/plan/works/catchment.h"

/* For 'reach', stakes are closer if they know how far beyond the horizon a trip is. */
#define CEILING_FOR_REACH 2

/* A hub, with all that is known of it. */
typedef struct MappedHub
{
	Hub hub;
	Counting counting;
	CostMap map;
	CostMap hopeful_map;
	double *weights; /* by vertex */
	Headroom headroom;
	double *stakes; /* by work; or UNKNOWN_STAKE */
} MappedHub;

typedef struct FewHubs
{
	WorkScorer scorer;
	const Planning *plan;
	Ledger *ledger;
	Catchment catchment; /* of the hub at hand */
	int32_t count;
	MappedHub *hubs; /* NULL until there is a layout */
	Entries ends;	 /* of the arcs that have changed */
} FewHubs;

#define UNKNOWN_STAKE INFINITY

static Catchment *
catchment_of(FewHubs *self, const MappedHub *own)
{
	Catchment *catchment = &self->catchment;
	Counting counting = own->counting;

	catchment->counting = counting;
	catchment->costs = own->map.costs;
	catchment->hopeful_costs = own->hopeful_map.costs;
	catchment->ceiling =
		lesser(counting.horizon * (counting.reach ? CEILING_FOR_REACH : 1), DBL_MAX);
	catchment->weights = own->weights;
	catchment->headroom = own->headroom;
	return catchment;
}

static MappedHub
map_hub(FewHubs *self, Hub hub, const Alteration *alteration)
{
	Host *host = self->catchment.host;
	const Planning *plan = self->plan;
	Direction direction = (Direction) hub.side;
	MappedHub own = {hub, counting_within(plan, hub.horizon)};

	own.map = cost_map_create(host, alteration->graph, direction, hub.vertices, hub.count);
	own.hopeful_map =
		cost_map_create(host, alteration->hopeful, direction, hub.vertices, hub.count);
	own.weights = hub_weights(host, plan, &hub, own.map.costs);
	own.headroom = headroom_create(host, own.counting, plan->graph->metric.count);
	headroom_fill(&own.headroom, own.weights, own.map.costs, alteration->hopeful->ways[!direction]);
	own.stakes = host_new(host, double, plan->works->count);
	array_set_all(host, own.stakes, plan->works->count, UNKNOWN_STAKE);
	return own;
}

/* Mark the works that a change touches, with each cost the greater of its old and its new one. */
static void
mark_works(FewHubs *self, MappedHub *own, const Alteration *alteration)
{
	Host *host = self->catchment.host;
	const Entries *changed = &own->map.changed;
	double *costs = own->map.costs;
	const Entries *touched;

	for (size_t i = 0; i < changed->count; i++)
	{
		Entry *entry = &changed->entries[i];
		double new_cost = costs[entry->vertex];

		host_tick(host, (int64_t) i);
		if (own->weights[entry->vertex] > 0)
			headroom_note(&own->headroom, entry->vertex, new_cost);
		costs[entry->vertex] = greater(entry->distance, new_cost);
		entry->distance = new_cost;
	}
	touched = catchment_touch(catchment_of(self, own), alteration);
	for (size_t i = 0; i < touched->count; i++)
	{
		int32_t work = touched->entries[i].vertex;

		host_tick(host, (int64_t) i);
		own->stakes[work] = UNKNOWN_STAKE;
		ledger_mark(self->ledger, work);
	}
	for (size_t i = 0; i < changed->count; i++)
	{
		host_tick(host, (int64_t) i);
		costs[changed->entries[i].vertex] = changed->entries[i].distance;
	}
}

static void
make_maps(FewHubs *self, const Alteration *alteration)
{
	Host *host = self->catchment.host;

	self->hubs = host_new(host, MappedHub, self->count);
	for (int32_t i = 0; i < self->count; i++)
	{
		host_poll(host);
		self->hubs[i] = map_hub(self, hub_of(self->plan, i), alteration);
	}
}

static void
rebuild(WorkScorer *scorer, const Alteration *alteration)
{
	FewHubs *self = (FewHubs *) scorer;
	Catchment *catchment = &self->catchment;

	catchment->ways = alteration->graph->ways[catchment->side];
	catchment->hopeful_ways = alteration->hopeful->ways[catchment->side];
	if (self->hubs == NULL)
	{
		make_maps(self, alteration);
		return;
	}
	list_ends(catchment->host, alteration->changes, &self->ends);
	for (MappedHub *own = self->hubs; own < self->hubs + self->count; own++)
	{
		host_poll(catchment->host);
		cost_map_update(&own->map, alteration->graph, &self->ends);
		if (alteration->hopeful_has_grown)
			cost_map_update(&own->hopeful_map, alteration->hopeful, &self->ends);
		mark_works(self, own, alteration);
		headroom_widen(&own->headroom, alteration->hopeful->ways[!catchment->side], &self->ends);
	}
}

static double
stake(WorkScorer *scorer, int32_t work)
{
	FewHubs *self = (FewHubs *) scorer;
	const Works *works = self->plan->works;
	const NewArc *arcs = &works->arcs[works->first_arc[work]];
	int32_t count = works->first_arc[work + 1] - works->first_arc[work];
	double sum = 0;

	for (MappedHub *own = self->hubs; own < self->hubs + self->count; own++)
	{
		host_tick(self->catchment.host, own - self->hubs);
		if (own->stakes[work] == UNKNOWN_STAKE)
			own->stakes[work] = catchment_stake(catchment_of(self, own), arcs, count);
		sum += own->stakes[work];
	}
	return sum;
}

static Estimate
estimate(WorkScorer *scorer, Scheme scheme, double needed)
{
	FewHubs *self = (FewHubs *) scorer;
	Estimate sum = {.is_exact = true};

	for (const MappedHub *own = self->hubs; own < self->hubs + self->count; own++)
	{
		Estimate part = catchment_gain(catchment_of(self, own), scheme);

		sum.gain += part.gain;
		sum.new_costs += part.new_costs;
	}
	return sum;
}

static double
figure(WorkScorer *scorer)
{
	FewHubs *self = (FewHubs *) scorer;
	Host *host = self->catchment.host;
	double total = 0;

	for (const MappedHub *own = self->hubs; own < self->hubs + self->count; own++)
		total += hub_total(host, self->plan, &own->hub, own->map.costs);
	return figure_of_total(host, self->plan, total);
}

WorkScorer *
few_hubs_scorer(Host *host, const Planning *plan, Ledger *ledger)
{
	FewHubs *self = host_new(host, FewHubs, 1);

	*self = (FewHubs){{rebuild, stake, estimate, figure},
					  plan,
					  ledger,
					  catchment_create(host, plan, hub_of(plan, 0).side),
					  hubs_count(&plan->demand)};
	return &self->scorer;
}
