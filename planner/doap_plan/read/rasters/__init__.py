"""Rasters of heights and of people."""

from .heights import Heights, as_tiles, heights_at, read_heights
from .opening import open_rasters
from .people import is_raster, read_people
from .units import metres_in

__all__ = ["Heights", "as_tiles", "heights_at", "is_raster", "metres_in", "open_rasters", "read_heights", "read_people"]
