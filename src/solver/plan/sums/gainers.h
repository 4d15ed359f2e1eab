/*
 * gainers.h
 *	  The places of one side that gain by one direction of a link.
 */
#ifndef DOAP_GAINERS_H
#define DOAP_GAINERS_H

#include "solver/plan/sums/counting.h"

/* The least and the greatest of some rows, place by place.  For one vertex both are its row. */
typedef struct Envelope
{
	const double *low;
	const double *high;
} Envelope;

/* The weights of the places that rows have, padded with 0 to whole vectors. */
typedef struct Columns
{
	size_t width;
	double *weights;
} Columns;

/* Tally the places that gain by going from a to b, and those that do from b to a. */
extern void tally_gainers(Counting counting, Columns columns, Envelope a, Envelope b, double price,
						  Tally *result);

/* The weighted sum of the values of the trips that a row has the costs of. */
extern double total_of_row(Counting counting, Columns columns, const double *row);

typedef struct Gainers
{
	double *by_link;  /* by column: the cost to the link's far end if it gains, or infinity */
	int32_t *vectors; /* the first columns of the vectors in which any gains */
	double *least;	  /* for each of those, the least of by_link */
	int32_t nvectors;
} Gainers;

extern Gainers gainers_create(Host *host, size_t width);

/* near and far are the rows of the end at which they come to the link, and of the other. */
extern void gainers_find(Gainers *self, Counting counting, Columns columns, const double *near,
						 const double *far, double price);

/*
 * What they gain on their trips with one place of the other side, for each unit of its weight.
 * onward is its cost from the far end, and today has the costs of those trips.
 */
extern double gainers_gain(const Gainers *self, Counting counting, Columns columns,
						   const double *today, double onward);

#endif
