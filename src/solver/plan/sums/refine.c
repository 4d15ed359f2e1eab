/*
 * refine.c
 *	  Puts links and pairs of cells in the queue, and gives them closer bounds.
 *
 * A model's later stages are cheap only while the distances are in its cache.  So an
 * item that is likely to need them gets them at once, ahead of its turn.
 */
#include "solver/plan/sums/refine.h"

/* Find out whether a link is allowed, and its outlay.  Returns whether that has set it back. */
static bool
check_link(Refiner *self, Item *item, const Shortcut *link)
{
	const Request *request = &self->plan->request;

	item->kind = ALLOWED_LINK;
	if (filter_allows(request->filter, link))
		item->outlay = outlay_of(request->pricing, link);
	else
		item->bound = 0;
	return item->bound == 0 || item->outlay > link->outlay;
}

/* Take a link to its next stage.  It is checked after those that most do not outlive. */
static void
refine_link(Refiner *self, Item *item)
{
	Shortcut link = queue_link(&self->queue, item);
	double bound;

	host_poll(self->host);
	if (item->stage >= self->model->unchecked_stages && item->kind == UNCHECKED_LINK &&
		check_link(self, item, &link))
		return;
	bound = self->model->bound_link(self->model, &link, item->stage++);
	item->bound = is_exact(self, item) ? bound : lesser(bound, item->bound);
	if (!is_exact(self, item))
		return;
	host_progress_tried(self->host);
	if (link_gains_too_little(self->plan->rules, &link, item->bound))
		item->bound = 0;
	if (isfinite(merit(&self->queue, item)))
		self->omens.greatest = greater(self->omens.greatest, merit(&self->queue, item));
}

/* How many of the best gains to keep: one for each query to come. */
static inline size_t
leaders_wanted(const Refiner *self)
{
	return 1 + (size_t) self->query->more;
}

/*
 * Note the merit of a link whose gain is exact.  A ranking takes only about one link from any
 * neighbourhood as wide as a link is long, so only the best of each such site is kept.
 */
static void
add_leader(Refiner *self, double gain, Vertex vertex)
{
	double width = self->plan->request.max_length;

	if (self->omens.site.distance > 0 && isfinite(width) &&
		kd_pair_gap(self->ends, vertex, self->omens.site.vertex) <= 2 * width)
	{
		self->omens.site.distance = greater(self->omens.site.distance, gain);
		return;
	}
	heap_push(self->host, &self->omens.leaders, self->omens.site);
	self->omens.site = (Entry){gain, vertex};
	if (self->omens.leaders.count > leaders_wanted(self))
		heap_pop(&self->omens.leaders);
}

/*
 * A guess at the least merit of any link that a query will return.  In most rankings, the gain at
 * rank k is at least the best gain over the square root of k.
 */
static double
likely_merit(const Refiner *self)
{
	return greater(self->omens.greatest / sqrt(1.0 + self->query->more),
				   self->omens.leaders.count >= leaders_wanted(self)
					   ? self->omens.leaders.entries[0].distance
					   : 0);
}

/* Is an item likely to need closer bounds, which are cheap now that its maps are at hand? */
static bool
is_promising(const Refiner *self, const Item *item)
{
	return self->model->has_cache && item->bound > self->query->least_gain &&
		   merit(&self->queue, item) > EAGER_SHARE * likely_merit(self);
}

/* A link that cannot beat one near it is most likely a variant, which a ranking will pass over. */
static bool
is_outdone(const Refiner *self, const Item *item)
{
	return item->stage + 1 == self->model->link_stages &&
		   merit(&self->queue, item) < self->omens.tile_best;
}

static Item
first_bounds(Refiner *self, Item item)
{
	do
		refine_link(self, &item);
	while (!is_exact(self, &item) && is_promising(self, &item) && !is_outdone(self, &item));
	if (is_exact(self, &item) && self->by_tiles && isfinite(merit(&self->queue, &item)))
		self->omens.tile_best = greater(self->omens.tile_best, merit(&self->queue, &item));
	return item;
}

static void
refine_cells(Refiner *self, Item *item)
{
	double price = price_of(&self->plan->request, item->length);

	item->bound = lesser(item->bound, self->model->bound_cells(self->model, item->a, item->b, price,
															   item->stage++));
}

/* When the queue is long, a pair of leaves stands for its links until one of them may be wanted. */
static void
scan_leaves(Refiner *self, Item leaves)
{
	const KdTree *kd = self->ends;
	Cell left = kd->cells[leaves.a];
	Cell right = kd->cells[leaves.b];
	double max_length = self->plan->request.max_length;
	bool is_rescan = leaves.kind == SCANNED_LEAVES;
	bool one_by_one = is_rescan || self->queue.heap.count < QUEUE_LINKS(self->metric->count);
	Item rest = leaves; /* stands for the links that cost too much for this query */
	double most = 0;
	double best = 0;

	rest.outlay = INFINITY;
	rest.only_dearer = true;
	self->covered =
		greater(self->covered, (double) LEAST(left.first, right.first) / kd->cells[0].count);
	if (isinf(leaves.bound) && !self->by_tiles)
		host_progress_share(self->host, "bounding links", self->covered);
	for (int32_t i = 0; i < left.count; i++)
		for (int32_t j = leaves.a == leaves.b ? i + 1 : 0; j < right.count; j++)
		{
			Shortcut link = {kd->items[left.first + i], kd->items[right.first + j]};
			Item item;

			if (epoch_of_link(&self->changes, link.u, link.v) != leaves.epoch)
				continue;
			link.length = kd_pair_gap(kd, link.u, link.v);
			if (link.length > max_length)
				continue;
			link = shortcut_in_id_order(self->metric, link);
			if (self->metric->space.spheroid)
				link.length = metric_distance(self->metric, link.u, link.v);
			if (link.length > max_length)
				continue;
			link.outlay = least_outlay(self->plan->request.pricing, link.length);
			item = item_of_link(&link, NO_CANDIDATE, leaves.bound, leaves.epoch);
			if (item.outlay < leaves.outlay && leaves.only_dearer)
				continue;
			if (item.outlay > self->query->max_outlay && one_by_one)
			{
				rest.outlay = lesser(rest.outlay, item.outlay);
				continue;
			}
			item = first_bounds(self, item);
			most = greater(most, item.bound);
			if (is_exact(self, &item) && item.bound > 0)
				best = greater(best, merit(&self->queue, &item));
			if (one_by_one)
				queue_push(&self->queue, item);
		}
	if (best > 0 && !is_rescan)
		add_leader(self, best, kd->items[left.first]);
	if (isfinite(rest.outlay))
		queue_push(&self->costly, rest);
	leaves.bound = most;
	leaves.stage = (int8_t) self->model->cell_stages;
	leaves.kind = SCANNED_LEAVES;
	if (!one_by_one)
		queue_push(&self->queue, leaves);
}

/* A bound on large cells would take as much work for a few changed links as for all. */
static bool
is_partly_stale(const Refiner *self, const Item *cells)
{
	const Cell *all = self->ends->cells;
	const Epochs *epochs = self->changes.cells;

	return cells->epoch > 0 && GREATEST(all[cells->a].count, all[cells->b].count) > GROUP_CELL &&
		   LEAST(epochs[cells->a].first, epochs[cells->b].first) < cells->epoch;
}

static void divide(Refiner *self, Item cells);

/*
 * Queue a pair of cells.  If the model cannot bound it, divide it at once, while the
 * distances around it are in the cache.
 */
static void
consider(Refiner *self, int32_t a, int32_t b, const Item *whole)
{
	const Request *request = &self->plan->request;
	double gap = kd_gap(self->ends, a, b);
	Item item = {.kind = CELLS,
				 .a = a,
				 .b = b,
				 .candidate = NO_CANDIDATE,
				 .length = gap,
				 .outlay = least_outlay(request->pricing, gap),
				 .bound = whole->bound,
				 .epoch = whole->epoch};

	host_poll(self->host);
	if (!is_in_range(self->plan, gap) || !is_current(self, &item))
		return;
	if (item.outlay > self->query->max_outlay)
	{
		queue_push(&self->costly, item);
		return;
	}
	if (!filter_allows_cells(request->filter, self->ends, a, b))
		return;
	while (item.stage < self->model->cell_stages && !is_partly_stale(self, &item) &&
		   (item.stage == 0 || is_promising(self, &item)))
		refine_cells(self, &item);
	if (isinf(item.bound) || is_promising(self, &item))
		divide(self, item);
	else
		queue_push(&self->queue, item);
}

/* With consider, this recurses no deeper than twice the k-d tree. */
static void
divide(Refiner *self, Item cells)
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
	consider(self, half, large == other ? half : other, &cells);
	if (large == other)
		consider(self, half, half + 1, &cells);
	consider(self, half + 1, large == other ? half + 1 : other, &cells);
}

/* Bound an item more closely: a link until it is exact, or its merit is no more than a floor. */
static void
advance(Refiner *self, Item item, double floor)
{
	if (item_is_link(&item))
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

/* A key by which items that are near each other come together. */
static uint64_t
site_of(const Refiner *self, const Item *item)
{
	const KdTree *kd = self->ends;
	Vertex u = kd && !item_is_link(item) ? kd->items[kd->cells[item->a].first] : item->a;
	Vertex v = kd && !item_is_link(item) ? kd->items[kd->cells[item->b].first] : item->b;

	return self->model->site_of ? self->model->site_of(self->model, u, v) : (uint64_t) u;
}

/* In the heap's order a batch would jump about the map, and thrash the model's cache. */
static void
sort_batch(Refiner *self)
{
	RESERVE(self->host, self->order, self->order_capacity, self->batch.count);
	for (size_t i = 0; i < self->batch.count; i++)
	{
		host_tick(self->host, (int64_t) i);
		self->order[i] = (Keyed){site_of(self, &self->batch.items[i]), (int32_t) i};
	}
	sort_keyed(self->host, self->order, self->batch.count);
}

void
refine_batch(Refiner *self)
{
	double floor = self->queue.order == LEAST_OUTLAY || self->queue.heap.count == 0
					   ? 0
					   : merit(&self->queue, self->queue.heap.items);

	sort_batch(self);
	for (size_t i = 0; i < self->batch.count; i++)
		advance(self, self->batch.items[self->order[i].item], floor);
	self->advanced += self->batch.count;
	self->batch.count = 0;
}

static void
start_candidates(Refiner *self)
{
	const Request *request = &self->plan->request;

	for (int32_t i = 0; i < request->ncandidates; i++)
	{
		Item item = item_of_link(&request->candidates[i], i, INFINITY, self->changes.now);

		host_tick(self->host, i);
		if (is_current(self, &item))
			items_append(self->host, &self->batch, item);
	}
	sort_batch(self);
	for (size_t i = 0; i < self->batch.count; i++)
	{
		host_progress_share(self->host, "bounding links", (double) i / (double) self->batch.count);
		queue_push(&self->queue, first_bounds(self, self->batch.items[self->order[i].item]));
	}
	self->batch.count = 0;
}

/*
 * Pair a leaf with itself, and with all that follows it in a cell.  Recurses no deeper
 * than the tree.
 */
static void
consider_leaf(Refiner *self, int32_t leaf, int32_t cell, const Item *whole)
{
	Cell own = self->ends->cells[leaf];
	Cell other = self->ends->cells[cell];

	if (other.first + other.count <= own.first)
		return;
	if (cell == leaf || other.first >= own.first + own.count)
		consider(self, leaf, cell, whole);
	else
		for (int i = 0; i < 2; i++)
			consider_leaf(self, leaf, other.child + i, whole);
}

/* Do that for each leaf of a cell.  *done counts the ends. */
static void
consider_leaves(Refiner *self, int32_t cell, const Item *whole, int32_t *done)
{
	KdTree *kd = self->ends;

	for (int i = 0; i < 2 && kd->cells[cell].count > KD_LEAF; i++)
		consider_leaves(self, kd_halves(kd, cell) + i, whole, done);
	if (kd->cells[cell].count > KD_LEAF)
		return;

	/* The leaf counts from its start, so that there is an estimate even if the first takes long. */
	*done += kd->cells[cell].count;
	host_progress_share(self->host, "bounding links", (double) *done / kd->cells[0].count);
	consider_leaf(self, cell, 0, whole);
}

static void
start_tiles(Refiner *self, const Item *whole)
{
	int32_t done = 0;

	self->by_tiles = true;
	for (size_t i = 0; i < self->model->ntiles; i++)
	{
		consider_leaves(self, self->model->tiles[i].item, whole, &done);
		self->omens.tile_best = 0;
	}
	self->by_tiles = false;
}

void
refine_start(Refiner *self)
{
	Item whole = {.kind = CELLS, .bound = INFINITY, .epoch = self->changes.now};

	self->covered = 0;
	if (self->ends == NULL)
		start_candidates(self);
	else if (self->model->ntiles > 0)
		start_tiles(self, &whole);
	else
		consider(self, 0, 0, &whole);
}
