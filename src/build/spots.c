/*
 * spots.c
 *	  The distinct points of lines that have no ids, and how the lines use them.
 */
#include "build/spots.h"

#include "solver/util.h"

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

static void
merge_points(Spots *spots, const Rows *rows)
{
	Host *host = rows->host;
	int dim = rows->space.dim;
	uint64_t nslots = 2 * (uint64_t) rows->npoints;
	int32_t *slots = array_filled(host, nslots, sizeof(int32_t), -1);
	double *coords = host_alloc(host, rows->npoints, dim * sizeof(double));
	int32_t count = 0;

	spots->spot_of = host_new(host, int32_t, rows->npoints);
	for (size_t i = 0; i < rows->npoints; i++)
	{
		const double *point = rows->points + i * dim;
		double form[3];
		double other[3];
		uint64_t slot;

		host_tick(host, (int64_t) i);
		standard_form(&rows->space, point, form);
		for (slot = ((hash_point(0, form, 3) >> 32) * nslots) >> 32; slots[slot] >= 0;
			 slot = (slot + 1) % nslots)
		{
			standard_form(&rows->space, coords + (size_t) slots[slot] * dim, other);
			if (point_compare(form, other, 3) == 0)
				break;
		}
		if (slots[slot] < 0 || point_compare(point, coords + (size_t) slots[slot] * dim, dim) < 0)
		{
			slots[slot] = slots[slot] < 0 ? count++ : slots[slot];
			memcpy(coords + (size_t) slots[slot] * dim, point, dim * sizeof(double));
		}
		spots->spot_of[i] = slots[slot];
	}
	host_free(host, slots);
	spots->metric = (Metric){count, NULL, rows->space, dim, coords, NULL};
}

static bool
same_line(const Spots *spots, Piece a, Piece b)
{
	return a.count == b.count && memcmp(spots->spot_of + a.first, spots->spot_of + b.first,
										a.count * sizeof(int32_t)) == 0;
}

/* Count the lines at each spot.  Copies of a line count once, or they would meet at every point. */
static void
count_uses(Spots *spots, const Rows *rows)
{
	Host *host = rows->host;
	Keyed *lines = host_new(host, Keyed, rows->count);

	for (int32_t i = 0; i < rows->count; i++)
	{
		Piece piece = rows->pieces[i];

		lines[i] = (Keyed){1, i};
		for (size_t point = piece.first; point < piece.first + piece.count; point++)
		{
			host_tick(host, (int64_t) point);
			lines[i].key = hash_mix(lines[i].key, spots->spot_of[point]);
		}
	}
	sort_keyed(host, lines, rows->count);

	spots->spots = host_zeroed(host, Spot, spots->metric.count);
	for (int32_t i = 0; i < rows->count; i++)
	{
		Piece piece = rows->pieces[lines[i].item];

		host_tick(host, i);
		if (i > 0 && lines[i].key == lines[i - 1].key &&
			same_line(spots, piece, rows->pieces[lines[i - 1].item]))
			continue;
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
	host_free(host, lines);
}

Spots
spots_find(const Rows *rows)
{
	Spots spots;

	host_check_count(rows->host, rows->npoints);
	merge_points(&spots, rows);
	count_uses(&spots, rows);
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
