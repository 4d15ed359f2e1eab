"""Stops at once on a signal, and leaves nothing behind.

The work runs in a child process, which may be deep inside GDAL or libpq, where Python cannot interrupt it. The
parent only waits. It owns all that must be cleaned up, and can kill the child at any moment.
"""

import ctypes
import os
import shutil
import signal
import sys
import tempfile
import traceback
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Callable, Iterator, Optional

from .messages import Refusal

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
PR_SET_PDEATHSIG = 1


class Stopped(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number

    def end(self) -> int:
        """Die of the signal, so that a shell or make knows to stop too."""
        if sys.stderr.isatty():
            print("\r\033[K", end="", file=sys.stderr, flush=True)
        signal.signal(self.number, signal.SIG_DFL)
        os.kill(os.getpid(), self.number)
        return 128 + self.number


def ignore_signals() -> None:
    for number in SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def catch_signals() -> None:
    """The first signal raises Stopped. Later ones are ignored, so that they cannot cut the cleaning short."""
    def stop(number: int, frame: object) -> None:
        ignore_signals()
        raise Stopped(number)

    for number in SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:    # as under nohup
            signal.signal(number, stop)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """A signal that comes meanwhile takes effect afterwards."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def die_with_parent(number: int) -> None:
    """In a new process: get this signal if the parent is killed outright, where the system can do that."""
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, number)


class Supervisor:
    def __init__(self) -> None:
        self.cleaning = ExitStack()
        self.child: Optional[int] = None

    def __enter__(self) -> "Supervisor":
        return self

    def __exit__(self, *failure: object) -> None:
        with uninterrupted():
            if self.child:
                with suppress(ProcessLookupError, ChildProcessError):
                    os.kill(self.child, signal.SIGKILL)
                    os.waitpid(self.child, 0)
            self.cleaning.close()

    def on_exit(self, action: Callable[[], object]) -> None:
        """Actions run in reverse order, once the child is dead."""
        self.cleaning.callback(action)

    def folder(self, within: Optional[Path] = None) -> Path:
        """A private folder that goes away at the end."""
        with uninterrupted():
            try:
                path = Path(tempfile.mkdtemp(prefix=".doap-" if within else "doap.", dir=within))
            except OSError as error:
                if within:
                    raise Refusal(f"cannot write in {within}: {error.strerror}.") from error
                raise
            self.on_exit(lambda: shutil.rmtree(path, ignore_errors=True))
        return path

    def start(self, work: Callable[[], int]) -> None:
        sys.stdout.flush()
        with uninterrupted():
            self.child = os.fork()
            if self.child:
                return
            status = 1
            try:
                ignore_signals()
                die_with_parent(signal.SIGKILL)
                status = work()
                sys.stdout.flush()
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(status)

    def wait(self) -> int:
        """The child's exit status, or minus the signal that killed it."""
        assert self.child
        status = os.waitstatus_to_exitcode(os.waitpid(self.child, 0)[1])
        self.child = None
        return status
