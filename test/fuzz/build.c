/*
 * build.c
 *	  Fuzzes the building of networks, and barriers.
 */
#include "check.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static const Check checks[] = {check_noding,	  check_snapping, check_positions,
								   check_components,  check_segments, check_names,
								   check_subdivision, check_barriers, check_crossings,
								   check_legs,		  check_terrain};

	return fuzz_checks(checks, sizeof(checks) / sizeof(checks[0]), bytes, size);
}
