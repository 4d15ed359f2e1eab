"""The days of an ordinary year, as the selectors of opening_hours choose them.

A set of days is an integer, with a bit for each day from the first of January.
"""

import re
from datetime import date, timedelta
from functools import cache
from typing import Callable

Days = int

YEAR = [date(2025, 1, 1) + timedelta(number) for number in range(365)]
EASTER = date(2025, 4, 20)
ALL = (1 << len(YEAR)) - 1
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
WEEKDAYS = "mo tu we th fr sa su".split()

MONTH = f"(?:{'|'.join(MONTHS)})"
WEEKDAY = rf"(?:{'|'.join(WEEKDAYS)})\b"
NUMBER = r"\d\d?(?![:.]?\d)"    # of a day or a week, and not the start of a time
NTH = r"\[[-\d, ]+\]"
DAY_OFFSET = r" ?[-+] ?\d+ days?"
DATE = rf"(?:easter|{MONTH}(?: ?(?:{NUMBER}|{WEEKDAY}{NTH}))?)(?:{DAY_OFFSET})?"


def days_where(holds: Callable[[date], bool]) -> Days:
    return sum(1 << number for number, day in enumerate(YEAR) if holds(day))


IN_MONTH = [days_where(lambda day: day.month == month) for month in range(1, 13)]
ON_WEEKDAY = [days_where(lambda day: day.weekday() == weekday) for weekday in range(7)]


def moved(days: Days, by: int) -> Days:
    by %= len(YEAR)
    return (days << by | days >> (len(YEAR) - by)) & ALL


def offset_in(text: str) -> int:
    found = re.search(r"([-+]) ?(\d+) day", text)
    return int(found[1] + found[2]) if found else 0


def from_first_to_last(first: Days, last: Days) -> Days:
    """From the earliest of some days to the latest of others, over the new year if need be."""
    start = (first & -first).bit_length() - 1
    end = last.bit_length() - 1
    if start < 0 or end < 0:
        return 0
    return moved((1 << ((end - start) % len(YEAR) + 1)) - 1, start)


def nth_in_month(numbers: str) -> Days:
    """For such as "[1,3-4]" or "[-1]": the days that are the first, the third or the last of their weekday."""
    chosen: set[int] = set()
    for first, last in re.findall(r"(-?\d+)(?:-(\d+))?", numbers):
        chosen.update(range(int(first), min(int(last or first), 5) + 1))
    return days_where(lambda day: (day.day + 6) // 7 in chosen
                      or (day.day - 1 - IN_MONTH[day.month - 1].bit_count()) // 7 in chosen)


@cache
def weekdays(text: str) -> Days:
    """Such as "mo", "fr-mo" or "su[-1] -1 day"."""
    names = re.findall(rf"\b{WEEKDAY}", text)
    first, last = WEEKDAYS.index(names[0]), WEEKDAYS.index(names[-1])
    days = sum(ON_WEEKDAY[(first + step) % 7] for step in range((last - first) % 7 + 1))
    if nth := re.search(NTH, text):
        days &= nth_in_month(nth[0])
    return moved(days, offset_in(text))


def one_date(text: str) -> Days:
    """A day, or a whole month."""
    plain = re.sub(DAY_OFFSET, "", text)
    if plain == "easter":
        return moved(1 << YEAR.index(EASTER), offset_in(text))
    days, rest = IN_MONTH[MONTHS.index(plain[:3])], plain[3:].strip()
    if rest.isdigit():
        # February has no 29th here, and its last day stands in.
        days = (days & -days) << (min(max(int(rest), 1), days.bit_count()) - 1)
    elif rest:
        days &= weekdays(rest)
    return moved(days, offset_in(text))


@cache
def dates(first: str, last: str) -> Days:
    """last may be empty, "+" for the rest of the year, or the number of a day in the month of the first."""
    if last == "+":
        last = "dec"
    elif last.isdigit():
        last = "dec" if first.startswith("easter") else f"{first[:3]} {last}"
    return from_first_to_last(one_date(first), one_date(last or first))


@cache
def weeks(text: str) -> Days:
    """Such as "01-20/2,40"."""
    chosen: set[int] = set()
    for first, last, step in re.findall(r"(\d+)(?:-(\d+)(?:/(\d+))?)?", text):
        count = (int(last or first) - int(first)) % 53 + 1
        chosen.update((int(first) - 1 + week) % 53 + 1 for week in range(0, count, max(int(step or 1), 1)))
    return days_where(lambda day: day.isocalendar().week in chosen)
