"""Reads as much of the map as --area needs, and keeps only the origins that lie in it."""

from pathlib import Path
from typing import Callable, NamedTuple, Optional

from ...base import Notes, Refusal, counted, distance
from ...database import Database
from ...read.layers import is_table
from ...read.osm import Extract, MapFile, RawMap, boundary_lines, has_boundary, read_box
from ...read.rasters import is_raster
from ...read.sources import Area, Box, Source, in_degrees, is_dataset, widened
from ..model import Ends, Frame, Outline, Starts, StreetsBrief, Ways
from .own_layers import load_layer, mend_shapes
from .systems import look_up_system, project

WORLD = Frame(4326, 4326, False, 0, (-180, -90, 180, 90))


class Map(NamedTuple):
    """What is read before the streets are loaded."""

    extract: Optional[Extract] = None   # if they come from OpenStreetMap
    area: Optional[Outline] = None      # then in longitude and latitude


def box_outline(db: Database, box: Box) -> Outline:
    """Its sides must bend when it is projected."""
    return db.make(Outline, "SELECT ST_Segmentize(ST_MakeEnvelope(%s, %s, %s, %s), %s) AS geom", *box,
                   max(box[2] - box[0], box[3] - box[1]) / 20)


def polygons_of(db: Database, area: Area, frame: Frame, notes: Notes) -> Optional[Outline]:
    """None if it is neither a file nor a table."""
    source = Source(None, sql=area.text)
    is_in_database = not db.is_private and (area.may_be_name or not area.source) and is_table(db, source)
    if not is_in_database:
        if not area.source or (area.may_be_name and not is_dataset(area.text)):
            return None
        source = area.source
    outline = db.make(Outline, f"""SELECT ST_Union(ST_CollectionExtract(geom, 3)) AS geom
                                   FROM {load_layer(db, "area", source, frame, notes)} WHERE ST_Dimension(geom) = 2""")
    if not db.count(outline, "ST_Area(geom) > 0"):
        raise Refusal(f"--area needs polygons, and {source.name} has none.")
    return outline


def box_to_read(db: Database, outline: Outline, margin: float, census: Optional[Source], notes: Notes) -> Box:
    """It has the whole of each census tract that reaches into the area, whose people are shared among all its homes."""
    box = widened(db.extent(outline), margin)
    if not census or is_raster(db, census):
        return box
    whole: Box = db.extent(db.make(Outline, f"""
        SELECT ST_MakeEnvelope(%s, %s, %s, %s, 4326) AS geom UNION ALL
        SELECT geom FROM {load_layer(db, "origins", census, WORLD, notes)}
        WHERE ST_Intersects(geom, (SELECT ST_SetSRID(geom, 4326) FROM {outline}))""", *box))
    return whole


def outline_in_degrees(db: Database, file: MapFile, area: Area, notes: Notes) -> Outline:
    if area.box:
        outline = box_outline(db, area.box)
        project(db, outline, look_up_system(db, area.srid or 4326).srid, 4326, "sides of the area")
        return outline
    is_boundary = area.may_be_name and has_boundary(file, area.text)
    if not is_boundary and (polygons := polygons_of(db, area, WORLD, notes)):
        return polygons
    return db.make(Outline, "SELECT ST_BuildArea(ST_UnaryUnion(%s::geometry)) AS geom", boundary_lines(file, area.text))


def read_around_area(open_database: Callable[[], Database], streets: StreetsBrief, census: Optional[Source],
                     scratch: Path, notes: Notes) -> tuple[RawMap, Optional[Box], Outline]:
    """Also returns the bounds that the file gives, and the area in longitude and latitude."""
    area = streets.area
    assert area
    if area.box and area.srid in (None, 4326) and not in_degrees(area.box):
        raise Refusal(f"--area={area.text} is not in longitude and latitude.")
    file = MapFile(streets.data, scratch)
    db = open_database()
    outline = outline_in_degrees(db, file, area, notes)
    raw = read_box(file, box_to_read(db, outline, streets.margin, census, notes), streets.is_limited)
    if not raw.ways:
        raise Refusal(f"{file.name} has nothing in --area. Check that longitude comes before latitude.")
    return raw, file.bounds, outline


def srid_of_box(db: Database, area: Area, box: Box, frame: Frame) -> int:
    """For a user's own streets. If it does not say, it is in degrees if it can be."""
    if not area.srid:
        return 4326 if frame.srid and in_degrees(box) else frame.srid_of_data
    if not frame.srid:
        raise Refusal(f"--area is in EPSG:{area.srid}, but the streets have no reference system. "
                      "Give theirs with --srid=number.")
    return look_up_system(db, area.srid).srid


def place_area(db: Database, in_the_map: Optional[Outline], area: Area, frame: Frame, notes: Notes) -> Outline:
    """In the system that lengths are measured in. in_the_map is the area, if it was needed to read the map."""
    if in_the_map:
        outline, srid = in_the_map, 4326
    elif area.box:
        outline, srid = box_outline(db, area.box), srid_of_box(db, area, area.box, frame)
    elif polygons := polygons_of(db, area, frame, notes):
        return polygons
    else:
        raise Refusal(f"--area={area.text} is no file, and only an OpenStreetMap file has boundaries by name. "
                      "Give polygons, or west,south,east,north.")
    project(db, outline, srid, frame.srid, "sides of the area")
    mend_shapes(db, outline)
    return outline


def drop_far_ways(db: Database, ways: Ways, outline: Outline, margin: float) -> None:
    db.change(ways, f"DELETE FROM {ways} WHERE NOT geom && (SELECT ST_Expand(geom, %s) FROM {outline})", margin)
    if not db.count(ways):
        raise Refusal("no street is in --area. Check its reference system, and that longitude comes before latitude.")


def keep_inside(db: Database, starts: Starts, outline: Outline, margin: float, notes: Notes) -> None:
    outside = db.change(starts.origins, f"""DELETE FROM {starts.origins}
                                            WHERE NOT ST_Intersects((SELECT geom FROM {outline}), ST_Centroid(geom))""")
    if not (inside := db.count(starts.origins)):
        raise Refusal(f"none of the {starts.noun.many} is in --area. Check that longitude comes before latitude.")
    others = f", and not the {outside:,} around it" if outside else ""
    notes.add(f"Only the {counted(inside, *starts.noun)} in --area count{others}. Their trips may leave it. Streets "
              f"are read for {distance(margin)} around it, so a trip that is longer than that may be given as too "
              "long.")


def doubt_destinations(db: Database, ends: Ends, outline: Outline, notes: Notes) -> None:
    if not db.count(ends.destinations, f"ST_Intersects((SELECT geom FROM {outline}), geom)"):
        notes.warn(f"No {ends.noun.one} is mapped in --area itself. If there is one, give it in --destinations.")
