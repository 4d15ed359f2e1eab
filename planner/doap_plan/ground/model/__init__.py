"""What the steps of the ground are given and hand on: the brief, the tables, and the town."""

from .brief import Brief, LinksBrief, PlacesBrief, StreetsBrief, TerrainBrief, TripsBrief
from .tables import (GIVEN_BARRIER, PASSABLE, TRAITS, USABLE, Barriers, Crossings, Destinations, DoorBarriers, Doors,
                     Entrances, Given, GivenCrossings, Homes, JoinedWays, Joints, MainRoads, MapOutline,
                     MarkedCrossings, Network, Origins, Outline, Places, Prices, Proposals, RatedWays, Shapes, Sites,
                     SortedWays, Terrain, TownWays, Uncounted, Verdicts, Ways)
from .town import Coverage, Ends, Frame, Hindrances, Mapped, Obstacles, Routable, Starts, Town

__all__ = ["GIVEN_BARRIER", "PASSABLE", "TRAITS", "USABLE", "Barriers", "Brief", "Coverage", "Crossings",
           "Destinations", "DoorBarriers", "Doors", "Ends", "Entrances", "Frame", "Given", "GivenCrossings",
           "Hindrances", "Homes", "JoinedWays", "Joints", "LinksBrief", "MainRoads", "MapOutline", "Mapped",
           "MarkedCrossings", "Network", "Obstacles", "Origins", "Outline", "Places", "PlacesBrief", "Prices",
           "Proposals", "RatedWays", "Routable", "Shapes", "Sites", "SortedWays", "Starts", "StreetsBrief", "Terrain",
           "TerrainBrief", "Town", "TownWays", "TripsBrief", "Uncounted", "Verdicts", "Ways"]
