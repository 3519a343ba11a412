"""Lists this machine's serial ports, and recognises rigs and keyers by their USB descriptors."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from serial.tools.list_ports import comports
from serial.tools.list_ports_common import ListPortInfo

from radio.i18n import N_, _
from radio.rig_models import MODELS

NAMES = Path("/dev/serial")
CABLE = N_("USB serial cable: any rig or keyer")
# USB id -> what it is and how to write it, for its first and its later interfaces.
KNOWN_DEVICES = {
    (0x10C4, 0xEA70): (
        (N_("Yaesu FT-891, FT-991A, FT-710 or FTDX10: CAT"), "--rig MODEL:{port}"),
        (N_("Yaesu FT-891, FT-991A, FT-710 or FTDX10: key and PTT"), "--keyer dtr:{port}"),
    ),
    (0x10C4, 0xEA60): ((N_("Icom or Kenwood rig, or a USB serial cable"), "--rig MODEL:{port}"),),
    (0x0403, 0x6001): ((CABLE, ""),),
    (0x0403, 0x6015): ((CABLE, ""),),
    (0x067B, 0x2303): ((CABLE, ""),),
    (0x1A86, 0x7523): ((CABLE, ""),),
    (0x1546, 0x01A8): ((N_("GPS receiver, not a rig"), ""),),
}
MODEL_IDS = {(0x0C26, 0x0036): "ic-705"}


@dataclass(frozen=True)
class SerialPortInfo:
    """A serial port, with a guess at what is connected to it."""

    device: str
    stable_name: str  # survives replugging; the device itself where there is no such name
    description: str  # "" when unknown
    suggestion: str  # a command-line option such as "--rig ic-705:/dev/...", or ""


def list_ports() -> list[SerialPortInfo]:
    """List the serial ports without opening any, since opening one raises its key line."""
    return [_describe(info) for info in sorted(comports(), key=lambda info: info.device)]


def _describe(info: ListPortInfo) -> SerialPortInfo:
    # Adapters without a serial number share one by-id name, so they go by their socket.
    folders = ("by-id", "by-path") if info.serial_number else ("by-path", "by-id")
    links = (link for folder in folders for link in sorted((NAMES / folder).glob("*")))
    device = os.path.realpath(info.device)
    name = next((str(link) for link in links if os.path.realpath(link) == device), info.device)
    description, suggestion = _guess(info)
    return SerialPortInfo(info.device, name, description, suggestion.format(port=name))


def _guess(info: ListPortInfo) -> tuple[str, str]:
    """Return a description of the likely device, and the option that would select it."""
    usb_id = (info.vid or 0, info.pid or 0)
    text = f"{info.product or ''} {info.serial_number or ''}".lower()
    is_second_port = bool(re.search(r":\d+\.[1-9]$", info.location or "")) or text.endswith(" b")
    named = [word for word in re.split(r"[ _]", text) if word in MODELS]
    if model := named[0] if named else MODEL_IDS.get(usb_id):
        if is_second_port:
            return _("{rig}, second port: not for CAT").format(rig=model.upper()), ""
        return model.upper(), f"--rig {model}:{{port}}"
    if re.search("winkey|wkusb|wkmini", text):
        return "WinKeyer", "--keyer winkeyer:{port}"
    if interfaces := KNOWN_DEVICES.get(usb_id):
        description, suggestion = interfaces[-1 if is_second_port else 0]
        return _(description), suggestion
    return "", ""
