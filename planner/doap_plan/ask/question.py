"""Chooses the question that suits the town, and writes it as SQL."""

from dataclasses import dataclass
from typing import Optional, Union

from ..database import Database
from ..ground.town import Town
from ..messages import Noun
from ..profile import Links
from ..settings import LENGTH, Settings

WALK = 800              # metres: about ten minutes on foot
LINKS = 10
NO_ROUTE = 1e8          # a horizon beyond every real trip
AVOID = "SELECT geom FROM barriers UNION ALL SELECT geom FROM network WHERE stops_links"

Arguments = dict[str, Union[str, float, bool, None]]


@dataclass(frozen=True)
class Question:
    town: Town
    rules: Links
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
        return self.town.origins or Noun("junction", "junctions")

    @property
    def figure_is_share(self) -> bool:
        """Whether an origin's figure is the share of places within its reach, and not a distance."""
        return self.objective == "reach" and not self.nearest

    @property
    def counts_newcomers(self) -> bool:
        """Whether the gain is the origins that a link brings within reach of a destination."""
        return self.objective == "reach" and self.nearest

    def trips(self) -> Arguments:
        town = self.town
        return {"objective": self.objective, "horizon": self.horizon, "origins": "doors" if town.origins else None,
                "destinations": "entrances" if town.has_entrances else None, "nearest": self.nearest or None,
                "directed": town.directed or None, "tolerance": town.tolerance or None}

    def allowed_links(self, candidates: Optional[str] = None) -> Arguments:
        terrain = "terrain" if self.town.terrain else None
        if candidates or self.town.proposals:
            return {"max_length": self.length, "candidates": candidates or "proposals", "terrain": terrain}
        return {"max_length": self.length, "spacing": self.spacing, "avoid": AVOID,
                "min_saving": self.rules.least_saving or None, "terrain": terrain,
                "max_slope": self.rules.steepest if terrain else None}

    def ranking(self, candidates: Optional[str] = None) -> str:
        prices: Arguments = {"build_cost": self.rules.price, "build_cost_per_length": self.rules.price_per_metre,
                             "crossings": "crossings" if self.town.crossings else None}
        return call("doap_invest_rank" if self.alone else "doap_invest",
                    {"links": self.links, "budget": self.budget, **self.allowed_links(candidates), **prices,
                     **self.trips()})

    def tradeoff(self) -> str:
        """With no prices given, a link's build cost is its length."""
        return call("doap_invest_tradeoff", {**self.allowed_links(), **self.trips()})

    def effect(self, links: Optional[str], **changes: str) -> str:
        """How each origin fares with the links that meet a condition, or with none."""
        trips = self.trips()
        # A trip to the nearest place has a length, which says more than whether it is within reach.
        if self.nearest and self.horizon:
            trips.update(objective="mean", horizon=NO_ROUTE)
        return call("doap_plan_effect", {"built": links and f"SELECT * FROM links WHERE {links}", **trips, **changes})

    def routes(self, links: str, origins: str) -> str:
        """The trips from some origins that the links which meet a condition shorten most."""
        trips = self.trips()
        everywhere = "doors" if self.town.origins else "SELECT id AS vertex FROM effect"
        trips.update(objective="mean", horizon=NO_ROUTE, origins=origins,
                     destinations=trips["destinations"] or everywhere)
        return call("doap_plan_routes", {"built": f"SELECT * FROM links WHERE {links}", **trips})


def literal(value: Union[str, float, bool]) -> str:
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    return str(value).lower() if isinstance(value, bool) else f"{value:.15g}"


def call(function: str, arguments: Arguments) -> str:
    lines = [f"{function}('network'"]
    for argument in (f"{name} => {literal(value)}" for name, value in arguments.items() if value is not None):
        if len(lines[-1]) + len(argument) > 90:
            lines[-1] += ","
            lines.append("    " + argument)
        else:
            lines[-1] += ", " + argument
    return "\n".join(lines) + ")"


def choose_question(db: Database, settings: Settings, town: Town) -> Question:
    objective = settings.objective_for(town.few_trips)
    length = settings.length or (None if town.proposals else LENGTH)
    return Question(
        town, settings.profile.links, objective,
        horizon=settings.horizon or (WALK if objective == "reach" else None),
        length=length,
        links=settings.links or (None if settings.budget else db.count("proposals") if town.proposals else LINKS),
        budget=settings.budget,
        alone=settings.alone or (town.proposals and not settings.budget),
        nearest=town.destinations is not None and not settings.to_all,
        spacing=settings.longest_link / 10 if settings.spacing is None else settings.spacing or None)
