"""The steps that rate the ways for the traveller, and say which kinds of work there are."""

from typing import Optional

from ...base import Notes, Refusal, listed
from ...database import Database
from ...profiles import CONTRAFLOW, LINK, SHARED_PATH, Profile
from ...read.rasters import Heights
from ..main_roads import Sides
from ..model import PASSABLE, Hindrances, Shapes, SortedWays
from .grouping import drop_works, name_works
from .spared import spare_footways, spare_lanes
from .stops import close_steep_ways, count_stopped, doubt_heights, note_stops


def allowed_kinds(db: Database, ways: SortedWays, of_profile: Optional[list[str]], wanted: list[str]) -> list[str]:
    """With link, if new links are allowed. The profile's kinds are None for a user's own streets, which have theirs."""
    known = of_profile or [LINK, *db.values(f"SELECT DISTINCT kind FROM {ways} WHERE work IS NOT NULL ORDER BY 1")]
    for kind in wanted:
        if kind not in known:
            raise Refusal(f"--works cannot be {kind}. Choose from {listed(known, 'or')}.")
    return wanted or known


def hinder_ways(db: Database, ways: SortedWays, heights: Optional[Heights], profile: Profile, srid: int,
                notes: Notes) -> None:
    """What no tag says: a bicycle is pushed over gaps and squares, and the heights close steep ways."""
    if (pushing := profile.riding.pushing) > 1:
        db.change(ways, f"UPDATE {ways} SET forward = %s, backward = %s WHERE added IS NOT NULL", pushing, pushing)
        notes.add(f"Where one may only walk, or would ride against the traffic, a metre counts as {pushing:g}.")
    for name, stop in profile.stops.items():
        if heights and stop.steepest:
            by_tags = count_stopped(db, ways, name)
            close_steep_ways(db, ways, heights, name, stop.steepest, srid)
            doubt_heights(heights.pixel, count_stopped(db, ways, name) - by_tags, notes)
    note_stops(db, ways, profile.stops, profile.traveller.who, heights is not None, notes)


def offer_works(db: Database, ways: SortedWays, shapes: Shapes, junctions: set[int], profile: Profile,
                notes: Notes) -> None:
    """Each way has come with the kind of work that would improve it. Those that make sense get a name and a price."""
    drop_works(db, ways, "private OR zone IS NOT NULL")     # A town builds nothing there.
    if SHARED_PATH in profile.traveller.works:
        spare_footways(db, ways, shapes, profile.closed_land())
    if CONTRAFLOW in profile.traveller.works:
        spare_lanes(db, ways)
    name_works(db, ways, junctions, profile)
    notes.add("Streets are rated by their tags alone. That is no safety audit: look at each place before you decide.")


def keep_kinds(db: Database, ways: SortedWays, kinds: list[str]) -> None:
    drop_works(db, ways, "kind <> ALL (%(kinds)s)", kinds=kinds)


def sum_up_hindrances(db: Database, ways: SortedWays, kinds: list[str], sides: Optional[Sides]) -> Hindrances:
    (found, some_closed, costed), = db.rows(f"""
        SELECT coalesce(array_agg(DISTINCT kind) FILTER (WHERE work IS NOT NULL), ARRAY[]::text[]),
               bool_or(NOT {PASSABLE}), bool_or(forward <> 1 OR backward <> 1)
        FROM {ways}""")
    return Hindrances(kinds=[kind for kind in kinds if kind == LINK or kind in found], some_closed=some_closed,
                      costed=costed or bool(found), roads=sides.roads if sides else None,
                      crossings=sides.crossings if sides else None)
