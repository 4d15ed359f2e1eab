/*
 * solve.c
 *	  Sends each problem to the model that fits it.
 */
#include "solver/solve.h"

#include "base/util.h"
#include "solver/network/diameter.h"
#include "solver/network/witness_model.h"
#include "solver/spine/spine_model.h"
#include "solver/spine/tree.h"

#define LONE_VERTEX_ANSWER ((Answer){true, NO_SHORTCUT, 0, 0})
#define LONE_VERTEX_TRIP ((Trip){NO_VERTEX, NO_VERTEX, 0})

Answer
path_solve(Host *host, const Path *path, const Request *request)
{
	if (path->metric.count == 1)
		return LONE_VERTEX_ANSWER;
	return spine_solve_path(host, path, request);
}

Answer
network_solve(Host *host, const Network *network, const Request *request)
{
	if (network->metric.count == 1)
		return LONE_VERTEX_ANSWER;
	host_progress(host, 0, INFINITY);
	if (network->tree)
		return spine_solve_tree(host, network, request);
	return witness_solve(host, network, request);
}

Trip
path_longest_trip(Host *host, const Path *path, Shortcut shortcut)
{
	Spine spine = spine_of_path(path);

	if (spine.count == 1)
		return LONE_VERTEX_TRIP;
	if (shortcut.u == NO_VERTEX)
		return (Trip){0, spine.count - 1, spine.length};
	return spine_longest_trip(host, &spine, shortcut.u < shortcut.v ? shortcut.u : shortcut.v,
							  shortcut.u < shortcut.v ? shortcut.v : shortcut.u, shortcut.price);
}

/* With a shortcut, a tree is a cycle with branches hanging from it. */
static Trip
tree_longest_trip(Host *host, const Network *network, Shortcut shortcut)
{
	bool bare = shortcut.u == NO_VERTEX;
	Hanging hanging = bare ? tree_hang_longest(host, network)
						   : tree_hang_between(host, network, shortcut.u, shortcut.v);
	const Spine *spine = &hanging.spine;
	Trip around;

	if (bare)
		return (Trip){spine->vertex[0], spine->vertex[spine->count - 1], spine->length};

	/* A shortcut that costs more than the way round is never taken. */
	around = spine_cycle_trip(host, spine, 0, spine->count - 1,
							  spine->length + fmin(shortcut.price, spine->length));
	return hanging.floor.cost > around.cost ? hanging.floor : around;
}

Trip
network_longest_trip(Host *host, const Network *network, Shortcut shortcut)
{
	Graph *graph;
	DiameterSearch *search;
	Trip trip;

	if (network->metric.count == 1)
		return LONE_VERTEX_TRIP;
	if (network->tree)
		return tree_longest_trip(host, network, shortcut);
	graph = graph_create(host, network);
	search = diameter_search_create(graph, NULL);
	trip = search->run(search, graph_shortcut(graph, shortcut), NO_TRIP);
	return (Trip){graph->original[trip.from], graph->original[trip.to], trip.cost};
}

/* Each part is a step of the host's, as the solvers leave their memory for it to free. */
void
network_solve_greedily(Host *host, Network *network, const Request *request, int32_t count,
					   bool baseline, GreedyStep report, void *receiver)
{
	Answer answer = {true, NO_SHORTCUT, 0, 0};
	Request with_route = *request;

	with_route.wants_route = true;
	for (int64_t seq = baseline ? 0 : 1; seq <= count; seq++)
	{
		Host *step;
		Trip worst;

		if (seq > 0)
		{
			double previous = answer.diameter;

			step = host_begin_step(host);
			answer = network_solve(step, network, &with_route);
			if (answer.route)
				answer.route = memcpy(host_new(host, int32_t, answer.nroute), answer.route,
									  answer.nroute * sizeof(int32_t));
			host_end_step(step);
			if (answer.shortcut.u == NO_VERTEX)
				break;
			if (seq > 1)
				answer.before = previous; /* the same, but for rounding */
		}
		step = host_begin_step(host);
		worst = answer.route ? answer.worst : network_longest_trip(step, network, answer.shortcut);
		host_end_step(step);
		if (seq == 0)
			answer.diameter = answer.before = worst.cost;
		else
		{
			network->edges =
				host_resize(host, network->edges, (size_t) network->nedges + 1, sizeof(Edge));
			network->edges[network->nedges++] =
				(Edge){answer.shortcut.u, answer.shortcut.v, answer.shortcut.price};
			network->tree = NULL;
		}
		report(receiver, (int32_t) seq, answer, worst);
		host_free(host, answer.route);
	}
}

int32_t *
network_route(Host *host, const Network *network, Trip trip, int32_t *count)
{
	Graph *graph = graph_create(host, network);
	Vertex from = graph->renumbered[trip.from];
	Arc *route = graph_route(graph, FORWARD, graph_map(graph, FORWARD, from), from,
							 graph->renumbered[trip.to], count);
	int32_t *edges = host_new(host, int32_t, *count);

	for (int32_t i = 0; i < *count; i++)
	{
		host_tick(host, i);
		edges[i] = route[i].edge;
	}
	return edges;
}
