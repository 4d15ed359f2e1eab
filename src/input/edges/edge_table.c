/*
 * edge_table.c
 *	  The rows of an edge table as they have been read, and what messages call them.
 */
#include "postgres.h"

#include "input/edges/edge_table.h"

void
edge_rows_init(EdgeRows *table, Host *host, const EdgeColumns *columns, bool keep_shapes)
{
	Oid label = columns->id.type;

	*table = (EdgeRows){.rows = rows_create(host, columns->source.name != NULL, keep_shapes),
						.absent = rows_create(host, true, false),
						.works = {.works = {host}, .kinds = {host}},
						.names = {host},
						.footprint = EMPTY_FOOTPRINT,
						.columns = columns,
						.has_costs = columns->cost.name || columns->reverse_cost.name,
						.has_own_cost = columns->cost.name != NULL,
						.text_labels = label != INT2OID && label != INT4OID && label != INT8OID};
}

const char *
edge_rows_label(const EdgeRows *table, int64 label)
{
	if (label_is_row_number(label))
		return psprintf("row %lld", (long long) (label - PG_INT64_MIN));
	if (table->text_labels)
		return psprintf("edge %s", table->labels + label);
	return psprintf("edge %lld", (long long) label);
}

const char *
edge_rows_end(const EdgeRows *table, int64 end)
{
	if (table->names.count == 0)
		return psprintf("%lld", (long long) end);
	return psprintf(table->named ? "\"%s\"" : "%s", names_text(&table->names, (int32) end));
}

const char *
edge_rows_name(const EdgeRows *table, const Row *row)
{
	if (!table->rows.has_ids || !label_is_row_number(row->label))
		return edge_rows_label(table, row->label);
	return psprintf("%s (from %s to %s)", edge_rows_label(table, row->label),
					edge_rows_end(table, row->source), edge_rows_end(table, row->target));
}

const char *
edge_rows_if_drawn(const EdgeRows *table)
{
	if (table->columns->geom.name == NULL)
		return "(x1, y1, x2, y2) IS NOT NULL";
	return psprintf("NOT ST_IsEmpty(%s)", column_as_geometry(&table->columns->geom));
}
