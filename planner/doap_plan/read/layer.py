"""The features of a user's file, and the columns that it may have."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from typing import Callable, NamedTuple, Optional

from ..messages import Refusal, listed

# The names that each column may have. A shapefile cuts them to ten letters.
NAMES = {"id": ["id", "stop_id"], "name": ["name", "stop_name"], "weight": ["weight"], "kind": ["kind", "kinds"],
         "build_cost": ["build_cost"], "build_cost_per_length": ["build_cost_per_length", "build_co_1"],
         "through_only": ["through_only", "through_on"], "bridged": ["bridged"], "cost": ["cost"],
         "reverse_cost": ["reverse_cost", "reverse_co"], "new_cost": ["new_cost"],
         "new_reverse_cost": ["new_reverse_cost", "new_revers"], "work": ["work"], "verdict": ["verdict"]}
EXISTS, IMPOSSIBLE = "exists", "impossible"
VERDICTS = {"": None, EXISTS: EXISTS, "already there": EXISTS, IMPOSSIBLE: IMPOSSIBLE, "cannot be built": IMPOSSIBLE}
COSTS = ["cost", "reverse_cost", "new_cost", "new_reverse_cost"]
FLAGS = {**dict.fromkeys(["", "0", "0.0", "f", "false", "n", "no"], False),
         **dict.fromkeys(["1", "1.0", "t", "true", "y", "yes"], True)}


class Feature(NamedTuple):
    shape: str                      # in any form that PostGIS reads
    id: str
    name: Optional[str] = None
    weight: Optional[float] = 1     # None if its cell is empty
    kind: Optional[str] = None
    build_cost: Optional[float] = None
    build_cost_per_length: Optional[float] = None
    through_only: bool = False
    bridged: Optional[bool] = None  # None if its cell is empty
    cost: Optional[float] = None
    reverse_cost: Optional[float] = None
    new_cost: Optional[float] = None
    new_reverse_cost: Optional[float] = None
    work: Optional[str] = None
    verdict: Optional[str] = None


@dataclass
class Layer:
    name: str
    srid: Optional[int]             # None if the file does not say
    features: list[Feature]
    shapeless: int = 0              # rows left out for having no geometry

    def number_if_alike(self) -> None:
        """Some programs give every new feature the id 0. Such ids say nothing, so rows are numbered."""
        if len(self.features) > 1 and len({feature.id for feature in self.features}) == 1:
            self.features = [feature._replace(id=str(row)) for row, feature in enumerate(self.features, 1)]

    def tell_apart(self) -> list[str]:
        """Put (2), (3) and so on after ids that are repeated. Returns those."""
        seen: Counter[str] = Counter()
        for at, feature in enumerate(self.features):
            seen[feature.id] += 1
            if seen[feature.id] > 1:
                self.features[at] = feature._replace(id=f"{feature.id} ({seen[feature.id]})")
        return [name for name, times in seen.items() if times > 1]


@dataclass(frozen=True)
class Wanted:
    """The columns to read, besides id and name."""

    weight: Optional[str] = None    # the one that the user named, or "" for one called weight if there is one
    prices: bool = False
    through_only: bool = False
    works: bool = False             # those of doap_improve, if there is a build_cost
    verdict: bool = False


def number(text: str, what: str, decimal_comma: bool = False) -> float:
    try:
        value = float(text.replace(",", ".") if decimal_comma else text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise Refusal(f'{what} is "{text}", which is not a number.' if text else f"{what} is empty.")
    return value


class Fields:
    """Makes features from the rows of one layer."""

    def __init__(self, file: str, columns: list[str], wanted: Wanted, decimal_comma: bool = False) -> None:
        positions = {column.strip().lower(): i for i, column in enumerate(columns)}
        names = {**NAMES, "weight": [wanted.weight.lower()]} if wanted.weight else NAMES
        read = ["id", "name"] + ["weight"] * (wanted.weight is not None) + ["through_only"] * wanted.through_only \
            + ["kind", "build_cost", "build_cost_per_length", "bridged"] * wanted.prices \
            + ["kind", "build_cost", "work", *COSTS] * (wanted.works and "build_cost" in positions) \
            + ["kind", "verdict"] * wanted.verdict
        self.columns = {key: positions[name] for key in read for name in reversed(names[key]) if name in positions}
        self.decimal_comma = decimal_comma
        lacking = wanted.weight if wanted.weight and "weight" not in self.columns else \
            "verdict" if wanted.verdict and "verdict" not in self.columns else None
        if lacking:
            raise Refusal(f"{file} has no column {lacking}. Its columns are: {listed(columns) or 'none'}.")

    def feature(self, shape: str, value: Callable[[int], str], own_id: object, place: str) -> Feature:
        """value gives the text in a column, and place says where the row is, for messages."""
        cells = {key: value(position) for key, position in self.columns.items()}
        prices = [self.amount(cells[key], f"{place}: {key}") if cells.get(key) else None
                  for key in ("build_cost", "build_cost_per_length")]
        costs = [self.amount(cells[key], f"{place}: {key}", signed=True) if cells.get(key) else None for key in COSTS]
        for key in ("through_only", "bridged"):
            if cells.get(key, "").lower() not in FLAGS:
                raise Refusal(f'{place}: {key} is "{cells[key]}", which is not true or false.')
        if (verdict := " ".join(cells.get("verdict", "").lower().split())) not in VERDICTS:
            raise Refusal(f'{place}: the verdict is "{cells["verdict"]}", and not {IMPOSSIBLE} or {EXISTS}.')
        weight = self.amount(cells.get("weight", "1"), f"{place}: the weight") if cells.get("weight", "1") else None
        return Feature(shape, cells.get("id") or str(own_id), cells.get("name") or None, weight,
                       cells.get("kind") or None, prices[0], prices[1], FLAGS[cells.get("through_only", "").lower()],
                       FLAGS[cells["bridged"].lower()] if cells.get("bridged") else None,
                       costs[0], costs[1], costs[2], costs[3], cells.get("work") or None, VERDICTS[verdict])

    def amount(self, text: str, what: str, signed: bool = False) -> float:
        if self.decimal_comma and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
            raise Refusal(f'{what} "{text}" may have a thousands separator or a decimal mark. '
                          "Remove the first, or add a 0 after the decimals.")
        value = number(text, what, self.decimal_comma)
        if value < 0 and not signed:
            raise Refusal(f"{what} is {text}, which is negative.")
        return value
