"""The shapes of obstacles that the map does not have, but that its ways imply. Each is a query, which others add to."""

from typing import Optional

from ...database import Table, near
from ..model import MainRoads, RatedWays, Shapes

LARGEST_BLOCK = 2e5     # square metres
STRETCH = 80            # metres of a street that either have houses on the map or lack them
MEDIAN = 25             # metres; the widest strip between two carriageways, or a main road and its sidewalk
LEG = 60                # metres along a road on each side of a bend
NECK = 50               # metres between the ends of those legs; a street that goes round two plots is wider
STEP = 10               # metres between the points that are tried as bends


def verges(ways: RatedWays) -> str:
    """A line beside each stretch of a main road, on a side that has a sidewalk or another carriageway along it.

    A link that ends on a road does not touch it, but one from such a way is a road crossing all the same. A lesser
    road has a line only toward its other half.
    """
    return f"""
        WITH stretches AS MATERIALIZED (
            SELECT id, name, main_road, s.geom, ST_LineInterpolatePoint(s.geom, 0.5) AS middle,
                   ST_Azimuth(ST_StartPoint(s.geom), ST_EndPoint(s.geom)) AS heading
            FROM {ways}, ST_DumpSegments(ST_Segmentize(ST_Simplify(geom, 0.3), 40)) s
            WHERE (main_road OR divided) AND road IS NULL AND NOT off_ground AND zone IS NULL)
        SELECT id, ST_Translate(geom, x, y) AS geom
        FROM stretches, LATERAL (VALUES (cos(heading), -sin(heading)), (-cos(heading), sin(heading))) sides (x, y),
             ST_MakeLine(ST_Translate(middle, x, y), ST_Translate(middle, {MEDIAN} * x, {MEDIAN} * y)) probe
        WHERE EXISTS (SELECT FROM {near(ways, "probe")} w
                      WHERE CASE WHEN stretches.main_road THEN main_road OR sidewalk
                                 ELSE divided AND name IS NOT DISTINCT FROM stretches.name END
                        AND NOT covered AND ST_Distance(w.geom, probe) = 0)"""


def kerbs(ways: RatedWays, widest: float) -> str:
    """A line halfway between each stretch of a sidewalk and the middle of the street that is beside it."""
    return f"""
        SELECT id, ST_Translate(s.geom, (ST_X(facing) - ST_X(middle)) / 2, (ST_Y(facing) - ST_Y(middle)) / 2) AS geom
        FROM {ways}, ST_DumpSegments(ST_Segmentize(ST_Simplify(geom, 0.3), 40)) s,
             ST_LineInterpolatePoint(s.geom, 0.5) middle,
             LATERAL (SELECT facing FROM {near(ways, "middle", str(widest))} w, ST_ClosestPoint(w.geom, middle) facing
                      WHERE kerbed AND NOT sidewalk AND NOT off_ground AND facing <-> middle BETWEEN 2 AND {widest}
                        AND abs(cos(ST_Azimuth(middle, facing) - ST_Azimuth(middle, ST_EndPoint(s.geom)))) < 0.5
                      ORDER BY facing <-> middle, n LIMIT 1) street
        WHERE sidewalk AND NOT off_ground AND added IS NULL"""


def unbuilt_stretches(streets: str, shapes: Shapes, reach: float) -> str:
    """The stretches of a query's streets that have no building within reach."""
    return f"""
        SELECT id, ST_Simplify(stretch, 2, true) AS geom
        FROM ({streets}) streets, greatest(1, round(ST_Length(geom) / {STRETCH})) AS parts,
             generate_series(1, parts::int) AS part, ST_LineSubstring(geom, (part - 1) / parts, part / parts) AS stretch
        WHERE NOT EXISTS (SELECT FROM {near(shapes, "stretch", str(reach))} s
                          WHERE obstacle = %(building)s AND ST_DWithin(s.geom, stretch, {reach}))"""


def empty_blocks(ways: RatedWays, shapes: Shapes, margin: float) -> str:
    """The land between streets that has next to no buildings, and is no park. Its margin is taken off beforehand."""
    return f"""
        SELECT ST_Buffer(ST_Simplify(block.geom, 2, true), {-margin}, 'join=mitre') AS geom
        FROM ST_Dump((SELECT ST_Polygonize(geom) FROM {ways} WHERE (kerbed OR main_road) AND NOT off_ground)) block
        WHERE ST_Area(block.geom) < {LARGEST_BLOCK} AND (
            SELECT coalesce(sum(ST_Area(s.geom) * CASE obstacle WHEN %(building)s THEN 2.5 ELSE 1 END), 0)
            FROM {near(shapes, "block.geom")} s
            WHERE (obstacle = %(building)s OR %(park)s = ANY (roles)) AND ST_Intersects(block.geom, ST_Centroid(s.geom))
            ) < ST_Area(block.geom) / 2"""


def winding_roads(ways: RatedWays, main_roads: Optional[MainRoads]) -> str:
    """The middle lines of the roads whose hairpin bends would mark a hillside."""
    tables: list[Table] = [ways, main_roads] if main_roads else [ways]
    return " UNION ALL ".join(f"SELECT id, name, geom FROM {table} WHERE winding" for table in tables)


def hillsides(roads: str, reach: float) -> str:
    """The land within reach of a hairpin bend in a query's roads, which one takes where it cannot go straight up.

    One with no other within twice that is only a bend.
    """
    return f"""
        WITH mapped AS (
            SELECT id, name, ST_LineMerge(ST_Collect(geom)) AS geom FROM ({roads}) pieces GROUP BY id, name),
        bends AS (
            SELECT id, ST_LineInterpolatePoint(geom, along / length) AS geom
            FROM (SELECT min(id) AS id, (ST_Dump(ST_LineMerge(ST_CollectionExtract(ST_Collect(geom), 2)))).geom
                  FROM mapped GROUP BY coalesce(name, id)) roads,
                 ST_Length(geom) length, generate_series({LEG}, floor(length)::int - {LEG}, {STEP}) along
            WHERE NOT ST_IsClosed(geom)
              AND ST_DWithin(ST_LineInterpolatePoint(geom, (along - {LEG}) / length),
                             ST_LineInterpolatePoint(geom, (along + {LEG}) / length), {NECK})),
        hairpins AS (
            SELECT min(id) AS id, ST_Centroid(ST_Collect(geom)) AS geom
            FROM (SELECT *, ST_ClusterDBSCAN(geom, {2 * STEP}, 1) OVER () AS hairpin FROM bends) bends GROUP BY hairpin)
        SELECT id, ST_Buffer(geom, {reach}, 4) AS geom
        FROM (SELECT *, ST_ClusterDBSCAN(geom, {2 * reach}, 2) OVER () AS hill FROM hairpins) hairpins
        WHERE hill IS NOT NULL ORDER BY id, ST_X(geom), ST_Y(geom)"""
