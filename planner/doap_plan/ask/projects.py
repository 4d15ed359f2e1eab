"""Sums up a list: the rows that are one project, and the rows of each kind."""

from collections import defaultdict
from typing import NamedTuple

from ..base import capitalised, counted, listed, percent
from ..database import Database
from ..ground.ways import Pieces
from ..profiles import LINK
from .nouns import rough_money
from .outcomes import describe_outcome, find_outcome
from .question import Question
from .tables import Gains, Links

NEXT_TO = 60        # metres within which one row may continue another
IN_COMMON = 0.5     # of the origins of the lesser, that must gain from both
LONG_LIST = 12


class Project(NamedTuple):
    rows: list[int]
    summary: str


class Pair(NamedTuple):
    one: int
    other: int


def continuations(db: Database, links: Links, gains: Gains) -> list[Pair]:
    """The pairs of rows that lie next to each other, and are used by much the same people."""
    return db.fetch(Pair, f"""
        WITH users AS MATERIALIZED (SELECT DISTINCT link, id FROM {gains}),
        sizes AS MATERIALIZED (SELECT link, count(*) AS size FROM users GROUP BY link),
        pairs AS MATERIALIZED (
            SELECT a.seq AS one, b.seq AS other FROM {links} a JOIN {links} b
            ON a.seq < b.seq AND ST_DWithin(a.geom, b.geom, {NEXT_TO}))
        SELECT one, other
        FROM pairs JOIN users a ON a.link = one JOIN users b ON (b.link, b.id) = (other, a.id)
        GROUP BY one, other
        HAVING count(*) >= {IN_COMMON} * (SELECT min(size) FROM sizes WHERE link IN (one, other))""")


def find_projects(db: Database, question: Question, links: Links, gains: Gains) -> list[Project]:
    """Rows that are scored alone are alternatives, and make none."""
    if question.alone:
        return []
    pairs = continuations(db, links, gains)
    pieces = Pieces((pair.one, pair.other) for pair in pairs)
    together = defaultdict(list)
    for row in sorted({row for pair in pairs for row in pair}):
        together[pieces(row)].append(row)
    projects = []
    for rows in together.values():
        outcome = find_outcome(db, question, links, gains, rows)
        subject = f"Rows {listed([*map(str, rows)])} are one project. For about " \
                  f"{rough_money(question.rules, outcome.price)}, it"
        projects.append(Project(rows, describe_outcome(question, outcome, subject, is_plural=False) + "."))
    return projects


def name_kinds(question: Question, kinds: list[str]) -> str:
    if kinds == [LINK]:
        return "new links"
    works = question.profile.works
    return listed([works[kind].many if kind in works else kind for kind in kinds])


def sum_up_kinds(db: Database, question: Question, links: Links) -> list[str]:
    """A line for each kind of row in a long list, the one of most gain first."""
    if question.alone or db.count(links) <= LONG_LIST:
        return []
    return [f"{capitalised(name_kinds(question, kinds))}: {counted(count, 'row')}, for about "
            f"{rough_money(question.rules, price)}, with {percent(share)} of the gain."
            for kinds, count, price, share in db.rows(f"""
                SELECT CASE WHEN works IS NULL THEN ARRAY[%s] ELSE crosses END AS kinds, count(*), sum(build_cost),
                       coalesce(sum(gain) / nullif(sum(sum(gain)) OVER (), 0), 0) AS share
                FROM {links} GROUP BY kinds ORDER BY share DESC, kinds""", LINK)]
