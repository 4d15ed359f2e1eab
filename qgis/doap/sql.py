"""Pieces of SQL. Each has a second form for the log, in which a layer's data is left out."""

from __future__ import annotations

from typing import Iterable, NamedTuple, Optional, Union


class Sql(NamedTuple):
    text: str
    shown: str


Value = Union[Sql, str, float, bool, None]


def fill(template: str, *parts: Union[Sql, str]) -> Sql:
    """The template is the plugin's own. A part that is a plain string must be SQL already."""
    return Sql(*(template.format(*(part if isinstance(part, str) else part[form] for part in parts))
                 for form in (0, 1)))


def joined(parts: Iterable[Union[Sql, str]], separator: str = ", ") -> Sql:
    listed = list(parts)
    return fill(separator.join(["{}"] * len(listed)), *listed)


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def string(text: str) -> str:
    """This reads the same whatever standard_conforming_strings is."""
    return "E" * ("\\" in text) + "'" + text.replace("\0", "").replace("\\", "\\\\").replace("'", "''") + "'"


def literal(value: Value) -> Union[Sql, str]:
    if isinstance(value, Sql):
        return Sql(string(value.text), string(value.shown))
    if isinstance(value, bool):
        return str(value).lower()
    return string(value) if isinstance(value, str) else f"{value:.17g}" if value != float("inf") else "'Infinity'"


def array(values: list[Optional[str]]) -> Sql:
    items = ("NULL" if value is None else '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
             for value in values)
    return Sql(string("{" + ",".join(items) + "}") + "::text[]", f"<{len(values)} values>")


def call(function: str, first: Union[Sql, str], options: dict[str, Value]) -> Sql:
    """Options that are None are left out."""
    named = [fill("\n    {} => {}", name, literal(value)) for name, value in options.items() if value is not None]
    return fill("{}({})", function, joined([first, *named], ","))
