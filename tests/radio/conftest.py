from pathlib import Path

import pytest

from radio.sim import KeyLines


@pytest.fixture
def lines(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> KeyLines:
    """The key and PTT lines of any logger that the test starts."""
    watched = KeyLines(tmp_path / "trace")
    for name, value in watched.environment.items():
        monkeypatch.setenv(name, value)
    return watched
