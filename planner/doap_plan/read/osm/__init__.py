"""An OpenStreetMap file, as the edges of a network and the shapes around them."""

from .boundaries import boundary_lines, has_boundary
from .extract import Extract, sort_map
from .objects import RawMap, read_box, read_file
from .opl import MapFile

__all__ = ["Extract", "MapFile", "RawMap", "boundary_lines", "has_boundary", "read_box", "read_file", "sort_map"]
