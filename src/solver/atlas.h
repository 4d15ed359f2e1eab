/*
 * atlas.h
 *	  A k-d tree over vertices, for searches among all their pairs.
 *
 * A region of the atlas knows the range of each coordinate over its vertices,
 * and of each "key": any other number that the caller has for every vertex.
 * Regions are split only when a search looks inside them.
 */
#ifndef DOAP_ATLAS_H
#define DOAP_ATLAS_H

#include "solver/metric.h"
#include "solver/tuning.h"

typedef struct Range
{
	double low;
	double high;
} Range;

typedef struct Region
{
	int32_t first; /* its vertices are items[first .. first + count) */
	int32_t count;
	int32_t child; /* this region and the next are its halves; 0 until it is split */
	int32_t depth;
	Vertex centre; /* the vertex with the least id */
	double radius; /* no vertex is farther from the centre; negative until needed */
} Region;

typedef struct Atlas
{
	Host *host;
	const Metric *metric;
	Metric flat; /* from metric_flatten; has no axes for an oracle */
	double flat_error;
	Vertex *items;
	Vertex *spare;

	int nkeys;
	int max_keys;
	const double **keys;

	/*
	 * Cuts weigh an axis against a key at this rate.  While a region is wider
	 * than reach, its axes also shrink at least in step with its keys.
	 */
	double cost_per_length;
	double reach;

	Region *regions;
	Range *ranges; /* for each region, those of its axes and then of max_keys keys */
	int32_t nregions;
	size_t capacity;
	int64_t steps;
} Atlas;

/* What a search does with pairs of regions.  A region is also paired with itself. */
typedef struct Explorer Explorer;

struct Explorer
{
	/* Negative if the pair holds nothing of interest.  Greater promise is explored first. */
	double (*promise)(Explorer *explorer, int32_t a, int32_t b);

	/* Look at the vertices of two leaves. */
	void (*meet)(Explorer *explorer, int32_t a, int32_t b);

	bool stop; /* set to end the search */
};

/* An atlas of count > 0 vertices.  It takes over the array of them. */
extern Atlas *atlas_create(Host *host, const Metric *metric, Vertex *items, int32_t count);
extern void atlas_free(Atlas *atlas);

/* Replace a key, or add one if key == nkeys.  Call it again if the values change. */
extern void atlas_set_key(Atlas *atlas, int key, const double *values);

/* Visit every pair of leaves that has promise.  The order depends on ids, not on numbering. */
extern void atlas_explore(Atlas *atlas, Explorer *explorer);

/* A cheap lower bound on the distance between a vertex of a and one of b. */
extern double atlas_gap(const Atlas *atlas, int32_t a, int32_t b);

/* The same from one vertex to a region, and to one vertex. */
extern double atlas_vertex_gap(const Atlas *atlas, Vertex u, int32_t b);
extern double atlas_pair_gap(const Atlas *atlas, Vertex u, Vertex v);

/* An upper bound on the distance from a region's centre to its other vertices. */
extern double atlas_radius(Atlas *atlas, int32_t at);

static inline Range *
atlas_axes(const Atlas *atlas, int32_t region)
{
	return atlas->ranges + (size_t) region * (atlas->flat.space.dim + atlas->max_keys);
}

static inline Range *
atlas_keys(const Atlas *atlas, int32_t region)
{
	return atlas_axes(atlas, region) + atlas->flat.space.dim;
}

/* The keys of one vertex, in the form of a region's. */
static inline void
vertex_keys(const double *const *keys, int nkeys, Vertex vertex, Range *ranges)
{
	for (int key = 0; key < nkeys; key++)
		ranges[key] = (Range){keys[key][vertex], keys[key][vertex]};
}

#endif
