"""Queues of the QSOs that claim the same station or multiplier. The first gets the credit."""

from bisect import bisect_left, insort
from collections.abc import Callable
from operator import attrgetter
from typing import Any

from rules.model.qso import Qso

Rank = Callable[[Qso], Any]
"""The key by which a queue is sorted."""

BY_TIME: Rank = attrgetter("time", "sequence", "id")  # Qso.order, without a Python call


def enqueue(
    queues: dict[str, list[Qso]], key: str, qso: Qso, rank: Rank = BY_TIME
) -> tuple[Qso | None, Qso | None]:
    """Add a QSO to a queue. Return the old and the new head if that changed, else two Nones."""
    queue = queues.get(key)
    if queue is None:
        queues[key] = [qso]
        return None, qso
    head = queue[0]
    if rank(queue[-1]) < rank(qso):
        queue.append(qso)
    else:
        insort(queue, qso, key=rank)
    return (None, None) if queue[0] is head else (head, qso)


def dequeue(
    queues: dict[str, list[Qso]], key: str, qso: Qso, rank: Rank = BY_TIME
) -> tuple[Qso | None, Qso | None]:
    """Remove a QSO from its queue. Return the old and the new head, as `enqueue` does."""
    queue = queues[key]
    # A preview takes back the newest, which needs no search.
    index = len(queue) - 1 if queue[-1] is qso else bisect_left(queue, rank(qso), key=rank)
    del queue[index]
    if not queue:
        del queues[key]
    return (None, None) if index else (qso, queue[0] if queue else None)
