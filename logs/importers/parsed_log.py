"""Defines what a reader makes of a file, whatever its format, and the limits on files."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rules.common.i18n import _, ngettext
from rules.model.qso import Qso

MAX_FILE = 64 << 20
MAX_ROWS = 200_000
MAX_LINES = 2_000_000
"""Blank ones included: a spreadsheet can add a million."""
MAX_LINE = 10_000


class UnreadableRow(NamedTuple):
    """Names a row that could not be read, and the cause."""

    line: int
    """In a binary log, the number of the record."""
    cause: str


class ChosenMapping(NamedTuple):
    """Holds the reading that was chosen for a table's columns."""

    text: str
    """As `--columns` takes it."""
    is_as_headed: bool
    """Whether the headings alone would have given the same call, time and numbers."""


@dataclass
class ParsedLog:
    """Holds the QSOs and the summary that one file gave, and what went wrong in reading it."""

    source: str
    format: str = ""
    qsos: list[Qso] = field(default_factory=list)
    """In the file's order. What the file leaves out, such as the sent number, stays empty."""
    unreadable: list[UnreadableRow] = field(default_factory=list)
    notes: dict[str, list[int]] = field(default_factory=dict)
    """What was assumed or passed over, and on which lines."""
    mappings: list[ChosenMapping] = field(default_factory=list)
    """One for each different table in the file."""
    summary: dict[str, str] = field(default_factory=dict)
    """By JARL's tag names, whatever the format."""
    lines: dict[str, int] = field(default_factory=dict)
    """Where each QSO stands, by its id."""
    claimed_points: dict[str, int] = field(default_factory=dict)
    """By QSO id, for the rows that state their points."""
    fitting_zone: str = ""
    """`UTC` or `JST`, if the times suit that zone and not the one that they were read in."""
    further: list["ParsedLog"] = field(default_factory=list)
    """The file's other logs, where they are read apart."""

    @property
    def call(self) -> str:
        return self.summary.get("CALLSIGN", "")

    @property
    def category_code(self) -> str:
        return self.summary.get("CATEGORYCODE", "")

    @property
    def claimed_score(self) -> int | None:
        digits = self.summary.get("TOTALSCORE", "").removesuffix("点").replace(",", "")
        return int(digits) if digits.isdecimal() and len(digits) < 16 else None

    @property
    def club_number(self) -> str:
        return self.summary.get("REGCLUBNUMBER", "")

    @property
    def club_name(self) -> str:
        return self.summary.get("REGCLUBNAME", "")

    def note(self, message: str, line: int | None = None) -> None:
        """Record something that was assumed or passed over, on a line or in the whole file."""
        lines = self.notes.setdefault(message, [])
        if line is not None and line not in lines[-1:]:
            lines.append(line)

    def messages(self, most: int = 200) -> list[str]:
        """Return the notes and the first `most` unreadable rows, each with its place."""
        messages = [f"{self._place(lines)}: {message}" for message, lines in self.notes.items()]
        messages += [f"{self._place([line])}: {cause}" for line, cause in self.unreadable[:most]]
        if rest := self.unreadable[most:]:
            messages.append(f"{self._place([row.line for row in rest])}: " + _("Also unreadable."))
        return messages

    def describe_mapping(self, mapping: ChosenMapping) -> str:
        """Return the line that tells the user how the columns were read."""
        return _("{source}: columns read as {mapping}").format(
            source=self.source, mapping=mapping.text
        )

    def _place(self, lines: list[int]) -> str:
        if not lines:
            return self.source
        listed = ", ".join(map(str, sorted(lines)[:5]))
        if lines[5:]:
            listed = _("{lines} and {count} more").format(lines=listed, count=len(lines) - 5)
        place = ngettext("{source}, line {lines}", "{source}, lines {lines}", len(lines))
        return place.format(source=self.source, lines=listed)


class RowError(Exception):
    """Says why one row cannot be read. The rest of the file still can."""


def quoted(text: str) -> str:
    """Shorten a piece of a file for use in a message."""
    text = " ".join(text[:400].split())
    return text if len(text) <= 40 else text[:37] + "..."
