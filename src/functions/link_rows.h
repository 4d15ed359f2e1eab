/*
 * link_rows.h
 *	  The links and schemes that answer a planning question, as rows.
 */
#ifndef DOAP_LINK_ROWS_H
#define DOAP_LINK_ROWS_H

#include "functions/result.h"
#include "input/plans/plan_input.h"

/* The columns of doap_plan, doap_invest and doap_improve, for result_set_begin. */
extern const SqlType link_columns[];
extern const SqlType investment_columns[];
extern const SqlType improvement_columns[];

extern void add_link_rows(FunctionCallInfo fcinfo, Host *host, PlanInput *input, PlanRows rows);

/* The geometry of a route from a vertex.  Its edge graph->nedges + i is link i. */
extern Datum route_geometry(Host *host, const PlanInput *input, const Shortcut *links, Vertex start,
							const int32 *edges, int32 count);

#endif
