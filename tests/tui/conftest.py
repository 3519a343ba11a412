import pytest

from tests.support import MIE, jst, make_book
from tests.tui.operator import Operator, Time


@pytest.fixture
async def sit(tmp_path, monkeypatch):
    """Opens a log on the pages alone, with no terminal and a clock that the test moves."""
    monkeypatch.setattr("tui.operating.desk.is_synchronised", lambda: True)
    monkeypatch.setattr("tui.operating.desk.DEBIAN_MASTER", tmp_path / "absent")
    operators = []

    def sit(setup=MIE, qsos=(), at="2024-05-05 08:42", path=None, **more):
        path = path or make_book(tmp_path, setup, qsos, f"log{len(operators)}.jsonl").path
        operators.append(Operator(path, Time(jst(at)), **more))
        return operators[-1]

    yield sit
    for operator in operators:
        await operator.session.finish()
