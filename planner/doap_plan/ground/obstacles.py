"""What stands in a link's way: the table barriers has what it may not touch, and crossings what it pays for."""

from ..database import Database, near
from ..messages import Notes, Refusal, listed
from ..read.layer import Wanted
from ..read.meaning import BUILDING, CUT_OFF, GARDEN, PLOTS, PRIVATE_WAY, ROAD, SHUT_GATE, SQUARE
from ..settings import Settings
from .layers import load_layer
from .town import Town

GIVEN = "barrier"       # the kind of the user's own barriers
UNBUILT = 35            # metres; a residential street with no building this near lacks its houses
MEDIAN = 25             # metres; the widest strip between two carriageways, or a main road and its sidewalk

# Lines end flat, so that a link can pass the end of a wall. Few corners keep the shapes small.
WIDENED = """CASE WHEN margin = 0 THEN geom
                  WHEN margin > 3 THEN ST_Buffer(geom, margin, 'quad_segs=2')
                  WHEN ST_Dimension(geom) = 1 THEN ST_Buffer(geom, margin, 'endcap=flat join=mitre mitre_limit=2')
                  ELSE ST_Buffer(geom, margin, 'join=mitre mitre_limit=2') END"""

# A river that is cut off goes on unseen, most likely in a cone ahead of its last stretch.
AHEAD = """CASE WHEN ST_Length(geom) = 0 THEN ST_Buffer(geom, %(blind)s / 2, 4) ELSE ST_ConvexHull(ST_Collect(
    ST_Buffer(ST_EndPoint(geom), 25, 2),
    ST_Buffer(ST_Translate(ST_EndPoint(geom), %(blind)s * sin(ST_Azimuth(ST_StartPoint(geom), ST_EndPoint(geom))),
                           %(blind)s * cos(ST_Azimuth(ST_StartPoint(geom), ST_EndPoint(geom)))),
              %(blind)s / 2, 4))) END"""

# A link that ends on a road does not touch it. But one from a sidewalk or another carriageway is a road crossing
# all the same. So a line is laid beside each stretch of a main road, on a side that has such a way along it.
VERGES = f"""
    WITH stretches AS MATERIALIZED (
        SELECT id, s.geom, ST_LineInterpolatePoint(s.geom, 0.5) AS middle,
               ST_Azimuth(ST_StartPoint(s.geom), ST_EndPoint(s.geom)) AS heading
        FROM ways, ST_DumpSegments(ST_Segmentize(ST_Simplify(geom, 0.3), 40)) s
        WHERE main_road AND NOT off_ground AND zone IS NULL)
    SELECT id, ST_Translate(geom, x, y) AS geom
    FROM stretches, LATERAL (VALUES (cos(heading), -sin(heading)), (-cos(heading), sin(heading))) sides (x, y),
         ST_MakeLine(ST_Translate(middle, x, y), ST_Translate(middle, %(median)s * x, %(median)s * y)) probe
    WHERE EXISTS (SELECT FROM {near("ways", "probe")} w
                  WHERE (main_road OR sidewalk) AND NOT covered AND ST_Distance(w.geom, probe) = 0)"""


def load_given(db: Database, settings: Settings, town: Town, notes: Notes) -> None:
    """Put the user's barriers among the shapes, and make the tables prices, given_crossings and door_barriers.

    The last has what no door's way to the street crosses.
    """
    db.store("prices", "obstacle text, kind text, closed boolean, margin float8, price float8, price_per_metre float8",
             [(GIVEN, GIVEN, True, 0, 0, 0),
              *((name, entry.kind, entry.closed and entry.kind not in settings.cross, entry.margin, entry.price,
                 entry.price_per_metre) for name, entry in settings.profile.obstacles.items())])
    if settings.barriers:
        load_layer(db, "barriers", settings.barriers, town, notes)
        db.run("INSERT INTO shapes (geom, id, name, obstacle) SELECT geom, id, name, %s FROM given", GIVEN)
    db.make("door_barriers", "SELECT geom FROM shapes WHERE obstacle = ANY (%s)",
            [GIVEN, *(name for name, entry in settings.profile.obstacles.items() if entry.stops_doors)])

    db.store("given_crossings",
             "id text, kind text, build_cost float8, build_cost_per_length float8, geom geometry", [])
    if settings.crossings:
        load_layer(db, "crossings", settings.crossings, town, notes, Wanted(prices=True))
        for row in db.rows("""SELECT kind, min(id) AS id FROM given
                              WHERE build_cost IS NULL AND build_cost_per_length IS NULL GROUP BY kind"""):
            entry = settings.profile.of_kind((row.kind or "").lower())
            if not entry or not (entry.price or entry.price_per_metre):
                kinds = [*{entry.kind: None for entry in settings.profile.obstacles.values() if entry.price}]
                raise Refusal(f"crossing {row.id} in {settings.crossings.name} has no price. Give it a column "
                              f"build_cost or build_cost_per_length, or a kind that is {listed(kinds, 'or')}.")
            db.run("""UPDATE given SET kind = %s, build_cost = %s, build_cost_per_length = %s
                      WHERE kind = %s AND build_cost IS NULL AND build_cost_per_length IS NULL""",
                   entry.kind, entry.price, entry.price_per_metre, row.kind)
        db.run("""INSERT INTO given_crossings
                  SELECT id, coalesce(kind, name, 'crossing ' || id), build_cost, build_cost_per_length, geom
                  FROM given""")
        db.run("INSERT INTO door_barriers SELECT geom FROM given_crossings WHERE lower(kind) = ANY (%s)",
               [entry.kind for entry in settings.profile.obstacles.values() if entry.stops_doors])


def widen(db: Database, table: str, obstacles: str, town: Town, **parameters: object) -> None:
    """Make a table of a query's obstacles, each with its margin and prices, and whether it is closed.

    A proposal is scored whatever it meets, and pays for that where there is a price.
    """
    db.make(table, f"""
        SELECT id, kind, price AS build_cost, price_per_metre AS build_cost_per_length, {WIDENED} AS geom, closed,
               NOT closed OR %(proposals)s AND price > 0 AS priced
        FROM ({obstacles}) obstacles (id, obstacle, geom) JOIN prices USING (obstacle)""",
            proposals=town.proposals, **parameters)


def widen_shapes(db: Database, town: Town) -> None:
    widen(db, "mapped", "SELECT id, obstacle, geom FROM shapes UNION ALL SELECT id, %(garden)s, geom FROM homes", town,
          garden=GARDEN)


def widen_ways(db: Database, town: Town) -> None:
    """The obstacles that the map does not have, but that its ways imply."""
    widen(db, "implied", f"""
        SELECT id, %(plots)s, ST_Simplify(geom, 2, true) FROM ways w
        WHERE %(large)s AND (has_homes OR %(unmapped)s AND (kerbed OR main_road)) AND NOT off_ground AND NOT EXISTS (
            SELECT FROM {near("shapes", "w.geom", "%(unbuilt)s")} s
            WHERE obstacle = %(building)s AND ST_DWithin(s.geom, w.geom, %(unbuilt)s))
        UNION ALL SELECT id, %(private)s, geom FROM ways WHERE zone IS NOT NULL AND NOT private AND NOT off_ground
        UNION ALL SELECT id, %(road)s, geom FROM ({VERGES}) verges""", town,
          plots=PLOTS, large=town.is_large, unmapped=town.unmapped_homes, unbuilt=UNBUILT, building=BUILDING,
          private=PRIVATE_WAY, road=ROAD, median=MEDIAN)


def make_obstacles(db: Database, settings: Settings, town: Town) -> None:
    db.make("crossings", """SELECT id, kind, build_cost, build_cost_per_length, geom
                            FROM (TABLE mapped UNION ALL TABLE implied) widened WHERE priced
                            UNION ALL TABLE given_crossings""")

    # A shut gate between two open ways has a fence, mapped or not.
    db.make("barriers", f"""
        SELECT id, kind, geom FROM (TABLE mapped UNION ALL TABLE implied) widened WHERE closed
        UNION ALL SELECT id, 'square', ST_Buffer(geom, -0.1) FROM shapes WHERE %(square)s = ANY (roles)
        UNION ALL SELECT id, 'street', geom FROM ways WHERE island IS NOT NULL AND NOT private AND NOT covered
        UNION ALL SELECT id, 'edge of the map', {AHEAD} FROM shapes WHERE %(cut_off)s = ANY (roles)
        UNION ALL SELECT id, 'gate', ST_Buffer(geom, %(clearance)s, 4) FROM shapes gate
                  WHERE %(gate)s = ANY (roles) AND 1 < (
                      SELECT count(DISTINCT CASE WHEN ST_StartPoint(geom) ~= gate.geom THEN source ELSE target END)
                      FROM {near("ways", "gate.geom")} w WHERE zone IS NULL AND ST_Distance(geom, gate.geom) = 0)""",
            square=SQUARE, cut_off=CUT_OFF, blind=settings.longest_link, gate=SHUT_GATE,
            clearance=settings.profile.gates.clearance)
    for table in ("barriers", "crossings"):
        db.run(f"DELETE FROM {table} WHERE ST_IsEmpty(geom) OR ST_Dimension(geom) = 1 AND ST_Length(geom) = 0")
    town.barriers, town.crossings = ([row.kind for row in db.rows(f"SELECT DISTINCT kind FROM {table} ORDER BY 1")]
                                     for table in ("barriers", "crossings"))
