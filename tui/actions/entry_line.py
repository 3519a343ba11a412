"""Actions on the entry line, and on what goes into the next QSO."""

from logs.journal.entry_settings import checked_call
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.qso import JST
from tui.actions.request import Request
from tui.operating import entering
from tui.operating.dial import typed_move
from tui.operating.editing import checked_report
from tui.operating.times import typed_time


def log_silently(request: Request) -> None:
    desk = request.desk
    if entering.move_in(desk.draft):
        entering.enter(desk)
    else:
        entering.finish(desk, sends=False)


def thank_and_log(request: Request) -> None:
    entering.finish(request.desk, sends=request.desk.sender.is_able)


def next_field(request: Request) -> None:
    entering.next_field(request.desk)


def previous_field(request: Request) -> None:
    entering.next_field(request.desk, -1)


def wipe(request: Request) -> None:
    if not request.desk.draft.is_empty:
        request.control.wiped = request.desk.draft
    entering.wipe(request.desk)


def unwipe(request: Request) -> None:
    if not request.control.wiped:
        raise NoroshiError(_("No entry has been cleared."))
    request.desk.draft, request.control.wiped = request.control.wiped, None


def take_hit(request: Request) -> None:
    desk = request.desk
    piece, known = desk.draft.call, desk.known
    hits = known.partial(piece, desk.spot)
    if not (call := next((hit for hit in hits if hit != piece), "")):
        call = next(iter(known.one_away(piece)), "")
    if not call:
        raise NoroshiError(_("No known call fits."))
    desk.draft.fields["call"].set(call)


def qsy(request: Request) -> None:
    if not (move := typed_move(half_width(request.needs("qsy 7025")))):
        message = _("'{text}' is no band, frequency or mode.")
        raise NoroshiError(message.format(text=request.text))
    entering.move(request.desk, move)


def report(request: Request) -> None:
    request.desk.draft.rst_sent = checked_report(request.needs("rst 579"))


def operator(request: Request) -> None:
    call, _space, number = half_width(request.needs("op JA1ABC")).partition(" ")
    request.desk.change_operator("" if call == "-" else checked_call(call), number.strip())
    _tell_number(request)


def own_number(request: Request) -> None:
    request.desk.change_number(request.needs("sent 25ME"))
    _tell_number(request)


def _tell_number(request: Request) -> None:
    desk = request.desk
    text = _("{operator} sends RS(T) {number} from now on.")
    who = desk.operator or desk.book.setup.call
    request.stack.tell(text.format(operator=who, number=desk.number_to_send()))


def paper(request: Request) -> None:
    desk, book = request.desk, request.desk.book
    if desk.paper and not request.text:
        desk.paper = None
        request.stack.tell(_("QSOs get the time of the clock again."))
    else:
        entry, last = book.entry, desk.last_qso
        hours = entry.hours(desk.dial.band, desk.dial.mode)
        first = desk.clock() if entry.practice or not hours else hours[0][0]
        start = (last.time if last else first).astimezone(JST).replace(second=0, microsecond=0)
        desk.paper = typed_time(request.text, start) if request.text else start
        request.stack.tell(_("Paper log: type the time, Space, then the QSO. :paper ends it."))
    desk.sender.stop()
    desk.dial.is_detached = bool(desk.paper)
    desk.dial.hz = None
    desk.dial.follow()
    desk.draft.fields["time"].set("")
    desk.draft.focus = entering.field_names(desk)[0]
