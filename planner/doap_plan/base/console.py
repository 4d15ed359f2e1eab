"""What the user sees while the program runs.

On a terminal the step at hand stands on a last line, with a bar where its share is known. Anywhere else there are
only plain lines.
"""

import re
import shutil
import sys
from dataclasses import dataclass, field

from .secrecy import without_passwords

BAR = 20


@dataclass
class State:
    quiet: bool = False
    live: bool = False          # the last line may be drawn again
    spellings: dict[str, str] = field(default_factory=dict)     # of options, if the user gives them otherwise
    step: str = ""
    status: str = ""


state = State()


def start(quiet: bool) -> None:
    state.quiet = quiet
    state.live = sys.stdout.isatty() and not quiet
    # A name in a map may have letters that the terminal lacks.
    sys.stdout.reconfigure(errors="replace")  # type: ignore[attr-defined]


def use_spellings(spellings: dict[str, str]) -> None:
    """From now on an option such as --to is called what this says, as for the variables of make."""
    state.spellings = spellings


def worded(text: str) -> str:
    """Text with options named as the user gives them, and with nothing in it that a terminal would obey."""
    text = re.sub(r"(?<![\w-])--[\w-]+", lambda found: state.spellings.get(found[0], found[0]), text)
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def write(lines: str, status: str) -> None:
    if state.quiet:
        return
    if state.live:
        lines = f"\r\033[K{lines}{status[:shutil.get_terminal_size().columns - 1]}"
    state.status = status
    try:
        print(lines, end="", flush=True)
    except BrokenPipeError:
        state.quiet = True


def say(line: str = "") -> None:
    write(worded(line) + "\n", state.status)


def step(name: str) -> None:
    state.step = name
    write("" if state.live else f"{name}...\n", f"{name}...")


def progress(notice: str) -> None:
    """Show a notice such as "still scoring links: 40% done"."""
    if not state.live:
        say(f"  {notice}")
    elif found := re.match(r"still (.*): (\d+)% done", notice):
        done = BAR * int(found[2]) // 100
        write("", f"{state.step} [{'#' * done}{'.' * (BAR - done)}] {found[2]}% {found[1]}")


def finish() -> None:
    write("", "")


def complain(message: str) -> int:
    """Print why the program stops, and return its exit status."""
    finish()
    print("doap-plan:", worded(without_passwords(message.strip())), file=sys.stderr, flush=True)
    return 1
