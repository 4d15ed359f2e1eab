"""Chooses the question that suits the town, and writes it as SQL."""

from dataclasses import dataclass
from typing import Optional, Union

from .database import Database
from .settings import Settings
from .town import Noun, Town

WALK = 800              # metres: about ten minutes on foot
LENGTH = 200
LINKS = 10
FEW_PLACES = 2000       # up to here, all trips between places can be summed with no horizon
NO_ROUTE = 1e8          # a horizon beyond every real trip

Argument = Union[str, float, bool, None]


@dataclass(frozen=True)
class Question:
    town: Town
    objective: str
    horizon: Optional[float]
    length: Optional[float]
    links: int
    spacing: Optional[float]
    tolerance: float
    proposals: bool

    @property
    def origins(self) -> Noun:
        return self.town.origins or Noun("junction", "junctions")

    @property
    def figure_is_share(self) -> bool:
        """Whether an origin's figure is the share of places within its reach, and not a distance."""
        return self.objective == "reach" and not self.town.destinations

    def trips(self) -> dict[str, Argument]:
        return {"objective": self.objective, "horizon": self.horizon,
                "origins": "origins" if self.town.origins else None,
                "destinations": "destinations" if self.town.destinations else None,
                "nearest": True if self.town.destinations else None, "tolerance": self.tolerance or None}

    def allowed_links(self) -> dict[str, Argument]:
        if self.proposals:
            return {"max_length": self.length, "candidates": "proposals"}
        return {"max_length": self.length, "spacing": self.spacing,
                "avoid": "barriers" if self.town.barriers else None}

    def ranking(self) -> str:
        return call("doap_plan_rank", {"links": self.links, **self.allowed_links(), **self.trips()})

    def tradeoff(self) -> str:
        return call("doap_plan_tradeoff", {**self.allowed_links(), **self.trips()})

    def effect(self, seq: Optional[int]) -> str:
        """How each origin fares with one of the ranked links, or with none."""
        trips = self.trips()
        # A trip to the nearest place has a length, which says more than whether it is within reach.
        if self.town.destinations and self.objective == "reach":
            trips.update(objective="mean", horizon=NO_ROUTE)
        return call("doap_plan_effect", {"built": f"SELECT * FROM links WHERE seq = {seq}" if seq else None, **trips})


def literal(value: Union[str, float, bool]) -> str:
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    return str(value).lower() if isinstance(value, bool) else f"{value:.15g}"


def call(function: str, arguments: dict[str, Argument]) -> str:
    lines = [f"{function}('streets'"]
    for argument in (f"{name} => {literal(value)}" for name, value in arguments.items() if value is not None):
        if len(lines[-1]) + len(argument) > 80:
            lines[-1] += ","
            lines.append("    " + argument)
        else:
            lines[-1] += ", " + argument
    return "\n".join(lines) + ")"


def choose_question(db: Database, settings: Settings, town: Town) -> Question:
    objective = settings.objective
    if objective is None:
        few = not town.destinations and db.count("origins" if town.origins else "streets") <= FEW_PLACES
        objective = "mean" if few and settings.horizon is None else "reach"
    length = settings.length or (None if settings.proposals else LENGTH)
    return Question(
        town, objective,
        horizon=settings.horizon or (WALK if objective == "reach" else None),
        length=length,
        links=settings.links or (db.count("proposals") if settings.proposals else LINKS),
        spacing=(length or LENGTH) / 10 if settings.spacing is None else settings.spacing or None,
        tolerance=settings.tolerance,
        proposals=settings.proposals is not None)
