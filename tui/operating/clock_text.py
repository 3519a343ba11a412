"""Says where the clock's time comes from."""

from typing import TYPE_CHECKING

from rules.common.i18n import N_, _
from tui.operating.clock import AdjustableClock
from tui.operating.clock_correction import COMMAND, GPSD, RIG_CLOCK, RIG_GPS, TYPED
from tui.operating.times import full_time

if TYPE_CHECKING:
    from radio.time_sources.reading import TimeReading

_SOURCES = {
    TYPED: N_("Source: set with :time."),
    COMMAND: N_("Source: set with noroshi time."),
    GPSD: N_("Source: GPS, through gpsd."),
    RIG_CLOCK: N_("Source: the rig's clock."),
    RIG_GPS: N_("Source: the rig's GPS."),
}


def source_text(clock: AdjustableClock, is_synchronised: bool) -> str:
    """Return a sentence that names the clock's source, and the account if it is not ours."""
    if clock.correction.boot_time is not None:
        text = _(_SOURCES.get(clock.correction.source, _SOURCES[TYPED]))
    elif is_synchronised:
        text = _("Source: the system clock, synchronised.")
    elif clock.is_confirmed:
        text = _("Source: the system clock, confirmed by an operator.")
    else:
        text = _("Source: the system clock, not synchronised.")
    if clock.set_by:
        text += " " + _("Account: {name}.").format(name=clock.set_by)
    return text


def rig_source(reading: "TimeReading") -> str:
    return RIG_GPS if reading.is_gps else RIG_CLOCK


def rig_time_text(reading: "TimeReading") -> str:
    text = (
        _("The rig's GPS says {time} JST.")
        if reading.is_gps
        else _("The rig's clock says {time} JST.")
    )
    return text.format(time=full_time(reading.now()))
