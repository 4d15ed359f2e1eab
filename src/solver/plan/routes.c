/*
 * routes.c
 *	  For each origin, the trip that some links shorten most, and its two routes.
 *
 * First each origin gets its destination.  Then one search back from a destination,
 * with the links and without, gives the routes of all the origins that go there.
 */
#include "solver/network/hierarchy.h"
#include "solver/plan/sums/hubs.h"

enum
{
	BEFORE,
	AFTER
};

typedef struct Router
{
	Host *host; /* of the result */
	const Planning *plan;
	Rerouting *result;
	Graph *graphs[2];
	double *maps[2];
	Arc *onward[2]; /* by vertex, the first arc of its route; it leads to NO_VERTEX at the end */
	Vertex *queue;
} Router;

static void
make_maps(Router *self, Direction direction, const Vertex *sources, int32_t count)
{
	for (int when = BEFORE; when <= AFTER; when++)
		graph_distances(self->graphs[when], direction, sources, count, self->maps[when]);
}

/* What a trip saves, times the weight of its purpose. */
static double
weighted_saving(const Router *self, const Rerouting *trip)
{
	double saving = trip->before.cost - trip->after.cost;

	if (trip->purpose == ALL_PURPOSES)
		return saving;
	return saving * self->plan->demand.purposes[trip->purpose].weight;
}

/*
 * Keep a trip if it saves more than its origin's best so far, or as much and costs less.
 * at is its vertex in the maps.  Returns whether it is kept.
 */
static bool
offer_trip(Router *self, int32_t origin, Vertex destination, Vertex at, int32_t purpose)
{
	Rerouting *best = &self->result[origin];
	Rerouting trip = {destination, {self->maps[BEFORE][at]}, {self->maps[AFTER][at]}, purpose};

	host_tick(self->host, origin + (int64_t) at);
	if (!(trip.after.cost < trip.before.cost * (1 - ROUNDING) - counting_of(self->plan).noise))
		return false;
	if (best->destination != NO_VERTEX)
	{
		double saving = weighted_saving(self, &trip);
		double to_beat = weighted_saving(self, best);
		bool saves_more = saving * (1 - TIE_TOLERANCE) > to_beat;
		bool ties = saving >= to_beat * (1 - TIE_TOLERANCE);

		if (!saves_more && !(ties && trip.after.cost < best->after.cost * (1 - ROUNDING)))
			return false;
	}
	host_free(self->host, best->before.edges);
	host_free(self->host, best->after.edges);
	*best = trip;
	return true;
}

static void
offer_trips_of(Router *self, Side side, int32_t place)
{
	const Demand *demand = &self->plan->demand;
	const Places *places = demand->places;

	make_maps(self, (Direction) side, &places[side].vertices[place], 1);
	if (demand->kind == DEMAND_LISTED)
	{
		for (int32_t i = demand->first_trip[place]; i < demand->first_trip[place + 1]; i++)
		{
			Vertex to = places[DESTINATIONS].vertices[demand->trips[i].places[DESTINATIONS]];

			offer_trip(self, place, to, to, ALL_PURPOSES);
		}
		return;
	}
	for (int32_t other = 0; other < places[!side].count; other++)
		offer_trip(self, side == ORIGINS ? place : other,
				   places[DESTINATIONS].vertices[side == ORIGINS ? other : place],
				   places[!side].vertices[other], ALL_PURPOSES);
}

static void
choose_destinations(Router *self)
{
	const Planning *plan = self->plan;
	Side side = smaller_side(&plan->demand);
	int32_t count = plan->demand.places[side].count;

	if ((double) count * plan->graph->metric.count > MAX_MATRIX_WORK)
		plan->refuse.too_large(plan);
	for (int when = BEFORE; when <= AFTER && count > FEW_MAPS; when++)
		self->graphs[when]->hierarchy = hierarchy_create(self->graphs[when], DEGREE_FOR_MANY_MAPS);
	for (int32_t place = 0; place < count; place++)
	{
		host_progress_share(self->host, "measuring trips", (double) place / count);
		offer_trips_of(self, side, place);
	}

	/* A hierarchy rounds in its own way, so routes are not traced on its maps. */
	self->graphs[BEFORE]->hierarchy = self->graphs[AFTER]->hierarchy = NULL;
}

/* Fill in onward, by a search from the sources of a backward map along the arcs that it took. */
static void
find_onward(Router *self, int when, const Vertex *sources, int32_t count)
{
	const Adjacency *back = self->graphs[when]->ways[BACKWARD];
	const double *map = self->maps[when];
	Arc *onward = self->onward[when];
	int32_t tail = 0;

	for (Vertex v = 0; v < back->count; v++)
	{
		host_tick(self->host, v);
		onward[v].edge = -1;
	}
	for (; tail < count; tail++)
	{
		host_tick(self->host, tail);
		onward[self->queue[tail] = sources[tail]] = (Arc){NO_VERTEX};
	}
	for (int32_t head = 0; head < tail; head++)
	{
		Vertex v = self->queue[head];

		for (uint32_t a = back->first[v]; a < back->first[v + 1]; a++)
		{
			const Arc *arc = &back->arcs[a];

			host_tick(self->host, a);
			if (onward[arc->to].edge < 0 && map[v] + arc->cost <= map[arc->to])
				onward[self->queue[tail++] = arc->to] = (Arc){v, arc->edge};
		}
	}
}

static void
search_back(Router *self, const Vertex *destinations, int32_t count)
{
	make_maps(self, BACKWARD, destinations, count);
	for (int when = BEFORE; when <= AFTER; when++)
		find_onward(self, when, destinations, count);
}

/* Set a route to that from a vertex.  Returns where it ends. */
static Vertex
follow(Router *self, int when, Vertex from, Route *route)
{
	const Arc *onward = self->onward[when];

	*route = (Route){self->maps[when][from]};
	if (isinf(route->cost))
		return NO_VERTEX;
	for (Vertex v = from; onward[v].to != NO_VERTEX; v = onward[v].to)
		host_tick(self->host, route->count++);
	host_poll(self->host);
	route->edges = host_new(self->host, int32_t, route->count);
	for (int32_t i = 0; i < route->count; i++, from = onward[from].to)
	{
		host_tick(self->host, i);
		route->edges[i] = onward[from].edge;
	}
	return from;
}

static void
trace_origin(Router *self, int32_t origin)
{
	Rerouting *trip = &self->result[origin];
	Vertex from = self->plan->demand.places[ORIGINS].vertices[origin];

	follow(self, BEFORE, from, &trip->before);
	trip->destination = follow(self, AFTER, from, &trip->after);
}

static void
route_to_nearest(Router *self)
{
	const Demand *demand = &self->plan->demand;
	const Places *origins = &demand->places[ORIGINS];
	int32_t count = hubs_count(demand);

	for (int32_t i = 0; i < count; i++)
	{
		Hub hub = hub_of(self->plan, i);

		host_poll(self->host);
		host_progress_share(self->host, "tracing routes", (double) i / count);
		search_back(self, hub.vertices, hub.count);
		for (int32_t s = 0; s < origins->count; s++)
		{
			host_tick(self->host, s);

			/* Tracing the route finds out which destination it is. */
			if (origin_has_purpose(demand, s, hub.purpose) &&
				offer_trip(self, s, hub.vertices[0], origins->vertices[s], hub.purpose))
				trace_origin(self, s);
		}
	}
}

static void
route_to_chosen(Router *self, Host *step)
{
	int32_t norigins = self->plan->demand.places[ORIGINS].count;
	Keyed *order = host_new(step, Keyed, norigins);
	int32_t count = 0;

	for (int32_t s = 0; s < norigins; s++)
	{
		host_tick(step, s);
		if (self->result[s].destination != NO_VERTEX)
			order[count++] = (Keyed){self->result[s].destination, s};
	}
	sort_keyed(step, order, count);
	for (int32_t i = 0; i < count; i++)
	{
		host_progress_share(step, "tracing routes", (double) i / count);
		if (i == 0 || order[i].key != order[i - 1].key)
			search_back(self, &(Vertex){(Vertex) order[i].key}, 1);
		trace_origin(self, order[i].item);
	}
}

Rerouting *
plan_routes(Host *host, const Planning *plan, const Layout *built)
{
	int32_t norigins = plan->demand.places[ORIGINS].count;
	Vertex nvertices = plan->graph->metric.count;
	Router self = {host, plan, host_new(host, Rerouting, norigins)};
	Host *step;

	for (int32_t s = 0; s < norigins; s++)
	{
		host_tick(host, s);
		self.result[s] = (Rerouting){NO_VERTEX};
	}
	if (built->nlinks == 0 && built->done.count == 0)
		return self.result;
	step = host_begin_step(host);
	self.queue = host_new(step, Vertex, nvertices);
	for (int when = BEFORE; when <= AFTER; when++)
	{
		self.graphs[when] =
			layout_graph(step, plan->graph, plan->works, when == AFTER ? built : &(Layout){0});
		self.maps[when] = host_new(step, double, nvertices);
		self.onward[when] = host_new(step, Arc, nvertices);
	}
	if (goes_to_nearest(&plan->demand))
		route_to_nearest(&self);
	else
	{
		choose_destinations(&self);
		route_to_chosen(&self, step);
	}
	host_end_step(step);
	return self.result;
}
