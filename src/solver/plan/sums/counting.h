/*
 * counting.h
 *	  What a trip adds to the mean or the reach, and what a link saves it.
 *
 * With a link from u to v at a price c, a trip from s to t can go by the route
 * d(s, u) + c + d(v, t).  At most one of the link's two directions helps any one
 * trip.  An origin gains only if the link brings it nearer to v, and its trips
 * save no more than that.  The same holds for a destination and u.
 */
#ifndef DOAP_COUNTING_H
#define DOAP_COUNTING_H

#include <float.h>

#include "base/util.h"
#include "solver/plan/plan.h"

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
counting_within(const Planning *plan, double horizon)
{
	bool reach = plan->objective == OBJECTIVE_REACH;

	return (Counting){reach, lesser(DBL_MAX, horizon * (reach ? 1 + ROUNDING : 1)),
					  plan->length_error * plan->request.cost_per_length};
}

static inline Counting
counting_of(const Planning *plan)
{
	return counting_within(plan, plan->horizon);
}

static inline double
weight_of_all_purposes(Host *host, const Demand *demand)
{
	const Places *origins = &demand->places[ORIGINS];
	double of_all = purposes_weight(host, demand);
	double weight = 0;

	for (int32_t i = 0; i < origins->count; i++)
	{
		int32_t own = demand->purpose_of[i];

		host_tick(host, i);
		weight +=
			origins->weights[i] * (own == ALL_PURPOSES ? of_all : demand->purposes[own].weight);
	}
	return weight;
}

/* The weight of all trips together. */
static inline double
trips_weight(Host *host, const Demand *demand)
{
	double weight;

	if (demand->kind == DEMAND_PURPOSES)
		return weight_of_all_purposes(host, demand);
	weight = places_weight(host, &demand->places[ORIGINS]);
	if (demand->kind == DEMAND_PAIRS)
		weight *= places_weight(host, &demand->places[DESTINATIONS]);
	return weight;
}

/* The objective, from the weighted sum of the values of all trips. */
static inline double
figure_of_total(Host *host, const Planning *plan, double total)
{
	double mean = total / trips_weight(host, &plan->demand);

	return plan->objective == OBJECTIVE_REACH ? lesser(mean, 1) : mean;
}

/* What a gain of one takes from the objective. */
static inline double
figure_per_gain(Host *host, const Planning *plan)
{
	if (plan->objective == OBJECTIVE_LONGEST)
		return 1;
	return (plan->objective == OBJECTIVE_REACH ? -1 : 1) / trips_weight(host, &plan->demand);
}

/* Could a link of this length be built, and be of any use? */
static inline bool
is_in_range(const Planning *plan, double length)
{
	return length <= plan->request.max_length &&
		   price_of(&plan->request, length) <= plan->horizon * (1 + ROUNDING);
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

/*
 * The places on one side that gain by one direction of a link: their weight, and their
 * weighted gain.
 */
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

#endif
