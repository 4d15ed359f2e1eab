/*
 * pairs.c
 *	  A hunt through all pairs of an atlas, which assumes nothing about costs.
 *
 * The gap between two regions bounds the price of any shortcut between them
 * from below, and their keys bound its allowance from above.
 */
#include "solver/search.h"
#include "solver/util.h"

typedef struct PairHunt
{
	Explorer explorer;
	Hunt *hunt;
	Atlas *atlas;
	Range *keys; /* of one vertex, and then of a leaf's vertices */
} PairHunt;

/*
 * Would the distance between two regions' centres bound their pairs better than
 * the gap?  A chord falls short of its arc by about gap^3 / 24 R^2.
 */
static bool
centres_tell_more(Atlas *atlas, int32_t a, int32_t b, double gap)
{
	const struct geod_geodesic *spheroid = atlas->metric->space.spheroid;

	if (a == b)
		return false;
	if (spheroid == NULL)
		return atlas->metric->oracle != NULL;
	return gap * gap * gap / (24 * spheroid->a * spheroid->a) >=
		   atlas_radius(atlas, a) + atlas_radius(atlas, b);
}

static double
gap_by_centres(Atlas *atlas, int32_t a, int32_t b)
{
	double radii = atlas_radius(atlas, a) + atlas_radius(atlas, b);
	double apart =
		metric_distance(atlas->metric, atlas->regions[a].centre, atlas->regions[b].centre);

	return radii > 0 ? apart * (1 - 1e-14) - radii : apart;
}

/* Could a shortcut of this least length, between these least ids, still be caught? */
static bool
within_reach(const Hunt *hunt, double length, Vertex u, Vertex v)
{
	const Metric *metric = hunt->model->metric;
	int64_t low;
	int64_t high;

	if (length != hunt->max_length || hunt->quarry != QUARRY_CHEAPEST)
		return length <= hunt->max_length;
	low = metric_id(metric, metric_id(metric, u) < metric_id(metric, v) ? u : v);
	high = metric_id(metric, metric_id(metric, u) < metric_id(metric, v) ? v : u);
	if (low != metric_id(metric, hunt->best.u))
		return low < metric_id(metric, hunt->best.u);
	return high < metric_id(metric, hunt->best.v);
}

static double
promise(Explorer *explorer, int32_t a, int32_t b)
{
	PairHunt *pairs = (PairHunt *) explorer;
	const Hunt *hunt = pairs->hunt;
	Model *model = hunt->model;
	Atlas *atlas = pairs->atlas;
	Vertex u = atlas->regions[a].centre;
	Vertex v = atlas->regions[b].centre;
	double gap = atlas_gap(atlas, a, b);
	double allowance;

	if (!within_reach(hunt, gap, u, v))
		return -1;
	allowance = model->allowance(model, atlas_keys(atlas, a), atlas_keys(atlas, b),
								 price_of(model->request, gap));
	if (price_of(model->request, gap) > allowance)
		return -1;
	if (centres_tell_more(atlas, a, b, gap))
	{
		gap = greater(gap, gap_by_centres(atlas, a, b));
		if (!within_reach(hunt, gap, u, v) || price_of(model->request, gap) > allowance)
			return -1;
	}
	if (hunt->quarry == QUARRY_CHEAPEST)
		return 1 / (1 + gap);
	return allowance - price_of(model->request, gap);
}

/* An oracle's distance must agree with the bound that other regions were ruled out by. */
static void
check_triangles(Atlas *atlas, int32_t a, int32_t b, double apart, const Shortcut *shortcut)
{
	Vertex walk[4] = {atlas->regions[a].centre, shortcut->u, shortcut->v, atlas->regions[b].centre};

	if (breaks_triangle(apart, atlas_radius(atlas, a) + shortcut->length + atlas_radius(atlas, b)))
		metric_blame(atlas->metric, walk, 4);
}

/* May a vertex have a partner in a region? */
static bool
is_hopeful(const Hunt *hunt, const Atlas *atlas, Vertex vertex, const Range *keys, int32_t region)
{
	double gap = atlas_vertex_gap(atlas, vertex, region);

	return gap <= hunt->max_length && model_affords(hunt->model, keys, atlas_keys(atlas, region),
													price_of(hunt->model->request, gap));
}

/* Offer the pairs of two leaves.  Returns false, unfinished, if the keys change meanwhile. */
static bool
offer_pairs(PairHunt *pairs, int32_t a, int32_t b)
{
	Hunt *hunt = pairs->hunt;
	Model *model = hunt->model;
	const Request *request = model->request;
	Atlas *atlas = pairs->atlas;
	const Region *left = &atlas->regions[a];
	const Region *right = &atlas->regions[b];
	bool flat = !atlas->metric->oracle && !atlas->metric->space.spheroid;
	int nkeys = atlas->nkeys;
	Range *u_keys = pairs->keys;
	double apart =
		atlas->metric->oracle ? metric_distance(atlas->metric, left->centre, right->centre) : 0;

	/* The vertices of b that some vertex of a may suit. */
	Vertex partners[ATLAS_LEAF];
	int npartners = 0;

	for (int32_t j = 0; j < right->count; j++)
	{
		Vertex v = atlas->items[right->first + j];
		Range *v_keys = u_keys + (size_t) (npartners + 1) * nkeys;

		vertex_keys(atlas->keys, nkeys, v, v_keys);
		if (is_hopeful(hunt, atlas, v, v_keys, a))
			partners[npartners++] = v;
	}
	for (int32_t i = 0; i < left->count && npartners > 0; i++)
	{
		Vertex u = atlas->items[left->first + i];

		vertex_keys(atlas->keys, nkeys, u, u_keys);
		if (!is_hopeful(hunt, atlas, u, u_keys, b))
			continue;
		for (int j = 0; j < npartners; j++)
		{
			const Range *v_keys = u_keys + (size_t) (j + 1) * nkeys;
			Shortcut shortcut = {.u = u, .v = partners[j]};
			double allowance;

			if (a == b && metric_id(atlas->metric, shortcut.v) <= metric_id(atlas->metric, u))
				continue;
			shortcut.length = atlas_pair_gap(atlas, u, shortcut.v);
			if (shortcut.length > hunt->max_length)
				continue;
			shortcut.price = price_of(request, shortcut.length);
			allowance = model->allowance(model, u_keys, v_keys, shortcut.price);
			if (!flat && shortcut.price <= allowance)
			{
				shortcut = shortcut_between(atlas->metric, request, u, shortcut.v);
				if (atlas->metric->oracle)
					check_triangles(atlas, a, b, apart, &shortcut);
			}
			if (shortcut.price <= allowance &&
				(hunt_offer(hunt, shortcut, u_keys, v_keys) || hunt->over))
				return hunt->over;
		}
	}
	return true;
}

static void
meet(Explorer *explorer, int32_t a, int32_t b)
{
	PairHunt *pairs = (PairHunt *) explorer;

	while (!offer_pairs(pairs, a, b))
		host_poll(pairs->atlas->host);
	explorer->stop = pairs->hunt->over;
}

void
hunt_atlas(Hunt *hunt, Atlas *atlas)
{
	PairHunt pairs = {{promise, meet, false},
					  hunt,
					  atlas,
					  host_new(atlas->host, Range, (size_t) (ATLAS_LEAF + 1) * atlas->nkeys)};

	atlas->cost_per_length = hunt->model->request->cost_per_length;
	atlas->reach = hunt->max_length / 2;
	atlas_explore(atlas, &pairs.explorer);
	host_free(atlas->host, pairs.keys);
}
