"""Checks one logged callsign. The entry line calls this on every key, so it imports little."""

from typing import Literal

from rules.model.calls import home_call, looks_usual


def call_warning(call: str, own_call: str) -> Literal["own_call", "odd_call"] | None:
    """Return the kind of finding that a worked call deserves, if it is probably mistyped."""
    if home_call(call) == home_call(own_call):
        return "own_call"
    return None if looks_usual(call) else "odd_call"
