"""Gets the entry settings of a damaged log that has lost them, from options or by asking."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from logs.journal.entry_settings import available_ids, new_settings
from logs.journal.logbook import system_time
from logs.journal.lost_settings import (
    advice,
    categories_note,
    give_settings,
    suggest,
    summary,
    typed_year,
)
from logs.journal.stored_settings import SettingsLostError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from tui.cli.questions import agrees, ask, explain, is_interactive


def restore_settings(lost: SettingsLostError, options: Mapping[str, Any]) -> None:
    """Give the log settings again, or raise NoroshiError with the commands that do.

    `options` are those that were given to `noroshi entry`.
    """
    guess = suggest(lost)
    if options.keys() >= {"contest", "call", "category"}:
        start: date | None = options.get("start")
        year = int(guess.year) if guess.year and not start else None
        usual = {"year": year, "start": None, "exchange": guess.exchange}
        give_settings(lost.path, new_settings(now=system_time(), **{**usual, **options}))
    elif is_interactive():
        _ask_for_settings(lost, options)
    else:
        raise NoroshiError("\n".join([str(lost), *advice(lost)]))


def _ask_for_settings(lost: SettingsLostError, options: Mapping[str, Any]) -> None:
    guess = suggest(lost)
    explain(
        str(lost),
        *summary(lost),
        _("Give the settings again. `noroshi merge` with a copy of the log restores them too."),
        _("Contests: {ids}").format(ids=" ".join(available_ids())),
        *([categories_note(guess)] if guess.categories else []),
    )
    labels = {
        "contest": _("Contest"),
        "year": _("Year"),
        "call": _("Your call"),
        "category": _("Category"),
        "exchange": _("Number that you send"),
    }
    answers = {key: str(options.get(key, getattr(guess, key))) for key in labels}
    practice = options.get("practice")
    if practice is None:
        question = _("No QSO is in the contest's period. Is it a practice log?")
        practice = guess.practice and agrees(question)
    while True:
        answers = {key: ask(label, answers[key]) for key, label in labels.items()}
        try:
            given = {"start": None, **options, **answers, "practice": practice}
            given["year"] = typed_year(answers["year"])
            settings = new_settings(now=system_time(), **given)
        except NoroshiError as error:
            explain(str(error))
        else:
            return give_settings(lost.path, settings)
