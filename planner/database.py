"""The connection to the database that the PG* variables name."""

import csv
import io
import re
import sys
from typing import Any, Iterable

import psycopg2
import psycopg2.extras

from .features import Feature
from .messages import Refusal, say


class Notices:
    """Takes the place of psycopg2's list of notices, to print each as it comes."""

    def __init__(self) -> None:
        self.seen: set[str] = set()

    def append(self, notice: str) -> None:
        if progress := re.search(r"still .*", notice.partition("\n")[0]):
            say(f"-- {progress[0]}")
        # Callers leave out distant places themselves, by the user's own limit.
        elif notice not in self.seen and "far from any edge" not in notice:
            self.seen.add(notice)
            say(notice.rstrip())


class Database:
    """Names of tables in statements are the program's own. Whatever comes from a user goes in as a parameter."""

    def __init__(self) -> None:
        self.connection = psycopg2.connect("", client_encoding="UTF8")
        self.connection.autocommit = True
        self.connection.notices = Notices()  # type: ignore[assignment]
        self.cursor = self.connection.cursor(cursor_factory=psycopg2.extras.NamedTupleCursor)

    def run(self, statement: str, *parameters: object) -> int:
        """Returns the number of rows affected."""
        # Waiting in Python lets Ctrl-C cancel a long search. COPY cannot wait that way.
        psycopg2.extensions.set_wait_callback(psycopg2.extras.wait_select)
        try:
            self.cursor.execute(statement, parameters or None)
        finally:
            psycopg2.extensions.set_wait_callback(None)
        return int(self.cursor.rowcount)

    def rows(self, query: str, *parameters: object) -> list[Any]:
        self.run(query, *parameters)
        return list(self.cursor.fetchall())

    def value(self, query: str, *parameters: object) -> Any:
        return self.rows(query, *parameters)[0][0]

    def count(self, table: str) -> int:
        return int(self.value(f"SELECT count(*) FROM {table}"))

    def store(self, table: str, features: Iterable[Feature], file: str) -> None:
        """Make a table of features, in place of any earlier one."""
        features = list(features)
        text = io.StringIO()
        csv.writer(text).writerows(features)
        text.seek(0)
        if self.value("SELECT to_regclass(%s)", table):
            self.run(f"DROP TABLE {table}")
        self.run(f"CREATE TABLE {table} (geom geometry, id text, name text, weight float8, kind text)")
        try:
            self.cursor.copy_expert(f"COPY {table} FROM STDIN (FORMAT csv)", text)
        except psycopg2.Error as error:
            value = re.search(r"column geom: (.*)", error.diag.context or "")
            raise Refusal(f"{file} has a geometry that cannot be read ({error.diag.message_primary})"
                          + (f": {value[1]}" if value else ".")) from error
        self.run(f"DELETE FROM {table} WHERE ST_IsEmpty(geom)")


def explain(error: Exception) -> int:
    """Print why the program stops, and return its exit status."""
    lines = [str(error).strip()]
    if isinstance(error, psycopg2.Error) and error.diag.message_primary:
        if error.diag.message_primary.endswith("user request"):
            return 130
        lines = [line for line in (error.diag.message_primary, error.diag.message_detail, error.diag.message_hint)
                 if line]
    print("doap:", "\n".join(lines), file=sys.stderr)
    return 1


# What a user's files, or the question put to them, may cause.
EXPECTED_ERRORS = (Refusal, psycopg2.Error, OSError)
