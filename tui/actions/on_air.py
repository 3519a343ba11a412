"""Actions that send, or change how things are sent."""

from collections.abc import Callable

from radio.spec import SPEEDS
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, half_width
from tui.actions.request import Request
from tui.operating import entering

_SPEED_STEP = 2


def message(name: str) -> Callable[[Request], None]:
    return lambda request: request.desk.sender.send(name)


def cq(request: Request) -> None:
    request.desk.sender.is_running = True
    request.desk.sender.send("cq")


def auto_cq(request: Request) -> None:
    request.desk.sender.auto_cq()


def exchange(request: Request) -> None:
    entering.send_exchange(request.desk)


def own_call(request: Request) -> None:
    entering.send_own_call(request.desk)


def answer(request: Request) -> None:
    desk = request.desk
    if desk.sender.is_able and desk.draft.call:
        entering.send_exchange(desk)
    else:
        entering.next_field(desk)


def free_text(request: Request) -> None:
    """By itself, `cw` is the mode."""
    if request.text:
        request.desk.sender.send_text(half_width(request.text))
    else:
        request.control.run("qsy cw")


def stop(request: Request) -> None:
    request.desk.sender.stop()


def run_or_search(is_running: bool | None) -> Callable[[Request], None]:
    def act(request: Request) -> None:
        sender = request.desk.sender
        sender.is_running = not sender.is_running if is_running is None else is_running

    return act


def esm(request: Request) -> None:
    sender = request.desk.sender
    sender.esm = {"ON": True, "OFF": False}.get(code_text(request.text), not sender.esm)
    request.stack.tell(_("Enter sends the messages.") if sender.esm else _("Enter only logs."))


def speed(request: Request) -> None:
    text = code_text(request.needs("speed 24"))
    if not (text.isascii() and text.isdigit() and SPEEDS[0] <= int(text) <= SPEEDS[1]):
        raise NoroshiError(_("The speed is from {0} to {1} WPM.").format(*SPEEDS))
    request.desk.station.set_speed(int(text))


def change_speed(sign: int) -> Callable[[Request], None]:
    def act(request: Request) -> None:
        station = request.desk.station
        station.set_speed(station.wpm + sign * _SPEED_STEP)

    return act
