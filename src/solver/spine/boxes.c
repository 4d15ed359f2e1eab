/*
 * boxes.c
 *	  Searches among shortcuts between spine vertices, a box of them at a time.
 *
 * Boxes are halved along their longer side, and the halves share the middle
 * line, so each split costs two distances.
 */
#include "solver/spine/boxes.h"

#include "base/util.h"

/* How many earlier distances each of an oracle's is checked against. */
#define REMEMBERED 4

typedef struct Box
{
	Stretch k;
	Stretch l;
	double length[2][2]; /* at the corners: [k is last][l is last] */
} Box;

typedef struct Walker
{
	BoxSearch search;
	const Metric *metric;
	const Request *request;
	const double *along;
	const double *plane; /* the points, if the spine is a packed plane line */
	int32_t leaf;		 /* boxes with no longer side are not split */
	double slack;
	int64_t budget;
	bool must_find;
	bool gave_up;
	bool hull_only;
	Stretch left;
	Stretch right;
	Shortcut recent[REMEMBERED]; /* by place on the spine */
	int64_t asked;
} Walker;

/* Add the spine from one place to another to a walk. */
static int32_t
extend_walk(const Spine *spine, Vertex *walk, int32_t count, int32_t from, int32_t to)
{
	for (; from != to; from += from < to ? 1 : -1)
		walk[count++] = spine_vertex(spine, from);
	walk[count++] = spine_vertex(spine, to);
	return count;
}

/* One distance must not exceed another plus the ways along the spine between their ends. */
static void
check_detour(const Walker *walker, const Shortcut *straight, const Shortcut *other)
{
	const Spine *spine = walker->search.spine;
	const double *wire = walker->search.wire;
	double detour = fabs(wire[straight->u] - wire[other->u]) + other->length +
					fabs(wire[straight->v] - wire[other->v]);
	Vertex *walk;
	int32_t count;

	if (!breaks_triangle(straight->length, detour + resolution(0, wire[spine->count - 1])))
		return;
	walk = host_new(walker->search.pass->model->host, Vertex, 2 * (size_t) spine->count);
	count = extend_walk(spine, walk, 0, straight->u, other->u);
	metric_blame(walker->metric, walk, extend_walk(spine, walk, count, other->v, straight->v));
}

static double
general_length(Walker *walker, int32_t k, int32_t l)
{
	const Spine *spine = walker->search.spine;
	Shortcut now = {.u = k, .v = l};

	now.length = metric_distance_polled(walker->search.pass->model->host, walker->metric,
										spine_vertex(spine, k), spine_vertex(spine, l));
	if (walker->search.wire)
	{
		check_detour(walker, &now, &(Shortcut){.u = k, .v = k});
		for (int i = 0; i < REMEMBERED; i++)
		{
			check_detour(walker, &now, &walker->recent[i]);
			check_detour(walker, &walker->recent[i], &now);
		}
		walker->recent[walker->asked++ % REMEMBERED] = now;
	}
	return now.length;
}

static inline double
length_between(Walker *walker, int32_t k, int32_t l)
{
	static const Space plane = {.dim = 2};

	if (walker->plane)
		return space_distance(&plane, walker->plane + 2 * (size_t) k,
							  walker->plane + 2 * (size_t) l);
	return general_length(walker, k, l);
}

static inline Terms
terms_at(const Walker *walker, int32_t k, int32_t l, double length)
{
	return terms_of(price_of(walker->request, length), walker->along[k], walker->along[l]);
}

/* How far the terms are within their limits; through moves twice as fast with the target. */
static inline double
margin(const Terms *limits, Terms terms)
{
	return lesser(lesser(limits->start - terms.start, limits->end - terms.end),
				  lesser(2 * (limits->through - terms.through), limits->cycle - terms.cycle));
}

static inline void
consider(Walker *walker, int32_t k, int32_t l, double length)
{
	Pass *pass = walker->search.pass;
	const Spine *spine = walker->search.spine;

	if (length <= pass->max_length &&
		margin(walker->search.limits, terms_at(walker, k, l, length)) >= 0 && !walker->hull_only &&
		!pass->over)
	{
		Range at_k = {walker->along[k], walker->along[k]};
		Range at_l = {walker->along[l], walker->along[l]};
		Shortcut shortcut = {spine_vertex(spine, k), spine_vertex(spine, l), length,
							 price_of(walker->request, length)};

		if (pass->goal == GOAL_LOWEST && (pass->found || !walker->must_find))
			walker->budget -= 32; /* the binary searches of an estimate */
		pass_offer(pass, shortcut, (Range[]){at_k, at_k}, (Range[]){at_l, at_l});
	}
}

/* Negative if the box can be passed over.  Boxes with more are searched first. */
static inline double
priority(const Walker *walker, const Box *box)
{
	Terms least = {terms_at(walker, box->k.first, box->l.first, box->length[0][0]).start,
				   terms_at(walker, box->k.last, box->l.last, box->length[1][1]).end,
				   terms_at(walker, box->k.first, box->l.last, box->length[0][1]).through,
				   terms_at(walker, box->k.last, box->l.first, box->length[1][0]).cycle};

	return margin(walker->search.limits, least) + 2 * walker->slack;
}

/* Are all of a box's shortcuts too long?  Only on a bare path are costs distances. */
static bool
out_of_reach(const Walker *walker, const Box *box)
{
	const double *along = walker->along;
	double sides =
		along[box->k.last] - along[box->k.first] + along[box->l.last] - along[box->l.first];
	double opposite =
		greater(box->length[0][0] + box->length[1][1], box->length[0][1] + box->length[1][0]);

	return walker->search.spine->height == NULL &&
		   (opposite - sides) / 2 >
			   walker->search.pass->max_length + 1e-10 * walker->search.spine->length;
}

/*
 * Walk down the band where both start and end are met.  As k grows, its two
 * edges only move to lesser l.
 */
static void
sweep(Walker *walker, const Box *box)
{
	const Terms *limits = walker->search.limits;
	int32_t top = box->l.last;
	int64_t steps = 0;

	for (int32_t k = box->k.first; k <= box->k.last && top >= box->l.first; k++)
		for (int32_t l = top; l >= box->l.first; l--)
		{
			double length = length_between(walker, k, l);
			Terms terms = terms_at(walker, k, l, length);

			steps++;
			if (terms.start > limits->start)
				top = l - 1;
			else if (terms.end > limits->end || terms.through > limits->through)
				break;
			else
				consider(walker, k, l, length);
		}
	if (walker->search.pass->found || !walker->must_find)
		walker->budget -= steps;
}

static inline bool
covers(Stretch outer, Stretch inner)
{
	return outer.first <= inner.first && inner.last <= outer.last;
}

static inline void
widen(Stretch *outer, Stretch inner)
{
	outer->first = inner.first < outer->first ? inner.first : outer->first;
	outer->last = inner.last > outer->last ? inner.last : outer->last;
}

/* Cut a box across k or across l, and consider the two new corners. */
static inline void
halve(Walker *walker, const Box *box, Box *low, Box *high)
{
	*low = *high = *box;
	if (box->k.last - box->k.first >= box->l.last - box->l.first)
	{
		int32_t k = low->k.last = high->k.first = box->k.first + (box->k.last - box->k.first) / 2;

		low->length[1][0] = high->length[0][0] = length_between(walker, k, box->l.first);
		low->length[1][1] = high->length[0][1] = length_between(walker, k, box->l.last);
		consider(walker, k, box->l.first, low->length[1][0]);
		consider(walker, k, box->l.last, low->length[1][1]);
	}
	else
	{
		int32_t l = low->l.last = high->l.first = box->l.first + (box->l.last - box->l.first) / 2;

		low->length[0][1] = high->length[0][0] = length_between(walker, box->k.first, l);
		low->length[1][1] = high->length[1][0] = length_between(walker, box->k.last, l);
		consider(walker, box->k.first, l, low->length[0][1]);
		consider(walker, box->k.last, l, low->length[1][1]);
	}
}

/* Search a box whose priority is not negative.  Recurses to a depth of 2 log n. */
static void
visit(Walker *walker, const Box *box)
{
	Pass *pass = walker->search.pass;
	Box halves[2];
	double priorities[2];
	int first;

	if (walker->hull_only ? covers(walker->left, box->k) && covers(walker->right, box->l)
						  : pass->over || out_of_reach(walker, box))
		return;
	if (walker->budget < 0)
	{
		walker->gave_up = true;
		return;
	}
	if (box->k.last - box->k.first <= walker->leaf && box->l.last - box->l.first <= walker->leaf)
	{
		if (walker->hull_only)
		{
			widen(&walker->left, box->k);
			widen(&walker->right, box->l);
		}
		else if (walker->leaf > 1)
			sweep(walker, box);
		return;
	}
	if (box->k.last - box->k.first > 256)
		host_poll(pass->model->host);
	if (pass->found || !walker->must_find)
		walker->budget -= 2;
	halve(walker, box, &halves[0], &halves[1]);
	priorities[0] = priority(walker, &halves[0]);
	priorities[1] = priority(walker, &halves[1]);
	first = priorities[1] > priorities[0];
	if (priorities[first] >= 0)
		visit(walker, &halves[first]);
	if (priorities[!first] >= 0 && priority(walker, &halves[!first]) >= 0)
		visit(walker, &halves[!first]);
}

/* Search the square of all pairs.  Those with k >= l fail on the through term. */
static void
visit_all(Walker *walker)
{
	const Model *model = walker->search.pass->model;
	const Spine *spine = walker->search.spine;
	const Metric *metric = model->metric;
	Stretch all = {0, spine->count - 1};
	Box box = {.k = all, .l = all};

	walker->metric = metric;
	walker->request = model->request;
	walker->along = spine->along;
	if (!spine->vertex && metric->stride == 2 && metric->space.dim == 2 && !metric_is_dear(metric))
		walker->plane = metric->coords;
	box.length[0][1] = box.length[1][0] = length_between(walker, 0, all.last);
	if (priority(walker, &box) >= 0)
		visit(walker, &box);

	/* Last, because closing the whole spine is the one shortcut whose measure is always O(n). */
	consider(walker, 0, all.last, box.length[0][1]);
}

bool
boxes_search(const BoxSearch *search, int64_t budget, bool must_find)
{
	Walker walker = {.search = *search, .leaf = 8, .budget = budget, .must_find = must_find};

	/* Sweeps waste distances where splits would have pruned, but are quicker on a plateau. */
	if (metric_is_dear(search->pass->model->metric))
		walker.leaf = 1;
	else if (search->spine->count > 10000)
		walker.leaf = 64;
	visit_all(&walker);
	return !walker.gave_up;
}

bool
boxes_hull(const BoxSearch *search, double slack, Stretch *left, Stretch *right)
{
	Stretch none = {search->spine->count, -1};
	Walker walker = {.search = *search,
					 .leaf = 1 + search->spine->count / HULL_STEPS,
					 .slack = slack,
					 .budget = INT64_MAX,
					 .hull_only = true,
					 .left = none,
					 .right = none};

	visit_all(&walker);
	*left = walker.left;
	*right = walker.right;
	return left->last >= 0;
}
