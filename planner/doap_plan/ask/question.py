"""Chooses the question that suits the town, and writes it as SQL."""

from dataclasses import dataclass
from typing import NamedTuple, Optional, Union

from ..base import Noun
from ..database import Database, Table
from ..ground.model import LinksBrief, Purpose, Town, TripsBrief
from ..profiles import LINK, LinkRules, Profile, Traveller
from .tables import Effect, Links, RowRules

LINKS = 10
NO_ROUTE = 1e8          # a horizon beyond every real trip

SqlArguments = dict[str, Union[Table, str, float, bool, None]]


class Listing(NamedTuple):
    """What the user has said of the list."""

    rows: Optional[int]
    budget: Optional[float]
    alone: bool


@dataclass(frozen=True)
class Question:
    town: Town
    profile: Profile
    objective: str
    horizon: Optional[float]
    length: Optional[float]
    links: Optional[int]
    budget: Optional[float]
    alone: bool             # each link is scored by itself, and not after those above it
    nearest: bool
    spacing: Optional[float]

    @property
    def traveller(self) -> Traveller:
        return self.profile.traveller

    @property
    def rules(self) -> LinkRules:
        return self.profile.links

    @property
    def origins(self) -> Noun:
        return self.town.starts.noun if self.town.starts else Noun("junction", "junctions")

    @property
    def destinations(self) -> Optional[Noun]:
        return self.town.ends.noun if self.town.ends else None

    @property
    def purposes(self) -> list[Purpose]:
        return self.town.everyday.purposes if self.town.everyday else []

    def purpose(self, name: str) -> Purpose:
        return next(purpose for purpose in self.purposes if purpose.name == name)

    @property
    def starts(self) -> Optional[Table]:
        """What has a figure of its own: each errand, or each door. None if that is each junction."""
        return self.town.everyday.errands if self.town.everyday else self.town.routable.doors

    @property
    def figure_is_share(self) -> bool:
        """Whether an origin's figure is the share of places within its reach, and not a distance."""
        return self.objective == "reach" and not self.nearest

    @property
    def counts_newcomers(self) -> bool:
        """Whether the gain is the origins that a link brings within reach of a destination."""
        return self.objective == "reach" and self.nearest

    @property
    def has_links(self) -> bool:
        return LINK in self.town.hindrances.kinds

    @property
    def improves(self) -> bool:
        """Whether it is about the ways that exist, too."""
        return bool(self.town.hindrances.works) or not self.has_links

    def trips(self) -> SqlArguments:
        town = self.town
        arguments: SqlArguments = {"objective": self.objective, "horizon": self.horizon,
                                   "origins": town.routable.doors, "destinations": town.routable.entrances}
        if town.everyday:
            arguments["trips"] = town.everyday.table
        elif self.nearest:
            arguments["nearest"] = True
        if town.routable.directed:
            arguments["directed"] = True
        if town.frame.tolerance:
            arguments["tolerance"] = town.frame.tolerance
        if town.hindrances.costed:
            arguments["cost_per_length"] = 1
        return arguments

    def whole_trips(self) -> SqlArguments:
        """The same for the length of each trip, however long."""
        arguments: SqlArguments = {**self.trips(), "objective": "mean", "horizon": NO_ROUTE}
        if everyday := self.town.everyday:
            arguments["trips"] = f"SELECT purpose FROM {everyday.table}"
        return arguments

    def allowed_links(self) -> SqlArguments:
        town = self.town
        if town.proposals:
            return {"max_length": self.length, "candidates": town.proposals, "terrain": town.terrain}
        return {"max_length": self.length, "spacing": self.spacing,
                "avoid": f"SELECT geom FROM {town.obstacles.barriers} "
                         f"UNION ALL SELECT geom FROM {town.routable.network} WHERE stops_links",
                "min_saving": self.rules.least_saving or None, "terrain": town.terrain,
                "max_slope": self.rules.steepest if town.terrain else None}

    def call(self, function: str, arguments: SqlArguments) -> str:
        named = [f"{name} => {literal(value)}" for name, value in arguments.items() if value is not None]
        return f"{function}({', '.join([literal(self.town.routable.network), *named])})"

    def crossings(self, rules: Optional[RowRules]) -> Union[Table, str, None]:
        """The shapes that links pay for, and the rules, which go in the same table."""
        obstacles = self.town.obstacles
        shapes = obstacles.crossings if self.has_links and obstacles.crossing_kinds else None
        return f"SELECT * FROM {shapes} FULL JOIN {rules} USING (kind)" if shapes and rules else shapes or rules

    def ranking(self, rules: Optional[RowRules]) -> str:
        arguments: SqlArguments = {"links": self.links, "budget": self.budget}
        function = "doap_invest_rank" if self.alone else "doap_invest"
        if self.improves:
            function = "doap_improve"
            arguments |= {"alone": self.alone or None, "span": self.traveller.span}
        if self.has_links:
            arguments |= self.allowed_links()
            arguments |= {"build_cost": self.rules.price, "build_cost_per_length": self.rules.price_per_metre}
        return self.call(function, {**arguments, "crossings": self.crossings(rules), **self.trips()})

    def tradeoff(self) -> str:
        """With no prices given, a link's build cost is its length. No link helps a place on a closed way."""
        trips = self.trips()
        for name in ("origins", "destinations"):
            if self.improves and trips[name]:
                trips[name] = f"SELECT * FROM {trips[name]} WHERE NOT closed"
        if self.improves and self.purposes:
            trips["trips"] = f"SELECT * FROM {trips['trips']} WHERE purpose IN " \
                             f"(SELECT purpose FROM {self.town.routable.entrances} WHERE NOT closed)"
        return self.call("doap_invest_tradeoff", self.allowed_links() | trips)

    def rows_built_with(self, seq: str) -> str:
        """Columns for origins that are measured with one row: with it alone, or with those above it too."""
        return f"{seq} AS min_seq, {seq} AS max_seq" if self.alone else f"{seq} AS max_seq"

    def every_work(self) -> str:
        """How each origin fares if all works are done."""
        return self.effect(f"SELECT array_agg(DISTINCT work) AS works FROM {self.town.routable.network} "
                           "WHERE work IS NOT NULL")

    def effect(self, built: Optional[str], starts: Optional[str] = None) -> str:
        """How each start, or each of those of a query, fares with the rows of another built."""
        # A trip to the nearest place has a length, which says more than whether it is within reach.
        trips = self.whole_trips() if self.purposes or (self.nearest and self.horizon) else self.trips()
        if starts:
            trips["origins"] = starts
        elif self.purposes:
            trips["origins"] = f"SELECT * FROM {self.starts} WHERE geom IS NOT NULL"
        return self.call("doap_plan_effect", {"built": built, **trips})

    def routes(self, links: Links, origins: str, effect: Effect) -> str:
        """The trips from some origins that the links shorten most."""
        trips = self.whole_trips()
        everywhere = self.town.routable.doors or f"SELECT id AS vertex FROM {effect}"
        trips |= {"origins": origins, "destinations": trips["destinations"] or everywhere}
        return self.call("doap_plan_routes", {"built": f"SELECT * FROM {links} WHERE gain > 0", **trips})


def literal(value: Union[Table, str, float, bool, None]) -> str:
    if isinstance(value, (Table, str)):
        return "'" + str(value).replace("'", "''") + "'"
    if value is None:
        return "NULL"
    return str(value).lower() if isinstance(value, bool) else f"{value:.15g}"


def choose_question(db: Database, town: Town, profile: Profile, trips: TripsBrief, links: LinksBrief,
                    listing: Listing) -> Question:
    objective, horizon = trips.objective_for(town.few_trips), trips.horizon
    if town.everyday:
        horizon = None      # Each purpose has its own.
    elif objective == "reach" and not horizon:
        horizon = profile.traveller.horizon
    rows = listing.rows
    if not rows and not listing.budget:
        rows = db.count(town.proposals) if town.proposals else LINKS
    spacing = links.longest * profile.links.spacing if links.spacing is None else links.spacing
    return Question(
        town, profile, objective, horizon,
        length=links.length if town.proposals else links.longest,
        links=rows,
        budget=listing.budget,
        alone=listing.alone or (town.proposals is not None and not listing.budget),
        nearest=town.ends is not None and not trips.to_all,
        spacing=spacing or None)
