/*
 * lookup.c
 *	  Finds the vertices that another table refers to.
 */
#include "postgres.h"

#include "input/edges/lookup.h"

#include "utils/builtins.h"

Lookup
lookup_create(Host *host, const Edges *edges, const char *argument)
{
	Lookup lookup = {edges, argument, idmap_create(host, edges->nids)};

	for (Vertex v = 0; v < edges->nids; v++)
	{
		host_tick(host, v);
		idmap_add(&lookup.ids, edges->drawing.network.metric.ids[v]);
	}
	return lookup;
}

void
lookup_free(Lookup *lookup)
{
	idmap_finish(&lookup->ids);
	host_free(lookup->ids.host, lookup->ids.ids);
}

const char *
row_of_table(int64 row, const char *argument)
{
	return psprintf("row %lld of %s", (long long) row, argument);
}

/*
 * If ids are names, a number here is taken as the number of a vertex.  But if some
 * names look like numbers, it is taken as a name.
 */
static Vertex
find(Lookup *lookup, const Column *column, Id id)
{
	const VertexNames *names = &lookup->edges->names;
	Vertex by_number = id.form == ID_NAME ? NO_VERTEX : idmap_find(&lookup->ids, id.number);
	Vertex by_name;
	int32 name;

	if (names->names == NULL || (id.text == NULL && (!names->some_whole || column->holds_numbers)))
		return by_number;
	name = id_find_name(names->names, id);
	by_name = name < 0 ? NO_VERTEX : idmap_find(&lookup->ids, names->ids[name]);
	if (id.text == NULL && by_number != NO_VERTEX && by_number != by_name && !lookup->warned)
	{
		lookup->warned = true;
		ereport(WARNING, errcode(ERRCODE_WARNING),
				errmsg("numbers in %s are taken for names", lookup->argument),
				errdetail("Some names of vertices look like numbers, so %lld is not the vertex "
						  "that doap_vertices numbers so.",
						  (long long) id.number),
				errhint("If they are names, select %1$s::text AS %1$s. Otherwise select the names "
						"that doap_vertices gives.",
						quote_identifier(column->name)));
	}
	return by_name;
}

Vertex
lookup_vertex(Lookup *lookup, const Column *column, const Datum *values, const bool *nulls,
			  int64 row)
{
	Datum value = values[column->index];
	Id id = nulls[column->index] ? (Id){ID_BAD} : id_read(column, value);
	Vertex vertex;

	if (id.form == ID_BAD)
		refuse_id(column, value, nulls[column->index], row_of_table(row, lookup->argument));
	vertex = find(lookup, column, id);
	if (vertex == NO_VERTEX)
		refuse_vertex(
			id.form == ID_NAME ? psprintf("\"%.*s\"", id.length, id.text)
							   : column_text(column, value),
			psprintf("Correct %s. doap_vertices lists the vertices of the edges that are present.",
					 row_of_table(row, lookup->argument)));
	return vertex;
}
