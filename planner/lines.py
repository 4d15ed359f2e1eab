"""Loads a network's lines from a file. make plan and make demo share this."""

from dataclasses import dataclass
from typing import Optional

from .database import Database
from .files import read_layers
from .messages import Notes, Refusal
from .settings import Source

LINES = "ST_Dimension(geom) = 1"


@dataclass(frozen=True)
class System:
    """A reference system. SRID 0 is none: plain coordinates."""

    srid: int
    degrees: bool
    metres: bool

    @property
    def mercator(self) -> bool:
        return self.srid in (3857, 900913)


def look_up_system(db: Database, srid: int) -> System:
    if srid == 0:
        return System(0, degrees=False, metres=False)
    for row in db.rows(r"""SELECT proj4text ~ 'proj=longlat' OR srtext ~ '^GEOGC' AS degrees,
                                  proj4text ~ 'units=m\M' AS metres FROM spatial_ref_sys WHERE srid = %s""", srid):
        return System(srid, bool(row.degrees), bool(row.metres))
    raise Refusal(f"PostGIS knows no SRID {srid}.")


def fits_degrees(db: Database, table: str, east: int = 180) -> bool:
    return bool(db.value(f"SELECT ST_Extent(geom)::geometry @ ST_MakeEnvelope(-180, -90, %s, 90) FROM {table}", east))


def stated_srid(db: Database, table: str, of_layer: Optional[int]) -> Optional[int]:
    """What the layer says of its reference system, or else its geometries, as EWKT can."""
    srids = db.rows(f"SELECT DISTINCT ST_SRID(geom) AS srid FROM {table} WHERE ST_SRID(geom) <> 0 ORDER BY 1")
    if len(srids) > 1:
        raise Refusal(f"one layer mixes SRID {srids[0].srid} and SRID {srids[1].srid}.")
    return int(srids[0].srid) if srids else of_layer


def choose_layer(db: Database, table: str, source: Source, srid: Optional[int],
                 notes: Notes) -> tuple[str, Optional[int]]:
    """Store the lines of the layer that has the most, and return its name and its SRID."""
    layers = sorted(read_layers(source, notes, transform=srid is None), key=lambda layer: layer.name)
    counts = []
    for layer in layers:
        db.store(table, layer.features, source.name)
        counts.append(db.count(f"{table} WHERE {LINES}"))
    if not any(counts):
        raise Refusal(f"the file has no lines{' that meet WHERE' if source.where else ''}. "
                      "Points and polygons are not used, and a CSV needs LINESTRING WKT.")

    best = layers[counts.index(max(counts))]
    if best is not layers[-1]:
        db.store(table, best.features, source.name)
    db.run(f"DELETE FROM {table} WHERE NOT {LINES}")
    notes.add(f"Layer {best.name} has lines in {max(counts)} of its {len(best.features) + best.shapeless} features."
              + " LAYER=name chooses another." * (len(layers) > 1))
    return best.name, stated_srid(db, table, best.srid)


def load_lines(db: Database, table: str, source: Source, srid: Optional[int], notes: Notes) -> System:
    """Make a table of a file's lines. srid, if given, overrules the file."""
    name, stated = choose_layer(db, table, source, srid, notes)
    db.run(f"""UPDATE {table} SET geom = ST_CollectionExtract(ST_CurveToLine(geom), 2)
               WHERE ST_GeometryType(geom) NOT IN ('ST_LineString', 'ST_MultiLineString')""")

    if name == "tracks" and db.run(f"""
            UPDATE {table} SET geom = ST_MakeLine(ARRAY(SELECT p.geom FROM ST_DumpPoints(geom) p))
            WHERE ST_NumGeometries(geom) > 1"""):
        notes.add("Gaps between the segments of a track are bridged.")

    if srid is None and stated is None and fits_degrees(db, table):
        notes.add("The file names no reference system, and its coordinates fit longitude and latitude. "
                  "If they are not, add SRID=0.")
        stated = 4326
    system = look_up_system(db, (stated or 0) if srid is None else srid)
    if system.degrees and not fits_degrees(db, table, east=360):
        raise Refusal(f"SRID {system.srid} is in degrees, but the coordinates are not. "
                      "Give the right one with SRID=number.")
    db.run(f"UPDATE {table} SET geom = ST_SetSRID(geom, %s)", system.srid)
    return system
