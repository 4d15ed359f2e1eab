/*
 * window.c
 *	  Distances between any vertex and those places of one side that are near some part of the map.
 *
 * Only the core of the hierarchy is searched, which in a town is some of its
 * junctions.  The row of any other vertex is the least of the rows above it.  The
 * places come in by their landings, which are found once.
 */
#include "solver/plan/sums/window.h"

#include "base/vector.h"

/* Has the search from a place come to a vertex above this one that is a cheaper way here? */
static bool
is_bypassed(const Window *self, Vertex vertex)
{
	const Adjacency *above = self->above;
	const double *costs = self->spread.costs;

	for (const Arc *arc = above->arcs + above->first[vertex];
		 arc < above->arcs + above->first[vertex + 1]; arc++)
		if (costs[arc->to] + arc->cost < costs[vertex])
			return true;
	return false;
}

/*
 * Search up from each place as far as the core, first to count the landings and then
 * to list them.
 */
static void
find_landings(Window *self, const Adjacency *up)
{
	Spread *spread = &self->spread;
	size_t *first = host_zeroed(self->host, size_t, (size_t) up->count + 2);

	for (int pass = 0; pass < 2; pass++)
	{
		for (int32_t place = 0; place < self->places->count; place++)
		{
			spread_offer(spread, self->places->vertices[place], 0);
			spread_to(spread, up, self->horizon, self->in_core);
			for (size_t i = 0; i < spread->reached.count; i++)
			{
				Vertex v = spread->reached.entries[i].vertex;

				host_tick(self->host, (int64_t) i);
				if (is_bypassed(self, v))
					continue;
				if (pass == 0)
					first[v + 2]++;
				else
					self->landings[first[v + 1]++] = (Landing){spread->costs[v], place};
			}
			spread_clear(spread);
		}
		if (pass > 0)
			break;
		for (Vertex v = 0; v < up->count; v++)
		{
			host_tick(self->host, v);
			first[v + 2] += first[v + 1];
		}
		self->landings = host_new(self->host, Landing, first[up->count + 1]);
	}
	self->first_landing = first;
}

Window *
window_create(const Graph *graph, const Places *places, Side side, double horizon,
			  size_t cache_limit)
{
	Host *host = graph->host;
	Vertex count = graph->metric.count;
	Window *self = host_new(host, Window, 1);

	*self = (Window){.host = host,
					 .places = places,
					 .horizon = horizon,
					 .weights = aligned(host_new(host, double, padded(places->count) + WIDTH)),
					 .columns = host_new(host, Keyed, places->count),
					 .column_of = array_filled(host, places->count, sizeof(int32_t), -1),
					 .in_core = graph->hierarchy->in_core,
					 .above = graph->hierarchy->up[!side],
					 .core = host_new(host, Vertex, count),
					 .core_rank = host_new(host, int32_t, count),
					 .rows = host_zeroed(host, double *, count),
					 .cache = {host},
					 .cache_limit = cache_limit,
					 .kept = {host},
					 .spread = spread_create(host, count),
					 .lanes = lanes_create(host, count)};
	for (Vertex v = 0; v < count; v++)
	{
		host_tick(host, v);
		self->core_rank[v] = self->ncore;
		if (self->in_core[v])
			self->core[self->ncore++] = v;
	}
	find_landings(self, graph->hierarchy->up[side]);
	return self;
}

static void
forget_rows(Window *self)
{
	for (size_t i = 0; i < self->cached.count; i++)
	{
		host_tick(self->host, (int64_t) i);
		self->rows[self->cached.entries[i].vertex] = NULL;
	}
	self->cached.count = 0;
	arena_reset(&self->cache);
}

void
window_trim(Window *self)
{
	if (self->cache.used > self->cache_limit)
		forget_rows(self);
}

static void
add_columns(Window *self, Vertex vertex, double cost)
{
	for (size_t at = self->first_landing[vertex]; at < self->first_landing[vertex + 1]; at++)
	{
		Landing landing = self->landings[at];

		host_tick(self->host, (int64_t) at);
		if (self->column_of[landing.place] >= 0 || cost + landing.cost > self->horizon)
			continue;
		self->column_of[landing.place] = 0;
		self->columns[self->count++] = (Keyed){landing.place, landing.place};
	}
}

void
window_open(Window *self, const Vertex *vertices, size_t count)
{
	Spread *spread = &self->spread;

	forget_rows(self);
	while (self->count > 0)
	{
		host_tick(self->host, self->count);
		self->column_of[self->columns[--self->count].item] = -1;
	}
	for (size_t i = 0; i < count; i++)
		spread_offer(spread, vertices[i], 0);
	spread_to(spread, self->above, self->horizon, NULL);
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		Vertex v = spread->reached.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		add_columns(self, v, spread->costs[v]);
	}
	spread_clear(spread);

	sort_keyed(self->host, self->columns, self->count);
	self->width = padded(GREATEST(self->count, 1));
	array_set_all(self->host, self->weights, self->width, 0);
	self->weight = 0;
	for (int32_t column = 0; column < self->count; column++)
	{
		host_tick(self->host, column);
		self->column_of[self->columns[column].item] = column;
		self->weights[column] = self->places->weights[self->columns[column].item];
		self->weight += self->weights[column];
	}
}

static double *
new_row(Window *self, Vertex vertex)
{
	entries_append(self->host, &self->cached, (Entry){0, vertex});
	return self->rows[vertex] = arena_alloc(&self->cache, self->width * sizeof(double));
}

/* Carry the last search on from the core to the places. */
VECTORISED static void
land_lanes(const Window *self, double (*restrict by_lane)[LANES])
{
	const Lanes *lanes = &self->lanes;

	for (int32_t slot = 0; slot < lanes->count; slot++)
	{
		const double *costs = lanes->costs[slot];
		Vertex v = lanes->vertices[slot];

		host_tick(self->host, slot);
		for (size_t at = self->first_landing[v]; at < self->first_landing[v + 1]; at++)
		{
			Landing landing = self->landings[at];
			int32_t column = self->column_of[landing.place];

			host_tick(self->host, (int64_t) at);
			for (int lane = 0; lane < LANES && column >= 0; lane++)
				by_lane[column][lane] = lesser(by_lane[column][lane], costs[lane] + landing.cost);
		}
	}
}

/* Work out the rows of a vertex of the core and of its neighbours in that list, in one search. */
static void
search_core(Window *self, Vertex vertex)
{
	int32_t first = self->core_rank[vertex] / LANES * LANES;
	int count = LEAST(LANES, self->ncore - first);
	double(*by_lane)[LANES];
	double *rows[LANES];

	lanes_search(&self->lanes, self->above, self->core + first, count, self->horizon, INT32_MAX);
	self->by_lane = array_reserve(self->host, self->by_lane, &self->by_lane_capacity,
								  self->width + WIDTH, sizeof(*by_lane));
	by_lane = aligned(self->by_lane);
	array_set_all(self->host, by_lane[0], self->width * LANES, INFINITY);
	land_lanes(self, by_lane);
	for (int lane = 0; lane < count; lane++)
		rows[lane] = new_row(self, self->core[first + lane]);
	for (size_t column = 0; column < self->width; column += WIDTH)
	{
		host_tick(self->host, (int64_t) column / WIDTH);
		for (int lane = 0; lane < count; lane++)
			for (size_t i = column; i < column + WIDTH; i++)
				rows[lane][i] = by_lane[i][lane];
	}
}

/* Lower a row by way of two others, which may be the same, or set it if this is the first time. */
VECTORISED static void
lower_row(double *restrict row, const double *a, double to_a, const double *b, double to_b,
		  size_t width, bool first)
{
	if (first)
		for (size_t i = 0; i < width; i++)
			row[i] = lesser(a[i] + to_a, b[i] + to_b);
	else
		for (size_t i = 0; i < width; i++)
			row[i] = lesser(row[i], lesser(a[i] + to_a, b[i] + to_b));
}

/* Recurses no deeper than the hierarchy. */
const double *
window_compute(Window *self, Vertex vertex)
{
	const Arc *first = self->above->arcs + self->above->first[vertex];
	const Arc *end = self->above->arcs + self->above->first[vertex + 1];
	double *row;

	host_poll(self->host);
	if (self->in_core[vertex])
	{
		search_core(self, vertex);
		return self->rows[vertex];
	}
	row = new_row(self, vertex);
	if (first == end)
		array_set_all(self->host, row, self->width, INFINITY);
	for (const Arc *arc = first; arc < end; arc += 2)
	{
		const Arc *next = arc + 1 < end ? arc + 1 : arc;
		const double *above = window_row(self, arc->to);

		lower_row(row, above, arc->cost, window_row(self, next->to), next->cost, self->width,
				  arc == first);
	}
	for (size_t at = self->first_landing[vertex]; at < self->first_landing[vertex + 1]; at++)
	{
		int32_t column = self->column_of[self->landings[at].place];

		host_tick(self->host, (int64_t) at);
		if (column >= 0)
			row[column] = lesser(row[column], self->landings[at].cost);
	}
	return row;
}

static void
forget_lists(Window *self)
{
	for (size_t i = 0; i < self->listed.count; i++)
	{
		host_tick(self->host, (int64_t) i);
		self->lists[self->listed.entries[i].vertex] = NULL;
	}
	self->listed.count = 0;
	arena_reset(&self->kept);
}

/* Put the places within the horizon of a vertex in found, and their costs in least. */
static void
find_places(Window *self, Vertex vertex)
{
	Spread *spread = &self->spread;

	spread_offer(spread, vertex, 0);
	spread_to(spread, self->above, self->horizon, NULL);
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		Vertex v = spread->reached.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		for (size_t at = self->first_landing[v]; at < self->first_landing[v + 1]; at++)
		{
			int32_t place = self->landings[at].place;
			double cost = spread->costs[v] + self->landings[at].cost;

			host_tick(self->host, (int64_t) at);
			if (cost > self->horizon)
				continue;
			if (isinf(self->least[place]))
				entries_append(self->host, &self->found, (Entry){0, place});
			self->least[place] = lesser(self->least[place], cost);
		}
	}
	spread_clear(spread);
}

static const Landing *
list_of(Window *self, Vertex vertex)
{
	Landing *list;

	if (self->lists == NULL)
	{
		self->lists = host_zeroed(self->host, Landing *, self->above->count);
		self->least = host_new(self->host, double, self->places->count);
		array_set_all(self->host, self->least, self->places->count, INFINITY);
	}
	if (self->lists[vertex])
		return self->lists[vertex];
	if (self->kept.used > self->cache_limit / 4)
		forget_lists(self);

	find_places(self, vertex);
	list = arena_alloc(&self->kept, (self->found.count + 1) * sizeof(Landing));
	for (size_t i = 0; i < self->found.count; i++)
	{
		int32_t place = self->found.entries[i].vertex;

		host_tick(self->host, (int64_t) i);
		list[i] = (Landing){self->least[place], place};
		self->least[place] = INFINITY;
	}
	list[self->found.count].place = -1;
	self->found.count = 0;
	entries_append(self->host, &self->listed, (Entry){0, vertex});
	return self->lists[vertex] = list;
}

const double *
window_lone_row(Window *self, Vertex vertex)
{
	const Landing *list;
	double *row;

	if (self->rows[vertex])
		return self->rows[vertex];
	list = list_of(self, vertex);
	row = new_row(self, vertex);
	array_set_all(self->host, row, self->width, INFINITY);
	for (int32_t i = 0; list[i].place >= 0; i++)
	{
		host_tick(self->host, i);
		if (self->column_of[list[i].place] >= 0)
			row[self->column_of[list[i].place]] = list[i].cost;
	}
	return row;
}
