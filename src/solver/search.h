/*
 * search.h
 *	  The search for a shortcut, common to lines, trees and networks.
 *
 * A Model can estimate the diameter that a shortcut leaves, cheaply and never
 * too high, and can measure it, dearly and exactly.  A Hunt goes through all
 * shortcuts for the one that looks best by the estimates.  The search measures
 * that one, which teaches the model to estimate better, and hunts again until
 * estimate and measure agree.
 */
#ifndef DOAP_SEARCH_H
#define DOAP_SEARCH_H

#include "solver/atlas.h"
#include "solver/problem.h"

typedef struct Model Model;
typedef struct Hunt Hunt;

struct Model
{
	Host *host;
	const Metric *metric;
	const Request *request;
	double before; /* the diameter with no shortcut */

	/*
	 * Set if hunts are at or near exact for their first target.  Halving the
	 * range of targets then bounds the number of hunts.
	 */
	bool bisects;

	/*
	 * Set once the model forgets something for each thing that it learns.  A new
	 * hunt would meet old mistakes again, so a hunt then measures each catch on
	 * the spot and goes on: what it has ruled out stays so.  Keys may change at
	 * each of those measures, but not their number.
	 */
	bool forgets;

	/* Offer the hunt every shortcut that may meet its target. */
	void (*hunt)(Model *model, Hunt *hunt);

	/* Take a lower target during a hunt. */
	void (*aim)(Model *model, double target);

	/*
	 * The most that a shortcut between vertices with such keys may cost, to meet
	 * the target.  If that is less than price, anything less than price will do.
	 */
	double (*allowance)(Model *model, const Range *u, const Range *v, double price);

	double (*estimate)(const Model *model, const Range *u, const Range *v, double price);
	double (*measure)(Model *model, const Shortcut *shortcut);
};

typedef enum Quarry
{
	QUARRY_ANY,		/* the first shortcut that meets the target */
	QUARRY_LOWEST,	/* the one with the lowest estimate: each catch lowers the target */
	QUARRY_CHEAPEST /* the first by price, length and ids that meets the target */
} Quarry;

struct Hunt
{
	Model *model;
	struct Search *search;
	Quarry quarry;
	double target;
	double max_length; /* no longer shortcut can be caught */
	Shortcut best;	   /* has the lesser id in u */
	bool caught;
	bool over; /* it ended at a catch, and has not ruled out the rest */
};

/* Can a shortcut between vertices with such keys meet the target at this price? */
static inline bool
model_affords(Model *model, const Range *u, const Range *v, double price)
{
	return price <= model->allowance(model, u, v, price);
}

extern Answer search_run(Model *model);

/*
 * Offer a shortcut whose price is within its allowance.  u and v are the keys of its ends.
 * Returns true if the model has learnt from it, so that keys must be read anew.
 */
extern bool hunt_offer(Hunt *hunt, Shortcut shortcut, const Range *u, const Range *v);

/* Offer those of the request's candidates, or of an atlas's pairs, that are worth it. */
extern void hunt_candidates(Hunt *hunt, const double *const *keys, int nkeys);
extern void hunt_atlas(Hunt *hunt, Atlas *atlas);

#endif
