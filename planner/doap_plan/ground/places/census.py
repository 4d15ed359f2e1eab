"""Shares the people of census tracts, and of the pixels of a raster, among the places where they may live."""

from ...base import Notes, counted
from ...database import Database, Table, near
from ..model import Given, Homes, Mapped, Origins, Ways

LARGEST_PLOT = 2500     # square metres; a smaller polygon is a building or its plot, unless it has several homes
STEP = 50               # metres between the points along a tract's streets
MOST_BUILT = 0.6        # a polygon that is more built over than this is a building

# For a row of what is given: the part of its people that each group makes.
GROUP_SHARES = "ARRAY(SELECT coalesce(people, 0) / weight FROM unnest(counts) people) AS shares"


class Tracts(Table):
    """The origins that are areas with people in them."""

    columns = """
        id text
        name text
        weight float8
        geom geometry
        shares float8[]"""


class Shares(Table):
    """The places of each tract, and what each counts for beside the others."""

    columns = """
        tract text
        id text
        share float8
        geom geometry"""


def homes_in_tract(homes: Homes) -> str:
    """For FROM, after a tract t."""
    return f"{near(homes, 't.geom')} h WHERE ST_Intersects(t.geom, ST_Centroid(h.geom))"


def find_tracts(db: Database, given: Given, are_pixels: bool, homes: Homes) -> Tracts:
    return db.make(Tracts, f"""
        SELECT *, {GROUP_SHARES} FROM {given} t WHERE weight > 0 AND ST_Dimension(geom) = 2 AND (%s OR (
            SELECT (ST_Area(t.geom) > {LARGEST_PLOT} OR count(*) > 1)
                   AND coalesce(sum(ST_Area(h.geom)), 0) < {MOST_BUILT} * ST_Area(t.geom)
            FROM {homes_in_tract(homes)}))""", are_pixels)


def share_along_streets(db: Database, tracts: Tracts, shares: Shares, ways: Ways) -> None:
    """Give each tract that has no places yet some points along its streets: those that homes stand on, if it has any.

    A tract often ends in the middle of a street, so it is widened a little.
    """
    db.change(shares, f"""
        WITH homeless AS MATERIALIZED (
            SELECT id, ST_Buffer(geom, 1, 'join=mitre') AS geom FROM {tracts}
            WHERE id NOT IN (SELECT tract FROM {shares})),
        streets AS (
            SELECT t.id AS tract, part.geom AS line, greatest(1, round(ST_Length(part.geom) / {STEP})) AS parts,
                   rank() OVER (PARTITION BY t.id ORDER BY has_homes DESC, kerbed DESC)
            FROM homeless t, {near(ways, "t.geom")} w, ST_Dump(ST_Intersection(w.geom, t.geom)) AS part
            WHERE NOT private AND NOT off_ground AND ST_Length(part.geom) > 3)
        INSERT INTO {shares}
        SELECT tract, row_number() OVER (PARTITION BY tract ORDER BY line, i), ST_Length(line) / parts,
               ST_LineInterpolatePoint(line, (i - 0.5) / parts)
        FROM streets, generate_series(1, parts::int) AS i WHERE rank = 1""")


def place_people(db: Database, given: Given, tracts: Tracts, shares: Shares, ways: Ways) -> Origins:
    """The places of the tracts, the origins that are no tracts, and one point for each tract that has no places."""
    return db.make(Origins, f"""
        SELECT t.id || '/' || s.id AS id, name, weight * share / sum(share) OVER (PARTITION BY tract) AS weight, s.geom,
               t.shares
        FROM {shares} s JOIN {tracts} t ON t.id = tract
        UNION ALL
        SELECT id, name, weight, geom, {GROUP_SHARES} FROM {given}
        WHERE weight > 0 AND id NOT IN (SELECT id FROM {tracts})
        UNION ALL
        SELECT id, name, weight, CASE WHEN ST_Area(geom) < {100 * LARGEST_PLOT} THEN ST_PointOnSurface(geom) ELSE
               ST_ClosestPoint(geom, (SELECT w.geom FROM {ways} w ORDER BY w.geom <-> t.geom, n LIMIT 1)) END, t.shares
        FROM {tracts} t WHERE id NOT IN (SELECT tract FROM {shares})""")


def share_people(db: Database, given: Given, are_pixels: bool, ways: Ways, mapped: Mapped,
                 notes: Notes) -> tuple[Origins, bool]:
    """Also returns whether there were any tracts."""
    if not db.count(given, "weight > 0 AND ST_Dimension(geom) = 2"):
        return db.make(Origins, f"SELECT *, {GROUP_SHARES} FROM {given} WHERE weight > 0"), False
    db.index(mapped.homes)
    tracts = find_tracts(db, given, are_pixels, mapped.homes)
    shares = db.make(Shares, f"""SELECT t.id AS tract, h.id, h.weight AS share, h.geom
                                 FROM {tracts} t, {homes_in_tract(mapped.homes)} AND %s""",
                     not mapped.coverage.lacks_homes)
    at_homes = db.value(f"SELECT count(DISTINCT tract) FROM {shares}")
    share_along_streets(db, tracts, shares, ways)
    shared = db.value(f"SELECT count(DISTINCT tract) FROM {shares}")
    origins = place_people(db, given, tracts, shares, ways)

    if not (total := db.count(tracts)):
        return origins, False
    what = "pixel" if are_pixels else "area"
    note = f"The people of {counted(at_homes, what)} are shared among the homes there, and those of " \
           f"{shared - at_homes:,} along the streets there."
    if total > shared:
        note += f" Those of {total - shared:,} with neither stand at one point each."
    notes.add(note)
    if mapped.outline:
        on_the_map = f"ST_Area(ST_Intersection(geom, (SELECT geom FROM {mapped.outline})))"
        if cut := db.count(tracts, f"id IN (SELECT tract FROM {shares}) AND {on_the_map} < ST_Area(geom) / 2"):
            notes.add(f"Most of {counted(cut, what)} lies off the map, but all the people there are put on it.")
    return origins, True
