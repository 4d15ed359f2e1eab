"""The question and its answer in plain words."""

import math
from typing import Any, Optional

from ..messages import Noun, amount, counted, distance, listed
from ..profile import LinkRules, Profile, Work
from ..settings import Settings
from .question import Question

KIND_NAMES = {"building": "buildings", "railway": "railways", "motorway": "motorways", "cliff": "cliffs",
              "gate": "shut gates", "barrier": "the barriers given", "road": "main roads", "wall": "walls and fences",
              "ditch": "ditches", "private way": "private ways", "garden": "gardens", "main road": "main roads",
              "stop": "closed ways", "trail": "trails", "hillside": "hillsides",
              "bank": "the banks of bridges and subways", "review": "what the review rules out"}
# The kinds of barrier that only keep out pointless links.
NO_OBSTACLES = ["square", "street", "edge of the map", "footway", "kerb"]


def a(noun: str) -> str:
    """With its article: a school, an 80 m link, an 11 m link, but a 110 m link."""
    first = noun.split()[0].split(",")[0].split(".")[0]
    return f"{'an' if noun[0] in 'aeiou8' or first in ('11', '18') else 'a'} {noun}"


def percent(share: float) -> str:
    return f"{amount(100 * share)}%"


def money(rules: LinkRules, price: float, rough: bool = True) -> str:
    """A rough price has two figures."""
    if rough and price > 0:
        price = round(price, 1 - math.floor(math.log10(price)))
    return f"{rules.currency}{' ' * rules.currency[-1:].isalpha()}{amount(price)}"


def counted_as(question: Question) -> Noun:
    """What the weights of origins count."""
    return Noun("person", "people") if question.town.starts and question.town.starts.weighted else question.origins


def gain_noun(question: Question) -> Noun:
    """What a gain in reach counts."""
    who, places = counted_as(question), question.destinations
    if question.nearest:
        return who
    pair = f"of {a(who.one)} and {a(places.one)}" if places else f"of {who.many}"
    if question.town.ends and question.town.ends.unit:
        pair = f"of {who.many} and {question.town.ends.unit}"
    return Noun(f"pair {pair}", f"pairs {pair}")


def shown_gain(question: Question, link: Any) -> float:
    """Between origins each pair makes a trip in both directions."""
    if question.objective != "reach":
        return float(link.before - link.after)
    return float(link.gain) / (1 if question.destinations else 2)


def trip(question: Question) -> str:
    places = question.destinations
    where = f"between {question.origins.many}" if not places else \
        f"to the nearest {places.one}" if question.nearest else f"to {a(places.one)}"
    return f"{'average' if question.objective == 'mean' else 'longest'} trip {where}"


def reach(question: Question) -> str:
    places = question.destinations
    target = a(places.one) if places and question.nearest else "each other"
    return f"within {distance(question.horizon or 0)} of {target}"


def describe_question(question: Question, profile: Profile) -> str:
    aim = f"bring the most {gain_noun(question).many} {reach(question)}" if question.objective == "reach" else \
        f"most shorten the {trip(question)}"
    price = money(question.rules, question.budget, rough=False) if question.budget else "what they cost"
    works = [profile.works[kind].many if kind in profile.works else "" for kind in question.town.hindrances.works]
    things = (works if all(works) and len(works) < 3 else ["works"]) + ["new links"] * question.has_links
    return f"{f'For {question.traveller.who}, which' if profile.is_hindered else 'Which'} " \
           f"{'proposals' if question.town.proposals else listed(things) or 'works'} {aim}, for {price}?"


def describe_today(question: Question, figure: float, best: Optional[float]) -> str:
    """best is the figure with every work done, listed or not."""
    all_done = f" If every possible work were done{', new links aside' * question.has_links},"
    if question.objective == "reach":
        return f"Today {100 * figure:.1f}% of {gain_noun(question).many} are {reach(question)}." \
            + ("" if best is None else f"{all_done} {100 * best:.1f}% would be.")
    return f"Today the {trip(question)} is {distance(figure)}." \
        + ("" if best is None else f"{all_done} it would be {distance(best)}.")


def describe_row(question: Question, row: Any, subject: str, is_plural: bool) -> str:
    """row is one of links, with the weight of the origins that gain, and what they save on average."""
    s = "s" * (not is_plural)
    if question.objective == "reach":
        one, many = gain_noun(question)
        gain = shown_gain(question, row)
        who = counted(round(gain) if gain > 10 else gain, f"more {one}", f"more {many}") if gain else f"no more {many}"
        return f"{subject} bring{s} {who} {reach(question)}"
    if not row.gain:
        return f"{subject} {'do' if is_plural else 'does'} not shorten the {trip(question)}"
    if question.objective == "mean" and question.nearest and row.gainers:
        assert question.destinations
        who = counted(row.gainers, *counted_as(question))
        if row.saving == math.inf or row.average is None:
            return f"{subject} open{s} a way to the nearest {question.destinations.one} for {who}"
        return f"{subject} save{s} {who} an average of {distance(row.average)} " \
               f"on the way to the nearest {question.destinations.one}"
    return f"{subject} shorten{s} the {trip(question)} by {distance(row.before - row.after)}, to {distance(row.after)}"


def describe_total(question: Question, total: Any) -> str:
    """total has the sums of the rows, with the figure before the first and after the last."""
    if question.alone or total.count < 2:
        return ""
    return describe_row(question, total, f"Together, for about {money(question.rules, total.build_cost)}, these",
                        is_plural=True) + "."


def describe_path(profile: Profile, link: Any, land: list[str]) -> str:
    crossed = [entry.words if (entry := profile.of_kind(kind)) else f"across {kind}" for kind in link.crosses or ()]
    slope = f", at a slope of {100 * link.slope:.0f}%" if link.slope is not None else ""
    return f"{distance(link.length)} of path {listed(land + crossed) or 'with nothing mapped in the way'}{slope}"


def describe_price(profile: Profile, built: str, price: float) -> str:
    return f"To build: {built}. About {money(profile.links, price)} at the assumed prices."


def describe_place(start: Optional[str], end: Optional[str]) -> str:
    if start and end and start != end:
        return f"From near {start} to near {end}"
    return f"Near {start or end}" if start or end else ""


def describe_trip(before: Optional[float], after: float) -> str:
    return f"{distance(before) if before is not None else 'No route'} today, {distance(after)} with it"


def describe_true_lengths(before: Optional[float], after: float, pushing: float) -> str:
    """For a trip whose cost is not its length."""
    return (f"A metre of pushing counts as {pushing:g}. " if pushing > 1 else "") \
        + f"On the ground it is {f'{distance(before)} today, and ' if before else ''}{distance(after)} with it."


def do_little(question: Question, least: float) -> str:
    if question.objective == "reach":
        return f"bring fewer than {counted(least, *counted_as(question))} within reach"
    return f"save all {counted_as(question).many} together under {distance(least)}" if question.objective == "mean" \
        else f"take under {distance(least)} off the longest trip"


def describe_little(question: Question, least: float, some_do: bool) -> str:
    rows = f"{'next ' * some_do}best {'rows' if question.improves else 'links'}"
    return f"Little {'more ' * some_do}is to be had: the {rows} for their cost each {do_little(question, least)}. " \
           "--links=10 lists them all the same."


def describe_spare_money(question: Question, least: float, price: float) -> str:
    return f"About {money(question.rules, price)} of the budget goes on rows that each {do_little(question, least)}."


def describe_exhausted(listed_rows: int, wanted: int) -> str:
    return f"Only {listed_rows} of {wanted} are listed: the others that were found to gain only cross or nearly " \
           "repeat these, cut corners, or do too little for the land that they take."


def describe_gain(question: Question) -> str:
    """What the upright axis of the chart shows."""
    if question.objective == "reach":
        return f"More {gain_noun(question).many} within reach"
    return f"Metres off the {trip(question).split()[0]} trip"


def describe_figure(question: Question) -> str:
    """What the colour of an origin shows."""
    many, places = question.origins.many, question.destinations
    if question.figure_is_share:
        return f"Share of {places.many if places else many} within {distance(question.horizon or 0)} today"
    if places and question.nearest:
        return f"{many.capitalize()}, by distance to the nearest {places.one} today"
    return f"{many.capitalize()}, by {trip(question).split()[0]} trip today"


def describe_work_price(rules: LinkRules, work: Work) -> str:
    return f"{a(work.one)}, {money(rules, work.price, False)}" \
        + f" and {money(rules, work.price_per_metre, False)} a metre" * bool(work.price_per_metre) \
        + f", or {money(rules, work.price_one_way, False)} for each one-way carriageway" * bool(work.price_one_way)


def describe_prices(question: Question, profile: Profile) -> str:
    rules = question.rules
    prices = [f"{money(rules, rules.price, False)} a link and {money(rules, rules.price_per_metre, False)} a metre"]
    for kind in question.town.obstacles.crossing_kinds:
        entries = [entry for entry in profile.obstacles.values() if entry.kind == kind]
        extra = " to ".join(money(rules, price, False) for price in sorted({entry.price for entry in entries}))
        if entries and entries[0].price_per_metre:
            extra += f" and {money(rules, entries[0].price_per_metre, False)} a metre"
        prices += [f"{entries[0].words}, {extra} more"] if entries else []
    works = [profile.works[kind] for kind in question.town.hindrances.works if question.town.frame.has_ids]
    prices = [*(describe_work_price(rules, work) for work in works), *prices * question.has_links]
    return f"Prices are assumptions, which a --profile can change: {'; '.join(prices)}." * bool(prices)


def describe_limits(question: Question) -> list[str]:
    if question.town.proposals:
        return ["Each proposal is as long as it is drawn, and joins the nearest street at each end."]
    if not question.has_links:
        return []
    assert question.length
    obstacles = question.town.obstacles
    barriers = listed(["some " * (kind in obstacles.crossing_kinds) + KIND_NAMES.get(kind, kind)
                       for kind in obstacles.barrier_kinds if kind not in NO_OBSTACLES])
    crossings = listed([KIND_NAMES.get(kind, kind) for kind in obstacles.crossing_kinds])
    return [
        f"A link is straight, at most {distance(question.length)} long, and saves at least "
        f"{distance(question.rules.least_saving)} between its ends. It ends at junctions"
        + (f" or at points up to {distance(question.spacing)} apart along a street" if question.spacing else "")
        + ", and does not jump a minor street.",
        (f"Links keep clear of {barriers}." if barriers else "Nothing is known to be closed to a link.")
        + f" They pay to cross {crossings}." * bool(crossings)]


def describe_rules(question: Question, settings: Settings, unknown_slopes: int) -> list[str]:
    """The assumptions that lie in the question, and not in the data."""
    rules = [*describe_limits(question), describe_prices(question, settings.profile)]
    if question.has_links and not question.town.terrain:
        guess = f" Land within {distance(question.rules.hillside)} of hairpin bends is taken to be a hillside."
        rules.append("No heights were given, so the slope of the links is unknown."
                     + guess * ("hillside" in question.town.obstacles.barrier_kinds) + " --terrain takes a raster.")
    elif question.has_links and not question.town.proposals:
        steepest = percent(question.rules.steepest)
        rules.append(f"Links that are known to be steeper than {steepest} are not offered, but some may be."
                     if unknown_slopes else f"No link is steeper than {steepest}, by the heights given.")
    if question.objective == "mean" and question.horizon:
        rules.append(f"A trip counts as at most {distance(question.horizon)}.")
    if question.alone:
        rules.append("Each row is scored alone, so gains cannot be added up." + (
            f" A link is not listed if both its ends are within {distance(question.length or 0)} of a better one's."
            * (question.has_links and not question.town.proposals)))
    else:
        rules.append("Each row's gain is what it adds to those above it, so the gains add up. "
                     + "One that crosses or nearly repeats another is not listed." * (not question.budget))
    return [*filter(None, rules), "Who owns the land is not known, nor is anything that the map lacks."]
