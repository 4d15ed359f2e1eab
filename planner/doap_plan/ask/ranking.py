"""Finds the links to list: the ranking, without rows that only repeat another or pad it."""

import math
from dataclasses import replace
from typing import NamedTuple, Optional

from ..base import Notes, counted, distance
from ..database import Database
from ..ground.model import LinksBrief, StreetsBrief, TripsBrief
from ..profiles import CROSSING
from .nouns import counted_as, rough_money
from .question import Listing, Question
from .script import Script
from .tables import Links, Ranking, Rows

LEAST_SAVING = 1e-4     # metres off the objective; a link along a barely bent street saves less
FEW_ENDS = 10_000       # with no more, a search can afford four times as many
SPARES = 3              # so many times as many rows are sought as are listed, where that is quick; half with works
MOST_SPARES = 24
GRUDGE = 3              # times the least gain, for a link over somebody's land
NEXT_CROSSING = 100     # metres within which a second crossing only repeats the first


class Leeway(NamedTuple):
    """What the program may change in a question that finds nothing, as the user has left it open."""

    skips_padding: bool
    may_ask_for_mean: bool
    farthest: Optional[float]   # that streets were read for, round an area
    may_try_closer: bool


class Found(NamedTuple):
    """A row of the ranking."""

    seq: int
    gain: float
    length: float
    works: Optional[list[str]]
    crosses: list[str]
    ends: list[list[float]]     # its two points that are farthest apart
    crossed: list[int]          # the rows that it crosses


def choose_leeway(trips: TripsBrief, links: LinksBrief, streets: StreetsBrief, listing: Listing) -> Leeway:
    return Leeway(skips_padding=not listing.rows, may_ask_for_mean=not (trips.objective or trips.horizon),
                  farthest=streets.margin if streets.area else None, may_try_closer=links.spacing is None)


def do_little(question: Question, least: float) -> str:
    if question.objective == "reach":
        return f"bring fewer than {counted(least, *counted_as(question))} within reach"
    if question.objective == "mean":
        return f"save all {counted_as(question).many} together under {distance(least)}"
    return f"take under {distance(least)} off the longest trip"


def describe_little(question: Question, least: float, some_do: bool) -> str:
    rows = "rows" if question.improves else "links"
    opening = "Little more is to be had: the next best" if some_do else "Little is to be had: the best"
    return f"{opening} {rows} for their cost each {do_little(question, least)}. --links=10 lists them all the same."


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


def least_gain(db: Database, question: Question) -> float:
    """What a link must gain not to be padding: so many origins within reach, or the least saving for as many."""
    if not (question.nearest or question.objective == "longest"):
        return 0
    if question.objective == "longest":
        return question.rules.least_saving / 10
    origins = question.rules.least_gain
    if doors := question.town.routable.doors:
        origins *= db.value(f"SELECT least(1, avg(weight)) FROM {doors}")
    return origins if question.objective == "reach" else origins * question.rules.least_saving


def repeats(question: Question, row: Found, above: Found) -> bool:
    """Whether a link crosses one above it, or is so like it that going by that one would be hardly longer.

    Or whether a crossing is only another place for one above it.
    """
    detour = min(sum(map(math.dist, row.ends, ends)) for ends in (above.ends, above.ends[::-1]))
    if row.works or above.works:
        return row.crosses == above.crosses == [CROSSING] and detour < 2 * NEXT_CROSSING * (1 + question.alone)
    return not question.alone and (above.seq in row.crossed
                                   or detour + above.length - row.length < question.rules.least_saving)


def choose_rows(db: Database, question: Question, ranking: Ranking, least: float, but: list[int]) -> list[Found]:
    kept: list[Found] = []
    for row in db.fetch(Found, f"""
            SELECT seq, gain, length, works, crosses,
                   ST_AsGeoJSON(ST_LongestLine(geom, geom), 3, 0)::json -> 'coordinates' AS ends,
                   ARRAY(SELECT seq FROM {ranking} o WHERE ST_Crosses(o.geom, r.geom)) AS crossed
            FROM {ranking} r WHERE gain >= %s AND seq <> ALL (%s::int[])
              AND (works IS NOT NULL OR length + saving >= %s * length) ORDER BY seq""",
                        least, but, question.rules.least_detour):
        takes_land = not row.works and not set(row.crosses).isdisjoint(question.rules.grudged)
        is_grudged = takes_land and row.gain < GRUDGE * least
        if not is_grudged and not any(repeats(question, row, above) for above in kept):
            kept.append(row)
    return kept[:question.links]


def seek_rows(db: Database, question: Question, wanted: int, least: float) -> tuple[Script, Ranking, list[Found]]:
    is_quick = question.nearest and question.objective != "longest"
    spares = SPARES / 2 if question.improves else SPARES
    sought = math.ceil(wanted * spares) if is_quick else wanted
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


def score_rows(db: Database, question: Question, script: Script, ranking: Ranking, kept: list[Found]) -> Links:
    """A row's gain is what it adds to those above it, so it is scored again if one of those is passed over."""
    rows = f"{ranking} WHERE seq IN ({', '.join(str(row.seq) for row in kept) or 1})"
    is_rescored = bool(kept) and kept[-1].seq > len(kept) and not question.alone
    del script.statements[1:]       # An earlier scoring is no longer shown.
    return script.create(db, Links, question.ranking(rows, any(not row.works for row in kept)) if is_rescored else rows)


def list_rows(db: Database, question: Question, script: Script, ranking: Ranking, first: list[Found],
              least: float) -> tuple[Links, list[Found]]:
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


def rank(db: Database, question: Question, skips_padding: bool) -> Ranked:
    least = least_gain(db, question) if skips_padding else 0
    if question.links is None or question.budget or question.town.proposals:
        script = Script()
        links = script.create(db, Links, question.ranking())
        drop_trifles(db, question, links, keep=question.town.proposals is not None)
        remark = ""
        if question.budget and (spare := db.value(f"SELECT sum(build_cost) FROM {links} WHERE gain < %s", least)):
            remark = f"About {rough_money(question.rules, spare)} of the budget goes on rows that each " \
                     f"{do_little(question, least)}."
        return Ranked(question, script, remark, links)

    script, ranking, chosen = seek_rows(db, question, question.links, least)
    links, kept = list_rows(db, question, script, ranking, chosen, least)
    db.change(links, f"""UPDATE {links} l
                         SET candidate = NULL, seq = (SELECT count(*) FROM {links} above WHERE above.seq <= l.seq)""")
    remark = ""
    if len(kept) < question.links and db.count(ranking, f"gain < {least}"):
        remark = describe_little(question, least, bool(kept))
    elif db.count(links) < min(question.links, db.count(ranking)):
        remark = f"Only {db.count(links)} of {question.links} are listed: the others that were found to gain only " \
                 "cross or nearly repeat these, cut corners, or do too little for the land that they take."
    return Ranked(question, script, remark, links)


def rank_or_fall_back(db: Database, question: Question, leeway: Leeway, notes: Notes) -> Ranked:
    ranked = rank(db, question, leeway.skips_padding)
    if not (question.counts_newcomers and leeway.may_ask_for_mean) or db.count(ranked.links, "gain > 0"):
        return ranked
    assert question.horizon
    nothing = "Nothing" if question.improves else "No link"
    if question.budget:
        nothing += " within the budget"
    notes.add(f"{nothing} brings more {question.origins.many} "
              f"within {distance(question.horizon)}, so rows are ranked by the distance that they save.")
    # Round an area, longer trips would need streets that were not read.
    question = replace(question, objective="mean", horizon=leeway.farthest or 10 * question.horizon)
    ranked = rank(db, question, leeway.skips_padding)

    # Among close buildings a link fits only where its ends are just right.
    if question.has_links and leeway.may_try_closer and question.spacing and not db.count(ranked.links):
        length = db.value(f"SELECT sum(ST_Length(geom)) FROM {question.town.routable.network}")
        if length < FEW_ENDS * question.spacing:
            return rank(db, replace(question, spacing=question.spacing / 4), leeway.skips_padding)
    return ranked
