/*
 * longest.c
 *	  Scores links by the longest trip, with the witness model and its search.
 */
#include "solver/plan/longest.h"
#include "base/util.h"
#include "solver/network/hierarchy.h"
#include "solver/network/witness_model.h"

typedef struct Longest
{
	Scorer scorer;
	const Planning *plan;
	Request request; /* the model's, changed for each query */
	Model *model;
	Search *search;
	double extent; /* about the longest that a link can be */
} Longest;

/* Answer the request as it stands, with a query's filter and perhaps the plan's. */
static Scored
find_at_once(Longest *self, const LinkQuery *query, Filter *barriers)
{
	BothFilters both;
	Answer answer;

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
find_by_doubling(Longest *self, const LinkQuery *query)
{
	Request *request = &self->request;
	double max_length = request->max_length;

	for (int halvings = DOUBLINGS; halvings > 0 && ldexp(self->extent, 1 - halvings) < max_length;
		 halvings--)
	{
		Scored best;
		double tied;

		request->max_length = ldexp(self->extent, -halvings);
		best = find_among_barriers(self, query);
		tied = best.gain - 2 * TIE_TOLERANCE * self->model->before.cost;
		if (request->question == QUESTION_BEST)
			request->least_gain = greater(request->least_gain, tied);
		else if (tied > 0)
			request->least_value = tied / best.link.outlay;
	}
	request->max_length = max_length;
	return find_among_barriers(self, query);
}

static Scored
ask(Longest *self, const LinkQuery *query, Question question, double max_outlay)
{
	Request *request = &self->request;

	*request = self->plan->request;
	request->question = question;
	request->max_outlay = max_outlay;
	request->least_gain = query->least_gain;
	if (request->candidates == NULL)
		request->max_length =
			lesser(request->max_length, length_within(request->pricing, max_outlay));
	if (request->max_length < 0)
		return NO_LINK;
	if (request->filter == NULL || question == QUESTION_LEAST_OUTLAY)
		return find_at_once(self, query, request->filter);
	return find_by_doubling(self, query);
}

static Scored
find(Scorer *scorer, const LinkQuery *query)
{
	Longest *self = (Longest *) scorer;
	Scored free_link;

	if (query->prefer != BEST_VALUE)
		return ask(self, query, query->prefer == MOST_GAIN ? QUESTION_BEST : QUESTION_LEAST_OUTLAY,
				   query->max_outlay);
	free_link = ask(self, query, QUESTION_BEST, lesser(0, query->max_outlay));
	return free_link.link.u != NO_VERTEX ? free_link
										 : ask(self, query, QUESTION_VALUE, query->max_outlay);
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
	Trip worst = row_take_worst(self->plan, row, search_measure(self->search, &row->link));
	int32_t *route = witness_route(self->model, worst, row->link, edge, &row->nroute);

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

	*self = (Longest){{find, gain, figure, describe}, plan, plan->request};
	if (graph->metric.count >= LEAST_CONTRACTED)
		graph->hierarchy = hierarchy_create(graph, DEGREE_FOR_FEW_MAPS);
	self->model = witness_model_create(graph, &plan->demand, ends, &self->request);
	require_route(plan, self->model->before);
	self->extent = ends ? kd_radius(ends, 0) : 0;
	self->search = search_create(self->model);
	return &self->scorer;
}
