"""Input that is easily taken for something else is read rightly, or refused with its cause."""

import errno
import json
import os
import subprocess
import zipfile

import numpy as np
import pytest
from osgeo import gdal

from conftest import COMMAND, sql
from doap_plan.base import Refusal
from doap_plan.read.osm import objects, opl
from doap_plan.read.sources.boxes import parse_box
from maps import EAST, NORTH, SRID, TODAY, degrees, geojson, horseshoe, system
from test_town import with_boundaries


@pytest.mark.parametrize("option, text", [("budget", "500.000"), ("horizon", "1.200"), ("length", "1.000"),
                                          ("snap", "2.500")])
def test_a_point_that_may_part_thousands(refusal, option, text):
    assert f"Write {text.replace('.', '')}, or" in refusal(horseshoe(), **{option: text})


def test_a_point_that_cannot(plan):
    assert "within 800 m" in plan(horseshoe(), horizon="800.000", tolerance="1.500", spacing="12.500").printed


@pytest.mark.parametrize("text, box, srid", [
    ("9.49,47.11,9.55,47.16", (9.49, 47.11, 9.55, 47.16), None),
    ("9.49,9.55,47.11,47.16", (9.49, 47.11, 9.55, 47.16), None),
    ("90.3,90.4,23.7,23.8", (90.3, 23.7, 90.4, 23.8), None),
    ("-15.5,-15.4,28,28.1", (-15.5, 28, -15.4, 28.1), None),
    ("5,45,15,55", (5, 45, 15, 55), None),
    ("9.49,9.55,47.11,47.16 [EPSG:4326]", (9.49, 47.11, 9.55, 47.16), 4326),
    ("9.49,9.55,47.11,47.16 []", (9.49, 47.11, 9.55, 47.16), None),
    ("500000,501000,5000000,5001000", (500000, 5000000, 501000, 5001000), None),
    ("1,2,3,4[EPSG:32631]", (1, 3, 2, 4), 32631),
    ("29.9,30 : 31.1,31.2", (29.9, 30, 31.1, 31.2), None),
    ("[9.49, 47.11, 9.55, 47.16]", (9.49, 47.11, 9.55, 47.16), None)])
def test_the_forms_of_a_box(text, box, srid):
    assert parse_box(text) == (box, srid)


@pytest.mark.parametrize("text, message", [("29.9,30,31.1,31.2", "may be west,south,east,north, or"),
                                           ("1,2,3,4 [USER:100001]", "has no EPSG code")])
def test_a_box_in_doubt(text, message):
    with pytest.raises(Refusal, match=message):
        parse_box(text)


def test_an_extent_from_qgis(plan):
    (west, south), (east, north) = degrees(100, 150), degrees(200, 700)
    for area in (f"{west},{east},{south},{north} [EPSG:4326]",
                 f"{EAST + 100},{EAST + 200},{NORTH + 150},{NORTH + 700} [EPSG:{SRID}]"):
        assert plan(horseshoe(), area=area).today == TODAY[:2]


def test_a_folder_or_a_log_hides_no_boundary_and_no_table(plan, save, tmp_path, database):
    (tmp_path / "Norby").mkdir()
    save("Norby/roads.csv", "wkt\nPOINT(0 0)\n")
    save("Southby", "a log")
    assert plan(with_boundaries(), area="Norby").today == TODAY[:1]
    assert plan(with_boundaries(), area="Southby").today == TODAY[1:]
    (tmp_path / "flats").mkdir()
    sql(database, f"CREATE TABLE flats AS SELECT ST_Point({EAST + 117}, {NORTH + 660}, {SRID})")
    assert plan(horseshoe(), origins="flats").today == TODAY[:1]
    sql(database, "DROP TABLE flats")


@pytest.mark.parametrize("more", [
    '<way id="9" version="2" visible="false"/>',
    "<way version='1' id='9'><nd ref='1'/></way><way version='2' id='9'><nd ref='2'/></way>"])
def test_history_in_xml(refusal, save, more):
    town = horseshoe()
    assert "holds the map's history" in refusal(save("town.osh", town.xml(*town.elements(), more)))


def test_nodes_that_are_only_in_their_ways_count_toward_the_limit(refusal, save, monkeypatch):
    monkeypatch.setattr(objects, "MOST_NODES", 20)
    town = horseshoe()
    data = save("town.osm", town.xml(*town.elements(inline=True)))
    assert "more than 20 nodes" in refusal(data) and "--area has more than 20" in refusal(data, area="2,45,4,46")


def write_people(path, people, north=900, kind=gdal.GDT_Float32):
    """Its pixels are 100 m wide and 300 m high. The homes are in the first and the third from 900."""
    file = gdal.GetDriverByName("GTiff").Create(str(path), 1, len(people), 1, kind)
    file.SetGeoTransform((EAST + 110, 100, 0, NORTH + north, 0, -300))
    file.SetSpatialRef(system(SRID))
    file.GetRasterBand(1).WriteArray(np.array([people]).T)
    return path


def zipped(tmp_path, *paths):
    with zipfile.ZipFile(tmp_path / "people.zip", "w") as archive:
        for path in paths:
            archive.write(path, path.name)
    return tmp_path / "people.zip"


@pytest.mark.parametrize("void, kind", [(65535, gdal.GDT_UInt16), (255, gdal.GDT_Byte), (32767, gdal.GDT_Int16),
                                        (2**31 - 1, gdal.GDT_Int32), (99999, gdal.GDT_Float32)])
def test_a_void_that_is_not_declared_has_no_people(plan, tmp_path, void, kind):
    result = plan(horseshoe(), origins=write_people(tmp_path / "people.tif", [8, void, 30], kind=kind))
    assert result.column("origins", "weight") == [8, 15, 15] and "no data: 1 pixel" in result.printed


def test_two_rasters_of_people(plan, refusal, tmp_path):
    first = write_people(tmp_path / "2020.tif", [8, 0, 30])
    assert "2020.tif and 2021.tif" in refusal(horseshoe(), origins=zipped(
        tmp_path, first, write_people(tmp_path / "2021.tif", [8, 0, 32])))
    (tmp_path / "torn.tif").write_bytes(bytes(99))
    assert "torn.tif" in refusal(horseshoe(), origins=zipped(tmp_path, first, tmp_path / "torn.tif"))
    for south in (write_people(tmp_path / "beside.tif", [30], north=300), first):
        tiles = zipped(tmp_path, write_people(tmp_path / "north.tif", [8, 0]), south)
        assert plan(horseshoe(), origins=tiles).column("origins", "weight") == [8, 15, 15]


@pytest.mark.parametrize("right, wrong, message", [
    ('"Feature"', '"Featur"', 'feature 1 has the type "Featur"'),
    ('"LineString"', '"LineStrng"', 'geometry of the type "LineStrng"'),
    ('"coordinates"', '"coords"', "no list of coordinates"), ('"geometry"', '"geom"', 'no member "geometry"')])
def test_a_misspelt_geojson(refusal, save, right, wrong, message):
    text = geojson("0 0,100 0", "0 20,100 20", properties=[{"verdict": "exists"}] * 2)
    assert message in refusal(horseshoe(), review=save("review.geojson", text.replace(right, wrong, 1)))


def test_a_schema_that_may_not_be_read_is_no_missing_table(refusal, superuser):
    sql(superuser, "CREATE SCHEMA secret CREATE TABLE homes (geom geometry)")
    assert "permission denied for schema secret" in refusal(horseshoe(), origins="secret.homes")
    assert "permission denied for schema secret" in refusal(horseshoe(), area="secret.homes")
    sql(superuser, "DROP SCHEMA secret CASCADE")


def test_a_full_temporary_folder_is_named(refusal, monkeypatch):
    def fill(*arguments):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(opl, "copy_xml", fill)
    message = refusal(horseshoe())
    assert "temporary folder" in message and "TMPDIR" in message and "cannot read" not in message


def test_a_cached_cluster_whose_tail_is_lost_is_made_again(save, tmp_path):
    def run():
        subprocess.run([*COMMAND, save("town.osm", horseshoe().xml()), "--quiet"], cwd=tmp_path, check=True,
                       env={**os.environ, "XDG_CACHE_HOME": str(tmp_path)})
        archive, = (tmp_path / "doap").iterdir()
        return archive

    archive = run()
    size = archive.stat().st_size
    os.truncate(archive, size // 2)
    os.truncate(archive, size)
    assert any(run().read_bytes()[size // 2:])


def test_own_streets_that_are_one_work_by_accident(plan, save):
    lines = json.loads(geojson("0 0,0 100", "0 100,100 100", "100 100,100 0"))
    for feature, own in zip(lines["features"], [{"id": 1, "work": "2"}, {"id": 2}, {"id": 3}]):
        feature["properties"] = {"cost": 400, "build_cost": 10, **own}
    assert "is their own id: 2. If" in plan(save("lines.geojson", json.dumps(lines))).printed
