"""The command doap-plan."""

import argparse
import sys
from typing import Optional

from .supervisor import Stopped, Supervisor, catch_signals


def serve(supervisor: Supervisor) -> int:
    from .cluster import Cluster

    cluster = Cluster(supervisor.folder())
    supervisor.on_exit(cluster.stop)
    cluster.start(rasters=True)
    print(cluster.conninfo, flush=True)
    sys.stdin.read()
    return 0


def dispatch(options: argparse.Namespace, supervisor: Supervisor) -> int:
    from .profile import show_profile
    from .run import plan
    from .settings import read_settings

    if options.show_profile:
        print(show_profile(options.profile), end="")
        return 0
    return serve(supervisor) if options.serve else plan(read_settings(options), supervisor)


def main(arguments: Optional[list[str]] = None) -> int:
    """The other modules take a while to import, so signals are caught first."""
    try:
        catch_signals()
        from . import console
        from .messages import Refusal
        from .options import parse

        options = parse(sys.argv[1:] if arguments is None else arguments)
        console.start(options.quiet)
        try:
            with Supervisor() as supervisor:
                return dispatch(options, supervisor)
        except (Refusal, OSError) as error:
            return console.complain(str(error))
        except ModuleNotFoundError as error:
            return console.complain(f"{error}. On Debian, install python3-gdal, python3-pyosmium and python3-psycopg2.")
    except Stopped as stop:
        return stop.end()
