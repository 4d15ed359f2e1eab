/*
 * tuning.h
 *	  Numbers that trade time against memory, and change no answer.
 *
 * The property tests run a second time with DOAP_CRAMPED, so that cases small
 * enough for brute force reach what otherwise only large inputs do.
 */
#ifndef DOAP_TUNING_H
#define DOAP_TUNING_H

#ifdef DOAP_CRAMPED
#define TUNED(usual, cramped) (cramped)
#else
#define TUNED(usual, cramped) (usual)
#endif

/* A cell of a k-d tree with no more vertices than this is a leaf. */
#define KD_LEAF TUNED(16, 2)

/*
 * Cells are cut in the middle of a range, which takes one pass but need not
 * halve them.  From this depth they are cut by id, for 64 levels at most.
 */
#define MAX_SPATIAL_DEPTH TUNED(64, 4)

/* The distances that a search of boxes may spend on a spine of n vertices. */
#define BOX_BUDGET(n) TUNED(4096 + 4 * (int64_t) (n), (int64_t) (n) / 2)

/* A line is searched by its chords if the target is within this share of its length. */
#define SLIGHT_GAIN TUNED(0.01, 1)

/*
 * The most segments in a stretch that is not halved, and the pairs of stretches to try
 * on n vertices.
 */
#define CHORD_LEAF TUNED(32, 2)
#define CHORD_BUDGET(n) TUNED(1024 + 2 * (int64_t) (n), 8 * (int64_t) (n))

/* A hull is found to within this share of the spine. */
#define HULL_STEPS TUNED(1024, 8)

/* The buckets in the window of a shortest-path search. */
#define BUCKETS TUNED(128, 3)

/* It may scan this many times the graph's arcs before its buckets count as too wide. */
#define MAX_RESCANS TUNED(3, 1)

/* Released distance maps that are kept for reuse. */
#define SPARE_MAPS TUNED(6, 1)

#define MAX_LANDMARKS TUNED(32, 4)

/*
 * In seeking the longest trip on n vertices, look at this many pairs of leaves for the
 * highest bound.  After that, measure any pair whose bound is too high.
 */
#define OPEN_PAIR_BUDGET(n) TUNED(64 + (n) / 64, (n) / 8)

/* A witness holds two numbers for each vertex.  Small graphs can afford many. */
#define LEAST_WITNESSES TUNED(16, 3)
#define MOST_WITNESSES TUNED(64, 3)
#define WITNESS_BYTES 128e6

/* A search that needs this many measures for one answer may be going round a ring. */
#define MEASURES_BEFORE_RING TUNED(12, 1)

/* One that needs this many is likely to need enough maps to pay for a hierarchy. */
#define MEASURES_BEFORE_HIERARCHY TUNED(16, 4)

/* On a ring, a search that needs this many measures is likely to need thousands. */
#define MEASURES_BEFORE_ANTIPODES TUNED(14, 2)

/* A plan on fewer vertices than this is not worth a hierarchy. */
#define LEAST_CONTRACTED TUNED(5000, 6)

/* The degree up to which it pays to contract for some dozens of maps. */
#define DEGREE_FOR_FEW_MAPS TUNED(4, 3)

/* The squares of a grid of barriers with n points. */
#define GRID_SQUARES(n) (TUNED(0.25, 8.0) * (n) + 1)

/* The points in each run of a polygon that a test for being inside can skip. */
#define POLYGON_BLOCK TUNED(64, 2)

/* On n vertices, work out how far each can see once this many links have proved barred. */
#define BARRED_BEFORE_SIGHT(n) TUNED(10000 + (int64_t) (n), 1)

/*
 * Links are short if about so few vertices are in range.  So many times more must then
 * be barred.
 */
#define SHORT_SIGHT TUNED(64, 1)

/* Work out how far a place can see once this many of its legs have proved barred. */
#define BARRED_BEFORE_VIEW TUNED(16, 1)

/* Among barriers, the first links tried are shorter than the network by so many doublings. */
#define DOUBLINGS TUNED(6, 2)

/* The most vertices in a cell whose sight is worked out. */
#define SIGHT_CELL TUNED(256, 6)

/* The degree up to which it pays to contract for more than FEW_MAPS maps. */
#define DEGREE_FOR_MANY_MAPS TUNED(16, 4)
#define FEW_MAPS TUNED(24, 2)

/* The sources of one search in lanes. */
#define LANES TUNED(32, 4)

#define ARENA_CHUNK TUNED((size_t) 16 << 20, 256)

/*
 * How many rows of distances are cached.  The envelope of a cell with more than
 * KEPT_ENVELOPE vertices is never dropped.
 */
#define CACHED_ROWS TUNED(32768, 3)
#define KEPT_ENVELOPE TUNED(64, 4)

/* About what share of all rows are kept for good. */
#define KEPT_SHARE 0.1

/* The most ends in a tile, and how much of n spare bytes its windows may fill with rows. */
#define TILE_ENDS TUNED(256, 4)
#define WINDOW_CACHE(n) TUNED(0.3 * (n), 4000)

/* With fewer places than this, where the core has n vertices, each gets a search of its own. */
#define LONE_PLACES(n) TUNED(n, 4)

/* The degree up to which it pays to contract for windows. */
#define DEGREE_FOR_WINDOWS TUNED(8, 3)

/*
 * The rings within the horizon.  With gainers in no more vectors than FEW_GAINERS, the
 * exact gain is as quick.
 */
#define RINGS TUNED(40, 3)
#define FEW_GAINERS TUNED(4, 0)

/* The links that an end must have on average, for its rings to be worth making. */
#define LINKS_FOR_RINGS TUNED(4, 1)

/* So many vertices within the horizon take tiles about as long as one place takes a matrix. */
#define TILE_ADVANTAGE TUNED(8, 1)

/* A search starts afresh if this share of the vertices have changed, or at this epoch. */
#define MOSTLY_CHANGED TUNED(0.7, 1.0)
#define LAST_EPOCH TUNED(65535, 5)

/* With a horizon, the most trips for which a matrix is as welcome as tiles, on n vertices. */
#define MATRIX_WITH_HORIZON(n) TUNED(4e6 + 100.0 * (n), 30)

/*
 * A question is refused if it needs more than this many distances: places times
 * vertices for a matrix, or places times the vertices within the horizon for tiles.
 * However few the places, searching for them is as much work as if SEARCH_SHARE of the
 * vertices were places.
 */
#define MAX_MATRIX_WORK 2e10
#define MAX_TILE_WORK 2e10
#define SEARCH_SHARE 0.1

/*
 * One hub takes about as long as HUB_COST places of a matrix, and needs HUB_BYTES for
 * each vertex.
 */
#define HUB_COST TUNED(250, 2)
#define HUB_BYTES 60

/* A hub needs so many more to score works.  Those of all purposes may take a share of the spare. */
#define WORKS_HUB_BYTES 36
#define PURPOSES_SHARE 0.85

/*
 * A subtree of schemes is bounded by one search if it has so many nodes below its root, and is
 * so many times smaller than the last on the way down that was.
 */
#define LEAST_CAPPED TUNED(2, 1)
#define CAPPED_AGAIN 3

/* The most vertices whose offers spread in one search. */
#define GROUP_CELL TUNED(64, 4)

/*
 * How many single links may be queued on n vertices.  After that, a pair of leaves is
 * queued in place of its links.
 */
#define QUEUE_LINKS(n) TUNED(((size_t) 1 << 20) + 4 * (size_t) (n), 8)

/* A link whose bound is over this share of the best gain so far is refined at once. */
#define EAGER_SHARE 0.7

/* How much of n spare bytes may be filled with the maps of hubs, and with the gains of schemes. */
#define HUB_CACHE(n) TUNED(0.3 * (n), 400)
#define MEMO_BYTES(n) TUNED(0.1 * (n), 1000)

/*
 * A question with works is refused if its hubs have more vertices within the horizon than
 * this in all, if it has more schemes, or if listing those would settle more vertices.
 */
#define MAX_HUB_WORK 2e9
#define MAX_SCHEMES 2e8
#define MAX_SCHEME_STEPS 2e9

#endif
