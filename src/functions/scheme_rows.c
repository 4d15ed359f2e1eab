/*
 * scheme_rows.c
 *	  What a row tells of a scheme.
 */
#include "postgres.h"

#include "functions/scheme_rows.h"

#include "catalog/pg_collation.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/varlena.h"

static int
compare_texts(const void *a, const void *b)
{
	const text *x = DatumGetTextPP(*(const Datum *) a);
	const text *y = DatumGetTextPP(*(const Datum *) b);

	return varstr_cmp(VARDATA_ANY(x), (int) VARSIZE_ANY_EXHDR(x), VARDATA_ANY(y),
					  (int) VARSIZE_ANY_EXHDR(y), DEFAULT_COLLATION_OID);
}

Datum
sorted_texts(Host *host, const char *const *texts, int32 count)
{
	Datum *values = host_new(host, Datum, count);

	for (int32 i = 0; i < count; i++)
		values[i] = CStringGetTextDatum(texts[i]);
	qsort(values, count, sizeof(Datum), compare_texts);
	return PointerGetDatum(construct_array(values, count, TEXTOID, -1, false, TYPALIGN_INT));
}

/* One that has no line of its own is drawn straight, and is as long as that. */
static double
length_of(const Edges *edges, int32 e)
{
	const Network *network = &edges->drawing.network;

	return isnan(edges->lengths[e]) ? metric_distance(&network->metric, network->edges[e].source,
													  network->edges[e].target)
									: edges->lengths[e];
}

SchemeFacts
scheme_facts(Host *host, const PlanInput *input, Scheme scheme)
{
	const Drawing *drawing = &input->edges.drawing;
	const EdgeWorks *works = &input->edges.works;
	const char **names = host_new(host, const char *, scheme.count);
	const char **kinds = host_new(host, const char *, works->kind_names.count);
	bool *has_kind = host_zeroed(host, bool, works->kind_names.count);
	Polyline *lines = NULL;
	size_t capacity = 0;
	size_t nlines = 0;
	int32 nkinds = 0;
	SchemeFacts facts = {0};

	for (int32 i = 0; i < scheme.count; i++)
	{
		int32 work = scheme.works[i];

		names[i] = work_name(works, work);
		for (int32 at = works->first_upgrade[work]; at < works->first_upgrade[work + 1]; at++)
		{
			int32 e = works->upgrades[at].edge;
			int32 kind = works->kinds[at];

			host_poll(host);
			RESERVE(host, lines, capacity, nlines + 1);
			lines[nlines++] = drawing_trace(host, drawing, drawing->network.edges[e].source, &e, 1);
			facts.length += length_of(&input->edges, e);
			if (kind == NO_KIND || has_kind[kind])
				continue;
			has_kind[kind] = true;
			kinds[nkinds++] = names_text(&works->kind_names, kind);
		}
	}
	facts.geom = postgis_make_lines(host, input->locator.postgis, drawing->srid, lines, nlines);
	facts.kinds = sorted_texts(host, kinds, nkinds);
	facts.works = sorted_texts(host, names, scheme.count);
	return facts;
}
