/*
 * longest.c
 *	  Scores links by the longest trip, with the witness model and its search.
 */
#include "base/util.h"
#include "solver/network/hierarchy.h"
#include "solver/network/witness_model.h"
#include "solver/plan/engine.h"

typedef struct Longest
{
	Scorer scorer;
	const Planning *plan;
	Request request; /* the model's, changed for each query */
	Model *model;
	Search *search;
	double extent; /* about the longest that a link can be */
} Longest;

static Scored
find_at_once(Longest *self, const LinkQuery *query, Filter *barriers)
{
	BothFilters both;
	Answer answer;

	self->request.question = query->shortest ? QUESTION_SHORTEST : QUESTION_BEST;
	self->request.max_length = query->max_length;
	self->request.least_gain = query->least_gain;
	self->request.filter = filters_combine(&both, query->filter, barriers);
	answer = search_answer(self->search);
	self->request.filter = NULL;
	return (Scored){answer.shortcut, answer.before - answer.diameter};
}

/* The best link that ignores barriers may be clear.  If not, it has at least brought witnesses. */
static Scored
find_among_barriers(Longest *self, const LinkQuery *query)
{
	Filter *barriers = self->plan->request.filter;
	Scored best = find_at_once(self, query, NULL);

	if (best.link.u == NO_VERTEX || barriers->allows(barriers, &best.link))
		return best;
	return find_at_once(self, query, barriers);
}

/*
 * Long links look best, but among barriers few of them are clear.  A good short
 * one rules most of them out unseen, so the length goes up by doubling.
 */
static Scored
find(Scorer *scorer, const LinkQuery *query)
{
	Longest *self = (Longest *) scorer;
	double before = self->model->before.cost;
	LinkQuery step = *query;

	if (self->plan->request.filter == NULL || query->shortest)
		return find_at_once(self, query, self->plan->request.filter);
	for (int halvings = DOUBLINGS;
		 halvings > 0 && ldexp(self->extent, 1 - halvings) < query->max_length; halvings--)
	{
		step.max_length = ldexp(self->extent, -halvings);
		step.least_gain = greater(step.least_gain, find_among_barriers(self, &step).gain -
													   2 * TIE_TOLERANCE * before);
	}
	step.max_length = query->max_length;
	return find_among_barriers(self, &step);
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
	route = witness_route(self->model, worst, row->link, edge, &row->nroute);
	row->after = row->gain > 0 ? worst.cost : row->before;
	row->gain = row->before - row->after;
	row->start = worst.from;
	row->route = host_new(host, int32_t, row->nroute);
	for (int32_t i = 0; i < row->nroute; i++)
	{
		host_tick(host, i);
		row->route[i] = route[i];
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
	require_route(plan, self->model->before);
	self->extent = ends ? kd_radius(ends, 0) : 0;
	self->search = search_create(self->model);
	return &self->scorer;
}
