"""Where each input comes from: a file, a table or a query, and the forms of --area."""

from .area_forms import Area, read_area
from .boxes import METRES_PER_DEGREE, in_degrees, widened
from .source import DAMAGED, QUERY, Box, Source, find_source, is_dataset

__all__ = ["DAMAGED", "METRES_PER_DEGREE", "QUERY", "Area", "Box", "Source", "find_source", "in_degrees", "is_dataset",
           "read_area", "widened"]
