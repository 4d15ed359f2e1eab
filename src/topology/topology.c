/*
 * topology.c
 *	  Numbered vertices, loops, parallel edges, islands and cycles.
 */
#include "topology/topology.h"

#include "base/util.h"
#include "topology/idmap.h"

/* Noding has given out the ids from 1, with none left out. */
static Network
number_noded(Host *host, const Rows *rows)
{
	Edge *edges = host_new(host, Edge, rows->count);
	Vertex count = 0;
	int64_t *ids;

	for (int32_t i = 0; i < rows->count; i++)
	{
		const Row *row = &rows->rows[i];

		host_tick(host, i);
		edges[i] = (Edge){(Vertex) row->source - 1, (Vertex) row->target - 1, row->cost};
		count = GREATEST(count, (Vertex) GREATEST(row->source, row->target));
	}
	ids = host_new(host, int64_t, count);
	for (Vertex v = 0; v < count; v++)
	{
		host_tick(host, v);
		ids[v] = v + 1;
	}
	return (Network){.metric = {count, ids, rows->space, rows->space.dim},
					 .nedges = rows->count,
					 .edges = edges};
}

Network
topology_number(Host *host, const Rows *rows, const int64_t *ids)
{
	IdMap map;
	Edge *edges;

	if (!rows->has_ids)
		return number_noded(host, rows);
	map = idmap_create(host, rows->count + 1);
	edges = host_new(host, Edge, rows->count);

	for (int32_t i = 0; i < rows->count; i++)
	{
		const Row *row = &rows->rows[i];

		host_tick(host, i);
		if (i + LOOKAHEAD < rows->count && ids == NULL)
		{
			idmap_prefetch(&map, row[LOOKAHEAD].source);
			idmap_prefetch(&map, row[LOOKAHEAD].target);
		}
		edges[i].source = idmap_add(&map, ids ? ids[row->source] : row->source);
		edges[i].target = idmap_add(&map, ids ? ids[row->target] : row->target);
		edges[i].cost = row->cost;
	}
	idmap_finish(&map);
	return (Network){.metric = {map.count, map.ids, rows->space, rows->space.dim},
					 .nedges = rows->count,
					 .edges = edges};
}

/* Close up the edges over those whose source has been set to NO_VERTEX. */
static void
remove_marked(Topology *topology)
{
	Network *network = topology->network;
	int32_t kept = 0;

	if (topology->row_of == NULL)
		topology->row_of = array_identity(topology->host, network->nedges);

	for (int32_t e = 0; e < network->nedges; e++)
	{
		host_tick(topology->host, e);
		if (network->edges[e].source == NO_VERTEX)
			continue;
		topology->row_of[kept] = topology->row_of[e];
		network->edges[kept++] = network->edges[e];
	}
	network->nedges = kept;
}

/* Of parallel edges, is a better than b?  Shapes break ties, so that a report's does not vary. */
static bool
is_better(const Topology *topology, int32_t a, int32_t b)
{
	const Rows *rows = topology->rows;
	const Row *row_a = &rows->rows[a];
	const Row *row_b = &rows->rows[b];
	int dim = rows->space.dim;

	if (row_a->cost != row_b->cost || !rows->keeps_shapes)
		return row_a->cost < row_b->cost;
	if (rows->pieces[a].count != rows->pieces[b].count || rows->pieces[a].count == 0)
		return rows->pieces[a].count > rows->pieces[b].count;
	return point_compare(rows->points + rows->pieces[a].first * dim,
						 rows->points + rows->pieces[b].first * dim,
						 rows->pieces[a].count * dim) < 0;
}

/* Group the edges by their lesser vertex.  Within a group, the other vertex finds the parallels. */
void
topology_drop_parallels(Topology *topology)
{
	Host *host = topology->host;
	Network *network = topology->network;
	Edge *edges = network->edges;
	int32_t *head = array_filled(host, network->metric.count, sizeof(int32_t), -1);
	int32_t *best = array_filled(host, network->metric.count, sizeof(int32_t), -1);
	int32_t *next = host_new(host, int32_t, network->nedges);

	for (int32_t e = 0; e < network->nedges; e++)
	{
		host_tick(host, e);
		edges[e] = (Edge){LEAST(edges[e].source, edges[e].target),
						  GREATEST(edges[e].source, edges[e].target), edges[e].cost};
		next[e] = head[edges[e].source];
		head[edges[e].source] = e;
	}
	for (Vertex v = 0; v < network->metric.count; v++)
		for (int32_t e = head[v]; e >= 0; e = next[e])
		{
			int32_t *rival = &best[edges[e].target];
			bool parallel = *rival >= 0 && edges[*rival].source == v;

			host_tick(host, e);
			if (edges[e].target == v || (parallel && !is_better(topology, e, *rival)))
			{
				edges[e].source = NO_VERTEX;
				continue;
			}
			if (parallel)
				edges[*rival].source = NO_VERTEX;
			*rival = e;
		}
	host_free(host, head);
	host_free(host, best);
	host_free(host, next);
	remove_marked(topology);
}

void
topology_keep_largest(Topology *topology, const Components *components)
{
	Host *host = topology->host;
	Network *network = topology->network;
	Metric *metric = &network->metric;
	int64_t *ids = host_new(host, int64_t, metric->count);
	double *coords = (double *) metric->coords;
	Vertex *renumbered = host_new(host, Vertex, metric->count);
	Vertex kept = 0;

	for (Vertex v = 0, dropped = components->ranked[0].size; v < metric->count; v++)
	{
		host_tick(host, v);
		renumbered[v] = components->rank[v] == 0 ? kept++ : dropped++;
		ids[renumbered[v]] = metric->ids[v];
		for (int axis = 0; renumbered[v] < kept && axis < metric->stride; axis++)
			coords[(size_t) renumbered[v] * metric->stride + axis] = metric_point(metric, v)[axis];
	}
	for (Edge *edge = network->edges; edge < network->edges + network->nedges; edge++)
	{
		host_tick(host, edge - network->edges);
		edge->source = GREATEST(renumbered[edge->source], renumbered[edge->target]) < kept
						   ? renumbered[edge->source]
						   : NO_VERTEX;
		edge->target = renumbered[edge->target];
	}
	host_free(host, renumbered);
	host_free(host, (int64_t *) metric->ids);
	metric->ids = ids;
	metric->count = kept;
	remove_marked(topology);
}

int32_t
topology_find_cycle(const Topology *topology)
{
	const Network *network = topology->network;
	int32_t *sets = array_identity(topology->host, network->metric.count);
	int32_t e = 0;

	while (set_join(sets, network->edges[e].source, network->edges[e].target))
		host_tick(topology->host, e++);
	host_free(topology->host, sets);
	return e;
}

Piece *
topology_pieces(const Topology *topology)
{
	Piece *pieces = host_new(topology->host, Piece, topology->network->nedges);

	for (int32_t e = 0; e < topology->network->nedges; e++)
	{
		host_tick(topology->host, e);
		pieces[e] = topology->rows->pieces[topology_row(topology, e)];
	}
	return pieces;
}
