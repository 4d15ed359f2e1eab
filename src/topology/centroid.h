/*
 * centroid.h
 *	  The centre of mass of a shape, on a plane or a sphere.
 */
#ifndef DOAP_CENTROID_H
#define DOAP_CENTROID_H

#include "topology/shape.h"

/*
 * That of its areas; if it has none, of its lines; and failing those, of its points.
 * The shape must have been read with any_type, and not be empty.
 */
extern void shape_centroid(const Shape *shape, bool geodetic, double *point);

#endif
