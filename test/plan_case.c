/*
 * plan_case.c
 *	  Small random plans, rich in ties at the horizon, zero costs, islands and
 *	  places that share a point.
 */
#include "plan_case.h"

#include "solver/barriers/crossings.h"
#include "solver/barriers/sight.h"
#include "solver/plan/savings.h"
#include "topology/places.h"

#define SIDE 7
#define MAX_PLACES 9
#define MAX_PURPOSES 4

void
plan_case_point(const PlanCase *problem, Dice *dice, bool whole, double *point)
{
	for (int axis = 0; axis < 2; axis++)
		point[axis] = whole ? roll(dice, SIDE) : SIDE * roll_real(dice);

	/* Steps of about a metre, across the date line. */
	if (problem->whole.network.metric.space.spheroid)
	{
		point[0] = remainder(180 + (point[0] - 3) * 1e-5, 360);
		point[1] = 20 + point[1] * 1e-5;
	}
}

static double
random_cost(Dice *dice, int style, double length)
{
	return style == 0	? length
		   : style == 1 ? roll(dice, 5)
		   : style == 2 ? ceil(length)
						: length * 3 * roll_real(dice);
}

double *
plan_case_network(Host *host, Dice *dice, int max_vertices, PlanCase *problem)
{
	int count = 2 + roll(dice, max_vertices - 1);
	int nedges = count + roll(dice, count) / 2;
	int costing = roll(dice, 4);
	int one_way = roll(dice, 3) == 0 ? 1 + roll(dice, 8) : 0;
	bool whole = roll(dice, 3) > 0;
	bool islands = roll(dice, 4) == 0;
	double(*coords)[2] = host_alloc(host, count, sizeof(*coords));
	double(*points)[3][2] = host_alloc(host, nedges, sizeof(*points));
	int64_t *ids = host_new(host, int64_t, count);
	Piece *pieces = host_new(host, Piece, nedges);
	double *reverse_costs = host_new(host, double, nedges);
	double *lengths = host_new(host, double, nedges);
	Network *network = &problem->whole.network;

	geod_init(&problem->spheroid, 6378137, 1 / 298.257223563);
	problem->whole =
		(Drawing){.network = {.metric = {count,
										 ids,
										 {2, roll(dice, 16) == 0 ? &problem->spheroid : NULL},
										 2,
										 coords[0]},
							  .nedges = nedges,
							  .edges = host_new(host, Edge, nedges),
							  .reverse_costs = one_way ? reverse_costs : NULL},
				  .npieces = nedges,
				  .pieces = pieces,
				  .points = points[0][0]};
	for (int v = 0; v < count; v++)
	{
		plan_case_point(problem, dice, whole, coords[v]);
		ids[v] = (v * 37 + 11) % 101 - 50;
	}
	for (int e = 0; e < nedges; e++)
	{
		Vertex source = e > 0 && e < count && !(islands && roll(dice, 4) == 0)
							? e - 1 - roll(dice, e) / 3
							: roll(dice, count);
		Vertex target = e < count ? e : roll(dice, count);
		bool backward = roll(dice, 2);

		memcpy(points[e][0], coords[backward ? target : source], sizeof(*coords));
		memcpy(points[e][2], coords[backward ? source : target], sizeof(*coords));
		memcpy(points[e][1], points[e][2], sizeof(*coords));
		if (roll(dice, 4) == 0)
			plan_case_point(problem, dice, whole, points[e][1]);
		lengths[e] = space_distance(&network->metric.space, points[e][0], points[e][1]) +
					 space_distance(&network->metric.space, points[e][1], points[e][2]);
		if (point_compare(points[e][0], points[e][1], 2) == 0)
			memcpy(points[e][1], points[e][2], sizeof(*coords));
		pieces[e] = (Piece){3 * (size_t) e,
							lengths[e] == 0										? 1
							: point_compare(points[e][1], points[e][2], 2) == 0 ? 2
																				: 3,
							backward};
		network->edges[e] = (Edge){source, target, random_cost(dice, costing, lengths[e])};
		reverse_costs[e] =
			roll(dice, 16) < one_way ? INFINITY : random_cost(dice, costing, lengths[e]);
		if (problem->may_close_edges && roll(dice, 6) == 0)
			network->edges[e].cost = reverse_costs[e] = INFINITY;
	}
	return lengths;
}

bool *
plan_case_tunnels(Host *host, Dice *dice, const PlanCase *problem)
{
	bool *through_only = host_zeroed(host, bool, problem->whole.network.nedges);
	bool any = roll(dice, 3) == 0;

	for (int e = 0; e < problem->whole.network.nedges && any; e++)
		through_only[e] = roll(dice, 3) == 0;
	return through_only;
}

static void
add_link(Matrix distances, const Shortcut *link)
{
	distances[link->u][link->v] = lesser(distances[link->u][link->v], link->price);
	distances[link->v][link->u] = lesser(distances[link->v][link->u], link->price);
}

static void
pivot(int count, Matrix distances, int via)
{
	for (int s = 0; s < count; s++)
		for (int t = 0; t < count; t++)
			distances[s][t] = lesser(distances[s][t], distances[s][via] + distances[via][t]);
}

void
plan_case_close(int count, Matrix distances)
{
	for (int via = 0; via < count; via++)
		pivot(count, distances, via);
}

void
plan_case_rebuild(const PlanCase *problem, const Shortcut *links, int count, Matrix distances)
{
	const Network *network = &problem->subdivision.drawing.network;
	const Vertex *number = problem->plan.graph->renumbered;

	for (int s = 0; s < problem->count; s++)
		for (int t = 0; t < problem->count; t++)
			distances[s][t] = s == t ? 0 : INFINITY;
	for (int e = 0; e < network->nedges; e++)
	{
		Vertex a = number[network->edges[e].source];
		Vertex b = number[network->edges[e].target];

		distances[a][b] = lesser(distances[a][b], network->edges[e].cost);
		distances[b][a] = lesser(distances[b][a], network->reverse_costs ? network->reverse_costs[e]
																		 : network->edges[e].cost);
	}
	for (int i = 0; i < count; i++)
		add_link(distances, &links[i]);
	plan_case_close(problem->count, distances);
}

typedef struct Tally
{
	double value;
	double weight;
} Tally;

static void
count_trip(const Planning *plan, double cost, double horizon, double weight, Tally *tally)
{
	tally->weight += weight;
	if (plan->objective == OBJECTIVE_LONGEST)
		tally->value = greater(tally->value, cost);
	else if (plan->objective == OBJECTIVE_MEAN)
		tally->value += weight * lesser(cost, horizon);
	else
		tally->value += isfinite(cost) && cost <= horizon * (1 + 1e-12) ? weight : 0;
}

double
plan_case_nearest(const Places *destinations, const double *from)
{
	double nearest = INFINITY;

	for (int t = 0; t < destinations->count; t++)
		nearest = lesser(nearest, from[destinations->vertices[t]]);
	return nearest;
}

bool
plan_case_travels(const Demand *demand, int origin, int purpose)
{
	return demand->purpose_of[origin] < 0 || demand->purpose_of[origin] == purpose;
}

static Tally
count_trips(const Planning *plan, Matrix distances, int origin)
{
	const Demand *demand = &plan->demand;
	const Places *origins = &demand->places[ORIGINS];
	const Places *destinations = &demand->places[DESTINATIONS];
	Tally tally = {0};

	for (int s = GREATEST(origin, 0); s < (origin < 0 ? origins->count : origin + 1); s++)
	{
		const double *from = distances[origins->vertices[s]];

		for (int t = 0; t < destinations->count && demand->kind == DEMAND_PAIRS; t++)
			count_trip(plan, from[destinations->vertices[t]], plan->horizon,
					   origins->weights[s] * destinations->weights[t], &tally);
		if (demand->kind == DEMAND_NEAREST)
			count_trip(plan, plan_case_nearest(destinations, from), plan->horizon,
					   origins->weights[s], &tally);
		for (int i = 0; i < demand->npurposes; i++)
		{
			const Purpose *purpose = &demand->purposes[i];

			if (plan_case_travels(demand, s, i))
				count_trip(plan, plan_case_nearest(&purpose->destinations, from), purpose->horizon,
						   origins->weights[s] * purpose->weight, &tally);
		}
		for (const ListedTrip *trip = demand->trips;
			 demand->ntrips > 0 && trip < demand->trips + demand->ntrips; trip++)
			if (trip->places[ORIGINS] == s)
				count_trip(plan, from[destinations->vertices[trip->places[DESTINATIONS]]],
						   plan->horizon, trip->weight, &tally);
	}
	return tally;
}

double
plan_case_figure(const PlanCase *problem, Matrix distances, int origin)
{
	Tally tally = count_trips(&problem->plan, distances, origin);

	return problem->plan.objective == OBJECTIVE_LONGEST ? tally.value : tally.value / tally.weight;
}

/* Among distances that are all shortest, only the ends of new links need be pivots. */
double
plan_case_gain(const PlanCase *problem, const Shortcut *links, int count)
{
	static Matrix distances;
	double gain;

	memcpy(distances, problem->distances, problem->count * sizeof(distances[0]));
	for (int i = 0; i < count; i++)
		add_link(distances, &links[i]);
	for (int i = 0; i < 2 * count; i++)
		pivot(problem->count, distances, i % 2 ? links[i / 2].v : links[i / 2].u);
	gain = (problem->before - plan_case_figure(problem, distances, -1)) * problem->weight;
	return gain > problem->noise ? gain : 0;
}

static void
refuse_no_route(const Planning *plan, Trip trip, int32_t purpose)
{
	PlanCase *problem = (PlanCase *) plan;

	problem->no_route = trip;
	problem->no_route_purpose = purpose;
	longjmp(problem->refused, 1);
}

static double
random_horizon(Dice *dice, Objective objective)
{
	if (objective == OBJECTIVE_LONGEST || roll(dice, objective == OBJECTIVE_MEAN ? 2 : 12) == 0)
		return INFINITY;
	return roll(dice, 12);
}

/* Share the places among some purposes.  Many have one vertex, so some serve several. */
static void
choose_purposes(Host *host, Dice *dice, Planning *plan, Weighted places[2][MAX_NODES],
				const int counts[2])
{
	int count = 1 + roll(dice, LEAST(counts[DESTINATIONS], MAX_PURPOSES));
	Purpose *purposes = host_new(host, Purpose, count);

	plan->horizon = 0;
	for (int i = 0; i < count; i++)
	{
		purposes[i] = (Purpose){0.5 * (1 + roll(dice, 6))};
		purposes[i].horizon = random_horizon(dice, plan->objective);
		plan->horizon = greater(plan->horizon, purposes[i].horizon);
	}
	for (int i = 0; i < counts[ORIGINS]; i++)
		places[ORIGINS][i].vertices[1] = roll(dice, 3) == 0 ? roll(dice, count) : ALL_PURPOSES;
	for (int i = 0; i < counts[DESTINATIONS]; i++)
		places[DESTINATIONS][i].vertices[1] = i < count ? i : roll(dice, count);
	plan->demand =
		demand_of_purposes(host, purposes, count,
						   (const Weighted *[]){places[ORIGINS], places[DESTINATIONS]}, counts);
}

/* The joints are those of the origins, and then those of the destinations. */
static void
choose_demand(Host *host, Dice *dice, PlanCase *problem, const Joint *joints)
{
	Planning *plan = &problem->plan;
	Demand *demand = &plan->demand;
	Weighted places[2][MAX_NODES];
	int counts[2] = {1 + roll(dice, MAX_PLACES), 1 + roll(dice, MAX_PLACES)};
	int kind = roll(dice, 4);
	bool everywhere = kind < 3 && roll(dice, 3) == 0;
	bool whole = roll(dice, 2);

	counts[ORIGINS] = everywhere ? problem->whole.network.metric.count : counts[ORIGINS];
	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
		for (int i = 0; i < counts[side]; i++)
			places[side][i] =
				(Weighted){{plan->graph->renumbered[everywhere && side == ORIGINS
														? i
														: joints[side * MAX_PLACES + i].door],
							plan->graph->renumbered[joints[roll(dice, 2 * MAX_PLACES)].vertex]},
						   whole ? 1 + roll(dice, 3) : 0.1 + roll_real(dice)};
	if (plan->objective != OBJECTIVE_LONGEST && roll(dice, 3) == 0)
	{
		choose_purposes(host, dice, plan, places, counts);
		return;
	}
	if (kind == 3)
	{
		*demand = demand_of_trips(host, places[ORIGINS], counts[ORIGINS]);
		return;
	}
	*demand = (Demand){kind == 2 ? DEMAND_NEAREST : DEMAND_PAIRS, .same = kind == 0};
	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
		demand->places[side] = places_merge(host, places[demand->same ? ORIGINS : side],
											counts[demand->same ? ORIGINS : side]);
}

static Pricing *
random_pricing(Host *host, Dice *dice, const PlanCase *problem)
{
	static const double rates[] = {1, 1, 0, 0.3};
	Pricing *pricing = host_new(host, Pricing, 1);
	Crossings *crossings;
	Chart chart;

	*pricing = (Pricing){0, 1};
	if (!problem->plan.by_value)
		return pricing;
	pricing->fixed = roll(dice, 3);
	pricing->per_length = rates[roll(dice, 4)];
	if (roll(dice, 3) == 0)
		return pricing;
	chart_create(host, &problem->plan.graph->metric, 1, &chart);
	crossings = crossings_create(host, chart, &problem->plan.graph->metric);
	for (int left = roll(dice, 5); left >= 0; left--)
	{
		double points[3][2];
		int count = 2 + roll(dice, 2);
		Toll toll = {roll(dice, 3)};

		toll.once = roll(dice, 5);
		toll.per_length = roll(dice, 3);
		for (int i = 0; i < count; i++)
			plan_case_point(problem, dice, left % 2, points[i]);
		crossings_add(crossings, toll, count == 3 ? PART_SHELL : PART_LINE, points[0], 2, count);
	}
	crossings_index(crossings);
	return crossings_pricing(crossings, pricing->fixed, pricing->per_length);
}

double
plan_case_saving(const PlanCase *problem, const Shortcut *link)
{
	return greater(0, greater(problem->distances[link->u][link->v],
							  problem->distances[link->v][link->u]) -
						  link->price);
}

static Barriers *
random_barriers(Host *host, Dice *dice, const PlanCase *problem)
{
	Barriers *barriers;
	Chart chart;

	chart_create(host, &problem->plan.graph->metric, 1, &chart);
	barriers = barriers_create(host, chart);
	for (int left = roll(dice, 5); left >= 0; left--)
	{
		double points[4][2];
		int count = 1 + roll(dice, 4);

		for (int i = 0; i < count; i++)
			plan_case_point(problem, dice, left % 2, points[i]);
		barriers_add(barriers, count == 3 ? PART_SHELL : PART_LINE, points[0], 2, count);
	}
	barriers_index(barriers);
	return barriers;
}

static void
choose_links(Host *host, Dice *dice, PlanCase *problem)
{
	static const double rates[] = {1, 1, 1, 0, 0.5, 2};
	Planning *plan = &problem->plan;
	const Metric *metric = &plan->graph->metric;
	Request *request = &plan->request;
	Barriers *barriers = roll(dice, 3) == 0 ? random_barriers(host, dice, problem) : NULL;
	bool own_prices = roll(dice, 2);
	double min_saving = plan->by_value && roll(dice, 2) ? roll(dice, 6) : 0;

	*request = (Request){.cost_per_length = rates[roll(dice, 6)],
						 .fixed_cost = roll(dice, 4) == 0 ? roll(dice, 3) : 0,
						 .max_length = roll(dice, 2) ? (double) roll(dice, SIDE) : INFINITY};
	request->pricing = random_pricing(host, dice, problem);
	plan->ends = graph_vertices(plan->graph, problem->subdivision.ends, problem->subdivision.nends);
	plan->nends = problem->subdivision.nends;
	problem->nlinks = 0;
	if (roll(dice, 4) == 0 || plan->nends == 0)
	{
		for (int left = roll(dice, roll(dice, 4) ? 8 : 20); left > 0; left--)
		{
			Shortcut link = shortcut_between(metric, request, roll(dice, problem->count),
											 roll(dice, problem->count));

			link.price = own_prices ? roll(dice, 4) : link.price;
			link.outlay =
				plan->by_value && own_prices ? roll(dice, 4) : outlay_of(request->pricing, &link);
			link.candidate = problem->nlinks + 1;
			if (link.length <= request->max_length)
				problem->links[problem->nlinks++] = shortcut_in_id_order(metric, link);
		}
		request->candidates = problem->links;
		request->ncandidates = problem->nlinks;
		return;
	}
	plan->screen = barriers ? sight_filter(barriers, metric, INFINITY) : NULL;
	request->filter = filters_combine(host_new(host, BothFilters, 1), plan->screen,
									  savings_filter(savings_create(plan->graph, min_saving, 0)));
	for (int i = 0; i < plan->nends; i++)
		for (int j = 0; j < i; j++)
		{
			Shortcut link = shortcut_in_id_order(metric, (Shortcut){plan->ends[i], plan->ends[j]});

			link = shortcut_between(metric, request, link.u, link.v);
			link.outlay = outlay_of(request->pricing, &link);
			if (link.length <= request->max_length &&
				plan_case_saving(problem, &link) >=
					min_saving - 1e-12 * (min_saving + link.price) &&
				!(barriers &&
				  barriers_touch(barriers,
								 (Xy[]){chart_point(&barriers->chart, metric_point(metric, link.u)),
										chart_point(&barriers->chart,
													metric_point(metric, link.v))},
								 2)))
				problem->links[problem->nlinks++] = link;
		}
}

bool
plan_case_generate(Host *host, Dice *dice, int max_vertices, PlanCase *problem)
{
	Planning *plan = &problem->plan;
	Subdivision *subdivision = &problem->subdivision;
	const double *lengths = plan_case_network(host, dice, max_vertices, problem);
	double spacing = roll(dice, 3) == 0 ? 2.0 + roll(dice, 5) : INFINITY;
	bool along_edges = roll(dice, 2);
	Joint joints[2 * MAX_PLACES];
	bool doors = roll(dice, 3) == 0;

	*subdivision =
		subdivision_create(host, &problem->whole, lengths, plan_case_tunnels(host, dice, problem));
	along_edges &= subdivision_index(subdivision)->tree->counts[0] > 0;
	while (subdivision_count_cuts(subdivision, spacing) >
		   lesser(max_vertices, MAX_NODES - 2 * MAX_PLACES - max_vertices))
		spacing *= 2;
	for (int i = 0; i < 2 * MAX_PLACES; i++)
	{
		double point[2];
		double distance;

		plan_case_point(problem, dice, true, point);
		joints[i] = along_edges && roll(dice, 3) == 0
						? subdivision_nearest(subdivision, point, &distance)
						: (Joint){roll(dice, problem->whole.network.metric.count)};
		joints[i].cost = doors && joints[i].vertex != NO_VERTEX ? roll(dice, 4) : 0;
	}
	subdivision_cut(subdivision, spacing, joints, 2 * MAX_PLACES);
	*plan = (Planning){{refuse_no_route},
					   graph_create(host, &subdivision->drawing.network),
					   .objective = roll(dice, 3)};
	plan->horizon = random_horizon(dice, plan->objective);
	plan->by_value = roll(dice, 2);
	problem->count = plan->graph->metric.count;
	plan_case_rebuild(problem, NULL, 0, problem->distances);
	choose_demand(host, dice, problem, joints);
	choose_links(host, dice, problem);

	problem->before = plan_case_figure(problem, problem->distances, -1);
	problem->weight = plan->objective == OBJECTIVE_LONGEST
						  ? 1
						  : count_trips(plan, problem->distances, -1).weight *
								(plan->objective == OBJECTIVE_REACH ? -1 : 1);
	problem->noise = 1e-13 * fabs(problem->weight) * (1 + problem->before);
	for (int i = 0; i < problem->nlinks && isfinite(problem->before); i++)
		problem->gains[i] = plan_case_gain(problem, &problem->links[i], 1);
	return isfinite(problem->before);
}
