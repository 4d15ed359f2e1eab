/*
 * orientation.c
 *	  The determinant as an expansion: a sum of doubles that do not overlap.
 */
#include "solver/barriers/orientation.h"

#define NPRODUCTS 6

/* Add a number to an expansion that ascends in size, with no rounding. */
static int
grow(double *terms, int count, double value)
{
	for (int i = 0; i < count; i++)
	{
		double sum = value + terms[i];
		double taken = sum - value;

		terms[i] = (value - (sum - taken)) + (terms[i] - taken);
		value = sum;
	}
	terms[count] = value;
	return count + 1;
}

double
orientation_exact(Xy a, Xy b, Xy c)
{
	const double factors[NPRODUCTS][2] = {{a.x, b.y},  {-a.y, b.x}, {b.x, c.y},
										  {-b.y, c.x}, {c.x, a.y},	{-c.y, a.x}};
	double terms[2 * NPRODUCTS];
	double sum = 0;
	int count = 0;

	for (int i = 0; i < NPRODUCTS; i++)
	{
		double product = factors[i][0] * factors[i][1];

		count = grow(terms, count, fma(factors[i][0], factors[i][1], -product));
		count = grow(terms, count, product);
	}
	for (int i = 0; i < count; i++)
		sum += terms[i];
	return sum;
}
