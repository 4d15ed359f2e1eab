/*
 * search.c
 *	  Answers a request by branch and bound, with lazy constraints.
 */
#include "solver/search.h"

#include "solver/util.h"

typedef struct Measured
{
	Vertex u;
	Vertex v;
	double price;
	double diameter;
} Measured;

typedef struct Search
{
	Model *model;
	Answer answer; /* the best so far */
	double lower;  /* no shortcut meets this; negative at first */

	/*
	 * No shortcut is the incumbent again for a target that it was measured to miss.
	 * So the search ends, whatever the model rounds away or forgets.
	 */
	Measured *measured;
	size_t nmeasured;
	size_t capacity;
} Search;

static const Measured *
recall(const Search *search, const Shortcut *shortcut)
{
	for (size_t i = 0; i < search->nmeasured; i++)
	{
		const Measured *known = &search->measured[i];

		if (known->u == shortcut->u && known->v == shortcut->v && known->price == shortcut->price)
			return known;
	}
	return NULL;
}

static double
measure(Search *search, const Shortcut *shortcut)
{
	const Measured *known = recall(search, shortcut);
	double diameter;

	if (known)
		return known->diameter;
	diameter = search->model->measure(search->model, shortcut);
	RESERVE(search->model->host, search->measured, search->capacity, search->nmeasured + 1);
	search->measured[search->nmeasured++] =
		(Measured){shortcut->u, shortcut->v, shortcut->price, diameter};
	return diameter;
}

/* Is a measured diameter within a target, but for rounding? */
static bool
meets(const Model *model, double diameter, double target)
{
	return diameter <= target + resolution(target, model->before) / 4;
}

/* The target that a shortcut must meet to be worth having instead of one with this diameter. */
static double
target_below(const Model *model, double diameter)
{
	double exact = diameter - resolution(diameter, model->before);

	if (model->request->question == QUESTION_APPROX)
		return lesser(exact, diameter / (1 + model->request->epsilon));
	return exact;
}

static bool
cheaper(const Metric *metric, const Shortcut *a, const Shortcut *b)
{
	if (a->price != b->price)
		return a->price < b->price;
	if (a->length != b->length)
		return a->length < b->length;
	if (a->u != b->u)
		return metric_id(metric, a->u) < metric_id(metric, b->u);
	return metric_id(metric, a->v) < metric_id(metric, b->v);
}

static void
set_incumbent(Pass *pass, Shortcut shortcut, double estimate)
{
	Model *model = pass->model;

	pass->incumbent = shortcut;
	pass->found = true;
	if (pass->goal == GOAL_ANY)
		pass->over = true;
	else if (pass->goal == GOAL_LOWEST)
	{
		pass->target = target_below(model, lesser(estimate, pass->target));
		model->aim(model, pass->target);
		if (model->forgets)
			host_progress(model->host, greater(pass->search->lower, 0), estimate);
	}
	else if (model->request->candidates == NULL)
		pass->max_length = shortcut.length;
}

bool
pass_offer(Pass *pass, Shortcut shortcut, const Range *u, const Range *v)
{
	Model *model = pass->model;
	const Measured *known;
	double diameter;

	if (shortcut.length > pass->max_length)
		return false;
	if (metric_id(model->metric, shortcut.u) > metric_id(model->metric, shortcut.v))
		shortcut = (Shortcut){shortcut.v, shortcut.u, shortcut.length, shortcut.price};
	if (pass->goal == GOAL_CHEAPEST && !cheaper(model->metric, &shortcut, &pass->incumbent))
		return false;
	known = recall(pass->search, &shortcut);
	if (known == NULL && !model->forgets)
	{
		set_incumbent(pass, shortcut,
					  pass->goal == GOAL_LOWEST ? model->estimate(model, u, v, shortcut.price) : 0);
		return false;
	}
	diameter = measure(pass->search, &shortcut);
	if (meets(model, diameter, pass->target))
		set_incumbent(pass, shortcut, diameter);
	return known == NULL;
}

void
pass_offer_candidates(Pass *pass, const double *const *keys, int nkeys)
{
	Model *model = pass->model;
	Range *u = host_new(model->host, Range, 2 * (size_t) nkeys);
	Range *v = u + nkeys;

	for (int32_t i = 0; i < model->request->ncandidates && !pass->over; i++)
	{
		const Shortcut *candidate = &model->request->candidates[i];

		host_tick(model->host, i);
		vertex_keys(keys, nkeys, candidate->u, u);
		vertex_keys(keys, nkeys, candidate->v, v);
		if (model_affords(model, u, v, candidate->price))
			pass_offer(pass, *candidate, u, v);
	}
	host_free(model->host, u);
}

static Pass
run_pass(Search *search, Goal goal, double target)
{
	Model *model = search->model;
	Pass pass = {.model = model,
				 .search = search,
				 .goal = goal,
				 .target = target,
				 .max_length = model->request->max_length,
				 .incumbent = search->answer.shortcut};

	/* At the default price, cheaper means no longer. */
	if (goal == GOAL_CHEAPEST && model->request->candidates == NULL)
		pass.max_length = pass.incumbent.length;
	if (target >= 0)
		model->branch(model, &pass);
	return pass;
}

/* Take as the answer the goal among shortcuts that truly meet the target, if there is one. */
static bool
settle(Search *search, Goal goal, double target)
{
	for (;;)
	{
		Pass pass = run_pass(search, goal, target);
		double diameter;

		if (!pass.found)
			return false;
		diameter = measure(search, &pass.incumbent);
		if (meets(search->model, diameter, target))
		{
			search->answer.shortcut = pass.incumbent;
			search->answer.diameter = diameter;
			return true;
		}
	}
}

/* Improve the answer until no shortcut can be worth having instead. */
static void
minimise(Search *search)
{
	Model *model = search->model;
	Answer *answer = &search->answer;
	double wanted = gain_threshold(model->before);

	for (int64_t round = 0;; round++)
	{
		bool halve = model->bisects && round > 0 && round % 2 == 0;
		Pass pass;

		host_progress(model->host, greater(search->lower, 0), answer->diameter);
		pass = run_pass(search, GOAL_LOWEST,
						halve ? (greater(search->lower, 0) + wanted) / 2 : wanted);
		if (!pass.over)
			search->lower = greater(search->lower, pass.target);
		if (pass.found)
		{
			double diameter = measure(search, &pass.incumbent);

			if (diameter < answer->diameter &&
				meets(model, diameter, gain_threshold(model->before)))
			{
				answer->shortcut = pass.incumbent;
				answer->diameter = diameter;
				wanted = lesser(wanted, target_below(model, diameter));
			}
		}
		if (wanted < 0 || meets(model, wanted, search->lower))
			return;
	}
}

Answer
search_run(Model *model)
{
	const Request *request = model->request;
	double before = model->before;
	Search search = {.model = model, .answer = {true, NO_SHORTCUT, before, before}, .lower = -1};
	Answer *answer = &search.answer;

	if (request->question == QUESTION_DECIDE)
	{
		host_progress(model->host, 0, before);
		if (request->diameter < gain_threshold(before))
			answer->reached = settle(&search, GOAL_ANY, decision_target(request->diameter, before));
	}
	else if (gain_threshold(before) < before)
		minimise(&search);

	if (request->question == QUESTION_BEST && answer->shortcut.u != NO_VERTEX)
	{
		double tied = answer->diameter * (1 + TIE_TOLERANCE) + resolution(0, before);

		host_progress(model->host, answer->diameter, answer->diameter);
		settle(&search, GOAL_CHEAPEST, lesser(tied, gain_threshold(before)));
	}
	return *answer;
}
