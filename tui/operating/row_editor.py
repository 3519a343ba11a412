"""Editing one logged QSO in its own row of the log."""

from logs.journal.logbook import Logbook
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text
from rules.model.calls import looks_usual
from rules.model.qso import Qso
from tui.operating import editing
from tui.operating.own_number import OwnNumber
from tui.operating.text_field import CodeField, TextField, without_ime
from tui.text.lines import StyledText, TextStyle

_MOVES = {"tab": 1, "down": 1, "shift+tab": -1, "up": -1}


class RowEditor:
    """The fields of a QSO as text, in the order that Tab visits them."""

    def __init__(
        self, book: Logbook, qso: Qso, focus: str = "call", own: OwnNumber | None = None
    ) -> None:
        self._book, self.qso, self._own = book, qso, own
        reports = {"rst_rcvd": qso.rst_rcvd, "rst_sent": qso.rst_sent}
        self._original = {
            "call": qso.call,
            **({"working": qso.working} if book.entry.category.swl else {}),
            "rcvd": qso.rcvd,
            "time": f"{qso.jst:%H:%M}",
            "band": qso.band,
            "mode": qso.mode,
            "freq": f"{qso.hz / 1000:.3f}".rstrip("0").rstrip(".") if qso.hz else "",
            **(reports if book.entry.contest.reports else {}),
            "sent": qso.sent,
            "operator": qso.operator,
            "memo": qso.memo,
            "claimed": _("no") if qso.unclaimed else _("yes"),
        }
        codes = {n: CodeField(self._original[n], editing.MAX_MEMO) for n in ("call", "rcvd")}
        self.fields = {
            name: codes.get(name) or TextField(text, editing.MAX_MEMO)
            for name, text in self._original.items()
        }
        for field in codes.values():
            field.offer_gap()
        self.focus = focus if focus in self.fields else "call"
        self._queried_call = ""

    def press(self, key: str) -> bool:
        """Edit the field that has the cursor, or move to another. False for any other key."""
        names, field = list(self.fields), self.fields[self.focus]
        key = key if self.focus == "memo" else without_ime(key)
        if key in _MOVES or (key == " " and self.focus in ("call", "working")):
            self.focus = names[(names.index(self.focus) + _MOVES.get(key, 1)) % len(names)]
        elif self.focus == "claimed":
            if key in (" ", "left", "right"):
                key = "n" if field.text == _("yes") else "y"
            field.set({"y": _("yes"), "n": _("no")}.get(key.lower(), field.text))
            return len(key) == 1
        elif len(key) == 1 and self.focus != "memo":
            field.press(key.upper())
        else:
            return field.press("ctrl+w" if key == "ctrl+u" else key)
        return True

    def save(self) -> StyledText:
        """Write the changes and return a notice. Raises NoroshiError if one is bad.

        Only what was touched is written, so another position's edit of another field survives.
        """
        if not (qso := self._book.get(self.qso.id)):
            return StyledText(_("That QSO has been deleted."), TextStyle.WARNING)
        typed = {
            name: field.text
            for name, field in self.fields.items()
            if field.text.strip() != self._original[name].strip()
        }
        if not typed:
            return StyledText(_("Nothing was changed."))
        if "claimed" in typed:
            typed["claimed"] = "yes" if typed["claimed"] == _("yes") else "no"
        call = code_text(typed.get("call", ""))
        # This is also what the next QSO looks like when it is typed here by mistake.
        if call and call != self._queried_call and not looks_usual(call):
            self._queried_call, self.focus = call, "call"
            text = _("{call} is an unusual call. Enter again saves it; Esc keeps {old}.")
            raise NoroshiError(text.format(call=call, old=self.qso.call))
        editing.correct(self._book, [qso], typed, self._own)
        return editing.what_changed(self._book, [qso])
