"""Rules on OpenStreetMap's tags, as a profile writes them. The head of foot.toml explains them."""

import math
import operator
import re
from typing import Callable, Iterable, NamedTuple, Optional

Tags = dict[str, str]

# Numbers are compared in metres, km/h and per cent.
UNITS = {"": 1, "m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": 0.3048, "feet": 0.3048, "'": 0.3048, "in": 0.0254,
         '"': 0.0254, "km/h": 1, "kmh": 1, "kph": 1, "mph": 1.609344, "knots": 1.852, "%": 1}
NUMBER = re.compile(r"""[~<>]?\s*([-+]?(?:\d+(?:[.,]\d+)?|\.\d+))\s*(km/h|[a-z]+|[%°'"])?(?:(?<=')\s*([\d.]+)")?""")
COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
SPEED_STEP = 5      # km/h; miles an hour are rounded to this, so that 20 mph is 30 and 30 mph is 50
AS_MAPPED = "as mapped: "
SIGNED = re.compile("level|layer|ele|temperature")

QUOTED = r""""[^"]*"|(?<=[=,])'[^']*'"""
KEY = r"[^\s=!<>,;*|&\"“”‘’()]*\w[^\s=!<>,;*|&\"“”‘’()]*"
CONDITION = re.compile(rf"!(?P<absent>{KEY})|(?P<key>{KEY})(?:(?P<sign>!?=|[<>]=?)(?P<values>.+))?")
FORMS = "Write key, !key, key=a,b, key!=a,b, key=* or key>=number."

# Mistakes that would leave a condition with nothing to match, and their cures.
SLIPS = [(r"[.…]+", 'For the rules that it would replace, write three full stops as a rule of their own: "...".'),
         (r"(?i:and|&+)", "Conditions need only a space between them."),
         (r"(?i:or|\|+)", "Make each choice a rule of its own."),
         (r"(?i:not)", "Write !key, or key!=value."),
         (r".*[“”‘’].*", "Use straight quotes."),
         (r"[^=]*=[^\"']*[;|].*", "Put commas between values."),
         (r"[^=]*=[^\"']*([^\"',]\*|(?<=[=,])\*[^,]).*", "A * stands only for a whole value. List the values in full."),
         (r"[^\"']*(==|=[<>]).*", FORMS),
         (r"!?[A-Z][a-z]+([=!<>].*)?", 'Keys are in small letters. Put a value that has spaces in quotes: name="A B".')]


class BadRule(ValueError):
    """Its message says what is wrong, and the likely cure."""


class Condition(NamedTuple):
    key: str
    holds: Callable[[Tags], bool]
    samples: list[str]      # values that it might hold for


def as_mapped(tags: Tags, key: str) -> Tags:
    """For a fact that replaces a tag. It keeps the mapper's own word, so that a rule which names that still holds."""
    return {AS_MAPPED + key: tags[key]} if key in tags else {}


def number_in(value: str, key: str = "") -> float:
    """NaN if there is none. A slope counts whichever way it goes."""
    found = NUMBER.match(value.strip().lower())
    if not found:
        return math.nan
    number = float(found[1].replace(",", "."))
    if found[2] == "°":
        number = 100 * math.tan(math.radians(number))
    else:
        number *= UNITS.get(found[2] or "", 1)
    if found[2] == "mph":
        number = SPEED_STEP * round(number / SPEED_STEP)
    if inches := found[3]:
        number += UNITS["in"] * number_in(inches)
    number = round(number, 9)       # Or 70 cm would be more than 0.7 m.
    return abs(number) if key == "incline" else number


def comparison(key: str, sign: str, text: str) -> Condition:
    found = NUMBER.fullmatch(text.lower())
    if not found or found[2] not in [*UNITS, "°", None]:
        raise BadRule(f"{key}{sign}{text} cannot be read. Compare with a number, such as 1, 75cm, 30mph or 8%.")
    limit, compare = number_in(text, key), COMPARISONS[sign]
    if key == "incline" and text.startswith("-"):
        compare = COMPARISONS[sign.translate(str.maketrans("<>", "><"))]
    samples = [f"{sample:f}" for sample in (limit - 1e-6, limit, limit + 1e-6) if sample >= 0 or SIGNED.search(key)]
    return Condition(key, lambda tags: key in tags and any(compare(number_in(part, key), limit)
                                                           for part in tags[key].split(";")), samples)


def read_condition(text: str) -> Condition:
    found = CONDITION.fullmatch(text)
    cure = next((cure for slip, cure in SLIPS if re.fullmatch(slip, text)), "")
    if cure or not found:
        raise BadRule(f"{text or 'nothing'} cannot be read. {cure or FORMS}")
    key, sign = found["absent"] or found["key"], found["sign"]
    if not sign:
        absent = bool(found["absent"])
        return Condition(key, lambda tags: (tags.get(key, "no") == "no") == absent, [])
    if sign in COMPARISONS:
        return comparison(key, sign, found["values"])

    wanted, mapped = sign == "=", AS_MAPPED + key
    if found["values"] == "*":
        return Condition(key, lambda tags: (key in tags or mapped in tags) == wanted, [])
    if not re.fullmatch(rf"=(({QUOTED})|[^,\"=]*)(,(({QUOTED})|[^,\"=]*))*", "=" + found["values"]):
        raise BadRule(f"{text} cannot be read. Close its quotes, and put a space between conditions.")
    values = {quoted[1:-1] or bare
              for quoted, bare in re.findall(rf"[=,](?:({QUOTED})|([^,]*))", "=" + found["values"])}

    def is_listed(text: Optional[str]) -> bool:
        return text is not None and (text in values or not values.isdisjoint(map(str.strip, text.split(";"))))

    return Condition(key, lambda tags: (is_listed(tags.get(key)) or is_listed(tags.get(mapped))) == wanted, [*values])


def split_rule(text: str) -> list[str]:
    """Spaces part conditions, but not those in quotes, after a comma, around a sign or before a unit."""
    units = "|".join(unit for unit in [*UNITS, "°"] if unit not in "'\"")
    tidy = re.sub(rf"({QUOTED})|\s*(!=|[,=<>])\s*|([<>]=?)\s*(?=[-\d])", lambda found: "".join(found.groups("")), text)
    tidy = re.sub(rf"({QUOTED})|([<>]=?-?[\d.]+)\s+({units})(?!\S)", lambda found: "".join(found.groups("")), tidy)
    return re.findall(rf"(?:{QUOTED}|\S)+", tidy) or [""]


def read_rule(text: str) -> list[Condition]:
    conditions = [read_condition(part) for part in split_rule(text)]
    for key in {condition.key for condition in conditions}:
        own = [condition for condition in conditions if condition.key == key]
        samples = ["yes", "no", "other", *(sample for condition in own for sample in condition.samples)]
        trials: list[Tags] = [{}, *({key: sample} for sample in samples)]
        if not any(all(condition.holds(tags) for condition in own) for tags in trials):
            raise BadRule(f"{' '.join(text.split())} can never hold, as no {key} meets all of it. "
                          f"For a choice, write {key}=a,b or two rules.")
    return conditions


class Rules:
    """Holds for some tags if any of its rules does."""

    def __init__(self, texts: Iterable[str] = ()) -> None:
        rules = [read_rule(text) for text in texts]
        self.keys = {condition.key for rule in rules for condition in rule}
        self.triggers = self.keys | {AS_MAPPED + key for key in self.keys}
        self.tests = [[condition.holds for condition in rule] for rule in rules]
        self.without_keys = any(all(test({}) for test in rule) for rule in self.tests)

    def __call__(self, tags: Tags) -> bool:
        if self.triggers.isdisjoint(tags):
            return self.without_keys
        for rule in self.tests:
            for test in rule:
                if not test(tags):
                    break
            else:
                return True
        return False

    def __bool__(self) -> bool:
        return bool(self.tests)

    @classmethod
    def exactly(cls, key: str, value: str) -> "Rules":
        """The rule for one tag, whose key and value may have any letters."""
        rules = cls()
        rules.keys = rules.triggers = {key}
        rules.tests = [[lambda tags: key in tags and (value == "*" or value in tags[key].split(";"))]]
        return rules
