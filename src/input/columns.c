/*
 * columns.c
 *	  Finds the columns of a user's query by their names, in any letter case.
 */
#include "postgres.h"

#include "input/columns.h"

#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

static const char *
name_at(const Finder *finder, int index)
{
	return NameStr(TupleDescAttr(finder->found, index)->attname);
}

static Column
take_column(Finder *finder, int index, Content content)
{
	finder->needed = Max(finder->needed, index + 1);
	return column_of_type(index, pstrdup(name_at(finder, index)),
						  TupleDescAttr(finder->found, index)->atttypid, content);
}

Column
find_column(Finder *finder, const char *name, Content content)
{
	Column column = {0};

	for (int i = 0; i < finder->found->natts; i++)
	{
		if (pg_strcasecmp(name_at(finder, i), name) != 0)
			continue;
		if (column.name && content != CONTENT_ANY)
			ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
					errmsg("%s has more than one column named \"%s\"", finder->argument, name),
					errhint("Select only the one that you mean."));
		if (column.name == NULL)
			column = take_column(finder, i, content);
	}
	return column;
}

Column
find_label(Finder *finder)
{
	static const char *const names[] = {"id", "gid", "fid", "ogc_fid"};
	Column column = {0};

	for (size_t i = 0; i < lengthof(names) && column.name == NULL; i++)
		column = find_column(finder, names[i], CONTENT_ANY);
	return column;
}

static const char *
list_columns(const Finder *finder)
{
	StringInfoData list;

	initStringInfo(&list);
	for (int i = 0; i < finder->found->natts; i++)
		appendStringInfo(&list, "%s%s %s", i > 0 ? ", " : "", quote_identifier(name_at(finder, i)),
						 format_type_be(TupleDescAttr(finder->found, i)->atttypid));
	return psprintf("The columns found are: %s.", list.len > 0 ? list.data : "none");
}

void
require_column(const Finder *finder, const Column *column, const char *name, const char *hint)
{
	if (column->name == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("%s has no %s column", finder->argument, name),
				errdetail("%s", list_columns(finder)), errhint("%s", hint));
}

void
require_ids(const Finder *finder, const Column *source, const Column *target)
{
	require_column(finder, source, "source",
				   "Name the vertex columns in a query: SELECT a AS source, b AS target, ...");
	require_column(finder, target, "target",
				   "Name the vertex columns in a query: SELECT a AS source, b AS target, ...");
}

void
refuse_several_geometries(const char *argument, const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
			errmsg("%s has several geometry columns", argument), errdetail("%s", detail),
			errhint("Select only one, or name only the one to use geom."));
}

/* The columns of a type, with this name unless it is NULL.  Returns how many, and the last. */
static int
count_columns(const Finder *finder, Oid type, const char *name, int *index)
{
	int count = 0;

	for (int i = 0; i < finder->found->natts; i++)
		if (getBaseType(TupleDescAttr(finder->found, i)->atttypid) == type &&
			(name == NULL || pg_strcasecmp(name_at(finder, i), name) == 0))
		{
			count++;
			*index = i;
		}
	return count;
}

bool
has_geometry(const Finder *finder, Postgis *postgis)
{
	int unused;

	postgis_find(postgis);
	return count_columns(finder, postgis->geometry, NULL, &unused) +
			   count_columns(finder, postgis->geography, NULL, &unused) >
		   0;
}

/*
 * The only geometry or geography column, or of several the one named geom.
 * Failing that, a geography whose twin is the only geometry, or has its name.
 */
Column
find_geometry(Finder *finder, Postgis *postgis, Column *twin)
{
	int flat = 0;
	int round = 0;
	int unused = 0;
	int nflat;
	int nround;
	Column column;

	postgis_find(postgis);
	nflat = count_columns(finder, postgis->geometry, NULL, &flat);
	nround = count_columns(finder, postgis->geography, NULL, &round);
	if (nflat + nround > 1 && count_columns(finder, postgis->geometry, "geom", &unused) +
									  count_columns(finder, postgis->geography, "geom", &unused) >
								  0)
	{
		nflat = count_columns(finder, postgis->geometry, "geom", &flat);
		nround = count_columns(finder, postgis->geography, "geom", &round);
	}
	else if (nflat > 1 && nround == 1 &&
			 count_columns(finder, postgis->geometry, name_at(finder, round), &flat) == 1)
		nflat = 1;
	if (nflat > 1 || nround > 1 || (nflat + nround > 1 && twin == NULL))
		refuse_several_geometries(finder->argument, list_columns(finder));
	if (nflat + nround == 0)
		return (Column){0};
	if (nflat + nround == 2)
		*twin = take_column(finder, flat, CONTENT_ANY);
	column = take_column(finder, nround > 0 ? round : flat, CONTENT_ANY);
	column.is_geography = nround > 0;
	if (nround == 0 && count_columns(finder, postgis->geography, NULL, &unused) == 1)
		column.unused_geography = pstrdup(name_at(finder, unused));
	return column;
}

Column
find_raster(Finder *finder, Postgis *postgis)
{
	Oid type = postgis_raster_type(postgis);
	int index = 0;
	int count = count_columns(finder, type, NULL, &index);

	if (count > 1 && count_columns(finder, type, "rast", &index) != 1)
		ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
				errmsg("%s has several raster columns", finder->argument),
				errdetail("%s", list_columns(finder)),
				errhint("Select only one, or name only the one to use rast."));
	return count > 0 ? take_column(finder, index, CONTENT_ANY) : (Column){0};
}

static void
find_positions(Finder *finder, Postgis *postgis, bool required, EdgeColumns *columns)
{
	static const char *const names[4] = {"x1", "y1", "x2", "y2"};
	bool any = false;

	columns->geom = find_geometry(finder, postgis, &columns->twin);
	if (columns->geom.name)
		return;
	for (int i = 0; i < 4; i++)
	{
		columns->ends[i] = find_column(finder, names[i], CONTENT_NUMBER);
		any |= columns->ends[i].name != NULL;
	}
	for (int i = 0; any && i < 4; i++)
		require_column(finder, &columns->ends[i], names[i],
					   "Without a geometry, all of x1, y1, x2 and y2 are needed.");
	if (required && !any)
		require_column(finder, &columns->geom, "geometry",
					   "Select a geometry or geography, or x1, y1, x2, y2. Cast WKT in the query: "
					   "wkt::geometry AS geom.");
}

int
columns_of_edges(TupleDesc found, Postgis *postgis, Positions positions, bool for_plan,
				 EdgeColumns *columns)
{
	Finder finder = {"edges", found, 0};

	*columns = (EdgeColumns){0};
	columns->id = find_label(&finder);
	columns->source = find_column(&finder, "source", CONTENT_ID);
	columns->target = find_column(&finder, "target", CONTENT_ID);
	columns->cost = find_column(&finder, "cost", CONTENT_NUMBER);
	columns->reverse_cost = find_column(&finder, "reverse_cost", CONTENT_NUMBER);
	if (for_plan)
		columns->through_only = find_column(&finder, "through_only", CONTENT_FLAG);
	if (positions == POSITIONS_IGNORED)
	{
		require_ids(&finder, &columns->source, &columns->target);
		return finder.needed;
	}
	if (columns->source.name || columns->target.name)
	{
		const char *hint =
			"Select both source and target, or neither to join lines where they share a point.";

		require_column(&finder, &columns->source, "source", hint);
		require_column(&finder, &columns->target, "target", hint);
	}
	find_positions(&finder, postgis,
				   positions == POSITIONS_REQUIRED || !columns->source.name ||
					   (positions == POSITIONS_OPTIONAL && !columns->cost.name),
				   columns);
	return finder.needed;
}

int
columns_of_works(TupleDesc found, WorkColumns *columns)
{
	Finder finder = {"edges", found, 0};

	columns->build_cost = find_column(&finder, "build_cost", CONTENT_NUMBER);
	columns->new_cost = find_column(&finder, "new_cost", CONTENT_NUMBER);
	columns->new_reverse_cost = find_column(&finder, "new_reverse_cost", CONTENT_NUMBER);
	if (columns->new_cost.name || columns->new_reverse_cost.name)
		require_column(
			&finder, &columns->build_cost, "build_cost",
			"A new_cost counts only for an edge that has a price, in a column build_cost.");
	if (columns->build_cost.name)
	{
		columns->work = find_column(&finder, "work", CONTENT_ID);
		columns->kind = find_column(&finder, "kind", CONTENT_ID);
	}
	return finder.needed;
}

int
columns_of_candidates(TupleDesc found, bool need_cost, EdgeColumns *columns)
{
	Finder finder = {"candidates", found, 0};

	*columns = (EdgeColumns){0};
	columns->source = find_column(&finder, "source", CONTENT_ID);
	columns->target = find_column(&finder, "target", CONTENT_ID);
	columns->cost = find_column(&finder, "cost", CONTENT_NUMBER);
	require_ids(&finder, &columns->source, &columns->target);
	if (need_cost)
		require_column(&finder, &columns->cost, "cost",
					   "Give each candidate a cost, or give the edges a geometry to price it by.");
	return finder.needed;
}
