"""Turns the points of a zLog definition into a rule file's rows."""

import re
from collections import Counter
from collections.abc import Iterator
from string import ascii_uppercase, digits

from rules.common.i18n import _
from rules.loader.zlog.bands import SLOTS, band_of_key, zlog_bands
from rules.loader.zlog.definition import Row, ZlogDefinition
from rules.model.calls import is_whole_call

_MODES = ("ssb", "cw", "fm", "am")
_LIST_ORDER = ("cw", "ssb", "fm", "am")
_BAND_KEY = re.compile("(?P<form>|x|ex)(?P<local>l?)pt(?P<band>.*)")


def convert_points(definition: ZlogDefinition, allows_no_number: bool) -> list[Row]:
    """Return the rows. In zLog a special call outranks the last letter, and that a local number."""
    rows = list[Row]()
    definition.problems += _short_lists(definition)
    if calls := _special_calls(definition):
        rows += [{"their_call": calls} | row for row in _by_band(definition, "specialcallpt")]
    if table := _last_letter_table(definition):
        return [*rows, *_by_last_letter(table, allows_no_number)]
    if patterns := definition.local_patterns():
        rows += [{"received": {"number": patterns}} | r for r in _by_band(definition, "localpt")]
    if short := list(_keys_without_all_modes(definition)):
        text = _(
            "{keys}: FM or AM is not given, so it scores 1 as in zLog. Compare with the rules."
        )
        definition.problems.append(text.format(keys=", ".join(short[:20])))
    return [*rows, *_by_band(definition, "defaultpt")]


def _special_calls(definition: ZlogDefinition) -> list[str]:
    calls = definition.items("specialcalls")
    is_partial = definition.settings.get("spcallmatch", "").lower() == "partial"
    usable = [
        call
        for call in calls
        if re.fullmatch("[A-Z0-9/]{1,18}", call)
        and (is_partial or (call.strip("/") == call and is_whole_call(call)))
    ]
    if odd := [call[:20] for call in calls if call not in usable]:
        text = _("specialcalls: these are not whole calls: {calls}.")
        definition.problems.append(text.format(calls=", ".join(odd[:20])))
    return [f"*{call}*" for call in usable] if is_partial else usable


def _last_letter_table(definition: ZlogDefinition) -> dict[str, int]:
    """Return the points for each last character of a number, or nothing if they do not go by it."""
    table: dict[str, int] = {}
    for key, value in definition.lines:
        if size := {"alphapt": 2, "alphapt2": 3}.get(key):
            table = table or dict.fromkeys(digits + ascii_uppercase, 0)
            starts = range(0, len(value) - size + 1, size)
            for start in starts:
                # The last entry takes the rest of the line, so `alphapt` may end with `J10`.
                end = None if start == starts[-1] else start + size
                last, points = value[start].upper(), _number(value[start + 1 : end], 0)
                if last == "?":
                    table = {letter: given or points for letter, given in table.items()}
                elif last in table:
                    table[last] = points
    return table


def _by_last_letter(table: dict[str, int], allows_no_number: bool) -> Iterator[Row]:
    (usual, _count), *others = Counter(table.values()).most_common()
    for points, _count in sorted(others):
        endings = [f"*{letter}" for letter, given in table.items() if given == points]
        yield {"received": {"number": endings}, "points": points}
    if allows_no_number and usual:
        yield {"received": {"number": "?*"}, "points": usual}
    yield {"points": 0 if allows_no_number else usual}


def _by_band(definition: ZlogDefinition, table: str) -> list[Row]:
    """Return the fewest rows that give one of zLog's points tables. The last has no condition."""
    alike: dict[tuple[int, ...], list[str]] = {}
    for band, slot in zlog_bands(definition).items():
        alike.setdefault(_band_points(definition, table, slot), []).append(band)
    rows: list[Row] = []
    for n, (points, group) in enumerate(sorted(alike.items(), key=lambda pair: len(pair[1])), 1):
        conditions: Row = {"bands": group} if n < len(alike) else {}
        for value in dict.fromkeys(value for value in points if value != points[0]):
            modes = [mode for mode, given in zip(_MODES, points, strict=True) if given == value]
            rows.append(conditions | {"modes": modes, "points": value})
        rows.append(conditions | {"points": points[0]})
    return rows


def _band_points(definition: ZlogDefinition, table: str, band: str) -> tuple[int, ...]:
    """Return a band's points for SSB, CW, FM and AM. A later line overrides an earlier one."""
    points = dict.fromkeys(_MODES, 1)
    for key, value in definition.lines:
        if key == table and band in SLOTS:
            pair = [_number(text, 0) for text in value.split(",")[2 * SLOTS.index(band) :][:2]]
            points |= dict.fromkeys(_MODES, pair[1]) if pair[1:] else {}
            points |= {"cw": pair[0]} if pair else {}
        elif (found := _BAND_KEY.fullmatch(key)) and band_of_key(found["band"]) == band:
            is_for_table = table == ("localpt" if found["local"] else "defaultpt")
            points |= _stated_points(found["form"], value) if is_for_table else {}
    return tuple(points[mode] for mode in _MODES)


def _stated_points(form: str, value: str) -> dict[str, int]:
    """Read the points of each mode from a `pt`, `xpt` or `expt` line."""
    if form == "ex":
        texts = [*re.split(" *, *| +", value), "", "", ""]
        return {mode: _number(text, 1) for mode, text in zip(_LIST_ORDER, texts, strict=False)}
    texts = re.findall(".." if form else ".", value)
    pairs = zip(_MODES, texts, strict=False) if texts[1:] else ()
    return {mode: _number(text, 1) for mode, text in pairs}


def _keys_without_all_modes(definition: ZlogDefinition) -> Iterator[str]:
    """Yield the keys that give SSB other points than the 1 that the modes left out get."""
    for key, value in definition.settings.items():
        if found := _BAND_KEY.fullmatch(key):
            stated = _stated_points(found["form"], value)
            if "am" not in stated and stated.get("ssb", 1) != 1:
                yield key[:20]


def _short_lists(definition: ZlogDefinition) -> Iterator[str]:
    """Yield a note for each list of points that ends before the last band in use."""
    last = max(SLOTS.index(slot) for slot in zlog_bands(definition).values() if slot in SLOTS)
    for key in ("defaultpt", "localpt", "specialcallpt"):
        if key in definition.settings and definition.settings[key].count(",") <= 2 * last:
            text = _(
                "{key} needs a CW and a phone value for each band; the rest score 1 as in zLog."
            )
            yield text.format(key=key)


def _number(text: str, default: int) -> int:
    return int(text) if re.fullmatch("[0-9]{1,3}", text.strip()) else default
