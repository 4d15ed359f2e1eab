/*
 * arc.c
 *	  A circular arc as short steps that keep its true length.
 *
 * The centre of a nearly straight arc is ill-conditioned, so we never find it.
 * Each half is known by its chord and by the angle between chord and tangent,
 * which equals the angle under which the third point sees that chord.
 */
#include "topology/arc.h"

#include "base/metric.h"
#include "base/util.h"

#define RIGHT_ANGLE 1.57079632679489661923

static void
set_step(ArcStep *step, const double *point, int dim, double length)
{
	memcpy(step->point, point, dim * sizeof(double));
	step->length = length;
}

/* The angle from a to b as seen from eye; positive is anticlockwise. */
static double
angle_at(const double *eye, const double *a, const double *b)
{
	double ax = a[0] - eye[0];
	double ay = a[1] - eye[1];
	double bx = b[0] - eye[0];
	double by = b[1] - eye[1];

	return atan2(ax * by - ay * bx, ax * bx + ay * by);
}

/*
 * Draw the half of an arc between an outer point and the middle one.  That half turns
 * left by twice the angle.  points[i] is i steps from outer.  Returns the length of a
 * step.
 */
static double
draw_half(const double *outer, const double *middle, double angle, int dim, double (*points)[3])
{
	double dx = middle[0] - outer[0];
	double dy = middle[1] - outer[1];
	double dz = dim > 2 ? middle[2] - outer[2] : 0;

	for (int i = 1; i < HALF_STEPS; i++)
	{
		double share = (double) i / HALF_STEPS;
		double scale = sin(share * angle) / sin(angle);
		double turn = (share - 1) * angle;

		points[i][0] = outer[0] + scale * (dx * cos(turn) - dy * sin(turn));
		points[i][1] = outer[1] + scale * (dx * sin(turn) + dy * cos(turn));
		points[i][2] = dim > 2 ? outer[2] + share * dz : 0;
	}
	memcpy(points[0], outer, dim * sizeof(double));
	memcpy(points[HALF_STEPS], middle, dim * sizeof(double));
	return hypot(hypot(dx, dy) * angle / sin(angle), dz) / HALF_STEPS;
}

int
arc_draw(const double *start, const double *middle, const double *end, int dim, ArcStep *steps)
{
	bool circle = point_compare(start, end, 2) == 0;
	double first = circle ? RIGHT_ANGLE : angle_at(end, start, middle);
	double second = circle ? -RIGHT_ANGLE : angle_at(start, end, middle);
	double points[HALF_STEPS + 1][3];
	double length;

	/* The points lie on a straight line, or have a bad coordinate that the caller will report. */
	if (!(fabs(sin(first)) > 1e-14 && fabs(sin(second)) > 1e-14))
	{
		set_step(&steps[0], middle, dim, -1);
		set_step(&steps[1], end, dim, -1);
		return 2;
	}
	length = draw_half(start, middle, first, dim, points);
	for (int i = 0; i < HALF_STEPS; i++)
		set_step(&steps[i], points[i + 1], dim, length);
	length = draw_half(end, middle, second, dim, points);
	for (int i = 0; i < HALF_STEPS; i++)
		set_step(&steps[HALF_STEPS + i], points[HALF_STEPS - 1 - i], dim, length);
	return ARC_STEPS;
}
