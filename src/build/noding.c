/*
 * noding.c
 *	  Gives source and target to lines that have none.
 *
 * Equal points make one spot.  A spot is a vertex if a line ends there, or if
 * lines pass it more than once.  A tolerance gathers spots into one vertex.
 */
#include "build/noding.h"

#include "build/nearby.h"
#include "solver/util.h"

/* A stretch longer than this many tolerances, whose ends are joined, is a loop that was meant. */
#define SWALLOWED_SPAN 4

typedef struct Spot
{
	int32_t ends;	/* of lines */
	int32_t passes; /* by their other points */
	int32_t line;	/* one that passes */
} Spot;

typedef struct Noding
{
	NearbyFilter filter;
	Host *host;
	Rows *rows;
	double tolerance;
	bool moved;
	int32_t *spot_of; /* by point */
	Metric metric;	  /* of the spots */
	Spot *spots;
	int32_t *leader; /* by spot: the one that gives its vertex a position */

	/* The length of all stretches, and of those whose two ends the tolerance has made one. */
	double length;
	double swallowed;
} Noding;

static inline bool
is_vertex(const Spot *spot)
{
	return spot->ends > 0 || spot->passes > 1;
}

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
find_spots(Noding *noding)
{
	Host *host = noding->host;
	const Rows *rows = noding->rows;
	int dim = rows->space.dim;
	uint64_t nslots = 2 * (uint64_t) rows->npoints;
	int32_t *slots = array_filled(host, nslots, sizeof(int32_t), -1);
	double *coords = host_alloc(host, rows->npoints, dim * sizeof(double));
	int32_t count = 0;

	noding->spot_of = host_new(host, int32_t, rows->npoints);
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
		noding->spot_of[i] = slots[slot];
	}
	host_free(host, slots);
	noding->metric = (Metric){count, NULL, rows->space, dim, coords, NULL};
}

static bool
same_line(const Noding *noding, Piece a, Piece b)
{
	return a.count == b.count && memcmp(noding->spot_of + a.first, noding->spot_of + b.first,
										a.count * sizeof(int32_t)) == 0;
}

/* Count the lines at each spot.  Copies of a line count once, or they would meet at every point. */
static void
count_uses(Noding *noding)
{
	Host *host = noding->host;
	const Rows *rows = noding->rows;
	Keyed *lines = host_new(host, Keyed, rows->count);

	for (int32_t i = 0; i < rows->count; i++)
	{
		Piece piece = rows->pieces[i];

		lines[i] = (Keyed){1, i};
		for (size_t point = piece.first; point < piece.first + piece.count; point++)
		{
			host_tick(host, (int64_t) point);
			lines[i].key = hash_mix(lines[i].key, noding->spot_of[point]);
		}
	}
	sort_keyed(host, lines, rows->count);

	noding->spots = host_zeroed(host, Spot, noding->metric.count);
	for (int32_t i = 0; i < rows->count; i++)
	{
		Piece piece = rows->pieces[lines[i].item];

		host_tick(host, i);
		if (i > 0 && lines[i].key == lines[i - 1].key &&
			same_line(noding, piece, rows->pieces[lines[i - 1].item]))
			continue;
		for (int32_t at = 0; at < piece.count; at++)
		{
			Spot *spot = &noding->spots[noding->spot_of[piece.first + at]];

			host_tick(host, (int64_t) piece.first + at);
			if (at == 0 || at == piece.count - 1)
				spot->ends++;
			else
			{
				spot->passes++;
				spot->line = lines[i].item;
			}
		}
	}
	host_free(host, lines);
}

/* Turn sets of spots into leaders: one that a line passes, then the most used, then the least. */
static void
choose_leaders(Noding *noding, int32_t *sets)
{
	const Metric *metric = &noding->metric;
	int32_t *leader = noding->leader;

	for (int32_t s = 0; s < metric->count; s++)
	{
		int32_t set = set_find(sets, s);
		const Spot *spot = &noding->spots[s];
		const Spot *rival = &noding->spots[leader[set]];

		host_tick(noding->host, s);
		if (spot->passes != rival->passes ? spot->passes > rival->passes
			: spot->ends != rival->ends
				? spot->ends > rival->ends
				: point_compare(metric_point(metric, s), metric_point(metric, leader[set]),
								metric->stride) < 0)
			leader[set] = s;
	}
	for (int32_t s = 0; s < metric->count; s++)
	{
		host_tick(noding->host, s);
		leader[s] = leader[set_find(sets, s)];
	}
}

/* A line must not be hooked by its own end. */
static bool
may_hook(NearbyFilter *filter, Vertex end, Vertex spot)
{
	const Noding *noding = (Noding *) filter;
	Piece piece = noding->rows->pieces[noding->spots[spot].line];

	return noding->leader[noding->spot_of[piece.first]] != end &&
		   noding->leader[noding->spot_of[piece.first + piece.count - 1]] != end;
}

/* Gather vertices that are close, and then hook ends that nearly touch a point of a passing line.
 */
static void
apply_tolerance(Noding *noding, double tolerance)
{
	Host *host = noding->host;
	int32_t count = noding->metric.count;
	int32_t *sets = array_identity(host, count);
	double *roles = host_new(host, double, count);
	Vertex *hooks;

	for (int32_t s = 0; s < count; s++)
	{
		host_tick(host, s);
		roles[s] = is_vertex(&noding->spots[s]) ? ROLE_SEEKER : ROLE_TARGET;
	}
	nearby_gather(host, &noding->metric, roles, tolerance, sets);
	choose_leaders(noding, sets);

	for (int32_t s = 0; s < count; s++)
	{
		host_tick(host, s);
		if (roles[s] == ROLE_SEEKER && (noding->leader[s] != s || noding->spots[s].passes > 0))
			roles[s] = ROLE_NONE;
	}
	hooks = nearby_targets(host, &noding->metric, roles, tolerance, &noding->filter);
	for (int32_t s = 0; s < count; s++)
	{
		Vertex hook = hooks[noding->leader[s]];

		host_tick(host, s);
		if (hook != NO_VERTEX)
		{
			noding->spots[hook].ends++;
			noding->leader[s] = hook;
		}
		noding->moved |= noding->leader[s] != s;
	}
	host_free(host, sets);
	host_free(host, roles);
	host_free(host, hooks);
}

/* The number of each leader's vertex, by spot. */
static int32_t *
number_vertices(const Noding *noding)
{
	Host *host = noding->host;
	const Metric *metric = &noding->metric;
	Keyed *order = host_new(host, Keyed, metric->count);
	int32_t *numbers = host_new(host, int32_t, metric->count);
	int32_t count = 0;

	for (int32_t s = 0; s < metric->count; s++)
	{
		host_tick(host, s);
		if (is_vertex(&noding->spots[s]) && noding->leader[s] == s)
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

/* Add the stretches of one of the old rows, which share its cost by length. */
static void
cut_line(Noding *noding, const Rows *old, int32_t line, const int32_t *numbers)
{
	const Row *whole = &old->rows[line];
	Piece piece = old->pieces[line];
	size_t last = piece.first + piece.count - 1;
	size_t from = piece.first;
	double length = 0;

	/* A line of one point still makes a vertex, by a self-loop. */
	for (size_t to = LEAST(from + 1, last); to <= last; to++)
	{
		int32_t source = noding->leader[noding->spot_of[from]];
		int32_t target = noding->leader[noding->spot_of[to]];
		double cost;

		host_tick(noding->host, (int64_t) to);
		length += old->steps[to];
		if (!is_vertex(&noding->spots[noding->spot_of[to]]))
			continue;
		cost = whole->cost == whole->length ? length
			   : whole->length > 0			? whole->cost * (length / whole->length)
											: 0;
		rows_append(noding->rows,
					(Row){numbers[source], numbers[target], cost, length, whole->label},
					metric_point(&noding->metric, source), metric_point(&noding->metric, target),
					(Piece){from, (int32_t) (to - from + 1)});
		noding->length += length;
		if (source == target && noding->spot_of[from] != noding->spot_of[to] &&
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
	Noding noding = {.filter = {may_hook}, .host = host, .rows = rows, .tolerance = tolerance};
	Rows old = *rows;
	int32_t *numbers;

	if (rows->count == 0)
		return (Snapping){0};
	host_check_count(host, rows->npoints);
	find_spots(&noding);
	count_uses(&noding);
	noding.leader = array_identity(host, noding.metric.count);
	if (tolerance > 0)
		apply_tolerance(&noding, tolerance);
	numbers = number_vertices(&noding);

	rows_detach(rows);
	for (int32_t line = 0; line < old.count; line++)
		cut_line(&noding, &old, line, numbers);
	rows_free(&old);
	host_free(host, numbers);
	host_free(host, noding.spot_of);
	host_free(host, noding.spots);
	host_free(host, noding.leader);
	host_free(host, (double *) noding.metric.coords);
	return (Snapping){noding.moved, noding.swallowed > 0 ? noding.swallowed / noding.length : 0};
}
