/*
 * scheme_search.c
 *	  Finds and scores single schemes, whatever the objective.
 *
 * Families are walked in the order of their bounds, until the rest cannot tie with the best
 * scheme so far.  On the way down a tree the works' stakes and prices are added up, and only
 * a scheme whose stakes could win is scored.  Before that, one search with all the works below
 * it may rule out its whole subtree.  README.md says what must always hold.
 */
#include "solver/plan/works/scheme_search.h"

#include "base/tuning.h"
#include "solver/plan/sums/hubs.h"
#include "solver/plan/works/families.h"
#include "solver/plan/works/memo.h"
#include "solver/plan/works/ties.h"

/* What a walk adds up over the works of a scheme.  Those that are done add nothing. */
typedef struct Tab
{
	double stake;
	double price;
} Tab;

/* A node on the way down a tree, with the tab of its scheme. */
typedef struct Step
{
	Tab tab;

	/* No scheme here or below gains more than the cap.  It was found for so many nodes. */
	double cap;
	int32_t capped;

	int32_t work;
} Step;

struct SchemeSearch
{
	Host *host;
	const Planning *plan;
	WorkScorer *scorer;
	Ledger ledger;
	Families families;
	Memo memo;
	Ties ties;
	double too_little;	/* for any scheme, by the plan's rules */
	const bool *rivals; /* in the query at hand */

	Scheme done;
	Layout hoped; /* every work, and every link that has been built */
	Graph *hopeful;

	Tab *tabs;	/* by work */
	Step *path; /* its first step is above the tree */
	size_t path_capacity;
	int32_t *works;	   /* of the scheme at hand */
	bool *is_gathered; /* by work, while those of a subtree are put there */
	Keyed *order;	   /* of the families */
	int64_t steps;
};

SchemeSearch *
scheme_search_create(Host *host, const Planning *plan)
{
	SchemeSearch *self = host_new(host, SchemeSearch, 1);
	const Demand *demand = &plan->demand;
	int32_t count = plan->works->count;

	*self = (SchemeSearch){.host = host,
						   .plan = plan,
						   .ledger = {.now = 1,
									  .done = host_zeroed(host, bool, count),
									  .marked_at = host_zeroed(host, int32_t, count),
									  .is_stale = host_zeroed(host, bool, count),
									  .stale = host_new(host, int32_t, count)},
						   .families = families_create(host, plan),
						   .memo = {host},
						   .hoped = {.done = {count, array_identity(host, count)}},
						   .tabs = host_zeroed(host, Tab, count),
						   .works = host_new(host, int32_t, count),
						   .is_gathered = host_zeroed(host, bool, count)};
	self->done.works = host_new(host, int32_t, count);
	self->order = host_new(host, Keyed, self->families.count);
	if (plan->objective == OBJECTIVE_LONGEST)
		self->scorer = longest_trip_scorer(host, plan, &self->ledger);
	else if (goes_to_nearest(demand) || hubs_count(demand) == 1)
		self->scorer = few_hubs_scorer(host, plan, &self->ledger);
	else
		self->scorer = many_hubs_scorer(host, plan, &self->ledger);
	self->ties = (Ties){host, plan, self->scorer};
	self->too_little = INFINITY;
	for (int32_t work = 0; work < count; work++)
	{
		host_tick(host, work);
		self->tabs[work].price = plan->works->prices[work];
		ledger_mark(&self->ledger, work);
		self->too_little = lesser(self->too_little,
								  just_under(scheme_least_gain(plan->rules, (Scheme){1, &work})));
	}
	return self;
}

/* Add any new links to the hopeful graph.  Returns whether it has been made anew. */
static bool
hope_for(SchemeSearch *self, const Layout *layout)
{
	Layout *hoped = &self->hoped;
	int32_t before = hoped->nlinks;

	for (int32_t i = 0; i < layout->nlinks; i++)
	{
		int32_t at = 0;

		host_poll(self->host);
		while (at < hoped->nlinks && !shortcuts_are_alike(&layout->links[i], &hoped->links[at]))
			at++;
		if (at < hoped->nlinks)
			continue;
		hoped->links = host_resize(self->host, hoped->links, ++hoped->nlinks, sizeof(Shortcut));
		hoped->links[at] = layout->links[i];
	}
	if (self->hopeful && hoped->nlinks == before)
		return false;
	if (self->hopeful)
		graph_free_arcs(self->hopeful, self->plan->graph);
	self->hopeful = layout_graph(self->host, self->plan->graph, self->plan->works, hoped);
	return true;
}

void
scheme_search_build(SchemeSearch *self, Graph *graph, const Layout *layout, const NewArcs *changes)
{
	Ledger *ledger = &self->ledger;
	bool has_grown = hope_for(self, layout);

	ledger->now++;
	for (int32_t i = 0; i < layout->done.count; i++)
		if (!ledger->done[layout->done.works[i]])
			ledger_mark(ledger, layout->done.works[i]);
	for (int32_t i = 0; i < self->done.count; i++)
		ledger->done[self->done.works[i]] = false;
	for (int32_t i = 0; i < layout->done.count; i++)
		ledger->done[layout->done.works[i]] = true;
	for (int32_t i = 0; i < self->done.count; i++)
		if (!ledger->done[self->done.works[i]])
			ledger_mark(ledger, self->done.works[i]);
	for (self->done.count = 0; self->done.count < layout->done.count; self->done.count++)
		self->done.works[self->done.count] = layout->done.works[self->done.count];
	self->scorer->rebuild(self->scorer, &(Alteration){graph, self->hopeful, has_grown, changes});
}

/* Get new stakes for the works that have been marked, and wake the families that they matter to. */
static void
update_tabs(SchemeSearch *self)
{
	Ledger *ledger = &self->ledger;
	int32_t count = 0;

	for (int32_t i = 0; i < ledger->nstale; i++)
	{
		int32_t work = ledger->stale[i];
		Tab old = self->tabs[work];

		host_poll(self->host);
		host_progress_share(self->host, "bounding works", (double) i / ledger->nstale);
		ledger->is_stale[work] = false;
		self->tabs[work] = ledger->done[work] ? (Tab){0, 0}
											  : (Tab){self->scorer->stake(self->scorer, work),
													  self->plan->works->prices[work]};
		if (self->tabs[work].stake > 0 || self->tabs[work].price != old.price)
			ledger->stale[count++] = work;
	}
	if (count > 0)
		families_wake(&self->families, ledger->stale, count);
	ledger->nstale = 0;
}

/* Put the works of the path in self->works: those that are not done, ascending, and then the rest.
 */
static Contender
list_path(SchemeSearch *self, int32_t depth)
{
	Contender result = {.count = depth};

	for (int32_t i = 1, last = depth; i <= depth; i++)
	{
		int32_t work = self->path[i].work;

		self->works[self->ledger.done[work] ? --last : result.nleft++] = work;
	}
	works_sort(self->host, self->works, result.nleft);
	result.outlay = works_price(self->plan->works, (Scheme){result.nleft, self->works});
	return result;
}

/* Enter the scheme of the path among the ties, if it belongs there.  Returns a bound on its gain.
 */
static double
consider(SchemeSearch *self, int32_t depth)
{
	Tab tab = self->path[depth].tab;
	Estimate estimate = {.gain = lesser(tab.stake, self->path[depth].cap), .is_exact = false};
	const Estimate *known;
	Contender contender;
	uint64_t key = 0;
	int32_t marked_at = 0;
	Scheme left;
	double too_little;
	double enough;

	for (int32_t i = 1; i <= depth; i++)
	{
		int32_t work = self->path[i].work;

		host_tick(self->host, self->steps++);
		key += self->ledger.done[work] ? 0 : memo_key(work);
		marked_at = GREATEST(marked_at, self->ledger.done[work] ? 0 : self->ledger.marked_at[work]);
	}
	known = memo_find(&self->memo, key, marked_at);
	if (known && (known->is_exact || known->gain < estimate.gain))
		estimate = *known;
	if (!ties_admit(&self->ties, estimate.gain, tab.price))
		return estimate.gain;

	contender = list_path(self, depth);
	if (contender.outlay > self->ties.query->max_outlay)
		return estimate.gain;
	left = (Scheme){contender.nleft, self->works};
	too_little = just_under(scheme_least_gain(self->plan->rules, left));

	/* Whether it gains too little cannot wait until ties are broken. */
	enough = too_little > 0 ? too_little : ties_enough(&self->ties, contender.outlay);
	if (!estimate.is_exact && estimate.gain > enough)
	{
		host_poll(self->host);
		estimate = self->scorer->estimate(self->scorer, left, enough);
		memo_keep(&self->memo, (Memory){key, self->ledger.now, estimate});
	}
	if (estimate.gain <= too_little)
		return 0;
	contender.estimate = estimate;
	if (ties_admit(&self->ties, estimate.gain, contender.outlay))
		ties_add(&self->ties, contender, self->works);
	return estimate.gain;
}

static inline void
gather(SchemeSearch *self, Scheme *all, int32_t work)
{
	host_tick(self->host, self->steps++);
	if (self->ledger.done[work] || self->is_gathered[work])
		return;
	self->is_gathered[work] = true;
	all->works[all->count++] = work;
}

/* What the works of the path gain together with those of some more nodes. */
static double
gain_together(SchemeSearch *self, int32_t depth, const Node *more, int32_t count)
{
	Scheme all = {0, self->works};
	uint64_t key = 0;
	int32_t marked_at = 0;
	const Estimate *known;
	Estimate estimate;

	for (int32_t i = 1; i <= depth; i++)
		gather(self, &all, self->path[i].work);
	for (int32_t i = 0; i < count; i++)
		gather(self, &all, more[i].work);
	for (int32_t i = 0; i < all.count; i++)
	{
		self->is_gathered[all.works[i]] = false;
		key += memo_key(all.works[i]);
		marked_at = GREATEST(marked_at, self->ledger.marked_at[all.works[i]]);
	}
	known = memo_find(&self->memo, key, marked_at);
	if (known)
		return known->gain;
	host_poll(self->host);
	works_sort(self->host, all.works, all.count);
	estimate = self->scorer->estimate(self->scorer, all, -1);
	memo_keep(&self->memo, (Memory){key, self->ledger.now, estimate});
	return estimate.gain;
}

/*
 * Lower the cap of the path's last step, which has some nodes below it, if that is likely to
 * pay.  No work does harm, so no scheme there gains more than all their works together.
 */
static void
cap_subtree(SchemeSearch *self, int32_t depth, const Node *below, int32_t count)
{
	Step *step = &self->path[depth];

	if (count < LEAST_CAPPED || count > step->capped / CAPPED_AGAIN ||
		self->plan->objective == OBJECTIVE_LONGEST)
		return;
	step->cap = lesser(step->cap, gain_together(self, depth, below, count));
	step->capped = count;
}

/*
 * Go through a family's schemes for a query, or with none only bound them.  If that has
 * left none out, the family gets closer bounds.
 */
static inline void
walk(SchemeSearch *self, Family *family, const LinkQuery *query)
{
	double room = query ? query->max_outlay * (1 + ROUNDING) : INFINITY;
	const bool *taken = query ? query->taken : NULL;
	const bool *rivals = query ? self->rivals : NULL;
	Step *path =
		RESERVE(self->host, self->path, self->path_capacity, (size_t) self->families.depth + 1);
	bool is_whole = true;
	double most_gain = 0;
	double best_value = 0;

	path[0] = (Step){.cap = INFINITY, .capped = INT32_MAX};
	for (int32_t at = 0; at < family->count;)
	{
		Node node = family->nodes[at];
		int32_t depth = node.depth;
		const Step *above = &path[depth - 1];
		Tab own = self->tabs[node.work];
		Tab tab = {above->tab.stake + own.stake, above->tab.price + own.price};

		host_tick(self->host, at);
		if (tab.price > room || (taken && taken[node.work]) || (rivals && rivals[node.work]))
		{
			is_whole = false;
			at = node.end;
			continue;
		}
		path[depth] = (Step){tab, above->cap, above->capped, node.work};
		at++;

		/* With a last work that is done, it is the same as the scheme above it. */
		if (tab.stake <= self->too_little || own.price == 0)
			continue;
		tab.stake = lesser(tab.stake, path[depth].cap);
		if (query && ties_admit(&self->ties, tab.stake, tab.price))
		{
			cap_subtree(self, depth, &family->nodes[at], node.end - at);
			if (path[depth].cap > self->too_little &&
				ties_admit(&self->ties, path[depth].cap, tab.price))
				tab.stake = consider(self, depth);
			else
			{
				/* Those below cost more, so this bounds their values too. */
				tab.stake = path[depth].cap > self->too_little ? path[depth].cap : 0;
				at = node.end;
			}
		}
		most_gain = greater(most_gain, tab.stake);
		if (tab.stake > best_value * tab.price)
			best_value = tab.stake / tab.price;
	}
	if (!is_whole)
		return;
	family->state = SURVEYED;
	family->most_gain = most_gain;
	family->best_value = best_value;
}

/* A bound on the merit of any of a family's schemes that will do for a query, or 0. */
static double
promise_of(const Family *family, const LinkQuery *query)
{
	double gain =
		lesser(family->best_value * query->max_outlay * (1 + ROUNDING), family->most_gain);

	if (gain <= query->least_gain)
		return 0;
	if (query->prefer == LEAST_OUTLAY)
		return family->best_value / query->least_gain;
	return query->prefer == BEST_VALUE ? family->best_value : gain;
}

/* Put the families that hold any promise in order, the greatest last.  Returns how many. */
static int32_t
order_families(SchemeSearch *self, const LinkQuery *query)
{
	Families *families = &self->families;
	int32_t count = 0;

	for (int32_t i = 0; i < families->count; i++)
	{
		Family *family = &families->all[i];
		double promise;

		host_tick(self->host, i);
		if (family->state == UNSURVEYED)
		{
			host_poll(self->host);
			host_progress_share(self->host, "listing schemes", (double) i / families->count);
			families_list(families, family);
			walk(self, family, NULL);
		}
		promise = promise_of(family, query);
		if (promise > 0)
			self->order[count++] = (Keyed){key_of_double(promise), i};
	}
	sort_keyed(self->host, self->order, count);
	return count;
}

Scored
scheme_search_find(SchemeSearch *self, const LinkQuery *query, const bool *rivals)
{
	self->rivals = rivals;
	update_tabs(self);
	ties_begin(&self->ties, query);
	for (int32_t at = order_families(self, query) - 1; at >= 0; at--)
	{
		double promise = double_of_key(self->order[at].key);

		if (promise < self->ties.best * (1 - 2 * TIE_TOLERANCE))
			break;
		host_poll(self->host);
		host_progress_guess(self->host, "scoring schemes", lesser(1, self->ties.best / promise));
		walk(self, &self->families.all[self->order[at].item], query);
	}
	return ties_choose(&self->ties);
}

Scheme
scheme_search_left(SchemeSearch *self, Scheme scheme)
{
	Scheme left = {0, host_new(self->host, int32_t, scheme.count)};

	for (int32_t i = 0; i < scheme.count; i++)
		if (!self->ledger.done[scheme.works[i]])
			left.works[left.count++] = scheme.works[i];
	return left;
}

Scored
scheme_search_score(SchemeSearch *self, Scheme scheme)
{
	Scheme left = scheme_search_left(self, scheme);
	Scored result = scored_scheme(scheme, self->scorer->estimate(self->scorer, left, -1).gain,
								  works_price(self->plan->works, left));

	host_free(self->host, left.works);
	return result;
}

double
scheme_search_figure(SchemeSearch *self)
{
	return self->scorer->figure(self->scorer);
}

Scheme
scheme_search_cover(SchemeSearch *self, const bool *allowed, const bool *wanted)
{
	return families_cover(&self->families, allowed, wanted);
}
