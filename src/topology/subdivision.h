/*
 * subdivision.h
 *	  A network whose edges are cut where places join them, and at even spacing.
 */
#ifndef DOAP_SUBDIVISION_H
#define DOAP_SUBDIVISION_H

#include "topology/segments.h"

/* Points of an edge that are closer than this share of it are one. */
#define SAME_SHARE 1e-12

/* A point touches an edge if it is this near, as a share of its coordinates or of the earth. */
#define TOUCHING 1e-13

/* Where something joins the network: at a vertex, or else so far along an edge. */
typedef struct Joint
{
	Vertex vertex;
	int32_t edge;
	double share;

	/*
	 * A place may lie some cost away from the network.  It then gets a vertex of its
	 * own, its door, at the end of an edge of that cost.  Doors at one vertex are
	 * numbered by their keys and costs.
	 */
	double cost;
	uint64_t key;
	Vertex door; /* from subdivision_cut; the same as vertex if there is no cost */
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
	bool through_only;
} Street;

/* One that cannot be used today is there only for a work.  Places join it, but links do not. */
static inline bool
street_is_closed(const Street *street)
{
	return isinf(street->cost) && isinf(street->reverse_cost);
}

typedef struct Subdivision
{
	Host *host;
	const Drawing *whole;
	int32_t nstreets;
	Street *streets;	/* in an order that does not depend on the rows' */
	int32_t *street_of; /* by edge of the whole network */
	SegmentIndex index; /* of the streets that may be joined */

	/*
	 * From subdivision_cut.  The first vertices are those of the whole network.  Ids
	 * keep their order, and then go on through the new vertices.
	 */
	Drawing drawing;
	Vertex
		*ends; /* where links may end: the vertices and cuts of streets that may be joined today */
	int32_t nends;
	int32_t *first_part; /* street s is the edges first_part[s] .. first_part[s + 1] - 1 */
	double *shares;		 /* by edge, of its street */
} Subdivision;

/*
 * The network must have positions and shapes.  lengths goes by edge, and is NaN for
 * one with no line.  through_only goes by edge too, and may be NULL.
 */
extern Subdivision subdivision_create(Host *host, const Drawing *whole, const double *lengths,
									  const bool *through_only);

/* The segments of all streets that may be joined.  A segment's line is its street. */
extern const SegmentIndex *subdivision_index(Subdivision *subdivision);

/*
 * The nearest point of the nearest edge, as on a map, and how far away that is.  Some
 * edge must be open to joins.
 */
extern Joint subdivision_nearest(Subdivision *subdivision, const double *point, double *distance);

/* The same for the end of a link, which joins a closed street only if there is no other. */
extern Joint subdivision_nearest_open(Subdivision *subdivision, const double *point,
									  double *distance);

/*
 * Up to two distinct joints that lie right at a point, other than one that is taken.
 * Heights count if both have them.  This tells apart the edges at an overpass.  Closed
 * streets do not count.
 */
extern int subdivision_touching(Subdivision *subdivision, const double *point, int dim,
								const Joint *taken, Joint *joints);

/* How many cuts a spacing makes, which is none if it is infinite. */
extern double subdivision_count_cuts(const Subdivision *subdivision, double spacing);

/* Cut the edges, and set the vertex and the door of every joint. */
extern void subdivision_cut(Subdivision *subdivision, double spacing, Joint *joints,
							int32_t njoints);

static inline const double *
street_point(const Subdivision *subdivision, const Street *street, int32_t point)
{
	return subdivision->whole->points +
		   (street->piece.first + point) * subdivision->whole->network.metric.space.dim;
}

/* The length from the point before to this one. */
static inline double
street_step(const Subdivision *subdivision, const Street *street, int32_t to)
{
	host_tick(subdivision->host, to);
	return space_distance(&subdivision->whole->network.metric.space,
						  street_point(subdivision, street, to - 1),
						  street_point(subdivision, street, to));
}

static inline double
touching_radius(const Space *space, const double *point)
{
	return TOUCHING * (space->spheroid ? space->spheroid->a : fabs(point[0]) + fabs(point[1]) + 1);
}

#endif
