"""The QSO that is being typed."""

import os
from collections.abc import Mapping
from typing import Any

from rules.model.calls import MAX_CALL
from rules.model.exchange import MAX_NUMBER
from tui.operating.text_field import CodeField

_SAVED = ("token", "focus", "memo", "rst_sent", "call_as_sent", "called", "serial_as_sent")


class Draft:
    """The fields of the entry line, and what has been sent or asked for this QSO so far."""

    def __init__(self, focus: str = "call") -> None:
        self.token = os.urandom(8).hex()
        """The end of the QSO's id, so that a second try after a failed write cannot double it."""
        self.fields = {
            "time": CodeField(limit=16),
            "call": CodeField(limit=MAX_CALL),
            "working": CodeField(limit=MAX_CALL),
            "rst": CodeField(limit=4),
            "rcvd": CodeField(limit=2 * MAX_NUMBER + MAX_CALL),
        }
        self.focus = focus
        self.memo = self.rst_sent = ""
        self.call_as_sent = self.called = ""
        """The call that was answered when running, or called in S&P."""
        self.serial_as_sent = ""
        """Once it has gone out it stands, though another position logs meanwhile."""
        self.no_prefill_for = ""
        self.queried: set[str] = set()
        """The doubtful values that Enter has queried, and will accept the next time."""

    @property
    def call(self) -> str:
        return self.fields["call"].text

    @property
    def rst(self) -> str:
        return self.fields["rst"].text

    @property
    def rcvd(self) -> str:
        return self.fields["rcvd"].text.strip()

    @property
    def is_empty(self) -> bool:
        return not any(field.text for field in self.fields.values())

    @property
    def is_at_exchange(self) -> bool:
        """Whether the cursor is in the report or the number."""
        return self.focus in ("rst", "rcvd")

    def move_to(self, name: str) -> None:
        """Move the cursor to a field, and there to a character that was missed."""
        self.focus = name
        self.fields[name].offer_gap()

    def to_state(self) -> dict[str, Any]:
        saved = {name: getattr(self, name) for name in _SAVED}
        return {name: field.text for name, field in self.fields.items()} | saved

    def restore(self, state: Mapping[str, Any]) -> None:
        for name, field in self.fields.items():
            field.set(str(state.get(name, "")))  # a file of version 0.1 has no "rst"
        for name in _SAVED:
            setattr(self, name, str(state[name]))
        self.focus = self.focus if self.focus in self.fields else "call"
