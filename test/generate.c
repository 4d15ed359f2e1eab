/*
 * generate.c
 *	  Small random problems, rich in what breaks solvers: ties, repeated points,
 *	  zero costs, curved and cheap edges, stars and deep side branches.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/util.h"
#include "case.h"

#define TURN 6.283185307179586

static uint64_t
next_word(Dice *dice)
{
	dice->state += UINT64_C(0x9E3779B97F4A7C15);
	return hash_mix(0, dice->state);
}

int
roll(Dice *dice, int sides)
{
	if (dice->nbytes == 0 || sides > 256)
		return (int) (next_word(dice) % sides);
	dice->nbytes--;
	return *dice->bytes++ % sides;
}

double
roll_real(Dice *dice)
{
	if (dice->nbytes > 0)
		return (roll(dice, 256) * 256 + roll(dice, 256)) / 65536.0;
	return ldexp((double) (next_word(dice) >> 11), -53);
}

static double
manhattan(Oracle *oracle, Vertex u, Vertex v)
{
	const Case *problem = (Case *) oracle;
	double sum = 0;

	for (int axis = 0; axis < problem->dim; axis++)
		sum += fabs(problem->coords[u * problem->dim + axis] -
					problem->coords[v * problem->dim + axis]);
	return sum;
}

static void
false_breach(Oracle *oracle, Vertex u, Vertex via, Vertex v)
{
	case_print((Case *) oracle);
	printf("a true metric was blamed at %d, %d, %d\n", u, via, v);
	abort();
}

static Vertex
choose_parent(Dice *dice, int style, Vertex v)
{
	switch (style)
	{
		case 0: /* a path */
			return v - 1;
		case 1: /* stars */
			return roll(dice, v < 3 ? v : 3);
		case 2: /* long branches */
			return roll(dice, 5) > 0 ? v - 1 : roll(dice, v);
		case 3: /* a comb */
			return v < 2 ? 0 : v - 1 - (v % 2 == 0);
		default:
			return roll(dice, v);
	}
}

static void
place(Case *problem, Dice *dice, int style, Vertex v, Vertex parent)
{
	int dim = problem->dim;
	double angle = TURN * (v + (style == 5 ? roll_real(dice) : 0)) / problem->network.metric.count;

	for (int axis = 0; axis < dim; axis++)
	{
		double from = v > 0 ? problem->coords[parent * dim + axis] : 0;
		double *to = &problem->coords[v * dim + axis];

		if (style == 0)
			*to = roll(dice, 4);
		else if (style == 1)
			*to = from + (axis == v % dim || roll(dice, 4) == 0 ? roll(dice, 3) - 1 : 0);
		else if (style == 2)
			*to = 10 * roll_real(dice);
		else if (style == 3)
			*to = from + (roll_real(dice) - 0.4) * (roll(dice, 8) == 0 ? 20 : 1);
		else if (style == 6)
			*to = (roll_real(dice) - 0.5) * pow(10, roll(dice, 9) - 4);
		else
			*to = axis > 1 ? 0 : 5 * (axis ? sin(angle) : cos(angle));
	}
}

static double
choose_cost(Dice *dice, int style, double distance)
{
	switch (style)
	{
		case 0:
		case 1:
			return distance;
		case 2: /* curved */
			return distance * (1 + roll(dice, 3)) + (roll(dice, 6) == 0 ? roll(dice, 20) : 0);
		case 3: /* rounded */
			return round(distance * 10) / 10;
		case 4:
			return roll(dice, 4);
		case 5:
			return 1;
		case 6: /* of all magnitudes */
			return (1 + roll_real(dice)) * pow(10, roll(dice, 13) - 6);
		default:
			return distance * 2 * roll_real(dice);
	}
}

static void
choose_metric(Case *problem, Dice *dice)
{
	Metric *metric = &problem->network.metric;
	int kind = roll(dice, 12);

	*metric =
		(Metric){metric->count, NULL, {problem->dim, NULL}, problem->dim, problem->coords, NULL};
	if (kind == 0 && (problem->dim == 2 || problem->dim == 3) && metric->count <= 40)
	{
		/* From a few metres to half the globe, and across the date line. */
		double scale = pow(10, roll(dice, 6) - 4);

		for (Vertex v = 0; v < metric->count; v++)
		{
			double *point = &problem->coords[(size_t) v * problem->dim];

			point[0] = remainder(180 + scale * (point[0] - 1), 360);
			point[1] = fmax(-90, fmin(90, 40 + scale * point[1]));
		}
		geod_init(&problem->spheroid, 6378137, 1 / 298.257223563);
		metric->space.spheroid = &problem->spheroid;
	}
	else if (kind <= 2 && problem->family == FAMILY_TREE)
	{
		problem->oracle = (Oracle){manhattan, false_breach};
		*metric = (Metric){.count = metric->count, .oracle = &problem->oracle};
	}
	if (problem->family == FAMILY_PATH)
		return;
	metric->ids = problem->ids;
	for (Vertex v = 0; v < metric->count; v++)
	{
		Vertex other = roll(dice, v + 1);

		problem->ids[v] = problem->ids[other];
		problem->ids[other] = (v - 3) * (kind % 2 ? 1 : INT64_MAX / MAX_VERTICES);
	}
}

static void
choose_request(Case *problem, Dice *dice)
{
	static const double rates[] = {1, 1, 1, 1, 0, 0.25, 0.5, 1.5, 4};
	const Metric *metric = &problem->network.metric;
	Request *request = &problem->request;
	double typical = metric_distance(metric, roll(dice, metric->count), roll(dice, metric->count));

	*request = (Request){.cost_per_length = rates[roll(dice, 9)],
						 .fixed_cost = roll(dice, 4) == 0 ? roll(dice, 5) / 2.0 : 0,
						 .max_length = roll(dice, 5) == 0 ? typical : INFINITY};
	if (problem->family == FAMILY_PATH || roll(dice, 6) > 0)
		return;
	request->candidates = problem->candidates;
	for (int tries = roll(dice, MAX_CANDIDATES), own_prices = roll(dice, 2); tries > 0; tries--)
	{
		Vertex u = roll(dice, metric->count);
		Shortcut candidate = shortcut_between(metric, request, u, roll(dice, metric->count));

		if (own_prices)
			candidate.price = roll(dice, 4);
		if (candidate.u != candidate.v)
			problem->candidates[request->ncandidates++] = candidate;
	}
}

void
case_generate(Case *problem, Dice *dice, Family family, int max_vertices)
{
	Network *network = &problem->network;
	Vertex count = 1 + roll(dice, max_vertices);
	int shape = family == FAMILY_PATH || family == FAMILY_RING ? 0 : roll(dice, 6);
	int layout = family == FAMILY_RING ? 4 + roll(dice, 2) : roll(dice, 7);
	int costing = family == FAMILY_PATH ? 0 : roll(dice, 8);
	int extra = family == FAMILY_NETWORK ? 1 + roll(dice, 2 * count) / (1 + roll(dice, 8))
				: family == FAMILY_RING	 ? roll(dice, 4) / 2
										 : 0;

	problem->family = family;
	problem->dim = roll(dice, 4) > 0 ? 2 : 1 + roll(dice, MAX_DIM);
	*network = (Network){.metric = {.count = count},
						 .edges = problem->edges,
						 .costs_cover_distance = costing == 0,
						 .costs_are_distances = costing == 0};
	place(problem, dice, layout, 0, 0);
	for (Vertex v = 1; v < count; v++)
	{
		Vertex parent = choose_parent(dice, shape, v);

		place(problem, dice, layout, v, parent);
		problem->edges[network->nedges++] = (Edge){parent, v, 0};
	}
	if (family == FAMILY_RING && count > 1)
		problem->edges[network->nedges++] = (Edge){count - 1, 0, 0};
	for (; extra > 0; extra--)
	{
		Vertex a = roll(dice, count);
		Vertex b = (a + roll(dice, family == FAMILY_RING ? 3 : count)) % count;

		if (a != b)
			problem->edges[network->nedges++] = (Edge){a, b, 0};
	}
	choose_metric(problem, dice);
	for (int32_t e = 0; e < network->nedges; e++)
	{
		Edge *edge = &problem->edges[e];

		edge->cost = choose_cost(dice, costing,
								 metric_distance(&network->metric, edge->source, edge->target));
	}
	choose_request(problem, dice);
}

void
case_shuffle(Case *copy, const Case *problem, Dice *dice)
{
	Metric *metric = &copy->network.metric;
	Vertex moved[MAX_VERTICES] = {0};

	*copy = *problem;
	copy->network.edges = copy->edges;
	metric->ids = copy->ids;
	metric->coords = metric->coords ? copy->coords : NULL;
	metric->oracle = metric->oracle ? &copy->oracle : NULL;
	copy->request.candidates = problem->request.candidates ? copy->candidates : NULL;
	for (Vertex v = 0; v < metric->count; v++)
	{
		Vertex other = roll(dice, v + 1);

		moved[v] = moved[other];
		moved[other] = v;
	}
	for (Vertex v = 0; v < metric->count; v++)
	{
		copy->ids[moved[v]] = problem->ids[v];
		for (int axis = 0; axis < problem->dim; axis++)
			copy->coords[moved[v] * problem->dim + axis] = problem->coords[v * problem->dim + axis];
	}
	for (int32_t e = 0; e < problem->network.nedges; e++)
	{
		const Edge *edge = &problem->edges[e];
		int32_t other = roll(dice, e + 1);

		copy->edges[e] = copy->edges[other];
		copy->edges[other] = roll(dice, 2)
								 ? (Edge){moved[edge->source], moved[edge->target], edge->cost}
								 : (Edge){moved[edge->target], moved[edge->source], edge->cost};
	}
	for (int32_t i = 0; i < problem->request.ncandidates; i++)
	{
		copy->candidates[i].u = moved[problem->candidates[i].u];
		copy->candidates[i].v = moved[problem->candidates[i].v];
	}
}

void
case_print(const Case *problem)
{
	const Metric *metric = &problem->network.metric;
	const Request *request = &problem->request;

	printf("family %d, %s, price %g + %g x, max_length %.17g, %d candidates\n", problem->family,
		   metric->oracle			? "oracle"
		   : metric->space.spheroid ? "spheroid"
									: "plane",
		   request->fixed_cost, request->cost_per_length, request->max_length,
		   request->candidates ? request->ncandidates : -1);
	for (Vertex v = 0; v < metric->count; v++)
	{
		printf("  vertex %d, id %lld:", v, (long long) metric_id(metric, v));
		for (int axis = 0; axis < problem->dim; axis++)
			printf(" %.17g", problem->coords[v * problem->dim + axis]);
		printf("\n");
	}
	for (int32_t e = 0; e < problem->network.nedges; e++)
		printf("  edge %d %d: %.17g\n", problem->edges[e].source, problem->edges[e].target,
			   problem->edges[e].cost);
}
