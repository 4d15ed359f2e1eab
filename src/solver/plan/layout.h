/*
 * layout.h
 *	  What has been built: some links, and some works on the edges that exist.
 */
#ifndef DOAP_LAYOUT_H
#define DOAP_LAYOUT_H

#include "solver/network/graph.h"
#include "solver/network/heap.h"

#define NO_WORK (-1)

/* All that could be done to a graph's edges.  Works are numbered from 0. */
typedef struct Works
{
	int32_t count;
	double *prices;

	/* Doing work w adds arcs[first_arc[w]] .. arcs[first_arc[w + 1] - 1] beside dearer ones. */
	int32_t *first_arc;
	NewArc *arcs;
	bool *is_junction; /* by vertex: it is in the user's table, and no cut in an edge */

	/*
	 * The edges of the user's table, uncut, with every work done.  The edge of an arc is
	 * the work that it needs, or NO_WORK.
	 */
	Adjacency *streets;
} Works;

/* Distinct works that are done together, in ascending order. */
typedef struct Scheme
{
	int32_t count;
	int32_t *works;
} Scheme;

typedef struct Layout
{
	int32_t nlinks;
	Shortcut *links;
	Scheme done;
} Layout;

typedef struct NewArcs
{
	NewArc *arcs;
	size_t count;
	size_t capacity;
} NewArcs;

/* Do two links make the same edge? */
static inline bool
shortcuts_are_alike(const Shortcut *a, const Shortcut *b)
{
	return a->u == b->u && a->v == b->v && a->price == b->price;
}

/* Put some works in ascending order, and leave out repeats.  Returns how many are left. */
extern int32_t works_sort(Host *host, int32_t *works, int32_t count);

/* What some works cost, added in the order given. */
extern double works_price(const Works *works, Scheme scheme);

/* A graph with a layout built.  Its link i is edge graph->nedges + i. */
extern Graph *layout_graph(Host *host, const Graph *graph, const Works *works,
						   const Layout *layout);

/* Make one layout, which may be zeroed, the same as another. */
extern void layout_copy(Host *host, Layout *copy, const Layout *layout);

extern void layout_free(Host *host, Layout *layout);

extern bool layouts_are_alike(const Layout *a, const Layout *b);

/* List the arcs that only one of two layouts has. */
extern void layout_changes(Host *host, const Works *works, const Layout *a, const Layout *b,
						   NewArcs *changes);

/* List the ends of some arcs, with repeats. */
extern void list_ends(Host *host, const NewArcs *arcs, Entries *ends);

#endif
