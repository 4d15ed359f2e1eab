/*
 * candidates.c
 *	  The table of shortcuts that may be built.
 */
#include "postgres.h"

#include "input/edges/candidates.h"

#include "input/edges/lookup.h"
#include "input/query.h"

typedef struct CandidateSink
{
	Sink sink;
	Host *host;
	const Metric *metric;
	Lookup lookup;
	EdgeColumns columns;
	int64 seen;
	int64 outside; /* the largest component */
	int64 closed;  /* by a negative or infinite cost */
	Shortcut *candidates;
	size_t count;
	size_t capacity;
} CandidateSink;

static int
sink_start(Sink *sink, TupleDesc found, double expected)
{
	CandidateSink *self = (CandidateSink *) sink;

	return columns_of_candidates(found, self->metric->space.dim == 0 && !self->metric->oracle,
								 &self->columns);
}

static void
sink_row(Sink *sink, const Datum *values, const bool *nulls)
{
	CandidateSink *self = (CandidateSink *) sink;
	const Column *cost = &self->columns.cost;
	Shortcut candidate = {0};

	self->seen++;
	candidate.u = lookup_vertex(&self->lookup, &self->columns.source, values, nulls, self->seen);
	candidate.v = lookup_vertex(&self->lookup, &self->columns.target, values, nulls, self->seen);
	if (cost->name &&
		(nulls[cost->index] || !column_number(cost, values[cost->index], &candidate.price)))
		refuse_value(cost, values[cost->index], nulls[cost->index], CONTENT_NUMBER,
					 row_of_table(self->seen, "candidates"), "Correct it or leave the row out.");
	if (Max(candidate.u, candidate.v) >= self->metric->count)
		self->outside++;
	else if (candidate.price < 0 || isinf(candidate.price))
		self->closed++;
	else if (candidate.u != candidate.v)
	{
		host_check_count(self->host, self->count + 1);
		RESERVE(self->host, self->candidates, self->capacity, self->count + 1);
		self->candidates[self->count++] = candidate;
	}
}

/* Searches that stop at the first good candidate must not depend on the order of the rows. */
static Shortcut *
sorted_by_ids(const CandidateSink *self)
{
	Keyed *order = host_new(self->host, Keyed, self->count);
	Shortcut *sorted = host_new(self->host, Shortcut, self->count);

	for (int pass = 0; pass < 3; pass++)
	{
		for (int32 i = 0; i < (int32) self->count; i++)
		{
			int32 item = pass == 0 ? i : order[i].item;
			const Shortcut *candidate = &self->candidates[item];
			int64 u = self->metric->ids[candidate->u];
			int64 v = self->metric->ids[candidate->v];

			host_tick(self->host, i);
			order[i] = (Keyed){pass == 0 ? key_of_double(candidate->price)
										 : key_of_integer(pass == 1 ? Max(u, v) : Min(u, v)),
							   item};
		}
		sort_keyed(self->host, order, self->count);
	}
	for (int32 i = 0; i < (int32) self->count; i++)
	{
		host_tick(self->host, i);
		sorted[i] = self->candidates[order[i].item];
	}
	host_free(self->host, order);
	return sorted;
}

void
candidates_tell_skipped(long long count, const char *why)
{
	if (count > 0)
		ereport(NOTICE, errmsg_plural("skipped %lld candidate %s", "skipped %lld candidates %s",
									  count, count, why));
}

bool
candidates_read(Host *host, const Edges *edges, const char *source, Request *request)
{
	const Metric *metric = &edges->drawing.network.metric;
	CandidateSink sink = {{sink_start, sink_row},
						  host,
						  metric,
						  lookup_create(host, edges, "candidates")};
	Shortcut *candidates;

	query_run("candidates", source, &sink.sink);
	lookup_free(&sink.lookup);
	candidates_tell_skipped(sink.outside, "outside the largest component");
	candidates_tell_skipped(sink.closed, "with a negative or infinite cost");

	candidates = sorted_by_ids(&sink);
	host_free(host, sink.candidates);
	for (Shortcut *candidate = candidates; candidate < candidates + sink.count; candidate++)
	{
		host_tick(host, candidate - candidates);
		if (metric->space.dim > 0 || metric->oracle)
			candidate->length = metric_distance(metric, candidate->u, candidate->v);
		if (sink.columns.cost.name == NULL)
			candidate->price = price_of(request, candidate->length);
	}
	request->candidates = candidates;
	request->ncandidates = (int32) sink.count;
	return sink.columns.cost.name == NULL;
}
