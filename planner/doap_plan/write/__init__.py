"""The outputs: a page, a GeoPackage, and tables."""

from .drawing import Data, draw_scenery, draw_ways
from .earlier import check_outputs, publish
from .geopackage import add_layers
from .layers import answer_layers, answer_names, ground_layers, sql_layers
from .outputs import Outputs
from .page import require_leaflet, write_page
from .schema import check_schema, check_tables, write_schema

__all__ = ["Data", "Outputs", "add_layers", "answer_layers", "answer_names", "check_outputs", "check_schema",
           "check_tables", "draw_scenery", "draw_ways", "ground_layers", "publish", "require_leaflet", "sql_layers",
           "write_page", "write_schema"]
