/*
 * directions.c
 *	  Places the vertices of edges that are drawn either way, but otherwise agree exactly.
 *
 * A vertex lies at a point that all its edges have as an end.  Two edges that go
 * different ways leave only one.  A dead end takes what its neighbour leaves.
 */
#include "topology/directions.h"

#include "base/util.h"

typedef struct Resolver
{
	const Rows *rows;
	const Edge *edges;
	size_t dim;
	double *choices;  /* two points for each vertex, alike once it is settled */
	uint8_t *degrees; /* by vertex, up to 2 */
} Resolver;

static inline double *
choice(const Resolver *self, Vertex vertex, int which)
{
	return self->choices + (2 * (size_t) vertex + which) * self->dim;
}

/* This file does not branch on an edge's direction, which the processor cannot predict. */
static inline bool
same(const Resolver *self, const double *a, const double *b)
{
	bool equal = true;

	for (size_t axis = 0; axis < self->dim; axis++)
		equal &= a[axis] == b[axis];
	return equal;
}

/*
 * Keep those of a vertex's possible positions that are one of two points.  Returns
 * whether any is left.
 */
static inline bool
narrow(const Resolver *self, Vertex vertex, const double *a, const double *b)
{
	double *held[2] = {choice(self, vertex, 0), choice(self, vertex, 1)};
	bool kept[2];

	for (int i = 0; i < 2; i++)
		kept[i] = (int) same(self, held[i], a) | (int) same(self, held[i], b);
	for (size_t axis = 0; axis < self->dim; axis++)
	{
		double first = held[!kept[0]][axis];

		held[1][axis] = held[kept[1]][axis];
		held[0][axis] = first;
	}
	return kept[0] || kept[1];
}

static inline bool
meet_edge(const Resolver *self, int32_t row, Vertex vertex)
{
	const double *ends = rows_end(self->rows, row, 0);

	if (self->degrees[vertex] > 0)
	{
		self->degrees[vertex] = 2;
		return narrow(self, vertex, ends, ends + self->dim);
	}
	self->degrees[vertex] = 1;
	for (size_t i = 0; i < 2 * self->dim; i++)
		choice(self, vertex, 0)[i] = ends[i];
	return true;
}

static inline bool
is_settled(const Resolver *self, Vertex vertex)
{
	return same(self, choice(self, vertex, 0), choice(self, vertex, 1));
}

/*
 * Put a vertex at whichever end of a row its other vertex has not taken.  An edge with
 * no neighbours stays as drawn.
 */
static inline bool
fit_edge(const Resolver *self, int32_t row)
{
	Vertex vertices[2] = {self->edges[row].source, self->edges[row].target};
	int known = !is_settled(self, vertices[0]);
	const double *left;

	if (!is_settled(self, vertices[known]))
	{
		if (self->degrees[vertices[0]] + self->degrees[vertices[1]] > 2)
			return false;
		left = rows_end(self->rows, row, known);
		narrow(self, vertices[known], left, left);
	}
	left = rows_end(self->rows, row,
					same(self, choice(self, vertices[known], 0), rows_end(self->rows, row, 0)));
	return narrow(self, vertices[!known], left, left);
}

static inline bool
go_through_edges(const Resolver *self, bool fitting)
{
	bool agreed = true;

	for (int32_t i = 0; i < self->rows->count && agreed; i++)
	{
		const Edge *edge = &self->edges[i];

		host_tick(self->rows->host, i);
		if (i + LOOKAHEAD < self->rows->count)
		{
			__builtin_prefetch(choice(self, edge[LOOKAHEAD].source, 0));
			__builtin_prefetch(choice(self, edge[LOOKAHEAD].target, 0));
		}
		if (row_is_placed(&self->rows->rows[i]) && edge->source != edge->target)
			agreed = fitting ? fit_edge(self, i)
							 : meet_edge(self, i, edge->source) && meet_edge(self, i, edge->target);
	}
	return agreed;
}

bool
directions_resolve(Host *host, const Rows *rows, const Network *network, double *coords)
{
	Vertex count = network->metric.count;
	Resolver self = {rows, network->edges, rows->space.dim,
					 host_alloc(host, count, 2 * sizeof(double) * rows->space.dim),
					 host_zeroed(host, uint8_t, count)};
	bool agreed = go_through_edges(&self, false) && go_through_edges(&self, true);

	for (Vertex v = 0; v < count && agreed; v++)
	{
		host_tick(host, v);
		for (size_t axis = 0; axis < self.dim; axis++)
			coords[v * self.dim + axis] =
				self.degrees[v] > 0 ? choice(&self, v, 0)[axis] + 0.0 : NAN;
	}
	host_free(host, self.choices);
	host_free(host, self.degrees);
	return agreed;
}
