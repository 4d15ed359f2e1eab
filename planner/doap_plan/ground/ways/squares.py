"""Adds the lines on which people walk across squares, concourses and open car parks."""

import math
from typing import Iterator, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...database import Database, Table, near
from ...profiles import GARDEN, TRAIL, Profile
from ...read.tags import CAR_PARK, CONCOURSE, SQUARE
from ..model import Shapes, Ways
from .cutting import NewLines, add_lines

SMALLEST = 200      # square metres; the way round anything smaller is hardly longer
APART = 4           # metres; of portals nearer than this, one is enough
DIRECTIONS = 8      # from each portal a line leads to the nearest other one in each of so many sectors
AT_ONCE = 200       # portals, whose distances to all others are held in memory


class OpenAreas(Table):
    """The areas that are walked across."""

    columns = """
        area bigint
        id text
        name text
        geom geometry
        outline geometry
        off_ground boolean  -- then only the ways that share its nodes meet it, and nothing mapped stands on it
        reach float8        -- a way that ends this near meets it
        hull geometry       -- the outline of its convex hull
        ground geometry     -- all that is within that reach
        inside geometry     -- all that is well inside it"""


class Fences(Table):
    """What a line across an area may not cross: that area's own edge, and all that is solid."""

    columns = """
        area bigint         -- NULL if it holds for all
        geom geometry"""


class Portals(Table):
    """The points of the ways at which lines across an area may start."""

    columns = """
        portal bigint
        area bigint
        n int
        at float8           -- the fraction of that way
        tip geometry
        x float8
        y float8"""


class PortalPairs(Table):
    """The portals that a line might join."""

    columns = """
        one bigint
        other bigint"""


class Squares(NamedTuple):
    areas: OpenAreas
    fences: Fences


def find_areas(db: Database, shapes: Shapes, profile: Profile) -> OpenAreas:
    return db.make(OpenAreas, f"""
        WITH found AS (
            SELECT id, name, geom, %(concourse)s = ANY (roles) AS off_ground,
                   CASE WHEN roles && ARRAY[%(square)s, %(concourse)s] THEN 0.3 ELSE %(width)s END AS reach
            FROM {shapes}
            WHERE roles && ARRAY[%(square)s, %(concourse)s, %(car_park)s] AND ST_Area(geom) >= {SMALLEST})
        SELECT *, row_number() OVER () AS area, ST_Boundary(geom) AS outline,
               ST_ExteriorRing(ST_ConvexHull(geom)) AS hull, ST_Buffer(geom, reach + 0.1, 'join=mitre') AS ground,
               ST_Buffer(geom, -0.5, 'join=mitre') AS inside
        FROM found""",
                   square=SQUARE, concourse=CONCOURSE, car_park=CAR_PARK, width=profile.gaps.width)


def find_fences(db: Database, areas: OpenAreas, shapes: Shapes, profile: Profile) -> Fences:
    fences = db.make(Fences, f"""
        SELECT area, part.geom
        FROM (SELECT area, ground FROM {areas} UNION ALL
              SELECT DISTINCT NULL::bigint, s.geom FROM {areas} areas, {near(shapes, "areas.geom")} s
              WHERE obstacle = ANY (%(solid)s)) s (area, shape),
             ST_Dump(CASE ST_Dimension(shape) WHEN 2 THEN ST_Boundary(shape) WHEN 1 THEN shape END) part""",
                     solid=[name for name, entry in profile.obstacles.items()
                            if entry.kind != TRAIL
                            and (entry.closed or not (entry.unless_walked or entry.kind == GARDEN))])
    db.index(fences)
    return fences


def find_portals(db: Database, ways: Ways, areas: OpenAreas) -> Portals:
    """Where other ways end in an area or cross its outline, and the corners of that outline that jut into it."""
    return db.make(Portals, f"""
        WITH meeting AS MATERIALIZED (
            SELECT area, n, w.geom AS way, w.id = areas.id AS own
            FROM {areas} areas, {near(ways, "areas.geom", "reach")} w
            WHERE CASE WHEN areas.off_ground THEN w.id = areas.id ELSE NOT w.off_ground OR added = 'gap' END
              AND NOT private AND ST_Intersects(ground, w.geom)),
        points AS (
            SELECT area, n, way, tip
            FROM meeting JOIN {areas} USING (area), unnest(ARRAY[ST_StartPoint(way), ST_EndPoint(way)]) tip
            WHERE ST_Intersects(ground, tip) AND NOT (own AND ST_IsClosed(way))
            UNION ALL
            SELECT area, n, way, p.geom
            FROM meeting JOIN {areas} USING (area), ST_DumpPoints(ST_Intersection(way, outline)) p
            WHERE NOT own AND reach > 1 AND ST_Intersects(inside, way)
            UNION ALL
            SELECT area, n, way, p.geom FROM meeting JOIN {areas} USING (area), ST_DumpPoints(ST_Simplify(way, 3)) p
            WHERE own AND ST_Distance(p.geom, hull) > 3)
        SELECT *, row_number() OVER (ORDER BY area, x, y) AS portal
        FROM (SELECT DISTINCT ON (area, ST_SnapToGrid(tip, {APART})) area, n, ST_LineLocatePoint(way, tip) AS at,
                     tip, ST_X(tip) AS x, ST_Y(tip) AS y
              FROM points ORDER BY area, ST_SnapToGrid(tip, {APART}), n, x, y) distinct_points""")


def nearest_in_each_sector(points: NDArray[np.float64]) -> Iterator[tuple[int, int]]:
    """For each of some points, the index of the nearest other one in each sector. Of equals, the first."""
    x, y = points.T
    for start in range(0, len(points), AT_ONCE):
        own = np.arange(start, min(start + AT_ONCE, len(points)))
        east, north = x - x[own, None], y - y[own, None]
        millimetres = np.rint(1000 * np.hypot(east, north))
        millimetres[own - start, own] = np.inf
        sectors = np.rint(np.arctan2(north, east) / math.tau * DIRECTIONS)
        for sector in range(-DIRECTIONS // 2, DIRECTIONS // 2 + 1):
            within = np.where(sectors == sector, millimetres, np.inf)
            is_found = np.isfinite(within.min(axis=1))
            yield from zip(own[is_found].tolist(), within.argmin(axis=1)[is_found].tolist())


def pair_portals(db: Database, portals: Portals) -> PortalPairs:
    pairs = set()
    for numbers, x, y in db.rows(f"""SELECT array_agg(portal ORDER BY portal), array_agg(x ORDER BY portal),
                                            array_agg(y ORDER BY portal) FROM {portals} GROUP BY area"""):
        for one, other in nearest_in_each_sector(np.column_stack([x, y])):
            pairs.add((numbers[min(one, other)], numbers[max(one, other)]))
    return db.store(PortalPairs, sorted(pairs))


def find_lines(db: Database, portals: Portals, pairs: PortalPairs, squares: Squares) -> NewLines:
    """The lines between pairs of portals that lead across their area, and cross no fence."""
    return db.make(NewLines, f"""
        WITH lines AS MATERIALIZED (
            SELECT p.area, p.n AS a, p.at AS a_at, q.n AS b, q.at AS b_at, ST_MakeLine(p.tip, q.tip) AS line
            FROM {pairs} JOIN {portals} p ON p.portal = one JOIN {portals} q ON q.portal = other ORDER BY area),
        across AS MATERIALIZED (
            SELECT lines.*, id, name, off_ground, ST_LineSubstring(line, 0.01, 0.99) AS middle
            FROM lines JOIN {squares.areas} USING (area)
            WHERE ST_Intersects(inside, ST_Centroid(line)))
        SELECT a, a_at, b, b_at, id, name FROM across
        WHERE NOT EXISTS (SELECT FROM {near(squares.fences, "middle")} fence
                          WHERE (fence.area = across.area OR (fence.area IS NULL AND NOT off_ground))
                            AND ST_LineCrossingDirection(middle, fence.geom) <> 0)""")


def find_squares(db: Database, shapes: Shapes, profile: Profile) -> Squares:
    areas = find_areas(db, shapes, profile)
    return Squares(areas, find_fences(db, areas, shapes, profile))


def add_squares(db: Database, ways: Ways, squares: Squares) -> None:
    portals = find_portals(db, ways, squares.areas)
    add_lines(db, ways, find_lines(db, portals, pair_portals(db, portals), squares), "square")
