/*
 * sums.h
 *	  Models of the objectives that are sums over trips: the mean and the reach.
 *
 * A link from u to v at a price c saves a trip from s to t whatever its cost is
 * above d(s, u) + c + d(v, t).  Only one of its two directions saves anything on
 * any one trip.  Only an origin that it brings nearer to v can gain, and by no
 * more than that; and likewise a destination that it brings nearer to u.
 */
#ifndef DOAP_SUMS_H
#define DOAP_SUMS_H

#include <float.h>

#include "solver/plan/engine.h"
#include "solver/vector.h"

/* Costs that differ by no more than this share differ only by rounding. */
#define ROUNDING 1e-12

/* How a trip counts. */
typedef struct Counting
{
	bool reach;
	double horizon; /* finite; for reach, it allows for rounding */
	double noise;	/* in a link's price */
} Counting;

static inline Counting
counting_of(const Planning *plan)
{
	bool reach = plan->objective == OBJECTIVE_REACH;

	return (Counting){reach, lesser(DBL_MAX, plan->horizon * (reach ? 1 + ROUNDING : 1)),
					  plan->length_error * plan->request.cost_per_length};
}

/* What a trip of some cost adds to the objective. */
static inline double
trip_value(Counting counting, double cost)
{
	return counting.reach ? cost <= counting.horizon : lesser(cost, counting.horizon);
}

/* The cost that a new route for it must be within, to be of any use. */
static inline double
trip_limit(Counting counting, double cost)
{
	return !counting.reach			 ? lesser(cost, counting.horizon)
		   : cost > counting.horizon ? counting.horizon
									 : -1;
}

/* What it then gains. */
static inline double
trip_gain(bool reach, double limit, double new_cost)
{
	if (reach)
		return new_cost <= limit ? 1 : 0;
	return new_cost < limit * (1 - ROUNDING) ? limit - new_cost : 0;
}

/* Does a link bring a place nearer to its far end, and within the horizon? */
static inline bool
place_gains(Counting counting, double by_link, double to_far_end)
{
	return by_link <= lesser(to_far_end * (1 - ROUNDING) - counting.noise, counting.horizon);
}

/* The places on one side that gain by one direction of a link: their weight, and their weighted
 * gain. */
typedef struct Tally
{
	double weight;
	double gain;
} Tally;

/* A bound on what one direction gains, from the tallies of its two sides. */
static inline double
tally_bound(Counting counting, DemandKind kind, Tally origins, Tally destinations)
{
	if (origins.weight == 0 || destinations.weight == 0)
		return 0;
	if (kind == DEMAND_LISTED)
		return counting.reach ? lesser(origins.weight, destinations.weight)
							  : lesser(origins.gain, destinations.gain);
	return counting.reach
			   ? origins.weight * destinations.weight
			   : lesser(origins.gain * destinations.weight, destinations.gain * origins.weight);
}

/* Bounds on gains come in stages, each dearer and closer than the last. */
typedef struct SumModel SumModel;

struct SumModel
{
	/* For one link.  The last stage is exact. */
	double (*bound_link)(SumModel *model, const Shortcut *link, int stage);
	int link_stages;

	/* For any link between two cells of the ends, at this price or more.  Infinity is no opinion.
	 */
	double (*bound_cells)(SumModel *model, int32_t a, int32_t b, double price, int stage);
	int cell_stages;

	/* Later stages are much cheaper right after the first, while its maps are at hand. */
	bool has_cache;

	/* The weighted sum of the values of all trips. */
	double (*total)(SumModel *model);
};

/* The cheapest of those that follow.  If none can do it, the plan is refused. */
extern SumModel *sum_model_choose(const Planning *plan, Graph *graph, KdTree *ends);

/* For trips between the nearest of some hubs, which are on one side, and each place of the other.
 */
extern SumModel *nearest_model(const Planning *plan, Graph *graph, KdTree *ends, Side side,
							   const Vertex *hubs, int32_t nhubs);

/* For all pairs, if one side has very few places: a nearest_model for each of those. */
extern SumModel *hub_model(const Planning *plan, Graph *graph, KdTree *ends);

/* As how many places of a matrix_model that costs, or infinity if it is out of the question. */
extern double hub_model_cost(const Planning *plan, const Graph *graph);

/* For few places: the distances between each of them and every vertex. */
extern SumModel *matrix_model(const Planning *plan, Graph *graph, KdTree *ends);
extern bool matrix_is_feasible(const Planning *plan, const Graph *graph);

/* For a short horizon: the places within it of each vertex. */
extern SumModel *ball_model(const Planning *plan, Graph *graph);

/* Does a typical search to the horizon reach fewer vertices than this, and few enough to search
 * from all? */
extern bool balls_are_smaller(const Planning *plan, Graph *graph, double vertices);

/* By origin, the weighted sum of the values of its trips, each weighing what it does for a unit of
 * the origin. */
extern const double *ball_origin_totals(SumModel *model);

/* What the weights of some places add up to. */
extern double places_weight(Host *host, const Places *places);

#endif
