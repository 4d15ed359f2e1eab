/*
 * ties.c
 *	  The schemes that are the best so far for a query, or may tie with those.
 *
 * Ties go to the greater gain, or to the lesser outlay if the query is for the most gain.
 * For 'reach' they then go to the cheapest new trips, and at last to the fewest works and
 * the least numbers.  Thousands may tie, as on a line of equal edges, so each is scored
 * exactly only if its bound leaves that in doubt.
 */
#include "solver/plan/works/ties.h"

/* A share of the tolerance of ties that is still far more than rounding. */
#define SLIGHTLY 0.01

static double
tolerance(const Ties *self, double gain)
{
	return gain_tolerance(self->plan, self->figure, gain);
}

void
ties_begin(Ties *self, const LinkQuery *query)
{
	self->query = query;
	self->figure =
		self->plan->objective == OBJECTIVE_LONGEST ? self->scorer->figure(self->scorer) : 0;
	self->best = 0;
	self->count = self->pool_size = 0;
}

double
ties_enough(const Ties *self, double outlay)
{
	double match = ties_match(self, outlay);

	return greater(self->query->least_gain,
				   match > 0 ? match + SLIGHTLY * tolerance(self, match) : 0);
}

static double
merit_of(const Ties *self, const Contender *contender)
{
	Preference prefer = self->query->prefer;

	return (prefer == LEAST_OUTLAY ? 1 : contender->estimate.gain) /
		   (prefer == MOST_GAIN ? 1 : contender->outlay);
}

static bool
is_admitted(const Ties *self, const Contender *contender)
{
	return ties_admit(self, contender->estimate.gain, contender->outlay);
}

void
ties_add(Ties *self, Contender contender, const int32_t *works)
{
	if (contender.estimate.is_exact && merit_of(self, &contender) > self->best)
	{
		size_t admitted = 0;

		self->best = merit_of(self, &contender);
		while (admitted < self->count && !is_admitted(self, &self->contenders[admitted]))
			host_tick(self->host, (int64_t) admitted++);
		if (admitted == self->count)
			self->count = self->pool_size = 0;
	}
	contender.first = self->pool_size;
	self->pool_size += contender.count;
	RESERVE(self->host, self->pool, self->pool_capacity, self->pool_size);
	memcpy(self->pool + contender.first, works, contender.count * sizeof(int32_t));
	RESERVE(self->host, self->contenders, self->capacity, self->count + 1);
	self->contenders[self->count++] = contender;
}

/* What a contender must have, besides a merit that ties, to stay in. */
typedef struct Bar
{
	double least_gain;
	double most_outlay;
	double most_new_costs;
} Bar;

static bool
clears(const Ties *self, const Contender *contender, const Bar *bar)
{
	return is_admitted(self, contender) && contender->estimate.gain >= bar->least_gain &&
		   contender->outlay <= bar->most_outlay &&
		   contender->estimate.new_costs <= bar->most_new_costs;
}

/* The same, by its exact gain. */
static bool
truly_clears(Ties *self, Contender *contender, const Bar *bar)
{
	host_poll(self->host);
	if (clears(self, contender, bar) && !contender->estimate.is_exact)
		contender->estimate =
			self->scorer->estimate(self->scorer,
								   (Scheme){contender->nleft, self->pool + contender->first}, -1);
	return clears(self, contender, bar);
}

static void
raise_bar(Ties *self, Bar *bar)
{
	Contender *end = self->contenders + self->count;
	double gain = 0;
	double outlay = INFINITY;
	double new_costs = INFINITY;

	for (Contender *own = self->contenders; own < end; own++)
		if (self->query->prefer == MOST_GAIN
				? own->outlay < outlay && truly_clears(self, own, bar)
				: own->estimate.gain > gain + SLIGHTLY * tolerance(self, gain) &&
					  truly_clears(self, own, bar))
		{
			gain = greater(gain, own->estimate.gain);
			outlay = lesser(outlay, own->outlay);
		}
	if (self->query->prefer == MOST_GAIN)
		bar->most_outlay = outlay * (1 + TIE_TOLERANCE);
	else
		bar->least_gain = gain - tolerance(self, gain);

	if (self->plan->objective != OBJECTIVE_REACH)
		return;
	for (Contender *own = self->contenders; own < end; own++)
		if (truly_clears(self, own, bar))
			new_costs = lesser(new_costs, own->estimate.new_costs);
	bar->most_new_costs = new_costs * (1 + TIE_TOLERANCE);
}

static bool
precedes(const Ties *self, const Contender *a, const Contender *b)
{
	if (a->nleft != b->nleft)
		return a->nleft < b->nleft;
	for (int32_t i = 0; i < a->nleft; i++)
		if (self->pool[a->first + i] != self->pool[b->first + i])
			return self->pool[a->first + i] < self->pool[b->first + i];
	return a->count < b->count;
}

Scored
ties_choose(Ties *self)
{
	Bar bar = {.least_gain = 0, .most_outlay = INFINITY, .most_new_costs = INFINITY};
	Contender *first;
	Scheme scheme;

	if (self->count == 0)
		return NO_LINK;
	raise_bar(self, &bar);
	do
	{
		first = NULL;
		for (size_t i = 0; i < self->count; i++)
		{
			host_tick(self->host, (int64_t) i);
			if (clears(self, &self->contenders[i], &bar) &&
				(first == NULL || precedes(self, &self->contenders[i], first)))
				first = &self->contenders[i];
		}
		if (first == NULL)
			return NO_LINK;
	} while (!truly_clears(self, first, &bar));

	scheme = (Scheme){first->count, host_new(self->host, int32_t, first->count)};
	memcpy(scheme.works, self->pool + first->first, first->count * sizeof(int32_t));
	works_sort(self->host, scheme.works, scheme.count);
	return scored_scheme(scheme, first->estimate.gain, first->outlay);
}
