/*
 * spine_model.c
 *	  The model of a path or a tree: four inequalities decide any shortcut.
 *
 * Estimates leave out the cycle, whose limit takes a pass over the spine and
 * seldom matters.  Once a measure shows that it does, every pass starts with
 * that pass, and is then exact for its first target.
 */
#include "solver/spine/spine_model.h"

#include "base/tuning.h"
#include "base/util.h"
#include "solver/spine/boxes.h"
#include "solver/spine/chords.h"
#include "solver/spine/tree.h"

/* The keys of a vertex at depth d below the place D on the spine. */
enum
{
	KEY_FAR,  /* D + d */
	KEY_NEAR, /* D - d */
	NKEYS
};

typedef struct SpineModel
{
	Model model;
	Hanging hanging; /* a path has only the spine */
	Terms limits;
	bool cycle_matters;

	/* The most that any route costs less than a shortcut beside it, fixed cost apart. */
	double deficit;
	double *wire;

	/* By rank in a tree, once a pass has left the spine. */
	int32_t *anchor;
	double *depth;

	/* By vertex, for those that hang from left or right. */
	double *keys[NKEYS];
	Stretch left;
	Stretch right;
	KdTree *kd;
} SpineModel;

static void
aim(Model *model, double target)
{
	SpineModel *self = (SpineModel *) model;

	spine_limits(&self->hanging.spine, target, &self->limits);
}

/* The least terms of a free shortcut.  Of the two ways round, through is the lesser. */
static inline Terms
least_terms(const Range *u, const Range *v)
{
	double forth = u[KEY_FAR].low - v[KEY_NEAR].high;
	double back = v[KEY_FAR].low - u[KEY_NEAR].high;

	return (Terms){u[KEY_FAR].low + v[KEY_FAR].low, -u[KEY_NEAR].high - v[KEY_NEAR].high,
				   lesser(forth, back), greater(forth, back)};
}

static double
allowance(Model *model, const Range *u, const Range *v, double price)
{
	const Terms *limits = &((const SpineModel *) model)->limits;
	Terms terms = least_terms(u, v);

	return lesser(lesser(limits->start - terms.start, limits->end - terms.end),
				  lesser(limits->through - terms.through, limits->cycle - terms.cycle));
}

static double
estimate(const Model *model, const Range *u, const Range *v, double price)
{
	Terms terms = least_terms(u, v);

	terms.start += price;
	terms.end += price;
	terms.through += price;
	return spine_outer_trip(&((const SpineModel *) model)->hanging.spine, terms).cost;
}

/* Find where each vertex of a tree hangs from, and how far below. */
static void
find_anchors(SpineModel *self)
{
	Host *host = self->model.host;
	const Tree *tree = self->hanging.tree;

	if (self->anchor)
		return;
	self->anchor = host_new(host, int32_t, tree->count);
	self->depth = host_new(host, double, tree->count);
	for (int32_t at = 0; at < tree->count; at++)
	{
		int32_t place = self->hanging.place[at];

		host_tick(host, at);
		self->anchor[at] = place >= 0 ? place : self->anchor[tree->parent[at]];
		self->depth[at] = place >= 0 ? 0 : self->depth[tree->parent[at]] + tree->cost[at];
	}
}

/* The place that a vertex hangs from.  Adds its depth to *price. */
static int32_t
locate(SpineModel *self, Vertex vertex, double *price)
{
	const Tree *tree = self->hanging.tree;
	int32_t rank;

	if (tree == NULL)
		return vertex;
	rank = tree_rank(self->model.host, tree, vertex);
	if (self->hanging.place[rank] >= 0)
		return self->hanging.place[rank];
	*price += self->depth[rank];
	return self->anchor[rank];
}

static Trip
measure(Model *model, const Shortcut *shortcut)
{
	SpineModel *self = (SpineModel *) model;
	const Spine *spine = &self->hanging.spine;
	double price = shortcut->price;
	int32_t a = locate(self, shortcut->u, &price);
	int32_t b = locate(self, shortcut->v, &price);
	int32_t k = a < b ? a : b;
	int32_t l = a < b ? b : a;
	Trip worst = spine_longest_trip(model->host, spine, k, l, price);

	if (worst.cost >
		spine_outer_trip(spine, terms_of(price, spine->along[k], spine->along[l])).cost)
		self->cycle_matters = true;
	return worst;
}

static inline bool
holds(Stretch stretch, int32_t place)
{
	return stretch.first <= place && place <= stretch.last;
}

/* List the vertices that hang from the model's two stretches, and set their keys. */
static Vertex *
gather(SpineModel *self, int32_t *count)
{
	Host *host = self->model.host;
	const Tree *tree = self->hanging.tree;
	const double *along = self->hanging.spine.along;
	Vertex total = self->model.metric->count;
	Vertex *items = host_new(host, Vertex, total);

	if (tree)
		find_anchors(self);
	for (int key = 0; key < NKEYS; key++)
		if (self->keys[key] == NULL)
			self->keys[key] = tree ? host_new(host, double, total) : (double *) along;
	*count = 0;
	for (int32_t at = 0; at < total; at++)
	{
		int32_t place = tree ? self->anchor[at] : at;
		Vertex vertex = tree ? tree->vertex[at] : at;

		host_tick(host, at);
		if (!holds(self->left, place) && !holds(self->right, place))
			continue;
		items[(*count)++] = vertex;
		if (tree)
		{
			self->keys[KEY_FAR][vertex] = along[place] + self->depth[at];
			self->keys[KEY_NEAR][vertex] = along[place] - self->depth[at];
		}
	}
	return items;
}

/* Search among all vertices that hang from where the spine leaves a chance. */
static void
search_everywhere(SpineModel *self, const BoxSearch *boxes)
{
	double slack = 2 * self->deficit + resolution(self->model.before.cost, 0) +
				   metric_error(self->model.metric);
	Stretch left = {0, boxes->spine->count - 1};
	Stretch right = left;

	if (slack < self->model.before.cost && !boxes_hull(boxes, slack, &left, &right))
		return;
	if (self->kd == NULL || !holds(self->left, left.first) || !holds(self->left, left.last) ||
		!holds(self->right, right.first) || !holds(self->right, right.last))
	{
		int32_t count;
		Vertex *items;

		if (self->kd)
			kd_free(self->kd);
		self->left = left;
		self->right = right;
		items = gather(self, &count);
		self->kd = kd_create(self->model.host, self->model.metric, items, count);
		for (int key = 0; key < NKEYS; key++)
			kd_set_key(self->kd, key, self->keys[key]);
	}
	pass_offer_pairs(boxes->pass, self->kd);
}

static bool
suits_chords(const SpineModel *self, const Pass *pass)
{
	const Model *model = &self->model;

	return self->kd == NULL && self->hanging.tree == NULL && !metric_is_dear(model->metric) &&
		   model->metric->space.dim <= 3 && model->request->cost_per_length > 0 &&
		   pass->target >= (1 - SLIGHT_GAIN) * model->before.cost;
}

static void
run_pass(Model *model, Pass *pass)
{
	SpineModel *self = (SpineModel *) model;
	const Spine *spine = &self->hanging.spine;
	BoxSearch boxes = {pass, spine, &self->limits, self->wire};
	bool monotone = self->deficit <= resolution(0, model->before.cost);
	int64_t budget = BOX_BUDGET(spine->count);

	aim(model, pass->target);
	self->limits.cycle =
		self->cycle_matters ? spine_cycle_limit(model->host, spine, pass->target) : INFINITY;

	if (model->request->candidates)
	{
		pass_offer_candidates(pass, (const double *const *) self->keys, NKEYS);
		return;
	}

	/* An optimum lies on the spine, and the boxes find it in O(n). */
	if (monotone && pass->goal != GOAL_CHEAPEST && isinf(pass->max_length))
	{
		if (!boxes_search(&boxes, budget, true))
			pass->over = true;
		return;
	}

	/* Otherwise they may settle a path, and at least lower the target for a tree. */
	if (self->kd == NULL && (self->hanging.tree == NULL || pass->goal != GOAL_CHEAPEST))
	{
		bool settles = monotone && self->hanging.tree == NULL;

		budget = settles && !metric_is_dear(model->metric) ? budget * 4 : budget / 16;
		if ((boxes_search(&boxes, budget, false) && settles) || pass->over)
			return;
	}
	if (!suits_chords(self, pass) || !chords_search(&boxes))
		search_everywhere(self, &boxes);
}

static Answer
solve(SpineModel *self, Host *host, const Metric *metric, const Request *request)
{
	const Spine *spine = &self->hanging.spine;

	self->model = (Model){.host = host,
						  .metric = metric,
						  .request = request,
						  .before = {spine_vertex(spine, 0), spine_vertex(spine, spine->count - 1),
									 spine->length},
						  .bisects = true,
						  .branch = run_pass,
						  .aim = aim,
						  .allowance = allowance,
						  .estimate = estimate,
						  .measure = measure};
	if (request->candidates)
	{
		int32_t count;

		self->left = self->right = (Stretch){0, self->hanging.spine.count - 1};
		host_free(host, gather(self, &count));
	}
	return search_answer(search_create(&self->model));
}

Answer
spine_solve_path(Host *host, const Path *path, const Request *request)
{
	SpineModel self = {.hanging = {.spine = spine_of_path(path)}};

	self.deficit = greater(0, request->cost_per_length - 1) * self.hanging.spine.length;
	return solve(&self, host, &path->metric, request);
}

/*
 * Compare the edges with their straight lines.  The routes that matter run along
 * the spine either way and then down, so their deficit is at most that of the
 * worst run on the spine plus that of the worst descent.
 */
static void
measure_deficit(SpineModel *self, Host *host, const Network *network, const Request *request)
{
	const Tree *tree = self->hanging.tree;
	double *run = host_new(host, double, tree->count); /* the straight line, then the deficit */
	double worst_run = 0;
	double worst_descent = 0;

	for (int32_t at = 0; at < tree->count; at++)
	{
		host_tick(host, at);
		run[at] = network->costs_are_distances ? tree->cost[at]
											   : metric_distance(&network->metric, tree->vertex[at],
																 tree->vertex[tree->parent[at]]);
	}
	if (network->metric.oracle)
		self->wire = host_zeroed(host, double, self->hanging.spine.count);
	for (int32_t at = 1; at < tree->count; at++)
	{
		int32_t up = tree->parent[at];
		int32_t place = self->hanging.place[at];

		host_tick(host, at);
		if (place >= 0 && self->wire)
			self->wire[place] = self->wire[place - 1] + run[at];
		run[at] = request->cost_per_length * run[at] - tree->cost[at];
		if (place >= 0)
		{
			run[at] = greater(0, run[at] + run[up]);
			worst_run = greater(worst_run, run[at]);
		}
		else
		{
			run[at] += self->hanging.place[up] >= 0 ? 0 : run[up];
			worst_descent = greater(worst_descent, run[at]);
		}
	}
	self->deficit = worst_run + worst_descent;
	host_free(host, run);
}

Answer
spine_solve_tree(Host *host, const Network *network, const Request *request)
{
	SpineModel self = {.hanging = tree_hang_longest(host, network)};
	bool known_monotone = network->costs_cover_distance && request->cost_per_length <= 1;

	spine_build_stairs(host, &self.hanging.spine);
	if (!request->candidates && (!known_monotone || network->metric.oracle))
		measure_deficit(&self, host, network, request);
	return solve(&self, host, &network->metric, request);
}
