/*
 * join.c
 *	  doap_join: the way from each place to the network.
 */
#include "postgres.h"

#include "functions/plan_options.h"
#include "functions/result.h"
#include "input/plans/barrier_table.h"
#include "topology/legs.h"
#include "utils/builtins.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_join);

static const SqlType columns[] = {SQL_TEXT,		SQL_FLOAT8,	  SQL_FLOAT8,
								  SQL_GEOMETRY, SQL_GEOMETRY, SQL_END};

/* The barriers for legs, which may start at any place and end anywhere along a street. */
static Barriers *
read_barriers(Locator *locator, const PlaceRows *places, const char *source)
{
	Host *host = locator->host;
	const Drawing *drawing = &locator->edges->drawing;
	const Metric *vertices = &drawing->network.metric;
	Xy *points = host_new(host, Xy, places->count);
	Metric covered[3] = {*vertices,
						 {0, NULL, vertices->space, vertices->stride, drawing->points},
						 {0, NULL, {2, vertices->space.spheroid}, 2, &points->x}};

	for (int32 e = 0; e < drawing->npieces; e++)
	{
		size_t end = drawing->pieces[e].first + drawing->pieces[e].count;

		host_tick(host, e);
		host_check_count(host, end);
		covered[1].count = Max(covered[1].count, (Vertex) end);
	}
	for (const PlaceRow *place = places->rows; place < places->rows + places->count; place++)
	{
		host_tick(host, place - places->rows);
		if (!isnan(place->point[0]))
			points[covered[2].count++] = (Xy){place->point[0], place->point[1]};
	}
	return barriers_read(locator, source, chart_for(host, "avoid", covered, 3));
}

static void
add_row(FunctionCallInfo fcinfo, const Locator *locator, const PlaceRow *place, const double *from,
		const double *to, double cost)
{
	const char *id = place_row_id(locator, place);
	int32 srid = locator->edges->drawing.srid;

	result_set_add(fcinfo,
				   (Datum[]){id ? CStringGetTextDatum(id) : 0, Float8GetDatum(place->weight),
							 Float8GetDatum(place->join_cost + cost),
							 postgis_make_point(locator->postgis, srid, 2, to),
							 postgis_make_line(locator->host, locator->postgis, srid, 2,
											   (double[]){from[0], from[1], to[0], to[1]}, 2)},
				   (bool[]){id == NULL, false, false, false, false});
}

static void
join_places(FunctionCallInfo fcinfo, const PlanCall *call, Locator *locator)
{
	const char *avoid = call->plan.links.avoid;
	PlaceRows places = places_read_unjoined(locator, "places", call->places);
	Legs *legs =
		legs_create(&locator->subdivision, avoid ? read_barriers(locator, &places, avoid) : NULL);
	MemoryContext row_context = result_rows_begin(locator->host);
	int64 unjoined = 0;

	for (size_t i = 0; i < places.count; i++)
	{
		const PlaceRow *place = &places.rows[i];

		host_progress_share(locator->host, "joining places", (double) i / (double) places.count);
		host_poll(locator->host);
		if (isnan(place->point[0]))
		{
			const double *point = metric_point(&locator->edges->drawing.network.metric,
											   locator->joints[place->joints[0]].vertex);

			add_row(fcinfo, locator, place, point, point, 0);
		}
		else
		{
			Foot foot = legs_find(legs, place->point, call->max_distance);

			if (foot.segment)
				add_row(fcinfo, locator, place, place->point, foot.point,
						call->common.request.cost_per_length * foot.distance);
			unjoined += foot.segment == NULL;
		}
		MemoryContextReset(row_context);
	}
	if (unjoined > 0)
		ereport(NOTICE, errmsg_plural("%lld place has no way to the network, and gets no row",
									  "%lld places have no way to the network, and get no row",
									  unjoined, (long long) unjoined));
}

Datum
doap_join(PG_FUNCTION_ARGS)
{
	Postgis *postgis = &call_site(fcinfo)->postgis;
	Host host;
	PlanCall call;
	EdgeOptions reading;
	Edges edges;
	Locator locator;

	result_set_begin(fcinfo, columns);
	host_open(&host, NULL);
	if (!plan_call_read(fcinfo, &call) || call.places == NULL)
		return finish_with_null(fcinfo, &host);
	reading = options_for_edges(&call.common, FOR_PLAN);
	if (edges_read(&host, postgis, TextDatumGetCString(PG_GETARG_DATUM(0)), &reading, &edges))
	{
		edges_warn_of_units(&edges, FOR_PLAN);
		locator_init(&locator, &host, postgis, &edges);
		join_places(fcinfo, &call, &locator);
	}
	return finish_with_null(fcinfo, &host);
}
