/*
 * rings.h
 *	  Places sorted into rings by their cost from one end of a link.
 *
 * Take a place s of one side and t of the other.  With the link their trip costs
 * near(s) + price + near(t), and today it costs at most far(s) + near(t).  All that
 * matters of t there is near(t).  So rings of the places t bound what the trips of s
 * can gain, in one step, and count only those that fit within the horizon.
 */
#ifndef DOAP_RINGS_H
#define DOAP_RINGS_H

#include "solver/plan/sums/counting.h"

/* The share of a ring by which its edges are moved, to be on the safe side of rounding. */
#define RING_MARGIN 1e-6

typedef struct Rings
{
	Counting counting;
	double per_cost;		  /* rings to a unit of cost */
	double width;			  /* of a ring */
	double within[RINGS + 2]; /* the weight of all rings before each */
	double area[RINGS + 1];	  /* the sum of that, up to and with each */
} Rings;

/* Is the horizon one that can be divided? */
static inline bool
rings_suit(Counting counting)
{
	return isnormal(RINGS / counting.horizon);
}

/* Start with no places.  Add them all, and then sum up. */
static inline void
rings_clear(Rings *self, Counting counting)
{
	*self = (Rings){counting, (RINGS - 2 * RING_MARGIN) / counting.horizon,
					counting.horizon / (RINGS - 2 * RING_MARGIN)};
}

/* How many rings a cost spans, from 0 to all. */
static inline double
rings_span(const Rings *self, double cost, double margin)
{
	return lesser(greater(cost * self->per_cost + margin, 0), RINGS);
}

static inline void
rings_add(Rings *self, double cost, double weight)
{
	self->within[(int) rings_span(self, cost, 0) + 1] += weight;
}

static inline void
rings_sum_up(Rings *self)
{
	for (int ring = 1; ring <= RINGS; ring++)
	{
		self->within[ring] += self->within[ring - 1];
		self->area[ring] = self->area[ring - 1] + self->within[ring];
	}
	self->within[RINGS + 1] = self->within[RINGS];
}

/* The integral up to some cost of the weight within it, if each ring's is at its inner edge. */
static inline double
rings_area(const Rings *self, double cost)
{
	double span = rings_span(self, cost, 0);
	int ring = (int) span;

	return self->area[ring] + (span - ring) * self->within[ring + 1];
}

/*
 * A bound on the gain of a place's trips to those in the rings.  It comes to their end of the
 * link for by_link, where today it takes no more than today.
 */
static inline double
rings_gain(const Rings *self, double by_link, double today)
{
	double left = self->counting.horizon - by_link;
	double left_today = self->counting.horizon - today;

	/* These are differences of sums, which may have lost the digits of a small weight or saving. */
	double lost = ROUNDING * RINGS * self->within[RINGS];

	if (self->counting.reach)
		return self->within[(int) rings_span(self, left, RING_MARGIN) + 1] -
			   self->within[(int) rings_span(self, left_today, -RING_MARGIN)] + lost;
	return (rings_area(self, left) - rings_area(self, left_today) + lost) * self->width;
}

/* Pair the innermost ring with values[last], the next with the value before, and so on. */
static inline double
rings_fold(const Rings *self, const double *values, int last)
{
	double sum = 0;

	for (int ring = 0; ring <= LEAST(last, RINGS - 1); ring++)
		sum += (self->within[ring + 1] - self->within[ring]) * values[last - ring];
	return sum;
}

/* As rings_area, for the pairs of a place of each side, by the sum of their costs. */
static inline double
rings_joint_area(const Rings *self, const Rings *other, double cost)
{
	double span = rings_span(self, cost, 0);
	int ring = (int) span;

	return rings_fold(self, other->area, ring) +
		   (span - ring) * rings_fold(self, other->within + 1, ring);
}

/*
 * A bound on the gain of all trips between the places around a link's two ends, which today are no
 * farther apart than today.  Trips save most from a ring's inner edge, but more are out of reach
 * from its outer one.
 */
static inline double
rings_joint_gain(const Rings *self, const Rings *other, double price, double today)
{
	double left = self->counting.horizon - price;
	double left_today = self->counting.horizon - today;
	double lost = ROUNDING * RINGS * self->within[RINGS] * other->within[RINGS] + DBL_MIN;

	if (self->counting.reach)
		return rings_fold(self, other->within + 1, (int) rings_span(self, left, RING_MARGIN)) -
			   rings_fold(self, other->within,
						  (int) rings_span(self, left_today, -RING_MARGIN) - 1) +
			   lost;
	return (rings_joint_area(self, other, left) - rings_joint_area(self, other, left_today) +
			lost) *
		   self->width;
}

#endif
