"""Through pgbouncer in transaction mode, where other clients get the same connections to the server."""

import os
import subprocess
import tempfile
import threading
import time
from contextlib import closing, suppress
from pathlib import Path

import psycopg2
import pytest

from conftest import sql
from maps import EAST, NORTH, SRID, TODAY, horseshoe

SESSION = """SELECT name, setting FROM pg_settings WHERE name !~ '^(doap|postgis|plpgsql|application)' UNION ALL
             SELECT relname, NULL FROM pg_class WHERE relnamespace = pg_my_temp_schema() ORDER BY 1"""


@pytest.fixture(params=[1, 3], ids="{} connections".format)
def pool(request, database):
    """Its socket is in a folder of its own. pgbouncer will not run as root."""
    server = psycopg2.extensions.parse_dsn(database)["host"]
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o777)
        Path(folder, "pool.ini").write_text(
            f"[databases]\npostgres = host={server} user=analyst\n[pgbouncer]\nunix_socket_dir = {folder}\n"
            f"auth_type = any\npool_mode = transaction\ndefault_pool_size = {request.param}\n"
            "server_round_robin = 1\n")
        account = {"user": "postgres"} if os.geteuid() == 0 else {}
        with subprocess.Popen(["/usr/sbin/pgbouncer", "--quiet", f"{folder}/pool.ini"], **account) as pgbouncer:
            conninfo = f"host={folder} port=6432 dbname=postgres user=analyst"
            for _ in range(200):
                with suppress(psycopg2.OperationalError):
                    sql(conninfo, "SELECT 1")
                    break
                time.sleep(0.05)
            yield conninfo
            pgbouncer.terminate()


@pytest.fixture
def neighbours(pool):
    """Two clients that keep writing to tables with the names of the planner's. Yields how many rows they wrote."""
    def work():
        with closing(psycopg2.connect(pool)) as connection:
            while not stop.wait(0.002):
                with connection:
                    connection.cursor().execute("INSERT INTO destinations VALUES (1); SELECT pg_sleep(0.002)")
                written.append(1)

    sql(pool, f"""CREATE TABLE destinations (n int);
                  CREATE TABLE ways AS SELECT ST_Transform(ST_Point({EAST + 117}, {NORTH} + y, {SRID}), 4326) AS geom
                                       FROM unnest('{{100, 200, 660}}'::int[]) y""")
    stop, written, threads = threading.Event(), [], [threading.Thread(target=work) for _ in range(2)]
    for thread in threads:
        thread.start()

    def finish():
        assert all(thread.is_alive() for thread in threads)
        stop.set()
        for thread in threads:
            thread.join()
        return len(written)

    yield finish
    stop.set()
    sql(pool, "DROP TABLE destinations, ways; DROP SCHEMA IF EXISTS pooled CASCADE")


def test_runs_share_a_pool_and_leave_nothing_on_it(plan, attempt, pool, neighbours):
    session, ways = sql(pool, SESSION), sql(pool, "TABLE ways")
    for _ in range(2):
        assert plan(horseshoe(), database=pool, origins="ways", schema="pooled", forked=False).today == TODAY
        assert attempt(horseshoe(), database=pool, origins="SELECT 1 / 0", forked=False).status == 1
    written = neighbours()
    assert sql(pool, "SELECT count(*) FROM public.destinations") == [(written,)] and written > 0
    assert sql(pool, "TABLE public.ways") == ways and sql(pool, "SELECT gain FROM pooled.links") == [(3,)]
    assert [set(sql(pool, SESSION)) - set(session) for _ in range(6)] == [set()] * 6
