"""Says which column of a table holds which field, in the notation of `--columns`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.common.text import code_text, half_width, one_line

FIELDS = (
    *("date", "year", "month", "day", "time", "hour", "minute", "zone_column"),
    *("band", "frequency", "mode", "call", "portable", "working"),
    *("rst_sent", "sent", "rst_rcvd", "rcvd", "points", "operator", "memo", "memo2", "unclaimed"),
)
SETTINGS = {
    "zone": ("JST", "UTC"),
    "date_zone": ("JST", "UTC"),
    "clock": ("hhmm", "hh.mm", "minutes"),
    "band_unit": ("MHz", "m"),
}
ABSENT = -1
"""The column of a field that is not to be read, written `-`."""

_PLAIN_HEADING = re.compile(r"(?![0-9-])[^,;=+'\"\\!]{1,30}")


@dataclass(frozen=True)
class ColumnMapping:
    """Holds one reading of a table: the column of each field, counted from 0, and the settings."""

    columns: Mapping[str, int] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    other_rcvd: tuple[int, ...] = ()
    """Where to look for the received number in a row that lacks it in its usual column."""

    def __or__(self, other: "ColumnMapping") -> "ColumnMapping":
        return ColumnMapping(
            {**self.columns, **other.columns},
            {**self.settings, **other.settings},
            other.other_rcvd or self.other_rcvd,
        )

    def written(self, headings: Sequence[str]) -> str:
        """Return the mapping as `--columns` takes it: columns by heading, else by number."""
        parts = [f"sheet={self.settings['sheet']}"] if "sheet" in self.settings else []
        for name in FIELDS:
            if name in self.columns:
                places = (self.columns[name], *(self.other_rcvd if name == "rcvd" else ()))
                parts.append(f"{name}=" + "+".join(column_label(at, headings) for at in places))
        parts += [f"{name}={self.settings[name]}" for name in SETTINGS if name in self.settings]
        return ",".join(parts)


@dataclass(frozen=True)
class GivenMapping:
    """Holds a mapping as the user wrote it, before its columns are looked up in a table."""

    columns: Mapping[str, str]
    settings: Mapping[str, str]

    def in_table(self, source: str, headings: Sequence[str], width: int) -> ColumnMapping:
        """Look up the columns. Raise NoroshiError if the table lacks one."""
        columns, other_rcvd = {}, []
        for name, text in self.columns.items():
            labels = text.split("+") if name == "rcvd" else [text]
            columns[name], *others = (_index(source, one, headings, width) for one in labels)
            other_rcvd += others
        for (one, at), (other, other_at) in combinations(columns.items(), 2):
            # A number may stand in a remark, or behind its report.
            may_share = other.startswith(("memo", "rst_")) or one.startswith(("memo", "rst_"))
            if at == other_at != ABSENT and not may_share:
                problem = _("One column cannot be both {one} and {other}.")
                raise NoroshiError(problem.format(one=one, other=other))
        return ColumnMapping(columns, self.settings, tuple(other_rcvd))


class AmbiguousColumnsError(NoroshiError):
    """Says that a file has several readings that fit the contest equally well."""

    def __init__(self, source: str, readings: Mapping[str, str]) -> None:
        """`readings` has an example of what each mapping gives, by its notation."""
        self.source, self.readings = source, readings
        super().__init__(self.explained("--columns '{mapping}'"))

    def explained(self, option: str) -> str:
        """Return the message, with each reading put into `option` in place of `{mapping}`."""
        problem = _("{source} has {count} readings that fit the contest equally well. Choose one:")
        lines = [problem.format(source=self.source, count=len(self.readings))]
        for mapping, example in self.readings.items():
            lines += ["  " + option.replace("{mapping}", mapping), f"    {example}"]
        return "\n".join(lines)


def parse_mappings(text: str) -> tuple[GivenMapping, ...]:
    """Parse `call=3,rcvd=Notes`, or several such with `;` between. Raise NoroshiError if wrong."""
    return tuple(_parse(part) for part in re.split("[;；]", text) if part.strip())


def column_label(at: int, headings: Sequence[str]) -> str:
    """Return what a column is called: its heading if that is plain and unique, else its number."""
    if at == ABSENT:
        return "-"
    heading = one_line(headings[at]).strip() if at < len(headings) else ""
    is_unique = list(map(code_text, headings)).count(code_text(heading)) == 1
    is_plain = _PLAIN_HEADING.fullmatch(half_width(heading))
    return heading if is_plain and is_unique else str(at + 1)


def _parse(text: str) -> GivenMapping:
    columns: dict[str, str] = {}
    settings: dict[str, str] = {}
    for item in filter(str.strip, re.split("[,，]", text.replace("＝", "="))):
        key, _equals, value = (part.strip() for part in item.partition("="))
        key = half_width(key).lower()
        if not value:
            problem = _("Write '{text}' as FIELD=COLUMN, like rcvd=7.")
            raise NoroshiError(problem.format(text=item.strip()))
        if key in columns or key in settings:
            raise NoroshiError(_("'{field}' is given twice.").format(field=key))
        if key in FIELDS:
            columns[key] = value
        elif key == "sheet":
            settings[key] = value
        elif key in SETTINGS:
            spellings = {code_text(choice): choice for choice in SETTINGS[key]}
            if code_text(value) not in spellings:
                raise NoroshiError(not_one_of(value, SETTINGS[key]))
            settings[key] = spellings[code_text(value)]
        else:
            raise NoroshiError(not_one_of(key, [*FIELDS, *SETTINGS, "sheet"]))
    return GivenMapping(columns, settings)


def _index(source: str, label: str, headings: Sequence[str], width: int) -> int:
    """Find a column by its number, its heading or a spreadsheet's letter."""
    word, names = code_text(label), list(map(code_text, headings))
    if word == "-":
        return ABSENT
    at = width
    if re.fullmatch("[1-9][0-9]{0,3}", word):
        at = int(word) - 1
    elif names.count(word) > 1:
        problem = _("{source} has several columns headed '{column}'. Give its number instead.")
        raise NoroshiError(problem.format(source=source, column=label))
    elif word in names:
        at = names.index(word)
    elif re.fullmatch("[A-Z]{1,2}", word):
        at = sum((ord(letter) - 64) * 26**n for n, letter in enumerate(reversed(word))) - 1
    if at >= width:
        known = ", ".join(column_label(n, headings) for n in range(min(width, 40)))
        problem = _("{source} has no column '{column}'. Its columns: {columns}")
        raise NoroshiError(problem.format(source=source, column=label, columns=known))
    return at
