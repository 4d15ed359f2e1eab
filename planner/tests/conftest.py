"""One private cluster serves the tests of each process. The command is run on it as a role with no rights."""

import os
import subprocess
import sys
import tempfile
import traceback
from contextlib import closing
from pathlib import Path

import psycopg2
import pytest
from osgeo import ogr

from doap_plan import command
from doap_plan.command import dispatch, run     # noqa: F401; imported here once, and not in each run

COMMAND = [sys.executable, "-B", "-m", "doap_plan"]
PASSWORD = "not-to-be-seen"

os.environ["PYTHONPATH"] = str(Path(__file__).parents[1])
ogr.UseExceptions()


def sql(conninfo, statement):
    with closing(psycopg2.connect(conninfo)) as connection:
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else None


@pytest.fixture(scope="session")
def superuser():
    with subprocess.Popen([*COMMAND, "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        conninfo = server.stdout.readline().strip()
        sql(conninfo, "CREATE ROLE analyst LOGIN; GRANT CREATE ON DATABASE postgres TO analyst; "
                      "GRANT CREATE ON SCHEMA public TO analyst")
        yield conninfo


@pytest.fixture(scope="session")
def database(superuser):
    return f"{superuser} user=analyst password={PASSWORD}"


def run_command(arguments, folder):
    """Like subprocess.run on the command, but in a fork of this process, which has its libraries loaded."""
    with tempfile.TemporaryFile("w+") as printed, tempfile.TemporaryFile("w+") as errors:
        if not (child := os.fork()):
            status = 1
            try:
                sys.stdout, sys.stderr = (open(os.dup2(file.fileno(), number), "w", closefd=False)
                                          for number, file in ((1, printed), (2, errors)))
                os.chdir(folder)
                status = command.main(arguments)
            except SystemExit as stop:
                status = stop.code
            except BaseException:
                traceback.print_exc()
            finally:
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(status)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        printed.seek(0)
        errors.seek(0)
        return subprocess.CompletedProcess(arguments, status, printed.read(), errors.read())


class Result:
    def __init__(self, process, out):
        self.status, self.printed, self.errors = process.returncode, process.stdout, process.stderr
        self.page, self.geopackage = out.with_suffix(".html"), out.with_suffix(".gpkg")

    def rows(self, layer):
        file = ogr.Open(str(self.geopackage))
        return [{**row.items(), "geom": row.GetGeometryRef() and row.GetGeometryRef().Clone()}
                for row in file.GetLayer(layer)]

    def column(self, layer, name):
        """Sorted, with numbers rounded and NULLs last."""
        values = [round(row[name]) if isinstance(row[name], float) else row[name] for row in self.rows(layer)]
        return sorted(values, key=lambda value: (value is None, value))

    @property
    def today(self):
        return self.column("effect", "before")

    @property
    def links(self):
        return [(round(row["length"]), round(row["gain"]), round(row["build_cost"], -2), row["crosses"])
                for row in self.rows("links")]

    @property
    def schemes(self):
        return [(row["kinds"], round(row["length"]), round(row["gain"]), round(row["build_cost"], -2))
                for row in self.rows("schemes")]


@pytest.fixture
def save(tmp_path):
    def save(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name
    return save


@pytest.fixture
def attempt(database, tmp_path, save):
    """Runs the command on a map or a file. Options are keywords. A switch is True, and a list is given in turn."""
    def attempt(data, forked=True, **options):
        options = {"database": database, "out": tmp_path / "out", **options}
        arguments = [f"--{name.replace('_', '-')}" + f"={value}" * (value is not True)
                     for name, given in options.items()
                     for value in (given if isinstance(given, list) else [given]) if value is not None]
        arguments.append(str(save("town.osm", data.xml()) if hasattr(data, "xml") else data))
        return Result(run_command(arguments, tmp_path) if forked else
                      subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, cwd=tmp_path),
                      Path(options["out"]))
    return attempt


@pytest.fixture
def plan(attempt):
    def plan(data, **options):
        result = attempt(data, **options)
        assert (result.status, result.errors) == (0, "")
        assert "WARNING" not in result.printed and "NOTICE" not in result.printed
        return result
    return plan


@pytest.fixture
def refusal(attempt):
    """The message. Nothing may have been written."""
    def refusal(data, **options):
        result = attempt(data, **options)
        assert result.status == 1 and result.errors.startswith("doap-plan: ") and "Traceback" not in result.errors
        assert not result.page.exists() and not [*result.page.parent.glob(".doap-*")]
        return result.errors
    return refusal
