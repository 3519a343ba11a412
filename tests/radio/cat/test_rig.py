"""Following and moving each simulated rig, in good weather and bad."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable
from itertools import groupby
from pathlib import Path

import pytest

from radio.rig_models import MODELS
from radio.sim import RigSim, simulate
from radio.sim.ascii import KenwoodSim
from radio.sim.icom import IcomSim
from radio.sim.yaesu_binary import YaesuBinarySim
from radio.status import RigState
from tests.radio.helpers import RecordingController, running, together, until

ONE_OF_EACH = ("ic-705", "ft-817", "ft-991a", "ts-590", "k3")


async def on_rigs(
    models: Iterable[str],
    folder: Path,
    scenario: Callable[[RigSim, RecordingController], Awaitable[None]],
) -> None:
    async def run(model: str) -> None:
        with simulate(model, folder / model) as rig:
            async with running(rig.spec) as controller:
                try:
                    await scenario(rig, controller)
                except AssertionError as error:
                    error.add_note(f"{model}: {controller.rig_state} {controller.problem}")
                    raise
            assert not rig.transmitting

    await together(*map(run, models))


async def test_every_model_is_followed_and_moved(tmp_path: Path) -> None:
    async def scenario(rig: RigSim, controller: RecordingController) -> None:
        assert controller.rig_state == RigState(7_010_000, "CW")
        rig.turn(21_350_500, "USB")
        await controller.shows(21_350_500, "SSB")
        for hz, mode, on_panel in [
            (7_080_000, "SSB", "LSB"),
            (50_250_000, "SSB", "USB"),
            (51_000_000, "FM", "FM"),
            (50_600_000, "AM", "AM"),
            (3_520_000, "CW", "CW"),
        ]:
            controller.tune(hz, mode)
            await controller.shows(hz, mode)
            assert (rig.hz, rig.mode) == (hz, on_panel)
        controller.tune(None, "SSB")
        await controller.shows(3_520_000, "SSB")
        assert (rig.mode, controller.notices) == ("LSB", [])

    await on_rigs(MODELS, tmp_path, scenario)


async def test_data_mode_is_not_taken_for_phone(tmp_path: Path) -> None:
    async def scenario(rig: RigSim, controller: RecordingController) -> None:
        controller.tune(14_074_000, "DATA")
        await controller.shows(14_074_000, "DATA")
        assert rig.mode == "DATA"
        controller.tune(None, "SSB")
        await controller.shows(14_074_000, "SSB")

    await on_rigs([*ONE_OF_EACH, "ts-890"], tmp_path, scenario)


@pytest.mark.parametrize(
    ("model", "hz", "mode", "commands"),
    [
        ("ic-705", 7_025_500, "FM", ["fefea4e0 05 0055020700 fd", "fefea4e0 06 05 fd"]),
        ("ic-905", 10_240_100_000, "DV", ["fefeace0 05 000010400201 fd", "fefeace0 06 17 fd"]),
        ("ic-905", 5_760_100_000, "AM", ["fefeace0 05 0000106057 fd", "fefeace0 06 02 fd"]),
        ("ft-817", 7_025_500, "FM", ["0070255001", "0800000007"]),
        ("ft-891", 7_025_500, "RTTY", [b"FA007025500;".hex(), b"MD06;".hex()]),
        ("ts-480", 7_025_500, "SSB", [b"FA00007025500;".hex(), b"MD1;".hex()]),
    ],
)
async def test_commands_are_those_of_the_manuals(
    tmp_path: Path, model: str, hz: int, mode: str, commands: list[str]
) -> None:
    with simulate(model, tmp_path / "rig") as rig:
        async with running(rig.spec) as controller:
            controller.tune(hz, mode)
            await controller.shows(hz, mode)
    assert [command for command in commands if bytes.fromhex(command) not in rig.received] == []


async def test_a_tune_never_flickers_back(tmp_path: Path) -> None:
    async def scenario(rig: RigSim, controller: RecordingController) -> None:
        for step in range(1, 4):
            # Tune while a poll that will report another frequency is on the wire.
            rig.turn(7_001_000)
            polled = len(rig.received)
            while len(rig.received) == polled:
                await asyncio.sleep(0)
            before, seen = controller.rig_state, len(controller.readings)
            controller.tune(14_000_000 + step * 1000, "FM")
            await controller.shows(14_000_000 + step * 1000, "FM")
            assert set(controller.readings[seen:]) <= {before, controller.rig_state}

    await on_rigs(ONE_OF_EACH, tmp_path, scenario)


async def test_a_rig_that_is_slow_to_change_band_is_waited_for(tmp_path: Path) -> None:
    loop = asyncio.get_running_loop()

    class Slow(KenwoodSim):
        def move(self, hz: int | None = None, mode: str | None = None) -> bool:
            loop.call_soon_threadsafe(loop.call_later, 0.3, self.turn, hz, mode)
            return True

    with Slow(MODELS["k3"], tmp_path / "rig") as rig:
        async with running(rig.spec) as controller:
            controller.tune(21_200_000, "SSB")
            await controller.shows(21_200_000, "SSB")
    assert [reading for reading, _same in groupby(filter(None, controller.readings))] == [
        RigState(7_010_000, "CW"),
        RigState(21_200_000, "SSB"),
    ]
    assert controller.notices == []


async def test_a_refused_tune_is_reported_and_the_reading_stays_true(tmp_path: Path) -> None:
    async def scenario(rig: RigSim, controller: RecordingController) -> None:
        rig.locked = True
        controller.tune(21_000_000, "FM")
        await controller.says("refused")
        assert controller.up
        assert set(filter(None, controller.readings)) == {RigState(7_010_000, "CW")}
        rig.turn(7_011_000)
        await controller.shows(7_011_000, "CW")

    await on_rigs(ONE_OF_EACH, tmp_path, scenario)


async def test_what_a_protocol_cannot_express_is_not_sent(tmp_path: Path) -> None:
    async def scenario(rig: RigSim, controller: RecordingController) -> None:
        for hz, mode in [(500_000_000_000, None), (None, "DV"), (-1, None), (None, "TX;")]:
            controller.notices.clear()
            controller.tune(hz, mode)
            await controller.says("refused")
        assert (rig.hz, rig.mode) == (7_010_000, "CW")

    await on_rigs(["ft-817", "ft-891", "ts-590"], tmp_path, scenario)


async def test_every_fault_is_named_and_mends_itself(tmp_path: Path) -> None:
    def fault(name: str, words: tuple[str, ...]) -> Awaitable[None]:
        async def scenario(rig: RigSim, controller: RecordingController) -> None:
            rig.unplug() if name == "unplugged" else setattr(rig, name, True)
            await until(lambda: any(word in controller.problem for word in words))
            assert not controller.up
            assert controller.rig_state == RigState(7_010_000, "CW")
            controller.tune(28_000_000, "FM")  # dropped, not saved up
            rig.turn(14_020_000)
            rig.plug() if name == "unplugged" else setattr(rig, name, False)
            await controller.shows(14_020_000, "CW")
            rig.turn(14_021_000)
            await controller.shows(14_021_000, "CW")
            assert controller.up
            assert {r.hz for r in controller.readings if r} == {7_010_000, 14_020_000, 14_021_000}

        (tmp_path / name).mkdir()
        return on_rigs(ONE_OF_EACH, tmp_path / name, scenario)

    await together(
        fault("silent", ("does not answer",)),
        fault("noisy", ("garbled",)),
        fault("confused", ("error", "garbled")),
        fault("unplugged", ("not plugged in",)),
    )


async def test_a_rig_that_is_absent_at_the_start_is_picked_up(tmp_path: Path) -> None:
    rig = simulate("ic-7300", tmp_path / "rig")
    async with running(rig.spec, wait=False) as controller:
        await until(lambda: "not plugged in" in controller.problem)
        assert controller.rig_state is None
        with rig:
            await controller.shows(7_010_000, "CW")


async def test_another_model_gets_nothing_but_the_question_who_it_is(tmp_path: Path) -> None:
    with simulate("ts-590", tmp_path / "rig") as rig:
        spec = f"ft-991a:{rig.path}"
        async with running(spec, "rig", wait=False, overwrite_keyer_memory=True) as controller:
            await until(lambda: "it is ts-590, not ft-991a" in controller.problem)
            controller.send("CQ")
            controller.play(1)
            controller.tune(7_000_000, "CW")
            controller.set_speed(30)
            controller.stop()
            await until(lambda: rig.received.count(b";") > 1)
    assert set(rig.received.split(b";")) == {b"ID", b""}


async def test_an_old_icom_without_echo_at_another_address(tmp_path: Path) -> None:
    with IcomSim(MODELS["ic-705"], tmp_path / "rig") as rig:
        rig.old_firmware, rig.echo, rig.address = True, False, 0x5E
        async with running(rig.spec, civ_address=0x5E) as controller:
            assert controller.rig_state == RigState(7_010_000, "CW")
            rig.turn(mode="DATA")
            await controller.shows(7_010_000, "DATA")


async def test_kenwood_moves_the_vfo_that_is_in_use(tmp_path: Path) -> None:
    with KenwoodSim(MODELS["ts-590"], tmp_path / "rig") as rig:
        rig.on_vfo_b = True
        async with running(rig.spec) as controller:
            controller.tune(21_050_000, "CW")
            await controller.shows(21_050_000, "CW")
    assert b"FB00021050000;" in rig.received
    assert b"MD" not in rig.received  # the filter is left alone when the mode is already right


async def test_five_byte_commands_stay_whole_and_a_shifted_reply_is_not_believed(
    tmp_path: Path,
) -> None:
    class Slipping(YaesuBinarySim):
        acknowledges = False
        slips = 0

        def answer(self, reply: bytes) -> None:
            self.slips += 1
            # 00 14 50 00 00 reads as 1.45 MHz LSB.
            super().answer(b"\x00" + reply[:4] if self.slips % 4 == 0 else reply)

    with Slipping(MODELS["ft-857"], tmp_path / "rig") as rig:
        rig.turn(145_000_000, "FM")
        async with running(rig.spec) as controller:
            await until(lambda: rig.slips > 4)
            controller.tune(145_020_000, None)
            controller.stop()
            await controller.shows(145_020_000, "FM")
    assert {reading.mode for reading in controller.readings if reading} == {"FM"}
    assert len(rig.received) % 5 == 0
    assert set(rig.received[4::5]) == {0x01, 0x03}
