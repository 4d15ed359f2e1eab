/*
 * aliases.h
 *	  Notices columns that hold source and target under other names.
 */
#ifndef DOAP_ALIASES_H
#define DOAP_ALIASES_H

#include "access/tupdesc.h"

/* Warn if two columns look like vertex ids.  source is the query that has them. */
extern void warn_of_id_aliases(TupleDesc found, const char *source);

#endif
