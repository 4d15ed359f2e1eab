"""The question, how things stand today, and what was assumed, in plain words."""

from typing import NamedTuple, Optional

from ..base import counted, distance, first_few, listed, percent, with_article
from ..ground.model import Obstacles
from ..ground.obstacles import NO_OBSTACLES
from ..profiles import LinkRules, Work
from .nouns import counted_as, gain_noun, money, the_trip, whole, within_reach
from .question import Question

MOST_NAMED = 7      # purposes in a sentence
KIND_NAMES = {"building": "buildings", "railway": "railways", "motorway": "motorways", "cliff": "cliffs",
              "gate": "shut gates", "barrier": "the barriers given", "road": "main roads", "wall": "walls and fences",
              "ditch": "ditches", "private way": "private ways", "garden": "gardens", "main road": "main roads",
              "stop": "closed ways", "trail": "trails", "pier": "piers", "hillside": "hillsides",
              "bank": "the banks of bridges and subways", "review": "what the review rules out"}


class Today(NamedTuple):
    figure: float       # the objective
    beyond: float       # the share of the trips to the nearest place that are beyond their horizon
    stranded: float     # the weight of the origins that have no route to any


def things_to_build(question: Question) -> str:
    if question.town.proposals:
        return "proposals"
    kinds, known = question.town.hindrances.works, question.profile.works
    if len(kinds) < 3 and all(kind in known for kind in kinds):
        things = [known[kind].many for kind in kinds]
    else:
        things = ["works"]
    if question.has_links:
        things.append("new links")
    return listed(things) or "works"


def describe_question(question: Question) -> str:
    if question.objective == "reach":
        aim = f"bring the most {gain_noun(question).many} {within_reach(question)}"
    elif question.purposes:
        aim = "most shorten everyday trips"
    else:
        aim = f"most shorten {the_trip(question)}"
    price = money(question.rules, question.budget) if question.budget else "what they cost"
    opening = f"For {question.traveller.who}, which" if question.profile.is_hindered else "Which"
    return f"{opening} {things_to_build(question)} {aim}, for {price}?"


def describe_purposes(question: Question) -> str:
    places = [purpose.to for purpose in question.purposes]
    if question.objective == "reach":
        places = [f"{purpose.to} within {distance(purpose.horizon)}" for purpose in question.purposes]
    return f"They go to {first_few(places, MOST_NAMED)}."


def describe_figure(question: Question, today: Today) -> str:
    if question.objective == "reach":
        return f"Today {100 * today.figure:.1f}% of {gain_noun(question).many} are {within_reach(question)}."
    text = f"Today {the_trip(question)} is {distance(today.figure)}"
    if not today.beyond:
        return f"{text}."
    return f"{text}, if the {percent(today.beyond)} that are beyond the horizon count as only that long."


def describe_today(question: Question, today: Today, best: Optional[float]) -> str:
    """best is the figure with every work done, listed or not."""
    sentences = [describe_purposes(question)] if question.purposes else []
    sentences.append(describe_figure(question, today))
    if best is not None:
        aside = ", new links aside" if question.has_links else ""
        outcome = f"{100 * best:.1f}% would be" if question.objective == "reach" else f"it would be {distance(best)}"
        sentences.append(f"If every possible work were done{aside}, {outcome}.")
    if today.stranded:
        sentences.append(f"For {counted(whole(today.stranded), *counted_as(question))} there is no route at all.")
    return " ".join(sentences)


def describe_work_price(rules: LinkRules, work: Work) -> str:
    text = f"{with_article(work.one)}, {money(rules, work.price)}"
    if work.price_per_metre:
        text += f" and {money(rules, work.price_per_metre)} a metre"
    if work.price_one_way:
        text += f", or {money(rules, work.price_one_way)} for each half of a divided road"
    return text


def describe_link_prices(question: Question) -> list[str]:
    rules = question.rules
    prices = [f"{money(rules, rules.price)} a link and {money(rules, rules.price_per_metre)} a metre"]
    for kind in question.town.obstacles.crossing_kinds:
        entries = [entry for entry in question.profile.obstacles.values() if entry.kind == kind]
        if not entries:
            continue
        extra = " to ".join(money(rules, price) for price in sorted({entry.price for entry in entries}))
        if entries[0].price_per_metre:
            extra += f" and {money(rules, entries[0].price_per_metre)} a metre"
        prices.append(f"{entries[0].words}, {extra} more")
    return prices


def describe_prices(question: Question) -> list[str]:
    prices = []
    if question.town.frame.has_ids:
        prices += [describe_work_price(question.rules, question.profile.works[kind])
                   for kind in question.town.hindrances.works]
    if question.has_links:
        prices += describe_link_prices(question)
    return [f"Prices are assumptions, which a --profile can change: {'; '.join(prices)}."] if prices else []


def describe_obstacles(obstacles: Obstacles) -> str:
    barriers = []
    for kind in obstacles.barrier_kinds:
        if kind not in NO_OBSTACLES:
            name = KIND_NAMES.get(kind, kind)
            barriers.append(f"some {name}" if kind in obstacles.crossing_kinds else name)
    text = f"Links keep clear of {listed(barriers)}." if barriers else "Nothing is known to be closed to a link."
    if obstacles.crossing_kinds:
        text += f" They pay to cross {listed([KIND_NAMES.get(kind, kind) for kind in obstacles.crossing_kinds])}."
    return text


def describe_limits(question: Question) -> list[str]:
    if question.town.proposals:
        return ["Each proposal is as long as it is drawn, and joins the nearest street at each end."]
    if not question.has_links:
        return []
    assert question.length
    ends = "junctions"
    if question.spacing:
        ends += f" or at points up to {distance(question.spacing)} apart along a street"
    return [f"A link is straight, at most {distance(question.length)} long, and saves at least "
            f"{distance(question.rules.least_saving)} between its ends. It ends at {ends}, and does not jump a minor "
            "street.",
            describe_obstacles(question.town.obstacles)]


def describe_slopes(question: Question, some_unknown: bool) -> list[str]:
    town, rules = question.town, question.rules
    if not question.has_links:
        return []
    if not town.terrain:
        text = "No heights were given, so the slope of the links is unknown."
        if "hillside" in town.obstacles.barrier_kinds:
            text += f" Land within {distance(rules.hillside)} of hairpin bends is taken to be a hillside."
        return [f"{text} --terrain takes a raster."]
    if town.proposals:
        return []
    if some_unknown:
        return [f"Links that are known to be steeper than {percent(rules.steepest)} are not offered, but some may be."]
    return [f"No link is steeper than {percent(rules.steepest)}, by the heights given."]


def describe_scoring(question: Question) -> str:
    if not question.alone:
        text = "Each row's gain is what it adds to those above it, so the gains add up."
        return text if question.town.proposals else f"{text} One that crosses or nearly repeats another is not listed."
    text = "Each row is scored alone, so gains cannot be added up."
    if question.has_links and not question.town.proposals:
        text += f" A link is not listed if both its ends are within {distance(question.length or 0)} of a better one's."
    return text


def describe_rules(question: Question, some_slopes_unknown: bool) -> list[str]:
    """The assumptions that lie in the question, and not in the data."""
    rules = [*describe_limits(question), *describe_prices(question), *describe_slopes(question, some_slopes_unknown)]
    if question.objective == "mean" and question.horizon:
        rules.append(f"A trip counts as at most {distance(question.horizon)}.")
    if question.objective == "mean" and question.purposes:
        rules.append("A trip counts as at most its horizon. A row's gain is the metres that it saves within that, each "
                     "times the weights of its origin and its purpose. The savings in its sentence are averages.")
    return [*rules, describe_scoring(question), "Who owns the land is not known, nor is anything that the map lacks."]
