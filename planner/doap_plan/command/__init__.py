"""Where the command starts. This imports next to nothing, as Ctrl-C during an import would give a traceback."""

import signal
import sys


def die_on_interrupt() -> None:
    """Until there is something to clean up, Ctrl-C may simply end the process."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)


def main(arguments: list[str] | None = None) -> int:
    die_on_interrupt()
    from .dispatch import run_command

    return run_command(sys.argv[1:] if arguments is None else arguments)
