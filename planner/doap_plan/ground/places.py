"""Finds where trips start and end."""

from typing import Optional

from ..database import Database
from ..messages import Notes, Noun, Refusal, amount, counted, distance
from ..profile import Destination, Profile
from ..read.extract import DESTINATION, Extract
from ..read.layer import Wanted
from ..read.meaning import BUILDING, HOME, OTHER_LAND, POSSIBLE_HOME
from ..read.people import is_raster, read_people
from ..read.source import Source
from ..settings import Settings
from ..table import Table, near
from .census import share_people
from .layers import load_layer
from .obstacles import UNBUILT
from .tables import Destinations, Given, Homes, MapOutline, Origins, Shapes, Sites, Ways
from .town import Coverage, Ends, Frame, Starts

MANY_STREETS = 200
STREETS_PER_HOME = 20   # with more than this, the map's homes are not the town's
LEAST_BUILT = 0.3       # if less of the residential streets has a building near, only part of the town has them
SAMPLE = 500            # of those streets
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


def find_homes(db: Database, shapes: Shapes, profile: Profile) -> tuple[Homes, int]:
    """Also returns how many buildings are too small to be taken for homes."""
    homes = db.make(Homes, f"""
        WITH elsewhere AS (
            SELECT home.id FROM {shapes} land, {near(shapes, "land.geom")} home
            WHERE %(land)s = ANY (land.roles) AND %(possible)s = ANY (home.roles)
              AND ST_Intersects(land.geom, ST_Centroid(home.geom)))
        SELECT id, name, geom,
               CASE WHEN %(home)s = ANY (roles) OR ST_Dimension(geom) = 0 OR ST_Area(geom) >= %(smallest)s
                    THEN weight END AS weight
        FROM {shapes} WHERE %(home)s = ANY (roles) OR %(possible)s = ANY (roles) AND id NOT IN (TABLE elsewhere)""",
                    home=HOME, possible=POSSIBLE_HOME, land=OTHER_LAND, smallest=profile.homes.smallest)
    return homes, db.change(homes, f"DELETE FROM {homes} WHERE weight IS NULL")


def judge_coverage(db: Database, ways: Ways, shapes: Shapes, homes: Homes, too_small: int, frame: Frame) -> Coverage:
    count, streets = db.count(homes), db.value(f"SELECT count(DISTINCT id) FROM {ways} WHERE NOT private")
    is_large = streets >= MANY_STREETS
    built = db.value(f"""
        SELECT sum(ST_Length(geom)) FILTER (WHERE EXISTS (
                   SELECT FROM {near(shapes, "middle", str(UNBUILT))} s
                   WHERE obstacle = %s AND ST_DWithin(s.geom, middle, {UNBUILT}))) / nullif(sum(ST_Length(geom)), 0)
        FROM (SELECT geom, ST_LineInterpolatePoint(geom, 0.5) AS middle FROM {ways}
              WHERE has_homes AND ST_Length(geom) > 0 ORDER BY md5(id), n LIMIT {SAMPLE}) streets""",
                     BUILDING) if is_large else None
    return Coverage(count, streets, too_small, is_large,
                    frame.has_ids and (count == 0 or is_large and streets >= STREETS_PER_HOME * count),
                    built is not None and built < LEAST_BUILT)


def origins_from_file(db: Database, source: Source, ways: Ways, homes: Homes, coverage: Coverage,
                      outline: Optional[MapOutline], weight: str, frame: Frame, notes: Notes) -> Starts:
    if are_pixels := is_raster(db, source):
        if weight:
            raise Refusal(f"--weight names a column, and {source.name} is a raster. Leave it out.")
        given = db.store(Given, read_people(db, source, frame.srid, frame.box, notes))
        notes.add(f"The value of each pixel of {source.name} is taken as its number of people. Near the streets there "
                  f"are {amount(db.value(f'SELECT sum(weight) FROM {given}'))}, and the rest is not read.")
    else:
        given = load_layer(db, "origins", source, frame, notes, Wanted(weight=weight))
        notes.add(f"Trips start at the places in {source.name}"
                  + (f", each counted by its column {weight or 'weight'}." if db.count(given, "weight <> 1") else "."))
    if weightless := db.count(given, "weight = 0"):
        notes.add(f"Left out: {counted(weightless, 'origin')} of weight 0.")
    origins, has_tracts = share_people(db, given, are_pixels, homes, ways, coverage, outline, notes)
    if has_tracts and not db.count(given, "weight <> 1"):
        notes.warn(f"Each area in {source.name} counts as one person. Name the column of its people with --weight.")
    if not db.count(origins):
        raise Refusal(f"every weight in {source.name} is 0 or empty.")
    return Starts(origins, Noun("origin", "origins"), has_tracts or db.count(origins, "weight <> 1") > 0)


def origins_along_streets(db: Database, ways: Ways, homes: int, notes: Notes) -> Starts:
    """Short streets share their points by length, so that a street in many pieces counts no more than in one."""
    streets = f"{ways} WHERE NOT private AND NOT off_ground"
    notes.warn(f"The map has {counted(homes, 'home') if homes else 'no buildings that may be homes'} for "
               f"{counted(db.value(f'SELECT count(DISTINCT id) FROM {streets}'), 'street')}, so trips start every "
               f"{distance(STREET_STEP)} along the streets. For people, give a file as --origins.", first=True)
    return Starts(db.make(Origins, f"""
        SELECT id || '/' || i AS id, name, 1 AS weight,
               ST_LineInterpolatePoint(geom, ((i - 0.5) * %(step)s - done + length) / length) AS geom
        FROM (SELECT id, name, geom, ST_Length(geom) AS length, sum(ST_Length(geom)) OVER (ORDER BY geom, n) AS done
              FROM {streets} AND (has_homes OR NOT EXISTS (SELECT FROM {streets} AND has_homes))) streets,
             generate_series(floor((done - length) / %(step)s + 1.5 + 1e-9)::int,
                             floor(done / %(step)s + 0.5 - 1e-9)::int) i""", step=STREET_STEP),
                  Noun("street point", "street points"))


def find_origins(db: Database, ways: Ways, homes: Homes, coverage: Coverage, outline: Optional[MapOutline],
                 settings: Settings, frame: Frame, notes: Notes) -> Optional[Starts]:
    if coverage.is_patchy and not coverage.lacks_homes:
        notes.warn(f"Homes are mapped for only part of this town: {coverage.homes:,} on "
                   f"{counted(coverage.streets, 'street')}. "
                   + ("People are put at those that there are." if settings.origins else
                      "Only those count. For all its people, give a census as --origins."), first=True)
    if settings.origins:
        return origins_from_file(db, settings.origins, ways, homes, coverage, outline, settings.weight, frame, notes)
    if coverage.too_small:
        notes.add(f"Left out: {counted(coverage.too_small, 'building')} of under "
                  f"{settings.profile.homes.smallest:g} m² that may be homes, but are not tagged as such.")
    if coverage.lacks_homes:
        return origins_along_streets(db, ways, coverage.homes, notes)
    if not coverage.homes:
        notes.add("No --origins were given, so trips start at every junction.")
        return Starts(db.make(Origins, f"""
            SELECT row_number() OVER (ORDER BY geom)::text AS id, NULL AS name, 1 AS weight, geom
            FROM (SELECT DISTINCT unnest(ARRAY[ST_StartPoint(geom), ST_EndPoint(geom)]) AS geom FROM {ways}) ends"""),
                      Noun("junction", "junctions")) if settings.area else None
    notes.add("A home is a building that is tagged as one, or that is not mapped as having another use or as "
              "standing on land that has one. It counts once, or by its flats where those are mapped.")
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
