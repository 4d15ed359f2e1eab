/*
 * subdivision.c
 *	  A network whose edges are cut where places join them, and at even spacing.
 */
#include "topology/subdivision.h"

#include "base/util.h"

/* Points of an edge that are closer than this share of it are one. */
#define SAME_SHARE 1e-12

/* A point touches an edge if it is this near, as a share of its coordinates or of the earth. */
#define TOUCHING 1e-13
#define SAME_HEIGHT 1e-6

typedef struct Cutter
{
	Subdivision *subdivision;
	Network *network;
	double *coords;
	double *reverse_costs;
	Piece *pieces;

	/* The street at hand, and how far along it the last cut was. */
	const Street *street;
	double length; /* of its shape */
	Vertex vertex;
	double share;
	int32_t next_point; /* the first that lies beyond the cut */
	double before;		/* the length up to the point before that */
} Cutter;

static inline const double *
street_point(const Subdivision *subdivision, const Street *street, int32_t point)
{
	return subdivision->whole->points +
		   (street->piece.first + point) * subdivision->whole->network.metric.space.dim;
}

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
	return hash;
}

static bool
are_twins(const Subdivision *subdivision, const Street *a, const Street *b)
{
	return a->source == b->source && a->target == b->target && a->piece.count == b->piece.count &&
		   point_compare(street_point(subdivision, a, 0), street_point(subdivision, b, 0),
						 a->piece.count * subdivision->whole->network.metric.space.dim) == 0;
}

Subdivision
subdivision_create(Host *host, const Drawing *whole, const double *lengths)
{
	int32_t count = whole->network.nedges;
	Subdivision subdivision = {host, whole, 0, host_new(host, Street, count)};
	Street *unsorted = host_new(host, Street, count);
	Keyed *order = host_new(host, Keyed, count);

	for (int32_t e = 0; e < count; e++)
	{
		host_tick(host, e);
		unsorted[e] = street_of(whole, lengths, e);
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

static const SegmentIndex *
index_of(Subdivision *subdivision)
{
	if (subdivision->index.tree == NULL)
		index_streets(subdivision);
	return &subdivision->index;
}

static inline double
step_length(const Subdivision *subdivision, const Street *street, int32_t to)
{
	host_tick(subdivision->host, to);
	return space_distance(&subdivision->whole->network.metric.space,
						  street_point(subdivision, street, to - 1),
						  street_point(subdivision, street, to));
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
		double step = step_length(subdivision, street, to);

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
	Foot foot = segments_nearest(index_of(subdivision), point, INFINITY, NULL);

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
	double radius =
		TOUCHING * (space->spheroid ? space->spheroid->a : fabs(point[0]) + fabs(point[1]) + 1);
	Touch touch = {{is_new_touch},
				   subdivision,
				   LEAST(dim, space->dim) > 2 ? point[2] : NAN,
				   4 * radius};
	int count = 0;

	if (taken)
		touch.joints[touch.count++] = *taken;
	while (count < 2)
	{
		Foot foot = segments_nearest(index_of(subdivision), point, radius, &touch.filter);

		if (foot.segment == NULL)
			break;
		touch.joints[touch.count++] = joints[count++] = joint_at(subdivision, foot, touch.slack);
	}
	return count;
}

static inline double
count_parts(const Street *street, double spacing)
{
	return street->piece.count > 1 ? greater(1, ceil(street->length / spacing)) : 1;
}

double
subdivision_count_cuts(const Subdivision *subdivision, double spacing)
{
	double count = 0;

	for (int32_t e = 0; e < subdivision->nstreets; e++)
	{
		host_tick(subdivision->host, e);
		count += count_parts(&subdivision->streets[e], spacing) - 1;
	}
	return count;
}

/* Add the edge from the last cut to a vertex, with the shape's points before one. */
static void
add_part(Cutter *cutter, Vertex vertex, double share, int32_t end_point)
{
	const Street *street = cutter->street;
	int32_t e = cutter->network->nedges++;

	cutter->network->edges[e] =
		(Edge){cutter->vertex, vertex, street->cost * (share - cutter->share)};
	if (cutter->reverse_costs)
		cutter->reverse_costs[e] = street->reverse_cost * (share - cutter->share);
	cutter->pieces[e] =
		(Piece){street->piece.first + cutter->next_point, end_point - cutter->next_point};
	cutter->vertex = vertex;
	cutter->share = share;
	cutter->next_point = end_point;
}

/* The vertex at a share of the street at hand, which is no less than the last. */
static Vertex
cut_at(Cutter *cutter, double share)
{
	const Subdivision *subdivision = cutter->subdivision;
	const Street *street = cutter->street;
	Metric *metric = &cutter->network->metric;
	int32_t to = GREATEST(1, cutter->next_point);
	double step = step_length(subdivision, street, to);

	if (share - cutter->share <= SAME_SHARE && cutter->share > 0)
		return cutter->vertex;
	for (int32_t i = 1; cutter->share == 0 && i < street->piece.count; i++)
		cutter->length += step_length(subdivision, street, i);
	while (to + 1 < street->piece.count && cutter->before + step < share * cutter->length)
	{
		cutter->before += step;
		step = step_length(subdivision, street, ++to);
	}
	space_interpolate(&metric->space, street_point(subdivision, street, to - 1),
					  street_point(subdivision, street, to),
					  lesser(1, (share * cutter->length - cutter->before) / step),
					  cutter->coords + (size_t) metric->count * metric->stride);
	host_tick(subdivision->host, metric->count);
	add_part(cutter, metric->count++, share, to);
	return cutter->vertex;
}

/* Cut one street evenly and at its joints, which are in order.  Returns the joints that follow. */
static const Keyed *
cut_street(Cutter *cutter, int32_t e, double spacing, Joint *joints, const Keyed *next,
		   const Keyed *end)
{
	Subdivision *subdivision = cutter->subdivision;
	const Street *street = &subdivision->streets[e];
	int32_t parts = (int32_t) count_parts(street, spacing);

	cutter->street = street;
	cutter->vertex = street->source;
	cutter->length = cutter->share = cutter->before = 0;
	cutter->next_point = 0;
	for (int32_t part = 1; part <= parts; part++)
	{
		double share = (double) part / parts;

		for (; next < end && joints[next->item].edge == e && joints[next->item].share <= share;
			 next++)
		{
			host_tick(subdivision->host, end - next);
			joints[next->item].vertex = cut_at(cutter, joints[next->item].share);
		}
		if (part < parts)
			subdivision->ends[subdivision->nends++] = cut_at(cutter, share);
	}
	add_part(cutter, street->target, 1, street->piece.count);
	return next;
}

/* The joints that lie inside edges, by edge and share. */
static Keyed *
order_joints(Host *host, const Joint *joints, int32_t njoints, int32_t *count)
{
	Keyed *order = host_new(host, Keyed, njoints);

	*count = 0;
	for (int32_t i = 0; i < njoints; i++)
	{
		host_tick(host, i);
		if (joints[i].vertex == NO_VERTEX)
			order[(*count)++] = (Keyed){key_of_double(joints[i].share), i};
	}
	sort_keyed(host, order, *count);
	for (int32_t i = 0; i < *count; i++)
	{
		host_tick(host, i);
		order[i].key = joints[order[i].item].edge;
	}
	sort_keyed(host, order, *count);
	return order;
}

static const int64_t *
rank_ids(Host *host, const Metric *whole, Vertex count)
{
	int64_t *ids = host_new(host, int64_t, count);
	Keyed *order = host_new(host, Keyed, whole->count);

	for (Vertex v = 0; v < whole->count; v++)
	{
		host_tick(host, v);
		order[v] = (Keyed){key_of_integer(metric_id(whole, v)), v};
	}
	sort_keyed(host, order, whole->count);
	for (Vertex rank = 0; rank < count; rank++)
	{
		host_tick(host, rank);
		ids[rank < whole->count ? order[rank].item : rank] = rank;
	}
	host_free(host, order);
	return ids;
}

void
subdivision_cut(Subdivision *subdivision, double spacing, Joint *joints, int32_t njoints)
{
	Host *host = subdivision->host;
	const Drawing *whole = subdivision->whole;
	const Metric *old = &whole->network.metric;
	Network *network = &subdivision->drawing.network;
	int32_t ninside;
	Keyed *order = order_joints(host, joints, njoints, &ninside);
	const Keyed *next = order;
	size_t more =
		(size_t) lesser(subdivision_count_cuts(subdivision, spacing), 2.0 * MAX_ITEMS) + ninside;
	size_t nedges = subdivision->nstreets + more;
	Cutter cutter = {subdivision, network};

	host_check_count(host, GREATEST(nedges, old->count + more));
	if (subdivision->index.tree)
		segments_free(&subdivision->index);
	cutter.coords = host_alloc(host, old->count + more, old->stride * sizeof(double));
	cutter.reverse_costs = whole->network.reverse_costs ? host_new(host, double, nedges) : NULL;
	cutter.pieces = host_new(host, Piece, nedges);
	subdivision->drawing = (Drawing){.network = {.metric = *old,
												 .edges = host_new(host, Edge, nedges),
												 .reverse_costs = cutter.reverse_costs},
									 .srid = whole->srid,
									 .pieces = cutter.pieces,
									 .points = whole->points,
									 .oriented = true};
	network->metric.coords = cutter.coords;
	subdivision->ends = host_new(host, Vertex, old->count + more);
	for (Vertex v = 0; v < old->count; v++)
	{
		host_tick(host, v);
		subdivision->ends[subdivision->nends++] = v;
		for (int axis = 0; axis < old->stride; axis++)
			cutter.coords[(size_t) v * old->stride + axis] = metric_point(old, v)[axis];
	}
	for (int32_t e = 0; e < subdivision->nstreets; e++)
	{
		host_tick(host, e);
		next = cut_street(&cutter, e, spacing, joints, next, order + ninside);
	}
	subdivision->drawing.npieces = network->nedges;
	if (network->metric.count > old->count)
		network->metric.ids = rank_ids(host, old, network->metric.count);
	host_free(host, order);
	host_free(host, subdivision->streets);
}
