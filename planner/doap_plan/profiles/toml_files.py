"""Reads a profile from its TOML file and those that it extends, and checks it."""

import difflib
import json
import math
import re
import tomllib
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from typing import Any, TypeVar

from ..base import Refusal, listed, may_be_thousands
from .rules import BadRule, Rules
from .sections import CROSSING, LINK, Destination, Errand, Land, Obstacle, Profile, Slope, Stop, Work

SHIPPED = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}
DEFAULT = SHIPPED["foot"]
INHERITED = "..."   # in a list, stands for that of the profile that is extended

# The headings that have an entry under each of any names.
ENTRIES: dict[str, type] = {"destinations": Destination, "everyday": Errand, "obstacles": Obstacle, "land": Land,
                            "stops": Stop, "works": Work}

Toml = dict[str, Any]
Section = TypeVar("Section")


def check_thousands(text: str, name: str) -> None:
    """TOML reads 15.000 as 15."""
    for key, number in re.findall(r"\b(price\w*|horizon)\s*=\s*([\d.+]+)", re.sub("#.*", "", text)):
        if may_be_thousands(number):
            raise Refusal(f"{name}: {key} = {number} may have a thousands separator or a decimal point. "
                          f"Write {number.replace('.', '_')}, or {number}0.")


def read_value(kind: Any, value: object, where: str) -> object:
    if kind is Rules:
        if not isinstance(value, list) or not all(isinstance(rule, str) for rule in value):
            raise Refusal(f'{where} must be a list of rules, such as ["highway=path"].')
        try:
            return Rules(value)
        except BadRule as error:
            raise Refusal(f"{where}: {error}") from error
    if kind == list[str]:
        if not isinstance(value, list) or not all(isinstance(word, str) for word in value):
            raise Refusal(f'{where} must be a list of names, such as ["link"].')
        return value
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


def check_new_entries(table: Toml, default: Toml, name: str) -> None:
    """An entry of the user's own has rules. One that has none is most likely a slip for one that exists."""
    for section, rules in (("destinations", ["tags"]), ("obstacles", ["lines", "areas", "kind"]),
                           ("stops", ["ways", "nodes", "steepest"]), ("works", ["one"])):
        for key, entry in check_keys(table[section], [], f"{name}: {section}").items():
            likely = difflib.get_close_matches(key.lower(), [*default[section]], 1, 0.7)
            if likely and key not in default[section] and not (isinstance(entry, dict) and any(map(entry.get, rules))):
                raise Refusal(f"{name}: [{section}.{key}] is new, and has no {listed(rules[:2], 'or')}. "
                              f"Did you mean [{section}.{likely[0]}]?")


def check_keys(table: object, known: list[str], where: str) -> Toml:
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
        return [rule for given in change for rule in (base if given == INHERITED else [given])]
    return change


def find_file(name: object, folder: Path, where: str) -> Path:
    if isinstance(name, str) and (path := folder / Path(name).expanduser()).is_file():
        return path.resolve()
    if not isinstance(name, str) or name not in SHIPPED:
        raise Refusal(f"{where}={name} is no file, and not {listed([*SHIPPED], 'or')}.")
    return SHIPPED[name]


def read_table(path: Path, name: str, extending: tuple[Path, ...] = ()) -> Toml:
    """The profile that a file extends, with that file's changes. name is for messages."""
    try:
        text = path.read_text(encoding="utf-8-sig")
        changes = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise Refusal(f"{name} is not TOML in UTF-8: {error}.") from error
    check_thousands(text, name)
    if path == DEFAULT:
        return changes
    # A copy of child.toml may well be called child, and extend the real one.
    extends = changes.pop("extends", "foot")
    parent = SHIPPED.get(str(extends)) or find_file(extends, path.parent, f"{name}: extends")
    if parent in (path, *extending):
        raise Refusal(f"{name} extends {extends}, which leads back to it.")
    base = read_table(parent, extends, (path, *extending))
    table = check_keys(merge(base, changes), [key.name for key in fields(Profile)], name)
    check_new_entries(table, base, name)
    return table


def check_figures(profile: Profile, name: str) -> None:
    """What the types of the keys do not say."""
    for where, kind in [*(("[traveller] works", kind) for kind in profile.traveller.works if kind != LINK),
                        *((f"[stops.{key}] work", stop.work) for key, stop in profile.stops.items() if stop.work)]:
        if kind not in profile.works:
            raise Refusal(f"{name}: {where} has {kind}, which is not {listed([*profile.works], 'or')}.")
    for kind in profile.links.grudged:
        if not profile.of_kind(kind):
            raise Refusal(f"{name}: [links] grudged has {kind}, which is no kind of obstacle.")
    for kind, errand in profile.everyday.items():
        if errand.weight and kind not in profile.destinations:
            raise Refusal(f"{name}: [everyday] has {kind}, which is not under [destinations]. Those are "
                          f"{listed([*profile.destinations])}.")
    if not profile.traveller.works:
        raise Refusal(f'{name}: [traveller] works is empty. For new paths only, write ["link"].')
    if not profile.traveller.horizon:
        raise Refusal(f"{name}: [traveller] horizon must be more than 0.")
    if profile.links.spacing > 1:
        raise Refusal(f"{name}: [links] spacing is a share of the longest link. For metres, use --spacing.")
    if profile.riding.pushing < 1:
        raise Refusal(f"{name}: [riding] pushing multiplies a length, and must be 1 or more.")
    if 0 in (profile.works[CROSSING].price, profile.works[CROSSING].price_one_way):
        raise Refusal(f"{name}: both prices of [works.crossing] must be more than 0.")
    for key, work in profile.works.items():
        if not (work.price or work.price_per_metre):
            raise Refusal(f"{name}: [works.{key}] needs a price of more than 0.")


def table_of(name: str) -> Toml:
    return read_table(find_file(name, Path(), "--profile") if name else DEFAULT, name)


def read_entry(heading: str, key: str, entry: object, name: str) -> object:
    given = check_keys(entry, [], f"{name}: {heading}.{key}")
    return read_section(ENTRIES[heading], {"kind": key, **given} if heading == "obstacles" else given,
                        f"{name}: [{heading}.{key}]")


def read_profile(name: str) -> Profile:
    table = table_of(name)
    sections: Toml = {}
    for heading in fields(Profile):
        given = table[heading.name]
        if heading.name in ENTRIES:
            sections[heading.name] = {key: read_entry(heading.name, key, entry, name) for key, entry in given.items()}
        else:
            sections[heading.name] = read_section(heading.type, given, f"{name}: [{heading.name}]")
    profile = Profile(**sections)
    check_figures(profile, name)
    return profile


def as_toml(table: Toml, path: str = "") -> str:
    text = f"\n[{path}]\n" if path and not all(isinstance(value, dict) for value in table.values()) else ""
    for key, value in sorted(table.items(), key=lambda item: isinstance(item[1], dict)):
        name = key if key.isidentifier() else json.dumps(key, ensure_ascii=False)
        text += as_toml(value, f"{path}.{name}".lstrip(".")) if isinstance(value, dict) else \
            f"{name} = {json.dumps(value, ensure_ascii=False)}\n"
    return text


def show_profile(name: str) -> str:
    """The default profile as it is written, or another with all that it takes from those that it extends."""
    read_profile(name)
    return as_toml(table_of(name)).lstrip() if name else DEFAULT.read_text(encoding="utf-8")
