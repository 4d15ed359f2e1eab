/*
 * positions.c
 *	  Where the vertices are, going by the ends of their edges.
 *
 * If the edges disagree, some may be drawn from target to source.  Each is
 * turned the way that suits its neighbours, and each vertex then goes where most
 * of its edges end.  All of that follows an order that depends on the edges
 * alone, not on their rows or their directions.
 */
#include "topology/positions.h"

#include "topology/directions.h"

#include "base/util.h"

/* How many neighbours at each vertex are asked which way an edge runs. */
#define NEIGHBOURS 4

/* An end this far from its vertex, as a share of its edge's length, is a stray. */
#define STRAY_SHARE 0.01

#define UNDECIDED (-1)

typedef struct Placing
{
	Host *host;
	const Rows *rows;
	const Network *network;
	int dim;
	double *coords;
	int32_t count;
	Keyed *order;	/* the distinct edges that have a geometry and two vertices */
	int8_t *turned; /* by row: which end lies at the source, or UNDECIDED */
} Placing;

static inline double *
position(const Placing *placing, Vertex vertex)
{
	return placing->coords + (size_t) vertex * placing->dim;
}

/* Put a vertex at a point unless it has a position.  Returns whether it is now there. */
static inline bool
place(const Placing *placing, Vertex vertex, const double *point)
{
	double *held = position(placing, vertex);
	const double *choices[2] = {held, point}; /* a branch here could not be predicted */
	const double *chosen = choices[isnan(held[0]) != 0];
	bool same = true;

	for (int axis = 0; axis < placing->dim; axis++)
	{
		held[axis] = chosen[axis] + 0.0;
		same &= held[axis] == point[axis];
	}
	return same;
}

static inline Vertex
vertex_at(const Placing *placing, int32_t row, int side)
{
	return side ? placing->network->edges[row].target : placing->network->edges[row].source;
}

static inline int64_t
id_at(const Placing *placing, int32_t row, int side)
{
	return placing->network->metric.ids[vertex_at(placing, row, side)];
}

/* The end of a row that lies at its source (side 0) or target (side 1). */
static inline const double *
end_at(const Placing *placing, int32_t row, int side)
{
	return rows_end(placing->rows, row, side ^ placing->turned[row]);
}

static void
order_edges(Placing *placing)
{
	const Rows *rows = placing->rows;
	int32_t count = 0;

	placing->order = host_new(placing->host, Keyed, rows->count);
	for (int32_t i = 0; i < rows->count; i++)
	{
		const Row *row = &rows->rows[i];
		int64_t source = id_at(placing, i, 0);
		int64_t target = id_at(placing, i, 1);
		uint64_t ids = hash_mix(hash_mix(1, LEAST(source, target)), GREATEST(source, target));

		host_tick(placing->host, i);
		if (row_is_placed(row) && source != target)
			placing->order[count++] =
				(Keyed){hash_point(ids, rows_end(rows, i, 0), placing->dim) +
							hash_point(ids, rows_end(rows, i, 1), placing->dim),
						i};
	}
	sort_keyed(placing->host, placing->order, count);
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(placing->host, i);
		if (i == 0 || placing->order[i].key != placing->order[i - 1].key)
			placing->order[placing->count++] = placing->order[i];
	}
}

/* A distance that is cheap, and good enough to tell which of two points is nearer. */
static double
nearness(const Placing *placing, const double *a, const double *b)
{
	double east;

	if (placing->rows->space.spheroid == NULL)
		return space_distance(&placing->rows->space, a, b);
	east = remainder(a[0] - b[0], 360) * cos((a[1] + b[1]) * DEGREE / 2);
	return sqrt(east * east + (a[1] - b[1]) * (a[1] - b[1])) +
		   (placing->dim > 2 ? fabs(a[2] - b[2]) * 1e-5 : 0);
}

/* How badly an end of a row would fit at one of its vertices, by the other edges there. */
static double
misfit(const Placing *placing, const int32_t *neighbours, int32_t row, int side, int end)
{
	const Rows *rows = placing->rows;
	const double *point = rows_end(rows, row, end);
	Vertex far = vertex_at(placing, row, !side);
	double sum = 0;

	neighbours += (size_t) vertex_at(placing, row, side) * NEIGHBOURS;
	for (int i = 0; i < NEIGHBOURS && neighbours[i] >= 0; i++)
		if (vertex_at(placing, neighbours[i], 0) != far &&
			vertex_at(placing, neighbours[i], 1) != far)
			sum += lesser(nearness(placing, point, rows_end(rows, neighbours[i], 0)),
						  nearness(placing, point, rows_end(rows, neighbours[i], 1)));
	return sum;
}

/* For each vertex, its first few edges to distinct neighbours. */
static int32_t *
choose_neighbours(const Placing *placing)
{
	int32_t *neighbours = array_filled(placing->host, placing->network->metric.count,
									   NEIGHBOURS * sizeof(int32_t), -1);

	for (int64_t i = 0; i < 2 * (int64_t) placing->count; i++)
	{
		int32_t row = placing->order[i / 2].item;
		int side = (int) (i % 2);
		int32_t *known = neighbours + (size_t) vertex_at(placing, row, side) * NEIGHBOURS;
		Vertex far = vertex_at(placing, row, !side);
		int at = 0;

		host_tick(placing->host, i);
		while (at < NEIGHBOURS && known[at] >= 0 && vertex_at(placing, known[at], 0) != far &&
			   vertex_at(placing, known[at], 1) != far)
			at++;
		if (at < NEIGHBOURS && known[at] < 0)
			known[at] = row;
	}
	return neighbours;
}

static void
turn(const Placing *placing, int32_t row, bool turned)
{
	placing->turned[row] = (int8_t) turned;
	place(placing, vertex_at(placing, row, 0), end_at(placing, row, 0));
	place(placing, vertex_at(placing, row, 1), end_at(placing, row, 1));
}

static void
turn_by_neighbours(const Placing *placing)
{
	int32_t *neighbours = choose_neighbours(placing);

	for (int32_t i = 0; i < placing->count; i++)
	{
		int32_t row = placing->order[i].item;
		double as_drawn =
			misfit(placing, neighbours, row, 0, 0) + misfit(placing, neighbours, row, 1, 1);
		double reversed =
			misfit(placing, neighbours, row, 0, 1) + misfit(placing, neighbours, row, 1, 0);

		host_tick(placing->host, i);
		if (as_drawn != reversed ||
			point_compare(rows_end(placing->rows, row, 0), rows_end(placing->rows, row, 1),
						  placing->dim) == 0)
			turn(placing, row, reversed < as_drawn);
	}
	host_free(placing->host, neighbours);
}

/* Turn an edge to fit whichever of its vertices have a position.  With none, it stays as drawn. */
static void
turn_by_positions(const Placing *placing, int32_t row)
{
	double misfits[2] = {0, 0};

	for (int side = 0; side < 2; side++)
	{
		const double *held = position(placing, vertex_at(placing, row, side));

		for (int turned = 0; turned < 2 && !isnan(held[0]); turned++)
			misfits[turned] += nearness(placing, held, rows_end(placing->rows, row, side ^ turned));
	}
	turn(placing, row, misfits[1] < misfits[0]);
}

/*
 * If distinct vertices share a position, an edge's neighbours may touch both its ends,
 * and so do not show which way it runs.  Decide such edges by working outward from
 * those that are decided.
 */
static void
turn_the_rest(const Placing *placing)
{
	Host *host = placing->host;
	int32_t *head = array_filled(host, placing->network->metric.count, sizeof(int32_t), -1);
	int32_t(*next)[2] = host_alloc(host, placing->rows->count, sizeof(*next));
	int32_t *stack = host_new(host, int32_t, placing->count);

	for (int64_t i = 0; i < 2 * (int64_t) placing->count; i++)
	{
		int32_t row = placing->order[i / 2].item;
		int32_t *first = &head[vertex_at(placing, row, (int) (i % 2))];

		host_tick(host, i);
		if (placing->turned[row] != UNDECIDED)
			continue;
		next[row][i % 2] = *first;
		*first = row;
	}

	/* Start from edges that touch a position, and only then from those that do not. */
	for (int64_t i = 0; i < 2 * (int64_t) placing->count; i++)
	{
		int32_t depth = 0;
		int32_t row = placing->order[i % placing->count].item;

		host_tick(host, i);
		if (placing->turned[row] != UNDECIDED ||
			(i < placing->count && isnan(*position(placing, vertex_at(placing, row, 0))) &&
			 isnan(*position(placing, vertex_at(placing, row, 1)))))
			continue;
		turn_by_positions(placing, stack[depth++] = row);
		while (depth > 0)
		{
			row = stack[--depth];

			for (int step = 0; step < 2; step++)
			{
				Vertex v = vertex_at(placing, row,
									 step ^ (id_at(placing, row, 0) > id_at(placing, row, 1)));

				for (int32_t other = head[v]; other >= 0;
					 other = head[v] = next[other][vertex_at(placing, other, 1) == v])
				{
					host_tick(host, other);
					if (placing->turned[other] == UNDECIDED)
						turn_by_positions(placing, stack[depth++] = other);
				}
			}
		}
	}
	host_free(host, head);
	host_free(host, next);
	host_free(host, stack);
}

/* Move each vertex to where most of its edges end; of several such points, the least. */
static void
vote(const Placing *placing)
{
	Host *host = placing->host;
	size_t count = 2 * (size_t) placing->count;
	Keyed *ends = host_new(host, Keyed, count); /* item is twice the row, plus the side */
	int32_t *votes = host_zeroed(host, int32_t, placing->network->metric.count);

	for (size_t i = 0; i < count; i++)
	{
		int32_t row = placing->order[i / 2].item;
		int side = (int) (i % 2);

		host_tick(host, (int64_t) i);
		ends[i] = (Keyed){hash_point(hash_mix(1, vertex_at(placing, row, side)),
									 end_at(placing, row, side), placing->dim),
						  2 * row + side};
	}
	sort_keyed(host, ends, count);
	for (size_t i = 0, first = 0; i < count; i++)
	{
		Vertex vertex = vertex_at(placing, ends[i].item / 2, ends[i].item % 2);
		const double *point = end_at(placing, ends[i].item / 2, ends[i].item % 2);
		int32_t run;

		host_tick(host, (int64_t) i);
		first = ends[i].key == ends[first].key ? first : i;
		run = (int32_t) (i - first + 1);
		if (run > votes[vertex] ||
			(run == votes[vertex] &&
			 point_compare(point, position(placing, vertex), placing->dim) < 0))
		{
			votes[vertex] = run;
			*position(placing, vertex) = NAN;
			place(placing, vertex, point);
		}
	}
	host_free(host, ends);
	host_free(host, votes);
}

/*
 * The missing height may be on the edge that strays, or on one that gave the vertex
 * its position.
 */
static Jump
find_jump(const Placing *placing, Vertex vertex, double stray)
{
	double held = position(placing, vertex)[2];
	Jump jump = heights_jump(stray, held) ? (Jump){0, stray, held} : (Jump){0, held, stray};

	for (int64_t i = 0; i < 2 * (int64_t) placing->count && heights_jump(jump.unknown, jump.known);
		 i++)
	{
		int32_t row = placing->order[i / 2].item;

		host_tick(placing->host, i);
		if (vertex_at(placing, row, (int) (i % 2)) == vertex &&
			end_at(placing, row, (int) (i % 2))[2] == jump.unknown)
			return (Jump){fabs(held - stray), jump.unknown, jump.known,
						  placing->rows->rows[row].label};
	}
	return (Jump){0};
}

static Strays
find_strays(const Placing *placing)
{
	const Rows *rows = placing->rows;
	Strays strays = {0};
	const double *worst = NULL;

	for (int64_t i = 0; i < 2 * (int64_t) placing->count; i++)
	{
		int32_t row = placing->order[i / 2].item;
		Vertex v = vertex_at(placing, row, (int) (i % 2));
		const double *end = end_at(placing, row, (int) (i % 2));
		double gap = point_compare(end, position(placing, v), placing->dim)
						 ? space_distance(&rows->space, end, position(placing, v))
						 : 0;

		host_tick(placing->host, i);
		if (gap <= STRAY_SHARE * rows->rows[row].length)
			continue;
		strays.count++;
		if (gap > strays.gap)
		{
			strays = (Strays){strays.count, row, v, gap};
			worst = end;
		}
	}
	strays.vertical = worst && placing->dim == 3 &&
					  fabs(worst[2] - position(placing, strays.vertex)[2]) > 0.9 * strays.gap;
	if (strays.vertical)
		strays.jump = find_jump(placing, strays.vertex, worst[2]);
	return strays;
}

static void
reconcile(Placing *placing, Strays *strays)
{
	array_set_all(placing->host, placing->coords,
				  (size_t) placing->network->metric.count * placing->dim, NAN);
	placing->turned = array_filled(placing->host, placing->rows->count, sizeof(int8_t), UNDECIDED);
	order_edges(placing);
	turn_by_neighbours(placing);
	turn_the_rest(placing);
	vote(placing);
	*strays = find_strays(placing);
	host_free(placing->host, placing->order);
	host_free(placing->host, placing->turned);
}

/*
 * A self-loop or a point places a vertex only if no other edge does.  Of several, the
 * least point is used.
 */
static void
place_by_loops(const Placing *placing)
{
	const Rows *rows = placing->rows;
	bool *by_loop = host_zeroed(placing->host, bool, placing->network->metric.count);

	for (int64_t i = 0; i < 2 * (int64_t) rows->count; i++)
	{
		int32_t row = (int32_t) (i / 2);
		Vertex vertex = vertex_at(placing, row, (int) (i % 2));
		double *held = position(placing, vertex);

		host_tick(placing->host, i);
		if (row_is_placed(&rows->rows[row])
				? vertex_at(placing, row, 0) != vertex_at(placing, row, 1)
				: isnan(rows_end(rows, row, 0)[0]))
			continue;
		by_loop[vertex] |= isnan(held[0]);
		if (by_loop[vertex] &&
			point_compare(rows_end(rows, row, (int) (i % 2)), held, placing->dim) < 0)
			held[0] = NAN;
		place(placing, vertex, rows_end(rows, row, (int) (i % 2)));
	}
	host_free(placing->host, by_loop);
}

bool
positions_find(Host *host, const Rows *rows, Network *network, Strays *strays)
{
	Placing placing = {.host = host, .rows = rows, .network = network, .dim = rows->space.dim};
	size_t size = (size_t) network->metric.count * placing.dim;
	bool agreed = true;
	bool complete = true;
	bool loops = false;

	*strays = (Strays){0};
	if (placing.dim == 0)
		return false;
	network->metric.coords = placing.coords = host_new(host, double, size);
	array_set_all(host, placing.coords, size, NAN);
	for (int32_t i = 0; i < rows->count; i++)
	{
		const Edge *edge = &network->edges[i];

		host_tick(host, i);
		if (agreed && i + LOOKAHEAD < rows->count)
		{
			__builtin_prefetch(position(&placing, edge[LOOKAHEAD].source));
			__builtin_prefetch(position(&placing, edge[LOOKAHEAD].target));
		}
		if (!row_is_placed(&rows->rows[i]))
			complete = false;
		else if (edge->source == edge->target)
			loops = true;
		else if (agreed)
			agreed = place(&placing, edge->source, rows_end(rows, i, 0)) &&
					 place(&placing, edge->target, rows_end(rows, i, 1));
	}
	agreed = agreed || directions_resolve(host, rows, network, placing.coords);
	if (!agreed)
		reconcile(&placing, strays);
	if (!agreed || !complete || loops)
		place_by_loops(&placing);
	return agreed && complete;
}
