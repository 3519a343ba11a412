import os
import sys
from pathlib import Path

import pytest
from serial.tools.list_ports_common import ListPortInfo

from radio import doctor
from radio.doctor import Diagnosis, check_devices, list_ports
from radio.ports import diagnosis, discovery
from radio.sim import KeyLines, WinKeyerSim, simulate
from radio.spec import RadioOptions, parse_keyer, parse_rig
from tests.radio.helpers import process


async def findings(rig: str | None, keyer: str | None = None) -> list[Diagnosis]:
    specs = parse_rig(rig) if rig else None, parse_keyer(keyer) if keyer else None
    return await check_devices(*specs, RadioOptions())


async def test_a_working_station_passes_without_transmitting(
    tmp_path: Path, lines: KeyLines
) -> None:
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


def test_permission_advice_names_the_group(monkeypatch: pytest.MonkeyPatch) -> None:
    status = os.stat_result((0o20660, 1, 1, 1, 0, 20, 0, 0, 0, 0))
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda path, mode: False)
        patch.setattr(os, "getgroups", list)
        patch.setattr(Path, "stat", lambda path: status)
        patch.setattr("grp.getgrgid", lambda number: type("Group", (), {"gr_name": "dialout"}))
        trouble = diagnosis.access_problem("/dev/null")
    assert trouble and "usermod -aG dialout" in trouble[1]


def test_modem_manager_matters_unless_udev_holds_it_off(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(diagnosis, "PROCESSES", tmp_path)
    monkeypatch.setattr(diagnosis, "UDEV_DATA", tmp_path)
    (tmp_path / "c1:3").write_text("E:ID_MM_CANDIDATE=1\n")
    assert diagnosis.modem_manager_problem("/dev/null") is None
    (tmp_path / "77").mkdir()
    (tmp_path / "77/comm").write_text("ModemManager\n")
    assert diagnosis.modem_manager_problem("/dev/null")
    (tmp_path / "c1:3").write_text("E:ID_MM_CANDIDATE=1\nE:ID_MM_DEVICE_IGNORE=1\n")
    assert diagnosis.modem_manager_problem("/dev/null") is None


@pytest.mark.parametrize(
    ("usb_id", "serial", "interface", "likely", "suggestion"),
    [
        ((0x0C26, 0x0036), "1", 0, "IC-705", "--rig ic-705:{}/by-id/port"),
        ((0x0C26, 0x0036), "1", 2, "not for CAT", ""),
        ((0x10C4, 0xEA60), "IC-9700 130 A", 0, "IC-9700", "--rig ic-9700:{}/by-id/port"),
        ((0x10C4, 0xEA60), "IC-9700 130 B", 0, "not for CAT", ""),
        ((0x10C4, 0xEA70), "1", 1, "key and PTT", "--keyer dtr:{}/by-id/port"),
        ((0x10C4, 0xEA70), None, 0, "CAT", "--rig MODEL:{}/by-path/port"),
        ((0x1546, 0x01A8), None, 0, "GPS", ""),
    ],
)
def test_ports_are_recognised_from_usb_ids(
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
    usb_id: tuple[int, int],
    serial: str | None,
    interface: int,
    likely: str,
    suggestion: str,
) -> None:
    info = ListPortInfo(str(tmp_path / "ttyUSB0"))
    (info.vid, info.pid), info.serial_number, info.location = usb_id, serial, f"1-1:1.{interface}"
    for folder in ("by-id", "by-path"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "port").symlink_to(info.device)
    monkeypatch.setattr(discovery, "comports", lambda: [info])
    monkeypatch.setattr(discovery, "NAMES", tmp_path)
    (port,) = list_ports()
    assert likely in port.description and port.suggestion == suggestion.format(tmp_path)
