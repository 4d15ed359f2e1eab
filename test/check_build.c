/*
 * check_build.c
 *	  Holds the building of networks to brute force, and to clean copies of dirty data.
 */
#include "check.h"
#include "topology/names.h"
#include "topology/noding.h"
#include "topology/positions.h"
#include "topology/segments.h"
#include "topology/topology.h"

/* Points lie on a grid of this side, so that lines share many. */
#define SIDE 5
#define CELLS (SIDE * SIDE)
#define MAX_LINES 10
#define MAX_POINTS 6
#define MAX_BUILT (MAX_LINES * MAX_POINTS)

typedef struct Line
{
	int count;
	double points[MAX_POINTS][2];
	double cost;
	double reverse_cost;
} Line;

typedef double Distances[MAX_BUILT][MAX_BUILT];

static const Space plane = {.dim = 2};

static void
clear_distances(Distances distances)
{
	for (int s = 0; s < MAX_BUILT; s++)
		for (int t = 0; t < MAX_BUILT; t++)
			distances[s][t] = s == t ? 0 : INFINITY;
}

static void
add_way(Distances distances, int64_t from, int64_t to, double cost)
{
	distances[from][to] = lesser(distances[from][to], cost);
}

static void
floyd_warshall(Distances distances, int count)
{
	for (int via = 0; via < count; via++)
		for (int s = 0; s < count; s++)
			for (int t = 0; t < count; t++)
				add_way(distances, s, t, distances[s][via] + distances[via][t]);
}

static bool
near(double a, double b, double error)
{
	return a == b || fabs(a - b) <= error;
}

/* Node the lines in a random order, each drawn either way.  Returns the number of vertices. */
static int
node(Host *host, Dice *dice, const Line *lines, int count, double tolerance, Distances distances,
	 double (*positions)[2])
{
	Rows rows = rows_create(host, false, true);
	int vertices = 0;

	rows_set_space(&rows, plane);
	for (int i = 0, start = roll(dice, count); i < count; i++)
	{
		const Line *line = &lines[(start + i) % count];
		bool backward = roll(dice, 2);
		double points[MAX_POINTS][2];

		for (int p = 0; p < line->count; p++)
			memcpy(points[p], line->points[backward ? line->count - 1 - p : p], sizeof(points[p]));
		rows_add_line(&rows,
					  (Row){.cost = backward ? line->reverse_cost : line->cost,
							.reverse_cost = backward ? line->cost : line->reverse_cost},
					  &(Shape){.host = host,
							   .dim = 2,
							   .stride = 2,
							   .npoints = line->count,
							   .coords = points[0]});
	}
	rows_node(&rows, tolerance);
	clear_distances(distances);
	for (int32_t i = 0; i < rows.count; i++)
	{
		const Row *row = &rows.rows[i];

		add_way(distances, row->source - 1, row->target - 1, row->cost);
		add_way(distances, row->target - 1, row->source - 1, row->reverse_cost);
		memcpy(positions[row->source - 1], rows_end(&rows, i, 0), sizeof(*positions));
		memcpy(positions[row->target - 1], rows_end(&rows, i, 1), sizeof(*positions));
		vertices = (int) GREATEST(vertices, GREATEST(row->source, row->target));
	}
	floyd_warshall(distances, vertices);
	return vertices;
}

static double
length_of(const Line *line)
{
	double length = 0;

	for (int p = 1; p < line->count; p++)
		length += space_distance(&plane, line->points[p - 1], line->points[p]);
	return length;
}

/* Lines on the grid, none with a repeated point or the same ends as another. */
static int
random_lines(Dice *dice, Line *lines)
{
	int count = 1 + roll(dice, MAX_LINES);

	for (int i = 0; i < count; i++)
	{
		Line *line = &lines[i];
		int cell = i;
		int far =
			roll(dice, CELLS - MAX_LINES); /* later points keep to the cells that start no line */

		line->count = 2 + roll(dice, MAX_POINTS - 1);
		for (int p = 0; p < line->count; p++)
		{
			int column = cell / SIDE;

			line->points[p][0] = column;
			line->points[p][1] = cell % SIDE;
			far = (far + 1 + roll(dice, CELLS - MAX_LINES - 1)) % (CELLS - MAX_LINES);
			cell = MAX_LINES + far;
		}
		line->cost = length_of(line) * roll(dice, 3);
		line->reverse_cost = roll(dice, 3) == 0 ? INFINITY : length_of(line);
	}
	return count;
}

static int
cell_of(const double *point)
{
	return (int) (SIDE * point[0] + point[1]);
}

/* Trips must cost what they do when every point is a vertex. */
const char *
check_noding(Host *host, Dice *dice)
{
	static Distances truth;
	static Distances built;
	double positions[MAX_BUILT][2];
	Line lines[MAX_LINES + 1];
	int count = random_lines(dice, lines);
	int uses[CELLS] = {0};
	int vertices;

	clear_distances(truth);
	for (const Line *line = lines; line < lines + count; line++)
		for (int p = 0; p < line->count; p++)
		{
			double share = p > 0 ? space_distance(&plane, line->points[p - 1], line->points[p]) /
									   length_of(line)
								 : 0;

			uses[cell_of(line->points[p])] += p == 0 || p == line->count - 1 ? 2 : 1;
			if (p == 0)
				continue;
			add_way(truth, cell_of(line->points[p - 1]), cell_of(line->points[p]),
					share * line->cost);
			add_way(truth, cell_of(line->points[p]), cell_of(line->points[p - 1]),
					share * line->reverse_cost);
		}
	floyd_warshall(truth, CELLS);
	lines[count] = lines[0]; /* a copy changes nothing */
	vertices = node(host, dice, lines, count + roll(dice, 2), 0, built, positions);

	for (int cell = 0, next = 0; cell < CELLS; cell++)
		REQUIRE(uses[cell] < 2 ? next == vertices || cell_of(positions[next]) > cell
							   : next < vertices && cell_of(positions[next++]) == cell);
	for (int s = 0; s < vertices; s++)
		for (int t = 0; t < vertices; t++)
			REQUIRE(near(built[s][t], truth[cell_of(positions[s])][cell_of(positions[t])], 1e-9));
	return NULL;
}

/* A tolerance gives one network, in whatever order and direction the lines come. */
static const char *
check_snapping_order(Host *host, Dice *dice)
{
	static Distances built[2];
	double positions[2][MAX_BUILT][2];
	Line lines[MAX_LINES];
	int count = random_lines(dice, lines);
	double tolerance = roll_real(dice);
	int vertices;

	for (int i = 0; i < count; i++)
		for (int p = 0; p < lines[i].count; p++)
			for (int axis = 0; axis < 2; axis++)
				lines[i].points[p][axis] += (roll_real(dice) + (i * MAX_POINTS + p) / 1e6) / 3;
	vertices = node(host, dice, lines, count, tolerance, built[0], positions[0]);
	REQUIRE(vertices == node(host, dice, lines, count, tolerance, built[1], positions[1]));
	for (int s = 0; s < vertices; s++)
	{
		REQUIRE(point_compare(positions[0][s], positions[1][s], 2) == 0);
		for (int t = 0; t < vertices; t++)
			REQUIRE(built[0][s][t] == built[1][s][t]);
	}
	return NULL;
}

/* Branches of length 5 end just off a bent main of two sides of 100, which may be there twice. */
const char *
check_snapping(Host *host, Dice *dice)
{
	static Distances built;
	double positions[MAX_BUILT][2];
	Line lines[MAX_LINES] = {{3, {{0, 0}, {100, 0}, {100, 100}}, 200, 200}};
	int count = 2 + roll(dice, MAX_LINES - 2);
	double along[MAX_LINES];
	int tips[MAX_LINES];
	int vertices;

	for (int i = 1; i < count; i++)
	{
		int axis = roll(dice, 2);
		double at = 10 * i + roll(dice, 4);
		double miss = (roll(dice, 5) - 2) / 8.0;

		lines[i] = (Line){2, {{100, 0}, {100, 0}}, 5, 5};
		lines[i].points[0][axis] = lines[i].points[1][axis] = at;
		lines[i].points[0][!axis] += miss;
		lines[i].points[1][!axis] += miss + 5;
		along[i] = 100 * axis + at;
	}
	lines[count] = lines[0];
	vertices = node(host, dice, lines, count + roll(dice, 2), 0.25, built, positions);
	REQUIRE(vertices == 2 * count);
	for (int i = 1; i < count; i++)
	{
		for (tips[i] = 0; point_compare(positions[tips[i]], lines[i].points[1], 2) != 0; tips[i]++)
			REQUIRE(tips[i] + 1 < vertices);
		for (int j = 1; j < i; j++)
			REQUIRE(near(built[tips[i]][tips[j]], 10 + fabs(along[i] - along[j]), 1e-9));
	}
	return check_snapping_order(host, dice);
}

/*
 * Vertex v lies at (v, v^2), however its edges are drawn and wherever the pumps
 * between them are.
 */
const char *
check_positions(Host *host, Dice *dice)
{
	Rows rows = rows_create(host, true, roll(dice, 2));
	int count = 3 + roll(dice, 12);
	Network network;
	Strays strays;

	rows_set_space(&rows, plane);
	for (int v = 1; v < 2 * count; v++)
	{
		int64_t ends[2] = {v < count ? v : roll(dice, count), roll(dice, LEAST(v, count))};
		int first = roll(dice, 2);
		double points[4] = {(double) ends[first], (double) (ends[first] * ends[first]),
							(double) ends[!first], (double) (ends[!first] * ends[!first])};
		Row row = {ends[0], ends[1], .length = NAN};

		if (v >= count && roll(dice, 2))
			rows_append(&rows, row, (double[]){-1, -1}, (double[]){-1, -1}, (Piece){0});
		else
			rows_add_line(
				&rows, row,
				&(Shape){.host = host, .dim = 2, .stride = 2, .npoints = 2, .coords = points});
	}
	network = topology_number(host, &rows, NULL);
	positions_find(host, &rows, &network, &strays);
	REQUIRE(network.metric.count == count && strays.count == 0);
	for (Vertex v = 0; v < count; v++)
		REQUIRE(metric_point(&network.metric, v)[0] == network.metric.ids[v]);
	return NULL;
}

/* Two vertices are in one component if each can reach the other. */
const char *
check_components(Host *host, Dice *dice)
{
	static Distances truth;
	Rows rows = rows_create(host, true, false);
	int span = 1 + roll(dice, 20);
	bool directed = roll(dice, 2);
	Network network;
	Components found;
	const int64_t *ids;

	clear_distances(truth);
	for (int left = roll(dice, 2 * span); left >= 0; left--)
	{
		Row row = {roll(dice, span), roll(dice, span), 1, directed && roll(dice, 4) ? INFINITY : 1};

		if (roll(dice, 2))
			row = (Row){row.source, row.target, row.reverse_cost, row.cost};
		rows_append(&rows, row, NULL, NULL, (Piece){0});
		add_way(truth, row.source, row.target, row.cost);
		add_way(truth, row.target, row.source, row.reverse_cost);
	}
	floyd_warshall(truth, span);
	network = topology_number(host, &rows, NULL);
	ids = network.metric.ids;
	found =
		directed ? components_find_strong(host, &network, &rows) : components_find(host, &network);
	for (Vertex a = 0; a < network.metric.count; a++)
	{
		int size = 0;

		for (Vertex b = 0; b < network.metric.count; b++)
		{
			REQUIRE((found.rank[a] == found.rank[b]) ==
					isfinite(truth[ids[a]][ids[b]] + truth[ids[b]][ids[a]]));
			size += found.rank[a] == found.rank[b];
		}
		REQUIRE(found.ranked[found.rank[a]].size == size &&
				ids[found.ranked[found.rank[a]].least] <= ids[a]);
	}
	for (const Component *c = found.ranked + 1; c < found.ranked + found.count; c++)
		REQUIRE(c[-1].size > c->size ||
				(c[-1].size == c->size && ids[c[-1].least] < ids[c->least]));
	return NULL;
}

/* No point along any segment is nearer than the foot, on a plane or across the date line. */
const char *
check_segments(Host *host, Dice *dice)
{
	struct geod_geodesic spheroid;
	Space space = {2, roll(dice, 8) == 0 ? &spheroid : NULL};
	int count = 1 + roll(dice, space.spheroid ? 12 : 80);
	double(*points)[2] = host_alloc(host, count + 2, sizeof(*points));
	Segment *segments = host_new(host, Segment, count);
	double scale = pow(10, roll(dice, 5) - 3);
	SegmentIndex index;
	Foot foot;
	double on[2];

	geod_init(&spheroid, 6378137, 1 / 298.257223563);
	for (int i = 0; i < count + 2; i++)
	{
		points[i][0] = remainder(180 + scale * (roll(dice, 9) - 4), 360);
		points[i][1] = 40 + scale * 4 * roll_real(dice);
	}
	for (int i = 0; i < count; i++)
		segments[i] = (Segment){points[i + 1], points[i + 2]};
	index = segments_index(host, space, segments, count);
	foot = segments_nearest(&index, points[0], INFINITY, NULL);
	space_interpolate(&space, foot.segment->from, foot.segment->to, foot.share, on);
	REQUIRE(near(space_distance(&space, on, points[0]), foot.distance, 1e-6));
	for (int i = 0; i < count * 16; i++)
	{
		const Segment *segment = &segments[i / 16];
		double nudged = lesser(1, greater(0, foot.share + (i % 16 - 7.5) / 1000));

		space_interpolate(&space, segment->from, segment->to,
						  segment == foot.segment ? nudged : i % 16 / 15.0, on);
		REQUIRE(space_distance(&space, on, points[0]) >= foot.distance - 1e-7);
	}
	return NULL;
}

/* Names that share long beginnings are told apart, and sort as strcmp has it. */
const char *
check_names(Host *host, Dice *dice)
{
	Names names = {host};
	Keyed *order;

	for (int left = roll(dice, 200); left >= 0; left--)
	{
		char name[32] = {0};
		int length = 1 + roll(dice, 26);
		int32_t known;
		int32_t number;

		for (int i = 0; i < length; i++)
			name[i] = "a\xff-"[roll(dice, 12) == 0 ? 1 + roll(dice, 2) : 0];
		known = names_find(&names, name, length);
		number = names_add(&names, name, length);
		REQUIRE(number == (known < 0 ? names.count - 1 : known) &&
				strcmp(names_text(&names, number), name) == 0);
	}
	order = host_new(host, Keyed, names.count);
	for (int32_t i = 0; i < names.count; i++)
		order[i].item = i;
	names_sort(host, &names, order, names.count);
	for (int32_t i = 1; i < names.count; i++)
		REQUIRE(strcmp(names_text(&names, order[i - 1].item), names_text(&names, order[i].item)) <
				0);
	return NULL;
}
