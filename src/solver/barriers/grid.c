/*
 * grid.c
 *	  A uniform grid of segments.
 */
#include "solver/barriers/grid.h"

#include "base/tuning.h"

/* Squares are no smaller than would put the mean segment in this many. */
#define SQUARES_PER_SEGMENT 4

static double
choose_side(Host *host, Xy extent, const Xy *points, const bool *joined, int32_t count)
{
	double longer = greater(extent.x, extent.y);
	double squares = GRID_SQUARES(count);
	double length = 0;

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		if (joined[i])
			length += lesser(longer, greater(fabs(points[i + 1].x - points[i].x),
											 fabs(points[i + 1].y - points[i].y)));
	}
	return greater(greater(sqrt(extent.x) * sqrt(extent.y / squares),
						   longer / lesser(squares, 1e5)),
				   greater(length / SQUARES_PER_SEGMENT / (count + 1), 1e-100));
}

/* A distance transform, in one pass down the grid and one back. */
static void
find_clearance(Host *host, Grid *grid)
{
	int64_t width = grid->size[0];
	uint8_t *clearance = grid->clearance =
		array_filled(host, (size_t) width * grid->size[1], 1, UINT8_MAX);

	for (int step = 1; step >= -1; step -= 2)
		for (int64_t i = 0; i < grid->size[1]; i++)
		{
			int64_t start = width * (step > 0 ? i : grid->size[1] - 1 - i);
			uint8_t *row = clearance + start;
			const uint8_t *before = i > 0 ? row - step * width : row;
			int least = UINT8_MAX;

			host_poll(host);
			for (int64_t j = 0, x = step > 0 ? 0 : width - 1; j < width; j++, x += step)
			{
				int above =
					LEAST(before[x], LEAST(before[x - (x > 0)], before[x + (x + 1 < width)]));

				least = grid->first[start + x] < grid->first[start + x + 1]
							? 0
							: LEAST(row[x], LEAST(least, above) + 1);
				row[x] = (uint8_t) least;
			}
		}
}

Grid
grid_create(Host *host, Xy low, Xy high, const Xy *points, const bool *joined, int32_t count)
{
	Xy extent = xy_minus(high, low);
	Grid grid = {low, 1 / choose_side(host, extent, points, joined, count)};
	size_t nsquares;
	int64_t steps = 0;

	grid.size[0] = (int32_t) (extent.x * grid.scale) + 1;
	grid.size[1] = (int32_t) (extent.y * grid.scale) + 1;
	nsquares = (size_t) grid.size[0] * grid.size[1];
	grid.first = host_zeroed(host, uint32_t, nsquares + 2);

	/*
	 * The first pass counts in first[s + 2], which makes first[s + 1] the place for
	 * the second to fill.
	 */
	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t i = 0; i < count; i++)
		{
			GridWalk walk;

			host_tick(host, i);
			if (!joined[i])
				continue;
			walk = grid_walk(&grid, points[i], points[i + 1]);
			for (int64_t square; (square = grid_next(&grid, &walk)) >= 0; host_tick(host, steps++))
				if (pass == 0)
					grid.first[square + 2]++;
				else
					grid.segments[grid.first[square + 1]++] = i;
		}
		if (pass == 1)
			break;
		host_check_count(host, steps);
		for (size_t square = 0; square < nsquares; square++)
		{
			host_tick(host, (int64_t) square);
			grid.first[square + 2] += grid.first[square + 1];
		}
		grid.segments = host_new(host, int32_t, steps);
	}
	find_clearance(host, &grid);
	return grid;
}
