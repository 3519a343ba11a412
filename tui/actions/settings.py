"""Actions that change a setting, which is then remembered."""

from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.common.text import half_width
from tui.actions.context import ActionContext, handles, usage_error
from tui.commands.command_line import split_command
from tui.language import shows_kanji
from tui.operating.messages import STOCK
from tui.settings import LANGUAGES, THEMES
from tui.text.lines import TextStyle

_LANGUAGE_NAMES = {"english": "en", "英語": "en", "japanese": "ja", "jp": "ja", "日本語": "ja"}


@handles("theme")
def switch_theme(context: ActionContext) -> None:
    store = context.screen.context.settings
    other = next(theme for theme in THEMES if theme != store.current.theme)
    store.change({"theme": _one_of(context.text or other, THEMES)})


@handles("lang")
def change_language(context: ActionContext) -> None:
    def choose(code: str) -> None:
        context.screen.context.settings.change({"language": code})
        if code == "ja" and not shows_kanji():
            text = _(
                "For Japanese, use a UTF-8 locale and a terminal other than the Linux console."
            )
            context.notifier.notify(text, TextStyle.WARNING)

    if context.text:
        choose(_one_of(_LANGUAGE_NAMES.get(context.text.lower(), context.text), LANGUAGES))
        return
    from tui.screens.list_screen import ListScreen
    from tui.screens.settings_forms import language_items

    items = [*language_items(choose), (f"auto  {_('Follow the locale')}", lambda: choose("auto"))]
    context.screen.app.push_screen(ListScreen(context.screen.context, _("Language"), items))


@handles("messages")
def edit_messages(context: ActionContext) -> None:
    """Open the form, at a message if one is named. With a text too, set that message."""
    from tui.screens.form import FormScreen
    from tui.screens.settings_forms import change_sending, messages_form

    def confirm() -> None:
        context.notifier.notify(_("The messages are changed."))

    shared, (name, text) = context.screen.context, split_command(context.text)
    key = name and f"messages.{_one_of(name, tuple(STOCK))}"
    if text:
        change_sending(shared.settings, context.session, {key: text})
        confirm()
    else:
        form = messages_form(shared.settings, context.session, confirm)
        context.screen.app.push_screen(FormScreen(shared, form, key))


@handles("rig")
def change_rig(context: ActionContext) -> None:
    """Lead through the choice of rig and keyer, or take them as `noroshi open` does."""
    from tui.screens.rig_setup import RigSetup

    setup = RigSetup(context.screen.app, context.screen.context)
    words = half_width(context.text).split()
    if words[2:]:
        raise usage_error("rig ic-705:/dev/ttyACM0 rig")
    if words:
        setup.take(*words)
    else:
        setup.start()


def _one_of(typed: str, words: tuple[str, ...]) -> str:
    word = half_width(typed).lower()
    if word not in words:
        raise NoroshiError(not_one_of(typed, words))
    return word
