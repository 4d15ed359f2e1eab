/*
 * layout.c
 *	  What has been built: some links, and some works on the edges that exist.
 */
#include "solver/plan/layout.h"

#include "base/util.h"

/* Up to so many works are sorted by insertion. */
#define FEW_WORKS 64

static void
sort_many(Host *host, int32_t *works, int32_t count)
{
	Keyed *order = host_new(host, Keyed, count);

	for (int32_t i = 0; i < count; i++)
		order[i] = (Keyed){works[i], works[i]};
	sort_keyed(host, order, count);
	for (int32_t i = 0; i < count; i++)
		works[i] = order[i].item;
	host_free(host, order);
}

int32_t
works_sort(Host *host, int32_t *works, int32_t count)
{
	int32_t kept = 0;

	if (count > FEW_WORKS)
		sort_many(host, works, count);
	for (int32_t i = 0; i < count; i++)
	{
		int32_t work = works[i];
		int32_t at = kept;

		host_tick(host, i);
		while (at > 0 && works[at - 1] > work)
			at--;
		if (at > 0 && works[at - 1] == work)
			continue;
		for (int32_t later = kept++; later > at; later--)
			works[later] = works[later - 1];
		works[at] = work;
	}
	return kept;
}

double
works_price(const Works *works, Scheme scheme)
{
	double price = 0;

	for (int32_t i = 0; i < scheme.count; i++)
		price += works->prices[scheme.works[i]];
	return price;
}

static void
add_arc(Host *host, NewArcs *list, NewArc arc)
{
	host_tick(host, (int64_t) list->count);
	RESERVE(host, list->arcs, list->capacity, list->count + 1);
	list->arcs[list->count++] = arc;
}

static void
add_link(Host *host, NewArcs *list, const Shortcut *link, int32_t edge)
{
	if (isinf(link->price))
		return;
	add_arc(host, list, (NewArc){link->u, link->v, edge, link->price});
	add_arc(host, list, (NewArc){link->v, link->u, edge, link->price});
}

static void
add_work(Host *host, NewArcs *list, const Works *works, int32_t work)
{
	for (int32_t a = works->first_arc[work]; a < works->first_arc[work + 1]; a++)
		add_arc(host, list, works->arcs[a]);
}

Graph *
layout_graph(Host *host, const Graph *graph, const Works *works, const Layout *layout)
{
	NewArcs list = {0};
	Graph *result;

	for (int32_t i = 0; i < layout->nlinks; i++)
		add_link(host, &list, &layout->links[i], graph->nedges + i);
	for (int32_t i = 0; i < layout->done.count; i++)
		add_work(host, &list, works, layout->done.works[i]);
	host_check_count(host, graph->nedges + list.count / 2);
	result = graph_with_arcs(host, graph, list.arcs, (int32_t) list.count);
	host_free(host, list.arcs);
	return result;
}

void
layout_copy(Host *host, Layout *copy, const Layout *layout)
{
	copy->nlinks = layout->nlinks;
	copy->links = host_resize(host, copy->links, layout->nlinks, sizeof(Shortcut));
	for (int32_t i = 0; i < layout->nlinks; i++)
		copy->links[i] = layout->links[i];
	copy->done.count = layout->done.count;
	copy->done.works = host_resize(host, copy->done.works, layout->done.count, sizeof(int32_t));
	for (int32_t i = 0; i < layout->done.count; i++)
		copy->done.works[i] = layout->done.works[i];
}

void
layout_free(Host *host, Layout *layout)
{
	host_free(host, layout->links);
	host_free(host, layout->done.works);
}

bool
layouts_are_alike(const Layout *a, const Layout *b)
{
	bool alike = a->nlinks == b->nlinks && a->done.count == b->done.count;

	for (int32_t i = 0; alike && i < a->nlinks; i++)
		alike = shortcuts_are_alike(&a->links[i], &b->links[i]);
	for (int32_t i = 0; alike && i < a->done.count; i++)
		alike = a->done.works[i] == b->done.works[i];
	return alike;
}

/* List the arcs of one layout that another lacks. */
static void
add_missing(Host *host, const Works *works, const Layout *own, const Layout *other, NewArcs *list)
{
	for (const Shortcut *link = own->links; link != NULL && link < own->links + own->nlinks; link++)
	{
		int32_t at = 0;

		host_poll(host);
		while (at < other->nlinks && !shortcuts_are_alike(link, &other->links[at]))
			at++;
		if (at == other->nlinks)
			add_link(host, list, link, NO_WORK);
	}
	for (int32_t i = 0, at = 0; i < own->done.count; i++)
	{
		while (at < other->done.count && other->done.works[at] < own->done.works[i])
			at++;
		if (at == other->done.count || other->done.works[at] != own->done.works[i])
			add_work(host, list, works, own->done.works[i]);
	}
}

void
list_ends(Host *host, const NewArcs *arcs, Entries *ends)
{
	ends->count = 0;
	for (size_t i = 0; i < arcs->count; i++)
	{
		host_tick(host, (int64_t) i);
		entries_append(host, ends, (Entry){0, arcs->arcs[i].from});
		entries_append(host, ends, (Entry){0, arcs->arcs[i].to});
	}
}

void
layout_changes(Host *host, const Works *works, const Layout *a, const Layout *b, NewArcs *changes)
{
	changes->count = 0;
	add_missing(host, works, b, a, changes);
	add_missing(host, works, a, b, changes);
}
