"""How many of each group of people gain from each row."""

from typing import Optional

from ..base import listed
from ..database import Database
from .gains import newly_within
from .nouns import head_count
from .question import Question
from .tables import Gains, Groups, Links


def count_groups(db: Database, question: Question, links: Links, gains: Gains) -> Optional[Groups]:
    """People count once for a row, however many of their trips it helps."""
    starts = question.town.starts
    if not (starts and starts.groups):
        return None
    return db.make(Groups, f"""
        SELECT seq, name, coalesce(people, 0) AS people, turn
        FROM {links} CROSS JOIN unnest(%s::text[]) WITH ORDINALITY names (name, turn)
        LEFT JOIN (SELECT link AS seq, turn, sum(weight * share) AS people
                   FROM (SELECT DISTINCT link, id FROM {gains} WHERE {newly_within(question)}) gainers
                   JOIN {starts.origins} USING (id), unnest(shares) WITH ORDINALITY own (share, turn)
                   GROUP BY link, turn) counted USING (seq, turn)""", list(starts.groups))


def describe_groups(db: Database, groups: Optional[Groups], row: int) -> str:
    if not groups:
        return ""
    counts = db.rows(f"SELECT people, name FROM {groups} WHERE seq = %s ORDER BY turn", row)
    return f"Among them: {listed([f'{head_count(people)} {name}' for people, name in counts])}."
