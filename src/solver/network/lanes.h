/*
 * lanes.h
 *	  Distances from several nearby sources at once, one in each lane of a vector.
 */
#ifndef DOAP_LANES_H
#define DOAP_LANES_H

#include "base/tuning.h"
#include "solver/network/arcs.h"
#include "solver/network/heap.h"

typedef struct Lanes
{
	Host *host;

	/* What the last search reached.  A cost above its limit means only that. */
	int32_t count;
	Vertex *vertices;
	double (*costs)[LANES];

	int32_t *slot_of; /* by vertex: its place in those, or -1 */
	double *waiting;  /* by slot: its key in the frontier, or infinity */
	void *block;	  /* that holds costs */
	size_t capacity;
} Lanes;

extern Lanes lanes_create(Host *host, Vertex count);
extern void lanes_free(Lanes *lanes);

/*
 * Search from up to LANES sources, as far as a limit.  Gives up, returning false, on
 * reaching too many.
 */
extern bool lanes_search(Lanes *lanes, Adjacency *ways, const Vertex *sources, int count,
						 double limit, int32_t most);

#endif
