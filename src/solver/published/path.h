/*
 * path.h
 *	  The paper's two searches on a path of two or more vertices.
 */
#ifndef DOAP_PUBLISHED_PATH_H
#define DOAP_PUBLISHED_PATH_H

#include "solver/problem.h"

/* Theorem 1, in O(n log^3 n).  NO_SHORTCUT if none gains. */
extern Shortcut parametric_search(Host *host, const Path *path, const Request *request);

/* Theorem 2, in O(n + 1 / epsilon^3).  NO_SHORTCUT if the path is near enough as it is. */
extern Shortcut wspd_search(Host *host, const Path *path, const Request *request);

#endif
