"""Lets the second core do some of Python's work, which threads would not."""

import os
import pickle
import signal
from typing import Callable, TypeVar, cast

from .supervisor import die_with_parent

Product = TypeVar("Product")


def in_another_process(work: Callable[[], Product]) -> Callable[[], Product]:
    """Start some work on a copy of all that is in memory. Returns a function that waits for its result, once."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            die_with_parent(signal.SIGKILL)
            os.close(reading)
            try:
                message = pickle.dumps((work(), None))
            except Exception as error:
                message = pickle.dumps((None, error))
            with open(writing, "wb") as pipe:
                pipe.write(message)
        finally:
            os._exit(0)
    os.close(writing)

    def wait() -> Product:
        with open(reading, "rb") as pipe:
            message = pipe.read()
        if os.waitpid(child, 0)[1] or not message:
            raise MemoryError       # Nothing else ends it.
        result, error = pickle.loads(message)
        if error:
            raise error
        return cast(Product, result)

    return wait
