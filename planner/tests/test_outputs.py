"""Nothing of the user's is lost to the page or the GeoPackage."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from osgeo import gdal, ogr

from maps import geojson, horseshoe

DRAWN = geojson("0 0,100 0")


def add_layer(path, name):
    gdal.VectorTranslate(str(path), DRAWN, format="GPKG", layerName=name,
                         accessMode="update" if path.exists() else None)


def layers_of(path):
    file = ogr.Open(str(path))
    return {layer.GetName(): layer.GetFeatureCount() for layer in file}


def in_sqlite(path, script):
    with closing(sqlite3.connect(path)) as file:
        file.executescript(script)


@pytest.mark.parametrize("name, write", [("out.gpkg", lambda path: add_layer(path, "links")),
                                         ("out.gpkg", lambda path: path.write_text("notes")),
                                         ("out.html", lambda path: path.write_text("<p>Our town"))])
def test_a_file_of_the_users_is_replaced_only_on_request(plan, attempt, tmp_path, name, write):
    write(tmp_path / name)
    content = (tmp_path / name).read_bytes()
    assert f"{name} is there already" in attempt(horseshoe()).errors and (tmp_path / name).read_bytes() == content
    assert len(plan(horseshoe(), overwrite=True).links) == 1


@pytest.mark.parametrize("marked", [True, False], ids=["0.4.0", "earlier"])
def test_what_was_added_to_an_earlier_output_is_kept(plan, marked):
    path = plan(horseshoe().way("50 -9,50 9", "barrier=wall")).geopackage
    add_layer(path, "Our idea")
    add_layer(path, "proposals")
    in_sqlite(path, "CREATE TABLE layer_styles AS SELECT 'links' AS f_table_name;"
              + "UPDATE gpkg_contents SET description = ''" * (not marked))
    result = plan(horseshoe().house(117, 300))
    layers = layers_of(path)
    assert (layers["Our idea"], layers["proposals"], layers["layer_styles"], layers["effect"]) == (1, 1, 1, 4)
    assert result.links == [(100, 4, 40_000, None)] and len(plan(horseshoe()).today) == 3


def test_a_layer_that_was_added_may_be_an_input_but_not_take_a_needed_name(plan, attempt):
    path = plan(horseshoe()).geopackage
    add_layer(path, "ideas")
    assert plan(horseshoe(), proposals=f"{path}:ideas").column("links", "candidate") == ["1"]
    assert "is an input" in attempt(horseshoe(), proposals=f"{path}:links").errors
    plan(horseshoe())
    add_layer(path, "proposals")
    assert "has a layer proposals that doap-plan did not" in attempt(horseshoe(), proposals=f"{path}:ideas").errors


def test_a_column_that_was_added_is_not_lost(plan, attempt):
    path = plan(horseshoe()).geopackage
    in_sqlite(path, "ALTER TABLE links ADD owner text")
    assert "has been given owner" in attempt(horseshoe()).errors
    assert "owner" not in plan(horseshoe(), overwrite=True).rows("links")[0]


@pytest.mark.parametrize("change", ["CREATE TABLE styles AS SELECT * FROM streets; DROP TABLE effect",
                                    "DELETE FROM effect"])
def test_a_geopackage_that_is_open_in_a_gis_is_replaced_soundly(plan, attempt, change):
    path = plan(horseshoe()).geopackage
    gis = sqlite3.connect(path, isolation_level=None)
    gis.executescript(f"PRAGMA journal_mode = WAL; {change}")
    assert Path(f"{path}-wal").stat().st_size > 0
    result = plan(horseshoe().house(117, 300), forked=False)
    gis.close()
    assert sqlite3.connect(path).execute("PRAGMA integrity_check").fetchall() == [("ok",)] and len(result.today) == 4
    assert ("styles" in layers_of(path)) == ("styles" in change)


def test_a_refusal_leaves_earlier_outputs(plan, attempt):
    result = plan(horseshoe())
    earlier = result.page.read_bytes(), result.geopackage.read_bytes()
    assert attempt(horseshoe(), to="park").status == 1
    assert (result.page.read_bytes(), result.geopackage.read_bytes()) == earlier


def test_a_view_that_only_gdal_can_run_is_kept(plan):
    path = plan(horseshoe()).geopackage
    add_layer(path, "ideas")
    in_sqlite(path, "CREATE VIEW wide AS SELECT fid, ST_Buffer(geom, 20) AS geom FROM links")
    for overwrite in (None, True):
        assert len(plan(horseshoe().house(117, 300), overwrite=overwrite).today) == 4
        with closing(sqlite3.connect(path)) as file:
            assert {"wide", "ideas"} <= {name for name, in file.execute("SELECT name FROM sqlite_master")}


def test_a_damaged_geopackage_is_not_taken_for_a_strangers(plan, attempt):
    path = plan(horseshoe()).geopackage
    path.write_bytes(path.read_bytes()[:5000])
    message = attempt(horseshoe()).errors
    assert "cannot be read" in message and "may hold layers of yours" in message and "--overwrite" not in message
