/*
 * search.c
 *	  Answers a request by branch and bound, with lazy constraints.
 */
#include "solver/search.h"

#include "base/util.h"

typedef struct Measured
{
	Vertex u;
	Vertex v;
	double price;
	Trip worst;
	bool exact; /* otherwise it was only refuted, and its worst trip may be longer */
} Measured;

struct Search
{
	Model *model;
	Answer answer;	 /* the best so far */
	double value;	 /* what a shortcut must gain for each unit of outlay */
	double lower;	 /* no shortcut meets this; negative at first */
	bool unrivalled; /* no other shortcut ties with the answer */

	/*
	 * No shortcut is the incumbent again for a target that it was measured to miss.
	 * So the search ends, whatever the model rounds away or forgets.
	 */
	Measured *measured; /* a hash table; u is NO_VERTEX in a free slot */
	size_t nmeasured;
	size_t nslots;
	size_t nearlier; /* measures for earlier answers */
};

/* The slot that holds a shortcut, or else the free one where it belongs. */
static Measured *
slot_of(const Search *search, Vertex u, Vertex v, double price)
{
	for (uint64_t at = hash_mix(u, v);; at++)
	{
		Measured *slot = &search->measured[at & (search->nslots - 1)];

		if (slot->u == NO_VERTEX || (slot->u == u && slot->v == v && slot->price == price))
			return slot;
	}
}

/* NULL if the shortcut has not been tried. */
static const Measured *
find_measured(const Search *search, const Shortcut *shortcut)
{
	const Measured *slot =
		search->nmeasured > 0 ? slot_of(search, shortcut->u, shortcut->v, shortcut->price) : NULL;

	return slot && slot->u != NO_VERTEX ? slot : NULL;
}

static void
grow_table(Search *search)
{
	Host *host = search->model->host;
	Measured *old = search->measured;
	size_t nold = search->nslots;

	search->nslots = nold > 0 ? 2 * nold : 8;
	search->measured = array_filled(host, search->nslots, sizeof(Measured), -1);
	for (size_t i = 0; i < nold; i++)
	{
		host_tick(host, (int64_t) i);
		if (old[i].u != NO_VERTEX)
			*slot_of(search, old[i].u, old[i].v, old[i].price) = old[i];
	}
	host_free(host, old);
}

static Trip
remember(Search *search, const Shortcut *shortcut, Trip worst, bool exact)
{
	Measured *slot;

	if (2 * search->nmeasured >= search->nslots)
		grow_table(search);
	slot = slot_of(search, shortcut->u, shortcut->v, shortcut->price);
	*slot = (Measured){shortcut->u, shortcut->v, shortcut->price, worst, exact};
	search->nmeasured++;
	host_progress_tried(search->model->host);
	return worst;
}

Trip
search_measure(Search *search, const Shortcut *shortcut)
{
	const Measured *known = find_measured(search, shortcut);

	if (known && known->exact)
		return known->worst;
	return remember(search, shortcut, search->model->measure(search->model, shortcut), true);
}

static bool
forgets(const Search *search)
{
	return search->model->memory > 0 &&
		   search->nmeasured - search->nearlier >= (size_t) search->model->memory;
}

static void
take_answer(Search *search, Shortcut shortcut, Trip worst)
{
	search->answer.shortcut = shortcut;
	search->answer.diameter = worst.cost;
	search->answer.worst = worst;
}

/* The greatest diameter that gains enough. */
static double
ceiling(const Model *model)
{
	double enough = model->before.cost - model->request->least_gain;

	return lesser(gain_threshold(model->before.cost),
				  enough - resolution(enough, model->before.cost));
}

/* The greatest diameter that is within a target, but for rounding. */
static double
leeway(const Model *model, double target)
{
	return target + resolution(target, model->before.cost) / 4;
}

static bool
meets(const Model *model, double diameter, double target)
{
	return diameter <= leeway(model, target);
}

/* The target that a shortcut must meet to be worth having instead of one with this diameter. */
static double
target_below(const Model *model, double diameter)
{
	double exact = diameter - resolution(diameter, model->before.cost);

	if (model->request->question == QUESTION_APPROX)
		return lesser(exact, diameter / (1 + model->request->epsilon));
	return exact;
}

/* The greatest diameter that ties with one. */
static double
tie_limit(const Model *model, double diameter)
{
	return diameter * (1 + TIE_TOLERANCE) + resolution(0, model->before.cost);
}

/* A target, lowered if need be so that a shortcut of some outlay has the value too. */
static double
target_at(const Model *model, double target, double value, double outlay)
{
	return value > 0 ? lesser(target, model->before.cost - value * outlay) : target;
}

/* The value that a shortcut must have to be worth having instead of one with this diameter. */
static double
value_above(const Model *model, const Shortcut *shortcut, double diameter)
{
	return (model->before.cost - target_below(model, diameter)) / shortcut->outlay;
}

/* Rule out the lengths at which no shortcut can come before the incumbent in the order of ties. */
static void
limit_length(Pass *pass)
{
	const Request *request = pass->model->request;
	const Shortcut *incumbent = &pass->incumbent;

	if (request->candidates)
		return;
	pass->by_length =
		request->question != QUESTION_LEAST_OUTLAY || !pays_extra(request->pricing, incumbent);
	pass->max_length = pass->by_length ? incumbent->length
									   : lesser(pass->max_length,
												length_within(request->pricing, incumbent->outlay));
}

/*
 * A filter makes the pass for ties as long as the one for the best, since both must go round
 * all that it rules out.  So with one, the first pass also looks for a tie, until it finds any.
 */
static void
lower_target(Pass *pass, double estimate)
{
	Model *model = pass->model;
	double tied = tie_limit(model, estimate + resolution(estimate, model->before.cost));

	pass->unrivalled = model->request->filter && model->request->question == QUESTION_BEST &&
					   tied <= pass->to_beat;
	pass->to_beat = target_below(model, lesser(estimate, pass->to_beat));
	pass->target = pass->unrivalled ? tied : pass->to_beat;
	model->aim(model, pass->target);
	if (forgets(pass->search))
		host_progress(model->host, greater(pass->search->lower, 0), estimate);
}

static void
set_incumbent(Pass *pass, Shortcut shortcut, double estimate)
{
	Model *model = pass->model;

	if (pass->unrivalled && !meets(model, estimate, pass->to_beat))
	{
		pass->unrivalled = false;
		pass->target = pass->to_beat;
		model->aim(model, pass->target);
		return;
	}
	pass->incumbent = shortcut;
	pass->found = true;
	if (pass->goal == GOAL_ANY)
		pass->over = true;
	else if (pass->goal == GOAL_LOWEST)
		lower_target(pass, estimate);
	else if (pass->goal == GOAL_VALUE)
		pass->value = greater(pass->value, value_above(model, &shortcut, estimate));
	else
		limit_length(pass);
}

/* Could a shortcut be the incumbent, going by its outlay, its place among ties and its estimate? */
static bool
may_win(const Pass *pass, const Shortcut *shortcut, double estimate)
{
	const Model *model = pass->model;
	const Request *request = model->request;

	if (request->pricing && shortcut->outlay > request->max_outlay)
		return false;
	if (pass->goal == GOAL_CHEAPEST && pass->incumbent.u != NO_VERTEX &&
		!shortcut_precedes(model->metric, shortcut, &pass->incumbent,
						   request->question == QUESTION_LEAST_OUTLAY))
		return false;
	return pass->value == 0 ||
		   meets(model, estimate, target_at(model, pass->target, pass->value, shortcut->outlay));
}

/* The same, and the filter must allow it.  Sets its outlay, but only once all else is in order. */
static bool
admit(const Pass *pass, Shortcut *shortcut, double estimate)
{
	const Request *request = pass->model->request;

	if (request->pricing && shortcut->candidate == 0)
		shortcut->outlay = least_outlay(request->pricing, shortcut->length);
	if (!may_win(pass, shortcut, estimate) || !filter_allows(request->filter, shortcut))
		return false;
	if (request->pricing == NULL)
		return true;
	shortcut->outlay = outlay_of(request->pricing, shortcut);
	return may_win(pass, shortcut, estimate) && (pass->goal != GOAL_VALUE || shortcut->outlay > 0);
}

bool
pass_offer(Pass *pass, Shortcut shortcut, const Range *u, const Range *v)
{
	Model *model = pass->model;
	const Measured *known;
	size_t tried = pass->search->nmeasured;
	double diameter = 0;
	double target;

	if (shortcut.length > pass->max_length)
		return false;
	shortcut = shortcut_in_id_order(model->metric, shortcut);
	if (pass->goal == GOAL_LOWEST || pass->goal == GOAL_VALUE || pass->value > 0)
		diameter = model->estimate(model, u, v, shortcut.price);
	if (!admit(pass, &shortcut, diameter))
		return false;
	target = target_at(model, pass->target, pass->value, shortcut.outlay);
	known = find_measured(pass->search, &shortcut);
	if (known && !meets(model, known->worst.cost, target))
		return false;
	if (!known && !forgets(pass->search))
	{
		set_incumbent(pass, shortcut, diameter);
		return false;
	}
	if (!known)
	{
		Trip trip = model->refute(model, &shortcut, leeway(model, target));

		if (trip.from != NO_VERTEX)
		{
			remember(pass->search, &shortcut, trip, false);
			return true;
		}
	}
	diameter = search_measure(pass->search, &shortcut).cost;
	if (meets(model, diameter, target))
		set_incumbent(pass, shortcut, diameter);
	return pass->search->nmeasured > tried;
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
				 .to_beat = target,
				 .max_length = model->request->max_length,
				 .value = search->value,
				 .incumbent = search->answer.shortcut};

	if (goal == GOAL_CHEAPEST && pass.incumbent.u != NO_VERTEX)
		limit_length(&pass);
	if (target >= 0)
		model->branch(model, &pass);
	return pass;
}

/* Does a shortcut that has been measured meet a target, and have the value that is asked for? */
static bool
will_do(const Search *search, const Shortcut *shortcut, Trip worst, double target)
{
	return meets(search->model, worst.cost,
				 target_at(search->model, target, search->value, shortcut->outlay));
}

/* Take as the answer the goal among shortcuts that truly meet the target, if there is one. */
static bool
settle(Search *search, Goal goal, double target)
{
	for (;;)
	{
		Pass pass = run_pass(search, goal, target);
		Trip worst;

		if (!pass.found)
			return false;
		worst = search_measure(search, &pass.incumbent);
		if (will_do(search, &pass.incumbent, worst, target))
		{
			take_answer(search, pass.incumbent, worst);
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
	double wanted = ceiling(model);

	if (answer->shortcut.u != NO_VERTEX)
		wanted = lesser(wanted, target_below(model, answer->diameter));
	for (int64_t round = 0;; round++)
	{
		bool halve = model->bisects && round > 0 && round % 2 == 0;
		Pass pass;

		host_progress(model->host, greater(search->lower, 0), answer->diameter);
		pass = run_pass(search, GOAL_LOWEST,
						halve ? (greater(search->lower, 0) + wanted) / 2 : wanted);
		if (!pass.over)
			search->lower = greater(search->lower, pass.to_beat);
		if (pass.found)
		{
			Trip worst = search_measure(search, &pass.incumbent);

			if (worst.cost < answer->diameter &&
				will_do(search, &pass.incumbent, worst, ceiling(model)))
			{
				take_answer(search, pass.incumbent, worst);
				wanted = lesser(wanted, target_below(model, worst.cost));
				search->unrivalled = pass.unrivalled && tie_limit(model, worst.cost) <= pass.target;
			}
		}
		if (wanted < 0 || meets(model, wanted, search->lower))
			return;
	}
}

/*
 * Find a shortcut of the greatest value, and then the one that gains most among those
 * whose values tie with it.
 */
static void
maximise_value(Search *search)
{
	Model *model = search->model;
	Answer *answer = &search->answer;
	Pass pass;

	do
	{
		Trip worst;

		host_progress(model->host, 0, answer->diameter);
		pass = run_pass(search, GOAL_VALUE, ceiling(model));
		if (!pass.found)
			break;
		worst = search_measure(search, &pass.incumbent);
		if (will_do(search, &pass.incumbent, worst, ceiling(model)))
		{
			take_answer(search, pass.incumbent, worst);
			search->value = greater(search->value, value_above(model, &pass.incumbent, worst.cost));
		}
	} while (search->value < pass.value);
	if (answer->shortcut.u == NO_VERTEX)
		return;
	search->value =
		(answer->before - answer->diameter) / answer->shortcut.outlay * (1 - TIE_TOLERANCE);
	minimise(search);
}

Search *
search_create(Model *model)
{
	Search *search = host_zeroed(model->host, Search, 1);

	search->model = model;
	return search;
}

Answer
search_answer(Search *search)
{
	Model *model = search->model;
	const Request *request = model->request;
	double before = model->before.cost;
	Answer *answer = &search->answer;

	*answer = (Answer){true, NO_SHORTCUT, before, before, model->before};
	search->lower = -1;
	search->unrivalled = false;
	search->value = request->least_value;
	search->nearlier = search->nmeasured;
	model->effort = 0;
	if (request->question == QUESTION_DECIDE)
	{
		host_progress(model->host, 0, before);
		if (request->diameter < gain_threshold(before))
			answer->reached = settle(search, GOAL_ANY, decision_target(request->diameter, before));
	}
	else if (gain_threshold(before) < before && request->question == QUESTION_LEAST_OUTLAY)
		settle(search, GOAL_CHEAPEST, ceiling(model));
	else if (gain_threshold(before) < before && request->question == QUESTION_VALUE)
		maximise_value(search);
	else if (gain_threshold(before) < before)
		minimise(search);

	if ((request->question == QUESTION_BEST || request->question == QUESTION_VALUE) &&
		answer->shortcut.u != NO_VERTEX && !search->unrivalled)
	{
		host_progress(model->host, answer->diameter, answer->diameter);
		settle(search, GOAL_CHEAPEST, lesser(tie_limit(model, answer->diameter), ceiling(model)));
	}
	return *answer;
}
