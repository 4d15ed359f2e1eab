"""A profile: what the tags of a map mean to someone on foot, and what links cost."""

import difflib
import json
import math
import re
import tomllib
from dataclasses import MISSING, dataclass, field, fields, is_dataclass
from pathlib import Path
from typing import Any, NewType, Optional, TypeVar

from .messages import Refusal, listed
from .rules import BadRule, Rules, Tags

PROFILES = Path(__file__).with_name("profiles")
DEFAULT = PROFILES / "foot.toml"
DEFAULT_RULES = "..."   # in a list of rules, stands for those of the default profile

Table = dict[str, Any]
Section = TypeVar("Section")
Slope = NewType("Slope", float)     # rise over run

PUBLIC, PRIVATE, CLOSED = "public", "private", "closed"


@dataclass(frozen=True)
class Walking:
    ways: Rules
    never: Rules
    allowed: Rules
    needs_pavement: Rules
    pavement: Rules
    private: Rules
    closed: Rules
    off_ground: Rules
    covered: Rules
    sidewalks: Rules
    squares: Rules
    car_parks: Rules

    def access(self, tags: Tags) -> str:
        if self.never(tags) or not self.ways(tags):
            return CLOSED
        if self.allowed(tags):
            return PUBLIC
        if self.needs_pavement(tags) and not self.pavement(tags):
            return CLOSED
        return PRIVATE if self.private(tags) else CLOSED if self.closed(tags) else PUBLIC


@dataclass(frozen=True)
class Gates:
    never: Rules
    locked: Rules
    allowed: Rules
    private: Rules
    closed: Rules
    entrances: Rules
    clearance: float

    def access(self, tags: Tags) -> str:
        if self.never(tags):
            return CLOSED
        if self.allowed(tags) and not self.locked(tags):
            return PUBLIC
        if self.closed(tags) and not self.private(tags):
            return CLOSED
        return PRIVATE if self.locked(tags) or self.private(tags) else PUBLIC


@dataclass(frozen=True)
class Gaps:
    width: float
    kerb: float
    half_street: float
    detour: float
    streets: Rules
    uneven: Rules
    dead_ends: Rules


@dataclass(frozen=True)
class Homes:
    certain: Rules
    possible: Rules
    other_use: Rules
    other_land: Rules
    smallest: float
    count: str
    streets: Rules


@dataclass(frozen=True)
class Destination:
    one: str
    many: str
    tags: Rules


@dataclass(frozen=True)
class LinkRules:
    price: float
    price_per_metre: float
    currency: str
    least_saving: float
    steepest: Slope
    least_gain: float
    hidden: Rules
    parks: Rules


@dataclass(frozen=True)
class Obstacle:
    words: str
    kind: str = ""
    lines: Rules = field(default_factory=Rules)
    areas: Rules = field(default_factory=Rules)
    unless_walked: bool = False
    closed: bool = False
    stops_doors: bool = False
    bridged: bool = False
    margin: float = 0
    price: float = 0
    price_per_metre: float = 0


@dataclass(frozen=True)
class Profile:
    walking: Walking
    gates: Gates
    gaps: Gaps
    homes: Homes
    links: LinkRules
    destinations: dict[str, Destination]
    obstacles: dict[str, Obstacle]

    def crossable(self) -> list[str]:
        """The kinds that are closed, but have a price at which the user may open them."""
        return [*{entry.kind: None for entry in self.obstacles.values() if entry.closed and entry.price}]

    def of_kind(self, kind: str) -> Optional[Obstacle]:
        named = [self.obstacles[kind]] if kind in self.obstacles else []
        return next((entry for entry in [*named, *self.obstacles.values()] if entry.kind == kind), None)


def read_value(kind: Any, value: object, where: str) -> object:
    if kind is Rules:
        if not isinstance(value, list) or not all(isinstance(rule, str) for rule in value):
            raise Refusal(f'{where} must be a list of rules, such as ["highway=path"].')
        try:
            return Rules(value)
        except BadRule as error:
            raise Refusal(f"{where}: {error}") from error
    if kind is Slope and isinstance(value, str) and re.fullmatch(r"\d+(\.\d+)? ?%", value):
        return float(value[:-1]) / 100
    if kind is Slope and isinstance(value, (int, float)) and 1 < value < math.inf:
        raise Refusal(f"{where} is rise over run, so {value:g} would allow a cliff. "
                      f"For {value:g}%, write {value / 100:g}.")
    if kind in (float, Slope):
        if isinstance(value, bool) or not isinstance(value, (int, float)) or not 0 <= value < math.inf:
            raise Refusal(f"{where} must be a number that is zero or more.")
        return float(value)
    if not isinstance(value, kind):
        raise Refusal(f"{where} must be {'true or false' if kind is bool else 'text in quotes'}.")
    return value


def guess(key: str, known: list[str]) -> str:
    if homes := [f"[{section.name}]" for section in fields(Profile)
                 if is_dataclass(section.type) and key in {own.name for own in fields(section.type)}]:
        return f"It goes under {listed(homes, 'or')}."
    return f"Did you mean {listed(difflib.get_close_matches(key.lower(), known, 1) or known, 'or')}?"


def check_new_entries(table: Table, default: Table, name: str) -> None:
    """An entry of the user's own has rules. One that has none is most likely a slip for one that exists."""
    for section, rules in (("destinations", ["tags"]), ("obstacles", ["lines", "areas", "kind"])):
        for key, entry in check_keys(table[section], [], f"{name}: {section}").items():
            likely = difflib.get_close_matches(key.lower(), [*default[section]], 1, 0.7)
            if likely and key not in default[section] and not (isinstance(entry, dict) and any(map(entry.get, rules))):
                raise Refusal(f"{name}: [{section}.{key}] is new, and has no {listed(rules[:2], 'or')}. "
                              f"Did you mean [{section}.{likely[0]}]?")


def check_keys(table: object, known: list[str], where: str) -> Table:
    if not isinstance(table, dict):
        raise Refusal(f"{where} must be a table.")
    for key in table:
        if known and key not in known:
            raise Refusal(f"{where} has no {'heading' if isinstance(table[key], dict) else 'key'} {key}. "
                          + guess(key, known))
    return table


def read_section(section: type[Section], given: object, where: str) -> Section:
    keys = {key.name: key for key in fields(section)}
    table = check_keys(given, [*keys], where)
    for name, key in keys.items():
        if name not in table and key.default is MISSING and key.default_factory is MISSING:
            raise Refusal(f"{where} needs the key {name}.")
    return section(**{name: read_value(keys[name].type, value, f"{where} {name}") for name, value in table.items()})


def merge(base: object, change: object) -> Any:
    if isinstance(base, dict) and isinstance(change, dict):
        return {**base, **{key: merge(base.get(key, {} if isinstance(value, dict) else []), value)
                           for key, value in change.items()}}
    if isinstance(base, list) and isinstance(change, list):
        return [rule for given in change for rule in (base if given == DEFAULT_RULES else [given])]
    return change


def read_table(name: str) -> Table:
    """The default profile, with the changes of the named one."""
    table = tomllib.loads(DEFAULT.read_text(encoding="utf-8"))
    if not name:
        return table
    shipped = {path.stem: path for path in sorted(PROFILES.glob("*.toml"))}
    path = Path(name).expanduser()
    if not path.is_file() and name not in shipped:
        raise Refusal(f"--profile={name} is no file, and not {listed([*shipped], 'or')}.")
    try:
        text = (path if path.is_file() else shipped[name]).read_text(encoding="utf-8-sig")
        return dict(merge(table, tomllib.loads(text)))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise Refusal(f"{name} is not TOML in UTF-8: {error}.") from error


def read_profile(name: str) -> Profile:
    table = check_keys(read_table(name), [key.name for key in fields(Profile)], name)
    check_new_entries(table, read_table(""), name)
    plain = {key.name: read_section(key.type, table[key.name], f"{name}: [{key.name}]")
             for key in fields(Profile) if key.name not in ("destinations", "obstacles")}
    destinations = {key: read_section(Destination, entry, f"{name}: [destinations.{key}]")
                    for key, entry in check_keys(table["destinations"], [], f"{name}: destinations").items()}
    obstacles = {key: read_section(Obstacle, {"kind": key, **check_keys(entry, [], f"{name}: obstacles.{key}")},
                                   f"{name}: [obstacles.{key}]")
                 for key, entry in check_keys(table["obstacles"], [], f"{name}: obstacles").items()}
    return Profile(**plain, destinations=destinations, obstacles=obstacles)


def as_toml(table: Table, path: str = "") -> str:
    text = f"\n[{path}]\n" if path and not all(isinstance(value, dict) for value in table.values()) else ""
    for key, value in sorted(table.items(), key=lambda item: isinstance(item[1], dict)):
        name = key if key.isidentifier() else json.dumps(key, ensure_ascii=False)
        text += as_toml(value, f"{path}.{name}".lstrip(".")) if isinstance(value, dict) else \
            f"{name} = {json.dumps(value, ensure_ascii=False)}\n"
    return text


def show_profile(name: str) -> str:
    """The default profile as it is written, or another with all that it takes from the default."""
    read_profile(name)
    return as_toml(read_table(name)).lstrip() if name else DEFAULT.read_text(encoding="utf-8")
