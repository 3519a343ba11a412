"""The entry check: what an organiser would hold against a log."""

from collections.abc import Mapping

from logs.logbook import Logbook
from logs.summary import Summary, summaries
from rules.words import _


def check_summary(summary: Summary) -> list[str]:
    """A few short lines to show with every export."""
    gaps = ", ".join(summary.gaps())
    return [_("Missing from the summary: {fields}.").format(fields=gaps)] if gaps else []


def report_lines(
    book: Logbook, profile: Mapping[str, str], category: str | None = None
) -> list[str]:
    """The full report."""
    return [line for one in summaries(book, profile, category) for line in check_summary(one)]
