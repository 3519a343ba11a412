"""Opens a serial port with its key and PTT lines low."""

import asyncio
import contextlib
import errno
import fcntl
import os
import termios
from functools import partial
from pathlib import Path

import serial

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import Channel
from radio.ports.reconnect import run_shielded


async def open_serial(
    device: str, baud: int, stop_bits: int = 1, *, dtr: bool = False, rts: bool = False
) -> Channel:
    """Open and lock a serial port, or raise RadioError with the reason in plain words."""
    # In a thread, because opening or closing a sick USB adapter can take seconds.
    port = serial.Serial(baudrate=baud, stopbits=stop_bits, timeout=0)
    port.port, port.dtr, port.rts = device, dtr, rts
    try:
        await run_shielded(asyncio.to_thread(_open, port, device))
    except BaseException:
        _close(port)
        raise
    lost_message = _("{port} was unplugged.").format(port=short_name(device))
    return Channel(port.fileno(), partial(_close, port), lost_message, short_name(device))


def short_name(device: str) -> str:
    """Shorten a port's path for a message. A by-id name can be wider than the screen."""
    return device if len(device) <= 28 else "..." + device[-25:]


def _open(port: serial.Serial, device: str) -> None:
    try:
        # Any open raises DTR and RTS, so a port that is in use must be left well alone.
        if _is_locked(device):
            raise OSError(errno.EBUSY, device)
        port.open()
        # Not pyserial's `exclusive`: when that fails, it leaves the lines raised.
        fcntl.flock(port, fcntl.LOCK_EX | fcntl.LOCK_NB)
        settings = termios.tcgetattr(port)
        settings[2] |= termios.HUPCL  # the kernel drops both lines at the last close
        settings[6][termios.VMIN] = 1  # so that an empty read can only mean "unplugged"
        termios.tcsetattr(port, termios.TCSANOW, settings)
    except (OSError, ValueError, termios.error) as error:
        raise RadioError(_explain(getattr(error, "errno", None), device)) from error


def _is_locked(device: str) -> bool:
    node = Path(device).stat()
    key = f" {os.major(node.st_dev):02x}:{os.minor(node.st_dev):02x}:{node.st_ino} "
    try:
        return key in Path("/proc/locks").read_text()
    except OSError:
        return False


def _close(port: serial.Serial) -> None:
    with contextlib.suppress(OSError):
        port.close()


def _explain(code: int | None, device: str) -> str:
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO):
        problem = _("{port} is not plugged in.")
    elif code in (errno.EACCES, errno.EPERM):
        problem = _("No permission for {port}: run noroshi doctor.")
    elif code in (errno.EBUSY, errno.EAGAIN):
        problem = _("{port} is in use by another program.")
    else:
        problem = _("{port} does not work as a serial port.")
    return problem.format(port=short_name(device))
