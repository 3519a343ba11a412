"""Finds the QSOs by which a log meets a `needs` row, and says what such a row asks for."""

from collections.abc import Iterable

from rules.common.i18n import N_, _
from rules.model.bands import mode_group
from rules.model.calls import call_area, home_call
from rules.model.conditions import ParsedQso
from rules.model.contest import RequiredQsos
from rules.model.entry import Entry
from rules.model.exchange import Exchange
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer

_DIFFERENT = {
    "call": N_("each with a different station"),
    "band": N_("each on a different band"),
    "mode": N_("each in a different mode"),
    "call_area": N_("each with a different call area"),
}


def applies(required: RequiredQsos, entry: Entry) -> bool:
    """Whether a row is for this entrant, in this year."""
    is_for_entrant = required.conditions.is_for(entry.station_class.id, entry.call)
    return is_for_entrant and entry.edition.year in required.years


def qsos_meeting(required: RequiredQsos, entry: Entry, counted: Iterable[Qso]) -> list[Qso]:
    """Return the first of the `counted` QSOs that go towards a row, no more than it asks for."""
    found: dict[str, Qso] = {}
    for qso in counted:
        if not required.conditions.allows(qso.band, qso.mode):
            continue
        if number := entry.contest.exchange.number(qso.rcvd, qso.band):
            parsed = ParsedQso(qso, number, entry.own_number(qso), entry.call)
            if required.conditions.matches(parsed) and (value := _value(required, entry, parsed)):
                found.setdefault(value, qso)
                if len(found) == required.at_least:
                    break
    return list(found.values())


def completing_qsos(scorer: Scorer) -> tuple[list[Qso], bool]:
    """Return the earliest QSOs that meet the category's `needs`, and whether they meet all."""
    entry, counted = scorer.entry, sorted(scorer.counted_qsos(), key=lambda qso: qso.order)
    rows = [row for row in entry.category.needs if applies(row, entry)]
    met = [qsos_meeting(row, entry, counted) for row in rows]
    qsos = sorted({qso for some in met for qso in some}, key=lambda qso: qso.order)
    is_complete = all(len(some) == row.at_least for row, some in zip(rows, met, strict=True))
    return qsos, is_complete and bool(qsos)


def kind_in_words(required: RequiredQsos, exchange: Exchange) -> str:
    """Describe the QSOs that a row asks for."""
    different = required.different
    if different in _DIFFERENT:
        different = _(_DIFFERENT[different])
    elif different:
        different = _("each with a different {part}").format(part=exchange.parts[different].name)
    conditions = required.conditions.in_words(exchange)
    return "; ".join(filter(None, (conditions, different))) or _("any QSO")


def _value(required: RequiredQsos, entry: Entry, parsed: ParsedQso) -> str | None:
    """Return what a QSO adds to a row. QSOs with the same value count as one."""
    qso = parsed.qso
    match required.different:
        case "":
            return qso.id
        case "call":
            return home_call(qso.call)
        case "band":
            return entry.contest.bands_as_one.get(qso.band, qso.band)
        case "mode":
            return mode_group(qso.mode)
        case "call_area":
            return call_area(qso.call)
    value = parsed.theirs.parts.get(required.different)
    return value and entry.contest.exchange.parts[required.different].multiplier(value)
