"""The server that a run uses: a saved connection, or else the private cluster of doap-plan."""

from __future__ import annotations

import json
import re
import shutil
import subprocess
import threading
from contextlib import contextmanager
from typing import Any, Iterator

from qgis.core import QgsDataSourceUri, QgsProcessingException, QgsProcessingFeedback, QgsProviderRegistry

from . import compat
from .sql import Sql

VERSION = [0, 4]
NO_SERVER = """Choose a PostgreSQL connection whose database has the extension doap. With Docker, this gives one:
    docker build -t doap . && docker run -d -p 127.0.0.1:5432:5432 -e POSTGRES_PASSWORD=choose-one doap
Run that in doap's sources, and add the connection under PostgreSQL in the Browser panel. Or, on Debian, install the \
package doap-plan, and no connection is needed."""
LOST = "The connection to the database failed or was lost. Check that its server is running, and try it in the " \
       "Browser panel."

# Both QGIS and the server may speak any language, so messages are taken apart by their form. QGIS repeats a query that
# fails, and then gives the state of the connection and what the server said. This marks where the query ends.
END = "/* end of query */"
SERVER_MESSAGE = re.compile(r"([^\W\d]+)\s?:  (.*)", re.S)
PROBE = "doap learns the word for a warning"


class Cancelled(Exception):
    pass


class Server:
    def __init__(self, connection: Any, feedback: QgsProcessingFeedback) -> None:
        self.connection = connection
        self.feedback = feedback
        self.task = ""          # that the progress bar is of
        self.warning = "WARNING"    # in the server's language
        self.thread = threading.get_ident()
        self.uri = QgsDataSourceUri(connection.uri())
        found = {row["extname"]: row for row in self.fetch(
            "SELECT extname, extversion, extnamespace::regnamespace::text AS schema FROM pg_catalog.pg_extension",
            f"SET LOCAL client_min_messages = notice; DO $$ BEGIN RAISE WARNING '{PROBE}'; END $$; ")}
        if "doap" not in found:
            raise QgsProcessingException("The database lacks the extension doap. Have a superuser install it, and run: "
                                         "CREATE EXTENSION doap CASCADE")
        if [int(part) for part in re.findall(r"\d+", found["doap"]["extversion"])[:2]] < VERSION:
            raise QgsProcessingException("The database has an older doap. Have a superuser run: "
                                         "ALTER EXTENSION doap UPDATE")
        self.has_rasters = "postgis_raster" in found
        self.schemas = [found["doap"]["schema"], found["postgis"]["schema"]]

    def holds(self, uri: QgsDataSourceUri) -> bool:
        """Whether a layer's source is in this database, and is read as the same user."""
        def place(own: QgsDataSourceUri) -> list[str]:
            return [own.service(), own.host(), own.port() or "5432", own.database(), own.username(), own.authConfigId()]

        return place(uri) == place(self.uri)

    def pass_on(self, message: str, *details: object) -> None:
        """QGIS logs a notice at once, in the thread that waits for the query."""
        found = SERVER_MESSAGE.search(message)
        if not found or threading.get_ident() != self.thread:
            return
        progress = re.match(r"still (.*): (\d+)% done", found[2])
        if progress:
            self.feedback.setProgress(int(progress[2]))
            if progress[1] != self.task:
                self.task = progress[1]
                self.feedback.setProgressText(self.task.capitalize())
        elif PROBE in found[2]:
            self.warning = found[1]
        elif found[1] == self.warning:
            self.feedback.pushWarning(found[2].strip())
        else:
            self.feedback.pushInfo(found[2].strip())

    def fetch(self, query: str, preamble: str = "") -> list[dict[str, Any]]:
        signal = compat.message_signal()
        signal.connect(self.pass_on, compat.DIRECTLY)
        try:
            rows = self.connection.executeSql(f"{preamble}SELECT row_to_json(r)::text FROM ({query}) r {END}",
                                              self.feedback)
        except Exception as error:      # QGIS 3.22 raises a class that cannot be imported
            if self.feedback.isCanceled():
                raise Cancelled from None
            raise QgsProcessingException(explain(str(error))) from None
        finally:
            signal.disconnect(self.pass_on)
        if self.feedback.isCanceled():
            raise Cancelled
        return [json.loads(row[0]) for row in rows]

    def rows(self, query: Sql) -> list[dict[str, Any]]:
        """Connections are shared, so the settings last only for this statement."""
        self.feedback.pushCommandInfo(query.shown + ";")
        path = ", ".join(self.schemas).replace("'", "''")
        return self.fetch(query.text, f"""
            SET TRANSACTION READ ONLY; SET LOCAL doap.progress_interval = 500; SET LOCAL client_min_messages = notice;
            SELECT set_config('search_path', concat_ws(', ', '{path}', nullif(current_setting('search_path'), '""')),
                              true);
            """)


def explain(message: str) -> str:
    """QGIS's message may repeat the whole query, and the connection string with its password."""
    _, was_sent, rest = message.rpartition(END)
    found = SERVER_MESSAGE.search(rest)
    if not found:
        return LOST
    if not was_sent or re.match(r"\D*[1-9]\D*\[", rest):
        return f"{LOST} The server said: {found[2].splitlines()[0]}"
    # The place in the query, and the query that a function was given, say nothing to the user.
    said = re.split(r"\n(?:\S+ \d+\s?:|QUERY|CONTEXT|.{1000})", found[2])[0]
    return re.sub(r"\n\s*(\[%3)?]\s*$", "", said).strip()


@contextmanager
def open_server(name: str, feedback: QgsProcessingFeedback) -> Iterator[Server]:
    postgres = QgsProviderRegistry.instance().providerMetadata("postgres")
    if name:
        # QGIS's list of connections is shared with its main thread, so this is made from the settings alone.
        connection = postgres.createConnection(name)
        uri = QgsDataSourceUri(connection.uri())
        if not (uri.service() or uri.host() or uri.database()):
            raise QgsProcessingException(f"QGIS has no saved PostgreSQL connection named {name}.")
        yield Server(connection, feedback)
        return

    command = shutil.which("doap-plan")
    if not command:
        raise QgsProcessingException(NO_SERVER)
    feedback.pushInfo("No connection was chosen, so doap-plan starts a private cluster.")
    # The cluster goes away when its input is closed, even if QGIS crashes.
    with subprocess.Popen([command, "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          universal_newlines=True) as process:
        assert process.stdin and process.stdout
        try:
            line = process.stdout.readline()
            if "dbname=" not in line:
                raise QgsProcessingException(f"{line}{process.stdout.read()}\n{NO_SERVER}")
            yield Server(postgres.createConnection(line.strip(), {}), feedback)
        finally:
            process.stdin.close()
            process.wait()
