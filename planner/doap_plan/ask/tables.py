"""The tables of the answer."""

from ..database import Table


class Rows(Table):
    """The rows of doap_improve, doap_invest and its like. docs/reference.md describes them."""

    columns = """
        seq int
        u bigint
        v bigint
        candidate text
        before float8
        after float8
        gain float8
        cost float8
        length float8
        geom geometry
        build_cost float8
        crosses text[]
        saving float8
        slope float8
        works text[] DEFAULT NULL"""


class RowRules(Table):
    """What rows of each kind must be, as the option crossings reads it."""

    label = "rules"
    columns = """
        kind text
        min_gain float8
        min_detour float8
        apart float8"""


class Links(Rows):
    """The links and schemes that are listed."""


class Tradeoff(Rows):
    """The link of most gain up to each length."""


class Wording(Table):
    """Each row in words."""

    columns = """
        seq int
        summary text    -- what it does
        place text
        takes text      -- what is built, and for how much
        reason text     -- what is wrong there today
        who text        -- more on those who gain
        to_check text   -- what the map cannot tell
        url text        -- of the place on openstreetmap.org
        project int     -- the first of the rows that it is one project with, if there are any"""


class Groups(Table):
    """How many people of each group gain from each row."""

    columns = """
        seq int
        name text
        people float8
        turn int        -- the group's place in --count"""


class DoorFigures(Table):
    """The rows of doap_plan_effect for the first link. A start stands at its door, and no route is a vast cost.

    A figure is a distance, or the share of the destinations that are within reach.
    """

    label = "effect"
    columns = """
        id text
        weight float8
        before float8
        after float8
        geom geometry"""


class Effect(Table):
    """Every origin at its middle, before and after the first link. With purposes it has a row for each errand."""

    columns = """
        id text
        weight float8
        before float8       -- NULL if there is no route
        after float8
        geom geometry
        start text          -- the id of the errand, or else of the origin
        purpose text
        factor float8       -- the weight of that, or 1
        horizon float8"""


class Gains(Table):
    """The same for every link, but only those that gain. before is what the links above it left."""

    columns = "link int" + Effect.columns


# For a row of the gains, what it saves within its horizon.
SAVED = "(least(before, horizon) - least(after, horizon))"


class Trips(Table):
    """For each link, the routes of one origin that gains by it."""

    columns = """
        link int
        home geometry
        purpose text
        destination text
        before float8
        after float8
        route_before geometry
        route_after geometry"""
