/*
 * check.h
 *	  Seeded choices, and checks that return what went wrong or NULL.
 */
#ifndef DOAP_TEST_CHECK_H
#define DOAP_TEST_CHECK_H

#include "host.h"

#define REQUIRE(condition) \
	do \
	{ \
		if (!(condition)) \
			return #condition; \
	} while (0)

#define REQUIRE_NO_FAULT(call) \
	do \
	{ \
		const char *fault_ = (call); \
		if (fault_) \
			return fault_; \
	} while (0)

/* Choices come from a fuzzer's bytes while they last, and then from the seed. */
typedef struct Dice
{
	uint64_t state;
	const uint8_t *bytes;
	size_t nbytes;
} Dice;

extern int roll(Dice *dice, int sides);
extern double roll_real(Dice *dice);

/* Each makes a random case of its own and holds some part of doap to brute force. */
typedef const char *(*Check)(Host *host, Dice *dice);

extern const char *check_noding(Host *host, Dice *dice);
extern const char *check_snapping(Host *host, Dice *dice);
extern const char *check_positions(Host *host, Dice *dice);
extern const char *check_components(Host *host, Dice *dice);
extern const char *check_segments(Host *host, Dice *dice);
extern const char *check_names(Host *host, Dice *dice);

extern const char *check_subdivision(Host *host, Dice *dice);
extern const char *check_barriers(Host *host, Dice *dice);
extern const char *check_crossings(Host *host, Dice *dice);
extern const char *check_legs(Host *host, Dice *dice);
extern const char *check_terrain(Host *host, Dice *dice);
extern const char *check_plan_link(Host *host, Dice *dice);
extern const char *check_plan_rank(Host *host, Dice *dice);
extern const char *check_plan_tradeoff(Host *host, Dice *dice);
extern const char *check_plan_set(Host *host, Dice *dice);
extern const char *check_plan_programme(Host *host, Dice *dice);
extern const char *check_plan_routes(Host *host, Dice *dice);
extern const char *check_plan_effect(Host *host, Dice *dice);
extern const char *check_works_programme(Host *host, Dice *dice);
extern const char *check_works_rank(Host *host, Dice *dice);
extern const char *check_works_set(Host *host, Dice *dice);
extern const char *check_works_effect(Host *host, Dice *dice);
extern const char *check_works_rules(Host *host, Dice *dice);

/* Run one of some checks on a fuzzer's bytes, and abort if it fails. */
extern int fuzz_checks(const Check *checks, int count, const uint8_t *bytes, size_t size);

/* How far sets of two or three links fall short of the best, on so many cases of each objective. */
extern void print_shortfall(Dice *dice, int cases);

#endif
