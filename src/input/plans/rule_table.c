/*
 * rule_table.c
 *	  The columns of crossings that set rules for the rows of a plan, by their kinds.
 */
#include "postgres.h"

#include "input/plans/rule_table.h"

bool
kind_rules_find_columns(KindRules *self, Finder *finder)
{
	self->min_gain = find_column(finder, "min_gain", CONTENT_NUMBER);
	self->min_detour = find_column(finder, "min_detour", CONTENT_NUMBER);
	self->apart = find_column(finder, "apart", CONTENT_NUMBER);
	return self->min_gain.name || self->min_detour.name || self->apart.name;
}

static double
read_figure(const Table *table, const Column *column)
{
	return table_has(table, column) ? table_amount(table, column, MAX_MAGNITUDE) : 0;
}

static void
refuse_kind(const Table *table, const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s has a rule that does not suit its kind", table_culprit(table)),
			errdetail("%s", detail),
			errhint("Give it the kind of some shapes or works, or \"%s\" for every new link.",
					LINK_KIND));
}

bool
kind_rules_read(KindRules *self, const Table *table, const Column *kind)
{
	KindRule given = {read_figure(table, &self->min_gain), read_figure(table, &self->min_detour),
					  read_figure(table, &self->apart)};
	int32 known = self->kinds.count;
	const char *name;
	int32 number;
	KindRule *rule;

	if (given.min_gain == 0 && given.min_detour == 0 && given.apart == 0)
		return table_has(table, &self->min_gain) || table_has(table, &self->min_detour) ||
			   table_has(table, &self->apart);
	if (!table_has(table, kind))
		refuse_kind(table, "It has none.");
	name = column_text(kind, table->values[kind->index]);
	if (given.min_detour > 0 && strcmp(name, LINK_KIND) != 0)
		refuse_kind(table, "A min_detour holds for every link or for none.");

	number = names_add(&self->kinds, name, strlen(name));
	RESERVE(self->kinds.host, self->rules, self->capacity, (size_t) number + 1);
	rule = &self->rules[number];
	if (number == known)
		*rule = given;
	rule->min_gain = greater(rule->min_gain, given.min_gain);
	rule->min_detour = greater(rule->min_detour, given.min_detour);
	rule->apart = greater(rule->apart, given.apart);
	return true;
}

KindRule
kind_rule(const KindRules *self, const char *kind)
{
	int32 number = self->kinds.count > 0 ? names_find(&self->kinds, kind, strlen(kind)) : -1;

	return number < 0 ? (KindRule){0} : self->rules[number];
}
