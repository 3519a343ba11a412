"""Settles on one of a table's best readings and records it, or stops if they disagree."""

from collections.abc import Callable, Sequence

from logs.importers.column_mapping import ABSENT, AmbiguousColumnsError, ColumnMapping
from logs.importers.columns.sample import Sample
from logs.importers.context import ImportContext
from logs.importers.delimited import NumberedRow
from logs.importers.parsed_log import ChosenMapping
from rules.common.i18n import _
from rules.model.qso import Qso

_ROWS_COMPARED = 2_000
_PLAIN_HEADINGS = {
    "call": ("call",),
    "time": ("time", "date"),
    "sent": ("sent", "number"),
    "rcvd": ("rcvd", "number"),
}

Reader = Callable[[ImportContext, ColumnMapping, Sequence[NumberedRow]], None]


def settled(sample: Sample, mappings: Sequence[ColumnMapping], read: Reader) -> ColumnMapping:
    """Return the first mapping. Raise AmbiguousColumnsError if another gives different QSOs."""
    log, readings = sample.context.log, dict[tuple[str, ...], ColumnMapping]()
    for mapping in mappings if len(mappings) > 1 else ():
        trial = sample.context.trial()
        read(trial, mapping, sample.records[:_ROWS_COMPARED])
        readings.setdefault(tuple(map(_in_words, trial.log.qsos)), mapping)
    if len(readings) > 1:
        row = next(
            (n for n, qsos in enumerate(zip(*readings, strict=False)) if len({*qsos}) > 1), 0
        )
        fields = _disputed(list(readings.values()))
        examples = {
            _with_only(mapping, fields, sample).written(sample.labels): "".join(qsos[row : row + 1])
            for qsos, mapping in readings.items()
        }
        raise AmbiguousColumnsError(log.source, examples)
    text = (ColumnMapping({"rcvd": ABSENT}) | mappings[0]).written(sample.labels)
    chosen = ChosenMapping(text, _is_as_headed(sample, mappings[0]))
    if chosen not in log.mappings:
        log.mappings.append(chosen)
    return mappings[0]


def _in_words(qso: Qso) -> str:
    text = _("{time} JST {band} {mode} {call}, sent {sent}, received {rcvd}")
    return text.format(
        time=f"{qso.jst:%Y-%m-%d %H:%M}",
        band=qso.band,
        mode=qso.mode,
        call=qso.call,
        sent=qso.sent or "-",
        rcvd=qso.rcvd or "-",
    )


def _disputed(mappings: Sequence[ColumnMapping]) -> set[str]:
    """Return the fields and settings on which the mappings differ."""
    each = [{**mapping.columns, **mapping.settings} for mapping in mappings]
    names = {name for one in each for name in one if len({other.get(name) for other in each}) > 1}
    return names - {"rst_sent", "rst_rcvd", "points", "operator", "memo", "memo2"} or names


def _with_only(mapping: ColumnMapping, names: set[str], sample: Sample) -> ColumnMapping:
    """Return what the user has to give to get this reading: the disputed part, and their own."""
    usual = {"clock": "hhmm", "band_unit": "MHz", "date_zone": mapping.settings.get("zone", "")}
    settings = {
        name: value for name, value in {**usual, **mapping.settings}.items() if name in names
    }
    columns = {name: mapping.columns.get(name, ABSENT) for name in names - settings.keys()}
    return sample.given | ColumnMapping(columns, settings)


def _is_as_headed(sample: Sample, mapping: ColumnMapping) -> bool:
    """Tell whether the call, the time and the numbers were read just as their headings say."""
    used = {name: at for name, at in mapping.columns.items() if at != ABSENT}
    if mapping.settings.keys() - {"zone"} or mapping.settings.get("zone", "JST") != "JST":
        return False
    return all(
        sample.columns[used[name]].name in headed
        if name in used
        else not any(column.name == name and column.filled for column in sample.columns)
        for name, headed in _PLAIN_HEADINGS.items()
    )
