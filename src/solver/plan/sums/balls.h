/*
 * balls.h
 *	  For any vertex, the places of one side that are within the horizon.
 *
 * Balls are worked out for a group of neighbouring vertices at a time, on demand,
 * into a cache.  So memory does not grow with the number of trips.
 */
#ifndef DOAP_BALLS_H
#define DOAP_BALLS_H

#include "base/arena.h"
#include "solver/network/demand.h"
#include "solver/network/graph.h"
#include "solver/network/lanes.h"

typedef struct Ball
{
	int32_t count;
	const int32_t *places;
	const double *costs;
} Ball;

typedef struct Balls Balls;

struct Balls
{
	Host *host;
	Adjacency *ways;
	double horizon;
	int32_t *place_at; /* by vertex, or -1 */
	Lanes lanes;
	Ball **groups; /* of LANES vertices; NULL if not at hand */
	Arena cache;
	size_t cache_limit;

	/* If set, this is told of each group as it is worked out. */
	void (*on_group)(void *receiver, int32_t group, const Ball *balls);
	void *receiver;

	int32_t *scratch;
	size_t scratch_capacity;
};

extern Balls *balls_create(const Graph *graph, const Places *places, Side side, double horizon);

/* Empty the cache if it is full.  A ball is valid until the next such call. */
extern void balls_trim(Balls *balls);

extern const Ball *balls_compute(Balls *balls, int32_t group);

static inline Ball
ball_of(Balls *balls, Vertex vertex)
{
	const Ball *group = balls->groups[vertex / LANES];

	return (group ? group : balls_compute(balls, vertex / LANES))[vertex % LANES];
}

/* Do the searches of a sample of groups reach fewer vertices than this, on average? */
extern bool balls_sample(const Graph *graph, double horizon, double vertices);

#endif
