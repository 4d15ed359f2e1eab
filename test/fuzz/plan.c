/*
 * plan.c
 *	  Fuzzes the planning functions.
 */
#include "check.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static const Check checks[] = {check_plan_link,	 check_plan_rank,	check_plan_tradeoff,
								   check_plan_set,	 check_plan_effect, check_plan_programme,
								   check_plan_routes};

	return fuzz_checks(checks, sizeof(checks) / sizeof(checks[0]), bytes, size);
}
