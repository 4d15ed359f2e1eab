/*
 * tile_bounds.c
 *	  The stages by which the tile model bounds the gain of a link.
 *
 * The side with fewer places is looked at first, as most links bring none of them
 * nearer.  Each stage takes about ten times as long as the one before.
 */
#include "base/vector.h"
#include "solver/plan/sums/tiles.h"

/* Add the places of a row that are within the horizon.  Returns the nearest, or -1. */
static int32_t
fill_rings(Rings *rings, const Window *window, const double *row)
{
	double horizon = rings->counting.horizon;
	double least = INFINITY;
	int32_t nearest = -1;

	for (size_t first = 0; first < window->width; first += WIDTH)
	{
		if (least_of(row + first) > horizon)
			continue;
		for (size_t i = first; i < first + WIDTH; i++)
		{
			if (row[i] > horizon)
				continue;
			rings_add(rings, row[i], window->weights[i]);
			nearest = row[i] < least ? window->columns[i].item : nearest;
			least = lesser(least, row[i]);
		}
	}
	return nearest;
}

static const Around *
look_around(Tiles *self, const Shortcut *link, bool at_v)
{
	Vertex end = at_v ? link->v : link->u;
	Around *around = &self->recent[at_v][end % RECENT_ENDS];
	Rings *rings = &around->rings;
	Window *window = self->windows[!self->few];
	Surroundings *own = self->surroundings[end];

	if (own && around->end == end)
		return around;
	rings_clear(rings, self->counting);
	if (own == NULL)
	{
		const double *row = window_row(window, end);

		self->ends_seen++;
		own = self->surroundings[end] = arena_alloc(&self->kept, sizeof(Surroundings));
		own->nearest = fill_rings(rings, window, row);
		for (int ring = 0; ring < RINGS; ring++)
			own->weights[ring] =
				(float) (rings->within[ring + 1] / self->heaviest * (1 + FLT_EPSILON)) + FLT_MIN;
	}
	for (int ring = 0; ring < RINGS; ring++)
		rings->within[ring + 1] = own->weights[ring] * self->heaviest;
	rings_sum_up(rings);
	around->end = end;
	around->nearest = own->nearest;
	return around;
}

/* With one set of places, the way by a place near one end bounds what any trip can save. */
static double
bound_by_both_ends(Tiles *self, const Shortcut *link)
{
	Window *window = self->windows[ORIGINS];
	const Around *ends[2] = {look_around(self, link, false), look_around(self, link, true)};
	double today = INFINITY;

	if (ends[0]->nearest < 0 || ends[1]->nearest < 0)
		return 0;
	for (int end = 0; end < 2; end++)
	{
		int32_t column = window->column_of[ends[end]->nearest];

		if (column >= 0)
			today = lesser(today, window_row(window, link->u)[column] +
									  window_row(window, link->v)[column]);
	}
	if (today <= link->price)
		return 0;
	return 2 * rings_joint_gain(&ends[0]->rings, &ends[1]->rings, link->price, today);
}

static double
bound_by_ends(Tiles *self, const Shortcut *link)
{
	Window *window = self->windows[self->few];
	bool listed = self->plan->demand.kind == DEMAND_LISTED;
	double bound = 0;

	/* The rings of an end pay only if it has several links. */
	if (!rings_suit(self->counting) || listed ||
		self->ends_seen > TILE_ENDS + ++self->links_seen / LINKS_FOR_RINGS)
		return INFINITY;
	if (self->symmetric)
		return bound_by_both_ends(self, link);
	for (int end = 0; end < 2; end++)
	{
		const double *near = window_row(window, end ? link->v : link->u);
		const double *far = window_row(window, end ? link->u : link->v);
		const Around *around = NULL;

		for (int32_t i = 0; i < window->count; i++)
		{
			if (!place_gains(self->counting, near[i] + link->price, far[i]))
				continue;
			if (around == NULL)
				around = look_around(self, link, !end);
			if (around->nearest >= 0)
				bound +=
					window->weights[i] * rings_gain(&around->rings, near[i] + link->price, far[i]);
		}
	}
	return bound;
}

static double
bound_by_tally(Tiles *self, const Shortcut *link)
{
	Tally tallies[2][2];

	if (!filter_allows(self->plan->screen, link))
		return 0;
	for (int turn = 0; turn < 2; turn++)
	{
		Side side = turn ? !self->few : self->few;
		const double *u = window_row(self->windows[side], link->u);
		const double *v = window_row(self->windows[side], link->v);

		tally_gainers(self->counting, columns_of(self, side), (Envelope){u, u}, (Envelope){v, v},
					  link->price, tallies[side]);
		if (self->symmetric)
			return 2 *
				   tally_bound(self->counting, DEMAND_PAIRS, tallies[side][0], tallies[side][1]);
		if (tallies[side][0].weight + tallies[side][1].weight == 0)
			return 0;
	}
	return tally_bound(self->counting, self->plan->demand.kind, tallies[ORIGINS][0],
					   tallies[DESTINATIONS][1]) +
		   tally_bound(self->counting, self->plan->demand.kind, tallies[ORIGINS][1],
					   tallies[DESTINATIONS][0]);
}

/* far has each side's row of the end that is farther from its gainers. */
static double
bound_by_rings(Tiles *self, const double **far, double price)
{
	double bound = INFINITY;

	for (Side side = ORIGINS; side <= DESTINATIONS; side++)
	{
		const Gainers *own = &self->gainers[side];
		const Gainers *others = &self->gainers[!side];
		const double *weights = self->windows[!side]->weights;
		double sum = 0;
		Rings rings;

		rings_clear(&rings, self->counting);
		for (int32_t at = 0; at < others->nvectors; at++)
			for (int32_t i = others->vectors[at]; i < others->vectors[at] + WIDTH; i++)
				if (isfinite(others->by_link[i]))
					rings_add(&rings, others->by_link[i] - price, weights[i]);
		rings_sum_up(&rings);
		for (int32_t at = 0; at < own->nvectors; at++)
			for (int32_t i = own->vectors[at]; i < own->vectors[at] + WIDTH; i++)
				if (isfinite(own->by_link[i]))
					sum += self->windows[side]->weights[i] *
						   rings_gain(&rings, own->by_link[i], far[side][i]);
		bound = lesser(bound, sum);
	}
	return bound;
}

/* What the listed trips of an origin gain, if it comes to the link for a cost. */
static double
gain_of_listed(const Tiles *self, int32_t origin, const double *today, double near)
{
	const Demand *demand = &self->plan->demand;
	const Window *window = self->windows[DESTINATIONS];
	double gain = 0;

	for (int32_t i = demand->first_trip[origin]; i < demand->first_trip[origin + 1]; i++)
	{
		int32_t column = window->column_of[demand->trips[i].places[DESTINATIONS]];

		host_tick(self->host, i);
		if (column >= 0)
			gain += demand->trips[i].weight *
					trip_gain(self->counting.reach, trip_limit(self->counting, today[column]),
							  self->gainers[DESTINATIONS].by_link[column] + near);
	}
	return gain;
}

/*
 * The exact gain of the gainers that have been found, if those of the smaller side come to the
 * link at some end.  This may trim the cache of rows.
 */
static double
gain_of_pairs(Tiles *self, Vertex end)
{
	const Gainers *few = &self->gainers[self->few];
	Window *own = self->windows[self->few];
	Window *other = self->windows[!self->few];
	double gain = 0;

	for (int32_t at = 0; at < few->nvectors; at++)
	{
		host_poll(self->host);
		for (int32_t i = few->vectors[at]; i < few->vectors[at] + WIDTH; i++)
		{
			const double *today;
			double near;

			if (isinf(few->by_link[i]))
				continue;
			window_trim(other);
			near = window_row(own, end)[i];
			today = row_of_place(self, self->few, own->columns[i].item);
			gain += self->plan->demand.kind == DEMAND_LISTED
						? gain_of_listed(self, own->columns[i].item, today, near)
						: own->weights[i] * gainers_gain(&self->gainers[!self->few], self->counting,
														 columns_of(self, !self->few), today, near);
		}
	}
	return gain;
}

/* For the direction of a link in which the smaller side is at its end a, and the larger at b. */
static double
bound_by_gainers(Tiles *self, Vertex a, Vertex b, double price, bool exactly)
{
	const double *far[2];

	for (int turn = 0; turn < 2; turn++)
	{
		Side side = turn ? !self->few : self->few;
		const double *near = window_row(self->windows[side], turn ? b : a);

		far[side] = window_row(self->windows[side], turn ? a : b);
		gainers_find(&self->gainers[side], self->counting, columns_of(self, side), near, far[side],
					 price);
		if (self->gainers[side].nvectors == 0)
			return 0;
	}
	if (exactly)
		return gain_of_pairs(self, a);
	if (self->gainers[self->few].nvectors <= FEW_GAINERS ||
		self->plan->demand.kind == DEMAND_LISTED || !rings_suit(self->counting))
		return gain_of_pairs(self, a) * (1 + ROUNDING);
	return bound_by_rings(self, far, price);
}

double
tiles_bound(Tiles *self, const Shortcut *link, Stage stage)
{
	double bound;

	window_trim(self->windows[ORIGINS]);
	window_trim(self->windows[DESTINATIONS]);
	if (stage <= BY_TALLY)
		return stage == BY_ENDS ? bound_by_ends(self, link) : bound_by_tally(self, link);
	bound = bound_by_gainers(self, link->u, link->v, link->price, stage == BY_PAIRS);
	return self->symmetric
			   ? 2 * bound
			   : bound + bound_by_gainers(self, link->v, link->u, link->price, stage == BY_PAIRS);
}
