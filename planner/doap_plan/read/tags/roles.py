"""The parts that a shape may play, besides being an obstacle. A shape has a list of them."""

HOME = "home"
POSSIBLE_HOME = "possible home"
OTHER_LAND = "other land"   # on which a building is no home, unless it says so
DESTINATION = "destination"     # and then the number of its kind
PARK = "park"
LAND = "land"               # and then its entry in the profile

SQUARE = "square"
CAR_PARK = "car park"
CONCOURSE = "concourse"     # a square that is indoors, or above or below the ground

ENTRANCE = "entrance"
DEAD_END = "dead end"
SHUT_GATE = "shut gate"
KERB = "kerb"               # a node that says what the kerb is like just there
KERB_LINE = "kerb line"     # and then the entry of the profile that it is a stop of

CUT_OFF = "cut off"         # the last that the map has of a river, a railway or the like
STUMP = "stump"             # where a way stops for lack of its nodes
