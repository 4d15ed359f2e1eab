/*
 * barrier_table.h
 *	  The table avoid.
 */
#ifndef DOAP_BARRIER_TABLE_H
#define DOAP_BARRIER_TABLE_H

#include "input/plans/link_table.h"
#include "solver/barriers/barriers.h"

/* Barriers for links among the points of a metric, and for those drawn. */
extern Barriers *barriers_read(Locator *locator, const char *source, const Metric *metric,
							   const LinkRows *links);

#endif
