"""Actions that open a page to read or a form to fill."""

from collections.abc import Callable
from itertools import groupby

from rules.common.i18n import _
from rules.model.bands import band_label
from rules.model.calls import call_area
from tui.actions.request import Request
from tui.drawing import Line, Look, flow, join, line
from tui.operating.cautions import cautions
from tui.operating.desk import Desk
from tui.pages import forms, grid, panels
from tui.pages.dialogs import Reader, paragraphs, show_text
from tui.text.cells import columns
from tui.text.describe import entry_lines, score_lines


def _show(request: Request, title: str, content: Callable[[int], list[Line]]) -> None:
    """Kept current while it is open, since other positions go on logging."""
    desk = request.desk

    def version() -> object:
        return desk.book.revision, desk.spot, desk.crew.others, len(desk.said)

    request.stack.push(Reader(request.stack, title, content, version))


def dupes(request: Request) -> None:
    _show(request, _("Dupe sheet by call area"), lambda width: _by_area(request.desk, width))


def _by_area(desk: Desk, width: int) -> list[Line]:
    def area_of(call: str) -> str:
        return call_area(call) or "DX"

    qsos = desk.book.scorer.dupe_sheet(*desk.spot)
    # 1 to 9, then 0, as the areas are always listed; within one, by suffix.
    calls = sorted((q.call for q in qsos), key=lambda c: (area_of(c).replace("0", "A"), c[3:], c))
    lines = [line(f"{panels.dupe_scope(desk)}: {len(calls)}", Look.HEADING)]
    for area, group in groupby(calls, area_of):
        rows = flow(map(panels.call_cell, group), width - 3)
        lines += [join(line(f"{'' if n else area:4}", Look.HEADING), r) for n, r in enumerate(rows)]
    return lines


def multipliers(request: Request) -> None:
    desk = request.desk

    def content(width: int) -> list[Line]:
        return grid.all_bands(desk.book.scorer, desk.spot, width)

    _show(request, _("Multipliers on all bands"), content)


def score(request: Request) -> None:
    desk, book = request.desk, request.desk.book

    def content(width: int) -> list[Line]:
        rates = [
            _("Last {minutes} min:").format(minutes=minutes)
            + " "
            + _("{rate}/h").format(rate=panels.hourly_rate(book.qsos, desk.clock(), minutes))
            for minutes in (10, 60)
        ]
        entry = entry_lines(book.entry, book.setup.call)
        return paragraphs(
            [*score_lines(book.scorer, book.qsos), "", *rates, "", *entry, str(book.path)], width
        )

    _show(request, _("Score"), content)


def crew(request: Request) -> None:
    desk = request.desk

    def content(width: int) -> list[Line]:
        own = (desk.book.position, desk.operator, desk.dial.band, desk.dial.mode)
        rows = [
            (position, operator, band and band_label(band), band and mode)
            for position, operator, band, mode in (own, *desk.crew.others)
        ]
        head, *table = columns([(_("Position"), _("Operator"), _("Band"), _("Mode")), *rows])
        return [line(head, Look.HEADING), *paragraphs([*table, "", *desk.said], width)]

    _show(request, _("Positions and messages"), content)


def say(request: Request) -> None:
    desk = request.desk
    desk.crew.say(request.needs("say QSY 21"))
    desk.said.append(f"{desk.book.position}: {request.text}")
    request.stack.tell(desk.said[-1])


def warnings(request: Request) -> None:
    desk = request.desk
    show_text(request.stack, _("Warnings"), cautions(desk) or [_("All is well.")])
    desk.seen_damage = desk.book.warnings


def profile(request: Request) -> None:
    request.stack.push(forms.profile_form(request.stack))


def entry(request: Request) -> None:
    request.stack.push(forms.entry_form(request.stack, request.desk))


def theme(request: Request) -> None:
    stack = request.stack
    stack.theme = "light" if stack.theme == "dark" else "dark"
    stack.repaint()


def redraw(request: Request) -> None:
    request.stack.repaint()


def leave(request: Request) -> None:
    request.confirm(_("Quit Noroshi?"), request.stack.quit)
