/*
 * snapping.c
 *	  Closes gaps that are within a tolerance.
 *
 * First, vertices that are close become one.  Then each vertex that no line
 * passes through is hooked onto the nearest line that passes close by.
 */
#include "base/util.h"
#include "topology/nearby.h"
#include "topology/segments.h"
#include "topology/spots.h"

/* Where more ends than this crowd into one vertex, only its leader looks for a line. */
#define MAX_SEEKERS 16

/* A vertex, and where it is to join a line. */
typedef struct Hook
{
	int32_t leader;
	int32_t end; /* the spot of the vertex that is nearest to the line */
	Foot foot;
} Hook;

/* A new spot, inside every segment between two old ones. */
typedef struct Cut
{
	uint64_t segment;
	double share; /* of the way from the lesser point */
	int32_t spot;
} Cut;

typedef struct Snapper
{
	FootFilter filter;
	Host *host;
	Rows *rows;
	Spots *spots;
	double tolerance;
	double *along;	/* by point: the length from the start of its line */
	int32_t seeker; /* the leader of the vertex that is looking for a line */

	Hook *hooks;
	size_t nhooks;
	size_t capacity;
} Snapper;

/*
 * Choose the leader of each set of spots.  Prefer a spot that a line passes through,
 * then the one that most lines use, and then the least point.
 */
static void
choose_leaders(Host *host, Spots *spots, int32_t *sets)
{
	const Metric *metric = &spots->metric;
	int32_t *leader = spots->leader;

	for (int32_t s = 0; s < metric->count; s++)
	{
		int32_t set = set_find(sets, s);
		const Spot *spot = &spots->spots[s];
		const Spot *rival = &spots->spots[leader[set]];

		host_tick(host, s);
		if (spot->passes != rival->passes ? spot->passes > rival->passes
			: spot->ends != rival->ends
				? spot->ends > rival->ends
				: point_compare(metric_point(metric, s), metric_point(metric, leader[set]),
								metric->stride) < 0)
			leader[set] = s;
	}
	for (int32_t s = 0; s < metric->count; s++)
	{
		host_tick(host, s);
		leader[s] = leader[set_find(sets, s)];
	}
}

static void
gather_vertices(Host *host, Spots *spots, double tolerance)
{
	int32_t *sets = array_identity(host, spots->metric.count);
	Vertex *vertices = host_new(host, Vertex, spots->metric.count);
	int32_t count = 0;

	for (int32_t s = 0; s < spots->metric.count; s++)
	{
		host_tick(host, s);
		if (spot_is_vertex(&spots->spots[s]))
			vertices[count++] = s;
	}
	nearby_gather(host, &spots->metric, vertices, count, tolerance, sets);
	choose_leaders(host, spots, sets);
	host_free(host, sets);
}

/* The point of the rows at which a segment ends. */
static size_t
last_point(const Rows *rows, const Segment *segment)
{
	return rows->pieces[segment->line].first + segment->step;
}

/*
 * A line that ends at a vertex is close to it for its first stretch.  That is no near
 * miss, unless the line comes back later.
 */
static bool
passes_by(FootFilter *filter, const Foot *foot)
{
	const Snapper *snapper = (Snapper *) filter;
	const Spots *spots = snapper->spots;
	Piece piece = snapper->rows->pieces[foot->segment->line];
	size_t to = last_point(snapper->rows, foot->segment);
	size_t ends[2] = {piece.first, piece.first + piece.count - 1};
	double along = snapper->along[to - 1] + foot->share * snapper->rows->steps[to];

	for (int end = 0; end < 2; end++)
		if (spots->leader[spots->spot_of[ends[end]]] == snapper->seeker &&
			fabs(along - snapper->along[ends[end]]) <= SWALLOWED_SPAN * snapper->tolerance)
			return false;
	return (foot->share > 0 || !spot_is_vertex(&spots->spots[spots->spot_of[to - 1]])) &&
		   (foot->share < 1 || !spot_is_vertex(&spots->spots[spots->spot_of[to]]));
}

static double *
lengths_along(const Rows *rows)
{
	double *along = host_new(rows->host, double, rows->npoints);

	for (const Piece *piece = rows->pieces; piece < rows->pieces + rows->count; piece++)
		for (size_t i = piece->first; i < piece->first + piece->count; i++)
		{
			host_tick(rows->host, (int64_t) i);
			along[i] = i > piece->first ? along[i - 1] + rows->steps[i] : 0;
		}
	return along;
}

static bool
is_better_hook(const Snapper *snapper, const Hook *a, const Hook *b)
{
	const Metric *metric = &snapper->spots->metric;

	if (a->foot.distance != b->foot.distance)
		return a->foot.distance < b->foot.distance;
	return point_compare(metric_point(metric, a->end), metric_point(metric, b->end),
						 metric->stride) < 0;
}

static void
find_hooks(Snapper *snapper, const SegmentIndex *index)
{
	Host *host = snapper->host;
	const Spots *spots = snapper->spots;
	int32_t *members = host_zeroed(host, int32_t, spots->metric.count);
	int32_t *hook_of = array_filled(host, spots->metric.count, sizeof(int32_t), -1);

	for (int32_t s = 0; s < spots->metric.count; s++)
	{
		host_tick(host, s);
		members[spots->leader[s]]++;
	}
	for (int32_t s = 0; s < spots->metric.count; s++)
	{
		Hook hook = {spots->leader[s], s};

		host_tick(host, s);
		if (spots->spots[hook.leader].passes > 0 ||
			(s != hook.leader && members[hook.leader] > MAX_SEEKERS))
			continue;
		snapper->seeker = hook.leader;
		hook.foot = segments_nearest(index, metric_point(&spots->metric, s), snapper->tolerance,
									 &snapper->filter);
		if (hook.foot.segment == NULL)
			continue;
		if (hook_of[hook.leader] < 0)
		{
			RESERVE(host, snapper->hooks, snapper->capacity, snapper->nhooks + 1);
			hook_of[hook.leader] = (int32_t) snapper->nhooks++;
		}
		else if (!is_better_hook(snapper, &hook, &snapper->hooks[hook_of[hook.leader]]))
			continue;
		snapper->hooks[hook_of[hook.leader]] = hook;
	}
	host_free(host, members);
	host_free(host, hook_of);
}

/* The segment that ends at a point, the same for all lines that have it.  Lesser point first. */
static uint64_t
segment_key(const Spots *spots, const int32_t *spot_of, size_t to, bool *backward)
{
	int32_t a = spot_of[to - 1];
	int32_t b = spot_of[to];

	*backward = point_compare(metric_point(&spots->metric, a), metric_point(&spots->metric, b),
							  spots->metric.stride) > 0;
	return *backward ? (uint64_t) b << 32 | a : (uint64_t) a << 32 | b;
}

/* A point that the hook's segment already has, if one is close enough.  Else -1. */
static int32_t
spot_in_reach(const Snapper *snapper, const Hook *hook)
{
	const Spots *spots = snapper->spots;
	bool backward;
	uint64_t key = segment_key(spots, spots->spot_of, last_point(snapper->rows, hook->foot.segment),
							   &backward);
	int32_t ends[2] = {(int32_t) (uint32_t) key, (int32_t) (key >> 32)};
	double reach = snapper->tolerance;
	int32_t nearest = -1;

	for (int end = 0; end < 2; end++)
	{
		double distance = metric_distance(&spots->metric, hook->end, ends[end]);

		if (distance <= reach && !spot_is_vertex(&spots->spots[ends[end]]))
		{
			reach = distance;
			nearest = ends[end];
		}
	}
	return nearest;
}

static void
make_room_for_spots(Host *host, Spots *spots, size_t more)
{
	size_t room = spots->metric.count + more;

	host_check_count(host, room);
	spots->metric.coords = host_resize(host, (double *) spots->metric.coords, room,
									   spots->metric.stride * sizeof(double));
	spots->spots = host_resize(host, spots->spots, room, sizeof(Spot));
	spots->leader = host_resize(host, spots->leader, room, sizeof(int32_t));
}

/*
 * Choose the spot for each hook, by its leader, adding those that are needed.  Returns
 * the cuts in order.
 */
static Cut *
place_hooks(Snapper *snapper, int32_t *target, size_t *ncuts)
{
	Host *host = snapper->host;
	Spots *spots = snapper->spots;
	Metric *metric = &spots->metric;
	Keyed *order = host_new(host, Keyed, snapper->nhooks);
	Cut *wanted = host_new(host, Cut, snapper->nhooks);
	Cut *cuts = host_new(host, Cut, snapper->nhooks);
	size_t count = 0;

	for (int32_t i = 0; i < (int32_t) snapper->nhooks; i++)
	{
		const Hook *hook = &snapper->hooks[i];
		bool backward;

		host_tick(host, i);
		target[hook->leader] = spot_in_reach(snapper, hook);
		if (target[hook->leader] >= 0)
			continue;
		wanted[i].segment = segment_key(spots, spots->spot_of,
										last_point(snapper->rows, hook->foot.segment), &backward);
		wanted[i].share = backward ? 1 - hook->foot.share : hook->foot.share;
		order[count++] = (Keyed){key_of_double(wanted[i].share), i};
	}
	sort_keyed(host, order, count);
	for (size_t i = 0; i < count; i++)
	{
		host_tick(host, (int64_t) i);
		order[i].key = wanted[order[i].item].segment;
	}
	sort_keyed(host, order, count);

	make_room_for_spots(host, spots, count);
	*ncuts = 0;
	for (size_t i = 0; i < count; i++)
	{
		const Hook *hook = &snapper->hooks[order[i].item];

		host_tick(host, (int64_t) i);
		if (i == 0 || order[i].key != order[i - 1].key ||
			point_compare(hook->foot.point, metric_point(metric, metric->count - 1),
						  metric->stride) != 0)
		{
			int32_t spot = metric->count++;

			memcpy((double *) metric_point(metric, spot), hook->foot.point,
				   metric->stride * sizeof(double));
			spots->spots[spot] = (Spot){.passes = 1};
			spots->leader[spot] = spot;
			cuts[(*ncuts)++] = (Cut){order[i].key, wanted[order[i].item].share, spot};
		}
		target[hook->leader] = metric->count - 1;
	}
	host_free(host, order);
	host_free(host, wanted);
	return cuts;
}

/* How many cuts are in segments with a lesser key. */
static size_t
cuts_before(const Cut *cuts, size_t count, uint64_t segment)
{
	size_t low = 0;

	while (low < count)
	{
		size_t middle = low + (count - low) / 2;

		if (cuts[middle].segment < segment)
			low = middle + 1;
		else
			count = middle;
	}
	return low;
}

static void
add_point(Snapper *snapper, size_t *capacity, const double *point, int32_t spot, double step)
{
	Rows *rows = snapper->rows;

	host_tick(rows->host, (int64_t) rows->npoints);
	RESERVE(rows->host, snapper->spots->spot_of, *capacity, rows->npoints + 1);
	snapper->spots->spot_of[rows->npoints] = spot;
	rows_add_point(rows, point, step);
}

/* Write the rows' points anew, with the cuts among them. */
static void
insert_cuts(Snapper *snapper, const Cut *cuts, size_t ncuts)
{
	Rows *rows = snapper->rows;
	Spots *spots = snapper->spots;
	Rows old = *rows;
	int32_t *spot_of = spots->spot_of;
	size_t capacity = 0;

	rows->points = rows->steps = NULL;
	rows->npoints = rows->points_capacity = 0;
	spots->spot_of = NULL;
	for (Piece *piece = rows->pieces; piece < rows->pieces + rows->count; piece++)
	{
		size_t start = rows->npoints;

		for (size_t to = piece->first; to < piece->first + piece->count; to++)
		{
			bool backward = false;
			uint64_t key =
				to > piece->first ? segment_key(spots, spot_of, to, &backward) : UINT64_MAX - 1;
			size_t first = cuts_before(cuts, ncuts, key);
			size_t end = first < ncuts && cuts[first].segment == key
							 ? cuts_before(cuts, ncuts, key + 1)
							 : first;
			double done = 0;

			for (size_t i = first; i < end; i++)
			{
				const Cut *cut = &cuts[backward ? end - 1 - (i - first) : i];
				double share = backward ? 1 - cut->share : cut->share;

				add_point(snapper, &capacity, metric_point(&spots->metric, cut->spot), cut->spot,
						  (share - done) * old.steps[to]);
				done = share;
			}
			add_point(snapper, &capacity, old.points + to * old.space.dim, spot_of[to],
					  (1 - done) * old.steps[to]);
		}
		piece->first = start;
		piece->count = (int32_t) (rows->npoints - start);
	}
	host_free(rows->host, spot_of);
	host_free(rows->host, old.points);
	host_free(rows->host, old.steps);
}

bool
spots_snap(Spots *spots, Rows *rows, double tolerance)
{
	Host *host = rows->host;
	Snapper snapper = {{passes_by}, host, rows, spots, tolerance};
	int32_t count = spots->metric.count;
	int32_t *target = array_filled(host, count, sizeof(int32_t), -1);
	SegmentIndex index;
	Cut *cuts;
	size_t ncuts;
	bool moved = false;

	gather_vertices(host, spots, tolerance);
	index = segments_of_rows(host, rows);
	snapper.along = lengths_along(rows);
	find_hooks(&snapper, &index);
	cuts = place_hooks(&snapper, target, &ncuts);
	segments_free(&index);
	if (ncuts > 0)
		insert_cuts(&snapper, cuts, ncuts);
	for (int32_t s = 0; s < count; s++)
	{
		int32_t hooked = target[spots->leader[s]];

		host_tick(host, s);
		if (hooked >= 0)
		{
			spots->spots[hooked].ends++;
			spots->leader[s] = hooked;
		}
		moved |= spots->leader[s] != s;
	}
	host_free(host, cuts);
	host_free(host, target);
	host_free(host, snapper.along);
	host_free(host, snapper.hooks);
	return moved;
}
