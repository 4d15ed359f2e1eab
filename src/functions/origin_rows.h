/*
 * origin_rows.h
 *	  How each origin of a plan fares, as rows.
 */
#ifndef DOAP_ORIGIN_ROWS_H
#define DOAP_ORIGIN_ROWS_H

#include "functions/result.h"
#include "input/plans/stages.h"

/* The columns of each kind of result, for result_set_begin. */
extern const SqlType effect_columns[];
extern const SqlType route_columns[];

/* Add the rows of a stage's origins.  The figures and the trips go by the demand's origins. */
extern void add_effect_rows(FunctionCallInfo fcinfo, Host *host, const Stage *stage,
							const double *before, const double *after);
extern void add_route_rows(FunctionCallInfo fcinfo, Host *host, const Stage *stage,
						   const Rerouting *trips);

#endif
