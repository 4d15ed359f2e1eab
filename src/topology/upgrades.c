/*
 * upgrades.c
 *	  Carries what works do to a table's edges over to the graph of a plan.
 */
#include "topology/upgrades.h"

#include "base/util.h"

static void
add_arc(Host *host, NewArcs *list, NewArc arc)
{
	host_tick(host, (int64_t) list->count);
	host_check_count(host, list->count + 1);
	RESERVE(host, list->arcs, list->capacity, list->count + 1);
	list->arcs[list->count++] = arc;
}

/* What an edge costs today, from its source or back. */
static double
cost_today(const Network *network, int32_t edge, bool back)
{
	return back && network->reverse_costs ? network->reverse_costs[edge]
										  : network->edges[edge].cost;
}

/* What it costs with an upgrade, if that is less.  Otherwise infinity. */
static double
lower_cost(const Network *network, const Upgrade *upgrade, bool back)
{
	double cost = back && network->reverse_costs ? upgrade->reverse_cost : upgrade->cost;

	return cost < cost_today(network, upgrade->edge, back) ? cost : INFINITY;
}

/* Add an arc for each part of the upgraded edge's street, in each direction that gets cheaper. */
static void
add_parts(const Subdivision *subdivision, const Graph *graph, const Upgrade *upgrade, NewArcs *list)
{
	int32_t street = subdivision->street_of[upgrade->edge];
	bool turned = drawing_runs_backward(subdivision->whole, upgrade->edge);

	for (int back = 0; back < 2; back++)
	{
		double cost = lower_cost(&subdivision->whole->network, upgrade, back != turned);

		for (int32_t e = subdivision->first_part[street];
			 e < subdivision->first_part[street + 1] && isfinite(cost); e++)
		{
			Edge part = subdivision->drawing.network.edges[e];
			Vertex ends[2] = {graph->renumbered[part.source], graph->renumbered[part.target]};

			add_arc(subdivision->host, list,
					(NewArc){ends[back], ends[!back], e, cost * subdivision->shares[e]});
		}
	}
}

/* Sort some arcs by their heads, costs, edges and tails, so that the order of rows cannot show. */
static void
sort_arcs(Host *host, NewArc *arcs, int32_t count)
{
	Keyed *order = host_new(host, Keyed, count);
	NewArc *copy = host_new(host, NewArc, count);

	for (int pass = 0; pass < 3; pass++)
	{
		for (int32_t i = 0; i < count; i++)
		{
			int32_t item = pass == 0 ? i : order[i].item;
			const NewArc *arc = &arcs[item];

			host_tick(host, i);
			order[i] = (Keyed){pass == 0   ? (uint64_t) (arc->edge + 1) << 32 | (uint32_t) arc->from
							   : pass == 1 ? key_of_double(arc->cost)
										   : (uint64_t) arc->to,
							   item};
		}
		sort_keyed(host, order, count);
	}
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		copy[i] = arcs[order[i].item];
	}
	for (int32_t i = 0; i < count; i++)
		arcs[i] = copy[i];
	host_free(host, order);
	host_free(host, copy);
}

/* The whole edges with every work done. */
static Adjacency *
list_streets(const Subdivision *subdivision, const Graph *graph, const Upgrade *upgrades,
			 int32_t count)
{
	Host *host = subdivision->host;
	const Network *network = &subdivision->whole->network;
	int32_t *upgrade_of = array_filled(host, network->nedges, sizeof(int32_t), -1);
	NewArcs list = {0};
	Adjacency *streets;

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		upgrade_of[upgrades[i].edge] = i;
	}
	for (int32_t e = 0; e < network->nedges; e++)
		for (int back = 0; back < 2; back++)
		{
			Vertex ends[2] = {graph->renumbered[network->edges[e].source],
							  graph->renumbered[network->edges[e].target]};
			NewArc arc = {ends[back], ends[!back], NO_WORK, cost_today(network, e, back)};
			const Upgrade *upgrade = upgrade_of[e] < 0 ? NULL : &upgrades[upgrade_of[e]];

			if (upgrade && isfinite(lower_cost(network, upgrade, back)))
				arc = (NewArc){arc.from, arc.to, upgrade->work, lower_cost(network, upgrade, back)};
			if (isfinite(arc.cost))
				add_arc(host, &list, arc);
		}
	sort_arcs(host, list.arcs, (int32_t) list.count);
	streets =
		adjacency_of_arcs(host, graph->metric.count, list.arcs, (int32_t) list.count, FORWARD);
	host_free(host, list.arcs);
	host_free(host, upgrade_of);
	return streets;
}

Works *
works_create(const Subdivision *subdivision, const Graph *graph, const Upgrade *upgrades,
			 int32_t count, double *prices, int32_t nworks)
{
	Host *host = subdivision->host;
	Works *works = host_new(host, Works, 1);
	NewArcs list = {0};

	*works = (Works){nworks, prices, host_zeroed(host, int32_t, (size_t) nworks + 1)};
	for (int32_t work = 0, next = 0; work < nworks; work++)
	{
		int32_t first = next;

		host_tick(host, work);
		for (; next < count && upgrades[next].work == work; next++)
			add_parts(subdivision, graph, &upgrades[next], &list);
		works->first_arc[work + 1] = (int32_t) list.count;

		/* The parts of one street are in an order of their own already. */
		if (next - first > 1 && works->first_arc[work + 1] > works->first_arc[work])
			sort_arcs(host, list.arcs + works->first_arc[work],
					  works->first_arc[work + 1] - works->first_arc[work]);
	}
	/* Callers point into the arcs, so there must be an array even if it is empty. */
	works->arcs = list.arcs ? list.arcs : host_new(host, NewArc, 0);
	works->is_junction = host_zeroed(host, bool, graph->metric.count);
	for (Vertex v = 0; v < subdivision->whole->network.metric.count; v++)
	{
		host_tick(host, v);
		works->is_junction[graph->renumbered[v]] = true;
	}
	works->streets = list_streets(subdivision, graph, upgrades, count);
	return works;
}
