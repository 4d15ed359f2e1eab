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
} LinkRow;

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
} LinkRows;

/*
 * The rows come in an order that does not depend on the table's.  request gives the
 * default price.  A column build_cost counts only if the links are an investment.
 */
extern LinkRows links_read(Locator *locator, const char *argument, const char *source,
						   const Request *request, bool investing);

#endif
