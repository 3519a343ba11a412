"""Reads a text log: a table if it has one, else rows among headings, rules and a mail's words."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from logs.importers import band_mode, cabrillo, delimited, text_row
from logs.importers.column_mapping import AmbiguousColumnsError
from logs.importers.context import ImportContext
from logs.importers.exchange import REPORT
from logs.importers.headings import columns_of_words, zone_of
from logs.importers.parsed_log import MAX_LINE, RowError
from logs.importers.tables import reading as table
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import narrow
from rules.model.calls import has_call_shape

Line = tuple[int, str]

_DECORATION = re.compile(r"[\W_]*|ZLOG FOR \w+|WORKED +[0-9]+ STATIONS?", re.IGNORECASE)
_CHECK_LOG = re.compile(r"[\s\"]*# ?CHECK ?LOG\W*", re.IGNORECASE)
_WORDS_TO_THE_NUMBER, _WORDS_IN_A_ROW = 9, 11
_LINES_TRIED = 60
_FEWEST_IN_SPACED_TABLE = 3
_WRAPPED = re.compile(r"\s*(?:(?:[\w-]{1,3}|(?=\S*[0-9])\w{4,10})\s+){0,5}[0-9]{1,2}\s*")
_WRAPPED_NUMBER = re.compile(r"\s*(?:[0-9]\w{0,9}\s+){0,2}[0-9]\w{0,9}\s*", re.ASCII)


def read(context: ImportContext, lines: Sequence[Line], enclosed: bool = False) -> None:
    """Read lines of text. With `enclosed` they stand between tags, and are all meant as QSOs."""
    delimiter = _table_delimiter(context, lines, enclosed)
    if delimiter and table.read_text(context, lines, delimiter):
        return
    if context.options.mappings and any(looks_like_qso(line) for _number, line in lines):
        message = _("With the columns given, {source} has no callsigns or no times.")
        raise NoroshiError(message.format(source=context.log.source))
    _read_by_shape(context, lines, enclosed)


def _table_delimiter(context: ImportContext, lines: Sequence[Line], enclosed: bool) -> str | None:
    """Return the delimiter of the lines if a table is their best reading, else None."""
    known = table.heading_in(lines) or table.layout_in(lines)
    if known and not table.is_wider_than_headings(lines, known):
        return known
    delimiter = known or table.delimiter_in(lines)
    if context.options.mappings:
        return delimiter or delimited.SPACES
    if delimiter is None and (enclosed or len(lines) < _FEWEST_IN_SPACED_TABLE):
        return None
    by_shape, opening = context.trial(), lines[:_LINES_TRIED]
    _read_by_shape(by_shape, opening, enclosed)
    # A log sheet is in some logger's layout, and only its shape tells a blank from the spaces.
    wins_tie = bool(delimiter) and not (enclosed or known)
    try:
        as_table = table.trial(context, opening, delimiter or delimited.SPACES)
    except NoroshiError as error:
        is_ambiguous = wins_tie and isinstance(error, AmbiguousColumnsError)
        return delimiter if is_ambiguous or not by_shape.log.qsos else None
    gain = _rating(as_table) - _rating(by_shape)
    if delimiter is None:
        is_even = len({len(line.split()) for _n, line in opening if looks_like_qso(line)}) < 2
        is_enough = len(as_table.log.qsos) >= _FEWEST_IN_SPACED_TABLE
        return delimited.SPACES if is_even and is_enough and gain >= 1 else None
    return delimiter if as_table.log.qsos and (gain >= 1 or (wins_tie and gain >= 0)) else None


def _rating(context: ImportContext) -> float:
    """Rate a reading by its valid QSOs, and less by the others and by an unchanging sent number."""
    qsos, is_valid = context.log.qsos, context.exchange_parser.is_valid
    timely = [qso for qso in qsos if context.date_parser.in_contest(qso.time)]
    sent = Counter(qso.sent for qso in qsos if qso.sent and is_valid(qso.sent, qso.band))
    steady = max((count for count in sent.values() if count > 1), default=0)
    counts_rows = len(qsos) > 3 and [qso.rcvd.lstrip("0") for qso in qsos] == [
        str(row) for row in range(1, len(qsos) + 1)
    ]
    if counts_rows and not context.has_serial:
        timely = []
    return sum(is_valid(qso.rcvd, qso.band) for qso in timely) + (len(qsos) + steady) / 2


def _read_by_shape(context: ImportContext, lines: Sequence[Line], enclosed: bool) -> None:
    """Read each line on its own, by the shape of its words and the heading above it."""
    layout = text_row.RowLayout(context.zone())
    failed: list[tuple[Line, str]] = []
    in_cabrillo, first = [], len(context.log.qsos)
    for number, line in _unwrapped(lines):
        if not line[:1].isdigit() and cabrillo.QSO_LINE.match(narrow(line[:20])):
            mark = "X-" if layout.check_log and line.lstrip()[:1] not in "Xx" else ""
            in_cabrillo.append((number, mark + line.lstrip()))
            continue
        try:
            if len(line) > MAX_LINE:
                raise RowError(_("The line is too long to be a QSO."))
            text_row.read(context, number, line, layout)
        except RowError as error:
            if not _is_heading_or_rule(line, layout):
                failed.append(((number, line), str(error)))
    cabrillo.read_enclosed(context, in_cabrillo)
    read_at = [context.log.lines[qso.id] for qso in context.log.qsos[first:]]
    among_qsos = range(min(read_at, default=0), max(read_at, default=0))
    for (number, line), cause in failed:
        is_title = line.lstrip().startswith("#") or band_mode.parse_band(line.strip(" \t[]<>-=*"))
        if looks_like_qso(line) or (not is_title and (enclosed or number in among_qsos)):
            context.reject_row(number, cause)
        else:
            context.skip_line(number)


def looks_like_qso(line: str) -> bool:
    """Tell whether a line that could not be read was probably meant as a QSO."""
    plain = narrow(line[:300]).upper()
    words = re.split(r"[\s,;\"|]+", plain)
    time = text_row.has_time(plain)
    call = any(has_call_shape(word) for word in words)
    mode = any(band_mode.known_mode(word) for word in words)
    report = any(word.startswith("59") and REPORT.match(word) for word in words)
    # A mail's "On 2024-05-05 12:30 JA1ZZZ wrote" has a time and a call too.
    dated = time and plain.lstrip()[:1].isdigit()
    return (call and (report or dated or (time and mode))) or (dated and (mode or report))


def _is_heading_or_rule(line: str, layout: text_row.RowLayout) -> bool:
    """Tell whether a line is a heading, a rule or a mark, and put what it says in the layout."""
    plain = narrow(line[:MAX_LINE]).strip()
    if _CHECK_LOG.fullmatch(plain):
        layout.check_log = True
    elif not text_row.has_time(plain) and (columns := columns_of_words(plain)):
        layout.columns, layout.zone = columns, zone_of(plain) or layout.zone
    else:
        return _DECORATION.fullmatch(plain) is not None
    return True


def _unwrapped(lines: Sequence[Line]) -> Iterator[Line]:
    """Yield the lines, joining the end of a row that a mail program has moved to its own line."""
    held: Line | None = None
    for number, line in lines:
        if held and len(line) < 45 and _continues(held, number, line):
            held = held[0], f"{held[1]} {line.strip()}"
            continue
        if held:
            yield held
        held = number, line
    if held:
        yield held


def _continues(above: Line, number: int, line: str) -> bool:
    """Tell whether a line is the wrapped end of the row above it."""
    words = len(above[1].split()) + len(line.split()) - above[1].startswith("X ")
    ending = {_WORDS_IN_A_ROW: _WRAPPED, _WORDS_TO_THE_NUMBER: _WRAPPED_NUMBER}.get(words)
    return (
        number == above[0] + 1
        and 36 <= len(above[1].rstrip()) <= 78
        and bool(ending and ending.fullmatch(line))
        and text_row.has_time(above[1])
        and not text_row.has_time(line)
    )
