"""However the logger or its guard ends, the transmitter stops."""

import os
import signal
import time
from collections.abc import Callable
from pathlib import Path

import pytest

from radio.sim import Device, KeyLines, WinKeyerSim, simulate
from tests.radio.helpers import LONG_TEXT, guards, logger, running, together, until


def off_the_air(lines: KeyLines) -> Callable[[], bool]:
    return lambda: not lines.is_on() and not lines.is_on("ptt")


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGHUP, signal.SIGTERM, signal.SIGINT])
async def test_lines_drop_when_the_logger_dies(
    tmp_path: Path, lines: KeyLines, ending: int
) -> None:
    with (
        Device("dtr", tmp_path / "port") as port,
        logger("", port.spec, LONG_TEXT, wpm=5, ptt=True) as victim,
    ):
        await until(lines.is_on)
        os.killpg(victim.pid, ending)  # the whole group, as a terminal would
        await until(off_the_air(lines))


async def test_buffered_text_and_voice_stop_after_kill_9(tmp_path: Path) -> None:
    async def scenario(kind: str, message: str) -> None:
        path = tmp_path / f"{kind}{len(message)}"
        device = WinKeyerSim(path) if kind == "winkeyer" else simulate(kind, path)
        specs = ("", device.spec) if kind == "winkeyer" else (device.spec, "rig")
        device.air.voice_seconds = 600
        # At this speed even the first piece outlasts the wait.
        with device, logger(*specs, message, wpm=5, overwrite_keyer_memory=True) as victim:
            await until(lambda: device.transmitting)
            victim.kill()
            await until(lambda: not device.transmitting)

    await together(
        *(scenario(kind, "0" * 30) for kind in ("ic-705", "ts-590", "k3", "ft-710", "winkeyer")),
        *(scenario(kind, "#1") for kind in ("ic-705", "ft-991a", "ts-890")),
    )


async def test_a_stopped_logger_leaves_nothing_transmitting(
    tmp_path: Path, lines: KeyLines
) -> None:
    async def line_keying() -> None:
        with (
            Device("dtr", tmp_path / "port") as port,
            logger("", port.spec, "00", wpm=40, ptt=True) as victim,
        ):
            await until(lines.edges)
            victim.send_signal(signal.SIGSTOP)
            await until(off_the_air(lines))
            assert len(lines.edges()) == 20

    async def voice() -> None:
        with (
            simulate("ic-705", tmp_path / "rig") as rig,
            logger(rig.spec, "", "#1", voice_limit_s=1) as victim,
        ):
            rig.air.voice_seconds = 600
            await until(lambda: rig.air.played)
            victim.send_signal(signal.SIGSTOP)
            await until(lambda: not rig.transmitting)

    await together(line_keying(), voice())


@pytest.mark.parametrize("mishap", [signal.SIGKILL, signal.SIGTERM, signal.SIGSTOP])
async def test_a_dead_or_frozen_guard_is_replaced(
    tmp_path: Path, lines: KeyLines, mishap: int
) -> None:
    with Device("dtr", tmp_path / "port") as port:
        others = guards()
        async with running(None, port.spec, wpm=60, ptt=True) as controller:
            (guard,) = set(guards()) - set(others)
            controller.send(LONG_TEXT)
            await until(lines.is_on)
            os.kill(guard, mishap)
            await controller.says("CW stopped")
            assert off_the_air(lines)()
            await until(lambda: controller.up)
            before = len(lines.edges())
            controller.send("E")
            await controller.finishes()
            assert len(lines.edges()) == before + 2
        assert set(guards()) <= set(others)


async def test_ptt_drops_when_the_guard_freezes_in_the_tail(
    tmp_path: Path, lines: KeyLines, monkeypatch: pytest.MonkeyPatch
) -> None:
    with Device("dtr", tmp_path / "port") as port:
        async with running(None, port.spec, ptt=True, ptt_tail_ms=400) as controller:
            (guard,) = guards()
            controller.send("E")
            monkeypatch.setattr("radio.keyers.line.STALL_SECONDS", 0.0)
            await controller.finishes()
            os.kill(guard, signal.SIGSTOP)
            await until(off_the_air(lines))
            os.kill(guard, signal.SIGCONT)


async def test_a_new_guard_knows_how_to_stop_the_rig(tmp_path: Path) -> None:
    with simulate("ic-705", tmp_path / "rig") as rig:
        rig.air.voice_seconds = 600
        with logger(rig.spec, "", "#1", voice_limit_s=120) as victim:
            await until(lambda: rig.transmitting)
            (first,) = guards(victim.pid)
            os.kill(first, signal.SIGKILL)
            await until(lambda: set(guards(victim.pid)) - {first})
            polled = len(rig.received)  # once it polls again, the orders have been passed on
            await until(lambda: len(rig.received) > polled)
            victim.kill()
            await until(lambda: not rig.transmitting)


async def test_a_new_logger_takes_over_from_a_killed_one(tmp_path: Path) -> None:
    with simulate("ic-705", tmp_path / "rig") as rig, logger(rig.spec, "rig", "0", wpm=6) as old:
        await until(lambda: rig.transmitting)
        async with running(rig.spec, "rig", wait=False) as controller:
            await until(lambda: "in use" in controller.problem)
            old.kill()
            await until(lambda: controller.up)
            assert not rig.transmitting


async def test_release_needs_no_turn_of_the_loop(tmp_path: Path) -> None:
    with simulate("ts-590", tmp_path / "rig") as rig:
        async with running(rig.spec, "rig", wpm=5) as controller:
            controller.send(LONG_TEXT)
            await until(lambda: rig.transmitting)
            controller.release()
            controller.release()
            for _wait in range(2000):
                if rig.transmitting:
                    time.sleep(0.01)
            assert not rig.transmitting
        controller.release()
