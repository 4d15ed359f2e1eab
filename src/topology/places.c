/*
 * places.c
 *	  Weighted places and trips, in any order, as a demand.
 */
#include "topology/places.h"

#include "base/util.h"

/* By the vertices from first to last, and then by weight. */
static Keyed *
sort_weighted(Host *host, const Weighted *items, int32_t count, int first, int last)
{
	Keyed *order = host_new(host, Keyed, count);

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		order[i] = (Keyed){key_of_double(items[i].weight), i};
	}
	sort_keyed(host, order, count);
	for (int32_t i = 0; i < count; i++)
	{
		const Vertex *vertices = items[order[i].item].vertices;

		host_tick(host, i);
		order[i].key = first == last ? (uint64_t) vertices[first]
									 : (uint64_t) vertices[first] << 32 | vertices[last];
	}
	sort_keyed(host, order, count);
	return order;
}

static Places
merge_side(Host *host, const Weighted *items, int32_t count, Side side)
{
	Keyed *order = sort_weighted(host, items, count, side, side);
	Places places = {0, host_new(host, Vertex, count), host_zeroed(host, double, count)};

	for (int32_t i = 0; i < count; i++)
	{
		host_tick(host, i);
		if (i == 0 || order[i].key != order[i - 1].key)
			places.vertices[places.count++] = (Vertex) order[i].key;
		places.weights[places.count - 1] += items[order[i].item].weight;
	}
	host_free(host, order);
	return places;
}

Places
places_merge(Host *host, const Weighted *places, int32_t count)
{
	return merge_side(host, places, count, ORIGINS);
}

int32_t
places_find(const Places *places, Vertex vertex)
{
	int32_t first = 0;

	for (int32_t count = places->count; count > 1; count -= count / 2)
		if (places->vertices[first + count / 2] <= vertex)
			first += count / 2;
	return first;
}

Demand
demand_of_trips(Host *host, const Weighted *trips, int32_t count)
{
	Demand demand = {DEMAND_LISTED};
	Keyed *order = sort_weighted(host, trips, count, ORIGINS, DESTINATIONS);

	demand.places[ORIGINS] = merge_side(host, trips, count, ORIGINS);
	demand.places[DESTINATIONS] = merge_side(host, trips, count, DESTINATIONS);
	demand.trips = host_zeroed(host, ListedTrip, count);
	demand.first_trip = host_zeroed(host, int32_t, (size_t) demand.places[ORIGINS].count + 1);
	for (int32_t i = 0; i < count; i++)
	{
		const Weighted *given = &trips[order[i].item];
		ListedTrip *trip;

		host_tick(host, i);
		demand.ntrips += i == 0 || order[i].key != order[i - 1].key;
		trip = &demand.trips[demand.ntrips - 1];
		for (Side side = ORIGINS; side <= DESTINATIONS; side++)
			trip->places[side] = places_find(&demand.places[side], given->vertices[side]);
		trip->weight += given->weight;
		demand.first_trip[trip->places[ORIGINS] + 1] = demand.ntrips;
	}
	host_free(host, order);
	return demand;
}
