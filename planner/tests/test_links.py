"""Which links are offered, and what they cost by the prices of the default profile."""

import itertools
import re

import pytest

from maps import LINKED, Map, geojson, horseshoe

PLAIN = (100, 3, 40_000, None)


def between(tags):
    return horseshoe().way("50 -500,50 500", tags)


def covered(tags):
    return horseshoe().box(40, -500, 60, 60, tags)


def test_the_plain_answer(plan):
    assert plan(horseshoe()).links == [PLAIN]
    result = plan(horseshoe(), spacing=0)
    assert result.links == [PLAIN] and result.column("effect", "after") == LINKED
    assert result.column("links", "saving") == [2000] and result.column("gains", "after") == LINKED
    assert (result.column("tradeoff", "length"), result.column("tradeoff", "gain")) == ([100], [3])
    assert "1. A 100 m link brings 3 more homes within 800 m of a school" in result.printed
    assert result.page.read_text().count("slope of the links is unknown") == 1


@pytest.mark.parametrize("town, price, kind", [
    (between("waterway=stream tunnel=culvert"), 0, None),
    (horseshoe().way("0 1000,50 500,50 -500", "highway=service tunnel=yes layer=-1"), 0, None),
    (between("barrier=fence"), 10_000, "wall"),
    (between("barrier=fence").way("60 -500,60 500", "barrier=hedge"), 10_000, "wall"),
    (between("railway=tram"), 150_000, "road"),
    (between("highway=service access=private"), 20_000, "private way"),
    (covered("leisure=garden access=private"), 20_000 + 36 * 1000, "garden")])
def test_what_is_crossed_at_a_price(plan, town, price, kind):
    assert plan(town, spacing=0).links == [(100, 3, 40_000 + price, kind)]


@pytest.mark.parametrize("town, kind, price", [
    (between("waterway=river"), "water", 500_000),
    (between("railway=rail"), "railway", 1_500_000),
    (between("highway=motorway"), "motorway", 1_500_000)])
def test_what_is_closed_unless_it_may_be_crossed(plan, town, kind, price):
    assert plan(town, spacing=0).links == []
    assert plan(town, spacing=0, cross=kind).links == [(100, 3, 40_000 + price, kind)]


@pytest.mark.parametrize("town", [
    covered("landuse=military"), covered("landuse=cemetery"), covered("building=shed"),
    covered("natural=water").relation("leisure=nature_reserve"),
    horseshoe().box(40, 0.8, 60, 60, "building=shed"),
    horseshoe().way("40 40,40 -50,60 -50,60 40").relation("natural=water", 999),
    horseshoe().way("50 -400,50 -100,50 40", "waterway=river").without("50 40"),
    horseshoe().way("0 0,50 0,100 0", "highway=path").node("50 0", "barrier=gate locked=yes"),
    horseshoe().way("0 1000,50 600,50 -500", "highway=track")])
def test_what_is_closed(plan, town):
    assert plan(town, spacing=0, objective="reach").links == []


def test_a_link_ends_at_a_minor_street(plan):
    town = horseshoe(pond=False).way("0 0,50 -50,50 400", "highway=track")
    assert plan(town, horizon=1000).links[0][:2] == (50, 3)


def test_a_link_between_two_carriageways_is_a_road_crossing(plan):
    town = Map().way("0 0,0 1000,16 1000,16 0", "highway=primary oneway=yes").node("-10 0", "amenity=school")
    assert plan(town.house(40, 100), spacing=0).links == [(16, 1, 15_000 + 16 * 250 + 150_000, "road")]


def test_so_is_one_from_a_path_beside_a_main_road(plan):
    town = Map().way("0 0,0 1000", "highway=footway").way("0 1000,10 1000,10 0", "highway=primary")
    town.node("-10 0", "amenity=school").house(40, 100)
    assert plan(town, spacing=0).links == [(10, 1, 15_000 + 10 * 250 + 150_000, "road")]


def test_a_link_must_save_enough(plan, save):
    for least, links in ((1999, [PLAIN]), (2001, [])):
        assert plan(horseshoe(), profile=save("own.toml", f"[links]\nleast_saving = {least}")).links == links


def two_sides():
    """A second horseshoe to the west has four homes, behind a tram line."""
    town = horseshoe().way("0 1000,-100 1000,-100 0", "highway=residential").way("-50 -500,-50 500", "railway=tram")
    for y in (100, 150, 200, 250):
        town.house(-117, y)
    return town


def test_the_best_value_is_first_and_the_rows_add_up(plan):
    result = plan(two_sides(), spacing=0)
    assert result.links == [PLAIN, (100, 4, 190_000, "road")]
    assert result.column("gains", "link") == [1, 1, 1, 2, 2, 2, 2]


def test_who_gains_may_take_several_calls(plan, monkeypatch):
    def gains():
        rows = plan(two_sides(), spacing=0).rows("gains")
        return sorted((row["link"], row["id"], round(row["before"]), round(row["after"])) for row in rows)

    at_once = gains()
    monkeypatch.setattr("doap_plan.ask.gains.MOST_PAIRS", 2)
    assert gains() == at_once and len(at_once) == 7


@pytest.mark.parametrize("budget, gains", [(39_000, []), (50_000, [3]), (200_000, [3]), (231_000, [3, 4])])
def test_a_budget(plan, budget, gains):
    """The dear link is not taken in place of the cheap one, as that would pay 150,000 for one more home."""
    assert plan(two_sides(), spacing=0, budget=budget).column("links", "gain") == gains


def test_with_no_least_gain_a_budget_buys_the_most_that_it_can(plan):
    assert plan(two_sides(), spacing=0, budget=200_000, links=5).column("links", "gain") == [4]


def ladder(*homes):
    """Dead ends that run down from a far street, each to some metres short of the school's, and have some homes."""
    town = Map().node("-10 0", "amenity=school")
    feet = [f"{100 * i + 100} 1000" for i in range(len(homes))]
    town.way("0 0,500 0,2000 0,2000 1000," + ",".join(reversed(feet)), "highway=residential")
    for i, (short, count) in enumerate(homes):
        town.way(f"{feet[i]},{100 * i + 100} {short}", "highway=residential")
        for j in range(count):
            town.house(100 * i + 117, 200 + 20 * j)
    return town


def test_each_gain_is_given_those_above(plan):
    result = plan(ladder((20, 5), (30, 4), (40, 3)), length=50, spacing=20)
    assert [link[:2] for link in result.links] == [(20, 5), (30, 4), (40, 3)]
    newly = [row["link"] for row in result.rows("gains") if row["after"] <= 800 < row["before"]]
    assert newly == [1] * 5 + [2] * 4 + [3] * 3
    for row in result.rows("gains"):
        earlier = [other["after"] for other in result.rows("gains")
                   if other["id"] == row["id"] and other["link"] < row["link"]]
        assert not earlier or row["before"] == pytest.approx(min(earlier))


def test_the_list_is_not_padded(plan):
    town = ladder((20, 5), (10, 2), (50, 3))
    result = plan(town, length=55, spacing=20)
    assert [link[:2] for link in result.links] == [(20, 5), (50, 3)] and "Little more is to be had" in result.printed
    assert [row["after"] for row in result.rows("links")] == pytest.approx([0.5, 0.8])
    assert [link[:2] for link in plan(town, length=55, spacing=20, links=10).links] == [(20, 5), (10, 2), (50, 3)]


def test_a_budget_obeys_the_rules_of_a_list_and_says_what_is_left(plan):
    """The three links cost 20,000, 18,000 and 27,500."""
    result = plan(ladder((20, 5), (12, 2), (50, 3)), length=55, spacing=20, budget=67_500)
    assert result.column("links", "gain") == [3, 5]
    assert "About 20,000 of the budget stays unspent: nothing more that it could buy would bring 3 homes within " \
           "reach" in result.printed


@pytest.mark.parametrize("options", [{}, {"objective": "mean", "horizon": 1600}, {"to": "everyday"}])
def test_a_budget_buys_no_path_for_one_home(plan, options):
    result = plan(horseshoe(homes=False).house(117, 100), budget=1e6, **options)
    assert result.links == [] and "About 1,000,000 of the budget stays unspent" in result.printed


def test_a_link_that_only_shaves_metres_off_another_is_not_listed(plan):
    town = horseshoe(homes=False, pond=False)
    for y in range(560, 760, 11):
        town.house(117, y)
    result = plan(town, objective="mean", links=10)
    assert len(result.links) > 1
    for a, b in itertools.combinations(result.rows("links"), 2):
        assert not a["geom"].Crosses(b["geom"]) and a["geom"].Centroid().Distance(b["geom"].Centroid()) > 20


def test_a_list_that_repeats_would_leave_short_is_filled_or_says_why(plan):
    town = horseshoe(homes=False, pond=False)
    for y in range(0, 700, 11):
        town.house(117, y).house(-17, y + 5)
    result = plan(town, objective="mean", horizon=5000, all=True, to="building=house", links=8)
    assert len(result.links) == 8 and re.findall(r"links => (\d+)", result.printed) == ["8"]
    assert "of 50 are listed: nothing else gains" in plan(town, objective="mean", links=50).printed


def test_alone_rows_may_serve_the_same_homes(plan):
    town = horseshoe(pond=False)
    assert len(plan(town, links=5).links) == 1
    assert [link[1] for link in plan(town, alone=True, links=2).links] == [3, 3]


def test_proposals_are_scored_alone_whatever_they_meet(plan, save):
    drawn = save("drawn.geojson", geojson("0 900,100 900", "0 0,50 -120,100 0", "0 0,100 0", id=["far", "arch", 7]))
    result = plan(horseshoe(), proposals=drawn)
    assert result.links == [PLAIN, (260, 2, 80_000, None), (100, 0, 540_000, "water")]
    assert [row["candidate"] for row in result.rows("links")] == ["7", "arch", "far"]
    assert "In its way: water" in result.rows("links")[2]["place"]


@pytest.mark.parametrize("options, words", [
    ({"objective": "mean"}, "A 100 m link saves 3 homes an average of 1,360 m"),     # (1800 + 1600 + 680) / 3
    ({"objective": "mean", "horizon": 700}, "saves 3 homes an average of 1,360 m"),
    ({"budget": 10}, "No link within the budget brings"),
    ({"objective": "longest"}, "by 1,240 m, to 787 m"),
    ({"horizon": 250}, "brings 1 more home within 250 m"),
    ({"length": 90, "objective": "reach"}, "None does"),
    ({"to": "amenity=pharmacy", "horizon": 1000}, "within 1,000 m of a place tagged amenity=pharmacy")])
def test_other_questions(plan, options, words):
    assert words in plan(horseshoe().node("-10 300", "amenity=pharmacy"), spacing=0, **options).printed


def test_a_destination_with_two_gates_counts_once_among_all(plan):
    town = horseshoe().box(-60, 40, -10, 60, "amenity=school")
    town.node("-10 40", "entrance=yes").node("-10 60", "entrance=yes")
    # The second school is 40 m farther, which is too far for the third home.
    assert plan(town, all=True, spacing=0).links[0] == (100, 3 + 2, 40_000, None)


def test_with_no_destinations_trips_go_between_homes(plan):
    town = horseshoe(school=False).way("0 0,0 -100,100 -100,100 0", "highway=service access=private").house(30, -115)
    result = plan(town.house(-17, 100), spacing=0, horizon=400)
    assert "brings 1 more pair of homes within 400 m of each other" in result.printed


def test_a_map_with_only_streets(plan):
    printed = plan(horseshoe(school=False, homes=False)).printed
    assert "no buildings" in printed and "no schools" in printed and "average trip between street points" in printed
