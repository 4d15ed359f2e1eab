/*
 * families.c
 *	  The schemes of a plan, as a tree for each vertex that their routes start at.
 *
 * A cheapest route has the same works as its part from the first work to the last, which
 * is a cheapest route too.  So only routes that start with a work need be followed, or
 * with edges that cost nothing, among which equal routes could go round in a circle.
 */
#include "solver/plan/works/families.h"

#include "base/tuning.h"
#include "solver/plan/sums/counting.h"

/* What a search knows of the route to a vertex, if that is not the last of its branches. */
#define AT_START (-1)
#define NOT_FOLLOWED (-2)

/* The families that are listed to judge the size of the question. */
#define SAMPLED_FAMILIES 32

/* A node, as it is found.  Parents come first. */
typedef struct Branch
{
	int32_t work;
	int32_t parent; /* or AT_START */
	int32_t depth;
	int32_t size; /* of its subtree, and later the place of its next child */
} Branch;

/* The branch for a route that goes on from one by a work, which it may have had before. */
static int32_t
branch_off(Families *self, int32_t *count, int32_t parent, int32_t work)
{
	RESERVE(self->host, self->branches, self->capacity, (size_t) *count + 1);
	for (int32_t above = parent; above >= 0; above = self->branches[above].parent)
	{
		host_tick(self->host, self->spread.steps++);
		if (self->branches[above].work == work)
			return parent;
	}
	self->branches[*count] =
		(Branch){work, parent, parent < 0 ? 1 : self->branches[parent].depth + 1, 1};
	self->depth = GREATEST(self->depth, self->branches[*count].depth);
	return (*count)++;
}

/*
 * Search from a vertex as far as the span.  Returns the number of branches.  Until a vertex
 * is settled, node_at has the branch before its last arc, and work_to that arc's work.
 */
static int32_t
find_branches(Families *self, Vertex start)
{
	const Adjacency *streets = self->plan->works->streets;
	Spread *spread = &self->spread;
	double span = lesser(self->plan->span * (1 + ROUNDING), DBL_MAX);
	int32_t count = 0;

	spread_offer(spread, start, 0);
	self->node_at[start] = AT_START;
	self->work_to[start] = NO_WORK;
	while (spread->heap.count > 0)
	{
		Entry next = heap_pop(&spread->heap);
		int32_t node = self->node_at[next.vertex];

		if (next.distance > spread->costs[next.vertex])
			continue;
		if (node != NOT_FOLLOWED && self->work_to[next.vertex] != NO_WORK)
			node = branch_off(self, &count, node, self->work_to[next.vertex]);
		else if (node == AT_START && next.distance > 0)
			node = NOT_FOLLOWED;
		for (const Arc *arc = streets->arcs + streets->first[next.vertex];
			 arc < streets->arcs + streets->first[next.vertex + 1]; arc++)
		{
			double cost = next.distance + arc->cost;

			if (cost > span || cost >= spread->costs[arc->to])
				continue;
			spread_offer(spread, arc->to, cost);
			self->node_at[arc->to] = node;
			self->work_to[arc->to] = arc->edge;
		}
	}
	return count;
}

void
families_list(Families *self, Family *family)
{
	Branch *branches;
	int32_t next_root = 0;

	if (family->nodes)
		return;
	family->count = find_branches(self, family->start);
	spread_clear(&self->spread);
	branches = self->branches;
	family->nodes = host_new(self->host, Node, (size_t) family->count + 1);
	for (int32_t i = family->count - 1; i >= 0; i--)
		if (branches[i].parent >= 0)
			branches[branches[i].parent].size += branches[i].size;
	for (int32_t i = 0; i < family->count; i++)
	{
		int32_t *next = branches[i].parent >= 0 ? &branches[branches[i].parent].size : &next_root;
		int32_t at = *next;

		host_tick(self->host, i);
		*next += branches[i].size;
		family->nodes[at] = (Node){branches[i].work, *next, branches[i].depth};
		branches[i].size = at + 1;
	}
}

static void
check_size(Families *self)
{
	int32_t stride = self->count / SAMPLED_FAMILIES + 1;
	double most = lesser(MAX_SCHEMES, 0.5 * (double) host_spare(self->host) / sizeof(Node));
	double schemes = 0;
	double steps = 0;

	for (int32_t i = 1; i < self->count; i += stride)
	{
		schemes += (double) stride * find_branches(self, self->all[i].start);
		steps += (double) stride * (double) self->spread.reached.count;
		spread_clear(&self->spread);
		if (schemes > most || steps > MAX_SCHEME_STEPS)
			self->plan->refuse.too_many_schemes(self->plan, schemes * self->count / (i + stride));
	}
}

/* The streets the other way round. */
static Adjacency *
reverse_streets(Host *host, const Adjacency *streets)
{
	NewArc *arcs = host_new(host, NewArc, streets->first[streets->count]);
	Adjacency *result;

	for (Vertex v = 0; v < streets->count; v++)
		for (uint32_t a = streets->first[v]; a < streets->first[v + 1]; a++)
		{
			host_tick(host, a);
			arcs[a] =
				(NewArc){v, streets->arcs[a].to, streets->arcs[a].edge, streets->arcs[a].cost};
		}
	result = adjacency_of_arcs(host, streets->count, arcs, (int32_t) streets->first[streets->count],
							   BACKWARD);
	host_free(host, arcs);
	return result;
}

static bool
starts_a_work(const Adjacency *streets, Vertex vertex)
{
	for (uint32_t a = streets->first[vertex]; a < streets->first[vertex + 1]; a++)
		if (streets->arcs[a].edge != NO_WORK)
			return true;
	return false;
}

Families
families_create(Host *host, const Planning *plan)
{
	const Works *works = plan->works;
	Vertex count = works->streets->count;
	Families self = {.host = host, .plan = plan, .count = 1, .depth = 1};
	Node *alone = host_new(host, Node, works->count);

	for (int32_t work = 0; work < works->count; work++)
	{
		host_tick(host, work);
		alone[work] = (Node){work, work + 1, 1};
	}
	self.all = host_new(host, Family, plan->span > 0 ? (size_t) count + 1 : 1);
	self.all[0] =
		(Family){.state = UNSURVEYED, .start = NO_VERTEX, .count = works->count, .nodes = alone};
	if (plan->span == 0)
		return self;

	self.family_at = host_zeroed(host, int32_t, count);
	for (Vertex v = 0; v < count; v++)
	{
		host_tick(host, v);
		if (!starts_a_work(works->streets, v))
			continue;
		self.family_at[v] = self.count;
		self.all[self.count++] = (Family){.state = UNLISTED, .start = v};
	}
	self.back = plan->graph->directed ? reverse_streets(host, works->streets) : works->streets;
	self.spread = spread_create(host, count);
	self.node_at = host_new(host, int32_t, count);
	self.work_to = host_new(host, int32_t, count);
	check_size(&self);
	return self;
}

void
families_wake(Families *self, const int32_t *works, int32_t count)
{
	const Works *all = self->plan->works;
	Spread *spread = &self->spread;

	self->all[0].state = UNSURVEYED;
	if (self->count == 1)
		return;
	for (const int32_t *work = works; work < works + count; work++)
		for (int32_t a = all->first_arc[*work]; a < all->first_arc[*work + 1]; a++)
			spread_offer(spread, all->arcs[a].from, 0);
	spread_to(spread, self->back, lesser(self->plan->span * (1 + 1000 * ROUNDING), DBL_MAX), NULL);
	for (size_t i = 0; i < spread->reached.count; i++)
	{
		host_tick(self->host, (int64_t) i);
		self->all[self->family_at[spread->reached.entries[i].vertex]].state = UNSURVEYED;
	}
	spread_clear(spread);
}

/* A work on the way down a tree, and how many of those so far are wanted. */
typedef struct Step
{
	int32_t work;
	int32_t wanted;
} Step;

Scheme
families_cover(Families *self, const bool *allowed, const bool *wanted)
{
	Step *path = host_zeroed(self->host, Step, (size_t) self->depth + 1);
	Scheme best = {0, host_new(self->host, int32_t, self->depth)};
	int32_t most = 0;

	for (const Family *family = self->all; family < self->all + self->count; family++)
		for (int32_t at = 0; at < family->count;)
		{
			Node node = family->nodes[at];

			host_tick(self->host, self->spread.steps++);
			at = allowed[node.work] ? at + 1 : node.end;
			if (!allowed[node.work])
				continue;
			path[node.depth] = (Step){node.work, path[node.depth - 1].wanted + wanted[node.work]};
			if (path[node.depth].wanted <= most)
				continue;
			most = path[node.depth].wanted;
			for (best.count = 0; best.count < node.depth; best.count++)
				best.works[best.count] = path[best.count + 1].work;
		}
	host_free(self->host, path);
	works_sort(self->host, best.works, best.count);
	return best;
}
