/*
 * values.h
 *	  Numbers from columns of any fitting type, and the complaints
 *	  about values that lines and tables have in common.
 */
#ifndef DOAP_VALUES_H
#define DOAP_VALUES_H

#include "base/metric.h"
#include "catalog/pg_type.h"
#include "topology/symptoms.h"

/* What a column must hold. */
typedef enum Content
{
	CONTENT_ID,
	CONTENT_NUMBER,
	CONTENT_FLAG,
	CONTENT_ANY
} Content;

typedef struct Column
{
	const char *name; /* NULL if there is no such column */
	int index;
	Oid type; /* never a domain */
	bool is_geography;
	bool holds_numbers;			  /* of vertices, even if those have names that look like numbers */
	const char *unused_geography; /* another column, for a hint to name; or NULL */
} Column;

extern bool type_holds(Oid type, Content content);

/* Raises an error if the type cannot hold the content. */
extern Column column_of_type(int index, const char *name, Oid type, Content content);

/* A value as text, in the current memory context. */
extern char *column_text(const Column *column, Datum value);

/*
 * For hints: a geometry column as the argument of a function that takes no
 * geography, and the cast that turns the result back.
 */
extern const char *column_as_geometry(const Column *column);
extern const char *column_cast_back(const Column *column);

extern bool column_number_general(const Column *column, Datum value, double *number);

/* False unless the value is a number, which NaN is not. */
static inline bool
column_number(const Column *column, Datum value, double *number)
{
	if (column->type != FLOAT8OID)
		return column_number_general(column, value, number);
	*number = DatumGetFloat8(value);
	return !isnan(*number);
}

/* False unless the value is a boolean, or a number or text that plainly stands for one. */
extern bool column_flag(const Column *column, Datum value, bool *flag);

static inline bool
point_is_sound(const double *point, int dim)
{
	bool sound = true;

	for (int axis = 0; axis < dim; axis++)
		sound &= fabs(point[axis]) <= MAX_MAGNITUDE;
	return sound;
}

/* Errors and warnings.  A culprit is a phrase such as "edge 7". */
extern void warn_of_jump(const Jump *jump, const Column *column, const char *culprit);
extern _Noreturn void refuse_value(const Column *column, Datum value, bool null, Content content,
								   const char *culprit, const char *hint);
extern _Noreturn void refuse_point(const double *point, int dim, const char *culprit);
extern _Noreturn void refuse_loose_part(const Column *column, const char *culprit, int32 part,
										const char *more);
extern _Noreturn void refuse_overflow(const char *culprit);
extern _Noreturn void refuse_vertex(const char *shown, const char *hint);
extern _Noreturn void refuse_cheap_edge(const char *culprit, double rate, double cost_per_length);

#endif
