"""The form that asks for the entry settings of a damaged log that has lost them."""

from collections.abc import Callable

from logs.journal.entry_settings import available_ids, checked_call, find_rules, new_settings
from logs.journal.logbook import system_time
from logs.journal.lost_settings import categories_note, give_settings, suggest, summary, typed_year
from logs.journal.stored_settings import SettingsLostError
from rules.common.i18n import _
from tui.screens import forms
from tui.screens.form import Form, FormField


def lost_settings_form(lost: SettingsLostError, open_log: Callable[[], None]) -> Form:
    """Return the form, filled in with what the QSOs suggest. Saving it opens the log."""
    guess = suggest(lost)
    contests = _("An id, or the path of your own rule file: {ids}")
    fields = [
        FormField(
            "contest",
            _("Contest"),
            guess.contest,
            contests.format(ids=" ".join(available_ids())),
            check=find_rules,
        ),
        FormField("year", _("Year"), guess.year, check=typed_year),
        FormField("call", _("Your call"), guess.call, check=checked_call),
        FormField(
            "category",
            _("Category"),
            guess.category,
            categories_note(guess) if guess.categories else "",
        ),
        FormField("exchange", _("Number that you send"), guess.exchange),
        forms.practice_field(guess.practice),
    ]

    def save(values: dict[str, str]) -> None:
        details = {key: values[key] for key in ("call", "category", "exchange")}
        year, practice = typed_year(values["year"]), forms.is_practice(values)
        give_settings(
            lost.path,
            new_settings(
                values["contest"], year, None, system_time(), practice=practice, **details
            ),
        )
        open_log()

    intro = [
        *summary(lost),
        _("Give the settings again. `noroshi merge` with a copy of the log restores them too."),
    ]
    title = _("{name} is damaged, and has lost its settings").format(name=lost.path.stem)
    return Form(title, fields, save, intro, is_filled_in_turn=True)
