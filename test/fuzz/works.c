/*
 * works.c
 *	  Fuzzes plans whose edges have build costs, new costs and works.
 */
#include "check.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int
LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static const Check checks[] = {check_works_programme, check_works_rank, check_works_set,
								   check_works_effect, check_works_rules};

	return fuzz_checks(checks, sizeof(checks) / sizeof(checks[0]), bytes, size);
}
