"""Reading the time from an Icom's clock and GPS."""

import subprocess
from datetime import UTC, datetime, timedelta

import pytest

from radio.errors import RadioError
from radio.rig_clocks import CLOCKS
from radio.sim import simulate
from radio.time_sources import icom_clock
from radio.time_sources.icom_clock import parse_offset, parse_position, read_time
from tests.support import require

PLACE = "35 40 80 00 01 01 39 45 00 00 01 00 04 00 00 00 00 00 00 00"


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(icom_clock, "POLL_SECONDS", 0)
    monkeypatch.setattr(icom_clock, "GPS_SECONDS", 0.02)


def rig(replies):
    """Answers each command with its replies in turn, and then with the last. Others are a fault."""
    left = {command: list(data) for command, data in replies.items()}

    async def query(command):
        data = left[command.hex(" ")]
        return bytes.fromhex(data.pop(0) if data[1:] else data[0])

    return query


@pytest.mark.parametrize(
    ("model", "date", "time", "offset", "others"),
    [
        ("ic-7300", "00 94", "00 95", "00 96", {}),
        ("ic-9700", "01 79", "01 80", "01 84", {}),
        ("ic-705", "01 65", "01 66", "01 70", {"1a 05 01 69": ["01"], "23 00": ["ff"]}),
        ("ic-705", "01 65", "01 66", "01 69", {"1a 05 01 70": ["00"], "23 00": ["ff" * 27]}),
    ],
)
async def test_the_clock_is_read_as_its_minute_turns(model, date, time, offset, others):
    replies = {
        f"1a 05 {date}": ["20 26 07 31", "20 26 08 01"],
        f"1a 05 {time}": ["23 59", "23 59", "00 00"],
        f"1a 05 {offset}": ["09 00 00"],
    }
    reading = await read_time(rig(replies | others), CLOCKS[model])
    assert (reading.utc, reading.is_gps) == (datetime(2026, 7, 31, 15, tzinfo=UTC), False)


async def test_gps_is_taken_only_while_its_time_moves():
    times = [f"{PLACE} 20 24 07 20 23 32 45", f"{PLACE} 20 24 07 20 23 32 46"]
    reading = await read_time(rig({"23 00": times}), CLOCKS["ic-705"])
    assert (reading.utc, reading.is_gps) == (datetime(2024, 7, 20, 23, 32, 46, tzinfo=UTC), True)
    stale = {"23 00": times[:1], "1a 05 01 69": ["09 00 00"], "1a 05 01 70": ["05 00 01"]}
    with pytest.raises(RadioError, match="UTC offset"):
        await read_time(rig(stale), CLOCKS["ic-705"])


@pytest.mark.parametrize("date", ["20 00 01 01", "20 26 13 01", "ff ff ff ff", "20 26"])
async def test_a_clock_that_is_not_set_is_refused_at_once(date):
    replies = {"1a 05 00 94": [date], "1a 05 00 95": ["00 05"], "1a 05 00 96": ["09 00 00"]}
    with pytest.raises(RadioError, match="not been set"):
        await read_time(rig(replies), CLOCKS["ic-7300"])


def test_offsets_and_positions():
    assert parse_offset(bytes.fromhex("03 30 01")) == -timedelta(hours=3, minutes=30)
    assert {parse_offset(bytes.fromhex(bad)) for bad in ("0900", "0a0000", "090002")} == {None}
    assert parse_position(bytes.fromhex(PLACE + "ff" * 7)) is None


def test_hamlib_reads_the_same_clock_from_the_simulator(tmp_path):
    """Of the three models, Debian 12's Hamlib can read only this one's clock."""
    rigctl = require("rigctl", "libhamlib-utils")
    with simulate("ic-7300", tmp_path / "rig") as sim:
        sim.clock = lambda: datetime(2026, 8, 1, 12, 5, tzinfo=UTC)
        command = [rigctl, "-m", "3073", "-r", sim.path, "-s", "9600", "get_clock"]
        said = subprocess.run(command, capture_output=True, text=True, timeout=30).stdout
    assert said.startswith("2026-08-01T21:05") and "+09:00" in said
