"""The command doap-plan."""

import argparse
import sys

from . import console
from .messages import Refusal, cause_of
from .options import parse
from .supervisor import Stopped, Supervisor, catch_signals


def serve() -> int:
    from .cluster import Cluster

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
    from .profile_file import show_profile
    from .run import plan
    from .settings import check_for_passwords, read_settings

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
        if cause := cause_of(error):
            return console.complain(cause)
        if isinstance(error, (Refusal, OSError)):
            return console.complain(str(error))
        raise
