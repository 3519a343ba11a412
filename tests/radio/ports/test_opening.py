"""Ports that are in use, or that stop taking data."""

import asyncio
import socket
from pathlib import Path

import pytest

from radio.errors import PortLostError
from radio.ports.channel import Channel
from radio.sim import simulate
from tests.radio.helpers import running, until


async def test_a_port_in_use_is_not_even_opened(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    with simulate("ic-705", tmp_path / "rig") as rig:
        async with running(rig.spec):
            opened: list[object] = []
            monkeypatch.setattr("serial.Serial.open", lambda port: opened.append(port))
            async with running(rig.spec, wait=False) as second:
                await until(lambda: "in use" in second.problem)
            assert opened == []


async def test_a_clogged_port_is_given_up_rather_than_half_written() -> None:
    near, far = socket.socketpair()
    with far:
        channel = Channel(near.fileno(), near.close, "gone")
        with pytest.raises(PortLostError, match="stopped taking"):
            while True:
                channel.write(b"12345")
        await channel.close()
        written = await asyncio.to_thread(far.recv, 10**7, socket.MSG_WAITALL)
    assert written and written == b"12345" * (len(written) // 5)
