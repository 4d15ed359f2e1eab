"""Working in a user's own database."""

import re
import shlex
import subprocess

import pytest

from conftest import PASSWORD, sql
from maps import EAST, NORTH, SRID, TODAY, geojson, horseshoe, main_road, short_way, wkt

RELATIONS = "SELECT oid, relname, relfilenode FROM pg_class WHERE relnamespace = 'public'::regnamespace ORDER BY 1"


@pytest.fixture
def tables(database):
    """They have the names of the program's own tables."""
    sql(database, f"""
        CREATE TABLE streets AS SELECT '{wkt("LINESTRING", "0 0,0 1000,100 1000,100 0")[1:-1]}'::geometry AS way;
        CREATE TABLE origins AS SELECT y AS id, ST_Point({EAST + 117}, {NORTH} + y, {SRID}) AS geom
                                FROM unnest('{{100, 200, 660}}'::int[]) y;
        CREATE TABLE terrain AS SELECT ST_AddBand(
            ST_MakeEmptyRaster(9, 9, {EAST - 900}, {NORTH + 1400}, 200, -200, 0, 0,
                                                                     {SRID}), '32BF'::text, 7) AS rast""")
    yield {"data": "streets", "origins": "public.origins", "terrain": "terrain",
           "destinations": f"SELECT ST_Transform(ST_Point({EAST - 10}, {NORTH}, {SRID}), 4326)::geography "
                           "WHERE '%' <> ';'"}
    sql(database, "DROP TABLE streets, origins, terrain")


def test_tables_and_queries_are_read_and_left_alone(plan, database, tables):
    before = sql(database, RELATIONS), sql(database, "TABLE origins")
    result = plan(**tables)
    assert result.today == TODAY and result.rows("links")[0]["slope"] == 0
    assert (sql(database, RELATIONS), sql(database, "TABLE origins")) == before


def test_a_query_cannot_write(refusal, database, tables):
    query = "WITH gone AS (DELETE FROM origins RETURNING *) TABLE gone"
    assert "cannot read the query" in refusal(**{**tables, "origins": query})
    assert sql(database, "SELECT count(*) FROM origins") == [(3,)]


def test_a_schema_keeps_the_results_and_only_they_are_replaced(plan, database):
    name, quoted = 'My "plan"; 100%', '"My ""plan""; 100%"'
    plan(horseshoe(), schema=name)
    sql(database, f"CREATE TABLE {quoted}.mine AS SELECT 1")
    plan(horseshoe(), schema=name, horizon=250)
    assert sql(database, f"SELECT gain, ST_SRID(geom) FROM {quoted}.links, {quoted}.mine") == [(1, SRID)]


def test_a_schema_keeps_schemes(plan, database):
    plan(main_road(), profile="child", schema="crossed")
    assert sql(database, "SELECT seq, kinds, GeometryType(geom) FROM crossed.schemes") \
        == [(1, "crossing", "MULTILINESTRING")]
    plan(main_road(), schema="crossed")
    assert sql(database, "TABLE crossed.schemes") == []


def test_a_table_of_the_user_is_not_replaced(refusal, database, tables):
    assert "streets, which doap-plan did not make" in refusal(horseshoe(), schema="public")
    assert sql(database, "SELECT count(*) FROM streets") == [(1,)]


def test_views_and_grants_outlive_a_rerun(plan, database):
    plan(horseshoe().way("50 -9,50 9", "barrier=wall"), schema="viewed")
    sql(database, "CREATE VIEW viewed.best AS SELECT gain FROM viewed.links; GRANT SELECT ON viewed.links TO PUBLIC")
    assert sql(database, "TABLE viewed.best") == [(3,)]
    plan(horseshoe(), schema="viewed", horizon=250)
    assert sql(database, "SELECT gain, has_table_privilege('public', 'viewed.links', 'SELECT') FROM viewed.best") \
        == [(1, True)]


def test_a_rerun_fits_the_tables_to_other_data_unless_that_breaks_a_view(plan, attempt, database, save):
    lines = save("lines.csv", 'wkt\n"LINESTRING(0 0,0 1000,100 1000,100 0)"\n')
    plan(horseshoe(), schema="other")
    sql(database, "CREATE VIEW other.best AS SELECT geom FROM other.links")
    assert "view other.best" in attempt(lines, schema="other", srid=0).errors
    assert sql(database, "SELECT ST_SRID(geom) FROM other.best") == [(SRID,)]
    sql(database, "DROP VIEW other.best")
    plan(lines, schema="other", srid=0)
    assert sql(database, "SELECT (SELECT count(*) FROM other.doors), ST_SRID(geom), to_jsonb(n) ? 'source' "
                         "FROM other.network n") == [(0, 0, False)]


def test_a_column_that_was_added_to_the_results_is_not_emptied(plan, attempt, database):
    plan(horseshoe(), schema="noted")
    sql(database, "ALTER TABLE noted.links ADD owner text DEFAULT 'parish'")
    assert "has been given owner" in attempt(horseshoe(), schema="noted", horizon=250).errors
    plan(horseshoe(), schema="noted", horizon=250, overwrite=True)
    assert sql(database, "SELECT gain FROM noted.links") == [(1,)]


@pytest.mark.parametrize("given", ["drawn.proposals", "SELECT * FROM drawn.long"])
def test_an_input_in_the_schema_is_left_as_it_is(plan, attempt, database, save, given):
    sql(database, "DROP SCHEMA IF EXISTS drawn CASCADE")
    plan(horseshoe(), schema="drawn", proposals=save("drawn.geojson", geojson("0 0,100 0", "0 0,50 -120,100 0")))
    sql(database, "ALTER TABLE drawn.proposals ADD author text DEFAULT 'parish'; "
                  "CREATE VIEW drawn.long AS SELECT * FROM drawn.proposals WHERE ST_Length(geom) > 200")
    before = sql(database, "TABLE drawn.proposals")
    assert "is an input, and is left as it is" in plan(horseshoe(), schema="drawn", proposals=given).printed
    assert sql(database, "TABLE drawn.proposals") == before
    assert "is an input, and would be replaced" in attempt(horseshoe(), schema="drawn", proposals="drawn.links").errors


def test_the_password_is_in_no_output(plan):
    result = plan(horseshoe(), schema="kept")
    assert PASSWORD.encode() not in result.printed.encode() + result.page.read_bytes() + result.geopackage.read_bytes()


@pytest.mark.parametrize("conninfo", ["{database} dbname=missing", "{database} nonsense", "password='{password}",
                                      "postgresql://me:a@{password}@%2Fnowhere/gis?host=/nowhere",
                                      "host=/nowhere;user=u;password={password}", "{database} dbname=a,pwd={password}",
                                      "user:{password}@nowhere/gis", "postgresql://me:{password}/gis?host=/nowhere",
                                      "jdbc:postgresql:///gis?host=/nowhere&password={password}"])
def test_the_password_is_in_no_message(refusal, database, conninfo):
    assert PASSWORD not in refusal(horseshoe(), database=conninfo.format(database=database, password=PASSWORD))


@pytest.mark.parametrize("option", ["data", "origins", "terrain", "profile", "out", "schema", "layer", "length"])
@pytest.mark.parametrize("text", ["PG:dbname=gis password={}", "postgresql://me:{}@server/gis", "me:{}@server/gis"])
def test_a_connection_string_in_the_wrong_place(refusal, option, text):
    message = refusal(**{"data": horseshoe(), option: text.format(PASSWORD)})
    assert "cannot be a connection string" in message and PASSWORD not in message


def test_a_password_in_a_query_that_fails(refusal):
    assert PASSWORD not in refusal(horseshoe(), origins=f"SELECT 'host=h password={PASSWORD}'::int")


def test_a_database_without_the_extension(refusal, database):
    assert "CREATE EXTENSION doap CASCADE" in refusal(horseshoe(), database=f"{database} dbname=template1")


def two_kerbs():
    """The second kerb helps one home and is passed over, so the ramp after it is scored again."""
    town = short_way("highway=steps", "40 4").house(150, 120).house(200, 120).house(-60, 0).house(-20, -220)
    town.way("0 0,-40 0,-80 0", "highway=footway").way("0 0,0 -100,0 -200", "highway=footway")
    for y in (20, 40):
        town.house(-80, y)
    return town.node("-40 0", "kerb=raised").node("0 -100", "kerb=raised")


@pytest.mark.parametrize("town, options, count", [
    (horseshoe().way("0 0,0 -100,100 -100,100 0", "highway=service access=private").house(30, -115), {}, 1),
    (main_road().house(150, 120).house(200, 120), {"profile": "child", "budget": 1e5}, 1),
    (main_road().node("20 -10", "shop=supermarket"), {"profile": "child", "to": "everyday"}, 1),
    (two_kerbs(), {"profile": "wheelchair", "works": "kerb,ramp"}, 2),
    (short_way("highway=residential oneway=yes"),
     {"profile": "bicycle", "horizon": 400, "alone": True, "links": 1}, 1)])
def test_the_printed_sql_runs_on_the_layers(plan, superuser, town, options, count):
    result = plan(town, **options)
    sql(superuser, "DROP DATABASE IF EXISTS own")
    sql(superuser, "CREATE DATABASE own")
    own = f"{superuser} dbname=own"
    sql(own, "CREATE EXTENSION doap CASCADE")
    loading = shlex.split(re.search("ogr2ogr .*", result.printed)[0])
    subprocess.run([word.replace("dbname=NAME", own) for word in loading], check=True)
    sql(own, "\n".join(re.findall(r"^(?:CREATE|DROP) TABLE.*?;$", result.printed, re.M | re.S)))
    rows = [row[:3] for row in result.links] + [row[1:] for row in (result.schemes if options else ())]
    assert sql(own, "SELECT round(length), round(gain), round(build_cost / 100) * 100 FROM links ORDER BY seq") == rows
    assert len(rows) == count
