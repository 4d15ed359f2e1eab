/*
 * place_table.h
 *	  The tables origins, destinations and trips.
 */
#ifndef DOAP_PLACE_TABLE_H
#define DOAP_PLACE_TABLE_H

#include "input/plans/locator.h"

typedef struct PlaceRow
{
	int32 joints[2]; /* a place has only the first */
	double weight;
	const char *id; /* or NULL */
	int64 row;
	double point[2]; /* NaN if it was given as a vertex */
} PlaceRow;

/* There is at least one row, and each weighs more than zero. */
typedef struct PlaceRows
{
	PlaceRow *rows;
	size_t count;
	size_t capacity;
} PlaceRows;

extern PlaceRows places_read(Locator *locator, const char *argument, const char *source);
extern PlaceRows trips_read(Locator *locator, const char *source);

#endif
