/*
 * locator.c
 *	  Brings the geometries of other tables onto a plan's network.
 */
#include "postgres.h"

#include <float.h>

#include "input/plans/locator.h"

#include "backend/backend.h"
#include "topology/centroid.h"
#include "utils/builtins.h"
#include "utils/float.h"

/* Far is this many mean edges, and this share of the network's extent. */
#define FAR_EDGES 5
#define FAR_SHARE 0.02

static void
measure_network(Locator *locator)
{
	Host *host = locator->host;
	const Edges *edges = locator->edges;
	const Network *network = &edges->drawing.network;
	Range x = EMPTY_RANGE;
	Range y = EMPTY_RANGE;
	double total = 0;

	for (Vertex v = 0; v < network->metric.count; v++)
	{
		host_tick(host, v);
		range_add(&x, metric_point(&network->metric, v)[0]);
		range_add(&y, metric_point(&network->metric, v)[1]);
	}
	for (int32 e = 0; e < network->nedges; e++)
	{
		host_tick(host, e);
		total += isnan(edges->lengths[e]) ? 0 : edges->lengths[e];
	}
	locator->extent = space_distance(&(Space){2, network->metric.space.spheroid},
									 (double[]){x.low, y.low}, (double[]){x.high, y.high});
	locator->grain = greater(metric_error(&network->metric),
							 DBL_EPSILON * (greater(-x.low, x.high) + greater(-y.low, y.high)));
	locator->far =
		greater(FAR_EDGES * total / Max(1, network->nedges), FAR_SHARE * locator->extent);
}

void
locator_init(Locator *locator, Host *host, Postgis *postgis, const Edges *edges)
{
	*locator = (Locator){host, postgis, edges,
						 .subdivision = subdivision_create(host, &edges->drawing, edges->lengths,
														   edges->through_only)};
	measure_network(locator);
}

void
table_read(Table *table, Locator *locator, const char *argument, const char *source)
{
	table->locator = locator;
	table->argument = argument;
	table->shape.host = locator->host;
	locator->lookup.argument = argument;
	locator->lookup.warned = false;
	query_run(argument, source, &table->sink);
	if (table->outside > 0)
		ereport(NOTICE, errmsg_plural("skipped %lld row of %s outside the largest component",
									  "skipped %lld rows of %s outside the largest component",
									  table->outside, (long long) table->outside, argument));
	if (table->nfar > 0)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("%s lies far from any edge", table->farthest_row),
				errdetail("It is %.6g away%s. Points over %.3g away: %lld.", table->farthest,
						  table->join_cost.name ? "" : ", and the way there costs nothing",
						  locator->far, (long long) table->nfar),
				errhint("Check its SRID and the order of its coordinates, or leave out what the "
						"network does not serve."));
	if (table->nunclear > 0)
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("%s ends where edges cross without meeting", table->unclear_row),
				errdetail("It joins only one of them. Such ends: %lld.",
						  (long long) table->nunclear),
				errhint("Move the end a little along the edge that is meant."));
}

void
table_next(Table *table, const Datum *values, const bool *nulls)
{
	host_poll(table->locator->host);
	table->row++;
	table->values = values;
	table->nulls = nulls;
}

const char *
table_culprit(const Table *table)
{
	const char *row = row_of_table(table->row, table->argument);

	if (!table_has(table, &table->id))
		return row;
	return psprintf("%s (%s %s)", row, table->id.name,
					column_text(&table->id, table->values[table->id.index]));
}

const char *
table_keep(const Table *table, const char *text)
{
	host_charge(table->locator->host, strlen(text) + 1);
	return MemoryContextStrdup(table->locator->host->context, text);
}

const char *
table_id(const Table *table)
{
	if (!table_has(table, &table->id))
		return NULL;
	return table_keep(table, column_text(&table->id, table->values[table->id.index]));
}

double
table_number(const Table *table, const Column *column)
{
	Datum value = table->values[column->index];
	double number;

	if (table->nulls[column->index] || !column_number(column, value, &number))
		refuse_value(column, value, table->nulls[column->index], CONTENT_NUMBER,
					 table_culprit(table), "Correct it or leave the row out.");
	return number;
}

double
table_amount(const Table *table, const Column *column, double most)
{
	double amount = table_number(table, column);

	if (amount < 0 || amount > most)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("%s has the %s %s, which is out of range", table_culprit(table),
					   column->name, float8out_internal(amount)),
				errhint("If it stands for no data, leave it out with WHERE %s BETWEEN 0 AND %g.",
						quote_identifier(column->name), most));
	return amount + 0.0; /* not -0 */
}

bool
table_flag(const Table *table, const Column *column)
{
	bool flag = false;

	if (table_has(table, column) && !column_flag(column, table->values[column->index], &flag))
		refuse_value(column, table->values[column->index], false, CONTENT_FLAG,
					 table_culprit(table), "Select a condition that is true or false.");
	return flag;
}

void
table_refuse_empty(const Table *table)
{
	const char *cause = "All have the weight 0.";

	if (table->row == 0)
		cause = "It is empty.";
	else if (table->unlisted > 0)
		cause = "None that is of a purpose in trips has a weight and lies on the network.";
	else if (table->outside > 0)
		cause = "All lie outside the largest component, or have the weight 0.";
	ereport(ERROR, errcode(ERRCODE_NO_DATA_FOUND),
			errmsg("%s has no rows that count", table->argument), errdetail("%s", cause),
			errhint("Check its query, or leave the option out."));
}

static _Noreturn void
refuse_no_srid(const Table *table, int32 srid, int32 wanted)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has SRID %d, but the edges have SRID %d", table_culprit(table), srid,
				   wanted),
			errdetail("Without both, neither can be transformed into the other."),
			errhint("If the two are in one reference system, select ST_SetSRID(%s, %d).",
					column_as_geometry(&table->geom), wanted));
}

static int32
own_srid(const Table *table)
{
	return table->shape.srid == 0 && table->geom.is_geography ? DEFAULT_GEOGRAPHY_SRID
															  : table->shape.srid;
}

/* As a cast does, geography takes a geometry with no SRID to be in its own system. */
static bool
needs_transform(const Table *table, int32 *wanted)
{
	const Drawing *drawing = &table->locator->edges->drawing;
	bool geodetic = drawing->network.metric.space.spheroid != NULL;
	int32 srid = own_srid(table);

	*wanted = drawing->srid == 0 && geodetic ? DEFAULT_GEOGRAPHY_SRID : drawing->srid;
	if (srid == *wanted || (srid == 0 && geodetic))
		return false;
	if (srid == 0 || *wanted == 0)
		refuse_no_srid(table, srid, *wanted);
	return true;
}

static void
read_value(Table *table, Datum value, Oid type)
{
	if (postgis_read(table->locator->postgis, value, type, &table->shape) != SHAPE_OK)
		postgis_refuse(&table->shape, &table->geom, table_culprit(table));
}

static void
check_points(const Table *table, bool geodetic)
{
	const Shape *shape = &table->shape;

	for (int32 i = 0; i < shape->npoints; i++)
	{
		const double *point = shape_point(shape, i);

		host_tick(shape->host, i);
		if (!point_is_sound(point, 2))
			refuse_point(point, 2, table_culprit(table));
		if (geodetic && (fabs(point[1]) > 90 || fabs(point[0]) > 360))
			ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
					errmsg("%s is not in longitude and latitude", table_culprit(table)),
					errdetail("It has the point (%.10g %.10g), and the edges are geography.",
							  point[0], point[1]),
					errhint("Give it the SRID that it is in."));
	}
}

static void
read_transformed(Table *table, Datum value, Oid type, int32 srid)
{
	Postgis *postgis = table->locator->postgis;
	ErrorData *failure = NULL;
	Datum result = postgis_transform(postgis, value, type, srid, &failure);

	if (failure)
		ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
				errmsg("%s cannot be transformed from SRID %d to SRID %d", table_culprit(table),
					   own_srid(table), srid),
				errdetail_internal("%s", failure->message),
				errhint("Check its SRID and the order of its coordinates, or leave out what lies "
						"far from the network."));
	read_value(table, result, postgis->geometry);
}

bool
table_shape(Table *table, bool centroid)
{
	Postgis *postgis = table->locator->postgis;
	bool geodetic = table->locator->edges->drawing.network.metric.space.spheroid != NULL;
	Datum value = table->values[table->geom.index];
	Oid type = table->geom.type;
	bool foreign;
	int32 srid;

	if (!table_has(table, &table->geom))
		return false;
	read_value(table, value, type);
	if (table->shape.npoints == 0)
		return false;
	foreign = needs_transform(table, &srid);
	if (centroid && table->shape.npoints > 1)
	{
		double point[2];

		check_points(table, geodetic && !foreign);
		shape_centroid(&table->shape, table->geom.is_geography || (geodetic && !foreign), point);
		value = postgis_make_point(postgis, own_srid(table), 2, point);
		type = postgis->geometry;
		read_value(table, value, type);
	}
	if (foreign)
		read_transformed(table, value, type, srid);
	check_points(table, geodetic);
	return table->shape.npoints > 0;
}

void
table_refuse_undrawn(const Table *table)
{
	ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
			errmsg("%s has no geometry", table_culprit(table)),
			errhint("Leave it out with WHERE NOT ST_IsEmpty(%s).",
					column_as_geometry(&table->geom)));
}

static int32
add_joint(Locator *locator, Joint joint)
{
	host_check_count(locator->host, locator->njoints + 1);
	RESERVE(locator->host, locator->joints, locator->capacity, locator->njoints + 1);
	locator->joints[locator->njoints] = joint;
	return (int32) locator->njoints++;
}

int32
table_join_vertex(Table *table, Vertex vertex)
{
	Locator *locator = table->locator;

	return vertex < locator->edges->drawing.network.metric.count
			   ? add_joint(locator, (Joint){vertex})
			   : -1;
}

int32
table_join_column(Table *table, const Column *column)
{
	Locator *locator = table->locator;

	if (locator->lookup.edges == NULL)
		locator->lookup = lookup_create(locator->host, locator->edges, table->argument);
	return table_join_vertex(table, lookup_vertex(&locator->lookup, column, table->values,
												  table->nulls, table->row));
}

void
table_require_open_edge(const Table *table)
{
	if (subdivision_index(&table->locator->subdivision)->tree->counts[0] == 0)
		ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
				errmsg("%s has no edge to join", table_culprit(table)),
				errdetail("Every edge is through_only."),
				errhint("Make through_only true only for tunnels, bridges and the like."));
}

static int32
join_nearest(Table *table, const double *point, bool for_link)
{
	Locator *locator = table->locator;
	double distance;
	Joint joint;

	table_require_open_edge(table);
	joint = (for_link ? subdivision_nearest_open : subdivision_nearest)(&locator->subdivision,
																		point, &distance);
	table->nfar += distance > locator->far;
	if (distance > greater(locator->far, table->farthest))
	{
		table->farthest = distance;
		table->farthest_row = table_keep(table, table_culprit(table));
	}
	return add_joint(locator, joint);
}

int32
table_join_point(Table *table, const double *point)
{
	return join_nearest(table, point, false);
}

int32
table_join_end(Table *table, int end, int32 other)
{
	Locator *locator = table->locator;
	const double *ends[2] = {shape_point(&table->shape, 0),
							 shape_point(&table->shape, table->shape.npoints - 1)};
	const double *point = ends[end];
	Joint joints[2];
	int count = subdivision_touching(&locator->subdivision, point, table->shape.dim,
									 other < 0 ? NULL : &locator->joints[other], joints);

	/* A line of no length at a crossing joins the two edges, in whichever order. */
	bool either = other < 0 && point_compare(ends[0], ends[1], table->shape.dim) == 0;

	if (count > 1 && !either && table->nunclear++ == 0)
		table->unclear_row = table_keep(table, table_culprit(table));
	return count > 0 ? add_joint(locator, joints[0]) : join_nearest(table, point, true);
}
