/*
 * tile_model.c
 *	  Sums over trips within a horizon, however many places there are.
 *
 * Only places within the horizon of a link can gain by it.  So the map is taken a
 * tile at a time, with a window on the places of each side that are near the tile.
 */
#include "solver/plan/sums/tile_model.h"

#include "base/vector.h"
#include "solver/plan/sums/tiles.h"

#define SAMPLED_GROUPS 8

static void
cover(Tiles *self, Vertex vertex)
{
	host_tick(self->host, (int64_t) self->ncover);
	if (self->opened[vertex] != self->opening)
		self->cover[self->ncover++] = vertex;
	self->opened[vertex] = self->opening;
}

/* Cover a tile, and the later ends that its links can reach.  Recurses no deeper than the tree. */
static void
cover_tile(Tiles *self, int32_t tile, int32_t cell)
{
	KdTree *kd = self->ends;
	Cell own = kd->cells[cell];

	if (own.first + own.count <= kd->cells[tile].first ||
		!is_in_range(self->plan, kd_gap(kd, tile, cell)))
		return;
	for (int32_t i = 0; own.count > KD_LEAF && i < 2; i++)
		cover_tile(self, tile, kd_halves(kd, cell) + i);
	for (int32_t i = 0; own.count <= KD_LEAF && i < own.count; i++)
		cover(self, kd->items[own.first + i]);
}

/* Vertices are numbered by position, so a block of numbers will do for a tile. */
static void
cover_block(Tiles *self, Vertex vertex)
{
	Vertex first = vertex / TILE_ENDS * TILE_ENDS;

	for (Vertex v = first; v < LEAST(first + TILE_ENDS, self->plan->graph->metric.count); v++)
		cover(self, v);
}

static int32_t
earlier_tile(const Tiles *self, Vertex u, Vertex v)
{
	int32_t a = self->tile_of[u];
	int32_t b = self->tile_of[v];

	return self->ends->cells[a].first < self->ends->cells[b].first ? a : b;
}

static uint64_t
site_of(SumModel *model, Vertex u, Vertex v)
{
	Tiles *self = (Tiles *) model;

	if (self->tile_of)
		return (uint64_t) earlier_tile(self, u, v) << 32 | (uint32_t) LEAST(u, v);
	return (uint64_t) (LEAST(u, v) / TILE_ENDS) << 32 | (uint32_t) GREATEST(u, v);
}

/*
 * The sum over a place's trips, for each unit of its weight.  The windows must be open on it.
 * Listed trips go by their origins.
 */
static double
total_of_place(Tiles *self, Side side, int32_t place)
{
	const Demand *demand = &self->plan->demand;
	Window *window = self->windows[!side];
	const double *row;
	double total = 0;

	window_trim(window);
	row = row_of_place(self, side, place);
	if (demand->kind == DEMAND_PAIRS)
	{
		double beyond = self->all_weight[!side] - window->weight;

		total = total_of_row(self->counting, columns_of(self, !side), row);
		return window->count == window->places->count
				   ? total
				   : total + greater(beyond, 0) * trip_value(self->counting, INFINITY);
	}
	for (int32_t i = demand->first_trip[place]; i < demand->first_trip[place + 1]; i++)
	{
		int32_t column = window->column_of[demand->trips[i].places[DESTINATIONS]];

		host_tick(self->host, i);
		total += demand->trips[i].weight *
				 trip_value(self->counting, column >= 0 ? row[column] : INFINITY);
	}
	return total / demand->places[ORIGINS].weights[place];
}

/* The rows of a tile's own ends are needed anyway, so places among them are measured now. */
static void
measure_tile(Tiles *self, int32_t tile)
{
	Cell cell = self->ends->cells[tile];
	double *totals = self->totals[self->few];

	for (int32_t i = 0; i < cell.count; i++)
	{
		int32_t place = self->place_at[self->ends->items[cell.first + i]];

		if (place >= 0 && totals[place] < 0)
			totals[place] = total_of_place(self, self->few, place);
	}
}

/* Move the windows if need be, so that they hold all places near two vertices. */
static void
look_at(Tiles *self, Vertex u, Vertex v, bool are_ends)
{
	if (self->opened[u] == self->opening && self->opened[v] == self->opening)
		return;
	self->opening++;
	self->ncover = 0;
	if (are_ends)
		cover_tile(self, earlier_tile(self, u, v), 0);
	for (int end = 0; end < 2; end++)
		if (self->opened[end ? v : u] != self->opening)
			cover_block(self, end ? v : u);
	for (int side = 0; side < (self->symmetric ? 1 : 2); side++)
		window_open(self->windows[side], self->cover, self->ncover);
	if (are_ends)
		measure_tile(self, earlier_tile(self, u, v));
}

static double
bound_link(SumModel *model, const Shortcut *link, int stage)
{
	Tiles *self = (Tiles *) model;

	if (link->price > self->counting.horizon)
		return 0;
	look_at(self, link->u, link->v, self->tile_of != NULL);
	return tiles_bound(self, link, (Stage) stage);
}

double *
tile_totals(SumModel *model, Side side)
{
	Tiles *self = (Tiles *) model;
	const Places *places = &self->plan->demand.places[side];
	double *totals = self->totals[side];

	for (int32_t i = 0; i < places->count; i++)
	{
		host_tick(self->host, i);
		if (totals[i] >= 0)
			continue;
		host_progress_share(self->host, "measuring trips", (double) i / places->count);
		look_at(self, places->vertices[i], places->vertices[i], false);
		totals[i] = total_of_place(self, side, i);
	}
	return totals;
}

static double
total(SumModel *model)
{
	Tiles *self = (Tiles *) model;
	const Places *places = &self->plan->demand.places[self->few];
	double *totals = tile_totals(model, self->few);
	double sum = 0;

	for (int32_t i = 0; i < places->count; i++)
	{
		host_tick(self->host, i);
		sum += places->weights[i] * totals[i];
	}
	return sum;
}

bool
horizon_holds_fewer(const Planning *plan, Graph *graph, double vertices)
{
	Vertex count = graph->metric.count;
	const Places *places = plan->demand.places;
	double columns = GREATEST(places[ORIGINS].count, places[DESTINATIONS].count);
	double left =
		SAMPLED_GROUPS * lesser(vertices, MAX_TILE_WORK / greater(columns, SEARCH_SHARE * count));
	Lanes lanes;

	if (isinf(plan->horizon) && plan->objective != OBJECTIVE_REACH)
		return false;
	lanes = lanes_create(graph->host, count);
	for (int64_t i = 0; i < SAMPLED_GROUPS && left > 0; i++)
	{
		Vertex source = (Vertex) ((2 * i + 1) * count / SAMPLED_GROUPS / 2);

		lanes_search(&lanes, graph->ways[FORWARD], &source, 1, counting_of(plan).horizon,
					 (int32_t) lesser(left, INT32_MAX));
		left -= lanes.count;
	}
	lanes_free(&lanes);
	return left > 0;
}

/*
 * List the tiles of a cell, with keys that scatter them.  The first few are then a fair sample,
 * both of the gains that a link must beat and of the time that all will take.  Recurses no deeper
 * than the k-d tree.
 */
static void
list_tiles(Tiles *self, int32_t cell, size_t *capacity)
{
	KdTree *kd = self->ends;
	SumModel *model = &self->model;
	Cell own = kd->cells[cell];

	host_poll(self->host);
	if (own.count > TILE_ENDS)
	{
		list_tiles(self, kd_halves(kd, cell), capacity);
		list_tiles(self, kd_halves(kd, cell) + 1, capacity);
		return;
	}
	RESERVE(self->host, model->tiles, *capacity, model->ntiles + 1);
	model->tiles[model->ntiles++] = (Keyed){hash_mix(0, (uint64_t) own.first + 1), cell};
	for (int32_t i = 0; i < own.count; i++)
		self->tile_of[kd->items[own.first + i]] = cell;
}

/*
 * An exact gain goes through the rows of many places, and is far slower if they do not all fit.  So
 * the windows get much of the memory, and share it by the widths of their rows.
 */
static size_t
cache_for(const Tiles *self, Side side)
{
	const Places *places = self->plan->demand.places;
	double share = self->symmetric ? 1
								   : (places[side].count + 1.0) /
										 (places[ORIGINS].count + 2.0 + places[DESTINATIONS].count);

	return (size_t) (greater(share, 0.1) * WINDOW_CACHE((double) host_spare(self->host)));
}

SumModel *
tile_model(const Planning *plan, Graph *graph, KdTree *ends)
{
	Host *host = graph->host;
	const Demand *demand = &plan->demand;
	Vertex count = graph->metric.count;
	Side few = smaller_side(demand);
	Tiles *self = host_new(host, Tiles, 1);

	*self = (Tiles){{.bound_link = bound_link,
					 .link_stages = STAGES,
					 .unchecked_stages = BY_RINGS,
					 .has_cache = true,
					 .site_of = site_of,
					 .total = total},
					host,
					plan,
					ends,
					counting_of(plan),
					demand->same && !graph->directed,
					few,
					.opened = array_filled(host, count, sizeof(int32_t), -1),
					.surroundings = host_zeroed(host, Surroundings *, count),
					.kept = {host},
					.place_at = array_filled(host, count, sizeof(int32_t), -1),
					.cover = host_new(host, Vertex, count)};
	for (int32_t i = 0; i < demand->places[few].count; i++)
	{
		host_tick(host, i);
		self->place_at[demand->places[few].vertices[i]] = i;
	}
	for (int i = 0; i < RECENT_ENDS; i++)
		self->recent[0][i].end = self->recent[1][i].end = NO_VERTEX;
	for (int32_t i = 0; i < demand->places[!few].count; i++)
	{
		host_tick(host, i);
		self->heaviest = greater(self->heaviest, demand->places[!few].weights[i]);
	}
	graph->hierarchy = hierarchy_create(graph, DEGREE_FOR_WINDOWS);
	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
	{
		self->totals[side] = host_new(host, double, demand->places[side].count);
		array_set_all(host, self->totals[side], demand->places[side].count, -1);
		self->all_weight[side] = places_weight(host, &demand->places[side]);
		self->gainers[side] = gainers_create(host, padded(demand->places[side].count));
		self->windows[side] = self->symmetric && side == DESTINATIONS
								  ? self->windows[ORIGINS]
								  : window_create(graph, &demand->places[side], side,
												  self->counting.horizon, cache_for(self, side));
	}
	if (ends)
	{
		self->tile_of = host_new(host, int32_t, count);
		list_tiles(self, 0, &(size_t){0});
		sort_keyed(host, self->model.tiles, self->model.ntiles);
	}
	return &self->model;
}
