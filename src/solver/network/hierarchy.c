/*
 * hierarchy.c
 *	  A partial contraction hierarchy, for distances to all vertices.
 *
 * Each round contracts an independent set of the vertices of least degree, and
 * joins the neighbours of each.  There is no search for witness paths beyond
 * single edges: at such low degrees it would cost more than it saves.
 */
#include "solver/network/hierarchy.h"

#include "base/util.h"

/* Updating a neighbour takes a pass over its list, so the neighbours of a hub stay. */
#define HUB_DEGREE 128

/* A higher degree is allowed once a round contracts less than one vertex in so many. */
#define SLOW_ROUND 12

typedef struct Neighbour
{
	Vertex vertex;
	double cost[2]; /* by Direction: to it, and from it */
} Neighbour;

/* A vertex's neighbours, in the pool.  Once it is contracted they no longer change. */
typedef struct List
{
	size_t first;
	int32_t count;
	int32_t room;
} List;

typedef struct Contraction
{
	Host *host;
	List *lists;
	Neighbour *pool;
	size_t size;
	size_t capacity;
	int32_t *place;	  /* by vertex: where it may be in the list at hand */
	uint8_t *blocked; /* by vertex: the last round in which a neighbour was contracted */
} Contraction;

/* Add a neighbour to a list whose places are set, or lower its costs. */
static inline void
connect(Contraction *self, List *list, Neighbour offered)
{
	int32_t at = self->place[offered.vertex];
	Neighbour *held = self->pool + list->first;

	if (at < list->count && held[at].vertex == offered.vertex)
	{
		held[at].cost[FORWARD] = lesser(held[at].cost[FORWARD], offered.cost[FORWARD]);
		held[at].cost[BACKWARD] = lesser(held[at].cost[BACKWARD], offered.cost[BACKWARD]);
		return;
	}
	if (isinf(lesser(offered.cost[FORWARD], offered.cost[BACKWARD])))
		return;
	if (list->count == list->room)
	{
		list->room = 2 * list->room + 2;
		RESERVE(self->host, self->pool, self->capacity, self->size + list->room);
		memcpy(self->pool + self->size, self->pool + list->first, list->count * sizeof(Neighbour));
		list->first = self->size;
		self->size += list->room;
	}
	self->place[offered.vertex] = list->count;
	self->pool[list->first + list->count++] = offered;
}

static void
list_neighbours(Contraction *self, const Graph *graph)
{
	int ndirections = graph->directed ? 2 : 1;
	Vertex count = graph->metric.count;

	RESERVE(self->host, self->pool, self->capacity,
			(ndirections + 1) * (size_t) graph->ways[FORWARD]->first[count] + 1);
	for (Vertex v = 0; v < count; v++)
	{
		List *list = &self->lists[v];

		*list = (List){self->size};
		for (int direction = 0; direction < ndirections; direction++)
			list->room +=
				(int32_t) (graph->ways[direction]->first[v + 1] - graph->ways[direction]->first[v]);
		host_tick(self->host, v);
		for (int direction = 0; direction < ndirections; direction++)
		{
			const Adjacency *ways = graph->ways[direction];

			for (const Arc *arc = ways->arcs + ways->first[v];
				 arc < ways->arcs + ways->first[v + 1]; arc++)
			{
				Neighbour neighbour = {arc->to, {arc->cost, arc->cost}};

				if (graph->directed)
					neighbour.cost[!direction] = INFINITY;
				if (arc->to != v)
					connect(self, list, neighbour);
			}
		}
		list->room = list->count;
		self->size += list->room;
	}
}

/* Join each two neighbours of a vertex by way of it, and take it out of their lists. */
static void
contract(Contraction *self, Vertex v, int round)
{
	List own = self->lists[v];

	for (int32_t i = 0; i < own.count; i++)
	{
		Neighbour a = self->pool[own.first + i];
		List *list = &self->lists[a.vertex];
		Neighbour *held = self->pool + list->first;

		for (int32_t at = 0; at < list->count; at++)
			self->place[held[at].vertex] = at;
		held[self->place[v]] = held[--list->count];
		self->place[held[list->count].vertex] = self->place[v];
		for (int32_t j = 0; j < own.count; j++)
		{
			Neighbour b = self->pool[own.first + j];

			if (j != i)
				connect(self, list,
						(Neighbour){b.vertex,
									{a.cost[BACKWARD] + b.cost[FORWARD],
									 b.cost[BACKWARD] + a.cost[FORWARD]}});
		}
		self->blocked[a.vertex] = (uint8_t) round;
	}
}

static bool
may_contract(const Contraction *self, Vertex v, int degree, int round)
{
	List list = self->lists[v];

	if (list.count > degree || self->blocked[v] == round)
		return false;
	for (int32_t i = 0; i < list.count; i++)
		if (self->lists[self->pool[list.first + i].vertex].count > HUB_DEGREE)
			return false;
	return true;
}

static void
run_rounds(Contraction *self, Hierarchy *hierarchy, Vertex count, int max_degree)
{
	Vertex *left = array_identity(self->host, count);
	int degree = 2;

	for (int round = 1; round <= HIERARCHY_MAX_DEPTH && degree <= max_degree && count > 0; round++)
	{
		Vertex kept = 0;

		for (Vertex i = 0; i < count; i++)
		{
			host_tick(self->host, i);
			if (!may_contract(self, left[i], degree, round))
			{
				left[kept++] = left[i];
				continue;
			}
			contract(self, left[i], round);
			hierarchy->in_core[left[i]] = false;
			hierarchy->order[hierarchy->ncontracted++] = left[i];
		}
		if (count - kept <= count / SLOW_ROUND)
			degree += 1 + degree / 6;
		count = kept;
	}
	host_free(self->host, left);
}

/* Drop the arcs of each vertex that two others, by way of a neighbour, undercut. */
static void
drop_detours(Contraction *self, Vertex count)
{
	for (Vertex v = 0; v < count; v++)
	{
		List list = self->lists[v];
		Neighbour *own = self->pool + list.first;

		host_tick(self->host, v);
		if (list.count < 4 || list.count > HUB_DEGREE)
			continue;
		for (int32_t i = 0; i < list.count; i++)
			self->place[own[i].vertex] = i;
		for (int32_t i = 0; i < list.count; i++)
		{
			List other = self->lists[own[i].vertex];

			for (int32_t j = 0; j < other.count && other.count <= HUB_DEGREE; j++)
			{
				const Neighbour *onward = &self->pool[other.first + j];
				int32_t at = self->place[onward->vertex];

				if (at >= list.count || own[at].vertex != onward->vertex)
					continue;
				for (int direction = 0; direction < 2; direction++)
					if (own[i].cost[direction] + onward->cost[direction] < own[at].cost[direction])
						own[at].cost[direction] = INFINITY;
			}
		}
	}
}

/* The lists of some vertices, or of all if that is NULL, as arcs. */
static Adjacency *
as_arcs(const Contraction *self, const Vertex *vertices, Vertex count, Direction direction)
{
	Adjacency *result = host_new(self->host, Adjacency, 1);
	size_t total = 0;

	for (Vertex i = 0; i < count; i++)
	{
		host_tick(self->host, i);
		total += self->lists[vertices ? vertices[i] : i].count;
	}
	host_check_count(self->host, total / 4);
	*result = (Adjacency){self->host, count, host_new(self->host, uint32_t, (size_t) count + 1),
						  host_new(self->host, Arc, total)};
	total = 0;
	for (Vertex i = 0; i < count; i++)
	{
		List list = self->lists[vertices ? vertices[i] : i];

		host_tick(self->host, i);
		result->first[i] = (uint32_t) total;
		for (const Neighbour *n = self->pool + list.first; n < self->pool + list.first + list.count;
			 n++)
			if (isfinite(n->cost[direction]))
				result->arcs[total++] = (Arc){n->vertex, -1, n->cost[direction]};
	}
	result->first[count] = (uint32_t) total;
	return result;
}

Hierarchy *
hierarchy_create(const Graph *graph, int max_degree)
{
	Host *host = graph->host;
	Vertex count = graph->metric.count;
	Hierarchy *hierarchy = host_zeroed(host, Hierarchy, 1);
	Contraction self = {.host = host,
						.lists = host_new(host, List, count),
						.place = host_zeroed(host, int32_t, count),
						.blocked = host_zeroed(host, uint8_t, count)};

	hierarchy->order = host_new(host, Vertex, count);
	hierarchy->in_core = array_filled(host, count, sizeof(bool), true);
	list_neighbours(&self, graph);
	run_rounds(&self, hierarchy, count, max_degree);
	drop_detours(&self, count);
	for (Direction direction = FORWARD; direction <= BACKWARD; direction++)
	{
		bool same = direction == BACKWARD && !graph->directed;

		hierarchy->up[direction] =
			same ? hierarchy->up[FORWARD] : as_arcs(&self, NULL, count, direction);
		hierarchy->sweep[direction] =
			same ? hierarchy->sweep[FORWARD]
				 : as_arcs(&self, hierarchy->order, hierarchy->ncontracted, direction);
	}
	host_free(host, self.lists);
	host_free(host, self.pool);
	host_free(host, self.place);
	host_free(host, self.blocked);
	return hierarchy;
}

/* A search forward reaches a contracted vertex by an arc that leads up from it backward. */
void
hierarchy_distances(const Hierarchy *hierarchy, Direction direction, const Vertex *sources,
					int32_t count, double *distance)
{
	const Adjacency *sweep = hierarchy->sweep[!direction];

	dijkstra(hierarchy->up[direction], sources, count, distance);
	for (int32_t i = hierarchy->ncontracted - 1; i >= 0; i--)
	{
		double least = distance[hierarchy->order[i]];

		host_tick(sweep->host, i);
		for (uint32_t a = sweep->first[i]; a < sweep->first[i + 1]; a++)
			least = lesser(least, distance[sweep->arcs[a].to] + sweep->arcs[a].cost);
		distance[hierarchy->order[i]] = least;
	}
}
