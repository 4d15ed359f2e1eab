"""Where trips start and end."""

from .destinations import destinations_from_file, destinations_from_map
from .homes import UNBUILT, survey_map
from .origins import FEW_PLACES, find_origins

__all__ = ["FEW_PLACES", "UNBUILT", "destinations_from_file", "destinations_from_map", "find_origins", "survey_map"]
