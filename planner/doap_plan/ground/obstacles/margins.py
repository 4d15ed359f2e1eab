"""Gives the obstacles of the profile their margins and their prices."""

from typing import NamedTuple

from ...database import Database, Table
from ...profiles import BUILDING, GARDEN, MOTORWAY, PLOTS, PRIVATE_WAY, ROAD
from ...read.tags import PARK
from ..model import Crossings, GivenCrossings, Mapped, Prices, RatedWays
from ..places import UNBUILT
from .implied import empty_blocks, unbuilt_stretches, verges

ON_THE_ROAD = 0.6       # metres

# Lines end flat, so that a link can pass the end of a wall. Few corners keep the shapes small.
WIDENED = """CASE WHEN margin = 0 THEN geom
                  WHEN margin > 3 THEN ST_Buffer(ST_Simplify(geom, margin / 10, true), margin, 'quad_segs=2')
                  WHEN ST_Dimension(geom) = 1 THEN ST_Buffer(geom, margin, 'endcap=flat join=mitre mitre_limit=2')
                  ELSE ST_Buffer(geom, margin, 'join=mitre mitre_limit=2') END"""


class Widened(Table):
    """Obstacles with their margins."""

    columns = Crossings.columns + """
        closed boolean
        priced boolean"""


class Pricing(NamedTuple):
    prices: Prices
    for_proposals: bool     # a proposal is scored whatever it meets, and pays for that where there is a price


class Widenings(NamedTuple):
    of_shapes: Widened
    of_ways: Widened
    given: GivenCrossings   # which have no margins


def widen(db: Database, queries: list[str], pricing: Pricing, **parameters: object) -> Widened:
    """Each query gives an id, the name of an entry of the profile, and a shape."""
    return db.make(Widened, f"""
        SELECT id, kind, price AS build_cost, price_per_metre AS build_cost_per_length, {WIDENED} AS geom, closed,
               bridged, NOT closed OR (%(proposals)s AND price > 0) AS priced
        FROM ({" UNION ALL ".join(queries)}) obstacles (id, obstacle, geom) JOIN {pricing.prices} USING (obstacle)""",
                   proposals=pricing.for_proposals, **parameters)


def widen_shapes(db: Database, mapped: Mapped, pricing: Pricing) -> Widened:
    return widen(db, [f"SELECT id, obstacle, geom FROM {mapped.shapes}",
                      f"SELECT id, %(garden)s, geom FROM {mapped.homes}"], pricing, garden=GARDEN)


def widen_ways(db: Database, ways: RatedWays, mapped: Mapped, pricing: Pricing, plot_depth: float) -> Widened:
    """The obstacles that the map does not have, but that its ways imply.

    A link that ends on a one-way main road, as of a roundabout or a dual carriageway, pays as one that crosses it.
    """
    shapes, coverage = mapped.shapes, mapped.coverage
    is_unmapped = coverage.is_large and (coverage.lacks_homes or coverage.is_patchy)
    streets = f"""SELECT id, geom FROM {ways}
                  WHERE %(large)s AND (has_homes OR (%(unmapped)s AND (kerbed OR main_road))) AND NOT off_ground"""
    queries = [f"SELECT id, %(plots)s, geom FROM ({unbuilt_stretches(streets, shapes, UNBUILT)}) stretches"]
    if is_unmapped:
        queries.append(f"SELECT 'block', %(plots)s, geom FROM ({empty_blocks(ways, shapes, plot_depth)}) blocks")
    queries += [
        f"SELECT id, %(private)s, geom FROM {ways} WHERE zone IS NOT NULL AND NOT private AND NOT off_ground",
        f"SELECT id, %(motorway)s, geom FROM {ways} WHERE expressway AND NOT covered",
        f"SELECT id, %(road)s, geom FROM ({verges(ways)}) verges",
        f"""SELECT id, %(road)s, ST_Buffer(geom, {ON_THE_ROAD}, 2) FROM {ways}
            WHERE divided AND main_road AND NOT off_ground AND zone IS NULL"""]
    return widen(db, queries, pricing, plots=PLOTS, large=coverage.is_large, unmapped=is_unmapped, park=PARK,
                 building=BUILDING, private=PRIVATE_WAY, road=ROAD, motorway=MOTORWAY)
