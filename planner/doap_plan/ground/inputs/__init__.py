"""Loads the streets, shapes, area and heights into tables, in one system of metres."""

from .area import Map, doubt_destinations, drop_far_ways, keep_inside, place_area, read_around_area
from .own_layers import load_layer, load_lines, load_proposals
from .shapes import add_barriers, note_extract, place_outline, place_shapes, store_shapes
from .streets import place_ways
from .terrain import load_heights, store_terrain

__all__ = ["Map", "add_barriers", "doubt_destinations", "drop_far_ways", "keep_inside", "load_heights", "load_layer",
           "load_lines", "load_proposals", "note_extract", "place_area", "place_outline", "place_shapes", "place_ways",
           "read_around_area", "store_shapes", "store_terrain"]
