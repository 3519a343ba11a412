"""Tests the configured rig and keyer without transmitting, and says what to do about faults."""

import asyncio
import contextlib
from dataclasses import dataclass
from pathlib import Path

from radio.controller import RadioController
from radio.errors import RadioError
from radio.factory import check
from radio.i18n import N_, _
from radio.ports.diagnosis import modem_manager, obstacle
from radio.ports.discovery import Port, list_ports
from radio.spec import KeyerSpec, RadioOptions, RigSpec
from radio.status import DeviceStatus

__all__ = ["Finding", "Port", "examine", "list_ports"]

WAIT_SECONDS = 4.0  # an Arduino keyer takes two of them to start
BOOT_CONFIGS = (Path("/boot/firmware/config.txt"), Path("/boot/config.txt"))

_TEXT_CAT = N_("Check power, model and {baud} baud; if the rig wants RTS, set cat_rts.")
_LINE = N_("Choose the port that is wired to the rig's key line.")
ADVICE = {
    "icom": N_("Check power, {baud} baud and CI-V address {address:02X}h in the rig's menu."),
    "yaesu_binary": N_("Check power and the cable, and set the menu CAT RATE to {baud}."),
    "yaesu": _TEXT_CAT,
    "kenwood": _TEXT_CAT,
    "rigctld": N_("Start rigctld on that host and port, and check that it reaches the rig."),
    "dtr": _LINE,
    "rts": _LINE,
    "winkeyer": N_("Check the port; if the keyer is powered from DTR, set winkeyer_dtr."),
    "cwdaemon": N_("Start cwdaemon on that host and port."),
    "gpio": N_("Check the extra noroshi[gpio], the group gpio and the BCM line number."),
    "rig": N_("Mend the link to the rig first."),
}


@dataclass(frozen=True)
class Finding:
    ok: bool
    text: str
    advice: str = ""


async def examine(
    rig: RigSpec | None, keyer: KeyerSpec | None, options: RadioOptions
) -> list[Finding]:
    """Connects just as the logger would, and gives no order to send."""
    findings: list[Finding] = []
    try:
        check(rig, keyer, options)
    except RadioError as error:
        findings.append(Finding(False, str(error), _("Change the keyer or its settings.")))
        keyer = None
    devices = [spec.device for spec in (rig, keyer) if spec and spec.device]
    for device in dict.fromkeys(path for path in devices if not path.startswith("gpio:")):
        if trouble := obstacle(device):
            findings.append(Finding(False, *trouble))
            # Left unopened: that would move the lines under the program that holds it.
            if rig and rig.device == device:
                rig, keyer = None, None if keyer and keyer.kind == "rig" else keyer
            if keyer and keyer.device == device:
                keyer = None
        elif trouble := modem_manager(device):
            findings.append(Finding(False, *trouble))
    return findings + await _try_out(rig, keyer, options) + _cautions(rig, keyer)


async def _try_out(
    rig: RigSpec | None, keyer: KeyerSpec | None, options: RadioOptions
) -> list[Finding]:
    station = RadioController(rig, keyer, options, lambda: None)
    station.start()
    try:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(WAIT_SECONDS):
                while any(link and not link.ok for link in (station.rig_link, station.keyer_link)):
                    await asyncio.sleep(0.02)
        findings = []
        if rig and station.rig_link:
            findings.append(_rig_finding(rig, options, station))
        if keyer and station.keyer_link:
            findings.append(_keyer_finding(keyer, station.keyer_link))
        return findings
    finally:
        await station.close()


def _rig_finding(rig: RigSpec, options: RadioOptions, station: RadioController) -> Finding:
    link, reading, name = station.rig_link, station.reading, rig.model.name
    if link and link.ok and reading:
        text = _("Rig {name} answers: {khz:.2f} kHz {mode}.")
        return Finding(True, text.format(name=name, khz=reading.hz / 1000, mode=reading.mode))
    address = options.civ_address or rig.model.address
    return Finding(
        False,
        _("Rig {name}: {problem}").format(name=name, problem=link.problem if link else ""),
        _(ADVICE[rig.model.protocol]).format(baud=rig.baud, address=address),
    )


def _keyer_finding(keyer: KeyerSpec, link: DeviceStatus) -> Finding:
    if link.ok:
        return Finding(True, _("Keyer {name} is ready; nothing was sent.").format(name=keyer.kind))
    text = _("Keyer {name}: {problem}").format(name=keyer.kind, problem=link.problem)
    return Finding(False, text, _(ADVICE[keyer.kind]))


def _cautions(rig: RigSpec | None, keyer: KeyerSpec | None) -> list[Finding]:
    if keyer and keyer.kind == "gpio" and not _strict_gpio():
        text = _("A Pi keeps a GPIO key down if the logger and its guard both die.")
        return [Finding(True, text, _("Add dtparam=strict_gpiod to config.txt and reboot."))]
    if keyer and keyer.kind == "rig" and rig and rig.model.protocol == "yaesu":
        text = _("CW by CAT on this rig may stop only at the end of a word.")
        return [Finding(True, text, _("Keying by dtr on the rig's second port stops at once."))]
    return []


def _strict_gpio() -> bool:
    for path in BOOT_CONFIGS:
        with contextlib.suppress(OSError):
            lines = path.read_text(errors="replace").splitlines()
            return any(line.startswith("dtparam") and "strict_gpiod" in line for line in lines)
    return False
