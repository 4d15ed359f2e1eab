/*
 * check_works.c
 *	  Holds plans with works, and any mix of links and options, to brute force.
 */
#include "plan_case.h"
#include "topology/upgrades.h"

#define MAX_WORKS 7
#define MAX_VERTICES 9
#define MAX_EDGES (2 * MAX_VERTICES)
#define MAX_ROWS 4
#define SETS (1 << MAX_WORKS)

/* Routes whose costs are this close may be taken as equal, or not. */
#define SAME_COST 1e-9

/* Bit w stands for work w. */
typedef unsigned WorkSet;

typedef struct WorksCase
{
	PlanCase base;
	int nupgrades;
	Upgrade upgrades[MAX_EDGES];

	/* Where routes tie, any of them will do. */
	bool may_be_scheme[SETS];
	bool must_be_scheme[SETS];
} WorksCase;

/* What has been built.  One more link than there are rows can be tried. */
typedef struct Built
{
	WorkSet done;
	int nlinks;
	Shortcut links[MAX_ROWS + 1];
} Built;

typedef struct Offer
{
	double gain;
	double outlay;
	Built built;
} Offer;

typedef const char *(*WorksCheck)(Host *host, Dice *dice, const WorksCase *problem);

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

static void
whole_distances(const WorksCase *problem, WorkSet done, Matrix distances)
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

static void
rebuild(const WorksCase *problem, const Built *built, Matrix distances)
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

static double
figure_with(const WorksCase *problem, const Built *built)
{
	static Matrix distances;

	rebuild(problem, built, distances);
	return plan_case_figure(&problem->base, distances, -1);
}

static double
gain_of(const WorksCase *problem, const Built *built)
{
	return (problem->base.before - figure_with(problem, built)) * problem->base.weight;
}

/* Gains this close to one another may be told apart or not. */
static double
slack(const WorksCase *problem)
{
	return 1e-8 * fabs(problem->base.weight) * (1 + problem->base.before);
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
	whole_distances(problem, SETS - 1, distances);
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

static double
outlay_for(const WorksCase *problem, WorkSet set)
{
	double price = 0;

	for (int work = 0; work < problem->base.plan.works->count; work++)
		price += set >> work & 1 ? problem->base.plan.works->prices[work] : 0;
	return price;
}

static WorkSet
set_of(Scheme scheme)
{
	WorkSet set = 0;

	for (int i = 0; i < scheme.count; i++)
		set |= 1U << scheme.works[i];
	return set;
}

static Built
with_row(Built built, const PlanRow *row)
{
	built.done |= set_of(row->scheme);
	if (row->scheme.count == 0)
		built.links[built.nlinks++] = row->link;
	return built;
}

/* Vertices may share a point, and a ranking takes links between the same points for one. */
static bool
has_link(const WorksCase *problem, const Built *built, const Shortcut *link)
{
	const Metric *metric = &problem->base.plan.graph->metric;

	for (int i = 0; i < 2 * built->nlinks; i++)
	{
		const Shortcut *other = &built->links[i / 2];

		if (metric_distance(metric, link->u, i % 2 ? other->v : other->u) == 0 &&
			metric_distance(metric, link->v, i % 2 ? other->u : other->v) == 0)
			return true;
	}
	return false;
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

static bool
are_rival_works(const Planning *plan, int one, int other)
{
	const Works *works = plan->works;
	double apart = lesser(plan->rules->works_apart[one], plan->rules->works_apart[other]);

	for (int a = 2 * works->first_arc[one]; a < 2 * works->first_arc[one + 1]; a++)
		for (int b = 2 * works->first_arc[other]; b < 2 * works->first_arc[other + 1]; b++)
		{
			const NewArc *arcs[2] = {&works->arcs[a / 2], &works->arcs[b / 2]};

			if (metric_distance(&plan->graph->metric, a % 2 ? arcs[0]->to : arcs[0]->from,
								b % 2 ? arcs[1]->to : arcs[1]->from) < apart)
				return true;
		}
	return false;
}

/* Do the plan's rules allow some new works, or if there are none a link, after earlier rows? */
static bool
obeys_rules(const Planning *plan, const Built *earlier, WorkSet works, const Shortcut *link,
			double gain)
{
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
			if (earlier->done >> other & 1 && are_rival_works(plan, work, other))
				return false;
	}
	return works != 0 || gain >= plan->rules->gain_of_link(plan->rules, link);
}

/* All that could be added to what is built, gains something, and shares nothing with what is taken.
 */
static int
list_offers(const WorksCase *problem, const Built *built, const Built *taken, const bool *is_scheme,
			Offer *offers)
{
	double so_far = gain_of(problem, built);
	int count = 0;

	for (int i = 1; i < SETS + problem->base.nlinks; i++)
	{
		Offer offer = {.built = *built};

		if (i < SETS ? !is_scheme[i] || i & taken->done
					 : has_link(problem, taken, &problem->base.links[i - SETS]))
			continue;
		if (i < SETS)
		{
			offer.built.done |= i;
			offer.outlay = outlay_for(problem, i & ~built->done);
		}
		else
		{
			offer.built.links[offer.built.nlinks++] = problem->base.links[i - SETS];
			offer.outlay = problem->base.links[i - SETS].outlay;
		}
		offer.gain = gain_of(problem, &offer.built) - so_far;
		if (offer.gain > slack(problem) &&
			obeys_rules(&problem->base.plan, taken->done || taken->nlinks ? taken : built,
						i < SETS ? i & ~built->done : 0,
						&problem->base.links[GREATEST(i - SETS, 0)], offer.gain))
			offers[count++] = offer;
	}
	return count;
}

/* Is an offer clearly of better value than so much gain for so much outlay? */
static bool
is_better(const WorksCase *problem, const Offer *offer, double gain, double outlay)
{
	if (offer->outlay == 0 && outlay == 0)
		return offer->gain > gain + slack(problem);
	return (offer->gain - slack(problem)) * outlay > (gain + slack(problem)) * offer->outlay;
}

/* A row's figures are those of the network rebuilt, and its works are new and in order. */
static const char *
check_row(const WorksCase *problem, const Built *built, const PlanRow *row)
{
	Built after = with_row(*built, row);
	double margin = slack(problem) / fabs(problem->base.weight);

	REQUIRE(fabs(row->before - figure_with(problem, built)) <= margin);
	REQUIRE(fabs(row->after - figure_with(problem, &after)) <= margin);
	REQUIRE(fabs(row->gain - (row->before - row->after) * problem->base.weight) <= slack(problem));
	REQUIRE((set_of(row->scheme) & built->done) == 0);
	for (int i = 1; i < row->scheme.count; i++)
		REQUIRE(row->scheme.works[i - 1] < row->scheme.works[i]);
	REQUIRE(row->scheme.count == 0 ||
			fabs(row->link.outlay - outlay_for(problem, set_of(row->scheme))) < 1e-9);
	return NULL;
}

static bool
is_rest_of_scheme(const WorksCase *problem, WorkSet rest, WorkSet done)
{
	for (WorkSet set = 1; set < SETS; set++)
		if (problem->may_be_scheme[set] && (set & ~done) == rest)
			return true;
	return false;
}

/* Each row is of the best value, with those before it built, or else alone and apart from them. */
static const char *
check_order(const WorksCase *problem, PlanRows rows, int most, bool alone)
{
	static Offer offers[SETS + MAX_LINKS];
	const Built nothing = {0};
	Built earlier = {0};

	REQUIRE((int) rows.count <= most);
	for (int i = 0; i <= (int) rows.count && i < most; i++)
	{
		const Built *built = alone ? &nothing : &earlier;
		int count = list_offers(problem, built, alone ? &earlier : &nothing,
								problem->must_be_scheme, offers);
		const PlanRow *row;

		if (i == (int) rows.count)
			return count == 0 ? NULL : "the rows end though something still gains";
		row = &rows.rows[i];
		REQUIRE_NO_FAULT(check_row(problem, built, row));
		REQUIRE(row->gain > 0 || (alone && row->link.candidate > 0));
		REQUIRE((set_of(row->scheme) & earlier.done) == 0);
		REQUIRE(
			obeys_rules(&problem->base.plan, &earlier, set_of(row->scheme), &row->link, row->gain));
		REQUIRE(row->scheme.count == 0 ||
				is_rest_of_scheme(problem, set_of(row->scheme), built->done));
		for (int j = 0; j < count; j++)
			REQUIRE(!is_better(problem, &offers[j], row->gain, row->link.outlay));
		earlier = with_row(earlier, row);
	}
	return NULL;
}

static const char *
check_programme(Host *host, Dice *dice, const WorksCase *problem)
{
	int most = 1 + roll(dice, MAX_ROWS);

	return check_order(problem, plan_programme(host, &problem->base.plan, most), most, false);
}

static const char *
check_ranking(Host *host, Dice *dice, const WorksCase *problem)
{
	int most = 1 + roll(dice, MAX_ROWS);

	return check_order(problem, plan_rank(host, &problem->base.plan, most, 0), most, true);
}

/* What the best value that fits gains, one at a time, up to where a tie leaves that open. */
static double
thrifty_gain(const WorksCase *problem, int most, double budget)
{
	static Offer offers[SETS + MAX_LINKS];
	Built built = {0};

	if (memcmp(problem->may_be_scheme, problem->must_be_scheme, SETS * sizeof(bool)) != 0)
		return 0;
	for (int step = 0; step < most; step++)
	{
		int count = list_offers(problem, &built, &(Built){0}, problem->must_be_scheme, offers);
		const Offer *best = NULL;
		bool is_clear = true;

		for (int i = 0; i < count; i++)
			if (offers[i].outlay <= budget &&
				(best == NULL || is_better(problem, &offers[i], best->gain, best->outlay)))
				best = &offers[i];
		for (int i = 0; i < count && best; i++)
			is_clear &= offers[i].outlay > budget + 1e-9 || &offers[i] == best ||
						is_better(problem, best, offers[i].gain, offers[i].outlay);
		if (best == NULL || !is_clear || best->outlay > budget - 1e-9)
			break;
		built = best->built;
		budget -= best->outlay;
	}
	return gain_of(problem, &built);
}

static const char *
check_budget(Host *host, Dice *dice, const WorksCase *problem)
{
	static Offer offers[SETS + MAX_LINKS];
	int most = 1 + roll(dice, MAX_ROWS);
	double budget = 0.25 + roll(dice, 10);
	PlanRows rows = plan_set(host, &problem->base.plan, most, budget);
	int count = list_offers(problem, &(Built){0}, &(Built){0}, problem->must_be_scheme, offers);
	Built built = {0};
	double spent = 0;
	double gain;

	REQUIRE((int) rows.count <= most);
	for (size_t i = 0; i < rows.count; i++)
	{
		REQUIRE_NO_FAULT(check_row(problem, &built, &rows.rows[i]));
		built = with_row(built, &rows.rows[i]);
		spent += rows.rows[i].link.outlay;
	}
	gain = gain_of(problem, &built);
	REQUIRE(spent <= budget * (1 + 1e-9));
	REQUIRE(thrifty_gain(problem, most, budget) <= gain + slack(problem));
	for (int i = 0; i < count; i++)
		REQUIRE(offers[i].outlay > budget - 1e-9 || offers[i].gain <= gain + slack(problem));
	for (size_t left_out = 0; left_out < rows.count; left_out++)
	{
		Built rest = {0};

		for (size_t i = 0; i < rows.count; i++)
			rest = i == left_out ? rest : with_row(rest, &rows.rows[i]);
		REQUIRE(gain_of(problem, &rest) < gain);
	}
	return NULL;
}

/* Cutting the edges changes no cost between the table's vertices, and each origin's figure is
 * right. */
static const char *
check_effect(Host *host, Dice *dice, const WorksCase *problem)
{
	static Matrix whole;
	static Matrix cut;
	const Planning *plan = &problem->base.plan;
	const Vertex *number = plan->graph->renumbered;
	Built built = {roll(dice, 1 << plan->works->count)};
	int32_t works[MAX_WORKS];
	Layout layout = {.done.works = works};
	const double *figures;

	for (int work = 0; work < plan->works->count; work++)
		if (built.done >> work & 1)
			works[layout.done.count++] = work;
	figures = plan_effect(host, plan, &layout);
	whole_distances(problem, built.done, whole);
	rebuild(problem, &built, cut);
	for (int s = 0; s < problem->base.whole.network.metric.count; s++)
		for (int t = 0; t < problem->base.whole.network.metric.count; t++)
			REQUIRE(whole[s][t] == cut[number[s]][number[t]] ||
					fabs(whole[s][t] - cut[number[s]][number[t]]) < 1e-7);
	for (int origin = 0; origin < plan->demand.places[ORIGINS].count; origin++)
		REQUIRE(fabs(figures[origin] - plan_case_figure(&problem->base, cut, origin)) < 1e-7);
	return NULL;
}

/* With rules, every row obeys them, and nothing more that does would fit. */
static const char *
check_ruled_budget(Host *host, Dice *dice, const WorksCase *problem)
{
	static Offer offers[SETS + MAX_LINKS];
	int most = 1 + roll(dice, MAX_ROWS);
	double left = 0.37 + roll(dice, 12);
	PlanRows rows = plan_set(host, &problem->base.plan, most, left);
	Built built = {0};
	int count;

	REQUIRE((int) rows.count <= most);
	for (size_t i = 0; i < rows.count; i++)
	{
		const PlanRow *row = &rows.rows[i];

		REQUIRE_NO_FAULT(check_row(problem, &built, row));
		REQUIRE(
			obeys_rules(&problem->base.plan, &built, set_of(row->scheme), &row->link, row->gain));
		left -= row->link.outlay;
		built = with_row(built, row);
	}
	REQUIRE(left >= 0);
	count = list_offers(problem, &built, &(Built){0}, problem->must_be_scheme, offers);
	for (int i = 0; i < count && (int) rows.count < most; i++)
		REQUIRE(offers[i].outlay > left);
	return NULL;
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

static void
add_rules(Host *host, Dice *dice, Planning *plan)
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

/* Rules are tried only in the plane, where it is plain which links cross. */
static const char *
check_case(Host *host, Dice *dice, WorksCheck check, bool with_rules)
{
	static WorksCase problem = {.base.may_close_edges = true};

	/* Plans with a trip that has no route are refused before works come into it. */
	while (!plan_case_generate(host, dice, MAX_VERTICES, &problem.base))
		continue;
	add_works(host, dice, &problem);
	if (with_rules && problem.base.plan.graph->metric.space.spheroid == NULL)
		add_rules(host, dice, &problem.base.plan);
	else if (with_rules)
		return NULL;
	if (setjmp(problem.base.refused))
		return "every trip has a route, but the plan was refused";
	return check(host, dice, &problem);
}

const char *
check_works_programme(Host *host, Dice *dice)
{
	return check_case(host, dice, check_programme, false);
}

const char *
check_works_rank(Host *host, Dice *dice)
{
	return check_case(host, dice, check_ranking, false);
}

const char *
check_works_set(Host *host, Dice *dice)
{
	return check_case(host, dice, check_budget, false);
}

const char *
check_works_effect(Host *host, Dice *dice)
{
	return check_case(host, dice, check_effect, false);
}

const char *
check_works_rules(Host *host, Dice *dice)
{
	static const WorksCheck checks[] = {check_programme, check_ranking, check_ruled_budget};

	return check_case(host, dice, checks[roll(dice, 3)], true);
}
