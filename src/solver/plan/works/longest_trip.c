/*
 * longest_trip.c
 *	  Scores works by the longest trip.
 *
 * As for links, some trips serve as witnesses: a scheme gains no more than it leaves
 * each of them shorter than the longest.  The first is the longest itself, and gives the
 * stakes.  A scheme that passes them all is measured, and its longest trip is one more.
 */
#include "solver/plan/works/longest_trip.h"

#include "base/tuning.h"
#include "solver/network/diameter.h"
#include "solver/plan/works/work_scorer.h"

typedef struct Witness
{
	Trip trip;
	double *from; /* the costs from its start */
	double *to;	  /* and to its end */
} Witness;

typedef struct LongestTrip
{
	WorkScorer scorer;
	const Planning *plan;
	Ledger *ledger;
	Graph *graph;
	double longest;
	Witness *witnesses; /* in the graph's host */
	int32_t most;
	int32_t added; /* ever, for this graph; the latest take the places of the oldest */
} LongestTrip;

/* Fill in the costs to the end of a trip, which may be the nearest destination. */
static void
map_to_end(const Planning *plan, Graph *graph, Trip trip, double *map)
{
	const Places *destinations = &plan->demand.places[DESTINATIONS];

	if (trip.to == NO_VERTEX)
		graph_distances(graph, BACKWARD, destinations->vertices, destinations->count, map);
	else
		graph_distances(graph, BACKWARD, &trip.to, 1, map);
}

static Trip
find_longest(const Planning *plan, Graph *graph)
{
	DiameterSearch *search = diameter_search_create(graph, &plan->demand);

	return search->run(search, NO_SHORTCUT, NO_TRIP);
}

static void
add_witness(LongestTrip *self, Trip trip)
{
	Graph *graph = self->graph;
	Witness *witness =
		&self->witnesses[self->added < self->most ? self->added
												  : 1 + self->added % GREATEST(self->most - 1, 1)];

	for (int32_t i = 0; i < LEAST(self->added, self->most); i++)
		if (self->witnesses[i].trip.from == trip.from && self->witnesses[i].trip.to == trip.to)
			return;
	if (self->added++ < self->most)
	{
		witness->from = host_new(graph->host, double, graph->metric.count);
		witness->to = host_new(graph->host, double, graph->metric.count);
	}
	graph_distances(graph, FORWARD, &trip.from, 1, witness->from);
	map_to_end(self->plan, graph, trip, witness->to);
	witness->trip = (Trip){trip.from, trip.to, witness->to[trip.from]};
}

static void
rebuild(WorkScorer *scorer, const Alteration *alteration)
{
	LongestTrip *self = (LongestTrip *) scorer;
	Trip trip = find_longest(self->plan, alteration->graph);

	require_route(self->plan, trip);
	self->graph = alteration->graph;
	self->longest = trip.cost;
	self->witnesses = host_new(self->graph->host, Witness, self->most);
	self->added = 0;
	add_witness(self, trip);
	for (int32_t work = 0; work < self->plan->works->count; work++)
	{
		host_tick(self->graph->host, work);
		ledger_mark(self->ledger, work);
	}
}

/*
 * The most that some works save a witness.  Its new route goes as today to the first new arc,
 * and from there on saves no more than the excesses of all of them.
 */
static double
most_saved(const LongestTrip *self, const Witness *witness, Scheme scheme)
{
	const Works *works = self->plan->works;
	double cost = witness->trip.cost;
	double by_first = INFINITY;
	double excess = 0;

	for (const int32_t *work = scheme.works; work < scheme.works + scheme.count; work++)
		for (int32_t a = works->first_arc[*work]; a < works->first_arc[*work + 1]; a++)
		{
			const NewArc *arc = &works->arcs[a];
			double onward = lesser(witness->to[arc->from], cost);
			double own = onward - witness->to[arc->to] - arc->cost;

			host_tick(self->graph->host, a);
			excess += greater(0, own);
			by_first = lesser(by_first, witness->from[arc->from] + onward);
		}
	return greater(0, cost - by_first + excess);
}

static double
stake(WorkScorer *scorer, int32_t work)
{
	LongestTrip *self = (LongestTrip *) scorer;
	const Works *works = self->plan->works;
	const Witness *first = self->witnesses;
	double excess = 0;

	for (int32_t a = works->first_arc[work]; a < works->first_arc[work + 1]; a++)
	{
		const NewArc *arc = &works->arcs[a];

		host_tick(self->graph->host, a);
		excess += greater(0, lesser(first->to[arc->from], first->trip.cost) - first->to[arc->to] -
								 arc->cost);
	}
	return excess;
}

static Estimate
gain_of(const LongestTrip *self, double after, bool is_exact)
{
	if (after > gain_threshold(self->longest))
		return (Estimate){.gain = 0, .is_exact = true};
	return (Estimate){.gain = self->longest - after, .is_exact = is_exact};
}

static Estimate
estimate(WorkScorer *scorer, Scheme scheme, double needed)
{
	LongestTrip *self = (LongestTrip *) scorer;
	double least = 0;
	Estimate bound;
	Host *step;
	Trip trip;

	for (int32_t i = 0; i < LEAST(self->added, self->most); i++)
		least = greater(least, self->witnesses[i].trip.cost -
								   most_saved(self, &self->witnesses[i], scheme));
	bound = gain_of(self, least, false);
	if (bound.is_exact || bound.gain <= needed)
		return bound;

	step = host_begin_step(self->graph->host);
	trip = find_longest(self->plan, layout_graph(step, self->graph, self->plan->works,
												 &(Layout){.done = scheme}));
	host_end_step(step);
	add_witness(self, trip);
	return gain_of(self, trip.cost, true);
}

static double
figure(WorkScorer *scorer)
{
	return ((LongestTrip *) scorer)->longest;
}

WorkScorer *
longest_trip_scorer(Host *host, const Planning *plan, Ledger *ledger)
{
	LongestTrip *self = host_new(host, LongestTrip, 1);
	double room = WITNESS_BYTES / (2.0 * sizeof(double) * plan->graph->metric.count);

	*self = (LongestTrip){.scorer = {rebuild, stake, estimate, figure},
						  .plan = plan,
						  .ledger = ledger,
						  .most = (int32_t) greater(LEAST_WITNESSES, lesser(room, MOST_WITNESSES))};
	return &self->scorer;
}

void
describe_longest_trip(Host *host, const Planning *plan, Graph *graph, PlanRow *row)
{
	Trip trip = row_take_worst(plan, row, find_longest(plan, graph));
	double *map = host_new(graph->host, double, graph->metric.count);
	const Arc *route;

	map_to_end(plan, graph, trip, map);
	route = graph_route(graph, BACKWARD, map, trip.to, trip.from, &row->nroute);
	row->route = host_new(host, int32_t, row->nroute);
	for (int32_t i = 0; i < row->nroute; i++)
	{
		host_tick(host, i);
		row->route[i] = route[row->nroute - 1 - i].edge;
	}
}
