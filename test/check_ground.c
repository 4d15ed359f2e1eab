/*
 * check_ground.c
 *	  Holds the prices of crossings, the legs of places, and heights to brute force.
 */
#include <stdlib.h>

#include "plan_case.h"
#include "solver/barriers/crossings.h"
#include "solver/barriers/span.h"
#include "topology/legs.h"
#include "topology/terrain.h"

#define MAX_BOXES 6
#define KINDS 3
#define MAX_SHAPES 40

/* The shares of a line that lie in a box, by Liang and Barsky's clipping. */
static Range
clip(const Range *box, const double *from, const double *to)
{
	Range inside = {0, 1};

	for (int axis = 0; axis < 2; axis++)
	{
		double step = to[axis] - from[axis];
		double a = (box[axis].low - from[axis]) / step;
		double b = (box[axis].high - from[axis]) / step;

		if (step != 0)
			inside = (Range){greater(inside.low, lesser(a, b)), lesser(inside.high, greater(a, b))};
		else if (from[axis] < box[axis].low || from[axis] > box[axis].high)
			return EMPTY_RANGE;
	}
	return inside;
}

/* Between points of a grid of 7, every stretch is a whole number of so many slices. */
#define SLICES 60

static double
charge_by_slices(Range (*boxes)[2], const Toll *tolls, int count, const double *from,
				 const double *to, int *kinds)
{
	double total = 0;

	*kinds = 0;
	for (int kind = 0; kind < KINDS; kind++)
	{
		double rates[SLICES] = {0};
		double once = -1;

		for (int i = 0; i < count; i++)
		{
			Range inside = clip(boxes[i], from, to);

			if (tolls[i].kind != kind ||
				greater(inside.low, LOOSE_END) > lesser(inside.high, 1 - LOOSE_END))
				continue;
			once = greater(once, tolls[i].once);
			for (int slice = 0; slice < SLICES; slice++)
				if (inside.low < (slice + 0.5) / SLICES && (slice + 0.5) / SLICES < inside.high)
					rates[slice] = greater(rates[slice], tolls[i].per_length);
		}
		*kinds += once >= 0;
		total += greater(0, once);
		for (int slice = 0; slice < SLICES; slice++)
			total += rates[slice] * hypot(to[0] - from[0], to[1] - from[1]) / SLICES;
	}
	return total;
}

/* Boxes that overlap and share sides, and links that run along those and through their corners. */
const char *
check_crossings(Host *host, Dice *dice)
{
	double ends[8][2];
	Metric metric = {8, NULL, {2, NULL}, 2, ends[0]};
	Range boxes[MAX_BOXES][2];
	Toll tolls[MAX_BOXES] = {0};
	int count = 1 + roll(dice, MAX_BOXES);
	Crossings *crossings;
	Chart chart;

	for (int i = 0; i < 16; i++)
		ends[i / 2][i % 2] = roll(dice, 7);
	REQUIRE(chart_create(host, &metric, 1, &chart));
	crossings = crossings_create(host, chart, &metric);
	for (int i = 0; i < count; i++)
	{
		Range *box = boxes[i];

		for (int axis = 0; axis < 2; axis++)
		{
			box[axis].low = roll(dice, 7) - 1;
			box[axis].high = box[axis].low + 1 + roll(dice, 5);
		}
		tolls[i].kind = roll(dice, KINDS);
		tolls[i].once = 100 * roll(dice, 4);
		tolls[i].per_length = roll(dice, 4);
		crossings_add(crossings, tolls[i], PART_SHELL,
					  (double[]){box[0].low, box[1].low, box[0].high, box[1].low, box[0].high,
								 box[1].high, box[0].low, box[1].high},
					  2, 4);
	}
	crossings_index(crossings);
	for (int i = 0; i < 8 * 8; i++)
	{
		Shortcut link = {i / 8, i % 8, metric_distance(&metric, i / 8, i % 8)};
		int kinds;
		int32_t touched;

		REQUIRE(fabs(outlay_of(crossings_pricing(crossings, 7, 2), &link) - 7 - 2 * link.length -
					 charge_by_slices(boxes, tolls, count, ends[link.u], ends[link.v], &kinds)) <
				1e-9);
		crossings_touched(crossings, &touched);
		REQUIRE(touched == kinds);
	}
	return NULL;
}

/* Is a leg clear of some shapes, each asked by itself?  A triangle that holds the place is not. */
static bool
is_clear(Barriers **shapes, int count, const double *place, const double *foot)
{
	for (int i = 0; i < count; i++)
	{
		Xy leg[2] = {chart_point(&shapes[i]->chart, place), chart_point(&shapes[i]->chart, foot)};
		bool holds =
			shapes[i]->npolygons > 0 && barriers_touch(shapes[i], (Xy[]){leg[0], leg[0]}, 2);

		if (!holds && barriers_touch(shapes[i], leg, 2))
			return false;
	}
	return true;
}

/* The length of the shortest clear leg, by trying every street.  Infinity if there is none. */
static double
shortest_leg(const Subdivision *subdivision, Barriers **shapes, int count, const double *place)
{
	const SegmentIndex *index = &subdivision->index;
	double shortest = INFINITY;

	for (int32_t street = 0; street < subdivision->nstreets; street++)
	{
		Foot nearest = {.distance = INFINITY};

		for (int32_t i = 0; i < index->tree->counts[0]; i++)
		{
			Foot foot = foot_on(&index->space, &index->segments[i], place);

			if (index->segments[i].line == street && foot_precedes(&index->space, &foot, &nearest))
				nearest = foot;
		}
		if (nearest.segment && (nearest.distance <= touching_radius(&index->space, place) ||
								is_clear(shapes, count, place, nearest.point)))
			shortest = lesser(shortest, nearest.distance);
	}
	return shortest;
}

const char *
check_legs(Host *host, Dice *dice)
{
	static PlanCase problem;
	const double *lengths = plan_case_network(host, dice, 30, &problem);
	Subdivision subdivision =
		subdivision_create(host, &problem.whole, lengths, plan_case_tunnels(host, dice, &problem));
	const Space *space = &problem.whole.network.metric.space;
	double places[6][2];
	Metric covered[2] = {{3 * problem.whole.network.nedges, NULL, *space, 2, problem.whole.points},
						 {6, NULL, *space, 2, places[0]}};
	int count = 1 + roll(dice, roll(dice, 2) ? MAX_SHAPES : 5);
	Barriers *shapes[MAX_SHAPES];
	Barriers *all;
	Legs *legs;
	Chart chart;

	for (int i = 0; i < 6; i++)
		plan_case_point(&problem, dice, i % 2, places[i]);
	REQUIRE(chart_create(host, covered, 2, &chart));
	all = barriers_create(host, chart);
	for (int i = 0; i < count; i++)
	{
		double points[3][2];
		int corners = 2 + roll(dice, 2);

		for (int corner = 0; corner < corners; corner++)
			plan_case_point(&problem, dice, i % 2, points[corner]);
		shapes[i] = barriers_create(host, chart);
		for (int own = 0; own < 2; own++)
			barriers_add(own ? shapes[i] : all, corners == 3 ? PART_SHELL : PART_LINE, points[0], 2,
						 corners);
		barriers_index(shapes[i]);
	}
	barriers_index(all);
	legs = legs_create(&subdivision, all);
	for (int i = 0; i < 6; i++)
	{
		double limit = roll(dice, 3) ? INFINITY : roll(dice, 4) + 0.5;
		double shortest = shortest_leg(&subdivision, shapes, count, places[i]);
		Foot foot = legs_find(legs, places[i], limit);

		REQUIRE(foot.segment ? foot.distance == shortest && shortest <= limit
							 : shortest > limit || isinf(shortest));
	}
	return NULL;
}

#define TILE 4
#define TILES 3

/* Bilinear interpolation gives this surface back exactly. */
static double
saddle(Xy place)
{
	return 3 + 2 * place.x - place.y + place.x * place.y / 2;
}

/* A turned and skewed raster in tiles, of which only some pixels are kept. */
const char *
check_terrain(Host *host, Dice *dice)
{
	Raster whole = {.size = {TILE, TILE},
					.type = 11,
					.pixel_bytes = sizeof(double),
					.no_data = NAN};
	Terrain terrain = {host};
	Xy places[2];
	Xy points[2];

	whole.steps[0] = (Xy){1 + roll_real(dice), roll(dice, 2) / 3.0};
	whole.steps[1] = (Xy){roll(dice, 2) / 3.0, -1 - roll_real(dice)};
	for (int i = 0; i < 2; i++)
	{
		places[i].x = 0.5 + roll(dice, 4 * (TILE * TILES - 1) + 1) / 4.0;
		places[i].y = 0.5 + roll_real(dice) * (TILE * TILES - 1);
		points[i] = raster_to_map(&whole, places[i]);
	}
	for (int i = 0; i < TILES * TILES; i++)
	{
		div_t at = div(i, TILES);
		Raster raster = whole;
		Tile tile;
		double *pixel;

		raster.corner = raster_to_map(&whole, (Xy){at.rem * TILE, at.quot * TILE});
		if (!tile_within(&raster,
						 (Xy){lesser(points[0].x, points[1].x), lesser(points[0].y, points[1].y)},
						 (Xy){greater(points[0].x, points[1].x), greater(points[0].y, points[1].y)},
						 &tile))
			continue;
		pixel = (double *) terrain_add(&terrain, tile);
		for (int row = tile.first[1]; row < tile.first[1] + tile.count[1]; row++)
			for (int column = tile.first[0]; column < tile.first[0] + tile.count[0]; column++)
				*pixel++ = saddle((Xy){at.rem * TILE + column + 0.5, at.quot * TILE + row + 0.5});
	}
	terrain_index(&terrain);
	for (int i = 0; i < 2; i++)
		REQUIRE(fabs(terrain_height(&terrain, points[i]) - saddle(places[i])) < 1e-9);
	REQUIRE(isnan(terrain_height(&terrain, raster_to_map(&whole, (Xy){-0.1, places[0].y}))));
	return NULL;
}
