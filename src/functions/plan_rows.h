/*
 * plan_rows.h
 *	  The answers to planning questions as rows.
 */
#ifndef DOAP_PLAN_ROWS_H
#define DOAP_PLAN_ROWS_H

#include "functions/result.h"
#include "input/plans/plan_input.h"

/* The columns of each kind of result, for result_set_begin. */
extern const SqlType link_columns[];
extern const SqlType effect_columns[];

extern void add_link_rows(FunctionCallInfo fcinfo, Host *host, const PlanInput *input,
						  PlanRows rows);

/* The figures go by the demand's origins. */
extern void add_effect_rows(FunctionCallInfo fcinfo, Host *host, const PlanInput *input,
							const double *before, const double *after);

#endif
