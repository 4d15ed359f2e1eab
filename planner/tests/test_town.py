"""Which town it is and who lives there: areas, the edge of the map, censuses, and a region in districts."""

import json
import os
import re
import resource
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from conftest import COMMAND, sql
from doap_plan.read.osm import objects
from maps import EAST, NORTH, SRID, TODAY, Map, degrees, horseshoe, main_road, system, wkt


def box(west, south, east, north):
    return ",".join(map(str, [*degrees(west, south), *degrees(east, north)]))


def square(west, south, east, north):
    return wkt("POLYGON", f"{west} {south},{east} {south},{east} {north},{west} {north},{west} {south}")


def with_boundaries():
    town = horseshoe().way("100 50,200 50,200 300").way("200 300,100 300,100 50")
    town.relation("boundary=administrative admin_level=8 name=Süd-Dorf name:en=Southby", len(town.ways) - 1)
    town.box(100, 600, 200, 700, "place=suburb name=Norby").box(-50, 600, -20, 700, "place=suburb name=Twice")
    town.box(-90, 600, -60, 700, "place=suburb name=Twice").way("300 0,400 0,400 100")
    return town.relation("boundary=administrative name=Cut", 999)


@pytest.mark.parametrize("area, today", [("Süd-Dorf", TODAY[1:]), ("sud dorf", TODAY[1:]), ("Southby", TODAY[1:]),
                                         ("relation/1", TODAY[1:]), ("Norby", TODAY[:1]),
                                         (box(100, 150, 200, 700), TODAY[:2])])
def test_an_area_by_name_or_box(plan, area, today):
    assert plan(with_boundaries(), area=area).today == today


def test_an_area_from_a_file_a_table_or_a_query(plan, save, database):
    polygons = square(100, 50, 200, 150), square(100, 600, 200, 700)
    literals = ", ".join(polygons).replace('"', "'")
    sql(database, f"CREATE TABLE wards AS SELECT unnest(ARRAY[{literals}])::geometry")
    for area in (save("wards.csv", "\n".join(["wkt", *polygons])), "wards", "SELECT * FROM wards"):
        assert plan(with_boundaries(), area=area).today == [TODAY[0], TODAY[2]]
    sql(database, "DROP TABLE wards")


@pytest.mark.parametrize("area, message", [
    ("Norbi", "Did you mean Norby (suburb, way/"), ("Twice", "could be Twice (suburb, way/"),
    ("Cut", "only part of the boundary"), ("3,45,4", "not four numbers"), ("4,45,3,46", "holds nothing"),
    ("45,3,46,4", "longitude comes before latitude"), ("500000,1,500001,2", "not in longitude and latitude"),
    (box(300, 300, 400, 400), "none of the homes is in --area")])
def test_a_wrong_area(refusal, area, message):
    assert message in refusal(with_boundaries(), area=area)


@pytest.mark.parametrize("order", ["sorted", "nodes last", "inline"])
def test_only_what_trips_can_reach_is_read(plan, save, order):
    town = horseshoe().way("0 1000,0 1400,0 1700", "highway=track").way("0 1700,0 9000", "highway=track")
    town.node("0 8000", "amenity=school")
    nodes, rest = town.elements(inline=order == "inline")
    result = plan(save("town.osm", town.xml(*((rest, nodes) if order == "nodes last" else (nodes, rest)))),
                  area=box(100, 50, 200, 250))
    assert result.today == TODAY[1:] and len(result.rows("destinations")) == 1
    assert round(max(row["geom"].GetEnvelope()[3] for row in result.rows("streets"))) == NORTH + 1700


def test_no_ranking_rests_on_streets_that_were_not_read(plan):
    """No link fits, so the question becomes that of the mean, which would otherwise count trips of up to 8 km."""
    result = plan(horseshoe(), area=box(100, 50, 200, 250), length=50)
    assert "A trip counts as at most 1,150 m" in result.printed and "read for 1,150 m around it" in result.printed


def test_a_box_in_the_west_is_no_option():
    from doap_plan.command.options import parse
    assert parse(["town.osm", "--area", "-15.5,28,-15.4,28.1"]).area == "-15.5,28,-15.4,28.1"


@pytest.mark.parametrize("low, high", [(-0.15, 0.15), (9.95, 10.02), (-15.55, -15.37)])
def test_no_degree_in_range_is_missed(low, high):
    written = [f"{value:.7f}".rstrip("0").rstrip(".").replace("-0", "0" if abs(value) < 1e-8 else "-0")
               for value in np.linspace(low, high, 301)]
    assert [text for text in written if not re.fullmatch(objects.near_to(low, high), text)] == []
    assert not re.fullmatch(objects.near_to(low, high), f"{high + 0.5:.3f}")


def test_an_area_of_own_streets(plan, save):
    lines = save("lines.csv", 'wkt\n"LINESTRING(0 0,0 1000)"\n"LINESTRING(0 1000,100 1000)"\n'
                              '"LINESTRING(100 1000,100 0)"\n')
    assert plan(lines, srid=0, area="-10,-10,110,10").links == [(100, 4000, 40_000, None)]


def test_a_large_file_is_refused_unless_narrowed_or_insisted_on(plan, refusal, monkeypatch):
    monkeypatch.setattr(objects, "MOST_NODES", 20)
    message = refusal(horseshoe())
    assert "more than 20 nodes" in message and "--area" in message and "--no-limit" in message
    assert plan(horseshoe(), no_limit=True).today == TODAY


def test_memory_that_runs_out_is_named(save, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))

    run = subprocess.run([*COMMAND, save("town.osm", horseshoe().xml())], cwd=tmp_path, preexec_fn=limit,
                         capture_output=True, text=True, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"})
    assert run.returncode == 1 and "memory ran out" in run.stderr and "Traceback" not in run.stderr


def with_a_way_out(homes=(100, 200, 660)):
    """A road leaves at the top. The home at 660 is 340 + 17 m from it, and the others 817 m or more."""
    town = horseshoe(homes=False).way("100 1000,100 1100,100 1200", "highway=residential")
    for y in homes:
        town.house(117, y)
    return town


def bounded(town, *corners):
    west, south, east, north = box(*corners).split(",")
    return town.xml(f'<bounds minlat="{south}" minlon="{west}" maxlat="{north}" maxlon="{east}"/>\n', *town.elements())


def test_a_home_near_the_edge_is_not_counted(plan, save):
    cut = save("cut.osm", bounded(with_a_way_out(), -500, -500, 500, 1050))
    for data in (with_a_way_out().without("100 1200"), cut):
        result = plan(data)
        assert (result.today, result.links[0][1], len(result.rows("uncounted"))) == (TODAY[1:], 2, 1)
        assert "drawn grey: 1 home can leave the map within 800 m" in result.printed


def test_a_home_that_is_nearer_to_its_school_than_to_the_edge_is_counted(plan):
    """The home at 660 is 457 m from the way out, and now 27 m from a school."""
    result = plan(with_a_way_out().without("100 1200").node("90 660", "amenity=school"))
    assert result.today == [27, 487, 587] and "drawn grey" not in result.printed


def test_all_are_counted_on_a_map_that_is_too_small_and_if_they_were_given(plan, save):
    result = plan(with_a_way_out((100, 600, 620, 640, 660, 680)).without("100 1200"))
    assert result.links[0][1] == 6 and '<p id="warnings">The map is too small: 5 homes' in result.page.read_text()
    result = plan(with_a_way_out().without("100 1200"), origins=save("given.csv", f"wkt\n{wkt('POINT', '117 660')}"))
    assert result.links[0][1] == 1 and "gains near the edge may be too high" in result.printed


def test_no_link_lies_off_the_map(plan, save):
    town = horseshoe(homes=False, pond=False).house(117, 900)
    assert plan(town, horizon=1050, spacing=0, objective="reach").links == [(100, 1, 40_000, None)]
    cut = save("cut.osm", bounded(town, -500, 50, 500, 1500))
    assert plan(cut, horizon=1050, spacing=0, objective="reach").links == []


def grid(side=16, stumps=True):
    """Blocks of 100 m, each with a house. Streets run on for 300 m at the east, as an extract leaves them."""
    town = Map().node("0 -10", "amenity=school")
    for a in range(0, 100 * side + 1, 100):
        for b in range(0, 100 * side, 100):
            town.way(f"{a} {b},{a} {b + 100}", "highway=residential")
            town.way(f"{b} {a},{b + 100} {a}", "highway=residential")
        if stumps:
            town.way(f"{100 * side} {a},{100 * side + 300} {a}", "highway=residential")
    return town


def test_no_link_stands_in_for_a_way_that_is_cut_off(plan):
    def town(way):
        return horseshoe().way(way, "highway=residential").without("-500 -500")

    assert [link[0] for link in plan(town("100 0,40 0"), spacing=0).links] == [40]
    assert plan(town("100 0,40 0,-500 -500"), spacing=0).links == []


def test_the_edge_is_found_where_ways_run_out(plan):
    def uncounted(town):
        for x in range(50, 1600, 100):
            town.house(x, 815).house(x, 785)
        return 32 - len(plan(town).today)

    # The way out is at 1,570 or 1,600, which is within 800 m of the houses from 850 on.
    assert (uncounted(grid()), uncounted(grid(stumps=False))) == (16, 0)


def test_a_town_whose_homes_are_partly_mapped(plan):
    town = grid(10, stumps=False).way("1000 0,1150 0,1150 1000,1000 1000", "highway=residential")
    town.node("1160 500", "amenity=school")
    for x in range(20, 1000, 60):
        town.house(x, 485)
    result = plan(town, horizon=600)
    assert '<p id="warnings">Homes are mapped for only part of this town: 17 on 221 streets' in result.page.read_text()
    assert result.links[0] == (150, 7, 15_000 + 20_000 + 150 * 1250, "unmapped plots")


def test_small_homes(plan):
    result = plan(horseshoe().box(110, 300, 113, 303, "building=house").box(110, 400, 113, 403, "building=yes"))
    assert len(result.today) == 4 and "Left out: 1 building of under 30 m²" in result.printed


@pytest.mark.parametrize("tags, words", [("natural=wood", "through a wood"), ("leisure=park", "through a park"),
                                         ("landuse=farmland", "over farmland"),
                                         ("amenity=parking", "across a car park"),
                                         ("landuse=residential", "with nothing mapped in the way")])
def test_the_land_under_a_link_is_named(plan, tags, words):
    assert f"100 m of path {words}." in plan(horseshoe().box(20, -50, 80, 45, tags)).rows("links")[0]["works"]


def test_a_census_is_shared_among_homes_or_along_streets(plan, save):
    """The first tract's middle is 2 km from any street. The second has 100 m of street, and the third nothing."""
    town = horseshoe().house(117, 300, "building=apartments building:flats=7")
    census = save("census.csv", f"wkt,people\n{square(105, 50, 4000, 400)},900\n{square(-100, 500, 10, 600)},50\n"
                                f"{square(-900, 0, -800, 100)},30\n{square(112, 655, 122, 665)},4")
    result = plan(town, origins=census, weight="people")
    assert result.column("origins", "weight") == [4, 25, 25, 100, 100, 700]
    assert result.links[0][1] == 904 and "Their weights add up to 30" in result.printed
    assert "904 more people" in result.printed


@pytest.mark.parametrize("in_table", [False, True])
def test_a_raster_of_people(plan, refusal, superuser, tmp_path, in_table):
    """Its pixels are 100 m wide and 300 m high, from 110 900 on."""
    people = [[8], [-99999], [30]]
    if in_table:
        empty = f"ST_MakeEmptyRaster(1, 3, {EAST + 110}, {NORTH + 900}, 100, -300, 0, 0, {SRID})"
        given = f"SELECT ST_SetValues(ST_AddBand({empty}, '32BF'::text), 1, 1, 1, ARRAY{people}::float8[][])"
    else:
        file = gdal.GetDriverByName("GTiff").Create(str(given := tmp_path / "people.tif"), 1, 3, 1, gdal.GDT_Float32)
        file.SetGeoTransform((EAST + 110, 100, 0, NORTH + 900, 0, -300))
        file.SetSpatialRef(system(SRID))
        file.GetRasterBand(1).WriteArray(np.array(people))
        file = None
    assert "is a raster" in refusal(horseshoe(), origins=given, weight="people")
    result = plan(horseshoe(), origins=given)
    assert (result.column("origins", "weight"), result.today, result.links[0][1]) == ([8, 15, 15], TODAY, 38)


def test_a_region_is_planned_as_the_manual_says(save, tmp_path):
    """In the north a crossing brings one home for 100,000. In the south a link brings two for 40,000."""
    region = main_road().way("5000 0,5000 -1000,5100 -1000,5100 0", "highway=residential")
    region.node("4990 0", "amenity=school")
    save("region.osm.pbf", region.house(5117, -100).house(5117, -200).xml())
    save("districts.txt", f"{box(0, 0, 400, 200)}\n{box(4900, -500, 5200, 0)}\n")
    save("doap-plan", f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n').chmod(0o755)
    manual = (Path(__file__).parents[2] / "docs" / "scaling.md").read_text()
    subprocess.run(["bash", "-ec", "\n".join(re.findall(r"```sh\n(.*?)```", manual, re.S))], cwd=tmp_path, check=True,
                   env={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}", "PARALLEL_HOME": str(tmp_path)})
    file = ogr.Open(str(tmp_path / "region.gpkg"))
    rows = [json.loads(row.ExportToJson())["properties"] for row in file.GetLayer("ranking")]
    assert [(row["district"], row["gain"], round(row["build_cost"], -3)) for row in rows] \
        == [("district-2.gpkg", 2, 40_000), ("district-1.gpkg", 1, 100_000)]


def test_a_tract_that_reaches_out_of_the_area_keeps_its_people_there(plan, save):
    town = horseshoe().way("100 1000,5000 1000", "highway=residential")
    town.way("5000 1000,9000 1000", "highway=residential")
    for x in range(8000, 8900, 100):
        town.house(x, 1020)
    census = save("census.csv", f"wkt,weight\n{square(-100, -100, 9100, 1100)},1200")
    assert plan(town, origins=census, area=box(-50, -50, 200, 1050)).links[0][1] == 300


def test_a_census_with_no_weights_and_an_area_with_no_school_are_remarked_on(plan, save):
    census = save("census.csv", f"wkt,people\n{square(105, 50, 400, 400)},900")
    printed = plan(horseshoe(), origins=census, area=box(100, 50, 200, 250)).printed
    assert "counts as one person" in printed and "No school is mapped in --area itself" in printed
