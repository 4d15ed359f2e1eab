"""The command itself: what it prints, how it stops, and what it leaves."""

import os
import pty
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from conftest import COMMAND, sql
from doap_plan import __version__
from doap_plan.base import console
from doap_plan.database.session import Notices
from doap_plan.command.options import TAKES_VALUE, variable_of
from maps import TODAY, Map, horseshoe, wkt

SLOW = ["--objective=mean", "--length=3000", "--spacing=2"]


def run(*arguments, **environment):
    return subprocess.run([*arguments], capture_output=True, text=True, env={**os.environ, **environment})


def test_help_and_version():
    assert run(*COMMAND, "--version").stdout == f"doap-plan {__version__}\n"
    assert "examples:" in run(*COMMAND, "--help").stdout
    assert "[obstacles.wall]" in run(*COMMAND, "--show-profile").stdout


def test_every_option_is_in_the_manual():
    manual = (Path(__file__).parents[2] / "docs" / "doap-plan.md").read_text()
    assert [name for name in TAKES_VALUE if f"`--{name}" not in manual] == []


def test_the_private_cluster_and_quiet(plan):
    result = plan(horseshoe(), database=None, quiet=True)
    assert (result.today, result.printed) == (TODAY, "")


def test_the_variables_of_make_plan(save, database, tmp_path):
    variables = {"DATABASE": database, "OUT": str(tmp_path / "out"), "HORIZON": "250", "ALONE": "yes", "LENGHT": "5"}
    result = run(*COMMAND[:-1], "doap_plan.command.make", DOAP_DATA=str(save("town.osm", horseshoe().xml())),
                 DOAP_GIVEN=" ".join(variables), **variables)
    assert "no variable LENGHT, so it is ignored. Did you mean LENGTH?" in result.stderr
    assert "within 250 m" in result.stdout and "doap_invest_rank" in result.stdout
    assert f"{variable_of('terrain')} takes a raster" in result.stdout


def test_make_plan_asks_for_everyday_trips(save, database, tmp_path):
    variables = {"DATABASE": database, "OUT": str(tmp_path / "out"), "TO": "everyday", "WEIGHT": "all", "COUNT": "kids",
                 "ORIGINS": str(save("people.csv", f"wkt,all,kids\n{wkt('POINT', '117 100')},5,2\n"))}
    result = run(*COMMAND[:-1], "doap_plan.command.make", DOAP_DATA=str(save("town.osm", horseshoe().xml())),
                 DOAP_GIVEN=" ".join(variables), **variables)
    assert "most shorten everyday trips" in result.stdout and "Among them: 2 kids." in result.stdout


def test_only_a_terminal_gets_a_line_that_is_drawn_again(plan, save, database, tmp_path):
    printed = plan(horseshoe().way("0 0,0 -9", "highway=path", name="Bell\x7f\x9b")).printed
    assert "Searching for the best links...\n" in printed and not {"\r", "\033", "\x9b"} & set(printed)
    terminal, device = pty.openpty()
    with subprocess.Popen([*COMMAND, tmp_path / "town.osm", "--database", database], stdout=device, cwd=tmp_path):
        seen = b""
        while b"The layers are in" not in seen:
            seen += os.read(terminal, 65536)
    assert b"\r\033[KSearching for the best links..." in seen


def test_progress_is_a_bar_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(console, "state", console.State(live=True, step="Searching"))
    Notices().append("NOTICE:  still bounding links: 35% done\nDETAIL:  Links tried so far: 9.\n")
    assert capsys.readouterr().out == "\r\033[KSearching [#######.............] 35% bounding links"


def test_ctrl_c_during_the_imports_prints_nothing(save, tmp_path):
    save("osmium.py", "import os, signal\nos.kill(os.getpid(), signal.SIGINT)")
    result = run("env", "--default-signal=INT", *COMMAND, "town.osm",
                 PYTHONPATH=f"{tmp_path}:{os.environ['PYTHONPATH']}")
    assert (result.returncode, result.stderr) == (-signal.SIGINT, "")


def test_lengths_that_are_hardly_meant(plan, refusal):
    message = refusal(horseshoe().way("0 0,-20000 0", "highway=track"), length=0.01)
    assert "--length=0.01" in message and "spacing" not in message
    assert "Pass --spacing=" in refusal(horseshoe(), spacing=1e-5)
    assert "--tolerance=500 would take gaps" in refusal(horseshoe(), tolerance=500)
    assert "ways that are 30 m apart count as joined" in plan(horseshoe(), tolerance=30).printed


@pytest.fixture
def long_run(save, tmp_path):
    """Starts a search that takes minutes, and returns once it has printed some words."""
    town = Map().node("0 -10", "amenity=school")
    for i in range(60):
        town.way(f"{50 * i} 0,{50 * i} 3000", "highway=residential tunnel=building_passage").house(50 * i + 20, 2000)
    town.way(",".join(f"{50 * i} 0" for i in range(60)), "highway=residential")
    data = save("town.osm", town.xml())

    def long_run(words, *options):
        process = subprocess.Popen([*COMMAND, data, *SLOW, *options], cwd=tmp_path, text=True, start_new_session=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                   env={**os.environ, "TMPDIR": scratch})
        assert any(words in line for line in process.stdout)
        return process

    with tempfile.TemporaryDirectory() as scratch:
        os.chmod(scratch, 0o755)
        yield long_run
        assert os.listdir(scratch) == [] and os.listdir(tmp_path) == ["town.osm"]
        assert scratch not in run("ps", "-eo", "args").stdout + run("sh", "-c", "readlink /proc/*/cwd").stdout


@pytest.mark.parametrize("words", ["Reading", "Working out", "SELECT * FROM doap_invest"])
@pytest.mark.parametrize("number, send, times", [(signal.SIGINT, os.killpg, 3), (signal.SIGTERM, os.kill, 1),
                                                 (signal.SIGTERM, os.killpg, 1)])
def test_a_signal_stops_it_and_nothing_is_left(long_run, words, number, send, times):
    process = long_run(words)
    for _ in range(times):
        send(process.pid, number)
        time.sleep(0.01)
    assert (process.communicate(timeout=30)[1], process.returncode) == ("", -number)


def test_a_signal_cancels_the_query_in_a_database(long_run, database):
    process = long_run("SELECT * FROM doap_invest", "--database", database)
    time.sleep(0.3)
    process.terminate()
    assert process.wait(timeout=30) == -signal.SIGTERM
    for _ in range(100):
        if not sql(database, "SELECT FROM pg_stat_activity WHERE application_name = 'doap-plan'"):
            return
        time.sleep(0.05)
    pytest.fail("the search goes on")
