"""The QSO that is being typed."""

import os
from collections.abc import Mapping
from typing import Any

from rules.model.calls import MAX_CALL
from rules.model.exchange import MAX_NUMBER
from tui.operating.field import Field

_NOTES = ("token", "focus", "memo", "rst_sent", "call_as_sent", "called", "serial_as_sent")


class Draft:
    def __init__(self, focus: str = "call") -> None:
        self.token = os.urandom(8).hex()
        """The end of the QSO's id, so that a second try after a failed write cannot double it."""
        self.fields = {
            "time": Field(limit=16),
            "call": Field(limit=MAX_CALL),
            "working": Field(limit=MAX_CALL),
            "rcvd": Field(limit=MAX_NUMBER + 4),
        }
        self.focus = focus
        self.memo = self.rst_sent = ""
        self.call_as_sent = self.called = ""
        """The call that was answered when running, or called in S&P."""
        self.serial_as_sent = ""
        """Once it has gone out it stands, though another position logs meanwhile."""
        self.no_prefill_for = ""
        self._doubts: set[str] = set()

    @property
    def call(self) -> str:
        return self.fields["call"].text

    @property
    def rcvd(self) -> str:
        return self.fields["rcvd"].text.strip()

    @property
    def is_empty(self) -> bool:
        return not any(field.text for field in self.fields.values())

    def is_news(self, doubt: str) -> bool:
        """True the first time only: a doubt that has been shown may be overruled."""
        known = doubt in self._doubts
        self._doubts.add(doubt)
        return not known

    def to_state(self) -> dict[str, Any]:
        notes = {name: getattr(self, name) for name in _NOTES}
        return {name: field.text for name, field in self.fields.items()} | notes

    def restore(self, state: Mapping[str, Any]) -> None:
        for name, field in self.fields.items():
            field.set(str(state[name]))
        for name in _NOTES:
            setattr(self, name, str(state[name]))
        self.focus = self.focus if self.focus in self.fields else "call"
