"""Offers to delete the QSOs that are left from practice, once a log has become a real one."""

from collections.abc import Callable

from logs.journal.practice import practice_qsos
from tui.actions.context import ActionContext
from tui.operating.practice_text import deleted_text, practice_groups


def offer_removal(context: ActionContext, then: Callable[[], None]) -> None:
    """Ask about each kind of practice QSO that the log has, and then call `then`."""
    book = context.session.book
    groups = practice_groups(practice_qsos(book))

    def ask_next() -> None:
        if not groups:
            then()
            return
        group = groups.pop(0)

        def delete() -> None:
            book.delete(group.qsos)
            context.notifier.notify(deleted_text(len(group.qsos)))
            ask_next()

        context.ask(f"{group.text}\n{group.question}", delete, ask_next)

    ask_next()
