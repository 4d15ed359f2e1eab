/*
 * parametric.c
 *	  Theorem 1: Megiddo's parametric search over Algorithm 1.
 *
 * The processors run in step for an unknown lambda just below the optimum.  In
 * each of O(log n) rounds they submit a batch of n critical values, and a
 * binary search among those, with the sequential decision as its test, tells
 * every processor its outcome.  In the end the algorithm acts alike for all
 * lambda from "infeasible" up to "feasible", so the latter is the optimum.
 */
#include "base/util.h"
#include "solver/published/decision.h"
#include "solver/published/path.h"

typedef struct Simulation
{
	Host *host;
	Decision sequential;
	Decision parallel;
	Processor *processors;
	double *critical;
	Keyed *batch;
	double infeasible;
	double feasible;
	Shortcut shortcut; /* reaches feasible */
} Simulation;

/* Narrow the interval until none of the batch's critical values lies inside it. */
static void
resolve(Simulation *simulation, size_t count)
{
	size_t low = 0;

	sort_keyed(simulation->host, simulation->batch, count);
	while (low < count)
	{
		size_t middle = low + (count - low) / 2;
		double lambda = simulation->critical[simulation->batch[middle].item];

		if (simulation->infeasible < lambda && lambda < simulation->feasible)
		{
			Shortcut shortcut = decision_run(&simulation->sequential, lambda);

			if (shortcut.u == NO_VERTEX)
				simulation->infeasible = lambda;
			else
			{
				simulation->feasible = lambda;
				simulation->shortcut = shortcut;
			}
			host_progress(simulation->host, greater(0, simulation->infeasible),
						  simulation->feasible);
		}
		if (lambda < simulation->feasible)
			low = middle + 1;
		else
			count = middle;
	}
}

/* One comparison by each running processor.  False if none is left. */
static bool
run_round(Simulation *simulation, int32_t count)
{
	size_t open = 0;
	bool running = false;

	for (int32_t i = 0; i < count; i++)
	{
		double critical;

		host_tick(simulation->host, i);
		if (!processor_running(&simulation->processors[i]))
			continue;
		critical = processor_critical(&simulation->parallel, &simulation->processors[i]);
		simulation->critical[i] = critical;
		if (simulation->infeasible < critical && critical < simulation->feasible)
			simulation->batch[open++] = (Keyed){key_of_double(critical), i};
	}
	resolve(simulation, open);
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(simulation->host, i);
		if (!processor_running(&simulation->processors[i]))
			continue;
		processor_advance(&simulation->parallel, &simulation->processors[i],
						  simulation->critical[i] < simulation->feasible);
		running = true;
	}
	return running;
}

static void
run_stage(Simulation *simulation, Processor (*start)(const Decision *, int32_t), int32_t count)
{
	for (int32_t i = 0; i < count; i++)
	{
		host_tick(simulation->host, i);
		simulation->processors[i] = start(&simulation->parallel, i);
	}
	while (run_round(simulation, count))
		host_poll(simulation->host);
}

Shortcut
parametric_search(Host *host, const Path *path, const Request *request)
{
	int32_t count = path->metric.count;
	Simulation simulation = {.host = host,
							 .sequential = decision_create(host, path, request),
							 .parallel = decision_create(host, path, request),
							 .processors = host_new(host, Processor, count),
							 .critical = host_new(host, double, count),
							 .batch = host_new(host, Keyed, count),
							 .feasible = gain_threshold(path->along[count - 1])};
	Shortcut free_ride = decision_run(&simulation.sequential, 0);

	if (free_ride.u != NO_VERTEX)
		return free_ride;
	simulation.shortcut = decision_run(&simulation.sequential, simulation.feasible);
	if (simulation.shortcut.u == NO_VERTEX)
		return NO_SHORTCUT;
	run_stage(&simulation, decision_first_stage, count);
	decision_build_tree(&simulation.parallel);
	run_stage(&simulation, decision_second_stage, count - 1);
	return simulation.shortcut;
}
