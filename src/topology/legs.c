/*
 * legs.c
 *	  The shortest straight way from a place to the network that no barrier stops.
 *
 * Most legs to the nearest street are clear.  Otherwise streets are tried in a widening
 * circle.  A place in a courtyard would try them all, so after a few, those that lie
 * beyond its view are passed over in bulk.
 */
#include "topology/legs.h"

#include "base/tuning.h"
#include "solver/barriers/view.h"

struct Legs
{
	NearVisitor visitor;
	const SegmentIndex *index;
	Barriers *barriers;
	int64_t *tried_by; /* by street, the number of the last search that tried it */
	int64_t searches;

	/* The search at hand. */
	const double *place;
	Xy eye;
	Foot best;
	int32_t barred;
	double depths[SECTORS]; /* squared; negative until needed */
};

static bool
is_clear(Legs *self, const Foot *foot)
{
	return foot->distance <= touching_radius(&self->index->space, self->place) ||
		   !barriers_touch(self->barriers,
						   (Xy[]){self->eye, chart_point(&self->barriers->chart, foot->point)}, 2);
}

/* The nearest point of the street that a segment is part of.  A street's segments are adjacent. */
static Foot
foot_of_street(const Legs *self, const Segment *segment)
{
	const SegmentIndex *index = self->index;
	const Segment *end = index->segments + index->tree->counts[0];
	int32_t street = segment->line;
	Foot nearest = {.distance = INFINITY};

	while (segment > index->segments && segment[-1].line == street)
		segment--;
	for (; segment < end && segment->line == street; segment++)
	{
		Foot foot = foot_on(&index->space, segment, self->place);

		host_tick(index->tree->host, segment - index->segments);
		if (foot_precedes(&index->space, &foot, &nearest))
			nearest = foot;
	}
	return nearest;
}

static void
try_street(NearVisitor *visitor, int32_t item)
{
	Legs *self = (Legs *) visitor;
	const Segment *segment = &self->index->segments[item];
	Foot foot;

	if (self->tried_by[segment->line] == self->searches)
		return;
	self->tried_by[segment->line] = self->searches;
	foot = foot_of_street(self, segment);
	if (!foot_precedes(&self->index->space, &foot, &self->best))
		return;
	if (!is_clear(self, &foot))
	{
		self->barred++;
		return;
	}
	self->best = foot;
	visitor->radius = lesser(visitor->radius, foot.distance * (1 + 1e-12));
}

static bool
is_out_of_view(NearVisitor *visitor, const Range *box)
{
	Legs *self = (Legs *) visitor;
	Bearings bearings;
	Xy low;
	Xy high;

	if (self->barred < BARRED_BEFORE_VIEW ||
		!chart_box(&self->barriers->chart, &self->index->space, box, &low, &high))
		return false;
	bearings = view_bearings(xy_minus(low, self->eye), xy_minus(high, self->eye));
	for (int i = 0; i < bearings.count && bearings.square > 0; i++)
	{
		int sector = (bearings.first + i) % SECTORS;

		if (self->depths[sector] < 0)
			self->depths[sector] = view_depth_squared(self->barriers, self->eye, sector);
		if (self->depths[sector] >= bearings.square)
			return false;
	}
	return bearings.square > 0;
}

/* A distance from a flattened point that takes in every street. */
static double
reach_of_all(const RTree *tree, const double *flat)
{
	double reach = 0;

	for (int axis = 0; axis < tree->dim; axis++)
	{
		Range range = rtree_box(tree, tree->nlevels - 1, 0)[axis];

		reach += greater(flat[axis] - range.low, range.high - flat[axis]);
	}
	return reach;
}

/* Search in ever wider circles, the first of which is three times as wide as a radius. */
static Foot
search_around(Legs *self, double radius, double max_distance)
{
	double flat[RTREE_MAX_DIM];
	double all;

	space_flatten(&self->index->space, self->place, flat);
	self->searches++;
	self->best = (Foot){.distance = max_distance};
	self->barred = 0;
	for (int sector = 0; sector < SECTORS; sector++)
		self->depths[sector] = -1;
	all = reach_of_all(self->index->tree, flat);
	do
	{
		radius *= 3;
		self->visitor.radius = lesser(radius, self->best.distance) * (1 + 1e-12);
		rtree_visit_near(self->index->tree, flat, &self->visitor);
	} while (radius < lesser(all, self->best.distance));
	return self->best;
}

Legs *
legs_create(Subdivision *subdivision, Barriers *barriers)
{
	Legs *self = host_new(subdivision->host, Legs, 1);

	*self = (Legs){{try_street, 0, is_out_of_view},
				   subdivision_index(subdivision),
				   barriers,
				   host_zeroed(subdivision->host, int64_t, subdivision->nstreets)};
	return self;
}

Foot
legs_find(Legs *self, const double *place, double max_distance)
{
	Foot nearest = segments_nearest(self->index, place, max_distance, NULL);

	if (nearest.segment == NULL || self->barriers == NULL)
		return nearest;
	self->place = place;
	self->eye = chart_point(&self->barriers->chart, place);
	barriers_exempt(self->barriers, self->eye);
	return is_clear(self, &nearest) ? nearest : search_around(self, nearest.distance, max_distance);
}
