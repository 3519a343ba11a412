"""Lets the operator complete a call while it is being keyed."""

from rules.common.i18n import _
from rules.model.exchange import MAX_NUMBER, Exchange
from tui.operating.draft import Draft
from tui.operating.notifier import Notifier
from tui.operating.radio_control import RadioControl
from tui.text.lines import TextStyle


class KeyedCall:
    """Follows a draft's call from the moment that it is given to the keyer.

    Letters that are typed into the empty number field while the call is going out join the call,
    and the keyer is told of them.
    """

    def __init__(
        self, draft: Draft, radio: RadioControl, exchange: Exchange, notifier: Notifier
    ) -> None:
        self.draft = draft
        self._hardware, self._tuning = radio.hardware, radio.tuning
        self._exchange, self._notifier = exchange, notifier
        self._marked = self._keyed = self._noted = self._stem = draft.call
        self._typed = ""
        """What has been shared out between the end of the call `_stem` and the number."""
        self._in_time = 0
        self._is_closed = False
        self._hardware.mark_call(draft.call)

    def take(self, key: str) -> bool:
        """Type a key that may belong to the call. Returns False for any other key."""
        is_character = len(key) == 1 and key.isascii() and (key.isalnum() or key == "/")
        is_going_out = self._hardware.is_sending_call
        if not self._is_as_typed() or len(self._typed) > MAX_NUMBER:
            self._stem, self._typed = self.draft.call, ""
        self._is_closed |= key == " "
        if self._is_closed or not self._is_as_typed():
            return False
        if key == "backspace" and self._typed:
            self._typed = self._typed[:-1]
            self._in_time = min(self._in_time, len(self._typed))
        elif is_character and (self._typed or (is_going_out and not key.isdigit())):
            self._typed += key.upper()
            self._in_time = len(self._typed) if is_going_out else self._in_time
        else:
            return False
        self._share_out()
        self._tell_keyer()
        return True

    def follow_edit(self) -> None:
        """Key whatever has been added to the call in its own field."""
        if self._hardware.is_sending_call and self.draft.call.startswith(self._marked):
            self._tell_keyer()

    def _is_as_typed(self) -> bool:
        """Whether the fields hold just what was shared out, with the cursor after it."""
        draft, number = self.draft, self.draft.fields["rcvd"]
        is_at_end = draft.focus == "rcvd" and number.cursor == len(number.text)
        return is_at_end and not draft.rst and draft.call + number.text == self._stem + self._typed

    def _share_out(self) -> None:
        from tui.operating.call_ending import ending_length

        stem, typed = self._stem, self._typed
        length = ending_length(stem, typed, self._in_time, self._exchange, self._tuning.band)
        self.draft.fields["call"].set(stem + typed[:length])
        self.draft.fields["rcvd"].set(typed[length:])

    def _tell_keyer(self) -> None:
        draft, call = self.draft, self.draft.call
        if call == self._noted:
            return
        is_longer, self._noted = len(call) > len(self._noted), call
        ending = call.removeprefix(self._marked)
        if call.startswith(self._marked) and self._hardware.extend_call(ending):
            if draft.call_as_sent == self._keyed:
                draft.call_as_sent = call
            self._keyed = call
            if is_longer:
                text = _("{letters} joins the call: sending {call}.")
                self._notifier.notify(text.format(letters=ending, call=call))
        elif call != self._keyed:
            text = _("The keyer could not change {keyed}. TU will correct it to {call}.")
            self._notifier.notify(text.format(keyed=self._keyed, call=call), TextStyle.WARNING)
