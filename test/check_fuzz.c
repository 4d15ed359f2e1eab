/*
 * check_fuzz.c
 *	  Lets a fuzzer's bytes choose a check, and make its case.
 */
#include <stdio.h>
#include <stdlib.h>

#include "check.h"

int
fuzz_checks(const Check *checks, int count, const uint8_t *bytes, size_t size)
{
	Dice dice = {.bytes = bytes, .nbytes = size};
	Host host = {0};
	const char *fault = checks[roll(&dice, count)](&host, &dice);

	if (fault)
	{
		printf("fails on %s\n", fault);
		(void) fflush(stdout);
		abort();
	}
	host_reset(&host);
	return 0;
}
