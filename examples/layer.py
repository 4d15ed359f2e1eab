"""For make demo DATA=file: leaves the tables lines, water and job, as town.sql does."""

import os
import sys
from dataclasses import replace

import psycopg2

from doap_plan.base import Notes, Refusal, console
from doap_plan.command.options import AS_VARIABLES
from doap_plan.command.values import positive_number, whole_number
from doap_plan.database import Database, connect, explain
from doap_plan.ground.inputs import load_lines
from doap_plan.read.sources import find_source

FEW_LINES = 50


def load(db: Database) -> None:
    given = {name: os.environ.get(name, "").strip() for name in ("DOAP_DATA", "LAYER", "WHERE", "SRID", "TOLERANCE")}
    source = find_source("DATA", given["DOAP_DATA"], "", given["LAYER"], given["WHERE"])
    tolerance = positive_number("tolerance", given["TOLERANCE"], zero_allowed=True) or 0
    if source.osm_format and not source.layer and not source.where:
        source = replace(source, where="highway IS NOT NULL")
        console.say("Of the OpenStreetMap ways, only roads and paths are used. WHERE=condition chooses others.")
    lines, system = load_lines(db, source, whole_number("srid", given["SRID"], 0, 998999), Notes())

    if flat := db.count(lines, "ST_Zmflag(geom) < 2"):
        if flat < db.count(lines):
            console.say("Only some lines have heights, so none are used.")
        db.change(lines, f"UPDATE {lines} SET geom = ST_Force2D(geom)")
    if system.mercator:
        console.say("Web Mercator stretches lengths, so the lines are measured on the spheroid.")
        db.change(lines, f"UPDATE {lines} SET geom = ST_Transform(geom, 4326)")

    # A few tracks have few junctions, and a shortcut can start only at one.
    rows = "lines"
    if db.count(lines) < FEW_LINES and not tolerance:
        console.say("The lines are few, so a shortcut may start at any of their points.")
        rows = "(SELECT (ST_DumpSegments(geom)).geom FROM lines) segments"

    geodetic = system.degrees or system.mercator
    edges = f"SELECT {'geom::geography' if geodetic else 'geom'} FROM {rows}"
    db.run(f"CREATE TABLE public.lines AS TABLE {lines}; CREATE TABLE public.water (geom geometry)")
    db.run("CREATE TABLE public.job AS SELECT %s AS edges, %s::float8 AS tolerance, %s AS unit, %s AS geodetic",
           edges, tolerance, " m" if geodetic or system.metres else "", geodetic)

    parts = db.value("SELECT max(component) FROM doap_vertices(%s, %s)", edges, tolerance)
    if parts > 1:
        console.say(f"The network has {parts} components, and only the largest is used. "
                    "If ends nearly meet, join them with TOLERANCE=0.5 or so.")
    db.commit()


if __name__ == "__main__":
    console.use_spellings(AS_VARIABLES)
    try:
        console.say()
        load(Database(connect("postgres")))
    except (Refusal, psycopg2.Error, OSError) as error:
        sys.exit(f"doap: {console.worded(explain(error))}")
