"""The table ways: all that anyone may walk along, and the table shapes: all else on the map.

Besides the columns of an edge, a way has its number n, and these:

    added    'gap' or 'square' if the map does not have it
    island   the number of its component, if that is cut off from the town
    zone     the number of the private zone that it is in
"""

from typing import Optional

from ..database import Database
from ..messages import Notes, counted
from ..read.extract import SHAPE_COLUMNS, Extract
from ..read.ways import EDGE_COLUMNS
from ..settings import Settings
from .layers import load_lines, mend_shapes
from .systems import check_width, choose_srid, look_up_system, project
from .town import Town

OWN_COLUMNS = "n serial, added text, island int, zone int"
TRAITS = "id, name, private, off_ground, covered, main_road, sidewalk, kerbed, uneven, has_homes, layer, added, " \
         "island, zone"
CUTS_PER_METRE = 10


def load_shapes(db: Database, extract: Optional[Extract], town: Town) -> None:
    db.store("shapes", SHAPE_COLUMNS, extract.shapes if extract else [])
    project(db, "shapes", 4326, town.srid, "shapes")
    db.run("""UPDATE shapes SET geom = coalesce(ST_BuildArea(ST_UnaryUnion(geom)), geom) WHERE rings;
              DELETE FROM shapes WHERE ST_IsEmpty(geom)""")
    mend_shapes(db, "shapes")
    db.index("shapes")


def note_cuts(extract: Extract, notes: Notes) -> None:
    if extract.cut_ways:
        notes.add(f"The file lacks some nodes of {counted(extract.cut_ways, 'way')}, which end there. "
                  "No link is offered near the place where a river, a railway or the like is cut off.")
    if extract.cut_areas:
        notes.add(f"Only part of the outline of {counted(extract.cut_areas, 'barrier')} is in the file, "
                  "and only that part is in the way.")


def load_ways(db: Database, settings: Settings, extract: Optional[Extract], notes: Notes) -> Town:
    has_ids = extract is not None and settings.data.layer.lower() in ("", "lines")
    db.store("ways", EDGE_COLUMNS, extract.edges if extract and has_ids else [], OWN_COLUMNS)
    if has_ids:
        system = look_up_system(db, 4326)
        notes.add("Trips are on foot, in either direction. Private ways and gates are open only to the places "
                  "behind them.")
    else:
        system = load_lines(db, "given", settings.data, settings.srid, notes)
        db.run("""INSERT INTO ways (geom, id, name, off_ground, covered)
                  SELECT part.geom, id, name, through_only, through_only FROM given, ST_Dump(geom) part
                  WHERE ST_Length(part.geom) > 0""")
        notes.add("Lines join where they share a point, and a trip costs its length, in either direction.")

    town = Town(choose_srid(db, "ways", system, notes), system.srid, has_ids, 0 if has_ids else settings.tolerance)
    project(db, "ways", system.srid, town.srid, "streets")
    if town.srid != system.srid:
        check_width(db, "ways")
    db.index("ways")
    db.run(f"CREATE INDEX ON ways (n); ANALYZE ways (n, {TRAITS})")
    return town


def cut_ways(db: Database, feet: str) -> None:
    """Put a vertex at each way and fraction of a query. The table cuts gives the vertex and the geom for each."""
    db.make("cuts", f"""
        SELECT way, fraction, along, ST_LineInterpolatePoint(geom, along) AS geom,
               CASE along WHEN 0 THEN source WHEN 1 THEN target
                          ELSE (SELECT max(greatest(source, target)) FROM ways)
                               + dense_rank() OVER (ORDER BY way, along)::int END AS vertex
        FROM (SELECT DISTINCT * FROM ({feet}) given) feet (way, fraction) JOIN ways ON n = way,
             LATERAL (SELECT greatest(1, round(ST_Length(geom) * %s))) s (steps),
             LATERAL (SELECT round(fraction * steps) / steps) a (along)""", CUTS_PER_METRE)

    # The ends of the pieces are set to the very same points, so that a GIS finds them joined.
    db.run(f"""
        WITH inner_cuts AS (SELECT DISTINCT way, along, vertex, geom FROM cuts WHERE along > 0 AND along < 1),
             whole AS (DELETE FROM ways WHERE n IN (SELECT way FROM inner_cuts) RETURNING *),
             stops AS (TABLE inner_cuts UNION ALL SELECT n, 0, source, ST_StartPoint(geom) FROM whole
                                        UNION ALL SELECT n, 1, target, ST_EndPoint(geom) FROM whole),
             pieces AS (SELECT way, along AS start, vertex AS first, geom AS first_point, lead(along) OVER w AS stop,
                               lead(vertex) OVER w AS last, lead(geom) OVER w AS last_point
                        FROM stops WINDOW w AS (PARTITION BY way ORDER BY along))
        INSERT INTO ways (geom, source, target, {TRAITS})
        SELECT ST_SetPoint(ST_SetPoint(ST_LineSubstring(geom, start, stop), 0, first_point), -1, last_point),
               first, last, {TRAITS}
        FROM pieces JOIN whole ON n = way WHERE stop IS NOT NULL ORDER BY way, start""")


def add_lines(db: Database, kind: str) -> None:
    """Add a way for each row of the table missing, from the fraction a_at of way a to b_at of way b."""
    cut_ways(db, "SELECT a, a_at FROM missing UNION ALL SELECT b, b_at FROM missing")
    db.run("""INSERT INTO ways (geom, source, target, id, name, added, off_ground, covered)
              SELECT ST_MakeLine(p.geom, q.geom), p.vertex, q.vertex, id, name, %s, true, true
              FROM missing JOIN cuts p ON (p.way, p.fraction) = (a, a_at)
                           JOIN cuts q ON (q.way, q.fraction) = (b, b_at)
              ORDER BY p.vertex, q.vertex""", kind)
