/*
 * shape.c
 *	  Fuzzes the readers of EWKB and of PostGIS's own format.
 */
#include "topology/centroid.h"

#include <stdlib.h>

#include "host.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* The parts must cover the points, and every step must be there to read. */
static void
check(Shape *shape)
{
	Space space = {.dim = shape->dim};
	int32_t covered = 0;

	for (int32_t part = 0; part < shape->nparts; part++)
	{
		if (shape->part_ends[part] <= covered ||
			(shape->any_type && shape->part_kinds[part] == PART_HOLE && part == 0))
			abort();
		covered = shape->part_ends[part];
	}
	if (covered != shape->npoints || shape_first_break(shape, &space) > shape->nparts)
		abort();
	if (shape->any_type && shape->npoints > 0)
		shape_centroid(shape, shape->npoints % 2, (double[2]){0});
	if (shape->nparts > 1)
		shape_chain_reversed(shape, &space);
	for (int32_t point = 1; point < shape->npoints; point++)
		if (shape_step(shape, &space, point) < 0)
			abort();
}

/* One shape takes all three reads, as it does row after row. */
int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	Host host = {0};
	Shape shape = {.host = &host, .any_type = size % 2};

	if (shape_from_ewkb(&shape, bytes, size) <= SHAPE_POINT)
		check(&shape);
	for (size_t skip = 0; skip <= 4 && skip <= size; skip += 4)
		if (shape_from_serialized(&shape, bytes + skip, size - skip))
			check(&shape);
	host_reset(&host);
	return 0;
}
