/*
 * chords.c
 *	  Searches a line on which shortcuts are dear, and nearly all just fail to gain.
 *
 * Bounding a price and the way that it saves apart from each other is then too
 * loose, as they rise together.  But a stretch of the line keeps within some
 * distance of a point that moves steadily along its chord.  Between two such
 * points, the price less the way saved is convex, so a tangent plane bounds it.
 * That leaves only the shortcuts between near neighbours to try one by one.
 */
#include "solver/spine/chords.h"

#include "base/tuning.h"
#include "base/vector.h"

/* A stretch, and its place in a heap-ordered tree of halves.  Halves share their middle vertex. */
typedef struct Node
{
	Stretch stretch;
	size_t index;
} Node;

typedef struct Chords
{
	Pass *pass;
	const Terms *limits;
	const Metric *metric;
	const double *along;
	double cost_per_length;
	double slack;	/* for rounding */
	double *strays; /* by node: how far its vertices lie from their points on the chord */
	int64_t budget;
} Chords;

static inline bool
is_leaf(Node node)
{
	return node.stretch.last - node.stretch.first <= CHORD_LEAF;
}

static inline Node
half_of(Node node, int which)
{
	int32_t middle = node.stretch.first + (node.stretch.last - node.stretch.first) / 2;

	return (Node){which ? (Stretch){middle, node.stretch.last}
						: (Stretch){node.stretch.first, middle},
				  2 * node.index + which};
}

/* The square of the distance from a vertex to its point on a chord. */
static inline double
stray_squared(const Chords *self, Stretch chord, int32_t at)
{
	const double *first = metric_point(self->metric, chord.first);
	const double *last = metric_point(self->metric, chord.last);
	double whole = self->along[chord.last] - self->along[chord.first];
	double share = whole > 0 ? (self->along[at] - self->along[chord.first]) / whole : 0;
	double squares = 0;

	for (int axis = 0; axis < self->metric->space.dim; axis++)
	{
		double off =
			metric_point(self->metric, at)[axis] - first[axis] - share * (last[axis] - first[axis]);

		squares += off * off;
	}
	return squares;
}

static double
measure_strays(Chords *self, Node node)
{
	double most = 0;

	if (is_leaf(node))
	{
		for (int32_t at = node.stretch.first + 1; at <= node.stretch.last; at++)
		{
			host_tick(self->pass->model->host, at);
			most = greater(most, stray_squared(self, node.stretch, at));
		}
		return self->strays[node.index] = sqrt(most);
	}
	most = measure_strays(self, half_of(node, 0));
	most = greater(most, measure_strays(self, half_of(node, 1)));
	return self->strays[node.index] =
			   most + sqrt(greater(stray_squared(self, node.stretch, half_of(node, 0).stretch.last),
								   stray_squared(self, node.stretch, node.stretch.last)));
}

/* What a shortcut's price by length may exceed the way that it saves by.  It is negative. */
static inline double
allowed_excess(const Chords *self)
{
	return self->limits->through - self->pass->model->request->fixed_cost + self->slack;
}

/* May a shortcut from one stretch to a later one be short enough, and gain enough? */
static bool
is_hopeful(const Chords *self, Node k, Node l)
{
	int32_t ends[2][2] = {{k.stretch.first, k.stretch.last}, {l.stretch.first, l.stretch.last}};
	double strays = self->strays[k.index] + self->strays[l.index];
	double lengths[4] = {0};
	double norm = 0;
	double shortest = INFINITY;
	double excess = INFINITY;

	/* Measure the four corners in their mean direction. */
	for (int axis = 0; axis < self->metric->space.dim; axis++)
	{
		double steps[4];
		double direction = 0;

		for (int i = 0; i < 4; i++)
			direction += steps[i] = metric_point(self->metric, ends[1][i % 2])[axis] -
									metric_point(self->metric, ends[0][i / 2])[axis];
		for (int i = 0; i < 4; i++)
			lengths[i] += direction * steps[i];
		norm += direction * direction;
	}
	if (norm < 1e-290)
		return true;
	for (int i = 0; i < 4; i++)
	{
		double length = lengths[i] / sqrt(norm) - strays;

		shortest = lesser(shortest, length);
		excess = lesser(excess, self->cost_per_length * length -
									(self->along[ends[1][i % 2]] - self->along[ends[0][i / 2]]));
	}
	return shortest <= self->pass->max_length + self->slack && excess <= allowed_excess(self);
}

/* A leaf's vertices by columns, padded with copies of its last. */
typedef struct Columns
{
	double along[CHORD_LEAF + WIDTH];
	double coords[3][CHORD_LEAF + WIDTH];
} Columns;

static void
fill_columns(const Chords *self, Stretch leaf, Columns *columns)
{
	for (int i = 0; i < CHORD_LEAF + WIDTH; i++)
	{
		int32_t at = LEAST(leaf.first + 1 + i, leaf.last);

		columns->along[i] = self->along[at];
		for (int axis = 0; axis < 3; axis++)
			columns->coords[axis][i] =
				axis < self->metric->space.dim ? metric_point(self->metric, at)[axis] : 0;
	}
}

/* Has any vertex of a stretch, but its last, a hopeful partner among the columns? */
VECTORISED static bool
has_partner(const Chords *self, Stretch from, const Columns *to)
{
	double excess = allowed_excess(self);
	double max_length = self->pass->max_length + self->slack;
	double per_cost = 1 / self->cost_per_length;
	int64_t found = 0;

	for (int32_t k = from.first; k < from.last; k++)
	{
		double point[3] = {0};

		for (int axis = 0; axis < self->metric->space.dim; axis++)
			point[axis] = metric_point(self->metric, k)[axis];
		for (int i = 0; i < CHORD_LEAF; i++)
		{
			double x = to->coords[0][i] - point[0];
			double y = to->coords[1][i] - point[1];
			double z = to->coords[2][i] - point[2];
			double longest =
				lesser(max_length, (to->along[i] - self->along[k] + excess) * per_cost);

			found += x * x + y * y + z * z <= longest * fabs(longest);
		}
	}
	return found > 0;
}

static void
offer_leaves(Chords *self, Stretch from, Stretch to)
{
	Pass *pass = self->pass;
	Columns columns;

	fill_columns(self, to, &columns);
	if (!has_partner(self, from, &columns))
		return;
	self->budget -= CHORD_LEAF;
	for (int32_t k = from.first; k < from.last; k++)
		for (int32_t l = GREATEST(k, to.first) + 1; l <= to.last && !pass->over; l++)
		{
			Shortcut shortcut = shortcut_between(self->metric, pass->model->request, k, l);
			Range u[2] = {{self->along[k], self->along[k]}, {self->along[k], self->along[k]}};
			Range v[2] = {{self->along[l], self->along[l]}, {self->along[l], self->along[l]}};

			if (model_affords(pass->model, u, v, shortcut.price))
				pass_offer(pass, shortcut, u, v);
		}
}

/* k is l, or comes before it.  Recurses to a depth of 2 log n. */
static void
visit(Chords *self, Node k, Node l)
{
	host_tick(self->pass->model->host, 16 * self->budget);
	if (self->pass->over || --self->budget < 0 || (k.index != l.index && !is_hopeful(self, k, l)))
		return;
	if (is_leaf(k) && is_leaf(l))
		offer_leaves(self, k.stretch, l.stretch);
	else if (k.index == l.index)
		for (int i = 0; i < 3; i++)
			visit(self, half_of(k, i == 2), half_of(k, i != 1));
	else if (k.stretch.last - k.stretch.first >= l.stretch.last - l.stretch.first)
		for (int i = 0; i < 2; i++)
			visit(self, half_of(k, i), l);
	else
		for (int i = 0; i < 2; i++)
			visit(self, k, half_of(l, !i));
}

bool
chords_search(const BoxSearch *search)
{
	Model *model = search->pass->model;
	const Spine *spine = search->spine;
	double cost_per_length = model->request->cost_per_length;
	Node all = {{0, spine->count - 1}, 1};
	Chords self = {search->pass,
				   search->limits,
				   model->metric,
				   spine->along,
				   cost_per_length,
				   1e-13 * (1 + cost_per_length) * spine->length,
				   host_new(model->host, double, 4 * ((size_t) spine->count / CHORD_LEAF + 1)),
				   CHORD_BUDGET(spine->count)};

	measure_strays(&self, all);
	visit(&self, all, all);
	host_free(model->host, self.strays);
	return self.budget >= 0;
}
