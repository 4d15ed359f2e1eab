"""What a row says to check, where the map cannot tell."""

import pytest

from maps import Map, horseshoe, main_road, short_way, two_streets
from test_everyday import in_series
from test_spared_links import zigzag
from test_town import grid


def on_grass(town):
    return town.box(10, -20, 90, 40, "landuse=grass")


def doubts(result, layer="links"):
    return result.rows(layer)[0]["to_check"]


def test_a_link_over_known_land_has_no_doubts(plan):
    assert doubts(plan(on_grass(horseshoe()), spacing=0)) is None


@pytest.mark.parametrize("town, words", [
    (horseshoe(), "Check what stands on this land: the map shows nothing."),
    (on_grass(horseshoe()).way("50 -100,50 49", "barrier=fence"), "Check whose land is behind the wall or fence"),
    (on_grass(horseshoe()).way("100 20,130 20", "highway=steps"), "Check the slope: there are steps"),
    (on_grass(zigzag(2)), "Check the slope: roads near here climb in hairpin bends"),
    (horseshoe().way("100 0,45 0", "highway=footway"), "Check whether there is a way here that the map lacks"),
], ids=["blank", "fence", "steps", "hairpins", "dead end"])
def test_doubts_about_a_link(plan, town, words):
    assert doubts(plan(town, spacing=0)).startswith(words)


def test_a_short_link_may_exist(plan):
    result = plan(in_series(), length=25, spacing=0, objective="mean", horizon=5000)
    assert ["a way here that the map lacks" in row["to_check"] for row in result.rows("links")] == [True, True]


def test_houses_may_be_missing_from_a_part_of_a_street(plan):
    """The street of 1,000 m has a house at one end only, and the link reaches it halfway."""
    town = grid(10, stumps=False).way("1000 0,1150 0,1150 1000,1000 1000", "highway=residential")
    town.node("1160 500", "amenity=school").house(1130, 20)
    for x in range(20, 1000, 50):
        for y in range(-15, 1000, 100):
            town.house(x, y)
    result = plan(town, horizon=600)
    assert result.links[0][3] == "unmapped plots" and "houses here that the map lacks" in doubts(result)


def test_a_crossing_at_a_crossroads_may_have_signals(plan):
    assert doubts(plan(main_road(), profile="child"), "schemes") \
        == "Check whether this junction has signals or a crossing that the map lacks."


def test_so_may_a_crossroads_close_by(plan):
    town = Map().node("0 -10", "amenity=school").house(0, 120)
    town.way("0 0,0 50,0 100", "highway=footway")
    town.way("-2000 50,0 50,60 50,1000 50,3000 50", "highway=primary").node("1000 50", "highway=crossing")
    assert doubts(plan(town, profile="child", works="crossing"), "schemes") is None
    town.way("60 -100,60 50,60 200", "highway=residential", name="Church Lane")
    assert "the junction 60 m away" in doubts(plan(town, profile="child", works="crossing"), "schemes")


def test_long_steps_may_need_a_lift(plan):
    assert doubts(plan(short_way("highway=steps"), profile="wheelchair", works="ramp"), "schemes") \
        == "Check the rise: 100 m of steps may need a lift, or more room than there is."


def test_a_stranded_home_may_have_another_way_out(plan):
    town = two_streets().way("40 0,40 10", "highway=steps").way("40 10,40 100", "highway=footway")
    assert doubts(plan(town, profile="wheelchair", works="ramp"), "schemes").startswith(
        "Check whether they have another way out")
