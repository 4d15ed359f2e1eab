/*
 * scheme_rows.h
 *	  What a row tells of a scheme.
 */
#ifndef DOAP_SCHEME_ROWS_H
#define DOAP_SCHEME_ROWS_H

#include "input/plans/plan_input.h"

typedef struct SchemeFacts
{
	Datum geom;
	double length;
	Datum kinds;
	Datum works;
} SchemeFacts;

extern SchemeFacts scheme_facts(Host *host, const PlanInput *input, Scheme scheme);

/* Some texts as an array, in the order in which ORDER BY would sort them. */
extern Datum sorted_texts(Host *host, const char *const *texts, int32 count);

#endif
