"""The debug log of rig traffic. tests/logs/sync/test_end_to_end.py has that of the sync."""

import logging

import pytest

from logs.storage.folders import config_folder
from radio.sim import simulate
from tui.debug_log import debug_log_path, start_debug_log


@pytest.fixture(autouse=True)
def logger():
    logger = logging.getLogger("noroshi")
    yield logger
    logger.setLevel(logging.NOTSET)
    while logger.handlers:
        logger.handlers.pop().close()


@pytest.mark.parametrize(
    ("model", "asked", "answered"),
    [("ic-705", "> FE FE A4 E0", "FE FE E0 A4 03"), ("ts-590", "> 'IF;'", "< 'IF000")],
)
def test_both_directions_are_written(start, tmp_path, model, asked, answered):
    start_debug_log()
    with simulate(model, tmp_path / "rig"):
        start(rig=f"{model}:{tmp_path}/rig").ready().quit()
    text = debug_log_path().read_text()
    assert asked in text and answered in text


def test_it_is_off_unless_the_option_or_the_setting_asks(noroshi):
    noroshi("contests")
    assert not debug_log_path().exists()
    config_folder().mkdir(parents=True)
    (config_folder() / "settings.toml").write_text("debug_log = true")
    noroshi("contests")
    assert "started" in debug_log_path().read_text()


def test_its_size_is_bounded_and_text_stays_on_its_line(logger, monkeypatch):
    monkeypatch.setattr("tui.debug_log.MAX_SIZE", 10_000)
    start_debug_log()
    for _ in range(30):
        logger.debug("\x1b[2J\n" + "x" * 5_000)
    files = sorted(debug_log_path().parent.iterdir())
    assert [file.name for file in files] == ["debug.log", "debug.log.1"]
    assert all(file.stat().st_size < 10_000 and "\x1b" not in file.read_text() for file in files)
