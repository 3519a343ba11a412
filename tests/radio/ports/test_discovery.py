"""Recognising what is on a serial port."""

from pathlib import Path

import pytest
from serial.tools.list_ports_common import ListPortInfo

from radio.doctor import list_ports
from radio.ports import discovery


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
