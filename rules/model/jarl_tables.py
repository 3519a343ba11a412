"""JARL's tables, which any rule file may use by name."""

from functools import cache
from pathlib import Path

from rules.common.i18n import Name
from rules.model.bands import Segment
from rules.model.exchange_fields import Code

HOKKAIDO = "01"
"""Its number as a prefecture. As an area, it is divided into regions with three digits."""
_TOKYO, _OGASAWARA = "10", "48"


@cache
def areas() -> dict[str, Code]:
    """Return the prefectures and Hokkaido's regions, by their numbers."""
    return {code: Code(Name(en, ja)) for code, ja, en, _call_area in _rows("areas.tsv")}


@cache
def call_areas() -> dict[str, str]:
    """Return the call area of each prefecture and Hokkaido region, by its number."""
    return {HOKKAIDO: "8"} | {code: area for code, _ja, _en, area in _rows("areas.tsv")}


@cache
def prefectures() -> dict[str, Name]:
    """Return the prefectures' names, by the first two digits of their city numbers."""
    names = {
        code: area.name for code, area in areas().items() if len(code) == 2 and code < _OGASAWARA
    }
    return {HOKKAIDO: Name("Hokkaido", "北海道")} | names


def prefecture_of_area(code: str) -> str:
    """Return the number of the prefecture in which one of the `areas` lies."""
    return HOKKAIDO if len(code) == 3 else _TOKYO if code == _OGASAWARA else code


@cache
def contest_segments() -> dict[str, tuple[Segment, ...]]:
    """Return JARL's contest frequency segments, by band."""
    segments: dict[str, tuple[Segment, ...]] = {}
    for band, modes, low, high in _rows("segments.tsv"):
        segment = Segment(tuple(modes.split()), int(low) * 1000, int(high) * 1000)
        segments[band] = (*segments.get(band, ()), segment)
    return segments


def _rows(name: str) -> list[list[str]]:
    text = (Path(__file__).parent.parent / "tables" / name).read_text(encoding="utf-8")
    return [line.split("\t") for line in text.splitlines()[1:]]
