"""The plugin's zip is installed into a fresh profile, which has saved connections to a private cluster."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

import psycopg2
import pytest

ROOT = Path(__file__).parents[2]
EAST, NORTH = 500_000, 5_000_000
# Debian 12 wraps the program in a script that passes an option which it does not know.
QGIS_PROCESS = shutil.which("qgis_process.bin") or "qgis_process"


def sql(conninfo, statement):
    with closing(psycopg2.connect(conninfo)) as connection:
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else None


@pytest.fixture(scope="session")
def commands(tmp_path_factory):
    """A folder that has doap-plan."""
    folder = tmp_path_factory.mktemp("bin")
    (folder / "doap-plan").write_text(
        f'#!/bin/sh\nPYTHONPATH="{ROOT}/planner" exec {sys.executable} -B -m doap_plan "$@"\n')
    (folder / "doap-plan").chmod(0o755)
    return folder


@pytest.fixture(scope="session")
def locales():
    """A folder that has German, which the server's user can read."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", f"{folder}/de_DE.UTF-8"], check=True)
        yield folder


@pytest.fixture(scope="session")
def superuser(commands, locales):
    """The role reader can make nothing. The extension is in a schema that is not on its path."""
    with subprocess.Popen([commands / "doap-plan", "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True, env={**os.environ, "LOCPATH": locales, "LANGUAGE": ""}) as server:
        conninfo = server.stdout.readline().strip()
        assert conninfo, "the server did not start"
        sql(conninfo, """CREATE ROLE reader LOGIN; REVOKE TEMP ON DATABASE postgres FROM PUBLIC;
                         DROP EXTENSION doap; CREATE SCHEMA "do'ap"; CREATE EXTENSION doap SCHEMA "do'ap";
                         GRANT USAGE ON SCHEMA "do'ap" TO reader""")
        yield conninfo


@pytest.fixture(scope="session")
def environment(tmp_path_factory, superuser):
    home = tmp_path_factory.mktemp("qgis")
    profile = home / "profiles" / "default"
    with zipfile.ZipFile(os.environ["DOAP_PLUGIN"]) as plugin:
        plugin.extractall(profile / "python" / "plugins")
    host = psycopg2.extensions.parse_dsn(superuser)["host"]
    settings = "[PostgreSQL]\n" + "".join(
        f"connections\\{name}\\{key}={value}\n"
        for name, place, database in (("town", host, "postgres"), ("bare", host, "template1"),
                                      ("gone", home, "postgres"))
        for key, value in {"host": place, "port": 5432, "database": database, "username": "reader",
                           "saveUsername": "true",
                           "password": "not-to-be-seen", "savePassword": "true"}.items())
    (profile / "QGIS").mkdir()
    for version in "34":
        (profile / "QGIS" / f"QGIS{version}.ini").write_text(settings)
    environment = {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(home), "QT_QPA_PLATFORM": "offscreen",
                   "HOME": str(home),
                   "XDG_RUNTIME_DIR": str(home), "PATH": "/usr/bin:/bin", "PYTHONDONTWRITEBYTECODE": "1"}
    subprocess.run([QGIS_PROCESS, "plugins", "enable", "doap"], env=environment, check=True, capture_output=True)
    return environment


@pytest.fixture
def layer(tmp_path):
    """Saves features as a file in zone 31 of UTM. Each is points such as "0 0,10 0" and its fields."""
    def layer(name, *features):
        def geometry(text):
            points = [[EAST + float(x), NORTH + float(y)] for x, y in map(str.split, text.split(","))]
            return {"type": "LineString" if points[1:] else "Point", "coordinates": points if points[1:] else points[0]}

        path = tmp_path / f"{name}.geojson"
        path.write_text(json.dumps({
            "type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32631"}},
            "features": [{"type": "Feature", "geometry": geometry(text), "properties": fields}
                         for text, fields in features]}))
        return path
    return layer


@pytest.fixture
def start(environment, tmp_path):
    def start(algorithm, path="", **parameters):
        given = {"CONNECTION": "town", "OUTPUT": tmp_path / "output.geojson", **parameters}
        (tmp_path / "output.geojson").unlink(missing_ok=True)
        return subprocess.Popen([QGIS_PROCESS, "run", f"doap:{algorithm}", "--",
                                 *(f"{name}={value}" for name, value in given.items() if value is not None)],
                                env={**environment, "PATH": f"{path}:{environment['PATH']}".lstrip(":")}, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, start_new_session=True)
    return start


class Result:
    def __init__(self, process, folder):
        self.log = process.communicate(timeout=120)[0]
        self.failed, self.folder = process.returncode != 0, folder
        assert "not-to-be-seen" not in self.log and "Traceback" not in self.log

    def features(self, name="output"):
        assert not self.failed, self.log
        return json.loads((self.folder / f"{name}.geojson").read_text())["features"]

    def rows(self, *fields, name="output"):
        return [tuple(round(value) if isinstance(value, float) else value
                      for value in map(row["properties"].get, fields))
                for row in self.features(name)]


@pytest.fixture
def run(start, tmp_path):
    return lambda algorithm, **parameters: Result(start(algorithm, **parameters), tmp_path)
