"""Deals with the places that cannot get onto the network: those that are too far, cut off, or on closed ways."""

from typing import NamedTuple

from ...base import Notes, Noun, Refusal, amount, counted, distance
from ...database import Database, near
from ..model import PASSABLE, USABLE, Joints, Places, TownWays
from ..ways import Pieces, fetch_ways, large_pieces, lengths_by_piece
from .joining import ON, Joining, WayNumbers


class Joined(NamedTuple):
    """Some places and their joints."""

    places: Places
    joints: Joints
    noun: Noun
    may_lack_route: bool    # one that is stranded then stays, and is otherwise left out

    @property
    def stranded(self) -> str:
        """A condition on the places."""
        return f"id NOT IN (SELECT id FROM {self.joints})"

    @property
    def fate(self) -> str:
        return "No route" if self.may_lack_route else "Left out"


def leave_out_far(db: Database, joined: Joined, ways: TownWays, snap: float, notes: Notes) -> None:
    """A place that is near a street but barred from it has no route."""
    places, noun = joined.places, joined.noun
    total = f"SELECT coalesce(sum(weight), 0) FROM {places}"
    before = db.value(total)
    far = db.change(places, f"""
        DELETE FROM {places} p WHERE {joined.stranded} AND NOT EXISTS (
            SELECT FROM {near(ways, "p.geom", "%(snap)s")} w
            WHERE island IS NULL AND ST_Distance(w.geom, ST_Centroid(p.geom)) <= %(snap)s)""", snap=snap)
    if not db.count(joined.joints):
        raise Refusal(f"none of the {noun.many} has a way of at most {distance(snap)} to a street. "
                      "Check their coordinates, or allow more with --snap=metres.")
    if far:
        note = f"Left out: {counted(far, *noun)} more than {distance(snap)} from any street."
        lost = before - db.value(total)
        if abs(lost - far) > 1e-6:
            note += f" Their weights add up to {amount(lost)}."
        notes.add(note)
    if barred := db.count(places, joined.stranded):
        if not joined.may_lack_route:
            db.change(places, f"DELETE FROM {places} WHERE {joined.stranded}")
        notes.add(f"{joined.fate}: {counted(barred, *noun)} that water, a railway or another barrier cuts off from "
                  "every street.")


def usable_ways(db: Database, ways: TownWays, rules: Joining) -> str:
    """A condition on the ways. Unless the town may be in several pieces, only its longest one today will do."""
    if rules.several:
        return USABLE
    if not rules.has_ids:
        return PASSABLE
    passable = fetch_ways(db, ways, PASSABLE)
    pieces = Pieces((way.source, way.target) for way in passable)
    longest = large_pieces(lengths_by_piece(passable, pieces), several=False)
    numbers = db.store(WayNumbers, ([way.n] for way in passable if pieces(way.source) in longest))
    return f"n IN (SELECT n FROM {numbers})"


def shut_in(db: Database, joints: Joints, ways: TownWays, usable: str) -> int:
    """Take out the joints on ways that nothing would open, and mark those on ways that a work would.

    Returns how many places have lost their last joint.
    """
    def is_on(condition: str) -> str:
        return f"""EXISTS (SELECT FROM {near(ways, "p.geom", str(ON))} w
                           WHERE ST_Distance(p.geom, w.geom) < {ON} AND NOT off_ground AND {condition})"""

    had = db.value(f"SELECT count(DISTINCT id) FROM {joints}")
    db.index(joints)
    # Few ways are closed, so the joints are found from them. One may be on an open way too.
    db.change(joints, f"""
        WITH closed_ways AS MATERIALIZED (SELECT geom FROM {ways} WHERE NOT ({usable} AND {PASSABLE}))
        UPDATE {joints} SET closed = true WHERE joint IN (
            SELECT joint FROM closed_ways w, {near(joints, "w.geom", str(ON))} p
            WHERE ST_Distance(p.geom, w.geom) < {ON})""")
    db.change(joints, f"DELETE FROM {joints} p WHERE closed AND NOT {is_on(usable)}")
    db.change(joints, f"UPDATE {joints} p SET closed = false WHERE closed AND {is_on(f'{PASSABLE} AND zone IS NULL')}")
    return int(had - db.value(f"SELECT count(DISTINCT id) FROM {joints}"))


def leave_out_shut_in(db: Database, joined: Joined, ways: TownWays, rules: Joining, notes: Notes) -> None:
    """A place that the traveller cannot get to or from has no route."""
    who, noun = rules.who, joined.noun
    lost = shut_in(db, joined.joints, ways, usable_ways(db, ways, rules))
    if not lost:
        return
    if not db.count(joined.joints) and not rules.several:
        raise Refusal(f"today {who} cannot get between the {noun.many} and the rest of the town, so no trip has a "
                      "length. Give a --horizon, or use --objective=reach.")
    if not db.count(joined.joints):
        raise Refusal(f"all the {noun.many} are on ways that are closed to {who}, and that no allowed work would "
                      "open. Allow more with --works, or change the rules with --profile.")
    if not joined.may_lack_route:
        db.change(joined.places, f"DELETE FROM {joined.places} WHERE {joined.stranded}")
    if rules.several:
        why = f"on ways that are closed to {who}, and that no work would open."
    else:
        why = f"that {who} cannot get to today. With a --horizon they would count."
    notes.add(f"{joined.fate}: {counted(lost, *noun)} {why}")
