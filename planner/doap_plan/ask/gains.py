"""Who gains from each row.

A figure is measured for each *start*: an origin, or where there are purposes one of its errands.
"""

from concurrent.futures import Future
from typing import Optional

from ..database import Database, Table
from .question import NO_ROUTE, Question
from .tables import DoorFigures, Effect, Gains, Links

MOST_PAIRS = 1_000_000      # in one call, whose memory goes by them


class Helped(Table):
    """The starts that gain from all the rows together."""

    columns = """
        id text
        weight float8
        today float8
        join_cost float8
        geom geometry
        vertex int
        purpose text
        room float8     -- the most that a new route may cost from the street on, and be of any account"""


class Concerned(Table):
    """The pairs of a row and a start that may gain by it."""

    columns = """
        pair bigint
        seq int""" + Helped.columns


class Measured(Table):
    """Each start's figure today, and with a row. Unless rows are scored alone, those above that are built too."""

    columns = "seq int" + DoorFigures.columns


class DoorGains(Table):
    """Like the gains, but with the starts and figures of doap_plan_effect."""

    columns = "link int" + DoorFigures.columns


def gained(question: Question, before: str, after: str) -> str:
    """With a share, more is better."""
    return f"{after} > {before} * (1 + 1e-9)" if question.figure_is_share else f"{after} < {before} * (1 - 1e-9)"


def newly_within(question: Question) -> str:
    """A condition on a row of gains: that it counts toward the link's gain."""
    return "(coalesce(before, 'Infinity') > horizon AND after <= horizon)" if question.counts_newcomers else "true"


def find_helped(db: Database, question: Question, links: Links, starts: Table) -> Helped:
    """An errand is of no account beyond its horizon."""
    effect = question.effect(f"SELECT * FROM {links} WHERE gain > 0")
    limit = "horizon" if question.purposes else "'Infinity'"
    return db.make(Helped, f"""
        SELECT id, s.weight, before AS today, join_cost, s.geom, vertex, purpose,
               least(before, {limit}) - join_cost AS room
        FROM {effect} e JOIN {starts} s USING (id) WHERE {gained(question, "before", "after")} AND after <= {limit}""")


def find_concerned(db: Database, question: Question, links: Links, starts: Table) -> Concerned:
    """A route by way of a row is no shorter than the straight lines to that, and from that to a destination."""
    # A proposal joins the network some way from its ends, which is not counted. A user's costs may be under lengths.
    town, helped = question.town, find_helped(db, question, links, starts)
    may_be_shorter = town.proposals is not None or town.frame.tolerance > 0 \
        or (town.hindrances.costed and not town.frame.has_ids)
    return db.make(Concerned, f"""
        WITH onward AS MATERIALIZED (
            SELECT seq, coalesce(purpose, '') AS purpose, ST_Envelope(l.geom) AS box, min(l.geom <#> e.geom) AS least
            FROM {links} l, {town.routable.entrances} e WHERE gain > 0 GROUP BY seq, purpose, l.geom)
        SELECT row_number() OVER (ORDER BY seq) AS pair, seq, h.*
        FROM onward JOIN {helped} h ON coalesce(h.purpose, '') = onward.purpose
        WHERE %s OR (box <#> h.geom) + least <= room + 1e-6""", may_be_shorter)


def start_concerned(db: Database, question: Question, links: Links) -> Optional[Future[Concerned]]:
    """None if that would save nothing."""
    starts = question.starts
    if not (question.nearest and starts and db.count(links, "gain > 0") > 1):
        return None
    return db.aside(find_concerned, question, links, starts)


def measure_concerned(db: Database, question: Question, links: Links, concerned: Concerned) -> Measured:
    """One call serves many rows. The way to the street is added afterwards, which keeps its graph small."""
    measured = db.create(Measured)
    for done in range(0, db.count(concerned), MOST_PAIRS):
        call = question.effect(f"SELECT * FROM {links} WHERE gain > 0", f"""
            SELECT pair AS id, geom, vertex, purpose, {question.rows_built_with("seq")} FROM {concerned}
            WHERE pair > {done} AND pair <= {done + MOST_PAIRS}""")
        db.change(measured, f"""
            INSERT INTO {measured} (seq, id, weight, before, after, geom)
            SELECT seq, c.id, c.weight, today, least(e.after + join_cost, today), c.geom
            FROM {call} e JOIN {concerned} c ON pair = e.id::bigint""")
    return measured


def measure_each_row(db: Database, question: Question, links: Links, first: DoorFigures) -> Measured:
    """Where trips do not go to the nearest place, any start may gain by any row."""
    measured = db.make(Measured, f"SELECT seq, f.* FROM {first} f, {links} WHERE seq = 1 AND gain > 0")
    for seq in db.values(f"SELECT seq FROM {links} WHERE gain > 0 AND seq > 1"):
        call = question.effect(f"SELECT * FROM {links} WHERE gain > 0 AND seq {'=' if question.alone else '<='} {seq}")
        db.change(measured, f"INSERT INTO {measured} SELECT {seq}, * FROM {call}")
    return measured


def gains_at_doors(db: Database, question: Question, links: Links, first: DoorFigures,
                   concerned: Optional[Future[Concerned]]) -> DoorGains:
    """Unless rows are scored alone, what a start has before one is what those above left."""
    if concerned:
        measured = measure_concerned(db, question, links, db.finish(concerned))
    else:
        measured = measure_each_row(db, question, links, first)
    left = "before" if question.alone else "lag(after, 1, before) OVER (PARTITION BY id ORDER BY seq)"
    return db.make(DoorGains, f"""
        SELECT * FROM (SELECT seq AS link, id, weight, {left} AS before, after, geom FROM {measured}) steps
        WHERE {gained(question, "before", "after")}""")


def find_gains(db: Database, question: Question, links: Links, first: DoorFigures,
               concerned: Optional[Future[Concerned]]) -> tuple[Effect, Gains]:
    """The origins are shown at their middles, and those with no door are shown too."""
    gains, town = gains_at_doors(db, question, links, first, concerned), question.town
    figures = ", ".join(f"CASE WHEN {name} < {NO_ROUTE * 0.99} THEN {name} END AS {name}"
                        for name in ("before", "after"))
    plain = f"id AS start, id, weight, NULL AS purpose, 1 AS factor, {question.horizon or 'NULL'}::float8 AS horizon"
    counts = "true"
    if town.starts and town.everyday:
        starts = f"""SELECT e.id AS start, origin AS id, e.weight, purpose, factor, horizon, middle AS geom
                     FROM {town.everyday.errands} e
                     JOIN (SELECT id, ST_Centroid(geom) AS middle FROM {town.starts.origins} OFFSET 0) o
                       ON o.id = origin"""
        counts = "after <= horizon"
    elif town.starts:
        starts = f"SELECT {plain}, ST_Centroid(geom) AS geom FROM {town.starts.origins}"
    else:
        starts = f"SELECT {plain}, geom FROM {first}"
    effect = db.make(Effect, f"SELECT s.*, {figures} FROM ({starts}) s LEFT JOIN {first} f ON f.id = start")
    placed = db.make(Gains, f"""
        SELECT link, s.*, {figures} FROM {gains} g
        JOIN (SELECT start, id, weight, purpose, factor, horizon, geom FROM {effect}) s ON start = g.id
        WHERE {counts} ORDER BY link""")
    db.index_by(placed, "link")
    return effect, placed
