/*
 * values.c
 *	  Numbers from columns of any fitting type, and complaints about values.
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

bool
type_holds(Oid type, Content content)
{
	Oid base = getBaseType(type);

	return content == CONTENT_ANY || base == INT2OID || base == INT4OID || base == INT8OID ||
		   base == FLOAT4OID || base == FLOAT8OID || base == NUMERICOID || base == UNKNOWNOID ||
		   TypeCategory(base) == TYPCATEGORY_STRING ||
		   (content == CONTENT_FLAG && base == BOOLOID) ||
		   (content == CONTENT_ID && (base == UUIDOID || type_is_enum(base)));
}

Column
column_of_type(int index, const char *name, Oid type, Content content)
{
	Oid base = getBaseType(type);

	if (!type_holds(base, content))
		ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
				errmsg("column \"%s\" has type %s, which is not %s", name, format_type_be(type),
					   content == CONTENT_ID	 ? "a number or a name"
					   : content == CONTENT_FLAG ? "a boolean"
												 : "a number"),
				content == CONTENT_ID
					? errhint("If it holds ids, select %1$s::text AS %1$s.", quote_identifier(name))
				: base == INTERVALOID
					? errhint("Select extract(epoch FROM %1$s) AS %1$s.", quote_identifier(name))
					: errhint("Convert it to a %s in the query.",
							  content == CONTENT_FLAG ? "boolean" : "number"));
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

bool
column_flag(const Column *column, Datum value, bool *flag)
{
	const char *text;
	size_t length;
	double number;

	*flag = column->type == BOOLOID && DatumGetBool(value);
	if (column->type == BOOLOID)
		return true;
	if (column_number(column, value, &number))
	{
		*flag = number == 1;
		return number == 0 || number == 1;
	}
	text = column_text(column, value);
	text += strspn(text, " ");
	length = strcspn(text, " ");
	return is_blank(text) || (is_blank(text + length) && parse_bool_with_len(text, length, flag));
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
				errhint("Leave it out with WHERE %s IS NOT NULL.%s", quote_identifier(column->name),
						content == CONTENT_ID ? "" : " Or fill it in with coalesce."));
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has %s \"%s\", which is not %s", culprit, column->name,
				   clipped(column_text(column, value)),
				   content == CONTENT_ID	 ? "a valid id"
				   : content == CONTENT_FLAG ? "true or false"
											 : "a valid number"),
			errhint("%s", hint));
}

void
warn_of_jump(const Jump *jump, const Column *column, const char *culprit)
{
	ereport(WARNING, errcode(ERRCODE_WARNING),
			errmsg("%s has the height %g, which seems to stand for no data", culprit,
				   jump->unknown),
			errdetail("The next point is at %g, and that slope counts as length.", jump->known),
			errhint("To leave heights out, select ST_Force2D(%s)%s.", column_as_geometry(column),
					column_cast_back(column)));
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
refuse_loose_part(const Column *column, const char *culprit, int32 part, const char *more)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("part %d of %s does not start where part %d ends", part + 1, culprit, part),
			errhint("Join the parts with ST_LineMerge(%s)%s.%s", column_as_geometry(column),
					column_cast_back(column), more));
}

void
refuse_overflow(const char *culprit)
{
	ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
			errmsg("lengths or costs overflow at %s", culprit),
			errhint("Use larger units. To close an edge, give it the cost 'Infinity' or -1."));
}

void
refuse_vertex(const char *shown, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("vertex %s does not exist", shown), errhint("%s", hint));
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
