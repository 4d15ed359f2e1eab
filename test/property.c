/*
 * property.c
 *	  The property tests, as TAP.
 *
 * usage: property [seed [checks|shortfall]]
 *
 * "checks" leaves out the solvers of lines and networks, and "shortfall" prints
 * the figures on sets of links that docs/planning.md gives.
 */
#include <stdio.h>
#include <stdlib.h>

#include "base/tuning.h"
#include "base/util.h"
#include "case.h"
#include "solver/published/published.h"
#include "solver/solve.h"
#include "solver/spine/tree.h"

typedef struct Batch
{
	const char *name;
	Family family;
	int max_vertices;
	int cases;
} Batch;

static const Batch batches[] = {
	{"paths", FAMILY_PATH, 12, 50000},
	{"paths", FAMILY_PATH, 60, 3000},
	{"paths", FAMILY_PATH, MAX_VERTICES, 60},
	{"trees", FAMILY_TREE, 12, 60000},
	{"trees", FAMILY_TREE, 60, 5000},
	{"trees", FAMILY_TREE, MAX_VERTICES, 100},
	{"networks", FAMILY_NETWORK, 12, 20000},
	{"networks", FAMILY_NETWORK, 60, 2000},
	{"networks", FAMILY_NETWORK, MAX_VERTICES, 60},
	{"rings", FAMILY_RING, 80, 800},
};

static const struct
{
	const char *claim;
	Check check;
	int cases;
} checks[] = {
	{"sets of lines are noded as if every point were a vertex", check_noding, 3000},
	{"sets of near misses are joined", check_snapping, 1500},
	{"networks with reversed edges and pumps get their positions", check_positions, 5000},
	{"networks fall into the right components", check_components, 3000},
	{"points find the nearest segment", check_segments, 2000},
	{"sets of names are found and sorted", check_names, 500},
	{"networks are cut evenly and at their places", check_subdivision, 2000},
	{"sets of barriers stop just the links that touch them", check_barriers, 2000},
	{"plans give the best link", check_plan_link, 4000},
	{"rankings are right in every row", check_plan_rank, 3000},
	{"trade-off curves keep their promises", check_plan_tradeoff, 3000},
	{"sets of links cannot be bettered by greed or exchange", check_plan_set, 2500},
	{"effects are right for every origin", check_plan_effect, 1500},
	{"programmes take the best value at each step", check_plan_programme, 3000},
	{"sets of routes are those that save most", check_plan_routes, 1500},
	{"programmes of works take the best value at each step", check_works_programme, 3000},
	{"rankings of works are right in every row", check_works_rank, 2000},
	{"budgets for works keep their promises", check_works_set, 3000},
	{"effects of works are right for every origin", check_works_effect, 1500},
	{"plans with rules for their rows obey them, and miss nothing", check_works_rules, 4000},
	{"sets of crossings charge for what links touch and cover", check_crossings, 1000},
	{"networks give places their shortest clear legs", check_legs, 1000},
	{"terrains are bilinear across their seams", check_terrain, 2000},
};

static int tests;
static int failures;

static void
report(bool passed)
{
	failures += !passed;
	printf("%s %d - ", passed ? "ok" : "not ok", ++tests);
}

static bool
run_case(uint64_t seed, int batch, int number)
{
	static Case problem;
	Dice dice = {.state = hash_mix(hash_mix(seed, batch), number)};
	const char *fault;

	case_generate(&problem, &dice, batches[batch].family, batches[batch].max_vertices);
	fault = case_check(&problem, &dice);
	if (fault)
	{
		printf("# case %d of batch %d fails on %s\n", number, batch, fault);
		case_print(&problem);
	}
	return fault == NULL;
}

static void
run_batch(uint64_t seed, int batch)
{
	int cases = batches[batch].cases / TUNED(1, 3);
	int number = 0;

	while (number < cases && run_case(seed, batch, number))
		number++;
	report(number == cases);
	printf("%d %s of up to %d vertices match brute force%s\n", cases, batches[batch].name,
		   batches[batch].max_vertices, TUNED("", ", cramped"));
}

static void
run_checks(uint64_t seed, int which)
{
	int cases = checks[which].cases;
	const char *fault = NULL;

	for (int number = 0; number < cases && !fault; number++)
	{
		Dice dice = {.state = hash_mix(hash_mix(~seed, which), number)};
		Host host = {0};

		fault = checks[which].check(&host, &dice);
		if (fault)
			printf("# case %d fails on %s\n", number, fault);
		host_reset(&host);
	}
	report(fault == NULL);
	printf("%d %s%s\n", cases, checks[which].claim, TUNED("", ", cramped"));
}

#ifndef DOAP_CRAMPED

/* Points that wander from their parents, turning by up to so much at each step. */
static Network
wander(Host *host, Dice *dice, Vertex count, double turn, int branching)
{
	double(*points)[2] = host_alloc(host, count, sizeof(*points));
	double *heading = host_zeroed(host, double, count);
	Network network = {.metric = {count, NULL, {2, NULL}, 2, points[0], NULL},
					   .nedges = count - 1,
					   .edges = host_new(host, Edge, count - 1)};

	points[0][0] = points[0][1] = 0;
	for (Vertex v = 1; v < count; v++)
	{
		Vertex parent =
			branching && roll(dice, branching) == 0 ? v - 1 - roll(dice, v < 200 ? v : 200) : v - 1;
		double step = 0.5 + roll_real(dice);

		heading[v] = heading[parent] + turn * (roll_real(dice) - 0.5);
		points[v][0] = points[parent][0] + step * cos(heading[v]);
		points[v][1] = points[parent][1] + step * sin(heading[v]);
		network.edges[v - 1] = (Edge){parent, v, step * (branching ? 1 + roll_real(dice) / 4 : 1)};
	}
	return network;
}

/* Beyond brute force, the paper's algorithms and the default solver check each other. */
static void
run_large_path(Dice *dice, double turn, double cost_per_length)
{
	Host host = {0};
	Network network = wander(&host, dice, 20000, turn, 0);
	Path path = {network.metric, metric_along(&host, &network.metric)};
	Request request = {.cost_per_length = cost_per_length, .max_length = INFINITY};
	double optimum = path_solve(&host, &path, &request).diameter;
	bool agree =
		fabs(published_path_solve(&host, &path, &request).diameter - optimum) <= 2e-9 * optimum;

	request.question = QUESTION_DECIDE;
	request.diameter = optimum;
	agree = agree && published_path_solve(&host, &path, &request).reached;
	request.diameter = optimum * (1 - 1e-8);
	agree = agree && !published_path_solve(&host, &path, &request).reached;
	request.question = QUESTION_APPROX;
	request.epsilon = cost_per_length < 1 ? 1 : 0.4;
	agree = agree && published_path_solve(&host, &path, &request).diameter <=
						 optimum * (1 + request.epsilon);
	report(agree);
	printf("both solvers agree on a path of 20000 points that turns by %g\n", turn);
	host_reset(&host);
}

static void
run_large_tree(Dice *dice, double turn, int branching)
{
	Host host = {0};
	Network network = wander(&host, dice, 2000, turn, branching);
	Request request = {.cost_per_length = 1, .max_length = INFINITY};
	Answer as_network = network_solve(&host, &network, &request);
	Answer as_tree;

	network.tree = tree_build(&host, &network);
	as_tree = network_solve(&host, &network, &request);
	report(as_tree.shortcut.u == as_network.shortcut.u &&
		   as_tree.shortcut.v == as_network.shortcut.v &&
		   fabs(published_tree_solve(&host, &network, &request).diameter - as_tree.diameter) <=
			   2e-9 * as_tree.diameter);
	printf("all three solvers agree on a tree of 2000 vertices that branches at 1 in %d\n",
		   branching);
	host_reset(&host);
}

static void
run_large_cases(uint64_t seed)
{
	Dice dice = {.state = seed};

	run_large_path(&dice, 0.05, 1);
	run_large_path(&dice, 0.5, 0.5);
	run_large_path(&dice, 6, 1);
	run_large_tree(&dice, 0.2, 100);
	run_large_tree(&dice, 0.5, 30);
	run_large_tree(&dice, 2, 5);
}

#endif

/* Seeds, batches and cases that once failed. */
static void
run_old_faults(void)
{
	static const int faults[][3] = {{2, 6, 2388}, {3, 6, 5266}, {7, 6, 100}, {8, 3, 12155}};
	bool passed = true;

	for (size_t i = 0; i < sizeof(faults) / sizeof(faults[0]); i++)
		passed &= run_case(faults[i][0], faults[i][1], faults[i][2]);
	report(passed);
	printf("a ring with a far too dear edge, and geodesics of a few metres\n");
}

static void
run_solvers(uint64_t seed)
{
	for (size_t i = 0; i < sizeof(batches) / sizeof(batches[0]); i++)
		run_batch(seed, (int) i);
	run_old_faults();
#ifndef DOAP_CRAMPED
	run_large_cases(seed);
#endif
}

int
main(int argc, char **argv)
{
	uint64_t seed = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;

	if (argc > 2 && strcmp(argv[2], "shortfall") == 0)
	{
		print_shortfall(&(Dice){.state = seed}, 1000);
		return 0;
	}
	for (size_t i = 0; i < sizeof(checks) / sizeof(checks[0]); i++)
		run_checks(seed, (int) i);
	if (argc <= 2)
		run_solvers(seed);
	printf("1..%d\n", tests);
	return failures > 0;
}
