"""Tells when an error only means that the machine has run out of something. Each library has its own way to say so."""

import os
import re
import tempfile

from .messages import Refusal

NO_MEMORY_LEFT = re.compile(r"out of memory|bad_alloc|(cannot|unable to|could not) allocate|failed to map segment"
                            r"|start new thread|map anonymous shared memory|Resource temporarily unavailable", re.I)
NO_SPACE_LEFT = re.compile("No space left on device|Disk quota exceeded|disk is full")


def is_out_of_memory(error: BaseException) -> bool:
    return isinstance(error, MemoryError) or bool(NO_MEMORY_LEFT.search(str(error)))


def is_out_of_space(error: BaseException) -> bool:
    return bool(NO_SPACE_LEFT.search(str(error)))


def shortage_in(error: BaseException) -> str:
    """What has run out, and the cure. Otherwise nothing. A refusal about the outputs says itself what is full."""
    if is_out_of_memory(error):
        return "memory ran out. Choose a part of the map with --area, or allow the program more memory."
    is_temporary = not isinstance(error, Refusal) or "private cluster" in str(error)
    if is_temporary and is_out_of_space(error):
        folder = os.environ.get("TMPDIR") or tempfile.gettempdir()
        return f"the temporary folder {folder} is full. Make room, or name another in the variable TMPDIR."
    return ""
