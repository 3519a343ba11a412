"""The view of the multipliers on all bands, with its search."""

from rules.common.i18n import _
from tui.operating.multiplier_search import MultiplierSearch, find_multipliers
from tui.operating.session import Session
from tui.text.lines import Line, TextStyle, join, line, paragraphs
from tui.widgets.multiplier_matrix import matrix_legend, matrix_lines
from tui.widgets.viewer import View


def multiplier_view(session: Session, text: str) -> View:
    """Return the view. With `text`, it shows only the multipliers that the name or number fits."""
    search = MultiplierSearch(session.entry, text)

    def content(width: int, height: int) -> list[Line]:
        scorer, scope, page = session.book.scorer, session.entry.scope, max(height - 2, 10)
        if not search.text.strip():
            return [
                *paragraphs([matrix_legend()], width),
                *matrix_lines(scorer, scope, width, page),
            ]
        typed = _("Search: {text}").format(text=search.text + "_" * search.is_typing)
        heading = join(line(typed, TextStyle.HEADING), "   ", matrix_legend())
        heading = heading if heading.cells <= width else line(typed, TextStyle.HEADING)
        if found := find_multipliers(scorer, search.text):
            return [heading, *matrix_lines(scorer, scope, width, page, found)]
        return [heading, *paragraphs([_("No multiplier has that name or number.")], width)]

    def version() -> tuple[object, ...]:
        return session.book.revision, session.entry.scope, search.text, search.is_typing

    def key_hints() -> list[tuple[str, str]]:
        if search.is_typing:
            return [("PgDn", _("Next page")), ("Up/Down", _("Move")), ("Esc", _("Clear"))]
        hints = [("Space", _("Next page")), ("A-Z", _("Search by name")), ("Esc", _("Back"))]
        return hints if search.has_names else []

    title = _("Multipliers on all bands")
    return View(title, content, version, search_key=search.press, key_hints=key_hints)
