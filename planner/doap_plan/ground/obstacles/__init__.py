"""What stands in a link's way: the barriers that it may not touch, and the crossings that it pays for."""

from .barriers import NO_OBSTACLES, LinkLimits, bank_barriers, make_obstacles, with_barriers
from .implied import hillsides, winding_roads
from .margins import Pricing, Widenings, widen_shapes, widen_ways
from .prices import list_prices, load_crossings

__all__ = ["NO_OBSTACLES", "LinkLimits", "Pricing", "Widenings", "bank_barriers", "hillsides", "list_prices",
           "load_crossings", "make_obstacles", "widen_shapes", "widen_ways", "winding_roads", "with_barriers"]
