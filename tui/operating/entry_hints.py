"""What the screen says about the QSO that is being typed: its verdict, and what Enter will do."""

from dataclasses import dataclass, field

from rules.checks.call_checks import call_warning
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.model.bands import band_label, default_rst, mode_group
from rules.model.contest import Multiplier
from rules.model.qso import Qso
from rules.scoring.scorer import ZeroReason
from tui.operating import esm
from tui.operating.call_lookup import PreviousExchange
from tui.operating.qso_entry import QsoEntry
from tui.text.lines import StyledText, TextStyle

_NEAR_SHOWN = 4
_BY_SEVERITY = (TextStyle.BAD, TextStyle.WARNING, TextStyle.GOOD)


@dataclass
class EntryHints:
    """Everything that is looked up for the entry line after a key."""

    report: str
    """The received RS(T) that would be logged."""
    enter: str = ""
    verdict: list[StyledText] = field(default_factory=list)
    """Short remarks, the most serious first."""
    place: str = ""
    prefill: str = ""
    near_numbers: list[str] = field(default_factory=list)
    multipliers: tuple[tuple[Multiplier, str], ...] = ()
    """The values that this QSO gives, whether they are new or not."""
    is_qsy: bool = False

    @property
    def style(self) -> TextStyle:
        """The colour of the frame: that of the most serious remark."""
        styles = {remark.style for remark in self.verdict}
        return next((style for style in _BY_SEVERITY if style in styles), TextStyle.FRAME)

    def add(self, text: str, style: TextStyle = TextStyle.PLAIN) -> None:
        self.verdict.append(StyledText(text, style))


def entry_hints(entry: QsoEntry) -> EntryHints:
    """Ask the scorer and the call lookup about the entry line as it stands."""
    hints = EntryHints(default_rst(entry.radio.tuning.mode), is_qsy=bool(entry.qsy_typed()))
    try:
        hints.enter = _("check the time")
        hints.enter = esm.next_step(entry).label
        qso = entry.qso()
    except NoroshiError as error:
        if entry.draft.focus != "time":
            hints.add(str(error), TextStyle.BAD)
        return hints
    if hints.is_qsy:
        return hints
    hints.report, scorer = qso.rst_rcvd, entry.book.scorer
    first = scorer.worked_before(qso.call, qso.band, qso.mode, qso.time) if qso.call else None
    if first:
        text = _("DUPE: worked {time} on {band} {mode}.")
        where = {"band": band_label(first.band), "mode": first.mode}
        hints.add(text.format(time=f"{first.jst:%H:%M}", **where), TextStyle.BAD)
    if zero := scorer.exclusion_reason(qso):
        hints.add(zero_text(zero), TextStyle.WARNING)
    if qso.call:
        _add_call(hints, entry, qso)
        if not qso.unclaimed and (qso.rcvd or entry.draft.is_at_exchange):
            _add_number(hints, entry, qso, counts=not (first or zero))
    elif not zero:
        _add_phone_cq(hints, entry)
    return hints


def zero_text(zero: ZeroReason) -> str:
    return _("0 points: {reason}.").format(reason=zero.reason)


def _add_phone_cq(hints: EntryHints, entry: QsoEntry) -> None:
    call = str(entry.book.entry.station_class.phone_cq)
    is_calling = entry.radio.sender.is_running and entry.transmits
    if call and is_calling and mode_group(entry.radio.tuning.mode) == "phone":
        hints.add(_("Say: {call}").format(call=call))


def _add_call(hints: EntryHints, entry: QsoEntry, qso: Qso) -> None:
    kind = call_warning(qso.call, entry.book.settings.call)
    if kind == "own_call":
        hints.add(_("That is your own call."), TextStyle.WARNING)
    elif kind and entry.draft.focus != "call":
        hints.add(_("Unusual call."), TextStyle.WARNING)


def _add_number(hints: EntryHints, entry: QsoEntry, qso: Qso, counts: bool) -> None:
    """Add the place, the points and any doubt about the typed or pre-filled number."""
    exchange = entry.book.entry.contest.exchange
    number = exchange.number(qso.rcvd, qso.band)
    if number is None:
        _add_unknown_number(hints, entry, qso)
        return
    hints.place, hints.multipliers = (
        exchange.place_name(number),
        entry.book.scorer.multipliers_of(qso),
    )
    prefill, previous = entry.prefill(), entry.calls.previous_exchange(qso.call, qso.band)
    if previous and not prefill and previous.number != qso.rcvd:
        text = _("Sent {number} before ({source}).")
        facts = {"number": previous.number or "-", "source": _source(previous)}
        hints.add(text.format(**facts), TextStyle.WARNING)
    if counts:
        _add_points(hints, entry, qso)
    if prefill:
        hints.prefill = prefill.number
        hints.place = _("from {source}").format(source=_source(prefill)) + f" {hints.place}"


def _source(previous: PreviousExchange) -> str:
    return band_label(previous.qso.band) if previous.qso else str(previous.year)


def _add_points(hints: EntryHints, entry: QsoEntry, qso: Qso) -> None:
    verdict, gain = entry.book.scorer.preview(qso)
    if verdict.zero_reason:
        hints.add(zero_text(verdict.zero_reason), TextStyle.BAD)
        return
    if verdict.multipliers:
        text = _("New multiplier {values}!").format(values=" ".join(verdict.multipliers))
        hints.add(text, TextStyle.GOOD)
    text = ngettext(
        "{points} point, score {gain}.", "{points} points, score {gain}.", verdict.points
    )
    hints.add(text.format(points=verdict.points, gain=f"{gain:+,}"))


def _add_unknown_number(hints: EntryHints, entry: QsoEntry, qso: Qso) -> None:
    if len(qso.rcvd) < 2:
        return
    rules = entry.book.entry
    exchange = rules.contest.exchange
    near = exchange.similar_numbers(qso.rcvd, rules.station_class.works, qso.band)
    # A number that is only begun would turn the frame yellow for a moment in every QSO.
    if entry.draft.queried or not any(text.startswith(qso.rcvd) for text in near):
        hints.add(_("Unknown number."), TextStyle.WARNING)
    for text in near[:_NEAR_SHOWN]:
        if number := exchange.number(text, qso.band):
            hints.near_numbers.append(f"{text} {exchange.place_name(number)}".strip())
