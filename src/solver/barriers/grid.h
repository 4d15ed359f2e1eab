/*
 * grid.h
 *	  A uniform grid of segments, for following a line from one end.
 */
#ifndef DOAP_GRID_H
#define DOAP_GRID_H

#include "base/util.h"
#include "solver/barriers/orientation.h"

/*
 * A walk takes in any square that the line comes this close to, in sides, so rounding
 * loses none.
 */
#define GRID_PADDING 1e-5

/* Segment i runs from point i to point i + 1. */
typedef struct Grid
{
	Xy origin;
	double scale; /* squares per unit */
	int32_t size[2];
	uint32_t *first; /* the segments in square s are first[s] .. first[s + 1] - 1 */
	int32_t *segments;
	uint8_t *clearance; /* by square: the king's moves to one that has a segment, or fewer */
} Grid;

/*
 * Goes along whichever axis the line does most, and across the few squares that it
 * meets at each step.
 */
typedef struct GridWalk
{
	int axis;
	int step;
	int32_t column;
	int32_t columns_left;
	int32_t row;
	int32_t last_row;
	double low; /* the line's range on that axis */
	double high;
	double start[2]; /* along and across */
	double slope;
} GridWalk;

/* A grid over a box, of those segments among count points for which joined is set. */
extern Grid grid_create(Host *host, Xy low, Xy high, const Xy *points, const bool *joined,
						int32_t count);

static inline int32_t
grid_clamp(double place, int32_t size)
{
	return (int32_t) lesser(size - 1, greater(0, place));
}

static inline GridWalk
grid_walk(const Grid *grid, Xy from, Xy to)
{
	double a[2] = {(from.x - grid->origin.x) * grid->scale,
				   (from.y - grid->origin.y) * grid->scale};
	double b[2] = {(to.x - grid->origin.x) * grid->scale, (to.y - grid->origin.y) * grid->scale};
	int axis = fabs(b[1] - a[1]) > fabs(b[0] - a[0]);
	GridWalk walk = {.axis = axis,
					 .step = b[axis] < a[axis] ? -1 : 1,
					 .last_row = -1,
					 .low = lesser(a[axis], b[axis]),
					 .high = greater(a[axis], b[axis]),
					 .start = {a[axis], a[!axis]},
					 .slope = b[axis] != a[axis] ? (b[!axis] - a[!axis]) / (b[axis] - a[axis]) : 0};
	int32_t first = grid_clamp(walk.low - GRID_PADDING, grid->size[axis]);
	int32_t last = grid_clamp(walk.high + GRID_PADDING, grid->size[axis]);

	walk.column = (walk.step > 0 ? first : last) - walk.step;
	walk.columns_left = walk.high < -1 || walk.low > grid->size[axis] + 1 ? 0 : last - first + 1;
	return walk;
}

/* The next square of a walk, or -1 at its end. */
static inline int64_t
grid_next(const Grid *grid, GridWalk *walk)
{
	while (walk->row > walk->last_row)
	{
		int32_t rows = grid->size[!walk->axis];
		double enter;
		double leave;

		if (walk->columns_left-- <= 0)
			return -1;
		walk->column += walk->step;
		enter = walk->start[1] + walk->slope * (greater(walk->low, walk->column) - walk->start[0]);
		leave =
			walk->start[1] + walk->slope * (lesser(walk->high, walk->column + 1) - walk->start[0]);
		if (greater(enter, leave) < -1 || lesser(enter, leave) > rows + 1)
			continue;
		walk->row = grid_clamp(lesser(enter, leave) - 2 * GRID_PADDING, rows);
		walk->last_row = grid_clamp(greater(enter, leave) + 2 * GRID_PADDING, rows);
	}
	return walk->axis ? (int64_t) walk->column * grid->size[0] + walk->row++
					  : (int64_t) walk->row++ * grid->size[0] + walk->column;
}

/* The next square that has a segment, or -1. */
static inline int64_t
grid_next_occupied(const Grid *grid, GridWalk *walk)
{
	for (;;)
	{
		int64_t square = grid_next(grid, walk);
		int clearance = square < 0 ? 0 : grid->clearance[square];

		if (clearance == 0)
			return square;

		/* In so many more columns the line cannot come that far. */
		if (clearance > 2)
		{
			walk->column += (clearance - 3) * walk->step;
			walk->columns_left -= clearance - 3;
			walk->row = walk->last_row + 1;
		}
	}
}

#endif
