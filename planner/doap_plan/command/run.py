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

from ..ask import Answer, answer, choose_leeway, choose_question, describe_question
from ..base import Notes, Refusal, Supervisor, console, is_out_of_space, shortage_in, uninterrupted
from ..database import Cluster, Database, connect, explain
from ..ground import load_town, model_ground, read_town
from ..ground.inputs import Map
from ..ground.model import LinksBrief
from ..write import (Data, Outputs, add_layers, answer_layers, answer_names, check_outputs, check_schema, check_tables,
                     draw_scenery, draw_ways, ground_layers, publish, require_leaflet, sql_layers, write_page,
                     write_schema)
from .settings import Settings

PAGE = "plan.html"
GEOPACKAGE = "plan.gpkg"


def report_rows(db: Database, result: Answer) -> None:
    """The rows of a project come together, where its first one stands."""
    projects = {project.rows[0]: project for project in result.projects}
    for seq, summary, place, *details in db.rows(f"""SELECT seq, summary, place, reason, takes, who, to_check
                                                     FROM {result.wording} ORDER BY coalesce(project, seq), seq"""):
        if seq in projects:
            console.say(f"     {projects[seq].summary}")
        console.say(f"{seq:3}. {summary}. {' '.join(place.split())}".rstrip())
        console.say(f"     {' '.join(filter(None, details))}")


def report(db: Database, result: Answer, outputs: Outputs, notes: Notes) -> None:
    console.finish()
    for warning in notes.warnings:
        console.say(f"\n{warning}")
    console.say(f"\n{describe_question(result.question)}\n{result.stakes}")
    for line in result.by_kind:
        console.say(f"  {line}")
    report_rows(db, result)
    if not db.count(result.links) and not result.remark:
        console.say(f"None does. Try a greater {'--budget' if result.question.budget else '--length'}, "
                    "a greater --horizon, another --objective, or fewer barriers.")
    for line in (result.total, result.remark):
        if line:
            console.say(line)
    if outputs.schema:
        console.say(f"\nThe tables are in the schema {outputs.schema}")
    else:
        console.say("\nTo run the SQL above in your own database, load its tables with:\n"
                    f"    ogr2ogr -f PostgreSQL PG:dbname=NAME {shlex.quote(str(outputs.geopackage))} "
                    + " ".join(sql_layers(result.question.town)))
        if result.question.town.terrain:
            console.say("Load the heights, in metres, with raster2pgsql as the table terrain.")


def work_in(db: Database, read: Map, settings: Settings, notes: Notes, folder: Path) -> None:
    """The four stages. What needs only the ground is drawn and written while the question is answered."""
    brief, outputs, profile = settings.brief, settings.outputs, settings.brief.profile
    loaded = load_town(db, brief, read, notes)
    town = model_ground(db, loaded, read.extract, brief, notes)

    names = [*answer_names(town, profile.traveller.works), *ground_layers(town)]
    check_outputs(outputs, names)
    if outputs.schema:
        check_tables(db, outputs, names)
    ground = db.aside(add_layers, folder / GEOPACKAGE, town.frame.srid, ground_layers(town))
    scenery = db.aside(draw_scenery, loaded.mapped.shapes, loaded.prices, loaded.crossings)
    ways = db.aside(draw_ways, town.ways, town.hindrances, profile)

    if read.extract and not (brief.trips.to or brief.trips.by_purpose or brief.destinations):
        notes.add("--to=everyday asks a wider question: what most shortens all the trips that people make every day.")
    question = choose_question(db, town, profile, brief.trips, brief.links, settings.listing)
    with db.live_notices():
        result = answer(db, question, choose_leeway(brief.trips, brief.links, brief.streets, settings.listing), notes)

    def redraw(detail: float, trimmings: bool) -> Data:
        return {**draw_scenery(db, loaded.mapped.shapes, loaded.prices, loaded.crossings, detail, trimmings),
                **draw_ways(db, town.ways, town.hindrances, profile, detail, trimmings)}

    console.step("Writing the page and the GeoPackage")
    drawn: Data = {}
    for drawing in (ways, scenery):
        part = db.finish(drawing)
        drawn.update(part)
    ground.result()
    written = db.aside(add_layers, folder / GEOPACKAGE, town.frame.srid, answer_layers(result))
    write_page(db, outputs, result, notes, drawn, redraw, folder / PAGE)
    written.result()
    if outputs.schema:
        write_schema(db, outputs, {**answer_layers(result), **ground_layers(town)}, town.frame.srid, notes)
    report(db, result, outputs, notes)
    db.commit()


def explain_in_options(error: Exception, links: LinksBrief) -> str:
    if "spacing makes more cuts" in str(error) and links.spacing is None:
        return f"the ends of links are tried at a small share of --length={links.longest:g}, and on this map " \
               "those are too many. Lengths are in metres. Give a greater one, or a smaller map."
    return explain(error)


def work(settings: Settings, open_database: Callable[[], Database], scratch: Path, folder: Path) -> int:
    gc.disable()    # A map is millions of small objects, and none of them is garbage.
    try:
        notes = Notes()
        for warning in settings.doubts:
            notes.warn(warning)
        console.step(f"Reading {settings.brief.streets.data.name}")
        open_database = cache(open_database)
        read = read_town(settings.brief, scratch, open_database, notes)
        work_in(open_database(), read, settings, notes, folder)
        return 0
    except Exception as error:
        traceback.clear_frames(error.__traceback__)     # They hold the map.
        if settings.database and isinstance(error, psycopg2.Error) and is_out_of_space(error):
            return console.complain(f"the database's disk is full: {explain(error)}")
        if shortage := shortage_in(error):
            return console.complain(shortage)
        if isinstance(error, (Refusal, psycopg2.Error, OSError)):
            return console.complain(explain_in_options(error, settings.brief.links))
        raise


def start_in_own_database(settings: Settings, supervisor: Supervisor, folder: Path) -> None:
    """The connection is made here, so that its query can still be cancelled once the child is dead."""
    def cancel() -> None:
        with suppress(psycopg2.Error):
            db.connection.cancel()

    scratch = supervisor.folder()
    try:
        db = Database(connect(settings.database), rasters=settings.brief.terrain is not None)
        if settings.outputs.schema:
            check_schema(db, settings.outputs.schema)
    except psycopg2.Error as error:
        raise Refusal(explain(error)) from error
    supervisor.on_exit(cancel)
    supervisor.start(lambda: work(settings, lambda: db, scratch, folder))


def start_in_private_cluster(settings: Settings, supervisor: Supervisor, folder: Path) -> None:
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
    supervisor.start(lambda: work(settings, open_database, scratch, folder))
    cluster.start(rasters=settings.brief.terrain is not None)
    os.write(telling, b".")


def plan(settings: Settings, supervisor: Supervisor) -> int:
    """The outputs are written in a folder of their own, and take their places only if all has gone well."""
    outputs = settings.outputs
    require_leaflet()
    check_outputs(outputs)
    folder = supervisor.folder(within=outputs.page.parent)
    if settings.database:
        start_in_own_database(settings, supervisor, folder)
    else:
        start_in_private_cluster(settings, supervisor, folder)
    status = supervisor.wait()
    if status < 0:
        raise Refusal(f"the work was killed by signal {-status}. If memory ran out, "
                      "choose a part of the map with --area.")
    if status == 0:
        with uninterrupted():
            publish(outputs, folder / PAGE, folder / GEOPACKAGE)
        console.say(f"\nThe map is in {outputs.page}\nThe layers are in {outputs.geopackage}")
    return status
