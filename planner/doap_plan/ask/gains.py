"""Who gains from each link, and the trip of one who does."""

from typing import Optional

from ..database import Database, Table
from ..ground.model import Doors
from .question import NO_ROUTE, Question
from .tables import DoorFigures, Effect, Gains, Links, Trips


class Helped(Table):
    """The doors of the origins that gain from all the links together."""

    columns = "before float8" + Doors.columns.replace("DEFAULT NULL", "").replace("serial", "int")


class Concerned(Table):
    """The pairs of a link and an origin that may gain by it."""

    columns = """
        seq int
        id text"""


class SoFar(Table):
    """Each origin's figure with the links that have been gone through."""

    columns = """
        id text
        figure float8"""


class DoorGains(Table):
    """Like the gains, but with the places and figures of doap_plan_effect."""

    columns = Gains.columns


class Samples(Table):
    """For each link, an origin whose gain is in the middle of all."""

    columns = Gains.columns


def gained(question: Question, before: str, after: str) -> str:
    """With a share, more is better."""
    return f"{after} > {before} * (1 + 1e-9)" if question.figure_is_share else f"{after} < {before} * (1 - 1e-9)"


def newly_within(question: Question) -> str:
    """A condition on a row of gains: that it counts toward the link's gain."""
    if not question.counts_newcomers:
        return "true"
    return f"(coalesce(before, 'Infinity') > {question.horizon} AND after <= {question.horizon})"


def find_concerned(db: Database, question: Question, links: Links, doors: Doors) -> tuple[Helped, Concerned]:
    """No trip that gets shorter passes a link that is farther from its origin than the trip is long today."""
    effect = question.effect(f"SELECT * FROM {links} WHERE gain > 0")
    helped = db.make(Helped, f"""SELECT doors.*, before FROM {effect} e JOIN {doors} doors USING (id)
                                 WHERE {gained(question, "before", "after")}""")
    # A proposal joins the network some way from its ends, which is not counted. A user's costs may be under lengths.
    town = question.town
    return helped, db.make(Concerned, f"""
        SELECT seq, id FROM {links} l, {helped} h
        WHERE gain > 0 AND (%s OR ST_DWithin(l.geom, h.geom, h.before - join_cost))""",
                           town.proposals is not None or town.frame.tolerance > 0
                           or (town.hindrances.costed and not town.frame.has_ids))


def rounds_of_links(db: Database, concerned: Concerned, links: list[int]) -> list[list[int]]:
    """Links that can be scored in one call, as no origin can use two of them, in an order that keeps each origin's."""
    rivals = set(db.rows(f"""SELECT DISTINCT a.seq, b.seq FROM {concerned} a JOIN {concerned} b USING (id)
                             WHERE a.seq < b.seq"""))
    rounds: dict[int, int] = {}
    for link in links:
        rounds[link] = max((rounds[other] + 1 for other in rounds if (other, link) in rivals), default=0)
    return [[link for link in links if rounds[link] == number] for number in range(max(rounds.values()) + 1)]


def gains_at_doors(db: Database, question: Question, links: Links, first: DoorFigures) -> DoorGains:
    """Unless links are scored alone, what an origin has before one is what those above left."""
    useful = db.values(f"SELECT seq FROM {links} WHERE gain > 0 ORDER BY seq")
    helped: Optional[Helped] = None
    if question.nearest and (doors := question.town.routable.doors) and len(useful) > 2:
        helped, concerned = find_concerned(db, question, links, doors)
        rounds = rounds_of_links(db, concerned, useful)
    else:
        concerned = db.make(Concerned, f"SELECT seq, id FROM {links}, {first} WHERE gain > 0")
        rounds = [[link] for link in useful]

    gains, so_far = db.create(DoorGains), db.make(SoFar, f"SELECT id, before AS figure FROM {first}")
    built: list[int] = []
    for scored in rounds:
        built = scored if question.alone else built + scored
        rows = first if built == [1] else \
            question.effect(f"SELECT * FROM {links} WHERE seq IN ({', '.join(map(str, built))})", helped)
        db.change(gains, f"""
            WITH gaining AS (
                INSERT INTO {gains} SELECT seq, id, weight, figure, after, geom
                FROM {rows} e JOIN {so_far} USING (id) JOIN {concerned} USING (id)
                WHERE seq = ANY (%s) AND {gained(question, "figure", "after")} RETURNING id, after)
            UPDATE {so_far} s SET figure = after FROM gaining WHERE gaining.id = s.id AND NOT %s""",
                  scored, question.alone)
    return gains


def find_gains(db: Database, question: Question, links: Links, first: DoorFigures) -> tuple[Effect, Gains]:
    """The places are shown at their middles, and those with no door are shown too."""
    gains = gains_at_doors(db, question, links, first)
    figures = ", ".join(f"CASE WHEN {name} < {NO_ROUTE * 0.99} THEN {name} END AS {name}"
                        for name in ("before", "after"))
    if not (starts := question.town.starts):
        return (db.make(Effect, f"SELECT id, weight, {figures}, geom FROM {first}"),
                db.make(Gains, f"SELECT link, id, weight, {figures}, geom FROM {gains} ORDER BY link"))
    placed = f"id, o.weight, {figures}, ST_Centroid(o.geom) AS geom"
    return (db.make(Effect, f"SELECT {placed} FROM {starts.origins} o LEFT JOIN {first} USING (id)"),
            db.make(Gains, f"SELECT link, {placed} FROM {gains} JOIN {starts.origins} o USING (id) ORDER BY link"))


def find_trips(db: Database, question: Question, links: Links, effect: Effect, gains: Gains) -> Trips:
    """One call with all links built gives most of them. Where other links would show in a trip, it takes its own."""
    samples, trips = db.make(Samples, f"""
        SELECT DISTINCT ON (link) *
        FROM (SELECT *, {newly_within(question)} AS counts, count(*) OVER (PARTITION BY id) AS links,
                     percent_rank() OVER (PARTITION BY link, {newly_within(question)} ORDER BY before - after) AS rank
              FROM {gains}) ranked
        ORDER BY link, counts DESC, links, abs(rank - 0.5), id"""), db.create(Trips)
    doors = question.town.routable.doors

    def add_trips(built: str, chosen: str, condition: str = "true") -> None:
        origins = f"SELECT * FROM {doors} WHERE id IN (SELECT id FROM {samples} WHERE {chosen})" if doors else \
            f"SELECT DISTINCT id AS vertex FROM {samples} WHERE {chosen}"
        db.change(trips, f"""
            INSERT INTO {trips} SELECT link, s.geom, destination, r.before, r.after, route_before, route_after
            FROM {samples} s JOIN {question.routes(links, built, origins, effect)} r USING (id)
            WHERE {chosen} AND {condition}""")

    if question.nearest and db.count(samples):
        add_trips("gain > 0", "true", "abs(r.after - s.after) < 1e-6")
    for link in db.values(f"SELECT link FROM {samples} EXCEPT SELECT link FROM {trips}"):
        add_trips(f"seq {'=' if question.alone or not question.nearest else '<='} {link}", f"link = {link}")
    return trips
