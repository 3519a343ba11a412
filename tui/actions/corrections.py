"""Actions that look through the log and correct it."""

from collections.abc import Callable
from datetime import timedelta

from logs.journal.undo import Step
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, half_width
from rules.model.qso import JST, Qso
from tui.actions.request import Request
from tui.operating import editing
from tui.operating.times import signed, typed_shift, typed_time
from tui.pages.dialogs import Chooser
from tui.pages.forms import qso_form, tell_changed
from tui.pages.log import LogPage


def browse(request: Request) -> None:
    desk, stack = request.desk, request.stack
    if isinstance(stack.pages[-1], LogPage):
        stack.close(stack.pages[-1])
    page = LogPage(stack, desk.book, request.control.run, request.text)
    page.go_to(None if request.text else desk.last_qso)
    stack.push(page)


def edit(request: Request) -> None:
    (qsos, rest), book = request.qsos(), request.desk.book
    if not rest:
        request.stack.push(qso_form(request.stack, book, qsos))
        return
    name, _space, value = rest.partition(" ")
    editing.correct(book, qsos, {half_width(name).lower(): value})
    _tell_changed(request, qsos)


def memo(request: Request) -> None:
    desk, text = request.desk, editing.checked_memo(request.text)
    if desk.draft.call and not isinstance(request.stack.pages[-1], LogPage):
        desk.draft.memo = text
    else:
        editing.correct(desk.book, qsos := request.chosen(), {"memo": text})
        _tell_changed(request, qsos)


def _tell_changed(request: Request, qsos: list[Qso]) -> None:
    tell_changed(request.stack, request.desk.book, qsos)


def delete(request: Request) -> None:
    qsos, rest = request.qsos()
    if rest:
        raise NoroshiError(_("Type it like :{example}").format(example="delete 12"))
    name = editing.name_of(qsos)

    def act() -> None:
        request.desk.book.delete(qsos)
        request.stack.tell(_("Deleted {qsos}. :undo brings it back.").format(qsos=name))

    request.confirm(_("Delete {qsos}?").format(qsos=name), act, always=True)


def deleted(request: Request) -> None:
    book, stack = request.desk.book, request.stack
    if not (gone := book.deleted()):
        raise NoroshiError(_("No QSO has been deleted."))

    def restore(qso: Qso) -> None:
        book.restore([qso])
        stack.close(chooser)
        stack.tell(_("Restored {qsos}.").format(qsos=editing.name_of([qso])))

    items = [(f"{q.jst:%m-%d %H:%M} {q.band:>5} {q.mode:4} {q.call:12} {q.rcvd}", q) for q in gone]
    chooser = Chooser(stack, _("Deleted QSOs: Enter restores one"), items[::-1], restore)
    stack.push(chooser)


def undo(request: Request) -> None:
    words = (_("There is nothing to undo."), _("Undo {step}?"), _("Undid {step}."))
    _reverse(request, request.desk.book.undoable, *words)


def redo(request: Request) -> None:
    words = (_("There is nothing to redo."), _("Redo {step}?"), _("Redid {step}."))
    _reverse(request, request.desk.book.redoable, *words)


def _reverse(
    request: Request, find: Callable[[], Step | None], nothing: str, question: str, done: str
) -> None:
    book, step = request.desk.book, find()
    if step is None:
        raise NoroshiError(nothing)
    name = editing.step_in_words(book, step)

    def act() -> None:
        whole = book.reverse(step)
        kept = "" if whole else " " + _("Others' later changes stay.")
        request.stack.tell(done.format(step=name) + kept)

    request.confirm(question.format(step=name), act)


def shift(request: Request) -> None:
    if not request.text:
        _offer_shift(request)
        return
    qsos, rest = request.qsos()
    editing.shift(request.desk.book, dict.fromkeys(qsos, typed_shift(rest)))
    _tell_changed(request, qsos)


def set_clock(request: Request) -> None:
    clock, entry = request.desk.clock, request.desk.book.entry
    if code_text(request.needs("time 0842")) == "OK":
        clock.vouch()
    else:
        # Whoever sets the clock is most likely at the contest, or about to begin it.
        times = (timedelta(0), timedelta(hours=6))
        clock.set(
            typed_time(
                request.text,
                clock(),
                lambda time: any(entry.contest.is_on(entry.edition, time + t) for t in times),
            )
        )
    now = f"{clock().astimezone(JST):%Y-%m-%d %H:%M}"
    request.stack.tell(_("It is {time} JST.").format(time=now))
    if clock.misdated(request.desk.book.qsos):
        _offer_shift(request)


def _offer_shift(request: Request) -> None:
    book, clock = request.desk.book, request.desk.clock
    if not (shifts := clock.misdated(book.qsos)):
        raise NoroshiError(_("Type it like :{example}").format(example="shift 12-20 +5"))

    def act() -> None:
        editing.shift(book, clock.misdated(book.qsos))
        clock.errors = {}
        _tell_changed(request, list(shifts))

    by = ", ".join(dict.fromkeys(map(signed, shifts.values())))
    question = _("Shift by {by} what the old clock timed: {qsos}?")
    request.confirm(question.format(qsos=editing.name_of(list(shifts)), by=by), act, always=True)
