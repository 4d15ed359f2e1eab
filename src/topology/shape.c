/*
 * shape.c
 *	  PostGIS's bytes as arrays of points.
 */
#include "topology/shape.h"

#include "base/util.h"
#include "topology/arc.h"

/* The flags of GSERIALIZED version 2. */
#define SERIALIZED_Z 0x01
#define SERIALIZED_M 0x02
#define SERIALIZED_BOX 0x04
#define SERIALIZED_GEODETIC 0x08
#define SERIALIZED_VERSION_2 0x40

#define HOST_IS_LITTLE_ENDIAN (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

typedef struct Cursor
{
	const uint8_t *at;
	size_t left;
	bool swapped; /* the geometry at hand is in the other byte order */
	bool failed;
	int ordinates; /* in each of its points */
} Cursor;

/* Copy the next number, or leave zero and fail. */
static inline void
take(Cursor *cursor, void *number, size_t size)
{
	if (cursor->left < size)
	{
		memset(number, 0, size);
		cursor->failed = true;
		return;
	}
	if (cursor->swapped)
		for (size_t i = 0; i < size; i++)
			((uint8_t *) number)[i] = cursor->at[size - 1 - i];
	else
		memcpy(number, cursor->at, size);
	cursor->at += size;
	cursor->left -= size;
}

static uint32_t
take_word(Cursor *cursor)
{
	uint32_t word;

	take(cursor, &word, sizeof(word));
	return word;
}

static void
take_point(Cursor *cursor, double point[4])
{
	for (int i = 0; i < cursor->ordinates; i++)
		take(cursor, &point[i], sizeof(double));
}

static void
add_point(Shape *shape, const double *point, double arc)
{
	size_t at = shape->npoints++;

	host_tick(shape->host, (int64_t) at);
	RESERVE(shape->host, shape->buffer, shape->buffer_capacity, (at + 1) * shape->dim);
	memcpy(shape->buffer + at * shape->dim, point, shape->dim * sizeof(double));
	if (!shape->has_arcs)
		return;
	RESERVE(shape->host, shape->arcs, shape->arcs_capacity, at + 1);
	shape->arcs[at] = arc;
}

/* End the part at hand, unless it has no points. */
static inline void
end_part(Shape *shape, PartKind kind)
{
	if (shape->npoints == shape_part_start(shape, shape->nparts))
		return;
	RESERVE(shape->host, shape->part_ends, shape->parts_capacity, (size_t) shape->nparts + 1);
	if (shape->any_type)
	{
		RESERVE(shape->host, shape->part_kinds, shape->kinds_capacity, (size_t) shape->nparts + 1);
		shape->part_kinds[shape->nparts] = kind;
	}
	shape->part_ends[shape->nparts++] = shape->npoints;
}

static void
read_arcs(Shape *shape, Cursor *cursor, uint32_t count)
{
	double control[3][4] = {{0}};

	if (!shape->has_arcs)
	{
		RESERVE(shape->host, shape->arcs, shape->arcs_capacity, (size_t) shape->npoints);
		array_set_all(shape->host, shape->arcs, shape->npoints, -1);
		shape->has_arcs = true;
	}
	take_point(cursor, control[0]);
	add_point(shape, control[0], -1);
	for (uint32_t i = 1; i < count; i += 2)
	{
		ArcStep steps[ARC_STEPS];
		int nsteps;

		take_point(cursor, control[1]);
		take_point(cursor, control[2]);
		nsteps = arc_draw(control[0], control[1], control[2], shape->dim, steps);
		for (int step = 0; step < nsteps; step++)
			add_point(shape, steps[step].point, steps[step].length);
		memcpy(control[0], control[2], sizeof(control[0]));
	}
}

/* Read the points of a LINESTRING or a CIRCULARSTRING. */
static void
read_points(Shape *shape, Cursor *cursor, uint32_t count)
{
	bool curved = shape->type == WKB_CIRCULARSTRING && count > 0;
	double point[4] = {0};

	if (count > cursor->left / (cursor->ordinates * sizeof(double)) || (curved && count % 2 == 0) ||
		(int64_t) count * (curved ? ARC_STEPS : 1) >= INT32_MAX - shape->npoints)
		cursor->failed = true;
	else if (curved)
		read_arcs(shape, cursor, count);
	else
		for (uint32_t i = 0; i < count; i++)
		{
			take_point(cursor, point);
			add_point(shape, point, -1);
		}
}

/* Read what starts every geometry.  All in one value must agree on having Z. */
static void
read_header(Shape *shape, Cursor *cursor)
{
	uint8_t little_endian;
	uint32_t word;
	int dim;

	take(cursor, &little_endian, 1);
	cursor->swapped = little_endian != HOST_IS_LITTLE_ENDIAN;
	word = take_word(cursor);
	dim = word & EWKB_HAS_Z ? 3 : 2;
	cursor->ordinates = dim + ((word & EWKB_HAS_M) != 0);
	if (word & EWKB_HAS_SRID)
		shape->srid = (int32_t) take_word(cursor);
	word &= ~(EWKB_HAS_Z | EWKB_HAS_M | EWKB_HAS_SRID);
	if (little_endian > 1 || word < WKB_POINT || (shape->dim != 0 && dim != shape->dim))
	{
		cursor->failed = true;
		return;
	}
	shape->type = word;
	shape->stride = shape->dim = dim;
}

static bool
is_collection(uint32_t type)
{
	return type == WKB_MULTILINESTRING || type == WKB_MULTICURVE ||
		   type == WKB_GEOMETRYCOLLECTION || type == WKB_COMPOUNDCURVE || type == WKB_MULTIPOINT;
}

static bool
holds_surfaces(uint32_t type)
{
	return type == WKB_MULTIPOLYGON || type == WKB_MULTISURFACE || type == WKB_POLYHEDRALSURFACE ||
		   type == WKB_TIN || type == WKB_CURVEPOLYGON;
}

/* Read the rings of a POLYGON or a TRIANGLE. */
static void
read_rings(Shape *shape, Cursor *cursor, uint32_t count)
{
	int32_t first = shape->nparts;

	for (uint32_t ring = 0; ring < count && !cursor->failed; ring++)
	{
		host_tick(shape->host, ring);
		read_points(shape, cursor, take_word(cursor));
		end_part(shape, shape->nparts == first ? PART_SHELL : PART_HOLE);
	}
}

/* WKB lists a collection's members right after it, so a count of those to come is all we need. */
ShapeStatus
shape_from_ewkb(Shape *shape, const uint8_t *bytes, size_t size)
{
	Cursor cursor = {.at = bytes, .left = size};
	uint64_t in_compound = 0; /* members to come that continue the part */
	uint64_t rings = 0;		  /* parts to come that belong to a CURVEPOLYGON */
	int32_t shell = 0;		  /* and its first */

	shape->srid = shape->dim = shape->npoints = shape->nparts = 0;
	shape->has_arcs = false;
	for (uint64_t pending = 1; pending > 0 && !cursor.failed; pending--)
	{
		double point[4] = {0};
		uint32_t count;

		host_tick(shape->host, (int64_t) pending);
		read_header(shape, &cursor);
		if (cursor.failed)
			break;
		if (shape->type > WKB_TRIANGLE ||
			(shape->type > WKB_MULTISURFACE && shape->type < WKB_POLYHEDRALSURFACE))
			return SHAPE_UNKNOWN;
		in_compound -= in_compound > 0;
		if (shape->type == WKB_POINT)
		{
			take_point(&cursor, point);
			count = !isnan(point[0]) || !isnan(point[1]); /* POINT EMPTY has NaNs */
		}
		else
			count = take_word(&cursor);

		if (shape->type == WKB_LINESTRING || shape->type == WKB_CIRCULARSTRING)
			read_points(shape, &cursor, count);
		else if (is_collection(shape->type) || (shape->any_type && holds_surfaces(shape->type)))
		{
			pending += count;
			in_compound += shape->type == WKB_COMPOUNDCURVE ? count : 0;
		}
		else if (shape->any_type && shape->type != WKB_POINT)
			read_rings(shape, &cursor, count);
		else if (shape->any_type && count > 0)
			add_point(shape, point, -1);
		else if (shape->type == WKB_POINT && count > 0 && !cursor.failed && pending == 1 &&
				 shape->npoints == 0)
		{
			add_point(shape, point, -1);
			end_part(shape, PART_LINE);
			shape->coords = shape->buffer;
			return SHAPE_POINT;
		}
		else if (count > 0 && !cursor.failed)
			return SHAPE_NOT_LINEAR;
		if (shape->type == WKB_CURVEPOLYGON)
		{
			rings = count;
			shell = shape->nparts;
		}
		else if (in_compound == 0)
		{
			end_part(shape, rings == 0				 ? PART_LINE
							: shape->nparts == shell ? PART_SHELL
													 : PART_HOLE);
			rings -= rings > 0;
		}
	}
	shape->coords = shape->buffer;
	return cursor.failed || cursor.left > 0 || in_compound > 0 ? SHAPE_MALFORMED : SHAPE_OK;
}

/* The format: 3 bytes of SRID, flags, maybe a box, and then type, count and contents. */
bool
shape_from_serialized(Shape *shape, const uint8_t *bytes, size_t size)
{
	Cursor cursor = {.at = bytes, .left = size};
	uint8_t flags = size >= 4 ? bytes[3] : 0;
	int dim = flags & SERIALIZED_Z ? 3 : 2;
	int stride = dim + ((flags & SERIALIZED_M) != 0);
	size_t header = 4;
	uint32_t type;
	uint32_t count;

	if (flags & SERIALIZED_BOX)
		header += 2 * sizeof(float) * (flags & SERIALIZED_GEODETIC ? 3 : stride);
	if ((flags & 0xF0) != SERIALIZED_VERSION_2 || size < header)
		return false;
	cursor.at += header;
	cursor.left -= header;
	type = take_word(&cursor);
	count = take_word(&cursor);
	if ((type == WKB_MULTILINESTRING || type == WKB_MULTIPOLYGON) && count == 1)
	{
		type = take_word(&cursor);
		count = take_word(&cursor);
	}
	if (type == WKB_POLYGON && count == 1 && shape->any_type)
	{
		count = take_word(&cursor);
		take_word(&cursor); /* padding */
	}
	else if (type != WKB_LINESTRING && !(type == WKB_POINT && shape->any_type))
		return false;
	if (cursor.failed || count == 0 || count >= INT32_MAX ||
		cursor.left != (size_t) count * stride * sizeof(double))
		return false;

	/* A short value in a table has no padding. */
	if ((uintptr_t) cursor.at % _Alignof(double) == 0)
		shape->coords = (const double *) cursor.at;
	else
	{
		RESERVE(shape->host, shape->buffer, shape->buffer_capacity, (size_t) count * stride);
		shape->coords = memcpy(shape->buffer, cursor.at, cursor.left);
	}
	shape->type = type;
	shape->srid = (bytes[0] << 16 | bytes[1] << 8 | bytes[2]) & 0x1FFFFF;
	shape->dim = dim;
	shape->stride = stride;
	shape->npoints = (int32_t) count;
	shape->nparts = 0;
	shape->has_arcs = false;
	end_part(shape, type == WKB_POLYGON ? PART_SHELL : PART_LINE);
	return true;
}

int32_t
shape_first_break(const Shape *shape, const Space *space)
{
	for (int32_t part = 1; part < shape->nparts; part++)
	{
		host_tick(shape->host, part);
		if (shape_step(shape, space, shape->part_ends[part - 1]) != 0)
			return part;
	}
	return 0;
}

static void
swap(double *a, double *b)
{
	double held = *a;

	*a = *b;
	*b = held;
}

/* A shape of several parts is always in its own buffer. */
bool
shape_chain_reversed(Shape *shape, const Space *space)
{
	for (int32_t part = 1; part < shape->nparts; part++)
	{
		host_tick(shape->host, part);
		if (space_distance(space, shape_point(shape, shape_part_start(shape, part - 1)),
						   shape_point(shape, shape->part_ends[part] - 1)) != 0)
			return false;
	}
	for (int32_t part = 0; part < shape->nparts; part++)
		for (size_t i = shape_part_start(shape, part), j = shape->part_ends[part] - 1; i < j;
			 i++, j--)
		{
			host_tick(shape->host, (int64_t) (i + part));
			for (int axis = 0; axis < shape->dim; axis++)
				swap(&shape->buffer[i * shape->dim + axis], &shape->buffer[j * shape->dim + axis]);
			if (shape->has_arcs)
				swap(&shape->arcs[i + 1], &shape->arcs[j]);
		}
	return true;
}
