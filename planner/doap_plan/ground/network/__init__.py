"""Joins the places to the ways, and makes the network that trips are measured on."""

from .doors import join_places
from .errands import list_errands
from .joining import Joiner, Joining, find_door_barriers
from .map_edge import Doubt, find_exits, trim_edge, trim_errands
from .routable import make_network

__all__ = ["Doubt", "Joiner", "Joining", "find_door_barriers", "find_exits", "join_places", "list_errands",
           "make_network", "trim_edge", "trim_errands"]
