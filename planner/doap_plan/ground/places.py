"""The tables origins and destinations, whose rows have an id, a name, a weight and a shape."""

from typing import Optional

from ..database import Database, near
from ..messages import Notes, Noun, Refusal, counted, distance
from ..read.extract import DESTINATION, Extract
from ..read.layer import Wanted
from ..read.meaning import HOME, OTHER_LAND, POSSIBLE_HOME
from ..settings import Settings
from .layers import load_layer
from .town import Town

MANY_STREETS = 200
STREETS_PER_HOME = 20   # with more than this, the map's homes are not the town's
STREET_STEP = 50        # metres between the origins that stand in for them
SAME_NAME = 100         # metres within which two places of one name are one
FEW_PLACES = 2000


def find_homes(db: Database, settings: Settings) -> int:
    """The table homes, which also says where the gardens are."""
    return db.make("homes", f"""
        WITH elsewhere AS (
            SELECT home.id FROM shapes land, {near("shapes", "land.geom")} home
            WHERE %(land)s = ANY (land.roles) AND %(possible)s = ANY (home.roles)
              AND ST_Intersects(land.geom, ST_Centroid(home.geom)))
        SELECT id, name, weight, geom FROM shapes
        WHERE (%(home)s = ANY (roles) OR %(possible)s = ANY (roles) AND id NOT IN (TABLE elsewhere))
          AND (ST_Dimension(geom) = 0 OR ST_Area(geom) >= %(smallest)s)""",
                   home=HOME, possible=POSSIBLE_HOME, land=OTHER_LAND, smallest=settings.profile.homes.smallest)


def origins_from_file(db: Database, settings: Settings, town: Town, notes: Notes) -> None:
    assert settings.origins
    load_layer(db, "origins", settings.origins, town, notes, Wanted(weight=settings.weight))
    town.origins = Noun("origin", "origins")
    town.weighted = db.count("given WHERE weight <> 1") > 0
    notes.add(f"Trips start at the places in {settings.origins.name}"
              + (f", each counted by its column {settings.weight or 'weight'}." if town.weighted else "."))
    if weightless := db.count("given WHERE weight = 0"):
        notes.add(f"Left out: {counted(weightless, 'origin')} of weight 0.")
    if not db.make("origins", "SELECT id, name, weight, geom FROM given WHERE weight > 0"):
        raise Refusal(f"every weight in {settings.origins.name} is 0 or empty.")


def origins_along_streets(db: Database, town: Town, notes: Notes) -> None:
    """Short streets share their points by length, so that a street in many pieces counts no more than in one."""
    homes = db.count("homes")
    streets = "ways WHERE NOT private AND NOT off_ground"
    notes.warn(f"The map has {counted(homes, 'home') if homes else 'no buildings that may be homes'} for "
               f"{counted(db.value(f'SELECT count(DISTINCT id) FROM {streets}'), 'street')}, so trips start every "
               f"{distance(STREET_STEP)} along the streets. For people, give a file as --origins.")
    db.make("origins", f"""
        SELECT id || '/' || i AS id, name, 1::float8 AS weight,
               ST_LineInterpolatePoint(geom, ((i - 0.5) * %(step)s - done + length) / length) AS geom
        FROM (SELECT id, name, geom, ST_Length(geom) AS length, sum(ST_Length(geom)) OVER (ORDER BY geom, n) AS done
              FROM {streets} AND (has_homes OR NOT EXISTS (SELECT FROM {streets} AND has_homes))) streets,
             generate_series(floor((done - length) / %(step)s + 1.5 + 1e-9)::int,
                             floor(done / %(step)s + 0.5 - 1e-9)::int) i""", step=STREET_STEP)
    town.origins = Noun("street point", "street points")


def find_origins(db: Database, settings: Settings, town: Town, notes: Notes) -> None:
    homes, streets = find_homes(db, settings), db.value("SELECT count(DISTINCT id) FROM ways WHERE NOT private")
    town.is_large = streets >= MANY_STREETS
    town.unmapped_homes = town.has_ids and (homes == 0 or town.is_large and streets >= STREETS_PER_HOME * homes)
    if settings.origins:
        origins_from_file(db, settings, town, notes)
    elif town.unmapped_homes:
        origins_along_streets(db, town, notes)
    elif db.make("origins", "TABLE homes"):
        town.origins = Noun("home", "homes")
        notes.add(f"A home is a building of at least {settings.profile.homes.smallest:g} m² that is not mapped as "
                  "having another use, or as standing on land that has one. It counts once, or by its flats "
                  "where those are mapped.")
    else:
        notes.add("No --origins were given, so trips start at every junction.")


def merge_destinations(db: Database) -> None:
    """A place that lies in a larger one, or near one of its name, is a part of that. The table sites has the parts."""
    db.make("sites",
            "SELECT id, geom, name, row_number() OVER (ORDER BY ST_Area(geom) DESC, id) AS rank FROM destinations")
    db.index("sites")
    db.run(f"""DELETE FROM sites part WHERE EXISTS (
                   SELECT FROM {near("sites", "part.geom")} whole
                   WHERE whole.rank < part.rank AND ST_Intersects(whole.geom, ST_PointOnSurface(part.geom)))""")
    db.run("""UPDATE sites SET id = named.id
              FROM (SELECT rank, first_value(id) OVER (PARTITION BY name, place ORDER BY rank) AS id
                    FROM (SELECT *, ST_ClusterDBSCAN(geom, %s, 1) OVER (PARTITION BY name) AS place
                          FROM sites WHERE name IS NOT NULL) places) named
              WHERE named.rank = sites.rank""", SAME_NAME)
    db.run("DELETE FROM destinations WHERE id NOT IN (SELECT id FROM sites)")


def destinations_from_file(db: Database, settings: Settings, town: Town, notes: Notes) -> None:
    assert settings.destinations
    load_layer(db, "destinations", settings.destinations, town, notes,
               Wanted(weight=settings.destination_weight if settings.to_all else None))
    if not db.make("destinations", """
            SELECT id || coalesce(' (' || nullif(point.path[1], 1) || ')', '') AS id, name,
                   weight / CASE WHEN point.geom IS NULL THEN 1 ELSE ST_NumGeometries(given.geom) END AS weight,
                   coalesce(point.geom, given.geom) AS geom
            FROM given LEFT JOIN ST_Dump(geom) point ON GeometryType(given.geom) = 'MULTIPOINT' WHERE weight > 0"""):
        raise Refusal(f"every weight in {settings.destinations.name} is 0 or empty.")
    db.make("sites", "SELECT id, geom FROM destinations")
    town.destinations = Noun("destination", "destinations")
    town.destination_unit = settings.destination_weight
    notes.add(f"Trips end at {'all' if settings.to_all else 'the nearest of'} the places in "
              f"{settings.destinations.name}"
              + f", each counted by its column {settings.destination_weight or 'weight'}"
              * (db.count("given WHERE weight <> 1") > 0) + ".")


def find_destinations(db: Database, settings: Settings, extract: Optional[Extract], town: Town, notes: Notes) -> None:
    if settings.destinations:
        destinations_from_file(db, settings, town, notes)
    elif extract and extract.found:
        number = min(extract.found)
        kind = extract.kinds[number]
        db.make("destinations", "SELECT id, name, 1::float8 AS weight, geom FROM shapes WHERE %s = ANY (roles)",
                f"{DESTINATION} {number}")
        merge_destinations(db)
        town.destinations = Noun(kind.one, kind.many)
        notes.add((f"The file has no {extract.kinds[0].many}, so trips" if number else "Trips")
                  + f" end at {'every' if settings.to_all else 'the nearest'} {kind.one}.")
    elif settings.to:
        raise Refusal(f"{settings.data.name} has no {settings.to.many}. Choose others with --to or --destinations.")
    else:
        notes.add(("The file has no schools or other destinations" if extract else "No --destinations were given")
                  + ", so trips go from each starting place to every other.")
        town.few_trips = db.count("origins" if town.origins else "ways") <= FEW_PLACES
