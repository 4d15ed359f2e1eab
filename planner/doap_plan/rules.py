"""Rules on OpenStreetMap's tags, as a profile writes them.

A rule is some conditions with spaces between them, and holds if they all do:

    highway=path,track    the tag has one of these values
    foot!=yes,official    it has none of them, or is absent
    tunnel                it is there, and is not "no"
    !tunnel               it is absent, or "no"
    maxspeed>=70          it is a number, and at least this. Speeds in mph count as km/h
"""

import re
from typing import Callable, Iterable

Tags = dict[str, str]
Condition = Callable[[Tags], bool]

CONDITION = re.compile(r"!(?P<absent>[^\s=!>]+)|(?P<key>[^\s=!>]+)(?:(?P<sign>=|!=|>=)(?P<values>[^=]+))?")


def number_in(value: str) -> float:
    found = re.match(r"(-?\d+(?:\.\d+)?) *(mph)?", value)
    return float(found[1]) * (1.609344 if found[2] else 1) if found else float("nan")


def read_condition(text: str) -> tuple[str, Condition]:
    """The key that a condition asks about, and the test. Raises ValueError if it is none."""
    found = CONDITION.fullmatch(text)
    if not found:
        raise ValueError(text)
    key, sign = found["absent"] or found["key"], found["sign"]
    if not sign:
        absent = bool(found["absent"])
        return key, lambda tags: (tags.get(key, "no") == "no") == absent
    if sign == ">=":
        least = float(found["values"])
        return key, lambda tags: number_in(tags.get(key, "")) >= least
    values, wanted = set(found["values"].split(",")), sign == "="
    return key, lambda tags: (key in tags and not values.isdisjoint(map(str.strip, tags[key].split(";")))) == wanted


class Rules:
    """Holds for some tags if any of its rules does."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        # A long list of values may go on after a comma and a line break.
        rules = [[read_condition(part) for part in re.sub(r",\s+", ",", text).split() or [""]] for text in texts]
        self.keys = {key for rule in rules for key, _ in rule}
        self.tests = [[test for _, test in rule] for rule in rules]

    def __call__(self, tags: Tags) -> bool:
        for rule in self.tests:
            for test in rule:
                if not test(tags):
                    break
            else:
                return True
        return False

    @classmethod
    def exactly(cls, key: str, value: str) -> "Rules":
        """The rule for one tag, whose key and value may have any letters."""
        rules = cls()
        rules.keys, rules.tests = {key}, [[lambda tags: value in tags.get(key, "").split(";")]]
        return rules
