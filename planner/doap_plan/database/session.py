"""The database that the work is done in.

In a user's database a run is one transaction. Its settings are local to that, and its tables are temporary ones that
end with it, under names that nobody else has. So it can share a pooled connection with other clients.

In the private cluster each statement is committed, and tables are ordinary ones, so that a second session can work on
them too.

Names in statements are the program's own. Whatever comes from a user goes in as a parameter.
"""

import csv
import io
import re
import secrets
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import chain, count, islice
from typing import (Any, Callable, Concatenate, Iterable, Iterator, NamedTuple, Optional, ParamSpec, Sequence, TypeVar,
                    cast)

import psycopg2
import psycopg2.extras

from .. import __version__
from ..base import Refusal, console
from .connection import Connection
from .table import Kind, Table

Result = TypeVar("Result")
Record = TypeVar("Record", bound=NamedTuple)
Arguments = ParamSpec("Arguments")

# Notices of what the program counts and words for itself.
OWN_BUSINESS = re.compile(r"far from any edge|no way to the network|is near the network|slopes? of \d+ link"
                          r"|there is nothing to improve|skipped \d+ candidate|Self-intersection|at or near point")

# These suit the program's statements. A user's own query runs without them.
TUNING = {"work_mem": "128MB", "jit": "off", "max_parallel_workers_per_gather": "0", "enable_bitmapscan": "off",
          "default_statistics_target": "5"}

# The transaction lasts as long as the run, and is idle while Python works.
SETTINGS = {"idle_in_transaction_session_timeout": "0", "transaction_timeout": "0", "extra_float_digits": "3",
            "standard_conforming_strings": "on", "bytea_output": "hex", "client_min_messages": "notice"}

serial_numbers = count(1)


class Column(NamedTuple):
    name: str
    type_oid: int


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


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


class RowReader:
    """Rows as a file of CSV, in batches, so that the server reads one while the next is written."""

    def __init__(self, rows: Iterable[Sequence[object]]) -> None:
        self.rows = iter(rows)

    def read(self, size: int) -> str:
        return as_csv(islice(self.rows, 200))


def release_of(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:2]]


class Database:
    def __init__(self, connection: Connection, rasters: bool = False, is_private: bool = False) -> None:
        self.is_private = is_private
        self.prefix = "public." if is_private else f"pg_temp.doap_{secrets.token_hex(4)}_"
        self.helper: Optional[Database] = None
        self.helping = ThreadPoolExecutor(max_workers=1)
        self.tasks: list[tuple[Future[Any], set[str]]] = []     # each with the names of the tables that it was given
        self.stand_ins: dict[object, Callable[[], object]] = {}     # for each task, its step in this session
        self.inputs: set[int] = set()       # the OIDs of the user's relations that have been read
        self.connection = connection
        self.connection.autocommit = True
        self.connection.notices = Notices()     # type: ignore[assignment]
        self.cursor = self.connection.cursor()
        if not is_private:
            self.run("BEGIN ISOLATION LEVEL READ COMMITTED")

        self.users_settings: dict[str, str] = self.pairs(
            "SELECT name, pg_catalog.current_setting(name) FROM pg_catalog.unnest(%s) name", ["search_path", *TUNING])
        self.set({"search_path": "pg_catalog, pg_temp"})
        schemas = self.find_extensions(["postgis", "doap", "postgis_raster"] if rasters else ["postgis", "doap"])
        self.postgis = schemas[0]
        self.systems = f"{self.postgis}.spatial_ref_sys".replace("%", "%%")   # for statements that have parameters
        self.set({**TUNING, **SETTINGS, "search_path": ", ".join([*schemas, "pg_temp"]),
                  "doap.progress_interval": "200" if console.state.live else "5000"})

    def set(self, settings: dict[str, str]) -> None:
        """Those that this server does not know are left out."""
        self.run("""SELECT pg_catalog.set_config(name, value, %s)
                    FROM ROWS FROM (pg_catalog.unnest(%s), pg_catalog.unnest(%s)) settings (name, value)
                    WHERE pg_catalog.current_setting(name, true) IS NOT NULL OR pg_catalog.starts_with(name, 'doap.')
                 """, not self.is_private, [*settings], [*settings.values()])

    def find_extensions(self, names: list[str]) -> list[str]:
        """Check that all is there that a run needs. Returns the quoted name of each one's schema."""
        found = self.pairs("SELECT extname, extnamespace::regnamespace::text FROM pg_catalog.pg_extension")
        for name in reversed(names):
            if name not in found:
                raise Refusal(f"the database lacks the extension {name}. "
                              f"Have a superuser run: CREATE EXTENSION {name} CASCADE")
        version = self.value("SELECT extversion FROM pg_catalog.pg_extension WHERE extname = 'doap'")
        if release_of(version) < release_of(__version__):
            raise Refusal(f"the database has doap {version}, and this needs {__version__}. "
                          "Have a superuser run: ALTER EXTENSION doap UPDATE")
        if self.value("SELECT NOT has_database_privilege(current_database(), 'TEMP') "
                      "OR current_setting('transaction_read_only')::bool"):
            raise Refusal("the work is done in temporary tables, which you may not make in this database. "
                          "Ask for the privilege TEMPORARY on one that is not read-only.")
        return [found[name] for name in names]

    def commit(self) -> None:
        """End a run that has gone well. Any other ends with its connection, which rolls it back."""
        if not self.is_private:
            self.run("COMMIT")

    def run(self, statement: str, *parameters: object, **named: object) -> int:
        """Returns the number of rows affected."""
        self.cursor.execute(statement, parameters or named or None)
        return int(self.cursor.rowcount)

    def rows(self, query: str, *parameters: object, **named: object) -> list[tuple[Any, ...]]:
        """For rows that are taken apart at once. Those that are passed on come from fetch."""
        self.run(query, *parameters, **named)
        return self.cursor.fetchall()

    def fetch(self, record: type[Record], query: str, *parameters: object, **named: object) -> list[Record]:
        """The query has a column for each field of the record, in order."""
        return list(map(record._make, self.rows(query, *parameters, **named)))

    def pairs(self, query: str, *parameters: object, **named: object) -> dict[Any, Any]:
        """The second column by the first."""
        return {key: value for key, value in self.rows(query, *parameters, **named)}

    def values(self, query: str, *parameters: object, **named: object) -> list[Any]:
        """The only column."""
        return [value for value, in self.rows(query, *parameters, **named)]

    def value(self, query: str, *parameters: object, **named: object) -> Any:
        return self.rows(query, *parameters, **named)[0][0]

    def count(self, table: Table, where: str = "true") -> int:
        return int(self.value(f"SELECT count(*) FROM {table} WHERE {where}"))

    def extent(self, table: Table | str) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        west, south, east, north = self.rows("SELECT ST_XMin(box), ST_YMin(box), ST_XMax(box), ST_YMax(box) "
                                             f"FROM (SELECT ST_Extent(geom) FROM {table}) extent (box)")[0]
        return west, south, east, north

    def columns(self, query: str) -> list[Column]:
        self.run(f"{query} LIMIT 0")
        return self.last_columns()

    def last_columns(self) -> list[Column]:
        """Those of the latest query."""
        return [Column(column[0], column[1]) for column in self.cursor.description]

    def shown(self, statement: str) -> str:
        """A statement with each table called by its label."""
        return re.sub(rf"{re.escape(self.prefix)}(\w+)_\d+", r"\1", statement)

    def create(self, kind: type[Kind]) -> Kind:
        """A new table with no rows."""
        table, columns = kind(f"{self.prefix}{kind.label}_{next(serial_numbers)}"), ", ".join(kind.definitions())
        self.run(f"CREATE UNLOGGED TABLE {table} ({columns})" if self.is_private else
                 f"CREATE TEMP TABLE {table} ({columns}) ON COMMIT DROP")
        return table

    def make(self, kind: type[Kind], query: str, *parameters: object, **named: object) -> Kind:
        """A new table of a query's rows. Columns go by their names."""
        table, names = self.create(kind), ", ".join(kind.names(required=True))
        self.run(f"INSERT INTO {table} ({names}) SELECT {names} FROM ({query}) made", *parameters, **named)
        return table

    def store(self, kind: type[Kind], rows: Iterable[Sequence[object]]) -> Kind:
        """A new table of rows from Python, which have its leading columns. None and empty text become NULL."""
        table, rest = self.create(kind), iter(rows)
        if first := next(rest, None):
            self.cursor.copy_expert(f"COPY {table} ({', '.join(kind.names()[:len(first)])}) FROM STDIN (FORMAT csv)",
                                    RowReader(chain([first], rest)))
        return table

    def store_csv(self, kind: type[Kind], text: str) -> Kind:
        """The same for rows that as_csv has written, which have all its columns."""
        table = self.create(kind)
        self.cursor.copy_expert(f"COPY {table} FROM STDIN (FORMAT csv)", io.BytesIO(text.encode()), 1 << 20)
        return table

    def index(self, table: Table) -> None:
        """Prepare a table for spatial joins. A search reads whole pages of the index, so they are left thin.

        Buffering keeps PostgreSQL from building it by a sort, which makes a tree that takes twice as long to search.
        """
        self.run(f"CREATE INDEX ON {table} USING gist (geom) WITH (fillfactor = 12, buffering = on)")

    def index_by(self, table: Table, column: str) -> None:
        """Prepare a table for many queries that each ask for a few values of a column."""
        self.run(f"CREATE INDEX ON {table} ({column}) WHERE {column} IS NOT NULL; ANALYZE {table} ({column})")

    def change(self, table: Table, statement: str, *parameters: object, **named: object) -> int:
        """Run a statement that changes a table, once every task that was given the table is done."""
        for task, tables in self.tasks:
            if table.name in tables:
                task.result()
        return self.run(statement, *parameters, **named)

    def aside(self, step: Callable[Concatenate["Database", Arguments], Result], *arguments: Arguments.args,
              **named: Arguments.kwargs) -> Future[Result]:
        """Start a step in the second session if there is one, and otherwise do it now."""
        task: Future[Result] = Future()
        if self.helper:
            task = self.helping.submit(partial(step, self.helper, *arguments, **named))
            self.stand_ins[task] = partial(step, self, *arguments, **named)
        else:
            task.set_result(step(self, *arguments, **named))
        self.tasks.append((task, {table.name for table in (*arguments, *named.values()) if isinstance(table, Table)}))
        return task

    def finish(self, task: Future[Result]) -> Result:
        """The result of a step that was set aside. If the second session has not come to it yet, this one does it."""
        if not task.cancel():
            return task.result()
        self.tasks = [(other, tables) for other, tables in self.tasks if other is not task]
        return cast(Result, self.stand_ins[task]())

    @contextmanager
    def live_notices(self) -> Iterator[None]:
        """Waiting in Python lets notices through while a statement runs. Meanwhile no rows may be stored."""
        psycopg2.extensions.set_wait_callback(psycopg2.extras.wait_select)
        try:
            yield
        finally:
            psycopg2.extensions.set_wait_callback(None)

    @contextmanager
    def savepoint(self) -> Iterator[None]:
        """After an error in this, the database can still be asked what went wrong."""
        if self.is_private:
            yield
            return
        self.run("SAVEPOINT attempt")
        try:
            yield
        except psycopg2.Error:
            if not self.connection.closed:
                self.run("ROLLBACK TO attempt")
            raise
        self.run("RELEASE attempt")

    @contextmanager
    def as_user(self) -> Iterator[None]:
        """For a user's own query: names mean what they do to the user, and nothing can be written."""
        self.run("SAVEPOINT reading; SET LOCAL transaction_read_only = on")
        self.set(self.users_settings)
        yield
        # The locks tell what was read, even by way of views and functions.
        self.inputs.update(self.values(
            "SELECT relation FROM pg_catalog.pg_locks WHERE pid = pg_catalog.pg_backend_pid() AND relation > 0"))
        self.run("ROLLBACK TO reading; RELEASE reading")
