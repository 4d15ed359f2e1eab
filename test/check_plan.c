/*
 * check_plan.c
 *	  Holds each promise of the planning functions to brute force.
 */
#include <stdio.h>

#include "plan_case.h"
#include "solver/plan/savings.h"

#define MAX_SET 5

typedef const char *(*PlanCheck)(Host *host, Dice *dice, const PlanCase *problem);

/* Gains this close to one another may be told apart or not. */
static double
slack(const PlanCase *problem, double gain)
{
	return 20 * problem->noise +
		   2.1e-9 * (problem->plan.objective == OBJECTIVE_LONGEST ? problem->before : gain);
}

static bool
near(const PlanCase *problem, double a, double b)
{
	return fabs(a - b) <= 2e-9 * (1 + problem->before);
}

static bool
is_close(double a, double b)
{
	return a == b || fabs(a - b) < 1e-7;
}

/* Which of the allowed links this is, or -1. */
static int
find_link(const PlanCase *problem, const Shortcut *link)
{
	for (int i = 0; i < problem->nlinks; i++)
		if (problem->links[i].u == link->u && problem->links[i].v == link->v &&
			problem->links[i].candidate == link->candidate &&
			fabs(problem->links[i].length - link->length) +
					fabs(problem->links[i].price - link->price) +
					fabs(problem->links[i].outlay - link->outlay) <
				1e-8)
			return i;
	return -1;
}

/* The cost of walking some edges from *at, which moves to their end.  NaN if they do not chain. */
static double
walk(const PlanCase *problem, const Shortcut *links, Vertex *at, const int32_t *edges, int count)
{
	const Graph *graph = problem->plan.graph;
	const Network *network = &problem->subdivision.drawing.network;
	double cost = 0;

	for (int i = 0; i < count; i++)
	{
		int32_t e = edges[i];
		const Shortcut *link = e >= graph->nedges ? &links[e - graph->nedges] : NULL;
		Vertex source = link ? link->u : graph->renumbered[network->edges[e].source];
		Vertex target = link ? link->v : graph->renumbered[network->edges[e].target];

		if (*at != source && *at != target)
			return NAN;
		cost += link									   ? link->price
				: *at == source || !network->reverse_costs ? network->edges[e].cost
														   : network->reverse_costs[e];
		*at = *at == source ? target : source;
	}
	return cost;
}

/* Each row's link is allowed, and its figures are those of the graph rebuilt. */
static const char *
check_rows(const PlanCase *problem, PlanRows rows, bool cumulative)
{
	static Matrix distances;
	static Shortcut links[MAX_LINKS];
	Savings *savings = savings_create(problem->plan.graph, 0, 0);

	for (int i = 0; i < (int) rows.count; i++)
	{
		const PlanRow *row = &rows.rows[i];

		links[i] = row->link;
		REQUIRE(find_link(problem, &row->link) >= 0);
		plan_case_rebuild(problem, cumulative ? links : links + i, cumulative ? i + 1 : 1,
						  distances);
		REQUIRE(cumulative && i > 0 ? row->before == row[-1].after
									: near(problem, row->before, problem->before));
		REQUIRE(near(problem, row->after, plan_case_figure(problem, distances, -1)));
		REQUIRE(near(problem, row->gain / problem->weight, row->before - row->after));
		REQUIRE(is_close(savings_of(savings, &row->link), plan_case_saving(problem, &row->link)));
		REQUIRE((row->start != NO_VERTEX) == (problem->plan.objective == OBJECTIVE_LONGEST));
		if (row->start != NO_VERTEX)
			REQUIRE(near(problem,
						 walk(problem, links, &(Vertex){row->start}, row->route, row->nroute),
						 row->after));
	}
	return NULL;
}

/*
 * A row is the best of the open links, and the first of those that tie; or with no
 * row, none gains.
 */
static const char *
check_best(const PlanCase *problem, const PlanRow *row, const bool *closed)
{
	double best = 0;

	for (int i = 0; i < problem->nlinks; i++)
		best = greater(best, closed[i] ? 0 : problem->gains[i]);
	REQUIRE((row ? row->gain : 0) >= best - slack(problem, best));
	REQUIRE(row == NULL || !closed[find_link(problem, &row->link)]);
	for (int i = 0; i < problem->nlinks && row && (best == 0 || best > 1e-2); i++)
		if (!closed[i] && problem->gains[i] >= best - problem->noise / 4 &&
			!problem->plan.graph->metric.space.spheroid)
			REQUIRE(!shortcut_precedes(&problem->plan.graph->metric, &problem->links[i], &row->link,
									   false));
	return NULL;
}

/* Does a link that gains so much come before another by value, by more than a share of that? */
static bool
is_better_value(double gain, const Shortcut *link, double other_gain, const Shortcut *other,
				double share)
{
	if (link->outlay == 0 && other->outlay == 0)
		return gain > other_gain * (1 + share);
	return gain > 0 &&
		   (other_gain <= 0 || gain * other->outlay > other_gain * link->outlay * (1 + share));
}

/* As check_best, but by value, and with the gains that the links have now. */
static const char *
check_value(const PlanCase *problem, const PlanRow *row, const double *gains, const bool *closed)
{
	REQUIRE(row == NULL || !closed[find_link(problem, &row->link)]);
	for (int i = 0; i < problem->nlinks; i++)
	{
		const Shortcut *link = &problem->links[i];
		double gain = closed[i] ? 0 : gains[i] - slack(problem, gains[i]);

		REQUIRE(row ? !is_better_value(gain, link, row->gain, &row->link, 1e-9) : gain <= 0);
		if (gain < 1e-2 || problem->plan.graph->metric.space.spheroid ||
			is_better_value(row->gain, &row->link, gains[i], link, 1e-13))
			continue;
		REQUIRE(gain <= row->gain);
		REQUIRE(gains[i] < row->gain - problem->noise / 4 ||
				!shortcut_precedes(&problem->plan.graph->metric, link, &row->link, false));
	}
	return NULL;
}

static const char *
check_programme(Host *host, Dice *dice, const PlanCase *problem)
{
	static const bool closed[MAX_LINKS];
	static double gains[MAX_LINKS];
	int most = 1 + roll(dice, MAX_SET);
	PlanRows rows = plan_programme(host, &problem->plan, most);
	Shortcut links[MAX_SET + 1];

	REQUIRE((int) rows.count <= most);
	REQUIRE_NO_FAULT(check_rows(problem, rows, true));
	for (int at = 0; at <= (int) rows.count && at < most; at++)
	{
		double so_far = plan_case_gain(problem, links, at);

		for (int i = 0; i < problem->nlinks; i++)
		{
			links[at] = problem->links[i];
			gains[i] = plan_case_gain(problem, links, at + 1) - so_far;
		}
		REQUIRE_NO_FAULT(
			check_value(problem, at < (int) rows.count ? &rows.rows[at] : NULL, gains, closed));
		if (at < (int) rows.count)
			links[at] = rows.rows[at].link;
	}
	return NULL;
}

static const char *
check_one(Host *host, Dice *dice, const PlanCase *problem)
{
	static const bool closed[MAX_LINKS];
	PlanRows rows = plan_set(host, &problem->plan, 1, INFINITY);

	REQUIRE(
		rows.count == 0 ||
		(rows.count == 1 && problem->gains[GREATEST(0, find_link(problem, &rows.rows->link))] > 0));
	REQUIRE_NO_FAULT(check_rows(problem, rows, false));
	if (!problem->plan.by_value || rows.count == 0)
		return check_best(problem, rows.rows, closed);

	/* An investment is the cheapest to build of the links that gain most. */
	for (int i = 0; i < problem->nlinks; i++)
	{
		REQUIRE(rows.rows->gain >= problem->gains[i] - slack(problem, problem->gains[i]));
		REQUIRE(problem->gains[i] < greater(1e-2, rows.rows->gain) ||
				problem->links[i].outlay >= rows.rows->link.outlay - 1e-8);
	}
	return NULL;
}

static bool
is_variant(const Metric *metric, const Shortcut *a, const Shortcut *b, double apart)
{
	return greater(metric_distance(metric, a->u, b->u), metric_distance(metric, a->v, b->v)) <=
			   apart ||
		   greater(metric_distance(metric, a->u, b->v), metric_distance(metric, a->v, b->u)) <=
			   apart;
}

static const char *
check_rank(Host *host, Dice *dice, const PlanCase *problem)
{
	const Planning *plan = &problem->plan;
	int wanted = 1 + roll(dice, 25);
	double apart = plan->request.candidates && roll(dice, 2) ? -1 : roll(dice, 4);
	PlanRows rows = plan_rank(host, plan, wanted, apart);
	bool closed[MAX_LINKS] = {false};

	REQUIRE((int) rows.count <= wanted);
	REQUIRE_NO_FAULT(check_rows(problem, rows, false));
	for (size_t at = 0; at < rows.count; at++)
	{
		const PlanRow *row = &rows.rows[at];

		REQUIRE_NO_FAULT(plan->by_value ? check_value(problem, row, problem->gains, closed)
										: check_best(problem, row, closed));
		REQUIRE(row->gain > 0 || plan->request.candidates);
		for (int i = 0; i < problem->nlinks; i++)
			closed[i] |= i == find_link(problem, &row->link) ||
						 is_variant(&plan->graph->metric, &problem->links[i], &row->link, apart);
	}
	for (int i = 0; i < problem->nlinks && (int) rows.count < wanted; i++)
		REQUIRE(closed[i] || (!plan->request.candidates && problem->gains[i] <= slack(problem, 0)));
	return NULL;
}

static const char *
check_tradeoff(Host *host, Dice *dice, const PlanCase *problem)
{
	static const double epsilons[] = {0, 0, 0.01, 0.25, 0.4, 1, 3};
	double epsilon = epsilons[roll(dice, 7)];
	PlanRows rows = plan_tradeoff(host, &problem->plan, epsilon);
	double greatest = rows.count > 0 ? rows.rows[rows.count - 1].gain : 0;

	REQUIRE_NO_FAULT(check_rows(problem, rows, false));
	REQUIRE(epsilon == 0 || rows.count <= 1 / epsilon + 1);
	for (size_t at = 0; at < rows.count; at++)
		REQUIRE(at == 0 ? rows.rows->gain > 0
						: rows.rows[at].gain > rows.rows[at - 1].gain &&
							  rows.rows[at].link.outlay > rows.rows[at - 1].link.outlay);
	for (int i = 0; i < problem->nlinks; i++)
	{
		double gain = problem->gains[i] - slack(problem, problem->gains[i]);
		double fitting = 0;

		for (size_t at = 0; at < rows.count; at++)
		{
			REQUIRE(rows.rows[at].link.outlay < problem->links[i].outlay ||
					rows.rows[at].gain >= gain);
			fitting = rows.rows[at].link.outlay <= problem->links[i].outlay ? rows.rows[at].gain
																			: fitting;
		}
		REQUIRE(greatest >= gain && fitting + epsilon * greatest >= gain);
	}
	return NULL;
}

static double
total_outlay(const Shortcut *links, int count)
{
	return count > 0 ? total_outlay(links, count - 1) + links[count - 1].outlay : 0;
}

/* Put the best link that fits after count others.  Returns what they then gain together, or -1. */
static double
add_best(const PlanCase *problem, Shortcut *links, int count, double budget)
{
	Shortcut chosen = NO_SHORTCUT;
	double best = -1;

	for (int i = 0; i < problem->nlinks; i++)
	{
		double gain;

		links[count] = problem->links[i];
		if (total_outlay(links, count + 1) > budget)
			continue;
		gain = plan_case_gain(problem, links, count + 1);
		if (gain > best + problem->noise ||
			(gain > best - problem->noise &&
			 shortcut_precedes(&problem->plan.graph->metric, &links[count], &chosen, false)))
			chosen = links[count];
		best = greater(best, gain);
	}
	links[count] = chosen;
	return best;
}

static double
greedy_gain(const PlanCase *problem, int most, double budget)
{
	Shortcut links[MAX_SET];
	double gain = 0;

	for (int count = 0; count < most; count++)
	{
		double more = add_best(problem, links, count, budget);

		if (more <= gain + slack(problem, gain))
			break;
		gain = more;
	}
	return gain;
}

/* What taking the best value that fits gains, or 0 if rounding decides a step. */
static double
thrifty_gain(const PlanCase *problem, int most, double budget)
{
	Shortcut links[MAX_SET];
	double so_far = 0;

	for (int count = 0; count < most; count++)
	{
		Shortcut chosen = NO_SHORTCUT;
		double best = 0;

		for (int i = 0; i < problem->nlinks; i++)
		{
			const Shortcut *link = &problem->links[i];
			double gain;

			links[count] = *link;
			gain = plan_case_gain(problem, links, count + 1) - so_far;
			if (total_outlay(links, count + 1) > budget || gain <= problem->noise ||
				is_better_value(best, &chosen, gain, link, 1e-11))
				continue;
			if (gain < 1e-5)
				return 0;
			if (is_better_value(gain, link, best, &chosen, 1e-11) || gain > best + problem->noise ||
				(gain > best - problem->noise &&
				 shortcut_precedes(&problem->plan.graph->metric, link, &chosen, false)))
			{
				chosen = *link;
				best = gain;
			}
		}
		if (best == 0)
			break;
		links[count] = chosen;
		so_far += best;
	}
	return so_far;
}

/* The best set that adds links from next on to count others. */
static double
best_set(const PlanCase *problem, Shortcut *links, int count, int next, int most, double budget)
{
	double best = plan_case_gain(problem, links, count);

	for (; next < problem->nlinks && count < most; next++)
	{
		links[count] = problem->links[next];
		if (total_outlay(links, count + 1) <= budget)
			best = greater(best, best_set(problem, links, count + 1, next + 1, most, budget));
	}
	return best;
}

static double
total_gain(PlanRows rows)
{
	double gain = 0;

	for (size_t at = 0; at < rows.count; at++)
		gain += rows.rows[at].gain;
	return gain;
}

static const char *
check_set(Host *host, Dice *dice, const PlanCase *problem)
{
	int most = 2 + roll(dice, MAX_SET - 1);
	double budget = roll(dice, 2) ? roll(dice, 12) + 0.123 : INFINITY;
	PlanRows rows = plan_set(host, &problem->plan, most, budget);
	int count = (int) rows.count;
	double gain = total_gain(rows);
	double enough = gain + most * slack(problem, gain);
	Shortcut links[MAX_SET + 1];

	REQUIRE(count <= most);
	REQUIRE_NO_FAULT(check_rows(problem, rows, true));
	for (int out = 0; out <= count; out++)
	{
		int kept = 0;

		for (int i = 0; i < count; i++)
			if (i != out)
				links[kept++] = rows.rows[i].link;
		REQUIRE(total_outlay(links, kept) <= budget);
		REQUIRE(out == count || plan_case_gain(problem, links, kept) < gain - problem->noise ||
				problem->plan.graph->metric.space.spheroid);
		REQUIRE(kept == most || add_best(problem, links, kept, budget) <= enough);
	}
	REQUIRE(problem->plan.graph->metric.space.spheroid ||
			greedy_gain(problem, most, budget) <= enough);
	REQUIRE(problem->plan.graph->metric.space.spheroid || !problem->plan.by_value ||
			thrifty_gain(problem, most, budget) <= enough);
	if (problem->plan.request.candidates && problem->nlinks <= 12)
		REQUIRE(best_set(problem, links, 0, 0, most, budget) <= enough);
	return NULL;
}

static const char *
check_effect(Host *host, Dice *dice, const PlanCase *problem)
{
	static Matrix distances;
	int count = LEAST(problem->nlinks, 2);
	Shortcut *built = (Shortcut *) problem->links + roll(dice, problem->nlinks - count + 1);
	Layout layout = {.nlinks = isfinite(problem->before) ? count : 0, .links = built};
	const double *figures = plan_effect(host, &problem->plan, &layout);

	plan_case_rebuild(problem, built, count, distances);
	for (int origin = 0; origin < problem->plan.demand.places[ORIGINS].count; origin++)
		REQUIRE(near(problem, figures[origin], plan_case_figure(problem, distances, origin)));
	return NULL;
}

/* The cost of an origin's trip to a destination.  NaN if there is no such trip. */
static double
trip_cost(const Demand *demand, const Matrix distances, int origin, int destination)
{
	const Places *destinations = &demand->places[DESTINATIONS];
	const double *from = distances[demand->places[ORIGINS].vertices[origin]];
	double cost = demand->kind == DEMAND_LISTED ? NAN : from[destinations->vertices[destination]];

	for (int t = 0; t < destinations->count && demand->kind == DEMAND_NEAREST; t++)
		cost = lesser(cost, from[destinations->vertices[t]]);
	for (int i = 0; i < demand->ntrips; i++)
		if (demand->trips[i].places[ORIGINS] == origin &&
			demand->trips[i].places[DESTINATIONS] == destination)
			cost = from[destinations->vertices[destination]];
	return cost;
}

/* The trip must be the origin's whose weight times saving is greatest. */
static const char *
check_purpose(const PlanCase *problem, const Matrix after, int origin, const Rerouting *trip)
{
	const Demand *demand = &problem->plan.demand;
	Vertex from = demand->places[ORIGINS].vertices[origin];
	int own = trip->destination == NO_VERTEX ? -1 : trip->purpose;
	double saving = 0;
	bool serves = false;

	if (own >= 0)
		saving = demand->purposes[own].weight * (trip->before.cost - trip->after.cost);
	for (int i = 0; i < demand->npurposes; i++)
	{
		const Purpose *purpose = &demand->purposes[i];
		double old_cost = plan_case_nearest(&purpose->destinations, problem->distances[from]);
		double new_cost = plan_case_nearest(&purpose->destinations, after[from]);

		if (plan_case_travels(demand, origin, i))
			REQUIRE(!(purpose->weight * (old_cost - new_cost) > saving + 1e-7));
		if (i == own)
			REQUIRE(is_close(old_cost, trip->before.cost) && is_close(new_cost, trip->after.cost));
	}
	if (trip->destination == NO_VERTEX)
		return NULL;
	REQUIRE(own >= 0);
	for (int t = 0; t < demand->purposes[own].destinations.count; t++)
		serves |= demand->purposes[own].destinations.vertices[t] == trip->destination;
	REQUIRE(serves && plan_case_travels(demand, origin, trip->purpose));
	return NULL;
}

static const char *
check_rerouting(const PlanCase *problem, const Shortcut *built, const Matrix after, int origin,
				const Rerouting *trip)
{
	const Demand *demand = &problem->plan.demand;
	Vertex ends[2] = {demand->places[ORIGINS].vertices[origin],
					  demand->places[ORIGINS].vertices[origin]};
	double saving = trip->destination == NO_VERTEX ? 0 : trip->before.cost - trip->after.cost;
	bool has_purposes = demand->kind == DEMAND_PURPOSES;
	bool listed = has_purposes;

	if (has_purposes)
		REQUIRE_NO_FAULT(check_purpose(problem, after, origin, trip));
	for (int t = 0; t < demand->places[DESTINATIONS].count && !has_purposes; t++)
	{
		double old_cost = trip_cost(demand, problem->distances, origin, t);
		double new_cost = trip_cost(demand, after, origin, t);

		REQUIRE(!(old_cost - new_cost > saving + 1e-7));
		REQUIRE(
			!(saving > 0 && old_cost - new_cost >= saving && new_cost < trip->after.cost - 1e-7));
		listed |= demand->places[DESTINATIONS].vertices[t] == trip->destination &&
				  is_close(old_cost, trip->before.cost) && is_close(new_cost, trip->after.cost);
	}
	if (trip->destination == NO_VERTEX)
		return NULL;
	REQUIRE(listed && saving > 0);
	REQUIRE(is_close(walk(problem, built, &ends[1], trip->after.edges, trip->after.count),
					 trip->after.cost));
	REQUIRE(ends[1] == trip->destination);
	if (isinf(trip->before.cost))
		return NULL;
	REQUIRE(is_close(walk(problem, NULL, &ends[0], trip->before.edges, trip->before.count),
					 trip->before.cost));
	REQUIRE(ends[0] == trip->destination || goes_to_nearest(demand));
	return NULL;
}

/* Routes need no horizon, even if some trips have none. */
const char *
check_plan_routes(Host *host, Dice *dice)
{
	static PlanCase problem;
	static Matrix after;
	Shortcut *built;
	const Rerouting *trips;
	int count;

	plan_case_generate(host, dice, roll(dice, 8) > 0 ? 9 : 30, &problem);
	count = LEAST(problem.nlinks, 3);
	built = problem.links + roll(dice, problem.nlinks - count + 1);
	trips = plan_routes(host, &problem.plan, &(Layout){.nlinks = count, .links = built});
	plan_case_rebuild(&problem, built, count, after);
	for (int origin = 0; origin < problem.plan.demand.places[ORIGINS].count; origin++)
		REQUIRE_NO_FAULT(check_rerouting(&problem, built, after, origin, &trips[origin]));
	return NULL;
}

/* A plan is refused just when a trip has no route, and names such a trip. */
static const char *
run(Host *host, Dice *dice, int max_vertices, PlanCheck check)
{
	static PlanCase problem;
	static bool answerable;
	const Places *destinations;
	const char *fault;

	answerable = plan_case_generate(host, dice, max_vertices, &problem);
	if (setjmp(problem.refused) == 0)
	{
		fault = check(host, dice, &problem);
		REQUIRE(answerable);
		return fault;
	}
	REQUIRE(!answerable);
	destinations = problem.no_route_purpose == ALL_PURPOSES
					   ? &problem.plan.demand.places[DESTINATIONS]
					   : &problem.plan.demand.purposes[problem.no_route_purpose].destinations;
	for (int t = 0; t < destinations->count; t++)
		REQUIRE(isinf(problem.distances[problem.no_route.from][problem.no_route.to == NO_VERTEX
																   ? destinations->vertices[t]
																   : problem.no_route.to]));
	return NULL;
}

const char *
check_plan_link(Host *host, Dice *dice)
{
	return run(host, dice, roll(dice, 8) > 0 ? 9 : 24, check_one);
}

const char *
check_plan_rank(Host *host, Dice *dice)
{
	return run(host, dice, roll(dice, 8) > 0 ? 9 : 24, check_rank);
}

const char *
check_plan_tradeoff(Host *host, Dice *dice)
{
	return run(host, dice, roll(dice, 8) > 0 ? 9 : 24, check_tradeoff);
}

const char *
check_plan_set(Host *host, Dice *dice)
{
	return run(host, dice, 10, check_set);
}

const char *
check_plan_programme(Host *host, Dice *dice)
{
	return run(host, dice, roll(dice, 8) > 0 ? 9 : 16, check_programme);
}

const char *
check_plan_effect(Host *host, Dice *dice)
{
	return run(host, dice, roll(dice, 8) > 0 ? 9 : 30, check_effect);
}

void
print_shortfall(Dice *dice, int cases)
{
	static const char *const names[] = {"longest", "mean", "reach"};
	static PlanCase problem;
	double shares[3][2][3] = {{{0, 0, 1}, {0, 0, 1}},
							  {{0, 0, 1}, {0, 0, 1}},
							  {{0, 0, 1}, {0, 0, 1}}};
	int counts[3] = {0};

	while (LEAST(counts[0], LEAST(counts[1], counts[2])) < cases)
	{
		Host host = {0};
		Shortcut links[MAX_SET];
		int most = 2 + roll(dice, 2);
		bool usable = plan_case_generate(&host, dice, 10, &problem) &&
					  !problem.plan.request.candidates && !problem.plan.by_value &&
					  problem.nlinks <= 45;
		Objective objective = problem.plan.objective;
		double best = usable && counts[objective] < cases
						  ? best_set(&problem, links, 0, 0, most, INFINITY)
						  : 0;

		for (int greedy = 0; greedy < 2 && best > 1e-6; greedy++)
		{
			double share = (greedy ? greedy_gain(&problem, most, INFINITY)
								   : total_gain(plan_set(&host, &problem.plan, most, INFINITY))) /
						   best;
			double *sums = shares[objective][greedy];

			counts[objective] += greedy;
			sums[0] += share > 1 - 1e-6;
			sums[1] += share;
			sums[2] = lesser(sums[2], share);
		}
		host_reset(&host);
	}
	for (int i = 0; i < 6; i++)
		printf(
			"%-7s %-9s best in %.1f%% of cases, mean share of the best gain %.1f%%, least %.0f%%\n",
			names[i / 2], i % 2 ? "greedy" : "doap_plan", 100 * shares[i / 2][i % 2][0] / cases,
			100 * shares[i / 2][i % 2][1] / cases, 100 * shares[i / 2][i % 2][2]);
}
