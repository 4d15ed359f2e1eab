"""Who travels, what tags mean to them, and what things cost. The TOML files here are the profiles that are shipped."""

from .rules import AS_MAPPED, Rules, Tags, as_mapped, number_in
from .sections import (BUILDING, CLOSED, CONTRAFLOW, CROSSING, GARDEN, LINK, MOTORWAY, PAVEMENT, PIER, PLOTS, PRIVATE,
                       PRIVATE_WAY, PUBLIC, ROAD, SHARED_PATH, TRACK, TRAIL, WALL, Destination, Errand, Gaps, Land,
                       LinkRules, Obstacle, Profile, Stop, Traveller, Work)
from .toml_files import read_profile, show_profile

__all__ = ["AS_MAPPED", "BUILDING", "CLOSED", "CONTRAFLOW", "CROSSING", "GARDEN", "LINK", "MOTORWAY", "PAVEMENT",
           "PIER", "PLOTS", "PRIVATE", "PRIVATE_WAY", "PUBLIC", "ROAD", "SHARED_PATH", "TRACK", "TRAIL", "WALL",
           "Destination", "Errand", "Gaps", "Land", "LinkRules", "Obstacle", "Profile", "Rules", "Stop", "Tags",
           "Traveller", "Work", "as_mapped", "number_in", "read_profile", "show_profile"]
