"""Chooses the question that suits the town, and writes it as SQL."""

from dataclasses import dataclass
from typing import Optional, Union

from ..database import Database
from ..ground.town import Town
from ..messages import Noun
from ..profile import LINK, LinkRules, Traveller
from ..settings import LENGTH, Settings
from ..table import Table
from .tables import Effect, Links

LINKS = 10
NO_ROUTE = 1e8          # a horizon beyond every real trip

Arguments = dict[str, Union[Table, str, float, bool, None]]


@dataclass(frozen=True)
class Question:
    town: Town
    traveller: Traveller
    rules: LinkRules
    objective: str
    horizon: Optional[float]
    length: Optional[float]
    links: Optional[int]
    budget: Optional[float]
    alone: bool             # each link is scored by itself, and not after those above it
    nearest: bool
    spacing: Optional[float]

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

    def trips(self) -> Arguments:
        routable = self.town.routable
        return {"objective": self.objective, "horizon": self.horizon, "origins": routable.doors,
                "destinations": routable.entrances, "nearest": self.nearest or None,
                "directed": routable.directed or None, "tolerance": self.town.frame.tolerance or None,
                "cost_per_length": 1 if self.town.hindrances.costed else None}

    def allowed_links(self, candidates: Optional[str] = None) -> Arguments:
        town = self.town
        if candidates or town.proposals:
            return {"max_length": self.length, "candidates": candidates or town.proposals, "terrain": town.terrain}
        return {"max_length": self.length, "spacing": self.spacing,
                "avoid": f"SELECT geom FROM {town.obstacles.barriers} "
                         f"UNION ALL SELECT geom FROM {town.routable.network} WHERE stops_links",
                "min_saving": self.rules.least_saving or None, "terrain": town.terrain,
                "max_slope": self.rules.steepest if town.terrain else None}

    def call(self, function: str, arguments: Arguments, edges: Optional[str] = None) -> str:
        named = [f"{name} => {literal(value)}" for name, value in arguments.items() if value is not None]
        return f"{function}({', '.join([literal(edges or self.town.routable.network), *named])})"

    def ranking(self, among: Optional[str] = None, any_links: bool = True) -> str:
        """among follows FROM, and gives the only rows that may be chosen. any_links says whether some are links."""
        obstacles, edges = self.town.obstacles, None
        candidates = among and f"SELECT seq AS id, geom FROM {among}" + " AND works IS NULL" * self.improves
        links: Arguments = {
            **self.allowed_links(candidates), "build_cost": self.rules.price,
            "build_cost_per_length": self.rules.price_per_metre,
            "crossings": obstacles.crossings if obstacles.crossing_kinds else None}
        if not (self.has_links and any_links):
            links = {}
        if among and self.improves:
            # The other works keep their price, so that their edges are still there for places to join.
            kept = f"work IN (SELECT unnest(works) FROM {among})"
            edges = f"SELECT {'source, target, ' * self.town.frame.has_ids}cost, reverse_cost, through_only, geom, " \
                    "work, kind, build_cost, CASE WHEN kept THEN new_cost ELSE -1 END AS new_cost, " \
                    "CASE WHEN kept THEN new_reverse_cost ELSE -1 END AS new_reverse_cost " \
                    f"FROM (SELECT *, {kept} AS kept FROM {self.town.routable.network}) edges"
        return self.call("doap_improve" if self.improves else "doap_invest_rank" if self.alone else "doap_invest",
                         {"links": self.links, "budget": self.budget, "alone": self.improves and self.alone or None,
                          "span": self.traveller.span if self.improves else None, **links, **self.trips()}, edges)

    def tradeoff(self) -> str:
        """With no prices given, a link's build cost is its length. No link helps a place on a closed way."""
        trips = self.trips()
        if self.improves:
            trips.update({name: trips[name] and f"SELECT * FROM {trips[name]} WHERE NOT closed"
                          for name in ("origins", "destinations")})
        return self.call("doap_invest_tradeoff", {**self.allowed_links(), **trips})

    def every_work(self) -> str:
        """How each origin fares if all works are done."""
        return self.effect(f"SELECT array_agg(DISTINCT work) AS works FROM {self.town.routable.network} "
                           "WHERE work IS NOT NULL")

    def effect(self, built: Optional[str], origins: Optional[Table] = None) -> str:
        """How each origin, or each of some, fares with the rows of a query built."""
        trips: Arguments = {**self.trips(), "origins": origins or self.town.routable.doors}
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


def choose_question(db: Database, settings: Settings, town: Town) -> Question:
    objective = settings.objective_for(town.few_trips)
    length = settings.length or (None if town.proposals else LENGTH)
    spacing = settings.longest_link * settings.profile.links.spacing if settings.spacing is None else settings.spacing
    return Question(
        town, settings.profile.traveller, settings.profile.links, objective,
        horizon=settings.horizon or (settings.profile.traveller.horizon if objective == "reach" else None),
        length=length,
        links=settings.links or (None if settings.budget else db.count(town.proposals) if town.proposals else LINKS),
        budget=settings.budget,
        alone=settings.alone or (town.proposals is not None and not settings.budget),
        nearest=town.ends is not None and not settings.to_all,
        spacing=spacing or None)
