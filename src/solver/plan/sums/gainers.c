/*
 * gainers.c
 *	  The places of one side that gain by one direction of a link.
 */
#include "solver/plan/sums/gainers.h"

#include "base/vector.h"

static inline __attribute__((always_inline)) void
tally_rows(Counting counting, Columns columns, Envelope a, Envelope b, double price, Tally *result)
{
	double sums[4][WIDTH] = {{0}};

	for (size_t first = 0; first < columns.width; first += WIDTH)
		for (size_t lane = 0, i = first; lane < WIDTH; lane++, i++)
		{
			double forth = a.low[i] + price;
			double back = b.low[i] + price;
			double weight = columns.weights[i];
			double gains_forth = place_gains(counting, forth, b.high[i]) ? weight : 0;
			double gains_back = place_gains(counting, back, a.high[i]) ? weight : 0;

			sums[0][lane] += gains_forth;
			sums[2][lane] += gains_back;
			if (counting.reach)
				continue;
			sums[1][lane] += gains_forth * greater(lesser(b.high[i], counting.horizon) - forth, 0);
			sums[3][lane] += gains_back * greater(lesser(a.high[i], counting.horizon) - back, 0);
		}
	result[0] = (Tally){sum_of(sums[0]), sum_of(sums[1])};
	result[1] = (Tally){sum_of(sums[2]), sum_of(sums[3])};
}

/* Here and below, the objective is made a constant so that each gets a loop of its own. */
VECTORISED void
tally_gainers(Counting counting, Columns columns, Envelope a, Envelope b, double price,
			  Tally *result)
{
	if (counting.reach)
		tally_rows((Counting){true, counting.horizon, counting.noise}, columns, a, b, price,
				   result);
	else
		tally_rows((Counting){false, counting.horizon, counting.noise}, columns, a, b, price,
				   result);
}

VECTORISED double
total_of_row(Counting counting, Columns columns, const double *row)
{
	double sums[WIDTH] = {0};

	for (size_t first = 0; first < columns.width && counting.reach; first += WIDTH)
		for (size_t lane = 0, i = first; lane < WIDTH; lane++, i++)
			sums[lane] += columns.weights[i] * (row[i] <= counting.horizon ? 1 : 0);
	for (size_t first = 0; first < columns.width && !counting.reach; first += WIDTH)
		for (size_t lane = 0, i = first; lane < WIDTH; lane++, i++)
			sums[lane] += columns.weights[i] * lesser(row[i], counting.horizon);
	return sum_of(sums);
}

Gainers
gainers_create(Host *host, size_t width)
{
	return (Gainers){aligned(host_new(host, double, width + WIDTH)),
					 host_new(host, int32_t, width / WIDTH + 1),
					 host_new(host, double, width / WIDTH + 1)};
}

VECTORISED void
gainers_find(Gainers *self, Counting counting, Columns columns, const double *near,
			 const double *far, double price)
{
	double *restrict by_link = self->by_link;
	int32_t count = 0;

	for (size_t i = 0; i < columns.width; i++)
		by_link[i] = place_gains(counting, near[i] + price, far[i]) ? near[i] + price : INFINITY;
	for (size_t first = 0; first < columns.width; first += WIDTH)
	{
		self->vectors[count] = (int32_t) first;
		self->least[count] = least_of(by_link + first);
		count += self->least[count] < INFINITY;
	}
	self->nvectors = count;
}

static inline __attribute__((always_inline)) double
sum_gains(const Gainers *self, Counting counting, Columns columns, const double *today,
		  double onward)
{
	double sums[WIDTH] = {0};

	for (int32_t at = 0; at < self->nvectors; at++)
	{
		/* Most pairs of places around a link do not fit within the horizon together. */
		if (self->least[at] + onward > counting.horizon)
			continue;
		for (size_t lane = 0, i = self->vectors[at]; lane < WIDTH; lane++, i++)
			sums[lane] +=
				columns.weights[i] * trip_gain(counting.reach, trip_limit(counting, today[i]),
											   self->by_link[i] + onward);
	}
	return sum_of(sums);
}

VECTORISED double
gainers_gain(const Gainers *self, Counting counting, Columns columns, const double *today,
			 double onward)
{
	return counting.reach
			   ? sum_gains(self, (Counting){true, counting.horizon}, columns, today, onward)
			   : sum_gains(self, (Counting){false, counting.horizon}, columns, today, onward);
}
