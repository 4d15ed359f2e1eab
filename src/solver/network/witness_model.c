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
#include "solver/network/ring.h"
#include "solver/search.h"
#include "solver/util.h"

_Static_assert(MEASURES_BEFORE_RING < LEAST_WITNESSES,
			   "the ring adds a key, which a pass must not see");

typedef struct Witness
{
	Trip trip;		/* its cost is that with no shortcut */
	int key;		/* the distances from its two ends are this key and the next */
	int64_t useful; /* the number of measures when it last ruled something out */
} Witness;

typedef struct WitnessModel
{
	Model model;
	Graph *graph;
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

	Ring *ring;
	int ring_key;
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

static void
add_witness(WitnessModel *self, Trip trip)
{
	Witness *witness;

	for (int i = 0; i < self->nwitnesses; i++)
	{
		Trip known = self->witnesses[i].trip;

		if ((known.from == trip.from && known.to == trip.to) ||
			(known.from == trip.to && known.to == trip.from))
			return;
	}
	witness = vacancy(self);
	set_key(self, witness->key, graph_map(self->graph, trip.from));
	set_key(self, witness->key + 1, graph_map(self->graph, trip.to));
	witness->trip = (Trip){trip.from, trip.to, self->keys[witness->key][trip.to]};
	witness->useful = self->measures;
	self->model.forgets = self->nwitnesses == self->quota;
}

static double
measure(Model *model, const Shortcut *shortcut)
{
	WitnessModel *self = (WitnessModel *) model;
	Trip longest = diameter_search_run(self->diameter, *shortcut);

	self->measures++;
	add_witness(self, longest);
	if (self->measures == MEASURES_BEFORE_RING)
	{
		self->ring = ring_find(self->graph, self->witnesses[0].trip);
		self->ring_key = self->nkeys;
		if (self->ring)
			set_key(self, self->ring_key, ring_places(self->ring));
		model->bisects = self->ring != NULL;
	}
	return longest.cost;
}

static void
run_pass(Model *model, Pass *pass)
{
	WitnessModel *self = (WitnessModel *) model;

	self->target = pass->target;
	if (self->ring)
		ring_aim(self->ring, pass->target, self->kd ? model->request->fixed_cost : 0);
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

Answer
witness_solve(Host *host, const Network *network, const Request *request)
{
	Graph *graph = graph_create(host, network);
	Vertex count = graph->metric.count;
	Request renumbered = *request;
	WitnessModel self = {.model = {.host = host,
								   .metric = &graph->metric,
								   .request = &renumbered,
								   .branch = run_pass,
								   .aim = aim,
								   .allowance = allowance,
								   .estimate = estimate,
								   .measure = measure},
						 .graph = graph,
						 .diameter = diameter_search_create(graph),
						 .quota =
							 (int) greater(LEAST_WITNESSES,
										   lesser(MOST_WITNESSES, WITNESS_BYTES / 16 / count))};
	Trip longest = diameter_search_run(self.diameter, NO_SHORTCUT);
	Answer answer;

	self.model.before = longest.cost;
	self.witnesses = host_new(host, Witness, self.quota);
	self.keys = host_new(host, const double *, 2 * (size_t) self.quota + 1);
	if (request->candidates)
		renumbered.candidates = renumber_candidates(graph, request);
	else
		self.kd = kd_create(host, &graph->metric, array_identity(host, count), count);
	add_witness(&self, longest);

	answer = search_run(&self.model);
	if (answer.shortcut.u != NO_VERTEX)
	{
		answer.shortcut.u = graph->original[answer.shortcut.u];
		answer.shortcut.v = graph->original[answer.shortcut.v];
	}
	return answer;
}
