"""Trips of several purposes, on maps that are solved by hand."""

import pytest

from conftest import sql
from maps import LINKED, TODAY, Map, horseshoe, wkt
from test_town import bounded, with_a_way_out


def errands():
    """The horseshoe, with a shop 10 m from its western street at 20 m. That is 20 m nearer than the school today.

    The link between the feet brings the homes within LINKED of the school, and 20 m more of the shop.
    """
    return horseshoe().node("-10 20", "shop=supermarket")


def in_series():
    """Three streets in a row have gaps of 20 m between them. Each is joined to the next by a loop of 1,020 m."""
    town = Map().node("-10 0", "amenity=school")
    for points in ("0 0,100 0", "100 0,100 500,120 500,120 0", "120 0,160 0", "160 0,160 -500,180 -500,180 0",
                   "180 0,400 0"):
        town.way(points, "highway=residential")
    return town.house(300, 20).house(330, 20).house(360, 20)


def places(save, *rows):
    return save("places.csv", "wkt,use\n" + "".join(f"{wkt('POINT', point)},{use}\n" for point, use in rows))


def test_purposes_add_up_within_their_horizons(plan):
    """On foot, a shop has the weight 3 and the horizon 1,200 m, and a school 2 and 1,600 m."""
    result = plan(errands(), to="everyday", spacing=0)
    to_shop = [1200 - (linked + 20) for linked in LINKED]
    to_school = [min(today, 1600) - linked for today, linked in zip(sorted(TODAY, reverse=True), LINKED)]
    assert result.links[0][:2] == (100, 3 * sum(to_shop) + 2 * sum(to_school))
    assert [(row["purpose"], row["weight"], row["horizon"]) for row in result.rows("purposes")] \
        == [("shop", 3, 1200), ("school", 2, 1600)]
    for layer in ("effect", "gains"):
        assert result.column(layer, "purpose") == ["school"] * 3 + ["shop"] * 3
    assert result.column("destinations", "purpose") == result.column("entrances", "purpose") == ["school", "shop"]
    assert f"shortens trips for 3 homes: to school by at least {sum(to_school) / 3:,.0f} m, " \
           f"and to a food shop by at least {sum(to_shop) / 3:,.0f} m" in result.printed
    assert f"average everyday trip is {(3 * 3 * 1200 + 2 * (2 * 1600 + TODAY[0])) / 15:,.0f} m, if the 86.7% that " \
           "are beyond the horizon count as only that long" in result.printed
    assert "today it is over 1,600 m to school for 2 and 1,200 m to a food shop for 3" in result.rows("links")[0]["who"]
    assert "Left out: trips to bus or tram stops, parks, stations and doctors" in result.printed
    assert "only one food shop and one school, so many rows may lead there" in result.printed


def test_some_purposes_and_one_horizon(plan, save):
    town = errands().node("-10 40", "amenity=pharmacy")
    named = plan(town, to="Schools, pharmacy")
    assert [tuple(row.values())[:3] for row in named.rows("purposes")] == [("school", 2, 1600), ("pharmacy", 1, 1600)]
    assert plan(town, to="everyday,pharmacy").column("purposes", "purpose") == ["pharmacy", "school", "shop"]
    assert "--to is given more than once" in plan(town, to=["school", "shop"]).printed
    assert plan(town, to="everyday", horizon=5000).column("purposes", "horizon") == [5000, 5000]
    profile = save("mine.toml", "[everyday]\nshop = { weight = 0 }\npharmacy = { weight = 4 }\n")
    assert plan(town, to="everyday", profile=profile).column("purposes", "purpose") == ["pharmacy", "school"]


def test_by_reach_each_trip_has_its_own_horizon(plan):
    """The farthest home is within 1,600 m of the school already."""
    result = plan(errands(), to="everyday", objective="reach")
    assert result.links[0][1] == 3 * 3 + 2 * 2
    assert "brings trips within reach for 3 homes: to a food shop, and to school for 2 of them" in result.printed
    assert "They go to a food shop within 1,200 m and school within 1,600 m." in result.printed


def test_the_default_question_names_the_wider_one(plan):
    assert "--to=everyday asks a wider question" in plan(horseshoe()).printed
    assert "wider question" not in plan(errands(), to="shop").printed


def test_a_place_may_serve_two_purposes(plan):
    result = plan(horseshoe(school=False).node("-10 0", "amenity=school shop=convenience"), to="school,shop")
    assert result.column("entrances", "purpose") == ["school", "shop"] and result.today == sorted(TODAY * 2)


def test_own_places_have_a_purpose_for_each_value(plan, save):
    given = places(save, ("-10 0", "school"), ("-10 20", "O'Neil's 100%"), ("-10 30", "School"), ("-10 40", ""),
                   ("-10 5", "school"))
    result = plan(horseshoe(school=False), destinations=given, purpose="USE")
    assert sorted(tuple(row.values())[:3] for row in result.rows("purposes")) \
        == [("O'Neil's 100%", 1, 1600), ("school", 2, 1600)]
    assert result.links and "1 row of places.csv whose USE is empty" in result.printed


def test_own_streets_need_no_origins(plan, save):
    streets = save("streets.csv", "wkt\n" + "".join(f"{wkt('LINESTRING', line)}\n"
                                                    for line in ("0 0,0 500", "0 500,100 500", "100 500,100 0")))
    result = plan(streets, destinations=places(save, ("0 0", "a"), ("100 0", "b")), purpose="use", spacing=0)
    assert result.links[0][:2] == (100, 2 * 1000)


def test_only_the_trips_that_are_in_doubt_are_left_out(plan, save):
    """The way off the map is at the top. A stop beside the upper home is nearer than that, and the school is not."""
    town = with_a_way_out().node("110 660", "highway=bus_stop")
    result = plan(save("cut.osm", bounded(town, -500, -500, 500, 1050)), to="school,stop", horizon=800)
    assert result.column("effect", "purpose") == ["school"] * 2 + ["stop"] * 3
    assert result.column("doors", "purpose") == ["stop", None, None] and "to school from 1" in result.printed


def test_groups_are_shared_as_the_people_are(plan, save, database):
    """The area holds the two lower homes, and only those come within 400 m."""
    census = save("census.csv", "wkt,people,children,Over 65\n"
                  f"{wkt('POLYGON', '105 50,200 50,200 300,105 300,105 50')},40,10,\n{wkt('POINT', '117 660')},9,1,6\n")
    options = {"origins": census, "weight": "people", "count": "children,over 65"}
    reached = plan(errands(), horizon=400, **options)
    assert [tuple(row.values())[:3] for row in reached.rows("groups")] == [(1, "children", 10), (1, "over 65", 0)]
    everyday = plan(errands(), to="everyday", schema="everyday", **options)
    assert "Among them: 11 children and 6 over 65." in everyday.rows("links")[0]["who"]
    assert sql(database, "SELECT name, people FROM everyday.groups WHERE seq = 1 ORDER BY name") \
        == [("children", 11), ("over 65", 6)]
    assert len(plan(errands(), to="everyday", schema="everyday", **options).rows("purposes")) == 2
    sql(database, "DROP SCHEMA everyday CASCADE")


def test_an_area_counts_the_trips_of_its_own_homes(plan, save):
    """It holds the two lower homes, which are beyond both horizons today."""
    area = save("area.csv", f"wkt\n{wkt('POLYGON', '105 50,200 50,200 300,105 300,105 50')}\n")
    result = plan(errands(), to="everyday", area=area, spacing=0)
    assert result.links[0][:2] == (100, sum(3 * (1200 - linked - 20) + 2 * (1600 - linked) for linked in LINKED[:2]))


def test_a_review_changes_the_trips_of_every_purpose(plan, save):
    review = save("review.csv", f"wkt,verdict\n{wkt('LINESTRING', '0 0,100 0')},exists\n")
    result = plan(errands(), to="everyday", review=review)
    assert result.today == sorted(LINKED + [linked + 20 for linked in LINKED])


def test_proposals_are_scored_alone_for_every_purpose(plan, save):
    """By the upper line the shop is 40 m nearer than by the lower one, and the school is as far."""
    proposals = save("lines.csv", f"wkt\n{wkt('LINESTRING', '0 0,100 0')}\n{wkt('LINESTRING', '0 20,100 20')}\n")
    result = plan(errands(), to="everyday", proposals=proposals)
    to_school = 2 * (1600 + 1600 + TODAY[0] - sum(LINKED))
    assert [link[1] for link in result.links] \
        == [to_school + 3 * sum(1200 - linked - extra for linked in LINKED) for extra in (-20, 20)]
    assert [round(row["after"]) for row in result.rows("gains") if row["purpose"] == "school"].count(LINKED[0]) == 2


def test_homes_with_no_route_are_counted_under_the_question(plan):
    town = horseshoe().way("100 0,100 -40", "highway=steps").way("100 -40,100 -200", "highway=footway").house(117, -190)
    assert "For 1 home there is no route at all." in plan(town, to="everyday", profile="wheelchair").printed


def test_the_page_says_first_if_most_trips_are_left_out(plan):
    assert '<p id="warnings">Left out: trips to food shops' in plan(horseshoe(), to="everyday").page.read_text()


def test_a_budget_buys_no_path_for_one_household(plan, save):
    census = save("census.csv", f"wkt,people\n{wkt('POINT', '117 100')},4\n")
    assert plan(errands(), to="everyday", origins=census, weight="people", budget=1e6).links == []


def test_a_budget_that_is_too_small_says_so(plan):
    result = plan(errands(), to="everyday", budget=1000)
    assert "The budget buys nothing, as a link costs at least 15,000." in result.printed


def test_rows_that_continue_one_another_are_one_project(plan):
    result = plan(in_series(), length=25, spacing=0, objective="mean", horizon=5000)
    assert result.column("links", "project") == [1, 1]
    assert "Rows 1 and 2 are one project. For about 40,000, it saves 3 homes an average of 2,000 m" in result.printed


@pytest.mark.parametrize("options, message", [
    ({"to": "everyday", "all": True}, "Leave out --all"),
    ({"to": "school,shop", "objective": "longest"}, "not with --objective=longest"),
    ({"to": "school,zoo"}, "--to cannot be zoo"),
    ({"to": "school,amenity=library"}, "has a tag in a list"),
    ({"to": "park,station"}, "has no parks or stations"),
    ({"purpose": "use"}, "--purpose names a column of --destinations"),
    ({"count": "children"}, "--count names columns of --origins")])
def test_what_cannot_be_asked(refusal, options, message):
    assert message in refusal(errands(), **options)


def test_columns_and_purposes_that_are_not_there(refusal, save):
    given = places(save, ("-10 0", "school"))
    assert "has no column kind" in refusal(errands(), destinations=given, purpose="kind")
    assert "has no column children" in refusal(errands(), origins=given, count="children")
    assert "[everyday] has zoo" in refusal(errands(), profile=save("mine.toml", "[everyday]\nzoo = { weight = 1 }\n"))
