"""Refusals, notes, and numbers in words."""

import os
import re
import tempfile
from typing import NamedTuple

from .console import say, worded


class Refusal(Exception):
    """The input cannot be used. The message names the cause and, if there is one, the cure."""


OUT_OF_MEMORY = "memory ran out. Choose a part of the map with --area, or allow the program more memory."


def is_out_of_memory(error: BaseException) -> bool:
    """Each library has its own way to say so."""
    return isinstance(error, MemoryError) or bool(re.search(
        r"out of memory|bad_alloc|(cannot|unable to|could not) allocate|failed to map segment|start new thread"
        r"|map anonymous shared memory|Resource temporarily unavailable", str(error), re.I))


def is_out_of_space(error: BaseException) -> bool:
    return bool(re.search("No space left on device|Disk quota exceeded|disk is full", str(error)))


def cause_of(error: BaseException) -> str:
    """If the machine has run out of something, what and the cure. Otherwise nothing.

    An error that names the outputs or the user's own server says already what is full.
    """
    if is_out_of_memory(error):
        return OUT_OF_MEMORY
    is_temporary = not isinstance(error, Refusal) or "private cluster" in str(error)
    if is_temporary and is_out_of_space(error):
        folder = os.environ.get("TMPDIR") or tempfile.gettempdir()
        return f"the temporary folder {folder} is full. Make room, or name another in the variable TMPDIR."
    return ""


class Notes:
    """Assumptions and omissions. Each is printed as it is made, and kept for the page."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.warnings: list[str] = []   # what a reader must know before the answer

    def add(self, line: str) -> None:
        if worded(line) not in self.lines:
            self.lines.append(worded(line))
            say(line)

    def warn(self, line: str, first: bool = False) -> None:
        if worded(line) not in self.warnings:
            self.warnings.insert(0 if first else len(self.warnings), worded(line))
            say(line)


class Noun(NamedTuple):
    one: str
    many: str


def distance(metres: float) -> str:
    if metres >= 9999.5:
        return f"{metres / 1000:,.1f} km"
    return f"{metres:,.0f} m" if metres >= 9.95 else f"{metres:.2g} m"


def amount(number: float) -> str:
    return f"{number:,.0f}" if number >= 99.5 else f"{number:.3g}"


def counted(number: float, one: str, many: str = "") -> str:
    return f"{amount(number)} {one if amount(number) == '1' else many or one + 's'}"


def listed(words: list[str], last: str = "and") -> str:
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def may_be_thousands(number: str) -> bool:
    """Whether its point may be a thousands separator."""
    return bool(re.fullmatch(r"\+?[1-9]\d{0,2}\.\d{3}", number))
