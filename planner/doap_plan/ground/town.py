"""What is known of the tables that a question can be put to."""

from dataclasses import dataclass, field
from typing import Optional

from ..messages import Noun


@dataclass
class Town:
    srid: int
    srid_of_data: int
    has_ids: bool                           # the network has source and target, as one from OpenStreetMap does
    tolerance: float = 0                    # for lines that have none
    directed: bool = False
    origins: Optional[Noun] = None          # None if trips start at every junction
    weighted: bool = False
    destinations: Optional[Noun] = None     # None if trips go between the origins
    destination_unit: str = ""              # what their weights count, such as jobs
    has_entrances: bool = False
    few_trips: bool = False                 # so few that they can all be summed, with no horizon
    is_large: bool = False                  # enough to tell that houses are missing from its map
    unmapped_homes: bool = False            # hardly any are there
    barriers: list[str] = field(default_factory=list)       # the kinds that there are
    crossings: list[str] = field(default_factory=list)
    terrain: bool = False
    proposals: bool = False
