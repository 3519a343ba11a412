"""Reads rows of cells, with any headings or none, by the mapping that suits the contest best."""

from collections.abc import Iterable, Sequence

from logs.importers import delimited, text_row
from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.columns.blocks import blocks_of
from logs.importers.columns.choosing import best_mappings
from logs.importers.columns.sample import Sample, is_qso_row
from logs.importers.columns.ties import settled
from logs.importers.context import ImportContext
from logs.importers.delimited import NumberedRow
from logs.importers.headings import Heading, is_heading_row, with_merged_cells
from logs.importers.tables.layouts import layout_of, own_mapping
from logs.importers.tables.rows import TableRows
from logs.importers.tables.sections import MAX_PREAMBLE, Section, sections_of
from rules.common.i18n import _

Line = tuple[int, str]

_LINES_TRIED = 30


def heading_in(lines: Iterable[Line]) -> str | None:
    """Return the delimiter of a line of known headings that comes before any QSO."""
    for _index, (_number, line) in zip(range(MAX_PREAMBLE), lines, strict=False):
        for delimiter in delimited.DELIMITERS:
            if line.count(delimiter) > 1:
                if is_heading_row(delimited.split(line, delimiter)):
                    return delimiter
                if text_row.has_time(line) and line.count(delimiter) > 4:
                    return None
    return None


def is_wider_than_headings(lines: Sequence[Line], delimiter: str) -> bool:
    """Tell whether most rows have more cells than a log sheet's usual headings stand for."""
    _titles, sections = sections_of(list(delimited.records(lines[:_LINES_TRIED], delimiter)))
    if not sections:
        return False
    headings, records = sections[0]
    names = {heading.field for heading in headings}
    if "sent" not in names or names & {"rst_rcvd", "memo", "unclaimed", "portable"}:
        return False
    width = delimited.filled_width([heading.text for heading in headings])
    return 2 * sum(delimited.filled_width(row) > width for _n, row in records) > len(records)


def layout_in(lines: Sequence[Line]) -> str | None:
    """Return the delimiter of lines that are in the layout of Hamlog or SOTA."""
    for _number, line in lines[:_LINES_TRIED]:
        for delimiter in delimited.DELIMITERS:
            if line.count(delimiter) > 5 and layout_of(delimited.split(line, delimiter)):
                return delimiter
    return None


def delimiter_in(lines: Sequence[Line]) -> str | None:
    """Return the delimiter that cuts most of the first lines into the cells of a QSO, if any."""
    counts = {
        delimiter: sum(
            line.count(delimiter) > 2 and is_qso_row(delimited.split(line, delimiter))
            for _number, line in lines[:_LINES_TRIED]
        )
        for delimiter in delimited.DELIMITERS
    }
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else None


def read_text(context: ImportContext, lines: Sequence[Line], delimiter: str) -> bool:
    """Read lines of delimited text. Return False, with nothing read, if they are no table."""
    # A tab at the end of a cell keeps it as text, which Noroshi's own CSV relies on.
    context.verbatim = delimiter != "\t" and any('\t",' in line for _number, line in lines)
    return read_records(context, list(delimited.records(lines, delimiter)))


def read_records(context: ImportContext, records: Sequence[NumberedRow]) -> bool:
    """Read rows of cells. Return False, with nothing read, if they have no calls or no times."""
    titles, sections = sections_of(records)
    tables = [table for section in sections for table in _tables(context, section)]
    is_read = [_read_table(context, sample) for sample in tables]
    if not any(is_read):
        return False
    for number, row in titles:
        if any(row) and not row[0].lower().startswith("sep="):
            context.skip_line(number)
    for sample in (sample for sample, read in zip(tables, is_read, strict=True) if not read):
        for number, row in sample.records:
            if is_qso_row(row):
                context.reject_row(number, _("The row's cells do not match the headings."))
            else:
                context.skip_line(number)
    context.log.format = context.log.format or "table"
    return True


def _tables(context: ImportContext, section: Section) -> list[Sample]:
    """Return a section's blocks of columns, each with what the user has said about it."""
    headings, records = section
    if not context.verbatim:
        delimited.fill_dittos(records)
    if headings:
        headings = with_merged_cells(headings, records, context.exchange_parser)
    elif layout := next(filter(None, (layout_of(row) for _n, row in records[:_LINES_TRIED])), None):
        headings, context.usual_zone = layout.headings, layout.zone
        context.date_parser.only_order = layout.date_order
        context.log.format = context.log.format or layout.name
    whole = Sample(context, headings, records, own_mapping(headings))
    blocks, given = blocks_of(whole), _given(whole)
    placed = [_given_for(block, given) for block in blocks]
    if not all(_columns_of(one) <= _columns_of(*placed) for one in given) or given[len(blocks) :]:
        return [Sample(context, headings, records, mapping) for mapping in given]
    if len(blocks) == 1:
        return [Sample(context, headings, records, given[0]) if given else whole]
    return [
        _block(context, Section(headings, records), blocks, at, mapping)
        for at, mapping in enumerate(placed)
    ]


def _given(whole: Sample) -> list[ColumnMapping]:
    """Return the user's mappings, with their columns looked up in a table."""
    source, given = whole.context.log.source, whole.context.options.mappings
    return [one.in_table(source, whole.labels, len(whole.columns)) for one in given if whole.rows]


def _columns_of(*mappings: ColumnMapping) -> set[int]:
    return {at for mapping in mappings for at in mapping.columns.values()} - {ABSENT}


def _given_for(block: set[int], given: Sequence[ColumnMapping]) -> ColumnMapping:
    """Return the user's mapping whose columns are all in a block, or an empty one."""
    return next((one for one in given if _columns_of(one) <= block), ColumnMapping())


def _block(
    context: ImportContext, section: Section, blocks: list[set[int]], at: int, given: ColumnMapping
) -> Sample:
    """Return one block of a table, in which the columns of the others are empty."""
    block = blocks[at]
    own = block.difference(*(other for other in blocks if other is not block))
    headings = [one if n in block else Heading() for n, one in enumerate(section.headings)]
    records = [
        (number, [cell if n in block else "" for n, cell in enumerate(row)])
        for number, row in section.records
        if any(row[n] for n in own if n < len(row))
    ]
    sample = Sample(context, headings, records, given)
    sample.labels = [heading.text for heading in section.headings]
    return sample


def _read_table(context: ImportContext, sample: Sample) -> bool:
    """Choose a table's mapping and read its rows. Return False if it has none."""
    if not sample.rows:
        return any(sample.labels) and not any(is_qso_row(row) for _n, row in sample.records)
    mappings, numbers = best_mappings(sample)
    if not mappings:
        return False

    def read(into: ImportContext, mapping: ColumnMapping, rows: Sequence[NumberedRow]) -> None:
        TableRows(into, numbers, mapping).read(rows)

    read(context, settled(sample, mappings, read), sample.records)
    return True


def trial(context: ImportContext, lines: Sequence[Line], delimiter: str) -> ImportContext:
    """Read lines as a table into a context of their own, which stays empty if they are none."""
    other = context.trial()
    read_text(other, lines, delimiter)
    return other
