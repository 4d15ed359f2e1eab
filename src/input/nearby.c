/*
 * nearby.c
 *	  Finds points within a tolerance of each other.
 */
#include "input/nearby.h"

#include "solver/atlas.h"
#include "solver/util.h"

typedef struct Nearby Nearby;

struct Nearby
{
	Explorer explorer;
	Atlas *atlas;
	double tolerance;

	/* Would this pair matter if it were close?  And what to do if it is. */
	bool (*matters)(Nearby *nearby, Vertex a, Vertex b);
	void (*found)(Nearby *nearby, Vertex a, Vertex b, double distance);

	/* For gathering. */
	int32_t *sets;
	bool *joined; /* by region: all of it is in one set */
	size_t njoined;
	size_t joined_capacity;

	/* For targets. */
	const double *roles;
	NearbyFilter *filter;
	Vertex *targets;
};

static void
meet(Explorer *explorer, int32_t a, int32_t b)
{
	Nearby *nearby = (Nearby *) explorer;
	const Atlas *atlas = nearby->atlas;
	const Vertex *left = atlas->items + atlas->regions[a].first;
	const Vertex *right = atlas->items + atlas->regions[b].first;

	for (int32_t i = 0; i < atlas->regions[a].count; i++)
	{
		if (atlas_vertex_gap(atlas, left[i], b) > nearby->tolerance)
			continue;
		for (int32_t j = a == b ? i + 1 : 0; j < atlas->regions[b].count; j++)
		{
			double distance;

			if (atlas_pair_gap(atlas, left[i], right[j]) > nearby->tolerance ||
				!nearby->matters(nearby, left[i], right[j]))
				continue;
			distance = metric_distance(atlas->metric, left[i], right[j]);
			if (distance <= nearby->tolerance)
				nearby->found(nearby, left[i], right[j], distance);
		}
	}
}

/* An atlas of the seekers, or of the targets too; NULL if there are none. */
static Atlas *
atlas_of(Host *host, const Metric *metric, const double *roles, bool with_targets)
{
	Vertex *items = host_new(host, Vertex, metric->count);
	int32_t count = 0;

	for (Vertex v = 0; v < metric->count; v++)
	{
		host_tick(host, v);
		if (roles[v] == ROLE_SEEKER || (with_targets && roles[v] == ROLE_TARGET))
			items[count++] = v;
	}
	return count > 0 ? atlas_create(host, metric, items, count) : NULL;
}

/* A region no wider than the tolerance is one set, with no need to look at its pairs. */
static bool
join_if_small(Nearby *nearby, int32_t at)
{
	Atlas *atlas = nearby->atlas;
	const Region *region = &atlas->regions[at];

	if (atlas_radius(atlas, at) > nearby->tolerance)
		return false;
	RESERVE(atlas->host, nearby->joined, nearby->joined_capacity, atlas->nregions);
	while (nearby->njoined < (size_t) atlas->nregions)
		nearby->joined[nearby->njoined++] = false;
	for (int32_t i = 0; !nearby->joined[at] && i < region->count; i++)
	{
		host_tick(atlas->host, i);
		set_join(nearby->sets, region->centre, atlas->items[region->first + i]);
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
gather_promise(Explorer *explorer, int32_t a, int32_t b)
{
	Nearby *nearby = (Nearby *) explorer;
	const Atlas *atlas = nearby->atlas;
	double promise = nearby->tolerance - atlas_gap(atlas, a, b);

	if (promise >= 0 && join_if_small(nearby, a) && join_if_small(nearby, b) &&
		!in_two_sets(nearby, atlas->regions[a].centre, atlas->regions[b].centre))
		return -1;
	return promise;
}

void
nearby_gather(Host *host, const Metric *metric, const double *roles, double tolerance,
			  int32_t *sets)
{
	Nearby nearby = {{gather_promise, meet, false},
					 atlas_of(host, metric, roles, false),
					 tolerance,
					 in_two_sets,
					 join,
					 .sets = sets};

	atlas_explore(nearby.atlas, &nearby.explorer);
	atlas_free(nearby.atlas);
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
	const Metric *metric = nearby->atlas->metric;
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
target_promise(Explorer *explorer, int32_t a, int32_t b)
{
	const Nearby *nearby = (Nearby *) explorer;
	Range left = *atlas_keys(nearby->atlas, a);
	Range right = *atlas_keys(nearby->atlas, b);

	if ((left.high == ROLE_SEEKER && right.low == ROLE_TARGET) ||
		(left.low == ROLE_TARGET && right.high == ROLE_SEEKER))
		return nearby->tolerance - atlas_gap(nearby->atlas, a, b);
	return -1;
}

Vertex *
nearby_targets(Host *host, const Metric *metric, const double *roles, double tolerance,
			   NearbyFilter *filter)
{
	Nearby nearby = {{target_promise, meet, false},
					 atlas_of(host, metric, roles, true),
					 tolerance,
					 seeker_and_target,
					 keep_nearest,
					 .roles = roles,
					 .filter = filter,
					 .targets = array_filled(host, metric->count, sizeof(Vertex), -1)};

	if (nearby.atlas)
	{
		atlas_set_key(nearby.atlas, 0, roles);
		atlas_explore(nearby.atlas, &nearby.explorer);
		atlas_free(nearby.atlas);
	}
	return nearby.targets;
}
