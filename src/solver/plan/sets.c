/*
 * sets.c
 *	  Several links that go well together.
 *
 * Links are added greedily, and then exchanged one at a time until none can be
 * bettered.  That is done from two starts: by gain, and by value.  Among a few
 * candidates, every set that fits is tried.
 *
 * Where there are works, what is said here of links holds for schemes too.
 *
 * A link that obeyed the plan's rules when it was added may break them once others have come.
 * It is left out when the rows are put in order, and its money is spent anew.  To spend more on
 * the same number of rows must gain as much as a further row would have to.
 */
#include "base/util.h"
#include "solver/plan/idle_works.h"

#define MAX_TRIED_CANDIDATES 12

/* With rules, a larger set is left as greed has made it.  Each link is then a small part of it. */
#define MOST_EXCHANGED 30

/* Far more than the rounding in a sum of gains, as a share of it. */
#define ESSENTIAL_MARGIN 1e-6

/* Whether a set's rows can be made as it grows. */
typedef enum RowState
{
	ROWS_TO_DO, /* they must be put in order at the end */
	ROWS_KEPT	/* each member was the best after those before it, and has its row */
} RowState;

typedef struct Set
{
	Members members;
	double gain;
	double forgone; /* of that, for links that are cheaper to build; never more than rounding */
	RowState row_state;
	PlanRows rows;
} Set;

/* What has become of a link that was taken out of a set. */
typedef enum Exchange
{
	KEPT,
	REPLACED,
	DROPPED
} Exchange;

typedef struct Chooser
{
	Engine engine;
	int32_t most;
	double budget;
} Chooser;

/* What some links leave of the budget. */
static double
room_beside(const Chooser *self, const Scored *members, int32_t count)
{
	return self->budget - engine_outlay(&self->engine, members, count);
}

static double
share_chosen(const Chooser *self, const Set *set)
{
	double spent = 1 - room_beside(self, set->members.all, set->members.count) / self->budget;

	return greater((double) set->members.count / self->most, spent > 0 ? lesser(spent, 1) : 0);
}

static void
add_row(Engine *engine, Scored scored, PlanRows *rows)
{
	engine_add_row(engine, scored,
				   rows->count > 0 ? rows->rows[rows->count - 1].after : engine_figure(engine),
				   rows);
}

/* Add the preferred link that fits, while any gains.  Returns whether one did. */
static bool
extend(Chooser *self, Set *set, Preference prefer)
{
	Engine *engine = &self->engine;
	int32_t before = set->members.count;

	while (set->members.count < self->most)
	{
		Scored best;

		engine_build(engine, set->members.all, set->members.count);
		best = engine_find(engine, &(LinkQuery){.prefer = prefer,
												.max_outlay = room_beside(self, set->members.all,
																		  set->members.count)});
		if (!is_found(&best))
			break;
		if (set->row_state == ROWS_KEPT)
			add_row(engine, best, &set->rows);
		members_add(engine->host, &set->members, best);
		set->gain += best.gain;
		host_progress_set(engine->host, "choosing links", share_chosen(self, set));
	}
	return set->members.count > before;
}

/*
 * Of the links that gain as much as one does, another that costs less to build.  Ties go
 * to the shortest link, so there can be one only if this link pays for more than its length,
 * or there are schemes.
 */
static Scored
cheaper_equal(Engine *engine, Set *set, Scored scored)
{
	const Planning *plan = engine->plan;
	const Shortcut *link = &scored.link;
	double leeway;
	Scored cheaper;

	if (!plan->by_value || !(plan->works || pays_extra(plan->request.pricing, link)))
		return NO_LINK;
	leeway = 2 * engine_tolerance(engine, scored.gain) - set->forgone;
	cheaper = engine_find(engine, &(LinkQuery){.prefer = LEAST_OUTLAY,
											   .max_outlay = nextafter(link->outlay, -1),
											   .least_gain = greater(0, scored.gain - leeway)});
	if (cheaper.gain > 0)
		set->forgone += greater(0, scored.gain - cheaper.gain);
	return cheaper;
}

/* What the plan's rules ask a link to gain, whatever it touches. */
static double
least_gain_of(const Planning *plan, const Scored *scored)
{
	if (plan->rules == NULL)
		return 0;
	return is_scheme(scored) ? scheme_least_gain(plan->rules, scored->scheme)
							 : plan->rules->link_gain;
}

/* Is one link that gains more than another worth what it costs more? */
static bool
is_worth_exchange(const Planning *plan, const Scored *better, const Scored *old)
{
	return better->link.outlay <= old->link.outlay ||
		   better->gain - old->gain >= just_under(least_gain_of(plan, better));
}

/*
 * Take out the first link, and put last the best that goes with the others, unless
 * none gains.
 */
static Exchange
exchange_first(Chooser *self, Set *set)
{
	Engine *engine = &self->engine;
	Scored old = set->members.all[0];
	Scored best;
	LinkQuery query = {.prefer = MOST_GAIN};

	memmove(set->members.all, set->members.all + 1, --set->members.count * sizeof(Scored));
	engine_build(engine, set->members.all, set->members.count);
	old = engine_score(engine, old);
	query.max_outlay = room_beside(self, set->members.all, set->members.count);
	query.least_gain = old.gain > 0 ? old.gain + engine_tolerance(engine, old.gain) : 0;
	best = engine_find(engine, &query);
	if (best.gain > 0 && old.gain > 0 && !is_worth_exchange(engine->plan, &best, &old))
		best = NO_LINK;
	if (best.gain > 0 || old.gain > 0)
	{
		Scored cheaper = cheaper_equal(engine, set, best.gain > 0 ? best : old);

		best = cheaper.gain > 0 ? cheaper : best;
		set->members.all[set->members.count++] = best.gain > 0 ? best : old;
	}
	set->gain += greater(best.gain - old.gain, 0);
	return best.gain > 0 ? REPLACED : old.gain > 0 ? KEPT : DROPPED;
}

/*
 * Exchange links in turn until each is the best beside all the others, as so many at
 * the end are known to be.  Returns whether the set has changed.
 */
static bool
settle(Chooser *self, Set *set, int32_t settled)
{
	bool changed = false;

	while (settled < set->members.count)
	{
		Exchange outcome;

		host_progress_set(self->engine.host, "exchanging links",
						  (double) settled / set->members.count);
		outcome = exchange_first(self, set);
		settled = outcome == KEPT ? settled + 1 : outcome == REPLACED ? 1 : 0;
		changed |= outcome != KEPT;
	}
	if (changed)
		set->row_state = ROWS_TO_DO;
	return changed;
}

static void
search_locally(Chooser *self, Set *set, Preference start)
{
	/* A link that was just added for its gain is settled, unless a cheaper one may gain as much. */
	bool last_is_settled = !self->engine.plan->by_value;
	int32_t settled = extend(self, set, start) && start == MOST_GAIN && last_is_settled;

	if (self->engine.plan->rules && set->members.count > MOST_EXCHANGED)
		return;
	for (;;)
	{
		while (settle(self, set, settled) && extend(self, set, MOST_GAIN))
			settled = last_is_settled;
		if (!drop_idle_works(&self->engine, &set->members, self->most))
			return;
		extend(self, set, BEST_VALUE);
		settled = 0;
	}
}

static int32_t
links_of(const Request *request, unsigned members, Scored *links)
{
	int32_t count = 0;

	for (int i = 0; i < request->ncandidates; i++)
		if (members >> i & 1)
			links[count++] = (Scored){request->candidates[i]};
	return count;
}

static bool
fits(const Chooser *self, unsigned members)
{
	Scored links[MAX_TRIED_CANDIDATES];
	int32_t count = links_of(&self->engine.plan->request, members, links);

	return count <= self->most && room_beside(self, links, count) >= 0;
}

/* What a candidate adds to some others. */
static double
gain_beside(Engine *engine, unsigned members, int candidate)
{
	const Request *request = &engine->plan->request;
	Scored links[MAX_TRIED_CANDIDATES];

	engine_build(engine, links, links_of(request, members, links));
	return engine_score(engine, (Scored){request->candidates[candidate]}).gain;
}

/*
 * The candidates that are in every best set.  No link does harm, so one is if
 * all the others together gain less than a set that fits.
 */
static unsigned
essential_members(Chooser *self)
{
	Engine *engine = &self->engine;
	const Request *request = &engine->plan->request;
	unsigned all = (1U << request->ncandidates) - 1;
	unsigned essential = 0;
	Set greedy = {0};
	double spare;

	extend(self, &greedy, MOST_GAIN);
	spare = -greedy.gain;
	for (int i = 0; i < request->ncandidates; i++)
		spare += gain_beside(engine, (1U << i) - 1, i);
	for (int32_t at = 0; at < greedy.members.count; at++)
		for (int i = 0; i < request->ncandidates; i++)
			if (request->candidates[i].candidate == greedy.members.all[at].link.candidate &&
				gain_beside(engine, all ^ 1U << i, i) > spare + ESSENTIAL_MARGIN * greedy.gain)
				essential |= 1U << i;
	return essential;
}

/* One of the sets of a few candidates, whose members are the bits of its index. */
typedef struct Subset
{
	bool is_scored;
	double gain;
} Subset;

/*
 * Score each set that has the essential members and room for no more, and those on the
 * way to it.  A set gains what it does without its last member, and then what that adds.
 */
static Subset *
score_sets(Chooser *self, unsigned essential)
{
	Engine *engine = &self->engine;
	const Request *request = &engine->plan->request;
	unsigned nsets = 1U << request->ncandidates;
	Subset *sets = host_zeroed(engine->host, Subset, nsets);

	for (unsigned members = 0; members < nsets; members++)
	{
		bool full = (members & essential) == essential && fits(self, members);

		for (unsigned other = 1; other < nsets && full; other *= 2)
			full = (members & other) || !fits(self, members | other);
		for (unsigned lower = nsets; full && lower > 0; lower /= 2)
			sets[members & (lower - 1)].is_scored = true;
	}
	for (unsigned members = 0; members < nsets; members++)
		for (int last = 0; last < request->ncandidates; last++)
		{
			Subset *larger = &sets[members | 1U << last];

			if (members >> last != 0 || !larger->is_scored)
				continue;
			host_progress_share(engine->host, "trying sets", (double) members / nsets);
			larger->gain = sets[members].gain + gain_beside(engine, members, last);
		}
	return sets;
}

/*
 * What decides between sets that gain as much: their outlay if that is money, or else
 * their price.
 */
static double
price_of_set(const Planning *plan, unsigned members)
{
	const Shortcut *candidates = plan->request.candidates;
	double price = 0;

	for (int i = 0; i < plan->request.ncandidates; i++)
		if (members >> i & 1)
			price += plan->by_value ? candidates[i].outlay : candidates[i].price;
	return price;
}

/*
 * The best set, and of those that tie the cheapest that was scored, less any link that
 * adds nothing.
 */
static void
try_all_sets(Chooser *self, Set *set)
{
	Engine *engine = &self->engine;
	const Request *request = &engine->plan->request;
	/* Trying all pairs is less work than ruling any out. */
	const Subset *sets = score_sets(self, self->most > 2 ? essential_members(self) : 0);
	unsigned nsets = 1U << request->ncandidates;
	unsigned best = 0;
	double tied;

	for (unsigned members = 0; members < nsets; members++)
		best = sets[members].gain > sets[best].gain ? members : best;
	tied = sets[best].gain * (1 - TIE_TOLERANCE / 100);
	for (unsigned members = 0; members < nsets; members++)
		if (sets[members].is_scored && sets[members].gain >= tied &&
			price_of_set(engine->plan, members) < price_of_set(engine->plan, best))
			best = members;

	RESERVE(engine->host, set->members.all, set->members.capacity, MAX_TRIED_CANDIDATES);
	for (int i = 0; i < request->ncandidates; i++)
		if (best >> i & 1 && gain_beside(engine, best ^ 1U << i, i) == 0)
			best ^= 1U << i;
	set->members.count = links_of(request, best, set->members.all);
}

static bool
is_built_sooner(const Planning *plan, Scored a, Scored b)
{
	if (plan->by_value && a.gain * b.link.outlay != b.gain * a.link.outlay)
		return a.gain * b.link.outlay > b.gain * a.link.outlay;
	if (a.gain != b.gain)
		return a.gain > b.gain;
	if (is_scheme(&a) || is_scheme(&b))
		return is_scheme(&a) && (!is_scheme(&b) || a.scheme.works[0] < b.scheme.works[0]);
	return shortcut_precedes(&plan->graph->metric, &a.link, &b.link, false);
}

/* The member from some place on that is to be built next, scored.  -1 if the rules allow none. */
static int32_t
choose_next(Engine *engine, const Members *members, int32_t first, Scored *best)
{
	int32_t chosen = -1;

	for (int32_t i = first; i < members->count; i++)
	{
		Scored own = engine_score(engine, members->all[i]);

		if (engine_allows(engine, own) && (chosen < 0 || is_built_sooner(engine->plan, own, *best)))
		{
			*best = own;
			chosen = i;
		}
	}
	return chosen;
}

/* Each row is the link of the set with the most gain, or the best value, after those before it. */
static void
make_rows(Chooser *self, Set *set)
{
	Engine *engine = &self->engine;
	Members *members = &set->members;
	int32_t done = 0;

	if (set->row_state == ROWS_KEPT)
		return;
	set->rows = (PlanRows){0};
	set->row_state = ROWS_KEPT;
	set->gain = 0;
	for (; done < members->count; done++)
	{
		Scored best = NO_LINK;
		int32_t chosen;

		engine_build(engine, members->all, done);
		chosen = choose_next(engine, members, done, &best);
		if (chosen < 0)
			break;
		members->all[chosen] = members->all[done];
		members->all[done] = best;
		set->gain += best.gain;
		add_row(engine, best, &set->rows);
	}
	members->count = done;
	if (engine->plan->rules)
		extend(self, set, BEST_VALUE);
}

/* Is the set that was started by value to be taken, and not the one that was started by gain? */
static bool
thrift_wins(const Chooser *self, const Set *thrifty, const Set *set)
{
	double least = 0;

	if (thrifty->gain > set->gain * (1 + TIE_TOLERANCE))
		return true;
	for (int32_t i = 0; i < set->members.count; i++)
		least = greater(least, least_gain_of(self->engine.plan, &set->members.all[i]));
	return least > 0 && thrifty->members.count > 0 &&
		   set->gain - thrifty->gain < just_under(least) &&
		   room_beside(self, thrifty->members.all, thrifty->members.count) >
			   room_beside(self, set->members.all, set->members.count);
}

PlanRows
plan_set(Host *host, const Planning *plan, int32_t links, double budget)
{
	Chooser self = {engine_create(host, plan), links, budget};
	Set set = {0};
	Set thrifty = {0};

	/* This refuses a plan that cannot be answered, even if there is nothing to choose from. */
	engine_build(&self.engine, NULL, 0);
	if (links > 1 && plan->works == NULL && plan->rules == NULL && plan->request.candidates &&
		plan->request.ncandidates <= MAX_TRIED_CANDIDATES)
		try_all_sets(&self, &set);
	else
	{
		set.row_state = plan->by_value ? ROWS_TO_DO : ROWS_KEPT;
		search_locally(&self, &set, MOST_GAIN);
		if (links > 1 && set.members.count > 0 &&
			(plan->by_value ||
			 room_beside(&self, set.members.all, set.members.count) < plan->request.max_length))
			search_locally(&self, &thrifty, BEST_VALUE);
		if (plan->rules)
		{
			make_rows(&self, &set);
			make_rows(&self, &thrifty);
		}
		if (thrift_wins(&self, &thrifty, &set))
			set = thrifty;
	}
	make_rows(&self, &set);
	engine_finish(&self.engine);
	return set.rows;
}

PlanRows
plan_programme(Host *host, const Planning *plan, int32_t links)
{
	Chooser self = {engine_create(host, plan), links, INFINITY};
	Set set = {.row_state = ROWS_KEPT};

	extend(&self, &set, BEST_VALUE);
	engine_finish(&self.engine);
	return set.rows;
}
