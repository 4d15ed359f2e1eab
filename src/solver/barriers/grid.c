/*
 * grid.c
 *	  A uniform grid of segments.
 */
#include "solver/barriers/grid.h"

#include "solver/tuning.h"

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

	/* The first pass counts in first[s + 2], which makes first[s + 1] the place for the second to
	 * fill. */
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
	return grid;
}
