"""The new links that are not offered though nothing is in their way, mostly to a child, a wheelchair or a bicycle."""

import pytest

from maps import LINKED, Map, horseshoe
from test_links import ladder

LINK = (100, 3, 40_000, None)


def zigzag(bends, west=-300, width=30, tags="highway=tertiary maxspeed=30"):
    """The horseshoe, and to the west of its feet a road that turns back on itself every 150 m."""
    corners = [(west - 150 * (leg + end & 1), width * leg) for leg in range(bends + 1) for end in (0, 1)]
    return horseshoe().way(",".join(["0 20", *(f"{x} {y}" for x, y in corners)]), tags)


def links(plan, town, profile, **options):
    return plan(town, profile=profile, horizon=800, spacing=0, works="link", **options).links


@pytest.mark.parametrize("profile, expected", [("foot", [LINK]), ("child", []), ("wheelchair", []), ("bicycle", [])])
def test_hairpin_bends_mark_a_hillside(plan, profile, expected):
    assert links(plan, zigzag(2), profile) == expected


@pytest.mark.parametrize("town", [zigzag(1), zigzag(2, west=-450), zigzag(3, width=70),
                                  zigzag(3, tags="highway=service service=parking_aisle")],
                         ids=["one bend", "too far", "crescents", "a car park"])
def test_what_is_no_hillside(plan, town):
    assert links(plan, town, "wheelchair") == [LINK]


@pytest.mark.parametrize("profile, expected", [("child", [(100, 3, 90_000, "wall")]), ("wheelchair", []),
                                               ("bicycle", [])])
def test_no_wheels_go_over_a_retaining_wall(plan, profile, expected):
    assert links(plan, horseshoe().way("50 -100,50 49", "barrier=retaining_wall"), profile) == expected


@pytest.mark.parametrize("profile", ["wheelchair", "bicycle"])
@pytest.mark.parametrize("surface, length", [("asphalt", 73), ("ground", 100)])
def test_no_link_leads_onto_a_trail(plan, profile, surface, length):
    town = horseshoe().way("100 20,70 20", f"highway=path surface={surface}")
    assert [link[0] for link in links(plan, town, profile)] == [length]


def test_no_link_leads_a_wheelchair_from_a_sidewalk_into_its_street(plan):
    town = Map().node("0 10", "amenity=school").way("0 0,1000 0", "highway=residential").house(100, -25)
    for apart, lengths in ((8, []), (16, [16])):
        town.way(f"0 -{apart},1000 -{apart},1000 0", "highway=footway footway=sidewalk")
        assert [link[0] for link in plan(town, profile="wheelchair", horizon=800).links] == lengths
        town.ways.pop()


@pytest.mark.parametrize("profile", ["wheelchair", "bicycle"])
def test_a_trail_is_joined_over_a_gap_like_any_way(plan, profile):
    town = horseshoe().way("100 0,3 0", "highway=path surface=gravel")
    assert plan(town, profile=profile).today[0] == LINKED[0] + 3 * 3 * (profile == "bicycle")


@pytest.mark.parametrize("profile, lengths", [("foot", [198, 28]), ("child", [28])])
def test_a_link_that_only_cuts_a_corner_is_passed_over(plan, profile, lengths):
    """One diagonal is 198 m, and the way round it 320 m."""
    town = Map().node("0 -10", "amenity=school").way("0 0,-20 0,-20 140,140 140", "highway=residential")
    town.way("140 140,140 790", "highway=residential").way("0 0,0 -900,-20 -900,-20 -20", "highway=residential")
    for i in range(12):
        town.house(157 - 34 * (i % 2), 630 + 12 * (i // 2))
    for i in range(3):
        town.house(-37, -100 - 20 * i)
    assert sorted((link[0] for link in plan(town, profile=profile, spacing=0).links), reverse=True) == lengths


@pytest.mark.parametrize("profile, homes, gains", [("foot", 8, [4, 8]), ("child", 8, [4]), ("child", 9, [4, 9])])
def test_a_garden_is_not_taken_for_a_few_homes(plan, profile, homes, gains):
    town = ladder((20, 4), (30, homes)).box(150, 5, 250, 25, "leisure=garden access=private")
    assert plan(town, profile=profile, length=35, spacing=20).column("links", "gain") == gains


@pytest.mark.parametrize("tags, length", [("highway=footway", 40), ("man_made=pier", 100)])
def test_no_link_leads_from_a_pier(plan, tags, length):
    town = horseshoe().way("100 20,70 20", tags).way("0 20,30 20", tags)
    assert [link[0] for link in links(plan, town, "foot")] == [length]


@pytest.mark.parametrize("tags, length", [("tracktype=grade1", 73), ("", 100)])
def test_no_link_leads_a_wheelchair_onto_a_track_of_unknown_surface(plan, tags, length):
    town = horseshoe().way("100 20,70 20", f"highway=track {tags}")
    assert [link[0] for link in links(plan, town, "wheelchair")] == [length]


@pytest.mark.parametrize("tags, expected", [("", [LINK]), ("garden:type=botanical", [])])
def test_no_link_leads_through_a_botanic_garden(plan, tags, expected):
    assert links(plan, horseshoe().box(20, -20, 80, 40, f"leisure=garden {tags}"), "foot") == expected
