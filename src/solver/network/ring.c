/*
 * ring.c
 *	  All the witnesses around one long cycle, at once.
 *
 * Wrap the network onto a circle, with each vertex at a place X.  Writing |x| for
 * distance around it, a trip from s to t costs at least |X(s) - X(t)| without a
 * shortcut, and at least c + |X(s) + X(t) - X(u) - X(v)| by way of (u, v).
 *
 * So the pairs that are too far apart matter only by their sums X(s) + X(t).
 * A shortcut must have its own sum opposite a wide enough gap between those.
 *
 * On a wide ring the longest trips are longer than the circle shows, so they are
 * measured, and join the pairs.
 */
#include "solver/network/ring.h"

#include "solver/network/antipodes.h"

#include "base/util.h"

/* Partners to try for each vertex, on either side of its antipode. */
#define PARTNERS 2

/* The shortcuts' sums that lie opposite one gap. */
typedef Range Window;

struct Ring
{
	Host *host;
	Circle circle;
	Trip *trips; /* measured */
	int32_t ntrips;

	/* For the present target. */
	bool binds;
	double least_price;
	double base;  /* the allowance at the edge of a window */
	double *adds; /* the most that each window adds to it, as the leaves of a tree of maxima */
	size_t adds_capacity;
	Window *windows;
	size_t nwindows;
	size_t capacity;
};

Ring *
ring_find(Graph *graph, const Places *places, Trip trip)
{
	Circle *circle = circle_find(graph, places, trip);
	Ring *ring;

	if (circle == NULL)
		return NULL;
	ring = host_new(graph->host, Ring, 1);
	*ring = (Ring){graph->host, *circle};
	return ring;
}

const double *
ring_places(const Ring *ring)
{
	return ring->circle.places;
}

/* The point opposite the sum of each pair that is too far apart, ascending; item is unused. */
static Keyed *
opposite_sums(const Ring *ring, double target, size_t *count)
{
	const double *stops = ring->circle.stops;
	double perimeter = ring->circle.perimeter;
	Keyed *sums =
		host_new(ring->host, Keyed, (size_t) ring->circle.nstops * 2 * PARTNERS + ring->ntrips);
	int32_t antipode = 0;

	*count = 0;
	for (int32_t s = 0; s < ring->circle.nstops; s++)
	{
		host_tick(ring->host, s);
		while (antipode < ring->circle.nstops && stops[antipode] - stops[s] <= perimeter / 2)
			antipode++;
		for (int32_t t = antipode - PARTNERS; t < antipode + PARTNERS && t < ring->circle.nstops;
			 t++)
			if (t > s && lesser(stops[t] - stops[s], perimeter - (stops[t] - stops[s])) > target)
				sums[(*count)++].key =
					key_of_double(fmod(stops[s] + stops[t] + perimeter / 2, perimeter));
	}
	for (int32_t i = 0; i < ring->ntrips; i++)
	{
		const Trip *trip = &ring->trips[i];

		host_tick(ring->host, i);
		if (trip->cost > target)
			sums[(*count)++].key =
				key_of_double(fmod(ring->circle.places[trip->from] + ring->circle.places[trip->to] +
									   perimeter / 2,
								   perimeter));
	}
	sort_keyed(ring->host, sums, *count);
	return sums;
}

void
ring_aim(Ring *ring, double target, double least_price)
{
	size_t count;
	Keyed *sums = opposite_sums(ring, target, &count);
	double previous = -INFINITY;

	ring->binds = count > 0;
	ring->least_price = least_price;
	ring->nwindows = 0;

	/* A shortcut's sum can reach 2 P, so go round from before 0 to beyond that. */
	for (int lap = -1; lap <= 2; lap++)
		for (size_t i = 0; i < count; i++)
		{
			double sum = double_of_key(sums[i].key) + lap * ring->circle.perimeter;

			host_tick(ring->host, (int64_t) i);
			if (sum >= 0 && previous <= 2 * ring->circle.perimeter)
			{
				RESERVE(ring->host, ring->windows, ring->capacity, ring->nwindows + 1);
				ring->windows[ring->nwindows++] = (Window){previous, sum};
			}
			previous = sum;
		}
	host_free(ring->host, sums);
	ring_tighten(ring, target);
}

bool
ring_measure_trips(Ring *ring, Graph *graph, Trip longest, int64_t maps)
{
	if (ring->ntrips > 0)
		return false;
	ring->trips = antipodal_trips(graph, &ring->circle, longest, maps, &ring->ntrips);
	return ring->ntrips > 0;
}

Trip
ring_refute(const Ring *ring, Graph *graph, Shortcut shortcut, double cost)
{
	const double *u;
	const double *v;
	Trip worst = NO_TRIP;
	double longest = cost;

	if (ring->ntrips == 0)
		return NO_TRIP;
	u = graph_map(graph, FORWARD, shortcut.u);
	v = graph_map(graph, FORWARD, shortcut.v);

	for (int32_t i = 0; i < ring->ntrips; i++)
	{
		Trip trip = ring->trips[i];
		double detour =
			shortcut.price + lesser(u[trip.from] + v[trip.to], v[trip.from] + u[trip.to]);

		host_tick(ring->host, i);
		if (trip.cost > cost && detour > longest)
		{
			longest = detour;
			worst = (Trip){trip.from, trip.to, lesser(trip.cost, detour)};
		}
	}
	graph_release(graph, u);
	graph_release(graph, v);
	return worst;
}

static inline double
half_width(Window window)
{
	return (window.high - window.low) / 2;
}

void
ring_tighten(Ring *ring, double target)
{
	size_t open = 0;

	ring->base = target - ring->circle.perimeter / 2;

	for (size_t i = 0; i < ring->nwindows; i++)
	{
		host_tick(ring->host, (int64_t) i);
		if (ring->base + half_width(ring->windows[i]) >= ring->least_price)
			ring->windows[open++] = ring->windows[i];
	}
	ring->nwindows = open;
	RESERVE(ring->host, ring->adds, ring->adds_capacity, 2 * open);
	for (size_t node = 2 * open; node-- > 1;)
	{
		host_tick(ring->host, (int64_t) node);
		ring->adds[node] = node >= open ? half_width(ring->windows[node - open])
										: greater(ring->adds[2 * node], ring->adds[2 * node + 1]);
	}
}

/* The first window that does not lie below a sum, or else the last. */
static inline size_t
find_window(const Ring *ring, double sum)
{
	size_t at = 0;

	for (size_t count = ring->nwindows; count > 1; count -= count / 2)
		at += ring->windows[at + count / 2 - 1].high < sum ? count / 2 : 0;
	return at;
}

/* The most that a window adds for any of some sums. */
static inline double
window_adds(Window window, Range sum)
{
	if (window.high < sum.low || window.low > sum.high)
		return -INFINITY;
	return lesser(half_width(window), lesser(sum.high - window.low, window.high - sum.low));
}

double
ring_allowance(const Ring *ring, Range u, Range v)
{
	Range sum = {u.low + v.low, u.high + v.high};
	size_t count = ring->nwindows;
	size_t first;
	size_t last;
	double adds;

	if (!ring->binds)
		return INFINITY;
	if (count == 0)
		return -INFINITY;
	first = find_window(ring, sum.low);
	adds = window_adds(ring->windows[first], sum);
	if (sum.high <= ring->windows[first].high)
		return ring->base + adds;
	last = find_window(ring, sum.high);
	adds = greater(adds, window_adds(ring->windows[last], sum));
	for (first += count + 1, last += count; first < last; first /= 2, last /= 2)
	{
		adds = first % 2 ? greater(adds, ring->adds[first++]) : adds;
		adds = last % 2 ? greater(adds, ring->adds[--last]) : adds;
	}
	return ring->base + adds;
}
