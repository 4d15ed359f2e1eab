/*
 * origin_rows.c
 *	  How each origin of a plan fares, as rows.
 */
#include "postgres.h"

#include "functions/origin_rows.h"

#include "functions/link_rows.h"
#include "topology/places.h"
#include "utils/builtins.h"

const SqlType effect_columns[] = {SQL_TEXT,	  SQL_FLOAT8,	SQL_FLOAT8,
								  SQL_FLOAT8, SQL_GEOMETRY, SQL_END};
const SqlType route_columns[] = {SQL_TEXT,	   SQL_TEXT,	 SQL_FLOAT8, SQL_FLOAT8,
								 SQL_GEOMETRY, SQL_GEOMETRY, SQL_END};

/* An origin or a destination as the user knows it. */
typedef struct Place
{
	const PlaceRow *row; /* NULL if it is a vertex that no table of places lists */
	Vertex vertex;		 /* where its trips start or end */
} Place;

static const char *
id_of(const PlanInput *input, Place place)
{
	if (place.row)
		return place_row_id(&input->locator, place.row);
	return vertex_id_text(&input->edges, input->plan.graph->original[place.vertex]);
}

/* Which of the demand's origins a place is. */
static int32
origin_of(const PlanInput *input, Place place)
{
	return demand_find_origin(&input->plan.demand, place.vertex,
							  place.row ? place.row->purpose : ALL_PURPOSES);
}

static Place
place_in(const Stage *stage, int32 i)
{
	const PlanInput *input = stage->input;
	const PlaceRows *rows = &input->places[ORIGINS];
	int32 item = stage->origins[i].item;

	if (rows->count == 0)
		return (Place){NULL, input->plan.demand.places[ORIGINS].vertices[item]};
	return (Place){&rows->rows[item], plan_input_vertex(input, rows->rows[item].joints[0])};
}

void
add_effect_rows(FunctionCallInfo fcinfo, Host *host, const Stage *stage, const double *before,
				const double *after)
{
	const PlanInput *input = stage->input;
	const Metric *metric = &input->plan.graph->metric;
	const Places *origins = &input->plan.demand.places[ORIGINS];
	MemoryContext row_context = result_rows_begin(host);

	for (int32 at = 0; at < stage->count; at++)
	{
		Place place = place_in(stage, at);
		int32 origin = origin_of(input, place);
		bool at_vertex = place.row == NULL || isnan(place.row->point[0]);
		const char *id = id_of(input, place);

		host_poll(host);
		result_set_add(fcinfo,
					   (Datum[]){id ? CStringGetTextDatum(id) : 0,
								 Float8GetDatum(place.row ? place.row->weight
														  : origins->weights[origin]),
								 Float8GetDatum(before[origin]), Float8GetDatum(after[origin]),
								 postgis_make_point(input->locator.postgis,
													input->edges.drawing.srid,
													at_vertex ? metric->space.dim : 2,
													at_vertex ? metric_point(metric, place.vertex)
															  : place.row->point)},
					   (bool[]){id == NULL, false, false, false, false});
		MemoryContextReset(row_context);
	}
}

/* A number for each destination, and with purposes one for each purpose that it has. */
static size_t
destination_number(const Demand *demand, Vertex vertex, int32 purpose)
{
	const Places *own;

	if (purpose == ALL_PURPOSES)
		return places_find(&demand->places[DESTINATIONS], vertex);
	own = &demand->purposes[purpose].destinations;
	return own->vertices - demand->purposes[0].destinations.vertices + places_find(own, vertex);
}

/* The id of each destination, by that number.  Of several that share one, it is the least. */
static const char **
name_destinations(Host *host, const PlanInput *input)
{
	const Places *destinations = &input->plan.demand.places[DESTINATIONS];
	const PlaceRows *rows = &input->places[input->plan.demand.same ? ORIGINS : DESTINATIONS];
	int32 count = rows->count > 0 ? (int32) rows->count : destinations->count;
	const char **ids = host_zeroed(host, const char *, count);

	for (int32 i = 0; i < count; i++)
	{
		Place place = rows->count > 0 ? (Place){&rows->rows[i],
												plan_input_vertex(input, rows->rows[i].joints[0])}
									  : (Place){NULL, destinations->vertices[i]};
		const char *id = id_of(input, place);
		int32 purpose = place.row ? place.row->purpose : ALL_PURPOSES;
		const char **least = &ids[destination_number(&input->plan.demand, place.vertex, purpose)];

		host_tick(host, i);
		if (id && (*least == NULL || strcmp(id, *least) < 0))
			*least = id;
	}
	return ids;
}

void
add_route_rows(FunctionCallInfo fcinfo, Host *host, const Stage *stage, const Rerouting *trips)
{
	const PlanInput *input = stage->input;
	const char **destinations = name_destinations(host, input);

	for (int32 at = 0; at < stage->count; at++)
	{
		Place place = place_in(stage, at);
		const Rerouting *trip = &trips[origin_of(input, place)];
		const Route *routes[2] = {&trip->before, &trip->after};
		const char *ids[2];
		Datum values[6] = {0};
		bool nulls[6];
		Host *step;

		host_poll(host);
		if (trip->destination == NO_VERTEX)
			continue;
		step = host_begin_step(host);
		ids[0] = id_of(input, place);
		ids[1] =
			destinations[destination_number(&input->plan.demand, trip->destination, trip->purpose)];
		for (int i = 0; i < 2; i++)
		{
			nulls[i] = ids[i] == NULL;
			nulls[2 + i] = nulls[4 + i] = isinf(routes[i]->cost);
			if (ids[i])
				values[i] = CStringGetTextDatum(ids[i]);
			values[2 + i] = Float8GetDatum(routes[i]->cost);
			values[4 + i] = route_geometry(step, input, stage->built.links, place.vertex,
										   routes[i]->edges, routes[i]->count);
		}
		result_set_add(fcinfo, values, nulls);
		host_end_step(step);
	}
}
