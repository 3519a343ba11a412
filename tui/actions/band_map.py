"""Actions of the band map and the cluster. The dispatcher imports them when one is first used."""

from functools import partial

from radio.spots.spot import Spot
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, half_width
from rules.model.bands import band_at, band_named, frequency_named
from rules.model.calls import MAX_CALL, is_plausible
from rules.model.number_search import GAP
from rules.model.typed_exchange import ExchangeReader
from tui.actions.context import HANDLERS, ActionContext, handles, usage_error
from tui.operating.session import Session
from tui.operating.tuning import Qsy, frequency_text
from tui.settings import cluster_address
from tui.widgets.band_map_view import BandMapView

_SPOT_EXAMPLE = "spot 7012.5 JA1ABC"


@handles("spot")
def store_spot(context: ActionContext) -> None:
    """Spot the typed call at the current frequency, or what `[FREQ] [CALL] [NUMBER]` gives."""
    session, entry = context.session, context.session.entry
    hz, call, number = _typed_spot(session, half_width(context.text).upper().split())
    is_from_entry_line = not call
    if is_from_entry_line:
        call, number = entry.call, entry.typed_exchange.number if entry.has_number else ""
    if not call:
        raise NoroshiError(_("Type a call first."))
    if not _may_be_call(call):
        raise NoroshiError(_("{call} is not a callsign.").format(call=call[:MAX_CALL]))
    if not (hz := hz or session.radio.tuning.receive_hz):
        text = _("The frequency is not known. Type it first, or like :{example}")
        raise NoroshiError(text.format(example=_SPOT_EXAMPLE))
    session.open_band_map().add(call, hz, number)
    if is_from_entry_line:
        entry.wipe()
    text = _("Spotted {station} on {mhz}.")
    context.notifier.notify(text.format(station=f"{call} {number}".strip(), mhz=frequency_text(hz)))


@handles("unspot")
def remove_spot(context: ActionContext) -> None:
    band_map = context.session.open_band_map()
    tuned = band_map.tuned_spot()
    call = code_text(context.text) or (tuned.call if tuned else "")
    if not call:
        raise usage_error("unspot JA1ABC")
    if not band_map.remove(call):
        raise NoroshiError(_("{call} is not on this band's map.").format(call=call[:MAX_CALL]))
    context.notifier.notify(_("{call} is off the map.").format(call=call))


@handles("map")
def show_map(context: ActionContext) -> None:
    def go_to(spot: Spot) -> None:
        context.screen.back_to_entry_line()
        _go_to(context.session, spot)

    context.screen.open_view(BandMapView(context.session, go_to).view)


@handles("cqfreq")
def return_to_cq_frequency(context: ActionContext) -> None:
    session, sender = context.session, context.session.radio.sender
    if not sender.cq_frequency:
        raise NoroshiError(_("You have not called CQ or logged a QSO in Run yet."))
    _move(session, sender.cq_frequency)
    sender.is_running = True


@handles("cluster")
def change_cluster(context: ActionContext) -> None:
    """Say how the cluster is. With an address or `none`, change to that and remember it."""
    session, text = context.session, half_width(context.text)
    if text and session.is_demo:
        raise NoroshiError(_("The demo uses no cluster."))
    if text:
        address = cluster_address(text)
        context.screen.context.settings.change({"cluster": text if address else None})
        session.change_cluster(address)
    off = _("No cluster is used. :cluster HOST:PORT connects to one.")
    context.notifier.notify(session.cluster.describe() if session.cluster else off)


def _jump(step: int, context: ActionContext) -> None:
    wanted = code_text(context.text)
    if not "MULTS".startswith(wanted):
        raise usage_error("nextspot mult")
    if not (spot := context.session.open_band_map().next_needed(step, bool(wanted))):
        raise NoroshiError(
            _("The map of this band has no other new multiplier.")
            if wanted
            else _("The map of this band has no other needed station.")
        )
    _go_to(context.session, spot)


def _go_to(session: Session, spot: Spot) -> None:
    """Tune to a spot, in S&P."""
    sender, tuning = session.radio.sender, session.radio.tuning
    # Whoever calls CQ by paddle or by voice has left no other trace of the frequency.
    if sender.is_running and not (sender.cq_frequency and sender.cq_frequency.band == tuning.band):
        sender.note_cq_frequency()
    band_map = session.open_band_map()
    _move(session, Qsy(band_at(spot.hz), band_map.verdicts.mode_of(spot), spot.hz))
    sender.is_running = False
    band_map.choose(spot)


def _move(session: Session, to: Qsy) -> None:
    """Change frequency. What is typed was for the station that is being left."""
    tuning = session.radio.tuning
    session.entry.wipe()
    session.radio.qsy(to._replace(mode=None) if to.mode == tuning.mode else to, session.book.entry)
    tuning.is_just_moved = False  # it was no slip, so the key hints need not offer the way back


def _typed_spot(session: Session, words: list[str]) -> tuple[int | None, str, str]:
    """Read the frequency, the call and the number. The frequency may also follow the call."""
    hz = _frequency(words.pop(0)) if words and not _may_be_call(words[0]) else None
    if not words:
        return hz, "", ""
    call, *rest = words
    if not hz and rest and (later := _frequency_after_call(session, rest)):
        hz = later
    number = _read_number(session, " ".join(rest), hz) if rest else ""
    if rest and not number:
        text = _("{number} is not a frequency or a number of this contest.")
        raise NoroshiError(text.format(number=" ".join(rest)[:MAX_CALL]))
    return hz, call, number


def _frequency(word: str) -> int:
    if band_named(word) or not (hz := frequency_named(word)):
        raise NoroshiError(
            _("{text} is not a frequency or a callsign.").format(text=word[:MAX_CALL])
        )
    return hz


def _frequency_after_call(session: Session, words: list[str]) -> int | None:
    """Take a frequency out of the words, unless that leaves two ways to read them."""
    for word in words:
        hz = None if band_named(word) else frequency_named(word)
        if hz and not _read_number(session, word, None):
            words.remove(word)
            return hz
        if hz and band_at(hz) == session.radio.tuning.band:
            text = _("{text} may be a frequency or a number. Put the frequency before the call.")
            raise NoroshiError(text.format(text=word))
    return None


def _read_number(session: Session, text: str, hz: int | None) -> str:
    """Return the contest's number that a text stands for, or "" if there is none."""
    entry, tuning = session.book.entry, session.radio.tuning
    band = (hz and band_at(hz)) or tuning.band
    reader = ExchangeReader(entry.contest.exchange, entry.station_class.works, band, tuning.mode)
    typed = reader.read(text)
    return typed.number if typed.is_valid else ""


def _may_be_call(text: str) -> bool:
    """Whether a text can be a call. One that was only partly copied is worth a spot too."""
    return len(text) <= MAX_CALL and any(is_plausible(text.replace(GAP, one)) for one in "A1")


HANDLERS.update(nextspot=partial(_jump, 1), prevspot=partial(_jump, -1))
