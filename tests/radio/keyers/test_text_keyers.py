"""CW by CAT, the WinKeyer and voice memories, judged by what the simulators put on the air."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

import pytest

from radio.rig_models import MODELS
from radio.sim import Device, WinKeyerSim, simulate
from radio.sim.ascii import KenwoodSim, YaesuSim
from tests.radio.helpers import LONG_TEXT, RecordingController, running, together, until

STOPPABLE = ("ic-705", "ts-480", "ts-590", "ts-890", "k3", "ft-710", "winkeyer")
JOINING = ("ic-705", "ts-590", "ts-890", "k3", "winkeyer")
WITH_VOICE = [name for name, model in MODELS.items() if model.voice_memories]


@contextlib.asynccontextmanager
async def keying(
    kind: str, folder: Path, **options: Any
) -> AsyncIterator[tuple[Device, RecordingController]]:
    winkeyer = kind == "winkeyer"
    with WinKeyerSim(folder / kind) if winkeyer else simulate(kind, folder / kind) as device:
        specs = (None, device.spec) if winkeyer else (device.spec, "rig")
        async with running(*specs, overwrite_keyer_memory=True, **options) as controller:
            try:
                yield device, controller
            except AssertionError as error:
                error.add_note(
                    f"{kind}: {device.keyed!r} {controller.notices} {controller.problem}"
                )
                raise


async def test_text_longer_than_a_buffer_goes_out_whole(tmp_path: Path) -> None:
    text = "EE IE EEEEEEEEEEE EEEEEEEEET <AR>"

    async def scenario(kind: str) -> None:
        async with keying(kind, tmp_path) as (device, controller):
            controller.send(text[:5].lower())
            controller.send(text[6:])
            assert controller.sending
            await controller.finishes()
            await until(lambda: not device.transmitting)
            assert (controller.sent_text, controller.notices, device.air.wpm) == (text, [], 48)
            if isinstance(device, YaesuSim):  # its word gaps are pauses, which load can blur
                assert device.keyed.replace(" ", "") == text.replace(" ", "")
            else:
                assert device.keyed == text

    await together(*map(scenario, (*STOPPABLE, "ft-991a")))


async def test_a_call_is_lengthened_while_it_is_keyed(tmp_path: Path) -> None:
    async def scenario(kind: str, heard: str) -> None:
        async with keying(kind, tmp_path, wpm=25) as (device, controller):
            controller.send("J0E E")
            controller.mark_call("J0E")
            await until(lambda: device.keyed)
            assert controller.is_sending_call
            assert controller.extend_call("I") == controller.joins_letters
            assert controller.extend_call("TE") == controller.joins_letters
            await until(lambda: not controller.is_sending_call)
            assert not controller.extend_call("TEE")
            await controller.finishes()
            await until(lambda: not device.transmitting)
            assert (device.keyed, controller.sent_text) == (heard, heard)

    await together(
        *(scenario(kind, "J0ETE E") for kind in JOINING),
        *(scenario(kind, "J0E E") for kind in ("ts-480", "ft-710")),
    )


async def test_typed_letters_join_and_those_that_wait_can_be_taken_back(tmp_path: Path) -> None:
    async def scenario(kind: str) -> None:
        async with keying(kind, tmp_path, wpm=25) as (device, controller):
            for piece in ("0", "T", " Q"):
                controller.send_typed(piece)
            await until(lambda: device.keyed)
            assert controller.take_back() == [" ", "Q"]
            controller.send_typed("E")
            controller.send_typed(" I")
            await until(lambda: device.keyed.endswith("I"))
            assert controller.take_back() == []
            await controller.finishes()
            assert (device.keyed, controller.sent_text) == ("0TE I", "0TE I")

    await together(*map(scenario, JOINING))


async def test_a_ts_590sg_is_not_given_padding_in_front(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setitem(KenwoodSim.menus, "ID", "023")
    async with keying("ts-590", tmp_path) as (device, controller):
        controller.send("E")
        await until(lambda: device.keyed)
        assert b"KY E" in device.received and not controller.joins_letters


async def test_text_cannot_become_a_command(tmp_path: Path) -> None:
    async def scenario(kind: str) -> None:
        async with keying(kind, tmp_path) as (device, controller):
            controller.send("E;TX;\xfd\x0b\x01<\x04>¥E")
            await controller.finishes()
            await until(lambda: not device.transmitting)
            assert device.keyed.replace(" ", "") == "ETXE"

    await together(*map(scenario, ("ic-705", "ts-590", "k3", "ft-891", "winkeyer")))


async def test_stop_empties_the_buffer_and_the_next_message_is_clean(tmp_path: Path) -> None:
    async def scenario(kind: str) -> None:
        async with keying(kind, tmp_path, wpm=10) as (device, controller):
            controller.send(LONG_TEXT)
            await until(lambda: device.keyed)
            controller.stop()
            assert not controller.sending
            controller.set_speed(40)
            controller.send("TE")
            await until(lambda: device.keyed.endswith("TE"))
            assert device.keyed.replace(" ", "") == "0TE"
            assert controller.notices == []

    await together(*map(scenario, STOPPABLE))


async def test_a_yaesu_that_cannot_be_stopped_only_finishes_its_word(tmp_path: Path) -> None:
    async with keying("ft-991a", tmp_path) as (device, controller):
        controller.send("SE EEE")
        await until(lambda: device.keyed)
        controller.stop()
        await until(lambda: not device.transmitting)
        await asyncio.sleep(0.3)
        assert device.keyed == "SE"


async def test_no_message_resumes_after_a_reconnect(tmp_path: Path) -> None:
    async def scenario(kind: str) -> None:
        async with keying(kind, tmp_path, wpm=20) as (device, controller):
            controller.send(LONG_TEXT + " 1111")
            await until(lambda: device.keyed)
            device.unplug()
            await controller.says("CW stopped")
            assert not controller.sending
            controller.send("222")
            await controller.says("Not sent")
            device.air.stop_cw()
            device.plug()
            await until(lambda: controller.up)
            controller.send("E")
            await until(lambda: device.keyed.endswith("E"))
            assert set(device.keyed) <= set("0 E")

    await together(*map(scenario, ("ic-705", "ts-590", "ft-891", "winkeyer")))


async def test_cw_in_a_phone_mode_is_reported(tmp_path: Path) -> None:
    async def scenario(kind: str) -> None:
        async with keying(kind, tmp_path) as (device, controller):
            controller.tune(None, "FM")
            await controller.shows(7_010_000, "FM")
            controller.send("CQ")
            await controller.says("CW mode")
            assert (controller.sending, controller.sent_text, device.keyed) == (False, "", "")

    await together(*map(scenario, ("ic-705", "ts-590", "ft-891")))


async def test_speed_is_clamped_to_the_device_and_reaches_it(tmp_path: Path) -> None:
    async def scenario(kind: str, slowest: int) -> None:
        async with keying(kind, tmp_path) as (device, controller):
            controller.set_speed(1)
            assert controller.wpm == slowest
            await until(lambda: device.air.wpm == slowest)

    await together(scenario("ic-705", 6), scenario("k3", 8), scenario("winkeyer", 5))


async def test_winkeyer_paddle_ptt_and_farewell(tmp_path: Path) -> None:
    with WinKeyerSim(tmp_path / "keyer") as keyer:
        async with running(None, keyer.spec, ptt=True, ptt_lead_ms=25) as controller:
            controller.send(LONG_TEXT)
            await until(lambda: keyer.keyed)
            assert (keyer.pins & 0x01, keyer.ptt_delays) == (1, (3, 10))
            keyer.touch_paddle()
            await controller.says("paddle")
            assert (controller.sending, controller.up) == (False, True)
        await until(lambda: not keyer.host_mode)


async def test_a_winkeyer_that_restarts_is_greeted_again(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr("radio.keyers.winkeyer.ANSWER_SECONDS", 0.2)
    with WinKeyerSim(tmp_path / "keyer") as keyer:
        async with running(None, keyer.spec) as controller:
            await until(lambda: keyer.air.wpm == 48)
            keyer.host_mode, keyer.air.wpm = False, 20
            await until(lambda: keyer.host_mode and keyer.air.wpm == 48 and controller.up)


async def test_voice_memories_play_to_their_end_or_until_stopped(tmp_path: Path) -> None:
    async def scenario(kind: str) -> None:
        async with keying(kind, tmp_path) as (device, controller):
            device.air.voice_seconds = 60
            controller.play(2)
            assert controller.can_play and controller.sending
            await until(lambda: device.transmitting)
            await asyncio.sleep(0.3)
            assert controller.sending
            device.air.play(0)  # the recording ends
            await controller.finishes()
            controller.play(1)
            await until(lambda: device.transmitting)
            controller.stop()
            await until(lambda: not device.transmitting)
            controller.play(9)
            await controller.says("voice memories 1 to")
            assert device.air.played == [2, 1]

    await together(*map(scenario, WITH_VOICE))


async def test_voice_has_a_time_limit_and_an_empty_memory_is_reported(tmp_path: Path) -> None:
    async def scenario(kind: str, seconds: int, limit: int, words: str) -> None:
        async with keying(kind, tmp_path, voice_limit_s=limit) as (device, controller):
            device.air.voice_seconds = seconds
            controller.play(1)
            await controller.says(words)
            await until(lambda: not controller.sending and not device.transmitting)

    await together(scenario("ic-705", 600, 1, "limit of 1 s"), scenario("ts-590", 0, 30, "empty"))
