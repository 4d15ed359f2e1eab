/*
 * rule_table.h
 *	  The columns of crossings that set rules for the rows of a plan, by their kinds.
 */
#ifndef DOAP_RULE_TABLE_H
#define DOAP_RULE_TABLE_H

#include "input/plans/locator.h"

/* The kind that stands for every new link. */
#define LINK_KIND "link"

/* Each is 0 if there is no such rule. */
typedef struct KindRule
{
	double min_gain;
	double min_detour;
	double apart;
} KindRule;

/* Start from a zeroed one, with the host of its kinds set. */
typedef struct KindRules
{
	Column min_gain;
	Column min_detour;
	Column apart;

	Names kinds; /* that have a rule */
	KindRule *rules;
	size_t capacity;
} KindRules;

/* Returns whether the table has any of the columns. */
extern bool kind_rules_find_columns(KindRules *self, Finder *finder);

/* Read the row at hand.  Returns whether it has a rule. */
extern bool kind_rules_read(KindRules *self, const Table *table, const Column *kind);

/* For each rule, the greatest of the rows of a kind. */
extern KindRule kind_rule(const KindRules *self, const char *kind);

#endif
