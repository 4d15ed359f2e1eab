/*
 * pairs.c
 *	  A pass through all pairs of a k-d tree, which assumes nothing about costs.
 *
 * The gap between two cells bounds the price of any shortcut between them
 * from below, and their keys bound its allowance from above.
 */
#include "base/util.h"
#include "solver/search.h"

typedef struct PairSearch
{
	PairVisitor visitor;
	Pass *pass;
	KdTree *kd;
	Range *keys; /* of the vertices of two leaves */
	int64_t offers;
} PairSearch;

/*
 * Would the distance between two cells' centres bound their pairs better than
 * the gap?  A chord falls short of its arc by about gap^3 / 24 R^2.
 */
static bool
centres_tell_more(KdTree *kd, int32_t a, int32_t b, double gap)
{
	const struct geod_geodesic *spheroid = kd->metric->space.spheroid;

	if (a == b)
		return false;
	if (spheroid == NULL)
		return kd->metric->oracle != NULL;
	return gap * gap * gap / (24 * spheroid->a * spheroid->a) >=
		   kd_radius(kd, a) + kd_radius(kd, b);
}

static double
gap_by_centres(KdTree *kd, int32_t a, int32_t b)
{
	double radii = kd_radius(kd, a) + kd_radius(kd, b);
	double apart = metric_distance(kd->metric, kd->cells[a].centre, kd->cells[b].centre);

	return radii > 0 ? apart * (1 - 1e-14) - radii : apart;
}

/* Could a shortcut of this least length, between these least ids, still be the incumbent? */
static bool
within_reach(const Pass *pass, double length, Vertex u, Vertex v)
{
	const Metric *metric = pass->model->metric;
	int64_t low;
	int64_t high;

	if (length != pass->max_length || !pass->by_length)
		return length <= pass->max_length;
	low = metric_id(metric, metric_id(metric, u) < metric_id(metric, v) ? u : v);
	high = metric_id(metric, metric_id(metric, u) < metric_id(metric, v) ? v : u);
	if (low != metric_id(metric, pass->incumbent.u))
		return low < metric_id(metric, pass->incumbent.u);
	return high < metric_id(metric, pass->incumbent.v);
}

/* The most that a shortcut between two cells may gain for each unit of outlay. */
static double
value_bound(const Model *model, const KdTree *kd, int32_t a, int32_t b, double gap)
{
	double before = model->before.cost;
	double after =
		model->estimate(model, kd_keys(kd, a), kd_keys(kd, b), price_of(model->request, gap));

	return (greater(0, before - after) + resolution(after, before)) /
		   least_outlay(model->request->pricing, gap);
}

static double
priority(PairVisitor *visitor, int32_t a, int32_t b)
{
	PairSearch *pairs = (PairSearch *) visitor;
	const Pass *pass = pairs->pass;
	Model *model = pass->model;
	KdTree *kd = pairs->kd;
	Vertex u = kd->cells[a].centre;
	Vertex v = kd->cells[b].centre;
	double gap = kd_gap(kd, a, b);
	double allowance;
	double value = 0;

	if (!within_reach(pass, gap, u, v))
		return -1;
	allowance =
		model->allowance(model, kd_keys(kd, a), kd_keys(kd, b), price_of(model->request, gap));
	if (price_of(model->request, gap) > allowance)
		return -1;
	if (centres_tell_more(kd, a, b, gap))
	{
		gap = greater(gap, gap_by_centres(kd, a, b));
		if (!within_reach(pass, gap, u, v) || price_of(model->request, gap) > allowance)
			return -1;
	}
	if (pass->goal == GOAL_VALUE || pass->value > 0)
		value = value_bound(model, kd, a, b, gap);
	if (value < pass->value)
		return -1;
	if (!filter_allows_cells(model->request->filter, kd, a, b))
		return -1;
	if (pass->goal == GOAL_VALUE)
		return value;
	if (pass->goal == GOAL_CHEAPEST)
		return 1 / (1 + gap);
	return allowance - price_of(model->request, gap);
}

/* An oracle's distance must agree with the bound that other cells were ruled out by. */
static void
check_triangles(KdTree *kd, int32_t a, int32_t b, double apart, const Shortcut *shortcut)
{
	Vertex walk[4] = {kd->cells[a].centre, shortcut->u, shortcut->v, kd->cells[b].centre};

	if (breaks_triangle(apart, kd_radius(kd, a) + shortcut->length + kd_radius(kd, b)))
		metric_blame(kd->metric, walk, 4);
}

/*
 * The vertices of a leaf that may have a partner in a cell, and their keys.  Returns how many.
 * The gaps are all taken first, so that none has to wait for the test of the one before.
 */
static int
list_hopeful(const Pass *pass, const KdTree *kd, int32_t leaf, int32_t cell, Vertex *vertices,
			 Range *keys)
{
	const Vertex *items = kd->items + kd->cells[leaf].first;
	double gaps[KD_LEAF] = {0};
	int near = 0;
	int count = 0;

	for (int32_t i = 0; i < kd->cells[leaf].count; i++)
	{
		vertices[near] = items[i];
		gaps[near] = kd_vertex_gap(kd, items[i], cell);
		near += gaps[near] <= pass->max_length;
	}
	for (int i = 0; i < near; i++)
	{
		Range *own = keys + (size_t) count * kd->nkeys;

		vertex_keys(kd->keys, kd->nkeys, vertices[i], own);
		vertices[count] = vertices[i];
		count += model_affords(pass->model, own, kd_keys(kd, cell),
							   price_of(pass->model->request, gaps[i]));
	}
	return count;
}

/* Offer the pairs of two leaves.  Returns false, unfinished, if the keys change meanwhile. */
static bool
offer_pairs(PairSearch *pairs, int32_t a, int32_t b)
{
	Pass *pass = pairs->pass;
	Model *model = pass->model;
	const Request *request = model->request;
	KdTree *kd = pairs->kd;
	const Cell *left = &kd->cells[a];
	const Cell *right = &kd->cells[b];
	bool flat = !kd->metric->oracle && !kd->metric->space.spheroid;
	int nkeys = kd->nkeys;
	Range *partner_keys = pairs->keys + (size_t) KD_LEAF * nkeys;
	double apart =
		kd->metric->oracle ? metric_distance(kd->metric, left->centre, right->centre) : 0;
	Vertex partners[KD_LEAF] = {0};
	Vertex starts[KD_LEAF] = {0};
	int npartners = list_hopeful(pass, kd, b, a, partners, partner_keys);
	int nstarts = npartners > 0 ? list_hopeful(pass, kd, a, b, starts, pairs->keys) : 0;

	for (int i = 0; i < nstarts; i++)
	{
		Vertex u = starts[i];
		const Range *u_keys = pairs->keys + (size_t) i * nkeys;

		for (int j = 0; j < npartners; j++)
		{
			const Range *v_keys = partner_keys + (size_t) j * nkeys;
			Shortcut shortcut = {.u = u, .v = partners[j]};
			double allowance;

			if (a == b && metric_id(kd->metric, shortcut.v) <= metric_id(kd->metric, u))
				continue;
			shortcut.length = kd_pair_gap(kd, u, shortcut.v);
			if (shortcut.length > pass->max_length)
				continue;
			shortcut.price = price_of(request, shortcut.length);
			allowance = model->allowance(model, u_keys, v_keys, shortcut.price);
			if (!flat && shortcut.price <= allowance)
			{
				shortcut = shortcut_between(kd->metric, request, u, shortcut.v);
				if (kd->metric->oracle)
					check_triangles(kd, a, b, apart, &shortcut);
			}
			pairs->offers += shortcut.price <= allowance;
			if (shortcut.price <= allowance &&
				(pass_offer(pass, shortcut, u_keys, v_keys) || pass->over))
				return pass->over;
		}
	}
	return true;
}

static void
visit_leaves(PairVisitor *visitor, int32_t a, int32_t b)
{
	PairSearch *pairs = (PairSearch *) visitor;

	while (!offer_pairs(pairs, a, b))
		host_poll(pairs->kd->host);
	visitor->stop = pairs->pass->over;
}

void
pass_offer_pairs(Pass *pass, KdTree *kd)
{
	PairSearch pairs = {{priority, visit_leaves, false, &pairs.offers},
						pass,
						kd,
						host_new(kd->host, Range, (size_t) 2 * KD_LEAF * kd->nkeys)};

	kd->cost_per_length = pass->model->request->cost_per_length;
	kd->reach = pass->max_length / 2;
	kd_traverse(kd, &pairs.visitor);
	host_free(kd->host, pairs.keys);
}
