"""Describes the help that a contest forbids, its rules on entries and the form of its log."""

from collections.abc import Iterator

from rules.common.i18n import N_, _
from rules.model.bands import bands_in_words
from rules.model.contest import ASSISTANCE, Category, Contest

_ASSISTANCE = {
    "cluster": N_("spots from a cluster"),
    "rbn": N_("spots from the RBN or a skimmer"),
    "self_spotting": N_("spotting yourself"),
}
_OVERLAPS = {
    "none": N_("A station's entries must be in categories that have no band in common."),
    "unused": N_("A station's entries must not have QSOs on the same band."),
    "single_band": N_(
        "A station's entries must not have QSOs on the same band, unless one is a single-band "
        "entry and the other has QSOs on several bands."
    ),
}
_COLUMNS = {
    "date": N_("date"),
    "time": N_("time"),
    "band": N_("band"),
    "mode": N_("mode"),
    "call": N_("call"),
    "sent": N_("sent"),
    "received": N_("received"),
    "multiplier": N_("multiplier"),
    "points": N_("points"),
}


def entry_rule_lines(contest: Contest) -> Iterator[str]:
    """Yield the lines on forbidden help, several entries, moves and ranking by time."""
    categories = [category for category in contest.categories.values() if not category.check_log]
    forbidden: dict[tuple[str, ...], list[str]] = {}
    for kind in ASSISTANCE:
        if codes := tuple(category.code for category in categories if kind in category.forbids):
            forbidden.setdefault(codes, []).append(_(_ASSISTANCE[kind]))
    for codes, kinds in forbidden.items():
        is_general = len(codes) == len(categories)
        words = _("Forbidden: {help}.") if is_general else _("Forbidden in {codes}: {help}.")
        yield words.format(help="; ".join(kinds), codes=" ".join(codes))
    if contest.also_overlap in _OVERLAPS:
        yield _(_OVERLAPS[contest.also_overlap])
    if any(category.moves_to for category in categories):
        yield _("The committee may move an entry to a narrower category that all its QSOs fit.")
    if timed := [category.code for category in categories if category.rank_by == "completion"]:
        yield _("Ranked by the time of completion: {codes}").format(codes=" ".join(timed))


def category_rule_words(category: Category) -> Iterator[str]:
    """Yield a category's conditions on its bands, as phrases."""
    for group in category.not_within:
        yield _("not with QSOs only on {bands}").format(bands=bands_in_words(group))
    if category.moves_to:
        yield _("may be moved to {codes}").format(codes=", ".join(category.moves_to))


def layout_lines(contest: Contest) -> Iterator[str]:
    """Yield a line for each way in which the exported log differs from JARL's usual one."""
    layout = contest.submission.layout
    if layout.has_own_columns:
        columns = ", ".join(_(_COLUMNS[name]) for name in layout.columns)
        yield _("Columns: {what}").format(what=columns)
    if layout.order == "band":
        yield _("The rows are grouped by band.")
    if not layout.other_bands:
        yield _("QSOs on bands outside the category are left out.")
    if layout.mark_band:
        yield _("The paper summary has every band worked, with the entered band framed in red.")
    if layout.number_entries:
        yield _("A second entry has -2 after the call, before any portable mark.")
