"""Finds the received numbers in a table that has no column for them, as Hamlog's has not."""

import re
from collections.abc import Mapping, Sequence

from logs.importers import band_mode
from logs.importers.context import ImportContext
from logs.importers.exchange import Side
from logs.importers.remark_parser import Found, RemarkParser
from rules.common.i18n import N_, _
from rules.common.text import narrow

_PLACES = {
    "rst_rcvd": N_("The received number was taken from behind the report."),
    "memo": N_("The received number was taken from the first remarks."),
    "memo2": N_("The received number was taken from the second remarks."),
    "code": N_("The received number was taken from the code column."),
}


class RemarkColumn:
    """Each operator has a place for the number: the one with most of the contest's numbers."""

    def __init__(self, reading: ImportContext, rows: Sequence[Mapping[str, str]]) -> None:
        self._reading, self._prose = reading, RemarkParser(reading)
        qsos = [
            (row, *_dial(row)) for row in rows if re.search("[0-9]", narrow(row.get("call", "")))
        ]
        self._own = {place: self._unchanging(place, qsos) for place in _PLACES}
        found: dict[str, list[str]] = {place: [] for place in _PLACES}
        valid: dict[str, list[str]] = {place: [] for place in _PLACES}
        for row, mode, band in qsos:
            for place in _PLACES:
                side, rivals = self._at(place, row, mode, band)
                for number in filter(None, (side.number, *rivals)):
                    found[place].append(number)
                    valid[place] += [number] * reading.numbers.fits(number, band)
        ranked = sorted(
            (place for place in _PLACES if found[place]),
            key=lambda place: (-len(set(valid[place])), -len(valid[place])),
        )
        # The operator's own number is valid too, but always the same.
        others = [p for p in ranked[1:] if len(valid[p]) == 1 or len(set(valid[p])) > 1]
        self._places = ranked[:1] + others
        if rows and not ranked:
            reading.sheet.note(_("No column with the received numbers was found."))

    def received(self, line: int, row: Mapping[str, str], mode: str, band: str) -> Side:
        finds = [(place, self._at(place, row, mode, band)) for place in self._places]
        fits = self._reading.numbers.fits
        fitting = [
            (place, found)
            for place, found in finds
            if found.rivals or (found.side.number and fits(found.side.number, band))
        ]
        # A miscopied number in its usual place is not replaced by the code of the station's town.
        if finds and finds[0][1].side.number and finds[0][0] != "code":
            fitting = [pair for pair in fitting if pair[0] != "code"]
        for place, (side, rivals) in (*fitting, *finds[:1]):
            if rivals:
                self._prose.doubt(line, rivals)
                return side
            if side.number:
                self._reading.sheet.note(_(_PLACES[place]), line)
                if {f.side.number for p, f in fitting if p != "code"} - {side.number, ""}:
                    self._reading.sheet.note(_("The row has another valid number too."), line)
                return side
        return self._at("rst_rcvd", row, mode, band).side

    def _unchanging(
        self, place: str, qsos: Sequence[tuple[Mapping[str, str], str, str]]
    ) -> set[str]:
        each = (self._prose.numbers(row.get(place, ""), mode, band) for row, mode, band in qsos)
        several = [{side.number for side in sides} for sides in each if sides[1:]]
        return set.intersection(*several) if several[1:] else set()

    def _at(self, place: str, row: Mapping[str, str], mode: str, band: str) -> Found:
        numbers, text = self._reading.numbers, row.get(place, "")
        if place == "rst_rcvd":
            return Found(numbers.cells(text, "", mode, band))
        rst = numbers.joined(row.get("rst_rcvd", ""), mode, band).rst
        side, rivals = self._prose.received(text, mode, band, rst, self._own[place])
        return Found(Side(rst or side.rst, side.number), rivals)


def _dial(row: Mapping[str, str]) -> tuple[str, str]:
    """The mode and the band."""
    where = band_mode.dial_named(row.get("band") or row.get("frequency", ""))
    return band_mode.known_mode(row.get("mode", "")) or "CW", where.band if where else ""
