/*
 * barriers.h
 *	  Points, lines and polygons that no link may touch.
 *
 * docs/algorithms.md says why this is not done with GEOS.
 */
#ifndef DOAP_BARRIERS_H
#define DOAP_BARRIERS_H

#include "base/rtree.h"
#include "solver/barriers/chart.h"
#include "solver/barriers/grid.h"

typedef enum PartKind
{
	PART_LINE,	/* or a point */
	PART_SHELL, /* the first ring of a polygon */
	PART_HOLE
} PartKind;

/* The inside of a polygon is what an odd number of its rings go round, so it need not be valid. */
typedef struct Polygon
{
	int32_t first; /* its points are first .. end - 1 */
	int32_t end;
} Polygon;

/* Start from a zeroed one. */
typedef struct PolygonList
{
	Polygon *polygons;
	size_t count;
	size_t capacity;
} PolygonList;

typedef struct Barriers
{
	Host *host;
	Chart chart;
	Trace trace;
	bool *joined; /* by point: a segment runs on to the next */
	size_t joined_capacity;
	Polygon *polygons;
	size_t npolygons;
	size_t polygons_capacity;

	/* From barriers_index. */
	Grid grid;
	RTree *polygon_tree;
	Range *block_heights; /* of the segments from each run of points */
	int32_t last_blocker; /* a segment; -1 at first */
	PolygonList exempt;	  /* these stop nothing */
	int64_t steps;
} Barriers;

/* Add the parts of all barriers, and then index them. */
extern Barriers *barriers_create(Host *host, Chart chart);
extern void barriers_add(Barriers *barriers, PartKind kind, const double *coords, int stride,
						 int32_t count);
extern void barriers_index(Barriers *barriers);

/* Does a link along count > 1 points of the chart touch a barrier, other than at its loose ends? */
extern bool barriers_touch(Barriers *barriers, const Xy *points, int32_t count);

/* List the polygons that a point lies inside. */
extern void barriers_around(Barriers *barriers, Xy point, PolygonList *found);

/* Until the next such call, ignore the polygons that a point lies inside or on the outline of. */
extern void barriers_exempt(Barriers *barriers, Xy point);

static inline bool
barriers_is_exempt(const Barriers *barriers, int32_t point)
{
	for (size_t i = 0; i < barriers->exempt.count; i++)
		if (point >= barriers->exempt.polygons[i].first && point < barriers->exempt.polygons[i].end)
			return true;
	return false;
}

#endif
