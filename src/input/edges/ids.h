/*
 * ids.h
 *	  Vertex ids, which are whole numbers or else names.
 */
#ifndef DOAP_IDS_H
#define DOAP_IDS_H

#include "input/values.h"
#include "topology/names.h"
#include "topology/rows.h"

typedef enum IdForm
{
	ID_PLAIN, /* a whole number, written as we would write it */
	ID_WHOLE, /* one written another way, such as 007, which matters if ids are names */
	ID_NAME,
	ID_BAD
} IdForm;

typedef struct Id
{
	IdForm form;
	int64 number;
	const char *text; /* not terminated; NULL if the column holds numbers */
	int length;
} Id;

/* Text may be left in the current memory context. */
extern Id id_read(const Column *column, Datum value);

/* Raise the error for a NULL, or for ID_BAD. */
extern _Noreturn void refuse_id(const Column *column, Datum value, bool null, const char *culprit);

/* The number of an id in a set of names.  Finding gives -1 if it is not there. */
extern int32 id_add_name(Names *names, Id id);
extern int32 id_find_name(const Names *names, Id id);

/* What the ids of a table come to, once all are known. */
typedef struct VertexNames
{
	const Names *names; /* NULL if all are whole numbers */
	int64 *ids;			/* by name; NULL if the rows hold the ids themselves */
	int32 *by_id;		/* the name of each id, less one */
	bool some_whole;	/* some names look like numbers */
} VertexNames;

/*
 * For rows whose source and target are numbers of names.  If named, the ids
 * count from 1 in byte order, with any names that no row uses last.
 */
extern VertexNames vertex_names_create(Host *host, const Names *names, bool named,
									   const Rows *rows);

/* A vertex's name, or NULL if ids are numbers. */
extern const char *vertex_name(const VertexNames *names, int64 id);

/* A vertex as messages show it: its id, or its name in quotes. */
extern const char *vertex_shown(const VertexNames *names, int64 id);

#endif
