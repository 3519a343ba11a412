"""Actions that set the clock, and the questions that follow: the date, the QSOs and the edition."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text
from rules.model.qso import JST, Qso
from tui.actions.context import ActionContext, handles, usage_error
from tui.operating import editing
from tui.operating.clock_correction import GPSD, TYPED
from tui.operating.clock_text import rig_source, rig_time_text
from tui.operating.times import A_LITTLE_OUT, clock_time, full_time, has_year, signed
from tui.text.describe import edition_day

_STILL_WAITING = 4.0  # seconds


@handles("time")
def set_clock(context: ActionContext) -> None:
    """Set or confirm the clock. A date that had to be guessed from a doubtful clock is shown."""
    session = context.session
    monitor = session.clock_monitor
    match code_text(context.text):
        case "":
            _ask_date(context, session.clock(), session.clock.uptime())
        case "OK":
            monitor.confirm()
            _follow_up(context)
        case "SYSTEM":
            monitor.set(None, source="")
            _follow_up(context)
        case "GPS":
            _set(context, session.time_sources.gps_time().now(), session.clock.uptime(), GPSD)
        case "RIG":
            _offer_rig_time(context)
        case _:
            _set_typed(context, context.text, session.clock.uptime(), monitor.is_trusted)


def offer_shift(context: ActionContext) -> None:
    """Ask whether to move the QSOs that a wrong clock has timed, and then about the edition."""
    then = partial(_offer_edition, context)
    book, clock = context.session.book, context.session.clock
    shifts, edited = clock.misdated(book)
    if not shifts:
        raise usage_error("shift 12-20 +5")

    def act() -> None:
        editing.shift(book, clock.misdated(book).shifts)
        context.notifier.notify(*editing.what_changed(book, list(shifts)))
        then()

    by = ", ".join(dict.fromkeys(map(signed, shifts.values())))
    question = _("Shift by {by} what the old clock timed: {qsos}?")
    question = question.format(qsos=editing.name_of(list(shifts)), by=by)
    context.ask(f"{_edited_text(edited)}\n{question}".lstrip(), act, then)


def _offer_rig_time(context: ActionContext) -> None:
    """Ask whether to take the rig's time, after reading it if that has not been done."""
    session, sources = context.session, context.session.time_sources
    if reading := sources.rig_time:

        def act() -> None:
            sources.rig_time = None
            _set(context, reading.now(), session.clock.uptime(), rig_source(reading))

        def refuse() -> None:
            sources.rig_time = None

        context.ask(f"{rig_time_text(reading)}\n{_('Set the clock to that?')}", act, refuse)
        return
    session.radio.hardware.require_clock(connected=True)
    asked_at = session.clock.uptime()

    def offer_if_waiting() -> None:
        # Later a question would take keys that are meant for a QSO, so a warning makes the offer.
        is_idle = context.screen.is_active and not session.entry.draft.call
        if is_idle and session.clock.uptime() - asked_at < _STILL_WAITING:
            context.screen.call_next(_offer_rig_time, context)

    sources.read_rig(offer_if_waiting)
    context.notifier.notify(_("Reading the rig's clock, which takes up to a minute."))


def _edited_text(qsos: list[Qso]) -> str:
    text = _("Times that you have edited stay: {qsos}.")
    return text.format(qsos=editing.name_of(qsos)) if qsos else ""


def _set_typed(context: ActionContext, text: str, typed_at: float, is_trusted: bool) -> None:
    """Set the clock to a time that was right at the uptime `typed_at`, after asking if need be."""
    clock = context.session.clock
    now = clock()
    time = clock_time(text, now, context.session.book.entry, is_trusted)
    keeps_date = time.astimezone(JST).date() == now.astimezone(JST).date()
    is_date_sure = abs(time - now) <= A_LITTLE_OUT or (clock.is_confirmed and keeps_date)
    act = partial(_set, context, time, typed_at, TYPED)
    if has_year(text) or (is_trusted and is_date_sure):
        act()
    else:
        question = _(
            "The clock says {old}.\nAnswer n to give another date.\n\nIs it now {time} JST?"
        )
        question = question.format(old=full_time(now), time=full_time(time))
        context.ask(question, act, partial(_ask_date, context, time, typed_at))


def _ask_date(context: ActionContext, time: datetime, typed_at: float) -> None:
    """Open a form for the date and the time. It shows `time`, which was right at `typed_at`."""
    from tui.screens.form import Form, FormField, FormScreen

    session = context.session
    clock, entry = session.clock, session.book.entry
    shown = f"{time.astimezone(JST):%H:%M:%S}".removesuffix(":00")
    fields = [
        FormField("date", _("Date"), "", _("Like 2027-01-16 or 1/16.")),
        FormField("time", _("Time (JST)"), shown),
    ]
    answer: list[Callable[[], None]] = []

    def save(values: dict[str, str]) -> None:
        if not values["date"]:
            raise NoroshiError(_("Give the date."))
        text = f"{values['date']} {values['time']}"
        clock_time(text, clock(), entry, is_trusted=False)  # a slip keeps the form open
        since = typed_at if values["time"] == shown else clock.uptime()
        answer.append(partial(_set_typed, context, text, since, is_trusted=False))

    intro = [
        _("The clock says {time} JST.").format(time=full_time(clock())),
        session.clock_monitor.source_text(),
        _("The contest begins on {day}.").format(day=edition_day(entry.edition)),
    ]
    screen = FormScreen(context.screen.context, Form(_("Set the clock"), fields, save, intro))
    context.screen.app.push_screen(screen, lambda _result: answer[0]() if answer else None)
    context.screen.terminal_app.hold_keys()


def _set(context: ActionContext, time: datetime, right_at: float, source: str) -> None:
    """Set the clock from a time that was right at the uptime `right_at`."""
    since = timedelta(seconds=context.session.clock.uptime() - right_at)
    context.session.clock_monitor.set(time + since, source)
    _follow_up(context)


def _follow_up(context: ActionContext) -> None:
    session = context.session
    context.notifier.notify(_("It is {time} JST.").format(time=full_time(session.clock())))
    if session.clock.misdated(session.book).shifts:
        offer_shift(context)
    else:
        _offer_edition(context)


def _offer_edition(context: ActionContext) -> None:
    """Ask whether to move the log to the edition that the clock now points to, if another."""
    book, monitor = context.session.book, context.session.clock_monitor
    if not (settings := monitor.other_edition()):
        return
    entry = settings.entry()

    def act() -> None:
        book.change_settings(settings)
        text = _("The log is now for {contest}. :undo takes it back.")
        context.notifier.notify(text.format(contest=entry.title))

    question = _("This log is for {old}. Change it to {contest}, which begins on {day}?")
    words = {"old": edition_day(book.entry.edition), "day": edition_day(entry.edition)}
    refuse = partial(monitor.refuse_edition, settings.year)
    context.ask(question.format(contest=entry.title, **words), act, refuse)
