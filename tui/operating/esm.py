"""What Enter does on the entry line, with or without ESM (Enter Sends Message).

`next_step` decides it once, so the hint on the screen and the key cannot disagree.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.bands import band_label
from rules.model.number_search import GAP
from rules.model.qso import Qso
from tui.operating.qso_entry import NO_NUMBER, QsoEntry
from tui.operating.tuning import Qsy
from tui.text.lines import TextStyle


class EnterStep(NamedTuple):
    """What Enter would do now: a few words for the operator, and the function that does it."""

    label: str
    run: Callable[[], None]


class _Query(NamedTuple):
    """A question that Enter asks in place of logging."""

    about: str
    """Names the doubtful value, which is accepted the next time. Empty if it never is."""
    text: str
    label: str
    focus: str
    asks_on_air: bool = False


def next_step(entry: QsoEntry) -> EnterStep:
    """Decide what Enter would do. Raises NoroshiError if a paper log's time is unreadable."""
    draft, sender = entry.draft, entry.radio.sender
    sends = sender.esm and sender.could_use_esm
    if to := entry.qsy_typed():
        return _qsy_step(entry, to)
    if not draft.call:
        if spotted := entry.calls.spot_to_call():
            label = _("call {call}") if sends else _("take {call}")
            return EnterStep(label.format(call=spotted), partial(_take_spot, entry, spotted))
        if not sends or entry.has_number:
            return EnterStep(_("wait for a call"), partial(_focus_call, entry))
        if sender.is_running:
            return EnterStep(_("call CQ"), partial(_focus_call, entry, "cq"))
        return EnterStep(_("send your call"), partial(_focus_call, entry, "me"))
    if not entry.has_number:
        # What comes next goes by what has been sent, wherever the cursor is.
        if sends and not (draft.is_at_exchange and (draft.call_as_sent or draft.called)):
            return _opening_step(entry)
        if not draft.is_at_exchange:
            is_next = draft.focus == "call" and not entry.book.entry.category.swl
            label = _("wait for a number") if is_next else _("go to the next field")
            return EnterStep(label, entry.next_field)
    return _logging_step(entry, sends)


def log_qso(entry: QsoEntry, sends: bool) -> None:
    """Log the entry line whatever has been sent so far, unless there is something to ask first."""
    if not entry.draft.call:
        raise NoroshiError(_("Type a call first."))
    _logging_step(entry, sends).run()


def send_own_call(entry: QsoEntry) -> None:
    sender = entry.radio.sender
    entry.take_corrected_call()
    sender.send("me")
    entry.draft.called = "" if sender.is_running else entry.draft.call


def send_their_call(entry: QsoEntry) -> None:
    entry.take_corrected_call()
    entry.radio.sender.send("his")
    if entry.draft.call:
        entry.note_call_sent()


def send_exchange(entry: QsoEntry) -> None:
    """Send the exchange and move to the number. A call with a gap is asked for again instead."""
    draft, sender = entry.draft, entry.radio.sender
    entry.take_corrected_call()
    if GAP in draft.call:
        sender.send("his")
        draft.move_to("call")
        return
    sender.send("exchange" if sender.is_running or not draft.call else "number")
    if draft.call:
        draft.call_as_sent, draft.focus = draft.call, "rcvd"
        draft.serial_as_sent = entry.number_to_send() if entry.book.entry.serial_field else ""
        entry.note_call_sent()


def qsy_doubt(entry: QsoEntry, to: Qsy) -> str:
    """Say why a typed band is more likely a number in the wrong field, or return ""."""
    rules = entry.book.entry
    if not to.band or to.band in (*rules.bands, entry.radio.tuning.band):
        return ""
    is_in_contest = to.band in rules.contest.bands
    text = (
        _("{band} is outside your category.")
        if is_in_contest
        else _("{band} is not in this contest.")
    )
    return text.format(band=band_label(to.band))


def _qsy_step(entry: QsoEntry, to: Qsy) -> EnterStep:
    if (doubt := qsy_doubt(entry, to)) and f"qsy {to.band}" not in entry.draft.queried:
        text = doubt + " " + _("Enter again goes there.")
        query = _Query(f"qsy {to.band}", text, _("check the band"), entry.draft.focus)
        return EnterStep(query.label, partial(_ask, entry, query))
    label = _("go to {where}").format(where=entry.radio.tuning.describe(to))
    return EnterStep(label, partial(_qsy, entry, to))


def _qsy(entry: QsoEntry, to: Qsy) -> None:
    draft = entry.draft
    draft.queried.clear()
    for name in ("call", "working", "rst", "rcvd") if draft.call else draft.fields:
        draft.fields[name].set("")
    draft.focus = "call" if draft.fields["time"].text else entry.field_names[0]
    entry.radio.qsy(to, entry.book.entry)


def _take_spot(entry: QsoEntry, call: str) -> None:
    """Go on as if the call had been typed before this Enter."""
    entry.draft.focus = "call"
    entry.draft.fields["call"].set(call)
    next_step(entry).run()


def _focus_call(entry: QsoEntry, message: str = "") -> None:
    if message:
        entry.radio.sender.send(message)
    entry.draft.focus = "call"


def _opening_step(entry: QsoEntry) -> EnterStep:
    """Decide on the first message of a QSO."""
    draft, call = entry.draft, entry.call
    if not (entry.has_callsign or GAP in call or f"send {call}" in draft.queried):
        text = _("{call} is not a callsign, band or mode. Enter again sends.").format(call=call)
        query = _Query(f"send {call}", text, _("check the call"), draft.focus)
        return EnterStep(query.label, partial(_ask, entry, query))
    if entry.radio.sender.is_running:
        label = _("ask for the call") if GAP in call else _("send the exchange")
        return EnterStep(label, partial(send_exchange, entry))
    if entry.book.scorer.worked_before(call, *entry.scope):
        return EnterStep(_("send nothing"), partial(setattr, draft, "called", call))
    # The cursor stays, since it may take several calls to be heard.
    return EnterStep(_("send your call"), partial(send_own_call, entry))


def _logging_step(entry: QsoEntry, sends: bool) -> EnterStep:
    qso = entry.qso()
    if query := _query_before_logging(entry, qso, sends):
        return EnterStep(query.label, partial(_ask, entry, query))
    label = _("log it")
    if sends:
        is_running = entry.radio.sender.is_running
        label = _("log it and send TU") if is_running else _("log it and send your number")
    return EnterStep(label, partial(_log_and_send, entry, qso, sends))


def _query_before_logging(entry: QsoEntry, qso: Qso, sends: bool) -> _Query | None:
    """Return the first question about this QSO that has not been asked yet."""
    draft, rules = entry.draft, entry.book.entry
    queries = []
    if not entry.has_callsign or GAP in qso.call:
        text = (
            _("{call} has a gap. Enter again logs it, unclaimed until you mend it.")
            if GAP in qso.call
            else _("{call} is not a callsign, band or mode. Enter again logs it.")
        )
        focus = "call" if draft.rcvd else draft.focus
        queries.append(_Query(f"call {qso.call}", text, _("check the call"), focus))
    if rules.category.swl and not qso.working:
        text = _("Whom was {call} working? Enter again logs it without.")
        queries.append(_Query("working", text, _("check the call"), "working"))
    if text := _number_question(entry, qso):
        label = _("check the number") if qso.rcvd[1:] else _("wait for a number")
        label = _("ask again") if sends else label
        focus = "rst" if entry.has_number and not draft.rcvd else "rcvd"
        queries.append(_Query(qso.rcvd and f"number {qso.rcvd}", text, label, focus, sends))
    # On phone, a number typed twice would pass for a report and a number.
    if re.fullmatch("[1-3][0-9]", qso.rst_rcvd):
        text = _("Was the report really {report}? Enter again logs it.")
        queries.append(_Query(f"report {qso.rst_rcvd}", text, _("check the report"), draft.focus))
    query = next((one for one in queries if one.about not in draft.queried), None)
    facts = {"call": qso.call, "number": qso.rcvd, "report": qso.rst_rcvd}
    return query and query._replace(text=query.text.format(**facts))


def _number_question(entry: QsoEntry, qso: Qso) -> str:
    """Return what to ask about the received number, with `{call}` and `{number}` to fill in."""
    exchange, typed = entry.book.entry.contest.exchange, entry.typed_exchange
    if number := exchange.number_from(qso.call, qso.rcvd, qso.band):
        if entry.book.entry.serial_field and qso.rcvd == qso.rst_rcvd and not typed.rst:
            return _("Is {number} the serial, and not the report? Enter again logs it.")
        doubt = exchange.number_doubt(number).replace("{", "{{").replace("}", "}}")
        return f"{doubt} {_('Enter again logs it.')}" if doubt else ""
    if entry.draft.rcvd.endswith(NO_NUMBER):
        return ""
    if not qso.rcvd:
        return _("Type the number from {call}, or - if there was none.")
    if GAP in qso.rcvd:
        return _("{number} has a gap. Enter again logs it, unclaimed until you mend it.")
    if typed.is_ambiguous:
        return _("{number} fits several numbers. Enter again logs it for 0 points.")
    if typed.candidates:
        return _("{number} is incomplete. Enter again logs it for 0 points.")
    return _("{number} is not a number of this contest. Enter again logs it for 0 points.")


def _ask(entry: QsoEntry, query: _Query) -> None:
    entry.take_corrected_call()
    entry.draft.move_to(query.focus)
    if query.about:
        entry.draft.queried.add(query.about)
    if query.asks_on_air:
        entry.radio.sender.send("again")
    entry.notifier.notify(query.text, TextStyle.WARNING)


def _log_and_send(entry: QsoEntry, qso: Qso, sends: bool) -> None:
    sender, call_as_sent = entry.radio.sender, entry.draft.call_as_sent
    entry.log(qso)
    # Only now, so that nobody is thanked for a QSO that is not on the disk.
    if sends and sender.is_running:
        sender.send("tu", first=qso.call if call_as_sent not in ("", qso.call) else "")
    elif sends:
        sender.send("number")
