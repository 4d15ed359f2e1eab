/*
 * columns.h
 *	  Finds the columns of a user's query by their names, in any letter case.
 */
#ifndef DOAP_COLUMNS_H
#define DOAP_COLUMNS_H

#include "access/tupdesc.h"
#include "input/postgis.h"
#include "input/values.h"

/* Only doap_improve reads these, and a function that is given its rows. */
typedef struct WorkColumns
{
	Column build_cost;
	Column new_cost;
	Column new_reverse_cost;
	Column work;
	Column kind;
} WorkColumns;

typedef struct EdgeColumns
{
	Column id;
	Column source;
	Column target;
	Column cost;
	Column reverse_cost;
	Column through_only; /* only in a plan */
	WorkColumns works;
	Column geom;
	Column twin;	   /* a geometry that must be the same shape as geom, a geography */
	Column ends[4];	   /* x1, y1, x2, y2, if there is no geom */
	bool in_aggregate; /* source and target cannot be left out */
} EdgeColumns;

/* Whether a call needs the positions of the vertices. */
typedef enum Positions
{
	POSITIONS_REQUIRED,
	POSITIONS_OPTIONAL, /* if there are ids and costs */
	POSITIONS_IF_ANY,	/* ids alone will do */
	POSITIONS_IGNORED
} Positions;

/* The columns of a query, and how many of the leading ones are needed so far. */
typedef struct Finder
{
	const char *argument;
	TupleDesc found;
	int needed;
} Finder;

/* Each gives a column with no name if there is none. */
extern Column find_column(Finder *finder, const char *name, Content content);
extern Column find_label(Finder *finder);

/* If twin is NULL, a geometry beside a geography is an error. */
extern Column find_geometry(Finder *finder, Postgis *postgis, Column *twin);
extern bool has_geometry(const Finder *finder, Postgis *postgis);

/* The only raster column, or of several the one named rast. */
extern Column find_raster(Finder *finder, Postgis *postgis);

extern void require_column(const Finder *finder, const Column *column, const char *name,
						   const char *hint);
extern void require_ids(const Finder *finder, const Column *source, const Column *target);

/* Each returns how many of the leading columns are needed. */
extern int columns_of_edges(TupleDesc found, Postgis *postgis, Positions positions, bool for_plan,
							EdgeColumns *columns);
extern int columns_of_works(TupleDesc found, WorkColumns *columns);
extern int columns_of_candidates(TupleDesc found, bool need_cost, EdgeColumns *columns);

/* Complain that it is not clear which geometry to use.  detail says why. */
extern _Noreturn void refuse_several_geometries(const char *argument, const char *detail);

#endif
