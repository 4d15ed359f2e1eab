/*
 * topology.c
 *	  Loops, parallel edges, islands and cycles.
 */
#include "postgres.h"

#include "build/topology.h"

#include "lib/stringinfo.h"
#include "solver/spine/tree.h"
#include "solver/util.h"

/* How many components an error lists. */
#define LISTED 5

typedef struct Component
{
	int32 size;
	Vertex least; /* the vertex with the least id */
} Component;

/* Close up the edges over those whose source has been set to NO_VERTEX. */
static void
remove_marked(Topology *topology)
{
	Network *network = topology->network;
	int32 kept = 0;

	for (int32 e = 0; e < network->nedges; e++)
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
is_better(const Topology *topology, int32 a, int32 b)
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
static void
drop_loops_and_parallels(Topology *topology)
{
	Host *host = topology->host;
	Network *network = topology->network;
	Edge *edges = network->edges;
	int32 *head = array_filled(host, network->metric.count, sizeof(int32), -1);
	int32 *best = array_filled(host, network->metric.count, sizeof(int32), -1);
	int32 *next = host_new(host, int32, network->nedges);

	for (int32 e = 0; e < network->nedges; e++)
	{
		host_tick(host, e);
		edges[e] = (Edge){Min(edges[e].source, edges[e].target),
						  Max(edges[e].source, edges[e].target), edges[e].cost};
		next[e] = head[edges[e].source];
		head[edges[e].source] = e;
	}
	for (Vertex v = 0; v < network->metric.count; v++)
		for (int32 e = head[v]; e >= 0; e = next[e])
		{
			int32 *rival = &best[edges[e].target];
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

/* Rank the components by size and then least id.  Returns how many there are. */
static int32
rank_components(Host *host, const Metric *metric, int32 *sets, Component *largest)
{
	Component *all = host_zeroed(host, Component, metric->count);
	int32 count = 0;

	for (Vertex v = 0; v < metric->count; v++)
	{
		Component *component = &all[sets[v] = set_find(sets, v)];

		host_tick(host, v);
		if (component->size++ == 0 || metric->ids[v] < metric->ids[component->least])
			component->least = v;
	}
	for (Vertex v = 0; v < metric->count; v++)
	{
		int at = Min(count, LISTED);

		host_tick(host, v);
		if (all[v].size == 0)
			continue;
		for (; at > 0 && (all[v].size != largest[at - 1].size
							  ? all[v].size > largest[at - 1].size
							  : metric->ids[all[v].least] < metric->ids[largest[at - 1].least]);
			 at--)
			largest[at] = largest[at - 1];
		largest[at] = all[v];
		count++;
	}
	host_free(host, all);
	return count;
}

static int
errhint_components(const Rows *rows)
{
	const Column *geom = &rows->columns->geom;
	StringInfoData joining;

	if (rows->columns->in_aggregate)
		return errhint("Group by component, or solve this group with doap_network and "
					   "largest_component => true.");
	if (rows->space.dim == 0)
		return errhint("Pass largest_component => true to use only the largest.");
	initStringInfo(&joining);
	appendStringInfoString(&joining,
						   rows->has_ids ? "Or leave out source and target, and join" : "Or join");
	appendStringInfo(&joining, " near misses with tolerance => %g",
					 rows->tolerance > 0 && !rows->has_ids ? 10 * rows->tolerance : 0.01);
	if (geom->name)
		appendStringInfo(
			&joining,
			", and crossing lines with ST_Node(ST_CollectionExtract(ST_Collect(%s), 2))%s",
			column_as_geometry(geom), column_cast_back(geom));

	return errhint("Pass largest_component => true to use only the largest. %s.", joining.data);
}

static void
refuse_components(const Topology *topology, const Component *largest, int32 count)
{
	const Metric *metric = &topology->network->metric;
	StringInfoData sizes;
	StringInfoData places;

	initStringInfo(&sizes);
	initStringInfo(&places);
	for (int i = 0; i < Min(count, LISTED); i++)
	{
		Vertex v = largest[i].least;

		appendStringInfo(&sizes, "%s%d", i > 0 ? ", " : "", largest[i].size);
		appendStringInfo(&places, "%s%lld", i > 0 ? ", " : "", (long long) metric->ids[v]);
		if (metric->space.dim > 0 && !isnan(metric_point(metric, v)[0]))
			appendStringInfo(&places, " (%.10g %.10g)", metric_point(metric, v)[0],
							 metric_point(metric, v)[1]);
	}
	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION), errmsg("network has %d components", count),
			errdetail("Vertices in the largest: %s. One vertex of each: %s.", sizes.data,
					  places.data),
			errhint_components(topology->rows));
}

/* Number the vertices of one component first, and keep only its edges. */
static void
keep_component(Topology *topology, int32 *sets, Component component)
{
	Host *host = topology->host;
	Network *network = topology->network;
	Metric *metric = &network->metric;
	int64 *ids = host_new(host, int64, metric->count);
	double *coords = (double *) metric->coords;
	int32 chosen = sets[component.least];
	Vertex *renumbered = sets;
	Vertex kept = 0;

	for (Vertex v = 0, dropped = component.size; v < metric->count; v++)
	{
		host_tick(host, v);
		renumbered[v] = sets[v] == chosen ? kept++ : dropped++;
		ids[renumbered[v]] = metric->ids[v];
		for (int axis = 0; renumbered[v] < kept && axis < metric->stride; axis++)
			coords[(size_t) renumbered[v] * metric->stride + axis] = metric_point(metric, v)[axis];
	}
	for (Edge *edge = network->edges; edge < network->edges + network->nedges; edge++)
	{
		host_tick(host, edge - network->edges);
		edge->source = renumbered[edge->source] < kept ? renumbered[edge->source] : NO_VERTEX;
		edge->target = renumbered[edge->target];
	}
	host_free(host, (int64 *) metric->ids);
	metric->ids = ids;
	metric->count = kept;
	remove_marked(topology);
}

void
topology_simplify(Topology *topology, bool largest_component)
{
	Host *host = topology->host;
	Network *network = topology->network;
	Component largest[LISTED + 1] = {{0}};
	int32 *sets;
	int32 count;

	/* A clean tree proves all the rest unnecessary. */
	network->tree = tree_build(host, network);
	if (network->tree)
		return;

	topology->row_of = array_identity(host, network->nedges);
	drop_loops_and_parallels(topology);
	sets = array_identity(host, network->metric.count);
	for (int32 e = 0; e < network->nedges; e++)
	{
		host_tick(host, e);
		set_join(sets, network->edges[e].source, network->edges[e].target);
	}
	count = rank_components(host, &network->metric, sets, largest);
	if (count > 1 && !largest_component)
		refuse_components(topology, largest, count);
	if (count > 1)
		keep_component(topology, sets, largest[0]);
	host_free(host, sets);
	network->tree = tree_build(host, network);
}

void
topology_refuse_cycle(const Topology *topology)
{
	const Network *network = topology->network;
	int32 *sets = array_identity(topology->host, network->metric.count);
	int32 e = 0;
	const Row *row;

	while (set_join(sets, network->edges[e].source, network->edges[e].target))
		host_tick(topology->host, e++);
	row = &topology->rows->rows[topology_row(topology, e)];
	ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
			errmsg("%s lies on a cycle, so the edges are not a tree",
				   topology_edge_name(topology, e)),
			errdetail("It joins vertices %lld and %lld.", (long long) row->source,
					  (long long) row->target),
			errhint("Use doap_network, which takes cycles."));
}
