"""Finds the received numbers in a table that has no column for them, as Hamlog's has not."""

import re
from collections.abc import Mapping, Sequence

from logs.importers import band_mode
from logs.importers.context import ImportContext
from logs.importers.exchange import ExchangeSide
from logs.importers.remark_parser import FoundNumber, RemarkParser
from rules.common.i18n import N_, _
from rules.common.text import narrow

_PLACES = {
    "rst_rcvd": N_("The received number was taken from behind the report."),
    "memo": N_("The received number was taken from the first remarks."),
    "memo2": N_("The received number was taken from the second remarks."),
    "code": N_("The received number was taken from the code column."),
}


class RemarkColumn:
    """Finds the column in which an operator keeps the received numbers, and reads it.

    That is the column with most of the contest's numbers.
    """

    def __init__(self, context: ImportContext, rows: Sequence[Mapping[str, str]]) -> None:
        self._context, self._remark_parser = context, RemarkParser(context)
        qsos = [
            (row, *_mode_and_band(row))
            for row in rows
            if re.search("[0-9]", narrow(row.get("call", "")))
        ]
        self._own = {place: self._unchanging(place, qsos) for place in _PLACES}
        found: dict[str, list[str]] = {place: [] for place in _PLACES}
        valid: dict[str, list[str]] = {place: [] for place in _PLACES}
        for row, mode, band in qsos:
            for place in _PLACES:
                side, candidates = self._at(place, row, mode, band)
                for number in filter(None, (side.number, *candidates)):
                    found[place].append(number)
                    valid[place] += [number] * context.exchange_parser.fits(number, band)
        ranked = sorted(
            (place for place in _PLACES if found[place]),
            key=lambda place: (-len(set(valid[place])), -len(valid[place])),
        )
        # The operator's own number is valid too, but always the same.
        others = [p for p in ranked[1:] if len(valid[p]) == 1 or len(set(valid[p])) > 1]
        self._places = ranked[:1] + others
        if rows and not ranked:
            context.log.note(_("No column with the received numbers was found."))

    def received(self, line: int, row: Mapping[str, str], mode: str, band: str) -> ExchangeSide:
        """Return a row's received report and number, and note where they were taken from."""
        finds = [(place, self._at(place, row, mode, band)) for place in self._places]
        fits = self._context.exchange_parser.fits
        fitting = [
            (place, found)
            for place, found in finds
            if found.candidates or (found.side.number and fits(found.side.number, band))
        ]
        # A miscopied number in its usual place is not replaced by the code of the station's town.
        if finds and finds[0][1].side.number and finds[0][0] != "code":
            fitting = [pair for pair in fitting if pair[0] != "code"]
        for place, (side, candidates) in (*fitting, *finds[:1]):
            if candidates:
                self._remark_parser.note_ambiguity(line, candidates)
                return side
            if side.number:
                self._context.log.note(_(_PLACES[place]), line)
                if {f.side.number for p, f in fitting if p != "code"} - {side.number, ""}:
                    self._context.log.note(_("The row has another valid number too."), line)
                return side
        return self._at("rst_rcvd", row, mode, band).side

    def _unchanging(
        self, place: str, qsos: Sequence[tuple[Mapping[str, str], str, str]]
    ) -> set[str]:
        """Return the numbers that a column has in every row with several: the operator's own."""
        each = (
            self._remark_parser.numbers(row.get(place, ""), mode, band) for row, mode, band in qsos
        )
        several = [{side.number for side in sides} for sides in each if sides[1:]]
        return set.intersection(*several) if several[1:] else set()

    def _at(self, place: str, row: Mapping[str, str], mode: str, band: str) -> FoundNumber:
        """Return what a row has as its received number in one column."""
        parser, text = self._context.exchange_parser, row.get(place, "")
        if place == "rst_rcvd":
            return FoundNumber(parser.cells(text, "", mode, band))
        rst = parser.joined(row.get("rst_rcvd", ""), mode, band).rst
        side, candidates = self._remark_parser.received(text, mode, band, rst, self._own[place])
        return FoundNumber(ExchangeSide(rst or side.rst, side.number), candidates)


def _mode_and_band(row: Mapping[str, str]) -> tuple[str, str]:
    """Return a row's mode and band, as far as they can be read."""
    where = band_mode.parse_band(row.get("band") or row.get("frequency", ""))
    return band_mode.known_mode(row.get("mode", "")) or "CW", where.band if where else ""
