"""Groups of parameters that several algorithms have, and the options of the extension that they become."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterRasterLayer

from ..layers import terrain_query
from ..sql import Sql, Value, call, fill, literal
from ..styles import BLACK, GREY, Rule, Style
from .base import Algorithm, Output, Run

OBJECTIVES = {"reach": "Bring most within the horizon", "mean": "Shorten the average trip",
              "longest": "Shorten the longest trip"}

LINKS = Output("OUTPUT", "Links",
               {"seq": int, "candidate": str, "gain": float, "build_cost": float, "length": float, "before": float,
                "after": float, "crosses": str, "saving": float, "slope": float},
               Style("seq || ': gain ' || format_number(gain, 0) || ' for ' || format_number(build_cost, 0)",
                     [Rule("Gains", BLACK, 1.2, "gain > 0"), Rule("Gains nothing", GREY, 1, "gain = 0")]))


def add_network(algorithm: Algorithm, largest: bool = True) -> None:
    algorithm.add_layer("INPUT", "Network", lines=True, optional=False)
    algorithm.add_number("TOLERANCE", "Join ends within (metres)", advanced=True)
    for name, title in (("SOURCE", "Start vertex (if none, by shared points)"), ("TARGET", "End vertex"),
                        ("COST", "Cost (if none, the length)"), ("REVERSE_COST", "Cost the other way")):
        algorithm.add_field(name, title, "INPUT", advanced=True)
    if largest:
        algorithm.add_switch("LARGEST", "Use only the largest connected piece", True, advanced=True)


def network(run: Run, **more: str) -> Sql:
    edges = run.layer("INPUT", source="SOURCE", target="TARGET", cost="COST", reverse_cost="REVERSE_COST", **more)
    assert edges
    return edges


def add_link_cost(algorithm: Algorithm) -> None:
    algorithm.add_number("COST_PER_LENGTH", "Cost of travelling a metre of a new link (1)", advanced=True)
    algorithm.add_number("FIXED_COST", "Further cost of travelling any new link", advanced=True)


def add_trips(algorithm: Algorithm, objective: str, horizon: float) -> None:
    add_network(algorithm)
    algorithm.add_field("THROUGH_ONLY", "True for bridges and tunnels", "INPUT", advanced=True)
    algorithm.add_switch("DIRECTED", "Costs are one-way", False, advanced=True)
    add_link_cost(algorithm)
    algorithm.add_layer("ORIGINS", "Origins, such as homes")
    algorithm.add_field("ORIGIN_WEIGHT", "People at each origin", "ORIGINS")
    algorithm.add_layer("DESTINATIONS", "Destinations, such as schools")
    algorithm.add_field("DESTINATION_WEIGHT", "Jobs or the like at each destination", "DESTINATIONS", advanced=True)
    algorithm.add_layer("DIVIDERS", "Rivers, railways and the like")
    algorithm.add_switch("NEAREST", "Trips go only to the nearest destination", True)
    algorithm.add_switch("DOORS", "Count the way from each place to its street", True, advanced=True)
    algorithm.add(QgsProcessingParameterEnum("OBJECTIVE", "Objective", list(OBJECTIVES.values()),
                                             defaultValue=list(OBJECTIVES).index(objective)))
    algorithm.add_number("HORIZON", "Horizon: how far people go (metres)", horizon)


def plan_call(run: Run, function: str, options: dict[str, Value]) -> Sql:
    """A planning function, on the network and the trips of a run."""
    edges = network(run, through_only="THROUGH_ONLY")
    reading: dict[str, Value] = {**run.numbers("TOLERANCE", "COST_PER_LENGTH"),
                                 "largest_component": run.switch("LARGEST")}
    places = {"origins": run.layer("ORIGINS", weight="ORIGIN_WEIGHT"),
              "destinations": run.layer("DESTINATIONS", weight="DESTINATION_WEIGHT")}
    joining: dict[str, Value] = {"avoid": run.layer("DIVIDERS"), **reading}
    for side, query in places.items():
        if query and run.switch("DOORS"):
            places[side] = fill("SELECT * FROM {}", call("doap_join", literal(edges), {"places": query, **joining}))
    objective = list(OBJECTIVES)[run.algorithm.parameterAsEnum(run.parameters, "OBJECTIVE", run.context)]
    return call(function, literal(edges), {
        **options, "objective": objective, "horizon": None if objective == "longest" else run.number("HORIZON") or None,
        **places, "nearest": bool(places["destinations"]) and run.switch("NEAREST"), "directed": run.switch("DIRECTED"),
        **reading, **run.numbers("FIXED_COST")})


def add_prices(algorithm: Algorithm) -> None:
    algorithm.add_number("BUILD_COST", "Assumed price of any link", 15000)
    algorithm.add_number("BUILD_COST_PER_LENGTH", "Assumed price of each metre", 250)
    algorithm.add_layer("CROSSINGS", "Shapes that links cross at a price", advanced=True)
    for name, title in (("KIND", "Kind of each crossing"), ("COST", "Price of crossing it"),
                        ("COST_PER_LENGTH", "Price of each metre within it")):
        algorithm.add_field(f"CROSSING_{name}", title, "CROSSINGS", advanced=True)
    algorithm.add(QgsProcessingParameterRasterLayer("TERRAIN", "Heights in metres", optional=True), advanced=True)


def prices(run: Run) -> dict[str, Value]:
    raster = run.algorithm.parameterAsRasterLayer(run.parameters, "TERRAIN", run.context)
    return {**run.numbers("BUILD_COST", "BUILD_COST_PER_LENGTH"),
            "crossings": run.layer("CROSSINGS", kind="CROSSING_KIND", build_cost="CROSSING_COST",
                                   build_cost_per_length="CROSSING_COST_PER_LENGTH"),
            "terrain": None if raster is None else
            terrain_query(raster, run.source("INPUT").sourceExtent(), run.frame, run.server)}
