"""Every algorithm through qgis_process, on a horseshoe that is solved by hand.

Two streets of 1,000 m run north, 100 m apart, and meet only at the top. The school is 10 m from the foot of the western
one. Homes stand 20 m from the eastern one, at 100 and 900 m, and so walk 2,030 and 1,230 m. A link between the feet
brings that to 230 and 1,030 m.
"""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psycopg2
import pytest

from conftest import EAST, NORTH, Result, sql

ODD = "O'Neil \"\\ {0} ,; 100%"
STREETS = ["0 0,0 1000", "0 1000,100 1000", "100 1000,100 0"]


@pytest.fixture
def town(layer):
    return {"INPUT": layer("streets", *((line, {}) for line in STREETS)),
            "ORIGINS": layer("homes", ("120 100", {"the people": 4, "name": ODD}),
                             ("120 900", {"the people": 7, "name": "top"})),
            "ORIGIN_WEIGHT": "the people", "DESTINATIONS": layer("school", ("-10 0", {}))}


def test_line_shortcuts(run, layer):
    lines = layer("lines", ("0 0,0 300,400 300,400 0", {"name": ODD}), ("0 0,50 0,90 0", {"name": "straight"}))
    assert run("lineshortcuts", INPUT=lines, ID="name").rows("id", "diameter_before", "diameter", "length") \
        == [(ODD, 1000, 700, 400)]


def test_network_shortcut(run, town, tmp_path):
    result = run("networkshortcut", INPUT=town["INPUT"], TRIPS=tmp_path / "trips.geojson")
    assert result.rows("diameter_before", "diameter", "length") == [(2100, 1100, 100)]
    assert result.rows("seq", "diameter", name="trips") == [(0, 2100), (1, 1100)]


def test_best_links(run, town, layer):
    result = run("bestlinks", **town, SPACING=0, CROSSING_KIND="kind", CROSSING_COST="price",
                 CROSSINGS=layer("walls", ("50 -50,50 50", {"kind": ODD, "price": 700})))
    assert result.rows("gain", "length", "build_cost", "crosses", "saving") == [(4, 100, 40_700, ODD, 2000)]
    assert "doap_invest(" in result.log and "<3 values>" in result.log
    assert run("bestlinks", **town, SPACING=0, AVOID=layer("pond", ("50 -50,50 50", {}))).rows() == []


def test_neither_doors_nor_links_cross_a_river(run, town, layer):
    river = layer("river", ("110 -50,110 200", {}), ("50 -50,50 50", {}))
    assert run("bestlinks", **town, SPACING=0, DIVIDERS=river).rows() == []
    # The lower home now makes for the corner at the top, which is just over 900 m away.
    assert sorted(run("whogains", **town, DIVIDERS=river).rows("before")) == [(1230,), (900 + 100 + 1000 + 10,)]


def test_heights(run, town, tmp_path):
    grid = tmp_path / "hill.asc"
    grid.write_text(f"ncols 8\nnrows 30\nxllcorner {EAST - 150}\nyllcorner {NORTH - 200}\ncellsize 50\n"
                    + "0 4 8 12 16 20 24 28\n" * 30)
    subprocess.run(["gdal_translate", "-q", "-a_srs", "EPSG:32631", grid, tmp_path / "hill.tif"], check=True)
    link, = run("bestlinks", **town, SPACING=0, TERRAIN=tmp_path / "hill.tif").features()
    assert link["properties"]["slope"] == pytest.approx(0.08, rel=0.01)


def test_any_reference_system(run, town, tmp_path):
    for name, system in (("INPUT", "EPSG:3857"), ("ORIGINS", "EPSG:4326"), ("DESTINATIONS", "EPSG:2154")):
        subprocess.run(["ogr2ogr", "-t_srs", system, tmp_path / f"{name}.gpkg", town[name]], check=True)
        town[name] = tmp_path / f"{name}.gpkg"
    result = run("bestlinks", **town, SPACING=0)
    assert result.rows("gain", "length") == [(4, 100)]
    assert result.features()[0]["geometry"]["coordinates"][0][1] == pytest.approx(5_645_700, abs=200)


def test_proposals(run, town, layer):
    drawn = layer("drawn", ("0 990,100 990", {"name": "top"}), ("0 0,50 -120,100 0", {"name": "arch"}))
    assert run("proposals", **town, PROPOSALS=drawn, PROPOSAL_ID="name").rows("candidate", "gain", "build_cost") \
        == [("arch", 4, 80_000), ("top", 0, 40_000)]


def test_who_gains(run, town, layer, tmp_path):
    result = run("whogains", **town, ORIGIN_NAME="name", BUILT=layer("built", ("0 0,100 0", {})),
                 ROUTES=tmp_path / "routes.geojson")
    assert sorted(result.rows("name", "weight", "before", "after")) == [(ODD, 4, 2030, 230), ("top", 7, 1230, 1030)]
    assert {row["geometry"]["coordinates"][0] for row in result.features()} == {EAST + 120}
    assert sorted(result.rows("cost", name="routes")) == [(230,), (1030,), (1230,), (2030,)]


def test_purposes(run, town, layer):
    """A shop stands by the top of the western street, 1,030 and 230 m from the homes. No link helps those trips."""
    town["DESTINATIONS"] = layer("places", ("-10 0", {"use": "O'Neil's school"}), ("-10 1000", {"use": "shop"}))
    town["DESTINATION_PURPOSE"] = "use"
    assert sorted(run("whogains", **town).rows("before")) == [((1230 + 230) / 2,), ((2030 + 1030) / 2,)]
    listed = "O'Neil's school,3,2000,shop,,"
    assert sorted(run("whogains", **town, PURPOSES=listed).rows("before")) \
        == [(round((3 * 1230 + 230) / 4),), (round((3 * 2000 + 1030) / 4),)]
    assert run("bestlinks", **town, PURPOSES=listed, SPACING=0, OBJECTIVE=1, HORIZON=5000).rows("gain") \
        == [(3 * (4 * (2000 - 230) + 7 * 200),)]
    misspelt = run("bestlinks", **town, PURPOSES="shops,1,500")
    assert misspelt.failed and 'purpose "shops" has no destination' in misspelt.log
    short = run("bestlinks", **town, PURPOSES="shop,1")
    assert short.failed and "three values" in short.log


def test_improvements_and_who_gains_from_them(run, town, layer, tmp_path):
    """Two flights of steps lie between the feet of the horseshoe."""
    flights = [("0 0,50 0", ODD), ("50 0,100 0", "upper")]
    town["INPUT"] = layer("ways", *((line, {"cost": cost}) for line, cost in zip(STREETS, (1000, 100, 1000))),
                          *((line, {"cost": -1, "price": 30_000, "job": job, "what": "ramp"}) for line, job in flights))
    fields = {"COST": "cost", "WORK_PRICE": "price", "WORK": "job"}
    result = run("improvements", **town, **fields, WORK_KIND="what")
    assert result.rows("gain", "build_cost", "length", "crosses") == [(4, 60_000, 100, "ramp")]
    built = (tmp_path / "output.geojson").rename(tmp_path / "built.geojson")
    assert sorted(run("whogains", **town, **fields, BUILT=built).rows("before", "after")) == [(1230, 1030), (2030, 230)]
    refused = run("whogains", **town, COST="cost", BUILT=built)
    assert refused.failed and "These are improvements" in refused.log

    # A new path in the same place is cheaper.
    assert run("improvements", **town, **fields, MAX_LENGTH=100, SPACING=0, NO_JUMPS="false").rows(
        "gain", "build_cost", "works") == [(4, 40_000, None)]


def test_vertices_and_a_warning_with_its_hint(run, layer):
    pieces = layer("pieces", *((line, {}) for line in [*STREETS, "100 -1,100 -50"]))
    assert sorted(run("vertices", INPUT=pieces).rows("component")) == [(1,)] * 4 + [(2,)] * 2
    assert run("vertices", INPUT=pieces, TOLERANCE=2).rows("component") == [(1,)] * 5
    assert "HINT" in run("networkshortcut", INPUT=pieces).log
    refused = run("networkshortcut", INPUT=pieces, LARGEST="false")
    assert refused.failed and "HINT" in refused.log and "0102" not in refused.log


def test_a_server_that_speaks_german(run, layer, superuser):
    pieces = layer("pieces", *((line, {}) for line in [*STREETS, "100 -1,100 -50"]))
    sql(superuser, "ALTER ROLE reader SET lc_messages = 'de_DE.UTF-8'")
    try:
        with pytest.raises(psycopg2.Error, match="FEHLER"):
            sql(f"{superuser} user=reader", "SELECT 1 / 0")
        warned, refused = (run("networkshortcut", INPUT=pieces, LARGEST=largest) for largest in ("true", "false"))
    finally:
        sql(superuser, "ALTER ROLE reader RESET lc_messages")
    assert not warned.failed and "HINT" in warned.log and "learns" not in warned.log
    assert refused.failed and "largest_component" in refused.log and "was lost" not in refused.log


def test_a_layer_of_the_database_is_read_there(run, town, superuser):
    sql(superuser, f"""CREATE TABLE "Our roads" (id serial PRIMARY KEY, open boolean, way geometry(LineString, 32631));
                       INSERT INTO "Our roads" (open, way)
                       SELECT place < 4, ST_Translate(('LINESTRING(' || line || ')')::geometry, {EAST}, {NORTH})
                       FROM unnest(ARRAY{[*STREETS, "0 0,100 0"]}) WITH ORDINALITY lines (line, place);
                       GRANT SELECT ON "Our roads" TO reader""")
    reader = superuser.replace("user=postgres", "user=reader")
    source = f'postgres://{reader} key=id table="public"."Our roads" (way) sql=open'
    result = run("bestlinks", **{**town, "INPUT": source}, SPACING=0)
    assert result.rows("gain", "length") == [(4, 100)] and 'FROM "public"."Our roads" WHERE' in result.log


def test_selections_and_styles(environment, town):
    script = Path(__file__).with_name("in_a_project.py")
    printed = subprocess.run([sys.executable, script, town["INPUT"]], env=environment, capture_output=True, text=True)
    assert printed.stdout.split() == ["3", "RuleRenderer", "True"], printed.stderr


def test_with_no_connection(run, town, commands):
    assert run("vertices", INPUT=town["INPUT"], CONNECTION=None, path=commands).rows("component") == [(1,)] * 4
    result = run("vertices", INPUT=town["INPUT"], CONNECTION=None)
    assert result.failed and "docker run" in result.log


@pytest.mark.parametrize("connection, words", [("bare", "CREATE EXTENSION doap CASCADE"),
                                               ("gone", "failed or was lost"),
                                               ("other", "no saved PostgreSQL connection")])
def test_a_connection_that_will_not_do(run, town, connection, words):
    result = run("vertices", INPUT=town["INPUT"], CONNECTION=connection)
    assert result.failed and words in result.log


SEARCHING = "SELECT pid FROM pg_stat_activity WHERE usename = 'reader' AND state = 'active' AND query ~ 'READ ONLY'"


def wait_for(condition):
    for _ in range(600):
        if condition():
            return
        time.sleep(0.1)
    pytest.fail("it never happened")


@pytest.fixture
def long_run(start, town, superuser):
    process = start("bestlinks", **town, OBJECTIVE=1, HORIZON=5000, SPACING=0.005, MAX_LENGTH=900, NEAREST="false")
    wait_for(lambda: sql(superuser, SEARCHING))
    return process


def test_cancel_stops_the_query(long_run, superuser, tmp_path):
    os.killpg(long_run.pid, signal.SIGINT)
    Result(long_run, tmp_path)
    wait_for(lambda: not sql(superuser, SEARCHING))
    assert not (tmp_path / "output.geojson").exists()


def test_a_lost_connection(long_run, superuser, tmp_path):
    """QGIS connects again and repeats the query, so the server must keep dropping it."""
    def has_given_up():
        sql(superuser, f"SELECT pg_terminate_backend(pid) FROM ({SEARCHING}) searching")
        return long_run.poll() is not None

    wait_for(has_given_up)
    result = Result(long_run, tmp_path)
    assert result.failed and "failed or was lost" in result.log
