"""QSOs as rows of a table."""

from collections.abc import Callable

from rules.common.i18n import _
from rules.model.bands import band_label
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer, Verdict, ZeroReason
from tui.drawing import Line, Look, join, line
from tui.operating.dial import frequency_text
from tui.text.cells import fit, pad_left

NARROW, WIDE = 47, 70


def heading(width: int, digits: int) -> Line:
    words = (_("Time"), "Band", "Mode", _("Call"), _("Rcvd"), _("Pt"))
    text = _left("#", digits, *words) + _("Mult")
    if width >= WIDE:
        text = fit(text, NARROW + digits) + fit(_("Sent"), 8) + _("Notes")
    return line(text, Look.HEADING)


def row(scorer: Scorer, qso: Qso, number: int, width: int, digits: int) -> Line:
    verdict = scorer.verdict(qso)
    facts = (f"{qso.jst:%H:%M}", qso.band, qso.mode, qso.call, qso.rcvd, str(verdict.points))
    left = line(_left(str(number), digits, *facts))
    if verdict.zero:
        worth = line(_("dupe") if verdict.zero is ZeroReason.DUPE else _("zero"), Look.WARNING)
    else:
        # A number that is cut short would read as another.
        new, room = " ".join(verdict.multipliers), min(width, NARROW + digits - 1) - left.cells
        count = len(verdict.multipliers)
        spellings = (new, f"{new.partition(' ')[0]}+", f"+{count}")
        worth = line(next((text for text in spellings if len(text) <= room), ""), Look.GOOD)
    text = join(left, worth)
    if width < WIDE:
        return text
    notes = (f"> {qso.working}" if qso.working else "", qso.operator, qso.memo)
    return join(text.fit(NARROW + digits), fit(qso.sent, 8), " ".join(filter(None, notes)))


def details(qso: Qso, verdict: Verdict, number_of: Callable[[Qso], int]) -> str:
    where = frequency_text(qso.hz) if qso.hz else band_label(qso.band)
    text = _("{time} {where}, sent {sent}, received {rcvd}.").format(
        time=f"{qso.jst:%Y-%m-%d %H:%M}",
        where=where,
        sent=f"{qso.rst_sent} {qso.sent}".strip(),
        rcvd=f"{qso.rst_rcvd} {qso.rcvd}".strip(),
    )
    if verdict.dupe_of:
        return _("Dupe of #{number}.").format(number=number_of(verdict.dupe_of)) + " " + text
    if verdict.zero:
        return _("0 points: {reason}.").format(reason=verdict.zero.reason) + " " + text
    return text


def _left(number: str, digits: int, *columns: str) -> str:
    time, band, mode, call, rcvd, points = columns
    # A long call or number takes room from its neighbour before anything is cut.
    pair = f"{call} {rcvd}" if len(call) > 9 or len(rcvd) > 7 else f"{fit(call, 9)} {rcvd}"
    start = f"{number:>{digits}} {fit(time, 5)}{pad_left(band, 5)} {fit(mode, 4)}"
    return f"{start} {fit(pair, 17)}{pad_left(points, 3)} "
