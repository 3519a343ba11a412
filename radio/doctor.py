"""Tests the configured rig and keyer without transmitting, and says what to do about faults."""

import asyncio
import contextlib
from dataclasses import dataclass
from pathlib import Path

from radio.controller import RadioController
from radio.errors import RadioError
from radio.factory import check_combination
from radio.i18n import N_, _
from radio.ports.diagnosis import access_problem, modem_manager_problem
from radio.ports.discovery import SerialPortInfo, list_ports
from radio.spec import KeyerSpec, RadioOptions, RigSpec
from radio.status import DeviceStatus

__all__ = ["Diagnosis", "SerialPortInfo", "check_connected", "check_devices", "list_ports"]

WAIT_SECONDS = 4.0  # an Arduino keyer takes two of them to start
BOOT_CONFIGS = (Path("/boot/firmware/config.txt"), Path("/boot/config.txt"))

_TEXT_CAT_ADVICE = N_("Check power, model and {baud} baud; if the rig wants RTS, set cat_rts.")
_KEY_LINE_ADVICE = N_("Choose the port that is wired to the rig's key line.")
ADVICE = {
    "icom": N_("Check power, {baud} baud and CI-V address {address:02X}h in the rig's menu."),
    "yaesu_binary": N_("Check power and the cable, and set the menu CAT RATE to {baud}."),
    "yaesu": _TEXT_CAT_ADVICE,
    "kenwood": _TEXT_CAT_ADVICE,
    "rigctld": N_("Start rigctld on that host and port, and check that it reaches the rig."),
    "dtr": _KEY_LINE_ADVICE,
    "rts": _KEY_LINE_ADVICE,
    "winkeyer": N_("Check the port. A keyer that is powered from DTR needs winkeyer_dtr on."),
    "cwdaemon": N_("Start cwdaemon on that host and port."),
    "gpio": N_("Check the extra noroshi[gpio], the group gpio and the BCM line number."),
    "rig": N_("Mend the link to the rig first."),
}


@dataclass(frozen=True)
class Diagnosis:
    """The result of one check by `noroshi doctor`, with advice on what to do about it."""

    ok: bool
    text: str
    advice: str = ""


async def check_devices(
    rig: RigSpec | None, keyer: KeyerSpec | None, options: RadioOptions
) -> list[Diagnosis]:
    """Check the rig and keyer by connecting as the logger would. Nothing is transmitted."""
    results: list[Diagnosis] = []
    try:
        check_combination(rig, keyer, options)
    except RadioError as error:
        results.append(Diagnosis(False, str(error), _("Change the keyer or its settings.")))
        keyer = None
    devices = [spec.device for spec in (rig, keyer) if spec and spec.device]
    for device in dict.fromkeys(path for path in devices if not path.startswith("gpio:")):
        if problem := await asyncio.to_thread(access_problem, device):
            results.append(Diagnosis(False, *problem))
            # Left unopened: that would move the lines under the program that holds it.
            if rig and rig.device == device:
                rig, keyer = None, None if keyer and keyer.kind == "rig" else keyer
            if keyer and keyer.device == device:
                keyer = None
        elif problem := await asyncio.to_thread(modem_manager_problem, device):
            results.append(Diagnosis(False, *problem))
    controller = RadioController(rig, keyer, options, lambda: None)
    controller.start()
    try:
        return results + await check_connected(rig, keyer, options, controller)
    finally:
        await controller.close()


async def check_connected(
    rig: RigSpec | None, keyer: KeyerSpec | None, options: RadioOptions, controller: RadioController
) -> list[Diagnosis]:
    """Check the devices of a controller that has been started, without opening a port again."""
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(WAIT_SECONDS):
            while any(
                status and not status.ok
                for status in (controller.rig_status, controller.keyer_status)
            ):
                await asyncio.sleep(0.02)
    results = []
    if rig and controller.rig_status:
        results.append(_diagnose_rig(rig, options, controller))
    if keyer and controller.keyer_status:
        results.append(_diagnose_keyer(keyer, controller.keyer_status))
    return results + _safety_warnings(rig, keyer)


def _diagnose_rig(rig: RigSpec, options: RadioOptions, controller: RadioController) -> Diagnosis:
    status, state, name = controller.rig_status, controller.rig_state, rig.model.name
    if status and status.ok and state:
        text = _("Rig {name} answers: {khz:.2f} kHz {mode}.")
        return Diagnosis(True, text.format(name=name, khz=state.hz / 1000, mode=state.mode))
    address = options.civ_address or rig.model.address
    return Diagnosis(
        False,
        _("Rig {name}: {problem}").format(name=name, problem=status.problem if status else ""),
        _(ADVICE[rig.model.protocol]).format(baud=rig.baud, address=address),
    )


def _diagnose_keyer(keyer: KeyerSpec, status: DeviceStatus) -> Diagnosis:
    if status.ok:
        return Diagnosis(
            True, _("Keyer {name} is ready; nothing was sent.").format(name=keyer.kind)
        )
    text = _("Keyer {name}: {problem}").format(name=keyer.kind, problem=status.problem)
    return Diagnosis(False, text, _(ADVICE[keyer.kind]))


def _safety_warnings(rig: RigSpec | None, keyer: KeyerSpec | None) -> list[Diagnosis]:
    """Return warnings about set-ups that work but may fail to stop transmitting."""
    if keyer and keyer.kind == "gpio" and not _has_strict_gpio():
        text = _("A Pi keeps a GPIO key down if the logger and its guard both die.")
        return [Diagnosis(True, text, _("Add dtparam=strict_gpiod to config.txt and reboot."))]
    if keyer and keyer.kind == "rig" and rig and rig.model.protocol == "yaesu":
        text = _("CW by CAT on this rig may stop only at the end of a word.")
        return [Diagnosis(True, text, _("Keying by dtr on the rig's second port stops at once."))]
    return []


def _has_strict_gpio() -> bool:
    """Whether the Pi is set to reset a GPIO line when the process that holds it ends."""
    for path in BOOT_CONFIGS:
        with contextlib.suppress(OSError):
            lines = path.read_text(errors="replace").splitlines()
            return any(line.startswith("dtparam") and "strict_gpiod" in line for line in lines)
    return False
