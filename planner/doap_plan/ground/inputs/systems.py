"""Reference systems: which one a file is in, and which one lengths are measured in."""

from dataclasses import dataclass
from typing import Optional

import psycopg2

from ...base import Notes, Refusal
from ...database import Database, Table
from ..model import Frame

MOST_DISTORTION = 0.01  # of lengths, by a projection that is kept
WIDEST_TOWN = 800_000   # metres from the middle of a UTM zone, where lengths are 0.8% too great
SAMPLE = 2000           # lines, which are enough to find the middle of a town


@dataclass(frozen=True)
class System:
    """SRID 0 is none: plain coordinates."""

    srid: int
    degrees: bool
    metres: bool
    feet: bool = False

    @property
    def mercator(self) -> bool:
        return self.srid in (3857, 900913)


def look_up_system(db: Database, srid: int) -> System:
    if srid == 0:
        return System(0, degrees=False, metres=False)
    found = db.rows(rf"""SELECT proj4text ~ 'proj=longlat' OR srtext ~ '^GEOGC' AS degrees,
                               proj4text ~ 'units=m\M' AS metres,
                               proj4text ~ 'units=(us-)?ft|to_meter=0.304' AS feet
                        FROM {db.systems} WHERE srid = %s""", srid)
    if not found:
        raise Refusal(f"PostGIS knows no SRID {srid}.")
    return System(srid, *map(bool, found[0]))


def fits_degrees(db: Database, table: Table, east: int = 180) -> bool:
    return bool(db.value(f"SELECT ST_Extent(geom)::geometry @ ST_MakeEnvelope(-180, -90, %s, 90) FROM {table}", east))


def stated_srid(db: Database, table: Table, of_layer: Optional[int]) -> Optional[int]:
    """What the layer says of its reference system, or else its geometries, as EWKT can."""
    srids = db.values(f"SELECT DISTINCT ST_SRID(geom) AS srid FROM {table} WHERE ST_SRID(geom) <> 0 ORDER BY 1")
    if len(srids) > 1:
        raise Refusal(f"one layer mixes SRID {srids[0]} and SRID {srids[1]}.")
    return int(srids[0]) if srids else of_layer


def choose_srid(db: Database, table: Table, system: System, notes: Notes) -> int:
    """The system of a table of numbered lines if it measures true metres, or else their zone of UTM."""
    if system.srid == 0:
        notes.add("The streets have no reference system, so their coordinates are taken to be metres.")
    if system.srid == 0 or (system.metres and db.value(f"""
            SELECT bool_and(abs(ST_Length(ST_Transform(geom, 4326)::geography) - ST_Length(geom))
                            <= %s * ST_Length(geom) + 1e-6) FROM {table}""", MOST_DISTORTION)):
        return system.srid

    (x, y), = db.rows(f"""
        SELECT ST_X(middle), ST_Y(middle)
        FROM (SELECT geometry(ST_Centroid(ST_Collect(ST_Transform(ST_SetSRID(ST_GeometryN(ST_Points(geom), 1), %s),
                                                                  4326))::geography)) AS middle
              FROM {table} WHERE (n - 1) %% %s = 0) centre""", system.srid, db.count(table) // SAMPLE + 1)
    return (32601 if y >= 0 else 32701) + int((x + 180) // 6) % 60


def check_width(frame: Frame) -> None:
    """For lines that were moved to a zone of UTM."""
    west, _, east, _ = frame.box
    if max(500_000 - west, east - 500_000) > WIDEST_TOWN:
        raise Refusal("the lines span too much of the globe for one flat map. Cut out a region, or call "
                      "doap_invest on geography.")


def project(db: Database, table: Table, given: int, wanted: int, what: str) -> None:
    """Move a table from one system to another, and drop its heights. what names its rows in a message."""
    shape = "ST_SetSRID(ST_Force2D(geom), %(given)s)"
    if wanted and given != wanted:
        shape = f"ST_Transform({shape}, %(wanted)s)"
    try:
        with db.savepoint():
            db.change(table, f"ALTER TABLE {table} ALTER geom TYPE geometry USING {shape}", given=given, wanted=wanted)
    except psycopg2.InternalError as error:
        box = db.value(f"SELECT ST_Extent(geom) FROM {table}")
        raise Refusal(f"the {what} cannot be moved from EPSG:{given} to EPSG:{wanted} "
                      f"({error.diag.message_primary}). They span {box}: look for a stray row, "
                      "or a wrong reference system.") from error
