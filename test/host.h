/*
 * host.h
 *	  The solver's host outside the database.  Start from a zeroed one.
 */
#ifndef DOAP_TEST_HOST_H
#define DOAP_TEST_HOST_H

#include "base/host.h"

struct Host
{
	struct Block *blocks;
	Host *step;	  /* the one that has not ended */
	Host *outer;  /* of a step */
	double lower; /* the highest lower bound that a search has claimed */
};

/* Free all that is left, and start anew. */
extern void host_reset(Host *host);

#endif
