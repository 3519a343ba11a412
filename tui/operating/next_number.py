"""The number that a position sends in its next QSO, with its serial if the contest has one."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import half_width
from rules.model.entry import Entry
from rules.model.qso import Qso
from tui.operating.open_log import OpenLog
from tui.operating.operator_state import OperatorState

if TYPE_CHECKING:
    from logs.sync.serial_counter import SerialCounter


class NextNumber:
    """Joins the entry's or the operator's own number with this position's next serial."""

    def __init__(self, log: OpenLog, operator: OperatorState) -> None:
        self._book, self._peers, self._operator = log.book, log.peers, operator

    def on(self, band: str, in_use: bool, is_needed: bool) -> str:
        """Return the number for a band. `in_use` says that a QSO has been begun with it.

        Unless it `is_needed` now, it is empty while the other Pis have still to agree to a serial.
        """
        if not self._book.entry.serial_field:
            return self._entry().sent_on(band)
        self._counter.update(band, in_use)
        serial = self._counter.take() if is_needed or in_use else self._counter.held
        return self._entry().sent_on(band, serial) if serial else ""

    def logged(self, qso: Qso) -> None:
        if self._book.entry.serial_field:
            self._counter.mark_logged(self._book.entry.serial_in(qso))

    def count_from_own(self, band: str, may_go_back: bool = True) -> None:
        """Make the serial in the operator's own number the next one. Raises NoroshiError."""
        entry = self._entry()
        if serial := entry.serial_of(entry.sent_on(band), band):
            self._counter.update(band, in_use=False)
            if may_go_back or serial > self._counter.take():
                self._counter.choose(serial)

    def change(self, typed: str, band: str) -> None:
        """Send `typed` in the next QSO, and count on from its serial. Raises NoroshiError."""
        before = self._operator.own_number
        self._operator.change_number(self._completed(half_width(typed).strip(), band))
        try:
            self.count_from_own(band)
        except NoroshiError:
            self._operator.own_number = before
            raise

    def warning(self) -> str:
        if not self._book.entry.serial_field:
            return ""
        counter = self._counter
        if counter.is_doubled:
            text = _("Serial {number} has already been given out. :sent changes it.")
            return text.format(number=counter.held)
        if counter.given_up and counter.held:
            text = _("Your serial is now {number}, because another position has {old}.")
            return text.format(number=counter.held, old=counter.given_up)
        return ""

    def to_state(self) -> dict[str, Any] | None:
        return self._counter.to_state() if self._book.entry.serial_field else None

    def restore(self, state: Mapping[str, Any] | None) -> None:
        if state and self._book.entry.serial_field:
            self._counter.restore(state)

    @cached_property
    def _counter(self) -> "SerialCounter":
        from logs.sync.serial_counter import SerialCounter  # most contests have no serial

        return SerialCounter(self._book, self._peers)

    def _completed(self, typed: str, band: str) -> str:
        """Return the whole number for a serial that was typed by itself, such as `10`."""
        entry = self._entry()
        is_serial = entry.serial_field and re.fullmatch("[0-9]{1,6}", typed) and int(typed)
        is_whole = entry.serial_of(typed, band)
        return entry.sent_on(band, int(typed)) if is_serial and not is_whole else typed

    def _entry(self) -> Entry:
        own = self._operator.own_number
        return replace(self._book.entry, sent=own) if own else self._book.entry
