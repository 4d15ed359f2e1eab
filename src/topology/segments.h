/*
 * segments.h
 *	  The nearest point of many segments, on a plane or a spheroid.
 */
#ifndef DOAP_SEGMENTS_H
#define DOAP_SEGMENTS_H

#include "base/rtree.h"
#include "topology/rows.h"

typedef struct Segment
{
	const double *from;
	const double *to;
	int32_t line; /* these two are the caller's */
	int32_t step;
} Segment;

typedef struct SegmentIndex
{
	Space space; /* may have fewer dimensions than the points */
	Segment *segments;
	RTree *tree;
} SegmentIndex;

/* The point of a segment that is nearest to another point. */
typedef struct Foot
{
	const Segment *segment; /* NULL if none was found */
	double share;			/* of the way from its start to its end */
	double distance;
	double point[3];
} Foot;

typedef struct FootFilter FootFilter;

struct FootFilter
{
	bool (*allows)(FootFilter *filter, const Foot *foot);
};

/* An index of count segments.  It takes over their array. */
extern SegmentIndex segments_index(Host *host, Space space, Segment *segments, int32_t count);

/*
 * An index of the rows' shapes, or of their straight lines if those were not
 * kept.  A segment's line is its row, and its step the number of its last point.
 */
extern SegmentIndex segments_of_rows(Host *host, const Rows *rows);

extern void segments_free(SegmentIndex *index);

extern Foot foot_on(const Space *space, const Segment *segment, const double *point);

/*
 * Is a nearer than b?  Of equals, the least point comes first, then the segment with the
 * least ends, and then the earlier segment.  If b has no segment, it is only a limit.
 */
extern bool foot_precedes(const Space *space, const Foot *a, const Foot *b);

/*
 * The first foot in that order, within a radius, that the filter allows.  The filter
 * may be NULL.
 */
extern Foot segments_nearest(const SegmentIndex *index, const double *point, double radius,
							 FootFilter *filter);

#endif
