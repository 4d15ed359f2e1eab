/*
 * ball_model.c
 *	  Sums over trips within a short horizon, however many places there are.
 *
 * Only places within the horizon of a link can gain by it.  Its first bound
 * tallies them.  The second goes through their pairs, with what the balls of its
 * two ends tell of each trip.  The exact gain needs the ball of each origin too.
 */
#include "solver/plan/sums/ball_model.h"

#include "base/vector.h"
#include "solver/plan/sums/balls.h"

/*
 * The places of one side that gain by one direction of a link.  The arrays are padded
 * with no weight.
 */
typedef struct Gainers
{
	int32_t count;
	size_t capacity;
	int32_t *places;
	double *near; /* the cost between each and the nearer end */
	double *far;
	double *weights;
} Gainers;

typedef struct BallModel
{
	SumModel model;
	Host *host;
	const Demand *demand;
	Counting counting;
	bool symmetric;
	Balls *balls[2];	   /* by Side */
	Gainers gainers[2][2]; /* by Side, and by the nearer end */

	/* By place, and infinite when not in use. */
	double *costs;
	double *onward;

	double destinations_weight;
	double *origin_totals; /* negative until known */
} BallModel;

static inline void
scatter(double *costs, Ball ball)
{
	for (int32_t i = 0; i < ball.count; i++)
		costs[ball.places[i]] = ball.costs[i];
}

static inline void
unscatter(double *costs, const int32_t *places, int32_t count)
{
	for (int32_t i = 0; i < count; i++)
		costs[places[i]] = INFINITY;
}

static void
make_room(Host *host, Gainers *gainers, size_t count)
{
	gainers->count = 0;
	if (count + WIDTH <= gainers->capacity)
		return;
	RESERVE(host, gainers->places, gainers->capacity, count + WIDTH);
	gainers->near = host_resize(host, gainers->near, gainers->capacity, sizeof(double));
	gainers->far = host_resize(host, gainers->far, gainers->capacity, sizeof(double));
	gainers->weights = host_resize(host, gainers->weights, gainers->capacity, sizeof(double));
}

/*
 * List the places of the near ball that gain.  The loop has no branch, since one could
 * not be predicted.
 */
static void
find_gainers(BallModel *self, const double *weights, Ball near, Ball far, double price,
			 Gainers *gainers)
{
	Counting counting = self->counting;
	double *costs = self->costs;
	int32_t count = 0;

	make_room(self->host, gainers, near.count);
	scatter(costs, far);
	for (int32_t i = 0; i < near.count; i++)
	{
		gainers->places[count] = i;
		count += place_gains(counting, near.costs[i] + price, costs[near.places[i]]);
	}
	for (int32_t i = 0; i < count; i++)
	{
		int32_t place = near.places[gainers->places[i]];

		gainers->near[i] = near.costs[gainers->places[i]];
		gainers->far[i] = costs[place];
		gainers->weights[i] = weights[place];
		gainers->places[i] = place;
	}
	unscatter(costs, far.places, far.count);
	gainers->count = count;
	for (size_t i = count; i < padded(count); i++)
		gainers->near[i] = gainers->far[i] = gainers->weights[i] = 0;
}

static Tally
tally(Counting counting, const Gainers *gainers, double price)
{
	Tally result = {0};

	for (int32_t i = 0; i < gainers->count; i++)
	{
		result.weight += gainers->weights[i];
		result.gain += gainers->weights[i] *
					   (lesser(gainers->far[i], counting.horizon) - gainers->near[i] - price);
	}
	return result;
}

/* A trip costs no more today than it does by way of either end. */
static inline __attribute__((always_inline)) double
sum_by_ends(const BallModel *self, bool reach, const Gainers *origins, const Gainers *destinations,
			double price)
{
	Counting counting = {reach, self->counting.horizon};
	double sums[WIDTH] = {0};

	for (int32_t s = 0; s < origins->count; s++)
	{
		double near = origins->near[s];
		double far = origins->far[s];
		double weight = origins->weights[s];

		if (s % 64 == 63)
			host_poll(self->host);
		for (size_t first = 0; first < (size_t) destinations->count; first += WIDTH)
			for (size_t lane = 0, t = first; lane < WIDTH; lane++, t++)
			{
				double most = lesser(far + destinations->near[t], near + destinations->far[t]);

				sums[lane] += weight * destinations->weights[t] *
							  trip_gain(reach, trip_limit(counting, most),
										near + price + destinations->near[t]);
			}
	}
	return sum_of(sums);
}

VECTORISED static double
second_bound(const BallModel *self, const Gainers *origins, const Gainers *destinations,
			 double price)
{
	return self->counting.reach ? sum_by_ends(self, true, origins, destinations, price)
								: sum_by_ends(self, false, origins, destinations, price);
}

static double
gain_of_origin(const BallModel *self, int32_t origin, double by_link, const Gainers *destinations)
{
	const Demand *demand = self->demand;
	Counting counting = self->counting;
	double gain = 0;

	if (demand->kind == DEMAND_PAIRS)
	{
		for (int32_t t = 0; t < destinations->count; t++)
			gain += destinations->weights[t] *
					trip_gain(counting.reach,
							  trip_limit(counting, self->costs[destinations->places[t]]),
							  by_link + destinations->near[t]);
		return demand->places[ORIGINS].weights[origin] * gain;
	}
	for (int32_t i = demand->first_trip[origin]; i < demand->first_trip[origin + 1]; i++)
	{
		int32_t t = demand->trips[i].places[DESTINATIONS];

		gain += demand->trips[i].weight * trip_gain(counting.reach,
													trip_limit(counting, self->costs[t]),
													by_link + self->onward[t]);
	}
	return gain;
}

static double
exact_gain(BallModel *self, const Gainers *origins, const Gainers *destinations, double price)
{
	double gain = 0;

	scatter(self->onward, (Ball){destinations->count, destinations->places, destinations->near});
	for (int32_t s = 0; s < origins->count; s++)
	{
		Ball ball;

		host_poll(self->host);
		balls_trim(self->balls[DESTINATIONS]);
		ball = ball_of(self->balls[DESTINATIONS],
					   self->demand->places[ORIGINS].vertices[origins->places[s]]);
		scatter(self->costs, ball);
		gain += gain_of_origin(self, origins->places[s], origins->near[s] + price, destinations);
		unscatter(self->costs, ball.places, ball.count);
	}
	unscatter(self->onward, destinations->places, destinations->count);
	return gain;
}

static double
bound_link(SumModel *model, const Shortcut *link, int stage)
{
	BallModel *self = (BallModel *) model;
	int ways = self->symmetric ? 1 : 2;
	double bound = 0;

	for (Side side = ORIGINS; side < (Side) ways; side++)
	{
		Ball balls[2];

		balls_trim(self->balls[side]);
		balls[0] = ball_of(self->balls[side], link->u);
		balls[1] = ball_of(self->balls[side], link->v);
		for (int end = 0; end < 2; end++)
			find_gainers(self, self->demand->places[side].weights, balls[end], balls[!end],
						 link->price, &self->gainers[side][end]);
	}
	for (int from = 0; from < ways; from++)
	{
		const Gainers *origins = &self->gainers[ORIGINS][from];
		const Gainers *destinations =
			&self->gainers[self->symmetric ? ORIGINS : DESTINATIONS][!from];

		if (origins->count == 0 || destinations->count == 0)
			continue;
		if (stage == 0)
			bound += tally_bound(self->counting, self->demand->kind,
								 tally(self->counting, origins, link->price),
								 tally(self->counting, destinations, link->price));
		else
			bound += (stage + 1 < model->link_stages
						  ? second_bound(self, origins, destinations, link->price)
						  : exact_gain(self, origins, destinations, link->price));
	}
	return self->symmetric ? 2 * bound : bound;
}

static double
total_of_origin(BallModel *self, int32_t origin, Ball ball)
{
	const Demand *demand = self->demand;
	const Places *destinations = &demand->places[DESTINATIONS];
	double beyond = self->destinations_weight;
	double total = 0;

	if (demand->kind == DEMAND_PAIRS)
	{
		for (int32_t i = 0; i < ball.count; i++)
		{
			total +=
				destinations->weights[ball.places[i]] * trip_value(self->counting, ball.costs[i]);
			beyond -= destinations->weights[ball.places[i]];
		}
		return ball.count == destinations->count
				   ? total
				   : total + greater(beyond, 0) * trip_value(self->counting, INFINITY);
	}
	scatter(self->costs, ball);
	for (int32_t i = demand->first_trip[origin]; i < demand->first_trip[origin + 1]; i++)
		total += demand->trips[i].weight *
				 trip_value(self->counting, self->costs[demand->trips[i].places[DESTINATIONS]]);
	unscatter(self->costs, ball.places, ball.count);
	return total / demand->places[ORIGINS].weights[origin];
}

/* Work out each origin's total whenever its ball is computed, which saves searching twice. */
static void
note_totals(void *receiver, int32_t group, const Ball *balls)
{
	BallModel *self = receiver;

	for (Vertex v = group * LANES; v < self->balls[ORIGINS]->ways->count && v < (group + 1) * LANES;
		 v++)
	{
		int32_t origin = self->balls[ORIGINS]->place_at[v];

		if (origin >= 0 && self->origin_totals[origin] < 0)
			self->origin_totals[origin] = total_of_origin(self, origin, balls[v % LANES]);
	}
}

const double *
ball_origin_totals(SumModel *model)
{
	BallModel *self = (BallModel *) model;
	const Places *origins = &self->demand->places[ORIGINS];

	for (int32_t i = 0; i < origins->count; i++)
	{
		host_tick(self->host, i);
		if (self->origin_totals[i] >= 0)
			continue;
		host_progress_share(self->host, "measuring trips", (double) i / origins->count);
		balls_trim(self->balls[DESTINATIONS]);
		ball_of(self->balls[DESTINATIONS], origins->vertices[i]);
	}
	return self->origin_totals;
}

static double
total(SumModel *model)
{
	BallModel *self = (BallModel *) model;
	const Places *origins = &self->demand->places[ORIGINS];
	const double *totals = ball_origin_totals(model);
	double sum = 0;

	for (int32_t i = 0; i < origins->count; i++)
	{
		host_tick(self->host, i);
		sum += origins->weights[i] * totals[i];
	}
	return sum;
}

bool
balls_are_smaller(const Planning *plan, Graph *graph, double vertices)
{
	return (isfinite(plan->horizon) || plan->objective == OBJECTIVE_REACH) &&
		   balls_sample(graph, counting_of(plan).horizon,
						lesser(vertices, MAX_BALL_WORK / graph->metric.count));
}

SumModel *
ball_model(const Planning *plan, Graph *graph)
{
	Host *host = graph->host;
	const Demand *demand = &plan->demand;
	const Places *places = demand->places;
	size_t most = GREATEST(places[ORIGINS].count, places[DESTINATIONS].count);
	BallModel *self = host_new(host, BallModel, 1);

	/* The second bound needs a weight for each place, so listed trips skip it. */
	*self = (BallModel){{bound_link, demand->kind == DEMAND_LISTED ? 2 : 3, NULL, 0, true, total},
						host,
						demand,
						counting_of(plan),
						.symmetric = demand->same && !graph->directed,
						.costs = host_new(host, double, most),
						.onward = host_new(host, double, most),
						.destinations_weight = places_weight(host, &places[DESTINATIONS]),
						.origin_totals = host_new(host, double, places[ORIGINS].count)};
	array_set_all(host, self->costs, most, INFINITY);
	array_set_all(host, self->onward, most, INFINITY);
	array_set_all(host, self->origin_totals, places[ORIGINS].count, -1);
	self->balls[ORIGINS] = balls_create(graph, &places[ORIGINS], ORIGINS, self->counting.horizon);
	self->balls[DESTINATIONS] =
		self->symmetric
			? self->balls[ORIGINS]
			: balls_create(graph, &places[DESTINATIONS], DESTINATIONS, self->counting.horizon);
	self->balls[DESTINATIONS]->on_group = note_totals;
	self->balls[DESTINATIONS]->receiver = self;
	return &self->model;
}
