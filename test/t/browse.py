"""usage: browse.py page width

Opens a page of make plan in headless Chromium, chooses its first link by keyboard, and prints what it saw as JSON.
"""

import json
import sys
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys

# How many pixels of the map's tiles have the colour of an origin that gains.
GAINER_PIXELS = """
    let count = 0;
    for (const tile of document.querySelectorAll("#map canvas")) {
        const pixels = tile.getContext("2d").getImageData(0, 0, tile.width, tile.height).data;
        for (let i = 0; i < pixels.length; i += 4) count += pixels[i] == 255 && pixels[i + 1] == 157;
    }
    return count;"""


def look(browser):
    def texts(selector):
        return [part.get_attribute("textContent") for part in browser.find_elements("css selector", selector)]

    return {"scale": texts(".leaflet-control-scale-line")[0], "chosen": texts("[aria-pressed=true]"),
            "gainer_pixels": browser.execute_script(GAINER_PIXELS), "legend": texts("#legend p"),
            "credit": texts(".leaflet-control-attribution")[0], "notes": texts("#notes li"),
            "header": texts("header")[0], "dots": len(texts("#chart circle")), "images": len(texts("img")),
            "width": browser.execute_script("return document.documentElement.scrollWidth")}


def requests(browser):
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    return [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]


def main(page, width):
    options = webdriver.ChromeOptions()
    for argument in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--disable-background-networking",
                     "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument(argument)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    address = Path(page).absolute().as_uri()

    with webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options) as browser:
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                {"width": int(width), "height": 800, "deviceScaleFactor": 1, "mobile": False})
        browser.get("about:blank")
        requests(browser)
        browser.get(address)
        before = look(browser)
        for _ in range(10):
            webdriver.ActionChains(browser).send_keys(Keys.TAB).perform()
            if browser.switch_to.active_element.get_attribute("aria-pressed"):
                browser.switch_to.active_element.send_keys(Keys.ENTER)
                break
        print(json.dumps({
            "before": before, "after": look(browser),
            "console": [entry["message"] for entry in browser.get_log("browser")
                        if "willReadFrequently" not in entry["message"]],
            "requests": [url for url in requests(browser) if url != address and not url.startswith("data:")]}))


main(*sys.argv[1:])
