import os
import sys
from pathlib import Path

import pytest

from radio import doctor
from radio.doctor import Diagnosis, check_devices
from radio.sim import KeyLines, WinKeyerSim, simulate
from radio.spec import RadioOptions, parse_keyer, parse_rig
from tests.radio.helpers import process


async def findings(rig: str | None, keyer: str | None = None) -> list[Diagnosis]:
    specs = parse_rig(rig) if rig else None, parse_keyer(keyer) if keyer else None
    return await check_devices(*specs, RadioOptions())


async def test_a_working_rig_passes_without_transmitting(tmp_path: Path, lines: KeyLines) -> None:
    with simulate("ts-590", tmp_path / "rig") as rig, WinKeyerSim(tmp_path / "keyer") as winkeyer:
        for keyer in ("rig", winkeyer.spec, f"dtr:{rig.path}"):
            for_rig, for_keyer = await findings(rig.spec, keyer)
            assert for_rig == Diagnosis(True, "Rig ts-590 answers: 7010.00 kHz CW.")
            assert for_keyer.ok
    assert set(rig.received.split(b";")) == {b"ID", b"IF", b""}
    assert (winkeyer.keyed, lines.edges(), lines.edges("ptt")) == ("", [], [])


async def test_a_silent_icom_is_explained(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(doctor, "WAIT_SECONDS", 0.1)
    with simulate("ic-7300", tmp_path / "rig") as rig:
        (finding,) = await findings(f"ic-705:{rig.path}:9600")
    assert not finding.ok
    assert "9600 baud and CI-V address A4h" in finding.advice


async def test_a_missing_port_and_a_hopeless_keyer(tmp_path: Path) -> None:
    keyer, port = await findings(f"ft-817:{tmp_path}/none", "rig")
    assert (keyer.ok, port.ok) == (False, False)
    assert "cannot send CW" in keyer.text and "does not exist" in port.text


async def test_a_held_port_is_left_alone_and_its_holder_named(tmp_path: Path) -> None:
    with simulate("ic-705", tmp_path / "rig") as rig:
        port = os.open(rig.path, os.O_RDONLY | os.O_NOCTTY)
        with process(sys.executable, "-c", "import time; time.sleep(60)", stdin=port) as holder:
            (finding,) = await findings(rig.spec, "rig")
        os.close(port)
    assert not finding.ok and f"(process {holder.pid})" in finding.text
    assert rig.received == b""
