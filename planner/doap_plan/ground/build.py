"""Builds the model of the ground, step by step. Each step is given the tables and the values that it uses."""

from pathlib import Path
from typing import Callable, NamedTuple, Optional

from ..base import Notes, console, counted, distance
from ..database import Database
from ..profiles import LINK, PLOTS, Destination, Profile
from ..read.osm import Extract, read_file, sort_map
from ..read.rasters import Heights
from .inputs import (Map, add_barriers, doubt_destinations, drop_far_ways, keep_inside, load_heights, load_proposals,
                     note_extract, place_area, place_outline, place_shapes, place_ways, read_around_area, store_shapes,
                     store_terrain)
from .main_roads import make_sides, note_crossings, set_aside_closed_roads
from .model import (Brief, Ends, Frame, GivenCrossings, Hindrances, JoinedWays, MainRoads, Mapped, Prices, Proposals,
                    RatedWays, SortedWays, Starts, Terrain, Town, TripsBrief, Verdicts, Ways)
from .network import (Doubt, Joiner, Joining, find_door_barriers, find_exits, join_places, list_errands, make_network,
                      trim_edge, trim_errands)
from .obstacles import (LinkLimits, Pricing, Widenings, bank_barriers, list_prices, load_crossings, make_obstacles,
                        widen_shapes, widen_ways, with_barriers)
from .places import FEW_PLACES, destinations_from_file, destinations_from_map, find_origins, survey_map
from .ways import GapLines, add_gaps, add_squares, find_sidewalks, find_squares, gap_rules, propose_gaps, sort_ways
from .works import (allowed_kinds, apply_verdicts, close_at_stops, drop_needless_works, hinder_ways, keep_kinds,
                    load_verdicts, offer_works, sum_up_hindrances)


class Loaded(NamedTuple):
    """All the inputs as tables."""

    frame: Frame
    ways: Ways
    closed_roads: Optional[MainRoads]
    gap_lines: Optional[GapLines]
    mapped: Mapped
    starts: Optional[Starts]
    ends: Optional[Ends]
    prices: Prices
    crossings: GivenCrossings
    proposals: Optional[Proposals]
    heights: Optional[Heights]
    terrain: Optional[Terrain]
    verdicts: Optional[Verdicts]


def kinds_to_find(trips: TripsBrief, profile: Profile) -> list[Destination]:
    if trips.purposes:
        return [profile.destinations[purpose.name] for purpose in trips.purposes]
    return [trips.to] if trips.to else [*profile.destinations.values()]


def read_town(brief: Brief, scratch: Path, open_database: Callable[[], Database], notes: Notes) -> Map:
    """Only an area needs the database, which may still be starting."""
    streets = brief.streets
    if not streets.data.osm_format:
        return Map()
    kinds = kinds_to_find(brief.trips, brief.profile)
    if not streets.area:
        raw, bounds = read_file(streets.data, scratch, streets.is_limited)
        return Map(sort_map(raw, bounds, streets.data, brief.profile, kinds))
    census = brief.origins.source if brief.origins else None
    raw, bounds, outline = read_around_area(open_database, streets, census, scratch, notes)
    return Map(sort_map(raw, bounds, streets.data, brief.profile, kinds), outline)


def load_town(db: Database, brief: Brief, read: Map, notes: Notes) -> Loaded:
    console.step("Loading the map")
    profile, streets, extract = brief.profile, brief.streets, read.extract
    ways = db.store(Ways, extract.edges if extract and streets.data.means_osm_ways else [])
    stored = db.aside(store_shapes, extract)
    frame = place_ways(db, ways, streets, profile.traveller.who, profile.is_hindered, notes)
    area = place_area(db, read.area, streets.area, frame, notes) if streets.area else None
    placed = db.aside(place_shapes, stored, frame)

    outline, closed_roads, gap_lines = None, None, None
    if extract and frame.has_ids:
        outline = place_outline(db, extract.outline, frame)
        if profile.roads.main:
            closed_roads = set_aside_closed_roads(db, ways)
        if profile.stops:
            close_at_stops(db, ways, placed, extract.stops, profile.stops)
        find_sidewalks(db, ways, profile.gaps.kerb)
        gap_lines = propose_gaps(db, ways, gap_rules(profile, streets.tolerance))
    shapes = add_barriers(db, placed.result(), brief.links.barriers, frame, notes)
    if extract:
        note_extract(extract, is_narrowed=area is not None, notes=notes)

    mapped = survey_map(db, ways, shapes, outline, profile.homes.smallest, frame.has_ids)
    starts = find_origins(db, ways, mapped, brief.origins, frame, area is not None or brief.trips.by_purpose, notes)
    if area and starts:
        keep_inside(db, starts, area, streets.margin, notes)
    if area and not frame.has_ids:
        drop_far_ways(db, ways, area, streets.margin)
        frame = frame._replace(box=db.extent(ways))
    heights = load_heights(db, ways, brief.terrain, frame, notes) if brief.terrain else None
    if brief.destinations:
        ends: Optional[Ends] = destinations_from_file(db, brief.destinations, brief.trips, profile, frame, notes)
    else:
        searched = f"{streets.data.name}, within {distance(streets.margin)} of the area," if area else streets.data.name
        ends = destinations_from_map(db, shapes, extract, brief.trips, searched, notes)
        if area and ends:
            doubt_destinations(db, ends, area, notes)

    return Loaded(
        frame, ways, closed_roads, gap_lines, mapped, starts, ends,
        prices=list_prices(db, profile.obstacles, brief.links.cross),
        crossings=load_crossings(db, brief.links.crossings, profile, frame, notes),
        proposals=load_proposals(db, brief.links.proposals, frame, notes) if brief.links.proposals else None,
        heights=heights,
        terrain=store_terrain(db, heights, frame) if heights else None,
        verdicts=load_verdicts(db, brief.review, frame, notes) if brief.review else None)


def rate_ways(db: Database, ways: SortedWays, loaded: Loaded, extract: Optional[Extract], brief: Brief,
              notes: Notes) -> tuple[RatedWays, Hindrances]:
    """Turn the ways of an adult on foot into those of the traveller.

    Works of all kinds are made at first, as a verdict may say that one is there.
    """
    profile, frame, shapes = brief.profile, loaded.frame, loaded.mapped.shapes
    kinds = allowed_kinds(db, ways, profile.traveller.works if frame.has_ids else None, brief.works)
    if loaded.proposals:
        kinds = [LINK]
    by_tags, sides = frame.has_ids and profile.is_hindered, None
    if extract and by_tags:
        hinder_ways(db, ways, loaded.heights, profile, frame.srid, notes)
        if loaded.closed_roads:
            sides = make_sides(db, ways, loaded.closed_roads, shapes, extract, profile, frame.srid)
            note_crossings(db, sides, profile.roads.few_crossings, notes)
        offer_works(db, ways, shapes, sides.junctions if sides else set(), profile, notes)
    if loaded.verdicts:
        known_kinds = [LINK, *profile.works, *map(str.lower, kinds)]
        apply_verdicts(db, ways, sides.roads if sides else None, loaded.verdicts, known_kinds, notes)
    keep_kinds(db, ways, kinds)
    if by_tags:
        drop_needless_works(db, ways, profile)
    return ways.now(RatedWays), sum_up_hindrances(db, ways, kinds, sides)


def note_sizes(db: Database, town: Town, notes: Notes) -> None:
    sizes = [counted(db.value(f"SELECT count(DISTINCT id) FROM {town.routable.network}"), "street")]
    if starts := town.starts:
        size = db.count(starts.origins) if starts.weighted else db.value(f"SELECT sum(weight) FROM {starts.origins}")
        sizes.append(counted(size, *starts.noun))
    if town.ends:
        sizes.append(counted(db.count(town.ends.destinations), *town.ends.noun))
    note = f"Used: {', '.join(sizes)}."
    if town.frame.srid:
        note += f" Lengths are measured in EPSG:{town.frame.srid}."
    notes.add(note)


def model_ground(db: Database, loaded: Loaded, extract: Optional[Extract], brief: Brief, notes: Notes) -> Town:
    console.step("Working out where people go")
    profile, trips = brief.profile, brief.trips
    frame, mapped, starts, ends = loaded.frame, loaded.mapped, loaded.starts, loaded.ends
    few_trips = not ends and db.count(starts.origins if starts else loaded.ways) <= FEW_PLACES
    # With no horizon, a trip that has no route has no cost either.
    several = trips.objective_for(few_trips) == "reach" or trips.horizon is not None or trips.by_purpose
    pricing = Pricing(loaded.prices, for_proposals=loaded.proposals is not None)

    squares = db.aside(find_squares, mapped.shapes, profile)
    of_shapes = db.aside(widen_shapes, mapped, pricing)
    if loaded.gap_lines:
        rules = gap_rules(profile, brief.streets.tolerance)
        add_gaps(db, loaded.ways, loaded.gap_lines, mapped.shapes, rules, profile.obstacles, notes)
        add_squares(db, loaded.ways, squares.result())
    sorted_ways = sort_ways(db, loaded.ways.now(JoinedWays), frame, several)
    rated, hindrances = rate_ways(db, sorted_ways, loaded, extract, brief, notes)
    of_ways = db.aside(widen_ways, rated, mapped, pricing, profile.obstacles[PLOTS].margin)

    barriers = find_door_barriers(db, mapped.shapes, loaded.crossings, hindrances.roads, profile.obstacles)
    joining = Joining(trips.snap, several, hindrances.some_closed, frame.has_ids, trips.to_all, profile.traveller.who,
                      profile.closed_land())
    ways, doors, entrances = join_places(Joiner(db, rated, barriers, joining), mapped.shapes, starts, ends, notes)
    all_of = ends.destinations if ends and trips.to_all else None
    routable = make_network(db, ways, doors, entrances, all_of, hindrances.costed, frame.has_ids)

    limits = LinkLimits(profile, brief.links.longest, has_heights=loaded.heights is not None)
    widened = Widenings(of_shapes.result(), of_ways.result(), loaded.crossings)
    obstacles = db.aside(make_obstacles, ways, hindrances, mapped, widened, loaded.verdicts, limits)
    banks = db.aside(bank_barriers, ways, limits)
    everyday, uncounted = None, None
    if starts and doors and ends and entrances and ends.purposes:
        everyday = list_errands(db, starts.origins, doors, ends, entrances, notes)
    if frame.has_ids and starts and ends:
        doubt = Doubt(trips.horizon or profile.traveller.horizon, trips.to_all,
                      counts_all=bool(brief.origins or loaded.proposals))
        edge = find_exits(db, ways, mapped)
        if everyday:
            everyday, uncounted = trim_errands(db, edge, routable, starts, everyday, doubt, notes)
        else:
            uncounted = trim_edge(db, edge, routable, starts, ends, doubt, notes)

    console.step("Finding what stands in the way")
    at_banks = db.finish(banks)
    town = Town(frame, ways, hindrances, starts, ends, few_trips, everyday, routable,
                with_barriers(db, obstacles.result(), at_banks), loaded.terrain, loaded.proposals, mapped.shapes,
                loaded.verdicts, uncounted)
    note_sizes(db, town, notes)
    return town
