/*
 * spots.c
 *	  The distinct points of lines that have no ids, and how the lines use them.
 */
#include "topology/spots.h"

#include "base/util.h"

/* On a spheroid the date line has two longitudes, and a pole has all. */
static inline void
standard_form(const Space *space, const double *point, double *form)
{
	form[0] = point[0];
	form[1] = point[1];
	form[2] = space->dim > 2 ? point[2] : 0;
	if (space->spheroid && (form[0] == -180 || fabs(form[1]) == 90))
		form[0] = 180;
}

/* A table of the distinct points so far. */
typedef struct Merger
{
	const Space *space;
	uint64_t nslots;
	int32_t *slots;
	double *coords;
	int32_t count;
} Merger;

static inline int32_t *
home_of(const Merger *merger, const double *point)
{
	double form[3];

	standard_form(merger->space, point, form);
	return &merger->slots[((hash_point(0, form, 3) >> 32) * merger->nslots) >> 32];
}

static inline int32_t
merge_point(Merger *merger, const double *point, int32_t *slot)
{
	size_t dim = merger->space->dim;
	double form[3];
	double other[3];

	standard_form(merger->space, point, form);
	for (; *slot >= 0; slot = slot + 1 < merger->slots + merger->nslots ? slot + 1 : merger->slots)
	{
		standard_form(merger->space, merger->coords + *slot * dim, other);
		if (form[0] == other[0] && form[1] == other[1] && form[2] == other[2])
			break;
	}
	if (*slot < 0)
		*slot = merger->count++;
	else if (!merger->space->spheroid ||
			 point_compare(point, merger->coords + *slot * dim, (int) dim) >= 0)
		return *slot;
	for (size_t axis = 0; axis < dim; axis++)
		merger->coords[*slot * dim + axis] = point[axis];
	return *slot;
}

/* A point's slot is fetched well ahead, and then the point that the slot holds. */
static void
merge_points(Spots *spots, const Rows *rows)
{
	Host *host = rows->host;
	size_t dim = rows->space.dim;
	size_t count = rows->npoints;
	Merger merger = {&rows->space, 2 * (uint64_t) count,
					 array_filled(host, 2 * count, sizeof(int32_t), -1),
					 host_alloc(host, count, dim * sizeof(double))};
	int32_t *homes[2 * LOOKAHEAD];
	size_t ahead = sizeof(homes) / sizeof(*homes);

	spots->spot_of = host_new(host, int32_t, count);
	for (size_t i = 0; i < count + ahead; i++)
	{
		size_t halfway = i - LOOKAHEAD;

		host_tick(host, (int64_t) i);
		if (i >= ahead)
			spots->spot_of[i - ahead] =
				merge_point(&merger, rows->points + (i - ahead) * dim, homes[i % ahead]);
		if (i >= LOOKAHEAD && halfway < count)
			__builtin_prefetch(merger.coords + GREATEST(*homes[halfway % ahead], 0) * dim);
		if (i < count)
		{
			homes[i % ahead] = home_of(&merger, rows->points + i * dim);
			__builtin_prefetch(homes[i % ahead]);
		}
	}
	host_free(host, merger.slots);
	spots->metric = (Metric){merger.count, NULL, rows->space, (int) dim, merger.coords, NULL};
}

static bool
same_line(const Spots *spots, Piece a, Piece b)
{
	return a.count == b.count && memcmp(spots->spot_of + a.first, spots->spot_of + b.first,
										a.count * sizeof(int32_t)) == 0;
}

static inline void
count_line(Host *host, Spots *spots, Piece piece)
{
	for (int32_t at = 0; at < piece.count; at++)
	{
		Spot *spot = &spots->spots[spots->spot_of[piece.first + at]];

		host_tick(host, (int64_t) piece.first + at);
		if (at == 0 || at == piece.count - 1)
			spot->ends++;
		else
			spot->passes++;
	}
}

/* Count the lines at each spot.  Copies of a line count once, or they would meet at every point. */
static void
count_uses(Spots *spots, const Rows *rows, bool to_snap)
{
	Host *host = rows->host;
	Keyed *lines = host_new(host, Keyed, rows->count);
	int32_t count = 0;

	spots->spots = host_zeroed(host, Spot, spots->metric.count);
	for (int32_t i = 0; i < rows->count; i++)
	{
		Piece piece = rows->pieces[i];
		uint64_t key = 1;

		if (piece.count <= 2 && !to_snap)
		{
			count_line(host, spots, piece);
			continue;
		}
		for (size_t point = piece.first; point < piece.first + piece.count; point++)
		{
			host_tick(host, (int64_t) point);
			key = hash_mix(key, spots->spot_of[point]);
		}
		lines[count++] = (Keyed){key, i};
	}
	sort_keyed(host, lines, count);
	for (int32_t i = 0; i < count; i++)
	{
		Piece piece = rows->pieces[lines[i].item];

		host_tick(host, i);
		if (i == 0 || lines[i].key != lines[i - 1].key ||
			!same_line(spots, piece, rows->pieces[lines[i - 1].item]))
			count_line(host, spots, piece);
	}
	host_free(host, lines);
}

Spots
spots_find(const Rows *rows, bool to_snap)
{
	Spots spots;

	host_check_count(rows->host, rows->npoints);
	merge_points(&spots, rows);
	count_uses(&spots, rows, to_snap);
	spots.leader = array_identity(rows->host, spots.metric.count);
	return spots;
}

void
spots_free(Host *host, Spots *spots)
{
	host_free(host, spots->spot_of);
	host_free(host, spots->spots);
	host_free(host, spots->leader);
	host_free(host, (double *) spots->metric.coords);
}
