"""The command line. Each option is also a variable of make plan."""

import argparse
import re
from typing import NoReturn, Optional

from .. import __version__
from ..base import without_passwords

EXAMPLES = """examples:
  doap-plan town.osm.pbf --profile child --to everyday --budget 1e6
      what a budget buys for a child's trips to school, to play and to the shop
  doap-plan town.osm.pbf --out town
      the ten best new paths to school, as town.html and town.gpkg
  doap-plan town.osm.pbf --to station --cross water,railway --budget 2e6
      what a budget buys on the way to the station, with bridges allowed
  doap-plan town.osm.pbf --profile wheelchair --terrain heights.tif
      ramps, dropped kerbs, and paths no steeper than 5%
  doap-plan region.osm.pbf --area Vaduz --review town-review.geojson
      one town of a region, with the verdicts that were saved from its page
  doap-plan town.osm.pbf --proposals drawn.geojson
      score your own
  doap-plan paths --origins homes --weight people --destinations clinics \\
            --database dbname=gis --schema plan
      from tables of your own database, and back into it

Lengths are in metres. Name one layer of a file as FILE:LAYER. With --database,
any FILE may be a table or a query."""

# By group: the name, what its value is called (None for a switch), and the help.
OPTIONS: dict[str, list[tuple[str, Optional[str], str]]] = {
    "the question": [
        ("profile", "NAME", "who travels: foot (the default), child, wheelchair, bicycle, or a file of rules"),
        ("works", "KINDS", "what may be built, of those that the profile has: link, crossing, pavement, ramp, kerb, "
                           "track, path, contraflow"),
        ("area", "AREA", "count only the origins in a boundary of this name, in west,south,east,north, or in a file's "
                         "polygons, and read no more of the map than they need"),
        ("review", "FILE", "lines or points whose verdict is impossible or exists, as the page saves them; it may be "
                           "given more than once"),
        ("objective", "NAME", "reach (the default): bring most origins within the horizon; mean: save most distance; "
                              "longest: shorten the worst trip"),
        ("horizon", "METRES", "how far people will go (for reach 800, or 2500 by bicycle)"),
        ("to", "KIND", "everyday: all the trips that the profile weighs, by mean; or some, such as school,shop; or one "
                       "of school (the default), shop, stop, station, park and others, or a tag such as "
                       "amenity=library"),
        ("all", None, "count trips to every destination within the horizon, not only to the nearest"),
        ("links", "N", "how many rows to list (10)"),
        ("budget", "SUM", "find the most gain that this buys"),
        ("alone", None, "rank each row by itself, not after those above it")],
    "links": [
        ("length", "METRES", "the longest link (200)"),
        ("spacing", "METRES", "between possible ends along a street (a tenth of the length); 0 for junctions only"),
        ("cross", "KINDS", "what links may cross, at a price: water, railway, motorway, cliff, building")],
    "more files": [
        ("origins", "FILE", "points, census areas or a raster of people, in place of the map's homes"),
        ("weight", "COLUMN", "the column of the origins that counts people (weight)"),
        ("count", "COLUMNS", "columns of the origins, such as children,over_65, of which each row says how many gain"),
        ("destinations", "FILE", "where trips end"),
        ("purpose", "COLUMN", "the column of the destinations that says what each is for; trips go to the nearest of "
                              "each"),
        ("destination-weight", "COLUMN", "with --all, the column of the destinations that counts jobs or the like"),
        ("barriers", "FILE", "shapes that links keep clear of"),
        ("crossings", "FILE", "shapes that links may cross at a price"),
        ("terrain", "FILE", "a raster of heights, or a zip or a folder of them; it may be given more than once"),
        ("terrain-unit", "UNIT", "what those heights are in, whatever they say: m, ft, us-ft, dm, cm or mm"),
        ("proposals", "FILE", "drawn lines to score"),
        ("snap", "METRES", "leave out places farther than this from every street (500)")],
    "reading DATA": [
        ("layer", "NAME", "the layer that has the streets"),
        ("where", "CONDITION", "which of its lines are streets"),
        ("srid", "NUMBER", "its reference system, if it has none or a wrong one; 0 for plain metres"),
        ("tolerance", "METRES", "join ends that are this close"),
        ("no-limit", None, "read a map of more than 5 million nodes")],
    "output": [
        ("out", "NAME", "write NAME.html and NAME.gpkg (doap-plan)"),
        ("overwrite", None, "replace outputs that doap-plan did not write"),
        ("database", "CONNINFO", "work in this database, which has doap, and not in a private cluster"),
        ("schema", "NAME", "keep the results there as tables"),
        ("quiet", None, "print nothing but errors")],
}
REPEATABLE = ("terrain", "review")
TAKES_VALUE = {name: value is not None for group in OPTIONS.values() for name, value, _ in group}


def variable_of(option: str) -> str:
    return option.upper().replace("-", "_")


# How a message names each option to a user of make.
AS_VARIABLES = {f"--{name}": variable_of(name) if takes_value else f"{variable_of(name)}=yes"
                for name, takes_value in TAKES_VALUE.items()}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        # A stray word may be part of a connection string that lacks its quotes, and so a password.
        if message.startswith("unrecognized arguments"):
            flags = re.findall(r"(?<!\S)--?[a-z][a-z-]*(?![^\s=])", message)
            message = f"unknown option {flags[0]}" if flags else "too many arguments. Quote a value that has spaces"
        self.exit(2, f"doap-plan: {without_passwords(message)}. See doap-plan --help.\n")


def parse(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="doap-plan", usage="doap-plan DATA [options]", epilog=EXAMPLES, allow_abbrev=False,
                    description="Finds the paths, crossings, ramps and cycle tracks that would help a town "
                                "most for what they cost.",
                    formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, max_help_position=26))
    parser.add_argument("data", nargs="?", default="", metavar="DATA",
                        help="an OpenStreetMap file, or lines in any file that GDAL reads")
    parser.add_argument("--version", action="version", version=f"doap-plan {__version__}")
    parser.add_argument("--show-profile", action="store_true", help="print the rules and prices, and stop")
    parser.add_argument("--serve", action="store_true",
                        help="run only the private cluster, until standard input is closed")
    for title, options in OPTIONS.items():
        group = parser.add_argument_group(title)
        for name, value, text in options:
            if name in REPEATABLE:
                group.add_argument(f"--{name}", metavar=value, action="append", default=[], type=str.strip, help=text)
            elif value:
                group.add_argument(f"--{name}", metavar=value, default="", type=str.strip, help=text)
            else:
                group.add_argument(f"--{name}", action="store_true", help=text)
    # A box in the west starts with a minus, which would be taken for an option.
    words = [*arguments]
    for at in reversed(range(len(words) - 1)):
        if words[at] == "--area" and re.match(r"-[\d.]", words[at + 1]):
            words[at:at + 2] = [f"--area={words[at + 1]}"]
    parsed = parser.parse_args(words)
    flags = [word.partition("=")[0] for word in words]
    parsed.repeated = [name for options in OPTIONS.values() for name, value, _ in options
                       if value in ("FILE", "AREA", "KIND", "COLUMNS") and name not in REPEATABLE
                       and flags.count(f"--{name}") > 1]
    return parsed
