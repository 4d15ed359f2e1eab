"""Reads times in the syntax of OpenStreetMap's opening_hours, to tell when they hold at 8 in the morning.

Holidays, and whatever is for certain years only, such as road works, are no ordinary days.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Iterator, Optional

from .days import ALL, DATE, DAY_OFFSET, IN_MONTH, NTH, NUMBER, ON_WEEKDAY, WEEKDAY, Days, dates, moved, weekdays, weeks

DAY = 24 * 60       # minutes
MORNING = 8 * 60
SUN = {"dawn": 5 * 60 + 30, "sunrise": 6 * 60, "sunset": 18 * 60, "dusk": 18 * 60 + 30}
WORKDAYS = sum(ON_WEEKDAY[:5])

OPEN, CLOSED, UNKNOWN = "open", "closed", "unknown"
NORMAL, ADDITIONAL, FALLBACK = ";", ",", "||"

WORDS = {"24/7": "00:00-24:00", "daylight": "sunrise-sunset", "daytime": "sunrise-sunset", "night": "sunset-sunrise"}
FOUR_SEASONS = {"spring": "mar-may", "summer": "jun-aug", "autumn": "sep-nov", "fall": "sep-nov", "winter": "dec-feb"}
TWO_SEASONS = {"summer": "apr-sep", "winter": "oct-mar"}
LONG_NAME = re.compile(r"""\b(?:(mo|tu|we|th|fr|sa|su)(?:(?:n|e|es|d|dnes|u|ur|urs|i|t|tur)(?:day)?)
                              |(jan|feb|mar|apr|jun|jul|aug|sep|oct|nov|dec)
                               (?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember))\b""", re.X)

EVENT = "|".join(SUN)
TIME = rf"(?:\d\d?:\d\d|{EVENT}|\((?:{EVENT})[-+]\d\d?:\d\d\))"
A_YEAR = r"(?:19|20)\d\d\b"
TOKEN = re.compile("|".join([
    r'(?P<comment>"[^"]*"(?!:))',
    r"(?P<separator>;|,|\|\|)",
    r"(?P<state>open|closed|off|unknown)\b",
    rf"(?P<time>(?P<start>{TIME})(?:-(?P<end>{TIME})\+?|\+))",
    rf"(?P<since>{A_YEAR}(?: {DATE})?\+)",
    rf"(?P<years>{A_YEAR}(?:-{A_YEAR}(?:/\d+)?)?(?: {DATE}(?:-(?:{A_YEAR} )?(?:{DATE}|{NUMBER}))?)?)",
    rf"(?P<date>(?P<first>{DATE})(?:-(?P<last>{DATE}|{NUMBER})|(?P<onward>\+))?)",
    rf"(?P<week>week {NUMBER}(?:[-/,]{NUMBER})*)",
    rf"(?P<holiday>(?:ph|sh)\b(?:{DAY_OFFSET})?)",
    rf"(?P<weekday>{WEEKDAY}(?:-{WEEKDAY}|{NTH}(?:{DAY_OFFSET})?)?)",
    rf"(?P<more_days>{NUMBER}(?:-{NUMBER})?)",
    r"(?P<filler>[ :]+)"]))

# A rule has its selectors in this order. After a comma, one that is out of order starts another rule.
RANKS = {"since": 0, "years": 0, "date": 1, "more_days": 1, "week": 2, "holiday": 3, "weekday": 3, "time": 4,
         "state": 5, "comment": 5}


@dataclass
class Rule:
    separator: str                  # that comes before it
    selectors: list[Days] = field(default_factory=list)     # a day must be in each
    times: list[tuple[int, int]] = field(default_factory=list)      # in minutes; an end may be on the next day
    state: Optional[str] = None
    is_dated: bool = False          # it is for certain years only
    rank: int = -1                  # of its last part

    @property
    def days(self) -> Days:
        days = ALL
        for selector in self.selectors:
            days &= selector
        return days

    @property
    def mornings(self) -> Days:
        """The days on which it speaks of the morning. That may be the morning after one of its own."""
        mornings = 0
        for start, end in self.times or [(0, DAY)]:
            if start <= MORNING < end:
                mornings |= self.days
            if start <= DAY + MORNING < end:
                mornings |= moved(self.days, 1)
        return mornings


def minutes(text: str) -> int:
    event, clock = re.search(EVENT, text), re.search(r"(-?)(\d+):(\d+)", text)
    total = SUN[event[0]] if event else 0
    if clock:
        total += (60 * int(clock[2]) + int(clock[3])) * (-1 if clock[1] else 1)
    return total


def span_of(token: re.Match[str]) -> tuple[int, int]:
    start = minutes(token["start"])
    end = minutes(token["end"]) if token["end"] else DAY
    return start, end if end > start else end + DAY


def tidied(times: str) -> str:
    """In the spelling of the specification. Summer and winter, with no other season named, are half a year each."""
    text = re.sub(r"\s*[-–—]\s*", "-", " ".join(times.lower().split()))
    text = LONG_NAME.sub(lambda name: name[1] or name[2], text)
    words = WORDS | (FOUR_SEASONS if re.search("spring|autumn|fall", text) else TWO_SEASONS)
    if text == "day":
        text = "daylight"
    text = re.sub(rf"\b({'|'.join(words)})\b", lambda word: words[word[0]], text)
    # A range of seasons has become two ranges of months.
    return re.sub(r"\b([a-z]{3})-[a-z]{3}-[a-z]{3}-([a-z]{3})\b", r"\1-\2", text)


def tokens_in(text: str) -> Iterator[re.Match[str]]:
    at = 0
    while at < len(text):
        if not (token := TOKEN.match(text, at)):
            raise ValueError(text[at:])
        at = token.end()
        if token.lastgroup != "filler":
            yield token


def days_of(token: re.Match[str], month: str) -> Days:
    """month is the last one that was named, as in "Dec 24,31"."""
    match token.lastgroup:
        case "since":
            return ALL
        case "date":
            return dates(token["first"], token["last"] or token["onward"] or "")
        case "more_days":
            first, _, last = token[0].partition("-")
            return dates(f"{month} {first}", last)
        case "week":
            return weeks(token[0])
        case "weekday":
            return weekdays(token[0])
    return 0


def add_part(rule: Rule, token: re.Match[str], in_a_list: bool, month: str) -> None:
    """Days after a comma are more days. After a space they narrow the choice, so "PH Mo-Fr" is only holidays."""
    kind = token.lastgroup
    if kind == "time":
        rule.times.append(span_of(token))
    elif kind == "state":
        rule.state = CLOSED if token[0] == "off" else token[0]
    elif kind == "comment":
        if rule.rank < 0:
            rule.state = UNKNOWN
    elif in_a_list:
        rule.selectors[-1] |= days_of(token, month)
    else:
        rule.selectors.append(days_of(token, month))
    rule.is_dated |= kind == "years"
    rule.rank = RANKS[kind or ""]


def read_rules(times: str) -> list[Rule]:
    """Raises ValueError if the text is not in the syntax."""
    rules, after_comma, month = [Rule(NORMAL)], False, ""
    for token in tokens_in(tidied(times)):
        if token.lastgroup == "separator":
            after_comma = token[0] == ADDITIONAL
            if not after_comma:
                rules.append(Rule(token[0]))
            continue
        if token.lastgroup == "more_days" and not (after_comma and rules[-1].rank == RANKS["date"]):
            raise ValueError(token[0])
        if token.lastgroup == "date":
            month = token["first"][:3]
        rank = RANKS[token.lastgroup or ""]
        if after_comma and (rank < rules[-1].rank or rules[-1].rank == RANKS["state"]):
            rules.append(Rule(ADDITIONAL))
        add_part(rules[-1], token, after_comma and rank == rules[-1].rank, month)
        after_comma = False
    return [rule for rule in rules if rule.rank >= 0 and not rule.is_dated]


def mornings_of(rules: list[Rule], if_unknown: bool) -> Days:
    """A rule after ";" replaces those before it on its days, one after "," adds to them, and one after "||" is for
    the times that they leave closed.
    """
    # Rules that only say when it is closed leave it open otherwise.
    open_days = ALL if all(rule.state == CLOSED for rule in rules) else 0
    for rule in rules:
        if rule.state == CLOSED or (rule.state == UNKNOWN and not if_unknown):
            if rule.separator != FALLBACK:
                open_days &= ~rule.mornings
        elif rule.separator == NORMAL:
            open_days = open_days & ~rule.days | rule.mornings
        else:
            open_days |= rule.mornings
    return open_days


@cache
def months_of(times: str, if_unknown: bool) -> Optional[list[bool]]:
    """For each month, whether some times hold on most weekday mornings. None if they cannot be read.

    if_unknown is whether they are taken to hold where they only say "unknown", or have only a comment.
    """
    try:
        rules = read_rules(times)
    except ValueError:
        return None
    if not rules:
        return None
    mornings = mornings_of(rules, if_unknown) & WORKDAYS
    return [2 * (mornings & month).bit_count() > (WORKDAYS & month).bit_count() for month in IN_MONTH]
