/*
 * noding.c
 *	  Gives source and target to lines that have none.
 *
 * Equal points make one spot.  A spot is a vertex if a line ends there, or if
 * lines pass it more than once.  A tolerance gathers spots into one vertex.
 */
#include "topology/noding.h"

#include "base/util.h"
#include "topology/spots.h"

typedef struct Noding
{
	Rows *rows;
	double tolerance;
	Spots spots;
	int32_t *numbers;
	bool cuts; /* some line passes a vertex */

	/* The length of all stretches, and of those whose two ends the tolerance has made one. */
	double length;
	double swallowed;
} Noding;

/* Sort spots by one coordinate, and those that tie by the next. */
static void
sort_spots(Host *host, const Metric *metric, Keyed *order, int32_t count, int axis)
{
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		order[i].key = key_of_double(metric_point(metric, order[i].item)[axis]);
	}
	sort_keyed(host, order, count);
	for (int32_t first = 0, end = 1; end <= count && axis + 1 < metric->space.dim; end++)
	{
		host_tick(host, end);
		if (end < count && order[end].key == order[first].key)
			continue;
		if (end - first > 1)
			sort_spots(host, metric, order + first, end - first, axis + 1);
		first = end;
	}
}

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
	sort_spots(host, metric, order, count, 0);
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

static inline __attribute__((always_inline)) void
prefetch_ends(const Noding *noding, Piece piece)
{
	for (int end = 0; end < 2; end++)
	{
		int32_t spot = noding->spots.spot_of[piece.first + (end ? piece.count - 1 : 0)];

		__builtin_prefetch(&noding->spots.leader[spot]);
		__builtin_prefetch(&noding->spots.spots[spot]);
		__builtin_prefetch(&noding->numbers[spot]);
		__builtin_prefetch(metric_point(&noding->spots.metric, spot));
	}
}

/* Add the stretches of one of the old rows, which share its cost by length. */
static void
cut_line(Noding *noding, const Rows *old, int32_t line)
{
	const Spots *spots = &noding->spots;
	const Row whole = old->rows[line];
	Row row = whole;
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
		row.source = noding->numbers[source];
		row.target = noding->numbers[target];
		row.cost = share_of(whole.cost, &whole, length);
		row.reverse_cost = share_of(whole.reverse_cost, &whole, length);
		row.length = length;
		rows_append(noding->rows, row, metric_point(&spots->metric, source),
					metric_point(&spots->metric, target), (Piece){from, (int32_t) (to - from + 1)});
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
	noding.spots = spots_find(rows, tolerance > 0);
	moved = tolerance > 0 && spots_snap(&noding.spots, rows, tolerance);
	noding.numbers = number_vertices(host, &noding.spots);

	for (int32_t s = 0; s < noding.spots.metric.count && !noding.cuts; s++)
	{
		host_tick(host, s);
		noding.cuts = tolerance > 0 ||
					  (noding.spots.spots[s].passes > 0 && spot_is_vertex(&noding.spots.spots[s]));
	}
	old = *rows;
	/* If no line is cut, each stretch can take the place of its line. */
	rows->count = 0;
	if (noding.cuts)
	{
		rows_detach(rows);
		rows_reserve(rows, old.count);
	}
	for (int32_t line = 0; line < old.count; line++)
	{
		if (line + LOOKAHEAD < old.count)
			prefetch_ends(&noding, old.pieces[line + LOOKAHEAD]);
		cut_line(&noding, &old, line);
	}
	if (noding.cuts)
		rows_free(&old);
	host_free(host, noding.numbers);
	spots_free(host, &noding.spots);
	return (Snapping){moved, noding.swallowed > 0 ? noding.swallowed / noding.length : 0};
}
