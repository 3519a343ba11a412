"""Reads the keys of `[submit]` that say how the log sheet is laid out."""

from rules.common.i18n import _
from rules.loader.toml_table import TomlTable
from rules.model.log_layout import COLUMNS, OPTIONAL_COLUMNS, LogLayout

LAYOUT_KEYS = LogLayout._fields


def read_layout(submit: TomlTable) -> LogLayout:
    layout = LogLayout(
        columns=_columns(submit),
        order=submit.word("order", ("time", "band"), "time"),
        other_bands=submit.get("other_bands", bool, True),
        mark_band=submit.get("mark_band", bool, False),
        number_entries=submit.get("number_entries", bool, False),
    )
    if layout.mark_band and not layout.other_bands:
        raise submit.error("mark_band", _("This needs the QSOs that other_bands leaves out."))
    return layout


def _columns(submit: TomlTable) -> tuple[str, ...]:
    if "columns" not in submit:
        return COLUMNS
    columns = submit.words("columns", COLUMNS)
    for column in COLUMNS:
        if columns.count(column) > 1:
            raise submit.error("columns", _("'{word}' is defined twice.").format(word=column))
        if column not in columns and column not in OPTIONAL_COLUMNS:
            problem = _("A log needs the column '{word}'.")
            raise submit.error("columns", problem.format(word=column))
    if columns[:2] != ["date", "time"]:
        raise submit.error("columns", _("The first two columns must be 'date' and 'time'."))
    return tuple(columns)
