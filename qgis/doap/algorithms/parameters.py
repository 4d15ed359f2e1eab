"""Groups of parameters that several algorithms have, and the options of the extension that they become."""

from __future__ import annotations

from typing import Optional

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterRasterLayer

from ..layers import terrain_query
from ..sql import Sql, Value, call, fill, literal
from ..styles import BLACK, GREY, Rule, Style
from .base import Algorithm, Output, Run
from .purposes import add_purposes, purposes_query

OBJECTIVES = {"reach": "Bring most within the horizon", "mean": "Shorten the average trip",
              "longest": "Shorten the longest trip"}

LINKS = Output("OUTPUT", "Links",
               {"seq": int, "candidate": str, "gain": float, "build_cost": float, "length": float, "before": float,
                "after": float, "crosses": str, "saving": float, "slope": float},
               Style("seq || ': gain ' || format_number(gain, 0) || ' for ' || format_number(build_cost, 0)",
                     [Rule("Gains", BLACK, 1.2, "gain > 0"), Rule("Gains nothing", GREY, 1, "gain = 0")]))


def add_network(algorithm: Algorithm, largest: bool = True, plain_cost: bool = False) -> None:
    algorithm.add_layer("INPUT", "Network", lines=True, optional=False)
    algorithm.add_number("TOLERANCE", "Join ends within (metres)", advanced=True)
    for name, title in (("SOURCE", "Start vertex (if none, by shared points)"), ("TARGET", "End vertex"),
                        ("COST", "Cost (if none, the length)"), ("REVERSE_COST", "Cost the other way")):
        algorithm.add_field(name, title, "INPUT", advanced=not (plain_cost and name == "COST"))
    if largest:
        algorithm.add_switch("LARGEST", "Use only the largest connected piece", True, advanced=True)


def network(run: Run, **more: str) -> Sql:
    edges = run.layer("INPUT", source="SOURCE", target="TARGET", cost="COST", reverse_cost="REVERSE_COST", **more)
    assert edges
    return edges


def add_link_cost(algorithm: Algorithm) -> None:
    algorithm.add_number("COST_PER_LENGTH", "Cost of travelling a metre of a new link (1)", advanced=True)
    algorithm.add_number("FIXED_COST", "Further cost of travelling any new link", advanced=True)


def add_trips(algorithm: Algorithm, objective: str, horizon: float, plain_cost: bool = False) -> None:
    add_network(algorithm, plain_cost=plain_cost)
    algorithm.add_field("THROUGH_ONLY", "True for bridges and tunnels", "INPUT", advanced=True)
    algorithm.add_switch("DIRECTED", "Costs are one-way", False, advanced=True)
    add_link_cost(algorithm)
    algorithm.add_layer("ORIGINS", "Origins, such as homes")
    algorithm.add_field("ORIGIN_WEIGHT", "People at each origin", "ORIGINS")
    algorithm.add_layer("DESTINATIONS", "Destinations, such as schools")
    algorithm.add_field("DESTINATION_WEIGHT", "Jobs or the like at each destination", "DESTINATIONS", advanced=True)
    add_purposes(algorithm)
    algorithm.add_layer("DIVIDERS", "Rivers, railways and the like")
    algorithm.add_switch("NEAREST", "Trips go only to the nearest destination", True)
    algorithm.add_switch("DOORS", "Count the way from each place to its street", True, advanced=True)
    algorithm.add(QgsProcessingParameterEnum("OBJECTIVE", "Objective", list(OBJECTIVES.values()),
                                             defaultValue=list(OBJECTIVES).index(objective)))
    algorithm.add_number("HORIZON", "Horizon: how far people go (metres)", horizon)


def add_works(algorithm: Algorithm, optional: bool) -> None:
    algorithm.add_field("WORK_PRICE", "Price of improving each way", "INPUT", optional=optional)
    algorithm.add_field("NEW_COST", "Cost once improved (if none, the length)", "INPUT")
    algorithm.add_field("NEW_REVERSE_COST", "Cost the other way once improved", "INPUT", advanced=True)
    algorithm.add_field("WORK", "Name of its work (ways of one name go together)", "INPUT")


WORK_FIELDS = {"build_cost": "WORK_PRICE", "new_cost": "NEW_COST", "new_reverse_cost": "NEW_REVERSE_COST",
               "work": "WORK"}


def plan_call(run: Run, function: str, options: dict[str, Value], **fields: str) -> Sql:
    """A planning function, on the network and the trips of a run. Keywords are more columns of the network."""
    edges = network(run, through_only="THROUGH_ONLY", **fields)
    reading: dict[str, Value] = {**run.numbers("TOLERANCE", "COST_PER_LENGTH"),
                                 "largest_component": run.switch("LARGEST")}
    places = {"origins": run.layer("ORIGINS", weight="ORIGIN_WEIGHT"),
              "destinations": run.layer("DESTINATIONS", weight="DESTINATION_WEIGHT", purpose="DESTINATION_PURPOSE")}
    purposes = purposes_query(run, places["destinations"])
    joining: dict[str, Value] = {"avoid": run.layer("DIVIDERS"), **reading}
    for side, query in places.items():
        if query and run.switch("DOORS"):
            doors = call("doap_join", literal(edges), {"places": query, **joining})
            if purposes and side == "destinations":
                places[side] = fill("SELECT door.*, purpose FROM {} door\nJOIN ({}) place ON place.id::text = door.id",
                                    doors, query)
            else:
                places[side] = fill("SELECT * FROM {}", doors)
    objective = list(OBJECTIVES)[run.algorithm.parameterAsEnum(run.parameters, "OBJECTIVE", run.context)]
    return call(function, literal(edges), {
        **options, "objective": objective, "horizon": None if objective == "longest" else run.number("HORIZON") or None,
        **places, "nearest": bool(places["destinations"]) and run.switch("NEAREST"), "directed": run.switch("DIRECTED"),
        "trips": purposes, **reading, **run.numbers("FIXED_COST")})


def add_prices(algorithm: Algorithm) -> None:
    algorithm.add_number("BUILD_COST", "Assumed price of any link", 15000)
    algorithm.add_number("BUILD_COST_PER_LENGTH", "Assumed price of each metre", 250)
    algorithm.add_layer("CROSSINGS", "Shapes that links cross at a price", advanced=True)
    for name, title in (("KIND", "Kind of each crossing"), ("COST", "Price of crossing it"),
                        ("COST_PER_LENGTH", "Price of each metre within it")):
        algorithm.add_field(f"CROSSING_{name}", title, "CROSSINGS", advanced=True)
    algorithm.add(QgsProcessingParameterRasterLayer("TERRAIN", "Heights in metres", optional=True), advanced=True)


def all_shapes(layers: list[Optional[Sql]]) -> Optional[Sql]:
    parts = [fill("SELECT geom FROM ({}) shapes", layer) for layer in layers if layer]
    return fill(" UNION ALL ".join(["{}"] * len(parts)), *parts) if parts else None


def add_link_rules(algorithm: Algorithm) -> None:
    algorithm.add_number("MAX_SLOPE", "Steepest link (0.1 is 10%)", 0.1, advanced=True)
    algorithm.add_number("SPACING", "Ends along a street, every so many metres", 20, advanced=True)
    algorithm.add_number("MIN_SAVING", "A link must save this much between its ends", 100, advanced=True)
    algorithm.add_switch("NO_JUMPS", "Links do not jump streets", True, advanced=True)


def new_links(run: Run) -> dict[str, Value]:
    """The options that say which new links are allowed, and at what price."""
    streets = run.layer("INPUT") if run.switch("NO_JUMPS") else None
    options: dict[str, Value] = {**run.numbers("MAX_LENGTH", "MIN_SAVING"), **prices(run),
                                 "spacing": run.number("SPACING") or None,
                                 "avoid": all_shapes([run.layer("AVOID"), run.layer("DIVIDERS"), streets])}
    return {**options, "max_slope": run.number("MAX_SLOPE") if options["terrain"] else None}


def prices(run: Run) -> dict[str, Value]:
    raster = run.algorithm.parameterAsRasterLayer(run.parameters, "TERRAIN", run.context)
    return {**run.numbers("BUILD_COST", "BUILD_COST_PER_LENGTH"),
            "crossings": run.layer("CROSSINGS", kind="CROSSING_KIND", build_cost="CROSSING_COST",
                                   build_cost_per_length="CROSSING_COST_PER_LENGTH"),
            "terrain": None if raster is None else
            terrain_query(raster, run.source("INPUT").sourceExtent(), run.frame, run.server)}
