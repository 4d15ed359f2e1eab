"""Finds where trips end."""

from typing import Optional

from ...base import Notes, Noun, Refusal
from ...database import Database, Table, near
from ...profiles import Destination
from ...read.layers import Wanted
from ...read.osm import Extract
from ...read.tags import DESTINATION
from ..inputs import load_layer
from ..model import Destinations, Ends, Frame, PlacesBrief, Shapes, Sites, TripsBrief

SAME_NAME = 100         # metres within which two places of one name are one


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
    return Ends(db.make(Destinations, f"SELECT *, 1 AS weight FROM {mapped} WHERE id IN (SELECT id FROM {sites})"),
                sites, Noun(kind.one, kind.many))


def destinations_from_map(db: Database, shapes: Shapes, extract: Optional[Extract], trips: TripsBrief, file: str,
                          notes: Notes) -> Optional[Ends]:
    """Those of the first kind that the map has."""
    if extract and extract.shapes().found:
        number = min(extract.shapes().found)
        kind = extract.kinds[number]
        subject = f"The file has no {extract.kinds[0].many}, so trips" if number else "Trips"
        notes.add(f"{subject} end at {'every' if trips.to_all else 'the nearest'} {kind.one}.")
        return places_of_kind(db, shapes, f"{DESTINATION} {number}", kind)
    if trips.to:
        raise Refusal(f"{file} has no {trips.to.many}. Choose others with --to or --destinations.")
    reason = "The file has no schools or other destinations" if extract else "No --destinations were given"
    notes.add(f"{reason}, so trips go from each starting place to every other.")
    return None


def destinations_from_file(db: Database, places: PlacesBrief, to_all: bool, frame: Frame, notes: Notes) -> Ends:
    """Each point of a multipoint is a destination, with a share of its weight."""
    source = places.source
    given = load_layer(db, "destinations", source, frame, notes, Wanted(weight=places.weight if to_all else None))
    destinations = db.make(Destinations, f"""
        SELECT CASE WHEN point.path[1] > 1 THEN id || ' (' || point.path[1] || ')' ELSE id END AS id, name,
               weight / CASE WHEN point.geom IS NULL THEN 1 ELSE ST_NumGeometries(given.geom) END AS weight,
               coalesce(point.geom, given.geom) AS geom
        FROM {given} given LEFT JOIN ST_Dump(geom) point ON GeometryType(given.geom) = 'MULTIPOINT' WHERE weight > 0""")
    if not db.count(destinations):
        raise Refusal(f"every weight in {source.name} is 0 or empty.")
    note = f"Trips end at {'all' if to_all else 'the nearest of'} the places in {source.name}"
    if db.count(given, "weight <> 1"):
        note += f", each counted by its column {places.weight or 'weight'}"
    notes.add(f"{note}.")
    return Ends(destinations, db.make(Sites, f"SELECT * FROM {destinations}"), Noun("destination", "destinations"),
                places.weight)
