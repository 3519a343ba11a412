"""Finds the continent of a call, from a table of prefixes that `scripts/continents` compiles."""

from functools import cache, lru_cache
from pathlib import Path

from rules.model.calls import is_at_sea_or_aloft, is_japanese, operating_prefix

CONTINENTS = ("AF", "AS", "EU", "NA", "OC", "SA")
TABLE = Path(__file__).parent.parent / "tables" / "continents.tsv"


@lru_cache(maxsize=1024)
def continent_abroad(call: str) -> str:
    """Return the continent in which a station operates.

    It is "" for a station in Japan, at sea or aloft, and for an unknown prefix.
    """
    if is_japanese(call) or is_at_sea_or_aloft(call):
        return ""
    return by_longest_prefix(_table(), operating_prefix(call))


def by_longest_prefix(table: dict[str, str], call: str) -> str:
    """Return the value of the longest key with which a call begins, or ""."""
    prefixes = (call[:length] for length in range(len(call), 0, -1))
    return next((table[prefix] for prefix in prefixes if prefix in table), "")


@cache
def _table() -> dict[str, str]:
    lines = TABLE.read_text("ascii").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {prefix: continent for continent, prefixes in rows for prefix in prefixes.split()}
