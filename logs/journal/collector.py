"""Pauses Python's cycle collector during work on a whole log."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keep the cycle collector from running inside a block, or a function that this decorates.

    Such work makes many objects and no cycles. Each full collection that it would set off searches
    the whole log in vain, and stops every thread meanwhile.
    """
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
