"""Refusals, and the notes that go with an answer."""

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

    def warn(self, line: str, first: bool = False) -> None:
        if worded(line) not in self.warnings:
            self.warnings.insert(0 if first else len(self.warnings), worded(line))
            say(line)
