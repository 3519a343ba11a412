import asyncio
from contextlib import closing

import pytest
from textual.css import stylesheet

from tests.support import MIE, jst, make_book
from tests.tui.harness import Operator, Time
from tui.log_switcher import LogSwitcher
from tui.operating.demo_stations import DemoStations


@pytest.fixture(scope="session", autouse=True)
def css_parsed_once():
    """Lets the apps share their parsed CSS. Textual caches it too, but for one app only."""
    parse, parsed = stylesheet.parse, {}

    def parse_once(*source, variable_tokens, **options):
        variables = ((name, *tokens) for name, tokens in variable_tokens.items())
        key = (*source, *options.items(), *variables)
        if key not in parsed:
            parsed[key] = list(parse(*source, variable_tokens=variable_tokens, **options))
        return parsed[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stylesheet, "parse", parse_once)
        yield


@pytest.fixture
def demo_stations(monkeypatch):
    """Gives every log that is opened the simulated stations of the demo."""
    real = LogSwitcher.open

    def open_with_stations(*arguments):
        session = real(*arguments)
        session.demo = DemoStations(session.entry)
        return session

    monkeypatch.setattr(LogSwitcher, "open", open_with_stations)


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
