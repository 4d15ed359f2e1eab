"""What the user has asked for, in the parts that the steps of the ground need. Only build.py sees it whole.

None stands for an option that was left out, and whose default depends on the data.
"""

from typing import NamedTuple, Optional

from ...base import Noun, with_article
from ...profiles import Destination, Errand, Profile
from ...read.sources import Area, Source

USUAL_LENGTH = 200      # metres, of the longest link
FAR_ERRAND = 2          # times the traveller's horizon: that of a purpose which has none


class StreetsBrief(NamedTuple):
    data: Source
    srid: Optional[int]
    tolerance: float
    is_limited: bool            # in the size of the map
    area: Optional[Area]
    margin: float               # how far beyond the area its trips may go


class PlacesBrief(NamedTuple):
    """The user's own origins or destinations."""

    source: Source
    weight: str                 # the column that was named, or nothing
    purpose: str = ""           # the same, of destinations
    groups: tuple[str, ...] = ()    # the columns of origins that --count names


class Purpose(NamedTuple):
    name: str
    noun: Noun                  # of its places
    to: str                     # what follows "to", such as "a food shop"
    weight: float
    horizon: float


def purpose_named(name: str, profile: Profile, horizon: Optional[float]) -> Purpose:
    """As the profile weighs it, if it does. horizon is that of --horizon."""
    errand = profile.everyday.get(name) or profile.everyday.get(name.lower())
    if not (errand and errand.weight):
        errand = Errand()
    noun, to = Noun(f"place for {name}", f"places for {name}"), name
    if not any(letter.isalpha() for letter in name):    # a code
        noun, to = Noun(f"place of kind {name}", f"places of kind {name}"), f"a place of kind {name}"
    if kind := profile.destinations.get(name) or profile.destinations.get(name.lower()):
        noun, to = Noun(kind.one, kind.many), kind.to or with_article(kind.one)
    return Purpose(name, noun, to, errand.weight, horizon or errand.horizon or FAR_ERRAND * profile.traveller.horizon)


class TripsBrief(NamedTuple):
    objective: Optional[str]
    horizon: Optional[float]
    to: Optional[Destination]
    to_all: bool
    snap: float
    purposes: list[Purpose]     # those that --to names
    by_purpose: bool            # there are some, or the user's destinations have their own

    def objective_for(self, few_trips: bool) -> str:
        if self.objective:
            return self.objective
        return "mean" if self.by_purpose or (few_trips and self.horizon is None) else "reach"


class LinksBrief(NamedTuple):
    length: Optional[float]
    spacing: Optional[float]
    cross: list[str]
    barriers: Optional[Source]
    crossings: Optional[Source]
    proposals: Optional[Source]

    @property
    def longest(self) -> float:
        return self.length or USUAL_LENGTH


class TerrainBrief(NamedTuple):
    sources: list[Source]
    unit: Optional[float]       # in metres


class Brief(NamedTuple):
    profile: Profile
    streets: StreetsBrief
    origins: Optional[PlacesBrief]
    destinations: Optional[PlacesBrief]
    trips: TripsBrief
    links: LinksBrief
    terrain: Optional[TerrainBrief]
    works: list[str]            # the kinds that may be built, or none for all
    review: list[Source]

    @property
    def sources(self) -> list[Source]:
        """All the inputs."""
        sources = [self.streets.data, *self.review, self.links.barriers, self.links.crossings, self.links.proposals]
        sources += [places.source for places in (self.origins, self.destinations) if places]
        if self.terrain:
            sources += self.terrain.sources
        if self.streets.area:
            sources.append(self.streets.area.source)
        return [source for source in sources if source]
