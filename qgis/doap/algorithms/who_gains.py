from ..sql import fill
from ..styles import GREEN, GREY, ORANGE, PURPLE, Rule, Style
from .base import Algorithm, Output, Run
from .parameters import add_trips, plan_call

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


class WhoGains(Algorithm):
    """Gives each origin's figure today and with some links built. By default that is its way to the nearest
    destination in metres, which counts as no more than the horizon.

    The links may be the result of another algorithm, a selection from that, or lines of your own. With none, this is a
    map of today.
    """

    key, title, section = "whogains", "Who gains", "Planning"
    outputs = [ORIGINS, ROUTES]

    def declare(self) -> None:
        add_trips(self, "mean", 10000)
        self.add_field("ORIGIN_NAME", "Name of each origin", "ORIGINS")
        self.add_layer("BUILT", "Links to build", lines=True)

    def ask(self, run: Run) -> None:
        built = run.layer("BUILT")
        effect = plan_call(run, "doap_plan_effect", {"built": built})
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
                                   plan_call(run, "doap_plan_routes", {"built": built})))
