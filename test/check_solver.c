/*
 * check_solver.c
 *	  Holds every mode of both solvers to brute force: Floyd and Warshall's
 *	  distances, and then every trip with every shortcut.
 */
#include "base/util.h"
#include "case.h"
#include "solver/published/published.h"
#include "solver/solve.h"
#include "solver/spine/tree.h"

typedef struct Truth
{
	const Case *problem;
	Vertex count;
	double distance[MAX_VERTICES][MAX_VERTICES];
	double before;
	double optimum;
	double noise; /* diameters this close may compare either way */
	int nshortcuts;
	Shortcut shortcuts[MAX_VERTICES * MAX_VERTICES / 2]; /* all that may be built */
	double diameters[MAX_VERTICES * MAX_VERTICES / 2];	 /* exact if near the optimum */
} Truth;

static double
trip_with(const Truth *truth, Shortcut shortcut, Vertex s, Vertex t)
{
	const double *from = truth->distance[s];
	const double *to = truth->distance[t];

	if (shortcut.u == NO_VERTEX)
		return from[t];
	return lesser(from[t], shortcut.price + lesser(from[shortcut.u] + to[shortcut.v],
												   from[shortcut.v] + to[shortcut.u]));
}

/* The diameter, or something above enough once that is certain. */
static double
diameter_with(const Truth *truth, Shortcut shortcut, double enough)
{
	double longest = 0;

	for (Vertex s = 0; s < truth->count && longest <= enough; s++)
		for (Vertex t = s + 1; t < truth->count; t++)
			longest = greater(longest, trip_with(truth, shortcut, s, t));
	return longest;
}

static void
try_shortcut(Truth *truth, Shortcut shortcut)
{
	double diameter;

	if (shortcut.length > truth->problem->request.max_length)
		return;
	diameter = diameter_with(truth, shortcut, truth->optimum + 1e-8 * truth->before);
	truth->optimum = lesser(truth->optimum, diameter);
	truth->shortcuts[truth->nshortcuts] = shortcut;
	truth->diameters[truth->nshortcuts++] = diameter;
}

static void
find_truth(Truth *truth, const Case *problem)
{
	const Request *request = &problem->request;
	Vertex count = problem->network.metric.count;

	truth->problem = problem;
	truth->count = count;
	truth->nshortcuts = 0;
	for (Vertex s = 0; s < count; s++)
		for (Vertex t = 0; t < count; t++)
			truth->distance[s][t] = s == t ? 0 : INFINITY;
	for (const Edge *e = problem->edges; e < problem->edges + problem->network.nedges; e++)
		if (e->cost < truth->distance[e->source][e->target])
			truth->distance[e->source][e->target] = truth->distance[e->target][e->source] = e->cost;
	for (Vertex via = 0; via < count; via++)
		for (Vertex s = 0; s < count; s++)
			for (Vertex t = 0; t < count; t++)
				truth->distance[s][t] = lesser(truth->distance[s][t],
											   truth->distance[s][via] + truth->distance[via][t]);
	truth->optimum = truth->before = diameter_with(truth, NO_SHORTCUT, INFINITY);
	truth->noise = 1e-12 * truth->before;

	for (int32_t i = 0; i < request->ncandidates; i++)
		try_shortcut(truth, request->candidates[i]);
	for (Vertex u = 0; u < count && !request->candidates; u++)
		for (Vertex v = u + 1; v < count; v++)
			try_shortcut(truth, shortcut_between(&problem->network.metric, request, u, v));
}

/* Compare by price, length and ids. */
static int
compare(const Truth *truth, Shortcut a, Shortcut b)
{
	const Metric *metric = &truth->problem->network.metric;
	int64_t ids[2][2] = {{metric_id(metric, a.u), metric_id(metric, a.v)},
						 {metric_id(metric, b.u), metric_id(metric, b.v)}};
	int low_a = ids[0][0] > ids[0][1];
	int low_b = ids[1][0] > ids[1][1];

	if (a.price != b.price)
		return a.price < b.price ? -1 : 1;
	if (a.length != b.length)
		return a.length < b.length ? -1 : 1;
	if (ids[0][low_a] != ids[1][low_b])
		return ids[0][low_a] < ids[1][low_b] ? -1 : 1;
	return (ids[0][!low_a] > ids[1][!low_b]) - (ids[0][!low_a] < ids[1][!low_b]);
}

/* Whatever was asked, the shortcut may be built and the diameters are true. */
static const char *
check_honest(const Truth *truth, Answer answer)
{
	bool allowed = answer.shortcut.u == NO_VERTEX;

	for (int i = 0; i < truth->nshortcuts && !allowed; i++)
		allowed = compare(truth, truth->shortcuts[i], answer.shortcut) == 0;
	REQUIRE(allowed);
	REQUIRE(fabs(answer.before - truth->before) <= truth->noise);
	REQUIRE(fabs(answer.diameter - diameter_with(truth, answer.shortcut, INFINITY)) <=
			truth->noise);
	REQUIRE(answer.shortcut.u == NO_VERTEX || answer.diameter <= truth->before * (1 - 0.9e-9));
	return NULL;
}

static const char *
check_answer(const Truth *truth, const Request *request, Answer answer, bool published)
{
	bool gains = truth->optimum < truth->before * (1 - 1.1e-9);

	REQUIRE_NO_FAULT(check_honest(truth, answer));
	if (request->question == QUESTION_DECIDE)
	{
		REQUIRE(answer.reached || request->diameter < truth->optimum - truth->noise / 200);
		REQUIRE(!answer.reached ||
				answer.diameter <= request->diameter * (1 + 1.1e-9) + truth->noise);
		REQUIRE(answer.shortcut.u == NO_VERTEX || request->diameter < truth->before);
		return NULL;
	}
	REQUIRE(answer.reached);
	if (request->question == QUESTION_APPROX)
	{
		REQUIRE(answer.diameter <= truth->optimum * (1 + request->epsilon) + truth->noise);
		REQUIRE(published || !gains || answer.shortcut.u != NO_VERTEX);
		return NULL;
	}
	REQUIRE(answer.diameter <= truth->optimum * (1 + 1.1e-9) + truth->noise);
	for (int i = 0; i < truth->nshortcuts && gains && !published; i++)
		if (truth->diameters[i] <=
			lesser(truth->optimum * (1 + 0.9e-9), truth->before * (1 - 1.1e-9)))
			REQUIRE(compare(truth, answer.shortcut, truth->shortcuts[i]) <= 0);
	return NULL;
}

static Network
network_of(Host *host, const Case *problem)
{
	Network network = problem->network;

	network.tree = tree_build(host, &network);
	return network;
}

static Answer
solve(Host *host, const Case *problem, const Request *request, bool published)
{
	Network network;

	if (problem->family == FAMILY_PATH)
	{
		Path path = {problem->network.metric, metric_along(host, &problem->network.metric)};

		return published ? published_path_solve(host, &path, request)
						 : path_solve(host, &path, request);
	}
	network = network_of(host, problem);
	return published ? published_tree_solve(host, &network, request)
					 : network_solve(host, &network, request);
}

static bool
suits_the_paper(const Case *problem)
{
	const Request *request = &problem->request;
	bool suits =
		problem->family <= FAMILY_TREE && !request->candidates && isinf(request->max_length);

	for (const Edge *e = problem->edges; e < problem->edges + problem->network.nedges; e++)
		suits = suits && !published_too_cheap(request, e->cost,
											  metric_distance(&problem->network.metric, e->source,
															  e->target));
	return suits;
}

/* The answer must be the same to the last bit, however the case is laid out. */
static const char *
check_shuffled(Host *host, const Case *problem, Request request, Answer answer, Dice *dice)
{
	static Case copy;
	Answer again;

	case_shuffle(&copy, problem, dice);
	request.candidates = copy.request.candidates;
	again = solve(host, &copy, &request, false);
	REQUIRE(again.diameter == answer.diameter);
	REQUIRE((again.shortcut.u == NO_VERTEX) == (answer.shortcut.u == NO_VERTEX));
	if (answer.shortcut.u != NO_VERTEX)
		REQUIRE(copy.ids[again.shortcut.u] == problem->ids[answer.shortcut.u] &&
				copy.ids[again.shortcut.v] == problem->ids[answer.shortcut.v]);
	return NULL;
}

static const char *
check_request(Host *host, const Truth *truth, Request request, Dice *dice)
{
	const Case *problem = truth->problem;
	Answer answer = solve(host, problem, &request, false);

	REQUIRE_NO_FAULT(check_answer(truth, &request, answer, false));
	REQUIRE(host->lower <= truth->optimum * (1 + 1e-10) + truth->noise);
	if (problem->family != FAMILY_PATH && roll(dice, 2) == 0)
		REQUIRE_NO_FAULT(check_shuffled(host, problem, request, answer, dice));
	if (suits_the_paper(problem) &&
		(problem->family == FAMILY_PATH || request.question == QUESTION_BEST))
		REQUIRE_NO_FAULT(check_answer(truth, &request, solve(host, problem, &request, true), true));
	return NULL;
}

static const char *
check_route(Host *host, const Truth *truth, const Network *network, Trip trip)
{
	int32_t count;
	int32_t *route = network_route(host, network, trip, &count);
	Vertex at = trip.from;
	double cost = 0;

	for (int32_t i = 0; i < count; i++)
	{
		const Edge *edge = &network->edges[route[i]];

		REQUIRE(edge->source == at || edge->target == at);
		at = edge->source == at ? edge->target : edge->source;
		cost += edge->cost;
	}
	REQUIRE(at == trip.to && fabs(cost - truth->distance[trip.from][trip.to]) <= truth->noise);
	return NULL;
}

static const char *
check_longest_trip(Host *host, const Truth *truth, Dice *dice)
{
	const Case *problem = truth->problem;
	Network network = network_of(host, problem);
	Vertex u = roll(dice, truth->count);
	Vertex v = roll(dice, truth->count);
	Shortcut shortcut =
		u == v ? NO_SHORTCUT : shortcut_between(&network.metric, &problem->request, u, v);
	Trip trip =
		problem->family == FAMILY_PATH
			? path_longest_trip(host, &(Path){network.metric, metric_along(host, &network.metric)},
								shortcut)
			: network_longest_trip(host, &network, shortcut);

	REQUIRE(fabs(trip.cost - diameter_with(truth, shortcut, INFINITY)) <= truth->noise);
	if (truth->count == 1)
		return trip.from == NO_VERTEX ? NULL : "one vertex has no trip";
	REQUIRE(trip.from != trip.to);
	REQUIRE(fabs(trip.cost - trip_with(truth, shortcut, trip.from, trip.to)) <= truth->noise);
	return network.metric.oracle ? NULL : check_route(host, truth, &network, trip);
}

static const char *
check_all(Host *host, const Truth *truth, Dice *dice)
{
	static const double epsilons[] = {1e-6, 0.01, 0.1, 0.25, 1, 5};
	const double targets[] = {truth->optimum, truth->optimum * (1 - 1e-7),
							  truth->before * 1.2 * roll_real(dice)};
	Request request = truth->problem->request;

	REQUIRE_NO_FAULT(check_longest_trip(host, truth, dice));
	request.question = QUESTION_BEST;
	REQUIRE_NO_FAULT(check_request(host, truth, request, dice));
	request.question = QUESTION_APPROX;
	request.epsilon = epsilons[roll(dice, 6)];
	REQUIRE_NO_FAULT(check_request(host, truth, request, dice));
	request.question = QUESTION_DECIDE;
	request.diameter = targets[roll(dice, 3)];
	return check_request(host, truth, request, dice);
}

const char *
case_check(const Case *problem, Dice *dice)
{
	static Truth truth;
	Host host = {0};
	const char *fault;

	find_truth(&truth, problem);
	fault = check_all(&host, &truth, dice);
	host_reset(&host);
	return fault;
}
