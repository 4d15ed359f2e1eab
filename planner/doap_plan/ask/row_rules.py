"""What a row must be to be listed. These rules go to the search as a table, and hold for a list and a budget alike."""

import math
from typing import NamedTuple, Optional

from ..base import counted, distance, with_article
from ..database import Database
from ..ground.model import FAR_ERRAND
from ..profiles import CROSSING, LINK
from .nouns import counted_as, whole
from .question import Question

TRIFLE = 1e-4           # metres off the objective; a link along a barely bent street saves less
GRUDGE = 3              # times the least gain, for a link over somebody's land
NEXT_CROSSING = 100     # metres within which a second crossing only repeats the first
HOUSEHOLD = 4           # people; the most that one origin of a census stands for in the least gain by mean
OF_A_HORIZON = 1 / 3    # what each of the least number of origins must be spared, by mean


class Rule(NamedTuple):
    """A row of the rules. docs/reference.md describes its columns."""

    kind: str
    min_gain: float
    min_detour: Optional[float] = None
    apart: Optional[float] = None


def least_origins(db: Database, question: Question) -> float:
    """The profile's least gain. Where people are spread thinly over their places, it counts those places.

    By mean it counts households, or a path for one home would do.
    """
    starts = question.town.starts
    if starts and (doors := question.town.routable.doors):
        most = HOUSEHOLD if starts.weighted and question.objective == "mean" else 1
        return float(question.rules.least_gain * db.value(f"SELECT least({most}, avg(weight)) FROM {doors}"))
    return question.rules.least_gain


def least_gain(db: Database, question: Question) -> float:
    """What a row must gain not to be padding: so many origins within reach, or a good saving for as many."""
    if question.objective == "longest":
        return question.rules.least_saving / 10
    if not question.nearest:
        return 0
    origins = least_origins(db, question)
    if question.objective == "reach":
        return origins * max((purpose.weight for purpose in question.purposes), default=1)
    if question.purposes:
        return origins * sum(purpose.weight * purpose.horizon * OF_A_HORIZON for purpose in question.purposes)
    horizon = min(question.horizon or math.inf, FAR_ERRAND * question.traveller.horizon)
    return origins * horizon * OF_A_HORIZON


def trifling_gain(db: Database, question: Question) -> float:
    """A gain that would not show in the objective."""
    if question.objective != "mean":
        return TRIFLE if question.objective == "longest" else 0
    routable = question.town.routable
    weight = db.value(f"SELECT sum(weight) FROM {routable.doors}") if routable.doors else db.count(routable.network)
    if not question.nearest:
        weight *= db.value(f"SELECT sum(weight) FROM {routable.entrances}") if routable.entrances else weight
    return float(f"{TRIFLE * weight:.2g}")


def list_rules(db: Database, question: Question, least: float) -> list[Rule]:
    """Rows that are scored alone are alternatives. The search keeps such links apart by itself."""
    rules = []
    if question.has_links:
        links = question.rules
        rules.append(Rule(LINK, least, links.least_detour, None if question.alone else links.least_saving))
        if question.objective != "longest":
            rules += [Rule(kind, GRUDGE * least) for kind in links.grudged
                      if kind in question.town.obstacles.crossing_kinds]
    next_crossing = 2 * NEXT_CROSSING if question.alone else NEXT_CROSSING
    offered = db.values(f"SELECT DISTINCT kind FROM {question.town.routable.network} WHERE work IS NOT NULL")
    return rules + [Rule(kind, least, apart=next_crossing if kind == CROSSING else None)
                    for kind in question.town.hindrances.works if kind in offered]


def describe_least(db: Database, question: Question, least: float) -> str:
    """What a row must do, to follow "would"."""
    who = counted_as(question)
    if question.objective == "longest":
        return f"take {distance(least)} off the longest trip"
    number = least_origins(db, question)
    origins = counted(whole(number), *who)
    if question.objective == "reach" and question.purposes:
        chief = max(question.purposes, key=lambda purpose: purpose.weight)
        return f"do as much as bringing {origins} within reach of {with_article(chief.noun.one)}"
    if question.objective == "reach":
        return f"bring {origins} within reach"
    if question.purposes:
        each = least / number / sum(purpose.weight for purpose in question.purposes)
        return f"do as much as saving {origins} {distance(round(each, -1) or each)} on every trip"
    return f"save all {who.many} together {distance(least)}"
