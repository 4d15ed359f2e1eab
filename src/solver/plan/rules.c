/*
 * rules.c
 *	  What a link or a scheme must be, to be worth a row.
 */
#include "solver/plan/rules.h"

#include "base/util.h"

double
scheme_least_gain(const RowRules *rules, Scheme scheme)
{
	double least = 0;

	for (int32_t i = 0; rules && i < scheme.count; i++)
		least = greater(least, rules->work_gains[scheme.works[i]]);
	return least;
}

/* Do the straight lines between their ends cross, and not just touch? */
static bool
links_cross(const Rivals *self, const Shortcut *a, const Shortcut *b)
{
	Vertex ends[4] = {a->u, a->v, b->u, b->v};
	Xy at[4];

	for (int i = 0; i < 4; i++)
		at[i] = chart_point(self->rules->chart, metric_point(self->metric, ends[i]));
	return orientation(at[0], at[1], at[2]) * orientation(at[0], at[1], at[3]) < 0 &&
		   orientation(at[2], at[3], at[0]) * orientation(at[2], at[3], at[1]) < 0;
}

static bool
links_are_rivals(const Rivals *self, const Shortcut *a, const Shortcut *b)
{
	const Metric *metric = self->metric;
	double alike = metric_distance(metric, a->u, b->u) + metric_distance(metric, a->v, b->v);
	double turned = metric_distance(metric, a->u, b->v) + metric_distance(metric, a->v, b->u);

	return lesser(alike, turned) < self->rules->links_apart || links_cross(self, a, b);
}

static bool
allows(Filter *filter, const Shortcut *link)
{
	const Rivals *self = (Rivals *) filter;

	for (int32_t i = 0; i < self->chosen.nlinks && self->rules->links_apart > 0; i++)
	{
		host_tick(self->host, i);
		if (links_are_rivals(self, link, &self->chosen.links[i]))
			return false;
	}
	return true;
}

/* Cuts do not count, or it would matter where places happen to join. */
static bool
junctions_are_near(const Rivals *self, Vertex a, Vertex b, double apart)
{
	return self->all->is_junction[a] && self->all->is_junction[b] &&
		   metric_distance(self->metric, a, b) < apart;
}

static bool
arcs_are_near(const Rivals *self, const NewArc *a, const NewArc *b, double apart)
{
	return junctions_are_near(self, a->from, b->from, apart) ||
		   junctions_are_near(self, a->from, b->to, apart) ||
		   junctions_are_near(self, a->to, b->from, apart) ||
		   junctions_are_near(self, a->to, b->to, apart);
}

static bool
works_are_rivals(const Rivals *self, int32_t one, int32_t other)
{
	const Works *all = self->all;
	double apart = lesser(self->rules->works_apart[one], self->rules->works_apart[other]);

	for (int32_t a = all->first_arc[one]; a < all->first_arc[one + 1] && apart > 0; a++)
		for (int32_t b = all->first_arc[other]; b < all->first_arc[other + 1]; b++)
		{
			host_tick(self->host, (int64_t) a + b);
			if (arcs_are_near(self, &all->arcs[a], &all->arcs[b], apart))
				return true;
		}
	return false;
}

static Scheme
rivals_of(Rivals *self, int32_t work)
{
	Scheme *found = &self->of_work[work];
	size_t capacity = 0;

	if (found->works || self->rules->works_apart[work] == 0)
		return *found;
	RESERVE(self->host, found->works, capacity, 1);
	for (int32_t other = 0; other < self->all->count; other++)
	{
		host_tick(self->host, other);
		if (!works_are_rivals(self, work, other))
			continue;
		RESERVE(self->host, found->works, capacity, (size_t) found->count + 1);
		found->works[found->count++] = other;
	}
	return *found;
}

static void
mark_rivals(Rivals *self, bool value)
{
	const Scheme *chosen = &self->chosen.done;

	for (int32_t i = 0; i < chosen->count; i++)
	{
		Scheme rivals = rivals_of(self, chosen->works[i]);

		for (int32_t j = 0; j < rivals.count; j++)
		{
			host_tick(self->host, (int64_t) i + j);
			self->works[rivals.works[j]] = value;
		}
	}
	for (int32_t i = 0; i < chosen->count; i++)
		self->works[chosen->works[i]] = false;
}

Rivals *
rivals_create(Host *host, const RowRules *rules, const Metric *metric, const Works *works)
{
	Rivals *self = host_new(host, Rivals, 1);
	int32_t count = works ? works->count : 0;

	*self = (Rivals){.filter = {allows},
					 .works = host_zeroed(host, bool, count),
					 .host = host,
					 .rules = rules,
					 .metric = metric,
					 .all = works,
					 .of_work = host_zeroed(host, Scheme, count)};
	return self;
}

void
rivals_choose(Rivals *self, const Layout *chosen)
{
	mark_rivals(self, false);
	layout_copy(self->host, &self->chosen, chosen);
	mark_rivals(self, true);
}
