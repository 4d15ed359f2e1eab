"""The layers that are handed to the user, in the GeoPackage and in a schema."""

from typing import NamedTuple

from ..ask import Answer
from ..ground.model import PASSABLE, Places, Town
from ..profiles import LINK

LINK_COLUMNS = "seq, candidate, before, after, gain, length"
WORDS = "nullif(who, '') AS who, nullif(to_check, '') AS to_check, project"
PLACE_COLUMNS = "id, weight, join_cost, vertex"
WORK_COLUMNS = "build_cost, new_cost, new_reverse_cost, work, kind"

NO_SHAPE = "NONE"

ANSWER_NAMES = ["links", "tradeoff", "effect", "gains"]
MARK = "Made by doap-plan, which replaces it when it is run again."

# Every layer, with each column that any run may give it.
COLUMNS = {name: set(columns.replace(",", " ").split()) for name, columns in {
    "links": f"{LINK_COLUMNS} summary place build_cost crosses saving slope works who to_check project",
    "schemes": "seq kinds before after gain length build_cost summary place works reason url work_names who to_check "
               "project",
    "tradeoff": LINK_COLUMNS,
    "effect": "id weight before after purpose",
    "gains": "link id weight before after purpose",
    "groups": "seq name people",
    "purposes": "purpose weight horizon",
    "streets": "id name",
    "private_ways": "id name",
    "gaps": "length",
    "origins": "id name weight",
    "uncounted": "id name weight",
    "destinations": "id name weight purpose",
    "network": "id source target cost reverse_cost through_only stops_links " + WORK_COLUMNS,
    "doors": f"{PLACE_COLUMNS} closed purpose",
    "entrances": f"{PLACE_COLUMNS} closed purpose",
    "barriers": "id kind",
    "crossings": "id kind build_cost build_cost_per_length bridged",
    "proposals": "id name"}.items()}


class OutputLayer(NamedTuple):
    columns: str
    rows: str               # what follows FROM
    shape: str              # the type of geometry, or NO_SHAPE
    geom: str = "geom"
    indexed: bool = True    # worth a spatial index in a file if it is large, as it is to be looked at


def with_purpose(town: Town, columns: str) -> str:
    return f"{columns}, purpose" if town.everyday else columns


def answer_names(town: Town, kinds_of_profile: list[str]) -> list[str]:
    """A run that could have no schemes, or no groups, leaves that name to the user."""
    names = [*ANSWER_NAMES]
    if kinds_of_profile != [LINK] or town.hindrances.works:
        names.append("schemes")
    if town.starts and town.starts.groups:
        names.append("groups")
    return names


def answer_layers(answer: Answer) -> dict[str, OutputLayer]:
    town, rows = answer.question.town, f"{answer.links} l JOIN {answer.wording} USING (seq)"
    layers = {
        "links": OutputLayer(
            f"{LINK_COLUMNS}, summary, place, build_cost, nullif(array_to_string(crosses, ', '), '') AS crosses, "
            f"nullif(saving, 'Infinity') AS saving, slope, takes AS works, {WORDS}",
            f"{rows} WHERE l.works IS NULL ORDER BY seq", "LINESTRING"),
        "schemes": OutputLayer(
            "seq, array_to_string(crosses, ', ') AS kinds, before, after, gain, length, build_cost, summary, place, "
            f"takes AS works, reason, url, array_to_string(l.works, ', ') AS work_names, {WORDS}",
            f"{rows} WHERE l.works IS NOT NULL ORDER BY seq", "MULTILINESTRING"),
        "tradeoff": OutputLayer(LINK_COLUMNS, f"{answer.tradeoff} ORDER BY seq", "LINESTRING"),
        "effect": OutputLayer(with_purpose(town, "id, weight, before, after"), f"{answer.effect}", "POINT",
                              indexed=not town.everyday),
        "gains": OutputLayer(with_purpose(town, "link, id, weight, before, after"), f"{answer.gains}", "POINT"),
        "groups": OutputLayer("seq, name, people", f"{answer.groups} ORDER BY seq, turn", NO_SHAPE)}
    return {name: layers[name] for name in answer_names(town, answer.question.traveller.works)}


def network_layer(town: Town) -> OutputLayer:
    """An edge of no length is a point, as a GIS would take such a line for a fault."""
    columns = ["id"]
    if town.frame.has_ids:
        columns += ["source", "target"]
    if town.frame.has_ids or town.hindrances.costed:
        columns += ["cost", "reverse_cost"]
    columns += ["through_only", "stops_links"]
    if town.hindrances.kinds != [LINK]:
        columns.append(WORK_COLUMNS)
    return OutputLayer(", ".join(columns), f"{town.routable.network}", "GEOMETRY", indexed=False,
                       geom="CASE WHEN ST_Length(geom) > 0 THEN geom ELSE ST_GeometryN(ST_Points(geom), 1) END")


def joint_columns(town: Town) -> str:
    columns = ["id", "weight", "join_cost"]
    if town.frame.has_ids:
        columns.append("vertex")
    if town.hindrances.kinds != [LINK]:
        columns.append("closed")
    return with_purpose(town, ", ".join(columns))


def sql_layers(town: Town) -> dict[str, OutputLayer]:
    """Those that the printed SQL runs on."""
    routable, obstacles = town.routable, town.obstacles
    layers = {"network": network_layer(town)}
    if routable.doors:
        layers["doors"] = OutputLayer(joint_columns(town), f"{routable.doors}", "POINT", indexed=False)
    if routable.entrances:
        layers["entrances"] = OutputLayer(joint_columns(town), f"{routable.entrances}", "POINT")
    if town.everyday:
        layers["purposes"] = OutputLayer("purpose, weight, horizon", f"{town.everyday.table}", NO_SHAPE)
    layers["barriers"] = OutputLayer("id, kind", f"{obstacles.barriers}", "GEOMETRY", indexed=False)
    if obstacles.crossing_kinds:
        layers["crossings"] = OutputLayer("id, kind, build_cost, build_cost_per_length, bridged",
                                          f"{obstacles.crossings}", "GEOMETRY", indexed=False)
    if town.proposals:
        layers["proposals"] = OutputLayer("id, name", f"{town.proposals}", "LINESTRING")
    return layers


def places_layer(places: Places, columns: str = "id, name, weight") -> OutputLayer:
    return OutputLayer(columns, f"{places}", "POINT", "ST_Centroid(geom)")


def ground_layers(town: Town) -> dict[str, OutputLayer]:
    lines = f"{town.ways} WHERE island IS NULL AND ST_Length(geom) > 0 AND {PASSABLE}"
    layers = {"streets": OutputLayer("id, name", f"{lines} AND zone IS NULL ORDER BY n", "LINESTRING")}
    if town.frame.has_ids:
        layers["private_ways"] = OutputLayer("id, name", f"{lines} AND zone IS NOT NULL ORDER BY n", "LINESTRING")
        # Ways that cross with no node leave a gap of no length, which is given a little.
        layers["gaps"] = OutputLayer(
            "ST_Length(geom) AS length", f"{town.ways} WHERE added = 'gap' AND island IS NULL ORDER BY n", "LINESTRING",
            "CASE WHEN ST_Length(geom) > 0 THEN geom "
            "ELSE ST_MakeLine(ST_StartPoint(geom), ST_Translate(ST_StartPoint(geom), 0.01, 0)) END")
    if town.starts:
        layers["origins"] = places_layer(town.starts.origins)
    if town.uncounted:
        layers["uncounted"] = places_layer(town.uncounted)
    if town.ends:
        layers["destinations"] = places_layer(town.ends.destinations, with_purpose(town, "id, name, weight"))
    return layers | sql_layers(town)
