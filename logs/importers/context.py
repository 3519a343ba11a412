"""One file being read: checks each row's fields and gathers them into a Sheet."""

import re
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache

from logs.importers.band_mode import BandMode
from logs.importers.exchange import Numbers, Side
from logs.importers.parsed_log import MAX_ROWS, ParsedLog, RowError, Unreadable, quoted
from logs.importers.times import Calendar
from logs.journal.events import new_id
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, one_line
from rules.model.calls import MAX_CALL
from rules.model.contest import Contest, Edition
from rules.model.qso import JST, YEARS, Qso

MAX_FIELD = 60
MAX_MEMO = 500

CALL_SHAPE = re.compile(
    r"(?:[A-Z0-9]{1,4}/)?(?!5NN)[0-9]?[A-Z]{1,2}[0-9]{1,4}[A-Z]{1,6}(?:/[A-Z0-9]{1,4}){0,2}"
)
_ANY_CALL = re.compile(r"(?=.*[A-Z])[A-Z0-9][A-Z0-9/?-]*")
_CODES = ("CALLSIGN", "OPCALLSIGN", "TOTALSCORE", "REGCLUBNUMBER", "POWER", "AGE", "FDCOEFF")


class ImportContext:
    def __init__(
        self, source: str, contest: Contest, edition: Edition, zone: tzinfo | None = None
    ) -> None:
        self.sheet = ParsedLog(source)
        self.contest, self.edition = contest, edition
        self._id = new_id()[:-6]  # with the row's count, as unique as an id of its own
        self.calendar = Calendar(contest, edition)
        self.numbers = Numbers(contest.exchange)
        self.given_zone = zone
        """The user's word for the zone of times that do not name their own."""
        self.apart = False
        """Whether each summary with its own log sheet is to be a sheet of its own."""
        self.zeros_lost = True
        """Whether the numbers may have been through a spreadsheet."""
        self.verbatim = False
        """Whether the file marks its numbers as exactly what was logged, however odd."""

    def another(self) -> "ImportContext":
        """For a further log in the same file."""
        other = ImportContext(self.sheet.source, self.contest, self.edition, self.given_zone)
        other.calendar.only_zone = self.calendar.only_zone
        return other

    def zone(self, usual: tzinfo = JST) -> tzinfo:
        return self.given_zone or usual

    def side(self, report: str, number: str, mode: str, band: str) -> Side:
        if self.verbatim and report:
            return Side(report, number)
        return self.numbers.cells(report, number, mode, band)

    def add(
        self,
        line: int,
        time: datetime,
        dial: BandMode,
        mode: str,
        call: str,
        sent: Side,
        rcvd: Side,
        *,
        points: str = "",
        operator: str = "",
        memo: str = "",
        unclaimed: bool = False,
        working: str = "",
    ) -> None:
        """Raises RowError, having added nothing, if a field cannot be right."""
        if time.year not in YEARS:
            raise RowError(_("{year} is not a contest year.").format(year=time.year))
        qso = Qso(
            f"{self._id}{len(self.sheet.qsos):06x}",
            time,
            dial.band,
            mode,
            _call(call),
            self._number(rcvd.number, dial.band, line),
            self._number(sent.number, dial.band, line),
            _report(rcvd.rst),
            _report(sent.rst),
            dial.hz,
            operator and self._text(operator, MAX_FIELD, line),
            memo and self._text(memo, MAX_MEMO, line),
            unclaimed,
            _field(working),
            len(self.sheet.qsos),
        )
        self.expect(qso.sequence + 1)
        self.sheet.qsos.append(qso)
        self.sheet.lines[qso.id] = line
        if not (qso.rcvd or unclaimed or self.numbers.is_valid("", dial.band)):
            self.sheet.note(_("No received number was found, so the QSO scores nothing."), line)
        if points.isdecimal() and len(points) < 7:
            self.sheet.claimed_points[qso.id] = int(points)

    def refuse(self, line: int, cause: object) -> None:
        self.expect(len(self.sheet.unreadable) + 1)
        self.sheet.unreadable.append(Unreadable(line, one_line(str(cause))))

    def pass_over(self, line: int) -> None:
        self.sheet.note(_("Passed over as text that is no QSO."), line)

    def expect(self, rows: int) -> None:
        if rows > MAX_ROWS:
            message = _("{source} has more than the limit of {limit} rows.")
            raise NoroshiError(message.format(source=self.sheet.source, limit=f"{MAX_ROWS:,}"))

    def summarise(self, tag: str, value: str) -> None:
        """Keep a summary field; of two with one tag, the first."""
        lines = (one_line(line).strip() for line in value[:4000].split("\n"))
        text = "\n".join(lines).strip()
        if text := code_text(text) if tag in _CODES else text:
            self.sheet.summary.setdefault(tag, text)

    def fit_better(self, qsos: list[Qso], shift: timedelta) -> bool:
        """Whether more of the QSOs would be in the contest if their times were moved."""
        inside, qsos = self.calendar.in_contest, qsos[:: len(qsos) // 50 + 1]
        now = sum(inside(qso.time) for qso in qsos)
        return 2 * now < len(qsos) and 2 * sum(inside(q.time + shift) for q in qsos) > len(qsos)

    def doubt_zone(self, usual: tzinfo) -> None:
        """Say so if the times, read in the format's usual zone, suit the other one."""
        used, other = ("JST", "UTC") if usual is JST else ("UTC", "JST")
        shift = timedelta(hours=-9 if usual is UTC else 9)
        if self.given_zone is None and self.fit_better(self.sheet.qsos, shift):
            self.sheet.fitting_zone = other
            message = _("Times were read as {used}, but would fit the contest as {other}.")
            self.sheet.note(message.format(used=used, other=other))

    def _number(self, text: str, band: str, line: int) -> str:
        number = _field(text)
        whole = self.zeros_lost and not self.verbatim and self.numbers.with_zeros(number, band)
        if not whole:
            return number
        if len(whole) == 1:
            self.sheet.note(_("A lost leading zero was put back in the number."), line)
            return whole[0]
        message = _("{number} has lost a leading zero and could be {numbers}; it is kept as it is.")
        self.sheet.note(message.format(number=number, numbers=_(" or ").join(whole)), line)
        return number

    def _text(self, text: str, limit: int, line: int) -> str:
        text = one_line(text).strip()
        if len(text) > limit:
            self.sheet.note(_("Text was cut to {limit} characters.").format(limit=limit), line)
        return text[:limit]


@lru_cache(maxsize=8192)
def _call(text: str) -> str:
    call = code_text(text).rstrip(".")
    if not call:
        raise RowError(_("The row has no callsign."))
    if len(call) > MAX_CALL or not _ANY_CALL.fullmatch(call):
        raise RowError(_("'{text}' is not a callsign.").format(text=quoted(text)))
    return call


@lru_cache(maxsize=8192)
def _field(text: str) -> str:
    word = code_text(text)
    if len(word) > MAX_FIELD:
        raise RowError(_("'{text}' is too long for a report or number.").format(text=quoted(text)))
    return word if word.strip("-") else ""


@lru_cache(maxsize=256)
def _report(text: str) -> str:
    return _field(text).replace("N", "9")
