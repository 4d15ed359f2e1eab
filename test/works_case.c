/*
 * works_case.c
 *	  Small random plans with works, and what brute force makes of them.
 */
#include "works_case.h"

static void
lower(Matrix distances, Vertex from, Vertex to, double cost)
{
	distances[from][to] = lesser(distances[from][to], cost);
}

/* One way along an edge of the user's table, with some works done.  Its edge is a set of works. */
static NewArc
whole_arc(const WorksCase *problem, int edge, bool back, WorkSet done)
{
	const Network *network = &problem->base.whole.network;
	Edge ends = network->edges[edge];
	bool is_reverse = back && network->reverse_costs;
	NewArc arc = {back ? ends.target : ends.source, back ? ends.source : ends.target, 0,
				  is_reverse ? network->reverse_costs[edge] : ends.cost};

	for (int i = 0; i < problem->nupgrades; i++)
	{
		const Upgrade *upgrade = &problem->upgrades[i];
		double cost = is_reverse ? upgrade->reverse_cost : upgrade->cost;

		if (upgrade->edge == edge && done >> upgrade->work & 1 && cost < arc.cost)
			arc = (NewArc){arc.from, arc.to, 1 << upgrade->work, cost};
	}
	return arc;
}

void
works_case_whole_distances(const WorksCase *problem, WorkSet done, Matrix distances)
{
	const Network *network = &problem->base.whole.network;

	for (int s = 0; s < network->metric.count; s++)
		for (int t = 0; t < network->metric.count; t++)
			distances[s][t] = s == t ? 0 : INFINITY;
	for (int i = 0; i < 2 * network->nedges; i++)
	{
		NewArc arc = whole_arc(problem, i / 2, i % 2, done);

		lower(distances, arc.from, arc.to, arc.cost);
	}
	plan_case_close(network->metric.count, distances);
}

void
works_case_rebuild(const WorksCase *problem, const Built *built, Matrix distances)
{
	const Works *works = problem->base.plan.works;

	memcpy(distances, problem->base.distances, problem->base.count * sizeof(distances[0]));
	for (int work = 0; work < works->count; work++)
		for (int i = works->first_arc[work];
			 i < works->first_arc[work + 1] && built->done >> work & 1; i++)
			lower(distances, works->arcs[i].from, works->arcs[i].to, works->arcs[i].cost);
	for (const Shortcut *link = built->links; link < built->links + built->nlinks; link++)
	{
		lower(distances, link->u, link->v, link->price);
		lower(distances, link->v, link->u, link->price);
	}
	plan_case_close(problem->base.count, distances);
}

double
works_case_figure(const WorksCase *problem, const Built *built)
{
	static Matrix distances;

	works_case_rebuild(problem, built, distances);
	return plan_case_figure(&problem->base, distances, -1);
}

/* Mark the works of every cheapest route that goes on from a vertex, by where it ends. */
static void
follow_routes(const WorksCase *problem, const double *cheapest, Vertex at, unsigned visited,
			  WorkSet works, bool found[][SETS])
{
	found[at][works] = true;
	for (int i = 0; i < 2 * problem->base.whole.network.nedges; i++)
	{
		NewArc arc = whole_arc(problem, i / 2, i % 2, SETS - 1);

		if (arc.from == at && !(visited >> arc.to & 1) && isfinite(arc.cost) &&
			cheapest[at] + arc.cost <= cheapest[arc.to] + SAME_COST)
			follow_routes(problem, cheapest, arc.to, visited | 1U << arc.to,
						  works | (WorkSet) arc.edge, found);
	}
}

static void
list_schemes(WorksCase *problem)
{
	static Matrix distances;
	int count = problem->base.whole.network.metric.count;
	double span = problem->base.plan.span;

	memset(problem->may_be_scheme, 0, sizeof(problem->may_be_scheme));
	memset(problem->must_be_scheme, 0, sizeof(problem->must_be_scheme));
	for (int work = 0; work < problem->base.plan.works->count; work++)
		problem->may_be_scheme[1 << work] = problem->must_be_scheme[1 << work] = true;
	works_case_whole_distances(problem, SETS - 1, distances);
	for (int s = 0; s < count && span > 0; s++)
	{
		bool found[MAX_VERTICES][SETS] = {0};

		follow_routes(problem, distances[s], s, 1U << s, 0, found);
		for (int t = 0; t < count; t++)
		{
			int choices = 0;

			for (WorkSet set = 0; set < SETS; set++)
				choices += found[t][set];
			for (WorkSet set = 1; set < SETS; set++)
			{
				problem->may_be_scheme[set] |= found[t][set] && distances[s][t] <= span + SAME_COST;
				problem->must_be_scheme[set] |=
					found[t][set] && choices == 1 && distances[s][t] <= span - SAME_COST;
			}
		}
	}
}

static double
random_new_cost(Dice *dice, bool whole)
{
	return roll(dice, 12) == 0 ? INFINITY : whole ? roll(dice, 3) : 3 * roll_real(dice);
}

static void
add_works(Host *host, Dice *dice, WorksCase *problem)
{
	Planning *plan = &problem->base.plan;
	int nedges = problem->base.whole.network.nedges;
	int nworks = 1 + roll(dice, MAX_WORKS);
	double *prices = host_new(host, double, nworks);
	bool whole = roll(dice, 2);
	int work_of[MAX_EDGES];

	for (int e = 0; e < nedges; e++)
		work_of[e] = roll(dice, nworks + 2);
	problem->nupgrades = 0;
	for (int work = 0; work < nworks; work++)
	{
		prices[work] = whole ? 1 + roll(dice, 3) : 0.1 + 3 * roll_real(dice);
		for (int e = 0; e < nedges; e++)
			if (work_of[e] == work)
			{
				Upgrade *upgrade = &problem->upgrades[problem->nupgrades++];

				*upgrade = (Upgrade){e, work, random_new_cost(dice, whole)};
				upgrade->reverse_cost = problem->base.whole.network.reverse_costs
											? random_new_cost(dice, whole)
											: upgrade->cost;
			}
	}
	plan->works = works_create(&problem->base.subdivision, plan->graph, problem->upgrades,
							   problem->nupgrades, prices, nworks);
	plan->span = roll(dice, 4) == 0 ? 0 : roll(dice, 4) == 0 ? INFINITY : 0.5 + roll(dice, 8);
	plan->by_value = true;

	/* Half of the plans have no links to compete with. */
	if (roll(dice, 2))
	{
		plan->request.candidates = problem->base.links;
		plan->request.ncandidates = problem->base.nlinks = 0;
	}
	list_schemes(problem);
}

static bool
are_rival_links(const Planning *plan, const Shortcut *a, const Shortcut *b)
{
	const Metric *metric = &plan->graph->metric;
	const double *p = metric_point(metric, a->u);
	const double *q = metric_point(metric, a->v);
	const double *r = metric_point(metric, b->u);
	const double *s = metric_point(metric, b->v);
	double across = (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0]);
	double along_a = ((r[0] - p[0]) * (s[1] - r[1]) - (r[1] - p[1]) * (s[0] - r[0])) / across;
	double along_b = ((r[0] - p[0]) * (q[1] - p[1]) - (r[1] - p[1]) * (q[0] - p[0])) / across;
	double apart = plan->rules->links_apart;

	if (apart > 0 && fabs(along_a - 0.5) < 0.5 - SAME_COST && fabs(along_b - 0.5) < 0.5 - SAME_COST)
		return true;
	return hypot(p[0] - r[0], p[1] - r[1]) + hypot(q[0] - s[0], q[1] - s[1]) < apart ||
		   hypot(p[0] - s[0], p[1] - s[1]) + hypot(q[0] - r[0], q[1] - r[1]) < apart;
}

/* Does a work make an edge of the user's table cheaper, in either direction? */
static bool
improves(const WorksCase *problem, int work, int edge)
{
	return whole_arc(problem, edge, false, 1U << work).edge != 0 ||
		   whole_arc(problem, edge, true, 1U << work).edge != 0;
}

static bool
are_rival_works(const WorksCase *problem, int one, int other)
{
	const Network *network = &problem->base.whole.network;
	const RowRules *rules = problem->base.plan.rules;
	double apart = lesser(rules->works_apart[one], rules->works_apart[other]);

	for (int a = 0; a < 2 * network->nedges; a++)
		for (int b = 0; b < 2 * network->nedges; b++)
			if (improves(problem, one, a / 2) && improves(problem, other, b / 2) &&
				metric_distance(&network->metric, whole_arc(problem, a / 2, a % 2, 0).from,
								whole_arc(problem, b / 2, b % 2, 0).from) < apart)
				return true;
	return false;
}

bool
works_case_obeys(const WorksCase *problem, const Built *earlier, WorkSet works,
				 const Shortcut *link, double gain)
{
	const Planning *plan = &problem->base.plan;

	if (plan->rules == NULL)
		return true;
	for (int i = 0; i < earlier->nlinks && works == 0; i++)
		if (are_rival_links(plan, link, &earlier->links[i]))
			return false;
	for (int work = 0; work < plan->works->count; work++)
	{
		if (!(works >> work & 1))
			continue;
		if (gain < plan->rules->work_gains[work])
			return false;
		for (int other = 0; other < plan->works->count; other++)
			if (earlier->done >> other & 1 && are_rival_works(problem, work, other))
				return false;
	}
	return works != 0 || gain >= plan->rules->gain_of_link(plan->rules, link);
}

/* As if the links between two of the even vertices ran through gardens. */
static double
gain_of_link(RowRules *rules, const Shortcut *link)
{
	return link->u % 2 == 0 && link->v % 2 == 0 ? rules->most_link_gain : rules->link_gain;
}

/* Such a figure is no gain and no distance that a case is likely to have. */
static double
random_rule(Dice *dice)
{
	return roll(dice, 3) == 0 ? 0 : 0.371 + roll(dice, 4);
}

void
works_case_add_rules(Host *host, Dice *dice, Planning *plan)
{
	RowRules *rules = plan->rules = host_new(host, RowRules, 1);
	Chart *chart = host_new(host, Chart, 1);

	chart_create(host, &plan->graph->metric, 1, chart);
	*rules = (RowRules){.link_gain = random_rule(dice),
						.gain_of_link = gain_of_link,
						.chart = chart,
						.work_gains = host_new(host, double, plan->works->count),
						.works_apart = host_new(host, double, plan->works->count)};
	rules->most_link_gain = rules->link_gain;
	if (plan->objective != OBJECTIVE_LONGEST)
		rules->most_link_gain += 2 * roll(dice, 3) * 1.013;
	rules->links_apart = random_rule(dice);
	for (int work = 0; work < plan->works->count; work++)
	{
		rules->work_gains[work] = random_rule(dice);
		rules->works_apart[work] = random_rule(dice);
	}
}

void
works_case_generate(Host *host, Dice *dice, WorksCase *problem)
{
	/* Plans with a trip that has no route are refused before works come into it. */
	while (!plan_case_generate(host, dice, MAX_VERTICES, &problem->base))
		continue;
	add_works(host, dice, problem);
}
