"""Decides whether two entries of one station share bands in a way that the rules forbid."""

from collections.abc import Collection

from rules.model.entry import Entry

BandsUsed = tuple[Entry, Collection[str]]
"""An entry, and the bands on which it has a QSO that counts."""


def forbidden_shared_bands(one: BandsUsed, other: BandsUsed) -> frozenset[str]:
    """Return the bands that keep two entries from going together, by `also_overlap`."""
    overlap = one[0].contest.also_overlap
    if overlap == "any":
        return frozenset()
    if overlap == "single_band":
        for (single, _bands), (_entry, bands) in ((one, other), (other, one)):
            if len(single.category.bands) == 1 and len(bands) > 1:
                return frozenset()
    return frozenset(one[1]).intersection(other[1])
