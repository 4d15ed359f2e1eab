"""Runs the statements that are shown to the user, and keeps them for the page."""

import re
import time
from concurrent.futures import Future
from typing import Optional, Sequence, Union

from ..base import console, counted
from ..database import Database, Kind
from .question import literal

LINE = 90       # letters


def fill(db: Database, kind: type[Kind], rows: str) -> tuple[Kind, float]:
    """A table of a function's rows, and the seconds that it took. Not all functions have all its columns."""
    start = time.monotonic()
    given, table = {column.name for column in db.columns(f"SELECT * FROM {rows}")}, db.create(kind)
    names = ", ".join(name for name in kind.names() if name in given)
    db.change(table, f"INSERT INTO {table} ({names}) SELECT {names} FROM {rows}")
    return table, time.monotonic() - start


def wrapped(call: str) -> str:
    """Lines break only between arguments."""
    lines, arguments = [], re.split(r", (?=\w+ =>)", call)
    line = arguments[0]
    for argument in arguments[1:]:
        if len(line) + len(argument) > LINE:
            lines.append(f"{line},")
            line = f"    {argument}"
        else:
            line += f", {argument}"
    return "\n".join([*lines, line])


class Script:
    """The statements that are shown to the user, as they would run on the layers."""

    def __init__(self) -> None:
        self.statements: list[str] = []
        self.labels: list[str] = []

    def show(self, label: str, statement: str) -> None:
        self.labels.append(label)
        self.statements.append(statement)
        console.say(f"\n{statement}")

    def withdraw(self) -> None:
        """Before another script is shown in its place, so that all that was printed still runs in turn."""
        console.say(f"DROP TABLE {', '.join(self.labels)};")

    def create_listed(self, db: Database, kind: type[Kind], rows: Sequence[Sequence[Union[str, float, None]]]) -> Kind:
        """Make a table of some values, showing the statement."""
        table = db.create(kind)
        values = ",\n".join(f"    ({', '.join(map(literal, row))})" for row in rows)
        self.show(kind.label, f"CREATE TABLE {kind.label} ({', '.join(kind.names())}) AS VALUES\n{values};")
        db.change(table, f"INSERT INTO {table} VALUES {values}")
        return table

    def create(self, db: Database, kind: type[Kind], rows: str,
               started: Optional[Future[tuple[Kind, float]]] = None) -> Kind:
        """Make a table of a function's rows, or wait for a task that does, showing the statement and its time."""
        self.show(kind.label, f"CREATE TABLE {kind.label} AS\nSELECT * FROM {wrapped(db.shown(rows))};")
        table, seconds = db.finish(started) if started else fill(db, kind, rows)
        console.say(f"-- {counted(db.count(table), 'row')} in {seconds:.1f} s\n")
        return table
