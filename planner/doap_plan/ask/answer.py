"""Asks the question, and works out all that is told of its answer."""

from typing import Any, NamedTuple

from .. import console
from ..database import Database
from ..messages import Notes, counted, distance
from ..settings import Settings
from ..table import near
from . import words
from .gains import find_gains, find_trips
from .question import Question
from .ranking import Script, drop_trifles, rank_or_fall_back
from .tables import DoorFigures, Effect, Gains, Links, Rows, Tradeoff, Trips, Wording

STRAY_END = 25          # metres between the end of a proposal and a street that are worth a remark


class Answer(NamedTuple):
    question: Question      # the one that was answered in the end
    script: Script
    remark: str
    links: Links
    wording: Wording
    tradeoff: Tradeoff
    effect: Effect
    gains: Gains
    trips: Trips


def place_of(db: Database, question: Question, link: Any) -> str:
    town, place = question.town, words.describe_place(link.start, link.end)
    if not town.proposals:
        return place
    name = db.value(f"SELECT coalesce(name, 'Proposal ' || id) FROM {town.proposals} WHERE id = %s", link.candidate)
    crossed = db.value(f"""SELECT string_agg(DISTINCT kind, ', ') FROM {town.obstacles.barriers}
                           WHERE kind <> ALL (%s) AND ST_Intersects(geom, %s::geometry)""",
                       words.NO_OBSTACLES, link.geom)
    return ". ".join(filter(None, [
        name, place, crossed and f"In its way: {crossed}",
        f"One end is {distance(link.gap)} from a street, which is not counted" * (link.gap > STRAY_END)]))


def describe_links(db: Database, question: Question, links: Links, gains: Gains, settings: Settings) -> Wording:
    town = question.town
    street_at = f"""(SELECT name FROM {near(town.ways, "{0}", "60")} w WHERE name IS NOT NULL AND w.geom <-> {{0}} <= 60
                     ORDER BY round(w.geom <-> {{0}}), name LIMIT 1)"""
    gap_at = f"(SELECT min(geom <-> {{0}}) FROM {town.routable.network} WHERE NOT through_only)" \
        if town.proposals else "0"
    start, end = "ST_StartPoint(l.geom)", "ST_EndPoint(l.geom)"
    found = db.rows(f"""
        SELECT l.*, (SELECT coalesce(sum(weight), 0) FROM {gains} WHERE link = seq) AS gainers,
               (SELECT sum(weight * (before - after)) / sum(weight) FROM {gains} WHERE link = seq) AS average,
               {street_at.format(start)} AS start, {street_at.format(end)} AS end,
               greatest({gap_at.format(start)}, {gap_at.format(end)}) AS gap
        FROM {links} l""")
    wording = db.create(Wording)
    for link in found:
        db.change(wording, f"INSERT INTO {wording} VALUES (%s, %s, %s, %s)", link.seq,
                  words.describe_link(question, link), place_of(db, question, link),
                  words.describe_works(settings.profile, link))
    return wording


def count_doorless(db: Database, question: Question, rows: Rows) -> None:
    """The figures of a link are of all origins, and so also of those that the search was not given."""
    town = question.town
    if town.starts and town.ends and question.horizon:
        share = db.value(f"SELECT (SELECT sum(weight) FROM {town.routable.doors}) / sum(weight) "
                         f"FROM {town.starts.origins}")
        db.change(rows, f"""UPDATE {rows} SET before = before * %(share)s + %(rest)s,
                                              after = after * %(share)s + %(rest)s WHERE %(share)s < 1 - 1e-12""",
                  share=share, rest=(1 - share) * (question.horizon if question.objective == "mean" else 0))


def find_tradeoff(db: Database, question: Question, script: Script) -> Tradeoff:
    console.step("Searching for the best link of each length")
    tradeoff = script.create(db, Tradeoff, question.tradeoff())
    drop_trifles(db, question, tradeoff, keep=False)
    db.change(tradeoff, f"DELETE FROM {tradeoff} WHERE gain = 0")
    count_doorless(db, question, tradeoff)
    return tradeoff


def answer(db: Database, settings: Settings, question: Question, notes: Notes) -> Answer:
    console.step("Searching for the best links")
    question, script, remark, links = rank_or_fall_back(db, settings, question, notes)
    count_doorless(db, question, links)
    tradeoff = find_tradeoff(db, question, script)

    console.step("Finding who gains")
    first = script.create(db, DoorFigures, question.effect(links if db.count(links) else None, "seq = 1"))
    effect, gains = find_gains(db, question, links, first)
    trips = find_trips(db, question, links, effect, gains)
    if question.town.proposals and (unlisted := db.count(question.town.proposals) - db.count(links)):
        notes.add(f"Not listed: {counted(unlisted, 'proposal')} beyond the limits of --length, --links or --budget, "
                  "or with both ends at one place.")
    if question.town.terrain and (unknown := db.count(links, "slope IS NULL")):
        notes.add(f"There are no heights under {counted(unknown, 'link')}, whose slope is unknown.")
    return Answer(question, script, remark, links, describe_links(db, question, links, gains, settings), tradeoff,
                  effect, gains, trips)
