"""Checks one logged callsign. The entry line calls this on every key, so it imports little."""

from typing import Literal

from rules.model.calls import call_area, home_call, is_at_sea_or_aloft, is_japanese, looks_usual
from rules.model.entry import Entry
from rules.model.exchange import Number
from rules.model.whereabouts import call_areas_of


def call_warning(call: str, own_call: str) -> Literal["own_call", "odd_call"] | None:
    """Return the kind of finding that a worked call deserves, if it is probably mistyped."""
    if home_call(call) == home_call(own_call):
        return "own_call"
    return None if looks_usual(call) else "odd_call"


def is_barred_abroad(entry: Entry, call: str) -> bool:
    """Whether a well-formed call is outside Japan, in a contest where only Japan counts."""
    return (
        entry.contest.domestic
        and (not is_japanese(call) or is_at_sea_or_aloft(call))
        and not call_warning(call, entry.call)
    )


def misfit_areas(entry: Entry, call: str, number: Number) -> str:
    """Return the call areas of a number if the call is from another one, or else ""."""
    areas, area = call_areas_of(entry.contest.exchange, number), call_area(call)
    return "/".join(sorted(areas)) if area and area not in areas else ""
