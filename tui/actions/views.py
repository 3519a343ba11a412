"""Actions that open something to read or a form to fill, or that concern the app as a whole."""

from collections.abc import Callable

from logs.journal.rate import hourly_rate
from rules.common.i18n import _
from tui.actions.context import ActionContext, handles
from tui.text.describe import entry_lines, score_lines
from tui.text.lines import Line, paragraphs
from tui.widgets.dupe_sheet import dupe_sheet_lines, dupe_sheet_title
from tui.widgets.help_text import help_lines
from tui.widgets.likely_list import likely_multiplier_lines
from tui.widgets.positions import position_table
from tui.widgets.viewer import View


@handles("help")
def show_help(context: ActionContext) -> None:
    keymap = context.screen.context.keymap
    context.screen.open_view(View(_("Help"), lambda width, _height: help_lines(keymap, width)))


@handles("dupes")
def show_dupe_sheet(context: ActionContext) -> None:
    session, calls = context.session, context.session.log.calls

    def content(width: int, _height: int) -> list[Line]:
        scope = session.entry.scope
        title = dupe_sheet_title(session.book.entry, calls, scope)
        return [*paragraphs([title], width), *dupe_sheet_lines(calls.by_area(scope), width)]

    _show(context, _("Dupe sheet by call area"), content)


@handles("mults")
def show_multipliers(context: ActionContext) -> None:
    from tui.widgets.multiplier_view import multiplier_view

    context.screen.open_view(multiplier_view(context.session, context.text))


@handles("needed")
def show_likely_multipliers(context: ActionContext) -> None:
    entry = context.session.entry
    _show(
        context,
        _("Likely new multipliers"),
        lambda width, _height: likely_multiplier_lines(entry, width),
    )


@handles("score")
def show_score(context: ActionContext) -> None:
    session, book = context.session, context.session.book

    def content(width: int, _height: int) -> list[Line]:
        rates = [
            _("Last {minutes} min:").format(minutes=minutes)
            + " "
            + _("{rate}/h").format(rate=hourly_rate(book.qsos, session.clock(), minutes))
            for minutes in (10, 60)
        ]
        entry = entry_lines(book.entry, book.settings.call)
        texts = [*score_lines(book.scorer, book.qsos), "", *rates, "", *entry, str(book.path)]
        return paragraphs(texts, width)

    _show(context, _("Score"), content)


@handles("crew")
def show_positions(context: ActionContext) -> None:
    session = context.session

    def content(width: int, _height: int) -> list[Line]:
        return [*position_table(session), Line(), *paragraphs(session.log.messages, width)]

    _show(context, _("Positions and messages"), content)


@handles("say")
def say(context: ActionContext) -> None:
    context.session.log.say(context.argument("say QSY 21"))
    context.notifier.notify(context.session.log.messages[-1])


@handles("warnings")
def show_warnings(context: ActionContext) -> None:
    texts = context.session.warnings() or [_("All is well.")]
    context.screen.open_view(View(_("Warnings"), lambda width, _height: paragraphs(texts, width)))
    context.session.log.acknowledge_damage()
    if context.session.cluster:
        context.session.cluster.acknowledge()


@handles("profile")
def edit_profile(
    context: ActionContext, key: str = "", then: Callable[[], None] = lambda: None
) -> None:
    """Open the station profile at the field `key`. `then` is called when the form closes."""
    from tui.screens.form import FormScreen
    from tui.screens.forms import profile_form

    form = profile_form(context.session.book, context.notifier)
    screen = FormScreen(context.screen.context, form, key)
    context.screen.app.push_screen(screen, lambda _result: then())


@handles("entry")
def edit_entry(
    context: ActionContext, key: str = "", then: Callable[[], None] = lambda: None
) -> None:
    """Open the entry form at the field or declaration `key`, as `edit_profile` does."""
    from tui.screens.form import FormScreen
    from tui.screens.forms import DECLARED, entry_form

    form = entry_form(context.session.book, context.session.operator, context.notifier)
    is_own_field = any(field.key == key for field in form.fields)
    screen = FormScreen(context.screen.context, form, key if is_own_field else DECLARED + key)
    was_practice = context.session.book.settings.practice

    def closed(_result: None) -> None:
        if was_practice and not context.session.book.settings.practice:
            from tui.actions.practice import offer_removal

            offer_removal(context, then)
        else:
            then()

    context.screen.app.push_screen(screen, closed)


@handles("redraw")
def redraw(context: ActionContext) -> None:
    if terminal := context.screen.terminal_app.terminal:
        terminal.repaint()


@handles("logs")
def choose_log(context: ActionContext) -> None:
    context.choose_log()


@handles("quit")
def leave(context: ActionContext) -> None:
    context.confirm(_("Quit Noroshi?"), context.leave)


def _show(context: ActionContext, title: str, content: Callable[[int, int], list[Line]]) -> None:
    """Open a view that is kept up to date, since logging goes on while it is open."""
    session, log = context.session, context.session.log

    def version() -> tuple[object, ...]:
        return session.book.revision, session.entry.scope, *log.peers.others, *log.messages

    context.screen.open_view(View(title, content, version))
