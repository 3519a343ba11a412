"""Finds the received numbers in a table that has no column for them, as Hamlog's has not."""

import re
from collections.abc import Mapping, Sequence

from logs.formats.readers import dial
from logs.formats.readers.cells import whole_number
from logs.formats.readers.numbers import Side
from logs.formats.readers.reading import Reading
from rules.text import narrow
from rules.words import N_, _

_PLACES = {
    "rst_rcvd": N_("The received number was taken from behind the report."),
    "memo": N_("The received number was taken from the first remarks."),
    "memo2": N_("The received number was taken from the second remarks."),
    "code": N_("The received number was taken from the code column."),
}
# A word of letters and digits that is no part of a frequency or a time.
_CODE = re.compile(r"(?<![0-9A-Z])(?<![0-9][.:])[0-9A-Z]++(?![.:][0-9])")


class Remarks:
    """Each operator has a place for the number: the one with most of the contest's numbers."""

    def __init__(self, reading: Reading, rows: Sequence[Mapping[str, str]]) -> None:
        self._reading = reading
        found: dict[str, list[str]] = {place: [] for place in _PLACES}
        valid: dict[str, list[str]] = {place: [] for place in _PLACES}
        for row in rows:
            where = dial.dial_named(row.get("band") or row.get("frequency", ""))
            band, mode = where.band if where else "", dial.known_mode(row.get("mode", "")) or "CW"
            for place in _PLACES if re.search("[0-9]", narrow(row.get("call", ""))) else ():
                if number := self._at(place, row, mode, band).number:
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
        sides = [(place, self._at(place, row, mode, band)) for place in self._places]
        fits = self._reading.numbers.fits
        fitting = [
            (place, side) for place, side in sides if side.number and fits(side.number, band)
        ]
        # A miscopied number in its usual place is not replaced by the code of the station's town.
        if sides and sides[0][1].number and sides[0][0] != "code":
            fitting = [pair for pair in fitting if pair[0] != "code"]
        for place, side in (*fitting, *sides[:1]):
            if side.number:
                self._reading.sheet.note(_(_PLACES[place]), line)
                return side
        return self._at("rst_rcvd", row, mode, band)

    def _at(self, place: str, row: Mapping[str, str], mode: str, band: str) -> Side:
        numbers = self._reading.numbers
        report = numbers.joined(row.get("rst_rcvd", ""), mode, band)
        if place == "rst_rcvd":
            return numbers.cells(row.get(place, ""), "", mode, band)
        text = whole_number(narrow(row.get(place, "")).upper())
        # Hamlog puts the name of an award or contest between percent signs.
        words = _CODE.findall(re.sub("%[^%]*%", " ", text))
        sides = [numbers.cells("", word, mode, band) for word in words[:20]]
        fitting = [side for side in sides if side.number and numbers.is_valid(side.number, band)]
        coded = [side for side in sides if re.search("[0-9]", side.number)]
        alone = len(text.split()) <= 2 and text.replace(" ", "").isalnum() and text.isascii()
        chosen = (fitting or (coded if alone else []) or [Side()])[-1]
        return Side(report.rst or chosen.rst, chosen.number)
