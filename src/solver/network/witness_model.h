/*
 * witness_model.h
 *	  The best shortcut for a network with cycles.
 */
#ifndef DOAP_WITNESS_MODEL_H
#define DOAP_WITNESS_MODEL_H

#include "solver/problem.h"

extern Answer witness_solve(Host *host, const Network *network, const Request *request);

#endif
