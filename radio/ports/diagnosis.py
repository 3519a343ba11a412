"""Finds out why a serial port cannot be used, without opening it."""

import contextlib
import grp
import os
from collections.abc import Iterator
from pathlib import Path

from radio.i18n import _

PROCESSES = Path("/proc")
UDEV_DATA = Path("/run/udev/data")


def access_problem(device: str) -> tuple[str, str] | None:
    """Return why `device` cannot be opened and what to do about it, or None if it can."""
    if not os.path.exists(device):  # noqa: PTH110 (Path.exists raises where we may not look)
        return (
            _("{port} does not exist.").format(port=device),
            _("Check the cable and the rig's power, or pick a port from the list."),
        )
    if not os.access(device, os.R_OK | os.W_OK):
        return _("You may not use {port}.").format(port=device), _permission_advice(device)
    if holders := ", ".join(_holders(device)):
        return (
            _("{port} is held by {programs}.").format(port=device, programs=holders),
            _("Close that program; to share a rig, let both use rigctld."),
        )
    return None


def modem_manager_problem(device: str) -> tuple[str, str] | None:
    """Return a problem and advice if ModemManager may probe `device`, which keys the rig."""
    if not any(_process_name(process) == "ModemManager" for process in PROCESSES.glob("[0-9]*")):
        return None
    with contextlib.suppress(OSError):
        number = Path(device).stat().st_rdev
        properties = (UDEV_DATA / f"c{os.major(number)}:{os.minor(number)}").read_text()
        if "ID_MM_DEVICE_IGNORE=1" in properties or "ID_MM_CANDIDATE=1" not in properties:
            return None
    return (
        _("ModemManager may probe {port} and key the rig.").format(port=device),
        _("Run: sudo systemctl disable --now ModemManager"),
    )


def _permission_advice(device: str) -> str:
    number = Path(device).stat().st_gid
    if number == 0 or number in os.getgroups():
        return _("Its mode shuts you out: a udev rule should give it to the group dialout.")
    try:
        group = grp.getgrgid(number).gr_name
    except KeyError:
        group = str(number)
    return _("Run: sudo usermod -aG {group} $USER, then log in again.").format(group=group)


def _holders(device: str) -> Iterator[str]:
    """Yield the other processes that have `device` open, as far as this user may see."""
    target = os.path.realpath(device)
    for process in PROCESSES.glob("[0-9]*"):
        files = set(_open_files(process))
        # Whoever made a virtual port keeps it open too, and is its far end, not a rival.
        far_end = target.startswith("/dev/pts/") and files & {"/dev/ptmx", "/dev/pts/ptmx"}
        if target in files and not far_end and int(process.name) != os.getpid():
            yield _("{name} (process {pid})").format(name=_process_name(process), pid=process.name)


def _open_files(process: Path) -> Iterator[str]:
    with contextlib.suppress(OSError):
        for link in (process / "fd").iterdir():
            with contextlib.suppress(OSError):
                yield str(link.readlink())


def _process_name(process: Path) -> str:
    try:
        return (process / "comm").read_text(errors="replace").strip()
    except OSError:
        return "?"
