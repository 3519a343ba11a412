"""Defines what the user and the receiving log can tell the readers about a file."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import tzinfo

from logs.importers.column_mapping import GivenMapping
from rules.model.entry import Entry

Progress = Callable[[str], None]
"""Takes a short line that says how far the work has come."""


def no_progress(_status: str) -> None:
    """Discard a line of progress."""


@dataclass(frozen=True)
class ReadOptions:
    """Holds how a file is to be read, and for which entry."""

    zone: tzinfo | None = None
    """The zone of times that do not name their own."""
    only_zone: tzinfo | None = None
    """The zone of every time, whatever the file says."""
    mappings: tuple[GivenMapping, ...] = ()
    """The user's mapping of a table's columns, or one for each block that stands side by side."""
    entry: Entry | None = None
    """The entry whose log this is. Its call and number tell its own columns from the others."""
    progress: Progress = no_progress
