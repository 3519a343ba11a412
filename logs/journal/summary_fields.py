"""The facts on a summary sheet that come from the operator and not from the QSOs."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from typing import NamedTuple

from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import N_, _
from rules.common.text import code_text, half_width, one_line
from rules.model.bands import band_named, in_band_order
from rules.model.entry import Entry

MAX_FIELD_LENGTH = 2_000
NO_OTHER_ENTRY = "none"

_YES_NO = dict.fromkeys(("Y", "TRUE", "1", "はい"), "yes")
_YES_NO |= dict.fromkeys(("N", "FALSE", "0", "いいえ"), "no")


def _watts(text: str) -> str:
    found = re.fullmatch(r"([0-9]{1,4}(\.[0-9]{1,3})?) ?W?", half_width(text).upper())
    if not found:
        raise ValueError(_("Give the power in watts, like 50."))
    return found[1]


def _age(text: str) -> str:
    if not re.fullmatch("[0-9]{1,3}", half_width(text)):
        raise ValueError(_("Give the age in years, like 71."))
    return half_width(text)


def _date(text: str) -> str:
    found = re.fullmatch(r"([0-9]{4})[-/.年]([0-9]+)[-/.月]([0-9]+)日?", half_width(text))
    try:
        return date(*map(int, found.groups() if found else (0, 0, 0))).isoformat()
    except (ValueError, OverflowError):
        raise ValueError(_("Give a date like 2024-01-10.")) from None


def _email(text: str) -> str:
    if not re.fullmatch(r"[!-?A-~]+@[A-Za-z0-9.-]+", half_width(text)):
        raise ValueError(_("Give an address like name@example.org."))
    return half_width(text)


def _power_type(text: str) -> str:
    word = {"定格": "rated", "実測": "measured"}.get(text[:2], half_width(text).lower())
    if word not in ("rated", "measured"):
        raise ValueError(not_one_of(text, ("rated", "measured")))
    return word


class SummaryField(NamedTuple):
    """A field of the summary sheet: its label, and how a typed value is validated."""

    label: str
    normalise: Callable[[str], str] = str
    """Gives the stored spelling, or raises ValueError."""


# Kept in the station profile. A log may declare its own value for any of them.
STATION_FIELDS = {
    "name": SummaryField(N_("Name")),
    "address": SummaryField(N_("Postal address")),
    "email": SummaryField(N_("E-mail"), _email),
    "power": SummaryField(N_("Power in watts"), _watts),
    "phone": SummaryField(N_("Telephone")),
    "licence_class": SummaryField(N_("Licence class")),
    "licence_date": SummaryField(N_("First licence date"), _date),
    "power_type": SummaryField(N_("Rated or measured"), _power_type),
    "equipment": SummaryField(N_("Rigs and antennas")),
    "place": SummaryField(N_("Place, if portable")),
    "power_supply": SummaryField(N_("Power supply")),
    "club_number": SummaryField(N_("Club number")),
    "club_name": SummaryField(N_("Club name")),
    "signature": SummaryField(N_("Signed by, if not name")),
}
# Declared for one log only.
ENTRY_FIELDS = {
    "comments": SummaryField(N_("Comments")),
    "operators": SummaryField(N_("Operators")),
    "guest": SummaryField(N_("Guest operator's call")),
    "age": SummaryField(N_("Age"), _age),
    "birth_date": SummaryField(N_("Date of birth"), _date),
    "category_code": SummaryField(N_("Category code to write")),
}


class DeclarationPrompt(NamedTuple):
    """A declaration that a form should ask the entrant for."""

    key: str
    label: str
    """In the operator's language."""
    choices: tuple[str, ...] = ()
    """Empty for free text."""
    needed: bool = True


def declaration_prompts(entry: Entry) -> list[DeclarationPrompt]:
    """Return what an entry's category has to declare, or may."""
    category, coefficient, known = (
        entry.category,
        entry.contest.coefficient,
        declarable_fields(entry),
    )
    prompts = [
        DeclarationPrompt(d.key, _(known[d.key].label), d.choices, not d.optional)
        for d in entry.declarations
    ]
    factors = tuple(map(str, coefficient.choices))
    offered = {
        "coefficient": None if coefficient.follows_from_declarations else factors,
        "bands": () if category.max_bands else None,
        "also": (NO_OTHER_ENTRY, *category.also) if category.also else None,
    }
    return prompts + [
        DeclarationPrompt(key, _(known[key].label), choices, needed=False)
        for key, choices in offered.items()
        if key in known and choices is not None and not category.check_log
    ]


def declarable_fields(entry: Entry) -> dict[str, SummaryField]:
    """Return every field that a log of this contest may declare, in any category.

    A value is thus kept when the category changes.
    """
    contest, known = entry.contest, ENTRY_FIELDS | STATION_FIELDS
    for key, declaration in contest.declarations.items():
        if declaration.name:
            tidy = partial(_choice, declaration.choices) if declaration.choices else str
            known[key] = SummaryField(
                str(declaration.name), known[key].normalise if key in known else tidy
            )
    if choices := tuple(map(str, contest.coefficient.choices)):
        known["coefficient"] = SummaryField(N_("Station coefficient"), partial(_choice, choices))
    categories = contest.categories.values()
    if any(category.max_bands for category in categories):
        known["bands"] = SummaryField(N_("Bands that count"), partial(_bands, entry))
    if paired := tuple(category.code for category in categories if category.also):
        known["also"] = SummaryField(
            N_("Further entry"), partial(_some_of, (NO_OTHER_ENTRY, *paired))
        )
    return known


def _choice(choices: tuple[str, ...], text: str) -> str:
    spellings = {code_text(choice): choice for choice in choices}
    spellings = {word: choice for word, choice in _YES_NO.items() if choice in choices} | spellings
    chosen = spellings.get(code_text(text)) or spellings.get(text)
    if chosen is None:
        raise ValueError(not_one_of(text, choices))
    return chosen


def _some_of(choices: tuple[str, ...], text: str) -> str:
    return ",".join(dict.fromkeys(_choice(choices, word) for word in _items(text)))


def _bands(entry: Entry, text: str) -> str:
    known = tuple(in_band_order(entry.contest.bands))
    return _some_of(known, ",".join(band_named(word) or word for word in _items(text)))


def _items(text: str) -> list[str]:
    return half_width(text).replace(",", " ").split()


def checked_summary_fields(
    values: Mapping[str, str], known: Mapping[str, SummaryField]
) -> dict[str, str]:
    """Validate typed values and return them as they are stored. Empty stays empty."""
    checked = {}
    for key, value in values.items():
        if key not in known:
            raise NoroshiError(_("That cannot be declared.") + " " + not_one_of(key, known))
        text = "\n".join(one_line(line).strip() for line in value.splitlines()).strip()
        try:
            if len(text) > MAX_FIELD_LENGTH:
                raise ValueError(
                    _("The limit is {limit} characters.").format(limit=MAX_FIELD_LENGTH)
                )
            checked[key] = text and known[key].normalise(text)
        except ValueError as error:
            raise NoroshiError(f"{_(known[key].label)}: {error}") from error
    return checked
