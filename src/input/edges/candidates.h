/*
 * candidates.h
 *	  The table of shortcuts that may be built.
 */
#ifndef DOAP_CANDIDATES_H
#define DOAP_CANDIDATES_H

#include "input/edges/edges.h"

/* Put them in the request.  Returns true if they have the default price, not costs of their own. */
extern bool candidates_read(Host *host, const Edges *edges, const char *source, Request *request);

/* A notice, unless the count is 0. */
extern void candidates_tell_skipped(long long count, const char *why);

#endif
