"""Refusals, notes, and numbers in words."""

from typing import NamedTuple

from .console import say, worded


class Refusal(Exception):
    """The input cannot be used. The message names the cause and, if there is one, the cure."""


class Notes:
    """Assumptions and omissions. Each is printed as it is made, and kept for the page."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.warnings: list[str] = []   # what a reader must know before the answer

    def add(self, line: str) -> None:
        if worded(line) not in self.lines:
            self.lines.append(worded(line))
            say(line)

    def warn(self, line: str) -> None:
        self.warnings.append(worded(line))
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
