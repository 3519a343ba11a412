"""The forms for a QSO, a run of QSOs, the station profile and the entry."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from logs.journal.logbook import Logbook
from logs.journal.summary_fields import STATION, asked_for, checked_particulars, declarable
from logs.submission.profile import read_profile, update_profile
from rules.common.i18n import _
from rules.model.entry import Entry
from rules.model.qso import Qso
from tui.drawing import Look
from tui.operating import editing
from tui.operating.desk import Desk
from tui.pages.form import Form, Row, is_yes, yes_or_no
from tui.pages.stack import Stack

_DECLARED = "declare."


def qso_form(stack: Stack, book: Logbook, qsos: Sequence[Qso]) -> Form:
    rows = _one_qso(qsos[0], book.entry) if len(qsos) == 1 else _many_qsos()

    def save(values: dict[str, str]) -> None:
        # Only what was touched, so that another position's edit of another field survives.
        typed = _changed(rows, values)
        if "claimed" in typed:
            typed["claimed"] = "yes" if is_yes(typed["claimed"]) else "no"
        editing.correct(book, [book.get(qso.id) or qso for qso in qsos], typed)
        if typed:
            tell_changed(stack, book, qsos)
        else:
            stack.tell(_("Nothing was changed."))

    intro = [] if len(qsos) == 1 else [_("What is left empty stays as it is.")]
    return Form(stack, _("Edit {qsos}").format(qsos=editing.name_of(qsos)), rows, save, intro=intro)


def tell_changed(stack: Stack, book: Logbook, qsos: Sequence[Qso]) -> None:
    text, is_warning = editing.what_changed(book, qsos)
    stack.tell(text, Look.WARNING if is_warning else Look.PLAIN)


def _changed(rows: Sequence[Row], values: Mapping[str, str]) -> dict[str, str]:
    return {row.key: values[row.key] for row in rows if values[row.key] != row.value.strip()}


def _one_qso(qso: Qso, entry: Entry) -> list[Row]:
    khz = f"{qso.hz / 1000:.3f}".rstrip("0").rstrip(".") if qso.hz else ""
    return [
        Row("call", _("Call"), qso.call),
        *([Row("working", _("Heard working"), qso.working)] if entry.category.swl else []),
        Row("rcvd", _("Number received"), qso.rcvd),
        Row("time", _("Time (JST)"), f"{qso.jst:%Y-%m-%d %H:%M}"),
        Row("band", _("Band"), qso.band),
        Row("mode", _("Mode"), qso.mode),
        Row("freq", _("Frequency (kHz)"), khz),
        Row("rst_rcvd", _("RS(T) received"), qso.rst_rcvd),
        Row("rst_sent", _("RS(T) sent"), qso.rst_sent),
        Row("sent", _("Number sent"), qso.sent),
        Row("operator", _("Operator"), qso.operator),
        Row("memo", _("Memo"), qso.memo),
        yes_or_no(
            "claimed", _("Claimed"), not qso.unclaimed, _("No keeps it in the log at 0 points.")
        ),
    ]


def _many_qsos() -> list[Row]:
    return [
        Row("band", _("Band")),
        Row("mode", _("Mode")),
        Row("operator", _("Operator")),
        Row("sent", _("Number sent")),
        Row("time", _("Shift the times"), note=_("Like +5 (minutes), -1:30, +9h or -1d.")),
    ]


def profile_form(stack: Stack) -> Form:
    profile = read_profile()

    def check(key: str, text: str) -> None:
        checked_particulars({key: text}, STATION)

    rows = [
        Row(key, _(field.label), profile.get(key, ""), check=partial(check, key))
        for key, field in STATION.items()
    ]

    def save(values: dict[str, str]) -> None:
        update_profile(_changed(rows, values))
        stack.tell(_("The profile is saved."))

    intro = [_("This goes on the summary sheet of every log.")]
    return Form(stack, _("Station profile"), rows, save, in_turn=True, intro=intro)


def exchange_row(entry: Entry, value: str) -> Row:
    exchange = entry.contest.exchange
    forms = (f"{exchange.classes[c].name}: {exchange.describe(c)}" for c in entry.category.classes)
    own = (form for c in entry.category.classes for form in exchange.forms(c))
    by_band = [_("Where it goes by the band, give each, with commas.")] * any(f.bands for f in own)
    return Row("exchange", _("Number that you send"), value, "\n".join([*forms, *by_band]))


def practice_row(value: bool) -> Row:
    note = _("A practice log counts QSOs at any time. Say no for the contest itself.")
    return yes_or_no("practice", _("Practice"), value, note)


def declaration_rows(entry: Entry, declared: Mapping[str, str]) -> list[Row]:
    rows = []
    for asked in asked_for(entry):
        note = _("Your category has to declare this.") if asked.needed else _("Only if it applies.")
        note += " " + _("You can give it later, with :entry.")
        choices = ("", *asked.choices) if asked.choices else ()
        rows.append(
            Row(_DECLARED + asked.key, asked.label, declared.get(asked.key, ""), note, choices)
        )
    return rows


def declarations(values: Mapping[str, str]) -> dict[str, str]:
    return {k.removeprefix(_DECLARED): v for k, v in values.items() if k.startswith(_DECLARED)}


def entry_form(stack: Stack, desk: Desk) -> Form:
    book, setup, entry = desk.book, desk.book.setup, desk.book.entry
    rows = [
        Row("call", _("Your call"), setup.call),
        Row("category", _("Category"), setup.category, " ".join(entry.contest.categories)),
        exchange_row(entry, setup.exchange),
        practice_row(setup.practice),
        *declaration_rows(entry, setup.declared),
    ]
    asked = {row.key for row in rows}
    note = _("For this log only. Left empty, the profile's value is used if there is one.")
    rows += [
        Row(_DECLARED + key, _(field.label), setup.declared.get(key, ""), note)
        for key, field in declarable(entry).items()
        if _DECLARED + key not in asked
    ]

    def save(values: dict[str, str]) -> None:
        changed, now = _changed(rows, values), book.setup
        book.change_setup(
            replace(
                now,
                call=changed.get("call", now.call),
                category=changed.get("category", now.category),
                exchange=changed.get("exchange", now.exchange),
                practice=is_yes(values["practice"]),
                declared={**now.declared, **declarations(changed)},
            )
        )
        if "exchange" in changed:
            desk.own_number = ""
        stack.tell(_("Saved. QSOs already logged keep the number that was sent in them."))

    return Form(stack, entry.title, rows, save)
