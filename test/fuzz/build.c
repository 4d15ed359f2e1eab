/*
 * build.c
 *	  Fuzzes the building of networks: the bytes choose a check, and make its case.
 */
#include <stdio.h>
#include <stdlib.h>

#include "check.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static const Check checks[] = {check_noding,	 check_snapping, check_positions,
								   check_components, check_segments, check_names};
	Dice dice = {.bytes = bytes, .nbytes = size};
	Host host = {0};
	const char *fault = checks[roll(&dice, sizeof(checks) / sizeof(checks[0]))](&host, &dice);

	if (fault)
	{
		printf("fails on %s\n", fault);
		(void) fflush(stdout);
		abort();
	}
	host_reset(&host);
	return 0;
}
