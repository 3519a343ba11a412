"""Writes a commented rule file from a zLog contest definition."""

import json
import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from string import digits
from textwrap import wrap
from typing import NamedTuple

from rules.common.i18n import N_, _
from rules.common.text import one_line
from rules.loader.rulefile import read_rules
from rules.loader.zlog.bands import zlog_bands
from rules.loader.zlog.definition import Row, ZlogDefinition, read_definition
from rules.loader.zlog.numbers import NumberRows, convert_numbers
from rules.loader.zlog.points import convert_points
from rules.model.bands import band_runs

_MISSING = (
    N_("Dates and hours: the file has placeholders, marked as unconfirmed."),
    N_("Categories: the file has one, ALL."),
    N_("Modes: the file has CW and phone."),
    N_("Who may work whom: the file has one class of station, which works anyone."),
    N_("Where and how to send the log."),
)
_NO_LIST = N_(
    "The list of multipliers is missing, so ANY text counts as a multiplier and the score is too "
    "high. Put the organiser's codes in [parts.code]."
)
_COUNTRY = N_("Points and multipliers by country or continent.")
_UNSUPPORTED_KEYS = {
    **dict.fromkeys(("cty", "localcty", "localcont", "samectypt", "samecontpt"), _COUNTRY),
    **dict.fromkeys(("noctymulti", "ctyentityonly"), _COUNTRY),
    "coeff": N_("The station coefficient: add a [coefficient] table."),
    "usemulti2": N_("A second multiplier, which zLog takes from a plug-in."),
    "nrnumcompare": N_("zLog takes 1 and 01 for the same code; here a code is typed as listed."),
    "usenrime": N_("Numbers in Japanese letters."),
    "serialstart": N_("The first serial number: give it as your number in the new log."),
}
_CONVERTED_KEYS = re.compile(
    r"(|x|ex)l?pt.*|defaultpt|localpt|local|locmin|alphapt2?|specialcalls|specialcallpt|spcallmatch"
    r"|dat|jarl|cuttailabt|l?cut|l?tail|pxmulti|undefmulti|unlistedmulti|nomulti|countmultionce"
    r"|mode|allphone|power|warc|single10g|time|useperiod|starttime|period|serial|allowdxnonr"
    r"|counthigh"
)
# These set up zLog's screen and keyer, or are the entrant's own, or are no longer read by zLog.
_IGNORED_KEYS = re.compile(
    r"mycall|wpm|weight|tone|v?loop|prov|city|zero|one|nine|f[0-9]+(_[ab])?|cq[0-9]|reverse|spc|sub"
    r"|sendnr|contestid|bandplan|usesentrst|sameexchange|mulck"
)


class Conversion(NamedTuple):
    """A converted rule file, and what the user still has to do to it."""

    text: str
    missing: list[str]
    """What zLog's format has no place for, and the user must add."""
    lost: list[str]
    """What the definition says and the rule file does not."""


def convert(path: Path, today: date) -> Conversion:
    """Convert the definition at `path`. `today` is the placeholder for the contest's date."""
    definition = read_definition(path)
    numbers = convert_numbers(definition)
    abroad = definition.is_on("allowdxnonr") and "" not in numbers.forms
    points = convert_points(definition, allows_no_number=abroad or "" in numbers.forms)
    if abroad:
        points.insert(0, {"their": "abroad", "their_area": list(digits), "points": "invalid"})
    missing = [_(text) for text in _MISSING]
    no_list = [_(_NO_LIST)] if numbers.lacks_list else []
    lost = [*no_list, *definition.problems[:30], *_lost(definition)]
    lines = [
        *_comment(_("Converted from zLog's {name}.").format(name=path.name)),
        *_comment(_("Check every line against the organiser's rules: definitions go out of date.")),
        "#",
        *_comment(_("zLog's format does not hold these, so add them where it says TODO:")),
        *(line for text in missing for line in _comment(f"- {text}")),
        *(["#", *_comment(_("Not carried over:"))] if lost else []),
        *(line for text in lost for line in _comment(f"- {text}")),
        "",
        *_head(definition, path, today),
        *([] if numbers.multipliers else ["multipliers = []"]),
        "",
        *_todo(_("one class for each kind of station, with 'works' where it is limited")),
        *(_split_advice() if "codes" in numbers.parts["code"] else ()),
        *_table("[classes.any]", {"sends": numbers.forms, "cq": _cq(definition)}),
        *(_table("[classes.abroad]", {"sends": ""}) if abroad else ()),
        *(line for row in points for line in _table("[[points]]", row)),
        *(line for row in numbers.multipliers for line in _table("[[multipliers]]", row)),
        *_todo(_("the organiser's category codes")),
        *_table("[[categories]]", {"code": "ALL"}),
        *_todo(_("the format that the organiser asks for, and 'email'")),
        *_table("[submit]", {"format": "jarl-r2.1"}),
        *_todo(_("remove this note once the file is complete")),
        *_table(
            "[[unconfirmed]]", {"en": _("These rules are converted from zLog, and unchecked.")}
        ),
        *(line for text in no_list for line in _table("[[unconfirmed]]", {"en": text})),
        *_part_tables(numbers),
    ]
    text = "\n".join(lines)
    read_rules(text, _("the conversion of {name}").format(name=path.name))
    return Conversion(text, missing, lost)


def _split_advice() -> list[str]:
    return _todo(
        _(
            "zLog keeps towns and prefectures in one list, [parts.code.codes] below. To tell "
            "classes apart, split it into a part for each, such as [parts.town.codes] and "
            "[parts.area.codes]. Then name both in [[multipliers]], in place of 'code': "
            'of = ["town", "area"].'
        )
    )


def _head(definition: ZlogDefinition, path: Path, today: date) -> Iterator[str]:
    """Yield the rule file's top-level keys."""
    contest_id = re.sub("[^a-z0-9]+", "-", path.stem.lower())[:40].strip("-") or "converted"
    yield f"id = {_toml(contest_id)}"
    yield f"name = {_toml(definition.name[:100] or contest_id)}"
    yield from _todo(_("the first day; then remove 'confirmed'"))
    yield f"editions = [{{ start = {today}, confirmed = false }}]"
    hours, begins = definition.number("period"), definition.number("starttime")
    if hours > 0 and 0 <= begins < 24 and "starttime" in definition.settings:
        begins = (begins + 9 * (definition.word("time") == "utc")) % 24
    else:
        begins, hours = 0, 24
    yield from _todo(_("the hours, in JST"))
    ends = f"day {(begins + hours) // 24 + 1} {(begins + hours) % 24:02}:00"
    yield f"periods = {_toml([{'from': f'day 1 {begins:02}:00', 'to': ends}])}"
    bands = zlog_bands(definition)
    yield f"bands = {_toml(_ranges(list(bands)))}"
    if {"10.1G", "10.4G"} <= bands.keys() and definition.is_on("single10g", default=True):
        yield 'bands_as_one = "10.1G-10.4G"'
    yield 'modes = ["cw", "phone"]'
    mode = "mode" if definition.is_on("allphone", default=True) else "exact_mode"
    is_best = definition.is_on("mode") and definition.is_on("counthigh")
    is_per_mode = definition.is_on("mode") and not is_best
    yield f"once_per = {_toml(['band', mode] if is_per_mode else ['band'])}"
    if is_best:
        yield 'counting_qso = "best"'


def _lost(definition: ZlogDefinition) -> Iterator[str]:
    """Yield a note for each setting that a rule file cannot express."""
    unknown = []
    for key, value in definition.settings.items():
        if key in _UNSUPPORTED_KEYS:
            if value.lower() not in ("off", "0", "1", "001"):
                yield f"{key}: {_(_UNSUPPORTED_KEYS[key])}"
        elif not (_CONVERTED_KEYS.fullmatch(key) or _IGNORED_KEYS.fullmatch(key)):
            unknown.append(key[:20])
    if unknown:
        yield _("Keys that are not known here: {keys}.").format(keys=", ".join(unknown[:20]))
    if any(re.fullmatch("f[0-9]+_[ab]", key) for key in definition.settings):
        yield _("Keyer messages and settings, but for the CQ call.")


def _cq(definition: ZlogDefinition) -> str:
    """Return the CQ call from the definition's first keyer message."""
    found = re.match(
        r"CQ[A-Z0-9 ]*?(?= DE | \$|$)", definition.settings.get("f1_a", "").upper()[:80]
    )
    return found[0] if found and found[0] != "CQ" else "CQ TEST"


def _ranges(bands: list[str]) -> list[str]:
    runs = band_runs(frozenset(bands))
    return [f"{run[0]}-{run[-1]}" if run[1:] else run[0] for run in runs]


def _part_tables(numbers: NumberRows) -> Iterator[str]:
    for name, part in numbers.parts.items():
        if name == "code" and numbers.lacks_list:
            yield from _todo(_('replace this table\'s keys by the list: codes = "01 02 03"'))
        if isinstance(codes := part.get("codes"), dict):
            yield from _table(f"[parts.{name}.codes]", codes)
        else:
            yield from _table(f"[parts.{name}]", part)


def _table(heading: str, row: Row) -> list[str]:
    if isinstance(bands := row.get("bands"), list) and heading == "[[points]]":
        row = row | {"bands": _ranges(bands)}
    return [heading, *(f"{_key(key)} = {_toml(value)}" for key, value in row.items()), ""]


def _key(key: str) -> str:
    return key if re.fullmatch("[A-Za-z0-9_]+", key) else _toml(key)


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(k)} = {_toml(v)}" for k, v in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _todo(text: str) -> list[str]:
    return _comment(f"TODO: {text}")


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in wrap(one_line(text), 96, subsequent_indent="  ")]
