/*
 * qualify.h
 *	  Puts schemas on the names in a query, for the hint when the search path is bare.
 */
#ifndef DOAP_QUALIFY_H
#define DOAP_QUALIFY_H

/* Whether the search path has no schema of users', as in a restore. */
extern bool search_path_is_bare(void);

/* Whether an error says that a table, type, function or operator was not found. */
extern bool is_unknown_name(int sqlerrcode);

/*
 * The SELECT with a schema put on each name that needs one, or NULL if that
 * does not make it valid.  It is analyzed, but never run.
 *
 * Only schemas that the user may use are tried, and for all but tables the
 * preferred one is first.  If a second schema would do for some name, *rival is
 * set to that schema's name, and otherwise to NULL.
 */
extern char *qualify_names(const char *query, Oid preferred, const char **rival);

#endif
