"""What it costs a link to touch each kind of obstacle, and the user's own crossings."""

from typing import Optional

from ...base import Notes, Refusal, listed
from ...database import Database
from ...profiles import Obstacle, Profile
from ...read.layers import Wanted
from ...read.sources import Source
from ..inputs import load_layer
from ..model import GIVEN_BARRIER, Frame, GivenCrossings, Prices


def list_prices(db: Database, obstacles: dict[str, Obstacle], cross: list[str]) -> Prices:
    """cross has the kinds that the user has opened."""
    rows: list[tuple[object, ...]] = [(GIVEN_BARRIER, GIVEN_BARRIER, True, 0, 0, 0, False)]
    for name, entry in obstacles.items():
        is_closed = entry.closed and entry.kind not in cross
        rows.append((name, entry.kind, is_closed, entry.margin, entry.price, entry.price_per_metre, entry.bridged))
    return db.store(Prices, rows)


def load_crossings(db: Database, source: Optional[Source], profile: Profile, frame: Frame,
                   notes: Notes) -> GivenCrossings:
    """One that has no price takes that of its kind."""
    if not source:
        return db.create(GivenCrossings)
    given = load_layer(db, "crossings", source, frame, notes, Wanted(prices=True))
    unpriced = "build_cost IS NULL AND build_cost_per_length IS NULL"
    for kind, first in db.rows(f"SELECT kind, min(id) FROM {given} WHERE {unpriced} GROUP BY kind"):
        entry = profile.of_kind((kind or "").lower())
        if not entry or not (entry.price or entry.price_per_metre):
            kinds = [*{entry.kind: None for entry in profile.obstacles.values() if entry.price}]
            raise Refusal(f"crossing {first} in {source.name} has no price. Give it a column "
                          f"build_cost or build_cost_per_length, or a kind that is {listed(kinds, 'or')}.")
        db.change(given, f"""UPDATE {given} SET kind = %s, build_cost = %s, build_cost_per_length = %s
                             WHERE kind = %s AND {unpriced}""",
                  entry.kind, entry.price, entry.price_per_metre, kind)
    return db.make(GivenCrossings, f"""
        SELECT id, coalesce(kind, name, 'crossing ' || id) AS kind, build_cost, build_cost_per_length, geom,
               coalesce(bridged, lower(kind) = ANY (%s), false) AS bridged
        FROM {given}""", [entry.kind for entry in profile.obstacles.values() if entry.bridged])
