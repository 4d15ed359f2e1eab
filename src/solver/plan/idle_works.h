/*
 * idle_works.h
 *	  Takes out of a set the works that it gains nothing by.
 */
#ifndef DOAP_IDLE_WORKS_H
#define DOAP_IDLE_WORKS_H

#include "solver/plan/engine.h"

/*
 * A scheme that has such a work is replaced by smaller ones, unless the set would then have
 * more than so many members.  Returns whether any was.
 */
extern bool drop_idle_works(Engine *engine, Members *set, int32_t most);

#endif
