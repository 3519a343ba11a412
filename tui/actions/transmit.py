"""Actions that send, or change how things are sent."""

from functools import partial

from radio.spec import SPEEDS
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, half_width
from tui.actions.context import HANDLERS, ActionContext, handles
from tui.operating import esm
from tui.operating.tuning import Qsy

_SPEED_STEP = 2


@handles("cq")
def call_cq(context: ActionContext) -> None:
    context.session.radio.sender.is_running = True
    context.session.radio.sender.send("cq")


@handles("autocq")
def auto_cq(context: ActionContext) -> None:
    context.session.radio.sender.auto_cq()


@handles("exchange")
def send_exchange(context: ActionContext) -> None:
    esm.send_exchange(context.session.entry)


@handles("mycall")
def send_own_call(context: ActionContext) -> None:
    esm.send_own_call(context.session.entry)


@handles("hiscall")
def send_their_call(context: ActionContext) -> None:
    esm.send_their_call(context.session.entry)


@handles("answer")
def answer(context: ActionContext) -> None:
    """Do what Tab does in zLog: send the exchange if there is a call, or else change field."""
    entry = context.session.entry
    if entry.radio.sender.can_send and entry.draft.call:
        esm.send_exchange(entry)
    else:
        entry.next_field()


@handles("cw")
def send_text(context: ActionContext) -> None:
    """Send the typed text. With none, `cw` is the mode."""
    radio = context.session.radio
    if context.text:
        radio.sender.send_text(half_width(context.text))
    else:
        radio.qsy(Qsy(mode="CW"), context.session.book.entry)


@handles("keyboard")
def open_keyboard_cw(context: ActionContext) -> None:
    context.session.radio.sender.open_keyboard()
    context.screen.back_to_entry_line()


@handles("stop")
def stop(context: ActionContext) -> None:
    context.session.radio.sender.stop()


@handles("esm")
def switch_esm(context: ActionContext) -> None:
    sender = context.session.radio.sender
    sender.esm = {"ON": True, "OFF": False}.get(code_text(context.text), not sender.esm)
    context.notifier.notify(_("Enter sends the messages.") if sender.esm else _("Enter only logs."))


@handles("speed")
def set_speed(context: ActionContext) -> None:
    text = code_text(context.argument("speed 24"))
    if not (text.isascii() and text.isdigit() and SPEEDS[0] <= int(text) <= SPEEDS[1]):
        raise NoroshiError(_("The speed is from {0} to {1} WPM.").format(*SPEEDS))
    context.session.radio.hardware.set_speed(int(text))


def _send_message(name: str, context: ActionContext) -> None:
    context.session.radio.sender.send(name)


def _set_running(is_running: bool | None, context: ActionContext) -> None:
    """Change to Run, to S&P, or with None to the other one."""
    sender = context.session.radio.sender
    sender.is_running = not sender.is_running if is_running is None else is_running


def _change_speed(step: int, context: ActionContext) -> None:
    hardware = context.session.radio.hardware
    hardware.set_speed(hardware.wpm + step)


HANDLERS.update(
    tu=partial(_send_message, "tu"),
    number=partial(_send_message, "number"),
    again=partial(_send_message, "again"),
    worked=partial(_send_message, "worked"),
    swap=partial(_set_running, None),
    run=partial(_set_running, True),
    sp=partial(_set_running, False),
    faster=partial(_change_speed, _SPEED_STEP),
    slower=partial(_change_speed, -_SPEED_STEP),
)
