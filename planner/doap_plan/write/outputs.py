"""Where the outputs go, and what they must not destroy."""

from pathlib import Path
from typing import NamedTuple

from ..read.sources import Source


class Outputs(NamedTuple):
    page: Path
    geopackage: Path
    schema: str             # or nothing
    overwrite: bool
    inputs: list[Source]    # the streets first
    review_name: str        # of the file that the page saves
    next_command: str       # the same run, with that review
