/*
 * plan_input.c
 *	  All the tables of a planning call, as one problem.
 */
#include "postgres.h"

#include "input/plans/plan_input.h"

#include "backend/backend.h"
#include "input/plans/row_rules.h"
#include "topology/places.h"

/* About what a plan needs for each vertex, with its maps. */
#define BYTES_PER_CUT 700

/* The span of schemes, as a share of the least horizon. */
#define DEFAULT_SPAN 0.25

bool
plan_input_id(const PlanInput *input, Vertex vertex, int64 *id)
{
	const Metric *whole = &input->edges.drawing.network.metric;
	Vertex original = input->plan.graph->original[vertex];

	*id = original < whole->count ? whole->ids[original] : 0;
	return original < whole->count;
}

/* What messages call the place of one side at a vertex, which has some purpose or all. */
static const char *
place_name(const PlanInput *input, Side side, Vertex vertex, int32 purpose)
{
	bool own = side == ORIGINS || input->places[DESTINATIONS].count > 0;
	const PlaceRows *places = &input->places[own ? side : ORIGINS];
	const char *argument = side == DESTINATIONS && own ? "destinations" : "origins";
	int64 id;

	for (const PlaceRow *row = places->rows; row < places->rows + places->count; row++)
		if (plan_input_vertex(input, row->joints[0]) == vertex &&
			(row->purpose == ALL_PURPOSES || row->purpose == purpose))
			return row->id ? psprintf("%s (id %s)", row_of_table(row->row, argument), row->id)
						   : row_of_table(row->row, argument);
	plan_input_id(input, vertex, &id);
	return psprintf("vertex %s", vertex_shown(&input->edges.names, id));
}

static const char *
destination_name(const PlanInput *input, Vertex vertex, int32 purpose)
{
	if (purpose != ALL_PURPOSES)
		return psprintf("any destination of purpose \"%s\"",
						purpose_name(&input->purposes, purpose));
	return vertex == NO_VERTEX ? "any destination"
							   : place_name(input, DESTINATIONS, vertex, purpose);
}

static void
refuse_no_route(const Planning *plan, Trip trip, int32 purpose)
{
	const PlanInput *input = (const PlanInput *) plan;
	const PlaceRow *listed = input->trips.rows;

	while (listed && (plan_input_vertex(input, listed->joints[0]) != trip.from ||
					  plan_input_vertex(input, listed->joints[1]) != trip.to))
		listed++;
	ereport(
		ERROR, errcode(ERRCODE_DATA_EXCEPTION),
		errmsg("there is no route from %s to %s", place_name(input, ORIGINS, trip.from, purpose),
			   destination_name(input, trip.to, purpose)),
		listed ? errdetail("That is %s.", row_of_table(listed->row, "trips")) : 0,
		errhint(
			"Pass largest_component => true to use only the largest; doap_vertices shows them all. "
			"Or let such trips count as given up, with %sa horizon.",
			plan->objective == OBJECTIVE_LONGEST ? "the objective 'mean' and " : ""));
}

static void
refuse_too_large(const Planning *plan)
{
	const Demand *demand = &plan->demand;

	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("too many trips count"),
			errdetail("There are %d origins and %d destinations among %d vertices, which would "
					  "take hours, or more than doap.max_memory.",
					  demand->places[ORIGINS].count, demand->places[DESTINATIONS].count,
					  plan->graph->metric.count),
			errhint("Gather the places into some hundreds of zones, or pass a %shorizon, or ask "
					"for the nearest destination.",
					isinf(plan->horizon) ? "" : "shorter "));
}

static void
refuse_too_many_schemes(const Planning *plan, double count)
{
	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("too many schemes"),
			errdetail("A span of %g makes about %.2g schemes of the %d works, which would take too "
					  "long to list, or more than doap.max_memory.",
					  plan->span, count, plan->works->count),
			errhint("Pass a shorter span, such as span => %g. With 0 each work stands alone.",
					isfinite(plan->span) ? plan->span / 4 : 0));
}

static void
refuse_too_many_purposes(const Planning *plan, double room)
{
	ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
			errmsg("there are more purposes than doap.max_memory allows"),
			errdetail("Each of the %d purposes needs a map of %d vertices, and there is room for "
					  "about %.0f.",
					  plan->demand.npurposes, plan->graph->metric.count, room),
			errhint("Give places of one kind the same purpose. For trips to every place, leave out "
					"trips and give the destinations weights. Or have a superuser raise "
					"doap.max_memory."));
}

static void
check_spacing(const Locator *locator, double spacing)
{
	double cuts = subdivision_count_cuts(&locator->subdivision, spacing);
	double room = (double) host_spare(locator->host) / BYTES_PER_CUT;

	if (cuts > room)
		ereport(ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
				errmsg("spacing makes more cuts than doap.max_memory allows"),
				errdetail("It makes %.4g, and there is room for about %.4g.", cuts, room),
				errhint("Pass spacing => %.2g or more, or have a superuser raise doap.max_memory.",
						1.2 *
							(subdivision_count_cuts(&locator->subdivision, greater(spacing, 1e-9)) +
							 locator->subdivision.nstreets) *
							greater(spacing, 1e-9) / greater(room, 1)));
}

/* With no rows, every vertex of the whole network. */
static Weighted *
as_weighted(const PlanInput *input, const PlaceRows *places, int nends, int32 *count)
{
	Host *host = input->locator.host;
	Weighted *result;

	*count = places->count > 0 ? (int32) places->count : input->edges.drawing.network.metric.count;
	result = host_new(host, Weighted, *count);
	for (int32 i = 0; i < *count; i++)
	{
		host_tick(host, i);
		result[i].weight = places->count > 0 ? places->rows[i].weight : 1;
		for (int end = 0; end < nends; end++)
			result[i].vertices[end] = places->count > 0
										  ? plan_input_vertex(input, places->rows[i].joints[end])
										  : input->plan.graph->renumbered[i];
	}
	return result;
}

static Demand
make_purposes(const PlanInput *input)
{
	Host *host = input->locator.host;
	Weighted *places[2];
	int32 counts[2];
	Demand demand;

	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
	{
		const PlaceRows *rows = &input->places[side];

		places[side] = as_weighted(input, rows, 1, &counts[side]);
		for (int32 i = 0; i < counts[side]; i++)
		{
			host_tick(host, i);
			places[side][i].vertices[1] = rows->count > 0 ? rows->rows[i].purpose : ALL_PURPOSES;
		}
	}
	demand =
		demand_of_purposes(host, input->purposes.all, input->purposes.count,
						   (const Weighted *[]){places[ORIGINS], places[DESTINATIONS]}, counts);
	host_free(host, places[ORIGINS]);
	host_free(host, places[DESTINATIONS]);
	return demand;
}

static Demand
make_demand(const PlanInput *input, const PlanOptions *options)
{
	Host *host = input->locator.host;
	Demand demand = {options->nearest ? DEMAND_NEAREST : DEMAND_PAIRS,
					 .same = options->destinations == NULL};
	Weighted *weighted;
	int32 count;

	if (options->by_purpose)
		return make_purposes(input);
	if (options->trips)
	{
		weighted = as_weighted(input, &input->trips, 2, &count);
		demand = demand_of_trips(host, weighted, count);
		host_free(host, weighted);
		return demand;
	}
	for (Side side = ORIGINS; side <= (demand.same ? ORIGINS : DESTINATIONS); side++)
	{
		weighted = as_weighted(input, &input->places[side], 1, &count);
		demand.places[side] = demand.places[DESTINATIONS] = places_merge(host, weighted, count);
		host_free(host, weighted);
	}
	return demand;
}

static void
read_trips(PlanInput *input, const PlanOptions *options)
{
	Locator *locator = &input->locator;
	const Purposes *purposes = options->by_purpose ? &input->purposes : NULL;

	if (options->by_purpose)
		input->purposes = purposes_read(locator, options->trips, options->objective,
										options->has_horizon ? options->horizon : NAN);
	if (options->origins)
		input->places[ORIGINS] =
			origins_read(locator, options->origins, purposes, options->built != NULL);
	if (input->places[ORIGINS].has_seqs && options->destinations == NULL)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("%s needs %s", "a min_seq or a max_seq", "destinations"),
			errdetail(
				"An origin that is listed for several rows would count as a destination for each."),
			errhint("Pass the places as destinations too, with one row for each."));
	if (options->destinations)
		input->places[DESTINATIONS] = destinations_read(locator, options->destinations, purposes);
	if (options->trips && !options->by_purpose)
		input->trips = trips_read(locator, options->trips);
}

/* The plan's horizon is the greatest that any trip has, and its span goes by the least. */
static void
set_horizon_and_span(PlanInput *input, const PlanOptions *options)
{
	Range horizons = EMPTY_RANGE;

	if (!options->by_purpose)
		range_add(&horizons, options->horizon);
	for (int32 i = 0; i < input->purposes.count; i++)
	{
		host_tick(input->locator.host, i);
		range_add(&horizons, input->purposes.all[i].horizon);
	}
	input->plan.horizon = horizons.high;
	input->plan.span = options->span;
	if (isnan(options->span))
		input->plan.span = isfinite(horizons.low) ? DEFAULT_SPAN * horizons.low : 0;
}

/* The rows of candidates or built, as shortcuts. */
static Shortcut *
list_links(const PlanInput *input)
{
	Shortcut *links = host_new(input->locator.host, Shortcut, input->links.count);

	for (int32 i = 0; i < (int32) input->links.count; i++)
	{
		const LinkRow *row = &input->links.rows[i];

		host_tick(input->locator.host, i);
		links[i] = shortcut_in_id_order(&input->plan.graph->metric,
										(Shortcut){plan_input_vertex(input, row->joints[0]),
												   plan_input_vertex(input, row->joints[1]),
												   row->length, row->price, i + 1});
	}
	return links;
}

static void
choose_links(PlanInput *input, const PlanOptions *options)
{
	Planning *plan = &input->plan;
	Request *request = &plan->request;
	Subdivision *subdivision = &input->locator.subdivision;
	Shortcut *listed = list_links(input);

	if (options->built)
	{
		input->built = listed;
		return;
	}
	link_rules_read(&input->rules, &input->locator, &options->links, plan->graph, &input->links);
	request->pricing = link_rules_pricing(&input->rules);
	plan->rules = row_rules_create(&input->rules, &input->edges.works, plan->objective);

	/* If no link can end anywhere, it is as if there were no candidates. */
	if (options->candidates || options->no_links || subdivision->nends == 0)
	{
		request->ncandidates =
			link_rules_sift(&input->rules, listed, (int32) input->links.count, request->max_length);
		request->candidates = listed;
		return;
	}
	request->filter = link_rules_filter(&input->rules, request->max_length, &plan->screen);
	plan->ends = graph_vertices(plan->graph, subdivision->ends, subdivision->nends);
	plan->nends = subdivision->nends;
}

bool
plan_input_read(Host *host, Postgis *postgis, const char *source, const EdgeOptions *reading,
				const PlanOptions *options, const Request *request, PlanInput *input)
{
	Locator *locator = &input->locator;
	const EdgeWorks *works = &input->edges.works;

	*input = (PlanInput){
		{{refuse_no_route, refuse_too_large, refuse_too_many_schemes, refuse_too_many_purposes},
		 .objective = options->objective,
		 .request = *request,
		 .by_value = options->links.investing}};
	if (!edges_read(host, postgis, source, reading, &input->edges))
		return false;
	locator_init(locator, host, postgis, &input->edges);
	check_spacing(locator, options->spacing);
	read_trips(input, options);
	set_horizon_and_span(input, options);
	if (options->candidates)
		input->links =
			candidates_table_read(locator, options->candidates, request, options->links.investing);
	if (options->built)
		input->links =
			built_table_read(locator, options->built, request, input->places[ORIGINS].has_seqs);
	if (locator->lookup.edges)
		lookup_free(&locator->lookup);

	subdivision_cut(&locator->subdivision, options->spacing, locator->joints,
					(int32) locator->njoints);
	input->plan.graph = graph_create(host, &locator->subdivision.drawing.network);
	if (works->count > 0)
		input->plan.works = works_create(&locator->subdivision, input->plan.graph, works->upgrades,
										 works->nupgrades, works->prices, works->count);
	input->plan.length_error = 2 * locator->grain;
	input->plan.demand = make_demand(input, options);
	choose_links(input, options);
	return true;
}
