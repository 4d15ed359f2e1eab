/*
 * sums.c
 *	  Scores links by a sum over trips: a best-first branch and bound.
 *
 * A queue holds pairs of cells and single links, each with a bound on its gain.
 * Whichever comes first gets a closer bound, or is divided.  A link that comes
 * first with its exact gain is the answer.  The queue lasts from one query to
 * the next, so a ranking or a curve goes on from where it was.
 */
#include "solver/network/heap.h"
#include "solver/plan/engine.h"
#include "solver/plan/sums/choose.h"
#include "solver/plan/sums/link_queue.h"

typedef struct Sums
{
	Scorer scorer;
	Host *host;
	const Planning *plan;
	const Metric *metric;
	KdTree *ends;
	SumModel *model;
	double weight; /* of all trips */
	LinkQueue queue;

	const LinkQuery *query;
	bool started;
	Items parked;	  /* ruled out by a query, and so by all that are narrower */
	Items aside;	  /* passed over in choosing among ties */
	Items batch;	  /* taken from the heap, to be advanced together */
	size_t advanced;  /* how many have been */
	int32_t answered; /* queries */
	double greatest;  /* the merit of the best link whose gain is exact */
	Entries leaders;  /* a heap of the greatest such merits, at most one from each site */
	Entry site;		  /* the greatest so far, and a vertex, where the scan is now */
	double covered;	  /* the share of the ends that the scan has come to */

	Keyed *order; /* of the batch */
	size_t order_capacity;
} Sums;

/* The best link for a query so far, and the least merit and gain that tie with it. */
typedef struct Choice
{
	Scored best;
	double tied_merit;
	double tied_gain;
} Choice;

static inline bool
is_exact(const Sums *self, const Item *item)
{
	return !item->is_cells && item->stage == self->model->link_stages;
}

/* Find out whether a link is allowed, and its outlay.  Returns whether that has set it back. */
static bool
check_link(Sums *self, Item *item, const Shortcut *link)
{
	const Request *request = &self->plan->request;

	item->checked = true;
	if (filter_allows(request->filter, link))
		item->outlay = outlay_of(request->pricing, link);
	else
		item->bound = 0;
	return item->bound == 0 || item->outlay > link->outlay;
}

/* Take a link to its next stage.  It is checked after the first, which most do not outlive. */
static void
refine_link(Sums *self, Item *item)
{
	Shortcut link = queue_link(&self->queue, item);
	double bound;

	host_poll(self->host);
	if (item->stage > 0 && !item->checked && check_link(self, item, &link))
		return;
	bound = self->model->bound_link(self->model, &link, item->stage++);
	item->bound = is_exact(self, item) ? bound : lesser(bound, item->bound);
	if (!is_exact(self, item))
		return;
	host_progress_tried(self->host);
	if (isfinite(merit(&self->queue, item)))
		self->greatest = greater(self->greatest, merit(&self->queue, item));
}

/* How many of the best gains to keep: one for each query to come. */
static inline size_t
leaders_wanted(const Sums *self)
{
	return 1 + (size_t) self->query->more;
}

/*
 * Note the merit of a link whose gain is exact.  A ranking takes only about one link from any
 * neighbourhood as wide as a link is long, so only the best of each such site is kept.
 */
static void
add_leader(Sums *self, double gain, Vertex vertex)
{
	double width = self->plan->request.max_length;

	if (self->site.distance > 0 && isfinite(width) &&
		kd_pair_gap(self->ends, vertex, self->site.vertex) <= 2 * width)
	{
		self->site.distance = greater(self->site.distance, gain);
		return;
	}
	heap_push(self->host, &self->leaders, self->site);
	self->site = (Entry){gain, vertex};
	if (self->leaders.count > leaders_wanted(self))
		heap_pop(&self->leaders);
}

/*
 * A guess at the least merit of any link that a query will return.  In most rankings, the gain at
 * rank k is at least the best gain over the square root of k.
 */
static double
likely_merit(const Sums *self)
{
	return greater(self->greatest / sqrt(1.0 + self->query->more),
				   self->leaders.count >= leaders_wanted(self) ? self->leaders.entries[0].distance
															   : 0);
}

/* Is an item likely to need closer bounds, which are cheap now that its maps are at hand? */
static bool
is_promising(const Sums *self, const Item *item)
{
	return self->model->has_cache && item->bound > self->query->least_gain &&
		   merit(&self->queue, item) > EAGER_SHARE * likely_merit(self);
}

static Item
first_bounds(Sums *self, Item item)
{
	do
		refine_link(self, &item);
	while (!is_exact(self, &item) && is_promising(self, &item));
	return item;
}

static void
refine_cells(Sums *self, Item *item)
{
	double price = price_of(&self->plan->request, item->length);

	item->bound = lesser(item->bound, self->model->bound_cells(self->model, item->a, item->b, price,
															   item->stage++));
}

/* When the queue is long, a pair of leaves stands for its links until one of them may be wanted. */
static void
scan_leaves(Sums *self, Item leaves)
{
	const KdTree *kd = self->ends;
	Cell left = kd->cells[leaves.a];
	Cell right = kd->cells[leaves.b];
	double max_length = self->plan->request.max_length;
	bool one_by_one = leaves.checked || self->queue.heap.count < QUEUE_LINKS(self->metric->count);
	double most = 0;
	double best = 0;

	self->covered =
		greater(self->covered, (double) LEAST(left.first, right.first) / kd->cells[0].count);
	if (isinf(leaves.bound))
		host_progress_share(self->host, "bounding links", self->covered);
	for (int32_t i = 0; i < left.count; i++)
		for (int32_t j = leaves.a == leaves.b ? i + 1 : 0; j < right.count; j++)
		{
			Shortcut link = {kd->items[left.first + i], kd->items[right.first + j]};
			Item item;

			link.length = kd_pair_gap(kd, link.u, link.v);
			if (link.length > max_length)
				continue;
			link = shortcut_in_id_order(self->metric, link);
			if (self->metric->space.spheroid)
				link.length = metric_distance(self->metric, link.u, link.v);
			if (link.length > max_length)
				continue;
			item = first_bounds(self, (Item){leaves.bound, link.length,
											 least_outlay(self->plan->request.pricing, link.length),
											 link.u, link.v, -1});
			most = greater(most, item.bound);
			if (is_exact(self, &item) && item.bound > 0)
				best = greater(best, merit(&self->queue, &item));
			if (one_by_one)
				queue_push(&self->queue, item);
		}
	if (best > 0 && !leaves.checked)
		add_leader(self, best, kd->items[left.first]);
	if (!one_by_one)
		queue_push(&self->queue, (Item){most, leaves.length, leaves.outlay, leaves.a, leaves.b, -1,
										(int8_t) self->model->cell_stages, true, true});
}

static void divide(Sums *self, Item cells);

/*
 * Queue a pair of cells.  If the model cannot bound it, divide it at once, while the
 * distances around it are in the cache.
 */
static void
consider(Sums *self, int32_t a, int32_t b, double bound)
{
	const Request *request = &self->plan->request;
	double gap = kd_gap(self->ends, a, b);
	Item item = {bound, gap, least_outlay(request->pricing, gap), a, b, -1, 0, true};
	double price = price_of(request, gap);

	host_poll(self->host);
	if (item.length > request->max_length || price > self->plan->horizon * (1 + ROUNDING))
		return;
	if (item.outlay > self->query->max_outlay)
	{
		queue_push(&self->queue, item);
		return;
	}
	if (!filter_allows_cells(request->filter, self->ends, a, b))
		return;
	while (item.stage < self->model->cell_stages && (item.stage == 0 || is_promising(self, &item)))
		refine_cells(self, &item);
	if (isinf(item.bound) || is_promising(self, &item))
		divide(self, item);
	else
		queue_push(&self->queue, item);
}

/* With consider, this recurses no deeper than twice the k-d tree. */
static void
divide(Sums *self, Item cells)
{
	KdTree *kd = self->ends;
	int32_t large = kd->cells[cells.a].count >= kd->cells[cells.b].count ? cells.a : cells.b;
	int32_t other = large == cells.a ? cells.b : cells.a;
	int32_t half;

	if (kd->cells[large].count <= KD_LEAF)
	{
		scan_leaves(self, cells);
		return;
	}
	half = kd_halves(kd, large);
	consider(self, half, large == other ? half : other, cells.bound);
	if (large == other)
		consider(self, half, half + 1, cells.bound);
	consider(self, half + 1, large == other ? half + 1 : other, cells.bound);
}

/* Bound an item more closely: a link until it is exact, or its merit is no more than a floor. */
static void
advance(Sums *self, Item item, double floor)
{
	if (!item.is_cells)
		do
			refine_link(self, &item);
		while (self->model->has_cache && !is_exact(self, &item) &&
			   item.bound > self->query->least_gain && merit(&self->queue, &item) > floor);
	else if (item.stage < self->model->cell_stages)
		refine_cells(self, &item);
	else
	{
		divide(self, item);
		return;
	}
	queue_push(&self->queue, item);
}

/*
 * Advance all the items of the batch.  Taking them in the heap's order would jump
 * about the map and thrash the model's cache, so they are sorted by vertex.
 */
static void
advance_batch(Sums *self)
{
	size_t count = self->batch.count;
	double floor = self->queue.order == LEAST_OUTLAY || self->queue.heap.count == 0
					   ? 0
					   : merit(&self->queue, self->queue.heap.items);

	RESERVE(self->host, self->order, self->order_capacity, count);
	for (size_t i = 0; i < count; i++)
	{
		const Item *item = &self->batch.items[i];

		host_tick(self->host, (int64_t) i);
		self->order[i] =
			(Keyed){item->is_cells ? self->ends->items[self->ends->cells[item->a].first] : item->a,
					(int32_t) i};
	}
	sort_keyed(self->host, self->order, count);
	for (size_t i = 0; i < count; i++)
		advance(self, self->batch.items[self->order[i].item], floor);
	self->advanced += count;
	self->batch.count = 0;
}

static void
start(Sums *self)
{
	const Request *request = &self->plan->request;

	self->started = true;
	if (self->ends)
		consider(self, 0, 0, INFINITY);
	for (int32_t i = 0; i < request->ncandidates; i++)
	{
		const Shortcut *link = &request->candidates[i];

		host_progress_share(self->host, "bounding links", (double) i / request->ncandidates);
		queue_push(&self->queue, first_bounds(self, (Item){INFINITY, link->length, link->outlay,
														   link->u, link->v, i}));
	}
}

static bool
is_wanted(const Sums *self, const Item *item)
{
	const LinkQuery *query = self->query;
	Shortcut link;

	if (item->outlay > query->max_outlay || item->bound <= query->least_gain)
		return false;
	if (item->is_cells)
		return filter_allows_cells(query->filter, self->ends, item->a, item->b);
	link = queue_link(&self->queue, item);
	return filter_allows(query->filter, &link);
}

/* Could an item whose merit ties with that of the choice so far be the better one? */
static bool
may_win_tie(const Sums *self, const Item *item, const Choice *choice)
{
	Shortcut own;

	if (item->bound * (1 - TIE_TOLERANCE) > choice->best.gain || item->bound < choice->tied_gain)
		return item->bound >= choice->tied_gain;
	if (item->is_cells)
		return item->length <= choice->best.link.length;
	own = queue_link(&self->queue, item);
	return shortcut_precedes(self->metric, &own, &choice->best.link, false);
}

/* Does the first item of the queue show that no other can change the choice? */
static bool
is_settled(const Sums *self, const Item *first, const Choice *choice)
{
	const LinkQuery *query = self->query;

	if (first->bound == 0)
		return true;
	if (query->prefer == LEAST_OUTLAY)
		return first->outlay > query->max_outlay || choice->best.gain > 0;
	if (query->prefer == MOST_GAIN && first->bound <= query->least_gain)
		return true;

	/* Free links all have the same value, and come in the order of their gains. */
	return merit(&self->queue, first) < choice->tied_merit ||
		   (isinf(choice->tied_merit) && first->bound < choice->tied_gain);
}

/*
 * Some work on a batch may prove needless, so a batch may be only half as large as all
 * the work done before it.
 */
static inline bool
batch_is_full(const Sums *self)
{
	return !self->model->has_cache || self->batch.count > self->advanced / 2;
}

static void
report_progress(const Sums *self, const Item *top)
{
	const LinkQuery *query = self->query;

	if (query->prefer == LEAST_OUTLAY)
		host_progress_share(self->host, "trying lengths",
							top->outlay / greater(query->max_outlay, DBL_MIN));
	else if (self->answered > 0)
		host_progress_share(self->host, "ranking links",
							lesser(1, self->answered / (1.0 + query->more)));
	else
		host_progress_share(self->host, "scoring links",
							lesser(1, self->greatest / merit(&self->queue, top)));
}

/* Make the queue ready for a query. */
static void
take_query(Sums *self, const LinkQuery *query)
{
	bool reordered = self->queue.order != query->prefer;

	self->query = query;
	if (reordered)
	{
		self->queue.order = query->prefer;
		self->greatest = self->site.distance = 0;
		self->leaders.count = 0;
		queue_push_all(&self->queue, &self->queue.heap);
	}
	if (reordered || !query->narrower)
		queue_push_all(&self->queue, &self->parked);
	if (!self->started)
		start(self);
}

static Scored
find(Scorer *scorer, const LinkQuery *query)
{
	Sums *self = (Sums *) scorer;
	Choice choice = {NO_LINK};

	take_query(self, query);
	for (int64_t steps = 0;; steps++)
	{
		Item item = self->queue.heap.count > 0 ? self->queue.heap.items[0] : (Item){0};
		bool over = is_settled(self, &item, &choice);
		bool wanted = !over && is_wanted(self, &item);

		host_tick(self->host, steps);
		if (self->batch.count > 0 &&
			(over || (wanted && is_exact(self, &item)) || batch_is_full(self)))
		{
			advance_batch(self);
			continue;
		}
		if (over)
			break;
		report_progress(self, &item);
		queue_pop(&self->queue);
		if (!wanted)
			items_append(self->host, &self->parked, item);
		else if (choice.best.gain > 0 && !may_win_tie(self, &item, &choice))
			items_append(self->host, &self->aside, item);
		else if (!is_exact(self, &item))
			items_append(self->host, &self->batch, item);
		else
		{
			choice = (Choice){{queue_link(&self->queue, &item), item.bound},
							  greater(choice.tied_merit,
									  merit(&self->queue, &item) * (1 - TIE_TOLERANCE)),
							  greater(choice.tied_gain, item.bound * (1 - TIE_TOLERANCE))};
			items_append(self->host, &self->aside, item);
		}
	}
	self->answered++;
	queue_push_all(&self->queue, &self->aside);
	return choice.best;
}

static double
gain(Scorer *scorer, Shortcut link)
{
	SumModel *model = ((Sums *) scorer)->model;

	return model->bound_link(model, &link, model->link_stages - 1);
}

static double
figure(Scorer *scorer)
{
	Sums *self = (Sums *) scorer;
	double mean = self->model->total(self->model) / self->weight;

	return self->plan->objective == OBJECTIVE_REACH ? lesser(mean, 1) : mean;
}

Scorer *
sums_scorer(const Planning *plan, Graph *graph, KdTree *ends)
{
	Host *host = graph->host;
	Sums *self = host_new(host, Sums, 1);
	double weight = places_weight(host, &plan->demand.places[ORIGINS]);

	if (plan->demand.kind == DEMAND_PAIRS)
		weight *= places_weight(host, &plan->demand.places[DESTINATIONS]);
	if (ends)
		kd_clear_keys(ends);
	*self = (Sums){{find, gain, figure, (plan->objective == OBJECTIVE_REACH ? -1 : 1) / weight},
				   host,
				   plan,
				   &graph->metric,
				   ends,
				   sum_model_choose(plan, graph, ends),
				   weight,
				   {host, &plan->request, &graph->metric}};
	return &self->scorer;
}
