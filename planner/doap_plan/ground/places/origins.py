"""Finds where trips start."""

from typing import Optional

from ...base import Notes, Noun, Refusal, amount, counted, distance
from ...database import Database
from ...read.layers import Wanted
from ...read.rasters import is_raster, read_people
from ..inputs import load_layer
from ..model import Frame, Given, Mapped, Origins, PlacesBrief, Starts, Ways
from .census import share_people

STREET_STEP = 50        # metres between the origins that stand in for homes
FEW_PLACES = 2000


def note_groups(db: Database, given: Given, groups: tuple[str, ...], notes: Notes) -> None:
    for turn, name in enumerate(groups, 1):
        if blank := db.count(given, f"weight > 0 AND counts[{turn}] IS NULL"):
            notes.add(f"The column {name} is empty for {counted(blank, 'origin')}, where it counts as 0.")
        if lost := db.value(f"SELECT sum(counts[{turn}]) FROM {given} WHERE coalesce(weight, 0) = 0"):
            notes.warn(f"Origins with no weight are left out, and so are {amount(lost)} of the column {name}.")


def origins_from_file(db: Database, places: PlacesBrief, ways: Ways, mapped: Mapped, frame: Frame,
                      notes: Notes) -> Starts:
    source, weight = places.source, places.weight
    if are_pixels := is_raster(db, source):
        if weight or places.groups:
            raise Refusal(f"--{'weight' if weight else 'count'} names a column, and {source.name} is a raster. "
                          "Leave it out.")
        given = db.store(Given, read_people(db, source, frame.srid, frame.box, notes))
        notes.add(f"The value of each pixel of {source.name} is taken as its number of people. Near the streets there "
                  f"are {amount(db.value(f'SELECT sum(weight) FROM {given}'))}, and the rest is not read.")
    else:
        given = load_layer(db, "origins", source, frame, notes, Wanted(weight=weight, groups=places.groups))
        notes.add(f"Trips start at the places in {source.name}"
                  + (f", each counted by its column {weight or 'weight'}." if db.count(given, "weight <> 1") else "."))
    if weightless := db.count(given, "weight = 0"):
        notes.add(f"Left out: {counted(weightless, 'origin')} of weight 0.")
    note_groups(db, given, places.groups, notes)
    origins, has_tracts = share_people(db, given, are_pixels, ways, mapped, notes)
    if has_tracts and not db.count(given, "weight <> 1"):
        notes.warn(f"Each area in {source.name} counts as one person. Name the column of its people with --weight.")
    if not db.count(origins):
        raise Refusal(f"every weight in {source.name} is 0 or empty.")
    return Starts(origins, Noun("origin", "origins"), has_tracts or db.count(origins, "weight <> 1") > 0,
                  places.groups)


def origins_along_streets(db: Database, ways: Ways, homes: int, notes: Notes) -> Starts:
    """Short streets share their points by length, so that a street in many pieces counts no more than in one."""
    streets = f"{ways} WHERE NOT private AND NOT off_ground"
    notes.warn(f"The map has {counted(homes, 'home') if homes else 'no buildings that may be homes'} for "
               f"{counted(db.value(f'SELECT count(DISTINCT id) FROM {streets}'), 'street')}, so trips start every "
               f"{distance(STREET_STEP)} along the streets. For people, give a file as --origins.", first=True)
    return Starts(db.make(Origins, f"""
        SELECT id || '/' || i AS id, name, 1 AS weight, NULL::float8[] AS shares,
               ST_LineInterpolatePoint(geom, ((i - 0.5) * %(step)s - done + length) / length) AS geom
        FROM (SELECT id, name, geom, ST_Length(geom) AS length, sum(ST_Length(geom)) OVER (ORDER BY geom, n) AS done
              FROM {streets} AND (has_homes OR NOT EXISTS (SELECT FROM {streets} AND has_homes))) streets,
             generate_series(floor((done - length) / %(step)s + 1.5 + 1e-9)::int,
                             floor(done / %(step)s + 0.5 - 1e-9)::int) i""", step=STREET_STEP),
                  Noun("street point", "street points"))


def find_origins(db: Database, ways: Ways, mapped: Mapped, given: Optional[PlacesBrief], frame: Frame,
                 needs_table: bool, notes: Notes) -> Optional[Starts]:
    """None if trips start at every junction, unless those are needed as a table."""
    coverage = mapped.coverage
    if coverage.is_patchy and not coverage.lacks_homes:
        notes.warn(f"Homes are mapped for only part of this town: {coverage.homes:,} on "
                   f"{counted(coverage.streets, 'street')}. "
                   + ("People are put at those that there are." if given else
                      "Only those count. For all its people, give a census as --origins."), first=True)
    if given:
        return origins_from_file(db, given, ways, mapped, frame, notes)
    if coverage.too_small:
        notes.add(f"Left out: {counted(coverage.too_small, 'building')} of under "
                  f"{coverage.smallest:g} m² that may be homes, but are not tagged as such.")
    if coverage.lacks_homes:
        return origins_along_streets(db, ways, coverage.homes, notes)
    if not coverage.homes:
        notes.add("No --origins were given, so trips start at every junction.")
        if not needs_table:
            return None
        return Starts(db.make(Origins, f"""
            SELECT row_number() OVER (ORDER BY geom)::text AS id, NULL AS name, 1 AS weight, geom,
                   NULL::float8[] AS shares
            FROM (SELECT DISTINCT unnest(ARRAY[ST_StartPoint(geom), ST_EndPoint(geom)]) AS geom FROM {ways}) ends"""),
                      Noun("junction", "junctions"))
    notes.add("A home is a building that is tagged as one, or that is not mapped as having another use or as "
              "standing on land that has one. It counts once, or by its flats where those are mapped.")
    return Starts(db.make(Origins, f"SELECT *, NULL::float8[] AS shares FROM {mapped.homes}"), Noun("home", "homes"))
