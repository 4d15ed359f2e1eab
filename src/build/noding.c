/*
 * noding.c
 *	  Gives source and target to lines that have none.
 *
 * Equal points make one spot.  A spot is a vertex if a line ends there, or if
 * lines pass it more than once.  A tolerance gathers spots into one vertex.
 */
#include "build/noding.h"

#include "build/spots.h"
#include "solver/util.h"

typedef struct Noding
{
	Rows *rows;
	double tolerance;
	Spots spots;
	int32_t *numbers;

	/* The length of all stretches, and of those whose two ends the tolerance has made one. */
	double length;
	double swallowed;
} Noding;

/* The number of each leader's vertex, by spot. */
static int32_t *
number_vertices(Host *host, const Spots *spots)
{
	const Metric *metric = &spots->metric;
	Keyed *order = host_new(host, Keyed, metric->count);
	int32_t *numbers = host_new(host, int32_t, metric->count);
	int32_t count = 0;

	for (int32_t s = 0; s < metric->count; s++)
	{
		host_tick(host, s);
		if (spot_is_vertex(&spots->spots[s]) && spots->leader[s] == s)
			order[count++].item = s;
	}
	for (int axis = metric->space.dim - 1; axis >= 0; axis--)
	{
		for (int32_t i = 0; i < count; i++)
		{
			host_tick(host, i);
			order[i].key = key_of_double(metric_point(metric, order[i].item)[axis]);
		}
		sort_keyed(host, order, count);
	}
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		numbers[order[i].item] = i + 1;
	}
	host_free(host, order);
	return numbers;
}

/* What a stretch of a line costs, if the whole line costs so much. */
static inline double
share_of(double cost, const Row *whole, double length)
{
	if (cost == whole->length)
		return length;
	return isinf(cost) ? cost : whole->length > 0 ? cost * (length / whole->length) : 0;
}

/* Add the stretches of one of the old rows, which share its cost by length. */
static void
cut_line(Noding *noding, const Rows *old, int32_t line)
{
	const Spots *spots = &noding->spots;
	const Row *whole = &old->rows[line];
	Piece piece = old->pieces[line];
	size_t last = piece.first + piece.count - 1;
	size_t from = piece.first;
	double length = 0;

	/* A line of one point still makes a vertex, by a self-loop. */
	for (size_t to = LEAST(from + 1, last); to <= last; to++)
	{
		int32_t source = spots->leader[spots->spot_of[from]];
		int32_t target = spots->leader[spots->spot_of[to]];

		host_tick(old->host, (int64_t) to);
		length += old->steps[to];
		if (!spot_is_vertex(&spots->spots[spots->spot_of[to]]))
			continue;
		rows_append(noding->rows,
					(Row){noding->numbers[source], noding->numbers[target],
						  share_of(whole->cost, whole, length),
						  share_of(whole->reverse_cost, whole, length), length, whole->label},
					metric_point(&spots->metric, source), metric_point(&spots->metric, target),
					(Piece){from, (int32_t) (to - from + 1)});
		noding->length += length;
		if (source == target && spots->spot_of[from] != spots->spot_of[to] &&
			length <= SWALLOWED_SPAN * noding->tolerance)
			noding->swallowed += length;
		from = to;
		length = 0;
	}
}

Snapping
rows_node(Rows *rows, double tolerance)
{
	Host *host = rows->host;
	Noding noding = {rows, tolerance};
	Rows old;
	bool moved;

	if (rows->count == 0)
		return (Snapping){0};
	noding.spots = spots_find(rows);
	moved = tolerance > 0 && spots_snap(&noding.spots, rows, tolerance);
	noding.numbers = number_vertices(host, &noding.spots);

	old = *rows;
	rows_detach(rows);
	rows_reserve(rows, old.count);
	for (int32_t line = 0; line < old.count; line++)
		cut_line(&noding, &old, line);
	rows_free(&old);
	host_free(host, noding.numbers);
	spots_free(host, &noding.spots);
	return (Snapping){moved, noding.swallowed > 0 ? noding.swallowed / noding.length : 0};
}
