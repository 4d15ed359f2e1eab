"""Lists the trips of a question with purposes: one for each origin and each purpose that has a place to go to."""

from ...base import Notes, Refusal, listed
from ...database import Database
from ..model import Doors, Ends, Entrances, Errands, Everyday, Origins, Purpose, Purposes


def store_purposes(db: Database, purposes: list[Purpose]) -> Purposes:
    return db.store(Purposes, [(purpose.name, purpose.weight, purpose.horizon) for purpose in purposes])


def list_errands(db: Database, origins: Origins, doors: Doors, ends: Ends, entrances: Entrances,
                 notes: Notes) -> Everyday:
    reached = set(db.values(f"SELECT DISTINCT purpose FROM {entrances}"))
    kept = [purpose for purpose in ends.purposes if purpose.name in reached]
    if lost := [purpose.name for purpose in ends.purposes if purpose.name not in reached]:
        notes.add(f"Left out: trips for {listed(lost)}, as no such place has a way to a street.")
    purposes = store_purposes(db, kept)
    errands = db.make(Errands, f"""
        SELECT row_number() OVER ()::text AS id, o.id AS origin, purpose, o.weight, p.weight AS factor, horizon,
               join_cost, door.geom, vertex
        FROM {origins} o LEFT JOIN (SELECT id, join_cost, geom, vertex FROM {doors}) door USING (id), {purposes} p""")
    return Everyday(kept, purposes, errands)


def keep_to_errands(db: Database, everyday: Everyday, doors: Doors, entrances: Entrances) -> Everyday:
    """Make the doors and the purposes agree with the errands, once some of those have been taken out.

    An origin that has lost some of its trips has a door for each of the others.
    """
    errands, purposes = everyday.errands, everyday.table
    for table in (purposes, entrances):
        db.change(table, f"DELETE FROM {table} WHERE purpose NOT IN (SELECT DISTINCT purpose FROM {errands})")
    if not (names := set(db.values(f"SELECT purpose FROM {purposes}"))):
        raise Refusal("no trip is left to count. Take a larger extract.")
    db.change(doors, f"""
        WITH partial AS (
            DELETE FROM {doors} WHERE id IN (SELECT origin FROM {errands} GROUP BY origin HAVING count(*) < %s)
            RETURNING *)
        INSERT INTO {doors} (id, weight, join_cost, geom, vertex, closed, purpose)
        SELECT door.id, door.weight, door.join_cost, door.geom, door.vertex, closed, e.purpose
        FROM partial door JOIN {errands} e ON e.origin = door.id""", len(names))
    return everyday._replace(purposes=[purpose for purpose in everyday.purposes if purpose.name in names])
