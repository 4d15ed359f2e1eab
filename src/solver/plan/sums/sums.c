/*
 * sums.c
 *	  Scores links by a sum over trips: a best-first branch and bound.
 *
 * A queue holds pairs of cells and single links, each with a bound on its gain.
 * Whichever comes first gets a closer bound, or is divided.  A link that comes
 * first with its exact gain is the answer.  The queue lasts from one query to
 * the next, so a ranking or a curve goes on from where it was.  When links are built
 * or taken away, only the part of the map that they change is queued anew.
 *
 * README.md says what must always hold.
 */
#include "solver/plan/sums/sums.h"

#include "solver/plan/sums/choose.h"
#include "solver/plan/sums/refine.h"

/* How much of the queue holds for the graph as it is now. */
typedef enum QueueState
{
	QUEUE_EMPTY,   /* no query has filled it yet */
	QUEUE_IN_USE,  /* all of it, but for the links that an open epoch has marked */
	QUEUE_OBSOLETE /* none, as the model cannot tell what has changed */
} QueueState;

typedef struct Sums
{
	Scorer scorer;
	Host *host;
	const Planning *plan;
	Graph *graph; /* with the links that are built */
	ModelKind kind;
	bool lasting; /* the model outlives the graph */

	Refiner refiner;
	QueueState state;
	Items parked; /* ruled out by a query, and so by all that are narrower */
	Items aside;  /* passed over in choosing among ties */
	size_t swept; /* how many items were left when stale ones were last swept out */

	int32_t answered; /* queries, since the queue was last brought up to date */
	double chosen;	  /* the merit of the last answer */
} Sums;

/* The best link for a query so far, and the least merit and gain that tie with it. */
typedef struct Choice
{
	Scored best;
	double tied_merit;
	double tied_gain;
} Choice;

static bool
is_wanted(const Sums *self, const Item *item)
{
	const LinkQuery *query = self->refiner.query;
	Shortcut link;

	if (item->bound <= query->least_gain)
		return false;
	if (!item_is_link(item))
		return filter_allows_cells(query->filter, self->refiner.ends, item->a, item->b);
	link = queue_link(&self->refiner.queue, item);
	return filter_allows(query->filter, &link);
}

/* Could an item whose merit ties with that of the choice so far be the better one? */
static bool
may_win_tie(const Sums *self, const Item *item, const Choice *choice)
{
	Shortcut own;

	if (item->bound * (1 - TIE_TOLERANCE) > choice->best.gain || item->bound < choice->tied_gain)
		return item->bound >= choice->tied_gain;
	if (!item_is_link(item))
		return item->length <= choice->best.link.length;
	own = queue_link(&self->refiner.queue, item);
	return shortcut_precedes(self->refiner.metric, &own, &choice->best.link, false);
}

/* Does the first item of the queue show that no other can change the choice? */
static bool
is_settled(const Sums *self, const Item *first, const Choice *choice)
{
	const LinkQuery *query = self->refiner.query;

	if (first->bound == 0)
		return true;
	if (query->prefer == LEAST_OUTLAY)
		return first->outlay > query->max_outlay || choice->best.gain > 0;
	if (query->prefer == MOST_GAIN && first->bound <= query->least_gain)
		return true;

	/* Free links all have the same value, and come in the order of their gains. */
	return merit(&self->refiner.queue, first) < choice->tied_merit ||
		   (isinf(choice->tied_merit) && first->bound < choice->tied_gain);
}

/*
 * Some work on a batch may prove needless, so a batch may be only half as large as all
 * the work done before it.
 */
static inline bool
batch_is_full(const Sums *self)
{
	return !self->refiner.model->has_cache ||
		   self->refiner.batch.count > self->refiner.advanced / 2;
}

static void
report_progress(const Sums *self, const Item *top)
{
	const LinkQuery *query = self->refiner.query;

	if (query->prefer == LEAST_OUTLAY)
		host_progress_guess(self->host, "trying lengths",
							top->outlay / greater(query->max_outlay, DBL_MIN));
	else if (self->answered > 0)
		host_progress_guess(self->host, "ranking links",
							lesser(1, self->answered / (1.0 + query->more)));
	else
		host_progress_guess(self->host, "scoring links",
							lesser(1, self->refiner.omens.greatest /
										  merit(&self->refiner.queue, top)));
}

/* Drop the items that stand for no link any more, if there may be many. */
static void
sweep(Sums *self)
{
	Items *lists[] = {&self->refiner.queue.heap, &self->refiner.costly.heap, &self->parked};

	if (lists[0]->count + lists[1]->count + lists[2]->count < 2 * self->swept)
		return;
	self->swept = 0;
	for (int list = 0; list < 3; list++)
	{
		Items *items = lists[list];
		size_t count = items->count;

		items->count = 0;
		for (size_t i = 0; i < count; i++)
		{
			host_tick(self->host, (int64_t) i);
			if (is_current(&self->refiner, &items->items[i]))
				items->items[items->count++] = items->items[i];
		}
		self->swept += items->count;
	}
	queue_push_all(&self->refiner.queue, &self->refiner.queue.heap);
	queue_push_all(&self->refiner.costly, &self->refiner.costly.heap);
}

/* Bring the queue up to date with the links that are built. */
static void
catch_up(Sums *self)
{
	Changes *changes = &self->refiner.changes;

	if (self->state != QUEUE_EMPTY && !changes->is_open)
		return;
	if (changes->is_open &&
		changes_finish(changes, self->graph, self->refiner.ends, self->state != QUEUE_IN_USE))
		sweep(self);
	else
		self->refiner.queue.heap.count = self->refiner.costly.heap.count = self->parked.count =
			self->swept = 0;

	/* The best link so far has most likely been built, and the next will gain less. */
	omens_reset(&self->refiner.omens, changes->now == 0 ? 0 : self->chosen);
	self->refiner.advanced = 0;
	self->answered = 0;
	self->state = QUEUE_IN_USE;
	refine_start(&self->refiner);
}

/* Make the queue ready for a query. */
static void
take_query(Sums *self, const LinkQuery *query)
{
	bool reordered = self->refiner.queue.order != query->prefer;

	self->refiner.query = query;
	if (reordered)
	{
		self->refiner.queue.order = query->prefer;
		self->chosen = 0;
		omens_reset(&self->refiner.omens, 0);
		queue_push_all(&self->refiner.queue, &self->refiner.queue.heap);
	}
	if (reordered || !query->narrower)
		queue_push_all(&self->refiner.queue, &self->parked);
	catch_up(self);
	for (int64_t i = 0; self->refiner.costly.heap.count > 0 &&
						self->refiner.costly.heap.items[0].outlay <= query->max_outlay;
		 i++)
	{
		host_tick(self->host, i);
		queue_push(&self->refiner.queue, queue_pop(&self->refiner.costly));
	}
}

static Scored
find(Scorer *scorer, const LinkQuery *query)
{
	Sums *self = (Sums *) scorer;
	Choice choice = {NO_LINK};

	take_query(self, query);
	for (int64_t steps = 0;; steps++)
	{
		Item item =
			self->refiner.queue.heap.count > 0 ? self->refiner.queue.heap.items[0] : (Item){0};
		bool over = is_settled(self, &item, &choice);
		bool stale = !over && !is_current(&self->refiner, &item);
		bool fits = item.outlay <= query->max_outlay;
		bool wanted = !over && !stale && fits && is_wanted(self, &item);

		host_tick(self->host, steps);
		if (self->refiner.batch.count > 0 &&
			(over || (wanted && is_exact(&self->refiner, &item)) || batch_is_full(self)))
		{
			refine_batch(&self->refiner);
			continue;
		}
		if (over)
			break;
		report_progress(self, &item);
		queue_pop(&self->refiner.queue);
		if (stale)
			continue;
		if (!fits)
			queue_push(&self->refiner.costly, item);
		else if (!wanted)
			items_append(self->host, &self->parked, item);
		else if (choice.best.gain > 0 && !may_win_tie(self, &item, &choice))
			items_append(self->host, &self->aside, item);
		else if (!is_exact(&self->refiner, &item))
			items_append(self->host, &self->refiner.batch, item);
		else
		{
			choice =
				(Choice){.best = {queue_link(&self->refiner.queue, &item), item.bound},
						 .tied_merit =
							 greater(choice.tied_merit,
									 merit(&self->refiner.queue, &item) * (1 - TIE_TOLERANCE)),
						 .tied_gain = greater(choice.tied_gain, item.bound * (1 - TIE_TOLERANCE))};
			items_append(self->host, &self->aside, item);
		}
	}
	self->answered++;
	if (isfinite(choice.tied_merit) && choice.tied_merit > 0)
		self->chosen = choice.tied_merit;
	queue_push_all(&self->refiner.queue, &self->aside);
	return choice.best;
}

static double
gain(Scorer *scorer, Shortcut link)
{
	SumModel *model = ((Sums *) scorer)->refiner.model;

	return model->bound_link(model, &link, model->link_stages - 1);
}

static double
figure(Scorer *scorer)
{
	Sums *self = (Sums *) scorer;

	return figure_of_total(self->host, self->plan, self->refiner.model->total(self->refiner.model));
}

Scorer *
sums_scorer(Host *host, const Planning *plan, KdTree *ends)
{
	Sums *self = host_new(host, Sums, 1);
	const Metric *metric = &plan->graph->metric;

	*self = (Sums){.scorer = {find, gain, figure}, .host = host, .plan = plan};
	self->refiner = (Refiner){.host = host,
							  .plan = plan,
							  .metric = metric,
							  .ends = ends,
							  .changes = {host},
							  .queue = {host, &plan->request, metric, MOST_GAIN},
							  .costly = {host, &plan->request, metric, LEAST_OUTLAY}};
	return &self->scorer;
}

void
sums_build(Scorer *scorer, Graph *graph, const NewArcs *arcs)
{
	Sums *self = (Sums *) scorer;

	self->graph = graph;
	changes_begin(&self->refiner.changes, graph, arcs);
	if (self->lasting)
	{
		self->refiner.model->rebuild(self->refiner.model, graph, &self->refiner.changes);
		return;
	}
	self->refiner.model =
		sum_model_choose(self->host, self->plan, graph, self->refiner.ends, &self->kind);
	self->lasting = self->refiner.model->rebuild != NULL;
	if (self->state == QUEUE_EMPTY || self->refiner.changes.moved.count == 0)
		return;
	if (isfinite(self->plan->horizon))
		changes_mark_horizon(&self->refiner.changes, graph, self->plan->horizon);
	else
		self->state = QUEUE_OBSOLETE;
}
