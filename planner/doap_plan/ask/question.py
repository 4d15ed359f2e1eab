"""Chooses the question that suits the town, and writes it as SQL."""

from dataclasses import dataclass
from typing import NamedTuple, Optional, Union

from ..base import Noun
from ..database import Database, Table
from ..ground.model import LinksBrief, Town, TripsBrief
from ..profiles import LINK, LinkRules, Profile, Traveller
from .tables import Effect, Links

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
        if self.nearest:
            arguments["nearest"] = True
        if town.routable.directed:
            arguments["directed"] = True
        if town.frame.tolerance:
            arguments["tolerance"] = town.frame.tolerance
        if town.hindrances.costed:
            arguments["cost_per_length"] = 1
        return arguments

    def allowed_links(self, candidates: Optional[str] = None) -> SqlArguments:
        town = self.town
        if candidates or town.proposals:
            return {"max_length": self.length, "candidates": candidates or town.proposals, "terrain": town.terrain}
        return {"max_length": self.length, "spacing": self.spacing,
                "avoid": f"SELECT geom FROM {town.obstacles.barriers} "
                         f"UNION ALL SELECT geom FROM {town.routable.network} WHERE stops_links",
                "min_saving": self.rules.least_saving or None, "terrain": town.terrain,
                "max_slope": self.rules.steepest if town.terrain else None}

    def call(self, function: str, arguments: SqlArguments, edges: Optional[str] = None) -> str:
        named = [f"{name} => {literal(value)}" for name, value in arguments.items() if value is not None]
        return f"{function}({', '.join([literal(edges or self.town.routable.network), *named])})"

    def priced_links(self, candidates: Optional[str]) -> SqlArguments:
        obstacles = self.town.obstacles
        return {**self.allowed_links(candidates), "build_cost": self.rules.price,
                "build_cost_per_length": self.rules.price_per_metre,
                "crossings": obstacles.crossings if obstacles.crossing_kinds else None}

    def edges_with_works_of(self, rows: str) -> str:
        """The other works keep their price, so that their edges are still there for places to join."""
        ids = "source, target, " if self.town.frame.has_ids else ""
        return f"SELECT {ids}cost, reverse_cost, through_only, geom, work, kind, build_cost, " \
               "CASE WHEN kept THEN new_cost ELSE -1 END AS new_cost, " \
               "CASE WHEN kept THEN new_reverse_cost ELSE -1 END AS new_reverse_cost " \
               f"FROM (SELECT *, work IN (SELECT unnest(works) FROM {rows}) AS kept " \
               f"FROM {self.town.routable.network}) edges"

    def ranking(self, among: Optional[str] = None, any_links: bool = True) -> str:
        """among follows FROM, and gives the only rows that may be chosen. any_links says whether some are links."""
        arguments: SqlArguments = {"links": self.links, "budget": self.budget}
        function, edges, candidates = "doap_invest_rank" if self.alone else "doap_invest", None, None
        if among:
            candidates = f"SELECT seq AS id, geom FROM {among}"
        if self.improves:
            function = "doap_improve"
            if self.alone:
                arguments["alone"] = True
            arguments["span"] = self.traveller.span
            if among:
                edges, candidates = self.edges_with_works_of(among), f"{candidates} AND works IS NULL"
        if self.has_links and any_links:
            arguments |= self.priced_links(candidates)
        return self.call(function, arguments | self.trips(), edges)

    def tradeoff(self) -> str:
        """With no prices given, a link's build cost is its length. No link helps a place on a closed way."""
        trips = self.trips()
        for name in ("origins", "destinations"):
            if self.improves and trips[name]:
                trips[name] = f"SELECT * FROM {trips[name]} WHERE NOT closed"
        return self.call("doap_invest_tradeoff", self.allowed_links() | trips)

    def every_work(self) -> str:
        """How each origin fares if all works are done."""
        return self.effect(f"SELECT array_agg(DISTINCT work) AS works FROM {self.town.routable.network} "
                           "WHERE work IS NOT NULL")

    def effect(self, built: Optional[str], origins: Optional[Table] = None) -> str:
        """How each origin, or each of some, fares with the rows of a query built."""
        trips: SqlArguments = {**self.trips(), "origins": origins or self.town.routable.doors}
        # A trip to the nearest place has a length, which says more than whether it is within reach.
        if self.nearest and self.horizon:
            trips.update(objective="mean", horizon=NO_ROUTE)
        return self.call("doap_plan_effect", {"built": built, **trips})

    def routes(self, links: Links, condition: str, origins: str, effect: Effect) -> str:
        """The trips from some origins that the links which meet a condition shorten most."""
        trips = self.trips()
        everywhere = self.town.routable.doors or f"SELECT id AS vertex FROM {effect}"
        trips.update(objective="mean", horizon=NO_ROUTE, origins=origins,
                     destinations=trips["destinations"] or everywhere)
        return self.call("doap_plan_routes", {"built": f"SELECT * FROM {links} WHERE {condition}", **trips})


def literal(value: Union[Table, str, float, bool]) -> str:
    if isinstance(value, (Table, str)):
        return "'" + str(value).replace("'", "''") + "'"
    return str(value).lower() if isinstance(value, bool) else f"{value:.15g}"


def choose_question(db: Database, town: Town, profile: Profile, trips: TripsBrief, links: LinksBrief,
                    listing: Listing) -> Question:
    objective, horizon = trips.objective_for(town.few_trips), trips.horizon
    if objective == "reach" and not horizon:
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
