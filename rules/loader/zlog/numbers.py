"""Turns the numbers and multipliers of a zLog definition into a rule file's parts and rows.

zLog has no description of a number. It only cuts the multiplier out of what was typed, in one way
for local stations and in another for the rest, and looks the result up in its list.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from rules.common.i18n import _
from rules.loader.zlog.definition import Row, ZlogDefinition

_LONGEST_PART = 10
_MOST_LOCAL_FORMS = 8


@dataclass
class NumberRows:
    """The parts, forms and multipliers of a rule file."""

    parts: dict[str, Row] = field(default_factory=dict)
    forms: list[str] = field(default_factory=list)
    multipliers: list[Row] = field(default_factory=list)
    lacks_list: bool = False
    """Whether any text gives a multiplier, only because zLog's list could not be read."""


class _Cut(NamedTuple):
    """The keys `cut` and `tail`, or `lcut` and `ltail`."""

    cut: int
    tail: int

    @property
    def is_code_first(self) -> bool:
        return self.cut > 0 or (not self.cut and self.tail <= 0)

    def apply(self, text: str) -> str:
        if self.cut:
            return text[: -self.cut] if self.cut > 0 else text[-self.cut :]
        return text[-self.tail :] if self.tail >= 0 else text[: -self.tail]


def convert_numbers(definition: ZlogDefinition) -> NumberRows:
    rows = NumberRows()
    prefix = {"wpx": "wpx_prefix", "normal": "home_prefix"}.get(definition.word("pxmulti"))
    if prefix or definition.is_on("nomulti"):
        _add_unread_number(definition, rows)
        rows.forms += [""] if prefix else []
        rows.multipliers = [] if definition.is_on("nomulti") else [{"of": prefix}]
    else:
        if definition.is_on("undefmulti") or not _add_listed_codes(definition, rows):
            _add_open_code(definition, rows)
        if definition.word("serial") in ("all", "band"):
            definition.problems.append(
                "serial: " + _("The serial number: add a part with the key 'serial'.")
            )
    for row in rows.multipliers:
        row["per"] = "contest" if definition.is_on("countmultionce") else "band"
    # A part that no form uses would be refused.
    rows.parts = {n: p for n, p in rows.parts.items() if any(f"{{{n}}}" in f for f in rows.forms)}
    return rows


def multiplier_in_zlog(definition: ZlogDefinition, number: str) -> str:
    """Return what zLog looks up in its list for a received number."""
    text = re.sub("[^0-9]+$", "", number) if _drops_letters(definition) else number
    return _cut(definition, definition.is_local(number)).apply(text)


def _drops_letters(definition: ZlogDefinition) -> bool:
    return definition.is_on("jarl") or definition.is_on("cuttailabt")


def _cut(definition: ZlogDefinition, local: bool) -> _Cut:
    cut, tail = (definition.number("l" * local + key) for key in ("cut", "tail"))
    cut, tail = (max(-_LONGEST_PART, min(n, _LONGEST_PART)) for n in (cut, tail))
    return _Cut(cut, 0 if cut else tail)


def _local_cut_differs(definition: ZlogDefinition) -> bool:
    return bool(definition.local_starts) and _cut(definition, True) != _cut(definition, False)


def _add_unread_number(definition: ZlogDefinition, rows: NumberRows) -> None:
    """Add a number that gives no multiplier, and so may be anything."""
    if (counted := definition.word("serial")) in ("all", "band"):
        rows.parts["serial"] = {"digits": "3-4", "serial": "log" if counted == "all" else "band"}
        rows.forms.append("{serial}")
        if definition.settings.get("sendnr", "$S").upper() != "$S":
            text = _("sendnr: your number is the serial alone. Add the rest to 'sends'.")
            definition.problems.append(text)
    rows.parts["code"] = {"characters": f"1-{_LONGEST_PART}", "varies": True}
    rows.forms.append("{code}")


def _forms_of(definition: ZlogDefinition, rows: NumberRows, local: bool) -> list[str]:
    """Return the forms of one kind of station, with `{code}` for the multiplier."""
    cut, name = _cut(definition, local), "local_rest" if local else "rest"
    forms = [] if cut.cut else ["{code}"]
    if any(cut):
        rows.parts[name] = {"characters": abs(cut.cut) or f"1-{_LONGEST_PART}", "varies": True}
        forms.insert(0, f"{{code}}{{{name}}}" if cut.is_code_first else f"{{{name}}}{{code}}")
    return forms


def _with_letters(definition: ZlogDefinition, rows: NumberRows, forms: list[str]) -> list[str]:
    if not _drops_letters(definition):
        return forms
    rows.parts["letters"] = {"letters": "1-5", "varies": True}
    return [*(f"{form}{{letters}}" for form in forms), *forms]


def _add_listed_codes(definition: ZlogDefinition, rows: NumberRows) -> bool:
    """Add the list's codes, as a part for each set of forms in which zLog would find them."""
    forms = _forms_of(definition, rows, local=False)
    if _local_cut_differs(definition):
        forms = list(dict.fromkeys([*_forms_of(definition, rows, local=True), *forms]))
        cuts = _cut(definition, True), _cut(definition, False)
        if not all(cut.is_code_first and not cut.tail for cut in cuts):
            text = _("lcut, ltail: a number may be cut in either way, whether it is local or not.")
            definition.problems.append(text)
    groups: dict[tuple[str, ...], Row] = {}
    for codes, name in definition.places.items():
        fitting = tuple(f for f in forms if any(_is_found(definition, f, code) for code in codes))
        group = groups.setdefault(fitting, {})
        group |= {codes[0]: name} | {
            code: {"ja": name or code, "counts_as": codes[0]} for code in codes[1:]
        }
    if never := groups.pop((), None):
        text = _("zLog can never cut these codes out of a number, so they are left out: {codes}.")
        definition.problems.append(text.format(codes=", ".join(list(never)[:20])))
    for n, (fitting, group) in enumerate(groups.items(), 1):
        part = "code" if n == 1 else f"code{n}"
        rows.parts[part] = {"codes": group}
        rows.forms += [form.replace("{code}", f"{{{part}}}") for form in fitting]
        rows.multipliers.append({"of": part})
    rows.forms = _with_letters(definition, rows, rows.forms)
    if groups and definition.is_on("unlistedmulti"):
        rows.parts["unlisted"] = {"characters": f"1-{_LONGEST_PART}"}
        rows.forms.append("{unlisted}")
    return bool(groups)


def _is_found(definition: ZlogDefinition, form: str, code: str) -> bool:
    """Whether zLog finds the code in some number of this form."""
    cut = _cut(definition, local="local_rest" in form)
    sizes = [abs(cut.cut)] if cut.cut else [1, _LONGEST_PART]
    # What follows or precedes the code may decide whether the number is local.
    fillings = ("0", "9", *(start.removeprefix(code) for start in definition.local_starts))
    rests = {filling.ljust(size, "0")[:size] for filling in fillings for size in sizes}
    numbers = (form.format(code=code, rest=rest, local_rest=rest) for rest in rests)
    return any(multiplier_in_zlog(definition, number) == code for number in numbers)


def _add_open_code(definition: ZlogDefinition, rows: NumberRows) -> None:
    """Add a multiplier that may have any value."""
    shape = "digits" if _drops_letters(definition) else "characters"
    rows.parts["code"] = {shape: abs(_cut(definition, local=False).tail) or f"1-{_LONGEST_PART}"}
    rows.forms = _with_letters(definition, rows, _forms_of(definition, rows, local=False))
    rows.multipliers = [{"of": "code"}]
    rows.lacks_list = not definition.is_on("undefmulti")
    if definition.places and not rows.lacks_list:
        text = _("undefmulti: any number is taken, so the list's names are left out.")
        definition.problems.append(text)
    if not _local_cut_differs(definition):
        return
    starts = definition.local_starts
    if any(_cut(definition, local=True)) or shape == "digits" or starts[_MOST_LOCAL_FORMS:]:
        definition.problems.append(_("lcut, ltail: local numbers are cut like the others."))
        return
    shortest = max(1, definition.number("locmin") - max(map(len, starts)))
    rows.parts["local"] = {"characters": f"{min(shortest, _LONGEST_PART - 1)}-{_LONGEST_PART}"}
    rows.forms[:0] = [f"{start}{{local}}" for start in starts]
    rows.multipliers.append({"of": "number", "received": {"local": "*"}})
