"""What a question is about, in the words that its sentences are made of."""

import math

from ..base import Noun, amount, distance, with_article
from ..profiles import LinkRules
from .question import Question


def money(rules: LinkRules, price: float) -> str:
    space = " " if rules.currency[-1:].isalpha() else ""
    return f"{rules.currency}{space}{amount(price)}"


def rough_money(rules: LinkRules, price: float) -> str:
    """To two figures."""
    return money(rules, round(price, 1 - math.floor(math.log10(price))) if price > 0 else price)


def whole(weight: float) -> float:
    """A census shares out fractions of people, which a sentence rounds unless they are under one."""
    return round(weight) if weight >= 1 else weight


def head_count(weight: float) -> str:
    return amount(whole(weight))


def counted_as(question: Question) -> Noun:
    """What the weights of origins count."""
    return Noun("person", "people") if question.town.starts and question.town.starts.weighted else question.origins


def gain_noun(question: Question) -> Noun:
    """What a gain in reach counts."""
    who, ends = counted_as(question), question.town.ends
    if question.purposes:
        return Noun("everyday trip", "everyday trips")
    if question.nearest:
        return who
    if not ends:
        pair = who.many
    elif ends.unit:
        pair = f"{who.many} and {ends.unit}"
    else:
        pair = f"{with_article(who.one)} and {with_article(ends.noun.one)}"
    return Noun(f"pair of {pair}", f"pairs of {pair}")


def shown_gain(question: Question, gain: float, before: float, after: float) -> float:
    """Between origins each pair makes a trip in both directions."""
    if question.objective != "reach":
        return before - after
    return gain if question.destinations else gain / 2


def kind_of_trip(question: Question) -> str:
    return "average" if question.objective == "mean" else "longest"


def the_trip(question: Question) -> str:
    places = question.destinations
    if question.purposes:
        return "the average everyday trip"
    if not places:
        where = f"between {question.origins.many}"
    elif question.nearest:
        where = f"to the nearest {places.one}"
    else:
        where = f"to {with_article(places.one)}"
    return f"the {kind_of_trip(question)} trip {where}"


def within_reach(question: Question) -> str:
    if question.purposes:
        return "within reach"
    places = question.destinations
    target = with_article(places.one) if places and question.nearest else "each other"
    return f"within {distance(question.horizon or 0)} of {target}"
