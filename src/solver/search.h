/*
 * search.h
 *	  The search for a shortcut, common to lines, trees and networks.
 *
 * A Model can estimate the diameter that a shortcut leaves, cheaply and never
 * too high, and can measure it, dearly and exactly.  A Pass is one branch and
 * bound over all shortcuts, whose incumbent looks best by the estimates.  The
 * search measures that one, which teaches the model to estimate better, and
 * makes another pass, until estimate and measure agree.
 */
#ifndef DOAP_SEARCH_H
#define DOAP_SEARCH_H

#include "solver/filter.h"
#include "solver/pricing.h"

typedef struct Model Model;
typedef struct Pass Pass;
typedef struct Search Search;

struct Model
{
	Host *host;
	const Metric *metric;
	const Request *request;
	Trip before; /* the longest trip with no shortcut */

	/*
	 * Set if passes are at or near exact for their first target.  Halving the
	 * range of targets then bounds the number of passes.
	 */
	bool bisects;

	/*
	 * The measures after which a model forgets something that it has learnt for
	 * this request, or 0 while it has room.  From then on a new
	 * pass would meet old mistakes again, so a pass then measures each incumbent on
	 * the spot and goes on: what it has ruled out stays so.  Keys may change at
	 * each of those measures, but not their number.
	 */
	int memory;

	/* For the model to count its measures in.  Each answer starts from 0. */
	int64_t effort;

	/* Offer the pass every shortcut that may meet its target. */
	void (*branch)(Model *model, Pass *pass);

	/* Take a lower target during a pass. */
	void (*aim)(Model *model, double target);

	/*
	 * The most that a shortcut between vertices with such keys may cost, to meet
	 * the target.  If that is less than price, anything less than price will do.
	 */
	double (*allowance)(Model *model, const Range *u, const Range *v, double price);

	double (*estimate)(const Model *model, const Range *u, const Range *v, double price);
	Trip (*measure)(Model *model, const Shortcut *shortcut);

	/*
	 * Like a measure but cheaper, if it finds any trip over a cost.  Otherwise
	 * its result has no ends.  Only a model that forgets is asked.
	 */
	Trip (*refute)(Model *model, const Shortcut *shortcut, double cost);
};

typedef enum Goal
{
	GOAL_ANY,	   /* the first shortcut that meets the target */
	GOAL_LOWEST,   /* the one with the lowest estimate: each incumbent lowers the target */
	GOAL_CHEAPEST, /* the first in the order of ties that meets the target */
	GOAL_VALUE /* the one with the best estimate for its outlay: each incumbent raises the value */
} Goal;

struct Pass
{
	Model *model;
	Search *search;
	Goal goal;
	double target;
	double max_length;	/* no longer shortcut can be the incumbent */
	bool by_length;		/* one of just that length can win only by having lesser ids */
	double value;		/* a shortcut must also gain this much for each unit of outlay */
	Shortcut incumbent; /* has the lesser id in u */
	bool found;
	bool over; /* it stopped at an incumbent, and has not ruled out the rest */

	/*
	 * For GOAL_LOWEST: what a shortcut must meet to replace the incumbent.  The target is the
	 * same, unless the incumbent is unrivalled.  It then leaves room for a tie, to learn of one.
	 */
	double to_beat;
	bool unrivalled;
};

/* Can a shortcut between vertices with such keys meet the target at this price? */
static inline bool
model_affords(Model *model, const Range *u, const Range *v, double price)
{
	return price <= model->allowance(model, u, v, price);
}

/* A search remembers its measures, so the model's request may change between answers. */
extern Search *search_create(Model *model);
extern Answer search_answer(Search *search);

/* The longest trip that a shortcut leaves. */
extern Trip search_measure(Search *search, const Shortcut *shortcut);

/*
 * Offer a shortcut whose price is within its allowance.  u and v are the keys of its ends.
 * Returns true if the model has learnt from it, so that keys must be read anew.
 */
extern bool pass_offer(Pass *pass, Shortcut shortcut, const Range *u, const Range *v);

/* Offer those of the request's candidates, or of a k-d tree's pairs, that are worth it. */
extern void pass_offer_candidates(Pass *pass, const double *const *keys, int nkeys);
extern void pass_offer_pairs(Pass *pass, KdTree *kd);

#endif
