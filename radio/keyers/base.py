"""The base classes of the keyers, which hold the message being sent and the speed."""

import time

from radio.i18n import _
from radio.keyers import morse
from radio.spec import SPEEDS, KeyerSpec, RadioOptions
from radio.status import DeviceStatus, StatusEvents

MAX_QUEUED_LETTERS = 250  # about two minutes: a held key must not queue up an hour of CW


class Keyer:
    """Queues CW letter by letter and tracks how much of it has gone out.

    Letters that the device has not taken yet can still be changed, which serves a call that is
    completed while it is keyed, and keyboard CW.

    A subclass drives its device in `_queue`, `_can_change`, `_abort` and `_send_speed`. The class
    itself stands for "no keyer": it remembers the speed and sends nothing.
    """

    speeds = SPEEDS

    def __init__(self, options: RadioOptions, events: StatusEvents) -> None:
        self.sending = False
        self._options = options
        self._events = events
        self._status: DeviceStatus | None = None
        self._letters: list[str] = []
        self._sent_count = 0
        self._message_start = 0
        self._call_spans: list[range] = []  # each place of the marked call in `_letters`
        self._marked_length = 0  # of that call, before anything was added
        self._typed_starts: list[int] = []  # where each piece typed since the last message begins
        self._ended_at = 0.0
        self.wpm = self._clamp(options.wpm)

    @property
    def status(self) -> DeviceStatus | None:
        """The connection status, or None when no keyer is configured."""
        return self._status

    @property
    def sent_text(self) -> str:
        return "".join(self._letters[: self._sent_count])

    @property
    def unsent_text(self) -> str:
        return "".join(self._letters[self._sent_count :]) if self.sending else ""

    @property
    def joins_letters(self) -> bool:
        """Whether a letter that is queued later can follow the one before it without a word gap."""
        return True

    @property
    def is_sending_call(self) -> bool:
        """Whether the marked call is going out, or waits to."""
        spans = self._call_spans
        return self.sending and bool(spans) and self._sent_count < spans[0].stop

    def send(self, text: str) -> None:
        """Queue the sendable letters of `text`, or post a notice of why they cannot be sent."""
        letters = morse.letters(text)
        self._message_start = len(self._letters)
        if self._is_accepted(letters):
            if self.sending:
                letters.insert(0, " ")
            else:
                self.clear_text()
            self._message_start, self._typed_starts = len(self._letters), []
            self._replace_from(len(self._letters), letters)

    def mark_call(self, call: str) -> None:
        """Name the call in the message that was just queued, so that it can be lengthened."""
        letters, start = morse.letters(call), self._message_start
        self._call_spans = morse.find_word(letters, self._letters, start)
        self._marked_length = len(letters)

    def extend_call(self, ending: str) -> bool:
        """Key `ending` straight after the marked call, in place of any earlier ending.

        Returns False, and changes nothing, if it is too late for that.
        """
        if not self.is_sending_call:
            return False
        letters, spans, shift = list(self._letters), [], 0
        added = morse.letters(ending)
        for span in self._call_spans:
            start = span.start + shift
            letters[start + self._marked_length : start + len(span)] = added
            spans.append(range(start, start + self._marked_length + len(added)))
            shift += len(spans[-1]) - len(span)
        position = morse.common_start(letters, self._letters)
        if letters != self._letters:
            if not self._can_change(position):
                return False
            self._call_spans, self._typed_starts = spans, []
            self._replace_from(position, letters[position:])
        return True

    def send_typed(self, text: str) -> bool:
        """Queue a piece of keyboard CW, and return whether it was accepted.

        It joins the piece before it, unless it begins with a space or follows a message.
        """
        letters = morse.letters(text)
        if not self._is_accepted(letters):
            return False
        if not self.sending:
            self._keep_sent_text()
        if self._letters and (text.startswith(" ") or not self._typed_starts):
            pause = time.monotonic() - self._ended_at
            if self.sending or pause < morse.seconds(" ", self.wpm):
                letters.insert(0, " ")
            else:  # the pause has been a word gap
                self._letters.append(" ")
                self._sent_count += 1
        self._typed_starts.append(len(self._letters))
        self._replace_from(len(self._letters), letters)
        return True

    def take_back(self) -> list[str]:
        """Remove the last piece of keyboard CW and return its letters, or none if it has gone."""
        starts = self._typed_starts
        if not (self.sending and starts and self._can_change(starts[-1])):
            return []
        letters = self._letters[starts[-1] :]
        self._replace_from(starts.pop(), [])
        return letters

    def stop(self) -> None:
        # Also when idle: the device may be slower than our estimate of it.
        self.sending = False
        self._abort()
        self._events.changed()

    def clear_text(self) -> None:
        """Forget the latest message, so that it is no longer shown as sent."""
        self._letters, self._sent_count = [], 0
        self._call_spans, self._typed_starts = [], []
        self._events.changed()

    def set_speed(self, wpm: int) -> None:
        self.wpm = self._clamp(wpm)
        if self.status and self.status.ok:
            self._send_speed()
        self._events.changed()

    def up(self) -> None:
        """Mark the device as connected."""
        self._status = DeviceStatus(True)
        self._events.changed()

    def down(self, problem: str) -> None:
        """Mark the device as failed, and stop any message."""
        self._status = DeviceStatus(False, problem)
        self._interrupt(problem)
        self._events.changed()

    def _interrupt(self, problem: str) -> None:
        """Stop the message, if there is one, and tell the operator why."""
        if self.sending:
            self.stop()
            self._events.interrupted(_("CW stopped: {problem}").format(problem=problem))

    def _clamp(self, wpm: int) -> int:
        return max(SPEEDS[0], self.speeds[0], min(wpm, self.speeds[1]))

    def _is_accepted(self, letters: list[str]) -> bool:
        """Whether there are letters and they can be queued. If they cannot, post a notice."""
        queued = len(self._letters) - self._sent_count if self.sending else 0
        if self.status is None:
            self._events.post(_("Not sent: no keyer is set up."))
        elif not self.status.ok:
            self._events.post(_("Not sent: {problem}").format(problem=self.status.problem))
        elif queued + len(letters) > MAX_QUEUED_LETTERS:
            self._events.post(_("Not sent: that is too much CW at once."))
        else:
            return bool(letters)
        return False

    def _keep_sent_text(self) -> None:
        """Begin a new transmission, with the end of the last one still shown as sent."""
        self._letters = self._letters[: self._sent_count][-MAX_QUEUED_LETTERS:]
        self._sent_count, self._call_spans = len(self._letters), []
        # What is kept counts as one piece, which the next may join.
        self._typed_starts = [0] if self._typed_starts else []

    def _replace_from(self, position: int, letters: list[str]) -> None:
        dropped = len(self._letters) - position
        self._letters[position:] = letters
        self.sending = True
        self._queue(letters, dropped)
        self._events.changed()

    def _finish(self) -> None:
        """Note that the last letter, and the gap after it, has gone out."""
        self.sending, self._ended_at = False, time.monotonic()
        self._events.changed()

    def _may_change_at(self, position: int) -> bool:
        """Whether the operator may yet add or remove letters just before this position."""
        spans = self._call_spans
        is_in_call = any(s.start + self._marked_length <= position <= s.stop for s in spans)
        return is_in_call or position in self._typed_starts

    def _can_change(self, position: int) -> bool:
        """Whether the device can still be given other letters from this position on."""
        return False

    def _queue(self, letters: list[str], dropped: int) -> None:
        """Hand new letters to the device, in place of the last `dropped` that were queued."""

    def _abort(self) -> None:
        """Stop the device at once, without raising."""

    def _send_speed(self) -> None:
        """Pass `wpm` on to the device."""


class PortKeyer(Keyer):
    """A keyer on a port or socket of its own. It is down until that has been opened."""

    def __init__(self, spec: KeyerSpec, options: RadioOptions, events: StatusEvents) -> None:
        super().__init__(options, events)
        self._spec = spec
        self._status = DeviceStatus(False, _("Connecting to the keyer."))
