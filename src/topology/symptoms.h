/*
 * symptoms.h
 *	  Signs that coordinates do not mean what they seem to.
 */
#ifndef DOAP_SYMPTOMS_H
#define DOAP_SYMPTOMS_H

#include "base/metric.h"

/* Few steps in degrees are longer than this, some 5 km, and few in metres or feet are shorter. */
#define SHORT_STEP 0.05

/* Where a sample of the points lies, and how far apart they are. */
typedef struct Footprint
{
	Range x;
	Range y;
	int64_t steps;		 /* that have a length */
	int64_t short_steps; /* as steps in degrees are */
} Footprint;

#define EMPTY_FOOTPRINT ((Footprint){EMPTY_RANGE, EMPTY_RANGE})

/* Add a line of count points, stride doubles apart.  Takes constant time. */
extern void footprint_add(Footprint *footprint, const double *coords, int stride, int32_t count);

/* Coordinates near the origin are taken to be made up, since as degrees they would lie at sea. */
static inline bool
point_may_be_degrees(const double *point)
{
	return point[0] >= -180 && point[0] <= 360 && fabs(point[1]) <= 90 &&
		   (fabs(point[0]) > 1 || fabs(point[1]) > 1);
}

extern bool footprint_looks_like_degrees(const Footprint *footprint);

/* A steep step between a real height and one that often stands for "unknown". */
typedef struct Jump
{
	double drop; /* 0 if there is none */
	double unknown;
	double known;
	int64_t label;
	int32_t point;
} Jump;

/* Start from a zeroed one. */
typedef struct Heights
{
	int64_t points;
	int64_t zeros;
	double sum;	  /* of the sizes of all real heights */
	Jump certain; /* the greatest that nothing else explains */
	Jump to_zero; /* the greatest that a cliff by the sea would */
} Heights;

/* Might the first of two heights, which should be alike, stand for no data? */
extern bool heights_jump(double doubtful, double other);

/* Add a line in three dimensions. */
extern void heights_add(Heights *heights, Host *host, const Space *space, const double *coords,
						int stride, int32_t count, int64_t label);

/* The jump to warn of, or NULL. */
extern const Jump *heights_worst(const Heights *heights);

#endif
