/*
 * check_layout.c
 *	  Holds the cutting of edges, and barriers, to brute force.
 */
#include "plan_case.h"
#include "solver/barriers/sight.h"

#define MAX_PARTS 6
#define MAX_CORNERS 6

typedef struct Part
{
	PartKind kind;
	int count;
	double points[MAX_CORNERS][2];
} Part;

/* Follow a street's parts from its source.  Their costs and shapes must go with their shares. */
static const char *
check_street(Host *host, const Subdivision *subdivision, const Street *street, int parts,
			 int32_t *next, int *nends)
{
	const Network *network = &subdivision->drawing.network;
	Polyline line = {2};
	Vertex at = street->source;
	double cost = 0;
	int cuts = 0;

	do
	{
		double length = 0;

		REQUIRE(network->edges[*next].source == at);
		REQUIRE(!network->reverse_costs ||
				isinf(network->reverse_costs[*next]) == isinf(street->reverse_cost));
		cost += network->edges[*next].cost;
		at = drawing_follow(host, &subdivision->drawing, &line, (*next)++, at);
		for (size_t i = 1; i < line.count; i++)
			length += space_distance(&network->metric.space, line.coords + 2 * i - 2,
									 line.coords + 2 * i);
		REQUIRE(cost == street->cost || fabs(cost * street->length - street->cost * length) < 1e-6);
		if (*nends < subdivision->nends && subdivision->ends[*nends] == at)
		{
			REQUIRE(fabs(length - street->length * ++cuts / parts) < 1e-7);
			++*nends;
		}
	} while (at >= subdivision->whole->network.metric.count);
	REQUIRE(at == street->target && cuts == parts - 1);
	return NULL;
}

const char *
check_subdivision(Host *host, Dice *dice)
{
	static PlanCase problem;
	const double *lengths = plan_case_network(host, dice, 10, &problem);
	const Metric *whole = &problem.whole.network.metric;
	const bool *through_only = plan_case_tunnels(host, dice, &problem);
	Subdivision subdivision = subdivision_create(host, &problem.whole, lengths, through_only);
	Street *streets = host_new(host, Street, subdivision.nstreets);
	double spacing = 0.5 + roll(dice, 8) / 2.0;
	double points[8][2];
	double distances[8];
	Joint joints[8];
	int njoints = subdivision_index(&subdivision)->tree->counts[0] > 0 ? 8 : 0;
	int nends = 0;

	for (Vertex v = 0; v < whole->count; v++)
	{
		const Network *network = &problem.whole.network;
		bool open = false;

		for (int e = 0; e < network->nedges; e++)
			open |= !through_only[e] &&
					(network->edges[e].source == v || network->edges[e].target == v);
		nends += open;
	}
	memcpy(streets, subdivision.streets, subdivision.nstreets * sizeof(Street));
	for (int i = 0; i < njoints; i++)
	{
		space_interpolate(&whole->space, metric_point(whole, roll(dice, whole->count)),
						  metric_point(whole, roll(dice, whole->count)), roll(dice, 7) / 6.0,
						  points[i]);
		joints[i] = subdivision_nearest(&subdivision, points[i], &distances[i]);
		REQUIRE(joints[i].vertex != NO_VERTEX || !streets[joints[i].edge].through_only);
	}
	subdivision_cut(&subdivision, spacing, joints, njoints);
	for (int i = 0; i < njoints; i++)
		REQUIRE(fabs(space_distance(&whole->space, points[i],
									metric_point(&subdivision.drawing.network.metric,
												 joints[i].vertex)) -
					 distances[i]) < 1e-7);
	for (int32_t e = 0, next = 0; e < subdivision.nstreets; e++)
		REQUIRE_NO_FAULT(check_street(host, &subdivision, &streets[e],
									  streets[e].through_only
										  ? 1
										  : (int) greater(1, ceil(streets[e].length / spacing)),
									  &next, &nends));
	REQUIRE(nends == subdivision.nends);
	return NULL;
}

/* Small whole numbers, and these times a million, multiply exactly. */
static int
side_of(const double *a, const double *b, const double *c)
{
	long double area =
		(long double) (b[0] - a[0]) * (c[1] - a[1]) - (long double) (b[1] - a[1]) * (c[0] - a[0]);

	return (area > 0) - (area < 0);
}

static bool
segments_meet(const double *a, const double *b, const double *c, const double *d)
{
	for (int axis = 0; axis < 2; axis++)
		if (greater(a[axis], b[axis]) < lesser(c[axis], d[axis]) ||
			greater(c[axis], d[axis]) < lesser(a[axis], b[axis]))
			return false;
	return side_of(a, b, c) * side_of(a, b, d) <= 0 && side_of(c, d, a) * side_of(c, d, b) <= 0;
}

/* Magnified a million times, a link less its loose ends has whole coordinates too. */
static bool
touches(const Part *parts, int count, const double *from, const double *to)
{
	double ends[2][2];
	double outside[2];
	bool inside = false;

	for (int axis = 0; axis < 2; axis++)
	{
		ends[0][axis] = 1e6 * from[axis] + (to[axis] - from[axis]);
		ends[1][axis] = 1e6 * to[axis] - (to[axis] - from[axis]);
		outside[axis] = ends[0][axis] + (axis ? 100000007 : 73000013);
	}
	for (const Part *part = parts; part < parts + count; part++)
	{
		if (inside && part->kind != PART_HOLE)
			return true;
		for (int i = 0; i < part->count; i++)
		{
			const double *next = part->points[i + 1 < part->count		? i + 1
											  : part->kind == PART_LINE ? i
																		: 0];
			double a[2] = {1e6 * part->points[i][0], 1e6 * part->points[i][1]};
			double b[2] = {1e6 * next[0], 1e6 * next[1]};

			if (segments_meet(ends[0], ends[1], a, b))
				return true;
			inside ^= part->kind != PART_LINE && segments_meet(ends[0], outside, a, b);
		}
	}
	return inside;
}

/* Points, lines and polygons that cross themselves, on a grid where much is in line. */
const char *
check_barriers(Host *host, Dice *dice)
{
	Part parts[MAX_PARTS];
	int count = 1 + roll(dice, MAX_PARTS);
	double ends[12][2];
	Metric metric = {12, NULL, {2, NULL}, 2, ends[0]};
	Barriers *barriers;
	Filter *sight;
	Chart chart;

	for (int i = 0; i < 24; i++)
		ends[i / 2][i % 2] = 2 + roll(dice, 7);
	REQUIRE(chart_create(host, &metric, 1, &chart));
	barriers = barriers_create(host, chart);
	for (int p = 0; p < count; p++)
	{
		int size = 2 + roll(dice, 10);
		int corner[2] = {roll(dice, 12 - size), roll(dice, 12 - size)};

		parts[p].kind = roll(dice, p > 0 && parts[p - 1].kind != PART_LINE ? 3 : 2);
		parts[p].count = 1 + roll(dice, MAX_CORNERS);
		for (int i = 0; i < 2 * parts[p].count; i++)
			parts[p].points[i / 2][i % 2] = corner[i % 2] + roll(dice, size);
		barriers_add(barriers, parts[p].kind, parts[p].points[0], 2, parts[p].count);
	}
	barriers_index(barriers);
	sight = sight_filter(barriers, &metric, INFINITY);
	for (int i = 0; i < 12 * 12; i++)
		REQUIRE(sight->allows(sight, &(Shortcut){i / 12, i % 12}) ==
				!touches(parts, count, ends[i / 12], ends[i % 12]));
	return NULL;
}
