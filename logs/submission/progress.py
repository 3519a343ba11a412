"""Reports the progress of a check or an export to whoever started it."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Called with the steps done and their total. It may raise an exception to cancel the work."""


class StepCounter:
    """Counts the steps of one job. The total is an upper bound, which `finish` jumps to."""

    def __init__(self, progress: Progress | None, total: int) -> None:
        self._progress, self._total = progress, total
        self._report(0)

    def step(self) -> None:
        self._report(min(self._done + 1, self._total))

    def finish(self) -> None:
        self._report(self._total)

    def _report(self, done: int) -> None:
        self._done = done
        if self._progress:
            self._progress(done, self._total)
