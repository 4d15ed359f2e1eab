"""Finds where trips start and end."""

from typing import Optional

from ..database import Database
from ..messages import Notes, Noun, Refusal, counted, distance
from ..profile import Destination, Profile
from ..read.extract import DESTINATION, Extract
from ..read.layer import Wanted
from ..read.meaning import HOME, OTHER_LAND, POSSIBLE_HOME
from ..read.source import Source
from ..settings import Settings
from ..table import Table, near
from .layers import load_layer
from .tables import Destinations, Homes, Origins, Shapes, Sites, Ways
from .town import Coverage, Ends, Frame, Starts

MANY_STREETS = 200
STREETS_PER_HOME = 20   # with more than this, the map's homes are not the town's
STREET_STEP = 50        # metres between the origins that stand in for them
SAME_NAME = 100         # metres within which two places of one name are one
FEW_PLACES = 2000


class MappedPlaces(Table):
    """Every shape that is tagged as a destination."""

    columns = """
        id text
        name text
        geom geometry
        rank bigint     -- the largest first"""


def find_homes(db: Database, shapes: Shapes, profile: Profile) -> Homes:
    return db.make(Homes, f"""
        WITH elsewhere AS (
            SELECT home.id FROM {shapes} land, {near(shapes, "land.geom")} home
            WHERE %(land)s = ANY (land.roles) AND %(possible)s = ANY (home.roles)
              AND ST_Intersects(land.geom, ST_Centroid(home.geom)))
        SELECT id, name, weight, geom FROM {shapes}
        WHERE (%(home)s = ANY (roles) OR %(possible)s = ANY (roles) AND id NOT IN (TABLE elsewhere))
          AND (ST_Dimension(geom) = 0 OR ST_Area(geom) >= %(smallest)s)""",
                   home=HOME, possible=POSSIBLE_HOME, land=OTHER_LAND, smallest=profile.homes.smallest)


def judge_coverage(db: Database, ways: Ways, homes: Homes, frame: Frame) -> Coverage:
    count, streets = db.count(homes), db.value(f"SELECT count(DISTINCT id) FROM {ways} WHERE NOT private")
    is_large = streets >= MANY_STREETS
    return Coverage(is_large, frame.has_ids and (count == 0 or is_large and streets >= STREETS_PER_HOME * count))


def origins_from_file(db: Database, source: Source, weight: str, frame: Frame, notes: Notes) -> Starts:
    given = load_layer(db, "origins", source, frame, notes, Wanted(weight=weight))
    weighted = db.count(given, "weight <> 1") > 0
    notes.add(f"Trips start at the places in {source.name}"
              + (f", each counted by its column {weight or 'weight'}." if weighted else "."))
    if weightless := db.count(given, "weight = 0"):
        notes.add(f"Left out: {counted(weightless, 'origin')} of weight 0.")
    origins = db.make(Origins, f"SELECT * FROM {given} WHERE weight > 0")
    if not db.count(origins):
        raise Refusal(f"every weight in {source.name} is 0 or empty.")
    return Starts(origins, Noun("origin", "origins"), weighted)


def origins_along_streets(db: Database, ways: Ways, homes: int, notes: Notes) -> Starts:
    """Short streets share their points by length, so that a street in many pieces counts no more than in one."""
    streets = f"{ways} WHERE NOT private AND NOT off_ground"
    notes.warn(f"The map has {counted(homes, 'home') if homes else 'no buildings that may be homes'} for "
               f"{counted(db.value(f'SELECT count(DISTINCT id) FROM {streets}'), 'street')}, so trips start every "
               f"{distance(STREET_STEP)} along the streets. For people, give a file as --origins.")
    return Starts(db.make(Origins, f"""
        SELECT id || '/' || i AS id, name, 1 AS weight,
               ST_LineInterpolatePoint(geom, ((i - 0.5) * %(step)s - done + length) / length) AS geom
        FROM (SELECT id, name, geom, ST_Length(geom) AS length, sum(ST_Length(geom)) OVER (ORDER BY geom, n) AS done
              FROM {streets} AND (has_homes OR NOT EXISTS (SELECT FROM {streets} AND has_homes))) streets,
             generate_series(floor((done - length) / %(step)s + 1.5 + 1e-9)::int,
                             floor(done / %(step)s + 0.5 - 1e-9)::int) i""", step=STREET_STEP),
                  Noun("street point", "street points"))


def find_origins(db: Database, ways: Ways, homes: Homes, coverage: Coverage, settings: Settings, frame: Frame,
                 notes: Notes) -> Optional[Starts]:
    if settings.origins:
        return origins_from_file(db, settings.origins, settings.weight, frame, notes)
    if coverage.lacks_homes:
        return origins_along_streets(db, ways, db.count(homes), notes)
    if not db.count(homes):
        notes.add("No --origins were given, so trips start at every junction.")
        return None
    notes.add(f"A home is a building of at least {settings.profile.homes.smallest:g} m² that is not mapped as "
              "having another use, or as standing on land that has one. It counts once, or by its flats "
              "where those are mapped.")
    return Starts(db.make(Origins, f"TABLE {homes}"), Noun("home", "homes"))


def destinations_from_map(db: Database, shapes: Shapes, role: str, kind: Destination) -> Ends:
    """A place that lies in a larger one, or near one of its name, is a part of that."""
    mapped = db.make(MappedPlaces, f"""SELECT *, row_number() OVER (ORDER BY ST_Area(geom) DESC, id) AS rank
                                       FROM {shapes} WHERE %s = ANY (roles)""", role)
    db.index(mapped)
    sites = db.make(Sites, f"""
        SELECT CASE WHEN name IS NULL THEN id
                    ELSE first_value(id) OVER (PARTITION BY name, place ORDER BY rank) END AS id, geom
        FROM (SELECT *, ST_ClusterDBSCAN(geom, %s, 1) OVER (PARTITION BY name) AS place FROM {mapped} part
              WHERE NOT EXISTS (
                  SELECT FROM {near(mapped, "part.geom")} whole
                  WHERE whole.rank < part.rank AND ST_Intersects(whole.geom, ST_PointOnSurface(part.geom)))) places
        ORDER BY rank""", SAME_NAME)
    return Ends(db.make(Destinations, f"SELECT *, 1 AS weight FROM {mapped} WHERE id IN (SELECT id FROM {sites})"),
                sites, Noun(kind.one, kind.many))


def destinations_from_file(db: Database, source: Source, settings: Settings, frame: Frame, notes: Notes) -> Ends:
    given = load_layer(db, "destinations", source, frame, notes,
                       Wanted(weight=settings.destination_weight if settings.to_all else None))
    destinations = db.make(Destinations, f"""
        SELECT id || coalesce(' (' || nullif(point.path[1], 1) || ')', '') AS id, name,
               weight / CASE WHEN point.geom IS NULL THEN 1 ELSE ST_NumGeometries(given.geom) END AS weight,
               coalesce(point.geom, given.geom) AS geom
        FROM {given} given LEFT JOIN ST_Dump(geom) point ON GeometryType(given.geom) = 'MULTIPOINT' WHERE weight > 0""")
    if not db.count(destinations):
        raise Refusal(f"every weight in {source.name} is 0 or empty.")
    notes.add(f"Trips end at {'all' if settings.to_all else 'the nearest of'} the places in {source.name}"
              + f", each counted by its column {settings.destination_weight or 'weight'}"
              * (db.count(given, "weight <> 1") > 0) + ".")
    return Ends(destinations, db.make(Sites, f"TABLE {destinations}"), Noun("destination", "destinations"),
                settings.destination_weight)


def find_destinations(db: Database, shapes: Shapes, extract: Optional[Extract], settings: Settings, frame: Frame,
                      notes: Notes) -> Optional[Ends]:
    if settings.destinations:
        return destinations_from_file(db, settings.destinations, settings, frame, notes)
    if extract and extract.found:
        number = min(extract.found)
        kind = extract.kinds[number]
        notes.add((f"The file has no {extract.kinds[0].many}, so trips" if number else "Trips")
                  + f" end at {'every' if settings.to_all else 'the nearest'} {kind.one}.")
        return destinations_from_map(db, shapes, f"{DESTINATION} {number}", kind)
    if settings.to:
        raise Refusal(f"{settings.data.name} has no {settings.to.many}. Choose others with --to or --destinations.")
    notes.add(("The file has no schools or other destinations" if extract else "No --destinations were given")
              + ", so trips go from each starting place to every other.")
    return None
