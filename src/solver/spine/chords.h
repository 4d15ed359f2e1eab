/*
 * chords.h
 *	  Searches a line on which shortcuts are dear, and nearly all just fail to gain.
 */
#ifndef DOAP_CHORDS_H
#define DOAP_CHORDS_H

#include "solver/spine/boxes.h"

/*
 * Offer the pass the shortcuts of a bare path in a flat space of up to three
 * dimensions.  cost_per_length must be above zero.
 * Gives up, returning false, after O(n) steps.
 */
extern bool chords_search(const BoxSearch *search);

#endif
