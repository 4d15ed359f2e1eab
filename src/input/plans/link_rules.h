/*
 * link_rules.h
 *	  Which links a plan may build, and what they cost to build.
 */
#ifndef DOAP_LINK_RULES_H
#define DOAP_LINK_RULES_H

#include "input/plans/barrier_table.h"
#include "input/plans/link_table.h"
#include "input/plans/slopes.h"
#include "solver/barriers/crossings.h"
#include "solver/plan/savings.h"

/* Tables are queries, or NULL. */
typedef struct LinkOptions
{
	const char *avoid;
	bool investing; /* if not, the rest are as if left out */
	double build_cost;
	double build_cost_per_length;
	const char *crossings;
	double min_saving;
	const char *terrain;
	double max_slope; /* infinite if there is none */
} LinkOptions;

/* Each pointer is NULL if its option was left out. */
typedef struct LinkRules
{
	Filter gentle; /* allows the links that are no steeper than max_slope */
	Host *host;
	const LinkOptions *options;
	const LinkRows *links;
	Metric points[2]; /* the graph's vertices, and the points of drawn links */
	Trace trace;
	Chart chart;
	Barriers *barriers;
	Crossings *crossings;
	Kinds kinds;
	Savings *savings; /* set whenever investing */
	Slopes *slopes;
	Pricing pricing;
	BothFilters filters[2];
} LinkRules;

/* What is known of a link that is an investment. */
typedef struct LinkFacts
{
	const int32 *kinds; /* that it crosses; valid until the next call */
	int32 nkinds;
	double saving;
	double slope; /* NaN if it is not known */
} LinkFacts;

/* Read the tables.  A shortcut's candidate counts the links from 1. */
extern void link_rules_read(LinkRules *rules, Locator *locator, const LinkOptions *options,
							const Graph *graph, const LinkRows *links);

extern Pricing *link_rules_pricing(LinkRules *rules);

/* A filter for straight links between any two vertices, or NULL if all are allowed. */
extern Filter *link_rules_filter(LinkRules *rules, double max_length, Filter **screen);

/* Keep the candidates that are allowed, and give them their outlays.  Returns how many are left. */
extern int32 link_rules_sift(LinkRules *rules, Shortcut *candidates, int32 count,
							 double max_length);

/* The kinds that a link touches.  They are valid until the next call. */
extern const int32 *link_rules_touched(LinkRules *rules, const Shortcut *link, int32 *count);

extern LinkFacts link_rules_facts(LinkRules *rules, const Shortcut *link);

#endif
