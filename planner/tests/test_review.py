"""Verdicts as they are drawn by hand. test_page.py has those that the page saves."""

import json

import pytest
from osgeo import gdal

from maps import EAST, LINKED, MARKUP, TODAY, horseshoe, main_road, short_way, wkt


@pytest.fixture
def review(save):
    def review(*rows):
        """Each is its points, its verdict, and perhaps its kind."""
        return save("review.csv", "wkt,verdict,kind\n" + "".join(
            f"{wkt('LINESTRING' if ',' in points else 'POINT', points)},{','.join(rest)}\n" for points, *rest in rows))
    return review


@pytest.mark.parametrize("points", ["0 0,100 0", "-6 2,104 -3", "3 0,50 0,96 0"])
def test_a_path_that_is_there(plan, review, points):
    result = plan(horseshoe(), review=review((points, "Exists ")), horizon=800)
    assert result.links == [] and all(abs(a - b) < 25 for a, b in zip(result.today, LINKED))


def test_a_path_joins_the_ways_that_it_crosses_and_brings_in_an_island(plan, review):
    town = horseshoe().way("200 0,200 -60", "highway=footway").house(217, -50)
    assert plan(town, review=review(("0 0,200 0", "exists"))).today == [227, 17 + 50 + 200 + 10, 327, 787]


def test_neither_a_link_that_cannot_be_built_nor_its_variants_are_offered(plan, review):
    result = plan(horseshoe(pond=False), review=review(("0 0,100 0", "impossible")))
    assert result.today == TODAY and result.links[0][:2] == (100, 3)
    assert result.rows("links")[0]["geom"].Centroid().GetY() % 1000 > 50


@pytest.mark.parametrize("points, today", [("42 51", 230), ("80 40,80 60", 310), ("40 46,40 54", 230)])
def test_a_crossing_that_is_there(plan, review, points, today):
    for works in ("crossing", "link"):
        assert plan(main_road(), profile="child", works=works, review=review((points, "exists"))).today == [today]


def test_a_crossing_that_cannot_be_built(plan, review):
    result = plan(main_road(), profile="child", review=review(("40 50", "cannot be built")))
    assert result.today == [2150] and 100 < abs(result.rows("schemes")[0]["geom"].Centroid().GetX() - EAST - 40) < 150


@pytest.mark.parametrize("profile, tags, kind, before", [("wheelchair", "highway=steps", "ramp", 2030),
                                                         ("bicycle", "highway=footway", "path", 530),
                                                         ("bicycle", "highway=primary", "track", 530)])
@pytest.mark.parametrize("points", ["42 2,42 98", "41 50"])
def test_a_verdict_on_a_stretch(plan, review, profile, tags, kind, before, points):
    options = {"profile": profile, "works": kind, "horizon": 400}
    if kind != "track" or "," in points:
        assert abs(plan(short_way(tags), review=review((points, "exists")), **options).today[0] - 230) < 5
    result = plan(short_way(tags), review=review((points, "impossible", kind)), **options)
    assert abs(result.today[0] - before) < 15 and result.schemes == []


def test_several_reviews_all_count_and_of_other_files_the_last(plan, review, save):
    first = save("first.csv", review(("0 0,100 0", "exists")).read_text())
    result = plan(horseshoe(), review=[first, review(("0 1000", "impossible"))], barriers=[first, first])
    assert result.today == LINKED and "1 thing that is there already, and 1 that cannot be built" in result.printed
    assert "--barriers is given more than once, and only the last counts" in result.printed


def test_a_verdict_that_matches_nothing(plan, review):
    result = plan(horseshoe(), review=review(("50000 0", "impossible"), ("300 0,400 0", "exists"), ("0 500", "exists"),
                                             ("0 0,100 0", "exists", "crossing"), ("0 0", "")))
    assert result.today == TODAY and "4 verdicts of the review match nothing" in result.page.read_text()
    assert "1 row of review.csv with no verdict" in result.printed


def test_a_name_stays_text(plan, save):
    name = MARKUP.replace('"', '""')
    result = plan(horseshoe(), review=save("review.csv", f'wkt,verdict,name\n{wkt("POINT", "900 0")},exists,"{name}"'))
    assert MARKUP in result.printed and "<img" not in result.page.read_text()


@pytest.mark.parametrize("text, message", [
    (f"wkt,verdict\n{wkt('POINT', '0 0')},maybe", 'the verdict is "maybe", and not impossible or exists'),
    (f"wkt,opinion\n{wkt('POINT', '0 0')},exists", "has no column verdict"),
    (f"wkt,verdict\n{wkt('POLYGON', '0 0,9 0,9 9,0 0')},exists", "use --barriers")])
def test_a_wrong_review(refusal, save, text, message):
    assert message in refusal(horseshoe(), review=save("review.csv", text))


def test_a_review_of_own_streets_in_plain_coordinates(plan, save):
    lines = save("lines.csv", 'wkt\n"LINESTRING(0 0,0 1000,100 1000,100 0)"\n')
    saved = save("review.geojson", json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"verdict": "exists", "kind": "link"},
         "geometry": {"type": "LineString", "coordinates": [[0, 0], [100, 0]]}}]}))
    assert plan(lines, srid=0, review=saved).today == [50, 50]


@pytest.mark.parametrize("columns", ["*", "geom"])
def test_verdicts_that_are_copied_from_the_layer_schemes(plan, tmp_path, columns):
    first = plan(main_road(), profile="child")
    refused = first.rows("schemes")[0]["geom"]
    gdal.VectorTranslate(str(tmp_path / "review.gpkg"), str(first.geopackage), layerName="review",
                         SQLStatement=f"SELECT {columns}, 'impossible' AS verdict FROM schemes")
    assert plan(main_road(), profile="child", review="review.gpkg").rows("schemes")[0]["geom"].Distance(refused) > 100
