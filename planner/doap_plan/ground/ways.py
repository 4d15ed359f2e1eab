"""Loads the ways and the shapes of a map, and cuts ways where something is to join them."""

from concurrent.futures import Future
from typing import Optional

from ..database import Database
from ..messages import Notes, counted, listed
from ..read.extract import Extract
from ..read.going import NO_WAY
from ..settings import Settings
from ..table import Table
from .layers import load_lines, mend_shapes
from .systems import check_width, choose_srid, look_up_system, project
from .tables import Given, Shapes, Ways
from .town import Frame

# What the pieces of a way inherit.
TRAITS = ", ".join(name for name in Ways.names() if name not in ("geom", "source", "target", "n"))
CUTS_PER_METRE = 10


class Cuts(Table):
    """The vertex that has been put at each of some points of the ways."""

    columns = """
        way int             -- its n before it was cut
        fraction float8     -- of its length, as it was asked for
        along float8        -- the same, rounded to a step
        geom geometry
        vertex int"""


class NewLines(Table):
    """Straight lines that are to become ways, each from a fraction of way a to one of way b."""

    columns = """
        a int
        a_at float8
        b int
        b_at float8
        id text
        name text"""


def store_shapes(db: Database, extract: Optional[Extract]) -> Shapes:
    return db.store(Shapes, extract.shapes if extract else [])


def place_shapes(db: Database, stored: Future[Shapes], frame: Frame) -> Shapes:
    shapes = stored.result()
    project(db, shapes, 4326, frame.srid, "shapes")
    db.change(shapes, f"""UPDATE {shapes} SET geom = coalesce(ST_BuildArea(ST_UnaryUnion(geom)), geom) WHERE rings;
                          DELETE FROM {shapes} WHERE rings AND ST_IsEmpty(geom)""")
    mend_shapes(db, shapes)
    db.index(shapes)
    return shapes


def note_cuts(extract: Extract, notes: Notes) -> None:
    if extract.cut_ways:
        notes.add(f"The file lacks some nodes of {counted(extract.cut_ways, 'way')}, which end there. "
                  "No link is offered near the place where a river, a railway or the like is cut off.")
    if extract.cut_areas:
        notes.add(f"Only part of the outline of {counted(extract.cut_areas, 'barrier')} is in the file, "
                  "and only that part is in the way.")


def note_hours(extract: Extract, notes: Notes) -> None:
    counts = {"way": extract.timed_ways, "gate": extract.timed_gates}
    if shut := [counted(count, noun) for noun, count in counts.items() if count]:
        notes.add(f"Closed by their hours, at 8 on most weekday mornings of some month: {listed(shut)}.")


def doubt_work_names(db: Database, lines: Given, notes: Notes) -> None:
    """A line with no work goes by its id, which another may have too, as its id or as its work."""
    shared = [row.name for row in db.rows(f"""
        SELECT coalesce(work, id) AS name FROM {lines} WHERE build_cost > 0
        GROUP BY 1 HAVING count(*) > 1 AND bool_or(work IS NULL) ORDER BY 1""")]
    if shared:
        notes.warn(f"Lines with no work are improved together with those whose work or id is their own id: "
                   f"{listed(shared[:5])}{' and others' if len(shared) > 5 else ''}. If that is not meant, give each "
                   "a work of its own.")


def add_own_lines(db: Database, ways: Ways, lines: Given, settings: Settings, notes: Notes) -> bool:
    """Returns whether they have works. Only then do their costs count, which are left for share_costs."""
    has_works = db.count(lines, "build_cost > 0") > 0
    if has_works:
        doubt_work_names(db, lines, notes)
        db.change(ways, f"""
            INSERT INTO {ways} (geom, id, name, off_ground, covered, forward, backward, new_forward, new_backward,
                                work, kind, price)
            SELECT part.geom, id, name, through_only, through_only, cost * share, coalesce(reverse_cost, cost) * share,
                   new_cost * share, coalesce(new_reverse_cost, new_cost) * share, own_work,
                   CASE WHEN build_cost > 0 THEN coalesce(kind, 'work') END, CASE WHEN build_cost > 0 THEN price END
            FROM (SELECT *, sum(build_cost) OVER (PARTITION BY own_work) AS price
                  FROM {lines}, LATERAL (SELECT CASE WHEN build_cost > 0 THEN coalesce(work, id) END) w (own_work)) l,
                 ST_Dump(geom) part, LATERAL (SELECT ST_Length(part.geom) / nullif(ST_Length(l.geom), 0)) s (share)
            WHERE ST_Length(part.geom) > 0""")
    else:
        db.change(ways, f"""INSERT INTO {ways} (geom, id, name, off_ground, covered)
                            SELECT part.geom, id, name, through_only, through_only FROM {lines}, ST_Dump(geom) part
                            WHERE ST_Length(part.geom) > 0""")
    notes.add("Lines join where they share a point" + (
        ". Their columns of costs are taken as metres, and an empty one as the length." if has_works else
        ", and a trip costs its length, in either direction."))
    if settings.profile.is_hindered:
        notes.add(f"These streets have no tags, so only their own columns say what stops "
                  f"{settings.profile.traveller.who}.")
    return has_works


def share_costs(db: Database, ways: Ways) -> None:
    """Turn the cost of each whole way into that of a metre, now that its length is known."""
    db.change(ways, f"UPDATE {ways} SET " + ", ".join(
        f"{name} = CASE WHEN {name} < 0 THEN {NO_WAY} ELSE coalesce({name} / nullif(ST_Length(geom), 0), 1) END"
        for name in ("forward", "backward", "new_forward", "new_backward")))


def place_ways(db: Database, ways: Ways, settings: Settings, notes: Notes) -> Frame:
    """Unless they have come from an extract, with ids, the ways are yet to be loaded."""
    if has_ids := settings.data.means_osm_ways:
        system = look_up_system(db, 4326)
        notes.add(f"Trips are those of {settings.profile.traveller.who}. " + (
            "They take any way that --where chooses, and pass any gate." if settings.data.where else
            "Private ways and gates are open only to the places behind them."))
    else:
        lines, system = load_lines(db, settings.data, settings.srid, notes, works=True)
        has_works = add_own_lines(db, ways, lines, settings, notes)

    srid = choose_srid(db, ways, system, notes)
    if settings.profile.is_hindered:
        # Many rows will be changed. With room on their own pages, the indexes need not be.
        db.run(f"ALTER TABLE {ways} SET (fillfactor = 45)")
    project(db, ways, system.srid, srid, "streets")
    if not has_ids and has_works:
        share_costs(db, ways)
    frame = Frame(srid, system.srid, has_ids, 0 if has_ids else settings.tolerance, db.extent(ways))
    if srid != system.srid:
        check_width(frame)
    db.index(ways)
    db.run(f"CREATE INDEX ON {ways} (n); ANALYZE {ways} (n, {TRAITS})")
    return frame


def cut_ways(db: Database, ways: Ways, feet: str, above: int = 0) -> Cuts:
    """Put a vertex at each way and fraction of a query. New ones are numbered from above all that are known."""
    cuts = db.make(Cuts, f"""
        SELECT way, fraction, along, ST_LineInterpolatePoint(geom, along) AS geom,
               CASE along WHEN 0 THEN source WHEN 1 THEN target
                          ELSE (SELECT max(greatest(source, target, {above})) FROM {ways})
                               + dense_rank() OVER (ORDER BY way, along)::int END AS vertex
        FROM (SELECT DISTINCT * FROM ({feet}) given) feet (way, fraction) JOIN {ways} ON n = way,
             LATERAL (SELECT greatest(1, round(ST_Length(geom) * %s))) s (steps),
             LATERAL (SELECT round(fraction * steps) / steps) a (along)""", CUTS_PER_METRE)

    # The ends of the pieces are set to the very same points, so that a GIS finds them joined.
    db.change(ways, f"""
        WITH inner_cuts AS (SELECT DISTINCT way, along, vertex, geom FROM {cuts} WHERE along > 0 AND along < 1),
             whole AS (DELETE FROM {ways} WHERE n IN (SELECT way FROM inner_cuts) RETURNING *),
             stops AS (TABLE inner_cuts UNION ALL SELECT n, 0, source, ST_StartPoint(geom) FROM whole
                                        UNION ALL SELECT n, 1, target, ST_EndPoint(geom) FROM whole),
             pieces AS (SELECT way, along AS start, vertex AS first, geom AS first_point, lead(along) OVER w AS finish,
                               lead(vertex) OVER w AS last, lead(geom) OVER w AS last_point
                        FROM stops WINDOW w AS (PARTITION BY way ORDER BY along))
        INSERT INTO {ways} (geom, source, target, {TRAITS})
        SELECT ST_SetPoint(ST_SetPoint(ST_LineSubstring(geom, start, finish), 0, first_point), -1, last_point),
               first, last, {TRAITS}
        FROM pieces JOIN whole ON n = way WHERE finish IS NOT NULL ORDER BY way, start""")
    return cuts


def add_lines(db: Database, ways: Ways, lines: NewLines, kind: str) -> Ways:
    cuts = cut_ways(db, ways, f"SELECT a, a_at FROM {lines} UNION ALL SELECT b, b_at FROM {lines}")
    db.change(ways, f"""INSERT INTO {ways} (geom, source, target, id, name, added, off_ground, covered)
                        SELECT ST_MakeLine(p.geom, q.geom), p.vertex, q.vertex, id, name, %s, true, true
                        FROM {lines} JOIN {cuts} p ON (p.way, p.fraction) = (a, a_at)
                                     JOIN {cuts} q ON (q.way, q.fraction) = (b, b_at)
                        ORDER BY p.vertex, q.vertex""", kind)
    return ways
