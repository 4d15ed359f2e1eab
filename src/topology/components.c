/*
 * components.c
 *	  The pieces that a network falls into, and what would join them.
 */
#include "topology/components.h"

#include "base/util.h"
#include "topology/noding.h"
#include "topology/segments.h"
#include "topology/topology.h"

/* A gap of up to this share of the mean edge is a near miss. */
#define NEAR_MISS 0.05

/*
 * Stop closing gaps once the largest component has this share of the size that closing
 * them all would give it.
 */
#define MOSTLY_JOINED 0.99

typedef struct OtherComponent
{
	FootFilter filter;
	const Edge *ends;
	const int32_t *rank;
	int32_t own;
} OtherComponent;

/* Rank the sets of vertices that have the same label, which is one of them.  Takes over labels. */
static Components
rank_components(Host *host, const Metric *metric, int32_t *labels)
{
	Component *by_label = host_zeroed(host, Component, metric->count);
	Components components = {.rank = labels};
	Keyed *order;

	for (Vertex v = 0; v < metric->count; v++)
	{
		Component *component = &by_label[labels[v]];

		host_tick(host, v);
		components.count += component->size == 0;
		if (component->size++ == 0 || metric->ids[v] < metric->ids[component->least])
			component->least = v;
	}
	order = host_new(host, Keyed, components.count);
	for (Vertex v = 0, count = 0; v < metric->count; v++)
	{
		host_tick(host, v);
		if (by_label[v].size > 0)
			order[count++] = (Keyed){key_of_integer(metric->ids[by_label[v].least]), v};
	}
	sort_keyed(host, order, components.count);
	for (int32_t i = 0; i < components.count; i++)
	{
		host_tick(host, i);
		order[i].key = INT32_MAX - by_label[order[i].item].size;
	}
	sort_keyed(host, order, components.count);

	components.ranked = host_new(host, Component, components.count);
	for (int32_t i = 0; i < components.count; i++)
	{
		host_tick(host, i);
		components.ranked[i] = by_label[order[i].item];
		by_label[order[i].item].size = i; /* from here on, its rank */
	}
	for (Vertex v = 0; v < metric->count; v++)
	{
		host_tick(host, v);
		components.rank[v] = by_label[labels[v]].size;
	}
	host_free(host, order);
	host_free(host, by_label);
	return components;
}

Components
components_find(Host *host, const Network *network)
{
	int32_t *sets = array_identity(host, network->metric.count);

	for (int32_t e = 0; e < network->nedges; e++)
	{
		host_tick(host, e);
		set_join(sets, network->edges[e].source, network->edges[e].target);
	}
	for (Vertex v = 0; v < network->metric.count; v++)
	{
		host_tick(host, v);
		sets[v] = set_find(sets, v);
	}
	return rank_components(host, &network->metric, sets);
}

void
components_free(Host *host, Components *components)
{
	host_free(host, components->ranked);
	host_free(host, components->rank);
}

/*
 * Edge e has two ways: number 2 e forward, and 2 e + 1 back.  These functions give the
 * vertex that a way starts from.
 */
static inline Vertex
way_start(const Network *network, int32_t way)
{
	return way % 2 ? network->edges[way / 2].target : network->edges[way / 2].source;
}

/* Link the open ways from each vertex into a list.  Returns the first of each. */
static int32_t *
list_ways(Host *host, const Network *network, const Rows *rows, int32_t *next)
{
	int32_t *first = array_filled(host, network->metric.count, sizeof(int32_t), -1);

	for (int32_t way = 0; way < 2 * network->nedges; way++)
	{
		const Row *row = &rows->rows[way / 2];

		host_tick(host, way);
		if (isinf(way % 2 ? row->reverse_cost : row->cost) && !row->may_open[way % 2])
			continue;
		next[way] = first[way_start(network, way)];
		first[way_start(network, way)] = way;
	}
	return first;
}

/* Tarjan's algorithm, with a stack of its own in place of recursion. */
Components
components_find_strong(Host *host, const Network *network, const Rows *rows)
{
	Vertex count = network->metric.count;
	int32_t *next = host_new(host, int32_t, 2 * (size_t) network->nedges);
	int32_t *ways = list_ways(host, network, rows, next);
	int32_t *labels = array_filled(host, count, sizeof(int32_t), -1);
	int32_t *low = array_filled(host, count, sizeof(int32_t), -1); /* a place in waiting */
	Vertex *waiting = host_new(host, Vertex, count);
	Vertex *path = host_new(host, Vertex, count);
	int32_t nwaiting = 0;
	int64_t steps = 0;

	for (Vertex root = 0; root < count; root++)
		for (int32_t depth = (path[0] = root, labels[root] < 0); depth > 0;)
		{
			Vertex v = path[depth - 1];
			Vertex w = ways[v] >= 0 ? way_start(network, ways[v] ^ 1) : NO_VERTEX;

			host_tick(host, steps++);
			if (low[v] < 0)
				waiting[low[v] = nwaiting++] = v;
			if (w == NO_VERTEX)
			{
				depth--;
				while (waiting[low[v]] == v && nwaiting > low[v])
				{
					host_tick(host, steps++);
					labels[waiting[--nwaiting]] = v;
				}
			}
			else if (low[w] < 0)
				path[depth++] = w;
			else
			{
				if (labels[w] < 0)
					low[v] = LEAST(low[v], low[w]);
				ways[v] = next[ways[v]];
			}
		}
	host_free(host, next);
	host_free(host, ways);
	host_free(host, low);
	host_free(host, waiting);
	host_free(host, path);
	return rank_components(host, &network->metric, labels);
}

static bool
in_other_component(FootFilter *filter, const Foot *foot)
{
	const OtherComponent *self = (OtherComponent *) filter;

	return self->rank[self->ends[foot->segment->line].source] != self->own;
}

static double
mean_length(Host *host, const Rows *rows)
{
	double total = 0;

	for (int32_t row = 0; row < rows->count; row++)
	{
		host_tick(host, row);
		total += row_is_placed(&rows->rows[row]) ? rows->rows[row].length : 0;
	}
	return total / rows->count;
}

/*
 * Close gaps as Kruskal's algorithm would, from the narrowest, until the
 * largest component has enough vertices or none is left.  Returns its size.
 */
static int32_t
close_gaps(Host *host, const Components *components, const Keyed *gaps, int32_t count,
		   const int32_t *across, double enough, double *widest)
{
	int32_t *sets = array_identity(host, components->count);
	int32_t *sizes = host_new(host, int32_t, components->count);
	int32_t largest = components->ranked[0].size;

	for (int32_t i = 0; i < components->count; i++)
	{
		host_tick(host, i);
		sizes[i] = components->ranked[i].size;
	}
	*widest = NAN;
	for (int32_t i = 0; i < count && (largest < enough || isnan(*widest)); i++)
	{
		int32_t a = set_find(sets, components->rank[gaps[i].item]);
		int32_t b = set_find(sets, across[gaps[i].item]);

		host_tick(host, i);
		if (!set_join(sets, a, b))
			continue;
		sizes[a] = sizes[b] = sizes[a] + sizes[b];
		largest = GREATEST(largest, sizes[a]);
		*widest = double_of_key(gaps[i].key);
	}
	host_free(host, sets);
	host_free(host, sizes);
	return largest;
}

double
components_gap(Host *host, const Rows *rows, const Edge *ends, const Metric *metric,
			   const Components *components)
{
	OtherComponent other = {{in_other_component}, ends, components->rank};
	double radius = NEAR_MISS * mean_length(host, rows);
	SegmentIndex index = segments_of_rows(host, rows);
	Keyed *gaps = host_new(host, Keyed, metric->count);
	int32_t *across = host_new(host, int32_t, metric->count);
	int32_t count = 0;
	int32_t most;
	double widest;

	for (Vertex v = 0; v < metric->count; v++)
	{
		Foot foot = {0};

		host_tick(host, v);
		other.own = components->rank[v];
		if (!isnan(metric_point(metric, v)[0]))
			foot = segments_nearest(&index, metric_point(metric, v), radius, &other.filter);
		if (foot.segment == NULL)
			continue;
		across[v] = components->rank[ends[foot.segment->line].source];
		gaps[count++] = (Keyed){key_of_double(foot.distance), v};
	}
	sort_keyed(host, gaps, count);
	most = close_gaps(host, components, gaps, count, across, INFINITY, &widest);
	close_gaps(host, components, gaps, count, across, MOSTLY_JOINED * most, &widest);
	segments_free(&index);
	host_free(host, gaps);
	host_free(host, across);
	return widest;
}

int32_t
components_when_flat(Host *host, const Rows *rows, double tolerance)
{
	Host *step = host_begin_step(host);
	Rows flat = rows_create(step, false, true);
	Network network;
	int32_t count;

	rows_set_space(&flat, (Space){2, rows->space.spheroid});
	for (int32_t row = 0; row < rows->count; row++)
	{
		Piece piece = rows->pieces[row];
		Shape shape = {.host = step,
					   .dim = 2,
					   .stride = 3,
					   .npoints = piece.count,
					   .coords = rows->points + 3 * piece.first};

		host_tick(host, row);
		rows_add_line(&flat, rows->rows[row], &shape);
	}
	rows_node(&flat, tolerance);
	network = topology_number(step, &flat, NULL);
	count = components_find(step, &network).count;
	host_end_step(step);
	return count;
}
