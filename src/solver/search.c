/*
 * search.c
 *	  Answers a request by hunting for shortcuts and measuring them.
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
	 * No shortcut is caught again for a target that it was measured to miss.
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
catch_shortcut(Hunt *hunt, Shortcut shortcut, double estimate)
{
	Model *model = hunt->model;

	hunt->best = shortcut;
	hunt->caught = true;
	if (hunt->quarry == QUARRY_ANY)
		hunt->over = true;
	else if (hunt->quarry == QUARRY_LOWEST)
	{
		hunt->target = target_below(model, lesser(estimate, hunt->target));
		model->aim(model, hunt->target);
		if (model->forgets)
			host_progress(model->host, greater(hunt->search->lower, 0), estimate);
	}
	else if (model->request->candidates == NULL)
		hunt->max_length = shortcut.length;
}

bool
hunt_offer(Hunt *hunt, Shortcut shortcut, const Range *u, const Range *v)
{
	Model *model = hunt->model;
	const Measured *known;
	double diameter;

	if (shortcut.length > hunt->max_length)
		return false;
	if (metric_id(model->metric, shortcut.u) > metric_id(model->metric, shortcut.v))
		shortcut = (Shortcut){shortcut.v, shortcut.u, shortcut.length, shortcut.price};
	if (hunt->quarry == QUARRY_CHEAPEST && !cheaper(model->metric, &shortcut, &hunt->best))
		return false;
	known = recall(hunt->search, &shortcut);
	if (known == NULL && !model->forgets)
	{
		catch_shortcut(hunt, shortcut,
					   hunt->quarry == QUARRY_LOWEST ? model->estimate(model, u, v, shortcut.price)
													 : 0);
		return false;
	}
	diameter = measure(hunt->search, &shortcut);
	if (meets(model, diameter, hunt->target))
		catch_shortcut(hunt, shortcut, diameter);
	return known == NULL;
}

void
hunt_candidates(Hunt *hunt, const double *const *keys, int nkeys)
{
	Model *model = hunt->model;
	Range *u = host_new(model->host, Range, 2 * (size_t) nkeys);
	Range *v = u + nkeys;

	for (int32_t i = 0; i < model->request->ncandidates && !hunt->over; i++)
	{
		const Shortcut *candidate = &model->request->candidates[i];

		host_tick(model->host, i);
		vertex_keys(keys, nkeys, candidate->u, u);
		vertex_keys(keys, nkeys, candidate->v, v);
		if (model_affords(model, u, v, candidate->price))
			hunt_offer(hunt, *candidate, u, v);
	}
	host_free(model->host, u);
}

static Hunt
run_hunt(Search *search, Quarry quarry, double target)
{
	Model *model = search->model;
	Hunt hunt = {.model = model,
				 .search = search,
				 .quarry = quarry,
				 .target = target,
				 .max_length = model->request->max_length,
				 .best = search->answer.shortcut};

	/* At the default price, cheaper means no longer. */
	if (quarry == QUARRY_CHEAPEST && model->request->candidates == NULL)
		hunt.max_length = hunt.best.length;
	if (target >= 0)
		model->hunt(model, &hunt);
	return hunt;
}

/* Take as the answer the quarry among shortcuts that truly meet the target, if there is one. */
static bool
settle(Search *search, Quarry quarry, double target)
{
	for (;;)
	{
		Hunt hunt = run_hunt(search, quarry, target);
		double diameter;

		if (!hunt.caught)
			return false;
		diameter = measure(search, &hunt.best);
		if (meets(search->model, diameter, target))
		{
			search->answer.shortcut = hunt.best;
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
		Hunt hunt;

		host_progress(model->host, greater(search->lower, 0), answer->diameter);
		hunt = run_hunt(search, QUARRY_LOWEST,
						halve ? (greater(search->lower, 0) + wanted) / 2 : wanted);
		if (!hunt.over)
			search->lower = greater(search->lower, hunt.target);
		if (hunt.caught)
		{
			double diameter = measure(search, &hunt.best);

			if (diameter < answer->diameter &&
				meets(model, diameter, gain_threshold(model->before)))
			{
				answer->shortcut = hunt.best;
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
			answer->reached =
				settle(&search, QUARRY_ANY, decision_target(request->diameter, before));
	}
	else if (gain_threshold(before) < before)
		minimise(&search);

	if (request->question == QUESTION_BEST && answer->shortcut.u != NO_VERTEX)
	{
		double tied = answer->diameter * (1 + TIE_TOLERANCE) + resolution(0, before);

		host_progress(model->host, answer->diameter, answer->diameter);
		settle(&search, QUARRY_CHEAPEST, lesser(tied, gain_threshold(before)));
	}
	return *answer;
}
