"""Does what the command line asks for, and turns any failure into a message."""

import argparse
import sys

from ..base import Refusal, Stopped, Supervisor, catch_signals, console, shortage_in
from .options import parse


def serve() -> int:
    from ..database import Cluster

    catch_signals()
    with Supervisor() as supervisor:
        cluster = Cluster(supervisor.folder())
        supervisor.on_exit(cluster.stop)
        cluster.start(rasters=True)
        print(cluster.conninfo, flush=True)
        sys.stdin.read()
    return 0


def dispatch(options: argparse.Namespace) -> int:
    """Signals are caught only once all is imported, as a library would take that for a failure to load."""
    from ..profiles import show_profile
    from .run import plan
    from .settings import read_settings
    from .values import check_for_passwords

    check_for_passwords(options)
    if options.show_profile:
        print(show_profile(options.profile), end="")
        return 0
    if options.serve:
        return serve()
    settings = read_settings(options)
    catch_signals()
    with Supervisor() as supervisor:
        return plan(settings, supervisor)


def run_command(arguments: list[str]) -> int:
    options = parse(arguments)
    console.start(options.quiet)
    try:
        return dispatch(options)
    except ModuleNotFoundError as error:
        return console.complain(f"{error}. On Debian, install python3-gdal, python3-pyosmium and python3-psycopg2.")
    except Stopped as stop:
        return stop.end()
    except Exception as error:
        if shortage := shortage_in(error):
            return console.complain(shortage)
        if isinstance(error, (Refusal, OSError)):
            return console.complain(str(error))
        raise
