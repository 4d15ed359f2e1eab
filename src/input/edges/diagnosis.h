/*
 * diagnosis.h
 *	  Errors and warnings about an edge table as a whole.
 */
#ifndef DOAP_DIAGNOSIS_H
#define DOAP_DIAGNOSIS_H

#include "input/edges/edges.h"
#include "topology/noding.h"
#include "topology/positions.h"
#include "topology/topology.h"

/* Each of these says nothing if all is well. */
extern void warn_of_coordinates(const EdgeRows *table);
extern void warn_of_snapping(Snapping snapping);
extern void warn_of_strays(const EdgeRows *table, const Edges *edges, Strays strays);
extern void warn_of_one_vertex(const EdgeRows *table, const Edges *edges, double tolerance);
extern void require_positions(const EdgeRows *table, const Edges *edges, const Topology *topology);

extern _Noreturn void refuse_cycle(const EdgeRows *table, const Topology *topology);

/* What messages call one of a topology's edges. */
extern const char *edge_name(const EdgeRows *table, const Topology *topology, int32 edge);

#endif
