"""The database that the work is done in.

In a user's database all tables are temporary, so that nothing of theirs is touched and nothing is left. In the private
cluster they are not, so that a second session can work on them too. Names in statements are the program's own.
Whatever comes from a user goes in as a parameter.
"""

import csv
import io
import re
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from typing import Any, Callable, Iterable, Iterator, Optional, Sequence, TypeVar

import psycopg2
import psycopg2.extras

from . import __version__, console
from .messages import Refusal

Result = TypeVar("Result")

# Notices of what the program counts and words for itself.
OWN_BUSINESS = re.compile(r"far from any edge|no way to the network|is near the network|slopes? of \d+ link"
                          r"|does not exist, skipping|skipped \d+ candidate|Self-intersection|at or near point")


def connect(conninfo: str) -> Any:
    """No message may repeat the connection string, which can hold a password."""
    if "=" not in conninfo and "://" not in conninfo:
        conninfo = psycopg2.extensions.make_dsn(dbname=conninfo)
    try:
        password = psycopg2.extensions.parse_dsn(conninfo.removeprefix("PG:")).get("password")
    except psycopg2.Error:
        raise Refusal("--database is no connection string. Write it like dbname=gis, or "
                      "postgresql://user@host/gis.") from None
    try:
        return psycopg2.connect(conninfo.removeprefix("PG:"), client_encoding="UTF8",
                                fallback_application_name="doap-plan")
    except psycopg2.Error as error:
        message = str(error).replace(password, "...") if password else str(error)
        # In an address whose password has a bare @ or /, part of that is taken for the host or the port.
        if "://" in conninfo and re.search(r"://[^@]*/.*@|@.*@", conninfo):
            message = "Write any @ in the password as %40, and any / as %2F."
        raise Refusal(f"cannot connect to the database. {message}") from None


def explain(error: Exception) -> str:
    if isinstance(error, psycopg2.Error) and error.diag.message_primary:
        return "\n".join(filter(None, [error.diag.message_primary, error.diag.message_detail, error.diag.message_hint]))
    return str(error)


def near(table: str, shape: str, reach: str = "0") -> str:
    """For FROM: the rows of a table whose boxes are within reach of a shape's, by the table's index.

    OFFSET keeps PostgreSQL from joining in any other way, which with no statistics could take hours.
    """
    return f"LATERAL (SELECT * FROM {table} WHERE geom && ST_Expand({shape}, {reach}) OFFSET 0)"


class Notices:
    """Takes the place of psycopg2's list of notices, to show each as it comes."""

    def __init__(self) -> None:
        self.seen: set[str] = set()

    def append(self, notice: str) -> None:
        if progress := re.search(r"still .*", notice.partition("\n")[0]):
            console.progress(progress[0])
        elif notice not in self.seen and not OWN_BUSINESS.search(notice):
            self.seen.add(notice)
            console.say(notice.rstrip())


class RowReader:
    """Rows as a file of CSV, in batches, so that the server reads one while the next is written."""

    def __init__(self, rows: Iterable[Sequence[object]]) -> None:
        self.rows = iter(rows)

    def read(self, size: int) -> str:
        text = io.StringIO()
        csv.writer(text).writerows(islice(self.rows, 200))
        return text.getvalue()


class Database:
    def __init__(self, connection: Any, rasters: bool = False, is_private: bool = False) -> None:
        self.schema, self.new_table = ("public", "UNLOGGED TABLE") if is_private else ("pg_temp", "TEMP TABLE")
        self.helper: Optional[Database] = None
        self.helping = ThreadPoolExecutor(max_workers=1)
        self.connection = connection
        self.connection.autocommit = True
        self.connection.notices = Notices()
        self.cursor = self.connection.cursor(cursor_factory=psycopg2.extras.NamedTupleCursor)
        self.use_extensions(["doap", "postgis"] + ["postgis_raster"] * rasters)
        self.run("""SET temp_buffers = '512MB'; SET work_mem = '128MB'; SET jit = off;
                    SET max_parallel_workers_per_gather = 0; SET default_statistics_target = 5;
                    SET enable_bitmapscan = off; SET extra_float_digits = 3;
                    SET standard_conforming_strings = on; SET bytea_output = hex; SET client_min_messages = notice;
                    SET doap.progress_interval = %s""", 200 if console.state.live else 5000)

    def use_extensions(self, names: list[str]) -> None:
        """Check that all is there, and put it on the search path."""
        found = {row.extname: row for row in self.rows(
            "SELECT extname, extversion, extnamespace::regnamespace::text AS schema FROM pg_catalog.pg_extension")}
        for name in names:
            if name not in found:
                raise Refusal(f"the database lacks the extension {name}. "
                              f"Have a superuser run: CREATE EXTENSION {name} CASCADE")
        if [*map(int, re.findall(r"\d+", found["doap"].extversion)[:2])] < [*map(int, __version__.split(".")[:2])]:
            raise Refusal(f"the database has doap {found['doap'].extversion}, and this needs {__version__}. "
                          "Have a superuser run: ALTER EXTENSION doap UPDATE")
        if self.value("SELECT NOT has_database_privilege(current_database(), 'TEMP') "
                      "OR current_setting('transaction_read_only')::bool"):
            raise Refusal("the work is done in temporary tables, which you may not make in this database. "
                          "Ask for the privilege TEMPORARY on one that is not read-only.")
        self.run("SELECT set_config('search_path', concat_ws(', ', 'pg_temp', %s, %s, "
                 "nullif(nullif(current_setting('search_path'), ''), '\"\"')), false)",
                 found["doap"].schema, found["postgis"].schema)

    def run(self, statement: str, *parameters: object, **named: object) -> int:
        """Returns the number of rows affected."""
        self.cursor.execute(statement, parameters or named or None)
        return int(self.cursor.rowcount)

    def aside(self, task: Callable[["Database"], Result]) -> Future[Result]:
        """Start a task in the second session if there is one, and otherwise do it now. Tasks keep their order."""
        if self.helper:
            return self.helping.submit(task, self.helper)
        done: Future[Result] = Future()
        done.set_result(task(self))
        return done

    @contextmanager
    def live_notices(self) -> Iterator[None]:
        """Waiting in Python lets notices through while a statement runs. Meanwhile no COPY or task may run."""
        self.aside(lambda _: None).result()
        psycopg2.extensions.set_wait_callback(psycopg2.extras.wait_select)
        try:
            yield
        finally:
            psycopg2.extensions.set_wait_callback(None)

    def rows(self, query: str, *parameters: object, **named: object) -> list[Any]:
        self.run(query, *parameters, **named)
        return list(self.cursor.fetchall())

    def value(self, query: str, *parameters: object, **named: object) -> Any:
        return self.rows(query, *parameters, **named)[0][0]

    def count(self, table: str) -> int:
        return int(self.value(f"SELECT count(*) FROM {table}"))

    def extent(self, table: str) -> Any:
        """West, south, east and north."""
        return self.value("SELECT ARRAY[ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box)] "
                          f"FROM (SELECT ST_Extent(geom) FROM {table}) extent (box)")

    def drop(self, table: str) -> None:
        self.run(f"DROP TABLE IF EXISTS {self.schema}.{table}")

    def make(self, table: str, query: str, *parameters: object, **named: object) -> int:
        """Make a table of a query's rows, in place of any that the program made before. The query may read that."""
        count = self.run(f"CREATE {self.new_table} {self.schema}.new_{table} AS {query}", *parameters, **named)
        self.drop(table)
        self.run(f"ALTER TABLE new_{table} RENAME TO {table}")
        return count

    def index(self, table: str) -> None:
        """Prepare a table for spatial joins. A search reads whole pages of the index, so they are left thin."""
        self.run(f"CREATE INDEX ON {table} USING gist (geom) WITH (fillfactor = 25)")

    def store(self, table: str, columns: str, rows: Iterable[Sequence[object]], later: str = "") -> None:
        """Make a table of rows from Python. None and empty text become NULL. Later columns are not in the rows."""
        self.drop(table)
        self.run(f"CREATE {self.new_table} {self.schema}.{table} ({columns}{', ' * bool(later)}{later})")
        names = ", ".join(column.split()[0] for column in columns.split(","))
        self.cursor.copy_expert(f"COPY {table} ({names}) FROM STDIN (FORMAT csv)", RowReader(rows))

    def as_csv(self, query: str) -> bytes:
        data = io.BytesIO()
        self.cursor.copy_expert(f"COPY ({query}) TO STDOUT (FORMAT csv, HEADER)", data)
        return data.getvalue()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """After an error the program ends, which rolls it back."""
        self.run("BEGIN")
        yield
        self.run("COMMIT")
