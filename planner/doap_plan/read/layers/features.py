"""The features of a user's file, and the columns that it may have."""

import math
import re
from collections import Counter
from dataclasses import dataclass
from typing import Callable, NamedTuple, Optional

from ...base import Refusal, listed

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
    purpose: Optional[str] = None
    counts: Optional[str] = None    # of each group, as an array in SQL's form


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
    purpose: str = ""               # the one that the user named
    groups: tuple[str, ...] = ()    # and those that count some of the people

    def keys(self, has_build_cost: bool) -> list[str]:
        keys = ["id", "name"]
        if self.weight is not None:
            keys += ["weight"]
        if self.through_only:
            keys += ["through_only"]
        if self.prices:
            keys += ["kind", "build_cost", "build_cost_per_length", "bridged"]
        if self.works and has_build_cost:
            keys += ["kind", "build_cost", "work", *COSTS]
        if self.verdict:
            keys += ["kind", "verdict"]
        return keys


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
        self.columns = {key: positions[name] for key in wanted.keys("build_cost" in positions)
                        for name in reversed(names[key]) if name in positions}
        self.decimal_comma = decimal_comma
        for name in (wanted.weight, "verdict" if wanted.verdict else None, wanted.purpose, *wanted.groups):
            if name and name.lower() not in positions:
                raise Refusal(f"{file} has no column {name}. Its columns are: {listed(columns) or 'none'}.")
        if wanted.purpose:
            self.columns["purpose"] = positions[wanted.purpose.lower()]
        self.groups = {name: positions[name.lower()] for name in wanted.groups}

    def feature(self, shape: str, value: Callable[[int], str], own_id: object, place: str) -> Feature:
        """value gives the text in a column, and place says where the row is, for messages."""
        cells = {key: value(position) for key, position in self.columns.items()}

        def figure(key: str) -> Optional[float]:
            return self.amount(cells[key], f"{place}: {key}", signed=key in COSTS) if cells.get(key) else None

        def flag(key: str) -> Optional[bool]:
            if cells.get(key, "").lower() not in FLAGS:
                raise Refusal(f'{place}: {key} is "{cells[key]}", which is not true or false.')
            return FLAGS[cells[key].lower()] if cells.get(key) else None

        verdict = " ".join(cells.get("verdict", "").lower().split())
        if verdict not in VERDICTS:
            raise Refusal(f'{place}: the verdict is "{cells["verdict"]}", and not {IMPOSSIBLE} or {EXISTS}.')
        weight = cells.get("weight", "1")
        return Feature(
            shape=shape, id=cells.get("id") or str(own_id), name=cells.get("name") or None,
            weight=self.amount(weight, f"{place}: the weight") if weight else None,
            kind=cells.get("kind") or None,
            build_cost=figure("build_cost"), build_cost_per_length=figure("build_cost_per_length"),
            through_only=bool(flag("through_only")), bridged=flag("bridged"),
            cost=figure("cost"), reverse_cost=figure("reverse_cost"),
            new_cost=figure("new_cost"), new_reverse_cost=figure("new_reverse_cost"),
            work=cells.get("work") or None, verdict=VERDICTS[verdict],
            purpose=cells.get("purpose") or None, counts=self.counts(value, place))

    def counts(self, value: Callable[[int], str], place: str) -> Optional[str]:
        if not self.groups:
            return None
        cells = {name: value(position) for name, position in self.groups.items()}
        figures = [repr(self.amount(cell, f"{place}: {name}")) if cell else "NULL" for name, cell in cells.items()]
        return "{" + ",".join(figures) + "}"

    def amount(self, text: str, what: str, signed: bool = False) -> float:
        if self.decimal_comma and re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
            raise Refusal(f'{what} "{text}" may have a thousands separator or a decimal mark. '
                          "Remove the first, or add a 0 after the decimals.")
        value = number(text, what, self.decimal_comma)
        if value < 0 and not signed:
            raise Refusal(f"{what} is {text}, which is negative.")
        return value
