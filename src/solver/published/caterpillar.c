/*
 * caterpillar.c
 *	  Corollary 1: the diameter of a path or a caterpillar with one shortcut.
 */
#include "solver/published/caterpillar.h"

#include "base/util.h"

Caterpillar
caterpillar_create(Host *host, int32_t count, const double *along, const double *leg)
{
	return (Caterpillar){host, count, along, leg, host_new(host, int32_t, count)};
}

static inline double
leg_at(const Caterpillar *body, int32_t x)
{
	return body->leg ? body->leg[x] : 0;
}

/*
 * O(k, l).  With legs, the farthest from y need not be next to its antipode, so
 * the best partner on each side is kept: a running maximum for those who go by
 * the shortcut, and a sliding window for those who do not.
 */
static double
around_cycle(const Caterpillar *body, int32_t k, int32_t l, double price)
{
	const double *along = body->along;
	double cycle = along[l] - along[k] + price;
	double by_shortcut = -INFINITY;
	double longest = 0;
	int32_t *oldest = body->window;
	int32_t *end = body->window;
	int32_t passed = k;

	for (int32_t y = k + 1; y <= l; y++)
	{
		double newest = leg_at(body, y - 1) - along[y - 1];

		host_tick(body->host, y);
		while (end > oldest && leg_at(body, end[-1]) - along[end[-1]] <= newest)
			end--;
		*end++ = y - 1;
		for (; 2 * (along[y] - along[passed]) > cycle; passed++)
		{
			by_shortcut = greater(by_shortcut, leg_at(body, passed) + along[passed] - along[k]);
			oldest += oldest < end && *oldest == passed;
		}
		longest = greater(longest, by_shortcut + price + (along[l] - along[y]) + leg_at(body, y));
		if (oldest < end)
			longest = greater(longest, leg_at(body, *oldest) + (along[y] - along[*oldest]) +
										   leg_at(body, y));
	}
	return longest;
}

/* S takes in the legs before k too, and E those after l: only then are they monotone. */
Parts
caterpillar_parts(const Caterpillar *body, int32_t k, int32_t l, double price)
{
	const double *along = body->along;
	int32_t last = body->count - 1;
	double start_to_l = leg_at(body, 0) + along[k] + price;
	double k_to_end = price + (along[last] - along[l]) + leg_at(body, last);
	Parts parts = {around_cycle(body, k, l, price),
				   leg_at(body, 0) + lesser(along[k] + k_to_end, along[last] + leg_at(body, last))};

	for (int32_t x = 1; x <= l; x++)
	{
		double trip = lesser(leg_at(body, 0) + along[x], start_to_l + (along[l] - along[x]));

		host_tick(body->host, x);
		parts.rising = greater(parts.rising, trip + leg_at(body, x));
	}
	for (int32_t x = k; x < last; x++)
	{
		double trip =
			lesser(along[last] - along[x] + leg_at(body, last), along[x] - along[k] + k_to_end);

		host_tick(body->host, x);
		parts.falling = greater(parts.falling, trip + leg_at(body, x));
	}
	host_poll(body->host);
	return parts;
}
