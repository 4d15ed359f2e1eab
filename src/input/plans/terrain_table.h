/*
 * terrain_table.h
 *	  The table terrain.
 */
#ifndef DOAP_TERRAIN_TABLE_H
#define DOAP_TERRAIN_TABLE_H

#include "input/plans/locator.h"
#include "topology/terrain.h"

/* Sets *low and *high to a box around the network in some reference system. */
typedef void (*BoxFinder)(void *finder, int32 srid, Xy *low, Xy *high);

/*
 * Read the parts of the rasters that lie in the box.  Sets *srid to theirs, or to 0 if
 * there are none.
 */
extern Terrain terrain_read(Locator *locator, const char *source, BoxFinder find_box, void *finder,
							int32 *srid);

#endif
