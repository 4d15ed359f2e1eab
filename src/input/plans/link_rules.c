/*
 * link_rules.c
 *	  Which links a plan may build, and what they cost to build.
 */
#include "postgres.h"

#include "input/plans/link_rules.h"

#include "input/edges/candidates.h"
#include "solver/barriers/sight.h"

typedef enum Verdict
{
	TOO_LONG,
	BARRED,
	TOO_STEEP,
	SAVES_TOO_LITTLE,
	SAVES_TOO_LITTLE_FOR_RULES,
	ALLOWED
} Verdict;

/* The points of a link: those that were drawn, or else its two ends. */
typedef struct LinkLine
{
	const double *drawn;
	int32 count;
	double ends[2 * RTREE_MAX_DIM];
} LinkLine;

static bool is_gentle(Filter *filter, const Shortcut *link);

void
link_rules_read(LinkRules *rules, Locator *locator, const LinkOptions *options, const Graph *graph,
				const LinkRows *links)
{
	Host *host = locator->host;
	const Metric *metric = &graph->metric;

	host_check_count(host, links->npoints);
	*rules =
		(LinkRules){{is_gentle},
					host,
					options,
					links,
					{*metric,
					 {(Vertex) links->npoints, NULL, metric->space, metric->stride, links->points}},
					{host},
					.pricing = {options->build_cost, options->build_cost_per_length}};
	if (options->avoid || options->crossings)
		rules->chart = chart_for(host, options->avoid ? "avoid" : "crossings", rules->points, 2);
	if (options->avoid)
		rules->barriers = barriers_read(locator, options->avoid, rules->chart);
	if (options->crossings)
		rules->crossings =
			crossings_read(locator, options->crossings, rules->chart, metric, &rules->kinds);
	if (options->terrain)
		rules->slopes = slopes_read(locator, options->terrain, rules->points, 2);
	if (options->investing)
		rules->savings = savings_create(graph, options->min_saving,
										kind_rule(&rules->kinds.rules, LINK_KIND).min_detour);
}

Pricing *
link_rules_pricing(LinkRules *rules)
{
	if (rules->crossings)
		return crossings_pricing(rules->crossings, rules->pricing.fixed, rules->pricing.per_length);
	return &rules->pricing;
}

static LinkLine
line_of(const LinkRules *rules, const Shortcut *link)
{
	const Metric *metric = rules->points;
	Piece piece = link->candidate > 0 ? rules->links->rows[link->candidate - 1].line : (Piece){0};
	LinkLine line = {NULL, 2};

	if (piece.count > 1)
		return (LinkLine){rules->links->points + piece.first * metric->stride, piece.count};
	memcpy(line.ends, metric_point(metric, link->u), metric->stride * sizeof(double));
	memcpy(line.ends + metric->stride, metric_point(metric, link->v),
		   metric->stride * sizeof(double));
	return line;
}

/* Put a link on the chart, in the rules' trace.  Returns the number of its points. */
static int32
trace_link(LinkRules *rules, const Shortcut *link)
{
	LinkLine line = line_of(rules, link);

	rules->trace.count = 0;
	chart_trace(&rules->chart, line.drawn ? line.drawn : line.ends, rules->points->stride,
				line.count, false, &rules->trace);
	return (int32) rules->trace.count;
}

static bool
is_barred(LinkRules *rules, const Shortcut *link)
{
	int32 count = trace_link(rules, link);

	return barriers_touch(rules->barriers, rules->trace.points, count);
}

static double
charge(LinkRules *rules, const Shortcut *link)
{
	int32 count = trace_link(rules, link);

	return crossings_charge(rules->crossings, rules->trace.points, count, link->length);
}

static bool
is_bridge(LinkRules *rules, const Shortcut *link)
{
	if (rules->crossings == NULL || !crossings_have_bridges(rules->crossings))
		return false;
	charge(rules, link);
	return crossings_bridged(rules->crossings);
}

static double
slope_of(LinkRules *rules, const Shortcut *link)
{
	LinkLine line = line_of(rules, link);
	const double *points = line.drawn ? line.drawn : line.ends;

	if (rules->slopes == NULL)
		return NAN;
	if (is_bridge(rules, link))
		return slopes_measure_deck(rules->slopes, points, line.count);
	return slopes_measure(rules->slopes, points, line.count);
}

static bool
is_gentle(Filter *filter, const Shortcut *link)
{
	LinkRules *rules = (LinkRules *) filter;

	host_poll(rules->host);
	return !is_too_steep(slope_of(rules, link), rules->options->max_slope);
}

/* The quickest tests come first, and the first of all is put in *screen. */
Filter *
link_rules_filter(LinkRules *rules, double max_length, Filter **screen)
{
	Filter *filter =
		rules->barriers ? sight_filter(rules->barriers, rules->points, max_length) : NULL;

	*screen = filter;
	if (isfinite(rules->options->max_slope))
		filter = filters_combine(&rules->filters[0], filter, &rules->gentle);
	if (rules->savings)
		filter = filters_combine(&rules->filters[1], filter, savings_filter(rules->savings));
	return filter;
}

static Verdict
judge(LinkRules *rules, const Shortcut *link, double max_length)
{
	if (link->length > max_length)
		return TOO_LONG;
	if (rules->barriers && is_barred(rules, link))
		return BARRED;
	if (isfinite(rules->options->max_slope) && !is_gentle(&rules->gentle, link))
		return TOO_STEEP;
	if (rules->savings && !filter_allows(savings_filter(rules->savings), link))
		return kind_rule(&rules->kinds.rules, LINK_KIND).min_detour > 0 ? SAVES_TOO_LITTLE_FOR_RULES
																		: SAVES_TOO_LITTLE;
	return ALLOWED;
}

int32
link_rules_sift(LinkRules *rules, Shortcut *candidates, int32 count, double max_length)
{
	static const char *const reasons[ALLOWED] = {[TOO_LONG] = "over max_length",
												 [BARRED] = "touching something in avoid",
												 [TOO_STEEP] = "over max_slope",
												 [SAVES_TOO_LITTLE] = "under min_saving",
												 [SAVES_TOO_LITTLE_FOR_RULES] =
													 "under min_detour or min_saving"};
	int32 counts[ALLOWED + 1] = {0};

	for (int32 i = 0; i < count; i++)
	{
		Shortcut link = candidates[i];
		Verdict verdict = judge(rules, &link, max_length);

		host_poll(rules->host);
		link.outlay = rules->links->rows[link.candidate - 1].build_cost;
		if (verdict == ALLOWED && isnan(link.outlay))
			link.outlay = least_outlay(&rules->pricing, link.length) +
						  (rules->crossings ? charge(rules, &link) : 0);
		if (verdict == ALLOWED)
			candidates[counts[ALLOWED]] = link;
		counts[verdict]++;
	}
	for (Verdict verdict = 0; verdict < ALLOWED; verdict++)
		candidates_tell_skipped(counts[verdict], reasons[verdict]);
	return counts[ALLOWED];
}

const int32 *
link_rules_touched(LinkRules *rules, const Shortcut *link, int32 *count)
{
	charge(rules, link);
	return crossings_touched(rules->crossings, count);
}

LinkFacts
link_rules_facts(LinkRules *rules, const Shortcut *link)
{
	LinkFacts facts = {.saving = savings_of(rules->savings, link), .slope = slope_of(rules, link)};

	if (rules->crossings)
		facts.kinds = link_rules_touched(rules, link, &facts.nkinds);
	return facts;
}
