/*
 * barrier_table.h
 *	  The tables avoid and crossings.
 */
#ifndef DOAP_BARRIER_TABLE_H
#define DOAP_BARRIER_TABLE_H

#include "input/plans/locator.h"
#include "solver/barriers/crossings.h"

/* A chart for lines among the points of some metrics.  argument is the option that needs it. */
extern Chart chart_for(Host *host, const char *argument, const Metric *metrics, int count);

extern Barriers *barriers_read(Locator *locator, const char *source, Chart chart);

/* The metric is that of the links' ends.  *kinds is set to the name of each kind. */
extern Crossings *crossings_read(Locator *locator, const char *source, Chart chart,
								 const Metric *metric, const char ***kinds);

#endif
