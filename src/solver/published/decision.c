/*
 * decision.c
 *	  Algorithm 1: is there a shortcut that brings a path's diameter to lambda?
 */
#include "solver/published/decision.h"

#include "base/util.h"

Decision
decision_create(Host *host, const Path *path, const Request *request)
{
	return (Decision){.host = host,
					  .path = path,
					  .request = request,
					  .beyond = host_new(host, int32_t, path->metric.count),
					  .defects = host_new(host, double, 2 * (size_t) path->metric.count)};
}

Processor
decision_first_stage(const Decision *decision, int32_t x)
{
	return (Processor){TASK_FIND_BEYOND, x, x, decision->path->metric.count, 0};
}

Processor
decision_second_stage(const Decision *decision, int32_t k)
{
	return (Processor){TASK_FIND_FIRST, k, k + 1, decision->path->metric.count, 0};
}

/* The first x from low to high with x' > l; high if there is none.  x' ascends with x. */
static int32_t
first_reaching(const Decision *decision, int32_t low, int32_t high, int32_t l)
{
	while (low < high)
	{
		int32_t middle = low + (high - low) / 2;

		if (decision->beyond[middle] > l)
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

void
decision_build_tree(Decision *decision)
{
	const double *along = decision->path->along;
	int32_t count = decision->path->metric.count;
	double *tree = decision->defects;

	for (int32_t x = 0; x < count; x++)
	{
		int32_t beyond = decision->beyond[x];

		host_tick(decision->host, x);
		tree[(size_t) count + x] = beyond < count ? along[beyond] - along[x] : INFINITY;
	}
	for (size_t node = count - 1; node > 0; node--)
	{
		host_tick(decision->host, (int64_t) node);
		tree[node] = lesser(tree[2 * node], tree[2 * node + 1]);
	}
	decision->near_end = first_reaching(decision, 0, count, count - 1);
}

/* The least defect, plus lambda, over K' for the cycle from k to l. */
static double
least_defect(const Decision *decision, int32_t k, int32_t l)
{
	size_t count = decision->path->metric.count;
	int32_t end_of_k = decision->beyond[k] <= l ? decision->beyond[k] : l + 1;
	size_t low = count + k;
	size_t high = count + first_reaching(decision, k, end_of_k, l);
	double least = INFINITY;

	for (; low < high; low /= 2, high /= 2)
	{
		if (low % 2)
			least = lesser(least, decision->defects[low++]);
		if (high % 2)
			least = lesser(least, decision->defects[--high]);
	}
	return least;
}

static inline int32_t
middle_of(const Processor *processor)
{
	return processor->low + (processor->high - processor->low) / 2;
}

double
processor_critical(const Decision *decision, const Processor *processor)
{
	const Metric *metric = &decision->path->metric;
	const double *along = decision->path->along;
	int32_t k = processor->vertex;
	int32_t l = processor->task == TASK_CHECK_CYCLE ? processor->first : middle_of(processor);
	int32_t far_from_start;
	int32_t far_from_end = decision->near_end - 1; /* e' - 1 */
	double price;
	double to_end;

	if (processor->task == TASK_FIND_BEYOND)
		return along[l] - along[k];
	price = price_of(decision->request, metric_distance_polled(decision->host, metric, k, l));
	if (processor->task == TASK_CHECK_CYCLE)
		return along[l] - along[k] + price - least_defect(decision, k, l); /* Lemma 2 */
	far_from_start = decision->beyond[0];								   /* s' + 1 */
	if (processor->task == TASK_FIND_LAST)
		return l < far_from_start ? -INFINITY
								  : along[k] + price + (along[l] - along[far_from_start]);
	to_end = price + (along[metric->count - 1] - along[l]);
	return to_end +
		   (k > far_from_end ? along[k] : greater(along[k], along[far_from_end] - along[k]));
}

void
processor_advance(Decision *decision, Processor *processor, bool within)
{
	int32_t count = decision->path->metric.count;

	if (processor->task == TASK_CHECK_CYCLE)
	{
		processor->task = within ? TASK_DONE : TASK_FAILED;
		return;
	}
	if (within == (processor->task == TASK_FIND_FIRST))
		processor->high = middle_of(processor);
	else
		processor->low = middle_of(processor) + 1;
	if (processor->low < processor->high)
		return;

	if (processor->task == TASK_FIND_BEYOND)
	{
		decision->beyond[processor->vertex] = processor->low;
		processor->task = TASK_DONE;
	}
	else if (processor->task == TASK_FIND_FIRST)
	{
		processor->first = processor->low;
		processor->high = count;
		processor->task = processor->first < count ? TASK_FIND_LAST : TASK_FAILED;
	}
	else /* N_k is [first, low) */
		processor->task = processor->first < processor->low ? TASK_CHECK_CYCLE : TASK_FAILED;
}

static Processor
run_alone(Decision *decision, Processor processor, double lambda)
{
	host_tick(decision->host, processor.vertex);
	while (processor_running(&processor))
		processor_advance(decision, &processor, processor_critical(decision, &processor) <= lambda);
	return processor;
}

Shortcut
decision_run(Decision *decision, double lambda)
{
	const Metric *metric = &decision->path->metric;

	host_poll(decision->host);
	for (int32_t x = 0; x < metric->count; x++)
		run_alone(decision, decision_first_stage(decision, x), lambda);
	decision_build_tree(decision);
	for (int32_t k = 0; k < metric->count - 1; k++)
	{
		Processor processor = run_alone(decision, decision_second_stage(decision, k), lambda);

		if (processor.task == TASK_DONE)
			return shortcut_between(metric, decision->request, k, processor.first);
	}
	return NO_SHORTCUT;
}
