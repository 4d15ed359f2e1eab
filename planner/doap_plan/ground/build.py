"""Builds the model of the ground, step by step. Each step is given the tables that it reads."""

from concurrent.futures import Future
from typing import NamedTuple, Optional

from .. import console
from ..database import Database
from ..messages import Notes, Refusal, counted
from ..read.extract import Extract
from ..read.heights import Heights
from ..read.source import Source
from ..settings import Settings
from .access import sort_ways
from .area import Map, doubt_destinations, drop_far_ways, keep_inside, place_area
from .doors import Joiner, join_places
from .edge import place_outline, trim_edge
from .gaps import GapLines, add_gaps, propose_gaps
from .layers import load_layer
from .network import make_network
from .obstacles import (add_barriers, find_door_barriers, list_prices, load_crossings, make_obstacles, widen_shapes,
                        widen_ways)
from .places import FEW_PLACES, find_destinations, find_homes, find_origins, judge_coverage
from .review import load_verdicts
from .sidewalks import find_sidewalks
from .sides import set_aside_closed_roads
from .squares import Squares, add_squares, find_squares
from .stops import close_at_nodes, stops_at_kerb_lines
from .tables import (GivenCrossings, Homes, JoinedWays, MainRoads, MapOutline, Prices, Proposals, Shapes, Terrain,
                     Verdicts, Ways)
from .terrain import load_heights, store_terrain
from .town import Coverage, Ends, Frame, Starts, Town
from .traveller import rate_ways
from .ways import note_cuts, note_hours, place_shapes, place_ways, store_shapes


class Loaded(NamedTuple):
    """All the inputs as tables."""

    frame: Frame
    ways: Ways
    roads: Optional[MainRoads]      # so far, only those that are closed
    gap_lines: Optional[GapLines]
    shapes: Shapes
    homes: Homes
    coverage: Coverage
    starts: Optional[Starts]
    ends: Optional[Ends]
    prices: Prices
    crossings: GivenCrossings
    proposals: Optional[Proposals]
    heights: Optional[Heights]
    terrain: Optional[Terrain]
    outline: Optional[MapOutline]
    verdicts: Optional[Verdicts]


def load_proposals(db: Database, source: Source, frame: Frame, notes: Notes) -> Proposals:
    proposals = db.make(Proposals, f"""
        SELECT id, name, CASE GeometryType(geom) WHEN 'MULTILINESTRING' THEN ST_LineMerge(geom) ELSE geom END AS geom
        FROM {load_layer(db, "proposals", source, frame, notes)}""")
    for row in db.rows(f"SELECT id FROM {proposals} WHERE GeometryType(geom) <> 'LINESTRING' LIMIT 1"):
        raise Refusal(f"proposal {row.id} in {source.name} is not one unbroken line.")
    return proposals


def note_sizes(db: Database, town: Town, notes: Notes) -> None:
    sizes = [counted(db.value(f"SELECT count(DISTINCT id) FROM {town.routable.network}"), "street")]
    if starts := town.starts:
        sizes.append(counted(db.value(f"SELECT {'count(*)' if starts.weighted else 'sum(weight)'} "
                                      f"FROM {starts.origins}"), *starts.noun))
    if town.ends:
        sizes.append(counted(db.count(town.ends.destinations), *town.ends.noun))
    srid = town.frame.srid
    notes.add(f"Used: {', '.join(sizes)}." + f" Lengths are measured in EPSG:{srid}." * (srid != 0))


def load_town(db: Database, settings: Settings, read: Map, notes: Notes) -> Loaded:
    console.step("Loading the map")
    extract = read.extract
    ways = db.store(Ways, extract.edges if extract and settings.data.means_osm_ways else [])
    stored = db.aside(store_shapes, extract)
    frame = place_ways(db, ways, settings, notes)
    area = place_area(db, read, settings.area, frame, notes) if settings.area else None
    outline = place_outline(db, extract.outline, frame) if extract and frame.has_ids else None
    loading = db.aside(place_shapes, stored, frame)
    roads = set_aside_closed_roads(db, ways) if frame.has_ids and settings.profile.roads.main else None
    if extract and frame.has_ids and settings.profile.stops:
        stops = extract.stops
        if any(stop.at_roadside for stop in settings.profile.stops.values()):
            stops = stops_at_kerb_lines(db, ways, loading.result(), settings.profile) | stops
        close_at_nodes(db, ways, stops, settings.profile)
    gap_lines = propose_gaps(db, find_sidewalks(db, ways, settings.profile), settings) if frame.has_ids else None
    shapes = add_barriers(db, loading.result(), settings.barriers, frame, notes)
    if extract and extract.opened_ways:
        notes.warn(f"--where opens {counted(extract.opened_ways, 'way')} that the profile takes as private or closed. "
                   "To leave ways out and keep its rules, add to [walking] never in a profile.")
    if extract:
        note_hours(extract, notes)
    if extract and not area:
        note_cuts(extract, notes)
    homes, too_small = find_homes(db, shapes, settings.profile)
    coverage = judge_coverage(db, ways, shapes, homes, too_small, frame)
    starts = find_origins(db, ways, homes, coverage, outline, settings, frame, notes)
    if area and starts:
        keep_inside(db, starts, area, settings.margin, notes)
    if area and not frame.has_ids:
        drop_far_ways(db, ways, area, settings.margin)
        frame = frame._replace(box=db.extent(ways))
    heights = load_heights(db, ways, settings, frame, notes) if settings.terrain else None
    ends = find_destinations(db, shapes, extract, settings, frame, notes)
    if area and ends and not settings.destinations:
        doubt_destinations(db, ends, area, notes)
    return Loaded(frame, ways, roads, gap_lines, shapes, homes, coverage, starts, ends,
                  list_prices(db, settings), load_crossings(db, settings, frame, notes),
                  load_proposals(db, settings.proposals, frame, notes) if settings.proposals else None,
                  heights, store_terrain(db, heights, frame) if heights else None, outline,
                  load_verdicts(db, settings.review, frame, notes) if settings.review else None)


def join_ways(db: Database, ways: Ways, gap_lines: Optional[GapLines], squares: Future[Squares], shapes: Shapes,
              settings: Settings, notes: Notes) -> JoinedWays:
    if gap_lines:
        ways = add_squares(db, add_gaps(db, ways, gap_lines, shapes, settings, notes), squares.result())
    return ways.now(JoinedWays)


def model_ground(db: Database, loaded: Loaded, extract: Optional[Extract], settings: Settings, notes: Notes) -> Town:
    console.step("Working out where people go")
    frame, shapes, prices, starts, ends = loaded.frame, loaded.shapes, loaded.prices, loaded.starts, loaded.ends
    few_trips = not ends and db.count(starts.origins if starts else loaded.ways) <= FEW_PLACES
    # With no horizon, a trip that has no route has no cost either.
    several = settings.objective_for(few_trips) == "reach" or settings.horizon is not None

    squares = db.aside(find_squares, shapes, settings.profile)
    mapped = db.aside(widen_shapes, shapes, loaded.homes, prices, settings)
    joined = join_ways(db, loaded.ways, loaded.gap_lines, squares, shapes, settings, notes)
    sorted_ways = sort_ways(db, joined, frame, several)
    rated, hindrances = rate_ways(db, sorted_ways, loaded.roads, shapes, extract, loaded.heights, loaded.verdicts,
                                  settings, frame, notes)
    implied = db.aside(widen_ways, rated, shapes, prices, loaded.coverage, settings)
    door_barriers = find_door_barriers(db, shapes, loaded.crossings, hindrances.roads, settings.profile)
    ways, doors, entrances = join_places(Joiner(db, rated, door_barriers, hindrances.some_closed), shapes, starts, ends,
                                         settings, frame, several, notes)
    routable = make_network(db, ways, doors, entrances, ends, hindrances.costed, settings, frame)
    obstacles = db.aside(make_obstacles, ways, hindrances, shapes, mapped.result(), implied.result(), loaded.crossings,
                         loaded.outline, loaded.verdicts, settings)
    uncounted = trim_edge(db, shapes, loaded.outline, ways, routable, starts, ends, settings, notes) \
        if frame.has_ids and starts and ends else None

    console.step("Finding what stands in the way")
    town = Town(frame, ways, hindrances, starts, ends, few_trips, routable, obstacles.result(), loaded.terrain,
                loaded.proposals, shapes, loaded.verdicts, uncounted)
    note_sizes(db, town, notes)
    return town
