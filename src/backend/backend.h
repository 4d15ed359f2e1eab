/*
 * backend.h
 *	  The solver's host inside PostgreSQL.
 */
#ifndef DOAP_BACKEND_H
#define DOAP_BACKEND_H

#include "base/host.h"
#include "datatype/timestamp.h"

/* How fast a share has grown. */
typedef struct Pace
{
	TimestampTz start; /* 0 until the clock is next read */
	double share;
} Pace;

extern int doap_progress_interval;

struct Host
{
	MemoryContext context;
	MemoryContext caller; /* current before the host was opened */
	Host *outer;		  /* of a step */
	size_t used;		  /* bytes, to hold against doap.max_memory */

	/* The host of the whole call keeps its progress: the share of some task, or else bounds. */
	Host *root;
	bool solving; /* it has been told of either */
	const char *task;
	double share;
	double lower;
	double upper;
	int64 tried; /* links */
	Pace task_pace;
	const char *set_task;
	Pace set_pace;
	bool set_has_moved; /* since the last notice */
	double estimate;	/* the seconds that were last said to be left, or 0 */
	bool has_told;		/* a notice has gone out, with its hint */
	uint32 polls;
	TimestampTz next_notice;
};

/*
 * Start a call, or a part of the call that outer hosts, in a memory context of
 * its own.  An error frees that along with the caller's.
 */
extern void host_open(Host *host, const Host *outer);
extern void host_close(Host *host);

/* Raise an error unless the call may have so much more for a moment. */
extern void host_require(const Host *host, size_t bytes);

/* Count memory that PostgreSQL is about to allocate for the call. */
extern void host_charge(Host *host, size_t bytes);

/* Warnings that would otherwise come with every row. */
typedef enum Caution
{
	CAUTION_DEGREES,
	CAUTION_UNITS,
	CAUTION_MERCATOR,
	CAUTION_HEIGHTS,
	CAUTION_ONE_VERTEX,
	CAUTION_POSITIONS,
	NCAUTIONS
} Caution;

/* True the first time it is asked in a statement, parallel workers included. */
extern bool first_in_statement(Caution caution);

/* Start to follow where statements begin and end.  For _PG_init. */
extern void caution_install_hooks(void);

#endif
