/*
 * nearby.c
 *	  Finds points within a tolerance of each other.
 */
#include "build/nearby.h"

#include "solver/kdtree.h"
#include "solver/util.h"

typedef struct Nearby Nearby;

struct Nearby
{
	PairVisitor visitor;
	KdTree *kd;
	double tolerance;

	/* Would this pair matter if it were close?  And what to do if it is. */
	bool (*matters)(Nearby *nearby, Vertex a, Vertex b);
	void (*found)(Nearby *nearby, Vertex a, Vertex b, double distance);

	/* For gathering. */
	int32_t *sets;
	bool *joined; /* by cell: all of it is in one set */
	size_t njoined;
	size_t joined_capacity;

	/* For targets. */
	const double *roles;
	NearbyFilter *filter;
	Vertex *targets;
};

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
		{
			double distance;

			if (kd_pair_gap(kd, left[i], right[j]) > nearby->tolerance ||
				!nearby->matters(nearby, left[i], right[j]))
				continue;
			distance = metric_distance(kd->metric, left[i], right[j]);
			if (distance <= nearby->tolerance)
				nearby->found(nearby, left[i], right[j], distance);
		}
	}
}

/* A k-d tree of the seekers, or of the targets too; NULL if there are none. */
static KdTree *
kdtree_of(Host *host, const Metric *metric, const double *roles, bool with_targets)
{
	Vertex *items = host_new(host, Vertex, metric->count);
	int32_t count = 0;

	for (Vertex v = 0; v < metric->count; v++)
	{
		host_tick(host, v);
		if (roles[v] == ROLE_SEEKER || (with_targets && roles[v] == ROLE_TARGET))
			items[count++] = v;
	}
	return count > 0 ? kd_create(host, metric, items, count) : NULL;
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

static bool
in_two_sets(Nearby *nearby, Vertex a, Vertex b)
{
	return set_find(nearby->sets, a) != set_find(nearby->sets, b);
}

static void
join(Nearby *nearby, Vertex a, Vertex b, double distance)
{
	set_join(nearby->sets, a, b);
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
nearby_gather(Host *host, const Metric *metric, const double *roles, double tolerance,
			  int32_t *sets)
{
	Nearby nearby = {{gather_priority, visit_leaves, false},
					 kdtree_of(host, metric, roles, false),
					 tolerance,
					 in_two_sets,
					 join,
					 .sets = sets};

	kd_traverse(nearby.kd, &nearby.visitor);
	kd_free(nearby.kd);
	host_free(host, nearby.joined);
}

static bool
seeker_and_target(Nearby *nearby, Vertex a, Vertex b)
{
	return nearby->roles[a] == -nearby->roles[b];
}

static void
keep_nearest(Nearby *nearby, Vertex a, Vertex b, double distance)
{
	const Metric *metric = nearby->kd->metric;
	Vertex seeker = nearby->roles[a] == ROLE_SEEKER ? a : b;
	Vertex target = seeker == a ? b : a;
	Vertex held = nearby->targets[seeker];
	double to_beat = held == NO_VERTEX ? INFINITY : metric_distance(metric, seeker, held);

	if (distance > to_beat || !nearby->filter->allows(nearby->filter, seeker, target))
		return;
	if (distance < to_beat || point_compare(metric_point(metric, target),
											metric_point(metric, held), metric->space.dim) < 0)
		nearby->targets[seeker] = target;
}

static double
target_priority(PairVisitor *visitor, int32_t a, int32_t b)
{
	const Nearby *nearby = (Nearby *) visitor;
	Range left = *kd_keys(nearby->kd, a);
	Range right = *kd_keys(nearby->kd, b);

	if ((left.high == ROLE_SEEKER && right.low == ROLE_TARGET) ||
		(left.low == ROLE_TARGET && right.high == ROLE_SEEKER))
		return nearby->tolerance - kd_gap(nearby->kd, a, b);
	return -1;
}

Vertex *
nearby_targets(Host *host, const Metric *metric, const double *roles, double tolerance,
			   NearbyFilter *filter)
{
	Nearby nearby = {{target_priority, visit_leaves, false},
					 kdtree_of(host, metric, roles, true),
					 tolerance,
					 seeker_and_target,
					 keep_nearest,
					 .roles = roles,
					 .filter = filter,
					 .targets = array_filled(host, metric->count, sizeof(Vertex), -1)};

	if (nearby.kd)
	{
		kd_set_key(nearby.kd, 0, roles);
		kd_traverse(nearby.kd, &nearby.visitor);
		kd_free(nearby.kd);
	}
	return nearby.targets;
}
