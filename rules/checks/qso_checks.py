"""What is wrong, or may be, with a log's single QSOs."""

from collections.abc import Iterator, Sequence

from rules.checks.band_change import early_band_changes
from rules.checks.copy_errors import changed_numbers, miscopied_calls
from rules.checks.findings import Finding, Level
from rules.common.i18n import N_, _
from rules.model.bands import CONTEST_BANDS, band_edge, band_label, bands_in_words, modes_in_words
from rules.model.calls import home_call, is_japanese, looks_usual
from rules.model.conditions import has_values
from rules.model.entry import Entry
from rules.model.exchange_fields import CITIES
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer, Verdict, ZeroReason

# True where it is a fact of the band chart; 51.00 MHz is so by custom.
_CALLING_FREQUENCIES = {51_000: False, 145_000: True, 433_000: True, 1_295_000: True}

# Looking for near numbers is slow, and a log with more unknown ones has some other fault.
_MOST_SUGGESTED_FOR = 200

_ZEROS = {
    ZeroReason.BAND: (
        Level.ERROR,
        N_("Not on a band of this contest."),
        N_("Correct the band; if it is right, mark the QSO as not claimed."),
    ),
    ZeroReason.MODE: (
        Level.ERROR,
        N_("Not in a mode of this contest."),
        N_("Correct the mode; if it is right, mark the QSO as not claimed."),
    ),
    ZeroReason.PERIOD: (
        Level.ERROR,
        N_("Outside the contest period."),
        N_("Correct the date and time (JST); if they are right, mark the QSO as not claimed."),
    ),
    ZeroReason.NUMBER: (
        Level.ERROR,
        N_("The received number is unknown or missing."),
        N_("Correct a typing error; otherwise mark the QSO as not claimed."),
    ),
    ZeroReason.WORKING: (
        Level.ERROR,
        N_("The call that the station was working is missing."),
        N_("Add that call, or mark the line as not claimed."),
    ),
    ZeroReason.CLASS: (
        Level.WARNING,
        N_("The rules give you nothing for this station."),
        N_("Check the received number. If it is right, the QSO stays in the log at 0 points."),
    ),
    ZeroReason.POINTS: (
        Level.WARNING,
        N_("No points row of the rule file fits this QSO."),
        N_("If it should score, add a row to the file and run `noroshi rules apply`."),
    ),
    ZeroReason.CATEGORY: (
        Level.NOTE,
        N_("Outside your category's bands, modes or hours."),
        N_("Leave it in the log, at 0 points, or choose a wider category."),
    ),
    ZeroReason.DUPE: (Level.NOTE, N_("A dupe."), N_("Leave it in the log, at 0 points.")),
    ZeroReason.UNCLAIMED: (Level.NOTE, N_("Not claimed."), N_("It stays in the log, at 0 points.")),
}


def qso_findings(scorer: Scorer, qsos: Sequence[Qso]) -> list[Finding]:
    """`qsos` are in time order, and all known to `scorer`."""
    entry, found, counting = scorer.entry, [], []
    unknown = 0
    for qso in qsos:
        verdict = scorer.verdict(qso)
        if verdict.zero:
            level, problem, remedy = _ZEROS[verdict.zero]
            detail = _why(entry, qso, verdict, suggest=unknown < _MOST_SUGGESTED_FOR)
            unknown += verdict.zero is ZeroReason.NUMBER
            found.append(Finding(level, verdict.zero.value, _(problem), _(remedy), qso, detail))
            continue
        counting.append(qso)
        found += [*_frequency(entry, qso), *_call(entry, qso), *_sent(entry, qso)]
    found = _with_moves(entry, counting, found)
    claimed = [qso for qso in qsos if not qso.unclaimed]
    found += changed_numbers(entry, claimed)
    found += miscopied_calls(entry, claimed)
    return found + list(early_band_changes(entry.category, counting))


def _with_moves(entry: Entry, counting: Sequence[Qso], found: list[Finding]) -> list[Finding]:
    """A number that differs from the entry's may be a slip; two places in one log are a move."""
    exchange, places = entry.contest.exchange, dict[str, set[str]]()
    for qso in {(qso.band, qso.sent): qso for qso in counting}.values():
        mine = entry.own_number(qso)
        for part, value in exchange.lasting(mine).items() if mine else ():
            if exchange.parts[part].codes or exchange.parts[part].shape == CITIES:
                places.setdefault(part, set()).add(value)
    if all(len(values) == 1 for values in places.values()):
        return found
    return [f._replace(level=Level.ERROR) if f.kind == "sent_changed" else f for f in found]


def breaches(entry: Entry, counting: Sequence[Qso]) -> Iterator[Finding]:
    """What is against the rules and scores all the same. The QSOs are in time order."""
    for qso in counting:
        yield from _frequency(entry, qso)
    yield from early_band_changes(entry.category, counting)


def _why(entry: Entry, qso: Qso, verdict: Verdict, suggest: bool) -> str:
    contest = entry.contest
    if verdict.dupe_of:
        return _("first worked {time}").format(time=f"{verdict.dupe_of.jst:%m-%d %H:%M}")
    if verdict.zero is ZeroReason.NUMBER and qso.rcvd and suggest:
        near = contest.exchange.near(qso.rcvd, entry.station_class.works, qso.band)
        return _("perhaps {numbers}").format(numbers=", ".join(near[:3])) if near else ""
    if verdict.zero is ZeroReason.BAND and qso.band in CONTEST_BANDS:
        return _("allowed: {what}").format(what=bands_in_words(contest.bands))
    if verdict.zero is ZeroReason.MODE:
        return _("allowed: {what}").format(what=modes_in_words(contest.modes))
    return ""


def _frequency(entry: Entry, qso: Qso) -> Iterator[Finding]:
    contest, band = entry.contest, qso.band
    if entry.category.swl or not contest.segments:
        return
    allowed = contest.segments_for(band, qso.mode)
    remedy = _("Correct the frequency or mode; if they are right, mark the QSO as not claimed.")
    if allowed == []:
        problem = _("The contest has no segment for this mode on this band.")
        yield Finding(Level.WARNING, "segment", problem, remedy, qso)
    # Other loggers write the band's edge where they know only the band.
    if not qso.hz or qso.hz == band_edge(band):
        return
    if allowed and not contest.in_segment(band, qso.mode, qso.hz):
        spans = ", ".join(f"{s.low // 1000}-{s.high // 1000}" for s in allowed)
        detail = _("{khz} kHz, not in {spans}").format(khz=_khz(qso.hz), spans=spans)
        # Tone-modulated CW belongs in a phone segment.
        may_be_tone = qso.mode == "CW" and any(
            s.low <= qso.hz <= s.high for s in contest.segments[band] if "FM" in s.modes
        )
        level = Level.WARNING if may_be_tone else Level.ERROR
        yield Finding(level, "segment", _("Outside the contest segment."), remedy, qso, detail)
    elif qso.mode == "FM" and (khz := round(qso.hz / 1000)) in _CALLING_FREQUENCIES:
        detail = f"{khz} kHz" + ("" if _CALLING_FREQUENCIES[khz] else " " + _("(unconfirmed)"))
        problem = _("On the calling frequency, where JARL's rules allow no contest QSO.")
        yield Finding(Level.WARNING, "calling_frequency", problem, remedy, qso, detail)


def _call(entry: Entry, qso: Qso) -> Iterator[Finding]:
    remedy = _("Correct the call if it is a typing error.")
    if home_call(qso.call) == home_call(entry.call):
        yield Finding(Level.WARNING, "own_call", _("This is your own call."), remedy, qso)
    elif not looks_usual(qso.call):
        yield Finding(Level.WARNING, "odd_call", _("The call has an unusual form."), remedy, qso)
    elif entry.contest.domestic and (not is_japanese(qso.call) or qso.call.endswith("/MM")):
        problem = _("Only stations in Japan count in this contest.")
        remedy = _("Correct the call; if it is right, mark the QSO as not claimed.")
        yield Finding(Level.ERROR, "abroad", problem, remedy, qso)
    number = entry.contest.exchange.number(qso.rcvd, qso.band)
    if number and entry.contest.exchange.is_unlisted(number):
        problem = _("The city number is not in your list.")
        remedy = _("Correct a typing error, or bring the list up to date. It is scored meanwhile.")
        yield Finding(Level.WARNING, "unlisted", problem, remedy, qso)


def _sent(entry: Entry, qso: Qso) -> Iterator[Finding]:
    category, exchange = entry.category, entry.contest.exchange
    if not qso.rst_rcvd or not (qso.rst_sent or category.swl):
        yield Finding(Level.ERROR, "report", _("An RS(T) is missing."), _("Add it."), qso)
    if category.swl or category.check_log:
        return
    class_id = entry.station_class.id
    mine = exchange.sent_by(qso.sent, class_id, qso.band)
    if mine is None or not has_values(mine, category.sent):
        problem = _("The sent number is missing, or not one that your category sends.")
        remedy = _("Correct the sent number, or choose the category that goes with it.")
        form = exchange.describe(class_id, qso.band)
        detail = _("sent '{number}'").format(number=qso.sent)
        if mine is None:
            detail += "; " + _("on {band}: {form}").format(band=band_label(qso.band), form=form)
        yield Finding(Level.ERROR, "sent", problem, remedy, qso, detail)
    elif qso.sent != (usual := entry.sent_on(qso.band)) and not category.multi_operator:
        own = exchange.sent_by(usual, class_id, qso.band)
        if own and exchange.lasting(own) != exchange.lasting(mine):
            problem = _("The sent number differs from that of your entry.")
            remedy = _("Correct it, unless the rules let your number change.")
            detail = _("sent {number}, not {usual}").format(number=qso.sent, usual=usual)
            yield Finding(Level.WARNING, "sent_changed", problem, remedy, qso, detail)


def _khz(hz: int) -> str:
    return f"{hz / 1000:.1f}".removesuffix(".0")
