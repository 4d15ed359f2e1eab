"""The question and its answer in plain words."""

from typing import Optional

from .messages import amount, counted, distance, listed
from .question import Question
from .town import Noun

BARRIER_NAMES = {"building": "buildings", "water": "water", "railway": "railways", "motorway": "motorways",
                 "cliff": "cliffs", "bridge": "existing bridges and tunnels", "barrier": "the barriers given"}


def a(noun: str) -> str:
    """With its article: a school, an 80 m link, an 11 m link, but a 110 m link."""
    first = noun.split()[0].split(",")[0].split(".")[0]
    return f"{'an' if noun[0] in 'aeiou8' or first in ('11', '18') else 'a'} {noun}"


def counted_as(question: Question) -> Noun:
    """What the weights of origins count."""
    return Noun("person", "people") if question.town.weighted else question.origins


def trips(question: Question) -> str:
    if question.town.destinations:
        return f"to the nearest {question.town.destinations.one}"
    return f"between {question.origins.many}"


def reach(question: Question) -> str:
    target = a(question.town.destinations.one) if question.town.destinations else "each other"
    return f"within {distance(question.horizon or 0)} of {target}"


def describe_question(question: Question) -> str:
    subject = "Which proposal" if question.proposals else "Which new link"
    if question.objective == "reach":
        return f"{subject} brings the most {counted_as(question).many} {reach(question)}?"
    return f"{subject} most shortens the {'average' if question.objective == 'mean' else 'longest'} " \
           f"trip {trips(question)}?"


def describe_today(question: Question, figure: float) -> str:
    if question.objective == "reach":
        who = "pairs of " * question.figure_is_share + counted_as(question).many
        return f"Today {100 * figure:.1f}% of {who} are {reach(question)}."
    return f"Today the {'average' if question.objective == 'mean' else 'longest'} trip {trips(question)} " \
           f"is {distance(figure)}."


def describe_link(question: Question, length: float, before: float, after: float, gain: float,
                  gainers: float) -> str:
    link = "A" + a(f"{distance(length)} link")[1:]
    one, many = counted_as(question)
    if question.objective == "reach":
        if question.figure_is_share:
            # Each pair makes a trip in both directions.
            gain, one, many = gain / 2, f"pair of {many}", f"pairs of {many}"
        who = counted(gain, f"more {one}", f"more {many}") if gain else f"no more {many}"
        return f"{link} brings {who} {reach(question)}"
    if not gain:
        return f"{link} does not shorten the {'average' if question.objective == 'mean' else 'longest'} trip"
    if question.objective == "mean" and question.town.destinations and gainers:
        return f"{link} saves {counted(gainers, one, many)} an average of {distance(gain / gainers)} " \
               f"on the way {trips(question)}"
    return f"{link} shortens the {'average' if question.objective == 'mean' else 'longest'} trip {trips(question)} " \
           f"by {distance(before - after)}, to {distance(after)}"


def describe_place(start: Optional[str], end: Optional[str]) -> str:
    if start and end and start != end:
        return f"From near {start} to near {end}"
    return f"Near {start or end}" if start or end else ""


def describe_gain(question: Question) -> str:
    """What the upright axis of the trade-off chart shows."""
    if question.objective == "reach":
        return f"More {'pairs of ' * question.figure_is_share}{counted_as(question).many} within reach"
    return f"Metres off the {'average' if question.objective == 'mean' else 'longest'} trip"


def describe_figure(question: Question) -> str:
    """What the colour of an origin shows."""
    many = question.origins.many
    if question.figure_is_share:
        return f"Share of {many} within {distance(question.horizon or 0)} today"
    if question.town.destinations:
        return f"{many.capitalize()}, by distance {trips(question)} today"
    return f"{many.capitalize()}, by {'average' if question.objective == 'mean' else 'longest'} trip today"


def describe_rules(question: Question, crossable: list[str]) -> list[str]:
    """The assumptions that lie in the question, and not in the data."""
    rules = []
    if question.proposals:
        rules.append("Each proposal is as long as it is drawn, and joins the nearest street at each end.")
    else:
        assert question.length
        rules.append(f"A link is straight, at most {distance(question.length)} long, and ends at junctions"
                     + (f" or at points up to {distance(question.spacing)} apart along a street."
                        if question.spacing else ".") + " It does not join the streets that it crosses.")
        barriers = listed([BARRIER_NAMES[kind] for kind in question.town.barriers])
        rules.append(f"Links keep clear of {barriers}." if barriers else "Nothing is known to stand in a link's way.")
        if crossable:
            rules.append(f"Links may cross {listed([BARRIER_NAMES[kind] for kind in crossable])}.")
        rules.append(f"A link is not listed if both its ends are within {distance(question.length)} of a better one's.")
    if question.objective == "mean" and question.horizon:
        rules.append(f"A trip counts as at most {distance(question.horizon)}.")
    rules.append("Each link is scored alone, so gains cannot be added up. "
                 "Slopes, fences, gates and who owns the land are not considered.")
    return rules


def percent(share: float) -> str:
    return f"{amount(100 * share)}%"
