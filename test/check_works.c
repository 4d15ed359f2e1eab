/*
 * check_works.c
 *	  Holds plans with works, and any mix of links and options, to brute force.
 */
#include "works_case.h"

typedef struct Offer
{
	double gain;
	double outlay;
	Built built;
} Offer;

typedef const char *(*WorksCheck)(Host *host, Dice *dice, const WorksCase *problem);

static double
gain_of(const WorksCase *problem, const Built *built)
{
	return (problem->base.before - works_case_figure(problem, built)) * problem->base.weight;
}

/* Gains this close to one another may be told apart or not. */
static double
slack(const WorksCase *problem)
{
	return 1e-8 * fabs(problem->base.weight) * (1 + problem->base.before);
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
			works_case_obeys(problem, taken->done || taken->nlinks ? taken : built,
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

	REQUIRE(fabs(row->before - works_case_figure(problem, built)) <= margin);
	REQUIRE(fabs(row->after - works_case_figure(problem, &after)) <= margin);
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
		REQUIRE(works_case_obeys(problem, &earlier, set_of(row->scheme), &row->link, row->gain));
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
	works_case_whole_distances(problem, built.done, whole);
	works_case_rebuild(problem, &built, cut);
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
		REQUIRE(works_case_obeys(problem, &built, set_of(row->scheme), &row->link, row->gain));
		left -= row->link.outlay;
		built = with_row(built, row);
	}
	REQUIRE(left >= 0);
	count = list_offers(problem, &built, &(Built){0}, problem->must_be_scheme, offers);
	for (int i = 0; i < count && (int) rows.count < most; i++)
		REQUIRE(offers[i].outlay > left);
	return NULL;
}

/* Rules are tried only in the plane, where it is plain which links cross. */
static const char *
check_case(Host *host, Dice *dice, WorksCheck check, bool with_rules)
{
	static WorksCase problem = {.base.may_close_edges = true};

	works_case_generate(host, dice, &problem);
	if (with_rules && problem.base.plan.graph->metric.space.spheroid == NULL)
		works_case_add_rules(host, dice, &problem.base.plan);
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
