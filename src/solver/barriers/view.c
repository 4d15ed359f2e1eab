/*
 * view.c
 *	  How far a point can see among barriers.
 *
 * A sweep across a sector goes from the shadow of one segment to that of the next,
 * and so bounds how far the eye sees there.
 */
#include "solver/barriers/view.h"

#include "solver/barriers/span.h"

/* A sweep that needs more shadows than this gives up. */
#define MAX_SHADOWS 5000

Bearings
view_bearings(Xy low, Xy high)
{
	Xy gap = {greater(0, greater(low.x, -high.x)), greater(0, greater(low.y, -high.y))};
	Range angles = EMPTY_RANGE;
	double anchor;

	if (xy_dot(gap, gap) == 0)
		return (Bearings){0, SECTORS, 0};
	anchor = pseudo_angle(low);
	for (int corner = 0; corner < 4; corner++)
	{
		double angle = pseudo_angle((Xy){corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y});
		int turns = angle < anchor - SECTORS / 2.0 ? 2 : angle > anchor + SECTORS / 2.0 ? 0 : 1;

		range_add(&angles, angle + turns * SECTORS);
	}
	return (Bearings){(int) angles.low, (int) angles.high - (int) angles.low + 1, xy_dot(gap, gap)};
}

static Xy
direction_at(double angle)
{
	double quarters = fmod(angle + SECTORS, SECTORS) * 4 / SECTORS;
	double y = quarters < 1 ? quarters : quarters < 3 ? 2 - quarters : quarters - 4;

	return (Xy){quarters < 1 || quarters >= 3 ? 1 - fabs(y) : fabs(y) - 1, y};
}

/*
 * The square of the distance along a direction to the line through a and b, all as
 * seen from the eye.
 */
static inline double
square_to_line(Xy direction, Xy a, Xy b)
{
	double scale = xy_cross(a, b) / xy_cross(direction, xy_minus(b, a));

	return scale * scale * xy_dot(direction, direction);
}

/*
 * Does a segment run from right to left, as seen from the eye, and beyond the reach of
 * a loose end?
 */
static inline bool
faces_eye(double diagonal, Xy right, Xy left)
{
	return xy_cross(right, left) >
		   2 * LOOSE_END * diagonal * (fabs(right.x - left.x) + fabs(right.y - left.y));
}

/*
 * Find such a segment that a ray meets.  Sets its left end, and the step from
 * there to the next point of its outline.
 */
static bool
cast(Barriers *barriers, double diagonal, Xy eye, Xy ray, int32_t *point, int *step)
{
	const Grid *grid = &barriers->grid;
	const Xy *points = barriers->trace.points;
	double reach = diagonal / greater(fabs(ray.x), fabs(ray.y));

	GridWalk walk = grid_walk(grid, eye, (Xy){eye.x + reach * ray.x, eye.y + reach * ray.y});

	for (int64_t square; (square = grid_next_occupied(grid, &walk)) >= 0;
		 host_tick(barriers->host, barriers->steps++))
		for (uint32_t at = grid->first[square]; at < grid->first[square + 1]; at++)
		{
			Xy a = xy_minus(points[grid->segments[at]], eye);
			Xy b = xy_minus(points[grid->segments[at] + 1], eye);
			bool a_left = xy_cross(ray, a) > 0;

			host_tick(barriers->host, barriers->steps++);
			if (a_left == (xy_cross(ray, b) > 0) ||
				barriers_is_exempt(barriers, grid->segments[at]))
				continue;
			if (a_left ? faces_eye(diagonal, b, a) : faces_eye(diagonal, a, b))
			{
				*point = grid->segments[at] + !a_left;
				*step = a_left ? -1 : 1;
				return true;
			}
		}
	return false;
}

/* The sector is widened a little, so that rounding puts no link in the wrong one. */
double
view_depth_squared(Barriers *barriers, Xy eye, int sector)
{
	double diagonal = xy_distance(barriers->chart.low, barriers->chart.high);
	const Xy *points = barriers->trace.points;
	Xy ray = direction_at(sector - 1e-6);
	Xy last = direction_at(sector + 1 + 1e-6);
	double square = 0;
	int32_t point = -1;
	int step = 0;

	for (int shadows = 0; shadows < MAX_SHADOWS; shadows++)
	{
		Xy right;
		Xy left;
		bool closed;

		/*
		 * The next shadow is that of the outline's next segment, or else of whatever
		 * lies behind its corner.
		 */
		if (point > 0 && barriers->joined[step > 0 ? point : point - 1] &&
			faces_eye(diagonal, ray, xy_minus(points[point + step], eye)))
			point += step;
		else if (!cast(barriers, diagonal, eye, ray, &point, &step))
			break;
		right = xy_minus(points[point - step], eye);
		left = xy_minus(points[point], eye);
		closed = xy_cross(last, left) >= 0;
		square = greater(square,
						 greater(square_to_line(ray, right, left),
								 closed ? square_to_line(last, right, left) : xy_dot(left, left)));
		if (closed)
			return 1.01 * square;
		ray = left;
	}
	return INFINITY;
}
