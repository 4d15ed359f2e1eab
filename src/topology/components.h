/*
 * components.h
 *	  The pieces that a network falls into, and what would join them.
 */
#ifndef DOAP_COMPONENTS_H
#define DOAP_COMPONENTS_H

#include "topology/rows.h"

typedef struct Component
{
	int32_t size;
	Vertex least; /* the vertex with the least id */
} Component;

/* Ranked by size, and then by least id. */
typedef struct Components
{
	int32_t count;
	Component *ranked;
	int32_t *rank; /* by vertex */
} Components;

extern Components components_find(Host *host, const Network *network);

/* The strongly connected ones, of a network that has one edge for each row. */
extern Components components_find_strong(Host *host, const Network *network, const Rows *rows);

extern void components_free(Host *host, Components *components);

/*
 * The gap that a tolerance must close to join what nearly touches, or NaN if
 * nothing does.  ends gives the two vertices of each row.
 */
extern double components_gap(Host *host, const Rows *rows, const Edge *ends, const Metric *metric,
							 const Components *components);

/* How many components rows that came from noding would have without their heights. */
extern int32_t components_when_flat(Host *host, const Rows *rows, double tolerance);

#endif
