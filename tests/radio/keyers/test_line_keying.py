"""DTR, RTS and GPIO keying by the real guard process."""

import array
import asyncio
import fcntl
import math
import os
import struct
import subprocess
import sys
import termios
import types
from itertools import pairwise
from pathlib import Path
from typing import Any

import pytest

from radio.guard.guard_process import MorseTimer, OutputLines
from radio.ports import gpio
from radio.sim import Device, KeyLines, simulate
from radio.sim.lines import Edge
from tests.radio.helpers import LONG_TEXT, program_path, running, until


async def test_paris_has_standard_timing_inside_ptt(tmp_path: Path, lines: KeyLines) -> None:
    with Device("rts", tmp_path / "port") as port:
        options: dict[str, Any] = {"wpm": 60, "ptt": True, "ptt_lead_ms": 50, "ptt_tail_ms": 200}
        async with running(None, port.spec, **options) as controller:
            controller.send("PARIS")
            controller.send("E")
            await controller.finishes()
            await until(lambda: not lines.is_on("ptt"))
    key, (ptt_on, ptt_off) = lines.edges(), lines.edges("ptt")
    dits = [(later.due - edge.due) / 0.020 for edge, later in pairwise(key)]
    standard = [int(length) for length in "1131311311331131131113111117" + "1"]
    # A stall may stretch an element, but nothing is ever shortened.
    assert all(got > wanted - 0.01 for got, wanted in zip(dits, standard, strict=True))
    assert sum(abs(got - wanted) < 0.01 for got, wanted in zip(dits, standard, strict=True)) > 20
    assert all(edge.at >= edge.due for edge in key)
    assert (key[0].line, ptt_on.line) == ("rts", "dtr")
    assert key[0].due - ptt_on.due > 0.049 and ptt_off.due - key[-1].due > 0.199
    assert list(dict.fromkeys(filter(None, controller.texts)))[-1] == "PARIS E"
    assert port.received == b""


def tone(edges: list[Edge], rate: int = 22050) -> bytes:
    start = edges[0].at - 0.5
    samples = array.array("h", bytes(2 * int((edges[-1].at + 1.5 - start) * rate)))
    for down, up in zip(edges[::2], edges[1::2], strict=True):
        for n in range(int((down.at - start) * rate), int((up.at - start) * rate)):
            samples[n] = int(20000 * math.sin(2 * math.pi * 700 * n / rate))
    return samples.tobytes()


async def test_multimon_reads_our_keying_on_the_cat_port(tmp_path: Path, lines: KeyLines) -> None:
    decoder = program_path("multimon-ng")
    with simulate("ic-705", tmp_path / "rig") as rig:
        (tmp_path / "alias").symlink_to(rig.path)
        async with running(rig.spec, f"dtr:{tmp_path}/alias", wpm=35) as controller:
            rig.turn(7_020_000)
            for _take in range(8):  # a machine that stalls for half a dit spoils the recording
                start = len(lines.edges())
                controller.send("ja tu")
                controller.mark_call("JA")
                await until(lines.is_on)
                controller.extend_call("2")
                await controller.finishes()
                edges = lines.edges()[start:]
                if all(edge.at - edge.due < 0.015 for edge in edges):
                    break
            await controller.shows(7_020_000, "CW")
    command = [decoder, "-q", "-a", "MORSE_CW", "-t", "raw", "-d", "34", "-g", "34", "-y", "-"]
    heard = subprocess.run(command, input=tone(edges), capture_output=True, check=True)
    assert heard.stdout.decode().strip() == "JA2 TU"
    assert lines.keyed(35).endswith("JA2 TU")
    assert lines.edges("ptt") == []


async def test_changed_text_keeps_the_standard_gaps(tmp_path: Path, lines: KeyLines) -> None:
    with Device("dtr", tmp_path / "port") as port:
        async with running(None, port.spec, wpm=40) as controller:
            controller.send("0E 0EE 0E")
            controller.mark_call("0E")
            await until(lines.is_on)
            assert controller.extend_call("Q") and controller.extend_call("T")
            for piece in "IQ":
                controller.send_typed(piece)
            assert controller.take_back() == ["Q"]
            await until(lambda: not controller.is_sending_call)
            assert not controller.extend_call("TT")
            await controller.finishes()
    assert lines.keyed(40) == controller.sent_text == "0ET 0EE 0ET I"


@pytest.mark.parametrize(
    ("steps", "heard", "reports"),
    [(2, "ET E", ["sent 1"] * 4), (4, "ET E", ["sent 1"] * 4), (6, "E E", ["late 1"])],
    ids=["in time", "crossing the start of the gap", "after the gap"],
)
@pytest.mark.usefixtures("ioctls")
def test_the_guard_takes_a_change_only_while_it_is_right(
    lines: KeyLines, monkeypatch: pytest.MonkeyPatch, steps: int, heard: str, reports: list[str]
) -> None:
    said: list[str] = []
    monkeypatch.setattr("radio.guard.guard_process.report", said.append)
    timer = MorseTimer(OutputLines(0, "dtr", "rts"), 0, 0)
    timer.dit = 0.02
    timer.add("1", 0, [".", "/", "."])
    for _step in range(steps):
        timer.step()
    timer.add("1", 2, ["-", "/", "."])
    while timer.due:
        timer.step()
    assert len(lines.edges()) == 2 * len(heard.replace(" ", ""))
    assert said[-len(reports) :] == reports and not (lines.is_on() or lines.is_on("ptt"))


async def test_stop_lets_the_key_up_before_it_returns(tmp_path: Path, lines: KeyLines) -> None:
    with Device("dtr", tmp_path / "port") as port:
        async with running(None, port.spec, wpm=15, ptt=True) as controller:
            controller.send(LONG_TEXT)
            await until(lines.is_on)
            controller.stop()
            assert not (lines.is_on() or lines.is_on("ptt") or controller.sending)
            stopped = len(lines.edges())
            controller.set_speed(60)
            controller.send("I")
            await controller.finishes()
            assert (controller.sent_text, len(lines.edges()) - stopped) == ("I", 4)


async def test_unplugging_ends_the_message_for_good(tmp_path: Path, lines: KeyLines) -> None:
    with Device("dtr", tmp_path / "port") as port:
        async with running(None, port.spec, wpm=10) as controller:
            controller.send(LONG_TEXT)
            await until(lines.is_on)
            port.unplug()
            await controller.says("unplugged")
            port.plug()
            await until(lambda: controller.up)
            before = lines.edges()
            await asyncio.sleep(0.2)
            assert lines.edges() == before and not lines.is_on() and not controller.sending


async def test_a_port_without_lines_still_carries_cat(tmp_path: Path) -> None:
    with simulate("ft-817", tmp_path / "rig") as rig:
        async with running(rig.spec, f"dtr:{rig.path}", wait=False) as controller:
            await controller.shows(7_010_000, "CW")
            assert "no DTR or RTS" in controller.problem


@pytest.fixture
def ioctls(monkeypatch: pytest.MonkeyPatch) -> list[tuple[int, bytes]]:
    """This process's requests to set lines, which all succeed."""
    calls: list[tuple[int, bytes]] = []
    monkeypatch.setattr(fcntl, "ioctl", lambda fd, request, data: calls.append((request, data)))
    return calls


async def test_a_port_opens_with_its_lines_low_and_hangs_up_on_close(
    tmp_path: Path, ioctls: list[tuple[int, bytes]]
) -> None:
    dtr, rts = (struct.pack("I", bit) for bit in (termios.TIOCM_DTR, termios.TIOCM_RTS))
    with simulate("ts-590", tmp_path / "rig") as rig:
        async with running(rig.spec):
            assert ioctls == [(termios.TIOCMBIC, dtr), (termios.TIOCMBIC, rts)]
            with os.fdopen(os.open(rig.path, os.O_RDONLY | os.O_NOCTTY)) as port:
                assert termios.tcgetattr(port)[2] & termios.HUPCL
        async with running(rig.spec, cat_rts=True):
            assert ioctls[2:] == [(termios.TIOCMBIC, dtr), (termios.TIOCMBIS, rts)]


def test_the_kernel_is_asked_for_the_right_line(ioctls: list[tuple[int, bytes]]) -> None:
    OutputLines(0, "dtr", "rts").set("key", True)
    OutputLines(0, "gpio0", "gpio1").set("ptt", True)
    OutputLines(0, "gpio0", "-").drop()
    set_values = 3 << 30 | 16 << 16 | 0xB4 << 8 | 0x0F  # _IOWR(0xB4, 0x0F, two u64)
    assert ioctls == [
        (termios.TIOCMBIS, struct.pack("I", termios.TIOCM_DTR)),
        (set_values, struct.pack("QQ", 2, 2)),
        (set_values, struct.pack("QQ", 0, 1)),
    ]


async def test_gpio_claims_the_header_chip_low(
    tmp_path: Path, lines: KeyLines, monkeypatch: pytest.MonkeyPatch
) -> None:
    fake = types.SimpleNamespace
    ours, theirs = os.pipe()
    requests = []
    labels = {"gpiochip0": "gpio-brcmstb", "gpiochip4": "pinctrl-rp1"}

    def request_lines(path: str, consumer: str, config: object) -> Any:
        requests.append((Path(path).name, config))
        return fake(fd=ours, release=lambda: list(map(os.close, (ours, theirs))))

    def chip(path: str) -> Any:
        return fake(get_info=lambda: fake(label=labels[Path(path).name]), close=lambda: None)

    for name in labels:
        (tmp_path / name).touch()
    monkeypatch.setattr(gpio, "DEVICES", tmp_path)
    line = fake(Direction=fake(OUTPUT="out"), Value=fake(INACTIVE="low"))
    monkeypatch.setitem(sys.modules, "gpiod.line", line)
    gpiod = fake(Chip=chip, LineSettings=dict, request_lines=request_lines)
    monkeypatch.setitem(sys.modules, "gpiod", gpiod)
    async with running(None, "gpio:17", ptt=True, gpio_ptt_line=27) as controller:
        controller.send("I")
        await controller.finishes()
    assert requests == [("gpiochip4", {(17, 27): {"direction": "out", "output_value": "low"}})]
    assert [edge.line for edge in lines.edges()] == ["gpio0"] * 4
    assert [edge.line for edge in lines.edges("ptt")] == ["gpio1"] * 2


async def test_gpio_without_the_extra_says_what_to_install(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "gpiod", None)
    async with running(None, "gpio:17", wait=False) as controller:
        await until(lambda: "noroshi[gpio]" in controller.problem)
