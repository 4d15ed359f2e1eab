/*
 * matrix_model.c
 *	  Sums over trips among few places, from the distances between them and every vertex.
 *
 * A link's first bound is one pass over the rows of its ends.  Its exact gain
 * goes through the matrix of all trips, but only where both places gain.  Two
 * cells are bounded in the same ways, as a link between their nearest parts.
 */
#include "solver/plan/sums/matrix_model.h"

#include "base/vector.h"
#include "solver/plan/sums/distance_rows.h"

typedef struct Matrix
{
	SumModel model;
	Host *host;
	const Demand *demand;
	KdTree *ends;
	Counting counting;
	double total;
	bool symmetric;		   /* each trip has its reverse, at the same cost and weight */
	DistanceRows *rows[2]; /* by Side */

	/* The cost of each listed trip, or else that from each origin in a row for each destination. */
	double *costs;

	Gainers gainers; /* the origins, for one direction of a link */
} Matrix;

static inline Columns
columns_of(const Matrix *self, Side side)
{
	return (Columns){self->rows[side]->width, self->rows[side]->weights};
}

/* ends goes by Side, and then by end. */
static double
first_bound(const Matrix *self, Envelope (*ends)[2], double price)
{
	Tally origins[2];
	Tally destinations[2];

	tally_gainers(self->counting, columns_of(self, ORIGINS), ends[ORIGINS][0], ends[ORIGINS][1],
				  price, origins);
	if (self->symmetric)
		return 2 * tally_bound(self->counting, DEMAND_PAIRS, origins[0], origins[1]);
	if (origins[0].weight + origins[1].weight == 0)
		return 0;
	tally_gainers(self->counting, columns_of(self, DESTINATIONS), ends[DESTINATIONS][0],
				  ends[DESTINATIONS][1], price, destinations);
	return tally_bound(self->counting, self->demand->kind, origins[0], destinations[1]) +
		   tally_bound(self->counting, self->demand->kind, origins[1], destinations[0]);
}

/* What the origins that gain do on their way to the destinations that gain too. */
static double
gain_of_pairs(const Matrix *self, const double *near, const double *far, double price)
{
	const Places *destinations = &self->demand->places[DESTINATIONS];
	Columns origins = columns_of(self, ORIGINS);
	double gain = 0;

	for (int32_t t = 0; t < destinations->count && self->gainers.nvectors > 0; t++)
	{
		if (t % 64 == 63)
			host_poll(self->host);
		if (place_gains(self->counting, near[t] + price, far[t]))
			gain +=
				destinations->weights[t] * gainers_gain(&self->gainers, self->counting, origins,
														self->costs + t * origins.width, near[t]);
	}
	return gain;
}

static double
gain_of_listed(const Matrix *self, const double *onward)
{
	const Demand *demand = self->demand;
	double gain = 0;

	for (int32_t s = 0; s < demand->places[ORIGINS].count; s++)
		for (int32_t i = demand->first_trip[s];
			 i < demand->first_trip[s + 1] && isfinite(self->gainers.by_link[s]); i++)
		{
			host_tick(self->host, i);
			gain +=
				demand->trips[i].weight *
				trip_gain(self->counting.reach, trip_limit(self->counting, self->costs[i]),
						  self->gainers.by_link[s] + onward[demand->trips[i].places[DESTINATIONS]]);
		}
	return gain;
}

static double
full_gain(Matrix *self, Envelope (*ends)[2], double price)
{
	double gain = 0;

	for (int from = 0; from < (self->symmetric ? 1 : 2); from++)
	{
		gainers_find(&self->gainers, self->counting, columns_of(self, ORIGINS),
					 ends[ORIGINS][from].low, ends[ORIGINS][!from].high, price);
		if (self->demand->kind == DEMAND_LISTED)
			gain += gain_of_listed(self, ends[DESTINATIONS][!from].low);
		else
			gain += gain_of_pairs(self, ends[DESTINATIONS][!from].low,
								  ends[DESTINATIONS][from].high, price);
	}
	return self->symmetric ? 2 * gain : gain;
}

static double
bound_link(SumModel *model, const Shortcut *link, int stage)
{
	Matrix *self = (Matrix *) model;
	Envelope ends[2][2];

	distance_rows_trim(self->rows[ORIGINS]);
	distance_rows_trim(self->rows[DESTINATIONS]);
	for (int i = 0; i < 4; i++)
		ends[i / 2][i % 2].low = ends[i / 2][i % 2].high =
			distance_row(self->rows[i / 2], i % 2 ? link->v : link->u);
	return stage == 0 ? first_bound(self, ends, link->price) : full_gain(self, ends, link->price);
}

/* Cells that are as wide as they are far apart give no useful bound. */
static double
bound_cells(SumModel *model, int32_t a, int32_t b, double price, int stage)
{
	Matrix *self = (Matrix *) model;
	KdTree *kd = self->ends;
	Envelope ends[2][2];

	if (kd_gap(kd, a, b) <= greater(kd_radius(kd, a), kd_radius(kd, b)))
		return INFINITY;
	for (int i = 0; i < 4; i++)
		distance_rows_prepare(self->rows[i / 2], kd, i % 2 ? b : a);
	distance_rows_trim(self->rows[ORIGINS]);
	distance_rows_trim(self->rows[DESTINATIONS]);
	for (int i = 0; i < 4; i++)
		ends[i / 2][i % 2] = distance_envelope(self->rows[i / 2], kd, i % 2 ? b : a);
	return stage == 0 ? first_bound(self, ends, price) : full_gain(self, ends, price);
}

static double
total(SumModel *model)
{
	return ((Matrix *) model)->total;
}

/*
 * Measure the trip between two places, and return its cost.  Also adds its value
 * to *sum, and raises *longest to that cost.
 */
static double
count_trip(Matrix *self, const Planning *plan, int32_t s, int32_t t, double weight, double *sum,
		   double *longest)
{
	Trip trip = {self->demand->places[ORIGINS].vertices[s],
				 self->demand->places[DESTINATIONS].vertices[t]};

	distance_rows_trim(self->rows[ORIGINS]);
	trip.cost = distance_row(self->rows[ORIGINS], trip.to)[s];
	require_route(plan, trip);
	*sum += weight * trip_value(self->counting, trip.cost);
	*longest = greater(*longest, trip.cost);
	return trip.cost;
}

static void
measure_trips(Matrix *self, const Planning *plan)
{
	const Demand *demand = self->demand;
	const Places *places = demand->places;
	size_t width = self->rows[ORIGINS]->width;
	size_t count = demand->kind == DEMAND_LISTED ? (size_t) demand->ntrips
												 : width * places[DESTINATIONS].count;
	double longest = 0;

	self->costs = aligned(host_new(self->host, double, count + WIDTH));
	for (int32_t i = 0; i < demand->ntrips; i++)
	{
		const ListedTrip *trip = &demand->trips[i];

		host_tick(self->host, i);
		self->costs[i] = count_trip(self, plan, trip->places[ORIGINS], trip->places[DESTINATIONS],
									trip->weight, &self->total, &longest);
	}
	for (int32_t t = 0; t < places[DESTINATIONS].count && demand->kind == DEMAND_PAIRS; t++)
	{
		double sum = 0;

		host_poll(self->host);
		for (int32_t s = 0; s < (int32_t) width; s++)
			self->costs[t * width + s] =
				s < places[ORIGINS].count
					? count_trip(self, plan, s, t, places[ORIGINS].weights[s], &sum, &longest)
					: 0;
		self->total += places[DESTINATIONS].weights[t] * sum;
	}

	/* No route that costs more than the longest trip saves anything. */
	if (!self->counting.reach)
		self->counting.horizon = lesser(self->counting.horizon, longest);
}

bool
matrix_is_feasible(const Planning *plan, const Graph *graph)
{
	const Demand *demand = &plan->demand;
	double origins = demand->places[ORIGINS].count;
	double destinations = demand->places[DESTINATIONS].count;
	double entries =
		(origins + (demand->same && !graph->directed ? 0 : destinations)) * graph->metric.count;
	double trips = demand->kind == DEMAND_LISTED ? demand->ntrips : origins * destinations;

	return entries <= MAX_MATRIX_WORK && (trips + entries * KEPT_SHARE) * sizeof(double) <=
											 0.75 * (double) host_spare(graph->host);
}

SumModel *
matrix_model(const Planning *plan, Graph *graph, KdTree *ends)
{
	Host *host = graph->host;
	const Demand *demand = &plan->demand;
	Matrix *self = host_new(host, Matrix, 1);

	*self = (Matrix){{.bound_link = bound_link,
					  .link_stages = 2,
					  .unchecked_stages = 1,
					  .bound_cells = bound_cells,
					  .cell_stages = 2,
					  .has_cache = true,
					  .total = total},
					 host,
					 demand,
					 ends,
					 counting_of(plan),
					 .symmetric = demand->same && !graph->directed};
	graph->hierarchy = hierarchy_create(graph, DEGREE_FOR_MANY_MAPS);
	self->rows[ORIGINS] = distance_rows_create(graph, &demand->places[ORIGINS], ORIGINS);
	self->rows[DESTINATIONS] =
		self->symmetric ? self->rows[ORIGINS]
						: distance_rows_create(graph, &demand->places[DESTINATIONS], DESTINATIONS);
	self->gainers = gainers_create(host, self->rows[ORIGINS]->width);
	measure_trips(self, plan);
	return &self->model;
}
