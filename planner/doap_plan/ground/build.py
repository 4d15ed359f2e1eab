"""Builds the model of the ground, step by step."""

from typing import Optional

from .. import console
from ..database import Database
from ..messages import Notes, Refusal, counted
from ..read.extract import Extract
from ..read.heights import read_tiles
from ..read.source import Source
from ..read.tables import as_query
from ..settings import Settings
from .access import sort_ways
from .doors import join_places
from .gaps import add_gaps, propose_gaps
from .layers import load_layer
from .network import make_network
from .obstacles import load_given, make_obstacles, widen_shapes, widen_ways
from .places import find_destinations, find_origins
from .sidewalks import find_sidewalks
from .squares import add_squares
from .town import Town
from .ways import load_shapes, load_ways, note_cuts


def load_terrain(db: Database, source: Source, town: Town, notes: Notes) -> None:
    if town.srid == 0:
        raise Refusal("--terrain needs streets that have a reference system. Give theirs with --srid=number.")
    if source.path:
        box = db.extent("ways")
        db.store("terrain", "rast raster", ([tile] for tile in read_tiles(source, town.srid, box, notes)))
        if not db.count("terrain"):
            raise Refusal(f"{source.name} has no heights under the streets. Check that it is of the right place.")
    town.terrain = True


def load_proposals(db: Database, source: Source, town: Town, notes: Notes) -> None:
    load_layer(db, "proposals", source, town, notes)
    db.make("proposals", """SELECT id, name, CASE GeometryType(geom) WHEN 'MULTILINESTRING' THEN ST_LineMerge(geom)
                                                                     ELSE geom END AS geom FROM given""")
    for row in db.rows("SELECT id FROM proposals WHERE GeometryType(geom) <> 'LINESTRING' LIMIT 1"):
        raise Refusal(f"proposal {row.id} in {source.name} is not one unbroken line.")
    town.proposals = True


def note_sizes(db: Database, town: Town, notes: Notes) -> None:
    sizes = [counted(db.value("SELECT count(DISTINCT id) FROM network"), "street")]
    if town.origins:
        sizes.append(counted(db.value(f"SELECT {'count(*)' if town.weighted else 'sum(weight)'} FROM origins"),
                             *town.origins))
    if town.destinations:
        sizes.append(counted(db.count("destinations"), *town.destinations))
    notes.add(f"Used: {', '.join(sizes)}." + f" Lengths are measured in EPSG:{town.srid}." * (town.srid != 0))


def load_town(db: Database, settings: Settings, extract: Optional[Extract], notes: Notes) -> Town:
    # The view is made before any temporary table could hide one that the user's query names.
    if settings.terrain and not settings.terrain.path:
        db.run(f"CREATE TEMP VIEW terrain AS {as_query(db.cursor, settings.terrain)}")

    console.step("Loading the map")
    town = load_ways(db, settings, extract, notes)
    shapes = db.aside(lambda helper: load_shapes(helper, extract, town))
    if town.has_ids:
        find_sidewalks(db, settings.profile)
        propose_gaps(db, settings.profile, settings.gap_width)
    shapes.result()
    if extract:
        note_cuts(extract, notes)
    find_origins(db, settings, town, notes)
    find_destinations(db, settings, extract, town, notes)
    load_given(db, settings, town, notes)
    if settings.proposals:
        load_proposals(db, settings.proposals, town, notes)
    if settings.terrain:
        load_terrain(db, settings.terrain, town, notes)
    return town


def model_ground(db: Database, settings: Settings, town: Town, notes: Notes) -> None:
    console.step("Working out where people walk")
    mapped = db.aside(lambda helper: widen_shapes(helper, town))
    if town.has_ids:
        add_gaps(db, settings.profile, settings.gap_width, notes)
        add_squares(db, settings.profile)
    # With no horizon, a trip that has no route has no cost either.
    several = settings.objective_for(town.few_trips) == "reach" or settings.horizon is not None
    sort_ways(db, town, several)
    implied = db.aside(lambda helper: widen_ways(helper, town))
    join_places(db, settings, town, several, notes)
    for task in (mapped, implied):
        task.result()
    make_network(db, settings, town)

    console.step("Finding what stands in the way")
    make_obstacles(db, settings, town)
    note_sizes(db, town, notes)
