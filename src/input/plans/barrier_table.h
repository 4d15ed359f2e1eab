/*
 * barrier_table.h
 *	  The tables avoid and crossings.
 */
#ifndef DOAP_BARRIER_TABLE_H
#define DOAP_BARRIER_TABLE_H

#include "input/plans/rule_table.h"
#include "solver/barriers/crossings.h"

/* A chart for lines among the points of some metrics.  argument is the option that needs it. */
extern Chart chart_for(Host *host, const char *argument, const Metric *metrics, int count);

extern Barriers *barriers_read(Locator *locator, const char *source, Chart chart);

/* The kinds of the shapes, by their numbers, and the rules for any kinds. */
typedef struct Kinds
{
	int32 count;
	const char **names;
	KindRules rules;
} Kinds;

/* The metric is that of the links' ends. */
extern Crossings *crossings_read(Locator *locator, const char *source, Chart chart,
								 const Metric *metric, Kinds *kinds);

#endif
