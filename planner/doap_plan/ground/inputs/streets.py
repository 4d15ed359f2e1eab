"""Puts the streets in the table of ways, in the system that lengths are measured in."""

from ...base import Notes, first_few
from ...database import Database
from ...read.tags import NO_WAY
from ..model import TRAITS, Frame, Given, StreetsBrief, Ways
from .own_layers import load_lines
from .systems import check_width, choose_srid, look_up_system, project


def doubt_work_names(db: Database, lines: Given, notes: Notes) -> None:
    """A line with no work goes by its id, which another may have too, as its id or as its work."""
    shared = db.values(f"""
        SELECT coalesce(work, id) AS name FROM {lines} WHERE build_cost > 0
        GROUP BY 1 HAVING count(*) > 1 AND bool_or(work IS NULL) ORDER BY 1""")
    if shared:
        notes.warn(f"Lines with no work are improved together with those whose work or id is their own id: "
                   f"{first_few(shared)}. If that is not meant, give each a work of its own.")


def add_lines_with_works(db: Database, ways: Ways, lines: Given) -> None:
    """Each part of a line has its share of the line's costs, by length, and the price of the whole work."""
    db.change(ways, f"""
        WITH named AS (SELECT *, CASE WHEN build_cost > 0 THEN coalesce(work, id) END AS own_work FROM {lines}),
        priced AS (SELECT *, sum(build_cost) OVER (PARTITION BY own_work) AS price FROM named),
        parts AS (
            SELECT line.*, part.geom AS part, ST_Length(part.geom) / nullif(ST_Length(line.geom), 0) AS share
            FROM priced line, ST_Dump(geom) AS part WHERE ST_Length(part.geom) > 0)
        INSERT INTO {ways} (geom, id, name, off_ground, covered, forward, backward, new_forward, new_backward,
                            work, kind, price)
        SELECT part, id, name, through_only, through_only, cost * share, coalesce(reverse_cost, cost) * share,
               new_cost * share, coalesce(new_reverse_cost, new_cost) * share, own_work,
               CASE WHEN build_cost > 0 THEN coalesce(kind, 'work') END, CASE WHEN build_cost > 0 THEN price END
        FROM parts""")


def add_own_lines(db: Database, ways: Ways, lines: Given, notes: Notes) -> bool:
    """Returns whether they have works. Only then do their costs count, which are left for share_costs."""
    if db.count(lines, "build_cost > 0"):
        doubt_work_names(db, lines, notes)
        add_lines_with_works(db, ways, lines)
        notes.add("Lines join where they share a point. Their columns of costs are taken as metres, and an empty one "
                  "as the length.")
        return True
    db.change(ways, f"""INSERT INTO {ways} (geom, id, name, off_ground, covered)
                        SELECT part.geom, id, name, through_only, through_only FROM {lines}, ST_Dump(geom) AS part
                        WHERE ST_Length(part.geom) > 0""")
    notes.add("Lines join where they share a point, and a trip costs its length, in either direction.")
    return False


def share_costs(db: Database, ways: Ways) -> None:
    """Turn the cost of each whole way into that of a metre, now that its length is known."""
    db.change(ways, f"UPDATE {ways} SET " + ", ".join(
        f"{name} = CASE WHEN {name} < 0 THEN {NO_WAY} ELSE coalesce({name} / nullif(ST_Length(geom), 0), 1) END"
        for name in ("forward", "backward", "new_forward", "new_backward")))


def place_ways(db: Database, ways: Ways, streets: StreetsBrief, who: str, is_hindered: bool, notes: Notes) -> Frame:
    """Unless they have come from an extract, with ids, the ways are yet to be loaded."""
    has_ids, has_works = streets.data.means_osm_ways, False
    if has_ids:
        system = look_up_system(db, 4326)
        if streets.data.where:
            notes.add(f"Trips are those of {who}. They take any way that --where chooses, and pass any gate.")
        else:
            notes.add(f"Trips are those of {who}. Private ways and gates are open only to the places behind them.")
    else:
        lines, system = load_lines(db, streets.data, streets.srid, notes, works=True)
        has_works = add_own_lines(db, ways, lines, notes)
        if is_hindered:
            notes.add(f"These streets have no tags, so only their own columns say what stops {who}.")

    srid = choose_srid(db, ways, system, notes)
    if is_hindered:
        # Many rows will be changed. With room on their own pages, the indexes need not be.
        db.run(f"ALTER TABLE {ways} SET (fillfactor = 45)")
    project(db, ways, system.srid, srid, "streets")
    if has_works:
        share_costs(db, ways)
    frame = Frame(srid, system.srid, has_ids, 0 if has_ids else streets.tolerance, db.extent(ways))
    if srid != system.srid:
        check_width(frame)
    db.index(ways)
    db.run(f"CREATE INDEX ON {ways} (n); ANALYZE {ways} (n, {TRAITS})")
    return frame
