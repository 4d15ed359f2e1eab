"""What a row does for people, in one sentence."""

from typing import NamedTuple, Optional

from ..base import counted, distance
from ..database import Database
from .nouns import counted_as, gain_noun, rough_money, shown_gain, the_trip, within_reach
from .question import Question
from .tables import Links


class Outcome(NamedTuple):
    """Of one row, or of several together."""

    gain: float
    before: float
    after: float
    gainers: float = 0                  # the weight of the origins that gain
    average: Optional[float] = None     # what those save, unless they had no route
    opens_a_way: bool = False


def describe_outcome(question: Question, outcome: Outcome, subject: str, is_plural: bool) -> str:
    def does(verb: str) -> str:
        return f"{subject} {verb}" if is_plural else f"{subject} {verb}s"

    if question.objective == "reach":
        one, many = gain_noun(question)
        gain = shown_gain(question, outcome.gain, outcome.before, outcome.after)
        who = counted(round(gain) if gain > 10 else gain, f"more {one}", f"more {many}") if gain else f"no more {many}"
        return f"{does('bring')} {who} {within_reach(question)}"
    if not outcome.gain:
        return f"{subject} {'do' if is_plural else 'does'} not shorten {the_trip(question)}"
    if question.objective == "mean" and question.nearest and outcome.gainers:
        assert question.destinations
        who, place = counted(outcome.gainers, *counted_as(question)), question.destinations.one
        if outcome.opens_a_way or outcome.average is None:
            return f"{does('open')} a way to the nearest {place} for {who}"
        return f"{does('save')} {who} an average of {distance(outcome.average)} on the way to the nearest {place}"
    return f"{does('shorten')} {the_trip(question)} by {distance(outcome.before - outcome.after)}, " \
           f"to {distance(outcome.after)}"


def describe_total(db: Database, question: Question, links: Links) -> str:
    if question.alone or db.count(links) < 2:
        return ""
    (price, gain, before, after), = db.rows(f"SELECT sum(build_cost), sum(gain), max(before), min(after) FROM {links}")
    subject = f"Together, for about {rough_money(question.rules, price)}, these"
    return describe_outcome(question, Outcome(gain, before, after), subject, is_plural=True) + "."
