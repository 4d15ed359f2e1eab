/*
 * spine_model.h
 *	  The best shortcut for a path or a tree of two or more vertices.
 */
#ifndef DOAP_SPINE_MODEL_H
#define DOAP_SPINE_MODEL_H

#include "solver/problem.h"

extern Answer spine_solve_path(Host *host, const Path *path, const Request *request);
extern Answer spine_solve_tree(Host *host, const Network *network, const Request *request);

#endif
