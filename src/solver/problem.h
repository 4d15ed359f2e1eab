/*
 * problem.h
 *	  What the solver is given, and what it gives back.
 */
#ifndef DOAP_PROBLEM_H
#define DOAP_PROBLEM_H

#include "base/metric.h"

/* Diameters that differ by no more than this share are equally good. */
#define TIE_TOLERANCE 1e-9

/* The costs of a network may add up to this, which leaves room for sums of distances. */
#define MAX_TOTAL_COST 1e300

/* A line: the vertices of a metric in order, each step costing its distance. */
typedef struct Path
{
	Metric metric;
	const double *along; /* from metric_along */
} Path;

typedef struct Edge
{
	Vertex source;
	Vertex target;
	double cost;
} Edge;

/* A tree in which parents come before their children.  Arrays go by that rank. */
typedef struct Tree
{
	int32_t count;
	Vertex *vertex;
	int32_t *parent; /* the root, rank 0, is its own */
	double *cost;	 /* of the edge to the parent */
} Tree;

/* Except in a plan, it is connected and undirected, and has no self-loops. */
typedef struct Network
{
	Metric metric;
	int32_t nedges;
	Edge *edges;
	bool costs_cover_distance;	 /* it is known that no edge costs less than its straight line */
	bool costs_are_distances;	 /* and that none costs more */
	const double *reverse_costs; /* by edge, if it is directed; an infinite cost is then no way */
	Tree *tree;					 /* the same edges from tree_build, or NULL */
} Network;

typedef struct Shortcut
{
	Vertex u;
	Vertex v;
	double length;
	double price;
	int32_t candidate; /* in a plan, which candidate it is, from 1; else 0 */
	double outlay;	   /* in a plan, what it uses up of a budget; see pricing.h */
} Shortcut;

#define NO_SHORTCUT ((Shortcut){NO_VERTEX, NO_VERTEX, 0, 0})

/* Two vertices and the cost of the shortest route between them. */
typedef struct Trip
{
	Vertex from;
	Vertex to;
	double cost;
} Trip;

#define NO_TRIP ((Trip){NO_VERTEX, NO_VERTEX, -1})

typedef struct Filter Filter;
typedef struct Pricing Pricing;

typedef enum Question
{
	QUESTION_BEST,		   /* the cheapest of the optimal shortcuts */
	QUESTION_APPROX,	   /* one within 1 + epsilon of them */
	QUESTION_DECIDE,	   /* any that reaches diameter */
	QUESTION_LEAST_OUTLAY, /* in a plan, the one of least outlay that gains enough */
	QUESTION_VALUE		   /* in a plan, the one that gains most for its outlay, if that is not 0 */
} Question;

typedef struct Request
{
	Question question;
	double epsilon;
	double diameter;
	double fixed_cost;
	double cost_per_length;
	double max_length;
	const Shortcut *candidates; /* if set, only these may be built */
	int32_t ncandidates;
	double least_gain; /* a shortcut must gain more than this */
	Filter *filter;	   /* if set, it must be allowed by this */
	bool wants_route;

	/* Only a plan has a pricing, and only then do the other two count. */
	Pricing *pricing;
	double max_outlay;
	double least_value; /* a shortcut must gain this much for each unit of outlay */
} Request;

typedef struct Answer
{
	bool reached;	   /* false only if QUESTION_DECIDE cannot be met */
	Shortcut shortcut; /* NO_SHORTCUT if none gains, or none is needed */
	double diameter;
	double before;
	Trip worst; /* a trip that costs the diameter, unless the method is the paper's */
				/*
				 * If it was wanted and the solver has it at hand, that trip's edges from its end
				 * of lesser id, with the shortcut as one more edge.  Otherwise NULL.
				 */
	int32_t *route;
	int32_t nroute;
} Answer;

static inline double
price_of(const Request *request, double length)
{
	return request->fixed_cost + request->cost_per_length * length;
}

static inline Shortcut
shortcut_between(const Metric *metric, const Request *request, Vertex u, Vertex v)
{
	double length = metric_distance(metric, u, v);

	return (Shortcut){u, v, length, price_of(request, length)};
}

static inline Shortcut
shortcut_in_id_order(const Metric *metric, Shortcut shortcut)
{
	Vertex u = shortcut.u;

	if (metric_id(metric, u) > metric_id(metric, shortcut.v))
	{
		shortcut.u = shortcut.v;
		shortcut.v = u;
	}
	return shortcut;
}

/*
 * The order of ties: by price, length and ids, but first by outlay if asked.  Both
 * must be in id order.
 */
static inline bool
shortcut_precedes(const Metric *metric, const Shortcut *a, const Shortcut *b, bool by_outlay)
{
	if (by_outlay && a->outlay != b->outlay)
		return a->outlay < b->outlay;
	if (a->price != b->price)
		return a->price < b->price;
	if (a->length != b->length)
		return a->length < b->length;
	if (a->u != b->u)
		return metric_id(metric, a->u) < metric_id(metric, b->u);
	if (a->v != b->v)
		return metric_id(metric, a->v) < metric_id(metric, b->v);
	return a->candidate < b->candidate;
}

static inline Trip
trip_in_id_order(const Metric *metric, Trip trip)
{
	if (metric_id(metric, trip.from) > metric_id(metric, trip.to))
		return (Trip){trip.to, trip.from, trip.cost};
	return trip;
}

/* The greatest diameter that counts as a gain on the present one. */
static inline double
gain_threshold(double before)
{
	return before * (1 - TIE_TOLERANCE);
}

/*
 * Diameters closer than this are not told apart: it is far above the rounding
 * in sums as large as before, and far below TIE_TOLERANCE.
 */
static inline double
resolution(double diameter, double before)
{
	return 1e-11 * diameter + 1e-14 * before;
}

/* The target of a decision.  It allows for rounding, so that an optimum can always be reached. */
static inline double
decision_target(double diameter, double before)
{
	return fmin(diameter * (1 + TIE_TOLERANCE / 2) + resolution(0, before), gain_threshold(before));
}

#endif
