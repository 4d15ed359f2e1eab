/*
 * effect.c
 *	  The objective over each origin's own trips.
 */
#include "solver/network/diameter.h"
#include "solver/network/hierarchy.h"
#include "solver/plan/sums/hubs.h"
#include "solver/plan/sums/tile_model.h"

typedef struct Effect
{
	const Planning *plan;
	Graph *graph;
	Counting counting;
	double *map;
	double *figures; /* by origin */
} Effect;

/* Count a trip, which has some share of its origin's weight. */
static inline void
add_trip(Effect *self, int32_t origin, Vertex to, double cost, double share)
{
	double *figure = &self->figures[origin];

	host_tick(self->graph->host, origin);
	require_route(self->plan,
				  (Trip){self->plan->demand.places[ORIGINS].vertices[origin], to, cost});
	if (self->plan->objective == OBJECTIVE_LONGEST)
		*figure = greater(*figure, cost);
	else
		*figure += share * trip_value(self->counting, cost);
}

/* Count each origin's trip to a hub, which has some share of all the hubs' weight. */
static void
add_trips_to(Effect *self, const Hub *hub, double share)
{
	const Planning *plan = self->plan;
	const Demand *demand = &plan->demand;
	Counting counting = counting_within(plan, hub->horizon);

	graph_distances(self->graph, BACKWARD, hub->vertices, hub->count, self->map);
	for (int32_t s = 0; s < demand->places[ORIGINS].count; s++)
	{
		double cost = self->map[demand->places[ORIGINS].vertices[s]];
		bool has_others = demand->kind == DEMAND_PURPOSES && demand->purpose_of[s] == ALL_PURPOSES;

		host_tick(self->graph->host, s);
		if (!origin_has_purpose(demand, s, hub->purpose))
			continue;
		hub_require_route(plan, hub, s, cost);
		if (plan->objective == OBJECTIVE_LONGEST)
			self->figures[s] = cost;
		else
			self->figures[s] += (has_others ? share : 1) * trip_value(counting, cost);
	}
}

static void
to_nearest(Effect *self)
{
	const Planning *plan = self->plan;
	int32_t count = hubs_count(&plan->demand);
	double weight = count > 1 ? purposes_weight(self->graph->host, &plan->demand) : 0;

	for (int32_t i = 0; i < count; i++)
	{
		Hub hub = hub_of(plan, i);

		host_poll(self->graph->host);
		host_progress_share(self->graph->host, "measuring trips", (double) i / count);
		add_trips_to(self, &hub, count > 1 ? hub.weight / weight : 1);
	}
}

/* Count the trips of one place, by a map from it or to it.  Listed trips go by their origins. */
static void
add_trips_of(Effect *self, Side side, int32_t place, double destinations_weight)
{
	const Demand *demand = &self->plan->demand;
	const Places *places = demand->places;

	graph_distances(self->graph, (Direction) side, &places[side].vertices[place], 1, self->map);
	if (demand->kind == DEMAND_LISTED)
	{
		for (const ListedTrip *trip = demand->trips + demand->first_trip[place];
			 trip < demand->trips + demand->first_trip[place + 1]; trip++)
		{
			Vertex to = places[DESTINATIONS].vertices[trip->places[DESTINATIONS]];

			add_trip(self, place, to, self->map[to], trip->weight / places[ORIGINS].weights[place]);
		}
		return;
	}
	for (int32_t other = 0; other < places[!side].count; other++)
	{
		int32_t t = side == ORIGINS ? other : place;

		add_trip(self, side == ORIGINS ? place : other, places[DESTINATIONS].vertices[t],
				 self->map[places[!side].vertices[other]],
				 places[DESTINATIONS].weights[t] / destinations_weight);
	}
}

static void
by_maps(Effect *self, Side side)
{
	const Places *places = self->plan->demand.places;
	double weight = places_weight(self->graph->host, &places[DESTINATIONS]);

	if ((double) places[side].count * self->graph->metric.count > MAX_MATRIX_WORK)
		self->plan->refuse.too_large(self->plan);
	for (int32_t place = 0; place < places[side].count; place++)
	{
		host_progress_share(self->graph->host, "measuring trips",
							(double) place / places[side].count);
		add_trips_of(self, side, place, weight);
	}
}

/*
 * All eccentricities from few maps, after Dragan, Habib and Viennot.  The origin
 * with the least lower bound is central, so the way by it bounds many others from
 * above.  If its own bound was loose, its farthest destination raises all.
 */
static void
eccentricities(Effect *self)
{
	Graph *graph = self->graph;
	const Places *origins = &self->plan->demand.places[ORIGINS];
	const Places *destinations = &self->plan->demand.places[DESTINATIONS];
	double *upper = host_new(graph->host, double, origins->count);
	int32_t next = 0;

	array_set_all(graph->host, upper, origins->count, INFINITY);
	while (next >= 0)
	{
		const double *map = graph_map(graph, FORWARD, origins->vertices[next]);
		int32_t farthest = 0;
		int32_t settled = 0;
		double longest;

		for (int32_t t = 1; t < destinations->count; t++)
		{
			host_tick(graph->host, t);
			farthest = map[destinations->vertices[t]] > map[destinations->vertices[farthest]]
						   ? t
						   : farthest;
		}
		longest = map[destinations->vertices[farthest]];
		if (longest > rounded_up(graph, self->figures[next]))
			add_trips_of(self, DESTINATIONS, farthest, 1);
		upper[next] = self->figures[next];
		graph_release(graph, map);
		map = graph_map(graph, BACKWARD, origins->vertices[next]);
		next = -1;
		for (int32_t s = 0; s < origins->count; s++)
		{
			host_tick(graph->host, s);
			upper[s] = lesser(upper[s], map[origins->vertices[s]] + longest);
			if (upper[s] <= rounded_up(graph, self->figures[s]))
				settled++;
			else if (next < 0 || self->figures[s] < self->figures[next])
				next = s;
		}
		graph_release(graph, map);
		host_progress_guess(graph->host, "measuring trips", (double) settled / origins->count);
	}
}

static void
by_tiles(Effect *self)
{
	const Demand *demand = &self->plan->demand;
	const double *totals = tile_totals(tile_model(self->plan, self->graph, NULL), ORIGINS);
	double weight = demand->kind == DEMAND_PAIRS
						? places_weight(self->graph->host, &demand->places[DESTINATIONS])
						: 1;

	for (int32_t s = 0; s < demand->places[ORIGINS].count; s++)
	{
		host_tick(self->graph->host, s);
		self->figures[s] = totals[s] / weight;
	}
}

static void
to_all(Effect *self)
{
	const Planning *plan = self->plan;
	const Places *places = plan->demand.places;
	Side side = smaller_side(&plan->demand);
	bool many = places[side].count > FEW_MAPS;

	if (many &&
		horizon_holds_fewer(plan, self->graph, (double) TILE_ADVANTAGE * places[side].count))
	{
		by_tiles(self);
		return;
	}
	if (many)
		self->graph->hierarchy = hierarchy_create(self->graph, DEGREE_FOR_MANY_MAPS);
	if (many && plan->objective == OBJECTIVE_LONGEST && plan->demand.kind == DEMAND_PAIRS)
		eccentricities(self);
	else
		by_maps(self, side);
}

double *
plan_effect(Host *host, const Planning *plan, const Layout *built)
{
	int32_t norigins = plan->demand.places[ORIGINS].count;
	double *figures = host_zeroed(host, double, norigins);
	Host *step = host_begin_step(host);
	Effect self = {plan, layout_graph(step, plan->graph, plan->works, built), counting_of(plan),
				   host_new(step, double, plan->graph->metric.count), figures};

	if (goes_to_nearest(&plan->demand))
		to_nearest(&self);
	else
		to_all(&self);
	host_end_step(step);
	for (int32_t s = 0; s < norigins && plan->objective == OBJECTIVE_REACH; s++)
	{
		host_tick(host, s);
		figures[s] = lesser(figures[s], 1);
	}
	return figures;
}
