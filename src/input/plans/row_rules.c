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

RowRules *
row_rules_create(LinkRules *links, const EdgeWorks *works, Objective objective)
{
	KindRule of_links = kind_rule(&links->kinds.rules, LINK_KIND);
	RulesByKind *self;

	if (links->kinds.rules.kinds.count == 0)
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
