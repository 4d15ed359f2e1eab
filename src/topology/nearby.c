/*
 * nearby.c
 *	  Gathers points that are within a tolerance of each other.
 */
#include "topology/nearby.h"

#include "base/kdtree.h"
#include "base/util.h"

typedef struct Nearby
{
	PairVisitor visitor;
	KdTree *kd;
	double tolerance;
	int32_t *sets;
	bool *joined; /* by cell: all of it is in one set */
	size_t njoined;
	size_t joined_capacity;

} Nearby;

static bool
in_two_sets(Nearby *nearby, Vertex a, Vertex b)
{
	return set_find(nearby->sets, a) != set_find(nearby->sets, b);
}

static void
visit_leaves(PairVisitor *visitor, int32_t a, int32_t b)
{
	Nearby *nearby = (Nearby *) visitor;
	const KdTree *kd = nearby->kd;
	const Vertex *left = kd->items + kd->cells[a].first;
	const Vertex *right = kd->items + kd->cells[b].first;

	for (int32_t i = 0; i < kd->cells[a].count; i++)
	{
		if (kd_vertex_gap(kd, left[i], b) > nearby->tolerance)
			continue;
		for (int32_t j = a == b ? i + 1 : 0; j < kd->cells[b].count; j++)
			if (kd_pair_gap(kd, left[i], right[j]) <= nearby->tolerance &&
				in_two_sets(nearby, left[i], right[j]) &&
				metric_distance(kd->metric, left[i], right[j]) <= nearby->tolerance)
				set_join(nearby->sets, left[i], right[j]);
	}
}

/* A cell no wider than the tolerance is one set, with no need to look at its pairs. */
static bool
join_if_small(Nearby *nearby, int32_t at)
{
	KdTree *kd = nearby->kd;
	const Cell *cell = &kd->cells[at];

	if (kd_radius(kd, at) > nearby->tolerance)
		return false;
	RESERVE(kd->host, nearby->joined, nearby->joined_capacity, kd->ncells);
	while (nearby->njoined < (size_t) kd->ncells)
		nearby->joined[nearby->njoined++] = false;
	for (int32_t i = 0; !nearby->joined[at] && i < cell->count; i++)
	{
		host_tick(kd->host, i);
		set_join(nearby->sets, cell->centre, kd->items[cell->first + i]);
	}
	return nearby->joined[at] = true;
}

static double
gather_priority(PairVisitor *visitor, int32_t a, int32_t b)
{
	Nearby *nearby = (Nearby *) visitor;
	const KdTree *kd = nearby->kd;
	double priority = nearby->tolerance - kd_gap(kd, a, b);

	if (priority >= 0 && join_if_small(nearby, a) && join_if_small(nearby, b) &&
		!in_two_sets(nearby, kd->cells[a].centre, kd->cells[b].centre))
		return -1;
	return priority;
}

void
nearby_gather(Host *host, const Metric *metric, Vertex *vertices, int32_t count, double tolerance,
			  int32_t *sets)
{
	Nearby nearby = {{gather_priority, visit_leaves, false},
					 kd_create(host, metric, vertices, count),
					 tolerance,
					 sets};

	kd_traverse(nearby.kd, &nearby.visitor);
	kd_free(nearby.kd);
	host_free(host, nearby.joined);
}
