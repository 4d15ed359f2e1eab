"""What the steps of the ground are given and hand on: the brief, the tables, and the town."""

from .brief import (FAR_ERRAND, Brief, LinksBrief, PlacesBrief, Purpose, StreetsBrief, TerrainBrief, TripsBrief,
                    purpose_named)
from .tables import (GIVEN_BARRIER, PASSABLE, TRAITS, USABLE, Barriers, Crossings, Destinations, DoorBarriers, Doors,
                     Entrances, Errands, Given, GivenCrossings, Homes, JoinedWays, Joints, MainRoads, MapOutline,
                     MarkedCrossings, Network, Origins, Outline, Places, Prices, Proposals, Purposes, RatedWays, Shapes,
                     Sites, SortedWays, Terrain, TownWays, Uncounted, Verdicts, Ways)
from .town import Coverage, Ends, Everyday, Frame, Hindrances, Mapped, Obstacles, Routable, Starts, Town

__all__ = ["FAR_ERRAND", "GIVEN_BARRIER", "PASSABLE", "TRAITS", "USABLE", "Barriers", "Brief", "Coverage", "Crossings",
           "Destinations", "DoorBarriers", "Doors", "Ends", "Entrances", "Errands", "Everyday", "Frame", "Given",
           "GivenCrossings", "Hindrances", "Homes", "JoinedWays", "Joints", "LinksBrief", "MainRoads", "MapOutline",
           "Mapped", "MarkedCrossings", "Network", "Obstacles", "Origins", "Outline", "Places", "PlacesBrief", "Prices",
           "Proposals", "Purpose", "Purposes", "RatedWays", "Routable", "Shapes", "Sites", "SortedWays", "Starts",
           "StreetsBrief", "Terrain", "TerrainBrief", "Town", "TownWays", "TripsBrief", "Uncounted", "Verdicts", "Ways",
           "purpose_named"]
