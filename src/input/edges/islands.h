/*
 * islands.h
 *	  Says why a network is in pieces, and what would join them.
 */
#ifndef DOAP_ISLANDS_H
#define DOAP_ISLANDS_H

#include "input/edges/edges.h"
#include "topology/components.h"

/* A network in several components, with all its vertices still there. */
typedef struct Islands
{
	Host *host;
	const EdgeRows *table;
	const EdgeOptions *options;
	const Edges *edges;
	const Components *components;
} Islands;

extern _Noreturn void refuse_islands(const Islands *islands);

/* Warn if keeping only the largest loses much. */
extern void warn_of_lost_islands(const Islands *islands);

#endif
