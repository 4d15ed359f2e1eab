/*
 * span.h
 *	  The straight stretches of a link, and what they touch.
 */
#ifndef DOAP_SPAN_H
#define DOAP_SPAN_H

#include "base/metric.h"
#include "base/util.h"
#include "solver/barriers/orientation.h"

/* This share of a link, at each end, may touch anything. */
#define LOOSE_END 1e-6

/* The part of a line from a point, between two shares of the way to another. */
typedef struct Span
{
	Xy from;
	Xy to;
	Range shares;
} Span;

/* Goes through the spans of a link, which leave out its loose ends. */
typedef struct Course
{
	Host *host;
	const Xy *points;
	int32_t count;
	int32_t next;
	double total;
	double done;
	Xy middle; /* of the link, once all its spans have been seen */
} Course;

static inline double
xy_distance(Xy a, Xy b)
{
	Xy step = xy_minus(b, a);

	return sqrt(xy_dot(step, step));
}

static inline Xy
span_point(const Span *span, double share)
{
	return (Xy){span->from.x + share * (span->to.x - span->from.x),
				span->from.y + share * (span->to.y - span->from.y)};
}

/* The course of a link along count > 1 points. */
static inline Course
course_along(Host *host, const Xy *points, int32_t count)
{
	Course course = {host, points, count, .middle = points[0]};

	for (int32_t i = 0; i + 1 < count; i++)
	{
		host_tick(host, i);
		course.total += xy_distance(points[i], points[i + 1]);
	}
	return course;
}

/* False at the end.  A link of no length has one span, which is a point. */
static inline bool
course_next(Course *course, Span *span)
{
	if (course->total == 0)
	{
		*span = (Span){course->middle, course->middle};
		return course->next++ == 0;
	}
	for (; course->next + 1 < course->count; course->next++)
	{
		double done = course->done;
		double length;

		host_tick(course->host, course->next);
		*span = (Span){course->points[course->next], course->points[course->next + 1]};
		length = xy_distance(span->from, span->to);
		if (length == 0)
			continue;
		course->done += length;
		if (done < course->total / 2)
			course->middle = span_point(span, (course->total / 2 - done) / length);
		span->shares = (Range){greater(0, (LOOSE_END * course->total - done) / length),
							   lesser(1, ((1 - LOOSE_END) * course->total - done) / length)};
		if (span->shares.low <= span->shares.high)
		{
			course->next++;
			return true;
		}
	}
	return false;
}

static inline double
share_along(const Span *span, Xy point)
{
	Xy along = xy_minus(span->to, span->from);

	return xy_dot(xy_minus(point, span->from), along) / xy_dot(along, along);
}

static inline bool
is_on_segment(Xy point, Xy a, Xy b)
{
	return lesser(a.x, b.x) <= point.x && point.x <= greater(a.x, b.x) &&
		   lesser(a.y, b.y) <= point.y && point.y <= greater(a.y, b.y) &&
		   orientation(a, b, point) == 0;
}

/*
 * Does a span touch the segment from a to b?  If so, sets the shares of its whole line
 * between which the two meet.  Sides are judged against that line, as the span's own
 * ends would be rounded off it.
 */
static inline __attribute__((always_inline)) bool
span_touches(const Span *span, Xy a, Xy b, Range *shares)
{
	double side_a = orientation(span->from, span->to, a);
	double side_b = orientation(span->from, span->to, b);
	double share_a;
	double share_b;

	if ((side_a > 0 && side_b > 0) || (side_a < 0 && side_b < 0))
		return false;
	if (span->from.x == span->to.x && span->from.y == span->to.y)
	{
		*shares = (Range){0, 0};
		return is_on_segment(span->from, a, b);
	}
	share_a = share_along(span, a);
	share_b = share_along(span, b);
	if (side_a != side_b)
		share_a = share_b = fabs(side_a) < fabs(side_b)
								? share_a + (share_b - share_a) * (side_a / (side_a - side_b))
								: share_b + (share_a - share_b) * (side_b / (side_b - side_a));
	*shares = (Range){lesser(share_a, share_b), greater(share_a, share_b)};
	return shares->high >= span->shares.low && shares->low <= span->shares.high;
}

#endif
