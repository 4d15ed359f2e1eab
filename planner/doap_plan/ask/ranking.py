"""Finds the links to list: the ranking, without rows that only repeat another or pad it."""

import math
import re
import time
from concurrent.futures import Future
from dataclasses import replace
from typing import Any, NamedTuple, Optional

from .. import console
from ..database import Database
from ..messages import Notes, counted, distance
from ..profile import CROSSING
from ..settings import Settings
from ..table import Kind
from . import words
from .question import Question
from .tables import Links, Ranking, Rows

LEAST_SAVING = 1e-4     # metres off the objective; a link along a barely bent street saves less
FEW_ENDS = 10_000       # with no more, a search can afford four times as many
SPARES = 3              # so many times as many rows are sought as are listed, where that is quick; half with works
MOST_SPARES = 24
GRUDGE = 3              # times the least gain, for a link over somebody's land
NEXT_CROSSING = 100     # metres within which a second crossing only repeats the first


def fill(db: Database, kind: type[Kind], rows: str) -> tuple[Kind, float]:
    """A table of a function's rows, and the seconds that it took. Not all functions have all its columns."""
    start = time.monotonic()
    given, table = {column.name for column in db.columns(f"SELECT * FROM {rows}")}, db.create(kind)
    names = ", ".join(name for name in kind.names() if name in given)
    db.change(table, f"INSERT INTO {table} ({names}) SELECT {names} FROM {rows}")
    return table, time.monotonic() - start


class Script:
    """The statements that are shown to the user, as they would run on the layers."""

    def __init__(self) -> None:
        self.statements: list[str] = []

    def create(self, db: Database, kind: type[Kind], rows: str,
               started: Optional[Future[tuple[Kind, float]]] = None) -> Kind:
        """Make a table of a function's rows, or wait for a task that does, showing the statement and its time."""
        first, *arguments = re.split(r", (?=\w+ =>)", db.shown(rows))
        lines = [first]
        for argument in arguments:
            lines[-1:] = [lines[-1] + ",", "    " + argument] if len(lines[-1]) + len(argument) > 90 else \
                [f"{lines[-1]}, {argument}"]
        self.statements.append(f"CREATE TABLE {kind.label} AS\nSELECT * FROM " + "\n".join(lines) + ";")
        console.say(f"\n{self.statements[-1]}")
        table, seconds = started.result() if started else fill(db, kind, rows)
        console.say(f"-- {counted(db.count(table), 'row')} in {seconds:.1f} s\n")
        return table


class Ranked(NamedTuple):
    question: Question
    script: Script
    remark: str
    links: Links


def drop_trifles(db: Database, question: Question, rows: Rows, keep: bool) -> None:
    if question.objective != "reach":
        db.change(rows, f"UPDATE {rows} SET gain = 0, after = before WHERE before - after < %s", LEAST_SAVING)
        if not keep:
            db.change(rows, f"DELETE FROM {rows} WHERE seq > (SELECT coalesce(max(seq), 0) FROM {rows} WHERE gain > 0)")


def least_gain(db: Database, settings: Settings, question: Question) -> float:
    """What a link must gain not to be padding: so many origins within reach, or the least saving for as many."""
    if settings.links or not (question.nearest or question.objective == "longest"):
        return 0
    if question.objective == "longest":
        return question.rules.least_saving / 10
    origins = question.rules.least_gain
    if doors := question.town.routable.doors:
        origins *= db.value(f"SELECT least(1, avg(weight)) FROM {doors}")
    return origins if question.objective == "reach" else origins * question.rules.least_saving


def repeats(question: Question, row: Any, above: Any) -> bool:
    """Whether a link crosses one above it, or is so like it that going by that one would be hardly longer.

    Or whether a crossing is only another place for one above it.
    """
    detour = min(sum(map(math.dist, row.ends, ends)) for ends in (above.ends, above.ends[::-1]))
    if row.works or above.works:
        return row.crosses == above.crosses == [CROSSING] and detour < 2 * NEXT_CROSSING * (1 + question.alone)
    return not question.alone and (above.seq in row.crossed
                                   or detour + above.length - row.length < question.rules.least_saving)


def choose_rows(db: Database, question: Question, ranking: Ranking, least: float, but: list[int]) -> list[Any]:
    kept: list[Any] = []
    for row in db.rows(f"""SELECT seq, gain, length, works, crosses,
                                  ST_AsGeoJSON(ST_LongestLine(geom, geom), 3, 0)::json -> 'coordinates' AS ends,
                                  ARRAY(SELECT seq FROM {ranking} o WHERE ST_Crosses(o.geom, r.geom)) AS crossed
                           FROM {ranking} r WHERE gain >= %s AND seq <> ALL (%s::int[])
                             AND (works IS NOT NULL OR length + saving >= %s * length) ORDER BY seq""",
                       least, but, question.rules.least_detour):
        is_grudged = not row.works and row.gain < GRUDGE * least and set(row.crosses) & set(question.rules.grudged)
        if not is_grudged and not any(repeats(question, row, above) for above in kept):
            kept.append(row)
    return kept[:question.links]


def seek_rows(db: Database, question: Question, wanted: int, least: float) -> tuple[Script, Ranking, list[Any]]:
    is_quick = question.nearest and question.objective != "longest"
    sought = math.ceil(wanted * (1 if not is_quick else SPARES / 2 if question.improves else SPARES))
    while True:
        script = Script()
        ranking = script.create(db, Ranking, replace(question, links=sought).ranking())
        drop_trifles(db, question, ranking, keep=False)
        kept = choose_rows(db, question, ranking, least, [])
        # More are sought if repeats have left the list short, and the last rows were still worth listing.
        if len(kept) == wanted or db.count(ranking) < sought or sought >= MOST_SPARES * wanted \
                or not db.count(ranking, f"gain >= {least} AND seq > {sought - wanted}"):
            return script, ranking, kept
        sought *= 2


def score_rows(db: Database, question: Question, script: Script, ranking: Ranking, kept: list[Any]) -> Links:
    """A row's gain is what it adds to those above it, so it is scored again if one of those is passed over."""
    rows = f"{ranking} WHERE seq IN ({', '.join(str(row.seq) for row in kept) or 1})"
    is_rescored = kept and kept[-1].seq > len(kept) and not question.alone
    del script.statements[1:]       # An earlier scoring is no longer shown.
    return script.create(db, Links, question.ranking(rows, any(not row.works for row in kept)) if is_rescored else rows)


def list_rows(db: Database, question: Question, script: Script, ranking: Ranking, first: list[Any],
              least: float) -> tuple[Links, list[Any]]:
    """The rows to list, as a table and as they were in the ranking. first are those that were chosen from it.

    One that gains too little when it is scored again is passed over in its turn. If most of the gain would be lost so,
    the rows build on the small ones, and those are listed after all.
    """
    kept = first
    padding: list[int] = []
    while True:
        links = score_rows(db, question, script, ranking, kept)
        small = db.value(f"""SELECT array_agg(r.seq) FROM {ranking} r, {links} l
                             WHERE l.gain < %s AND (l.works @> r.works OR l.candidate = r.seq::text)""", least)
        if not (kept and small):
            return links, kept
        padding += small
        kept = choose_rows(db, question, ranking, least, padding)
        if 2 * sum(row.gain for row in kept) < sum(row.gain for row in first):
            kept = [row for row in choose_rows(db, question, ranking, 0, []) if row.seq <= first[-1].seq]
            return score_rows(db, question, script, ranking, kept), kept


def rank(db: Database, settings: Settings, question: Question) -> Ranked:
    least = least_gain(db, settings, question)
    if question.links is None or question.budget or question.town.proposals:
        script = Script()
        links = script.create(db, Links, question.ranking())
        drop_trifles(db, question, links, keep=question.town.proposals is not None)
        spare = question.budget and db.value(f"SELECT sum(build_cost) FROM {links} WHERE gain < %s", least)
        return Ranked(question, script, words.describe_spare_money(question, least, spare) if spare else "", links)

    script, ranking, chosen = seek_rows(db, question, question.links, least)
    links, kept = list_rows(db, question, script, ranking, chosen, least)
    db.change(links, f"""UPDATE {links} l
                         SET candidate = NULL, seq = (SELECT count(*) FROM {links} above WHERE above.seq <= l.seq)""")
    remark = ""
    if len(kept) < question.links and db.count(ranking, f"gain < {least}"):
        remark = words.describe_little(question, least, bool(kept))
    elif db.count(links) < min(question.links, db.count(ranking)):
        remark = words.describe_exhausted(db.count(links), question.links)
    return Ranked(question, script, remark, links)


def rank_or_fall_back(db: Database, settings: Settings, question: Question, notes: Notes) -> Ranked:
    ranked = rank(db, settings, question)
    if question.counts_newcomers and not (settings.objective or settings.horizon or db.count(ranked.links, "gain > 0")):
        assert question.horizon
        nothing = ("Nothing" if question.improves else "No link") + " within the budget" * bool(question.budget)
        notes.add(f"{nothing} brings more {question.origins.many} "
                  f"within {distance(question.horizon)}, so rows are ranked by the distance that they save.")
        # Round an area, longer trips would need streets that were not read.
        question = replace(question, objective="mean",
                           horizon=settings.margin if settings.area else 10 * question.horizon)
        ranked = rank(db, settings, question)
        # Among close buildings a link fits only where its ends are just right.
        may_try_closer = question.has_links and settings.spacing is None and not db.count(ranked.links)
        if may_try_closer and question.spacing and db.value(
                f"SELECT sum(ST_Length(geom)) FROM {question.town.routable.network}") < FEW_ENDS * question.spacing:
            ranked = rank(db, settings, replace(question, spacing=question.spacing / 4))
    return ranked
