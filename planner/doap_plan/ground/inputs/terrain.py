"""Loads the heights under the town, and checks that they are likely to be metres."""

import numpy as np

from ...base import Notes, Refusal, listed
from ...database import Database
from ...read.rasters import Heights, as_tiles, heights_at, open_rasters, read_heights
from ..model import Frame, Terrain, TerrainBrief, Ways
from .systems import look_up_system

SAMPLE = 2000       # streets
SHORTEST = 30       # metres between the ends of a street whose slope is looked at
ABSURD = 0.2        # few streets are steeper, even in a hill town


def check_unit(db: Database, heights: Heights, ways: Ways, frame: Frame, notes: Notes) -> None:
    """For heights that declare no unit."""
    ends = np.array(db.rows(f"""
        SELECT ST_X(a) AS x, ST_Y(a) AS y, ST_X(b) AS to_x, ST_Y(b) AS to_y
        FROM {ways}, ST_StartPoint(geom) AS a, ST_EndPoint(geom) AS b
        WHERE NOT off_ground AND NOT uneven AND ST_Distance(a, b) > {SHORTEST} AND n %% %s = 0""",
                            db.count(ways) // SAMPLE + 1)).reshape(-1, 4)
    slopes = abs(heights_at(heights, ends[:, :2]) - heights_at(heights, ends[:, 2:])) \
        / np.hypot(*(ends[:, :2] - ends[:, 2:]).T)
    slopes = slopes[~np.isnan(slopes)]
    doubt = f"{listed(heights.in_doubt)} does not say what its heights are in, and they are taken as metres."
    if look_up_system(db, frame.srid_of_data).feet:
        notes.warn(f"{doubt} But the streets are in feet. If the heights are too, add --terrain-unit=ft.")
    elif len(slopes) and np.median(slopes) > ABSURD:
        notes.warn(f"{doubt} But then half of the streets are steeper than {100 * np.median(slopes):.0f}%. "
                   "If the heights are in feet or centimetres, add --terrain-unit=ft or cm.")


def load_heights(db: Database, ways: Ways, terrain: TerrainBrief, frame: Frame, notes: Notes) -> Heights:
    if frame.srid == 0:
        raise Refusal("--terrain needs streets that have a reference system. Give theirs with --srid=number.")
    heights = read_heights([open_rasters(db, source, frame.srid, frame.box) for source in terrain.sources],
                           frame.srid, frame.box, terrain.unit, notes)
    if heights.in_doubt:
        check_unit(db, heights, ways, frame, notes)
    return heights


def store_terrain(db: Database, heights: Heights, frame: Frame) -> Terrain:
    return db.store(Terrain, ([tile] for tile in as_tiles(heights, frame.srid)))
