/*
 * values.c
 *	  Ids and numbers from columns of any fitting type.
 */
#include "postgres.h"

#include "input/values.h"

#include <ctype.h>

#include "fmgr.h"
#include "mb/pg_wchar.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"

/* The most bytes of a bad value that an error shows. */
#define MAX_SHOWN 40

Column
column_of_type(int index, const char *name, Oid type, Content content)
{
	Oid base = getBaseType(type);
	bool fits = base == INT2OID || base == INT4OID || base == INT8OID || base == FLOAT4OID ||
				base == FLOAT8OID || base == NUMERICOID || base == UNKNOWNOID ||
				TypeCategory(base) == TYPCATEGORY_STRING;

	if (!fits && content != CONTENT_ANY)
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" has type %s, which is not a number", name,
					   format_type_be(type)),
				content == CONTENT_ID ? errhint("Use whole numbers as ids, or leave out source and "
												"target to join lines where they share a point.")
				: base == INTERVALOID
					? errhint("Select extract(epoch FROM %1$s) AS %1$s.", quote_identifier(name))
					: errhint("Convert it to a number in the query."));
	return (Column){.name = name, .index = index, .type = base};
}

const char *
column_as_geometry(const Column *column)
{
	return psprintf("%s%s", quote_identifier(column->name),
					column->is_geography ? "::geometry" : "");
}

const char *
column_cast_back(const Column *column)
{
	return column->is_geography ? "::geography" : "";
}

char *
column_text(const Column *column, Datum value)
{
	Oid function;
	bool is_varlena;

	if (column->type == TEXTOID || column->type == VARCHAROID)
		return TextDatumGetCString(value);
	if (column->type == NUMERICOID)
		return DatumGetCString(DirectFunctionCall1(numeric_out, value));
	getTypeOutputInfo(column->type, &function, &is_varlena);
	return OidOutputFunctionCall(function, value);
}

static bool
is_blank(const char *text)
{
	while (isspace((unsigned char) *text))
		text++;
	return *text == '\0';
}

/* Digits, maybe with a point and zeros.  An exponent is refused: it shows that digits were lost. */
static bool
parse_id(const char *text, int64 *id)
{
	char *end;

	errno = 0;
	*id = strtoll(text, &end, 10);
	if (errno != 0 || end == text)
		return false;
	if (*end == '.')
		end += 1 + strspn(end + 1, "0");
	return is_blank(end);
}

static bool
whole_double(double value, int64 *id)
{
	if (value != rint(value) || !FLOAT8_FITS_IN_INT64(value))
		return false;
	*id = (int64) value;
	return true;
}

bool
column_id_general(const Column *column, Datum value, int64 *id)
{
	switch (column->type)
	{
		case INT2OID:
			*id = DatumGetInt16(value);
			return true;
		case INT4OID:
			*id = DatumGetInt32(value);
			return true;
		case FLOAT4OID:
			return whole_double(DatumGetFloat4(value), id);
		case FLOAT8OID:
			return whole_double(DatumGetFloat8(value), id);
		default:
			return parse_id(column_text(column, value), id);
	}
}

static bool
parse_number(const char *text, double *number)
{
	char *end;

	errno = 0;
	*number = strtod(text, &end);
	return end != text && is_blank(end) && !strpbrk(text, "xX") && !isnan(*number) &&
		   !(errno == ERANGE && isinf(*number));
}

bool
column_number_general(const Column *column, Datum value, double *number)
{
	switch (column->type)
	{
		case INT2OID:
			*number = DatumGetInt16(value);
			return true;
		case INT4OID:
			*number = DatumGetInt32(value);
			return true;
		case INT8OID:
			*number = (double) DatumGetInt64(value);
			return true;
		case FLOAT4OID:
			*number = DatumGetFloat4(value);
			return !isnan(*number);
		default:
			return parse_number(column_text(column, value), number);
	}
}

static const char *
clipped(char *text)
{
	int length = (int) strlen(text);
	int kept = pg_mbcliplen(text, length, MAX_SHOWN);

	return kept < length ? psprintf("%.*s...", kept, text) : text;
}

void
refuse_value(const Column *column, Datum value, bool null, Content content, const char *culprit,
			 const char *hint)
{
	if (null)
		ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
				errmsg("%s has a NULL %s", culprit, column->name),
				errhint("Leave it out with WHERE %s IS NOT NULL. %s",
						quote_identifier(column->name),
						content == CONTENT_ID ? hint : "Or fill it in with coalesce."));
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has %s \"%s\", which is not %s", culprit, column->name,
				   clipped(column_text(column, value)),
				   content == CONTENT_ID ? "a 64-bit whole number" : "a valid number"),
			errhint("%s", hint));
}

void
refuse_point(const double *point, int dim, const char *culprit)
{
	while (--dim > 0 && point_is_sound(point, 1))
		point++;
	ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("%s has the coordinate %s, which cannot be measured", culprit,
				   float8out_internal(*point)),
			errhint("Correct or remove the point. If only heights are bad, drop them with "
					"ST_Force2D."));
}

void
refuse_overflow(const char *culprit)
{
	ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("lengths or costs overflow at %s", culprit),
			errhint("Use larger units. To close an edge, give it the cost 'Infinity' or -1."));
}

void
refuse_vertex(int64 id, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("vertex %lld does not exist", (long long) id), errhint("%s", hint));
}

void
refuse_cheap_edge(const char *culprit, double rate, double cost_per_length)
{
	ereport(
		ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
		errmsg("%s is cheaper than its straight line, which the published method does not allow",
			   culprit),
		errdetail("It costs %.10g per unit of straight length, and cost_per_length is %.10g.", rate,
				  cost_per_length),
		errhint("Use method => 'auto', which is exact for any costs."));
}
