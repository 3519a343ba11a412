"""Our simulators and clients against other people's software."""

import asyncio
import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from radio.rig_models import MODELS
from radio.sim import simulate
from radio.status import RigState
from tests.radio.helpers import (
    free_port,
    logger,
    process,
    program_path,
    running,
    together,
    until,
)
from tests.support import ROOT, lacking

HAMLIB_MODELS = {
    "ic-705": 3085,
    "ic-7300": 3073,
    "ic-9700": 3081,
    "ic-7100": 3070,
    "ft-817": 1020,
    "ft-818": 1041,
    "ft-857": 1022,
    "ft-897": 1023,
    "ft-991a": 1035,
    "ft-891": 1036,
    "ftdx10": 1042,
    "ft-710": 1049,
    "ts-480": 2028,
    "ts-590": 2031,
    "ts-890": 2041,
    "k3": 2029,
    "kx3": 2045,
    "kx2": 2044,
    **{"ftdx101": 1040, "ft-450d": 1027, "ts-2000": 2014, "ic-7610": 3078, "ic-9100": 3068},
    **{"ic-910": 3044, "ic-7200": 3061, "ic-7000": 3060, "ic-706mkiig": 3011, "ic-703": 3055},
    **{"g90": 3088, "x6100": 3087},
}


async def rigctl(model: str, path: Path, commands: str) -> list[str]:
    """Its exit status means nothing, so callers compare what it prints."""
    command = [
        program_path("rigctl"),
        "-m",
        str(HAMLIB_MODELS[model]),
        "-r",
        str(path),
        "-s",
        "9600",
    ]
    # Hamlib 4.5 has an older CI-V address for Xiegu's rigs.
    address = f",civaddr={MODELS[model].address}" if model in ("g90", "x6100") else ""
    command += ["-C", f"cache_timeout=0{address}", *commands.split()]
    child = await asyncio.create_subprocess_exec(*command, stdout=subprocess.PIPE)
    return (await child.communicate())[0].decode().split()


@contextlib.contextmanager
def rigctld(port: int, *arguments: str) -> Iterator["subprocess.Popen[bytes]"]:
    with process(program_path("rigctld"), "-T", "127.0.0.1", "-t", str(port), *arguments) as daemon:
        yield daemon


async def test_hamlib_reads_moves_and_keys_the_simulators(tmp_path: Path) -> None:
    program_path("rigctl")

    async def scenario(model: str) -> None:
        base = 144_000_000 if model in ("ic-9700", "ic-910") else 7_000_000
        with simulate(model, tmp_path / model) as rig:
            rig.turn(base + 10_000)
            said = await rigctl(model, rig.path, f"f m F {base + 25_500} M USB -1 f m")
            assert said[:2] + said[3:5] == [str(base + 10_000), "CW", str(base + 25_500), "USB"]
            assert (rig.hz, rig.mode) == (base + 25_500, "USB"), model
            if model in ("ic-705", "ts-590", "k3"):
                await rigctl(model, rig.path, "M CW -1 L KEYSPD 40 b TEST")
                await until(lambda: rig.keyed == "TEST")
                assert rig.air.wpm == 40, model

    await together(*map(scenario, HAMLIB_MODELS))


async def test_the_dummy_rig_is_followed_moved_and_found_again() -> None:
    program_path("rigctld")

    async def scenario(*arguments: str) -> None:
        port = free_port()
        async with running(f"rigctld:127.0.0.1:{port}", "rig", wait=False) as controller:
            await until(lambda: "No rigctld is listening" in controller.problem)
            with rigctld(port, "-m", "1", "-P", "RIG", *arguments):
                await controller.shows(145_000_000, "FM")
                for hz, mode in [(10_240_100_000, "DV"), (7_041_000, "DATA"), (7_010_000, "CW")]:
                    controller.tune(hz, mode)
                    await controller.shows(hz, mode)
                controller.send("E\nF 3500000")
                await until(lambda: controller.sent_text)
                controller.stop()  # which this dummy answers with an error
                controller.tune(None, "SSB")
                await controller.shows(7_010_000, "SSB")
                assert controller.notices == []
            await until(lambda: not controller.up)
            with rigctld(port, "-m", "1"):
                await controller.shows(145_000_000, "FM")

    async def stalling() -> None:
        port = free_port()
        with rigctld(port, "-m", "1") as daemon:
            async with running(f"rigctld:127.0.0.1:{port}") as controller:
                daemon.send_signal(signal.SIGSTOP)
                await until(lambda: "does not answer" in controller.problem)
                daemon.send_signal(signal.SIGCONT)
                await until(lambda: controller.up)

    await together(scenario(), scenario("--vfo"), stalling())


async def test_split_is_read_through_rigctld(tmp_path: Path) -> None:
    port = free_port()
    with simulate("ts-590", tmp_path / "rig") as rig:
        rig.split, rig.other_hz = True, 7_012_000
        with rigctld(port, "-m", "2031", "-r", str(rig.path)):
            async with running(f"rigctld:127.0.0.1:{port}") as controller:
                assert controller.rig_state == RigState(7_010_000, "CW", True, 7_012_000)


async def test_a_rig_behind_rigctld_stops_after_kill_9(tmp_path: Path) -> None:
    program_path("rigctld")

    async def scenario(message: str) -> None:
        port = free_port()
        with (
            simulate("ic-7300", tmp_path / str(port)) as rig,
            rigctld(port, "-m", "3073", "-r", str(rig.path), "-s", "19200"),
            logger(f"rigctld:127.0.0.1:{port}", "rig", message, wpm=6) as victim,
        ):
            rig.air.voice_seconds = 600
            await until(lambda: rig.transmitting)
            victim.kill()
            await until(lambda: not rig.transmitting)

    await together(scenario("0" * 24), scenario("#1"))


async def test_kenwood_and_elecraft_behind_rigctld_stop_and_also_after_kill_9(
    tmp_path: Path,
) -> None:
    program_path("rigctld")

    async def scenario(model: str, is_killed: bool) -> None:
        port = free_port()
        spec, text = f"rigctld:127.0.0.1:{port}", "0" * 20  # longer than `until` waits
        with (
            simulate(model, tmp_path / model) as rig,
            rigctld(port, "-m", str(HAMLIB_MODELS[model]), "-r", str(rig.path), "-s", "19200"),
        ):
            if is_killed:
                with logger(spec, "rig", text, wpm=8) as victim:
                    await until(lambda: rig.keyed)
                    victim.kill()
                    await until(lambda: not rig.transmitting)
            else:
                async with running(spec, "rig", wpm=8) as controller:
                    controller.send(text)
                    await until(lambda: rig.keyed)
                    controller.stop()
                    await until(lambda: not rig.transmitting)
                    controller.tune(7_020_000, None)
                    await controller.shows(7_020_000, "CW")
            assert 0 < len(rig.keyed) < len(text), model

    stopped = (scenario(model, False) for model in ("ts-480", "k3", "kx2"))
    await together(*stopped, scenario("ts-590", True))


async def test_a_call_is_lengthened_through_rigctld_where_it_adds_no_gap(tmp_path: Path) -> None:
    program_path("rigctld")

    async def scenario(model: str, heard: str) -> None:
        port = free_port()
        with (
            simulate(model, tmp_path / model) as rig,
            rigctld(port, "-m", str(HAMLIB_MODELS[model]), "-r", str(rig.path), "-s", "19200"),
        ):
            async with running(f"rigctld:127.0.0.1:{port}", "rig", wpm=25) as controller:
                controller.send("J0E E")
                controller.mark_call("J0E")
                await until(lambda: rig.keyed)
                controller.extend_call("T")
                await controller.finishes()
                await until(lambda: not rig.transmitting)
                assert (rig.keyed, controller.sent_text) == (heard, heard), model

    await together(
        scenario("ic-7300", "J0ET E"), scenario("k3", "J0ET E"), scenario("ts-590", "J0E E")
    )


async def test_a_yaesu_behind_rigctld_keeps_its_keyer_memory(tmp_path: Path) -> None:
    port = free_port()
    with (
        simulate("ft-991a", tmp_path / "rig") as rig,
        rigctld(port, "-m", "1035", "-r", str(rig.path), "-s", "38400"),
    ):
        async with running(f"rigctld:127.0.0.1:{port}", "rig") as controller:
            controller.send("CQ")
            await controller.says("overwrite_keyer_memory")
    assert b"KM" not in rig.received and b"KY" not in rig.received


def test_cwdaemon(tmp_path: Path) -> None:
    # It listens on every interface, so it only ever runs in a network of its own.
    private = [program_path("unshare"), "--map-root-user", "--net", "--pid", "--kill-child"]
    programs = [program_path("ip"), program_path("cwdaemon")]
    if subprocess.run([*private, "true"], capture_output=True).returncode:
        lacking("this user may not make a private network namespace")
    ours = str(Path("/proc/self/ns/net").readlink())
    scenario = [sys.executable, "-m", "tests.radio.with_cwdaemon", ours, str(tmp_path), *programs]
    result = subprocess.run([*private, *scenario], cwd=ROOT, capture_output=True, timeout=120)
    assert result.returncode == 0, os.fsdecode(result.stderr)
