/*
 * link_table.h
 *	  A plan's tables of links: candidates, and those that are built.
 */
#ifndef DOAP_LINK_TABLE_H
#define DOAP_LINK_TABLE_H

#include "input/plans/locator.h"

typedef struct LinkRow
{
	int32 joints[2];
	double length;
	double price;
	double build_cost; /* NaN if it is to be worked out */
	const char *id;	   /* or NULL */
	Piece line;		   /* as drawn; no points if it was given by its vertices */
	double seq;		   /* 0 unless it was asked for */
} LinkRow;

/* One of the works of a row that is a scheme. */
typedef struct BuiltWork
{
	int32 work;
	double seq;
} BuiltWork;

/* Start from a zeroed one. */
typedef struct LinkRows
{
	LinkRow *rows;
	size_t count;
	size_t capacity;
	bool own_prices;

	/* The points of all lines.  They have the network's dimensions, but a height may be NaN. */
	double *points;
	size_t npoints;
	size_t points_capacity;

	/* The works of the rows that are schemes, with repeats. */
	BuiltWork *works;
	size_t nworks;
	size_t works_capacity;
} LinkRows;

/*
 * The rows come in an order that does not depend on the table's.  request gives the
 * default price.  A column build_cost counts only if the links are an investment.
 */
extern LinkRows candidates_table_read(Locator *locator, const char *source, const Request *request,
									  bool investing);

/* The same.  If the edges were read with their works, a row that has works is a scheme. */
extern LinkRows built_table_read(Locator *locator, const char *source, const Request *request,
								 bool with_seqs);

/*
 * Does a table have the column works of doap_improve?  Only an array counts, as the layers of
 * doap-plan have text of that name.  This does not run the query.
 */
extern bool links_have_works(const char *argument, const char *source);

#endif
