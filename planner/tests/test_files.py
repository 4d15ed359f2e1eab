"""Files as they come, and the refusal of those that cannot be used."""

import bz2
import gzip
import io
import zipfile

import pytest
from osgeo import gdal

from maps import TODAY, degrees, horseshoe, wkt

PLAIN = [(100, 3, 40_000, None)]
TOWN = horseshoe().node("0 20", "highway=crossing")
NODES, WAYS = TOWN.elements()


def zipped(**files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in files.items():
            archive.writestr(name.replace("_", "."), text)
    return data.getvalue()


@pytest.mark.parametrize("name, content", [
    ("last.osm", TOWN.xml(WAYS, NODES)),
    ("twice.osm", TOWN.xml(NODES, WAYS, horseshoe(school=False).node("-10 0").elements()[0])),
    ("inline.osm", TOWN.xml(*TOWN.elements(inline=True))),
    ("town.osm.gz", gzip.compress(TOWN.xml().encode())),
    ("town.osm.bz2", bz2.compress(TOWN.xml().encode())),
    ("edited", TOWN.xml().replace('id="', 'id="-').replace('ref="', 'ref="-'))], ids=lambda value: str(value)[:12])
def test_forms_of_a_map(plan, save, name, content):
    result = plan(save(name, content))
    assert (result.today, result.links) == (TODAY, PLAIN)


def test_where_chooses_the_streets(plan):
    assert plan(horseshoe().way("0 0,100 0", "highway=path"), where="highway = 'residential'").today == TODAY


STOPS = "stop_id,stop_name,stop_lat,stop_lon\nS1,Foot,{1},{0}\n".format(*degrees(-10, 0))


@pytest.mark.parametrize("name", ["stops.txt", "feed.zip", "stops.xlsx", "stops.ods"])
def test_forms_of_a_list_of_places(plan, save, tmp_path, name):
    if name.endswith(("xlsx", "ods")):
        gdal.VectorTranslate(str(tmp_path / name), str(save("stops.csv", STOPS)))
    else:
        save(name, zipped(stops_txt=STOPS, agency_txt="agency_name\nBuses") if name == "feed.zip" else STOPS)
    result = plan(horseshoe(school=False), destinations=tmp_path / name)
    assert (result.today, result.column("destinations", "id")) == (TODAY, ["S1"])


@pytest.fixture
def own(save):
    """The horseshoe as a user's own layers. The homes are as a German spreadsheet saves them."""
    homes = "Haushalte\r\n\r\nId;Name;Lon;Lat;Leute\r\n" + "".join(
        "0;Häuser;{};{};{}\r\n".format(*degrees(117, y), people).replace(".", ",")
        for y, people in ((100, 4), (900, 7), (200, 1.5)))
    return {"data": save("it's $streets.csv", f"wkt\n{wkt('LINESTRING', '0 0,0 1000,100 1000,100 0')}\n"),
            "origins": save("homes.csv", homes.encode("cp1252")), "weight": "leute", "spacing": 0,
            "destinations": save("school.geojson", f'{{"type": "Point", "coordinates": {degrees(-10, 0)}}}')}


def test_own_layers(plan, own):
    result = plan(**own)
    assert result.today == [1227, 1927, 2027] and result.column("origins", "id") == ["1", "2", "3"]
    assert "1. A 100 m link brings 5.5 more people within 800 m" in result.printed
    assert '"osm":false' in result.page.read_text()


def test_a_stray_byte_spoils_no_other_name(plan, own, save):
    rows = [b"name,lon,lat", *(name + ",{},{}".format(*degrees(117, 100)).encode()
                               for name in ("Häuser".encode("cp1252"), "Дом".encode()))]
    result = plan(**{**own, "origins": save("homes.csv", b"\n".join(rows)), "weight": None})
    assert result.column("origins", "name") == ["Häuser", "Дом"] and "read as Windows-1252" in result.printed


def test_own_barriers_are_made_valid(plan, own, save):
    result = plan(**own, barriers=save("pond.csv", f"wkt\n{wkt('POLYGON', '40 -9,60 9,60 -9,40 9,40 -9')}\n"))
    assert result.links == [] and [row["geom"].IsValid() for row in result.rows("barriers")] == [True]


def test_own_crossings(plan, own, save):
    lines = [wkt("LINESTRING", f"{x} -9,{x} 9") for x in (40, 60)]
    crossings = save("crossings.csv", f"kind,build_cost,wkt\nWall,,{lines[0]}\npipeline,700,{lines[1]}\n")
    assert plan(**own, crossings=crossings).links[0][2:] == (40_000 + 10_000 + 700, "pipeline, wall")


def test_own_tunnels(plan, own, save):
    rows = [f"no,{wkt('LINESTRING', '0 0,0 1000,100 1000,100 0')}", f"yes,{wkt('LINESTRING', '0 0,118 -50,118 300')}"]
    streets = save("streets.csv", "\n".join(["through_only,wkt", *rows]))
    assert plan(**{**own, "data": streets}).today == [1227, 1927, 2027]


def test_destinations_with_weights(plan, own, save):
    jobs = save("jobs.csv", f"wkt,jobs\n{wkt('MULTIPOINT', '-10 0,-10 10')},30\n{wkt('POINT', '-10 5')},\n")
    printed = plan(**{**own, "destinations": jobs}, all=True, destination_weight="jobs").printed
    assert "brings 165 more pairs of people and jobs" in printed     # 5.5 people and 30 jobs
    assert "1 row of jobs.csv whose weight is empty" in printed


@pytest.mark.parametrize("line, words", [
    ("SRID=4087;LINESTRING(0 6679000,0 6680000,200 6680000,200 6679000)", "1. A 100 m link"),  # stretched twofold
    ("LINESTRING(0 0,500 0.01,1000 0)", "None does")])
def test_lines_alone(plan, save, line, words):
    assert words in plan(save("lines.csv", f'wkt\n"{line}"\n'), spacing=0).printed


def test_one_layer_of_several(plan, refusal, own, save):
    point = own["destinations"].read_text()
    layers = save("layers.zip", zipped(clinics_geojson=point, schools_geojson=point))
    assert "has several layers: clinics and schools" in refusal(**{**own, "destinations": layers})
    assert plan(**{**own, "destinations": f"{layers}:schools"}).links[0][0] == 100


@pytest.mark.parametrize("content, message", [
    (TOWN.xml()[:-60], "cannot read bad.osm"), ("not a map", "cannot read bad.osm"), ("", "is empty"),
    (gzip.compress(TOWN.xml().encode())[:-30], "cannot read bad.osm"),
    (TOWN.xml().replace("<way ", '<way action="delete" ', 1), "deleted in an editor"),
    (TOWN.xml(NODES), "no ways to walk on")], ids=range(6))
def test_bad_maps(refusal, save, content, message):
    assert message in refusal(save("bad.osm", content))


@pytest.mark.parametrize("content, message", [
    ("lon,lat\n3,45\n3,north\n", 'line 3: lat is "north"'), ("lon,lat\n45,3\n", "not swapped"),
    ("lon,lat,weight\n3,45,-1\n", "which is negative"), ("lon;lat;weight\n3;45;1.200\n", "thousands separator"),
    ('lon,lat,name\n3,45,"Big\n3,45,Small\n', "line 2 has a quote that is not closed"),
    ("lon,lat\n3,45\n-87,0\n", "a stray row"), ("a,b\n3,45\n", "no columns lon and lat"),
    ("wkt\nPOINT(3)\n", "geometry that cannot be read"), ("wkt\nPOINT(3 NaN)\n", "not a number")])
def test_bad_lists(refusal, save, content, message):
    assert message in refusal(horseshoe(), origins=save("bad.csv", content))


@pytest.mark.parametrize("options, message", [
    ({"to": "park"}, "has no parks"), ({"cross": "lava"}, "Choose from building"),
    ({"length": "200m"}, "--length=200m"),
    ({"objective": "longest", "horizon": 5}, "--horizon goes with"), ({"out": "nowhere/out"}, "cannot write"),
    ({"barriers": "town.osm"}, "holds all sorts of things"), ({"budget": "500,000"}, "no separators"),
    ({"terrain": "town.osm"}, "cannot read town.osm"), ({"profile": "horse"}, "not bicycle, child, foot or wheelchair"),
    ({"works": "ramp"}, "Choose from link"), ({"profile": "child", "works": "link,ramp"}, "--works cannot be ramp")])
def test_bad_options(refusal, options, message):
    assert message in refusal(horseshoe(), **options)


def test_an_input_is_not_overwritten(plan, attempt):
    earlier = plan(horseshoe()).geopackage
    content = earlier.read_bytes()
    assert "would be overwritten" in attempt(earlier).errors and earlier.read_bytes() == content


def test_a_stray_line_with_no_places(plan, save):
    lines = [wkt("LINESTRING", line) for line in ("-90 0,-60 0", "0 0,0 1000", "0 1000,100 1000", "100 1000,100 0")]
    result = plan(save("lines.csv", "\n".join(["wkt", *lines])), spacing=0)
    assert result.links[0][0] == 100 and "2,100 m today, 100 m with it" in result.page.read_text()


def test_homes_that_a_priced_river_cuts_off_have_no_route_and_still_count(plan, own, save):
    river = save("river.csv", "kind,build_cost,wkt\n"
                              f"Water,9,{wkt('LINESTRING', '110 800,110 990,130 990,130 800,110 800')}\n")
    result = plan(**own, crossings=river)
    assert result.today == [1927, 2027, None] and result.rows("links")[0]["after"] == pytest.approx(5.5 / 12.5)


def test_a_tag_that_ends_like_a_position_is_whole(plan):
    town = horseshoe(school=False).node("-10 0", name="Galaxy", note="x", amenity="school")
    assert plan(town).column("destinations", "name") == ["Galaxy"]
