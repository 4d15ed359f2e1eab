/*
 * row_rules.c
 *	  Turns the rules for kinds into those for a plan's links and works.
 */
#include "postgres.h"

#include "input/plans/row_rules.h"

typedef struct RulesByKind
{
	RowRules rules;
	LinkRules *links;
	double *gains; /* by the kind of a shape */
} RulesByKind;

static double
gain_of_link(RowRules *rules, const Shortcut *link)
{
	const RulesByKind *self = (RulesByKind *) rules;
	int32 count;
	const int32 *touched = link_rules_touched(self->links, link, &count);
	double gain = rules->link_gain;

	for (int32 i = 0; i < count; i++)
		gain = greater(gain, self->gains[touched[i]]);
	return gain;
}

static void
rule_shapes(RulesByKind *self, Objective objective)
{
	const Kinds *kinds = &self->links->kinds;

	self->gains = host_new(self->links->host, double, kinds->count);
	for (int32 kind = 0; kind < kinds->count; kind++)
	{
		host_tick(self->links->host, kind);
		self->gains[kind] = kind_rule(&kinds->rules, kinds->names[kind]).min_gain;
		if (self->gains[kind] > self->rules.link_gain && objective == OBJECTIVE_LONGEST)
			ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
					errmsg("the min_gain of kind \"%s\" needs another objective",
						   kinds->names[kind]),
					errdetail("With 'longest', all links must have the same min_gain."),
					errhint("Leave it out, or give those shapes a higher price."));
		self->rules.most_link_gain = greater(self->rules.most_link_gain, self->gains[kind]);
	}
}

static void
rule_works(RulesByKind *self, const EdgeWorks *works)
{
	Host *host = self->links->host;
	double *gains = self->rules.work_gains = host_zeroed(host, double, works->count);
	double *apart = self->rules.works_apart = host_zeroed(host, double, works->count);

	for (int32 work = 0; work < works->count; work++)
		for (int32 i = works->first_upgrade[work]; i < works->first_upgrade[work + 1]; i++)
		{
			KindRule rule = {0};

			host_tick(host, i);
			if (works->kinds[i] != NO_KIND)
				rule = kind_rule(&self->links->kinds.rules,
								 names_text(&works->kind_names, works->kinds[i]));
			gains[work] = greater(gains[work], rule.min_gain);
			apart[work] = greater(apart[work], rule.apart);
		}
}

static bool
is_kind_of_works(const EdgeWorks *works, const char *kind)
{
	return works->count > 0 && names_find(&works->kind_names, kind, strlen(kind)) >= 0;
}

/* Tell of the rules that nothing is subject to.  Returns whether any other is left. */
static bool
check_kinds(const LinkRules *links, const EdgeWorks *works)
{
	const KindRules *rules = &links->kinds.rules;
	bool *has_shapes = host_zeroed(links->host, bool, rules->kinds.count);
	const char *first_idle = NULL;
	int32 idle = 0;

	for (int32 i = 0; i < links->kinds.count; i++)
	{
		const char *kind = links->kinds.names[i];
		int32 number = names_find(&rules->kinds, kind, strlen(kind));

		host_tick(links->host, i);
		if (number >= 0)
			has_shapes[number] = true;
	}
	for (int32 i = 0; i < rules->kinds.count; i++)
	{
		const char *kind = names_text(&rules->kinds, i);

		host_tick(links->host, i);
		if (strcmp(kind, LINK_KIND) == 0 || is_kind_of_works(works, kind))
			continue;
		if (has_shapes[i] && rules->rules[i].apart > 0)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("kind \"%s\" has an apart, but is only that of shapes", kind),
					errhint("Give it to a kind of works, or to \"%s\" for every new link.",
							LINK_KIND));
		if (!has_shapes[i] && idle++ == 0)
			first_idle = kind;
	}
	if (idle > 0)
		ereport(NOTICE,
				errmsg_plural("skipped the rules of %d kind that no shape or work has",
							  "skipped the rules of %d kinds that no shape or work has", idle,
							  idle),
				errdetail("The first such kind is \"%s\".", first_idle));
	host_free(links->host, has_shapes);
	return idle < rules->kinds.count;
}

RowRules *
row_rules_create(LinkRules *links, const EdgeWorks *works, Objective objective)
{
	KindRule of_links = kind_rule(&links->kinds.rules, LINK_KIND);
	RulesByKind *self;

	if (links->kinds.rules.kinds.count == 0 || !check_kinds(links, works))
		return NULL;
	self = host_new(links->host, RulesByKind, 1);
	*self = (RulesByKind){{.link_gain = of_links.min_gain,
						   .most_link_gain = of_links.min_gain,
						   .gain_of_link = gain_of_link,
						   .links_apart = of_links.apart,
						   .chart = &links->chart},
						  links};
	rule_shapes(self, objective);
	rule_works(self, works);
	return &self->rules;
}
