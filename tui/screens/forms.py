"""The forms for a run of QSOs, the station profile and the entry."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from logs.journal.logbook import Logbook
from logs.journal.summary_fields import (
    STATION_FIELDS,
    checked_summary_fields,
    declarable_fields,
    declaration_prompts,
)
from logs.submission.profile import read_profile, update_profile
from logs.submission.site import CarryOver, in_words, site_of, stop_using_profile
from rules.checks.declarations import SITE_KEYS
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.entry import Entry, sent_number
from rules.model.own_place import PlaceNameError, own_number_lines
from rules.model.qso import Qso
from tui.operating import editing
from tui.operating.notifier import Notifier
from tui.operating.operator_state import OperatorState
from tui.operating.own_number import OwnNumber
from tui.screens.form import Form, FormField, changed_values, is_yes, yes_no_field

DECLARED = "declare."
"""Begins the key of a field that holds a declaration."""


def run_form(book: Logbook, qsos: Sequence[Qso], own: OwnNumber, notifier: Notifier) -> Form:
    """Return the form that changes several QSOs at once."""
    fields = [
        FormField("band", _("Band")),
        FormField("mode", _("Mode")),
        FormField("operator", _("Operator")),
        FormField("sent", _("Number sent")),
        FormField("time", _("Shift the times"), note=_("Like +5 (minutes), -1:30, +9h or -1d.")),
    ]

    def save(values: dict[str, str]) -> None:
        if typed := changed_values(fields, values):
            editing.correct(book, [book.get(qso.id) or qso for qso in qsos], typed, own)
            notifier.notify(*editing.what_changed(book, qsos))
        else:
            notifier.notify(_("Nothing was changed."))

    title = _("Edit {qsos}").format(qsos=editing.name_of(qsos))
    return Form(title, fields, save, [_("What is left empty stays as it is.")])


def profile_form(book: Logbook, notifier: Notifier) -> Form:
    """Return the form for the profile. The place and the power supply go into the open log."""
    profile = read_profile(book.log_id) | site_of(book)
    notes = dict.fromkeys(SITE_KEYS, _("For this log only."))

    def check(key: str, text: str) -> None:
        checked_summary_fields({key: text}, STATION_FIELDS)

    fields = [
        FormField(
            key, _(field.label), profile.get(key, ""), notes.get(key, ""), check=partial(check, key)
        )
        for key, field in STATION_FIELDS.items()
    ]

    def save(values: dict[str, str]) -> None:
        changed, now = changed_values(fields, values), book.settings
        site = {key: changed.pop(key) for key in SITE_KEYS if key in changed}
        update_profile(changed)
        if site:
            book.change_settings(replace(now, declared={**now.declared, **site}))
            stop_using_profile(book, site)
        notifier.notify(_("The profile is saved."))

    intro = [_("This goes on the summary sheet of every log.")]
    return Form(_("Station profile"), fields, save, intro, is_filled_in_turn=True)


def entry_form(book: Logbook, operator: OperatorState, notifier: Notifier) -> Form:
    """Return the form for the log's call, category, number and declarations."""
    settings, entry = book.settings, book.entry
    declared = {**settings.declared, **site_of(book)}
    # Typing the same number again is an instruction too: it ends what :sent has set.
    retyped: set[str] = set()
    number = exchange_field(entry, settings.exchange)
    number = number._replace(on_edit=partial(retyped.add, "exchange"))
    if operator.own_number:
        text = _("This position sends {number} instead, until you type a number here.")
        number = number._replace(note=f"{text.format(number=operator.own_number)}\n{number.note}")
    fields = [
        FormField("call", _("Your call"), settings.call, check=editing.typed_call),
        FormField("category", _("Category"), settings.category, " ".join(entry.contest.categories)),
        number,
        practice_field(settings.practice),
        *declaration_fields(entry, declared),
    ]
    asked = {field.key for field in fields}
    note = _("For this log only. Left empty, the profile's value is used if there is one.")
    notes = dict.fromkeys(SITE_KEYS, _("For this log only."))
    fields += [
        FormField(DECLARED + key, _(field.label), declared.get(key, ""), notes.get(key, note))
        for key, field in declarable_fields(entry).items()
        if DECLARED + key not in asked
    ]

    def save(values: dict[str, str]) -> None:
        changed, now = changed_values(fields, values), book.settings
        changed |= {key: values[key] for key in retyped}
        book.change_settings(
            replace(
                now,
                call=changed.get("call", now.call),
                category=changed.get("category", now.category),
                exchange=changed.get("exchange", now.exchange),
                practice=is_practice(values),
                declared={**now.declared, **declarations(changed)},
            ),
            restated=changed.keys() & {"exchange"},
        )
        stop_using_profile(book, declarations(changed))
        operator.number.follow_entry()
        text = _("Saved. QSOs already logged keep the number that was sent in them.")
        if operator.own_number:
            text = _("Saved. This position still sends {number}, as :sent or :op has set.")
        notifier.notify(text.format(number=operator.own_number))

    return Form(entry.title, fields, save)


def exchange_field(entry: Entry, value: str) -> FormField:
    """Return the field for the operator's own number, with the formats that it may have."""
    exchange = entry.contest.exchange
    forms = (f"{exchange.classes[c].name}: {exchange.describe(c)}" for c in entry.category.classes)
    own = (form for c in entry.category.classes for form in exchange.formats(c))
    by_band = [_("Where it goes by the band, give each, with commas.")] * any(f.bands for f in own)
    by_name = [_("You may type the name of the place for its number.")] * exchange.has_places
    note, preview = "\n".join([*forms, *by_band, *by_name]), partial(_number_preview, entry)
    return FormField("exchange", _("Number that you send"), value, note, preview=preview)


def _number_preview(entry: Entry, values: Mapping[str, str]) -> str:
    """Say which place the typed number or name stands for, or which ones a name fits."""
    contest = entry.contest
    try:
        category = contest.category(values.get("category", entry.category.code))
        sent = sent_number(contest, category, values["exchange"])
    except NoroshiError as error:
        return str(error) if isinstance(error, PlaceNameError) else ""
    return "\n".join(own_number_lines(contest.exchange, sent, category.classes))


def practice_field(value: bool) -> FormField:
    note = _("A practice log counts QSOs at any time. Say no for the contest itself.")
    return yes_no_field("practice", _("Practice"), value, note)


def is_practice(values: Mapping[str, str]) -> bool:
    return is_yes(values["practice"])


def declaration_fields(entry: Entry, declared: Mapping[str, str]) -> list[FormField]:
    """Return a field for each thing that the category has to declare, or may."""
    fields = []
    for asked in declaration_prompts(entry):
        note = _("Your category has to declare this.") if asked.needed else _("Only if it applies.")
        note += " " + _("You can give it later, with :entry.")
        choices = ("", *asked.choices) if asked.choices else ()
        value = declared.get(asked.key, "")
        fields.append(FormField(DECLARED + asked.key, asked.label, value, note, choices))
    return fields


def new_log_declaration_fields(entry: Entry, offer: CarryOver) -> list[FormField]:
    """Return a new log's declarations, after the question whether to carry the last site over."""
    fields = declaration_fields(entry, {})
    if not offer.values:
        return fields

    def following(field: FormField) -> FormField:
        value = offer.values.get(field.key.removeprefix(DECLARED))
        if not value or value not in (field.choices or [value]):
            return field
        return field._replace(follows=lambda values: value if is_carried_over(values) else "")

    question = _("Carry these over from {origin}?").format(origin=offer.origin)
    note = "\n".join([question, *in_words(offer.values)])
    return [yes_no_field("carry_over", _("Same place"), False, note), *map(following, fields)]


def is_carried_over(values: Mapping[str, str]) -> bool:
    return is_yes(values.get("carry_over", ""))


def declarations(values: Mapping[str, str]) -> dict[str, str]:
    """Pick the declarations out of a form's values."""
    return {k.removeprefix(DECLARED): v for k, v in values.items() if k.startswith(DECLARED)}
