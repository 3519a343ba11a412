"""Rates the columns that may hold the sent and the received number.

Being valid is not enough: where the number is an age, a report, a row's number and a prefecture
are all valid too. So each column is also tested for being one of those.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import product

from logs.importers.column_mapping import ABSENT, ColumnMapping
from logs.importers.columns.number_source import REMARKS, REPORTS, ModeAndBand, NumberSource
from logs.importers.columns.sample import (
    CUSTOMARY,
    HEADED_OTHERWISE,
    Candidate,
    Column,
    Sample,
)
from logs.importers.headings import HEADED

_MOST_TRIED = 6
_UNLIKELY = 0.3
"""The factor on a column's rating for each sign that it holds something else."""
_DISTINCTIVE = 0.15
_NO_COLUMN = {"rcvd": 0.12, "sent": 0.28}
"""What a column has to beat. A missing sent number does less harm than a wrong one."""
_HEADINGS = {
    "rcvd": {"": 0, "number": 0.2, "sent": 0.1, "memo": 0.15, "memo2": 0.15, "rst_rcvd": 0.1},
    "sent": {"": 0, "number": 0.2, "rcvd": 0.1, "memo": 0, "memo2": 0},
}


class NumberColumns:
    """Rates a table's columns as the sent and the received number."""

    def __init__(self, sample: Sample, where: Sequence[ModeAndBand], calls: Sequence[str]) -> None:
        """`where` and `calls` have the mode, band and call of each sampled row."""
        self._sample, self._calls = sample, calls
        self.sources = [NumberSource(sample, column, where) for column in sample.columns]
        self.columns, self.labels = sample.columns, sample.labels
        self._has_serial = sample.context.has_serial

    def candidates(self) -> list[Candidate]:
        """Return the readings of the two numbers, with or without a column for each."""
        found = []
        for (rcvd_rating, rcvd), (sent_rating, sent) in product(*map(self._best, ("rcvd", "sent"))):
            if sent and sent is rcvd:
                continue
            columns = {"rcvd": rcvd.column.index} if rcvd else {}
            if sent:
                columns["sent"] = sent.column.index
                sent_rating = self._beside_rcvd(sent_rating, sent, rcvd)
            found.append(Candidate(rcvd_rating + sent_rating, ColumnMapping(columns)))
        return found

    def as_received(self, source: NumberSource) -> float:
        """Rate how much a column's numbers look like received ones, valid or not."""
        numbers, rating = source.numbers, 1.0
        if source.counts_from is not None:
            rating *= 0 if source.counts_from == 1 else _UNLIKELY
        if not self._has_many_numbers:
            rating *= 1 - 0.2 * (len(set(numbers)) == 1) - 0.2 * (source.own_share == 1)
        elif source.own_share > 0.8:
            rating *= _UNLIKELY
        elif len(numbers) > 1 and len(set(numbers)) == 1:
            rating *= _UNLIKELY if len(numbers) > 2 else 0.6
        elif len(numbers) > 3 and self._is_steady(source):
            rating *= 0.6
        if source.names_prefectures(self._calls):
            return rating * _UNLIKELY * (source.column.name not in ("code", "place"))
        return rating * (_UNLIKELY if self._is_something_else(source) else 1)

    def as_sent(self, source: NumberSource) -> float:
        """Rate how much a column's numbers look like those that one station sent."""
        if source.counts_from is not None:
            return float(self._has_serial)
        if source.own_share > 0.5:
            return 1.2
        if not self._is_steady(source) or self._is_others_names(source):
            return 0.2
        return (1 if source.variety == 1 else 0.8) * (_UNLIKELY if self._is_digit(source) else 1)

    def _best(self, field: str) -> list[tuple[float, NumberSource | None]]:
        """Return the best columns for a field with their ratings, and None for having none."""
        sample = self._sample
        if sample.is_given(field):
            return [(1, self.sources[sample.given.columns[field]])]
        rated: list[tuple[float, NumberSource | None]] = []
        for column in sample.allowed(field):
            source = self.sources[column.index]
            if column.name == field or (not column.kind and source.numbers):
                rated.append((self._rating(field, source), source))
        rated = sorted((pair for pair in rated if pair[0] > 0), key=lambda pair: -pair[0])
        return [*rated[:_MOST_TRIED], (_NO_COLUMN[field], None)]

    def _rating(self, field: str, source: NumberSource) -> float:
        column, valid = source.column, source.valid_share
        if column.name != field and not valid and column.name not in ("number", "memo", "memo2"):
            return 0
        if self._is_ruled_out(field, source):
            return 0
        likeness = self.as_received(source) if field == "rcvd" else self.as_sent(source)
        rating = self._sample.confidence * valid * likeness
        rating *= 1 + _DISTINCTIVE * source.is_distinctive
        if source.is_remark and self._sample.context.contest.exchange.has_words:
            rating *= _UNLIKELY  # any word of a remark would do for a name
        if column.name == field:
            # N1MM and others fill STX with the QSO's count, whatever the contest's exchange is.
            is_counter = not likeness or (column.heading.is_vague and likeness < 0.8)
            is_counter &= field == "sent" or (column.heading.is_vague and not likeness)
            return 0 if is_counter else rating + (0.1 if column.kind else column.heading.weight)
        if column.name in ("code", "place"):
            return rating - 0.1
        if column.name not in _HEADINGS[field]:
            return rating * (1 if source.is_distinctive else _UNLIKELY) + HEADED_OTHERWISE * (
                1 - 0.7 * source.is_distinctive
            )
        if not likeness:
            return 0
        before = self._sample.beside(column, -1)
        is_paired = before and before.name == f"rst_{field}" and not before.heading.is_vague
        weight = column.heading.weight / HEADED if column.name == "number" else 1
        return rating + weight * _HEADINGS[field][column.name] + 2 * CUSTOMARY * bool(is_paired)

    def _is_ruled_out(self, field: str, source: NumberSource) -> bool:
        """Tell whether a column that is not headed as a field cannot be that field after all."""
        column = source.column
        if column.name == field:
            return False
        # A person may mix up two headings, but a program keeps ADIF's sides apart.
        if self._sample.context.has_optional_fields and column.name not in (*REMARKS, "other"):
            return field == "sent" or column.name in ("sent", "rst_sent")
        if field == "rcvd":
            return False
        is_first = not any(other.filled for other in self.columns[: column.index])
        is_row_number = is_first and column.heading.is_vague and source.own_share < 0.5
        return is_row_number or (column.name != "number" and source.valid_share < 0.6)

    def _beside_rcvd(self, rating: float, sent: NumberSource, rcvd: NumberSource | None) -> float:
        """Rate a column as the sent number, in view of where it stands."""
        column = sent.column
        if self._sample.is_given("sent"):
            return rating
        before = self._sample.beside(column, -1)
        is_plain = (
            column.name in ("sent", "rcvd", "number")
            or sent.own_share > 0.5
            or sent.is_distinctive
            or any(side.rst for side in sent.sides)
            or (before and not before.kind and self.sources[before.index].has_reports)
            or (rcvd and rcvd.column.index == column.index + 1 and not column.heading.text)
        )
        # The received age may stand a second time, without its letters.
        if rcvd and column.name != "sent" and sent.is_part_of(rcvd) and not self._is_steady(sent):
            return 0
        # Any unchanging figure, such as the power, would do for an age.
        if not is_plain:
            return rating * _UNLIKELY
        is_first = rcvd is not None and column.index < rcvd.column.index
        is_steady = self._is_steady(sent) or (self._has_serial and sent.counts_from is not None)
        return rating + CUSTOMARY * (is_first and is_steady)

    def _is_steady(self, source: NumberSource) -> bool:
        """Tell whether the numbers are few, as those of one station's operators and bands are."""
        if not self._has_many_numbers:
            return len(set(source.numbers)) <= 1
        if self._has_serial and source.is_in_order:
            return True
        return source.variety <= min(8, max(1, len(source.numbers) // 2))

    def _is_others_names(self, source: NumberSource) -> bool:
        """Tell whether a column's words cannot be the names that we sent, however few they are."""
        context = self._sample.context
        if not context.contest.exchange.has_words:
            return False
        is_ours_known = bool(context.options.entry and context.options.entry.sent)
        return source.is_remark or (is_ours_known and source.variety > 1 and source.own_share < 0.3)

    @cached_property
    def _has_many_numbers(self) -> bool:
        """Whether the stations send so many different numbers that a log cannot have just one."""
        fields = self._sample.context.contest.exchange.parts.values()
        return any(field.shape or len(field.codes) > 4 for field in fields)

    def _is_digit(self, source: NumberSource) -> bool:
        """Tell whether the column has single digits only, as points and transmitters have."""
        return all(len(number) == 1 and number.isdigit() for number in source.numbers)

    def _is_something_else(self, source: NumberSource) -> bool:
        """Tell whether a column looks like points or another's multipliers."""
        if self._is_digit(source):
            return True
        if source.column.name == "rcvd":
            return False
        others = (one for one in self.sources if one is not source and not one.column.kind)
        return any(
            source.is_part_of(other) and other.valid_share >= source.valid_share / 2
            for other in others
            if other.column.name not in ("multiplier", "band", "frequency", "time", "date")
        )

    def with_reports(self, mapping: ColumnMapping) -> ColumnMapping:
        """Add the columns of the reports to a mapping that has the numbers."""
        columns, given = dict(mapping.columns), self._sample.given.columns
        free = [
            source.column
            for source in self.sources
            if source.column.index not in columns.values()
            and (
                source.column.name in REPORTS or not source.column.name or self._is_misnamed(source)
            )
            and not source.column.kind
            and self._is_report(source)
        ]
        sides = [side for side in ("rcvd", "sent") if f"rst_{side}" not in given]
        finds = (
            self._report_of_owner,
            self._report_before,
            self._report_headed,
            self._report_in_order,
        )
        for find in finds:
            for side in [side for side in sides if f"rst_{side}" not in columns]:
                if column := find(side, columns, free):
                    columns[f"rst_{side}"] = column.index
                    free.remove(column)
        return ColumnMapping(columns, mapping.settings, mapping.other_rcvd)

    def _is_misnamed(self, source: NumberSource) -> bool:
        return source.column.name not in REMARKS and source.has_reports

    def _is_report(self, source: NumberSource) -> bool:
        if source.column.name in REPORTS:
            return source.has_reports or source.valid_share == 0 or any(s.rst for s in source.sides)
        return source.has_reports

    def _report_before(
        self, side: str, columns: dict[str, int], free: list[Column]
    ) -> Column | None:
        """Return the report just before a side's number, unless its heading says otherwise."""
        found = next((c for c in free if c.index + 1 == columns.get(side)), None)
        if found and found.name in ("rst_sent", "rst_rcvd") and found.name != f"rst_{side}":
            number = self._sample.columns[columns[side]]
            is_swapped = number.name == found.name.removeprefix("rst_")
            is_pair = not any(c.index + 1 == found.index for c in free)
            return found if is_swapped or (found.heading.is_vague and is_pair) else None
        return found

    def _report_of_owner(
        self, side: str, columns: dict[str, int], free: list[Column]
    ) -> Column | None:
        """Return My RST for the side whose number is My No, and His RST for His No."""
        owner = self.columns[columns[side]].heading.owner if side in columns else ""
        return next((column for column in free if owner and column.heading.owner == owner), None)

    def _report_headed(
        self, side: str, _columns: dict[str, int], free: list[Column]
    ) -> Column | None:
        return next((column for column in free if column.name == f"rst_{side}"), None)

    def _report_in_order(
        self, side: str, columns: dict[str, int], free: list[Column]
    ) -> Column | None:
        """Return the last report for the received side, as the sent one comes first."""
        unsided = [column for column in free if column.name not in ("rst_sent", "rst_rcvd")]
        number = self.sources[columns[side]] if side in columns else None
        if number and any(one.rst for one in number.sides):
            return None
        return unsided[-1] if unsided else None

    def with_other_sources(self, mapping: ColumnMapping) -> ColumnMapping:
        """Add the further columns in which some rows have their received number."""
        sample, first = self._sample, mapping.columns.get("rcvd", ABSENT)
        if "rcvd" in sample.given.columns:
            return mapping
        usual = self.sources[first] if first != ABSENT else None
        is_own_column = usual is not None and not (usual.is_remark or usual.has_reports)
        if is_own_column and not sample.context.has_optional_fields:
            return mapping
        taken = {first, mapping.columns.get("sent")}
        others = [
            source.column.index
            for source in sorted(self.sources, key=lambda s: -self._order_as_other_source(s))
            if source.column.index not in taken
            and self._order_as_other_source(source)
            and self._fills_gaps(source, usual)
        ]
        if usual is None and others:
            return mapping | ColumnMapping({"rcvd": others[0]}, other_rcvd=tuple(others[1:]))
        return mapping | ColumnMapping(other_rcvd=tuple(others))

    def _order_as_other_source(self, source: NumberSource) -> float:
        name = source.column.name
        if name in ("rcvd", "number"):
            return source.column.heading.weight * (2 if name == "rcvd" else 1)
        return {"rst_rcvd": 0.1, "memo": 0.09, "memo2": 0.08, "code": 0.07, "place": 0.06}.get(
            name, 0
        )

    def _fills_gaps(self, source: NumberSource, usual: NumberSource | None) -> bool:
        """Tell whether a column has a valid number in any row where the usual one has none."""
        numbers = source.numbers
        is_own = source.own_share > 0.8 or (len(numbers) > 1 and len(set(numbers)) == 1)
        if is_own or source.counts_from is not None or source.names_prefectures(self._calls):
            return False
        at, fits = source.column.index, self._sample.context.exchange_parser.fits
        for _line, row in self._sample.records:
            if at >= len(row) or not row[at] or row[at] in ("59", "599"):
                continue
            if usual and usual.has_valid_number(row):
                continue
            side, candidates = source.read_anywhere(row[at])
            if candidates or (side.number and fits(side.number, "")):
                return True
        return False
