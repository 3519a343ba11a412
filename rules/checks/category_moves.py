"""Finds the narrower category to which the rules move an entry."""

from rules.checks.declarations import Declared
from rules.checks.eligibility import entry_findings
from rules.checks.findings import Level
from rules.model.entry import Entry
from rules.scoring.scorer import Scorer


def moved_entry(scorer: Scorer, declared: Declared) -> Entry | None:
    """Return the entry in the narrowest category that `moves_to` leads to, or None if it stays.

    Every QSO that counts must count there too, and nothing may bar the station from it.
    """
    entry = scorer.entry
    counted = list(scorer.counted_qsos()) if entry.category.moves_to else []
    used = {(qso.band, qso.mode) for qso in counted}

    def fits(other: Entry) -> bool:
        if not all(band in other.bands and mode in other.category.modes for band, mode in used):
            return False
        there = Scorer(other, counted)
        findings = entry_findings(other, there, declared)
        is_barred = any(finding.level is Level.ERROR for finding in findings)
        return there.total.qsos == len(counted) and not is_barred

    while counted and (
        narrower := [*filter(fits, map(entry.in_category, entry.category.moves_to))]
    ):
        entry = min(narrower, key=lambda other: len(other.bands) * len(other.category.modes))
    return None if entry is scorer.entry else entry
