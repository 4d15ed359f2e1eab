"""Reads tags that depend on the time as they stand at 8 on a weekday morning, all year round.

The syntax is that of OpenStreetMap's opening_hours. What cannot be understood, such as "wet", and what is for one
year only, such as road works, is left aside.
"""

import re
from functools import cache
from typing import Optional

from ..rules import Tags

MORNING = 8 * 60        # minutes
DAY_OF_MONTH = 15       # so that a few days off, as at Christmas, do not count
CONDITIONAL = ":conditional"

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
DAYS = "mo tu we th fr sa su".split()
SEASONS = {"spring": "mar-may", "summer": "jun-aug", "autumn": "sep-nov", "winter": "dec-feb",
           "daylight": "sunrise-sunset", "day": "sunrise-sunset", "night": "sunset-sunrise", "24/7": "00:00-24:00"}
SUN = {"dawn": 6 * 60, "sunrise": 6 * 60, "sunset": 18 * 60, "dusk": 18 * 60}
STRICTEST = ["no", "private"]

DATE = rf"(?:{'|'.join(MONTHS)})[a-z]*(?: ?\d\d?(?!:?\d))?"
DAY = rf"(?:{'|'.join(DAYS)}|ph|sh)\b"
TIME = rf"\d\d?:\d\d|{'|'.join(SUN)}"
PART = re.compile(rf"""[\s,:]*(?:(?P<date>{DATE})(?:-(?P<last_date>{DATE}|\d\d?(?!:?\d)))?
                               |(?P<time>{TIME})(?:-(?P<last_time>{TIME})\+?|\+)
                               |(?P<day>{DAY})(?:-(?P<last_day>{DAY}))?(?P<nth>\[[-\d,]+\])?
                               |(?P<state>off|closed|open))\s*""".replace(" ?", r"\ ?"), re.X)


def within(first: int, value: int, last: int) -> bool:
    """A range may run over the end of the day, the week or the year."""
    return first <= value <= last if first <= last else value >= first or value <= last


def date_number(text: str, default_day: int, month: str = "") -> int:
    day = re.search(r"\d+", text)
    return 100 * MONTHS.index((month if text.isdigit() else text)[:3]) + (int(day[0]) if day else default_day)


def minutes(text: str) -> int:
    return SUN[text] if text in SUN else 60 * int(text[:-3]) + int(text[-2:])


def covers_morning(first: str, last: Optional[str]) -> bool:
    start, stop = minutes(first), minutes(last) if last else 24 * 60
    return stop - start >= 24 * 60 or within(start, MORNING, (stop - 1) % (24 * 60))


def read_rule(rule: str, month: int, weekday: int) -> Optional[tuple[bool, bool, bool]]:
    """Whether it speaks of this day, whether of its morning, and whether it says closed. None if it is not clear."""
    chosen: dict[str, list[bool]] = {"date": [], "day": [], "time": []}
    closed, at = False, 0
    while at < len(rule):
        if not (part := PART.match(rule, at)):
            return None
        at = part.end()
        if part["date"]:
            chosen["date"].append(within(date_number(part["date"], 1), 100 * month + DAY_OF_MONTH,
                                         date_number(part["last_date"] or part["date"], 31, part["date"])))
        elif part["time"]:
            chosen["time"].append(covers_morning(part["time"], part["last_time"]))
        elif part["day"]:
            days = part["day"], part["last_day"] or part["day"]
            chosen["day"].append(set(days) <= set(DAYS) and not part["nth"]
                                 and within(DAYS.index(days[0]), weekday, DAYS.index(days[1])))
        else:
            closed = part["state"] != "open"
    date, day, time = (any(ranges or [True]) for ranges in chosen.values())
    return date and day, time, closed


def holds_on(times: str, month: int, weekday: int) -> Optional[bool]:
    """A rule after a semicolon replaces those before it for its days, and one after a comma adds to them."""
    result: Optional[bool] = None
    for separator, rule in re.findall(rf"(^|;|\|\||,)(.+?)(?=$|;|\|\||(?<=:\d\d|off|set),\s*(?:{DAY}|{DATE}))", times):
        if not rule.strip(" ;"):
            continue
        if not (reading := read_rule(rule.strip(" ;"), month, weekday)):
            return None
        applies, in_the_morning, closed = reading
        if result is None:
            # Rules that only say when it is closed leave it open otherwise.
            result = closed
        if applies and closed:
            result = result and not in_the_morning
        elif applies:
            result = in_the_morning or result and separator in (",", "||")
    return result


@cache
def months_of(times: str) -> Optional[list[bool]]:
    """For each month, whether some times hold on most weekday mornings. None if they are not clear."""
    text = re.sub(r'"[^"]*"', "", times.lower().replace("–", "-"))
    text = re.sub(r"\b(mo|tu|we|th|fr|sa|su)(n|e|es|d|u|ur|i|t)\b", r"\1", re.sub(r"\s*-\s*", "-", text))
    text = re.sub(r"\b(" + "|".join(SEASONS) + r")\b", lambda word: SEASONS[word[0]], text).strip("() ")
    mornings = [[holds_on(text, month, weekday) for weekday in range(5)] for month in range(12)]
    return None if None in mornings[0] else [sum(map(bool, week)) > 2 for week in mornings]


def conditional_value(plain: Optional[str], conditional: str) -> Optional[str]:
    """What a tag such as foot:conditional makes of foot. If that changes over the year, the strictest counts."""
    values = [plain] * 12
    for value, condition in re.findall(r"([^;@]+?)\s*@\s*(.+?)\s*(?:;(?=[^;@]*@)|$)", conditional):
        parts = [months_of(part) for part in re.split(r"\s+and\s+", condition.strip("() "), flags=re.I)]
        values = [value.strip() if all(months and months[month] for months in parts) else values[month]
                  for month in range(12)]
    return values[0] if len(set(values)) == 1 else next((value for value in STRICTEST if value in values), plain)


def on_a_weekday_morning(tags: Tags) -> Tags:
    """Conditional tags are put into the plain ones. opening_hours becomes "closed" if it is, and seasonal "no" if it
    names the whole year.
    """
    result = dict(tags)
    for key, text in tags.items():
        plain = key.removesuffix(CONDITIONAL)
        if plain != key and (value := conditional_value(tags.get(plain), text)):
            result[plain] = value
    if not all(months_of(tags.get("opening_hours", "")) or ()):
        result["opening_hours"] = "closed"
    if all(months_of(tags.get("seasonal", "").replace(";", ",")) or [False]):
        result["seasonal"] = "no"
    return result
