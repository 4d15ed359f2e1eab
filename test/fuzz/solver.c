/*
 * solver.c
 *	  Fuzzes the solvers: the bytes make a case, which is held to brute force.
 */
#include <stdio.h>
#include <stdlib.h>

#include "case.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static Case problem;
	Dice dice = {.bytes = bytes, .nbytes = size};
	Family family = roll(&dice, FAMILY_RING + 1);
	const char *fault;

	case_generate(&problem, &dice, family, roll(&dice, 8) > 0 ? 20 : 50);
	fault = case_check(&problem, &dice);
	if (fault)
	{
		printf("fails on %s\n", fault);
		case_print(&problem);
		(void) fflush(stdout);
		abort();
	}
	return 0;
}
