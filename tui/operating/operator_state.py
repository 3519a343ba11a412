"""Who is operating at this position, what they send, and what they last logged."""

from contextlib import suppress

from rules.common.errors import NoroshiError
from rules.model.qso import Qso
from tui.operating.open_log import OpenLog
from tui.operating.own_number import OwnNumber

LOGGED_KEPT = 10


class OperatorState:
    """The operator's call and own number, and this position's latest QSOs."""

    def __init__(self, log: OpenLog) -> None:
        self._log = log
        self.call = ""
        self.number = OwnNumber(log.book)
        self.logged_here: list[str] = []
        """The ids of this position's last few QSOs."""

    @property
    def own_number(self) -> str:
        """What is sent in place of the entry's number, where it is not empty."""
        return self.number.text

    @own_number.setter
    def own_number(self, text: str) -> None:
        self.number.set(text)

    @property
    def last_qso(self) -> Qso | None:
        """The last QSO logged here, or else the log's last if no other position is open."""
        book = self._log.book
        own = filter(None, map(book.get, reversed(self.logged_here)))
        return next(own, None if self._log.peers.others else next(reversed(book.qsos), None))

    def add_logged(self, qso: Qso) -> None:
        self.logged_here = [*self.logged_here[1 - LOGGED_KEPT :], qso.id]

    def change_number(self, typed: str) -> None:
        self.own_number = self._log.book.scorer.numbers_after_change(self.own_number, typed)

    def change_operator(self, call: str, number: str = "") -> None:
        """Hand over to another operator. With no number, they send what they last sent."""
        book = self._log.book
        if number:
            self.change_number(number)
        else:
            self.own_number = ""
            last = next((qso for qso in reversed(book.qsos) if qso.operator == call), None)
            if call and last and self.number.is_personal(last):
                with suppress(NoroshiError):
                    self.change_number(last.sent)
        self.call = call
