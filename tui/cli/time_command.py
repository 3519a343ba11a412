"""The `noroshi time` command, which shows or sets the clock for every log on this machine."""

from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING

import click

from logs.storage.folders import state_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text
from rules.model.qso import JST
from tui.cli.common import gpsd_option, say, warn
from tui.cli.open_log import rig_option
from tui.cli.questions import agrees, is_interactive
from tui.operating.clock import JUMP, AdjustableClock, is_synchronised, machine_clock
from tui.operating.clock_correction import COMMAND, GPSD, publish
from tui.operating.clock_text import rig_source, rig_time_text, source_text
from tui.operating.times import A_LITTLE_OUT, full_time, has_year, signed, typed_time
from tui.settings import Settings, gpsd_address

if TYPE_CHECKING:
    from radio.time_sources.reading import TimeReading

GPS_SECONDS = 10.0
RIG_SECONDS = 3.0
"""How long the rig has to answer at all."""


@click.command(
    "time",
    help=_(
        "Show Noroshi's clock, or set it for every log until the Pi restarts. TIME is like "
        "2027-01-16T09:05:30Z, or 2027-01-16 18:05 in JST, or one of ok, system, gps and rig."
    ),
)
@click.argument("words", nargs=-1, metavar="[TIME]")
@gpsd_option
@rig_option
@click.pass_obj
def command(settings: Settings, words: tuple[str, ...], gpsd: str, rig: str) -> None:
    if gpsd and rig:
        raise NoroshiError(_("Give one source of the time."))
    implied, text = "GPS" if gpsd else "RIG" if rig else "", " ".join(words)
    if implied and code_text(text) not in ("", implied):
        raise NoroshiError(_("Give one source of the time."))
    clock = machine_clock()
    if words or implied:
        before = clock.offset
        _set(clock, implied or text, settings, gpsd, rig)
        if not publish(clock.correction):
            message = _("The clock is not set, because {folder} cannot be written.")
            raise NoroshiError(message.format(folder=state_folder()))
        if abs((change := clock.offset - before).total_seconds()) >= JUMP:
            message = _("The clock changed by {by}. In a log, :shift moves the earlier QSOs.")
            warn(message.format(by=signed(change)))
    now = clock()
    say(f"{now.astimezone(JST):%Y-%m-%d %H:%M:%S} JST ({now.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ})")
    say(source_text(clock, is_synchronised()))
    if abs(clock.offset.total_seconds()) >= JUMP:
        say(_("The system clock says {time} JST.").format(time=full_time(clock.system_time())))


def _set(clock: AdjustableClock, text: str, settings: Settings, gpsd: str, rig: str) -> None:
    match code_text(text):
        case "OK":
            clock.confirm(COMMAND, is_synchronised())
        case "SYSTEM":
            clock.set(None, "", is_synchronised())
        case "GPS":
            clock.set(_read_gpsd(settings, gpsd).now(), GPSD, is_synchronised())
        case "RIG":
            reading = _read_rig(settings, rig)
            _confirm(f"{rig_time_text(reading)} {_('Set the clock to that?')}")
            clock.set(reading.now(), rig_source(reading), is_synchronised())
        case _:
            clock.set(_typed(clock, text), COMMAND, is_synchronised())


def _typed(clock: AdjustableClock, text: str) -> datetime:
    """Return the time now by a typed time. A date that a doubtful clock supplies is asked about."""
    typed_at, time = clock.uptime(), typed_time(text, clock())
    is_trusted = (clock.is_confirmed or is_synchronised()) and abs(time - clock()) <= A_LITTLE_OUT
    if not (has_year(text) or is_trusted):
        if not is_interactive():
            message = _(
                "The clock's date may be wrong. Give the whole date, like 2027-01-16 18:05."
            )
            raise NoroshiError(message)
        _confirm(_("Is it now {time} JST?").format(time=full_time(time)))
    return time + timedelta(seconds=clock.uptime() - typed_at)


def _confirm(question: str) -> None:
    if not agrees(question):
        raise NoroshiError(_("Nothing was changed."))


def _read_gpsd(settings: Settings, gpsd: str) -> "TimeReading":
    import asyncio

    from radio.time_sources.gpsd import read_once

    if not (address := gpsd_address(gpsd or settings.gpsd)):
        raise NoroshiError(_("No gpsd is set. Give --gpsd HOST:PORT, or gpsd in the settings."))
    return asyncio.run(read_once(*address, GPS_SECONDS))


def _read_rig(settings: Settings, rig: str) -> "TimeReading":
    import asyncio
    from contextlib import suppress

    from radio.controller import RadioController
    from tui.operating.radio_settings import RadioSettings

    async def read(chosen: RadioSettings) -> "TimeReading":
        changed = asyncio.Event()
        hardware = RadioController(chosen.rig, None, chosen.options, changed.set)
        hardware.require_clock()
        hardware.start()
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(RIG_SECONDS):
                    while not (hardware.rig_status and hardware.rig_status.ok):
                        await changed.wait()
                        changed.clear()
            hardware.require_clock(connected=True)
            warn(_("Reading the rig's clock, which takes up to a minute."))
            return await hardware.read_time()
        finally:
            await hardware.close()

    return asyncio.run(read(RadioSettings.read(settings.file, rig)))
