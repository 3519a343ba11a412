"""The entry line: typing into its fields, and the QSO that they add up to."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from logs.storage.atomic_file import WriteError
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.bands import default_rst
from rules.model.calls import is_plausible
from rules.model.exchange import MAX_NUMBER
from rules.model.number_search import GAP
from rules.model.qso import JST, Qso
from rules.model.typed_exchange import ExchangeReader, ExchangeReading
from rules.model.words import with_long_vowels
from tui.operating.band_stays import BandStays
from tui.operating.call_lookup import DupeScope, PreviousExchange
from tui.operating.clock import STRETCH_LENGTH, AdjustableClock
from tui.operating.draft import Draft
from tui.operating.keyed_call import KeyedCall
from tui.operating.likely_multipliers import LikelyMultipliers
from tui.operating.next_number import NextNumber
from tui.operating.notifier import Notifier
from tui.operating.open_log import OpenLog
from tui.operating.operator_state import OperatorState
from tui.operating.radio_control import RadioControl
from tui.operating.times import paper_time, typed_time
from tui.operating.tuning import Qsy, typed_qsy
from tui.text.lines import TextStyle

NO_NUMBER = "-"

_EXCHANGE_CHARACTER = re.compile("[A-Z0-9/.? -]")
_ALLOWED = {
    "time": re.compile("[A-Z0-9/.:-]"),
    "call": re.compile("[A-Z0-9/.?-]"),
    "working": re.compile("[A-Z0-9/]"),
    "rst": _EXCHANGE_CHARACTER,
    "rcvd": _EXCHANGE_CHARACTER,
}
_START_OF_REPORT = re.compile("([1-5][1-9N]{0,2})?")
_LATEST = 1 << 62  # a draft comes after every QSO of the same second


class QsoEntry:
    """The state of the entry line. What Enter does with it is in the module `esm`."""

    def __init__(
        self,
        log: OpenLog,
        radio: RadioControl,
        operator: OperatorState,
        clock: AdjustableClock,
        notifier: Notifier,
    ) -> None:
        self.book, self.calls, self.radio, self.notifier = log.book, log.calls, radio, notifier
        self._tuning, self._operator, self._clock = radio.tuning, operator, clock
        self.draft = Draft()
        self.next_number = NextNumber(log, operator)
        self.wiped: Draft | None = None
        """The entry that was last cleared, for `:unwipe`."""
        self.paper_time: datetime | None = None
        """While a paper log is typed in, the time of its last line."""
        self.write_problem = ""
        self.on_logged: Callable[[Qso], None] = lambda qso: None
        self._keyed_call: KeyedCall | None = None
        self.band_stays = BandStays(log.book)
        self.likely_multipliers = LikelyMultipliers(log.book, log.calls)
        self._last_read: tuple[object, ExchangeReading] = None, ExchangeReading("")
        radio.sender.macros, radio.sender.may_transmit = self._macros, lambda: self.transmits

    @property
    def transmits(self) -> bool:
        """False in a paper log and a listener's log."""
        return not (self.paper_time or self.book.entry.category.swl)

    @property
    def field_names(self) -> list[str]:
        """The fields that this log shows, from left to right."""
        rules, is_paper = self.book.entry, bool(self.paper_time)
        shown = {"time": is_paper, "working": rules.category.swl, "rst": rules.contest.reports}
        return [name for name in self.draft.fields if shown.get(name, True)]

    @property
    def scope(self) -> DupeScope:
        """The band, mode and time against which the QSO being typed is checked for dupes."""
        contest = self.book.entry.contest
        counted_per = {*contest.once_per, *(word for m in contest.multipliers for word in m.per)}
        band, place = self._tuning.band, ""
        if "my_place" in counted_per:
            place = self.book.entry.own_place(band, self.number_to_send(), self._operator.call)
        if counted_per.isdisjoint(("day", "period")):
            return DupeScope(band, self._tuning.mode, None, place)
        time = self._clock()
        with suppress(NoroshiError):  # a time that is only half typed
            time = self._time_to_log()
        time = time.replace(second=0, microsecond=0)
        return DupeScope(band, self._tuning.mode, time, place)

    @property
    def has_number(self) -> bool:
        """Whether the operator has typed a number, be it in the RST field."""
        draft = self.draft
        if draft.rcvd:
            return bool(self.typed_exchange.number or not self.typed_exchange.call)
        return bool(draft.rst and self._rst_may_be_number())

    @property
    def call(self) -> str:
        """The call to log: that in the call field, unless the number field corrects it."""
        return (self.draft.rcvd and self.typed_exchange.call) or self.draft.call

    @property
    def has_callsign(self) -> bool:
        """Whether the call can be one, and is not a report and number in the wrong field."""
        call = self.call
        return is_plausible(call) and not call.startswith(("5NN", "ENN", "599"))

    @property
    def typed_exchange(self) -> ExchangeReading:
        """What the RST and number fields mean. It is worked out once for each key."""
        draft, tuning = self.draft, self._tuning
        key = draft.rcvd, draft.rst, draft.call, draft.focus, tuning.band, tuning.mode
        if self._last_read[0] != (key, id(self.book.entry)):
            self._last_read = (key, id(self.book.entry)), self._read_fields()
        return self._last_read[1]

    def take_corrected_call(self) -> None:
        """Move a call that was typed in the number field to the call field."""
        draft = self.draft
        if draft.rcvd and (typed := self.typed_exchange).call:
            draft.fields["call"].set(typed.call)
            draft.fields["rcvd"].set(f"{typed.rst} {typed.number}".strip())

    def number_to_send(self, is_needed: bool = True) -> str:
        """Return this QSO's number. Unless it is needed now, a serial may be empty for a moment."""
        number = self.next_number.on(self._tuning.band, not self.draft.is_empty, is_needed)
        return self.draft.serial_as_sent or number

    def follow_entry_number(self) -> None:
        """Say what is sent from now on, if the entry's number has been given anew elsewhere."""
        if self._operator.number.follow_entry():
            who = self._operator.call or self.book.settings.call
            sent = self.book.entry.contest.with_report(self.number_to_send())
            text = _("{operator} sends {number} from now on.").format(operator=who, number=sent)
            self.notifier.notify(text, TextStyle.WARNING, sticky=True)

    def own_number_warning(self) -> str:
        entry, band = self.book.entry, self._tuning.band
        exchange, class_id = entry.contest.exchange, entry.station_class.id
        if entry.category.swl or band not in entry.bands:
            return ""
        number = self.number_to_send(is_needed=False)
        is_unchecked = entry.category.check_log or (entry.serial_field and not number)
        if is_unchecked or exchange.is_sent_by(number, class_id, band):
            return self.next_number.warning()
        text = _("Your number does not fit this band; :sent sets it. {form}")
        return text.format(form=exchange.describe(class_id, band))

    def prefill(self) -> PreviousExchange | None:
        """Return the number that this station sent before, if none has been typed.

        It is looked up from the call each time and never stored, so it cannot outlive that call.
        """
        if self.has_number or self.call in ("", self.draft.no_prefill_for):
            return None
        previous = self.calls.previous_exchange(self.call, self._tuning.band)
        return previous if previous and previous.number else None

    def qso(self) -> Qso:
        """Return the QSO that Enter would log now. Raises NoroshiError for a bad paper time."""
        draft, tuning, typed = self.draft, self._tuning, self.typed_exchange
        is_listening, prefill = self.book.entry.category.swl, self.prefill()
        return Qso(
            id=("0" * STRETCH_LENGTH if self.paper_time else self._clock.stretch) + draft.token,
            time=self._time_to_log(),
            band=tuning.band,
            mode=tuning.mode,
            call=self.call,
            rcvd=prefill.number if prefill else typed.number[: MAX_NUMBER + 4],
            sent="" if is_listening else self.number_to_send(is_needed=False),
            rst_rcvd=typed.rst or default_rst(tuning.mode),
            rst_sent="" if is_listening else draft.rst_sent or default_rst(tuning.mode),
            hz=tuning.trusted_hz,
            operator=self._operator.call,
            memo=draft.memo,
            unclaimed=GAP in self.call + typed.number,
            working=draft.fields["working"].text if is_listening else "",
            sequence=_LATEST,
        )

    def qso_if_timed(self) -> Qso | None:
        """Like `qso`, but return None while a paper log's time is half typed."""
        with suppress(NoroshiError):
            return self.qso()
        return None

    def qsy_typed(self) -> Qsy | None:
        """Return the band, frequency or mode that was typed in place of a call, if any."""
        draft = self.draft
        if draft.call:
            return typed_qsy(
                f"{draft.call} {draft.fields['working'].text} {draft.rst} {draft.rcvd}"
            )
        text = draft.fields["time"].text
        return None if re.fullmatch("([01][0-9]|2[0-3])[0-5][0-9]", text) else typed_qsy(text)

    def press(self, key: str) -> bool:
        """Type a key into the field that has the cursor. False for a key that does not edit."""
        keyed = self._keyed_call
        if not (keyed and keyed.draft is self.draft):
            return self._edit(key)
        is_used = keyed.take(key) or self._edit(key)
        keyed.follow_edit()
        return is_used

    def note_call_sent(self) -> None:
        """Let letters be added to the call, which has just been given to the keyer."""
        exchange = self.book.entry.contest.exchange
        self._keyed_call = KeyedCall(self.draft, self.radio, exchange, self.notifier)

    def _edit(self, key: str) -> bool:
        draft = self.draft
        if len(key) == 1:
            return self._type(key)
        field, prefill = draft.fields[draft.focus], draft.is_at_exchange and self.prefill()
        if key == "backspace" and prefill and not field.text:
            draft.no_prefill_for = draft.call
        elif key in ("left", "right", "end") and prefill and not field.text:
            draft.focus = "rcvd"
            draft.fields["rcvd"].set(prefill.number)
            draft.fields["rcvd"].press(key)
        elif key == "backspace" and not field.text and draft.focus != self.field_names[0]:
            self.next_field(-1, skip_rst=not draft.rst)
        else:
            return field.press(key)
        return True

    def next_field(self, step: int = 1, skip_rst: bool = True) -> None:
        """Move the cursor to the next field, or with -1 to the previous one."""
        draft = self.draft
        if step > 0 and draft.focus == "call" and (spotted := self.calls.spot_to_call()):
            draft.fields["call"].set(spotted)
        if draft.focus == "rst" and draft.rst and not self._is_whole_report(draft.rst):
            self._move_rst_to_number()
        names = [n for n in self.field_names if n != "rst" or n == draft.focus or not skip_rst]
        place = names.index(draft.focus) + step if draft.focus in names else 0
        self.take_corrected_call()
        draft.move_to(names[place % len(names)])

    def clear(self) -> None:
        self.draft, self.write_problem = Draft(self.field_names[0]), ""

    def wipe(self) -> None:
        """Clear the line, and keep what it had for `:unwipe`."""
        if not self.draft.is_empty:
            self.wiped = self.draft
        self.clear()

    def log(self, qso: Qso) -> None:
        """Write the QSO and clear the line. If the disk fails, the line stays as it is."""
        try:
            self.book.log(qso)
        except WriteError as error:
            self.write_problem = _("NOT LOGGED: {reason}").format(reason=error)
            raise NoroshiError(self.write_problem) from error
        self.note_logged(qso)
        self.clear()
        self.on_logged(qso)

    def note_logged(self, qso: Qso) -> None:
        """Take a QSO as this position's latest."""
        self._operator.add_logged(qso)
        self.next_number.logged(qso)
        self._tuning.is_just_moved = False
        self.paper_time = self.paper_time and qso.time

    def start_paper_log(self, typed: str) -> None:
        """Add the time field, starting at the typed time, the last QSO or the contest's start."""
        entry, last = self.book.entry, self._operator.last_qso
        hours = entry.hours(self._tuning.band, self._tuning.mode)
        first = self._clock() if entry.practice or not hours else hours[0][0]
        start = (last.time if last else first).astimezone(JST).replace(second=0, microsecond=0)
        self._set_paper_time(typed_time(typed, start) if typed else start)

    def end_paper_log(self) -> None:
        self._set_paper_time(None)

    def _set_paper_time(self, time: datetime | None) -> None:
        self.paper_time = time
        self.radio.sender.stop()
        self._tuning.is_detached, self._tuning.hz = bool(time), None
        self._tuning.follow_rig()
        self.draft.fields["time"].set("")
        self.draft.focus = self.field_names[0]

    def _type(self, key: str) -> bool:
        draft = self.draft
        if key == " " and draft.focus == "rst" and not self._is_whole_report(draft.rst):
            self._move_rst_to_number()
        field = draft.fields[draft.focus]
        if key == " " and draft.focus != "rcvd":
            self.next_field()
        elif not key.isascii():
            self._type_japanese(key)
        elif not _ALLOWED[draft.focus].fullmatch(key.upper()) or (key == ":" and not field.text):
            return False
        elif key != " " or field.text:
            is_long_vowel = key == "-" and draft.focus == "rcvd" and not field.text[-1:].isascii()
            field.press(key.upper())
            if is_long_vowel:
                field.set(with_long_vowels(field.text))
            if draft.focus == "rst" and not self._could_be_report(field.text):
                self._move_rst_to_number()
        return True

    def _type_japanese(self, key: str) -> None:
        """Take a character of a name, which only the number field can have."""
        exchange = self.book.entry.contest.exchange
        if not (self.draft.is_at_exchange and (exchange.has_places or exchange.has_words)):
            raise NoroshiError(
                _("That is Japanese input: switch it off to type calls and numbers.")
            )
        if self.draft.focus == "rst" and not self._is_whole_report(self.draft.rst):
            self._move_rst_to_number()
        self.draft.focus = "rcvd"
        field = self.draft.fields["rcvd"]
        field.press(key)
        # Half-width kana come with their voicing marks as separate keys.
        if (composed := with_long_vowels(half_width(field.text))) != field.text:
            field.set(composed)

    def _could_be_report(self, text: str) -> bool:
        fits = len(text) <= len(default_rst(self._tuning.mode))
        return fits and _START_OF_REPORT.fullmatch(text) is not None

    def _is_whole_report(self, text: str) -> bool:
        return self._could_be_report(text) and len(text) == len(default_rst(self._tuning.mode))

    def _rst_may_be_number(self) -> bool:
        """Whether the RST field holds a number, typed there after Tab by habit."""
        draft, band = self.draft, self._tuning.band
        if not self._is_whole_report(draft.rst):
            return True
        return draft.focus == "rst" and bool(
            self.book.entry.contest.exchange.number(draft.rst, band)
        )

    def _move_rst_to_number(self) -> None:
        """Take the text of the RST field for the number, in place of any typed before."""
        draft = self.draft
        if draft.rst:
            draft.fields["rcvd"].set(draft.rst)
        draft.fields["rst"].set("")
        draft.focus = "rcvd"

    def _read_fields(self) -> ExchangeReading:
        """Read the report and the number. The number field may hold both, as in `57925ME`."""
        draft, tuning = self.draft, self._tuning
        exchange, works = self.book.entry.contest.exchange, self.book.entry.station_class.works
        reader = ExchangeReader(exchange, works, tuning.band, tuning.mode)
        if draft.rst and not draft.rcvd and self._rst_may_be_number():
            return reader.read(draft.rst)
        text = draft.rcvd.rstrip(NO_NUMBER)
        typed = reader.read(text, draft.call)
        if not draft.rst:
            return typed
        # On phone, `25`, Space, `ME` is one number that only looked like a report.
        if text and not typed.is_valid and (joined := reader.read(draft.rst + text)).is_valid:
            return joined
        report = draft.rst.replace("N", "9")
        return typed._replace(rst=report) if self._is_whole_report(draft.rst) else typed

    def _time_to_log(self) -> datetime:
        if not self.paper_time:
            return self._clock().replace(microsecond=0)
        text, tuning = self.draft.fields["time"].text, self._tuning
        return paper_time(text, self.paper_time, self.book.entry, tuning.band, tuning.mode)

    def _macros(self) -> dict[str, str]:
        """Return the values for a CW message. With no call typed, they are the last QSO's."""
        entry, draft, logged = self.book.entry, self.draft, self._operator.logged_here
        last = None if draft.call or not logged else self.book.get(logged[-1])
        rst = last.rst_sent if last else draft.rst_sent or default_rst(self._tuning.mode)
        number, settings = last.sent if last else self.number_to_send(), self.radio.sender.settings
        return {
            "cq": entry.station_class.cq or "CQ TEST",
            "me": entry.call_signed_by(self._operator.call),
            "call": last.call if last else self.call,
            "rst": settings.report(rst) if entry.contest.reports else "",
            "number": settings.number(number, entry.contest.exchange, self._tuning.band),
        }
