"""The number that one position sends in place of the entry's, and how the two give way."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from logs.journal.events import Event
from logs.journal.logbook import Logbook
from rules.model.entry import Entry
from rules.model.exchange_fields import CITIES
from rules.model.qso import Qso


class OwnNumber:
    """What `:sent` or `:op` has set. It lapses when the entry's number is given after it."""

    def __init__(self, book: Logbook) -> None:
        self._book, self._settings = book, book.settings
        self._text = ""
        self._set_at = 0
        """The journal's logical clock when this position began to send a number of its own."""
        self._changes = book.changes_to("exchange")
        self._before_merge = self._sent_before_merge()
        self._set_after = self._last_change_id()

    @property
    def text(self) -> str:
        """The number or numbers, in the form of the entry's. Empty where the entry's is sent."""
        own = self._text if self._set_after == self._last_change_id() else ""
        return own or self._before_merge

    def set(self, text: str) -> None:
        if not self.text:
            self._set_at = self._book.logical_clock
        self._text, self._set_after = text, self._last_change_id()

    def follow_entry(self) -> bool:
        """Go back to the entry's number if it has been given anew, and tell whether it has."""
        is_superseded = self._set_after != self._last_change_id()
        if is_superseded:
            self.set("")
        return is_superseded

    def to_state(self) -> dict[str, Any]:
        return {"at": self._set_at, "after": self._set_after}

    def restore(self, text: str, state: Mapping[str, Any] | None, seen: int) -> None:
        """Take up a saved number. `seen` is the journal's logical clock when it was saved."""
        if state:
            self._set_at, self._set_after = int(state["at"]), str(state["after"])
        else:  # saved by a release that did not note when the number was set
            earlier = [c.id for c in self._entry_changes() if c.clock <= seen and c.via != "merge"]
            self._set_at, self._set_after = 0, earlier[-1] if earlier else ""
        self._text = text

    def is_personal(self, qso: Qso) -> bool:
        """Tell whether a QSO's operator chose its number, and should get it back on returning."""
        entry, changes = self._book.entry, self._entry_changes()
        if entry.serial_field or qso.sent == entry.sent_on(qso.band):
            return False
        if not changes or changes[-1].clock < qso.sequence:
            return True
        # The entry's number has been given since. That replaces a place or a power letter, which
        # are the station's, but not a number such as the age that one of several operators sent.
        then, exchange = self._entry_when(qso), entry.contest.exchange
        sent, usual = entry.own_number(qso), then.own_number(qso._replace(sent=""))
        if not (entry.category.multi_operator and sent and usual):
            return False
        return any(
            value != usual.parts.get(part)
            for part, value in exchange.fixed_fields(sent).items()
            if not exchange.parts[part].codes and exchange.parts[part].shape != CITIES
        )

    def after_band_changes(self, moves: Sequence[tuple[Qso, str]]) -> dict[str, str]:
        """Return the sent number of each QSO on its new band, by id, unless it was set by hand."""
        edits = self._book.changes_to("sent")
        by_hand = {edit.qso for edit in edits if "band" not in edit.set}
        return {
            qso.id: self._on_band(qso, band)
            for qso, band in moves
            if qso.sent and qso.id not in by_hand
        }

    def _on_band(self, qso: Qso, band: str) -> str:
        """Return what the numbers that gave a QSO its sent number give on another band."""
        entry, serial = self._book.entry, self._book.entry.serial_in(qso)
        for numbers in self._candidates(qso):
            if numbers.sent_on(qso.band, serial) == qso.sent:
                return numbers.sent_on(band, serial)
        # It was an operator's own number, which holds on every band whose format it has.
        exchange, class_id = entry.contest.exchange, entry.station_class.id
        choices = [qso.sent, *(numbers.sent_on(band, serial) for numbers in self._candidates(qso))]
        return next((one for one in choices if exchange.is_sent_by(one, class_id, band)), qso.sent)

    def _candidates(self, qso: Qso) -> Iterator[Entry]:
        """Yield the entry with each set of numbers that a QSO may have had, the likeliest first."""
        entry = self._book.entry
        own = [replace(entry, sent=self.text)] if self.text else []
        if qso.sequence > self._set_at:
            yield from own
        # The present numbers come first: a band's number may have been forgotten, and added since.
        yield from (entry, self._entry_when(qso), *own)

    def _entry_when(self, qso: Qso) -> Entry:
        """Return the entry with the numbers that it had when a QSO was logged."""
        later = (change for change in self._entry_changes() if change.clock > qso.sequence)
        change, entry = next(later, None), self._book.entry
        return replace(entry, sent=change.was["exchange"] or "") if change else entry

    def _last_change_id(self) -> str:
        # What another Pi's operator sent while the copies were apart is no instruction to this one.
        return next((c.id for c in reversed(self._entry_changes()) if c.via != "merge"), "")

    def _sent_before_merge(self) -> str:
        """Return the entry's number that this position was sending, if a merge has replaced it."""
        book, changes = self._book, self._changes
        if not changes or changes[-1].via != "merge":
            return ""
        own = [change.set["exchange"] for change in changes if change.via != "merge"]
        number = str((own[-1] if own else changes[0].was["exchange"]) or "")
        entry = replace(book.entry, sent=number)
        sent = (q.sent == entry.sent_on(q.band, entry.serial_in(q)) for q in book.logged_since(0))
        return number if number != book.settings.exchange and any(sent) else ""

    def _entry_changes(self) -> list[Event]:
        # This is asked at every key, so the journal is searched only when the settings are new.
        if self._settings is not self._book.settings:
            self._settings, self._changes = self._book.settings, self._book.changes_to("exchange")
            self._before_merge = self._sent_before_merge()
        return self._changes
