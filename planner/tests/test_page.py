"""The page, in headless Chromium."""

import csv
import itertools
import json
import re
import shlex
import time

import pytest
from osgeo import gdal
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys

from conftest import PASSWORD, Result, run_command
from maps import MARKUP, degrees, geojson, horseshoe, main_road, short_way, two_streets
from test_everyday import errands, in_series
from test_links import ladder

PIXELS = """
    let count = 0;
    for (const tile of document.querySelectorAll("#map canvas")) {
        const data = tile.getContext("2d").getImageData(0, 0, tile.width, tile.height).data;
        for (let i = 0; i < data.length; i += 4) count += arguments[0].every((part, j) => data[i + j] == part);
    }
    return count;"""
NEAREST, FARTHEST = [227, 239, 166], [12, 29, 88]
GAINER, GAP, NAME, STOP = [255, 157, 46], [209, 0, 31], [51, 51, 51], [198, 40, 40]


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for argument in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--disable-background-networking",
                     "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options) as browser:
        yield browser


class Page:
    def __init__(self, browser):
        self.browser = browser

    def open(self, result, width=1200, fragment=""):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        self.browser.get(result.page.as_uri() + fragment)

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def text(self, selector):
        return " ".join(part.get_attribute("textContent") for part in self.all(selector))

    def pixels(self, colour):
        return self.browser.execute_script(PIXELS, colour)


@pytest.fixture
def page(browser):
    """No page may complain, or ask for anything."""
    yield Page(browser)
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    assert [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"
            and event["params"]["type"] != "Document"
            and not event["params"]["request"]["url"].startswith("data:")] == []
    assert [entry for entry in browser.get_log("browser") if "willReadFrequently" not in entry["message"]] == []


@pytest.mark.parametrize("width", [1200, 375])
def test_a_link_is_chosen_by_keyboard(plan, page, browser, width):
    page.open(plan(horseshoe().way("50 -50,50 50", "barrier=wall")), width)
    assert page.pixels(GAINER) == 0 and page.text(".caption") == ""
    while not browser.switch_to.active_element.get_attribute("aria-pressed"):
        webdriver.ActionChains(browser).send_keys(Keys.TAB).perform()
    browser.switch_to.active_element.send_keys(Keys.ENTER)

    row = page.text("[aria-pressed=true]")
    assert row.startswith("1A 100 m link brings 3 more homes") and browser.current_url.endswith("#link=1")
    assert "100 m of path through a wall or fence. About 50,000 at the assumed prices" in row
    assert page.text(".caption") == "1,927 m today, 327 m with it" and page.pixels(GAINER) > 0
    assert page.text(".sign") == MARKUP and MARKUP in row and not page.all("img")
    assert "OpenStreetMap contributors" in page.text(".leaflet-control-attribution")
    assert "wall or fence" in page.text("#legend") and "Prices are assumptions" in page.text("#notes")
    assert browser.execute_script("return document.documentElement.scrollWidth") <= width


def test_the_address_names_a_link_and_the_chart_adds_up(plan, page):
    page.open(plan(ladder((20, 5), (30, 4), (40, 3)), length=50, spacing=20), fragment="#link=2")
    assert page.text("[aria-pressed=true]").startswith("2A 30 m link")
    assert page.all("#chart")[0].get_attribute("aria-label").endswith("20,000: 5; 42,500: 9; 67,500: 12")
    assert re.fullmatch("Together, for about 6[78],000, these bring 12 more homes .*", page.text("#sum"))


def test_numbers_do_not_hide_each_other(plan, page):
    page.open(plan(ladder((20, 5), (30, 4), (40, 3)).way("0 0,-20000 0", "highway=track"), length=50, spacing=20))
    boxes = [number.rect for number in page.all("#map .number")]
    assert len(boxes) == 3
    for a, b in itertools.combinations(boxes, 2):
        assert abs(a["x"] - b["x"]) >= a["width"] or abs(a["y"] - b["y"]) >= a["height"]


def test_gaps_are_shown_on_request_and_names_when_near(plan, page):
    town = horseshoe().way("-200 20,-3 20", "highway=path").way("0 0,-20000 0", "highway=track").house(-19000, 20)
    page.open(plan(town))
    assert page.pixels(NAME) == 0
    page.all("#ranking button")[0].click()
    assert page.pixels(NAME) > 0 and page.pixels(GAP) == 0
    page.all("#more summary")[0].click()
    page.all("#gaps")[0].click()
    assert page.pixels(GAP) > 0


def test_on_paper_every_row_is_in_full(plan, page, browser):
    page.open(plan(horseshoe()))
    assert not page.all(".detail")[0].is_displayed()
    browser.execute_script("window.dispatchEvent(new Event('beforeprint'))")
    assert page.all(".detail")[0].is_displayed() and not page.all("#overview")[0].is_displayed()
    assert page.all("#map")[0].rect["y"] < page.all("#legend")[0].rect["y"] < page.all("#ranking")[0].rect["y"]


def test_a_crossing_can_be_judged(plan, page):
    page.open(plan(main_road(), profile="child"), fragment="#link=1")
    row = page.text("[aria-pressed=true]")
    assert "A crossing of Mill Road at Church Lane brings 1 more home within 800 m of a school" in row
    assert "a primary road, 50 km/h, nearest mapped crossing 960 m away" in row
    assert page.text(".caption") == "2,150 m today, 230 m with it" and page.pixels(STOP) > 0
    assert "mlat={1:.5f}".format(*degrees(40, 50))[:-1] in page.all(".actions a")[0].get_attribute("href")
    assert "a child on foot" in page.text("h1") and "marked crossing" in page.text("#legend")
    assert page.text("#stakes") \
        == "Today 0.0% of homes are within 800 m of a school. " \
           "If every possible work were done, new links aside, 100.0% would be."
    assert "very few" in page.text("#warnings") and "no safety audit" in page.text("#notes")


def test_a_trip_does_not_hide_the_crossing_that_it_goes_by(plan, page, save):
    """Nothing else in the tiles is as dark as the outline of a crossing."""
    def dark_pixels():
        picture = gdal.Open(str(save("map.png", page.all("#map")[0].screenshot_as_png))).ReadAsArray()
        return (picture[:3] == 17).all(axis=0).sum()

    town = two_streets("40 50").way("-2000 50,40 50,400 50,3000 50", "highway=primary").node("400 50", "crossing=zebra")
    page.open(plan(town, profile="child"), fragment="#link=1")
    shown = dark_pixels()
    page.browser.execute_script("document.querySelectorAll('#map canvas').forEach(tile => tile.remove())")
    assert shown - dark_pixels() >= 10


def test_a_ride_has_its_true_length_too(plan, page):
    page.open(plan(short_way("highway=footway"), profile="bicycle", horizon=400), fragment="#link=1")
    assert "ride: 530 m today, 230 m with it. A metre of pushing counts as 4. On the ground it is 230 m today" \
        in page.text("[aria-pressed=true]")
    assert "a ride today" in page.text("#legend") and "walk" not in page.text("header, #legend, #notes li:first-child")


def test_the_loop_of_review(plan, page, browser, database, tmp_path):
    def give_verdict(label):
        """To the first row, by keyboard. Then save, and run the command that the page shows."""
        (saved := tmp_path / "out-review.geojson").unlink(missing_ok=True)
        for wanted in (label, "Save the verdicts"):
            while browser.switch_to.active_element.text != wanted:
                webdriver.ActionChains(browser).send_keys(Keys.TAB).perform()
            browser.switch_to.active_element.send_keys(Keys.SPACE)
        assert page.text(".actions [aria-pressed=true]") == label
        deadline = time.monotonic() + 20
        while not saved.exists() and time.monotonic() < deadline:
            time.sleep(0.05)
        program, *arguments = shlex.split(page.text("#command"))
        assert program == "doap-plan" and "--database=..." in arguments and PASSWORD not in page.text("#command")
        result = Result(run_command([*arguments, f"--database={database}"], tmp_path), tmp_path / "out")
        assert (result.status, result.errors) == (0, "") and "match" not in result.printed
        page.open(result)
        return result, [feature["properties"]["verdict"] for feature in json.loads(saved.read_text())["features"]]

    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    first = plan(main_road(), profile="child")
    refused = first.rows("schemes")[0]["geom"]
    page.open(first)
    assert not page.all("#save")[0].is_enabled()

    second, verdicts = give_verdict("Cannot be built")
    assert verdicts == ["impossible"] and second.rows("schemes")[0]["geom"].Distance(refused) > 100
    assert "Cannot be built: A crossing of Mill Road at Church Lane" in page.text("#earlier")
    promised = second.column("effect", "after")
    third, verdicts = give_verdict("Already there")
    assert verdicts == ["impossible", "exists"] and third.today == promised and promised[0] <= 800


def test_a_verdict_can_be_changed_and_taken_back(plan, page):
    page.open(plan(horseshoe()))
    impossible, exists = page.all(".actions button")
    for button, pressed, count in ((impossible, "Cannot be built", "1"), (exists, "Already there", "1"),
                                   (exists, "", "No")):
        button.click()
        assert page.text(".actions [aria-pressed=true]") == pressed and page.text("#verdicts").startswith(count)


def test_a_page_with_no_links(plan, page):
    page.open(plan(horseshoe(), length=50))
    assert page.all("#none")[0].is_displayed() and not page.all("#chart")[0].is_displayed()


def test_the_map_switches_between_purposes(plan, page):
    """The stop is within 200 m of one home, and the school is beyond its horizon for two."""
    page.open(plan(errands().node("110 100", "highway=bus_stop"), to="everyday"))
    options = page.all("#purpose option")
    assert [option.text for option in options] == ["All trips", "To a food shop", "To school", "To a bus or tram stop"]
    options[2].click()
    assert "by distance to the nearest school" in page.text("#legend") and "over 1,600 m" in page.text("#legend")
    assert page.pixels(FARTHEST) > 0 and page.pixels(NEAREST) == 0
    options[3].click()
    assert page.pixels(FARTHEST) == 0 and page.pixels(NEAREST) > 0
    page.all("#ranking button")[0].click()
    assert page.text(".caption").startswith("To a food shop: ")


def test_the_legend_starts_short_and_the_town_fills_the_map(plan, page):
    page.open(plan(horseshoe().way("0 0,-20000 0", "highway=track")))
    shown = [entry for entry in page.all("#legend p:has(canvas)") if entry.is_displayed()]
    assert len(shown) == 7 and not page.all("#switch")[0].is_displayed()
    bar = page.all(".leaflet-control-scale-line")[0]
    metres = float(bar.text.split()[0]) * page.all("#map")[0].rect["height"] / bar.rect["width"]
    assert 660 < metres < 800       # from the school to the farthest home, and a fringe


def test_a_project_reads_as_one_and_a_long_list_is_summed_up(plan, page):
    page.open(plan(in_series(), length=25, spacing=0, objective="mean", horizon=5000))
    assert page.text("#ranking li:first-child .project").startswith("Rows 1 and 2 are one project. For about 40,000")
    assert len(page.all("#ranking .in-project")) == 2 and not page.all("#kinds li")
    page.open(plan(ladder(*[(20, 3)] * 13), length=25, spacing=20, links=13, objective="mean", horizon=9000))
    assert page.text("#kinds li") == "New links: 13 rows, for about 260,000, with 100% of the gain."


def test_the_list_is_saved_with_names_as_text(plan, page, browser, save, tmp_path):
    name = '=HYPERLINK("x"), é'
    drawn = save("drawn.geojson", geojson("0 0,100 0", properties=[{"name": name}]))
    page.open(plan(horseshoe(), proposals=drawn))
    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    page.all("#export")[0].click()
    deadline = time.monotonic() + 10
    while not (tmp_path / "out.csv").exists() and time.monotonic() < deadline:
        time.sleep(0.05)
    row, = csv.DictReader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert row["where"].startswith(f"'{name}")
    assert (row["row"], round(float(row["cost"])), row["homes who gain"]) == ("1", 40_000, "3")
