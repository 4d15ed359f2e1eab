/*
 * crossings.h
 *	  Points, lines and polygons that a link may touch, at a price.
 */
#ifndef DOAP_CROSSINGS_H
#define DOAP_CROSSINGS_H

#include "solver/barriers/barriers.h"
#include "solver/pricing.h"

/* What a link pays for touching something. */
typedef struct Toll
{
	int32_t kind; /* from 0 */
	bool bridged; /* a link that touches it is a bridge, and does not follow the ground */
	double once;
	double per_length; /* inside it, if it is a polygon */
} Toll;

typedef struct Crossings Crossings;

/*
 * Add the parts of all crossings, and then index them.  Straight links join the
 * metric's vertices.
 */
extern Crossings *crossings_create(Host *host, Chart chart, const Metric *metric);
extern void crossings_add(Crossings *self, Toll toll, PartKind kind, const double *coords,
						  int stride, int32_t count);
extern void crossings_index(Crossings *self);

/* Does any lie on the chart? */
extern bool crossings_any(const Crossings *self);

/* A pricing whose surcharge is for these crossings. */
extern Pricing *crossings_pricing(Crossings *self, double fixed, double per_length);

/*
 * What a link of some length pays, along count > 1 points of the chart.  For each kind
 * that is the greatest toll that it touches, once, and for each stretch of it the
 * greatest rate among the polygons that cover the stretch.
 */
extern double crossings_charge(Crossings *self, const Xy *points, int32_t count, double length);

/* Is any bridged? */
extern bool crossings_have_bridges(const Crossings *self);

/* Did the link of the last charge touch one that is? */
extern bool crossings_bridged(const Crossings *self);

/* The kinds that the link of the last charge touched, in no order. */
extern const int32_t *crossings_touched(const Crossings *self, int32_t *count);

#endif
