"""Gives main roads two sides, with the crossings that there are and those that could be built."""

from .laying_out import set_aside_closed_roads
from .sides import Sides, make_sides, note_crossings

__all__ = ["Sides", "make_sides", "note_crossings", "set_aside_closed_roads"]
