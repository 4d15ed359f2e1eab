"""Reads the value of one option, and refuses values that do not go together."""

import argparse
import math
import os
import re
from typing import Optional

from ..base import Refusal, listed, may_be_thousands, may_hold_password
from ..read.sources import QUERY, Source


def positive_number(name: str, text: str, zero_allowed: bool = False,
                    what: str = "number of metres, such as 150") -> Optional[float]:
    if not text:
        return None
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not (0 < value < 1e15 or (zero_allowed and value == 0)):
        raise Refusal(f"--{name}={text} must be a positive {what}.")
    return value


def large_number(name: str, text: str, most: float, zero_allowed: bool = False,
                 what: str = "number of metres, such as 150") -> Optional[float]:
    """For a figure that may well be in the thousands, up to some most. Much of the world writes those as 1.200."""
    if may_be_thousands(text) and 1000 * float(text) <= most:
        raise Refusal(f"--{name}={text} may have a thousands separator or a decimal point. "
                      f"Write {text.replace('.', '')}, or {float(text):g}{'0' if text[-1] != '0' else ''}.")
    return positive_number(name, text, zero_allowed, what)


def whole_number(name: str, text: str, least: int, most: int) -> Optional[int]:
    if not text:
        return None
    if not re.fullmatch("[0-9]{1,9}", text) or not least <= int(text) <= most:
        raise Refusal(f"--{name}={text} must be a whole number from {least} to {most}.")
    return int(text)


def one_of(name: str, word: str, allowed: list[str]) -> str:
    """The allowed word that the user means, who may have typed a capital or a plural."""
    for spelling in (word, word.lower(), word.lower().removesuffix("s")):
        if spelling in allowed:
            return spelling
    raise Refusal(f"--{name} cannot be {word}. Choose from {listed(allowed, 'or')}.")


def words_in(text: str) -> list[str]:
    return text.replace(",", " ").split()


def check_combination(options: argparse.Namespace, objective: Optional[str], data: Source) -> None:
    if objective == "longest" and options.horizon:
        raise Refusal("--horizon goes with --objective=reach or mean, not with --objective=longest.")
    if objective == "longest" and options.all:
        raise Refusal("--all goes with --objective=reach or mean.")
    if options.to and options.destinations:
        raise Refusal("--to and --destinations both say where trips end. Give one.")
    if options.weight and not options.origins:
        raise Refusal("--weight names a column of --origins, and there is none.")
    if options.count and not options.origins:
        raise Refusal("--count names columns of --origins, and there is none.")
    if options.purpose and not options.destinations:
        raise Refusal("--purpose names a column of --destinations, and there is none. For the map's own places, use "
                      "--to=everyday.")
    if options.destination_weight and not (options.destinations and options.all):
        raise Refusal("--destination-weight names a column of --destinations, and counts only with --all.")
    if options.budget and options.alone:
        raise Refusal("--budget chooses links that go together, and --alone ranks each by itself. Give one.")
    if options.works and options.proposals:
        raise Refusal("--proposals scores drawn links only. Leave out --works.")
    if options.schema and not options.database:
        raise Refusal("--schema needs --database, as the private cluster goes away.")
    if len(options.schema.encode()) > 63:
        raise Refusal("--schema must be a name of at most 63 bytes.")
    if data.osm_format and options.srid not in ("", "4326"):
        raise Refusal("an OpenStreetMap file is in longitude and latitude. Leave out --srid.")
    if (options.to or options.cross) and not data.osm_format:
        raise Refusal(f"--{'to' if options.to else 'cross'} needs an OpenStreetMap file as DATA. For other data, give "
                      "files as --destinations, --barriers and --crossings.")


def check_for_passwords(options: argparse.Namespace) -> None:
    """A connection string in the wrong place must be refused before any message can repeat it."""
    for name, given in vars(options).items():
        for text in given if isinstance(given, list) else [given]:
            if isinstance(text, str) and name not in ("database", "where", "to") and may_hold_password(text) \
                    and not os.path.exists(os.path.expanduser(text)) and not (options.database and QUERY.match(text)):
                raise Refusal(f"{'DATA' if name == 'data' else '--' + name.replace('_', '-')} cannot be a connection "
                              "string. Give that as --database, in quotes, and then name a table.")
