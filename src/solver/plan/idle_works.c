/*
 * idle_works.c
 *	  Takes out of a set the works that it gains nothing by.
 *
 * An exchange can cut an idle work off the end of a scheme.  One in the middle, or one that
 * two schemes share, is only found by trying the set without it.
 */
#include "solver/plan/idle_works.h"

#include "base/util.h"

static bool
has_work(const Scored *member, int32_t work)
{
	for (int32_t i = 0; i < member->scheme.count; i++)
		if (member->scheme.works[i] == work)
			return true;
	return false;
}

static bool
is_idle(Engine *engine, const Members *set, int32_t work)
{
	Host *host = engine->host;
	Members others = {0};
	Layout whole = layout_of(host, set->all, set->count);
	Scheme rest = {0, whole.done.works};

	for (int32_t i = 0; i < whole.done.count; i++)
		if (whole.done.works[i] != work)
			rest.works[rest.count++] = whole.done.works[i];
	for (int32_t i = 0; i < set->count; i++)
		if (!is_scheme(&set->all[i]))
			members_add(host, &others, set->all[i]);
	if (rest.count > 0)
		members_add(host, &others, scored_scheme(rest, 0, 0));
	engine_build(engine, others.all, others.count);
	host_free(host, others.all);
	layout_free(host, &whole);
	return engine_score(engine, scored_scheme((Scheme){1, &work}, 0, 0)).gain == 0;
}

static void
set_flags(bool *flags, Scheme scheme, bool value)
{
	for (int32_t i = 0; i < scheme.count; i++)
		flags[scheme.works[i]] = value;
}

/* The members that lack a work, and schemes that have the rest of the others' works. */
static Members
without_work(Engine *engine, const Members *set, int32_t work)
{
	Host *host = engine->host;
	int32_t nworks = engine->plan->works->count;
	bool *allowed = host_zeroed(host, bool, nworks);
	bool *wanted = host_zeroed(host, bool, nworks);
	Members result = {0};

	for (const Scored *member = set->all; member && member < set->all + set->count; member++)
	{
		set_flags(allowed, member->scheme, true);
		set_flags(wanted, member->scheme, true);
	}
	allowed[work] = wanted[work] = false;
	for (const Scored *member = set->all; member && member < set->all + set->count; member++)
		if (!has_work(member, work))
		{
			members_add(host, &result, *member);
			set_flags(wanted, member->scheme, false);
		}
	for (int32_t other = 0; other < nworks; other++)
		while (wanted[other])
		{
			Scheme scheme = scheme_search_cover(engine->schemes, allowed, wanted);

			members_add(host, &result, scored_scheme(scheme, 0, 0));
			set_flags(wanted, scheme, false);
		}
	host_free(host, allowed);
	host_free(host, wanted);
	return result;
}

bool
drop_idle_works(Engine *engine, Members *set, int32_t most)
{
	Layout tried = layout_of(engine->host, set->all, set->count);
	bool dropped = false;

	for (int32_t i = 0; i < tried.done.count; i++)
	{
		Members smaller;

		host_progress_set(engine->host, "trying works", (double) i / tried.done.count);
		if (!is_idle(engine, set, tried.done.works[i]))
			continue;
		smaller = without_work(engine, set, tried.done.works[i]);
		host_free(engine->host, smaller.count <= most ? set->all : smaller.all);
		if (smaller.count > most)
			continue;
		*set = smaller;
		dropped = true;
	}
	layout_free(engine->host, &tried);
	return dropped;
}
