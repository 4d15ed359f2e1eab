from __future__ import annotations

from ..sql import Value, fill
from ..styles import BLACK, GREEN, Rule, Style
from .base import Algorithm, Output, Run
from .parameters import LINKS, WORK_FIELDS, add_link_rules, add_prices, add_trips, add_works, new_links, plan_call

# A name may hold a comma, so works is kept in the form of an array, which Who gains reads back.
COLUMNS = {"seq": int, "gain": float, "build_cost": float, "length": float, "before": float, "after": float,
           "crosses": str, "saving": float, "slope": float}
IMPROVEMENTS = Output("OUTPUT", "Improvements", {**COLUMNS, "works": str},
                      Style(LINKS.style.label, [Rule("Works on ways that exist", GREEN, 1.2, "works IS NOT NULL"),
                                                Rule("New links", BLACK, 1.2, "works IS NULL")]), has_parts=True)


class Improvements(Algorithm):
    """Finds the crossings, ramps, cycle tracks and other works on existing ways that gain most for what they cost.

    The network needs a field with the price of improving each way, which is empty where there is nothing to do.
    A way that cannot be used today has a negative cost. Works that help only together come as one row.

    Give a longest link, and new links compete in the same list, as in Best links for the money.
    """

    key, title, section = "improvements", "Best improvements for the money", "Planning"
    outputs = [IMPROVEMENTS]

    def declare(self) -> None:
        add_trips(self, "reach", 800, plain_cost=True)
        add_works(self, optional=False)
        self.add_field("WORK_KIND", "Kind of work, such as ramp", "INPUT")
        self.add_number("LINKS", "Most rows to list", 10, whole=True)
        self.add_number("BUDGET", "Budget")
        self.add_number("SPAN", "Longest route of works that go together (a quarter of the horizon)", advanced=True)
        self.add_switch("ALONE", "Rank each by itself", False, advanced=True)
        self.add_number("MAX_LENGTH", "Longest new link (metres; if none, no new links)")
        self.add_layer("AVOID", "Buildings and other barriers to links")
        add_prices(self)
        add_link_rules(self)

    def ask(self, run: Run) -> None:
        budget = run.number("BUDGET") or None
        options: dict[str, Value] = {**(new_links(run) if run.number("MAX_LENGTH") else {}), "budget": budget,
                                     **run.numbers("LINKS", "SPAN"), "alone": run.switch("ALONE") and not budget}
        rows = plan_call(run, "doap_improve", options, kind="WORK_KIND", **WORK_FIELDS)
        if not run.write(IMPROVEMENTS, fill("(SELECT {}, works::text, ST_Multi(geom) AS geom\nFROM {}) found",
                                            ", ".join(COLUMNS), rows)):
            run.server.feedback.pushWarning("Nothing gains. Try a longer horizon or another objective.")
