/*
 * solve.h
 *	  The solver's entry points.  Nothing below them knows of PostgreSQL.
 */
#ifndef DOAP_SOLVE_H
#define DOAP_SOLVE_H

#include "solver/problem.h"

/* Answer a request.  A path takes no candidates. */
extern Answer path_solve(Host *host, const Path *path, const Request *request);
extern Answer network_solve(Host *host, const Network *network, const Request *request);

/*
 * A longest trip, with the shortcut added unless it is NO_SHORTCUT.  With one
 * vertex, its ends are NO_VERTEX.
 */
extern Trip path_longest_trip(Host *host, const Path *path, Shortcut shortcut);
extern Trip network_longest_trip(Host *host, const Network *network, Shortcut shortcut);

/* What a greedy search hands over at each step: the answer, and the longest trip that is left. */
typedef void (*GreedyStep)(void *receiver, int32_t step, Answer answer, Trip worst);

/*
 * Add up to count shortcuts to a network, each the best given those before.
 * With a baseline, step 0 is the network as it is.  Its edges must be the host's.
 */
extern void network_solve_greedily(Host *host, Network *network, const Request *request,
								   int32_t count, bool baseline, GreedyStep report, void *receiver);

/* The *count edges of a shortest route, in order from the trip's first vertex. */
extern int32_t *network_route(Host *host, const Network *network, Trip trip, int32_t *count);

#endif
