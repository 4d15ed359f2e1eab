/*
 * crossings.c
 *	  Points, lines and polygons that a link may touch, at a price.
 *
 * The outlines of the polygons that have a rate cut a link into stretches.  Each stretch
 * is wholly inside or outside each of those, and its middle tells which, unless it runs
 * along the outline.
 */
#include "solver/barriers/crossings.h"

#include "solver/barriers/span.h"

/* What the link at hand owes for one kind. */
typedef struct Account
{
	bool touched;
	double once;
	double for_length;
	double rate; /* of the stretch at hand */
} Account;

/* Where a span runs along the outline of a polygon. */
typedef struct Overlap
{
	Range shares;
	const Toll *toll;
} Overlap;

struct Crossings
{
	Pricing pricing;
	Host *host;
	const Metric *metric;
	Barriers *shapes;
	Toll *tolls; /* by part; only those of rings have a rate */
	size_t ntolls;
	size_t tolls_capacity;
	int32_t *part_of; /* by point of the shapes */
	size_t part_of_capacity;

	int32_t nkinds;
	Account *accounts; /* by kind */
	int32_t *touched;
	int32_t ntouched;
	bool have_bridges;
	bool bridged; /* the link at hand */

	/* For the span at hand. */
	Keyed *cuts;
	size_t ncuts;
	size_t cuts_capacity;
	Overlap *overlaps;
	size_t noverlaps;
	size_t overlaps_capacity;
	PolygonList around;
};

Crossings *
crossings_create(Host *host, Chart chart, const Metric *metric)
{
	Crossings *self = host_new(host, Crossings, 1);

	*self = (Crossings){.host = host, .metric = metric, .shapes = barriers_create(host, chart)};
	return self;
}

void
crossings_add(Crossings *self, Toll toll, PartKind kind, const double *coords, int stride,
			  int32_t count)
{
	const Trace *trace = &self->shapes->trace;
	size_t first = trace->count;

	barriers_add(self->shapes, kind, coords, stride, count);
	if (trace->count == first)
		return;
	RESERVE(self->host, self->part_of, self->part_of_capacity, trace->count);
	for (size_t i = first; i < trace->count; i++)
	{
		host_tick(self->host, (int64_t) i);
		self->part_of[i] = (int32_t) self->ntolls;
	}
	toll.per_length = kind == PART_LINE ? 0 : toll.per_length;
	RESERVE(self->host, self->tolls, self->tolls_capacity, self->ntolls + 1);
	self->tolls[self->ntolls++] = toll;
	self->nkinds = GREATEST(self->nkinds, toll.kind + 1);
	self->have_bridges |= toll.bridged;
}

void
crossings_index(Crossings *self)
{
	barriers_index(self->shapes);
	self->accounts = host_zeroed(self->host, Account, self->nkinds);
	self->touched = host_new(self->host, int32_t, self->nkinds);
}

bool
crossings_any(const Crossings *self)
{
	return self->ntolls > 0;
}

static Account *
touch(Crossings *self, const Toll *toll)
{
	Account *account = &self->accounts[toll->kind];

	if (!account->touched)
		self->touched[self->ntouched++] = toll->kind;
	account->touched = true;
	self->bridged |= toll->bridged;
	account->once = greater(account->once, toll->once);
	return account;
}

static void
add_cut(Crossings *self, double share)
{
	RESERVE(self->host, self->cuts, self->cuts_capacity, self->ncuts + 1);
	self->cuts[self->ncuts++] = (Keyed){key_of_double(lesser(1, greater(0, share)))};
}

static void
meet_segment(Crossings *self, const Toll *toll, Range shares)
{
	touch(self, toll);
	if (toll->per_length == 0)
		return;
	add_cut(self, shares.low);
	if (shares.high == shares.low)
		return;
	add_cut(self, shares.high);
	RESERVE(self->host, self->overlaps, self->overlaps_capacity, self->noverlaps + 1);
	self->overlaps[self->noverlaps++] = (Overlap){shares, toll};
}

/* Touch all that a span meets, and put its cuts in order. */
static void
cut_span(Crossings *self, const Span *span)
{
	Barriers *shapes = self->shapes;
	const Grid *grid = &shapes->grid;
	GridWalk walk = grid_walk(grid, span->from, span->to);

	self->ncuts = self->noverlaps = 0;
	add_cut(self, 0);
	for (int64_t square; (square = grid_next_occupied(grid, &walk)) >= 0;
		 host_tick(self->host, shapes->steps++))
		for (uint32_t at = grid->first[square]; at < grid->first[square + 1]; at++)
		{
			int32_t i = grid->segments[at];
			Range shares;

			host_tick(self->host, shapes->steps++);
			if (span_touches(span, shapes->trace.points[i], shapes->trace.points[i + 1], &shares))
				meet_segment(self, &self->tolls[self->part_of[i]], shares);
		}
	add_cut(self, 1);
	sort_keyed(self->host, self->cuts, self->ncuts);
}

static void
cover(Crossings *self, const Toll *toll)
{
	Account *account = touch(self, toll);

	account->rate = greater(account->rate, toll->per_length);
}

/*
 * Charge for the stretch of a span between two shares.  scale turns the chart's
 * lengths into the link's.
 */
static void
charge_stretch(Crossings *self, const Span *span, Range shares, double scale)
{
	double middle = (shares.low + shares.high) / 2;
	double length = scale * chart_distance(&self->shapes->chart, span_point(span, shares.low),
										   span_point(span, shares.high));

	host_poll(self->host);
	barriers_around(self->shapes, span_point(span, middle), &self->around);
	for (size_t i = 0; i < self->around.count; i++)
		cover(self, &self->tolls[self->part_of[self->around.polygons[i].first]]);
	for (size_t i = 0; i < self->noverlaps; i++)
		if (self->overlaps[i].shares.low <= middle && middle <= self->overlaps[i].shares.high)
			cover(self, self->overlaps[i].toll);
	for (int32_t i = 0; i < self->ntouched; i++)
	{
		Account *account = &self->accounts[self->touched[i]];

		account->for_length += account->rate * length;
		account->rate = 0;
	}
}

/*
 * Add up the accounts from the least, so that the order of the kinds cannot show in
 * the rounding.
 */
static double
settle_accounts(Crossings *self)
{
	double total = 0;

	RESERVE(self->host, self->cuts, self->cuts_capacity, (size_t) self->ntouched);
	for (int32_t i = 0; i < self->ntouched; i++)
	{
		Account *account = &self->accounts[self->touched[i]];

		self->cuts[i] = (Keyed){key_of_double(account->once + account->for_length)};
		*account = (Account){0};
	}
	sort_keyed(self->host, self->cuts, self->ntouched);
	for (int32_t i = 0; i < self->ntouched; i++)
		total += double_of_key(self->cuts[i].key);
	return total;
}

double
crossings_charge(Crossings *self, const Xy *points, int32_t count, double length)
{
	Course course = course_along(self->host, points, count);
	double on_chart = 0;
	Span span;

	for (int32_t i = 0; i + 1 < count; i++)
	{
		host_tick(self->host, i);
		on_chart += chart_distance(&self->shapes->chart, points[i], points[i + 1]);
	}
	self->ntouched = 0;
	self->bridged = false;
	while (course_next(&course, &span))
	{
		cut_span(self, &span);
		for (size_t i = 1; i < self->ncuts; i++)
			if (self->cuts[i].key > self->cuts[i - 1].key)
				charge_stretch(self, &span,
							   (Range){double_of_key(self->cuts[i - 1].key),
									   double_of_key(self->cuts[i].key)},
							   on_chart > 0 ? length / on_chart : 0);
	}
	return settle_accounts(self);
}

bool
crossings_have_bridges(const Crossings *self)
{
	return self->have_bridges;
}

bool
crossings_bridged(const Crossings *self)
{
	return self->bridged;
}

const int32_t *
crossings_touched(const Crossings *self, int32_t *count)
{
	*count = self->ntouched;
	return self->touched;
}

static double
surcharge(Pricing *pricing, const Shortcut *link)
{
	Crossings *self = (Crossings *) pricing;
	const Chart *chart = &self->shapes->chart;

	return crossings_charge(self,
							(Xy[]){chart_point(chart, metric_point(self->metric, link->u)),
								   chart_point(chart, metric_point(self->metric, link->v))},
							2, link->length);
}

Pricing *
crossings_pricing(Crossings *self, double fixed, double per_length)
{
	self->pricing = (Pricing){fixed, per_length, surcharge};
	return &self->pricing;
}
