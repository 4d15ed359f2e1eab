/*
 * subdivision.c
 *	  The streets of a plan, and the points at which other things join them.
 */
#include "topology/subdivision.h"

#include "base/util.h"

/* Heights that differ by no more than this are the same. */
#define SAME_HEIGHT 1e-6

static Street
street_of(const Drawing *whole, const double *lengths, int32_t e)
{
	const Network *network = &whole->network;
	Edge edge = network->edges[e];
	double reverse = network->reverse_costs ? network->reverse_costs[e] : edge.cost;

	if (drawing_runs_backward(whole, e))
		return (Street){edge.target, edge.source, reverse, edge.cost, lengths[e], whole->pieces[e]};
	return (Street){edge.source, edge.target, edge.cost, reverse, lengths[e], whole->pieces[e]};
}

static uint64_t
hash_street(const Subdivision *subdivision, const Street *street)
{
	const Metric *metric = &subdivision->whole->network.metric;
	uint64_t hash = hash_mix(1, metric_id(metric, street->source)) +
					hash_mix(1, metric_id(metric, street->target));

	for (int32_t i = 0; i < street->piece.count; i++)
	{
		host_tick(subdivision->host, i);
		hash = hash_point(hash, street_point(subdivision, street, i), metric->space.dim);
	}
	return street->through_only ? hash_mix(hash, 1) : hash;
}

static bool
are_twins(const Subdivision *subdivision, const Street *a, const Street *b)
{
	return a->source == b->source && a->target == b->target && a->through_only == b->through_only &&
		   a->piece.count == b->piece.count &&
		   point_compare(street_point(subdivision, a, 0), street_point(subdivision, b, 0),
						 a->piece.count * subdivision->whole->network.metric.space.dim) == 0;
}

Subdivision
subdivision_create(Host *host, const Drawing *whole, const double *lengths,
				   const bool *through_only)
{
	int32_t count = whole->network.nedges;
	Subdivision subdivision = {host, whole, 0, host_new(host, Street, count),
							   host_new(host, int32_t, count)};
	Street *unsorted = host_new(host, Street, count);
	Keyed *order = host_new(host, Keyed, count);

	for (int32_t e = 0; e < count; e++)
	{
		host_tick(host, e);
		unsorted[e] = street_of(whole, lengths, e);
		unsorted[e].through_only = through_only && through_only[e];
		order[e] = (Keyed){hash_street(&subdivision, &unsorted[e]), e};
	}
	sort_keyed(host, order, count);
	for (int32_t e = 0; e < count; e++)
	{
		const Street *street = &unsorted[order[e].item];
		Street *last = &subdivision.streets[GREATEST(subdivision.nstreets - 1, 0)];

		host_tick(host, e);
		if (e > 0 && order[e].key == order[e - 1].key && are_twins(&subdivision, last, street))
		{
			last->cost = lesser(last->cost, street->cost);
			last->reverse_cost = lesser(last->reverse_cost, street->reverse_cost);
		}
		else
			subdivision.streets[subdivision.nstreets++] = *street;
		subdivision.street_of[order[e].item] = subdivision.nstreets - 1;
	}
	host_free(host, order);
	host_free(host, unsorted);
	return subdivision;
}

/* A street with no length is there as its two vertices: steps 0 and -1. */
static void
index_streets(Subdivision *subdivision)
{
	Host *host = subdivision->host;
	const Metric *metric = &subdivision->whole->network.metric;
	Segment *segments = NULL;
	size_t capacity = 0;
	size_t count = 0;

	for (int32_t e = 0; e < subdivision->nstreets; e++)
	{
		const Street *street = &subdivision->streets[e];

		host_tick(host, e);
		if (street->through_only)
			continue;
		RESERVE(host, segments, capacity, count + street->piece.count + 2);
		for (int32_t step = 1; step < street->piece.count; step++)
		{
			host_tick(host, (int64_t) count);
			segments[count++] = (Segment){street_point(subdivision, street, step - 1),
										  street_point(subdivision, street, step), e, step};
		}
		for (int end = 0; end < 2 && street->piece.count < 2; end++)
		{
			const double *point = metric_point(metric, end ? street->target : street->source);

			host_tick(host, (int64_t) count);
			segments[count++] = (Segment){point, point, e, -end};
		}
	}
	host_check_count(host, count);
	subdivision->index =
		segments_index(host, (Space){2, metric->space.spheroid}, segments, (int32_t) count);
}

const SegmentIndex *
subdivision_index(Subdivision *subdivision)
{
	if (subdivision->index.tree == NULL)
		index_streets(subdivision);
	return &subdivision->index;
}

/* A foot within some slack of a vertex is at it. */
static Joint
joint_at(const Subdivision *subdivision, Foot foot, double slack)
{
	const Street *street = &subdivision->streets[foot.segment->line];
	double along = 0;
	double length = 0;
	for (int32_t to = 1; to < street->piece.count; to++)
	{
		double step = street_step(subdivision, street, to);

		if (to == foot.segment->step)
			along = length + foot.share * step;
		length += step;
	}
	if (foot.segment->step < 0 || along > length * (1 - SAME_SHARE) - slack)
		return (Joint){street->target};
	if (along <= length * SAME_SHARE + slack)
		return (Joint){street->source};
	return (Joint){NO_VERTEX, foot.segment->line, along / length};
}

Joint
subdivision_nearest(Subdivision *subdivision, const double *point, double *distance)
{
	Foot foot = segments_nearest(subdivision_index(subdivision), point, INFINITY, NULL);

	*distance = foot.distance;
	return joint_at(subdivision, foot, 0);
}

typedef struct OpenFeet
{
	FootFilter filter;
	const Subdivision *subdivision;
} OpenFeet;

static bool
is_on_open_street(FootFilter *filter, const Foot *foot)
{
	return !street_is_closed(&((OpenFeet *) filter)->subdivision->streets[foot->segment->line]);
}

Joint
subdivision_nearest_open(Subdivision *subdivision, const double *point, double *distance)
{
	OpenFeet open = {{is_on_open_street}, subdivision};
	Foot foot = segments_nearest(subdivision_index(subdivision), point, INFINITY, &open.filter);

	if (foot.segment == NULL)
		return subdivision_nearest(subdivision, point, distance);
	*distance = foot.distance;
	return joint_at(subdivision, foot, 0);
}

/* Allows the feet at some height, or any if that is NaN, but for those of some joints. */
typedef struct Touch
{
	FootFilter filter;
	const Subdivision *subdivision;
	double height;
	double slack;
	Joint joints[3];
	int count;
} Touch;

static bool
is_new_touch(FootFilter *filter, const Foot *foot)
{
	const Touch *self = (Touch *) filter;
	const Segment *segment = foot->segment;
	Joint joint = joint_at(self->subdivision, *foot, self->slack);
	double length = self->subdivision->streets[segment->line].length;

	if (street_is_closed(&self->subdivision->streets[segment->line]))
		return false;
	for (const Joint *old = self->joints; old < self->joints + self->count; old++)
		if (old->vertex == joint.vertex && old->edge == joint.edge &&
			!(fabs(old->share - joint.share) * length > self->slack))
			return false;
	if (isnan(self->height))
		return true;
	return fabs(segment->from[2] + foot->share * (segment->to[2] - segment->from[2]) -
				self->height) <= SAME_HEIGHT;
}

int
subdivision_touching(Subdivision *subdivision, const double *point, int dim, const Joint *taken,
					 Joint *joints)
{
	const Space *space = &subdivision->whole->network.metric.space;
	double radius = touching_radius(space, point);
	Touch touch = {{is_new_touch},
				   subdivision,
				   LEAST(dim, space->dim) > 2 ? point[2] : NAN,
				   4 * radius};
	int count = 0;

	if (taken)
		touch.joints[touch.count++] = *taken;
	while (count < 2)
	{
		Foot foot = segments_nearest(subdivision_index(subdivision), point, radius, &touch.filter);

		if (foot.segment == NULL)
			break;
		touch.joints[touch.count++] = joints[count++] = joint_at(subdivision, foot, touch.slack);
	}
	return count;
}
