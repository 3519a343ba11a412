"""Claims GPIO lines for keying, through the optional gpiod package."""

import asyncio
import contextlib
import errno
from pathlib import Path
from typing import Any

from radio.errors import RadioError
from radio.i18n import _
from radio.ports.channel import Channel

DEVICES = Path("/dev")
HEADER_LABELS = ("pinctrl-rp1", "pinctrl-bcm")  # the chip's number differs between Pi models


async def open_gpio(chip: str | None, lines: list[int]) -> Channel:
    """Claim GPIO lines as outputs, set low.

    The channel's descriptor is the kernel's line request, with `lines` as bits 0 and 1.
    """
    request = await asyncio.to_thread(_request, chip, lines)
    return Channel(request.fd, request.release, _("The GPIO chip has gone."), "gpio")


def _request(chip: str | None, lines: list[int]) -> Any:
    try:
        import gpiod
        from gpiod.line import Direction, Value
    except ImportError as error:  # also Debian 12's gpiod 1, which has no gpiod.line
        raise RadioError(_("GPIO keying needs gpiod 2: install noroshi[gpio].")) from error
    try:
        low = gpiod.LineSettings(direction=Direction.OUTPUT, output_value=Value.INACTIVE)
        path = chip or _header_chip(gpiod)
        return gpiod.request_lines(path, consumer="noroshi", config={tuple(lines): low})
    except (OSError, ValueError) as error:
        code = getattr(error, "errno", None)
        if code in (errno.EACCES, errno.EPERM):
            problem = _("No permission for GPIO: join the group gpio.")
        elif code == errno.EBUSY:
            problem = _("GPIO line {lines} is in use by another program.")
        else:
            problem = _("There is no GPIO line {lines}.")
        raise RadioError(problem.format(lines="/".join(map(str, lines)))) from error


def _header_chip(gpiod: Any) -> str:
    for path in sorted(DEVICES.glob("gpiochip*")):
        with contextlib.closing(gpiod.Chip(str(path))) as chip:
            if chip.get_info().label.startswith(HEADER_LABELS):
                return str(path)
    raise RadioError(_("No Raspberry Pi GPIO header was found: set gpio_chip."))
