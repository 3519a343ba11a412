"""Reads one row of a text log by its shape, since no label tells which logger's layout it has."""

import re
from dataclasses import dataclass
from datetime import tzinfo
from functools import lru_cache
from typing import NamedTuple

from logs.importers import band_mode
from logs.importers.context import ImportContext
from logs.importers.exchange import REPORT, ExchangeSide
from logs.importers.headings import Columns
from logs.importers.parsed_log import RowError, quoted
from logs.importers.times import CLOCK, DATE, ZONE
from rules.common.i18n import _
from rules.common.text import code_text, narrow
from rules.model.bands import MODES, default_rst
from rules.model.calls import has_call_shape

_BETWEEN = r"[\s,;|\"]"
_TIME = rf"(?P<time>{CLOCK}(?: ?[AP]M(?=.*\b(?:CW|SSB|[AF]M)\b))?(?: ?{ZONE})?)(?={_BETWEEN}|$)"
_STAMP = re.compile(
    rf"(?:^|(?<={_BETWEEN}))(?P<date>{DATE})(?:T|{_BETWEEN}{{1,20}}){_TIME}", re.IGNORECASE
)
# zLog's text starts with the month and the day as two numbers.
_MONTH_DAY = re.compile(
    rf"(?:X )?\s*(?P<date>[0-9]{{1,2}}\s+[0-9]{{1,2}})\s+{_TIME}", re.IGNORECASE
)
_FULL = re.compile(rf"({REPORT.pattern}|-) {{1,3}}(\S+) +({REPORT.pattern}|-) {{1,3}}(\S+)(.*)")
_RUN_TOGETHER = {
    usual: re.compile(rf"{usual}(\S\S+) +{usual}(\S\S+)(?!\S|\s+[A-Za-z])(.*)")
    for usual in set(map(default_rst, MODES))
}
_WORD = re.compile(r"(\S+)(\s*)")
_WIDE = " " * 4


@dataclass
class RowLayout:
    """Holds what the lines so far have said about the rows that follow."""

    zone: tzinfo
    columns: Columns | None = None
    check_log: bool = False

    def before(self, one: str, other: str) -> bool:
        """Tell whether the heading has both columns, in this order."""
        columns = self.columns or {}
        return columns.get(one, 999) < columns.get(other, -1)

    def lacks(self, *names: str) -> bool:
        """Tell whether there is a heading, and it has none of these columns."""
        return self.columns is not None and self.columns.keys().isdisjoint(names)


class _RowParts(NamedTuple):
    """Holds what follows a row's time: its band, mode and call, and the text around them."""

    band: str
    mode: str
    call: str
    exchange: str
    ending: str | None = None
    """What follows the band and mode, where those come after the exchange."""


def has_time(line: str) -> bool:
    """Tell whether a line has a date and a time."""
    return _stamp(narrow(line)) is not None


def may_be_call(text: str) -> bool:
    """Tell whether a word can be a call, however badly copied, and no report or number."""
    return re.match(r"(?![0-9]{2}|5NN)(?=.*[A-Z]).{3}", code_text(text)) is not None


def read(context: ImportContext, number: int, line: str, layout: RowLayout) -> None:
    """Add one line to the context as a QSO, or raise RowError."""
    plain = narrow(line)
    stamp = _stamp(plain)
    if stamp is None:
        raise RowError(_("No date and time were found in '{text}'.").format(text=quoted(line)))
    time = context.date_parser.parse(stamp["date"], stamp["time"], layout.zone)
    rest, unclaimed = _spaced(plain[stamp.end() :]), layout.check_log
    if start := stamp.start("date"):
        lead = re.sub(_BETWEEN, " ", plain[:start]).upper().split()
        unclaimed = unclaimed or "X" in lead
        if lead and lead[0].rstrip(".").isdigit() and not _is_band_first(lead, layout):
            del lead[0]  # the row's own number
        rest = " ".join([*(word for word in lead if word != "X"), rest])
    middle = _divide(rest, layout)
    where, mode = band_mode.band_of_row(middle.band), band_mode.mode(middle.mode)
    working, exchange = _listener(context, middle.exchange, where.band, layout)
    sent, rcvd, after = _sides(context, exchange, mode, where.band, layout, bool(working))
    points, operator, memo = _ending(after, middle.ending, layout)
    if memo and (found := plain.rfind(memo)) >= 0:
        memo = line[found : found + len(memo)]  # as written, full-width characters and all
    context.add(
        *(number, time, where, mode, middle.call, sent, rcvd),
        points=points,
        operator=operator,
        memo=memo,
        unclaimed=unclaimed,
        working=working,
    )


def _stamp(plain: str) -> re.Match[str] | None:
    """Find a line's date and time."""
    return _STAMP.match(plain) or _MONTH_DAY.match(plain) or _STAMP.search(plain, 0, 200)


def _is_band_first(lead: list[str], layout: RowLayout) -> bool:
    if layout.columns:
        return layout.columns.get("band") == 0
    return len(lead) == 2 and band_mode.known_mode(lead[1]) is not None


def _spaced(rest: str) -> str:
    """Turn cells into words, and an empty cell into the wide gap that a blank column leaves."""
    delimiter = rest.lstrip(' "')[:1]
    if delimiter not in (",", ";", "|"):
        if "\t" not in rest:
            return rest
        delimiter = "\t"
    return " ".join(cell.strip(' \t"') or _WIDE for cell in rest.split(delimiter))


def _divide(rest: str, layout: RowLayout) -> _RowParts:
    """Find the band, mode and call, in any order, in what follows a row's time."""
    words = rest.split(None, 3)
    if len(words) < 3:
        raise RowError(_("The row needs a band, a mode and a callsign after its time."))
    if words[1].upper() in ("MHZ", "GHZ", "KHZ"):
        words = [*(words[0] + rest.split(None, 1)[1]).split(None, 3), ""]
    exchange = words[3] if len(words) > 3 else ""
    for band, mode, call in ((0, 1, 2), (1, 2, 0), (1, 0, 2), (2, 1, 0), (0, 2, 1), (2, 0, 1)):
        if band_mode.known_mode(words[mode]) and band_mode.parse_band(words[band]):
            return _RowParts(words[band], words[mode], words[call], exchange)
    if band_mode.parse_band(words[0]) or band_mode.known_mode(words[1]):
        return _RowParts(words[0], words[1], words[2], exchange)
    return _band_last(rest, layout)


def _band_last(rest: str, layout: RowLayout) -> _RowParts:
    """Divide a row whose band and mode come after the exchange."""
    found = list(_WORD.finditer(rest))
    for at in range(1, min(len(found), 20)):
        if not band_mode.known_mode(found[at][1]):
            continue
        for band in (at + 1, at - 1) if layout.before("mode", "band") else (at - 1, at + 1):
            if 0 < band < len(found) and band_mode.parse_band(found[band][1]):
                exchange = rest[found[0].end() : found[min(at, band)].start()]
                ending = rest[found[max(at, band)].end() :]
                return _RowParts(found[band][1], found[at][1], found[0][1], exchange, ending)
    raise RowError(_("No band and mode were found in '{text}'.").format(text=quoted(rest)))


def _listener(
    context: ImportContext, exchange: str, band: str, layout: RowLayout
) -> tuple[str, str]:
    """Split off the second call that a listener's row has in place of the sent exchange."""
    first, *others = exchange.split(None, 1) or [""]
    word = first.upper()
    headed = layout.columns is not None and "working" in layout.columns
    if (headed and (word == "-" or may_be_call(word))) or (
        has_call_shape(word) and not context.exchange_parser.is_valid(word, band)
    ):
        return first, "".join(others)
    return "", exchange


def _sides(
    context: ImportContext, exchange: str, mode: str, band: str, layout: RowLayout, listening: bool
) -> tuple[ExchangeSide, ExchangeSide, str]:
    """Return the sent side, the received side and the rest of the row."""
    both = not listening and not layout.lacks("sent", "rst_sent")
    full = _FULL.match(exchange if both else "- - " + exchange)
    valid, usual = context.exchange_parser.is_valid, default_rst(mode)
    if full and (_is_whole(full) or (_is_usual(full, usual) and valid(full[4], band))):
        sent, rcvd, after = ExchangeSide(full[1], full[2]), ExchangeSide(full[3], full[4]), full[5]
    elif both and (run := _RUN_TOGETHER[usual].match(exchange)) and valid(run[2], band):
        sent, rcvd, after = ExchangeSide(usual, run[1]), ExchangeSide(usual, run[2]), run[3]
    else:
        if both:  # a long sent number can touch the next report
            exchange = re.sub(rf"^(\d\d\d? {{1,2}}\S{{6,}})({usual} {{1,2}}\S)", r"\1 \2", exchange)
        found = list(_WORD.finditer(exchange))[:9]
        words, gaps = [code_text(w[1]) for w in found], [len(w[2]) >= len(_WIDE) for w in found]
        sent, rcvd, used = context.exchange_parser.sides(words, gaps, mode, band, both)
        after = exchange[found[used - 1].end() :] if used else ""
    if layout.before("rcvd", "sent"):
        return rcvd, sent, after
    return sent, rcvd, after


def _is_whole(full: re.Match[str]) -> bool:
    """Tell whether the row has six words that end in points, which leaves no room for a blank."""
    after = full[5].split()
    return len(after) == 2 and after[1].isdigit()


def _is_usual(full: re.Match[str], usual: str) -> bool:
    """Tell whether both reports are in their places, and no letters of the number follow apart."""
    return full[1] == full[3] == usual != full[2] and not full[5].lstrip()[:1].isalpha()


def _ending(after: str, ending: str | None, layout: RowLayout) -> tuple[str, str, str]:
    """Return the points, the operator and the memo from the end of a row."""
    if ending is not None and layout.before("mode", "multiplier"):
        after, ending = ending, None
    if ending is None:
        words = after.split()
        if len(words) == 2 and words[1].isdigit() and not layout.before("points", "multiplier"):
            return words[1], "", ""
        found = re.match(r"\s*(?:([!-~]+)\s+)?([0-9]{1,3})(?:\s+[0-9])?(?:\s+|$)", after)
        if found is None:
            multiplier = re.fullmatch(r"\s*[0-9A-Z-]*\s*", after) and not layout.lacks("multiplier")
            return ("", *_operator_and_memo("" if multiplier else after))
        points = found[1] or found[2] if layout.before("points", "multiplier") else found[2]
        # With no heading, one number is the points only if a blank multiplier comes before it.
        unsure = layout.columns is None and not after.startswith(_WIDE)
        alone = not found[1] and (unsure or layout.lacks("points"))
        return ("" if alone else points, *_operator_and_memo(after[found.end() :]))
    if found := re.match(r"([0-9]{1,3})(?:\s+|$)", ending):
        return (found[1], *_operator_and_memo(ending[found.end() :]))
    found = re.search(r"(?:^|\s)([0-9]{1,2})(?:\s+([^\s0-9]\S*))?\s*$", after)
    if found is None or not layout.before("points", "mode"):
        return ("", *_operator_and_memo(ending))
    return found[1], found[2] or "", ending


@lru_cache(maxsize=256)
def _operator_and_memo(text: str) -> tuple[str, str]:
    found = re.match(r"\s*(?:%%(.*?)%%\s*)?(?:TX#[0-9]+\s*)?(?:-DUPE-\s*)?(.*)", text, re.I | re.S)
    assert found
    return found[1] or "", found[2].strip()
