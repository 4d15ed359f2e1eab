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

	/* The trip_limit of each listed trip, or else of each origin in a row for each destination. */
	double *limits;

	/*
	 * For one direction of a link: each origin's cost to its far end, and the vectors
	 * in which any gains.
	 */
	double *by_link;
	int32_t *vectors;
} Matrix;

/* Tally the places of a side that gain by going from a to b, and those that do from b to a. */
VECTORISED static void
tally(const DistanceRows *rows, Counting counting, Envelope a, Envelope b, double price,
	  Tally *result)
{
	const double *weights = rows->weights;
	double sums[4][WIDTH] = {{0}};

	for (size_t first = 0; first < rows->width; first += WIDTH)
		for (size_t lane = 0, i = first; lane < WIDTH; lane++, i++)
		{
			double forth = a.low[i] + price;
			double back = b.low[i] + price;
			double weight = weights[i];
			double gains_forth = place_gains(counting, forth, b.high[i]) ? weight : 0;
			double gains_back = place_gains(counting, back, a.high[i]) ? weight : 0;

			sums[0][lane] += gains_forth;
			sums[1][lane] += gains_forth * greater(lesser(b.high[i], counting.horizon) - forth, 0);
			sums[2][lane] += gains_back;
			sums[3][lane] += gains_back * greater(lesser(a.high[i], counting.horizon) - back, 0);
		}
	result[0] = (Tally){sum_of(sums[0]), sum_of(sums[1])};
	result[1] = (Tally){sum_of(sums[2]), sum_of(sums[3])};
}

/* ends goes by Side, and then by end. */
static double
first_bound(const Matrix *self, Envelope (*ends)[2], double price)
{
	Tally origins[2];
	Tally destinations[2];

	tally(self->rows[ORIGINS], self->counting, ends[ORIGINS][0], ends[ORIGINS][1], price, origins);
	if (self->symmetric)
		return 2 * tally_bound(self->counting, DEMAND_PAIRS, origins[0], origins[1]);
	if (origins[0].weight + origins[1].weight == 0)
		return 0;
	tally(self->rows[DESTINATIONS], self->counting, ends[DESTINATIONS][0], ends[DESTINATIONS][1],
		  price, destinations);
	return tally_bound(self->counting, self->demand->kind, origins[0], destinations[1]) +
		   tally_bound(self->counting, self->demand->kind, origins[1], destinations[0]);
}

/* Fill in by_link and vectors.  Returns how many there are of those. */
VECTORISED static int32_t
find_gainers(Matrix *self, const double *near, const double *far, double price)
{
	double *restrict by_link = self->by_link;
	Counting counting = self->counting;
	int32_t count = 0;

	for (size_t i = 0; i < self->rows[ORIGINS]->width; i++)
		by_link[i] = place_gains(counting, near[i] + price, far[i]) ? near[i] + price : INFINITY;
	for (size_t first = 0; first < self->rows[ORIGINS]->width; first += WIDTH)
	{
		int64_t gainers = 0;

		for (size_t lane = 0; lane < WIDTH; lane++)
			gainers += by_link[first + lane] < INFINITY;
		self->vectors[count] = (int32_t) first;
		count += gainers > 0;
	}
	return count;
}

static inline __attribute__((always_inline)) void
add_gains(const Matrix *self, bool reach, int32_t nvectors, const double *limits, double onward,
		  double weight, double *sums)
{
	const double *weights = self->rows[ORIGINS]->weights;
	double own[WIDTH] = {0};

	for (int32_t at = 0; at < nvectors; at++)
		for (size_t lane = 0, i = self->vectors[at]; lane < WIDTH; lane++, i++)
			own[lane] += weights[i] * trip_gain(reach, limits[i], self->by_link[i] + onward);
	for (int lane = 0; lane < WIDTH; lane++)
		sums[lane] += weight * own[lane];
}

/* What the origins in by_link gain on their way to the destinations that gain too. */
VECTORISED static double
gain_of_pairs(const Matrix *self, int32_t nvectors, const double *near, const double *far,
			  double price)
{
	const Places *destinations = &self->demand->places[DESTINATIONS];
	size_t width = self->rows[ORIGINS]->width;
	double sums[WIDTH] = {0};

	for (int32_t t = 0; t < destinations->count && nvectors > 0; t++)
	{
		if (t % 64 == 63)
			host_poll(self->host);
		if (!place_gains(self->counting, near[t] + price, far[t]))
			continue;
		if (self->counting.reach)
			add_gains(self, true, nvectors, self->limits + t * width, near[t],
					  destinations->weights[t], sums);
		else
			add_gains(self, false, nvectors, self->limits + t * width, near[t],
					  destinations->weights[t], sums);
	}
	return sum_of(sums);
}

static double
gain_of_listed(const Matrix *self, const double *onward)
{
	const Demand *demand = self->demand;
	double gain = 0;

	for (int32_t s = 0; s < demand->places[ORIGINS].count; s++)
		for (int32_t i = demand->first_trip[s];
			 i < demand->first_trip[s + 1] && isfinite(self->by_link[s]); i++)
		{
			host_tick(self->host, i);
			gain += demand->trips[i].weight *
					trip_gain(self->counting.reach, self->limits[i],
							  self->by_link[s] + onward[demand->trips[i].places[DESTINATIONS]]);
		}
	return gain;
}

static double
full_gain(Matrix *self, Envelope (*ends)[2], double price)
{
	double gain = 0;

	for (int from = 0; from < (self->symmetric ? 1 : 2); from++)
	{
		int32_t nvectors =
			find_gainers(self, ends[ORIGINS][from].low, ends[ORIGINS][!from].high, price);

		if (self->demand->kind == DEMAND_LISTED)
			gain += gain_of_listed(self, ends[DESTINATIONS][!from].low);
		else
			gain += gain_of_pairs(self, nvectors, ends[DESTINATIONS][!from].low,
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
 * Measure the trip between two places, and return its trip_limit.  Also adds its value
 * to *sum, and raises *longest to its cost.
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
	return trip_limit(self->counting, trip.cost);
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

	self->limits = aligned(host_new(self->host, double, count + WIDTH));
	for (int32_t i = 0; i < demand->ntrips; i++)
	{
		const ListedTrip *trip = &demand->trips[i];

		host_tick(self->host, i);
		self->limits[i] = count_trip(self, plan, trip->places[ORIGINS], trip->places[DESTINATIONS],
									 trip->weight, &self->total, &longest);
	}
	for (int32_t t = 0; t < places[DESTINATIONS].count && demand->kind == DEMAND_PAIRS; t++)
	{
		double sum = 0;

		host_poll(self->host);
		for (int32_t s = 0; s < (int32_t) width; s++)
			self->limits[t * width + s] =
				s < places[ORIGINS].count
					? count_trip(self, plan, s, t, places[ORIGINS].weights[s], &sum, &longest)
					: -1;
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

	*self = (Matrix){{bound_link, 2, bound_cells, 2, true, total},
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
	self->by_link = aligned(host_new(host, double, self->rows[ORIGINS]->width + WIDTH));
	self->vectors = host_new(host, int32_t, self->rows[ORIGINS]->width / WIDTH + 1);
	measure_trips(self, plan);
	return &self->model;
}
