/*
 * place_table.h
 *	  The tables origins, destinations and trips.
 */
#ifndef DOAP_PLACE_TABLE_H
#define DOAP_PLACE_TABLE_H

#include "input/plans/purpose_table.h"

#define ALL_SEQS ((Range){-INFINITY, INFINITY})

typedef struct PlaceRow
{
	int32 joints[2]; /* a place has only the first */
	int32 purpose;	 /* ALL_PURPOSES if it has none */
	double weight;
	double join_cost;
	const char *id; /* or NULL */
	int64 row;
	double point[2]; /* NaN if it was given as a vertex */
	Range seqs;		 /* of the rows of built that an origin is measured with */
} PlaceRow;

/* There is at least one row, and each weighs more than zero. */
typedef struct PlaceRows
{
	PlaceRow *rows;
	size_t count;
	size_t capacity;
	bool has_seqs; /* the table has min_seq or max_seq */
} PlaceRows;

/*
 * purposes may be NULL.  If not, places of any other purpose are skipped.  The columns min_seq and
 * max_seq are read only with_built.
 */
extern PlaceRows origins_read(Locator *locator, const char *source, const Purposes *purposes,
							  bool with_built);
extern PlaceRows destinations_read(Locator *locator, const char *source, const Purposes *purposes);
extern PlaceRows trips_read(Locator *locator, const char *source);

/* The same, but a place with a geometry gets no joint, and there may be no rows. */
extern PlaceRows places_read_unjoined(Locator *locator, const char *argument, const char *source);

/* A place's id, or else its vertex's if it was given as one.  NULL if it has neither. */
extern const char *place_row_id(const Locator *locator, const PlaceRow *row);

#endif
