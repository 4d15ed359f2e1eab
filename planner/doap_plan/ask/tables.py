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


class Ranking(Rows):
    """More links than are to be listed, of which some may only repeat others."""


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
        url text        -- of the place on openstreetmap.org"""


class Figures(Table):
    """How origins fare. A figure is a distance, or the share of the destinations that are within reach."""

    columns = """
        id text
        weight float8
        before float8
        after float8
        geom geometry"""


class DoorFigures(Figures):
    """The rows of doap_plan_effect for the first link. An origin stands at its door, and no route is a vast cost."""

    label = "effect"


class Effect(Figures):
    """Every origin at its middle, before and after the first link. With no route its figure is NULL."""


class Gains(Table):
    """The same for every link, but only the origins that gain. before is what the links above it left."""

    columns = "link int" + Figures.columns


class Trips(Table):
    """For each link, the routes of one origin that gains by it."""

    columns = """
        link int
        home geometry
        destination text
        before float8
        after float8
        route_before geometry
        route_after geometry"""
