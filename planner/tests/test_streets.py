"""Kerbs, levels, signals and hours on small maps."""

import numpy as np
import pytest
from osgeo import gdal

from maps import EAST, NORTH, SRID, Map, horseshoe, main_road, short_way, system, two_streets

SHORT, LONG = [230], [2030]


@pytest.mark.parametrize("line, node, today", [
    ("0 50,40 50,80 50", "", LONG), ("0 50,80 50", "", LONG),
    ("0 50,40 50,80 50", "barrier=kerb kerb=lowered", SHORT), ("0 51,80 51", "kerb=flush", SHORT),
    ("50 10,50 90", "", SHORT)], ids=["at a node", "with no node", "dropped", "dropped beside it", "alongside"])
def test_a_kerb_that_is_a_line(plan, line, node, today):
    town = short_way("highway=footway", "40 50").way(line, "barrier=kerb kerb=raised").node("40 50", node)
    result = plan(town, profile="wheelchair", works="kerb")
    assert (result.today, [scheme[0] for scheme in result.schemes]) == (today, ["kerb"] * (today == LONG))


@pytest.mark.parametrize("profile, shortest", [("foot", 50), ("wheelchair", 100)])
@pytest.mark.parametrize("deck", ["bridge=yes layer=1", "tunnel=yes layer=-1"])
def test_a_link_between_two_levels_is_long_enough_to_climb(plan, profile, shortest, deck):
    town = two_streets().way("40 0,1000 0,1000 100,320 100", "highway=residential")
    town.way("0 0,60 10,60 92", "highway=footway").way("60 92,60 108", f"highway=footway {deck}")
    town.way("60 108,60 400", "highway=footway")
    assert shortest <= plan(town, profile=profile, spacing=5).links[0][0] < 2 * shortest


@pytest.mark.parametrize("tags, today", [("highway=residential", SHORT), ("highway=primary", SHORT),
                                         ("highway=residential bridge=yes", [2030]),
                                         ("highway=trunk motorroad=yes foot=yes", [2030])])
def test_ways_that_cross_on_the_ground_are_joined(plan, tags, today):
    """The path also shares its first node with the street that it crosses."""
    town = Map().node("0 -10", "amenity=school").house(100, 120).way("0 0,40 0", "highway=residential")
    town.way("40 0,1000 0,1000 100,320 100,100 100,0 100", "highway=residential").way("40 0,40 160", tags)
    assert plan(town).today == today


def test_a_path_over_a_main_road_with_no_node_is_no_bridge(plan):
    def today(tags):
        town = two_streets().way("40 0,40 100", tags).way("0 0,-900 0", "highway=residential")
        town.way("-2000 50,1000 50,3000 50", "highway=primary").node("1000 50", "highway=crossing")
        return plan(town, profile="child").today[0]

    assert today("highway=footway") > 2100 and today("highway=footway bridge=yes") == 230


@pytest.mark.parametrize("point, tags, is_crossed", [
    ("15 50", "highway=traffic_signals", True), ("-10 50", "highway=traffic_signals", False),
    ("15 50", "highway=traffic_signals traffic_signals:direction=forward", True),
    ("15 50", "highway=traffic_signals traffic_signals:direction=backward", False),
    ("15 50", "highway=traffic_signals crossing=traffic_signals", False),
    ("40 30", "highway=traffic_signals", True)])
def test_a_junction_with_signals_before_it(plan, point, tags, is_crossed):
    town = Map().node("0 -10", "amenity=school").house(100, 120).node(point, tags)
    town.way("0 0,40 0,40 30,40 50,40 100,320 100", "highway=residential")
    town.way("-2000 50,-10 50,15 50,40 50,3000 50", "highway=primary")
    assert (plan(town, profile="child").today[0] < 240) == is_crossed


def test_nothing_crosses_a_fast_divided_road(plan):
    town = main_road("highway=secondary oneway=yes maxspeed=90")
    assert plan(town, profile="child").schemes == []
    town = horseshoe(pond=False).way("50 -900,50 990", "highway=secondary oneway=yes maxspeed=90")
    assert plan(town, spacing=0).links == []
    assert "motorway" in plan(town, spacing=0, cross="motorway").links[0][3]


def test_a_note_counts_what_hours_closed(plan):
    town = short_way("highway=footway", "40 50").node("40 50", "barrier=gate opening_hours=10:00-16:00")
    town.way("0 0,-50 0", "highway=path opening_hours=10:00-16:00").way("0 0,0 50", "highway=path opening_hours=24/7")
    result = plan(town.way("0 0,-9 9", "highway=path access=no opening_hours=off"))
    assert result.today == LONG and "of some month: 1 way and 1 gate." in result.printed


@pytest.mark.parametrize("pixel, is_doubted", [(25, True), (5, False)])
def test_coarse_heights_are_doubted_first(plan, tmp_path, pixel, is_doubted):
    """The land rises by a fifth to the north, so the short way and the lane, which are two ways, are too steep."""
    path, size = tmp_path / "heights.tif", 1500 // pixel
    file = gdal.GetDriverByName("GTiff").Create(str(path), size, size, 1, gdal.GDT_Float32)
    file.SetGeoTransform((EAST - 200, pixel, 0, NORTH + 700, 0, -pixel))
    file.SetSpatialRef(system(SRID))
    file.GetRasterBand(1).WriteArray(np.outer(500 - 0.2 * pixel * np.arange(size), np.ones(size)))
    file = None
    page = plan(short_way("highway=footway"), profile="wheelchair", terrain=path, database=None).page.read_text()
    assert ('<p id="warnings">The heights have pixels of 25 m' in page and "They closed 2 ways" in page) == is_doubted
