/*
 * hub_model.c
 *	  Sums over trips of several purposes, or between a handful of places and any others.
 *
 * Each purpose, or each of those places, is a hub with a nearest model of its own.  The sum
 * of their bounds is a bound, and the sum of their gains is the gain.
 */
#include "solver/plan/sums/hub_model.h"

#include "solver/plan/sums/nearest_model.h"

typedef struct Hubs
{
	SumModel model;
	Host *host;
	int32_t count;
	SumModel **models;
} Hubs;

static double
bound_link(SumModel *model, const Shortcut *link, int stage)
{
	Hubs *self = (Hubs *) model;
	double sum = 0;

	for (int32_t i = 0; i < self->count; i++)
		sum += self->models[i]->bound_link(self->models[i], link, stage);
	return sum;
}

static double
bound_cells(SumModel *model, int32_t a, int32_t b, double price, int stage)
{
	Hubs *self = (Hubs *) model;
	double sum = 0;

	for (int32_t i = 0; i < self->count; i++)
		sum += self->models[i]->bound_cells(self->models[i], a, b, price, stage);
	return sum;
}

static void
rebuild(SumModel *model, const Graph *graph, Changes *changes)
{
	Hubs *self = (Hubs *) model;

	for (int32_t i = 0; i < self->count; i++)
	{
		host_poll(self->host);
		self->models[i]->rebuild(self->models[i], graph, changes);
	}
}

static double
total(SumModel *model)
{
	Hubs *self = (Hubs *) model;
	double sum = 0;

	for (int32_t i = 0; i < self->count; i++)
		sum += self->models[i]->total(self->models[i]);
	return sum;
}

double
hub_model_cost(const Planning *plan, const Graph *graph)
{
	double hubs = plan->demand.places[smaller_side(&plan->demand)].count;
	double entries = hubs * graph->metric.count;

	if (plan->demand.kind != DEMAND_PAIRS || entries * HUB_COST > MAX_MATRIX_WORK ||
		entries * HUB_BYTES > 0.75 * (double) host_spare(graph->host))
		return INFINITY;
	return hubs * HUB_COST;
}

SumModel *
hub_model(Host *host, const Planning *plan, Graph *graph, KdTree *ends)
{
	Hubs *self = host_new(host, Hubs, 1);

	self->host = host;
	self->count = hubs_count(&plan->demand);
	self->models = host_new(host, SumModel *, self->count);
	for (int32_t i = 0; i < self->count; i++)
	{
		host_progress_share(host, "measuring trips", (double) i / self->count);
		host_poll(host);
		self->models[i] = nearest_model(host, plan, graph, ends, hub_of(plan, i));
	}
	self->model = (SumModel){.bound_link = bound_link,
							 .link_stages = self->models[0]->link_stages,
							 .unchecked_stages = 1,
							 .bound_cells = bound_cells,
							 .cell_stages = self->models[0]->cell_stages,
							 .rebuild = rebuild,
							 .total = total};

	/*
	 * The second bound on two cells takes a search for each hub.  Purposes seldom gain most by
	 * the same link, so the sum of those rules out too little to pay for them.
	 */
	if (plan->demand.kind == DEMAND_PURPOSES)
		self->model.cell_stages = 1;
	return &self->model;
}
