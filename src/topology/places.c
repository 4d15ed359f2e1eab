/*
 * places.c
 *	  Weighted places and trips, in any order, as a demand.
 */
#include "topology/places.h"

#include "base/util.h"

/* The second may be ALL_PURPOSES, which comes before all others. */
static inline uint64_t
pair_key(Vertex first, Vertex second)
{
	return (uint64_t) first << 32 | (uint32_t) (second - ALL_PURPOSES);
}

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
		order[i].key =
			first == last ? (uint64_t) vertices[first] : pair_key(vertices[first], vertices[last]);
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

/* Origins become one if they share both a vertex and a purpose. */
static void
merge_origins(Host *host, const Weighted *origins, int32_t count, Demand *demand)
{
	Keyed *order = sort_weighted(host, origins, count, 0, 1);
	Places places = {0, host_new(host, Vertex, count), host_zeroed(host, double, count)};

	demand->purpose_of = host_new(host, int32_t, count);
	for (int32_t i = 0; i < count; i++)
	{
		const Weighted *origin = &origins[order[i].item];

		host_tick(host, i);
		if (i == 0 || order[i].key != order[i - 1].key)
		{
			places.vertices[places.count] = origin->vertices[0];
			demand->purpose_of[places.count++] = origin->vertices[1];
		}
		places.weights[places.count - 1] += origin->weight;
	}
	host_free(host, order);
	demand->places[ORIGINS] = places;
}

/* The destinations of all purposes lie in one pair of arrays, one purpose after another. */
static void
share_destinations(Host *host, const Weighted *destinations, int32_t count, Purpose *purposes)
{
	Keyed *order = sort_weighted(host, destinations, count, 1, 0);
	Vertex *vertices = host_new(host, Vertex, count);
	double *weights = host_zeroed(host, double, count);
	int32_t distinct = 0;

	for (int32_t i = 0; i < count; i++)
	{
		const Weighted *place = &destinations[order[i].item];
		Places *own = &purposes[place->vertices[1]].destinations;

		host_tick(host, i);
		if (i == 0 || place->vertices[1] != destinations[order[i - 1].item].vertices[1])
			*own = (Places){0, vertices + distinct, weights + distinct};
		if (i == 0 || order[i].key != order[i - 1].key)
		{
			vertices[distinct++] = place->vertices[0];
			own->count++;
		}
		weights[distinct - 1] += place->weight;
	}
	host_free(host, order);
}

Demand
demand_of_purposes(Host *host, Purpose *purposes, int32_t npurposes,
				   const Weighted *const places[2], const int32_t counts[2])
{
	Demand demand = {DEMAND_PURPOSES, .npurposes = npurposes, .purposes = purposes};

	merge_origins(host, places[ORIGINS], counts[ORIGINS], &demand);
	demand.places[DESTINATIONS] = places_merge(host, places[DESTINATIONS], counts[DESTINATIONS]);
	share_destinations(host, places[DESTINATIONS], counts[DESTINATIONS], purposes);
	return demand;
}

int32_t
demand_find_origin(const Demand *demand, Vertex vertex, int32_t purpose)
{
	const Places *origins = &demand->places[ORIGINS];
	int32_t first = 0;

	if (demand->kind != DEMAND_PURPOSES)
		return places_find(origins, vertex);
	for (int32_t count = origins->count; count > 1; count -= count / 2)
	{
		int32_t middle = first + count / 2;

		if (pair_key(origins->vertices[middle], demand->purpose_of[middle]) <=
			pair_key(vertex, purpose))
			first = middle;
	}
	return first;
}
