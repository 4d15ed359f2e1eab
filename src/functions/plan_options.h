/*
 * plan_options.h
 *	  The arguments of a planning function, read and checked.
 */
#ifndef DOAP_PLAN_OPTIONS_H
#define DOAP_PLAN_OPTIONS_H

#include "functions/options.h"
#include "input/plans/plan_input.h"

typedef struct PlanCall
{
	Options common; /* those that the other functions have too */
	PlanOptions plan;
	int32 links;
	double budget;
	double apart;
	double epsilon;
	bool improving;		/* the function is doap_improve */
	const char *places; /* for doap_join */
	double max_distance;
	bool given[NARGUMENTS]; /* NULL is always the same as left out */
} PlanCall;

/* False if edges is NULL. */
extern bool plan_call_read(FunctionCallInfo fcinfo, PlanCall *call);

#endif
