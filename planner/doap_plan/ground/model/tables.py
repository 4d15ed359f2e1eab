"""The tables that pass between the steps of the ground, and on to the question.

A table that only one step uses is declared beside that step. Unless it says otherwise, every shape is flat, and in the
system that lengths are measured in.
"""

from ...database import Table


class Given(Table):
    """The features of one of the user's own layers. A column that was not asked for has its default."""

    columns = """
        geom geometry
        id text
        name text
        weight float8                   -- NULL if its cell is empty
        kind text
        build_cost float8
        build_cost_per_length float8
        through_only boolean
        bridged boolean
        cost float8                     -- the rest are as doap_improve reads them
        reverse_cost float8
        new_cost float8
        new_reverse_cost float8
        work text
        verdict text
        purpose text
        counts float8[]                 -- of each group of --count"""


class Ways(Table):
    """All that anyone may travel along, cut at every junction."""

    columns = """
        geom geometry
        source int                          -- NULL in a user's own lines, which join where they share a point
        target int
        id text                             -- of what the map has, which may be many rows
        name text
        private boolean DEFAULT false       -- open only to the places behind it
        off_ground boolean DEFAULT false    -- no door or link joins it halfway
        covered boolean DEFAULT false       -- a link may pass over it
        main_road boolean DEFAULT false
        sidewalk boolean DEFAULT false
        kerbed boolean DEFAULT false        -- a street that a sidewalk may run along
        uneven boolean DEFAULT false        -- not at the level of what is beside it
        has_homes boolean DEFAULT false     -- a street of the kind that homes stand on
        winding boolean DEFAULT false       -- a road whose hairpin bends would mark a hillside
        layer text                          -- its layer and its level
        divided boolean DEFAULT false       -- a road with traffic in one direction, which may be half of a larger one
        expressway boolean DEFAULT false    -- a motorway or the like, which is crossed only by a bridge
        road int DEFAULT NULL               -- its number in the extract, if it is a main road or a side of one
        traffic text DEFAULT NULL           -- what kind of road it is, in words, if that hinders the traveller
        marking int DEFAULT 0               -- see read/tags/going.py
        vouched boolean DEFAULT false       -- a mapper says that it can be used, whatever its slope
        forward float8 DEFAULT 1            -- the cost of a metre; negative if it is closed
        backward float8 DEFAULT 1
        kind text DEFAULT NULL              -- of the work that would improve it
        stop text DEFAULT NULL              -- the entry of the profile that closes it
        new_forward float8 DEFAULT 1        -- the cost of a metre once the work is done
        new_backward float8 DEFAULT 1
        work text DEFAULT NULL              -- its name
        price float8 DEFAULT NULL           -- of the whole work
        n serial
        added text DEFAULT NULL             -- 'gap', 'square', 'crossing' or the like, if the map does not have it
        island int DEFAULT NULL             -- the number of its component, if that is cut off from the town
        zone int DEFAULT NULL               -- the number of the private zone that it is in"""


class JoinedWays(Ways):
    """The ways, with those that the map only implies: over gaps and across squares."""


class SortedWays(JoinedWays):
    """The ways, with their islands and zones."""


class RatedWays(SortedWays):
    """The ways as this traveller finds them: main roads are their sides, stops are closed, and works are named."""


class TownWays(RatedWays):
    """The ways, of which an island is no longer one if some places have no other streets."""


# What the pieces of a way inherit when it is cut.
TRAITS = ", ".join(name for name in Ways.names() if name not in ("geom", "source", "target", "n"))

# Conditions on a row of ways.
PASSABLE = "greatest(forward, backward) >= 0"
USABLE = f"({PASSABLE} OR work IS NOT NULL)"


class MainRoads(Table):
    """The middle lines of the roads that have sides. Those that nobody may go along are private."""

    columns = Ways.columns.replace("serial", "int")


class MarkedCrossings(Table):
    """The points where main roads can be crossed today."""

    columns = "geom geometry"


GIVEN_BARRIER = "barrier"   # the obstacle and the kind of the user's own barriers


class Shapes(Table):
    """All else on the map, and the user's barriers."""

    columns = """
        geom geometry
        rings boolean       -- as it was read, it was the lines of an area's rings
        id text
        name text
        weight float8       -- how many homes it holds
        roles text[]        -- see read/tags/roles.py
        obstacle text       -- its entry in the profile"""


class Places(Table):
    columns = """
        id text
        name text
        weight float8
        geom geometry"""


class Homes(Places):
    """The buildings that people live in. They also say where the gardens are."""


class Origins(Places):
    """Where trips start."""

    columns = Places.columns + """
        shares float8[]     -- of its weight, that each group of --count makes"""


class Uncounted(Places):
    """The origins that are too near the edge of the map."""


class Destinations(Places):
    """Where trips end. A place that is mapped several times has one row, or one for each of its purposes."""

    columns = Places.columns + """
        purpose text"""


class Purposes(Table):
    """What trips are made for, as the option trips reads it."""

    columns = """
        purpose text
        weight float8
        horizon float8"""


class Errands(Table):
    """The trips that count, where there are purposes. Each is that of one origin for one of those."""

    columns = """
        id text
        origin text
        purpose text
        weight float8       -- of the origin
        factor float8       -- the weight of the purpose
        horizon float8
        join_cost float8    -- these three are of the origin's door, and NULL if it has none
        geom geometry
        vertex int"""


class Sites(Table):
    """The parts of the destinations, each of which can be entered."""

    columns = """
        id text             -- of the destination
        geom geometry"""


class Joints(Table):
    """Where places join the network."""

    columns = """
        id text                     -- of the place
        weight float8
        join_cost float8            -- of the way between the place and this point
        geom geometry
        vertex int DEFAULT NULL     -- if it cannot join by its position
        closed boolean DEFAULT false    -- it is on a way that only a work would open
        joint serial
        purpose text DEFAULT NULL   -- that of an entrance, or the only one of a door"""


class Doors(Joints):
    """One for each origin that has a way to a street. If only some of its errands count, it has one for each."""


class Entrances(Joints):
    """One or more for each destination."""


class DoorBarriers(Table):
    """What no place's way to its street crosses."""

    columns = "geom geometry"


class Network(Table):
    """The edges that trips are made on, as doap_improve reads them. With no ids they join where they share a point."""

    columns = """
        id text
        source int
        target int
        cost float8
        reverse_cost float8
        through_only boolean
        stops_links boolean         -- a link may end on it, but not jump it
        geom geometry
        build_cost float8 DEFAULT NULL
        new_cost float8 DEFAULT NULL
        new_reverse_cost float8 DEFAULT NULL
        work text DEFAULT NULL
        kind text DEFAULT NULL"""


class Prices(Table):
    """The obstacles of the profile, as the options leave them."""

    columns = """
        obstacle text
        kind text
        closed boolean
        margin float8
        price float8
        price_per_metre float8
        bridged boolean"""


class Barriers(Table):
    """What no link may touch."""

    columns = """
        id text
        kind text
        geom geometry"""


class Crossings(Table):
    """What a link may touch at a price."""

    columns = """
        id text
        kind text
        build_cost float8
        build_cost_per_length float8
        bridged boolean     -- a link that touches it is a bridge
        geom geometry"""


class GivenCrossings(Crossings):
    """The user's own."""


class Proposals(Table):
    """The lines that the user has drawn, to be scored."""

    columns = """
        id text
        name text
        geom geometry"""


class Verdicts(Table):
    """The user's review."""

    columns = """
        id text
        name text
        kind text           -- link, or the kinds of works, if it says
        verdict text
        geom geometry
        barrier geometry DEFAULT NULL   -- that keeps out a link and its variants"""


class Outline(Table):
    """What --area names, as one row."""

    columns = "geom geometry"


class MapOutline(Table):
    """How far an extract goes, as one row."""

    columns = "geom geometry"


class Terrain(Table):
    """Tiles of heights in metres."""

    columns = "rast raster"
