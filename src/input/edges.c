/*
 * edges.c
 *	  An edge table as one connected network.
 */
#include "postgres.h"

#include "input/edges.h"

#include "backend/backend.h"
#include "build/idmap.h"
#include "build/noding.h"
#include "build/positions.h"
#include "build/topology.h"
#include "input/distance.h"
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
	Positions positions;
	bool keep_shapes;
	RowReader reader;
	Rows *rows;
} EdgeSink;

static int
sink_start(Sink *sink, TupleDesc found, double expected)
{
	EdgeSink *self = (EdgeSink *) sink;
	EdgeColumns columns;
	int needed = columns_of_edges(found, self->postgis, self->positions, &columns);

	row_reader_init(&self->reader, self->host, self->postgis, &columns);
	rows_init(self->rows, self->host, &self->reader.columns, self->keep_shapes);
	rows_reserve(self->rows, (size_t) Min(1.02 * expected,
										  (double) host_spare(self->host) / GUESS_BYTES_PER_ROW));
	return needed;
}

static void
sink_row(Sink *sink, const Datum *values, const bool *nulls)
{
	EdgeSink *self = (EdgeSink *) sink;

	row_read(&self->reader, self->rows, values, nulls);
}

static Positions
positions_for(const Options *options, Purpose purpose)
{
	if (OidIsValid(options->distance))
		return POSITIONS_IGNORED;
	if (purpose == FOR_DIAMETER
			? !options->has_shortcut
			: purpose != FOR_REPORT && options->candidates && isinf(options->request.max_length))
		return POSITIONS_OPTIONAL;
	return POSITIONS_REQUIRED;
}

bool
edges_read(Host *host, Postgis *postgis, const char *source, const Options *options,
		   Purpose purpose, Edges *edges)
{
	Rows *rows = host_new(host, Rows, 1); /* the network goes on using its spheroid */
	EdgeSink sink = {{sink_start, sink_row}, host,		  postgis, positions_for(options, purpose),
					 purpose == FOR_REPORT,	 .rows = rows};
	bool any;

	if (OidIsValid(options->distance))
		distance_check(options->distance);
	query_run("edges", source, &sink.sink);
	if (rows->skipped > 0)
		ereport(NOTICE, errmsg_plural("skipped %lld row with no geometry",
									  "skipped %lld rows with no geometry", rows->skipped,
									  (long long) rows->skipped));
	rows->tolerance = options->tolerance;
	if (!rows->has_ids)
		rows_node(rows);
	else if (options->tolerance > 0)
		ereport(NOTICE, errmsg("tolerance has no effect on edges with source and target"),
				errhint("Leave those columns out to join lines by their geometry."));
	any = edges_assemble(host, rows, options, purpose, edges);
	rows_free(rows);
	return any;
}

/* One edge for each row, between numbered vertices. */
static Network
number_vertices(Host *host, const Rows *rows)
{
	IdMap map = idmap_create(host, rows->count + 1);
	Edge *edges = host_new(host, Edge, rows->count);

	for (int32 i = 0; i < rows->count; i++)
	{
		const Row *row = &rows->rows[i];

		host_tick(host, i);
		if (i + LOOKAHEAD < rows->count)
		{
			idmap_prefetch(&map, row[LOOKAHEAD].source);
			idmap_prefetch(&map, row[LOOKAHEAD].target);
		}
		edges[i].source = idmap_add(&map, row->source);
		edges[i].target = idmap_add(&map, row->target);
		edges[i].cost = row->cost;
	}
	idmap_finish(&map);
	return (Network){.metric = {map.count, map.ids, rows->space, rows->space.dim},
					 .nedges = rows->count,
					 .edges = edges};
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
		count += row->length > 0;
		odd += row->length > 0 && (row->cost < LEAST_PLAIN_RATE * row->length ||
								   row->cost > GREATEST_PLAIN_RATE * row->length);
	}
	if (count == 0 || 2 * odd < count)
		return NAN;
	rates = host_new(host, Keyed, count);
	count = 0;
	for (int32 i = 0; i < rows->count; i++)
	{
		host_tick(host, i);
		if (rows->rows[i].length > 0)
			rates[count++] = (Keyed){key_of_double(rows->rows[i].cost / rows->rows[i].length), i};
	}
	sort_keyed(host, rates, count);
	median =
		double_of_key(rates[(count - 1) / 2].key) / 2 + double_of_key(rates[count / 2].key) / 2;
	host_free(host, rates);
	return median < LEAST_PLAIN_RATE || median > GREATEST_PLAIN_RATE ? median : NAN;
}

void
edges_warn_of_units(const Edges *edges, Purpose purpose)
{
	if (isnan(edges->odd_rate) || (purpose == FOR_GROUP && !first_in_statement(CAUTION_UNITS)))
		return;
	ereport(WARNING, errcode(ERRCODE_WARNING),
			errmsg("costs seem to be in other units than the coordinates"),
			errdetail("The median edge costs %.4g per unit of length, but a shortcut costs 1.",
					  edges->odd_rate),
			purpose == FOR_GROUP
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
use_oracle(Topology *topology, Oid function)
{
	Network *network = topology->network;
	const Rows *rows = topology->rows;
	double total = 0;

	network->metric.oracle = distance_oracle(topology->host, function, network->metric.ids);
	if (rows->has_own_cost)
		return;
	for (int32 e = 0; e < network->nedges; e++)
	{
		Edge *edge = &network->edges[e];

		edge->cost =
			lesser(edge->cost, metric_distance(&network->metric, edge->source, edge->target));
		total += edge->cost;
		if (total > MAX_TOTAL_COST)
			refuse_overflow(topology_edge_name(topology, e));
	}
	tree_free(topology->host, network->tree);
	network->tree = tree_build(topology->host, network);
	network->costs_cover_distance = network->costs_are_distances = !rows->has_costs;
}

static void
check_published(const Topology *topology, const Request *request)
{
	const Network *network = topology->network;

	for (int32 e = 0; e < network->nedges; e++)
	{
		const Edge *edge = &network->edges[e];
		double distance = metric_distance(&network->metric, edge->source, edge->target);

		host_tick(topology->host, e);
		if (published_too_cheap(request, edge->cost, distance))
			refuse_cheap_edge(topology_edge_name(topology, e), edge->cost / distance,
							  request->cost_per_length);
	}
}

static void
keep_shapes(const Topology *topology, Drawing *drawing)
{
	Piece *pieces = host_new(topology->host, Piece, drawing->network.nedges);

	for (int32 e = 0; e < drawing->network.nedges; e++)
	{
		host_tick(topology->host, e);
		pieces[e] = topology->rows->pieces[topology_row(topology, e)];
	}
	drawing->npieces = drawing->network.nedges;
	drawing->pieces = pieces;
	drawing->points = topology->rows->points;
}

bool
edges_assemble(Host *host, const Rows *rows, const Options *options, Purpose purpose, Edges *edges)
{
	Network *network = &edges->drawing.network;
	Topology topology = {host, rows, network, NULL};
	bool agreed;

	if (rows->count == 0)
		return false;
	*edges = (Edges){.drawing = {.network = number_vertices(host, rows), .srid = rows->srid},
					 .odd_rate = NAN};
	edges->nids = network->metric.count;
	edges->two_way = rows->columns->reverse_cost.name != NULL;
	if (rows->has_costs && !options->rate_given)
		edges->odd_rate = find_odd_rate(host, rows);
	agreed = positions_find(host, rows, network);
	network->costs_cover_distance = agreed && !rows->has_costs && !rows->snapped;

	topology_simplify(&topology, options->largest_component);
	if (purpose == FOR_TREE && network->tree == NULL)
		topology_refuse_cycle(&topology);
	if (OidIsValid(options->distance))
		use_oracle(&topology, options->distance);
	else if (!agreed &&
			 (rows->space.dim > 0 || positions_for(options, purpose) == POSITIONS_REQUIRED))
		positions_require(&topology);
	if (options->published)
		check_published(&topology, &options->request);
	if (purpose == FOR_REPORT)
		keep_shapes(&topology, &edges->drawing);
	host_free(host, topology.row_of);
	return true;
}

Vertex
edges_vertex(Host *host, const Edges *edges, int64 id)
{
	const Metric *metric = &edges->drawing.network.metric;
	Vertex vertex = 0;

	while (vertex < edges->nids && metric->ids[vertex] != id)
		host_tick(host, vertex++);
	if (vertex >= metric->count)
		refuse_vertex(id, vertex < edges->nids
							  ? "It lies outside the largest component."
							  : "Pass the source or target of an edge that is present.");
	return vertex;
}
