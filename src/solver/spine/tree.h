/*
 * tree.h
 *	  Rooting a tree, and hanging it from a path.
 */
#ifndef DOAP_TREE_H
#define DOAP_TREE_H

#include "solver/spine/spine.h"

/* A tree hung from a path that starts at its root. */
typedef struct Hanging
{
	Tree *tree;
	Spine spine;
	int32_t *place; /* by rank: the index on the spine, or -1 for a vertex off it */

	/*
	 * The longest trip within what hangs from one place.  On a longest path it
	 * can be ignored: a trip from there to one of the ends is always as long.
	 */
	Trip floor;
} Hanging;

/*
 * The network's edges as a tree, or NULL if they form none.  Unlike the rest of
 * the solver this takes any edges, connected or not.
 */
extern Tree *tree_build(Host *host, const Network *network);
extern void tree_free(Host *host, Tree *tree);

/* The rank of a vertex, in O(n). */
extern int32_t tree_rank(Host *host, const Tree *tree, Vertex vertex);

/* Hang a tree of two or more vertices from a longest path, whatever the order of its edges. */
extern Hanging tree_hang_longest(Host *host, const Network *network);

/* Hang a tree from the path between two distinct vertices. */
extern Hanging tree_hang_between(Host *host, const Network *network, Vertex u, Vertex v);

#endif
