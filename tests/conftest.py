import gc
import gettext
import os

import pytest
from hypothesis import HealthCheck, settings

import radio.i18n
import rules.common.i18n

settings.register_profile(
    "noroshi",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.load_profile("noroshi")

# With Python's own thresholds, a quarter of a screen test's time goes into searching for garbage.
gc.set_threshold(100_000, 5, 20)


def pytest_collection_finish():
    """Keep the garbage collector away from the modules and the tests, which stay to the end."""
    gc.freeze()


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Every test has a home folder of its own, and starts in English."""
    folder = tmp_path / "home"
    folder.mkdir()
    for name in list(os.environ):
        if name.startswith(("XDG_", "LC_")) or name in ("LANGUAGE", "NO_COLOR", "TMUX"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(folder))
    monkeypatch.setenv("NOROSHI_CLOCK_FOLDER", str(tmp_path / "clock"))
    monkeypatch.setenv("LANG", "C.UTF-8")
    monkeypatch.setenv("TERM", "xterm-256color")
    yield folder
    rules.common.i18n.use_language("en", gettext.NullTranslations())
    radio.i18n.use_translations(gettext.NullTranslations())


@pytest.fixture
def noroshi(monkeypatch, capsysbinary, tmp_path):
    """Runs the command line in this process: `noroshi("score", "log").out`."""
    from tests.support import Run
    from tui.cli import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        monkeypatch.setattr("sys.argv", ["noroshi", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        result = Run(*capsysbinary.readouterr())
        assert ended.value.code == status, result.err
        return result

    return run
