"""Holds the state of one file being read, and gathers its rows into a ParsedLog."""

import re
from copy import copy
from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache

from logs.importers.band_mode import BandFrequency
from logs.importers.exchange import ExchangeParser, ExchangeSide
from logs.importers.parsed_log import MAX_ROWS, ParsedLog, RowError, UnreadableRow, quoted
from logs.importers.read_options import ReadOptions, no_progress
from logs.importers.remark_parser import RemarkParser
from logs.importers.times import DateParser
from logs.journal.events import new_id
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, one_line
from rules.model.calls import home_call, is_loggable
from rules.model.contest import Contest, Edition
from rules.model.qso import JST, YEARS, Qso

MAX_FIELD = 60
MAX_MEMO = 500

_ROWS_BETWEEN_PROGRESS = 1_000
# Some organisers want a second entry's call as JA3AAA-2/3.
_ENTRY_NUMBER = re.compile("(?<=[A-Z])-[2-9](?=/|$)")
_CODES = ("CALLSIGN", "OPCALLSIGN", "TOTALSCORE", "REGCLUBNUMBER", "POWER", "AGE", "FDCOEFF")


class ImportContext:
    """Gives every format's reader the contest's parsers, and takes the rows that it finds."""

    def __init__(self, source: str, contest: Contest, edition: Edition, options: ReadOptions):
        self.log = ParsedLog(source)
        self.contest, self.edition, self.options = contest, edition, options
        self._id = new_id()[:-6]  # with the row's count, as unique as an id of its own
        self.date_parser = DateParser(contest, edition)
        self.date_parser.only_zone = options.only_zone
        self.exchange_parser = ExchangeParser(contest.exchange)
        self.remark_parser = RemarkParser(self.exchange_parser, contest, edition)
        self.given_zone = options.only_zone or options.zone
        """The user's word for the zone of times that do not name their own."""
        self.splits_logs = False
        """Whether each summary with its own log sheet is to be a sheet of its own."""
        self.zeros_lost = True
        """Whether the numbers may have been through a spreadsheet."""
        self.verbatim = False
        """Whether the file marks its numbers as exactly what was logged, however odd."""
        self.usual_zone: tzinfo = JST
        """The zone in which a table's program writes its times."""
        self.has_fixed_zone = False
        """Whether the format's zone holds even if the times would suit the other one."""
        self.has_optional_fields = False
        """Whether each row may keep its number in another field, as ADIF's records may."""

    @property
    def own_call(self) -> str:
        """The call of the station whose log this is, without its portable part, if it is known."""
        return home_call(self.options.entry.call if self.options.entry else self.log.call)

    @property
    def has_serial(self) -> bool:
        """Whether any station of the contest sends a serial number."""
        return any(field.serial for field in self.contest.exchange.parts.values())

    def for_next_log(self) -> "ImportContext":
        """Return a fresh context for a further log in the same file."""
        return ImportContext(self.log.source, self.contest, self.edition, self.options)

    def trial(self) -> "ImportContext":
        """Return a copy with an empty log, in which a reading can be tried and then dropped."""
        other = copy(self)
        other.log = ParsedLog(self.log.source, summary=dict(self.log.summary))
        other.date_parser = self.date_parser.copy()
        other.options = replace(self.options, progress=no_progress)
        return other

    def zone(self, usual: tzinfo = JST) -> tzinfo:
        """Return the zone that the user gave, else the format's usual one."""
        return self.given_zone or usual

    def side(self, report: str, number: str, mode: str, band: str) -> ExchangeSide:
        """Parse the report and the number of one side from fields of their own."""
        if self.verbatim and report:
            return ExchangeSide(report, number)
        return self.exchange_parser.cells(report, number, mode, band)

    def add(
        self,
        line: int,
        time: datetime,
        where: BandFrequency,
        mode: str,
        call: str,
        sent: ExchangeSide,
        rcvd: ExchangeSide,
        *,
        points: str = "",
        operator: str = "",
        memo: str = "",
        unclaimed: bool = False,
        working: str = "",
    ) -> None:
        """Add a row as a QSO. Raise RowError, having added nothing, if a field cannot be right."""
        if time.year not in YEARS:
            raise RowError(_("{year} is not a contest year.").format(year=time.year))
        qso = Qso(
            f"{self._id}{len(self.log.qsos):06x}",
            time,
            where.band,
            mode,
            _call(call),
            self._number(rcvd.number, where.band, line),
            self._number(sent.number, where.band, line),
            _report(rcvd.rst),
            _report(sent.rst),
            where.hz,
            operator and self._text(operator, MAX_FIELD, line),
            memo and self._text(memo, MAX_MEMO, line),
            unclaimed,
            _field(working),
            len(self.log.qsos),
        )
        self.check_row_limit(qso.sequence + 1)
        self.show_progress(qso.sequence)
        self.log.qsos.append(qso)
        self.log.lines[qso.id] = line
        if not (qso.rcvd or unclaimed or self.contest.exchange.number_from(qso.call, "", qso.band)):
            self.log.note(_("No received number was found, so the QSO scores nothing."), line)
        if points.isdecimal() and len(points) < 7:
            self.log.claimed_points[qso.id] = int(points)

    def reject_row(self, line: int, cause: object) -> None:
        """Record a line that is meant as a QSO and cannot be read."""
        self.check_row_limit(len(self.log.unreadable) + 1)
        self.log.unreadable.append(UnreadableRow(line, one_line(str(cause))))

    def skip_line(self, line: int) -> None:
        """Note a line that is not meant as a QSO."""
        self.log.note(_("Passed over as text that is no QSO."), line)

    def check_row_limit(self, rows: int) -> None:
        """Refuse the whole file if so many rows are more than the limit."""
        if rows > MAX_ROWS:
            message = _("{source} has more than the limit of {limit} rows.")
            raise NoroshiError(message.format(source=self.log.source, limit=f"{MAX_ROWS:,}"))

    def show_progress(self, rows: int) -> None:
        """Say now and then how many rows have been read."""
        if rows and not rows % _ROWS_BETWEEN_PROGRESS:
            status = _("Reading {source}: {count} rows")
            self.options.progress(status.format(source=self.log.source, count=f"{rows:,}"))

    def set_summary_field(self, tag: str, value: str) -> None:
        """Keep a field of the summary sheet. Of two with one tag, the first is kept."""
        lines = (one_line(line).strip() for line in value[:4000].split("\n"))
        text = "\n".join(lines).strip()
        if text := code_text(text) if tag in _CODES else text:
            if tag == "CALLSIGN":
                text = _ENTRY_NUMBER.sub("", text)
            self.log.summary.setdefault(tag, text)

    def fit_better_if_shifted(self, qsos: list[Qso], shift: timedelta) -> bool:
        """Tell whether most QSOs are outside the contest, and would be inside it if shifted."""
        inside, qsos = self.date_parser.in_contest, qsos[:: len(qsos) // 50 + 1]
        now = sum(inside(qso.time) for qso in qsos)
        return 2 * now < len(qsos) and 2 * sum(inside(q.time + shift) for q in qsos) > len(qsos)

    def note_if_other_zone_fits(self, usual: tzinfo) -> None:
        """Add a note if the times, read in the format's usual zone, suit the other one."""
        used, other = ("JST", "UTC") if usual is JST else ("UTC", "JST")
        shift = timedelta(hours=-9 if usual is UTC else 9)
        if self.given_zone is None and self.fit_better_if_shifted(self.log.qsos, shift):
            self.log.fitting_zone = other
            message = _("Times were read as {used}, but would fit the contest as {other}.")
            self.log.note(message.format(used=used, other=other))

    def _number(self, text: str, band: str, line: int) -> str:
        """Return a number as it is stored, with a zero put back that a spreadsheet took off."""
        number, exchange = _field(text), self.contest.exchange
        if exchange.has_words and (parsed := exchange.number(number, band)):
            return parsed.text  # with the rule file's spelling of a place
        whole = (
            self.zeros_lost and not self.verbatim and self.exchange_parser.with_zeros(number, band)
        )
        if not whole:
            return number
        if len(whole) == 1:
            self.log.note(_("A lost leading zero was put back in the number."), line)
            return whole[0]
        message = _("{number} has lost a leading zero and could be {numbers}; it is kept as it is.")
        self.log.note(message.format(number=number, numbers=_(" or ").join(whole)), line)
        return number

    def _text(self, text: str, limit: int, line: int) -> str:
        text = one_line(text).strip()
        if len(text) > limit:
            self.log.note(_("Text was cut to {limit} characters.").format(limit=limit), line)
        return text[:limit]


@lru_cache(maxsize=8192)
def _call(text: str) -> str:
    call = code_text(text).rstrip(".")
    if not call:
        raise RowError(_("The row has no callsign."))
    if not is_loggable(call):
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
