"""Adds the lines on which people walk across squares, concourses and open car parks."""

from typing import NamedTuple

from ..database import Database
from ..profile import Profile
from ..read.meaning import CAR_PARK, CONCOURSE, GARDEN, SQUARE, TRAIL
from ..table import Table, near
from .tables import Shapes, Ways
from .ways import NewLines, add_lines

SMALLEST = 200      # square metres; the way round anything smaller is hardly longer
APART = 4           # metres; of portals nearer than this, one is enough
DIRECTIONS = 8      # from each portal a line leads to the nearest other one in each of so many sectors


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


class Squares(NamedTuple):
    areas: OpenAreas
    fences: Fences


def find_areas(db: Database, shapes: Shapes, profile: Profile) -> OpenAreas:
    return db.make(OpenAreas, f"""
        SELECT row_number() OVER () AS area, id, name, geom, ST_Boundary(geom) AS outline, reach, off_ground,
               ST_ExteriorRing(ST_ConvexHull(geom)) AS hull,
               ST_Buffer(geom, reach + 0.1, 'join=mitre') AS ground, ST_Buffer(geom, -0.5, 'join=mitre') AS inside
        FROM {shapes}, LATERAL (SELECT %(concourse)s = ANY (roles)) o (off_ground),
             LATERAL (SELECT CASE WHEN off_ground OR %(square)s = ANY (roles) THEN 0.3 ELSE %(width)s END) r (reach)
        WHERE roles && ARRAY[%(square)s, %(concourse)s, %(car_park)s] AND ST_Area(geom) >= {SMALLEST}""",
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


def find_lines(db: Database, ways: Ways, areas: OpenAreas, fences: Fences) -> NewLines:
    """The portals of an area are where other ways meet it, and the corners of its own outline that jut into it.

    A distance and the number of a portal are packed into one integer, whose least is far quicker to find.
    """
    return db.make(NewLines, f"""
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
            WHERE own AND ST_Distance(p.geom, hull) > 3),
        portals AS MATERIALIZED (
            SELECT *, row_number() OVER (ORDER BY area, x, y) AS portal
            FROM (SELECT DISTINCT ON (area, ST_SnapToGrid(tip, {APART})) area, n, ST_LineLocatePoint(way, tip) AS at,
                         tip, ST_X(tip) AS x, ST_Y(tip) AS y
                  FROM points ORDER BY area, ST_SnapToGrid(tip, {APART}), n, x, y) distinct_points),
        nearest AS (
            SELECT p.portal AS one,
                   min((1000 * (point(p.x, p.y) <-> point(q.x, q.y)))::bigint << 32 | q.portal)
                   & x'ffffffff'::bigint AS other
            FROM portals p JOIN portals q USING (area) WHERE p.portal <> q.portal
            GROUP BY p.portal, round(atan2(q.y - p.y, q.x - p.x) / (2 * pi()) * {DIRECTIONS})::int % {DIRECTIONS}),
        lines AS MATERIALIZED (
            SELECT p.area, p.n AS a, p.at AS a_at, q.n AS b, q.at AS b_at, ST_MakeLine(p.tip, q.tip) AS line
            FROM (SELECT DISTINCT least(one, other), greatest(one, other) FROM nearest) pairs (one, other)
                 JOIN portals p ON p.portal = one JOIN portals q ON q.portal = other ORDER BY area),
        across AS MATERIALIZED (
            SELECT lines.*, id, name, off_ground, ST_LineSubstring(line, 0.01, 0.99) AS middle
            FROM lines JOIN {areas} USING (area)
            WHERE ST_Intersects(inside, ST_Centroid(line)))
        SELECT a, a_at, b, b_at, id, name FROM across
        WHERE NOT EXISTS (SELECT FROM {near(fences, "middle")} fence
                          WHERE coalesce(fence.area = across.area, NOT off_ground)
                            AND ST_LineCrossingDirection(middle, fence.geom) <> 0)""")


def find_squares(db: Database, shapes: Shapes, profile: Profile) -> Squares:
    areas = find_areas(db, shapes, profile)
    return Squares(areas, find_fences(db, areas, shapes, profile))


def add_squares(db: Database, ways: Ways, squares: Squares) -> Ways:
    return add_lines(db, ways, find_lines(db, ways, *squares), "square")
