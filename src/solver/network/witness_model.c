/*
 * witness_model.c
 *	  The model of any network: a few long trips speak for all.
 *
 * The distances from both ends of a trip tell what every shortcut would make of
 * it, which bounds that shortcut's diameter from below.  Such a trip is a
 * witness.  Each measure adds the longest trip that it finds as another.
 */
#include "solver/network/witness_model.h"

#include "solver/network/diameter.h"
#include "solver/network/hierarchy.h"
#include "solver/network/ring.h"

#include "base/util.h"

_Static_assert(MEASURES_BEFORE_RING < LEAST_WITNESSES - 1,
			   "the ring adds a key, which a pass must not see");

typedef struct Witness
{
	Trip trip;		/* its cost is that with no shortcut */
	int key;		/* the distances from its start are this key, and those to its end the next */
	int64_t useful; /* the number of measures when it last ruled something out */
} Witness;

typedef struct WitnessModel
{
	Model model;
	Graph *graph;
	const Demand *demand;
	DiameterSearch *diameter;
	KdTree *kd; /* NULL if there are candidates */
	double target;
	int64_t measures;

	const double **keys;
	int nkeys;
	Witness *witnesses;
	int nwitnesses;
	int quota;

	int last_binding;

	bool sought_ring;
	Ring *ring;
	int ring_key;
	double ring_target; /* for which it last looked for pairs that are too far apart */
} WitnessModel;

/* The least cost of a witness's trip by way of a free shortcut. */
static inline double
detour(const Witness *witness, const Range *u, const Range *v)
{
	int key = witness->key;

	return lesser(u[key].low + v[key + 1].low, v[key].low + u[key + 1].low);
}

static void
aim(Model *model, double target)
{
	WitnessModel *self = (WitnessModel *) model;

	self->target = target;
	if (self->ring)
		ring_tighten(self->ring, target);
}

/* Neighbouring shortcuts tend to fail on the same witness, so the last to object goes first. */
static double
allowance(Model *model, const Range *u, const Range *v, double price)
{
	WitnessModel *self = (WitnessModel *) model;
	double most =
		self->ring ? ring_allowance(self->ring, u[self->ring_key], v[self->ring_key]) : INFINITY;
	int at = self->last_binding;

	for (int left = self->nwitnesses; left > 0 && most >= price; left--)
	{
		if (self->witnesses[at].trip.cost > self->target)
			most = lesser(most, self->target - detour(&self->witnesses[at], u, v));
		if (most < price)
		{
			self->last_binding = at;
			self->witnesses[at].useful = self->measures;
		}
		at = at > 0 ? at - 1 : self->nwitnesses - 1;
	}
	return most;
}

static double
estimate(const Model *model, const Range *u, const Range *v, double price)
{
	const WitnessModel *self = (const WitnessModel *) model;
	double longest = 0;

	if (self->ring)
		longest = greater(0, self->target + price -
								 ring_allowance(self->ring, u[self->ring_key], v[self->ring_key]));
	for (int i = 0; i < self->nwitnesses; i++)
	{
		const Witness *witness = &self->witnesses[i];

		longest = greater(longest, lesser(witness->trip.cost, price + detour(witness, u, v)));
	}
	return longest;
}

static void
set_key(WitnessModel *self, int key, const double *values)
{
	self->keys[key] = values;
	if (key == self->nkeys)
		self->nkeys++;
	if (self->kd)
		kd_set_key(self->kd, key, values);
}

/* Where to put a new witness.  If need be, the one that has been idle longest makes way. */
static Witness *
vacancy(WitnessModel *self)
{
	Witness *witness;

	if (self->nwitnesses < self->quota)
	{
		witness = &self->witnesses[self->nwitnesses++];
		witness->key = self->nkeys;
		return witness;
	}
	witness = self->witnesses;
	for (int i = 1; i < self->nwitnesses; i++)
		if (self->witnesses[i].useful < witness->useful)
			witness = &self->witnesses[i];
	graph_release(self->graph, self->keys[witness->key]);
	graph_release(self->graph, self->keys[witness->key + 1]);
	return witness;
}

/* The map to the end of a trip, to be released. */
static const double *
map_to_end(const WitnessModel *self, Trip trip)
{
	return trip.to == NO_VERTEX ? self->diameter->to_nearest
								: graph_map(self->graph, BACKWARD, trip.to);
}

static void
add_witness(WitnessModel *self, Trip trip)
{
	Witness *witness;

	for (int i = 0; i < self->nwitnesses; i++)
	{
		Trip known = self->witnesses[i].trip;

		if ((known.from == trip.from && known.to == trip.to) ||
			(known.from == trip.to && known.to == trip.from && !self->graph->directed))
		{
			self->witnesses[i].useful = self->measures;
			return;
		}
	}
	witness = vacancy(self);
	set_key(self, witness->key, graph_map(self->graph, FORWARD, trip.from));
	set_key(self, witness->key + 1, map_to_end(self, trip));
	trip.cost = trip.to == NO_VERTEX ? self->keys[witness->key + 1][trip.from]
									 : self->keys[witness->key][trip.to];
	self->model.memory = self->nwitnesses == self->quota ? self->quota - 1 : 0;
	witness->trip = trip;
	witness->useful = self->measures;
}

/* The witness that a shortcut leaves longest, at that cost. */
static Trip
longest_witness(const WitnessModel *self, const Shortcut *shortcut)
{
	Trip longest = NO_TRIP;

	for (const Witness *witness = self->witnesses; witness < self->witnesses + self->nwitnesses;
		 witness++)
	{
		const double *from = self->keys[witness->key];
		const double *to = self->keys[witness->key + 1];
		double cost = lesser(witness->trip.cost,
							 shortcut->price + lesser(from[shortcut->u] + to[shortcut->v],
													  from[shortcut->v] + to[shortcut->u]));

		if (cost > longest.cost)
			longest = (Trip){witness->trip.from, witness->trip.to, cost};
	}
	return longest;
}

static void
look_for_ring(WitnessModel *self)
{
	self->sought_ring = true;
	if (self->graph->directed || (self->demand && !self->demand->same))
		return;
	self->ring = ring_find(self->graph, self->demand ? &self->demand->places[ORIGINS] : NULL,
						   self->model.before);
	self->ring_key = self->nkeys;
	if (self->ring)
		set_key(self, self->ring_key, ring_places(self->ring));
	self->model.bisects = self->ring != NULL;
}

static void
aim_ring(WitnessModel *self)
{
	self->ring_target = self->target;
	ring_aim(self->ring, self->target, self->kd ? self->model.request->fixed_cost : 0);
}

/* The longer a search goes on, the dearer the tools that it takes up. */
static Trip
learn(WitnessModel *self, Trip trip)
{
	self->measures++;
	add_witness(self, trip);
	if (self->ring && self->measures % MEASURES_BEFORE_ANTIPODES == 0 &&
		ring_measure_trips(self->ring, self->graph, self->model.before, self->measures))
	{
		/* Passes are now dearer than measures, so take no more keys, and make do with one pass. */
		self->ring_target = INFINITY;
		self->quota = self->nwitnesses;
		self->model.memory = self->quota - 1;
	}
	if (self->ring && self->target < self->ring_target && self->nwitnesses == self->quota)
		aim_ring(self);
	if (++self->model.effort == MEASURES_BEFORE_RING && !self->sought_ring)
		look_for_ring(self);
	if (self->measures == MEASURES_BEFORE_HIERARCHY && self->graph->hierarchy == NULL)
		self->graph->hierarchy = hierarchy_create(self->graph, DEGREE_FOR_FEW_MAPS);
	return trip;
}

static Trip
refute(Model *model, const Shortcut *shortcut, double cost)
{
	WitnessModel *self = (WitnessModel *) model;
	Trip trip = self->ring ? ring_refute(self->ring, self->graph, *shortcut, cost) : NO_TRIP;

	if (trip.from == NO_VERTEX && self->diameter->refute)
		trip = self->diameter->refute(self->diameter, *shortcut, cost);

	return trip.from == NO_VERTEX ? trip : learn(self, trip);
}

/*
 * With few places, the shortcut's own ends are seldom among them, and a witness is the
 * better start.
 */
static Trip
measure(Model *model, const Shortcut *shortcut)
{
	WitnessModel *self = (WitnessModel *) model;
	return learn(self,
				 self->diameter->run(self->diameter, *shortcut,
									 self->demand ? longest_witness(self, shortcut) : NO_TRIP));
}

static void
run_pass(Model *model, Pass *pass)
{
	WitnessModel *self = (WitnessModel *) model;

	self->target = pass->target;
	if (self->ring)
		aim_ring(self);
	if (self->kd)
		pass_offer_pairs(pass, self->kd);
	else
		pass_offer_candidates(pass, self->keys, self->nkeys);
}

static const Shortcut *
renumber_candidates(const Graph *graph, const Request *request)
{
	Shortcut *candidates = host_new(graph->host, Shortcut, request->ncandidates);

	for (int32_t i = 0; i < request->ncandidates; i++)
	{
		host_tick(graph->host, i);
		candidates[i] = graph_shortcut(graph, request->candidates[i]);
	}
	return candidates;
}

Model *
witness_model_create(Graph *graph, const Demand *demand, KdTree *ends, const Request *request)
{
	Host *host = graph->host;
	WitnessModel *self = host_new(host, WitnessModel, 1);
	int quota = (int) greater(LEAST_WITNESSES,
							  lesser(MOST_WITNESSES, WITNESS_BYTES / 16 / graph->metric.count));

	*self = (WitnessModel){.model = {.host = host,
									 .metric = &graph->metric,
									 .request = request,

									 .branch = run_pass,
									 .aim = aim,
									 .allowance = allowance,
									 .estimate = estimate,
									 .measure = measure,
									 .refute = refute},
						   .graph = graph,
						   .demand = demand,
						   .diameter = diameter_search_create(graph, demand),
						   .kd = ends,
						   .keys = host_new(host, const double *, 2 * (size_t) quota + 1),
						   .witnesses = host_new(host, Witness, quota),
						   .quota = quota};
	self->model.before = self->diameter->run(self->diameter, NO_SHORTCUT, NO_TRIP);
	if (ends)
		kd_clear_keys(ends);
	add_witness(self, self->model.before);
	return &self->model;
}

/*
 * Add the edges from the source of a forward map to a vertex, or from one to the
 * source of a backward map.
 */
static void
append_route(Graph *graph, Direction direction, const double *map, Vertex source, Vertex vertex,
			 int32_t **edges, int32_t *count)
{
	int32_t more;
	Arc *route = graph_route(graph, direction, map, source, vertex, &more);

	*edges = host_resize(graph->host, *edges, (size_t) *count + more + 1, sizeof(int32_t));
	for (int32_t i = 0; i < more; i++)
	{
		host_tick(graph->host, i);
		(*edges)[(*count)++] = route[direction == FORWARD ? i : more - 1 - i].edge;
	}
	host_free(graph->host, route);
}

int32_t *
witness_route(Model *model, Trip trip, Shortcut shortcut, int32_t edge, int32_t *count)
{
	WitnessModel *self = (WitnessModel *) model;
	Graph *graph = self->graph;
	const double *from = graph_map(graph, FORWARD, trip.from);
	const double *to = map_to_end(self, trip);
	bool backward = from[shortcut.v] + to[shortcut.u] < from[shortcut.u] + to[shortcut.v];
	Vertex enter = backward ? shortcut.v : shortcut.u;
	Vertex leave = backward ? shortcut.u : shortcut.v;
	int32_t *edges = NULL;

	*count = 0;
	if (from[enter] + shortcut.price + to[leave] < to[trip.from])
	{
		append_route(graph, FORWARD, from, trip.from, enter, &edges, count);
		edges[(*count)++] = edge;
	}
	else
		leave = trip.from;
	append_route(graph, BACKWARD, to, trip.to, leave, &edges, count);
	graph_release(graph, from);
	graph_release(graph, to);
	return edges;
}

Answer
witness_solve(Host *host, const Network *network, const Request *request)
{
	Graph *graph = graph_create(host, network);
	Vertex count = graph->metric.count;
	Request renumbered = *request;
	KdTree *ends = NULL;
	Model *model;
	Answer answer;

	if (request->candidates)
		renumbered.candidates = renumber_candidates(graph, request);
	else
		ends = kd_create(host, &graph->metric, array_identity(host, count), count);
	model = witness_model_create(graph, NULL, ends, &renumbered);
	answer = search_answer(search_create(model));
	if (request->wants_route && answer.shortcut.u != NO_VERTEX)
		answer.route = witness_route(model, trip_in_id_order(&graph->metric, answer.worst),
									 answer.shortcut, network->nedges, &answer.nroute);
	answer.worst.from = graph->original[answer.worst.from];
	answer.worst.to = graph->original[answer.worst.to];
	if (answer.shortcut.u != NO_VERTEX)
	{
		answer.shortcut.u = graph->original[answer.shortcut.u];
		answer.shortcut.v = graph->original[answer.shortcut.v];
	}
	return answer;
}
