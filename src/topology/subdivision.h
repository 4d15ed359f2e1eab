/*
 * subdivision.h
 *	  A network whose edges are cut where places join them, and at even spacing.
 */
#ifndef DOAP_SUBDIVISION_H
#define DOAP_SUBDIVISION_H

#include "topology/segments.h"

/* Where something joins the network: at a vertex, or else so far along an edge. */
typedef struct Joint
{
	Vertex vertex;
	int32_t edge;
	double share;
} Joint;

/*
 * An edge that runs the way its shape does.  Edges with the same ends and shape are
 * one street, at the least of their costs: a two-way street often comes as two rows.
 */
typedef struct Street
{
	Vertex source;
	Vertex target;
	double cost;
	double reverse_cost;
	double length;
	Piece piece;
} Street;

typedef struct Subdivision
{
	Host *host;
	const Drawing *whole;
	int32_t nstreets;
	Street *streets; /* in an order that does not depend on the rows' */
	SegmentIndex index;

	/*
	 * From subdivision_cut.  The first vertices are those of the whole network.  Ids
	 * keep their order, and then go on through the new vertices.
	 */
	Drawing drawing;
	Vertex *ends; /* the old vertices and the cuts for spacing */
	int32_t nends;
} Subdivision;

/*
 * The network must have positions and shapes.  lengths goes by edge, and is NaN for
 * one with no line.
 */
extern Subdivision subdivision_create(Host *host, const Drawing *whole, const double *lengths);

/* The nearest point of the nearest edge, as on a map, and how far away that is. */
extern Joint subdivision_nearest(Subdivision *subdivision, const double *point, double *distance);

/*
 * Up to two distinct joints that lie right at a point, other than one that is taken.
 * Heights count if both have them.  This tells apart the edges at an overpass.
 */
extern int subdivision_touching(Subdivision *subdivision, const double *point, int dim,
								const Joint *taken, Joint *joints);

/* How many cuts a spacing makes, which is none if it is infinite. */
extern double subdivision_count_cuts(const Subdivision *subdivision, double spacing);

/* Cut the edges, and set the vertex of every joint. */
extern void subdivision_cut(Subdivision *subdivision, double spacing, Joint *joints,
							int32_t njoints);

#endif
