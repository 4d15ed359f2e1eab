/*
 * aggregate.c
 *	  doap_agg: the best shortcut for the edges of each group.
 */
#include "postgres.h"

#include "functions/options.h"
#include "functions/result.h"
#include "input/edges/edges.h"
#include "solver/solve.h"
#include "utils/memutils.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_agg_step);
PGDLLEXPORT PG_FUNCTION_INFO_V1(doap_agg_final);

/* The step function's arguments.  The last three may be absent. */
enum
{
	AGG_STATE,
	AGG_SOURCE,
	AGG_TARGET,
	AGG_GEOM,
	AGG_COST,
	AGG_COST_PER_LENGTH,
	AGG_FIXED_COST
};

/* What all groups share. */
typedef struct Reader
{
	Host host;
	Postgis postgis;
	RowReader rows;
} Reader;

typedef struct Group
{
	Host host;
	EdgeRows table;
	Options options;
} Group;

static Column
argument_column(FunctionCallInfo fcinfo, int index, const char *name, Content content)
{
	return column_of_type(index, name, get_fn_expr_argtype(fcinfo->flinfo, index), content);
}

/* The step function's arguments have no names, so call_site cannot check them. */
static void
check_argument(FunctionCallInfo fcinfo, Postgis *postgis, int index, const char *name,
			   SqlType expected)
{
	check_declared_type(fcinfo->flinfo->fn_oid, postgis, "Argument", name,
						get_fn_expr_argtype(fcinfo->flinfo, index), expected);
}

static Reader *
reader_of(FunctionCallInfo fcinfo)
{
	MemoryContext context = fcinfo->flinfo->fn_mcxt;
	Reader *reader = fcinfo->flinfo->fn_extra;
	EdgeColumns columns = {.in_aggregate = true};

	if (reader)
		return reader;
	reader = MemoryContextAllocZero(context, sizeof(Reader));
	reader->host.context = reader->postgis.context = context;
	check_argument(fcinfo, &reader->postgis, AGG_GEOM, "geom", SQL_SPATIAL);
	if (PG_NARGS() > AGG_FIXED_COST)
	{
		check_argument(fcinfo, &reader->postgis, AGG_COST_PER_LENGTH, "cost_per_length",
					   SQL_FLOAT8);
		check_argument(fcinfo, &reader->postgis, AGG_FIXED_COST, "fixed_cost", SQL_FLOAT8);
	}
	columns.source = argument_column(fcinfo, AGG_SOURCE, "source", CONTENT_ID);
	columns.target = argument_column(fcinfo, AGG_TARGET, "target", CONTENT_ID);
	columns.geom = argument_column(fcinfo, AGG_GEOM, "geom", CONTENT_ANY);
	if (PG_NARGS() > AGG_COST)
		columns.cost = argument_column(fcinfo, AGG_COST, "cost", CONTENT_NUMBER);
	row_reader_init(&reader->rows, &reader->host, &reader->postgis, &columns);
	fcinfo->flinfo->fn_extra = reader;
	return reader;
}

/* The price must be the same in all rows of a group, or their order would matter. */
static void
read_price(FunctionCallInfo fcinfo, int index, const char *name, bool first, double *option)
{
	double value = PG_ARGISNULL(index) ? NAN : PG_GETARG_FLOAT8(index);

	if (PG_ARGISNULL(index) || (!first && value != *option))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("%s must be one number for all rows of a group", name),
				errhint("Pass a constant, or a column that is in the GROUP BY and is not NULL."));
	*option = option_amount(name, value);
}

Datum
doap_agg_step(PG_FUNCTION_ARGS)
{
	bool first = PG_ARGISNULL(AGG_STATE);
	Group *group = first ? NULL : (Group *) PG_GETARG_POINTER(AGG_STATE);
	MemoryContext context;
	Reader *reader;
	Datum values[AGG_COST + 1];
	bool nulls[AGG_COST + 1];

	if (!AggCheckCallContext(fcinfo, &context))
		elog(ERROR, "doap_agg_step called in non-aggregate context");
	reader = reader_of(fcinfo);
	if (first)
	{
		group = MemoryContextAllocZero(context, sizeof(Group));
		group->host.context = context;
		group->options = options_default();
		edge_rows_init(&group->table, &group->host, &reader->rows.columns, false);
	}
	if (PG_NARGS() > AGG_FIXED_COST)
	{
		Request *request = &group->options.request;

		read_price(fcinfo, AGG_COST_PER_LENGTH, "cost_per_length", first,
				   &request->cost_per_length);
		read_price(fcinfo, AGG_FIXED_COST, "fixed_cost", first, &request->fixed_cost);
		group->options.rate_given = true;
	}
	for (int i = AGG_SOURCE; i <= AGG_COST && i < PG_NARGS(); i++)
	{
		values[i] = PG_GETARG_DATUM(i);
		nulls[i] = PG_ARGISNULL(i);
	}
	edge_rows_read(&reader->rows, &group->table, values, nulls);
	PG_RETURN_POINTER(group);
}

/* Leaves the group as it is, so that doap_agg is a window function too. */
Datum
doap_agg_final(PG_FUNCTION_ARGS)
{
	const Group *group = (Group *) PG_GETARG_POINTER(0);
	EdgeOptions reading = options_for_edges(&group->options, FOR_GROUP);
	Host host;
	Edges edges;
	const Network *network = &edges.drawing.network;

	host_open(&host, &group->host);
	if (!edges_assemble(&host, &group->table, &reading, &edges))
		return finish_with_null(fcinfo, &host);
	if (!group->options.rate_given)
		edges_warn_of_units(&edges, FOR_GROUP);
	return finish_with_answer(fcinfo, &host, &network->metric,
							  network_solve(&host, network, &group->options.request));
}
