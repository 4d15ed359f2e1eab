/*
 * stages.c
 *	  Divides the origins by which of the rows of built they are measured with.
 */
#include "postgres.h"

#include "input/plans/stages.h"

static Range
seqs_of(const PlanInput *input, int32 origin)
{
	const PlaceRows *rows = &input->places[ORIGINS];

	return rows->count > 0 ? rows->rows[origin].seqs : ALL_SEQS;
}

/* Within a stage, the origins are in the order of their table, or of their ids if they are
 * vertices. */
Stages
stages_begin(Host *host, const PlanInput *input)
{
	const PlaceRows *rows = &input->places[ORIGINS];
	const Places *origins = &input->plan.demand.places[ORIGINS];
	const int64 *ids = input->plan.graph->metric.ids;
	int32 count = rows->count > 0 ? (int32) rows->count : origins->count;
	Keyed *order = host_new(host, Keyed, count);

	for (int32 i = 0; i < count; i++)
	{
		host_tick(host, i);
		order[i] = (Keyed){rows->count > 0 ? key_of_double(rows->rows[i].seqs.high)
										   : key_of_integer(ids[origins->vertices[i]]),
						   i};
	}
	sort_keyed(host, order, count);
	for (int32 i = 0; i < count; i++)
	{
		host_tick(host, i);
		order[i].key = key_of_double(seqs_of(input, order[i].item).low);
	}
	sort_keyed(host, order, count);
	return (Stages){input, order, count};
}

static bool
is_among(double seq, Range seqs)
{
	return seq >= seqs.low && seq <= seqs.high;
}

static Layout
layout_within(Host *host, const PlanInput *input, Range seqs)
{
	const LinkRows *rows = &input->links;
	Layout layout = {.links = host_new(host, Shortcut, rows->count),
					 .done.works = host_new(host, int32, rows->nworks)};

	for (int32 i = 0; i < (int32) rows->count; i++)
	{
		host_tick(host, i);
		if (is_among(rows->rows[i].seq, seqs))
			layout.links[layout.nlinks++] = input->built[i];
	}
	for (int32 i = 0; i < (int32) rows->nworks; i++)
	{
		host_tick(host, i);
		if (is_among(rows->works[i].seq, seqs))
			layout.done.works[layout.done.count++] = rows->works[i].work;
	}
	layout.done.count = works_sort(host, layout.done.works, layout.done.count);
	return layout;
}

Stage
stages_next(Stages *self, Host *host)
{
	int32 first = self->next;
	Range seqs = seqs_of(self->input, self->order[first].item);

	for (self->next++; self->next < self->count; self->next++)
	{
		Range other = seqs_of(self->input, self->order[self->next].item);

		host_tick(host, self->next);
		if (other.low != seqs.low || other.high != seqs.high)
			break;
	}
	return (Stage){self->input, layout_within(host, self->input, seqs), self->order + first,
				   self->next - first};
}
