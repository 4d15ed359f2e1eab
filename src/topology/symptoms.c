/*
 * symptoms.c
 *	  Signs that coordinates do not mean what they seem to.
 */
#include "topology/symptoms.h"

#include "base/util.h"

/* The steps of each line that a footprint looks at. */
#define SAMPLED_STEPS 32

/* A jump drops by this much at least, and by this share of its run. */
#define LEAST_DROP 10
#define LEAST_SLOPE 0.2

/*
 * A step that is steeper than this is taken for a shaft, unless it is deeper than any
 * real shaft.
 */
#define GREATEST_REAL_DROP 1000
#define SHAFT_SLOPE 1000

void
footprint_add(Footprint *footprint, const double *coords, int stride, int32_t count)
{
	int64_t samples = LEAST(count - 1, SAMPLED_STEPS);

	range_add(&footprint->x, coords[0]);
	range_add(&footprint->y, coords[1]);
	for (int64_t i = 1; i <= samples; i++)
	{
		const double *to = coords + i * (count - 1) / samples * stride;
		double step = greater(fabs(to[0] - to[-stride]), fabs(to[1] - to[1 - stride]));

		range_add(&footprint->x, to[0]);
		range_add(&footprint->y, to[1]);
		footprint->steps += step > 0;
		footprint->short_steps += step > 0 && step < SHORT_STEP;
	}
}

bool
footprint_looks_like_degrees(const Footprint *footprint)
{
	return point_may_be_degrees((double[]){footprint->x.low, footprint->y.low}) &&
		   point_may_be_degrees((double[]){footprint->x.high, footprint->y.high}) &&
		   2 * footprint->short_steps > footprint->steps &&
		   (footprint->x.low > 1 || footprint->x.high < -1 || footprint->y.low > 1 ||
			footprint->y.high < -1);
}

/* Is this one of the numbers, other than 0, that surveys and rasters write for no data? */
static bool
is_no_data(double height)
{
	static const double marks[] = {999, 9999, 32767, 32768, 65535};
	double size = fabs(height);

	for (size_t i = 0; size >= marks[0] && i < sizeof(marks) / sizeof(marks[0]); i++)
		if (size == marks[i] || (height < 0 && floor(size) == marks[i]))
			return true;
	return size >= 99999 || height == -99;
}

bool
heights_jump(double doubtful, double other)
{
	double drop = fabs(other - doubtful);

	return (doubtful == 0 || is_no_data(doubtful)) && !is_no_data(other) && drop >= LEAST_DROP &&
		   drop > lesser(fabs(doubtful) / 2, GREATEST_REAL_DROP);
}

static void
keep_greater(Jump *worst, Jump jump)
{
	if (jump.drop > worst->drop || (jump.drop == worst->drop && jump.label < worst->label))
		*worst = jump;
}

/* Look at the step from a point with a doubtful height to a neighbour.  beyond is the other one. */
static void
check_step(Heights *heights, const Space *space, const double *point, const double *neighbour,
		   const double *beyond, Jump jump)
{
	Space plan = {2, space->spheroid};
	double run;

	jump.unknown = point[2];
	jump.known = neighbour[2];
	jump.drop = fabs(jump.known - jump.unknown);
	if (!heights_jump(jump.unknown, jump.known))
		return;
	run = space_distance(&plan, point, neighbour);
	if (jump.drop < LEAST_SLOPE * run ||
		(jump.drop > SHAFT_SLOPE * run && fabs(jump.unknown) < GREATEST_REAL_DROP))
		return;
	if (jump.unknown != 0 || (beyond && fabs(beyond[2] - jump.known) < jump.drop / 4))
		keep_greater(&heights->certain, jump);
	else
		keep_greater(&heights->to_zero, jump);
}

void
heights_add(Heights *heights, Host *host, const Space *space, const double *coords, int stride,
			int32_t count, int64_t label)
{
	double sum = 0;

	heights->points += count;
	for (int32_t i = 0; i < count; i++)
	{
		const double *point = coords + (size_t) i * stride;
		const double *before = i > 0 ? point - stride : NULL;
		const double *after = i + 1 < count ? point + stride : NULL;
		Jump jump = {.label = label, .point = i};

		host_tick(host, i);
		heights->zeros += point[2] == 0;
		if (point[2] != 0 && !is_no_data(point[2]))
		{
			sum += fabs(point[2]);
			continue;
		}
		if (before)
			check_step(heights, space, point, before, after, jump);
		if (after)
			check_step(heights, space, point, after, before, jump);
	}
	heights->sum += sum;
}

/* 0 is a real height where many points have it, or where the land is low. */
const Jump *
heights_worst(const Heights *heights)
{
	if (heights->certain.drop > 0 &&
		(heights->certain.unknown != 0 || 2 * heights->zeros < heights->points))
		return &heights->certain;
	if (heights->to_zero.drop > 0 && 2 * heights->zeros < heights->points &&
		heights->sum / (double) (heights->points - heights->zeros) > heights->to_zero.drop / 2)
		return &heights->to_zero;
	return NULL;
}
