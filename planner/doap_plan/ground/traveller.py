"""Turns the ways of an adult on foot into those of the profile's traveller."""

from typing import NamedTuple, Optional

from ..database import Database
from ..messages import Notes
from ..profile import CONTRAFLOW, LINK, SHARED_PATH, Profile
from ..read.extract import Extract
from ..read.heights import Heights
from ..settings import Settings
from .review import apply_verdicts
from .sides import Sides, make_sides
from .stops import close_steep_ways, count_stopped, doubt_heights, note_stops
from .tables import PASSABLE, MainRoads, RatedWays, Shapes, SortedWays, Verdicts
from .town import Frame, Hindrances
from .works import allowed_kinds, drop_needless_works, drop_works, name_works, spare_footways, spare_lanes


class Rated(NamedTuple):
    ways: RatedWays
    hindrances: Hindrances


def rate_ways(db: Database, ways: SortedWays, roads: Optional[MainRoads], shapes: Shapes, extract: Optional[Extract],
              heights: Optional[Heights], verdicts: Optional[Verdicts], settings: Settings, frame: Frame,
              notes: Notes) -> Rated:
    """Works of all kinds are made, as a verdict may say that one is there."""
    profile, sides = settings.profile, None
    kinds, by_tags = allowed_kinds(db, ways, settings, frame.has_ids), frame.has_ids and profile.is_hindered
    if extract and by_tags:
        sides = rate_by_tags(db, ways, roads, shapes, extract, heights, profile, frame, notes)
    if verdicts:
        apply_verdicts(db, ways, sides and sides.roads, verdicts,
                       [LINK, *profile.works, *map(str.lower, kinds)], notes)
    drop_works(db, ways, "kind <> ALL (%(kinds)s)", kinds=kinds)
    if by_tags:
        drop_needless_works(db, ways, profile)
    found = db.rows(f"""SELECT array_agg(DISTINCT kind) FILTER (WHERE work IS NOT NULL) AS kinds,
                               bool_or(NOT {PASSABLE}) AS closed, bool_or(forward <> 1 OR backward <> 1) AS costed
                        FROM {ways}""")[0]
    return Rated(ways.now(RatedWays), Hindrances(
        [kind for kind in kinds if kind == LINK or kind in (found.kinds or ())], found.closed,
        found.costed or bool(found.kinds), sides and sides.roads, sides and sides.crossings))


def rate_by_tags(db: Database, ways: SortedWays, roads: Optional[MainRoads], shapes: Shapes, extract: Extract,
                 heights: Optional[Heights], profile: Profile, frame: Frame, notes: Notes) -> Optional[Sides]:
    if (pushing := profile.riding.pushing) > 1:
        db.change(ways, f"UPDATE {ways} SET forward = %s, backward = %s WHERE added IS NOT NULL", pushing, pushing)
        notes.add(f"Where one may only walk, or would ride against the traffic, a metre counts as {pushing:g}.")
    for name, stop in profile.stops.items():
        if heights and stop.steepest:
            by_tags = count_stopped(db, ways, name)
            close_steep_ways(db, ways, heights, name, stop.steepest, frame.srid)
            doubt_heights(db, ways, heights.pixel, name, by_tags, notes)
    note_stops(db, ways, profile, heights is not None, notes)
    sides = make_sides(db, ways, roads, shapes, extract, profile, frame.srid, notes) if roads else None

    drop_works(db, ways, "private OR zone IS NOT NULL")     # A town builds nothing there.
    if SHARED_PATH in profile.traveller.works:
        spare_footways(db, ways, shapes, profile)
    if CONTRAFLOW in profile.traveller.works:
        spare_lanes(db, ways)
    name_works(db, ways, sides.junctions if sides else set(), profile)
    notes.add("Streets are rated by their tags alone. That is no safety audit: look at each place before you decide.")
    return sides
