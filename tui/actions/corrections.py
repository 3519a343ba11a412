"""Actions that look through the log and correct it."""

from collections.abc import Callable
from functools import partial

from logs.journal.undo import Step
from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.qso import Qso
from tui.actions.clock import offer_shift
from tui.actions.context import ActionContext, handles, usage_error
from tui.commands.command_line import split_command
from tui.operating import editing
from tui.operating.times import typed_shift


@handles("find")
def browse(context: ActionContext) -> None:
    context.screen.browse(None if context.text else context.session.operator.last_qso, context.text)


@handles("edit")
def edit(context: ActionContext) -> None:
    """Set the typed field. With no value, edit one QSO in its row, or a run of QSOs in a form."""
    (qsos, rest), book, screen = context.qsos(), context.session.book, context.screen
    own = context.session.operator.number
    name, value = split_command(rest)
    if name and name not in editing.FIELDS:
        raise NoroshiError(not_one_of(name, editing.FIELDS))
    if value:
        editing.correct(book, qsos, {name: "" if half_width(value) == "-" else value}, own)
        _report_change(context, qsos)
    elif len(qsos) == 1:
        screen.edit(qsos[0], name or "call")
    else:
        from tui.screens.form import FormScreen
        from tui.screens.forms import run_form

        form = run_form(book, qsos, own, context.notifier)
        if name and not any(field.key == name for field in form.fields):
            message = _("Type the new value after {field}, or - to empty it.")
            raise NoroshiError(message.format(field=name))
        screen.back_to_entry_line()
        screen.app.push_screen(FormScreen(screen.context, form, name))


@handles("memo")
def memo(context: ActionContext) -> None:
    draft, text = context.session.entry.draft, editing.checked_memo(context.text)
    if draft.call and not context.screen.state.browser:
        draft.memo = text
    else:
        editing.correct(context.session.book, qsos := context.chosen(), {"memo": text})
        _report_change(context, qsos)


@handles("delete")
def delete(context: ActionContext) -> None:
    qsos, rest = context.qsos()
    if rest:
        raise usage_error("delete 12")
    name = editing.name_of(qsos)

    def act() -> None:
        context.session.book.delete(qsos)
        context.notifier.notify(_("Deleted {qsos}. :undo brings it back.").format(qsos=name))

    context.confirm(_("Delete {qsos}?").format(qsos=name), act, always=True)


@handles("deleted")
def list_deleted(context: ActionContext) -> None:
    from tui.screens.list_screen import ListScreen

    book = context.session.book
    if not (gone := book.deleted()):
        raise NoroshiError(_("No QSO has been deleted."))

    def restore(qso: Qso) -> None:
        book.restore([qso])
        screen.close()
        context.notifier.notify(_("Restored {qsos}.").format(qsos=editing.name_of([qso])))

    items = [
        (f"{q.jst:%m-%d %H:%M} {q.band:>5} {q.mode:4} {q.call:12} {q.rcvd}", partial(restore, q))
        for q in reversed(gone)
    ]
    screen = ListScreen(context.screen.context, _("Deleted QSOs: Enter restores one"), items)
    context.screen.app.push_screen(screen)


@handles("undo")
def undo(context: ActionContext) -> None:
    words = (_("There is nothing to undo."), _("Undo {step}?"), _("Undid {step}."))
    _reverse(context, context.session.book.undoable, *words)


@handles("redo")
def redo(context: ActionContext) -> None:
    words = (_("There is nothing to redo."), _("Redo {step}?"), _("Redid {step}."))
    _reverse(context, context.session.book.redoable, *words)


@handles("shift")
def shift(context: ActionContext) -> None:
    if not context.text:
        offer_shift(context)
        return
    qsos, rest = context.qsos()
    editing.shift(context.session.book, dict.fromkeys(qsos, typed_shift(rest)))
    _report_change(context, qsos)


def _report_change(context: ActionContext, qsos: list[Qso]) -> None:
    context.notifier.notify(*editing.what_changed(context.session.book, qsos))


def _reverse(
    context: ActionContext, find: Callable[[], Step | None], nothing: str, question: str, done: str
) -> None:
    """Undo or redo the step that `find` gives. The three texts are for each outcome."""
    book, step = context.session.book, find()
    if step is None:
        raise NoroshiError(nothing)
    name = editing.step_in_words(book, step)

    def act() -> None:
        whole = book.reverse(step)
        kept = "" if whole else " " + _("Others' later changes stay.")
        context.notifier.notify(done.format(step=name) + kept)

    context.confirm(question.format(step=name), act)
