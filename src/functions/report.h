/*
 * report.h
 *	  Shortcuts as rows for a map.
 */
#ifndef DOAP_REPORT_H
#define DOAP_REPORT_H

#include "backend/backend.h"
#include "functions/options.h"
#include "topology/drawing.h"

/* Set up an empty result. */
extern void report_begin(FunctionCallInfo fcinfo);

/* Add a row for each shortcut, each the best given those before.  They join the drawing. */
extern void report_rows(FunctionCallInfo fcinfo, Host *host, Drawing *drawing,
						const Options *options);

#endif
