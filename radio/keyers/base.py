"""The base classes of the keyers, which hold the message being sent and the speed."""

from radio.i18n import _
from radio.keyers import morse
from radio.spec import SPEEDS, KeyerSpec, RadioOptions
from radio.status import DeviceStatus, StatusEvents

MAX_QUEUED_LETTERS = 250  # letters, about two minutes: a held key must not queue up an hour of CW


class Keyer:
    """Queues CW letter by letter and tracks how much of it has gone out.

    A subclass drives its device in `_queue`, `_abort` and `_send_speed`. The class itself stands
    for "no keyer": it remembers the speed and sends nothing.
    """

    speeds = SPEEDS

    def __init__(self, options: RadioOptions, events: StatusEvents) -> None:
        self.sending = False
        self._options = options
        self._events = events
        self._status: DeviceStatus | None = None
        self._letters: list[str] = []
        self._sent_count = 0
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

    def send(self, text: str) -> None:
        """Queue the sendable letters of `text`, or post a notice of why they cannot be sent."""
        letters = morse.letters(text)
        queued = len(self._letters) - self._sent_count if self.sending else 0
        if self.status is None:
            self._events.post(_("Not sent: no keyer is set up."))
        elif not self.status.ok:
            self._events.post(_("Not sent: {problem}").format(problem=self.status.problem))
        elif queued + len(letters) > MAX_QUEUED_LETTERS:
            self._events.post(_("Not sent: that is too much CW at once."))
        elif letters:
            if self.sending:
                letters.insert(0, " ")
            else:
                self.clear_text()
            self._letters += letters
            self.sending = True
            self._queue(letters)
            self._events.changed()

    def stop(self) -> None:
        # Also when idle: the device may be slower than our estimate of it.
        self.sending = False
        self._abort()
        self._events.changed()

    def clear_text(self) -> None:
        """Forget the latest message, so that it is no longer shown as sent."""
        self._letters, self._sent_count = [], 0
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
            self._events.post(_("CW stopped: {problem}").format(problem=problem))

    def _clamp(self, wpm: int) -> int:
        return max(SPEEDS[0], self.speeds[0], min(wpm, self.speeds[1]))

    def _queue(self, letters: list[str]) -> None:
        """Hand newly added letters to the device."""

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
