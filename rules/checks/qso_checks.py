"""Checks each QSO of a log: why it scores nothing, and what is wrong with one that scores."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rules.checks.band_change import early_band_changes
from rules.checks.call_checks import call_warning, is_barred_abroad, misfit_areas
from rules.checks.copy_errors import changed_numbers, miscopied_calls, short_time
from rules.checks.findings import Finding, Level, Template, Values, Wording
from rules.checks.sent_numbers import changed_sent_numbers, doubled_serials, invalid_sent_numbers
from rules.common.i18n import N_, _
from rules.model.bands import CONTEST_BANDS, band_edge, bands_in_words, mode_group, modes_in_words
from rules.model.entry import Entry
from rules.model.own_place import own_number_doubts
from rules.model.qso import Qso
from rules.model.reports import is_possible_report
from rules.scoring.scorer import Scorer, Verdict, ZeroReason

# True where it is a fact of the band chart; 51.00 MHz is so by custom.
_CALLING_FREQUENCIES = {51_000: False, 145_000: True, 433_000: True, 1_295_000: True}

# Looking for near numbers is slow, and a log with more unknown ones has some other fault.
_MOST_SUGGESTED_FOR = 200


class _ZeroFinding(NamedTuple):
    """Describes the finding that goes with one reason for scoring nothing."""

    level: Level
    field: str
    problem: str
    remedy: str


_ZEROS = {
    ZeroReason.BAND: _ZeroFinding(
        Level.ERROR,
        "band",
        N_("Not on a band of this contest."),
        N_("Correct the band; if it is right, mark the QSO as not claimed."),
    ),
    ZeroReason.MODE: _ZeroFinding(
        Level.ERROR,
        "mode",
        N_("Not in a mode of this contest."),
        N_("Correct the mode; if it is right, mark the QSO as not claimed."),
    ),
    ZeroReason.PERIOD: _ZeroFinding(
        Level.ERROR,
        "time",
        N_("Outside the contest period."),
        N_("Correct the date and time (JST); if they are right, mark the QSO as not claimed."),
    ),
    ZeroReason.NUMBER: _ZeroFinding(
        Level.ERROR,
        "rcvd",
        N_("The received number is unknown or missing."),
        N_("Correct a typing error; otherwise mark the QSO as not claimed."),
    ),
    ZeroReason.WORKING: _ZeroFinding(
        Level.ERROR,
        "working",
        N_("The call that the station was working is missing."),
        N_("Add that call, or mark the line as not claimed."),
    ),
    ZeroReason.CLASS: _ZeroFinding(
        Level.WARNING,
        "rcvd",
        N_("The rules give you nothing for this station."),
        N_("Check the received number. If it is right, the QSO stays in the log at 0 points."),
    ),
    ZeroReason.POINTS: _ZeroFinding(
        Level.WARNING,
        "",
        N_("No points row of the rule file fits this QSO."),
        N_("If it should score, add a row to the file and run `noroshi rules apply`."),
    ),
    ZeroReason.CATEGORY: _ZeroFinding(
        Level.NOTE,
        "",
        N_("Outside your category's bands, modes or hours."),
        N_("Leave it in the log, at 0 points, or choose a wider category."),
    ),
    ZeroReason.DUPE: _ZeroFinding(
        Level.NOTE, "", N_("A dupe."), N_("Leave it in the log, at 0 points.")
    ),
    ZeroReason.UNCLAIMED: _ZeroFinding(
        Level.NOTE, "claimed", N_("Not claimed."), N_("It stays in the log, at 0 points.")
    ),
}

_CORRECT_FREQUENCY = N_(
    "Correct the frequency or mode; if they are right, mark the QSO as not claimed."
)
_NO_SEGMENT = Wording(
    N_("The contest has no segment for this mode on this band."), _CORRECT_FREQUENCY
)
_OUTSIDE_SEGMENT = Wording(
    N_("Outside the contest segment."), _CORRECT_FREQUENCY, N_("{khz} kHz, not in {spans}")
)
_OUTSIDE_RECOMMENDED = _OUTSIDE_SEGMENT._replace(
    problem=N_("Outside the recommended segment."),
    remedy=N_("Correct the frequency or mode if it is wrong. The QSO counts either way."),
)
_CALLING_FREQUENCY = Wording(
    N_("On the calling frequency, where JARL's rules allow no contest QSO."),
    _CORRECT_FREQUENCY,
    lambda values: (
        f"{values['khz']} kHz" + ("" if values["confirmed"] else f" {_('(unconfirmed)')}")
    ),
)
_CORRECT_CALL = N_("Correct the call if it is a typing error.")
_CALL_WARNINGS = {
    "own_call": Wording(N_("This is your own call."), _CORRECT_CALL),
    "odd_call": Wording(N_("The call has an unusual form."), _CORRECT_CALL),
}
_ABROAD = Wording(
    N_("Only stations in Japan count in this contest."),
    N_("Correct the call; if it is right, mark the QSO as not claimed."),
)
_UNLISTED_CITY = Wording(
    N_("The city number is unknown or no longer in use."),
    N_("Correct a typing error, or add a new number to your city list. It is scored meanwhile."),
    "{doubt}",
)
_UNLISTED_OWN_CITY = Wording(
    N_("Your own city number is in doubt. {doubt}"), N_("Correct the number that you send.")
)
_NO_REPORT = Wording(N_("An RS(T) is missing."), N_("Add it."))
_IMPOSSIBLE_REPORT = Wording(
    N_("The report is not possible in this mode."),
    N_("Correct the report or the mode. A report has two digits on phone, and three in CW."),
    N_("{report} in {mode}"),
)
_OTHER_AREA = Wording(
    N_("The number is from another call area than the call."),
    N_("Correct a typing error or add the portable suffix. If it signed so, leave it."),
    N_("{number} is in area {area}"),
)


def qso_findings(scorer: Scorer, qsos: Sequence[Qso]) -> list[Finding]:
    """Run every check of QSOs for the entrant. `qsos` are in time order and known to `scorer`."""
    entry, found, counting = scorer.entry, list(_own_city(scorer.entry)), []
    unknown = 0
    for qso in qsos:
        verdict = scorer.verdict(qso)
        if verdict.zero_reason:
            level, field, problem, remedy = _ZEROS[verdict.zero_reason]
            detail, values = _zero_detail(entry, qso, verdict, unknown < _MOST_SUGGESTED_FOR)
            unknown += verdict.zero_reason is ZeroReason.NUMBER
            wording = Wording(problem, remedy, detail)
            found.append(Finding(level, verdict.zero_reason.value, wording, values, qso, field))
        else:
            counting.append(qso)
            found += _typing_errors(entry, qso)
    claimed = [qso for qso in qsos if not qso.unclaimed]
    return [
        *found,
        *invalid_sent_numbers(entry, counting),
        *changed_sent_numbers(entry, counting),
        *doubled_serials(entry, qsos),
        *rule_breaches(entry, counting),
        *changed_numbers(entry, claimed),
        *miscopied_calls(entry, claimed),
    ]


def rule_breaches(entry: Entry, counting: Sequence[Qso]) -> Iterator[Finding]:
    """Find the QSOs that score although they break a rule. `counting` is in time order."""
    for qso in counting:
        yield from _frequency(entry, qso)
        if is_barred_abroad(entry, qso.call):
            yield Finding(Level.ERROR, "abroad", _ABROAD, qso=qso, field="call")
    yield from early_band_changes(entry.category, counting)


def _zero_detail(
    entry: Entry, qso: Qso, verdict: Verdict, suggest: bool
) -> tuple[Template, Values]:
    """Return what more can be said of a QSO that scores nothing, and the values for it."""
    contest = entry.contest
    if verdict.dupe_of and qso.order < verdict.dupe_of.order:
        better = {"time": short_time(verdict.dupe_of), "mode": verdict.dupe_of.mode}
        return N_("the QSO in {mode} at {time} counts"), better
    if verdict.dupe_of:
        return N_("first worked {time}"), {"time": short_time(verdict.dupe_of)}
    if verdict.zero_reason is ZeroReason.NUMBER and qso.rcvd and suggest:
        near = contest.exchange.similar_numbers(qso.rcvd, entry.station_class.works, qso.band)
        return (N_("perhaps {numbers}"), {"numbers": ", ".join(near[:3])}) if near else ("", {})
    if verdict.zero_reason is ZeroReason.BAND and qso.band in CONTEST_BANDS:
        return _allowed_bands, {"bands": contest.bands}
    if verdict.zero_reason is ZeroReason.MODE:
        return _allowed_modes, {"modes": contest.modes}
    return "", {}


def _allowed_bands(values: Values) -> str:
    return _("allowed: {what}").format(what=bands_in_words(values["bands"]))


def _allowed_modes(values: Values) -> str:
    return _("allowed: {what}").format(what=modes_in_words(values["modes"]))


def _frequency(entry: Entry, qso: Qso) -> Iterator[Finding]:
    contest, band = entry.contest, qso.band
    if entry.category.swl or not contest.segments:
        return
    allowed = contest.segments_for(band, qso.mode)
    if allowed == []:
        yield Finding(Level.WARNING, "segment", _NO_SEGMENT, qso=qso, field="mode")
    # Other loggers write the band's edge where they know only the band.
    if not qso.hz or qso.hz == band_edge(band):
        return
    if allowed and not contest.in_segment(band, qso.mode, qso.hz):
        spans = ", ".join(f"{s.low // 1000}-{s.high // 1000}" for s in allowed)
        exact_khz = f"{qso.hz / 1000:.3f}".rstrip("0").rstrip(".")
        values: Values = {"khz": exact_khz, "spans": spans}
        # Tone-modulated CW belongs in a phone segment.
        may_be_tone = qso.mode == "CW" and any(
            s.low <= qso.hz <= s.high for s in contest.segments[band] if "FM" in s.modes
        )
        binds = contest.segments_bind_in(entry.edition.year)
        level = Level.ERROR if binds and not may_be_tone else Level.WARNING
        wording = _OUTSIDE_SEGMENT if binds else _OUTSIDE_RECOMMENDED
        yield Finding(level, "segment", wording, values, qso, "freq")
    elif qso.mode == "FM" and (khz := round(qso.hz / 1000)) in _CALLING_FREQUENCIES:
        values = {"khz": khz, "confirmed": _CALLING_FREQUENCIES[khz]}
        yield Finding(Level.WARNING, "calling_frequency", _CALLING_FREQUENCY, values, qso, "freq")


def _own_city(entry: Entry) -> Iterator[Finding]:
    for doubt in own_number_doubts(entry.contest.exchange, entry.sent, entry.category.classes):
        values = {"doubt": doubt}
        yield Finding(Level.WARNING, "unlisted", _UNLISTED_OWN_CITY, values, field="exchange")


def _typing_errors(entry: Entry, qso: Qso) -> Iterator[Finding]:
    """Find what looks mistyped or left out in a QSO that scores."""
    if kind := call_warning(qso.call, entry.call):
        yield Finding(Level.WARNING, kind, _CALL_WARNINGS[kind], qso=qso, field="call")
    number = entry.contest.exchange.number(qso.rcvd, qso.band)
    if number and (doubt := entry.contest.exchange.number_doubt(number)):
        yield Finding(Level.WARNING, "unlisted", _UNLISTED_CITY, {"doubt": doubt}, qso, "rcvd")
    if entry.contest.reports and not (qso.rst_rcvd and (qso.rst_sent or entry.category.swl)):
        field = "rst_sent" if qso.rst_rcvd else "rst_rcvd"
        yield Finding(Level.ERROR, "report", _NO_REPORT, qso=qso, field=field)
    for field, report in (("rst_rcvd", qso.rst_rcvd), ("rst_sent", qso.rst_sent)):
        may_be_cw = entry.contest.cross_mode and mode_group(qso.mode) == "phone"
        if report and not is_possible_report(
            report, "CW" if may_be_cw and report[2:] else qso.mode
        ):
            values: Values = {"report": report, "mode": qso.mode}
            yield Finding(Level.WARNING, "odd_report", _IMPOSSIBLE_REPORT, values, qso, field)
    if number and (areas := misfit_areas(entry, qso.call, number)):
        values = {"number": qso.rcvd, "area": areas}
        yield Finding(Level.NOTE, "call_area", _OTHER_AREA, values, qso, "call")
