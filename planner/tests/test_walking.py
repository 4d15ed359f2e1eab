"""How far homes are from school today. Every figure is added up by hand from the map."""

import pytest

from maps import LINKED, TODAY, Map, horseshoe


def joined_by(tags, gate=""):
    return horseshoe().way("0 0,50 0,100 0", tags).node("50 0", gate)


@pytest.mark.parametrize("town, walks", [
    (horseshoe(), TODAY),
    (joined_by("highway=footway"), LINKED),
    (joined_by("highway=footway tunnel=yes"), LINKED),
    (joined_by("highway=footway", "barrier=gate"), LINKED),
    (joined_by("highway=footway", "barrier=gate locked=yes"), TODAY),
    (joined_by("highway=footway", "barrier=gate access=no"), TODAY),
    (joined_by("highway=service access=private"), TODAY),
    (horseshoe().way("0 0,100 0 deck,200 0", "highway=footway bridge=yes layer=1"), TODAY),
    (horseshoe().way("0 0,50 -300,100 0", "highway=footway").without("50 -300"), TODAY),
    # The gate shuts the drive that starts at the junction, and not the street.
    (horseshoe().way("100 20,150 20", "highway=service").node("100 20", "barrier=gate access=no")
     .way("0 0,100 0", "highway=path"), LINKED)])
def test_what_is_walked(plan, town, walks):
    assert plan(town).today == walks


def test_residents_leave_by_either_gate_and_others_do_not_pass(plan):
    town = horseshoe().way("0 0,0 -100,50 -100,100 -100,100 0", "highway=service access=private").house(30, -115)
    assert plan(town).today == [15 + 30 + 100 + 10, *TODAY]


def test_a_school_behind_gates_is_reached_from_both_and_from_within(plan):
    town = horseshoe(school=False).way("0 0,0 -100,100 -100,100 0", "highway=service access=private")
    town.node("60 -110", "amenity=school").house(30, -115)
    assert plan(town).today == [15 + 30 + 10, *(17 + y + 100 + 40 + 10 for y in (100, 200, 660))]


@pytest.mark.parametrize("tags", ["highway=pedestrian area=yes", "amenity=parking"])
def test_open_ground_is_walked_across(plan, tags):
    town = horseshoe().way("0 0,0 -80,100 -80,100 0,50 40,0 0", tags)
    assert plan(town).today == LINKED


def test_a_corridor_that_is_mapped_as_an_area_is_walked_across(plan):
    town = horseshoe().way("0 0,0 -80,100 -80,100 0,50 40,0 0", "indoor=corridor level=0")
    assert plan(town.house(50, 0, "building=retail")).today == LINKED


def test_a_building_on_a_square_is_walked_round(plan):
    town = horseshoe().way("0 0,0 -80,100 -80,100 0,50 40,0 0", "highway=pedestrian area=yes")
    assert plan(town.house(50, 0, "building=kiosk")).today == [walk + 28 for walk in LINKED]


def near_miss(tags=""):
    return horseshoe().way("0 0,97 0", f"highway=footway {tags}")


def test_a_small_gap_is_joined_and_listed(plan):
    result = plan(near_miss())
    assert (result.today, result.column("gaps", "length")) == (LINKED, [3])


@pytest.mark.parametrize("town", [
    near_miss().way("98 -30,98 40", "barrier=wall"),
    near_miss().way("98 -30,98 40", "waterway=canal"),
    near_miss().way("98 -30,98 40", "highway=primary foot=no"),
    near_miss().node("97 0", "barrier=gate access=private"),
    near_miss().node("97 0", "noexit=yes"),
    near_miss("layer=1"),
    horseshoe().way("0 0,85 0", "highway=footway")])
def test_a_gap_with_something_in_it_stays(plan, town):
    result = plan(town)
    assert (result.today, result.rows("gaps")) == (TODAY, [])


@pytest.mark.parametrize("points, tags, gaps", [
    ("0 0,92 0,92 45", "highway=footway footway=sidewalk", [8]),
    ("0 0,92 0,92 45", "highway=footway", []),
    ("92 0,92 45", "highway=footway", [8]),
    ("92 30,92 45", "highway=footway", [8]),
    ("91 15,85 45", "highway=footway", []),
    ("85 15,91 45", "highway=footway", []),
    ("92 0,70 45", "highway=footway", []),
    ("86 0,86 45", "highway=footway", [])])
def test_a_path_along_a_street_is_its_sidewalk(plan, points, tags, gaps):
    town = horseshoe().way(points, tags).way(f"0 20,50 20,{points.split(',')[-1]}", "highway=steps")
    assert plan(town).column("gaps", "length") == gaps


def test_steps_that_a_wheelchair_cannot_take_are_no_gap(plan):
    town = near_miss().way("97 0,100 0", "highway=steps")
    assert (plan(town).today, plan(town, profile="wheelchair").today) == (LINKED, TODAY)


def test_a_home_joins_the_street_on_its_own_bank(plan):
    town = horseshoe(homes=False, pond=False).way("20 -900,20 990", "waterway=canal").house(40, 100)
    assert plan(town).today == [60 + 900 + 1100 + 10]


def test_a_home_with_no_way_to_a_street_has_no_route(plan):
    result = plan(horseshoe().box(200, 0, 300, 100, "waterway=canal").house(250, 50))
    assert result.today == [*TODAY, None] and "No route: 1 home" in result.printed


def test_no_route_is_no_distance_after_the_fallback(plan):
    town = horseshoe(homes=False).house(117, 900).way("900 0,900 600", "highway=residential").house(917, 100)
    result = plan(town, cross="water")
    assert "ranked by the distance that they save" in result.printed and result.today == [17 + 100 + 1100 + 10, None]


def test_a_stray_path_is_left_out(plan):
    result = plan(horseshoe().way("125 90,125 110", "highway=footway"))
    assert result.today == TODAY and "1 piece of the network cut off from the rest, 20 m" in result.printed


def grounds():
    return horseshoe(school=False, pond=False).box(10, 0, 90, 200, "amenity=school", name="Hill School")


@pytest.mark.parametrize("town, nearest", [
    (grounds(), 17 + 10),
    (grounds().node("10 100", "barrier=gate"), 17 + 340 + 100 + 900 + 10),
    (grounds().way("100 20,70 20", "highway=service access=private"), 17 + 80 + 10),
    (grounds().node("10 100", "barrier=gate").node("85 100", "amenity=school"), 17 + 340 + 100 + 900 + 10)])
def test_grounds_are_entered_where_they_can_be(plan, town, nearest):
    result = plan(town)
    assert (result.today[0], len(result.rows("destinations"))) == (nearest, 1)


def test_what_counts_as_homes(plan):
    town = horseshoe().house(117, 300, "building=apartments building:flats=12").house(117, 400, "building=yes")
    town.box(110, 480, 140, 520, "landuse=industrial").house(117, 500, "building=yes")
    town.box(112, 0, 115, 3, "building=yes")
    assert plan(town).column("origins", "weight") == [1, 1, 1, 1, 12]


def test_with_hardly_any_homes_trips_start_along_the_streets(plan):
    town = Map().node("0 -10", "amenity=school").house(10, 20)
    for i in range(250):
        town.way(f"{20 * i} 0,{20 * i + 20} 0", "highway=residential")
    result = plan(town)
    assert len(result.today) == 100 and all(abs(walk - 10 - 50 * i - 25) < 100 for i, walk in enumerate(result.today))
    assert '<p id="warnings">The map has 1 home for 250 streets' in result.page.read_text()
