"""Gives tags that depend on the time the values that they have at 8 on a weekday morning, all year round.

A condition that cannot be read or is no time, such as "wet", is left aside.
"""

import re
from typing import Optional

from ...profiles import Tags
from .hours import months_of

CONDITIONAL = ":conditional"
STRICTEST = ["no", "private"]
RESTRICTION = re.compile(r"([^;@]+?)\s*@\s*(.+?)\s*(?:;(?=[^;@]*@)|;?$)")


def without_brackets(condition: str) -> str:
    """Those round the whole of it. The ones in "(sunrise+01:00)-(sunset-01:00)" stay."""
    inner = re.fullmatch(r"\(((?:[^()]|\([^()]*\))*)\)?", condition)
    return inner[1] if inner else condition


def months_of_condition(condition: str) -> list[bool]:
    months = [True] * 12
    for part in re.split(r"\s+and\s+", without_brackets(condition), flags=re.I):
        own = months_of(without_brackets(part), if_unknown=False)
        if own is None:
            return [False] * 12
        months = [so_far and holds for so_far, holds in zip(months, own)]
    return months


def conditional_value(plain: Optional[str], conditional: str) -> Optional[str]:
    """What a tag such as foot:conditional makes of foot. If that changes over the year, the strictest counts."""
    values = [plain] * 12
    for value, condition in RESTRICTION.findall(conditional):
        for month, holds in enumerate(months_of_condition(condition)):
            if holds:
                values[month] = value.strip()
    if len(set(values)) == 1:
        return values[0]
    return next((value for value in STRICTEST if value in values), plain)


def on_a_weekday_morning(tags: Tags) -> Tags:
    """Conditional tags are put into the plain ones. opening_hours becomes "closed" if it is, and seasonal "no" if it
    names the whole year.
    """
    result = dict(tags)
    for key, text in tags.items():
        plain = key.removesuffix(CONDITIONAL)
        if plain != key and (value := conditional_value(tags.get(plain), text)):
            result[plain] = value
    if "opening_hours" in tags:
        months = months_of(tags["opening_hours"], if_unknown=True)
        if months is not None and not all(months):
            result["opening_hours"] = "closed"
    if "seasonal" in tags:
        months = months_of(tags["seasonal"].replace(";", ","), if_unknown=False)
        if months is not None and all(months):
            result["seasonal"] = "no"
    return result
