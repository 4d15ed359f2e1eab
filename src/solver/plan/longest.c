/*
 * longest.c
 *	  Scores links by the longest trip, with the witness model and its search.
 */
#include "solver/network/hierarchy.h"
#include "solver/network/witness_model.h"
#include "solver/plan/engine.h"
#include "solver/util.h"

typedef struct Longest
{
	Scorer scorer;
	const Planning *plan;
	Request request; /* the model's, changed for each query */
	Model *model;
	Search *search;
} Longest;

static Scored
find(Scorer *scorer, const Query *query)
{
	Longest *self = (Longest *) scorer;
	BothFilters both;
	Answer answer;

	self->request.question = query->shortest ? QUESTION_SHORTEST : QUESTION_BEST;
	self->request.max_length = query->max_length;
	self->request.least_gain = query->least_gain;
	self->request.filter = filters_combine(&both, query->filter, self->plan->request.filter);
	answer = search_answer(self->search);
	self->request.filter = NULL;
	return (Scored){answer.shortcut, answer.before - answer.diameter};
}

static double
figure(Scorer *scorer)
{
	return ((Longest *) scorer)->model->before.cost;
}

static double
gain(Scorer *scorer, Shortcut link)
{
	double after = search_measure(((Longest *) scorer)->search, &link).cost;

	return after <= gain_threshold(figure(scorer)) ? figure(scorer) - after : 0;
}

static void
describe(Scorer *scorer, Host *host, int32_t edge, PlanRow *row)
{
	Longest *self = (Longest *) scorer;
	Trip worst = search_measure(self->search, &row->link);
	int32_t *route;

	if (self->plan->demand.same && !self->plan->graph->directed)
		worst = trip_in_id_order(self->model->metric, worst);
	route = witness_route(self->model, worst, row->link, &row->nroute);
	row->after = row->gain > 0 ? worst.cost : row->before;
	row->gain = row->before - row->after;
	row->start = worst.from;
	row->route = host_new(host, int32_t, row->nroute);
	for (int32_t i = 0; i < row->nroute; i++)
	{
		host_tick(host, i);
		row->route[i] = route[i] < 0 ? edge : route[i];
	}
	host_free(self->model->host, route);
}

Scorer *
longest_scorer(const Planning *plan, Graph *graph, KdTree *ends)
{
	Longest *self = host_new(graph->host, Longest, 1);

	*self = (Longest){{find, gain, figure, 1, describe}, plan, plan->request};
	if (graph->metric.count >= LEAST_CONTRACTED)
		graph->hierarchy = hierarchy_create(graph, DEGREE_FOR_FEW_MAPS);
	self->model = witness_model_create(graph, &plan->demand, ends, &self->request);
	if (isinf(self->model->before.cost))
		plan->refuse.no_route(plan, self->model->before);
	self->search = search_create(self->model);
	return &self->scorer;
}
