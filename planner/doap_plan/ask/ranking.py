"""Finds the rows to list, by one search that knows the rules."""

from dataclasses import replace
from typing import NamedTuple, Optional

from ..base import Notes, distance
from ..database import Database
from ..ground.model import LinksBrief, StreetsBrief, TripsBrief
from .nouns import money, rough_money
from .question import Listing, Question
from .row_rules import TRIFLE, describe_least, least_gain, list_rules, trifling_gain
from .script import Script
from .tables import Links, RowRules, Rows

FEW_ENDS = 10_000       # with no more, a search can afford four times as many
SMALL_CHANGE = 0.01     # of a budget, that is not worth a word


class Leeway(NamedTuple):
    """What the program may change in a question, as the user has left it open."""

    skips_padding: bool
    may_ask_for_mean: bool
    farthest: Optional[float]   # that streets were read for, round an area
    may_try_closer: bool

    def may_change(self, question: Question) -> bool:
        return question.counts_newcomers and self.may_ask_for_mean


class Ranked(NamedTuple):
    question: Question
    script: Script
    remark: str
    links: Links
    any_gain: bool      # something would gain, even if too little to be listed


def choose_leeway(trips: TripsBrief, links: LinksBrief, streets: StreetsBrief, listing: Listing) -> Leeway:
    return Leeway(skips_padding=not listing.rows, may_ask_for_mean=not (trips.objective or trips.horizon),
                  farthest=streets.margin if streets.area else None, may_try_closer=links.spacing is None)


def clear_trifles(db: Database, question: Question, rows: Rows) -> None:
    """For rows that no rules have chosen."""
    if question.objective != "reach":
        db.change(rows, f"UPDATE {rows} SET gain = 0, after = before WHERE before - after < %s", TRIFLE)


def describe_the_end(db: Database, question: Question, links: Links, least: float) -> str:
    """Why the list ends where it does, unless that is because it is full."""
    count = db.count(links)
    if count == question.links:
        return ""
    would = describe_least(db, question, least) if least else "help"
    if question.budget:
        left = question.budget - db.value(f"SELECT coalesce(sum(build_cost), 0) FROM {links}")
        if not count and not question.improves and left < question.rules.price:
            return f"The budget buys nothing, as a link costs at least {money(question.rules, question.rules.price)}."
        if left < SMALL_CHANGE * question.budget:
            return ""
        return f"About {rough_money(question.rules, left)} of the budget stays unspent: nothing more that it could " \
               f"buy would {would}."
    if not count:
        return ""
    if least:
        return f"Little more is to be had: no other row would {would}. --links=10 lists smaller gains too."
    return f"Only {count} of {question.links} are listed: nothing else gains, but for what would cross or nearly " \
           "repeat these, or cut a corner."


def search(db: Database, question: Question, least: float) -> Ranked:
    script = Script()
    listed = list_rules(db, question, max(least, trifling_gain(db, question)))
    rules = script.create_listed(db, RowRules, listed) if listed else None
    links = script.create(db, Links, question.ranking(rules))
    return Ranked(question, script, describe_the_end(db, question, links, least), links, db.count(links) > 0)


def rank(db: Database, question: Question, skips_padding: bool) -> Ranked:
    """If no row gains enough, a budget buys nothing, and a list shows the best that there is."""
    if question.town.proposals:     # Each gets its row.
        script = Script()
        links = script.create(db, Links, question.ranking(None))
        clear_trifles(db, question, links)
        return Ranked(question, script, "", links, db.count(links, "gain > 0") > 0)
    least = least_gain(db, question) if skips_padding else 0
    ranked = search(db, question, least)
    if ranked.any_gain or not least:
        return ranked
    if question.budget:
        return ranked._replace(any_gain=gains_at_all(db, question))
    ranked.script.withdraw()
    best = search(db, replace(question, links=1), 0)
    remark = f"Little is to be had: no row would {describe_least(db, question, least)}, so only the best is listed. " \
             "--links=10 lists smaller gains too."
    return best._replace(remark=remark if best.any_gain else "")


def gains_at_all(db: Database, question: Question) -> bool:
    return bool(db.value(f"SELECT count(*) FROM {replace(question, links=1).ranking(None)}"))


def rank_or_fall_back(db: Database, question: Question, leeway: Leeway, notes: Notes) -> Ranked:
    ranked = rank(db, question, leeway.skips_padding)
    if not leeway.may_change(question) or ranked.any_gain:
        return ranked
    assert question.horizon
    nothing = "Nothing" if question.improves else "No link"
    if question.budget:
        nothing += " within the budget"
    notes.add(f"{nothing} brings more {question.origins.many} "
              f"within {distance(question.horizon)}, so rows are ranked by the distance that they save.")
    ranked.script.withdraw()
    # Round an area, longer trips would need streets that were not read.
    question = replace(question, objective="mean", horizon=leeway.farthest or 10 * question.horizon)
    ranked = rank(db, question, leeway.skips_padding)

    # Among close buildings a link fits only where its ends are just right.
    if question.has_links and leeway.may_try_closer and question.spacing and not ranked.any_gain:
        length = db.value(f"SELECT sum(ST_Length(geom)) FROM {question.town.routable.network}")
        if length < FEW_ENDS * question.spacing:
            ranked.script.withdraw()
            return rank(db, replace(question, spacing=question.spacing / 4), leeway.skips_padding)
    return ranked
