"""The entry line: what each key does there, and what Enter sends and logs."""

import re

from logs.storage.atomic_file import WriteError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.model.bands import band_label, usual_report
from rules.model.qso import Qso
from tui.drawing import Look
from tui.operating.clock import STRETCH_LENGTH
from tui.operating.desk import Desk
from tui.operating.dial import Move, typed_move
from tui.operating.draft import Draft
from tui.operating.known import Earlier

NO_NUMBER = "-"

_ALLOWED = {
    "time": re.compile("[A-Z0-9/.:-]"),
    "call": re.compile("[A-Z0-9/.?-]"),
    "working": re.compile("[A-Z0-9/]"),
    "rcvd": re.compile("[A-Z0-9/. -]"),
}
_PLAUSIBLE_CALL = re.compile("[A-Z0-9/-]*[A-Z][0-9]+[A-Z][A-Z0-9/-]*")
_LATEST = 1 << 62  # a draft comes after every QSO of the same second


def field_names(desk: Desk) -> list[str]:
    unused = ("" if desk.paper else "time", "" if desk.book.entry.category.swl else "working")
    return [name for name in desk.draft.fields if name not in unused]


def prefill(desk: Desk) -> Earlier | None:
    """Worked out from the call each time and never stored, so it cannot outlive that call."""
    draft = desk.draft
    if draft.fields["rcvd"].text or not draft.call or draft.call == draft.no_prefill_for:
        return None
    earlier = desk.known.earlier(draft.call, desk.dial.band)
    return earlier if earlier and earlier.number else None


def drafted(desk: Desk) -> Qso:
    """The QSO that Enter would log now."""
    draft, dial, guess = desk.draft, desk.dial, prefill(desk)
    text = guess.number if guess else draft.rcvd.rstrip(NO_NUMBER)
    typed = desk.book.entry.contest.exchange.split(text, dial.mode, dial.band)
    is_listening, time = desk.book.entry.category.swl, desk.time_to_log()
    return Qso(
        id=("0" * STRETCH_LENGTH if desk.paper else desk.clock.stretch) + draft.token,
        time=time,
        band=dial.band,
        mode=dial.mode,
        call=draft.call,
        rcvd=typed.number,
        sent="" if is_listening else desk.number_to_send(),
        rst_rcvd=typed.rst,
        rst_sent="" if is_listening else draft.rst_sent or usual_report(dial.mode),
        hz=dial.trusted_hz,
        operator=desk.operator,
        memo=draft.memo,
        unclaimed="?" in draft.call,
        working=draft.fields["working"].text if is_listening else "",
        sequence=_LATEST,
    )


def edit(desk: Desk, key: str) -> bool:
    """Type into the field that has the cursor. False for a key that does not."""
    draft = desk.draft
    field = draft.fields[draft.focus]
    guess = prefill(desk) if draft.focus == "rcvd" else None
    if key == " " and draft.focus != "rcvd":
        next_field(desk)
    elif len(key) == 1:
        if not key.isascii():
            raise NoroshiError(
                _("That is Japanese input: switch it off to type calls and numbers.")
            )
        if not _ALLOWED[draft.focus].fullmatch(key.upper()) or (key == ":" and not field.text):
            return False
        if key != " " or field.text:
            field.press(key.upper())
    elif key == "backspace" and guess:
        draft.no_prefill_for = draft.call
    elif key in ("left", "right", "end") and guess:
        field.set(guess.number)
        field.press(key)
    elif key == "backspace" and not field.text and draft.focus != field_names(desk)[0]:
        next_field(desk, -1)
    else:
        return field.press(key)
    return True


def next_field(desk: Desk, step: int = 1) -> None:
    names, focus = field_names(desk), desk.draft.focus
    desk.draft.focus = names[(names.index(focus) + step) % len(names) if focus in names else 0]


def wipe(desk: Desk) -> None:
    desk.draft = Draft(field_names(desk)[0])
    desk.write_problem = ""


def move(desk: Desk, to: Move) -> None:
    desk.sender.stop()
    desk.dial.move(to, desk.book.entry)
    # A confirmation would hide the warning until the next key, which may send a CQ.
    if warnings := desk.dial.warnings(desk.book.entry):
        desk.voice.tell(warnings[0], Look.WARNING)
    else:
        desk.voice.tell(f"{band_label(desk.dial.band)} {desk.dial.mode}")


def enter(desk: Desk) -> None:
    draft, sends = desk.draft, desk.sender.esm and desk.sender.could_use_esm
    if to := move_in(draft):
        for name in ("call", "working", "rcvd") if draft.call else draft.fields:
            draft.fields[name].set("")
        draft.focus = "call" if draft.fields["time"].text else field_names(desk)[0]
        move(desk, to)
    elif not draft.call:
        if sends and not draft.rcvd:
            desk.sender.send("cq" if desk.sender.is_running else "me")
        draft.focus = "call"
    elif draft.rcvd:
        finish(desk, sends)
    # What comes next goes by what has been sent, wherever the cursor is.
    elif sends and (draft.focus != "rcvd" or not (draft.call_as_sent or draft.called)):
        _open_the_qso(desk)
    elif draft.focus != "rcvd":
        next_field(desk)
    else:
        finish(desk, sends)


def move_in(draft: Draft) -> Move | None:
    """The band, frequency or mode that the entry line holds in place of a call."""
    if draft.call:
        return typed_move(f"{draft.call} {draft.fields['working'].text} {draft.rcvd}")
    text = draft.fields["time"].text
    return None if re.fullmatch("([01][0-9]|2[0-3])[0-5][0-9]", text) else typed_move(text)


def _open_the_qso(desk: Desk) -> None:
    draft = desk.draft
    if not (_PLAUSIBLE_CALL.fullmatch(draft.call) or "?" in draft.call) and draft.is_news(
        f"send {draft.call}"
    ):
        question = _("{call} is no callsign, band or mode. Enter again sends.")
        desk.voice.tell(question.format(call=draft.call), Look.WARNING)
    elif desk.sender.is_running:
        send_exchange(desk)
    elif desk.book.scorer.worked_before(draft.call, *desk.spot):
        draft.called = draft.call
    else:
        send_own_call(desk)  # the cursor stays: it may take several calls to be heard


def send_own_call(desk: Desk) -> None:
    desk.sender.send("me")
    desk.draft.called = "" if desk.sender.is_running else desk.draft.call


def send_exchange(desk: Desk) -> None:
    draft = desk.draft
    # A call with a gap in it is asked for again instead.
    if "?" in draft.call:
        desk.sender.send("his")
        return
    desk.sender.send("exchange" if desk.sender.is_running or not draft.call else "number")
    if draft.call:
        draft.call_as_sent, draft.focus = draft.call, "rcvd"
        draft.serial_as_sent = desk.number_to_send() if desk.book.entry.serial_part else ""


def finish(desk: Desk, sends: bool) -> None:
    """Log the entry, unless there is something to ask first."""
    draft, qso = desk.draft, drafted(desk)
    if not draft.call:
        raise NoroshiError(_("Type a call first."))
    if not _is_settled(desk, qso, sends):
        return
    try:
        desk.book.log(qso)
    except WriteError as error:
        desk.write_problem = _("NOT LOGGED: {reason}").format(reason=error)
        raise NoroshiError(desk.write_problem) from error
    desk.has_logged(qso)
    wipe(desk)
    # Only now, so that nobody is thanked for a QSO that is not on the disk.
    if sends and desk.sender.is_running:
        was_wrong = draft.call_as_sent not in ("", qso.call)
        desk.sender.send("tu", first=qso.call if was_wrong else "")
    elif sends:
        desk.sender.send("number")


def _is_settled(desk: Desk, qso: Qso, sends: bool) -> bool:
    draft, entry = desk.draft, desk.book.entry
    is_known = entry.contest.exchange.number(qso.rcvd, qso.band) or draft.rcvd.endswith(NO_NUMBER)
    if not _PLAUSIBLE_CALL.fullmatch(qso.call) and draft.is_news(f"call {qso.call}"):
        draft.focus = "call" if draft.rcvd else draft.focus
        question = (
            _("{call} has a gap. Enter again logs it, unclaimed until you mend it.")
            if qso.unclaimed
            else _("{call} is no callsign, band or mode. Enter again logs it.")
        )
    elif entry.category.swl and not qso.working and draft.is_news("working"):
        draft.focus = "working"
        question = _("Whom was {call} working? Enter again logs it without.")
    elif not is_known and (not qso.rcvd or draft.is_news(f"number {qso.rcvd}")):
        draft.focus = "rcvd"
        question = (
            _("{number} is not a number of this contest. Enter again logs it for 0 points.")
            if qso.rcvd
            else _("Type the number from {call}, or - if there was none.")
        )
        if sends:
            desk.sender.send("again")
    # On phone, a number typed twice would pass for a report and a number.
    elif re.fullmatch("[1-3][0-9]", qso.rst_rcvd) and draft.is_news(f"report {qso.rst_rcvd}"):
        question = _("Was the report really {report}? Enter again logs it.")
    else:
        return True
    facts = {"call": qso.call, "number": qso.rcvd, "report": qso.rst_rcvd}
    desk.voice.tell(question.format(**facts), Look.WARNING)
    return False
