"""Who gains from each row.

A figure is measured for each *start*: an origin, or where there are purposes one of its errands.
"""

from itertools import pairwise
from typing import Callable, Optional

from ..database import Database, Table
from .question import NO_ROUTE, Question
from .tables import DoorFigures, Effect, Gains, Links

FEW_ROUNDS = 10     # that one session measures while the other seeks the best link of each length


class Helped(Table):
    """The starts that gain from all the rows together, as doap_plan_effect reads them."""

    columns = """
        id text
        weight float8
        join_cost float8
        geom geometry
        vertex int
        purpose text
        room float8     -- the most that a new route may cost from the street on, and be of any account"""


class Concerned(Table):
    """The pairs of a row and a start that may gain by it."""

    columns = """
        seq int
        id text"""


class SoFar(Table):
    """Each start's figure with the rows that have been gone through."""

    columns = """
        id text
        figure float8"""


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
        SELECT id, s.weight, join_cost, s.geom, vertex, purpose, least(before, {limit}) - join_cost AS room
        FROM {effect} e JOIN {starts} s USING (id) WHERE {gained(question, "before", "after")} AND after <= {limit}""")


def find_concerned(db: Database, question: Question, links: Links, helped: Helped) -> Concerned:
    """A route by way of a row is no shorter than the straight lines to that, and from that to a destination."""
    # A proposal joins the network some way from its ends, which is not counted. A user's costs may be under lengths.
    town = question.town
    may_be_shorter = town.proposals is not None or town.frame.tolerance > 0 \
        or (town.hindrances.costed and not town.frame.has_ids)
    return db.make(Concerned, f"""
        WITH onward AS MATERIALIZED (
            SELECT seq, coalesce(purpose, '') AS purpose, ST_Envelope(l.geom) AS box, min(l.geom <#> e.geom) AS least
            FROM {links} l, {town.routable.entrances} e WHERE gain > 0 GROUP BY seq, purpose, l.geom)
        SELECT seq, id FROM onward JOIN {helped} h ON coalesce(h.purpose, '') = onward.purpose
        WHERE %s OR (box <#> h.geom) + least <= room + 1e-6""", may_be_shorter)


def rounds_of_links(db: Database, concerned: Concerned, links: list[int]) -> list[list[int]]:
    """Rows that can be scored in one call, as no start can use two of them, in an order that keeps each start's.

    Each round concerns some start.
    """
    chains = db.values(f"SELECT DISTINCT array_agg(seq ORDER BY seq) FROM {concerned} GROUP BY id")
    follows = {pair for chain in chains for pair in pairwise(chain)}
    rounds: dict[int, int] = {}
    for link in links:
        rounds[link] = max((rounds[other] + 1 for other in rounds if (other, link) in follows), default=0)
    count = max(rounds.values()) + 1 if chains else 0
    return [[link for link in links if rounds[link] == number] for number in range(count)]


def concerned_in(concerned: Concerned, scored: list[int]) -> str:
    return f"SELECT seq, id FROM {concerned} WHERE seq IN ({', '.join(map(str, scored))})"


def measure(db: Database, call: str) -> DoorFigures:
    return db.make(DoorFigures, f"SELECT * FROM {call}")


def measure_rounds(db: Database, question: Question, links: Links, rounds: list[list[int]],
                   starts_of: Callable[[list[int]], Optional[str]]) -> list[DoorFigures]:
    """The figures after each round. Every other one is measured in the second session."""
    calls = []
    built: list[int] = []
    for scored in rounds:
        built = scored if question.alone else built + scored
        calls.append(question.effect(f"SELECT * FROM {links} WHERE seq IN ({', '.join(map(str, built))})",
                                     starts_of(scored)))
    theirs = {turn: db.aside(measure, call) for turn, call in enumerate(calls) if turn % 2 and len(calls) > FEW_ROUNDS}
    ours = {turn: measure(db, call) for turn, call in enumerate(calls) if turn not in theirs}
    return [ours[turn] if turn in ours else theirs[turn].result() for turn in range(len(calls))]


def gains_at_doors(db: Database, question: Question, links: Links, first: DoorFigures) -> DoorGains:
    """Unless rows are scored alone, what a start has before one is what those above left."""
    useful = db.values(f"SELECT seq FROM {links} WHERE gain > 0 ORDER BY seq")
    if question.nearest and question.starts and len(useful) > 2:
        helped = find_helped(db, question, links, question.starts)
        concerned = find_concerned(db, question, links, helped)
        db.index_by(concerned, "seq")
        rounds = rounds_of_links(db, concerned, useful)
        figures = measure_rounds(db, question, links, rounds, lambda scored: f"""
            SELECT * FROM {helped} WHERE id IN (SELECT id FROM ({concerned_in(concerned, scored)}) pairs)""")
    else:
        concerned = db.make(Concerned, f"SELECT seq, id FROM {links}, {first} WHERE gain > 0")
        rounds = [[link] for link in useful]
        figures = measure_rounds(db, question, links, rounds, lambda scored: None) if useful != [1] else [first]

    gains = db.create(DoorGains)
    so_far = db.make(SoFar, f"SELECT id, before AS figure FROM {first} WHERE id IN (SELECT id FROM {concerned})")
    for scored, measured in zip(rounds, figures):
        db.change(gains, f"""
            WITH gaining AS (
                INSERT INTO {gains} SELECT seq, id, weight, figure, after, geom
                FROM {measured} JOIN {so_far} USING (id) JOIN ({concerned_in(concerned, scored)}) pairs USING (id)
                WHERE {gained(question, "figure", "after")} RETURNING id, after)
            UPDATE {so_far} s SET figure = after FROM gaining WHERE gaining.id = s.id AND NOT %s""", question.alone)
    return gains


def find_gains(db: Database, question: Question, links: Links, first: DoorFigures) -> tuple[Effect, Gains]:
    """The origins are shown at their middles, and those with no door are shown too."""
    gains, town = gains_at_doors(db, question, links, first), question.town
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
