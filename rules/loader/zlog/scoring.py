"""Turns the numbers, points and multipliers of a zLog definition into a rule file's rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rules.common.i18n import _
from rules.loader.zlog.definition import ZlogDefinition
from rules.model.bands import BANDS, band_range
from rules.model.calls import is_whole_call

Row = dict[str, object]

# zLog's 13 band slots, by the name that ends a points key. The last is 10 GHz and up.
SLOTS = {band[:3]: (band,) for band in band_range("1.9-5600")} | {"10g": band_range("10.1G-249G")}
_WARC = {band: (band,) for band in ("10", "18", "24")}
_MODES = ("ssb", "cw", "fm", "am")
_LIST_ORDER = ("cw", "ssb", "fm", "am")


@dataclass
class ScoringRows:
    """The rows of a rule file that give a definition's exchange, points and multipliers."""

    fields: dict[str, Row] = field(default_factory=dict)
    formats: list[str] = field(default_factory=list)
    points: list[Row] = field(default_factory=list)
    multipliers: list[Row] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)
    """What could not be carried over."""


def zlog_bands(definition: ZlogDefinition) -> list[str]:
    """Return the bands that a definition uses, lowest first."""
    power = definition.settings.get("power", "").ljust(len(SLOTS), "H")
    used = [bands for bands, letter in zip(SLOTS.values(), power, strict=False) if letter != "-"]
    used += _WARC.values() if definition.is_on("warc") else ()
    return sorted((band for bands in used or SLOTS.values() for band in bands), key=BANDS.index)


def convert_scoring(definition: ZlogDefinition) -> ScoringRows:
    scoring = ScoringRows()
    _numbers(definition, scoring)
    _multipliers(definition, scoring)
    _points(definition, scoring)
    return scoring


def _numbers(definition: ZlogDefinition, scoring: ScoringRows) -> None:
    """Add the exchange fields and formats.

    zLog only knows how to cut the multiplier out of a number, so the rest may be anything.
    """
    listed = definition.places and not definition.is_on("undefmulti")
    scoring.fields["code"] = {"codes": definition.places} if listed else {"characters": "1-10"}
    cut, tail = definition.number("cut"), definition.number("tail")
    fmt = "{code}"
    if 0 < abs(cut) <= 10:
        scoring.fields["rest"] = {"characters": abs(cut), "varies": True}
        fmt = "{code}{rest}" if cut > 0 else "{rest}{code}"
    elif 0 < abs(tail) <= 10:
        scoring.fields["rest"] = {"characters": "1-10", "varies": True}
        fmt = "{rest}{code}" if tail > 0 else "{code}{rest}"
        if not listed:
            scoring.fields["code"] = {"characters": abs(tail)}
    scoring.formats = [fmt, "{code}"] if "rest" in scoring.fields and not cut else [fmt]
    if definition.is_on("jarl") or definition.is_on("cuttailabt"):
        scoring.fields["letters"] = {"letters": "1-5", "varies": True}
        scoring.formats = [*(f"{fmt}{{letters}}" for fmt in scoring.formats), *scoring.formats]
        if not listed:
            scoring.fields["code"] = {"digits": scoring.fields["code"]["characters"]}
    if definition.is_on("unlistedmulti") and listed:
        scoring.fields["unlisted"] = {"characters": "1-10"}
        scoring.formats.append("{unlisted}")
    if "pxmulti" in definition.settings and not definition.places:
        scoring.formats.append("")
    if definition.places and not listed:
        scoring.lost.append(_("undefmulti: any number is taken, so the list's names are left out."))


def _multipliers(definition: ZlogDefinition, scoring: ScoringRows) -> None:
    if definition.is_on("nomulti"):
        return
    prefix = definition.settings.get("pxmulti", "").lower()
    of = {"wpx": "wpx_prefix", "normal": "home_prefix"}.get(prefix, "code")
    per = "contest" if definition.is_on("countmultionce") else "band"
    scoring.multipliers.append({"of": of, "per": per})


def _points(definition: ZlogDefinition, scoring: ScoringRows) -> None:
    calls = [c for c in definition.items("specialcalls") if re.fullmatch("[A-Z0-9/]{1,18}", c)]
    if definition.settings.get("spcallmatch", "").lower() == "partial":
        calls = [f"*{call}*" for call in calls]
    elif odd := [call for call in calls if call.strip("/") != call or not is_whole_call(call)]:
        lost = _("specialcalls: these are not whole calls: {calls}.")
        scoring.lost.append(lost.format(calls=", ".join(odd[:20])))
        calls = [call for call in calls if call not in odd]
    if calls:
        points = max(0, definition.number("specialcallpt"))
        scoring.points.append({"their_call": calls, "points": points})
    if by_letter := list(_by_last_letter(definition)):
        scoring.points += by_letter
        return
    starts = [start for start in definition.items("local") if re.fullmatch("[A-Z0-9]{1,10}", start)]
    if starts:
        shortest = min(definition.number("locmin"), 15)
        local = {"number": [start.ljust(shortest, "?") + "*" for start in starts]}
        scoring.points += [{"received": local} | row for row in _by_band(definition, local=True)]
    scoring.points += _by_band(definition, local=False)


def _by_last_letter(definition: ZlogDefinition) -> Iterator[Row]:
    """Yield the points rows that go by the last character of the number."""
    key, digits = ("alphapt2", 2) if "alphapt2" in definition.settings else ("alphapt", 1)
    text = "".join(definition.items(key))
    table = {end: int(n) for end, n in re.findall(f"([A-Z0-9?])([0-9]{{{digits}}})", text)}
    for end, points in table.items():
        if end != "?":
            yield {"received": {"number": f"*{end}"}, "points": points}
    if table:
        yield {"points": table.get("?", 0)}


def _by_band(definition: ZlogDefinition, local: bool) -> list[Row]:
    """Return the fewest rows that give zLog's points table. The last has no condition."""
    alike: dict[tuple[int, ...], list[str]] = {}
    used = zlog_bands(definition)
    for slot, bands in (SLOTS | _WARC).items():
        if bands[0] in used:
            alike.setdefault(_slot_points(definition, slot, local), []).extend(bands)
    rows: list[Row] = []
    for n, (points, group) in enumerate(sorted(alike.items(), key=lambda pair: len(pair[1])), 1):
        conditions: Row = {"bands": group} if n < len(alike) else {}
        for value in dict.fromkeys(value for value in points if value != points[0]):
            modes = [mode for mode, given in zip(_MODES, points, strict=True) if given == value]
            rows.append(conditions | {"modes": modes, "points": value})
        rows.append(conditions | {"points": points[0]})
    return rows


def _slot_points(definition: ZlogDefinition, slot: str, local: bool) -> tuple[int, ...]:
    """Return a band slot's points for SSB, CW, FM and AM. A later line overrides an earlier.

    Older definitions stop before AM, or FM, and mean it to count as SSB does.
    """
    points = dict.fromkeys(_MODES, 1)
    for key, value in definition.settings.items():
        numbers = [int(n) for n in re.findall("[0-9]{1,3}", value)]
        found = re.fullmatch("(|x|ex)(l?)pt(.{1,3}).*", key)
        if key == ("localpt" if local else "defaultpt") and slot in SLOTS:
            pair = numbers[2 * list(SLOTS).index(slot) :][:2]
            points = dict.fromkeys(_MODES, pair[1]) | {"cw": pair[0]} if pair[1:] else points
        elif found and found[3] == slot and bool(found[2]) == local:
            each = re.findall("[0-9]{2}" if found[1] else "[0-9]", value)
            order, given = (_LIST_ORDER, numbers) if found[1] == "ex" else (_MODES, map(int, each))
            stated = dict(zip(order, given, strict=False))
            points = dict.fromkeys(_MODES, stated.get("ssb", 1)) | stated
    return tuple(points[mode] for mode in _MODES)
