"""What a row does for people, or several rows together, in one sentence."""

from typing import NamedTuple, Optional

from ..base import counted, distance, listed
from ..database import Database
from .gains import newly_within
from .nouns import counted_as, gain_noun, head_count, rough_money, shown_gain, the_trip, whole, within_reach
from .question import Question
from .tables import SAVED, Gains, Links

MOST_PURPOSES = 3       # that a sentence names
SLIGHT = 0.03           # of a row's gain; a purpose that has less is not named


class Part(NamedTuple):
    """What is done for the trips of one purpose."""

    purpose: str
    gain: float
    gainers: float      # the weight of the origins
    average: float      # that those save within the horizon
    beyond: float       # the weight of those whose trip was beyond it


class Outcome(NamedTuple):
    gain: float
    before: float
    after: float
    gainers: float              # the weight of the origins that gain
    average: Optional[float]    # what those save, unless they had no route
    opens_a_way: bool
    price: float
    parts: list[Part]           # the greatest first; none if there are no purposes


def find_parts(db: Database, question: Question, gaining: str) -> list[Part]:
    """A trip that several of the rows shorten counts once."""
    return db.fetch(Part, f"""
        SELECT purpose, sum(weight * factor * {"1" if question.counts_newcomers else "saved"}) AS gain, sum(weight),
               sum(weight * saved) / sum(weight), coalesce(sum(weight) FILTER (WHERE was_beyond), 0)
        FROM (SELECT purpose, weight, factor, sum({SAVED}) AS saved,
                     bool_or(coalesce(before > horizon, true)) AS was_beyond
              FROM {gaining} GROUP BY start, purpose, weight, factor) trips
        GROUP BY purpose ORDER BY gain DESC, purpose""")


def find_outcome(db: Database, question: Question, links: Links, gains: Gains, rows: list[int]) -> Outcome:
    """Of some rows, by their numbers."""
    numbers = ", ".join(map(str, rows))
    gaining = f"{gains} WHERE link IN ({numbers}) AND {newly_within(question)}"
    (gain, before, change, opens_a_way, price), = db.rows(f"""
        SELECT sum(gain), (array_agg(before ORDER BY seq))[1], sum(after - before),
               coalesce(bool_or(saving = 'Infinity'), false), sum(build_cost)
        FROM {links} WHERE seq IN ({numbers})""")
    (gainers, average), = db.rows(f"""
        SELECT coalesce(sum(weight), 0), sum(weight * saved) / sum(weight)
        FROM (SELECT weight, sum(before - after) AS saved FROM {gaining} GROUP BY id, weight) origins""")
    return Outcome(gain, before, before + change, gainers, average, opens_a_way, price,
                   find_parts(db, question, gaining) if question.purposes else [])


def named_parts(outcome: Outcome) -> list[Part]:
    return [part for part in outcome.parts[:MOST_PURPOSES] if part.gain >= SLIGHT * outcome.gain]


def describe_parts(question: Question, outcome: Outcome) -> str:
    """Such as "to school by 230 m for 468 of them, and to a food shop by 120 m for 310".

    A purpose has no count if all the origins gain on it.
    """
    phrases: list[str] = []
    counts = 0
    for part in named_parts(outcome):
        phrase = f"to {question.purpose(part.purpose).to}"
        if question.objective == "mean":
            phrase += f" by {'at least ' if part.beyond else ''}{distance(part.average)}"
        if head_count(part.gainers) != head_count(outcome.gainers):
            phrase += f" for {head_count(part.gainers)}{'' if counts else ' of them'}"
            counts += 1
        phrases.append(phrase)
    return f"{', '.join(phrases[:-1])}, and {phrases[-1]}" if len(phrases) > 1 else "".join(phrases)


def describe_cut_off(question: Question, outcome: Outcome) -> str:
    """Which figures of the sentence are cut off at a horizon."""
    if question.objective != "mean":
        return ""
    trips = []
    for part in named_parts(outcome):
        if part.beyond:
            purpose = question.purpose(part.purpose)
            trips.append(f"{distance(purpose.horizon)} to {purpose.to} for {head_count(part.beyond)}")
    return f"Only what is saved within the horizon counts, and today it is over {listed(trips)}." if trips else ""


def describe_outcome(question: Question, outcome: Outcome, subject: str, is_plural: bool) -> str:
    def does(verb: str) -> str:
        return f"{subject} {verb}" if is_plural else f"{subject} {verb}s"

    who = counted(whole(outcome.gainers), *counted_as(question))
    if outcome.parts and question.objective == "reach":
        return f"{does('bring')} trips within reach for {who}: {describe_parts(question, outcome)}"
    if outcome.parts:
        return f"{does('shorten')} trips for {who}: {describe_parts(question, outcome)}"
    if question.objective == "reach":
        one, many = gain_noun(question)
        gain = shown_gain(question, outcome.gain, outcome.before, outcome.after)
        who = counted(round(gain) if gain > 10 else gain, f"more {one}", f"more {many}") if gain else f"no more {many}"
        return f"{does('bring')} {who} {within_reach(question)}"
    if not outcome.gain:
        return f"{subject} {'do' if is_plural else 'does'} not shorten {the_trip(question)}"
    if question.objective == "mean" and question.nearest and outcome.gainers:
        assert question.destinations
        place = question.destinations.one
        if outcome.opens_a_way or outcome.average is None:
            return f"{does('open')} a way to the nearest {place} for {who}"
        return f"{does('save')} {who} an average of {distance(outcome.average)} on the way to the nearest {place}"
    return f"{does('shorten')} {the_trip(question)} by {distance(outcome.before - outcome.after)}, " \
           f"to {distance(outcome.after)}"


def describe_total(db: Database, question: Question, links: Links, gains: Gains) -> str:
    if question.alone or db.count(links) < 2:
        return ""
    outcome = find_outcome(db, question, links, gains, db.values(f"SELECT seq FROM {links}"))
    if not question.purposes:
        outcome = outcome._replace(gainers=0)   # It then tells of the objective itself.
    subject = f"Together, for about {rough_money(question.rules, outcome.price)}, these"
    return describe_outcome(question, outcome, subject, is_plural=True) + "."
