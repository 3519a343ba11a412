"""Checks the numbers that a station sent against its category and against each other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rules.checks.findings import Finding, Level, Values, Wording
from rules.common.i18n import N_, _
from rules.model.bands import band_label
from rules.model.conditions import has_values
from rules.model.entry import Entry
from rules.model.exchange import Number
from rules.model.exchange_fields import CITIES
from rules.model.qso import Qso


def _sent_in_words(values: Values) -> str:
    text = _("sent '{number}'").format(number=values["number"])
    if values["has_form"]:
        return text
    entry, band = values["entry"], values["band"]
    form = entry.contest.exchange.describe(entry.station_class.id, band)
    return f"{text}; " + _("on {band}: {form}").format(band=band_label(band), form=form)


_INVALID = Wording(
    N_("The sent number is missing, or not one that your category sends."),
    N_("Correct the sent number, or choose the category that goes with it."),
    _sent_in_words,
    committee=Wording(
        N_("The sent number is not one that the category sends."), "", _sent_in_words
    ),
)
_NOT_THE_USUAL = N_("sent {number}, not {usual}")
_CHANGED = Wording(
    N_("The sent number differs from that of your entry."),
    N_("Correct it, unless the rules let your number change."),
    _NOT_THE_USUAL,
    committee=Wording(N_("The sent number changes within the log."), "", _NOT_THE_USUAL),
)
_DOUBLED = Wording(
    N_("The same serial number was sent in more than one QSO."),
    N_("Leave it if it was really sent: the other station has logged that number."),
    N_("sent {number}, as to {call} at {time}"),
)


def invalid_sent_numbers(entry: Entry, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """Find the QSOs whose sent number is missing, or is not one that the category sends."""
    for qso, number in _parsed(entry, qsos):
        if number is None or not has_values(number, entry.category.sent):
            has_form = number is not None
            values = {"number": qso.sent, "has_form": has_form, "entry": entry, "band": qso.band}
            yield Finding(Level.ERROR, "sent", _INVALID, values, qso, "sent")


def changed_sent_numbers(entry: Entry, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """Find the QSOs in which a single operator sent another number than that of the entry.

    It is an error if the QSOs name two places, since a station may not move out of its number's
    place. Any other difference may be a typing error. Several operators may each have a number.
    """
    if entry.category.multi_operator or entry.category.number_may_change:
        return
    exchange = entry.contest.exchange
    valid = [
        (qso, number)
        for qso, number in _parsed(entry, qsos)
        if number and has_values(number, entry.category.sent)
    ]
    level = Level.ERROR if _has_moved(entry, [number for _qso, number in valid]) else Level.WARNING
    # A number that is set for one band may differ from the first only in the parts that vary.
    texts = (item.rpartition("=")[2] for item in entry.sent.split(","))
    without_bands = replace(entry, sent=",".join(texts))
    usual_on = {band: without_bands.sent_on(band) for band in entry.bands}
    for qso, number in valid:
        usual = usual_on[qso.band]
        expected = exchange.sent_by(usual, entry.station_class.id, qso.band)
        if expected and exchange.fixed_fields(expected) != exchange.fixed_fields(number):
            values = {"number": qso.sent, "usual": usual}
            yield Finding(level, "sent_changed", _CHANGED, values, qso, "sent")


def doubled_serials(entry: Entry, qsos: Sequence[Qso]) -> Iterator[Finding]:
    """Find the QSOs whose serial had been sent before. The QSOs are in time order."""
    if not (field := entry.serial_field):
        return
    first: dict[tuple[str, int], Qso] = {}
    for qso in qsos:
        serial = entry.serial_in(qso)
        other = first.setdefault((qso.band if field.serial == "band" else "", serial), qso)
        if serial and other is not qso:
            values = {"number": qso.sent, "call": other.call, "time": f"{other.jst:%m-%d %H:%M}"}
            yield Finding(Level.WARNING, "serial_doubled", _DOUBLED, values, qso, "sent")


def _parsed(entry: Entry, qsos: Sequence[Qso]) -> Iterator[tuple[Qso, Number | None]]:
    """Yield each QSO with its sent number, unless the entry has no number to get wrong."""
    if not (entry.category.swl or entry.category.check_log):
        exchange, class_id = entry.contest.exchange, entry.station_class.id
        yield from ((qso, exchange.sent_by(qso.sent, class_id, qso.band)) for qso in qsos)


def _has_moved(entry: Entry, numbers: Sequence[Number]) -> bool:
    """Tell whether a part that stands for a place has two values among the numbers."""
    exchange, first = entry.contest.exchange, dict[str, str]()
    return any(
        first.setdefault(part, value) != value
        for number in numbers
        for part, value in exchange.fixed_fields(number).items()
        if exchange.parts[part].codes or exchange.parts[part].shape == CITIES
    )
