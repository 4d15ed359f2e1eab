"""The features of a user's own files and tables."""

from .datasets import TEXT_SUFFIXES, gdal_errors, is_on_earth, matching_rows, names_in_zip, read_layers
from .features import EXISTS, IMPOSSIBLE, Feature, Layer, Wanted
from .queries import as_query, has_rasters, is_table

__all__ = ["EXISTS", "IMPOSSIBLE", "TEXT_SUFFIXES", "Feature", "Layer", "Wanted", "as_query", "gdal_errors",
           "has_rasters", "is_on_earth", "is_table", "matching_rows", "names_in_zip", "read_layers"]
