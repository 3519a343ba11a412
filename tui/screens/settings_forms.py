"""The list of languages, and the form for the messages and the other sending settings."""

from collections.abc import Callable, Mapping
from functools import partial

from radio.keyers import morse
from rules.common.errors import NoroshiError
from rules.common.i18n import N_, _
from rules.common.text import half_width
from tui.language import shows_kanji
from tui.operating import messages
from tui.operating.messages import MessageSettings, zlog_macro_problem
from tui.operating.session import Session
from tui.operating.settings_store import SettingsStore
from tui.screens.form import Form, FormField, changed_values, is_yes, typed_number, yes_no_field
from tui.screens.list_screen import ListItem

MAX_MESSAGE = 200

_LABELS = {
    "cq": N_("Run: CQ"),
    "exchange": N_("Run: exchange"),
    "tu": N_("Run: thanks"),
    "me": N_("S&P: your call"),
    "number": N_("S&P: exchange"),
    "his": N_("Their call"),
    "again": N_("Ask again"),
    "worked": N_("Dupe"),
}


def language_items(choose: Callable[[str], None]) -> list[ListItem]:
    """Return a row for each language, written so that its own readers understand it."""
    japanese = "日本語 (Japanese)" if shows_kanji() else _("Japanese (not on this terminal)")
    names = {"en": "English", "ja": japanese}
    return [(f"{code}  {name}", partial(choose, code)) for code, name in names.items()]


def checked_message(typed: str) -> str:
    """Return a message as it is stored, or raise NoroshiError if some of it cannot be sent."""
    text = " ".join(half_width(typed).split())
    if len(text) > MAX_MESSAGE:
        raise NoroshiError(_("The limit is {limit} characters.").format(limit=MAX_MESSAGE))
    try:
        rest = messages.expand(text, dict.fromkeys(messages.MACROS, "")).upper()
    except ValueError as error:
        raise NoroshiError(str(error)) from error
    if "{" in rest or "}" in rest:
        raise NoroshiError(_("A macro needs both of its braces, as in {call}."))
    if problem := zlog_macro_problem(rest):
        raise NoroshiError(problem)
    for prosign in (letter for letter in morse.CODE if letter[1:]):
        rest = rest.replace(prosign, "")
    if lost := next((sign for sign in rest if sign != " " and not morse.letters(sign)), ""):
        problem = _("'{sign}' cannot be sent. Use letters, digits, / ? . , - <AR> <SK> <BT> <KN>.")
        raise NoroshiError(problem.format(sign=lost))
    return text


def change_sending(store: SettingsStore, session: Session, typed: Mapping[str, str]) -> None:
    """Check, apply and save what was typed for some keys of `[messages]` and `[sending]`."""
    changes = {name: _value(name, text) for name, text in typed.items()}
    settings = MessageSettings.read(store.current.changed(changes).file)
    session.radio.sender.change_settings(settings)
    store.change(changes)


def messages_form(store: SettingsStore, session: Session, on_saved: Callable[[], None]) -> Form:
    now = MessageSettings.read(store.current.file)
    macros = _(
        "{me} your call, {call} their call, {rst} and {number} what you send, "
        "{cq} the contest's CQ. Left empty, it is:"
    )
    cut = " ".join(f"{chr(digit)}={letter}" for digit, letter in now.cut.items())
    fields = [
        *(
            FormField(
                f"messages.{name}",
                _(_LABELS.get(name, name)),
                now.messages[name],
                f"{macros} {messages.STOCK[name]}",
            )
            for name in dict.fromkeys([*_LABELS, *messages.STOCK])
        ),
        yes_no_field(
            "sending.esm", "ESM", now.esm, _("Whether Enter sends the messages at the start.")
        ),
        FormField("sending.cut", _("Cut numbers"), cut, _("Like 0=O 9=N. Left empty, none.")),
        yes_no_field(
            "sending.cut_number",
            _("Cut your number"),
            now.cut_number,
            _("With no, only the report is cut."),
        ),
        FormField(
            "sending.cq_gap_ms",
            _("Auto-CQ gap, ms"),
            str(now.cq_gap_ms),
            _("The time for listening between two calls."),
        ),
        FormField(
            "sending.cq_repeats",
            _("Auto-CQ calls"),
            str(now.cq_repeats),
            _("Auto-CQ ends after so many calls."),
        ),
    ]

    def check(field: FormField, text: str) -> None:
        # What the settings file already has is not the operator's slip of now.
        if text != field.value.strip():
            _value(field.key, text)

    def save(values: dict[str, str]) -> None:
        change_sending(store, session, changed_values(fields, values))
        on_saved()

    checked = [field._replace(check=partial(check, field)) for field in fields]
    return Form(_("CW messages"), checked, save)


def _value(name: str, text: str) -> str | int:
    section, _dot, key = name.partition(".")
    if section == "messages":
        return checked_message(text) or messages.STOCK[key]
    if key in messages.RANGES:
        return typed_number(text, messages.RANGES[key])
    if key != "cut":
        return is_yes(text)
    try:
        messages.cut_table(half_width(text))
    except ValueError as error:
        raise NoroshiError(str(error)) from error
    return " ".join(half_width(text).upper().split())
