"""Reads the reports and numbers of a table's rows, from the columns that a mapping names."""

from collections.abc import Sequence

from logs.importers.column_mapping import ABSENT, ColumnMapping, column_label
from logs.importers.columns.number_columns import NumberColumns
from logs.importers.columns.number_source import NumberSource
from logs.importers.context import ImportContext
from logs.importers.exchange import REPORT, ExchangeSide, whole_number
from logs.importers.remark_parser import FoundNumber
from rules.common.i18n import _
from rules.common.text import code_text


class RowNumbers:
    """Gives each row its sent and its received side."""

    def __init__(
        self, context: ImportContext, numbers: NumberColumns, mapping: ColumnMapping
    ) -> None:
        self._context, self._numbers, self._columns = context, numbers, mapping.columns
        self._parser = context.exchange_parser
        self._sent, self._rcvd = (
            None if (at := mapping.columns.get(name, ABSENT)) == ABSENT else numbers.sources[at]
            for name in ("sent", "rcvd")
        )
        self._others = [numbers.sources[at] for at in mapping.other_rcvd]
        self._used = {*mapping.columns.values(), *mapping.other_rcvd}
        self._starts_with_report = "rst_rcvd" not in self._columns and self._has_joined_reports()

    def sent(self, line: int, row: Sequence[str], mode: str, band: str) -> ExchangeSide:
        """Return the report and the number that a row sent."""
        report, source = self._cell(row, "rst_sent"), self._sent
        if source and source.is_remark:
            side = self._context.side(report, "", mode, band)
            text = self._cell(row, "sent")
            return side._replace(number=self._context.remark_parser.sent(text, mode, band))
        return self._in_column(source, line, row, report, mode, band).side

    def received(self, line: int, row: Sequence[str], mode: str, band: str) -> ExchangeSide:
        """Return the report and the number that a row received."""
        report, text = self._cell(row, "rst_rcvd"), self._cell(row, "rcvd")
        if self._starts_with_report and REPORT.fullmatch(text):
            message = _("{text} was taken as a report, since the other rows start with one.")
            self._context.log.note(message.format(text=text), line)
            return ExchangeSide(text)
        found = self._in_column(self._rcvd, line, row, report, mode, band)
        if self._others and not (found.candidates or self._fits(found.side.number, band)):
            found = self._elsewhere(found, line, row, mode, band)
        if found.candidates:
            message = _("The received number could be {numbers}, so it was left empty.")
            self._context.log.note(message.format(numbers=_(" or ").join(found.candidates)), line)
        return found.side

    def _elsewhere(
        self, usual: FoundNumber, line: int, row: Sequence[str], mode: str, band: str
    ) -> FoundNumber:
        """Look in the other columns for a number that the usual one lacks."""
        # A miscopied number in a column of its own is what was logged, and stays.
        if usual.side.number and self._rcvd and not self._rcvd.is_remark:
            return usual
        for source in self._others:
            # Nor is one in a remark replaced by the code of the station's town.
            if usual.side.number and source.column.name in ("code", "place"):
                continue
            found = self._in_column(source, line, row, usual.side.rst, mode, band)
            is_logged = source.column.name == "rcvd" and found.side.number
            if found.candidates or is_logged or self._fits(found.side.number, band):
                label = column_label(source.column.index, self._numbers.labels)
                message = _("The received number was taken from column {column}.")
                self._context.log.note(message.format(column=label), line)
                return found
        return usual

    def _in_column(
        self,
        source: NumberSource | None,
        line: int,
        row: Sequence[str],
        report: str,
        mode: str,
        band: str,
    ) -> FoundNumber:
        """Return a side with the number in one column. `report` is that of the side, if any."""
        context, at = self._context, source.column.index if source else len(row)
        if source is None or at >= len(row) or not row[at]:
            return FoundNumber(context.side(report, "", mode, band))
        if source.is_remark:
            rst = self._parser.joined(report, mode, band).rst
            side, candidates = source.read(row[at], mode, band, rst)
            return FoundNumber(ExchangeSide(rst or side.rst, side.number), candidates)
        text = row[at] if context.verbatim else whole_number(row[at])
        if source.has_reports and not context.verbatim and report in ("", text[: len(report)]):
            return FoundNumber(context.side(text, "", mode, band))
        side = context.side(report, text, mode, band)
        beside = at + 1
        if source.letters_column and beside < len(row) and row[beside] and beside not in self._used:
            letters = code_text(row[beside])
            if self._parser.is_split(side.number, letters, band):
                context.log.note(_("Letters in the next column were joined to the number."), line)
                return FoundNumber(side._replace(number=self._parser.whole(side.number, letters)))
            labels = self._numbers.labels
            if any(labels) and not any(labels[beside : beside + 1]):
                context.log.note(_("A cell with no heading was passed over."), line)
        return FoundNumber(side)

    def _cell(self, row: Sequence[str], name: str) -> str:
        at = self._columns.get(name, ABSENT)
        return whole_number(row[at]) if 0 <= at < len(row) else ""

    def _fits(self, number: str, band: str) -> bool:
        return bool(number) and self._parser.fits(number, band)

    def _has_joined_reports(self) -> bool:
        """Tell whether the received numbers nearly all have the report in front."""
        if self._rcvd is None or self._rcvd.is_remark or self._rcvd.has_reports:
            return False
        cells = zip(self._rcvd.column.cells, self._rcvd.sides, strict=True)
        joined = [bool(side.rst) for text, side in cells if text and not REPORT.fullmatch(text)]
        return 4 * sum(joined) > 3 * len(joined)
