"""Each driver is fed its rig's replies split, doubled and wrapped in noise."""

import asyncio
import importlib
from collections.abc import Callable
from typing import Any

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radio.errors import RadioError
from radio.spec import RadioOptions, parse_rig
from radio.status import MODES, RigState

few = settings(derandomize=True, max_examples=15, deadline=None, database=None)
hx = bytes.fromhex
EXPECTED = RigState(7_010_000, "CW")
REPLIES = {
    "ic-705:/x": {
        hx("fefea4e003fd"): hx("fefee0a4 03 0000010700 fd"),
        hx("fefea4e02600fd"): hx("fefee0a4 2600 030001 fd"),
    },
    "ft-817:/x": {hx("0000000003"): hx("0070100002")},
    "ft-991a:/x": {b"IF;": b"IF001007010000+000000300000;"},
    "ts-590:/x": {b"IF;": b"IF00007010000     +000000000030000000;"},
    "rigctld:x:1": {
        b"+f\n": b"get_freq:\nFrequency: 7010000\nRPRT 0\n",
        b"+m\n": b"get_mode:\nMode: CW\nPassband: 500\nRPRT 0\n",
        b"+s\n": b"get_split_vfo:\nSplit: 0\nTX VFO: VFOA\nRPRT 0\n",
    },
}
FRAMED = [spec for spec in REPLIES if spec != "ft-817:/x"]


def read(spec: str, spoil: Callable[[bytes], bytes], sizes: list[int]) -> RigState | None:
    """One poll, with each reply spoilt and then delivered in pieces of the given sizes."""

    class Cable:
        on_data: Callable[[bytes], None]

        def write(self, request: bytes) -> None:
            data = spoil(REPLIES[spec].get(request, b""))
            for size in [*sizes, len(data)]:
                piece, data = data[:size], data[size:]
                if piece:
                    asyncio.get_running_loop().call_soon(self.on_data, piece)

    async def poll() -> Any:
        asyncio.get_running_loop().set_exception_handler(lambda loop, fault: faults.append(fault))
        model = parse_rig(spec).model
        driver = importlib.import_module(f"radio.cat.{model.protocol}").Driver
        cat = driver(Cable(), model, RadioOptions())
        cat.reply_seconds = 0.001  # the pieces are queued first, so they always arrive in time
        try:
            return await cat.read()
        except RadioError:
            return None

    faults: list[object] = []
    reading: RigState | None = asyncio.run(poll())
    assert faults == []
    return reading


splits = st.lists(st.integers(1, 9), max_size=12)
FRAGMENTS = [
    b"\xfe\xfe",
    b"\xe0\xa4",
    b"\xfd",
    b"\xfc",
    b";",
    b"IF",
    b"RPRT ",
    b"0\n",
    b"get_freq:",
]
noise = st.lists(st.binary(max_size=6) | st.sampled_from(FRAGMENTS), max_size=8).map(b"".join)


@pytest.mark.parametrize("spec", REPLIES)
@few
@given(sizes=splits)
def test_split_replies_are_read(spec: str, sizes: list[int]) -> None:
    assert read(spec, lambda reply: reply, sizes) == EXPECTED


@pytest.mark.parametrize("spec", FRAMED)
@few
@given(sizes=splits, before=noise, after=noise, copies=st.integers(1, 3))
def test_doubled_replies_are_found_in_noise(
    spec: str, sizes: list[int], before: bytes, after: bytes, copies: int
) -> None:
    assert read(spec, lambda reply: before + reply * copies + after, sizes) == EXPECTED


@few
@given(before=noise, after=noise, copies=st.integers(1, 3))
def test_an_unframed_reply_with_extras_is_dropped(before: bytes, after: bytes, copies: int) -> None:
    clean = not before and not after and copies == 1
    reading = read("ft-817:/x", lambda reply: before + reply * copies + after, [])
    assert reading == (EXPECTED if clean else None)


@pytest.mark.parametrize("spec", REPLIES)
@few
@given(sizes=splits, junk=noise, start=st.integers(0, 40), length=st.integers(0, 40))
def test_damaged_replies_give_a_sane_reading_or_none(
    spec: str, sizes: list[int], junk: bytes, start: int, length: int
) -> None:
    reading = read(spec, lambda reply: reply[:start] + junk + reply[start + length :], sizes)
    assert reading is None or (reading.hz > 0 and reading.mode in MODES)


@pytest.mark.parametrize(
    "other",
    [
        "fefe00a4 00 0000051400 fd",  # transceive
        "fefee094 03 0000051400 fd",  # another rig on the bus
        "fefee0a4 03 0000fc1400 fd",  # a collision
        "fefee0a4 03 00000a1400 fd",  # not decimal
        "fefee0a4 fb fd fefefe",  # a late acknowledgement, and a long preamble
    ],
)
def test_icom_passes_over_frames_that_are_not_the_reply(other: str) -> None:
    assert read("ic-705:/x", lambda reply: hx(other) + reply, []) == EXPECTED


def test_the_long_status_of_one_ft_991_firmware() -> None:
    assert read("ft-991a:/x", lambda reply: reply[:-1] + b"0" * 13 + b";", []) == EXPECTED
