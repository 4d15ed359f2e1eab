/*
 * host.h
 *	  The solver's host outside the database.  Start from a zeroed one.
 */
#ifndef DOAP_TEST_HOST_H
#define DOAP_TEST_HOST_H

#include "solver/host.h"

struct Host
{
	struct Block *blocks;
	int64_t polls;
	int64_t rounds; /* reports of progress */
	double lower;	/* the highest lower bound among them */
	double upper;
};

/* Free all that is left, and start anew. */
extern void host_reset(Host *host);

#endif
