/*
 * distance_rows.c
 *	  For any vertex, the row of its distances from all origins, or to all destinations.
 */
#include "solver/plan/sums/distance_rows.h"

#include "base/vector.h"
#include "solver/network/lanes.h"

typedef struct Label
{
	double cost;
	int32_t place;
	int32_t next;
} Label;

static double *
new_row(DistanceRows *self, Arena *arena)
{
	return arena_alloc(arena, self->width * sizeof(double));
}

static void
add_label(DistanceRows *self, Vertex vertex, int32_t place, double cost)
{
	host_check_count(self->host, self->nlabels);
	RESERVE(self->host, self->labels, self->labels_capacity, self->nlabels + 1);
	self->labels[self->nlabels] = (Label){cost, place, self->first_label[vertex]};
	self->first_label[vertex] = (int32_t) self->nlabels++;
}

/* Search up the hierarchy and through its core from all places. */
static void
search_core(DistanceRows *self, const Graph *graph, const Places *places, Side side)
{
	const Hierarchy *hierarchy = graph->hierarchy;
	Lanes lanes = lanes_create(self->host, graph->metric.count);

	for (int32_t first = 0; first < places->count; first += LANES)
	{
		int count = LEAST(LANES, places->count - first);

		host_progress_share(self->host, "measuring trips", (double) first / places->count);
		lanes_search(&lanes, hierarchy->up[side], places->vertices + first, count, INFINITY,
					 INT32_MAX);
		for (int32_t slot = 0; slot < lanes.count; slot++)
		{
			Vertex v = lanes.vertices[slot];

			host_tick(self->host, slot);
			if (hierarchy->in_core[v])
				memcpy((double *) self->rows[v] + first, lanes.costs[slot], count * sizeof(double));
			for (int lane = 0; lane < count && !hierarchy->in_core[v]; lane++)
				if (isfinite(lanes.costs[slot][lane]))
					add_label(self, v, first + lane, lanes.costs[slot][lane]);
		}
	}
	lanes_free(&lanes);
}

DistanceRows *
distance_rows_create(const Graph *graph, const Places *places, Side side)
{
	Host *host = graph->host;
	Vertex count = graph->metric.count;
	DistanceRows *self = host_new(host, DistanceRows, 1);

	*self = (DistanceRows){.host = host,
						   .width = padded(places->count),
						   .above = graph->hierarchy->up[!side],
						   .rows = host_zeroed(host, const double *, count),
						   .first_label = array_filled(host, count, sizeof(int32_t), -1),
						   .kept = {host},
						   .cache = {host}};
	self->weights = new_row(self, &self->kept);
	for (size_t i = 0; i < self->width; i++)
	{
		host_tick(host, (int64_t) i);
		self->weights[i] = i < (size_t) places->count ? places->weights[i] : 0;
	}
	for (Vertex v = 0; v < count; v++)
	{
		host_tick(host, v);
		if (!graph->hierarchy->in_core[v])
			continue;
		self->rows[v] = new_row(self, &self->kept);
		array_set_all(host, (double *) self->rows[v], self->width, INFINITY);
	}
	search_core(self, graph, places, side);
	self->cache_limit = LEAST(CACHED_ROWS * self->width * sizeof(double), host_spare(host) / 8);
	return self;
}

void
distance_rows_trim(DistanceRows *self)
{
	if (self->cache.used <= self->cache_limit)
		return;
	for (size_t i = 0; i < self->ncached; i++)
	{
		host_tick(self->host, (int64_t) i);
		if (self->cached[i] >= 0)
			self->rows[self->cached[i]] = NULL;
		else
			self->envelopes[~self->cached[i]].low = NULL;
	}
	self->ncached = 0;
	arena_reset(&self->cache);
}

static void
note_cached(DistanceRows *self, int32_t entry)
{
	RESERVE(self->host, self->cached, self->cached_capacity, self->ncached + 1);
	self->cached[self->ncached++] = entry;
}

VECTORISED static void
lower_row(double *restrict row, const double *restrict above, double cost, size_t width, bool first)
{
	if (first)
		for (size_t i = 0; i < width; i++)
			row[i] = above[i] + cost;
	else
		for (size_t i = 0; i < width; i++)
			row[i] = lesser(row[i], above[i] + cost);
}

/* Recurses no deeper than the hierarchy. */
const double *
distance_row_compute(DistanceRows *self, Vertex vertex)
{
	const Arc *first = self->above->arcs + self->above->first[vertex];
	const Arc *end = self->above->arcs + self->above->first[vertex + 1];
	double *row = new_row(self, &self->cache);

	host_poll(self->host);
	if (first == end)
		array_set_all(self->host, row, self->width, INFINITY);
	for (const Arc *arc = first; arc < end; arc++)
		lower_row(row, distance_row(self, arc->to), arc->cost, self->width, arc == first);
	for (int32_t at = self->first_label[vertex]; at >= 0; at = self->labels[at].next)
		row[self->labels[at].place] = lesser(row[self->labels[at].place], self->labels[at].cost);
	note_cached(self, vertex);
	return self->rows[vertex] = row;
}

VECTORISED static void
widen(double *restrict low, double *restrict high, Envelope part, size_t width, bool first)
{
	if (first)
	{
		memcpy(low, part.low, width * sizeof(double));
		memcpy(high, part.high, width * sizeof(double));
		return;
	}
	for (size_t i = 0; i < width; i++)
	{
		low[i] = lesser(low[i], part.low[i]);
		high[i] = greater(high[i], part.high[i]);
	}
}

static bool
has_envelope(DistanceRows *self, const KdTree *kd, int32_t cell)
{
	RESERVE(self->host, self->envelopes, self->envelopes_capacity, kd->ncells);
	while (self->nenvelopes < (size_t) kd->ncells)
		self->envelopes[self->nenvelopes++].low = NULL;
	return self->envelopes[cell].low != NULL;
}

/* Recurses only through small cells. */
Envelope
distance_envelope(DistanceRows *self, KdTree *kd, int32_t cell)
{
	Cell own = kd->cells[cell];
	Arena *arena = own.count > KEPT_ENVELOPE ? &self->kept : &self->cache;
	double *low;
	double *high;

	if (has_envelope(self, kd, cell))
		return self->envelopes[cell];
	low = new_row(self, arena);
	high = new_row(self, arena);
	for (int32_t i = 0; own.count > KD_LEAF && i < 2; i++)
		widen(low, high, distance_envelope(self, kd, kd_halves(kd, cell) + i), self->width, i == 0);
	for (int32_t i = 0; own.count <= KD_LEAF && i < own.count; i++)
	{
		const double *row = distance_row(self, kd->items[own.first + i]);

		widen(low, high, (Envelope){row, row}, self->width, i == 0);
	}
	if (arena == &self->cache)
		note_cached(self, ~cell);
	return self->envelopes[cell] = (Envelope){low, high};
}

/* Recurses no deeper than the k-d tree. */
void
distance_rows_prepare(DistanceRows *self, KdTree *kd, int32_t cell)
{
	if (kd->cells[cell].count <= KEPT_ENVELOPE || has_envelope(self, kd, cell))
		return;
	distance_rows_prepare(self, kd, kd_halves(kd, cell));
	distance_rows_prepare(self, kd, kd_halves(kd, cell) + 1);
	distance_rows_trim(self);
	distance_envelope(self, kd, cell);
}
