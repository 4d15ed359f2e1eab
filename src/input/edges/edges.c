/*
 * edges.c
 *	  An edge table as one connected network.
 */
#include "postgres.h"

#include "input/edges/edges.h"

#include "backend/backend.h"
#include "base/util.h"
#include "input/edges/aliases.h"
#include "input/edges/diagnosis.h"
#include "input/edges/distance.h"
#include "input/edges/islands.h"
#include "input/query.h"
#include "solver/published/published.h"
#include "solver/spine/tree.h"

/* The planner may expect too many rows, so room is taken only if this much is spare for each. */
#define GUESS_BYTES_PER_ROW 1000

/* Costs per length outside these suggest other units than the coordinates'. */
#define LEAST_PLAIN_RATE 0.9
#define GREATEST_PLAIN_RATE 3

typedef struct EdgeSink
{
	Sink sink;
	Host *host;
	Postgis *postgis;
	const EdgeOptions *options;
	const char *source;
	EdgeRows *table;
	RowReader reader;
} EdgeSink;

static int
sink_start(Sink *sink, TupleDesc found, double expected)
{
	EdgeSink *self = (EdgeSink *) sink;
	EdgeColumns columns;
	int needed = columns_of_edges(found, self->postgis, self->options->positions,
								  self->options->use == FOR_PLAN, &columns);
	int for_works = self->options->with_works ? columns_of_works(found, &columns.works) : 0;

	needed = Max(needed, for_works);
	if (columns.source.name == NULL)
		warn_of_id_aliases(found, self->source);
	row_reader_init(&self->reader, self->host, self->postgis, &columns);
	edge_rows_init(self->table, self->host, &self->reader.columns,
				   self->options->use == FOR_REPORT || self->options->use == FOR_PLAN);
	self->table->directed = self->options->directed;
	rows_reserve(&self->table->rows, (size_t) Min(1.02 * expected, (double) host_spare(self->host) /
																	   GUESS_BYTES_PER_ROW));
	return needed;
}

static void
sink_row(Sink *sink, const Datum *values, const bool *nulls)
{
	EdgeSink *self = (EdgeSink *) sink;

	edge_rows_read(&self->reader, self->table, values, nulls);
}

bool
edges_read(Host *host, Postgis *postgis, const char *source, const EdgeOptions *options,
		   Edges *edges)
{
	EdgeRows *table = host_new(host, EdgeRows, 1); /* the network goes on using its spheroid */
	EdgeSink sink = {{sink_start, sink_row}, host, postgis, options, source, table};
	Snapping snapping = {0};
	bool any;

	if (OidIsValid(options->distance))
		distance_check(options->distance);
	query_run("edges", source, &sink.sink);
	if (table->skipped > 0)
		ereport(NOTICE, errmsg_plural("skipped %lld row with no geometry",
									  "skipped %lld rows with no geometry", table->skipped,
									  (long long) table->skipped));
	if (!table->rows.has_ids)
		snapping = rows_node(&table->rows, options->tolerance);
	else if (options->tolerance > 0)
		ereport(NOTICE, errmsg("tolerance has no effect on edges with source and target"),
				errhint("Leave those columns out to join lines by their geometry."));
	warn_of_snapping(snapping);
	any = edges_assemble(host, table, options, edges);
	if (snapping.moved)
		edges->drawing.network.costs_cover_distance = false;
	rows_free(&table->rows);
	rows_free(&table->absent);
	return any;
}

static inline double
least_cost(const Row *row)
{
	return lesser(row->cost, row->reverse_cost);
}

/* One that is there only for a work has none today. */
static inline bool
has_rate(const Row *row)
{
	return row->length > 0 && !(row->work_row > 0 && isinf(least_cost(row)));
}

/* The median of cost / length, if it is out of the ordinary.  Most tables need no sort. */
static double
find_odd_rate(Host *host, const Rows *rows)
{
	int64 count = 0;
	int64 odd = 0;
	Keyed *rates;
	double median;

	for (const Row *row = rows->rows; row < rows->rows + rows->count; row++)
	{
		host_tick(host, row - rows->rows);
		count += has_rate(row);
		odd += has_rate(row) && (least_cost(row) < LEAST_PLAIN_RATE * row->length ||
								 least_cost(row) > GREATEST_PLAIN_RATE * row->length);
	}
	if (count == 0 || 2 * odd < count)
		return NAN;
	rates = host_new(host, Keyed, count);
	count = 0;
	for (int32 i = 0; i < rows->count; i++)
	{
		host_tick(host, i);
		if (has_rate(&rows->rows[i]))
			rates[count++] =
				(Keyed){key_of_double(least_cost(&rows->rows[i]) / rows->rows[i].length), i};
	}
	sort_keyed(host, rates, count);
	median =
		double_of_key(rates[(count - 1) / 2].key) / 2 + double_of_key(rates[count / 2].key) / 2;
	host_free(host, rates);
	return median < LEAST_PLAIN_RATE || median > GREATEST_PLAIN_RATE ? median : NAN;
}

void
edges_warn_of_units(const Edges *edges, EdgeUse use)
{
	if (isnan(edges->odd_rate) || (use == FOR_GROUP && !first_in_statement(CAUTION_UNITS)))
		return;
	ereport(WARNING, errcode(ERRCODE_WARNING),
			errmsg("costs seem to be in other units than the coordinates"),
			errdetail("The median edge costs %.4g per unit of length, but a shortcut costs 1.",
					  edges->odd_rate),
			use == FOR_GROUP
				? errhint("To price shortcuts like edges, call doap_agg(source, target, geom, "
						  "cost, %.4g, 0).",
						  edges->odd_rate)
				: errhint("To price shortcuts like edges, pass cost_per_length => %.4g.%s",
						  edges->odd_rate,
						  edges->two_way ? " But first check that cost and reverse_cost are in one "
										   "unit: the lesser counts."
										 : ""));
}

/* With no cost column, an edge costs its distance. */
static void
use_oracle(const EdgeRows *table, Topology *topology, Oid function)
{
	Network *network = topology->network;
	double total = 0;

	network->metric.oracle = distance_oracle(topology->host, function, network->metric.ids);
	if (table->has_own_cost)
		return;
	for (int32 e = 0; e < network->nedges; e++)
	{
		Edge *edge = &network->edges[e];

		edge->cost =
			lesser(edge->cost, metric_distance(&network->metric, edge->source, edge->target));
		total += edge->cost;
		if (total > MAX_TOTAL_COST)
			refuse_overflow(edge_name(table, topology, e));
	}
	tree_free(topology->host, network->tree);
	network->tree = tree_build(topology->host, network);
	network->costs_cover_distance = network->costs_are_distances = !table->has_costs;
}

static void
check_published(const EdgeRows *table, const Topology *topology, const Request *request)
{
	const Network *network = topology->network;

	for (int32 e = 0; e < network->nedges; e++)
	{
		const Edge *edge = &network->edges[e];
		double distance = metric_distance(&network->metric, edge->source, edge->target);

		host_tick(topology->host, e);
		if (published_too_cheap(request, edge->cost, distance))
			refuse_cheap_edge(edge_name(table, topology, e), edge->cost / distance,
							  request->cost_per_length);
	}
}

static Components
find_components(const Topology *topology, const EdgeOptions *options)
{
	if (options->directed)
		return components_find_strong(topology->host, topology->network, topology->rows);
	return components_find(topology->host, topology->network);
}

/* Make sure of one component. */
static void
keep_one_component(const EdgeRows *table, const Edges *edges, Topology *topology,
				   const EdgeOptions *options)
{
	Components components = find_components(topology, options);
	Islands islands = {topology->host, table, options, edges, &components};

	if (components.count > 1 && !options->largest_component)
		refuse_islands(&islands);
	if (components.count > 1)
	{
		warn_of_lost_islands(&islands);
		topology_keep_largest(topology, &components);
	}
	components_free(topology->host, &components);
}

/* Leave one component with no loops or parallel edges, and build its tree if it is one. */
static void
simplify(const EdgeRows *table, const Edges *edges, Topology *topology, const EdgeOptions *options)
{
	Network *network = topology->network;

	/* A clean tree proves all the rest unnecessary. */
	network->tree = tree_build(topology->host, network);
	if (network->tree)
		return;
	topology_drop_parallels(topology);
	keep_one_component(table, edges, topology, options);
	network->tree = tree_build(topology->host, network);
}

/* Keep what a plan needs to know of each edge, beyond its ends and its cost. */
static void
keep_for_plan(const Topology *topology, bool directed, Edges *edges)
{
	int32 count = topology->network->nedges;
	double *lengths = host_new(topology->host, double, count);
	bool *through_only = host_new(topology->host, bool, count);
	double *reverse_costs = directed ? host_new(topology->host, double, count) : NULL;

	for (int32 e = 0; e < count; e++)
	{
		const Row *row = &topology->rows->rows[topology_row(topology, e)];

		host_tick(topology->host, e);
		lengths[e] = row->length;
		through_only[e] = row->through_only;
		if (directed)
			reverse_costs[e] = row->reverse_cost;
	}
	edges->lengths = lengths;
	edges->through_only = through_only;
	topology->network->reverse_costs = reverse_costs;
}

bool
edges_assemble(Host *host, const EdgeRows *table, const EdgeOptions *options, Edges *edges)
{
	const Rows *rows = &table->rows;
	Drawing *drawing = &edges->drawing;
	Network *network = &drawing->network;
	Topology topology = {host, rows, network, NULL};
	Strays strays;
	bool agreed;

	if (rows->count == 0)
		return false;
	*edges = (Edges){.drawing = {.srid = table->srid},
					 .with_works = options->with_works,
					 .odd_rate = NAN};
	warn_of_coordinates(table);
	work_rows_warn(table);
	if (table->names.count > 0)
		edges->names = vertex_names_create(host, &table->names, table->named, rows);
	*network = topology_number(host, rows, edges->names.ids);
	edges->nids = network->metric.count;
	edges->two_way = table->columns->reverse_cost.name != NULL;
	if (table->has_costs && options->check_units)
		edges->odd_rate = find_odd_rate(host, rows);
	agreed = positions_find(host, rows, network, &strays);
	warn_of_strays(table, edges, strays);
	network->costs_cover_distance = agreed && !table->has_costs;

	if (options->use == FOR_VERTICES)
	{
		edges->components = find_components(&topology, options).rank;
		return true;
	}
	if (options->use != FOR_PLAN)
		simplify(table, edges, &topology, options);
	else if (options->largest_component)
		keep_one_component(table, edges, &topology, options);
	if (options->use == FOR_PLAN)
		keep_for_plan(&topology, options->directed && (table->has_costs || table->works.count > 0),
					  edges);
	if (table->works.count > 0)
		edges->works = edge_works_create(table, &topology);
	if (options->use != FOR_PLAN || network->nedges == 0)
		warn_of_one_vertex(table, edges, options->tolerance);
	if (options->use == FOR_TREE && network->tree == NULL)
		refuse_cycle(table, &topology);
	if (OidIsValid(options->distance))
		use_oracle(table, &topology, options->distance);
	else if (!agreed && (rows->space.dim > 0 || options->positions == POSITIONS_REQUIRED))
		require_positions(table, edges, &topology);
	if (options->published)
		check_published(table, &topology, options->published);
	if (options->use == FOR_REPORT || options->use == FOR_PLAN)
	{
		drawing->npieces = network->nedges;
		drawing->pieces = topology_pieces(&topology);
		drawing->points = rows->points;
	}
	host_free(host, topology.row_of);
	return options->use != FOR_PLAN || network->nedges > 0;
}

Vertex
edges_vertex(Host *host, const Edges *edges, int64 id)
{
	const Metric *metric = &edges->drawing.network.metric;
	Vertex vertex = 0;

	while (vertex < edges->nids && metric->ids[vertex] != id)
		host_tick(host, vertex++);
	if (vertex >= metric->count)
		refuse_vertex(psprintf("%lld", (long long) id),
					  vertex < edges->nids ? "It lies outside the largest component."
										   : "Pass the number that doap_vertices gives a vertex.");
	return vertex;
}

const char *
vertex_id_text(const Edges *edges, Vertex vertex)
{
	int64 id = edges->drawing.network.metric.ids[vertex];

	return edges->names.names ? vertex_name(&edges->names, id) : psprintf("%lld", (long long) id);
}
