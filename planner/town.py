"""Makes the tables streets, origins, destinations, barriers and proposals, all in one system of metres."""

from dataclasses import dataclass, field
from typing import NamedTuple, Optional

import psycopg2

from .database import Database
from .files import read_layers
from .lines import System, fits_degrees, load_lines, look_up_system, stated_srid
from .messages import Notes, Refusal, counted, distance, listed
from .osm import Extract, read_extract
from .settings import Settings, Source
from .tags import BARRIERS, DESTINATIONS

SMALLEST_HOME = 30      # square metres
MOST_DISTORTION = 0.01  # of lengths, by a projection that is kept
WIDEST_TOWN = 800_000   # metres from the middle of a UTM zone, where lengths are 0.8% too great


class Noun(NamedTuple):
    one: str
    many: str


@dataclass
class Town:
    """Which tables have rows, and what to call those."""

    srid: int
    srid_of_data: int
    origins: Optional[Noun] = None
    weighted: bool = False
    destinations: Optional[Noun] = None
    barriers: list[str] = field(default_factory=list)


def choose_srid(db: Database, system: System, notes: Notes) -> int:
    """The streets' own system if it measures true metres, or else their zone of UTM."""
    if system.srid == 0:
        notes.add("The streets have no reference system, so their coordinates are taken to be metres.")
    if system.srid == 0 or (system.metres and db.value("""
            SELECT bool_and(abs(ST_Length(ST_Transform(geom, 4326)::geography) - ST_Length(geom))
                            <= %s * ST_Length(geom) + 1e-6) FROM streets""", MOST_DISTORTION)):
        return system.srid
    middle = db.rows("""SELECT ST_X(p) AS x, ST_Y(p) AS y FROM (
                            SELECT ST_Centroid(ST_Collect(ST_Transform(ST_PointOnSurface(geom), 4326))::geography)
                            FROM streets) c (g), geometry(g) p""")[0]
    srid = (32601 if middle.y >= 0 else 32701) + int((middle.x + 180) // 6) % 60
    if db.value("""SELECT bool_or(abs(ST_X(ST_Transform(ST_PointOnSurface(geom), %s)) - 500000) > %s)
                   FROM streets""", srid, WIDEST_TOWN):
        raise Refusal("the lines span too much of the globe for one flat map. Cut out a region, or call "
                      "doap_plan_rank on geography.")
    return srid


def project(db: Database, table: str, given: int, town: Town) -> None:
    db.run(f"UPDATE {table} SET geom = ST_SetSRID(ST_Force2D(geom), %s)", given)
    if town.srid and given != town.srid:
        try:
            db.run(f"UPDATE {table} SET geom = ST_Transform(geom, %s)", town.srid)
        except psycopg2.InternalError as error:
            box = db.value(f"SELECT ST_Extent(geom) FROM {table}")
            raise Refusal(f"the {table} cannot be moved from EPSG:{given} to EPSG:{town.srid} "
                          f"({error.diag.message_primary}). They span {box}: look for a stray row, "
                          "or a wrong reference system.") from error


def load_streets(db: Database, settings: Settings, extract: Optional[Extract], notes: Notes) -> Town:
    if extract and not settings.data.where and not settings.data.layer:
        if not extract.streets:
            raise Refusal(f"{settings.data.name} has no ways to walk on. WHERE=condition chooses other ways.")
        db.store("streets", extract.streets, settings.data.name)
        # People walk around the edge of a square that is mapped as an area.
        db.run("UPDATE streets SET geom = ST_Boundary(geom) WHERE ST_Dimension(geom) = 2")
        db.run("UPDATE streets SET geom = ST_SetSRID(geom, 4326)")
        system = look_up_system(db, 4326)
        notes.add("Trips are on foot, in either direction, on the streets and paths that are open to the public.")
    else:
        system = load_lines(db, "streets", settings.data, settings.srid, notes)
        notes.add("Lines join where they share a point, and a trip costs its length, in either direction.")

    if extract:
        db.store("bridges", extract.bridges, settings.data.name)
        db.run("UPDATE streets SET kind = 'bridge' WHERE geom IN (SELECT ST_SetSRID(geom, 4326) FROM bridges)")
    town = Town(choose_srid(db, system, notes), system.srid)
    project(db, "streets", system.srid, town)
    db.run("CREATE INDEX ON streets USING gist (geom); ANALYZE streets")
    return town


def load_file(db: Database, table: str, source: Source, town: Town, notes: Notes,
              weight: Optional[str] = None) -> None:
    layers = [layer for layer in read_layers(source, notes, weight) if layer.features]
    if not layers:
        raise Refusal(f"{source.name} has no {table}: nothing in it has a position. "
                      "Columns of lon and lat are read only from a CSV.")
    if len(layers) > 1:
        raise Refusal(f"{source.name} has several layers: {listed([layer.name for layer in layers])}. "
                      f"Choose one, as in {table.upper()}={source.name}:{layers[0].name}.")
    if layers[0].shapeless:
        notes.add(f"Left out: {counted(layers[0].shapeless, 'row')} of {source.name} with no position.")
    db.store(table, layers[0].features, source.name)

    srid = stated_srid(db, table, layers[0].srid)
    if srid is None:
        srid = 4326 if town.srid and fits_degrees(db, table) else town.srid_of_data
        if srid:
            notes.add(f"{source.name} names no reference system, and is taken to be in EPSG:{srid}.")
    elif town.srid == 0:
        raise Refusal(f"{source.name} is in EPSG:{srid}, but the streets have no reference system. "
                      "Give theirs with SRID=number.")
    if look_up_system(db, srid).degrees and not fits_degrees(db, table, east=360):
        raise Refusal(f"{source.name} is not in longitude and latitude, and names no other reference system.")
    project(db, table, srid, town)
    if not db.value(f"""SELECT ST_DWithin(ST_Extent(geom)::geometry, (SELECT ST_Extent(geom)::geometry FROM streets),
                                          10000) FROM {table}"""):
        raise Refusal(f"nothing in {source.name} is near the streets. Check its reference system, "
                      "and that longitude and latitude are not swapped.")


def load_origins(db: Database, settings: Settings, extract: Optional[Extract], town: Town, notes: Notes) -> None:
    if settings.origins:
        load_file(db, "origins", settings.origins, town, notes, settings.weight)
        town.origins = Noun("origin", "origins")
        town.weighted = db.count("origins WHERE weight <> 1") > 0
        notes.add(f"Trips start at the places in {settings.origins.name}"
                  + (f", each counted by its column {settings.weight or 'weight'}." if town.weighted else "."))
        if weightless := db.run("DELETE FROM origins WHERE weight = 0"):
            notes.add(f"Left out: {counted(weightless, 'origin')} of weight 0.")
        if not db.count("origins"):
            raise Refusal(f"every weight in {settings.origins.name} is 0.")
        return

    db.store("origins", extract.homes if extract else [], settings.data.name)
    project(db, "origins", 4326, town)
    db.run("DELETE FROM origins WHERE ST_Dimension(geom) = 2 AND ST_Area(geom) < %s", SMALLEST_HOME)
    if db.count("origins"):
        town.origins = Noun("home", "homes")
        notes.add(f"A home is a building of at least {SMALLEST_HOME} m² that is not mapped as having another use. "
                  "Each counts once, however many live in it.")
    else:
        notes.add(("The file has no buildings that may be homes" if extract else "No ORIGINS were given")
                  + ", so trips start at every junction.")


def load_destinations(db: Database, settings: Settings, extract: Optional[Extract], town: Town,
                      notes: Notes) -> None:
    if settings.destinations:
        load_file(db, "destinations", settings.destinations, town, notes)
        db.run("""WITH several AS (DELETE FROM destinations WHERE GeometryType(geom) = 'MULTIPOINT' RETURNING *)
                  INSERT INTO destinations SELECT (ST_Dump(geom)).geom, id, name, weight, kind FROM several""")
        town.destinations = Noun("destination", "destinations")
        notes.add(f"Trips end at the nearest of the places in {settings.destinations.name}.")
        return

    found = {kind: places for kind, places in extract.destinations.items() if places} if extract else {}
    kind = next(iter(found), None)
    db.store("destinations", found[kind] if kind else [], settings.data.name)
    project(db, "destinations", 4326, town)
    if kind:
        town.destinations = Noun(kind.one, kind.many)
        lacking = kind not in (settings.to, DESTINATIONS["school"])
        notes.add(f"{'The file has no schools, so trips' if lacking else 'Trips'} end at the nearest {kind.one}.")
    elif settings.to:
        raise Refusal(f"{settings.data.name} has no {settings.to.many}. Choose others with TO or DESTINATIONS.")
    else:
        notes.add(("The file has no schools or other destinations" if extract else "No DESTINATIONS were given")
                  + ", so trips go from each starting place to every other.")


def load_barriers(db: Database, settings: Settings, extract: Optional[Extract], town: Town, notes: Notes) -> None:
    """Fills scenery with all that is drawn, and barriers with what a link may not touch."""
    db.store("scenery", extract.barriers if extract else [], settings.data.name)
    project(db, "scenery", 4326, town)
    if settings.barriers:
        load_file(db, "barriers", settings.barriers, town, notes)
        db.run("INSERT INTO scenery (geom, id, name, kind) SELECT geom, id, name, 'barrier' FROM barriers")
        db.run("DROP TABLE barriers")
    db.run("CREATE TABLE barriers AS SELECT id, kind, geom FROM scenery WHERE kind <> ALL (%s)", settings.cross)

    # A link cannot start halfway along a bridge or a tunnel, so wrap all but their ends.
    db.run("""INSERT INTO barriers
              SELECT id, kind, ST_Buffer(ST_LineSubstring(geom, 0.5 / ST_Length(geom), 1 - 0.5 / ST_Length(geom)),
                                         0.25, 'endcap=flat join=bevel')
              FROM streets WHERE kind = 'bridge' AND GeometryType(geom) = 'LINESTRING' AND ST_Length(geom) > 2""")
    db.run("CREATE INDEX ON barriers USING gist (geom); ANALYZE barriers")
    kinds = {row.kind for row in db.rows("SELECT DISTINCT kind FROM barriers")}
    town.barriers = [kind for kind in [*BARRIERS, "bridge", "barrier"] if kind in kinds]


def load_proposals(db: Database, source: Source, town: Town, notes: Notes) -> None:
    load_file(db, "proposals", source, town, notes)
    db.run("""UPDATE proposals SET geom = ST_LineMerge(geom) WHERE GeometryType(geom) = 'MULTILINESTRING'""")
    for row in db.rows("SELECT id FROM proposals WHERE GeometryType(geom) <> 'LINESTRING' LIMIT 1"):
        raise Refusal(f"proposal {row.id} in {source.name} is not one unbroken line.")
    for row in db.rows("SELECT id FROM proposals GROUP BY id HAVING count(*) > 1 LIMIT 1"):
        raise Refusal(f"several proposals in {source.name} have the id {row.id}.")


def load_town(db: Database, settings: Settings, notes: Notes) -> Town:
    extract = read_extract(settings.data, settings.to, notes) if settings.data.is_osm else None
    town = load_streets(db, settings, extract, notes)
    load_origins(db, settings, extract, town, notes)
    load_destinations(db, settings, extract, town, notes)
    load_barriers(db, settings, extract, town, notes)
    if settings.proposals:
        load_proposals(db, settings.proposals, town, notes)
    for table in ("origins", "destinations"):
        db.run(f"UPDATE {table} SET geom = ST_Centroid(geom)")
    return town


def drop_islands(db: Database, settings: Settings, keep_large: bool, notes: Notes) -> None:
    """Leave out lines that are cut off from the rest, except, if asked, pieces a tenth as long as the longest.

    A place joins the nearest street. If that were a stray footpath, the best link would only mend the map.
    """
    db.run("CREATE TABLE vertices AS SELECT * FROM doap_vertices('SELECT geom FROM streets', %s)",
           settings.tolerance or None)
    db.run("CREATE INDEX ON vertices USING gist (geom); ANALYZE vertices")
    db.run("""CREATE TABLE parts AS
              SELECT id, name, part.geom,
                     (SELECT component FROM vertices v ORDER BY v.geom <-> ST_StartPoint(part.geom) LIMIT 1)
              FROM streets, ST_Dump(streets.geom) part""")
    pieces = db.rows("SELECT component, sum(ST_Length(geom)) AS length FROM parts GROUP BY 1 ORDER BY 2 DESC, 1")
    kept = [piece for piece in pieces if piece.length >= pieces[0].length / 10] if keep_large else pieces[:1]
    lost = pieces[len(kept):]

    db.run("DROP TABLE streets")
    db.run("CREATE TABLE streets AS SELECT id, name, geom FROM parts WHERE component = ANY (%s)",
           [piece.component for piece in kept])
    db.run("CREATE INDEX ON streets USING gist (geom); ANALYZE streets")
    if lost:
        notes.add(f"Left out: {counted(len(lost), 'piece')} of the network cut off from the rest, "
                  f"{distance(sum(piece.length for piece in lost))} "
                  f"of {distance(sum(piece.length for piece in pieces))}."
                  + " If ends nearly meet, join them with TOLERANCE=0.5 or so." * (not settings.data.is_osm))


def drop_distant_places(db: Database, settings: Settings, town: Town, notes: Notes) -> None:
    """The way from a place to its street costs nothing, which will not do for one that is far away."""
    for table, noun in (("origins", town.origins), ("destinations", town.destinations)):
        if noun is None:
            continue
        dropped = db.run(f"""DELETE FROM {table} p WHERE (
                                 SELECT s.geom <-> p.geom FROM streets s ORDER BY 1 LIMIT 1) > %s""", settings.snap)
        if not db.count(table):
            raise Refusal(f"none of the {noun.many} is within {distance(settings.snap)} of a street. "
                          "Check their coordinates, or allow more with SNAP=metres.")
        if dropped:
            notes.add(f"Left out: {counted(dropped, *noun)} more than {distance(settings.snap)} from any street.")
    if town.origins or town.destinations:
        notes.add("Each place joins the nearest street from its centre, and that stretch is not counted.")
