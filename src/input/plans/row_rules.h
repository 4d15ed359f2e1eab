/*
 * row_rules.h
 *	  Turns the rules for kinds into those for a plan's links and works.
 */
#ifndef DOAP_ROW_RULES_H
#define DOAP_ROW_RULES_H

#include "input/plans/link_rules.h"

/* NULL if no kind has a rule. */
extern RowRules *row_rules_create(LinkRules *links, const EdgeWorks *works, Objective objective);

#endif
