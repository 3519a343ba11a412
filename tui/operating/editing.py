"""Corrections to logged QSOs: which QSOs are meant, and what a typed value stands for."""

import re
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

from logs.journal.entry_settings import checked_call
from logs.journal.logbook import Logbook
from logs.journal.undo import Step
from rules.common.errors import NoroshiError, not_one_of
from rules.common.i18n import _, ngettext
from rules.common.text import code_text, half_width, one_line
from rules.model.bands import (
    BANDS,
    MODES,
    band_at,
    band_named,
    default_rst,
    frequency_named,
    mode_named,
)
from rules.model.calls import looks_usual
from rules.model.exchange import MAX_NUMBER
from rules.model.number_search import GAP
from rules.model.qso import YEARS, Qso
from rules.model.typed_exchange import ExchangeReader
from rules.model.words import with_long_vowels
from tui.operating.entry_hints import zero_text
from tui.operating.own_number import OwnNumber
from tui.operating.times import typed_shift, typed_time
from tui.text.lines import StyledText, TextStyle

FIELDS = (
    *("call", "rcvd", "time", "band", "mode", "freq", "sent", "rst_rcvd", "rst_sent"),
    *("operator", "working", "memo", "claimed"),
)
MAX_MEMO = 200

_MOST_NAMED = 6
_RANGE = re.compile(r"#?([0-9]{1,9})(?:-([0-9]{0,9}))?", re.ASCII)


def numbered(book: Logbook, word: str) -> list[Qso] | None:
    """Return the QSOs for `12`, `12-20` or `12-` (to the end), or None for another word."""
    found = _RANGE.fullmatch(half_width(word))
    if not found:
        return None
    first = int(found[1])
    last = first if found[2] is None else int(found[2] or len(book.qsos))
    if not 1 <= first <= last <= len(book.qsos):
        message = _("There is no QSO {number}: the log has {count}.")
        raise NoroshiError(message.format(number=word, count=len(book.qsos)))
    return book.qsos[first - 1 : last]


def name_of(qsos: Sequence[Qso]) -> str:
    """Name one QSO or a run of them, for a question or a notice."""
    if len(qsos) == 1:
        return f"{qsos[0].call} {qsos[0].jst:%H:%M}"
    return _("{count} QSOs, {first} to {last}").format(
        count=len(qsos), first=qsos[0].call, last=qsos[-1].call
    )


def correct(
    book: Logbook, qsos: Sequence[Qso], typed: Mapping[str, str], own: OwnNumber | None = None
) -> None:
    """Set fields of QSOs from typed text, as one step. If one value is bad, nothing changes.

    A QSO that changes band gets that band's sent number, by the entry's numbers or by `own`.
    """
    changes, moves = {}, []
    for qso in qsos:
        fields: dict[str, Any] = {}
        for name, text in typed.items():
            fields |= _fields(book, qso._replace(**fields), name, text.strip())
        changes[qso.id] = fields
        if fields.get("band", qso.band) != qso.band and "sent" not in fields:
            moves.append((qso, fields["band"]))
    if moves:
        for qso_id, sent in (own or OwnNumber(book)).after_band_changes(moves).items():
            changes[qso_id]["sent"] = sent
    book.change(changes)


def shift(book: Logbook, shifts: Mapping[Qso, timedelta]) -> None:
    book.change({qso.id: _shifted(qso, by) for qso, by in shifts.items()})


def what_changed(book: Logbook, qsos: Sequence[Qso]) -> StyledText:
    """Return the notice for after a correction. It warns if a QSO now scores nothing."""
    now = [book.get(qso.id) or qso for qso in qsos]
    text = _("Changed {qsos}. :undo takes it back.").format(qsos=name_of(now))
    moved = (pair for pair in zip(qsos, now, strict=True) if pair[0].band != pair[1].band)
    if sent := dict.fromkeys(new.sent for old, new in moved if new.sent != old.sent):
        text = _("Changed {qsos}; sent number {number}. :undo takes both back.").format(
            qsos=name_of(now), number=", ".join([*sent][:_MOST_NAMED])
        )
    zeros = (book.scorer.verdict(qso).zero_reason for qso in now if book.get(qso.id))
    if zero := next(filter(None, zeros), None):
        return StyledText(f"{text} {zero_text(zero)}", TextStyle.WARNING)
    if any(
        new.call != old.call and not looks_usual(new.call)
        for old, new in zip(qsos, now, strict=True)
    ):
        return StyledText(f"{text} {_('Unusual call.')}", TextStyle.WARNING)
    exchange = book.entry.contest.exchange
    if now[0].rcvd != qsos[0].rcvd and (number := exchange.number(now[0].rcvd, now[0].band)):
        doubt = exchange.number_doubt(number)
        return StyledText(f"{text} {doubt}", TextStyle.WARNING) if doubt else StyledText(text)
    return StyledText(text)


def _shifted(qso: Qso, by: timedelta) -> dict[str, Any]:
    if (qso.time + by).year not in YEARS:
        raise NoroshiError(_("{year} is not a contest year.").format(year=(qso.time + by).year))
    return {"time": qso.time + by}


def _fields(book: Logbook, qso: Qso, name: str, text: str) -> dict[str, Any]:
    """Turn one typed value into the fields that it changes."""
    match name:
        case "time":
            is_shift = half_width(text)[:1] in ("+", "-")
            return (
                _shifted(qso, typed_shift(text)) if is_shift else {name: typed_time(text, qso.time)}
            )
        case "band" | "freq":
            return _place(qso, name, text)
        case "mode":
            return _mode(qso, text)
        case "rcvd" | "sent":
            return _number(book, qso, name, text)
        case "call" | "operator" | "working":
            return _call(qso, name, text)
        case "rst_rcvd" | "rst_sent":
            return {name: checked_report(text) if text else ""}
        case "memo":
            return {name: checked_memo(text)}
        case "claimed" if code_text(text) in ("YES", "NO"):
            return {"unclaimed": code_text(text) == "NO"}
    raise NoroshiError(not_one_of(*((text, ("yes", "no")) if name in FIELDS else (name, FIELDS))))


def checked_report(text: str) -> str:
    report = code_text(text).replace("N", "9")
    if not re.fullmatch("[1-5][1-9][1-9]?|[-+][0-9][0-9]", report):
        raise NoroshiError(_("'{text}' is not a report like 59 or 579.").format(text=text))
    return report


def typed_call(text: str) -> str:
    """Check a call typed into a field. With a space it is more likely the next QSO, by habit."""
    if len(half_width(text).split()) > 1:
        raise NoroshiError(_("A callsign has no spaces."))
    return checked_call(text)


def checked_memo(text: str) -> str:
    if len(text) > MAX_MEMO:
        raise NoroshiError(_("The limit is {limit} characters.").format(limit=MAX_MEMO))
    return one_line(text)


def _call(qso: Qso, name: str, text: str) -> dict[str, Any]:
    call = typed_call(text) if text or name == "call" else ""
    return {name: call} | _claim_if_mended(qso, name, call)


def _claim_if_mended(qso: Qso, name: str, value: str) -> dict[str, Any]:
    """Claim a QSO that was logged with a gap, once neither its call nor its number has one."""
    copied = {"call": qso.call, "rcvd": qso.rcvd}
    is_mended = GAP in copied.get(name, "") and GAP not in "".join(
        (copied | {name: value}).values()
    )
    return {"unclaimed": False} if is_mended else {}


def _place(qso: Qso, name: str, text: str) -> dict[str, Any]:
    if name == "band":
        if not (band := band_named(text)):
            raise NoroshiError(not_one_of(text, BANDS))
        return {"band": band, "hz": qso.hz if band == qso.band else None}
    if not text:
        return {"hz": None}
    if not (hz := frequency_named(text)):
        raise NoroshiError(_("'{text}' is not an amateur frequency in kHz.").format(text=text))
    return {"band": band_at(hz), "hz": hz}


def _mode(qso: Qso, text: str) -> dict[str, Any]:
    if not (mode := mode_named(text)):
        raise NoroshiError(not_one_of(text, MODES))
    fields = {"mode": mode}
    # A report has two digits on phone and three in CW.
    for name, report in (("rst_rcvd", qso.rst_rcvd), ("rst_sent", qso.rst_sent)):
        if report.isdigit():
            fields[name] = (report + "9")[: len(default_rst(mode))]
    return fields


def _number(book: Logbook, qso: Qso, name: str, text: str) -> dict[str, Any]:
    """Read a number as the entry line does. A name that fits no single number is refused."""
    exchange = book.entry.contest.exchange
    reader = ExchangeReader(exchange, exchange.classes, qso.band, qso.mode)
    typed = reader.read(with_long_vowels(half_width(text)).rstrip("-"))
    if typed.is_ambiguous:
        message = _("{number} fits several numbers: {numbers}")
        numbers = ", ".join(map(str, typed.candidates[:_MOST_NAMED]))
        raise NoroshiError(message.format(number=typed.number, numbers=numbers))
    if len(typed.number) > MAX_NUMBER:
        raise NoroshiError(_("The limit is {limit} characters.").format(limit=MAX_NUMBER))
    fields = {name: typed.number} | ({f"rst_{name}": typed.rst} if typed.rst else {})
    return fields | _claim_if_mended(qso, name, typed.number)


def step_in_words(book: Logbook, step: Step) -> str:
    """Describe the change that undoing or redoing a step is about."""
    qsos = [qso for event in step.events if event.qso and (qso := book.qso_states[event.qso].qso)]
    if not qsos:
        return _("the change of the entry's settings")
    kind = step.events[0].type
    if step.events[0].undoes:  # to be redone: name what had been undone
        kind = {"deleted": "logged", "restored": "deleted"}.get(kind, kind)  # type: ignore[assignment]
    texts = {
        "changed": ngettext("the edit of {qsos}", "the edits of {qsos}", len(qsos)),
        "deleted": _("the deletion of {qsos}"),
    }
    return texts.get(kind, _("the logging of {qsos}")).format(qsos=name_of(qsos))
