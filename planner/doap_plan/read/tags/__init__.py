"""What the tags of one feature mean, by the rules of a profile."""

from .going import NO_WAY, Going, Marking, Road
from .meaning import Interpreter, Meaning, Traits
from .roles import (CAR_PARK, CONCOURSE, CUT_OFF, DEAD_END, DESTINATION, ENTRANCE, HOME, KERB, KERB_LINE, LAND,
                    OTHER_LAND, PARK, POSSIBLE_HOME, SHUT_GATE, SQUARE, STUMP)

__all__ = ["CAR_PARK", "CONCOURSE", "CUT_OFF", "DEAD_END", "DESTINATION", "ENTRANCE", "HOME", "KERB", "KERB_LINE",
           "LAND", "NO_WAY", "OTHER_LAND", "PARK", "POSSIBLE_HOME", "SHUT_GATE", "SQUARE", "STUMP", "Going",
           "Interpreter", "Marking", "Meaning", "Road", "Traits"]
