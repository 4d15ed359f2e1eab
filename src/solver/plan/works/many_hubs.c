/*
 * many_hubs.c
 *	  Scores works by a sum over the trips of many places.
 *
 * Each place of the smaller side is a hub, whose maps go as far as the horizon.  A
 * change makes the hubs within that of it start afresh.  A scheme is scored only on the
 * hubs that have a stake in it.  Their maps are kept while there is room, and otherwise
 * made again.
 */
#include "base/tuning.h"
#include "solver/plan/works/catchment.h"

#define NO_HUB (-1)

/* The hubs that are measured before the size of the question is judged. */
#define SAMPLED_HUBS 8

/* A hub's stake in a work.  The other of the two is known from where it is listed. */
typedef struct Stake
{
	int32_t party;
	double amount;
} Stake;

typedef struct Hub
{
	double total; /* the weighted sum of the values of its trips */
	Entry *map;	  /* NULL if it is not kept */
	int32_t map_size;
	Stake *stakes; /* by work */
	int32_t nstakes;
	double owed; /* its stake in the scheme at hand */
} Hub;

typedef struct ManyHubs
{
	WorkScorer scorer;
	Host *host;
	const Planning *plan;
	const Places *places;
	Ledger *ledger;
	Catchment catchment;
	Hub *hubs;
	int32_t *hub_at;	 /* by vertex */
	double other_weight; /* of all the places of the other side */
	size_t room;		 /* for more entries of maps */

	/* The maps of the hub at hand. */
	Spread today;
	Spread hopeful;

	double *amounts; /* by work, for the hub at hand; 0 between hubs */
	int32_t *listed; /* the works that have an amount, or the hubs that are owed something */

	/* The stakes in work w are stakes[first_stake[w]] .. stakes[first_stake[w + 1] - 1]. */
	size_t *first_stake;
	Stake *stakes;
} ManyHubs;

static void
search_from(ManyHubs *self, Spread *spread, const Adjacency *ways, int32_t hub)
{
	spread_offer(spread, self->places->vertices[hub], 0);
	spread_to(spread, ways, self->catchment.counting.horizon, NULL);
}

/* For listed trips each hub has weights of its own, which this sets to a multiple of those. */
static void
set_weights(ManyHubs *self, int32_t hub, double factor)
{
	const Demand *demand = &self->plan->demand;

	if (demand->kind != DEMAND_LISTED)
		return;
	for (int32_t i = demand->first_trip[hub]; i < demand->first_trip[hub + 1]; i++)
	{
		int32_t place = demand->trips[i].places[DESTINATIONS];

		host_tick(self->host, i);
		self->catchment.weights[demand->places[DESTINATIONS].vertices[place]] =
			factor * demand->trips[i].weight;
	}
}

static double
weight_of(const ManyHubs *self, int32_t hub)
{
	return self->plan->demand.kind == DEMAND_LISTED ? 1 : self->places->weights[hub];
}

/* Put a hub's map and weights in the catchment. */
static void
take_up(ManyHubs *self, int32_t hub)
{
	const Hub *own = &self->hubs[hub];

	set_weights(self, hub, 1);
	if (own->map == NULL)
		search_from(self, &self->today, self->catchment.ways, hub);
	for (int32_t i = 0; i < own->map_size; i++)
	{
		host_tick(self->host, i);
		self->today.costs[own->map[i].vertex] = own->map[i].distance;
	}
}

static void
put_down(ManyHubs *self, int32_t hub)
{
	const Hub *own = &self->hubs[hub];

	set_weights(self, hub, 0);
	for (int32_t i = 0; i < own->map_size; i++)
	{
		host_tick(self->host, i);
		self->today.costs[own->map[i].vertex] = INFINITY;
	}
	spread_clear(&self->today);
}

/* With no horizon, each trip of the hub at hand must have a route. */
static void
require_routes(ManyHubs *self, int32_t hub)
{
	Side side = self->catchment.side;
	const Places *others = &self->plan->demand.places[!side];
	Vertex own = self->places->vertices[hub];

	for (const Vertex *v = others->vertices; v < others->vertices + others->count; v++)
	{
		host_tick(self->host, v - others->vertices);
		if (self->catchment.weights[*v] > 0)
			require_route(self->plan, (Trip){side == ORIGINS ? own : *v, side == ORIGINS ? *v : own,
											 self->today.costs[*v]});
	}
}

/* What the trips of the hub at hand add to the objective. */
static double
total_of(ManyHubs *self, int32_t hub)
{
	const Demand *demand = &self->plan->demand;
	const Catchment *catchment = &self->catchment;
	bool listed = demand->kind == DEMAND_LISTED;
	int32_t beyond = listed ? demand->first_trip[hub + 1] - demand->first_trip[hub]
							: demand->places[!catchment->side].count;
	double weight = listed ? self->places->weights[hub] : self->other_weight;
	double total = 0;

	for (size_t i = 0; i < self->today.reached.count; i++)
	{
		Vertex v = self->today.reached.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		total += catchment->weights[v] * trip_value(catchment->counting, self->today.costs[v]);
		weight -= catchment->weights[v];
		beyond -= catchment->weights[v] > 0;
	}
	if (beyond > 0 && isinf(self->plan->horizon))
		require_routes(self, hub);
	if (beyond > 0)
		total += weight * trip_value(catchment->counting, INFINITY);
	return weight_of(self, hub) * total;
}

/* Find the stakes of the hub at hand.  An arc from beyond its map has no excess. */
static void
find_stakes(ManyHubs *self, int32_t hub)
{
	const Adjacency *ways = self->catchment.work_arcs;
	Hub *own = &self->hubs[hub];

	own->nstakes = 0;
	for (size_t i = 0; i < self->today.reached.count; i++)
	{
		Vertex v = self->today.reached.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		for (const Arc *arc = ways->arcs + ways->first[v]; arc < ways->arcs + ways->first[v + 1];
			 arc++)
		{
			NewArc own_way =
				catchment_orient(&self->catchment, (NewArc){v, arc->to, arc->edge, arc->cost});
			double amount = catchment_stake(&self->catchment, &own_way, 1);

			if (amount > 0 && self->amounts[arc->edge] == 0)
				self->listed[own->nstakes++] = arc->edge;
			self->amounts[arc->edge] += amount;
		}
	}
	own->stakes = host_resize(self->host, own->stakes, (size_t) own->nstakes + 1, sizeof(Stake));
	for (int32_t i = 0; i < own->nstakes; i++)
	{
		own->stakes[i] =
			(Stake){self->listed[i], weight_of(self, hub) * self->amounts[self->listed[i]]};
		self->amounts[self->listed[i]] = 0;
	}
}

static void
keep_map(ManyHubs *self, Hub *hub)
{
	const Entries *reached = &self->today.reached;

	if (hub->nstakes == 0 || reached->count > self->room)
		return;
	self->room -= reached->count;
	hub->map = host_new(self->host, Entry, reached->count);
	for (; hub->map_size < (int32_t) reached->count; hub->map_size++)
	{
		Vertex v = reached->entries[hub->map_size].vertex;

		host_tick(self->host, hub->map_size);
		hub->map[hub->map_size] = (Entry){self->today.costs[v], v};
	}
}

static void
mark_stakes(ManyHubs *self, const Hub *hub)
{
	for (int32_t i = 0; i < hub->nstakes; i++)
		ledger_mark(self->ledger, hub->stakes[i].party);
}

/* Start a hub afresh.  Returns how many vertices it could have within the horizon. */
static size_t
measure(ManyHubs *self, int32_t hub)
{
	Hub *own = &self->hubs[hub];
	size_t size;

	self->room += own->map_size;
	host_free(self->host, own->map);
	own->map = NULL;
	own->map_size = 0;
	mark_stakes(self, own);

	take_up(self, hub);
	search_from(self, &self->hopeful, self->catchment.hopeful_ways, hub);
	size = self->hopeful.reached.count;
	own->total = total_of(self, hub);
	find_stakes(self, hub);
	mark_stakes(self, own);
	keep_map(self, own);
	spread_clear(&self->hopeful);
	put_down(self, hub);
	return size;
}

/* Those that are spread evenly among the hubs come first, and show how large the question is. */
static void
measure_all(ManyHubs *self)
{
	int32_t count = self->places->count;
	int32_t stride = (count + SAMPLED_HUBS - 1) / SAMPLED_HUBS;
	double work = 0;

	for (int32_t offset = 0, done = 0; offset < stride; offset++)
		for (int32_t hub = offset; hub < count; hub += stride)
		{
			host_progress_share(self->host, "measuring trips", (double) done++ / count);
			work += (double) measure(self, hub) * stride;
			if (offset == 0 && work > MAX_HUB_WORK)
				self->plan->refuse.too_large(self->plan);
		}
}

/* Only a hub that could have a changed arc within the horizon is changed. */
static void
measure_changed(ManyHubs *self, const Alteration *alteration)
{
	Spread *spread = &self->hopeful;
	double limit = lesser(self->catchment.counting.horizon * (1 + 1000 * ROUNDING), DBL_MAX);
	Entries changed = {0};

	for (size_t i = 0; i < alteration->changes->count; i++)
	{
		NewArc arc = catchment_orient(&self->catchment, alteration->changes->arcs[i]);

		if (arc.cost <= limit)
			spread_offer(spread, arc.from, arc.cost);
	}
	spread_to(spread, alteration->hopeful->ways[!self->catchment.side], limit, NULL);
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		host_tick(self->host, (int64_t) i);
		if (self->hub_at[spread->reached.entries[i].vertex] != NO_HUB)
			entries_append(self->host, &changed, spread->reached.entries[i]);
	}
	spread_clear(spread);
	for (size_t i = 0; i < changed.count; i++)
	{
		host_progress_guess(self->host, "measuring trips", (double) i / (double) changed.count);
		measure(self, self->hub_at[changed.entries[i].vertex]);
	}
	host_free(self->host, changed.entries);
}

/* List the hubs' stakes by their works.  Counting and listing take a pass each. */
static void
index_stakes(ManyHubs *self)
{
	int32_t nworks = self->plan->works->count;
	size_t *first = self->first_stake;

	memset(first, 0, ((size_t) nworks + 2) * sizeof(size_t));
	for (const Hub *hub = self->hubs; hub < self->hubs + self->places->count; hub++)
	{
		host_poll(self->host);
		for (int32_t i = 0; i < hub->nstakes; i++)
			first[hub->stakes[i].party + 2]++;
	}
	for (int32_t work = 0; work < nworks; work++)
		first[work + 2] += first[work + 1];
	host_free(self->host, self->stakes);
	self->stakes = host_new(self->host, Stake, first[nworks + 1]);
	for (const Hub *hub = self->hubs; hub < self->hubs + self->places->count; hub++)
	{
		host_poll(self->host);
		for (int32_t i = 0; i < hub->nstakes; i++)
			self->stakes[first[hub->stakes[i].party + 1]++] =
				(Stake){(int32_t) (hub - self->hubs), hub->stakes[i].amount};
	}
}

static void
rebuild(WorkScorer *scorer, const Alteration *alteration)
{
	ManyHubs *self = (ManyHubs *) scorer;
	bool is_first = self->catchment.ways == NULL;

	self->catchment.ways = alteration->graph->ways[self->catchment.side];
	self->catchment.hopeful_ways = alteration->hopeful->ways[self->catchment.side];
	if (is_first)
		measure_all(self);
	else
		measure_changed(self, alteration);
	index_stakes(self);
}

static double
stake(WorkScorer *scorer, int32_t work)
{
	ManyHubs *self = (ManyHubs *) scorer;
	double sum = 0;

	for (size_t i = self->first_stake[work]; i < self->first_stake[work + 1]; i++)
		sum += self->stakes[i].amount;
	return sum;
}

/* It stops once the hubs that are left cannot bring the gain above what is needed. */
static Estimate
estimate(WorkScorer *scorer, Scheme scheme, double needed)
{
	ManyHubs *self = (ManyHubs *) scorer;
	Estimate result = {.is_exact = true};
	int32_t count = 0;
	double left = 0;

	for (const int32_t *work = scheme.works; work < scheme.works + scheme.count; work++)
		for (size_t i = self->first_stake[*work]; i < self->first_stake[*work + 1]; i++)
		{
			Hub *hub = &self->hubs[self->stakes[i].party];

			host_tick(self->host, (int64_t) i);
			if (hub->owed == 0)
				self->listed[count++] = self->stakes[i].party;
			hub->owed += self->stakes[i].amount;
			left += self->stakes[i].amount * (1 + ROUNDING);
		}
	for (const int32_t *hub = self->listed; hub < self->listed + count; hub++)
	{
		if (result.is_exact && result.gain + left <= needed)
			result = (Estimate){.gain = result.gain + left, .is_exact = false};
		if (result.is_exact)
		{
			Estimate own;

			host_poll(self->host);
			take_up(self, *hub);
			own = catchment_gain(&self->catchment, scheme);
			put_down(self, *hub);
			result.gain += weight_of(self, *hub) * own.gain;
			result.new_costs += weight_of(self, *hub) * own.new_costs;
		}
		left -= self->hubs[*hub].owed;
		self->hubs[*hub].owed = 0;
	}
	return result;
}

static double
figure(WorkScorer *scorer)
{
	ManyHubs *self = (ManyHubs *) scorer;
	double total = 0;

	for (int32_t hub = 0; hub < self->places->count; hub++)
	{
		host_tick(self->host, hub);
		total += self->hubs[hub].total;
	}
	return figure_of_total(self->host, self->plan, total);
}

WorkScorer *
many_hubs_scorer(Host *host, const Planning *plan, Ledger *ledger)
{
	ManyHubs *self = host_new(host, ManyHubs, 1);
	Side side = smaller_side(&plan->demand);
	const Places *places = &plan->demand.places[side];
	const Places *others = &plan->demand.places[!side];
	Vertex count = plan->graph->metric.count;
	int32_t nworks = plan->works->count;

	*self = (ManyHubs){.scorer = {rebuild, stake, estimate, figure},
					   .host = host,
					   .plan = plan,
					   .places = places,
					   .ledger = ledger,
					   .catchment = catchment_create(host, plan, side),
					   .hubs = host_zeroed(host, Hub, places->count),
					   .hub_at = array_filled(host, count, sizeof(int32_t), NO_HUB),
					   .other_weight = places_weight(host, others),
					   .today = spread_create(host, count),
					   .hopeful = spread_create(host, count),
					   .amounts = host_zeroed(host, double, nworks),
					   .listed = host_new(host, int32_t, GREATEST(nworks, places->count)),
					   .first_stake = host_new(host, size_t, (size_t) nworks + 2)};
	self->room = (size_t) (HUB_CACHE((double) host_spare(host)) / sizeof(Entry));
	self->catchment.weights = host_zeroed(host, double, plan->graph->metric.count);
	self->catchment.costs = self->today.costs;
	self->catchment.hopeful_costs = self->hopeful.costs;
	self->catchment.ceiling = self->catchment.counting.horizon;
	for (int32_t i = 0; i < places->count; i++)
	{
		host_tick(host, i);
		self->hub_at[places->vertices[i]] = i;
	}
	for (int32_t i = 0; i < others->count && plan->demand.kind == DEMAND_PAIRS; i++)
	{
		host_tick(host, i);
		self->catchment.weights[others->vertices[i]] = others->weights[i];
	}
	return &self->scorer;
}
