"""Actions on the entry line, and on what goes into the next QSO."""

from logs.journal.entry_settings import checked_call
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.qso import Qso
from tui.actions.context import ActionContext, handles
from tui.operating import esm
from tui.operating.editing import checked_report
from tui.operating.entry_hints import entry_hints
from tui.operating.tuning import typed_qsy
from tui.text.lines import TextStyle


@handles("log")
def log_silently(context: ActionContext) -> None:
    entry = context.session.entry
    if entry.qsy_typed():
        esm.next_step(entry).run()
    else:
        esm.log_qso(entry, sends=False)


@handles("thank")
def log_and_thank(context: ActionContext) -> None:
    esm.log_qso(context.session.entry, sends=context.session.radio.sender.can_send)


@handles("next")
def next_field(context: ActionContext) -> None:
    context.session.entry.next_field(skip_rst=context.key == " ")


@handles("back")
def previous_field(context: ActionContext) -> None:
    context.session.entry.next_field(-1)


@handles("wipe")
def wipe(context: ActionContext) -> None:
    context.session.entry.wipe()


@handles("unwipe")
def unwipe(context: ActionContext) -> None:
    entry = context.session.entry
    if not entry.wiped:
        raise NoroshiError(_("No entry has been cleared."))
    entry.draft, entry.wiped = entry.wiped, None


@handles("take")
def take_known_call(context: ActionContext) -> None:
    """Take the first number that is offered, or else the first hit of the partial check or N+1.

    With nothing typed, take the call of the spot that the receiver is tuned to.
    """
    entry = context.session.entry
    if spot := entry.calls.offered_spot():
        entry.draft.focus = "call"
        entry.draft.fields["call"].set(spot.call)
        return
    entry.take_corrected_call()
    if entry.draft.focus == "rcvd" and (offered := entry_hints(entry).near_numbers):
        entry.draft.fields["rcvd"].set(f"{entry.typed_exchange.rst} {offered[0].start}".strip())
        return
    piece = entry.draft.call
    hits = (hit for hit in entry.calls.partial(piece, entry.scope) if hit != piece)
    if not (call := next(hits, "") or next(iter(entry.calls.one_away(piece)), "")):
        raise NoroshiError(_("No known call fits."))
    entry.draft.fields["call"].set(call)


@handles("qsy")
def qsy(context: ActionContext) -> None:
    if not (to := typed_qsy(half_width(context.argument("qsy 7025")))):
        message = _("'{text}' is not a band, frequency or mode.")
        raise NoroshiError(message.format(text=context.text))
    context.session.radio.qsy(to, context.session.book.entry)


@handles("band")
def change_band(context: ActionContext) -> None:
    radio, entry = context.session.radio, context.session.book.entry
    if context.text:
        qsy(context)
    else:
        radio.qsy(radio.tuning.next_band(entry, 1), entry)


@handles("downband")
def previous_band(context: ActionContext) -> None:
    radio, entry = context.session.radio, context.session.book.entry
    radio.qsy(radio.tuning.next_band(entry, -1), entry)


@handles("mode")
def change_mode(context: ActionContext) -> None:
    radio, entry = context.session.radio, context.session.book.entry
    if context.text:
        qsy(context)
    else:
        radio.qsy(radio.tuning.next_mode(entry), entry)


@handles("return")
def return_to_last_frequency(context: ActionContext) -> None:
    radio = context.session.radio
    if not radio.tuning.previous:
        raise NoroshiError(_("You have not changed band, frequency or mode yet."))
    radio.qsy(radio.tuning.previous, context.session.book.entry)


@handles("rst")
def set_sent_report(context: ActionContext) -> None:
    context.session.entry.draft.rst_sent = checked_report(context.argument("rst 579"))


@handles("op")
def change_operator(context: ActionContext) -> None:
    call, _space, number = half_width(context.argument("op JA1ABC")).partition(" ")
    context.session.operator.change_operator(
        "" if call == "-" else checked_call(call), number.strip()
    )
    if number.strip():
        context.session.entry.next_number.count_from_own(
            context.session.radio.tuning.band, may_go_back=False
        )
    _confirm_number(context)


@handles("sent")
def change_own_number(context: ActionContext) -> None:
    entry, band = context.session.entry, context.session.radio.tuning.band
    entry.next_number.change(context.argument("sent 25ME"), band)
    entry.draft.serial_as_sent = ""
    _confirm_number(context)


def _confirm_number(context: ActionContext) -> None:
    """Say what is sent from now on, and warn if this operator has sent another number."""
    from rules.checks.operator_numbers import qso_with_other_number

    session, operator = context.session, context.session.operator
    book, number, tuning = session.book, session.entry.number_to_send(), session.radio.tuning
    who = operator.call or book.settings.call
    planned = Qso(
        "", book.clock(), tuning.band, tuning.mode, "", sent=number, operator=operator.call
    )
    # Where the log does not say who operates, several operators may be taking turns.
    is_one_person = operator.call or not book.entry.category.multi_operator
    number = book.entry.contest.with_report(number)
    if is_one_person and (other := qso_with_other_number(book.entry, book.qsos, planned)):
        text = _("{operator} sends {number} from now on, but sent {other} at {time}.")
        text = text.format(operator=who, number=number, other=other.sent, time=f"{other.jst:%H:%M}")
        context.notifier.notify(text, TextStyle.WARNING, sticky=True)
    else:
        text = _("{operator} sends {number} from now on.").format(operator=who, number=number)
        by_band = f" ({operator.own_number})" if "," in operator.own_number else ""
        context.notifier.notify(text + by_band)


@handles("paper")
def paper_log(context: ActionContext) -> None:
    entry = context.session.entry
    if entry.paper_time and not context.text:
        entry.end_paper_log()
        context.notifier.notify(_("QSOs get the time of the clock again."))
    else:
        entry.start_paper_log(context.text)
        context.notifier.notify(_("Paper log: type the time, Space, then the QSO. :paper ends it."))
