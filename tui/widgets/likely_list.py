"""The list of the known stations that would probably be a new multiplier."""

from rules.common.i18n import _
from tui.operating.band_scopes import scope_name
from tui.operating.qso_entry import QsoEntry
from tui.text.lines import Line, TextStyle, flow, labelled, line, paragraphs
from tui.widgets.dupe_sheet import call_cell

_MOST_LABEL_CELLS = 24


def likely_multiplier_lines(entry: QsoEntry, width: int) -> list[Line]:
    """List each multiplier that is needed on this band with the calls that have given it."""
    rules, here, scope = entry.book.entry, entry.qso_if_timed(), entry.scope
    exchange = rules.contest.exchange
    calls: dict[str, list[str]] = {}
    for likely in entry.likely_multipliers.search(here, scope, whole=True) if here else ():
        number = exchange.number(likely.number, scope.band)
        is_of_number = number and likely.multipliers[0] in number.parts.values()
        name = exchange.place_name(number, fixed_only=True) if number and is_of_number else ""
        calls.setdefault(" ".join((*likely.multipliers, name)).strip(), []).append(likely.call)
    text = (
        _("These stations, from other bands and earlier logs, would probably be new on {where}.")
        if calls
        else _("No station from another band or an earlier log would be new on {where}.")
    )
    lines = paragraphs([text.format(where=scope_name(rules, scope))], width)
    cells = min(max((line(label).cells for label in calls), default=0), _MOST_LABEL_CELLS) + 2
    for label in sorted(calls):
        row = flow(map(call_cell, sorted(calls[label])), width - cells)
        lines += labelled(line(label, TextStyle.GOOD).fit(cells - 2).fit(cells), row)
    return lines
