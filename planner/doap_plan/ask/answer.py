"""Asks the question, and works out all that is told of its answer."""

from concurrent.futures import Future
from typing import NamedTuple, Optional

from ..base import Notes, console, counted
from ..database import Database
from .gains import find_gains, start_concerned
from .groups import count_groups
from .outcomes import describe_total
from .projects import Project, find_projects, sum_up_kinds
from .question import Question
from .question_in_words import Today, describe_rules, describe_today
from .ranking import Leeway, clear_trifles, rank_or_fall_back
from .rows_in_words import describe_rows
from .samples import find_trips
from .script import Script, fill
from .tables import DoorFigures, Effect, Gains, Groups, Links, Rows, Tradeoff, Trips, Wording


class Answer(NamedTuple):
    question: Question      # the one that was answered in the end
    script: Script
    stakes: str             # how things stand, and how they could
    total: str              # what all the rows cost and do
    remark: str
    by_kind: list[str]      # a summary, if the list is long
    projects: list[Project]
    links: Links
    wording: Wording
    tradeoff: Tradeoff
    effect: Effect
    gains: Gains
    trips: Trips
    groups: Optional[Groups]


def count_doorless(db: Database, question: Question, rows: Rows, given: str = "true") -> None:
    """The figures of a row are of all origins, and so also of those whose doors the search was not given."""
    town = question.town
    if not (town.starts and town.ends and (question.horizon or town.everyday)):
        return
    if town.everyday:
        trips = f"SELECT origin, weight * factor AS weight, horizon FROM {town.everyday.errands}"
    else:
        trips = f"SELECT id AS origin, weight, {question.horizon} AS horizon FROM {town.starts.origins}"
    (share, at_horizon), = db.rows(f"""
        SELECT sum(weight) FILTER (WHERE id IS NULL) / sum(weight),
               sum(weight * horizon) FILTER (WHERE id IS NULL) / sum(weight)
        FROM ({trips}) trips
        LEFT JOIN (SELECT DISTINCT id FROM {town.routable.doors} WHERE {given}) doors ON id = origin""")
    if share:
        db.change(rows, f"""UPDATE {rows} SET before = before * %(rest)s + %(added)s,
                                              after = after * %(rest)s + %(added)s""",
                  rest=1 - share, added=at_horizon if question.objective == "mean" else 0)


def overall(db: Database, question: Question, figures: str, column: str) -> float:
    """The objective, from rows like those of the effect."""
    if question.counts_newcomers:
        figure = f"coalesce({column} <= horizon, false)::int"
    elif question.objective == "longest":
        return float(db.value(f"SELECT max({column}) FROM {figures}"))
    elif question.objective == "reach":
        figure = f"coalesce({column}, 0)"
    else:
        figure = f"least({column}, horizon)"
    return float(db.value(f"SELECT sum(weight * factor * {figure}) / sum(weight * factor) FROM {figures}"))


def find_today(db: Database, question: Question, effect: Effect) -> Today:
    figure = overall(db, question, effect.name, "before")
    if not question.nearest or question.objective == "longest":
        return Today(figure, beyond=0, stranded=0)
    beyond = db.value(f"""SELECT sum(weight * factor) FILTER (WHERE coalesce(before, 'Infinity') > horizon)
                                 / sum(weight * factor) FROM {effect}""")
    stranded = db.value(f"SELECT sum(weight) FROM (SELECT weight FROM {effect} GROUP BY id, weight "
                        "HAVING count(before) = 0) origins")
    return Today(figure, beyond or 0, stranded or 0)


def describe_stakes(db: Database, question: Question, effect: Effect) -> str:
    best = None
    if question.town.hindrances.works:
        best = overall(db, question, f"(SELECT e.weight, factor, horizon, w.after FROM {effect} e "
                                     f"LEFT JOIN {question.every_work()} w ON w.id = start) figures", "after")
    return describe_today(question, find_today(db, question, effect), best)


def start_tradeoff(db: Database, question: Question) -> Optional[Future[tuple[Tradeoff, float]]]:
    """None if no link could help."""
    places = (question.town.routable.doors, question.town.routable.entrances)
    if not question.has_links or not all(db.count(joints, "NOT closed") for joints in places if joints):
        return None
    console.step("Searching for the best link of each length")
    return db.aside(lambda helper: fill(helper, Tradeoff, question.tradeoff()))


def finish_tradeoff(db: Database, question: Question, script: Script,
                    started: Optional[Future[tuple[Tradeoff, float]]]) -> Tradeoff:
    if not started:
        return db.create(Tradeoff)
    tradeoff = script.create(db, Tradeoff, question.tradeoff(), started)
    clear_trifles(db, question, tradeoff)
    db.change(tradeoff, f"DELETE FROM {tradeoff} WHERE gain = 0")
    count_doorless(db, question, tradeoff, "NOT closed")
    return tradeoff


def answer(db: Database, question: Question, leeway: Leeway, notes: Notes) -> Answer:
    # The second session can start at once, unless the search may change the question.
    is_settled = not leeway.may_change(question)
    started = start_tradeoff(db, question) if is_settled else None
    console.step(f"Searching for the best {'works' if question.improves else 'links'}")
    question, script, remark, links, _ = rank_or_fall_back(db, question, leeway, notes)
    count_doorless(db, question, links)
    if not is_settled:
        started = start_tradeoff(db, question)

    console.step("Finding who gains")
    concerned = start_concerned(db, question, links)
    call = question.effect(f"SELECT * FROM {links} WHERE seq = 1" if db.count(links) or question.improves else None)
    # The errands are no layer, so a call on them is not shown.
    first = fill(db, DoorFigures, call)[0] if question.purposes else script.create(db, DoorFigures, call)
    effect, gains = find_gains(db, question, links, first, concerned)
    stakes = db.aside(describe_stakes, question, effect)
    trips = find_trips(db, question, links, effect, gains)
    tradeoff = finish_tradeoff(db, question, script, started)
    if question.town.proposals and (unlisted := db.count(question.town.proposals) - db.count(links)):
        notes.add(f"Not listed: {counted(unlisted, 'proposal')} beyond the limits of --length, --links or --budget, "
                  "or with both ends at one place.")
    if not question.town.terrain and question.profile.stops and db.count(links, "works IS NULL"):
        notes.warn(f"With no heights, a new link may be too steep for {question.traveller.who}. In a hilly town, give "
                   "--terrain, or leave link out of --works.")
    if question.town.terrain and (unknown := db.count(links, "slope IS NULL AND works IS NULL")):
        notes.add(f"There are no heights under {counted(unknown, 'link')}, whose slope is unknown.")
    for rule in describe_rules(question, some_slopes_unknown=db.count(links, "slope IS NULL AND works IS NULL") > 0):
        notes.add(rule)
    groups, projects = count_groups(db, question, links, gains), find_projects(db, question, links, gains)
    wording = describe_rows(db, question, links, gains, groups, projects)
    return Answer(question, script, db.finish(stakes), describe_total(db, question, links, gains), remark,
                  sum_up_kinds(db, question, links), projects, links, wording, tradeoff, effect, gains, trips, groups)
