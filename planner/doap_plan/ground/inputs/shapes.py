"""Loads all that a map has besides its ways, and says what the map lacks."""

from concurrent.futures import Future
from typing import Optional

from ...base import Notes, counted, listed
from ...database import Database
from ...read.osm import Extract
from ...read.sources import Source
from ..model import GIVEN_BARRIER, Frame, MapOutline, Shapes
from .own_layers import load_layer, mend_shapes
from .systems import project


def store_shapes(db: Database, extract: Optional[Extract]) -> Shapes:
    return db.store_csv(Shapes, extract.shapes().rows if extract else "")


def place_shapes(db: Database, stored: Future[Shapes], frame: Frame) -> Shapes:
    shapes = stored.result()
    project(db, shapes, 4326, frame.srid, "shapes")
    db.change(shapes, f"""UPDATE {shapes} SET geom = coalesce(ST_BuildArea(ST_UnaryUnion(geom)), geom) WHERE rings;
                          DELETE FROM {shapes} WHERE rings AND ST_IsEmpty(geom)""")
    mend_shapes(db, shapes)
    db.index(shapes)
    return shapes


def add_barriers(db: Database, shapes: Shapes, source: Optional[Source], frame: Frame, notes: Notes) -> Shapes:
    """Put the user's barriers among the shapes."""
    if source:
        given = load_layer(db, "barriers", source, frame, notes)
        db.change(shapes, f"INSERT INTO {shapes} (geom, id, name, obstacle) SELECT geom, id, name, %s FROM {given}",
                  GIVEN_BARRIER)
    return shapes


def place_outline(db: Database, polygon: Optional[str], frame: Frame) -> Optional[MapOutline]:
    """Bounds may be those of the whole world, which no zone of UTM can hold."""
    if not polygon:
        return None
    return db.make(MapOutline, """
        SELECT ST_Transform(ST_Segmentize(ST_Intersection(ST_GeomFromText(%s, 4326), ST_Expand(
            ST_Transform(ST_MakeEnvelope(%s, %s, %s, %s, %s), 4326), 0.02)), 0.01), %s) AS geom""",
                   polygon, *frame.box, frame.srid, frame.srid)


def note_extract(extract: Extract, is_narrowed: bool, notes: Notes) -> None:
    """If only an area was read, what is cut off is far from it."""
    if extract.opened_ways:
        notes.warn(f"--where opens {counted(extract.opened_ways, 'way')} that the profile takes as private or closed. "
                   "To leave ways out and keep its rules, add to [walking] never in a profile.")
    timed = {"way": extract.timed_ways, "gate": extract.timed_gates}
    if shut := [counted(number, noun) for noun, number in timed.items() if number]:
        notes.add(f"Closed by their hours, at 8 on most weekday mornings of some month: {listed(shut)}.")
    if extract.shapes().cut_ways and not is_narrowed:
        notes.add(f"The file lacks some nodes of {counted(extract.shapes().cut_ways, 'way')}, which end there. "
                  "No link is offered near the place where a river, a railway or the like is cut off.")
    if extract.shapes().cut_areas and not is_narrowed:
        notes.add(f"Only part of the outline of {counted(extract.shapes().cut_areas, 'barrier')} is in the file, "
                  "and only that part is in the way.")
