"""Finds where trips end."""

from typing import Optional

from ...base import Notes, Noun, Refusal, counted, distance, first_few, listed
from ...database import Database, Table, near
from ...profiles import Destination, Profile
from ...read.layers import Wanted
from ...read.osm import Extract
from ...read.tags import DESTINATION
from ..inputs import load_layer
from ..model import Destinations, Ends, Frame, PlacesBrief, Purpose, Shapes, Sites, TripsBrief, purpose_named

SAME_NAME = 100         # metres within which two places of one name are one
MOST_NAMED = 12         # purposes in a note
MOST_PURPOSES = 50
ANY_PLACE = Noun("destination", "destinations")


class MappedPlaces(Table):
    """Every shape that is tagged as a destination."""

    columns = """
        id text
        name text
        geom geometry
        rank bigint     -- the largest first"""


def places_of_kind(db: Database, shapes: Shapes, role: str, kind: Destination) -> Ends:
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
    return Ends(db.make(Destinations, f"""SELECT *, 1 AS weight, NULL AS purpose FROM {mapped}
                                          WHERE id IN (SELECT id FROM {sites})"""),
                sites, Noun(kind.one, kind.many))


def note_purposes(db: Database, ends: Ends, notes: Notes) -> None:
    trips = [f"to {purpose.to} ({purpose.weight:g}, up to {distance(purpose.horizon)})" for purpose in ends.purposes]
    notes.add(f"Trips end at the nearest place for each purpose. Their weights and horizons are assumptions, which a "
              f"--profile can change: {first_few(trips, MOST_NAMED)}.")
    lone = db.values(f"SELECT purpose FROM {ends.destinations} GROUP BY purpose HAVING count(*) = 1")
    if only := [f"one {purpose.noun.one}" for purpose in ends.purposes if purpose.name in lone]:
        notes.add(f"There is only {first_few(only, MOST_NAMED)}, so many rows may lead there.")


def places_of_purposes(db: Database, shapes: Shapes, extract: Extract, purposes: list[Purpose], searched: str,
                       notes: Notes) -> Ends:
    """The extract's kinds of destination are those of the purposes, in their order."""
    found = extract.shapes().found
    lacking = [purpose.noun.many for number, purpose in enumerate(purposes) if number not in found]
    if not found:
        raise Refusal(f"{searched} has no {listed(lacking, 'or')}. Choose others with --to or --destinations.")
    if lacking:
        note = f"Left out: trips to {listed(lacking)}, as {searched} has none."
        if sum(purposes[number].weight for number in found) < sum(purpose.weight for purpose in purposes) / 2:
            notes.warn(note)
        else:
            notes.add(note)
    destinations, sites = db.create(Destinations), db.create(Sites)
    for number in sorted(found):
        own = places_of_kind(db, shapes, f"{DESTINATION} {number}", extract.kinds[number])
        db.change(destinations, f"INSERT INTO {destinations} SELECT id, name, weight, geom, %s FROM {own.destinations}",
                  purposes[number].name)
        db.change(sites, f"INSERT INTO {sites} SELECT * FROM {own.sites} EXCEPT SELECT * FROM {sites}")
    ends = Ends(destinations, sites, ANY_PLACE, purposes=tuple(purposes[number] for number in sorted(found)))
    note_purposes(db, ends, notes)
    return ends


def destinations_from_map(db: Database, shapes: Shapes, extract: Optional[Extract], trips: TripsBrief, searched: str,
                          notes: Notes) -> Optional[Ends]:
    """With no purposes, those of the first kind that the map has. searched names the map, or its part."""
    if extract and trips.purposes:
        return places_of_purposes(db, shapes, extract, trips.purposes, searched, notes)
    if extract and extract.shapes().found:
        number = min(extract.shapes().found)
        kind = extract.kinds[number]
        subject = f"The file has no {extract.kinds[0].many}, so trips" if number else "Trips"
        notes.add(f"{subject} end at {'every' if trips.to_all else 'the nearest'} {kind.one}.")
        return places_of_kind(db, shapes, f"{DESTINATION} {number}", kind)
    if trips.to:
        raise Refusal(f"{searched} has no {trips.to.many}. Choose others with --to or --destinations.")
    reason = "The file has no schools or other destinations" if extract else "No --destinations were given"
    notes.add(f"{reason}, so trips go from each starting place to every other.")
    return None


def own_purposes(db: Database, destinations: Destinations, places: PlacesBrief, notes: Notes) -> list[str]:
    """Values that differ only in their letter case are one purpose."""
    source, column = places.source.name, places.purpose
    if blank := db.change(destinations, f"DELETE FROM {destinations} WHERE purpose IS NULL"):
        notes.add(f"Left out: {counted(blank, 'row')} of {source} whose {column} is empty.")
    db.change(destinations, f"""
        UPDATE {destinations} d SET purpose = usual
        FROM (SELECT lower(purpose) AS plain, mode() WITHIN GROUP (ORDER BY purpose) AS usual
              FROM {destinations} GROUP BY plain) spellings WHERE lower(purpose) = plain""")
    names = db.values(f"SELECT DISTINCT purpose FROM {destinations} ORDER BY purpose")
    if not names:
        raise Refusal(f"the column {column} of {source} is empty.")
    if len(names) > MOST_PURPOSES:
        raise Refusal(f"the column {column} of {source} has {len(names):,} values, and each would be a purpose. "
                      f"Name one that has at most {MOST_PURPOSES} kinds of place, such as school and shop.")
    return names


def destinations_from_file(db: Database, places: PlacesBrief, trips: TripsBrief, profile: Profile, frame: Frame,
                           notes: Notes) -> Ends:
    """Each point of a multipoint is a destination, with a share of its weight."""
    source, to_all = places.source, trips.to_all
    wanted = Wanted(weight=places.weight if to_all else None, purpose=places.purpose)
    given = load_layer(db, "destinations", source, frame, notes, wanted)
    destinations = db.make(Destinations, f"""
        SELECT CASE WHEN point.path[1] > 1 THEN id || ' (' || point.path[1] || ')' ELSE id END AS id, name, purpose,
               weight / CASE WHEN point.geom IS NULL THEN 1 ELSE ST_NumGeometries(given.geom) END AS weight,
               coalesce(point.geom, given.geom) AS geom
        FROM {given} given LEFT JOIN ST_Dump(geom) point ON GeometryType(given.geom) = 'MULTIPOINT' WHERE weight > 0""")
    if not db.count(destinations):
        raise Refusal(f"every weight in {source.name} is 0 or empty.")
    if places.purpose:
        names = own_purposes(db, destinations, places, notes)
        purposes = [purpose_named(name, profile, trips.horizon) for name in names]
        ends = Ends(destinations, db.make(Sites, f"SELECT * FROM {destinations}"), ANY_PLACE, purposes=tuple(purposes))
        note_purposes(db, ends, notes)
        return ends
    note = f"Trips end at {'all' if to_all else 'the nearest of'} the places in {source.name}"
    if db.count(given, "weight <> 1"):
        note += f", each counted by its column {places.weight or 'weight'}"
    notes.add(f"{note}.")
    return Ends(destinations, db.make(Sites, f"SELECT * FROM {destinations}"), ANY_PLACE, places.weight)
