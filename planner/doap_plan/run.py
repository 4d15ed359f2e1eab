"""One run of the planner, from its settings to its outputs."""

import gc
import os
import shlex
import traceback
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Callable

import psycopg2

from . import console
from .ask.answer import Answer, answer
from .ask.question import choose_question
from .ask.words import describe_question, describe_rules
from .cluster import Cluster
from .connection import connect, explain
from .database import Database
from .ground.area import Map, read_map
from .ground.build import load_town, model_ground
from .messages import Notes, Refusal, cause_of, is_out_of_space
from .settings import Settings
from .supervisor import Supervisor, uninterrupted
from .write.drawing import Data, draw_scenery, draw_ways
from .write.earlier import check_outputs, publish
from .write.geopackage import add_layers
from .write.layers import answer_layers, answer_names, ground_layers, sql_layers
from .write.page import require_leaflet, write_page
from .write.schema import check_schema, check_tables, write_schema

PAGE = "plan.html"
GEOPACKAGE = "plan.gpkg"


def report(db: Database, settings: Settings, result: Answer, notes: Notes) -> None:
    console.finish()
    for warning in notes.warnings:
        console.say(f"\n{warning}")
    console.say(f"\n{describe_question(result.question, settings.profile)}\n{result.stakes}")
    for link in db.rows(f"TABLE {result.wording} ORDER BY seq"):
        console.say(f"{link.seq:3}. {link.summary}. {' '.join(link.place.split())}".rstrip())
        console.say(f"     {link.reason} {link.takes}" if link.reason else f"     {link.takes}")
    if not db.count(result.links):
        console.say(f"None does. Try a greater {'--budget' if settings.budget else '--length'}, another --objective, "
                    "or fewer barriers.")
    for line in filter(None, [result.total, result.remark]):
        console.say(line)
    if settings.schema:
        console.say(f"\nThe tables are in the schema {settings.schema}")
    else:
        console.say("\nTo run the SQL above in your own database, load its tables with:\n"
                    f"    ogr2ogr -f PostgreSQL PG:dbname=NAME {shlex.quote(str(settings.geopackage))} "
                    + " ".join(sql_layers(result.question.town)))


def work_in(db: Database, read: Map, settings: Settings, notes: Notes, outputs: Path) -> None:
    loaded = load_town(db, settings, read, notes)
    scenery = db.aside(draw_scenery, loaded.shapes, loaded.prices, loaded.crossings)
    town = model_ground(db, loaded, read.extract, settings, notes)
    layers = [*answer_names(town, settings.profile), *ground_layers(town)]
    check_outputs(settings, layers)
    if settings.schema:
        check_tables(db, settings, layers)
    ground = db.aside(add_layers, outputs / GEOPACKAGE, town.frame.srid, ground_layers(town))
    ways = db.aside(draw_ways, town.ways, town.hindrances, settings.profile)

    with db.live_notices():
        result = answer(db, settings, choose_question(db, settings, town), notes)
    for rule in describe_rules(result.question, settings, db.count(result.links, "slope IS NULL AND works IS NULL")):
        notes.add(rule)

    def redraw(detail: float, trimmings: bool) -> Data:
        return {**draw_scenery(db, loaded.shapes, loaded.prices, loaded.crossings, detail, trimmings),
                **draw_ways(db, town.ways, town.hindrances, settings.profile, detail, trimmings)}

    console.step("Writing the page and the GeoPackage")
    ground.result()
    written = db.aside(add_layers, outputs / GEOPACKAGE, town.frame.srid, answer_layers(result, settings.profile))
    write_page(db, settings, result, notes, {**scenery.result(), **ways.result()}, redraw, outputs / PAGE)
    written.result()
    if settings.schema:
        write_schema(db, settings, {**answer_layers(result, settings.profile), **ground_layers(town)},
                     town.frame.srid, notes)
    report(db, settings, result, notes)
    db.commit()


def explain_in_options(error: Exception, settings: Settings) -> str:
    if "spacing makes more cuts" in str(error) and settings.spacing is None:
        return f"the ends of links are tried at a small share of --length={settings.longest_link:g}, and on this map " \
               "those are too many. Lengths are in metres. Give a greater one, or a smaller map."
    return explain(error)


def work(settings: Settings, open_database: Callable[[], Database], scratch: Path, outputs: Path) -> int:
    gc.disable()    # A map is millions of small objects, and none of them is garbage.
    try:
        notes = Notes()
        for warning in settings.doubts():
            notes.warn(warning)
        console.step(f"Reading {settings.data.name}")
        open_database = cache(open_database)
        read = read_map(settings, scratch, open_database, notes)
        work_in(open_database(), read, settings, notes, outputs)
        return 0
    except Exception as error:
        traceback.clear_frames(error.__traceback__)     # They hold the map.
        if settings.database and isinstance(error, psycopg2.Error) and is_out_of_space(error):
            return console.complain(f"the database's disk is full: {explain(error)}")
        if cause := cause_of(error):
            return console.complain(cause)
        if isinstance(error, (Refusal, psycopg2.Error, OSError)):
            return console.complain(explain_in_options(error, settings))
        raise


def start_in_own_database(settings: Settings, supervisor: Supervisor, outputs: Path) -> None:
    """The connection is made here, so that its query can still be cancelled once the child is dead."""
    def cancel() -> None:
        with suppress(psycopg2.Error):
            db.connection.cancel()

    scratch = supervisor.folder()
    try:
        db = Database(connect(settings.database), rasters=bool(settings.terrain))
        if settings.schema:
            check_schema(db, settings)
    except psycopg2.Error as error:
        raise Refusal(explain(error)) from error
    supervisor.on_exit(cancel)
    supervisor.start(lambda: work(settings, lambda: db, scratch, outputs))


def start_in_private_cluster(settings: Settings, supervisor: Supervisor, outputs: Path) -> None:
    """The child reads the map while the cluster starts, and then waits for a byte that says it has."""
    def open_database() -> Database:
        os.read(listening, 1)
        db = Database(connect(cluster.conninfo), is_private=True)
        db.helper = Database(connect(cluster.conninfo), is_private=True)
        return db

    scratch = supervisor.folder()
    with uninterrupted():
        cluster = Cluster(supervisor.folder())
        supervisor.on_exit(cluster.stop)
    listening, telling = os.pipe()
    supervisor.start(lambda: work(settings, open_database, scratch, outputs))
    cluster.start(rasters=bool(settings.terrain))
    os.write(telling, b".")


def plan(settings: Settings, supervisor: Supervisor) -> int:
    require_leaflet()
    check_outputs(settings)
    outputs = supervisor.folder(within=settings.page.parent)
    (start_in_own_database if settings.database else start_in_private_cluster)(settings, supervisor, outputs)
    status = supervisor.wait()
    if status < 0:
        raise Refusal(f"the work was killed by signal {-status}. If memory ran out, "
                      "choose a part of the map with --area.")
    if status == 0:
        with uninterrupted():
            publish(settings, outputs / PAGE, outputs / GEOPACKAGE)
        console.say(f"\nThe map is in {settings.page}\nThe layers are in {settings.geopackage}")
    return status
