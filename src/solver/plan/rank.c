/*
 * rank.c
 *	  The best links and schemes, each alone, that are not just variants of each other.
 */
#include "base/rtree.h"
#include "base/util.h"
#include "solver/plan/engine.h"

/* A link's two ends, flattened. */
typedef struct Ends
{
	double points[2][RTREE_MAX_DIM];
} Ends;

/* Those of a scheme, which are near nothing. */
#define NO_ENDS ((Ends){{{INFINITY}, {INFINITY}}})

/* For each end of the first so many rows: bit r % 64 is set if row r's is near all of a cell. */
typedef struct Nearness
{
	size_t nrows;
	uint64_t rows[2];
} Nearness;

/* Allows what is not in the ranking yet, nor too like what is. */
typedef struct Distinct
{
	Filter filter;
	Host *host;
	const Metric *metric;
	double apart;
	const PlanRows *rows;
	Ends *ends; /* by row */
	size_t capacity;
	bool *taken; /* by a shortcut's candidate */
	bool *works_taken;
	Members members;
	Nearness *nearness; /* by cell */
	int32_t ncells;
	size_t nearness_capacity;
} Distinct;

static Ends
flatten_ends(const Metric *metric, const Shortcut *link)
{
	Ends ends;

	space_flatten(&metric->space, metric_point(metric, link->u), ends.points[0]);
	space_flatten(&metric->space, metric_point(metric, link->v), ends.points[1]);
	return ends;
}

static bool
is_near(const Distinct *self, Vertex a, const double *flat_a, Vertex b, const double *flat_b)
{
	const Metric *metric = self->metric;

	return space_distance(&(Space){space_flat_dim(&metric->space)}, flat_a, flat_b) <=
			   self->apart + metric_error(metric) &&
		   metric_distance(metric, a, b) <= self->apart;
}

static bool
allows(Filter *filter, const Shortcut *link)
{
	const Distinct *self = (Distinct *) filter;
	Ends own;

	if (link->candidate > 0 && self->taken[link->candidate])
		return false;
	if (self->apart < 0)
		return true;
	own = flatten_ends(self->metric, link);
	for (size_t row = 0; row < self->rows->count; row++)
	{
		const Shortcut *earlier = &self->rows->rows[row].link;

		host_tick(self->host, (int64_t) row);
		for (int turn = 0; turn < 2 && earlier->u != NO_VERTEX; turn++)
			if (is_near(self, link->u, own.points[0], turn ? earlier->v : earlier->u,
						self->ends[row].points[turn]) &&
				is_near(self, link->v, own.points[1], turn ? earlier->u : earlier->v,
						self->ends[row].points[!turn]))
				return false;
	}
	return true;
}

/* Under 1,000 km, a geodesic is less than 1% longer than its chord. */
static bool
cell_is_near(const Distinct *self, const KdTree *kd, int32_t cell, const double *point)
{
	double reach =
		self->metric->space.spheroid ? 0.99 * lesser(self->apart, 1e6) : self->apart * (1 - 1e-12);
	double squares = 0;

	for (int axis = 0; axis < kd->flat.space.dim; axis++)
	{
		Range range = kd_axes(kd, cell)[axis];
		double farthest = greater(point[axis] - range.low, range.high - point[axis]);

		squares += farthest * farthest;
	}
	return squares < reach * reach;
}

/* The nearness of a cell, brought up to date. */
static inline Nearness
nearness_of(Distinct *self, const KdTree *kd, int32_t cell)
{
	Nearness *known;

	RESERVE(self->host, self->nearness, self->nearness_capacity, (size_t) cell + 1);
	for (; self->ncells <= cell; self->ncells++)
		self->nearness[self->ncells] = (Nearness){0};
	known = &self->nearness[cell];
	for (; known->nrows < self->rows->count; known->nrows++)
	{
		host_tick(self->host, (int64_t) known->nrows);
		for (int end = 0; end < 2; end++)
			if (cell_is_near(self, kd, cell, self->ends[known->nrows].points[end]))
				known->rows[end] |= (uint64_t) 1 << known->nrows % 64;
	}
	return *known;
}

static bool
allows_cells(Filter *filter, KdTree *kd, int32_t a, int32_t b)
{
	Distinct *self = (Distinct *) filter;
	Nearness one;
	Nearness other;

	if (self->apart <= 0)
		return true;
	one = nearness_of(self, kd, a);
	other = nearness_of(self, kd, b);
	for (int turn = 0; turn < 2; turn++)
		for (uint64_t bits = one.rows[turn] & other.rows[!turn]; bits != 0; bits &= bits - 1)
			for (size_t row = __builtin_ctzll(bits); row < self->rows->count; row += 64)
				if (cell_is_near(self, kd, a, self->ends[row].points[turn]) &&
					cell_is_near(self, kd, b, self->ends[row].points[!turn]))
					return false;
	return true;
}

static void
add_row(Engine *engine, Distinct *distinct, Scored scored, double before, PlanRows *rows)
{
	RESERVE(engine->host, distinct->ends, distinct->capacity, rows->count + 1);
	distinct->ends[rows->count] =
		is_scheme(&scored) ? NO_ENDS : flatten_ends(distinct->metric, &scored.link);
	for (int32_t i = 0; i < scored.scheme.count; i++)
		distinct->works_taken[scored.scheme.works[i]] = true;
	distinct->taken[scored.link.candidate] = true;
	engine_add_row(engine, scored, before, rows);
	if (engine->rivals)
	{
		Layout listed;

		members_add(engine->host, &distinct->members, scored);
		listed = layout_of(engine->host, distinct->members.all, distinct->members.count);
		rivals_choose(engine->rivals, &listed);
		layout_free(engine->host, &listed);
	}
}

/* The candidates' numbers in the order of ties. */
static Keyed *
order_candidates(Host *host, const Planning *plan)
{
	const Request *request = &plan->request;
	Keyed *order = host_new(host, Keyed, request->ncandidates);

	for (int pass = 0; pass < 4; pass++)
	{
		for (int32_t i = 0; i < request->ncandidates; i++)
		{
			int32_t item = pass == 0 ? i : order[i].item;
			const Shortcut *link = &request->candidates[item];

			host_tick(host, i);
			order[i] = (Keyed){pass < 2 ? key_of_integer(metric_id(&plan->graph->metric,
																   pass == 0 ? link->v : link->u))
										: key_of_double(pass == 2 ? link->length : link->price),
							   item};
		}
		sort_keyed(host, order, request->ncandidates);
	}
	return order;
}

PlanRows
plan_rank(Host *host, const Planning *plan, int32_t links, double apart)
{
	const Request *request = &plan->request;
	Engine engine = engine_create(host, plan);
	Keyed *order = order_candidates(host, plan);
	PlanRows rows = {0};
	int32_t last =
		request->ncandidates > 0 ? request->candidates[request->ncandidates - 1].candidate : 0;
	Distinct distinct = {{allows, allows_cells},
						 host,
						 &plan->graph->metric,
						 apart,
						 &rows,
						 .taken = host_zeroed(host, bool, (size_t) last + 1),
						 .works_taken =
							 host_zeroed(host, bool, plan->works ? plan->works->count : 0)};
	LinkQuery query = {.prefer = plan->by_value ? BEST_VALUE : MOST_GAIN,
					   .max_outlay = INFINITY,
					   .filter = &distinct.filter,
					   .taken = distinct.works_taken,
					   .narrower = true,
					   .more = links - 1};

	engine_build(&engine, NULL, 0);
	while (rows.count < (size_t) links)
	{
		Scored best = engine_find(&engine, &query);

		if (!is_found(&best))
			break;
		add_row(&engine, &distinct, best,
				rows.count > 0 ? rows.rows[0].before : engine_figure(&engine), &rows);
	}

	/* A proposal gets its row even if it gains nothing, unless there are rules. */
	for (int32_t i = 0; i < request->ncandidates && rows.count < (size_t) links; i++)
	{
		const Shortcut *link = &request->candidates[order[i].item];

		host_poll(host);
		if (plan->rules == NULL && allows(&distinct.filter, link))
			add_row(&engine, &distinct, (Scored){*link, 0},
					rows.count > 0 ? rows.rows[0].before : engine_figure(&engine), &rows);
	}
	engine_finish(&engine);
	return rows;
}
