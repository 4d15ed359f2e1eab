"""For each row, the trip of one origin that gains by it."""

from ..database import Database, Table
from .gains import newly_within
from .question import Question
from .tables import SAVED, Effect, Gains, Links, Trips


class Samples(Table):
    """For each row, one of its gains."""

    columns = Gains.columns


def choose_samples(db: Database, question: Question, gains: Gains) -> Samples:
    """Of the trips that count, for the purpose that a row helps most, one whose saving is in the middle of all.

    One that no later row changes is preferred, and then one that few others do, as its routes differ by this row alone.
    """
    counts = newly_within(question)
    return db.make(Samples, f"""
        SELECT DISTINCT ON (link) *
        FROM (SELECT *, {counts} AS counts, link = max(link) OVER by_start AS is_last, count(*) OVER by_start AS links,
                     sum(weight * factor * {counts}::int * {"1" if question.counts_newcomers else SAVED})
                         OVER (PARTITION BY link, purpose) AS help,
                     percent_rank() OVER (PARTITION BY link, purpose, {counts} ORDER BY before - after) AS rank
              FROM {gains} WINDOW by_start AS (PARTITION BY start)) ranked
        ORDER BY link, counts DESC, help DESC, purpose, is_last DESC, links, abs(rank - 0.5), id""")


def find_trips(db: Database, question: Question, links: Links, effect: Effect, gains: Gains) -> Trips:
    """All rows built give most of them. Where other rows would show in a trip, it has only those that it is told by."""
    samples, trips = choose_samples(db, question, gains), db.create(Trips)

    def add_trips(seqs: str, condition: str) -> None:
        is_left = f"link NOT IN (SELECT link FROM {trips})"
        if not db.count(samples, is_left):
            return
        if question.starts:
            origins = f"""SELECT link AS id, join_cost, o.geom, vertex, o.purpose, {seqs}
                          FROM {samples} JOIN {question.starts} o ON o.id = start WHERE {is_left}"""
        else:
            origins = f"SELECT link AS id, id AS vertex, {seqs} FROM {samples} WHERE {is_left}"
        db.change(trips, f"""
            INSERT INTO {trips}
            SELECT link, s.geom, purpose, destination, r.before, r.after, route_before, route_after
            FROM {samples} s JOIN {question.routes(links, origins, effect)} r ON r.id::int = link WHERE {condition}""")

    if question.nearest:
        add_trips("NULL::int AS max_seq", "abs(r.after - s.after) < 1e-6")
        add_trips(question.rows_built_with("link"), "true")
    else:
        add_trips("link AS min_seq, link AS max_seq", "true")
    return trips
