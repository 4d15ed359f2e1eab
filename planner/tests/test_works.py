"""Crossings, ramps and tracks on small maps. The distances are worked out by hand, from those in maps.py."""

import numpy as np
import pytest
from osgeo import gdal

from maps import EAST, NORTH, SRID, Map, geojson, main_road, short_way, system, two_streets, wkt

CROSSING = ("crossing", 8, 1, 100_000)


def middle(row):
    centre = row["geom"].Centroid()
    return round(centre.GetX() - EAST), round(centre.GetY() - NORTH)


def dual(gap=12):
    """Its signals are two nodes, with no way between them. Its sides are 3 m from the middles of its halves."""
    south, north = 50 - gap // 2, 50 + gap // 2
    town = two_streets(f"40 {south}", f"40 {north}")
    for y, xs in ((south, (-2000, 40, 1000, 3000)), (north, (3000, 1000, 40, -2000))):
        town.way(",".join(f"{x} {y}" for x in xs), "highway=primary oneway=yes")
        town.node(f"1000 {y}", "highway=traffic_signals")
    return town


def test_a_child_needs_a_crossing_where_an_adult_does_not(plan):
    assert plan(main_road()).today == [230]
    result = plan(main_road(), profile="child")
    assert (result.today, result.schemes, result.links) == ([2150], [CROSSING], [])
    assert middle(result.rows("schemes")[0]) == (40, 50) and result.column("effect", "after") == [230]
    assert "1 marked crossing on 5,00" in result.printed


@pytest.mark.parametrize("town, today", [
    (main_road().node("40 50", "highway=crossing"), 230),
    (main_road().node("60 50", "highway=traffic_signals"), 230),
    (main_road().node("60 50", "highway=crossing crossing=traffic_signals"), 270),
    (main_road().node("40 50", "highway=crossing crossing=unmarked"), 2150),
    (main_road().way("60 40,60 50,60 60", "highway=footway footway=crossing"), 270),
    (main_road().way("60 40,60 50,60 60", "highway=footway footway=crossing crossing=unmarked")
     .node("60 50", "highway=crossing"), 2150),
    (main_road().way("40 0,30 0,30 100,40 100", "highway=footway tunnel=yes"), 230),
    (main_road("highway=residential maxspeed=60"), 2150),
    (main_road("highway=tertiary"), 230)])
def test_where_a_child_crosses(plan, town, today):
    assert abs(plan(town, profile="child").today[0] - today) <= (20 if "tunnel" in town.xml() else 0)


def test_a_main_road_that_is_not_chosen_must_still_be_crossed(plan):
    result = plan(main_road(), profile="child", where="highway = 'residential'")
    assert (result.today, result.schemes) == ([None], [CROSSING])


def test_where_says_what_it_opens(plan):
    result = plan(short_way("highway=footway access=private"), profile="child", where="highway IS NOT NULL")
    assert result.today == [230] and "--where opens 1 way that the profile takes as private" in result.printed


def test_a_door_is_on_its_own_side(plan):
    """Both homes are 7 m from the middle of the road. The northern one has a crossing built in front of it."""
    town = main_road().house(500, 43).house(500, 57)
    assert plan(town, profile="child").today == [3 + 460 + 46 + 50, 3 + 500 + 8 + 960 + 46 + 50, 2150]


def test_a_side_with_no_pavement_is_closed_and_can_get_one(plan):
    town = Map().node("0 70", "amenity=school").house(200, 70).way("0 50,0 80", "highway=residential")
    town.way("-500 50,0 50", "highway=primary").way("0 50,200 50,300 50", "highway=primary sidewalk=right")
    town.way("300 50,300 60", "highway=residential").way("300 50,800 50", "highway=primary")
    result = plan(town, profile="child", works="pavement")
    assert (result.today, result.schemes) == ([None], [("pavement", 300, 1, 5000 + 360 * 300)])
    assert "no pavement on that side" in result.printed


@pytest.mark.parametrize("gap", [12, 36])
def test_one_crossing_spans_a_dual_carriageway(plan, gap):
    result = plan(dual(gap), profile="child")
    assert (result.today, result.schemes) == ([2150], [("crossing", gap + 6, 1, 120_000)])
    assert len(result.rows("schemes")[0]["work_names"].split(",")) == 1
    assert all(abs(middle(row)[1] - 50) > gap / 2 for row in result.rows("network") if row["geom"].Length() > 36
               and abs(middle(row)[0] - 40) > 30), "nobody walks along the middle"


def test_half_a_crossing_is_completed(plan):
    result = plan(dual().node("40 44", "highway=crossing"), profile="child")
    assert result.schemes == [("crossing", 12, 1, 60_000)] and "m away, but not right across" in result.printed


def test_a_crossing_may_be_priced_by_the_metre(plan, save):
    profile = save("dear.toml", 'extends = "child"\n[works.crossing]\nprice_per_metre = 1000')
    assert plan(dual(), profile=profile).schemes == [("crossing", 18, 1, 120_000 + 18_000)]


def test_pavements_that_are_mapped_apart_are_where_a_crossing_ends(plan):
    town = Map().node("0 30", "amenity=school").house(0, 75)
    town.way("-900 50,900 50,1000 50", "highway=primary foot=use_sidepath")
    for y in (42, 58):
        town.way(f"-900 {y},900 {y}", "highway=footway footway=sidewalk")
    result = plan(town.way("900 42,900 50,900 58", "highway=footway footway=crossing"), profile="child")
    assert (result.today, result.schemes) == ([17 + 900 + 16 + 900 + 12], [CROSSING])
    assert abs(middle(result.rows("schemes")[0])[0]) <= 20


@pytest.mark.parametrize("tags", ["bridge=yes", "expressway=yes sidewalk=both"])
def test_no_crossing_on_a_bridge_or_an_expressway(plan, tags):
    result = plan(main_road(f"highway=primary {tags}"), profile="child", horizon=800)
    assert (result.today, result.schemes, result.links) == ([2150], [], [])


def roundabout():
    """Of radius 20, with main roads to the west and the east, and the two streets to the south and the north."""
    ring = [f"{40 + 20 * np.cos(i * np.pi / 8):.0f} {50 + 20 * np.sin(i * np.pi / 8):.0f}" for i in range(17)]
    town = two_streets("40 30", "40 70").way(",".join(ring), "highway=primary junction=roundabout")
    return town.way("-2000 50,20 50", "highway=primary").way("60 50,1000 50,3000 50", "highway=primary")


def test_a_roundabout_is_crossed_on_its_arms(plan):
    result = plan(roundabout().node("1000 50", "highway=crossing"), profile="child")
    assert result.today[0] > 2000 and result.schemes == [CROSSING]
    assert middle(result.rows("schemes")[0]) in [(10, 50), (70, 50)]
    assert all(row["geom"].Distance(result.rows("schemes")[0]["geom"].Centroid()) > 3 or row["work"]
               for row in result.rows("network") if row["geom"].Length() > 8.1)


def test_a_link_onto_a_one_way_main_road_pays_as_a_crossing(plan):
    def link(tags):
        town = Map().node("0 -10", "amenity=school").way("0 0,1000 0", tags).house(0, 40)
        return plan(town.way("1000 0,1000 16,0 16", "highway=residential")).links

    assert link("highway=primary") == [(16, 1, 19_000, None)]
    assert link("highway=primary oneway=yes") == [(16, 1, 169_000, "road")]


@pytest.mark.parametrize("profile", ["foot", "child"])
@pytest.mark.parametrize("other, link", [("Broadway", (16, 1, 169_000, "road")), ("Back_Lane", (16, 1, 19_000, None))])
def test_so_does_one_between_the_halves_of_a_lesser_road(plan, profile, other, link):
    town = Map().node("0 -10", "amenity=school").house(0, 40).way("1000 0,1000 16", "highway=residential")
    town.way("0 0,1000 0", "highway=tertiary oneway=yes name=Broadway")
    assert plan(town.way("1000 16,0 16", f"highway=tertiary oneway=yes name={other}"), profile=profile).links == [link]


def test_no_crossing_is_offered_beside_one_that_is_there(plan):
    """It would save 40 m, and so bring the home within reach."""
    assert plan(main_road().node("60 50", "highway=crossing"), profile="child", horizon=250).schemes == []


def test_a_budget_buys_whole_crossings_and_alone_lists_each_place_once(plan):
    town = dual().house(150, 120).house(200, 120)
    assert plan(town, profile="child", budget=120_000).column("schemes", "build_cost") == [120_000]
    assert plan(town, profile="child", budget=119_999, horizon=800).schemes == []
    places = sorted(middle(row)[0] for row in plan(main_road(), profile="child", alone=True, links=9).rows("schemes"))
    assert len(places) > 1 and min(np.diff(places)) >= 200


@pytest.mark.parametrize("profile", ["child", "wheelchair", "bicycle"])
@pytest.mark.parametrize("options", [{"all": True}, {"objective": "mean"}, {"objective": "longest"}])
def test_every_question_suits_every_profile(plan, profile, options):
    town = main_road().way("0 0,-30 0", "highway=steps").way("-30 0,-90 0", "highway=footway").house(-90, 20)
    town.way("40 100,40 140", "highway=service access=private").house(40, 155)
    result = plan(town, profile=profile, **options)
    assert len(result.today) == (2 if profile != "child" and "all" not in options else 3)
    assert ("that someone" in result.printed) == (len(result.today) == 2)


def test_a_flight_is_one_work_however_it_is_cut(plan):
    town = short_way("highway=footway", "40 10")
    town.ways.pop()
    town.way("40 0,40 10", "highway=footway").way("40 10,40 12", "highway=steps").way("40 12,40 20", "highway=steps")
    result = plan(town.way("40 20,40 100", "highway=footway"), profile="wheelchair", works="ramp")
    assert (result.today, result.schemes) == ([2030], [("ramp", 10, 1, 45_000)])
    assert "A ramp at Church Lane brings" in result.printed and "2 ways (steps with no ramp)" in result.printed


def test_links_and_schemes_share_one_order(plan):
    town = short_way("highway=footway", "40 50").node("40 50", "barrier=kerb kerb=raised")
    town.way("1000 0,1000 -100,0 -100", "highway=residential").house(100, -120)
    result = plan(town, profile="wheelchair", links=5)
    assert (result.schemes, result.column("schemes", "seq"), result.column("links", "seq")) \
        == ([("kerb", 1, 1, 2000)], [1], [2])


def test_a_kerb_on_a_crossing_does_not_close_the_street(plan):
    town = short_way("highway=residential", "40 50").node("40 50", "highway=crossing kerb=raised")
    assert plan(town, profile="wheelchair").today == [230]


def test_a_home_on_a_closed_way_has_no_route(plan):
    town = short_way("highway=footway").way("0 0,-300 0", "highway=residential incline=15%").house(-200, 20)
    result = plan(town, profile="wheelchair")
    assert result.today == [230, None] and "No route: 1 home on ways that are closed" in result.printed


@pytest.mark.parametrize("slope, pixel, tags, today", [(0.2, 5, "", 2030), (0.07, 5, "", 230), (0.2, 100, "", 230),
                                                       (0.2, 5, "wheelchair=yes", 230)])
def test_a_slope_by_the_heights(plan, tmp_path, slope, pixel, tags, today):
    """The ground rises to the north, but less and less toward the lane."""
    x, y = np.meshgrid(np.arange(-200, 1200, pixel) + pixel / 2, np.arange(300, -200, -pixel) - pixel / 2)
    file = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "h.tif"), *x.shape[::-1], 1, gdal.GDT_Float32)
    file.SetGeoTransform((EAST - 200, pixel, 0, NORTH + 300, 0, -pixel))
    file.SetSpatialRef(system(SRID))
    file.GetRasterBand(1).WriteArray(50 + slope * y * (1 - x / 1000))
    file = None
    town = short_way(f"highway=footway {tags}")
    assert plan(town, profile="wheelchair", terrain=tmp_path / "h.tif", works="ramp").today == [today]


def test_no_gap_leads_over_a_kerb_or_round_steps(plan):
    town = Map().node("0 10", "amenity=school").way("0 0,40 0,1000 0", "highway=residential").house(100, -25)
    town.way("40 0,40 -8", "highway=steps").way("40 -8,1000 -8,1000 0", "highway=footway footway=sidewalk")
    assert plan(town, profile="wheelchair").today == [17 + 900 + 8 + 1000 + 10]


@pytest.mark.parametrize("tags, works, today, scheme", [
    ("highway=footway", "path", 530, ("path", 100, 1, 25_000)),
    ("highway=residential oneway=yes", "contraflow", 530, ("contraflow", 100, 1, 7000)),
    ("highway=tertiary", "track", 530, ("track", 100, 1, 115_000)),
    ("highway=residential oneway=-1", "contraflow", 230, None)])
def test_what_a_rider_needs(plan, tags, works, today, scheme):
    result = plan(short_way(tags, "40 30"), profile="bicycle", horizon=400, works=works)
    assert (result.today, result.schemes) == ([today], [scheme] * bool(scheme))


@pytest.mark.parametrize("name, schemes", [("", []), ("name=Mill_Lane", [("contraflow", 100, 1, 7000)])])
def test_no_contraflow_on_a_slip_lane(plan, name, schemes):
    town = short_way(f"highway=unclassified oneway=yes {name}")
    assert plan(town, profile="bicycle", horizon=400, works="contraflow").schemes == schemes


def test_no_shared_path_in_a_botanic_garden(plan):
    for tags, schemes in (("", [("path", 100, 1, 25_000)]), ("garden:type=botanical", [])):
        town = short_way("highway=footway").box(20, 10, 60, 90, f"leisure=garden {tags}")
        assert plan(town, profile="bicycle", horizon=400, works="path").schemes == schemes


def test_no_shared_path_on_a_pavement_that_buildings_front_onto(plan):
    for east, lengths in ((20, [100]), (34, [])):
        town = short_way("highway=footway footway=sidewalk").way("55 20,55 80,1000 0", "highway=tertiary")
        town.box(10, 30, east, 70, "building=retail")
        assert plan(town, profile="bicycle", horizon=400, works="path").column("schemes", "length") == lengths


def test_no_shared_path_up_a_zigzag(plan):
    town = short_way("highway=footway", "70 20", "10 40", "70 60", "10 80")
    assert plan(town, profile="bicycle", objective="mean", works="path").schemes == []
    town = short_way("highway=footway", "70 50")
    assert plan(town, profile="bicycle", objective="mean", works="path").column("schemes", "length") == [117]


def test_no_shared_path_round_a_ring(plan):
    """The trip would use a part of it."""
    town = short_way("highway=footway")
    town.ways.pop()
    town.way("40 0,40 40", "highway=cycleway").way("40 60,40 100", "highway=cycleway")
    town.way("40 40,50 50,40 60,30 50,40 40", "highway=footway")
    assert plan(town, profile="bicycle", objective="mean", works="path").schemes == []


def test_a_road_with_no_name_goes_by_its_number(plan):
    town = main_road("highway=primary ref=N7")
    del town.ways[-1][1]["name"]
    assert "A crossing of N7 at Church Lane brings" in plan(town, profile="child").printed


def test_a_track_runs_from_junction_to_junction(plan):
    """8 m of it would do, and a drive is no junction."""
    town = short_way("highway=tertiary", "40 8", "40 60").way("40 8,0 8", "highway=residential")
    town.way("40 60,0 60", "highway=service access=private")
    assert plan(town, profile="bicycle", horizon=525, works="track").schemes == [("track", 100, 1, 115_000)]


def test_proposals_are_scored_for_the_traveller(plan, save):
    result = plan(main_road(), profile="child", proposals=save("drawn.geojson", geojson("20 0,20 100,40 100")))
    assert (result.links, result.schemes) == ([(120, 1, 195_000, "road")], [])


STREETS = f"""wkt,id,cost,build_cost,new_cost,work,kind
{wkt("LINESTRING", "0 0,1000 0,1000 100,0 100")},lane,,,,,
{wkt("LINESTRING", "0 0,0 40")},lower,-1,3000,,stair,ramp
{wkt("LINESTRING", "0 40,0 100")},upper,-1,4000,90,stair,ramp
{wkt("LINESTRING", "0 100,-200 100")},ford,900,50000,,,bridge
"""


def test_own_streets_have_works_in_their_columns(plan, refusal, save):
    files = {"data": save("streets.csv", STREETS),
             "origins": save("homes.csv", f"wkt\n{wkt('POINT', '10 100')}\n{wkt('POINT', '-200 100')}\n"),
             "destinations": save("school.csv", f"wkt\n{wkt('POINT', '10 0')}\n")}
    result = plan(**files, length=50, links=5)
    assert (result.today, result.column("effect", "after")) == ([2080, 2990], [150, 1040])
    assert result.schemes == [("ramp", 100, 1, 7000), ("bridge", 200, 1, 50_000)]
    assert plan(**files, works="bridge", horizon=2500).schemes == [("bridge", 200, 1, 50_000)]
    assert "Choose from link, bridge or ramp" in refusal(**files, works="kerb", out=result.page.with_name("other"))


def test_a_row_that_gained_only_after_one_that_is_passed_over_is_not_listed(plan, save):
    """The first work brings one home within reach. The second brings three after that, but by itself only one."""
    streets = "wkt,cost,build_cost,work\n" + "".join(f"{wkt('LINESTRING', line)},{rest}\n" for line, rest in [
        ("0 0,300 0", "600,1000,first"), ("300 0,300 250", ",,"), ("300 0,400 0", "500,10000,second"),
        ("400 0,800 0", ",,"), ("0 0,-500 0", "900,90000,third")])
    homes = ["300 250", "450 0", "700 0", "750 0", "-500 0", "-499 0", "-498 0"]
    files = {"data": save("streets.csv", streets),
             "origins": save("homes.csv", "wkt\n" + "".join(f"{wkt('POINT', home)}\n" for home in homes)),
             "destinations": save("school.csv", f"wkt\n{wkt('POINT', '0 0')}\n"), "works": "work"}
    assert [row[2:] for row in plan(**files, links=3).schemes] == [(1, 1000), (3, 10_000), (3, 90_000)]
    assert [row[2:] for row in plan(**files).schemes] == [(3, 90_000)]
    # With no third, nothing gains enough. The best is shown all the same.
    files["data"] = save("streets.csv", streets.replace("900,90000,third", "900,,"))
    assert [row[2:] for row in plan(**files).schemes] == [(1, 1000)]


@pytest.mark.parametrize("between", ["natural=water", "barrier=wall"])
def test_two_crossings_are_not_joined_through_what_lies_between(plan, between):
    town = dual(30).node("40 35", "highway=crossing").node("40 65", "highway=crossing")
    assert plan(town, profile="child").today == [230]
    assert plan(town.box(-900, 45, 900, 55, between), profile="child").today == [2150]


def test_a_road_that_is_drawn_twice_or_cut_off_is_still_not_crossed(plan):
    assert plan(main_road().way("1000 50,60 50,40 50,-2000 50", "highway=primary"), profile="child").today == [2150]
    cut = two_streets("40 50").way("-2000 50,-100 50,40 50,2000 50", "highway=primary").without("-2000 50")
    result = plan(cut, profile="child")
    assert (result.today, result.schemes) == ([None], [CROSSING])


def test_with_no_horizon_a_town_in_two_halves_is_refused(refusal):
    town = two_streets("40 50").way("-500 50,40 50,500 50,500 900,-500 900,-500 50", "highway=primary")
    assert "Give a --horizon" in refusal(town, profile="child", objective="mean")


def test_a_kerb_closes_the_crossing_and_not_the_sidewalk(plan):
    town = Map().node("0 10", "amenity=school").house(100, 20).node("40 0", "barrier=kerb kerb=raised")
    town.way("0 0,40 0", "highway=footway").way("40 0,200 0", "highway=footway")
    assert plan(town.way("40 0,40 -12", "highway=footway footway=crossing"), profile="wheelchair").today == [130]


def test_a_short_gap_in_a_pavement_is_a_work_by_itself(plan):
    town = Map().node("0 70", "amenity=school").house(60, 95).way("0 50,0 80", "highway=residential")
    town.way("-500 50,0 50", "highway=primary").way("0 50,35 50,2000 50", "highway=primary sidewalk=no")
    town.way("35 50,35 80,60 80", "highway=residential")
    assert plan(town, profile="child", works="pavement").schemes == [("pavement", 35, 1, 17_600)]


def test_a_crossing_of_a_one_way_street_has_the_full_price(plan):
    assert plan(main_road("highway=primary oneway=yes"), profile="child").column("schemes", "build_cost") == [100_000]
