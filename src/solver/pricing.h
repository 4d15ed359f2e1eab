/*
 * pricing.h
 *	  What a link of a plan uses up of a budget: its outlay.
 *
 * In doap_plan the outlay is the link's length, and in doap_invest its build cost.
 */
#ifndef DOAP_PRICING_H
#define DOAP_PRICING_H

#include <float.h>

#include "solver/problem.h"

struct Pricing
{
	double fixed;
	double per_length;

	/* What a link pays on top of those, which is never negative.  NULL if none does. */
	double (*surcharge)(Pricing *pricing, const Shortcut *link);
};

/* The least outlay of any link that is so long, other than a candidate. */
static inline double
least_outlay(const Pricing *pricing, double length)
{
	return pricing->fixed + pricing->per_length * length;
}

/* A candidate comes with its outlay. */
static inline double
outlay_of(Pricing *pricing, const Shortcut *link)
{
	if (link->candidate > 0)
		return link->outlay;
	return least_outlay(pricing, link->length) +
		   (pricing->surcharge ? pricing->surcharge(pricing, link) : 0);
}

/* Might a link that is no shorter than this one have a smaller outlay? */
static inline bool
pays_extra(const Pricing *pricing, const Shortcut *link)
{
	return link->candidate > 0 || link->outlay > least_outlay(pricing, link->length);
}

/* No longer link has so small an outlay, other than a candidate.  Negative if none has. */
static inline double
length_within(const Pricing *pricing, double outlay)
{
	double length;

	if (outlay < pricing->fixed || pricing->per_length == 0)
		return outlay < pricing->fixed ? -1 : INFINITY;
	length = (outlay - pricing->fixed) / pricing->per_length;

	/* Rounding may give several lengths the same outlay. */
	if (least_outlay(pricing, nextafter(length, INFINITY)) <= outlay)
		length += 4 * DBL_EPSILON * outlay / pricing->per_length;
	return length;
}

#endif
