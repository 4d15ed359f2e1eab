/*
 * cuts.c
 *	  Cuts the streets of a subdivision at its joints and at even spacing.
 */
#include "base/util.h"
#include "topology/subdivision.h"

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

static inline double
count_parts(const Street *street, double spacing)
{
	return street->piece.count > 1 && !street->through_only && !street_is_closed(street)
			   ? greater(1, ceil(street->length / spacing))
			   : 1;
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
	cutter->subdivision->shares[e] = share - cutter->share;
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
	double step = street_step(subdivision, street, to);

	if (share - cutter->share <= SAME_SHARE && cutter->share > 0)
		return cutter->vertex;
	for (int32_t i = 1; cutter->share == 0 && i < street->piece.count; i++)
		cutter->length += street_step(subdivision, street, i);
	while (to + 1 < street->piece.count && cutter->before + step < share * cutter->length)
	{
		cutter->before += step;
		step = street_step(subdivision, street, ++to);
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

/* The vertices of the whole network that have a street which may be joined. */
static void
list_open_vertices(Subdivision *subdivision)
{
	Host *host = subdivision->host;
	Vertex count = subdivision->whole->network.metric.count;
	bool *open = host_zeroed(host, bool, count);

	for (int32_t e = 0; e < subdivision->nstreets; e++)
	{
		const Street *street = &subdivision->streets[e];

		host_tick(host, e);
		if (!street->through_only && !street_is_closed(street))
			open[street->source] = open[street->target] = true;
	}
	for (Vertex v = 0; v < count; v++)
	{
		host_tick(host, v);
		if (open[v])
			subdivision->ends[subdivision->nends++] = v;
	}
	host_free(host, open);
}

/* The joints that need doors, in an order that depends only on their keys and costs. */
static Keyed *
order_doors(Host *host, const Joint *joints, int32_t njoints, int32_t *count)
{
	Keyed *order = host_new(host, Keyed, njoints);

	*count = 0;
	for (int32_t i = 0; i < njoints; i++)
	{
		host_tick(host, i);
		if (joints[i].cost > 0)
			order[(*count)++] = (Keyed){hash_mix(joints[i].key, key_of_double(joints[i].cost)), i};
	}
	sort_keyed(host, order, *count);
	return order;
}

/* Add the doors of some joints, in the order of the ids of their vertices. */
static void
add_doors(Cutter *cutter, Joint *joints, Keyed *order, int32_t count)
{
	Host *host = cutter->subdivision->host;
	Network *network = cutter->network;
	Metric *metric = &network->metric;

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		order[i].key = metric->ids[joints[order[i].item].vertex];
	}
	sort_keyed(host, order, count);
	for (int32_t i = 0; i < count; i++)
	{
		Joint *joint = &joints[order[i].item];
		int32_t e = network->nedges++;

		host_tick(host, i);
		joint->door = metric->count++;
		memcpy(cutter->coords + (size_t) joint->door * metric->stride,
			   metric_point(metric, joint->vertex), metric->stride * sizeof(double));
		network->edges[e] = (Edge){joint->door, joint->vertex, joint->cost};
		if (cutter->reverse_costs)
			cutter->reverse_costs[e] = joint->cost;
		cutter->pieces[e] = (Piece){0};
	}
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
	int32_t ndoors;
	Keyed *doors = order_doors(host, joints, njoints, &ndoors);
	size_t more = (size_t) lesser(subdivision_count_cuts(subdivision, spacing), 2.0 * MAX_ITEMS) +
				  ninside + ndoors;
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
	subdivision->first_part = host_zeroed(host, int32_t, (size_t) subdivision->nstreets + 1);
	subdivision->shares = host_new(host, double, nedges - ndoors);
	list_open_vertices(subdivision);
	for (Vertex v = 0; v < old->count; v++)
	{
		host_tick(host, v);
		for (int axis = 0; axis < old->stride; axis++)
			cutter.coords[(size_t) v * old->stride + axis] = metric_point(old, v)[axis];
	}
	for (int32_t e = 0; e < subdivision->nstreets; e++)
	{
		host_tick(host, e);
		next = cut_street(&cutter, e, spacing, joints, next, order + ninside);
		subdivision->first_part[e + 1] = network->nedges;
	}
	for (int32_t i = 0; i < njoints; i++)
	{
		host_tick(host, i);
		joints[i].door = joints[i].vertex;
	}
	if (network->metric.count + ndoors > old->count)
		network->metric.ids = rank_ids(host, old, network->metric.count + ndoors);
	add_doors(&cutter, joints, doors, ndoors);
	subdivision->drawing.npieces = network->nedges;
	host_free(host, doors);
	host_free(host, order);
	host_free(host, subdivision->streets);
}
