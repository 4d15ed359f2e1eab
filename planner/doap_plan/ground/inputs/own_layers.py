"""Loads the layers of a user's own files and tables."""

import re
from typing import Optional

import psycopg2

from ...base import Notes, Refusal, counted, listed
from ...database import Database, Table
from ...read.layers import Layer, Wanted, read_layers
from ...read.sources import Source
from ..model import Frame, Given, Proposals
from .systems import System, fits_degrees, look_up_system, project, stated_srid

LINES = "ST_Dimension(geom) = 1"
NEAR = 10_000   # metres


def store_layer(db: Database, layer: Layer, source: Source) -> Given:
    try:
        given = db.store(Given, layer.features)
    except psycopg2.OperationalError:
        raise       # The server has run out of something, which is no fault of the file.
    except psycopg2.Error as error:
        value = re.search(r"geom.?: (.*)", error.diag.context or "")
        raise Refusal(f"{source.name} has a geometry that cannot be read ({error.diag.message_primary})"
                      + (f": {value[1]}" if value else ".")) from error
    db.change(given, f"""
        DELETE FROM {given} WHERE ST_IsEmpty(geom);
        UPDATE {given} SET geom = ST_CurveToLine(geom) WHERE ST_HasArc(geom) OR GeometryType(geom) ~ 'CURVE|SURF'""")
    if odd := db.values(f"SELECT id FROM {given} WHERE ST_AsText(ST_Force2D(geom), 0) ~* 'nan|infinity' LIMIT 1"):
        raise Refusal(f"{source.name}: feature {odd[0]} has a coordinate that is not a number.")
    return given


def mend_shapes(db: Database, table: Table) -> None:
    """Make every geometry valid. Polygons that overlap become one, and do not cancel each other."""
    db.change(table, f"""UPDATE {table} SET geom = (SELECT ST_Union(ST_MakeValid(part.geom)) FROM ST_Dump(geom) part)
                         WHERE NOT (ST_IsValidDetail(geom)).valid""")


def choose_layer(db: Database, source: Source, srid: Optional[int], works: bool, notes: Notes) -> tuple[Layer, Given]:
    """The layer that has the most lines, and those lines."""
    layers = sorted(read_layers(db, source, notes, Wanted(through_only=True, works=works), transform=srid is None),
                    key=lambda layer: layer.name)
    tables = [store_layer(db, layer, source) for layer in layers]
    counts = [db.count(table, LINES) for table in tables]
    if not any(counts):
        raise Refusal(f"{source.name} has no lines{' that meet --where' if source.where else ''}. "
                      "Points and polygons are not used, and a CSV needs LINESTRING WKT.")

    best, lines = layers[counts.index(max(counts))], tables[counts.index(max(counts))]
    db.change(lines, f"DELETE FROM {lines} WHERE NOT {LINES}")
    note = f"Layer {best.name} has lines in {max(counts)} of its {len(best.features) + best.shapeless} features."
    if len(layers) > 1:
        note += " --layer=name chooses another."
    notes.add(note)
    return best, lines


def load_lines(db: Database, source: Source, srid: Optional[int], notes: Notes,
               works: bool = False) -> tuple[Given, System]:
    """A network's lines, in their own system. srid, if given, overrules the file. make demo uses this too."""
    layer, lines = choose_layer(db, source, srid, works, notes)
    stated = stated_srid(db, lines, layer.srid)
    db.change(lines, f"""UPDATE {lines} SET geom = ST_CollectionExtract(geom, 2)
                         WHERE ST_GeometryType(geom) NOT IN ('ST_LineString', 'ST_MultiLineString')""")

    if layer.name == "tracks" and db.change(lines, f"""
            UPDATE {lines} SET geom = ST_MakeLine(ARRAY(SELECT p.geom FROM ST_DumpPoints(geom) p))
            WHERE ST_NumGeometries(geom) > 1"""):
        notes.add("Gaps between the segments of a track are bridged.")

    if srid is None and stated is None and fits_degrees(db, lines):
        notes.add("The file names no reference system, and its coordinates fit longitude and latitude. "
                  "If they are not, add --srid=0.")
        stated = 4326
    system = look_up_system(db, (stated or 0) if srid is None else srid)
    if system.degrees and not fits_degrees(db, lines, east=360):
        raise Refusal(f"SRID {system.srid} is in degrees, but the coordinates are not. "
                      "Give the right one with --srid=number.")
    db.change(lines, f"UPDATE {lines} SET geom = ST_SetSRID(geom, %s)", system.srid)
    return lines, system


def only_layer(db: Database, option: str, source: Source, wanted: Wanted, notes: Notes) -> Layer:
    layers = [layer for layer in read_layers(db, source, notes, wanted) if layer.features]
    if not layers:
        raise Refusal(f"{source.name} has no {option}: nothing in it has a position. "
                      "Columns of lon and lat are read only from a CSV, a spreadsheet or a table.")
    if len(layers) > 1:
        raise Refusal(f"{source.name} has several layers: {listed([layer.name for layer in layers])}. "
                      f"Choose one, as in --{option}={source.name}:{layers[0].name}.")
    if layers[0].shapeless:
        notes.add(f"Left out: {counted(layers[0].shapeless, 'row')} of {source.name} with no position.")
    return layers[0]


def load_layer(db: Database, option: str, source: Source, frame: Frame, notes: Notes,
               wanted: Wanted = Wanted()) -> Given:
    """The file of an option. Its shapes are valid, and its ids distinct."""
    layer = only_layer(db, option, source, wanted, notes)
    repeated = layer.tell_apart()
    if repeated and option == "proposals":
        raise Refusal(f"several proposals in {source.name} have the id {repeated[0]}.")
    if repeated and option in ("origins", "destinations"):
        notes.add(f"Some {option} have one id, such as {repeated[0]}, so a number is put after it.")
    given = store_layer(db, layer, source)
    if blank := db.count(given, "weight IS NULL"):
        notes.add(f"Left out: {counted(blank, 'row')} of {source.name} whose weight is empty.")

    srid = stated_srid(db, given, layer.srid)
    # GeoJSON is always said to be in degrees, even if the page has saved plain coordinates in it.
    if wanted.verdict and frame.srid == 0:
        srid = 0
    elif srid is None:
        srid = 4326 if frame.srid and fits_degrees(db, given) else frame.srid_of_data
        if srid:
            notes.add(f"{source.name} names no reference system, and is taken to be in EPSG:{srid}.")
    elif frame.srid == 0:
        raise Refusal(f"{source.name} is in EPSG:{srid}, but the streets have no reference system. "
                      "Give theirs with --srid=number.")
    if look_up_system(db, srid).degrees and not fits_degrees(db, given, east=360):
        raise Refusal(f"{source.name} is not in longitude and latitude, and names no other reference system. "
                      "Save it with its own, as ogr2ogr -a_srs does.")
    project(db, given, srid, frame.srid, option)
    if not wanted.verdict and not db.value(
            f"SELECT ST_DWithin(ST_Extent(geom)::geometry, ST_MakeEnvelope(%s, %s, %s, %s), %s) FROM {given}",
            *frame.box, NEAR):
        raise Refusal(f"nothing in {source.name} is near the streets. Check its reference system, "
                      "and that longitude and latitude are not swapped.")
    mend_shapes(db, given)
    return given


def load_proposals(db: Database, source: Source, frame: Frame, notes: Notes) -> Proposals:
    proposals = db.make(Proposals, f"""
        SELECT id, name, CASE GeometryType(geom) WHEN 'MULTILINESTRING' THEN ST_LineMerge(geom) ELSE geom END AS geom
        FROM {load_layer(db, "proposals", source, frame, notes)}""")
    if broken := db.values(f"SELECT id FROM {proposals} WHERE GeometryType(geom) <> 'LINESTRING' LIMIT 1"):
        raise Refusal(f"proposal {broken[0]} in {source.name} is not one unbroken line.")
    return proposals
