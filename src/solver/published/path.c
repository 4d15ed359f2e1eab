/*
 * path.c
 *	  Sends a question about a path to the paper's algorithm for it.
 */
#include "solver/published/path.h"

#include "solver/published/caterpillar.h"
#include "solver/published/decision.h"
#include "solver/published/published.h"

Answer
published_path_solve(Host *host, const Path *path, const Request *request)
{
	double before = path->along[path->metric.count - 1];
	Answer answer = {true, NO_SHORTCUT, before, before};
	Caterpillar body;

	if (before == 0)
		return answer;
	if (request->question == QUESTION_BEST)
		answer.shortcut = parametric_search(host, path, request);
	else if (request->question == QUESTION_APPROX)
		answer.shortcut = wspd_search(host, path, request);
	else if (request->diameter < gain_threshold(before))
	{
		Decision decision = decision_create(host, path, request);

		answer.shortcut = decision_run(&decision, decision_target(request->diameter, before));
		answer.reached = answer.shortcut.u != NO_VERTEX;
	}
	if (answer.shortcut.u == NO_VERTEX)
		return answer;

	body = caterpillar_create(host, path->metric.count, path->along, NULL);
	answer.diameter =
		caterpillar_diameter(&body, answer.shortcut.u, answer.shortcut.v, answer.shortcut.price);
	return request->question == QUESTION_DECIDE
			   ? answer
			   : answer_with(answer.shortcut, answer.diameter, before);
}
