"""Offers on the command line to delete the QSOs that are left from practice."""

import shlex

from logs.journal.logbook import Logbook
from logs.journal.practice import practice_qsos
from rules.common.i18n import _
from tui.cli.common import warn
from tui.cli.questions import agrees, is_interactive
from tui.operating.practice_text import deleted_text, practice_groups


def offer_removal(book: Logbook, log: str, delete: bool | None) -> None:
    """Delete the practice QSOs, keep them, or with None ask. Without a terminal they are kept.

    Those that may be real are deleted only after a question.
    """
    found = practice_qsos(book)
    for group in practice_groups(found):
        if delete and not group.may_be_real:
            is_deleted = True
        elif delete is not False and is_interactive():
            is_deleted = agrees(f"{group.text} {group.question}")
        else:
            is_deleted = False
            warn(group.text)
        if is_deleted:
            book.delete(group.qsos)
            warn(deleted_text(len(group.qsos)))
        elif delete is None and not group.may_be_real:
            command = shlex.join(["noroshi", "entry", log, "--delete-practice"])
            warn(
                _("They would go to the organiser. To delete them: {command}").format(
                    command=command
                )
            )
