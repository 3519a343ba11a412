"""What the screen says about the QSO that is being typed: its verdict, and what Enter will do."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from rules.checks.call_checks import call_warning, is_barred_abroad, misfit_areas
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.common.text import code_text
from rules.model.bands import band_label, default_rst, mode_group
from rules.model.calls import is_japanese
from rules.model.cities import city_doubt, needs_ward
from rules.model.conditions import WHOLE_NUMBER
from rules.model.contest import Multiplier
from rules.model.exchange import Number
from rules.model.exchange_fields import TEXT
from rules.model.number_search import GAP, Candidate, completions
from rules.model.qso import JST, Qso
from rules.model.typed_exchange import ExchangeReading
from rules.scoring.scorer import Scorer, ZeroReason
from tui.operating import esm
from tui.operating.call_lookup import PreviousExchange
from tui.operating.qso_entry import QsoEntry
from tui.text.lines import StyledText, TextStyle

_NEAR_SHOWN = 4
_CITY_AND_LETTERS = re.compile("([0-9]{4})[A-Z]*")
_WARD = re.compile("[0-9]{6}")
_BY_SEVERITY = (TextStyle.BAD, TextStyle.WARNING, TextStyle.GOOD)


@dataclass
class EntryHints:
    """Everything that is looked up for the entry line after a key."""

    report: str
    """The received RS(T) that would be logged."""
    enter: str = ""
    verdict: list[StyledText] = field(default_factory=list)
    """Short remarks, the most serious first."""
    reading: str = ""
    """The call and number that would be logged, where they are not as typed."""
    place: str = ""
    prefill: str = ""
    spotted_call: str = ""
    """The needed station that the receiver is tuned to."""
    near_numbers: tuple[Candidate, ...] = ()
    """What an incomplete number could become, or the valid numbers that are like a wrong one."""
    is_incomplete: bool = False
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
    if to := entry.qsy_typed():
        if doubt := esm.qsy_doubt(entry, to):
            hints.add(doubt, TextStyle.WARNING)
        return hints
    hints.report, scorer = qso.rst_rcvd, entry.book.scorer
    first = _add_earlier_qso(hints, entry, qso) if qso.call else None
    if zero := scorer.exclusion_reason(qso):
        hints.add(zero_text(zero), TextStyle.WARNING)
    elif until := entry.band_stays.blocked_until(qso):
        text = _("{minutes}-minute rule: no change of band until {time}.")
        minutes, time = entry.book.entry.category.stay_minutes, f"{until.astimezone(JST):%H:%M}"
        hints.add(text.format(minutes=minutes, time=time), TextStyle.BAD)
    if not qso.call:
        if spot := entry.calls.offered_spot():
            hints.add(spot.text, spot.style)
            hints.spotted_call = spot.call if spot.is_wanted else ""
        if not hints.verdict:
            _add_phone_cq(hints, entry)
        return hints
    _add_call(hints, entry, qso, is_dupe=bool(first))
    counts = entry.has_callsign and not (first or zero or qso.unclaimed)
    if qso.rcvd or entry.draft.is_at_exchange:
        _add_number(hints, entry, qso, counts)
    if counts and not hints.multipliers:
        _add_call_multipliers(hints, entry, qso)
    return hints


def zero_text(zero: ZeroReason) -> str:
    return _("0 points: {reason}.").format(reason=zero.reason)


def _add_earlier_qso(hints: EntryHints, entry: QsoEntry, qso: Qso) -> Qso | None:
    """Say that the QSO is a dupe, or that it beats an earlier one. Return what it is a dupe of."""
    scorer = entry.book.scorer
    if first := scorer.dupe_of(qso):
        text = _("DUPE: worked {time} on {band} {mode}.")
        where = {"band": band_label(first.band), "mode": first.mode}
        hints.add(text.format(time=f"{first.jst:%H:%M}", **where), TextStyle.BAD)
    elif worse := scorer.replaced_by(qso):
        text = _("Counts in place of the {mode} QSO at {time}.")
        hints.add(text.format(mode=worse.mode, time=f"{worse.jst:%H:%M}"), TextStyle.GOOD)
    return first


def _add_phone_cq(hints: EntryHints, entry: QsoEntry) -> None:
    call = str(entry.book.entry.station_class.phone_cq)
    is_calling = entry.radio.sender.is_running and entry.transmits
    if call and is_calling and mode_group(entry.radio.tuning.mode) == "phone":
        hints.add(_("Say: {call}").format(call=call))


def _add_call(hints: EntryHints, entry: QsoEntry, qso: Qso, is_dupe: bool) -> None:
    kind, is_finished = (
        call_warning(qso.call, entry.book.settings.call),
        entry.draft.focus != "call",
    )
    if kind == "own_call":
        hints.add(_("That is your own call."), TextStyle.WARNING)
    elif is_finished and not (entry.has_callsign or GAP in qso.call):
        hints.add(_("That is not a callsign."), TextStyle.WARNING)
    elif kind and is_finished:
        hints.add(_("Unusual call."), TextStyle.WARNING)
    elif is_barred_abroad(entry.book.entry, qso.call) and entry.has_callsign:
        hints.add(_("Abroad: only stations in Japan count."), TextStyle.WARNING)
    if not is_dupe and (zero := entry.calls.worked_for_nothing(qso.call, entry.scope)):
        text = _("Worked {time} on {band}, 0 points: {reason}.")
        facts = {"time": f"{zero[0].jst:%H:%M}", "band": band_label(zero[0].band)}
        hints.add(text.format(reason=zero[1].reason, **facts), TextStyle.WARNING)


def _add_call_multipliers(hints: EntryHints, entry: QsoEntry, qso: Qso) -> None:
    """Announce a multiplier that the call alone gives, such as its prefix, before the number."""
    if not entry.has_number:
        hints.multipliers, new = call_multipliers(entry.book.scorer, qso)
        _add_new_multipliers(hints, new)


def call_multipliers(
    scorer: Scorer, qso: Qso
) -> tuple[tuple[tuple[Multiplier, str], ...], tuple[str, ...]]:
    """Return the multipliers that a QSO gives whatever its number, and the new ones' values."""
    rules, exchange = scorer.entry, scorer.entry.contest.exchange
    if all(one.of in exchange.parts for one in rules.multipliers):
        return (), ()
    formats = (fmt for one in rules.station_class.works for fmt in exchange.formats(one, qso.band))
    numbers = (
        n for n in map(exchange.sample, formats) if exchange.number_from(qso.call, n, qso.band)
    )
    samples = [qso._replace(rcvd=number, working=qso.working or qso.call) for number in numbers]
    # It must not depend on the number, so every kind of station has to give it.
    given = [scorer.multipliers_of(sample) for sample in samples]
    pairs = tuple(
        pair
        for pair in (given[0] if given else ())
        if pair[0].of not in (*exchange.parts, WHOLE_NUMBER) and all(pair in one for one in given)
    )
    new = scorer.new_multipliers(samples[0]) if pairs else ()
    return pairs, tuple(value for kind, value in new if (kind, value) in pairs)


def _add_number(hints: EntryHints, entry: QsoEntry, qso: Qso, counts: bool) -> None:
    """Add the place, the points and any doubt about the typed or pre-filled number."""
    exchange, typed = entry.book.entry.contest.exchange, entry.typed_exchange
    number = exchange.number_from(qso.call, qso.rcvd, qso.band)
    hints.reading = _reading(entry, typed)
    if number is None:
        _add_unknown_number(hints, entry, qso, typed)
        return
    if doubt := exchange.number_doubt(number):
        hints.add(doubt, TextStyle.WARNING)
    hints.place = exchange.place_name(number)
    if entry.has_callsign:
        hints.multipliers = entry.book.scorer.multipliers_of(qso)
        _add_number_doubts(hints, entry, qso, number)
    if counts:
        _add_points(hints, entry, qso)
    if prefill := entry.prefill():
        hints.prefill = prefill.number
        hints.place = _("from {source}").format(source=_source(prefill)) + f" {hints.place}"


def _reading(entry: QsoEntry, typed: ExchangeReading) -> str:
    text = code_text(entry.draft.rcvd or entry.draft.rst)
    is_changed = typed.is_valid and text not in (typed.number, typed.rst + typed.number, typed.rst)
    if not (typed.call or (is_changed and entry.has_number)):
        return ""
    return " ".join(filter(None, ("=", typed.call, typed.number or typed.rst)))


def _add_number_doubts(hints: EntryHints, entry: QsoEntry, qso: Qso, number: Number) -> None:
    if previous := entry.calls.contradicted_by(qso, number):
        text = _("Sent {number} before ({source}).")
        facts = {"number": previous.number or "-", "source": _source(previous)}
        hints.add(text.format(**facts), TextStyle.WARNING)
    if _is_from_japan_only(entry, qso, number):
        hints.add(
            _("Only stations in Japan send {number}.").format(number=qso.rcvd), TextStyle.WARNING
        )
    if areas := misfit_areas(entry.book.entry, qso.call, number):
        text = _("{number} is in area {area}; the call is not.")
        hints.add(text.format(number=qso.rcvd, area=areas), TextStyle.WARNING)


def _is_from_japan_only(entry: QsoEntry, qso: Qso, number: Number) -> bool:
    """Whether a call from abroad has a domestic number, though such stations send another kind."""
    exchange = entry.book.entry.contest.exchange
    abroad = [one.id for one in exchange.classes.values() if one.abroad]
    if not abroad or is_japanese(qso.call):
        return False
    return not any(exchange.is_sent_by(number.text, one, qso.band) for one in abroad)


def _source(previous: PreviousExchange) -> str:
    return band_label(previous.qso.band) if previous.qso else str(previous.year or _("band map"))


def _add_points(hints: EntryHints, entry: QsoEntry, qso: Qso) -> None:
    verdict, gain = entry.book.scorer.preview(qso)
    if verdict.zero_reason:
        hints.add(zero_text(verdict.zero_reason), TextStyle.BAD)
        return
    _add_new_multipliers(hints, verdict.multipliers)
    text = ngettext(
        "{points} point, score {gain}.", "{points} points, score {gain}.", verdict.points
    )
    hints.add(text.format(points=verdict.points, gain=f"{gain:+,}"))


def _add_new_multipliers(hints: EntryHints, values: Sequence[str]) -> None:
    if values:
        hints.add(_("New multiplier {values}!").format(values=" ".join(values)), TextStyle.GOOD)


def _add_unknown_number(
    hints: EntryHints, entry: QsoEntry, qso: Qso, typed: ExchangeReading
) -> None:
    """Say that a number is incomplete or wrong, and list the numbers that it may be meant for."""
    if len(qso.rcvd) < 2 and qso.rcvd.isascii():
        return
    # A number that is only begun would turn the frame yellow for a moment in every QSO.
    style = TextStyle.WARNING if f"number {qso.rcvd}" in entry.draft.queried else TextStyle.PLAIN
    if typed.candidates:
        first = typed.candidates[0]
        # Free digits or text can only be completed as they were typed, which says nothing.
        telling = (one for one in typed.candidates if str(one) != typed.number)
        hints.near_numbers, hints.is_incomplete = tuple(telling), True
        is_placed = not typed.candidates[1:] or (first.numbers[1:] and not typed.is_ambiguous)
        hints.place = first.name if is_placed and GAP not in qso.rcvd else ""
        hints.add(_ward_doubt(entry, qso) or _what_is_missing(typed), style)
    elif not typed.is_unfinished or style is TextStyle.WARNING:
        is_name = not qso.rcvd.isascii() and entry.book.entry.contest.exchange.has_places
        text = _("No place of that name.") if is_name else _("Unknown number.")
        hints.add(_ward_doubt(entry, qso) or text, TextStyle.WARNING)
        rules = entry.book.entry
        exchange = rules.contest.exchange
        near = exchange.similar_numbers(qso.rcvd, rules.station_class.works, qso.band)
        sendable = filter(None, (exchange.number_from(qso.call, one, qso.band) for one in near))
        numbers = islice(sendable, _NEAR_SHOWN)
        hints.near_numbers = tuple(Candidate((n.text,), exchange.place_name(n)) for n in numbers)


def _ward_doubt(entry: QsoEntry, qso: Qso) -> str:
    """Return a sentence if a city's number was typed where the contest has those of its wards."""
    rules, found = entry.book.entry, _CITY_AND_LETTERS.fullmatch(qso.rcvd)
    if not found:
        return ""
    longer = completions(rules.contest.exchange, found[1], rules.station_class.works, qso.band)
    has_wards = any(one.name and _WARD.match(one.start) for one in longer)
    return city_doubt(found[1], ()) if has_wards and needs_ward(found[1]) else ""


def _what_is_missing(typed: ExchangeReading) -> str:
    first, is_one_place = typed.candidates[0], not typed.candidates[1:]
    if GAP in typed.number:
        return _("The number has a gap.")
    if typed.is_ambiguous:
        return _("Several numbers fit.")
    is_place_done = first.name and (is_one_place or first.start == typed.number)
    is_text_next = first.missing and first.missing.shape == TEXT and is_one_place
    if first.missing and (first.numbers[1:] or is_place_done or is_text_next):
        return _("Incomplete: {part} is missing.").format(part=first.missing.name)
    return _("Incomplete number.")
