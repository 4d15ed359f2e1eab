from __future__ import annotations

from typing import Any, Optional

from qgis.core import QgsProcessingException

from ..sql import Sql, fill
from ..styles import GREEN, GREY, ORANGE, PURPLE, Rule, Style
from .base import Algorithm, Output, Run
from .parameters import WORK_FIELDS, add_trips, add_works, plan_call

GAINS = "abs(before - after) > 1e-9 * before"
DIGITS = "if(before > 1, 0, 2)"     # a figure may be a share

ORIGINS = Output("OUTPUT", "Who gains", {"id": str, "name": str, "weight": float, "before": float, "after": float},
                 Style(f"if({GAINS}, round(before, {DIGITS}) || ' to ' || round(after, {DIGITS}), '')",
                       [Rule("No change", GREY, 1.2, f"NOT {GAINS}"), Rule("Gains", ORANGE, 2.4, GAINS)], 2500),
                 is_lines=False)
ROUTES = Output("ROUTES", "Routes of those who gain", {"id": str, "route": str, "cost": float},
                Style("round(cost)", [Rule("Today", PURPLE, 0.4, "route = 'today'"),
                                      Rule("With the links", GREEN, 0.6, "route = 'with the links'")], 2500),
                optional=True)


def what_is_built(run: Run) -> Optional[Sql]:
    """A layer of improvements is known by its field works, and needs the fields that it was made from."""
    if run.given("BUILT") is None or not holds_works(run.source("BUILT")):
        return run.layer("BUILT")
    if run.given("WORK_PRICE") is None:
        raise QgsProcessingException("These are improvements. Choose the network's fields for their price, new cost "
                                     "and work, as you did to find them.")
    rows = run.layer("BUILT", ["works"])
    assert rows
    return fill("SELECT id, nullif(works::text, '')::text[] AS works, geom FROM ({}) improvements", rows)


def holds_works(source: Any) -> bool:
    return source.fields().indexOf("works") >= 0 and any(str(value).startswith("{") for value in
                                                         source.uniqueValues(source.fields().indexOf("works")))


class WhoGains(Algorithm):
    """Gives each origin's figure today and with some links built. By default that is its way to the nearest
    destination in metres, which counts as no more than the horizon.

    The links may be the result of another algorithm, a selection from that, or lines of your own. With none, this is a
    map of today. For improvements, choose the same fields of the network as when you found them.
    """

    key, title, section = "whogains", "Who gains", "Planning"
    outputs = [ORIGINS, ROUTES]

    def declare(self) -> None:
        add_trips(self, "mean", 10000)
        self.add_field("ORIGIN_NAME", "Name of each origin", "ORIGINS")
        self.add_layer("BUILT", "Links or improvements to build", lines=True)
        add_works(self, optional=True)

    def ask(self, run: Run) -> None:
        built = what_is_built(run)
        effect = plan_call(run, "doap_plan_effect", {"built": built}, **WORK_FIELDS)
        origins = run.layer("ORIGINS", name="ORIGIN_NAME")
        # The function has each origin at its door, and the map is to have it where it stands.
        name = "o.name::text" if run.given("ORIGIN_NAME") else "NULL"
        run.write(ORIGINS, fill("(SELECT e.id, {} AS name, weight, before, after, "
                                "ST_Centroid(o.geom::geometry) AS geom\nFROM {} e\n"
                                "JOIN ({}) o ON o.id::text = e.id) placed", name, effect, origins)
                  if origins else fill("(SELECT *, NULL AS name FROM {}) junctions", effect))
        if built and run.given(ROUTES.name):
            run.write(ROUTES, fill("{},\nLATERAL (VALUES ('today', before, route_before), ('with the links', after, "
                                   "route_after))\nboth_routes (route, cost, geom) WHERE ST_Dimension(geom) = 1",
                                   plan_call(run, "doap_plan_routes", {"built": built}, **WORK_FIELDS)))
