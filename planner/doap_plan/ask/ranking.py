"""Makes the table links: the ranking, without rows that only repeat another or pad the list."""

import math
import time
from dataclasses import dataclass, field, replace
from typing import Any

from .. import console
from ..database import Database
from ..messages import Notes, counted, distance
from ..settings import Settings
from . import words
from .question import Question

LEAST_SAVING = 1e-4     # metres off the objective; a link along a barely bent street saves less
FEW_ENDS = 10_000       # with no more, a search can afford four times as many
SPARES = 3              # so many times as many links are sought as are listed, where that is quick


@dataclass
class Answer:
    question: Question      # the one that was answered in the end
    statements: list[str] = field(default_factory=list)
    remark: str = ""

    def create(self, db: Database, table: str, call: str) -> None:
        """Make a table of a function's rows, showing the statement and the time that it took."""
        self.statements.append(f"CREATE TABLE {table} AS\nSELECT * FROM {call};")
        console.say(f"\n{self.statements[-1]}")
        start = time.monotonic()
        rows = db.make(table, f"SELECT * FROM {call}")
        console.say(f"-- {counted(rows, 'row')} in {time.monotonic() - start:.1f} s\n")


def drop_trifles(db: Database, question: Question, table: str, keep: bool) -> None:
    if question.objective != "reach":
        db.run(f"UPDATE {table} SET gain = 0, after = before WHERE before - after < %s", LEAST_SAVING)
        if not keep:
            db.run(f"DELETE FROM {table} WHERE seq > (SELECT coalesce(max(seq), 0) FROM {table} WHERE gain > 0)")


def least_gain(db: Database, settings: Settings, question: Question) -> float:
    """What a link must gain not to be padding: so many origins within reach, or the least saving for as many."""
    if settings.links or not (question.nearest or question.objective == "longest"):
        return 0
    if question.objective == "longest":
        return question.rules.least_saving / 10
    origins = question.rules.least_gain
    if question.town.origins:
        origins *= db.value("SELECT least(1, avg(weight)) FROM doors")
    return origins if question.objective == "reach" else origins * question.rules.least_saving


def repeats(question: Question, link: Any, above: Any) -> bool:
    """Whether a link crosses one above it, or is so like it that going by that one would be hardly longer."""
    detour = min(sum(map(math.dist, link.ends, ends)) for ends in (above.ends, above.ends[::-1]))
    return above.seq in link.crossed or detour + above.length - link.length < question.rules.least_saving


def choose_rows(db: Database, question: Question, least: float) -> list[int]:
    kept: list[Any] = []
    for link in db.rows("""SELECT seq, length, ST_AsGeoJSON(geom, 3, 0)::json -> 'coordinates' AS ends,
                                  ARRAY(SELECT seq FROM ranking o WHERE ST_Crosses(o.geom, r.geom)) AS crossed
                           FROM ranking r WHERE gain >= %s ORDER BY seq""", least):
        if question.alone or not any(repeats(question, link, above) for above in kept):
            kept.append(link)
    return [link.seq for link in kept[:question.links]]


def rank(db: Database, settings: Settings, question: Question) -> Answer:
    result = Answer(question)
    if question.links is None or question.budget or question.town.proposals:
        result.create(db, "links", question.ranking())
        drop_trifles(db, question, "links", keep=question.town.proposals)
        return result

    spares = SPARES if question.nearest and question.objective != "longest" else 1
    result.create(db, "ranking", replace(question, links=spares * question.links).ranking())
    drop_trifles(db, question, "ranking", keep=False)
    least = least_gain(db, settings, question)
    kept = choose_rows(db, question, least)
    rows = f"ranking WHERE seq IN ({', '.join(map(str, kept or [1]))})"
    # A link's gain is what it adds to those above it, so it is scored again if one of those is passed over.
    rescored = kept and kept[-1] > len(kept) and not question.alone
    result.create(db, "links", question.ranking(f"SELECT geom FROM {rows}") if rescored else rows)
    db.run("UPDATE links SET candidate = NULL, seq = (SELECT count(*) FROM links above WHERE above.seq <= links.seq)")
    if len(kept) < question.links and db.value("SELECT min(gain) < %s FROM ranking", least):
        result.remark = words.describe_little(question, least, bool(kept))
    return result


def rank_or_fall_back(db: Database, settings: Settings, question: Question, notes: Notes) -> Answer:
    result = rank(db, settings, question)
    if question.counts_newcomers and not (settings.objective or settings.horizon or db.count("links WHERE gain > 0")):
        assert question.horizon
        notes.add(f"No link{' within the budget' * bool(question.budget)} brings more {question.origins.many} "
                  f"within {distance(question.horizon)}, so links are ranked by the distance that they save.")
        question = replace(question, objective="mean", horizon=10 * question.horizon)
        result = rank(db, settings, question)
        # Among close buildings a link fits only where its ends are just right.
        if question.spacing and settings.spacing is None and not db.count("links") \
                and db.value("SELECT sum(ST_Length(geom)) FROM network") < FEW_ENDS * question.spacing:
            result = rank(db, settings, replace(question, spacing=question.spacing / 4))
    return result
