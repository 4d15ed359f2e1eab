/*
 * rules.h
 *	  What a link or a scheme must be, to be worth a row.
 *
 * It must gain enough, and must not be the rival of one that is built: another place for the
 * same thing.
 */
#ifndef DOAP_RULES_H
#define DOAP_RULES_H

#include "solver/barriers/chart.h"
#include "solver/filter.h"
#include "solver/plan/layout.h"

typedef struct RowRules RowRules;

struct RowRules
{
	/* What any link must gain, and the most that one must for what it touches. */
	double link_gain;
	double most_link_gain;
	double (*gain_of_link)(RowRules *rules, const Shortcut *link);

	/*
	 * Two links are rivals if they cross on the chart, or the distances between their ends add up
	 * to less than this.  With 0 none are.
	 */
	double links_apart;
	const Chart *chart;

	/*
	 * By work.  A scheme must gain what any of its works must.  Two works are rivals if some of
	 * their ends are nearer than either allows.
	 */
	double *work_gains;
	double *works_apart;
};

/* The gain that must be exceeded, to have at least this but for rounding. */
static inline double
just_under(double gain)
{
	return gain * (1 - TIE_TOLERANCE);
}

/* Is a gain too little for a link?  rules may be NULL. */
static inline bool
link_gains_too_little(RowRules *rules, const Shortcut *link, double gain)
{
	if (rules == NULL || gain > just_under(rules->most_link_gain))
		return false;
	return gain <= just_under(rules->link_gain) ||
		   gain <= just_under(rules->gain_of_link(rules, link));
}

/* What a scheme of some works must gain.  rules may be NULL. */
extern double scheme_least_gain(const RowRules *rules, Scheme scheme);

/* The links and the works that are the rivals of some others. */
typedef struct Rivals
{
	Filter filter; /* allows the links that are not */
	bool *works;   /* by work, whether it is one */

	Host *host;
	const RowRules *rules;
	const Metric *metric;
	const Works *all;
	Layout chosen;
	Scheme *of_work; /* the rivals of each; works is NULL until they are needed */
} Rivals;

/* works may be NULL.  At first nothing is chosen. */
extern Rivals *rivals_create(Host *host, const RowRules *rules, const Metric *metric,
							 const Works *works);

/* From now on they are the rivals of these.  A work that is chosen is not one. */
extern void rivals_choose(Rivals *self, const Layout *chosen);

#endif
