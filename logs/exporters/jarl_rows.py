"""Writes the log sheet of JARL's electronic log, in JARL's columns or an organiser's own."""

from collections.abc import Callable, Iterator

from logs.format_names import COLUMN_HEADINGS, UNCLAIMED_REMARK
from logs.submission.submission import Submission
from rules.model.bands import BANDS
from rules.model.exchange import Exchange
from rules.model.log_layout import COLUMNS
from rules.model.qso import Qso

_HEADING = "DATE (JST) TIME   BAND MODE  CALLSIGN      SENTNo      RCVDNo      Mlt    Pts"
_WIDTHS = dict(zip(COLUMNS, (10, 5, 5, 5, 13, 11, 11, 7, 3), strict=True))


def log_sheet(submission: Submission, as_text: Callable[[str], str]) -> Iterator[str]:
    """Yield the heading and a row for each QSO. `as_text` makes a field safe among the tags."""
    layout, transmitters = submission.entry.contest.submission.layout, submission.transmitters()
    is_listener = submission.is_listener

    def line(cells: dict[str, str]) -> str:
        return " ".join(cells[name].ljust(_WIDTHS[name]) for name in layout.columns).rstrip()

    if layout.has_own_columns:
        yield line(COLUMN_HEADINGS | ({"sent": "WORKING"} if is_listener else {}))
    else:
        yield _HEADING.replace("SENTNo ", "WORKING") if is_listener else _HEADING
    qsos = submission.sheet_qsos()
    for qso in sorted(qsos, key=_band_order) if layout.order == "band" else qsos:
        words = [line(_cells(submission, qso, is_listener, as_text))]
        if transmitters:
            words.append(f"TX#{transmitters[qso.id]}")
        if qso.unclaimed:
            # A program that reads an organiser's own columns wants the date first.
            words = [*words, UNCLAIMED_REMARK] if layout.has_own_columns else ["X", *words]
        yield " ".join(words)


def _band_order(qso: Qso) -> int:
    return BANDS.index(qso.band)


def _cells(
    submission: Submission, qso: Qso, is_listener: bool, as_text: Callable[[str], str]
) -> dict[str, str]:
    contest, verdict = submission.entry.contest, submission.scorer.verdict(qso)
    is_own = contest.submission.layout.has_own_columns

    def word(text: str) -> str:
        # A dash stands for an empty field, which would otherwise shift all that follow it.
        return "".join(as_text(text).split()) or "-"

    def side(report: str, number: str) -> str:
        number = _with_full_serial(contest.exchange, number, qso.band) if is_own else number
        return f"{word(report):<3} {word(number)}"

    # Among an organiser's own columns a comma may be a separator, and a dash a stray word.
    multipliers = word(("/" if is_own else ",").join(verdict.multipliers))
    date, time = f"{qso.jst:%Y-%m-%d %H:%M}".split()
    return {
        "date": date,
        "time": time,
        "band": f"{qso.band:>4}",
        "mode": word(qso.mode),
        "call": word(qso.call),
        "sent": word(qso.working) if is_listener else side(qso.rst_sent, qso.sent),
        "received": side(qso.rst_rcvd, qso.rcvd),
        "multiplier": "" if is_own and not verdict.multipliers else multipliers,
        "points": str(verdict.points),
    }


def _with_full_serial(exchange: Exchange, text: str, band: str) -> str:
    """Return a number with its serial, if it has one, in at least the usual three digits."""
    if not (number := exchange.number(text, band)):
        return text
    serials = {
        name: field.as_serial(int(value))
        for name, value in number.parts.items()
        if (field := exchange.parts[name]).serial
    }
    return number.format.fill({**number.parts, **serials}) if serials else text
