/*
 * diagnosis.h
 *	  Errors and warnings about an edge table as a whole.
 */
#ifndef DOAP_DIAGNOSIS_H
#define DOAP_DIAGNOSIS_H

#include "build/noding.h"
#include "build/positions.h"
#include "build/topology.h"
#include "input/edge_rows.h"

/* Each of these says nothing if all is well. */
extern void warn_of_snapping(Snapping snapping);
extern void warn_of_strays(const EdgeRows *table, const Network *network, Strays strays);
extern void require_positions(const EdgeRows *table, const Topology *topology);

extern _Noreturn void refuse_components(const EdgeRows *table, const Network *network,
										const Components *components, double tolerance);
extern _Noreturn void refuse_cycle(const EdgeRows *table, const Topology *topology);

/* What messages call one of a topology's edges. */
extern const char *edge_name(const EdgeRows *table, const Topology *topology, int32 edge);

#endif
