/*
 * spine.c
 *	  The diameter that a shortcut leaves on a spine, and the limits that a
 *	  target diameter puts on a shortcut.
 */
#include "solver/spine/spine.h"

#include "base/util.h"

static inline double
height_at(const Spine *spine, int32_t at)
{
	return spine->height ? spine->height[at] : 0;
}

static inline double
near_at(const Spine *spine, int32_t at)
{
	return spine->along[at] - height_at(spine, at);
}

static inline double
far_at(const Spine *spine, int32_t at)
{
	return spine->along[at] + height_at(spine, at);
}

static inline void
keep(Trip *longest, Vertex from, Vertex to, double cost)
{
	if (cost > longest->cost)
		*longest = (Trip){from, to, cost};
}

Spine
spine_of_path(const Path *path)
{
	int32_t count = path->metric.count;

	return (Spine){.count = count,
				   .along = path->along,
				   .length = path->along[count - 1],

				   .nstairs = count,
				   .near = path->along,
				   .far = path->along};
}

void
spine_build_stairs(Host *host, Spine *spine)
{
	double *near = host_new(host, double, spine->count);
	double *far = host_new(host, double, spine->count);
	Vertex *tip = host_new(host, Vertex, spine->count);
	int32_t count = 0;

	for (int32_t i = 0; i < spine->count; i++)
	{
		host_tick(host, i);
		if (count > 0 && far_at(spine, i) <= far[count - 1])
			continue;
		while (count > 0 && near[count - 1] >= near_at(spine, i))
			count--;
		near[count] = near_at(spine, i);
		far[count] = far_at(spine, i);
		tip[count++] = spine->tip[i];
	}
	spine->nstairs = count;
	spine->near = near;
	spine->far = far;
	spine->stair_tip = tip;
}

/* How many stairs have a[i] + b[i] <= bound?  Branch-free, as the outcome cannot be predicted. */
static inline int32_t
stairs_up_to(const Spine *spine, const double *a, const double *b, double bound)
{
	int32_t first = 0;

	for (int32_t count = spine->nstairs; count > 1; count -= count / 2)
	{
		int32_t middle = first + count / 2;

		first = a[middle] + b[middle] <= bound ? middle : first;
	}
	return first + (a[first] + b[first] <= bound);
}

void
spine_limits(const Spine *spine, double target, Terms *limits)
{
	/* The first stair too far from the start, and the last too far from the end. */
	int32_t first = stairs_up_to(spine, spine->far, spine->far, 2 * target);
	int32_t last = stairs_up_to(spine, spine->near, spine->near, 2 * (spine->length - target)) - 1;

	while (last >= 0 && spine->length - spine->near[last] <= target)
		last--;
	limits->start = first < spine->nstairs ? target + spine->near[first] : INFINITY;
	limits->end = last >= 0 ? target - spine->length - spine->far[last] : INFINITY;
	limits->through = target - spine->length;
}

/*
 * Branches i < j are too far apart if far(j) - near(i) > target, and then limit
 * the cycle to target + near(j) - far(i).  The stack holds the stairs of the
 * branches before j, and the first "distant" of them are too far from it.  Only
 * stairs matter: the others have harder partners, or are too far from their own
 * stair only for a target that the start or the end rules out.
 */
double
spine_cycle_limit(Host *host, const Spine *spine, double target)
{
	int32_t *stack = host_new(host, int32_t, spine->count);
	int32_t count = 1;
	int32_t distant = 0;
	double least = INFINITY;

	stack[0] = 0;
	for (int32_t j = 1; j < spine->count; j++)
	{
		double near = near_at(spine, j);
		double far = far_at(spine, j);

		host_tick(host, j);
		if (far <= far_at(spine, stack[count - 1]))
			continue;
		while (distant < count && far - near_at(spine, stack[distant]) > target)
			distant++;
		if (distant > 0)
			least = lesser(least, near - far_at(spine, stack[distant - 1]));
		while (count > 0 && near_at(spine, stack[count - 1]) >= near)
			count--;
		if (distant > count)
			distant = count;
		stack[count++] = j;
	}
	host_free(host, stack);
	return target + least;
}

Trip
spine_outer_trip(const Spine *spine, Terms terms)
{
	const double *near = spine->near;
	const double *far = spine->far;
	Vertex start = spine_vertex(spine, 0);
	Vertex end = spine_vertex(spine, spine->count - 1);
	Trip longest = {start, end, spine->length + terms.through};

	/* One way round lengthens up the stairs and the other shortens: look where they cross. */
	int32_t from_start = stairs_up_to(spine, near, far, terms.start);
	int32_t to_end = stairs_up_to(spine, near, far, -terms.end);

	for (int32_t j = from_start - (from_start > 0); j <= from_start && j < spine->nstairs; j++)
		keep(&longest, start, spine->stair_tip ? spine->stair_tip[j] : j,
			 lesser(far[j], terms.start - near[j]));
	for (int32_t i = to_end - (to_end > 0); i <= to_end && i < spine->nstairs; i++)
		keep(&longest, spine->stair_tip ? spine->stair_tip[i] : i, end,
			 spine->length + lesser(-near[i], terms.end + far[i]));
	return longest;
}

/* With no branches, the farthest from a vertex is one of the two around its antipode. */
static Trip
bare_cycle_trip(Host *host, const double *along, int32_t k, int32_t l, double cycle)
{
	Trip longest = {k, l, -INFINITY};
	double half = cycle / 2;
	int32_t i = k;
	int32_t j = k + 1;

	/* Short of k's antipode, only the last vertex matters. */
	for (int32_t step = l - k; step > 0; step /= 2)
		while (step <= l - j && along[j + step] - along[k] <= half)
			j += step;
	for (; j <= l; j++)
	{
		host_tick(host, j);
		while (along[j] - along[i] > half)
			i++;
		if (i < j)
			keep(&longest, i, j, along[j] - along[i]);
		if (i > k)
			keep(&longest, i - 1, j, cycle - (along[j] - along[i - 1]));
	}
	return longest;
}

/*
 * The branches within half a cycle behind j reach it directly, and wait in a
 * queue by ascending near().  Those farther behind go round the other way.
 */
Trip
spine_cycle_trip(Host *host, const Spine *spine, int32_t k, int32_t l, double cycle)
{
	Trip longest = {k, l, -INFINITY};
	int32_t *queue;
	int32_t head = 0;
	int32_t tail = 0;
	int32_t window = k;
	int32_t behind = -1; /* the greatest far() before the window */

	if (spine->height == NULL)
		return bare_cycle_trip(host, spine->along, k, l, cycle);

	queue = host_new(host, int32_t, l - k);
	for (int32_t j = k + 1; j <= l; j++)
	{
		host_tick(host, j);
		while (head < tail && near_at(spine, queue[tail - 1]) > near_at(spine, j - 1))
			tail--;
		queue[tail++] = j - 1;
		for (; spine->along[j] - spine->along[window] > cycle / 2; window++)
			if (behind < 0 || far_at(spine, window) > far_at(spine, behind))
				behind = window;
		while (head < tail && queue[head] < window)
			head++;
		if (head < tail)
			keep(&longest, queue[head], j, far_at(spine, j) - near_at(spine, queue[head]));
		if (behind >= 0)
			keep(&longest, behind, j, cycle - (near_at(spine, j) - far_at(spine, behind)));
	}
	host_free(host, queue);
	return (Trip){spine->tip[longest.from], spine->tip[longest.to], longest.cost};
}

Trip
spine_longest_trip(Host *host, const Spine *spine, int32_t k, int32_t l, double price)
{
	Terms terms = terms_of(price, spine->along[k], spine->along[l]);
	Trip outer;
	Trip around;

	if (!(terms.through < 0))
		return (Trip){spine_vertex(spine, 0), spine_vertex(spine, spine->count - 1), spine->length};
	outer = spine_outer_trip(spine, terms);
	if (terms.cycle / 2 + 2 * spine->tallest <= outer.cost)
		return outer;
	around = spine_cycle_trip(host, spine, k, l, terms.cycle);
	return around.cost > outer.cost ? around : outer;
}
