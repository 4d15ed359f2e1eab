"""The map that the page draws behind the answer, as the data that its scripts read. web/types.d.ts describes it."""

import base64
from typing import Any

from ..base import listed
from ..database import Database, Table
from ..ground.model import PASSABLE, GivenCrossings, Hindrances, Prices, Shapes, TownWays
from ..profiles import GARDEN, PRIVATE_WAY, TRAIL, Profile
from ..read.tags import PARK, SQUARE

SHORTEST_LINE = 5      # metres; a closed way that is shorter is marked as a spot
SHORTEST_NAMED = 25     # metres of straight street that can bear a name

# The kinds of obstacle that the page has a style for. Others are drawn as barriers, but for those that ways show.
STYLED = ["water", "building", "cliff", "motorway", "railway", "road", "wall", "ditch", "closed land", "barrier"]
UNDRAWN = [GARDEN, PRIVATE_WAY, TRAIL]

Data = dict[str, Any]


class Scenery(Table):
    """The shapes, by the style that they are drawn in."""

    columns = """
        kind text
        geom geometry"""


def encoded(db: Database, rows: str, dimension: int, detail: float, *parameters: object) -> str:
    """The points, the lines or the polygons among some rows as one geometry, in TWKB and base64."""
    data = db.value(f"""SELECT ST_AsTWKB(ST_Simplify(ST_CollectionExtract(ST_Collect(geom), {dimension + 1}),
                                                     {detail}, true), {int(detail < 1)})
                        FROM (SELECT geom FROM {rows}) r WHERE ST_Dimension(geom) >= {dimension}""", *parameters)
    return base64.b64encode(data or b"").decode()


def encoded_middles(db: Database, rows: str, *parameters: object) -> str:
    """In order, as points that are near each other take fewer bytes."""
    return encoded(db, f"(SELECT ST_Centroid(geom) AS geom FROM {rows}) middles ORDER BY geom", 0, 0, *parameters)


def street_names(db: Database, ways: TownWays) -> list[list[object]]:
    """Each name, and then the places for it: x, y, the angle in degrees and the length that is straight."""
    return [[name, *places] for name, places in db.rows(f"""
        SELECT name, string_to_array(string_agg(concat_ws(' ', round(ST_X(middle)), round(ST_Y(middle)),
                   round(degrees(ST_Azimuth(ST_StartPoint(s.geom), ST_EndPoint(s.geom)))),
                   round(ST_Length(s.geom))), ' '),
                   ' ')::int[] AS places
        FROM (SELECT name, ST_Simplify(ST_LineMerge(ST_Collect(geom)), 4) AS geom FROM {ways}
              WHERE name IS NOT NULL AND added IS NULL AND island IS NULL AND NOT covered GROUP BY name) streets,
             ST_DumpSegments(ST_Segmentize(streets.geom, 300)) s, ST_LineInterpolatePoint(s.geom, 0.5) middle
        WHERE ST_Length(s.geom) >= %s GROUP BY name ORDER BY name""", SHORTEST_NAMED)]


def draw_scenery(db: Database, shapes: Shapes, prices: Prices, given: GivenCrossings, detail: float = 0.2,
                 buildings: bool = True) -> Data:
    scenery = db.make(Scenery, f"""
        SELECT CASE WHEN kind = ANY (%s) THEN kind WHEN kind <> ALL (%s) THEN 'barrier'
                    WHEN %s = ANY (roles) THEN 'park' WHEN %s = ANY (roles) THEN 'square' END AS kind,
               CASE WHEN ST_Dimension(geom) = 0 THEN ST_Buffer(geom, 1, 2) ELSE geom END AS geom
        FROM (SELECT kind, roles, geom FROM {shapes} LEFT JOIN {prices} USING (obstacle)
              WHERE obstacle IS NOT NULL OR ST_Dimension(geom) = 2
              UNION ALL SELECT kind, NULL, geom FROM {given}) drawn""", STYLED, UNDRAWN, PARK, SQUARE)
    drawn = {}
    for kind, dimensions in db.rows(f"SELECT kind, array_agg(DISTINCT ST_Dimension(geom)) FROM {scenery} "
                                    "WHERE kind IS NOT NULL AND (kind <> 'building' OR %s) GROUP BY kind", buildings):
        drawn[kind] = {name: encoded(db, f"{scenery} WHERE kind = %s", dimension, detail, kind)
                       if dimension in dimensions else "" for name, dimension in (("lines", 1), ("areas", 2))}
    return {"scenery": drawn}


def draw_hindrances(db: Database, ways: TownWays, hindrances: Hindrances, profile: Profile,
                    detail: float) -> list[Data]:
    """What stops the traveller or holds them up, and the crossings that there are. Each has the name of a style."""
    mapped = f"{ways} WHERE island IS NULL AND zone IS NULL AND added IS NULL AND"
    short = f"ST_Length(geom) < {SHORTEST_LINE}"
    stops = db.values(f"SELECT stop FROM {mapped} stop IS NOT NULL GROUP BY stop ORDER BY count(*) DESC, stop")
    if stops:
        closed = listed([profile.stops[stop].words for stop in stops], "or")
    else:
        closed = "no pavement" if hindrances.roads else "see its cost"
    slow = "pushed, in one direction or both" if profile.riding.pushing > 1 else "costs more than its length"
    layers = []

    def add(style: str, label: str, shapes: str) -> None:
        if shapes:
            layers.append({"style": style, "label": label, "shapes": shapes})

    if hindrances.roads:
        add("barrierRoad", "main road, crossed only at a crossing",
            encoded(db, f"{hindrances.roads} WHERE NOT covered", 1, detail))
    add("slow", slow, encoded(db, f"{mapped} greatest(forward, backward) > 1 + 1e-9", 1, detail))
    add("closed", f"closed: {closed}", encoded(db, f"{mapped} NOT {PASSABLE}", 1, detail))
    add("stop", "closed at one spot", encoded_middles(db, f"{mapped} stop IS NOT NULL AND {short}"))
    if hindrances.crossings:
        add("crossing", "marked crossing", encoded_middles(db, f"{hindrances.crossings}"))
    return layers


def draw_ways(db: Database, ways: TownWays, hindrances: Hindrances, profile: Profile, detail: float = 0.2,
              names: bool = True) -> Data:
    return {"names": street_names(db, ways) if names else [],
            "streets": encoded(db, f"{ways} WHERE island IS NULL AND zone IS NULL AND added IS NULL", 1, detail),
            "privateWays": encoded(db, f"{ways} WHERE zone IS NOT NULL AND added IS NULL", 1, detail),
            "hindrances": draw_hindrances(db, ways, hindrances, profile, detail)
            if hindrances.costed or hindrances.roads else [],
            "gaps": encoded_middles(db, f"{ways} WHERE added = 'gap' AND island IS NULL")}
