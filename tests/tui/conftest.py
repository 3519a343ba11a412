import asyncio
from contextlib import closing

import pytest

from tests.support import MIE, jst, make_book
from tests.tui.harness import Operator, Time


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts the app on a new log, with a clock that the test moves. `path=""` opens no log."""
    monkeypatch.setattr("tui.operating.clock_monitor.is_synchronised", lambda: True)
    monkeypatch.setattr("tui.operating.open_log.DEBIAN_MASTER", tmp_path / "absent")
    operators = []

    def start(setup=MIE, qsos=(), at="2024-05-05 08:42", path=None, **more):
        if path is None:
            path = make_book(tmp_path, setup, qsos, f"log{len(operators)}.jsonl").path
        operators.append(Operator(loop, path, Time(jst(at)), **more))
        return operators[-1]

    with closing(asyncio.new_event_loop()) as loop:
        yield start
        for operator in operators:
            operator.quit()
        loop.run_until_complete(loop.shutdown_default_executor())
