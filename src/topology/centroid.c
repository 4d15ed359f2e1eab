/*
 * centroid.c
 *	  The centre of mass of a shape, on a plane or a sphere.
 *
 * PostGIS's own is no use for geography: it misplaces polygons that have holes or
 * are concave, and crashes on an empty member.  Here a sphere's points are unit
 * vectors, joined by chords, and so the plane's formulas serve both.
 */
#include "topology/centroid.h"

/* An area counts as zero if it is less than this share of the square of its outline's length. */
#define FLAT 1e-9

typedef struct Vector
{
	double axes[3];
} Vector;

typedef struct Mass
{
	double weight;
	Vector moment;
} Mass;

/* x + scale * y */
static inline Vector
plus(Vector x, double scale, Vector y)
{
	for (int axis = 0; axis < 3; axis++)
		x.axes[axis] += scale * y.axes[axis];
	return x;
}

static inline double
dot(Vector x, Vector y)
{
	return x.axes[0] * y.axes[0] + x.axes[1] * y.axes[1] + x.axes[2] * y.axes[2];
}

static inline Vector
cross(Vector x, Vector y)
{
	return (Vector){{x.axes[1] * y.axes[2] - x.axes[2] * y.axes[1],
					 x.axes[2] * y.axes[0] - x.axes[0] * y.axes[2],
					 x.axes[0] * y.axes[1] - x.axes[1] * y.axes[0]}};
}

static Vector
vector_of(const double *point, bool geodetic)
{
	if (!geodetic)
		return (Vector){{point[0], point[1], 0}};
	return (Vector){{cos(point[1] * DEGREE) * cos(point[0] * DEGREE),
					 cos(point[1] * DEGREE) * sin(point[0] * DEGREE), sin(point[1] * DEGREE)}};
}

/* Add a weight at the mean of some points, given their sum. */
static inline void
add_mass(Mass *mass, double weight, Vector sum, double count)
{
	mass->weight += weight;
	mass->moment = plus(mass->moment, weight / count, sum);
}

/* Add a part to the mass of points, of lines or of areas.  Positions are relative to an origin. */
static void
add_part(const Shape *shape, int32_t part, bool geodetic, Vector origin, Mass *masses)
{
	int32_t start = shape_part_start(shape, part);
	Vector apex = vector_of(shape_point(shape, start), geodetic);
	Vector up = geodetic ? apex : (Vector){{0, 0, 1}};
	Vector offset = plus(apex, -1, origin);
	Vector a = {{0}};
	Mass ring = {0};

	add_mass(&masses[0], 1, offset, 1);
	for (int32_t i = start + 1; i < shape->part_ends[part]; i++)
	{
		Vector b = plus(vector_of(shape_point(shape, i), geodetic), -1, apex);
		Vector step = plus(b, -1, a);

		host_tick(shape->host, i);
		add_mass(&masses[1], sqrt(dot(step, step)), plus(plus(a, 1, b), 2, offset), 2);
		add_mass(&ring, dot(cross(a, b), up) / 2, plus(plus(a, 1, b), 3, offset), 3);
		a = b;
	}
	if (shape->part_kinds[part] != PART_LINE)
	{
		double sign = (ring.weight > 0) == (shape->part_kinds[part] == PART_SHELL) ? 1 : -1;

		masses[2].weight += sign * ring.weight;
		masses[2].moment = plus(masses[2].moment, sign, ring.moment);
	}
}

void
shape_centroid(const Shape *shape, bool geodetic, double *point)
{
	Vector origin = vector_of(shape_point(shape, 0), geodetic);
	Mass masses[3] = {{0}};
	const Mass *mass;
	Vector centre;

	for (int32_t part = 0; part < shape->nparts; part++)
	{
		host_tick(shape->host, part);
		add_part(shape, part, geodetic, origin, masses);
	}
	mass = masses[2].weight > FLAT * masses[1].weight * masses[1].weight ? &masses[2]
		   : masses[1].weight > 0										 ? &masses[1]
																		 : &masses[0];
	for (int axis = 0; axis < 3; axis++)
		centre.axes[axis] = origin.axes[axis] + mass->moment.axes[axis] / mass->weight;
	point[0] = geodetic ? atan2(centre.axes[1], centre.axes[0]) / DEGREE : centre.axes[0];
	point[1] = geodetic ? atan2(centre.axes[2], hypot(centre.axes[0], centre.axes[1])) / DEGREE
						: centre.axes[1];
}
