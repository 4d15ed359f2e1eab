/*
 * balls.c
 *	  For any vertex, the places of one side that are within the horizon.
 */
#include "solver/plan/sums/balls.h"

#define SAMPLED_GROUPS 8

static inline int32_t
count_groups(Vertex count)
{
	return (count + LANES - 1) / LANES;
}

Balls *
balls_create(const Graph *graph, const Places *places, Side side, double horizon)
{
	Host *host = graph->host;
	Vertex count = graph->metric.count;
	Balls *balls = host_new(host, Balls, 1);

	*balls = (Balls){.host = host,
					 .ways = graph->ways[!side],
					 .horizon = horizon,
					 .place_at = array_filled(host, count, sizeof(int32_t), -1),
					 .lanes = lanes_create(host, count),
					 .groups = host_zeroed(host, Ball *, count_groups(count)),
					 .cache = {host},
					 .cache_limit = LEAST(BALL_CACHE(count), host_spare(host) / 8)};
	for (int32_t i = 0; i < places->count; i++)
	{
		host_tick(host, i);
		balls->place_at[places->vertices[i]] = i;
	}
	return balls;
}

void
balls_trim(Balls *balls)
{
	if (balls->cache.used <= balls->cache_limit)
		return;
	memset(balls->groups, 0, count_groups(balls->ways->count) * sizeof(Ball *));
	arena_reset(&balls->cache);
}

static bool
search_group(Lanes *lanes, Adjacency *ways, int32_t group, double horizon, int32_t most)
{
	Vertex sources[LANES];
	int count = LEAST(LANES, ways->count - group * LANES);

	for (int lane = 0; lane < count; lane++)
		sources[lane] = group * LANES + lane;
	return lanes_search(lanes, ways, sources, count, horizon, most);
}

const Ball *
balls_compute(Balls *balls, int32_t group)
{
	Lanes *lanes = &balls->lanes;
	Ball *result = arena_alloc(&balls->cache, LANES * sizeof(Ball));
	int32_t counts[LANES] = {0};
	int32_t nslots = 0;

	search_group(lanes, balls->ways, group, balls->horizon, INT32_MAX);
	RESERVE(balls->host, balls->scratch, balls->scratch_capacity, 2 * (size_t) lanes->count);
	for (int32_t slot = 0; slot < lanes->count; slot++)
	{
		int32_t place = balls->place_at[lanes->vertices[slot]];

		host_tick(balls->host, slot);
		if (place < 0)
			continue;
		balls->scratch[nslots++] = slot;
		balls->scratch[nslots++] = place;
		for (int lane = 0; lane < LANES; lane++)
			counts[lane] += lanes->costs[slot][lane] <= balls->horizon;
	}
	for (int lane = 0; lane < LANES; lane++)
	{
		int32_t *places = arena_alloc(&balls->cache, (counts[lane] + 1) * sizeof(int32_t));
		double *costs = arena_alloc(&balls->cache, (counts[lane] + 1) * sizeof(double));
		int32_t count = 0;

		host_poll(balls->host);
		for (int32_t i = 0; i < nslots; i += 2)
		{
			places[count] = balls->scratch[i + 1];
			costs[count] = lanes->costs[balls->scratch[i]][lane];
			count += costs[count] <= balls->horizon;
		}
		result[lane] = (Ball){count, places, costs};
	}
	if (balls->on_group)
		balls->on_group(balls->receiver, group, result);
	return balls->groups[group] = result;
}

bool
balls_sample(const Graph *graph, double horizon, double vertices)
{
	Lanes lanes = lanes_create(graph->host, graph->metric.count);
	int64_t ngroups = count_groups(graph->metric.count);
	double left = SAMPLED_GROUPS * vertices;

	for (int i = 0; i < SAMPLED_GROUPS && left > 0; i++)
	{
		search_group(&lanes, graph->ways[FORWARD],
					 (int32_t) ((2 * i + 1) * ngroups / SAMPLED_GROUPS / 2), horizon,
					 (int32_t) lesser(left, INT32_MAX));
		left -= lanes.count;
	}
	lanes_free(&lanes);
	return left > 0;
}
