"""The message going out and the speed: what every keyer has in common."""

from radio.i18n import _
from radio.keyers import morse
from radio.spec import SPEEDS, KeyerSpec, RadioOptions
from radio.status import DeviceStatus, StatusEvents

MOST_WAITING = 250  # letters, about two minutes: a held key must not queue up an hour of CW


class Keyer:
    """On its own this is "no keyer": it remembers the speed and sends nothing."""

    speeds = SPEEDS

    def __init__(self, options: RadioOptions, bulletin: StatusEvents) -> None:
        self.sending = False
        self._options = options
        self._bulletin = bulletin
        self._link: DeviceStatus | None = None
        self._letters: list[str] = []
        self._sent = 0
        self.wpm = self._clamp(options.wpm)

    @property
    def link(self) -> DeviceStatus | None:
        return self._link

    @property
    def sent_text(self) -> str:
        return "".join(self._letters[: self._sent])

    @property
    def unsent_text(self) -> str:
        return "".join(self._letters[self._sent :]) if self.sending else ""

    def send(self, text: str) -> None:
        letters = morse.letters(text)
        waiting = len(self._letters) - self._sent if self.sending else 0
        if self.link is None:
            self._bulletin.post(_("Not sent: no keyer is set up."))
        elif not self.link.ok:
            self._bulletin.post(_("Not sent: {problem}").format(problem=self.link.problem))
        elif waiting + len(letters) > MOST_WAITING:
            self._bulletin.post(_("Not sent: that is too much CW at once."))
        elif letters:
            if self.sending:
                letters.insert(0, " ")
            else:
                self.forget()
            self._letters += letters
            self.sending = True
            self._queue(letters)
            self._bulletin.changed()

    def stop(self) -> None:
        # Also when idle: the device may be slower than our estimate of it.
        self.sending = False
        self._abort()
        self._bulletin.changed()

    def forget(self) -> None:
        self._letters, self._sent = [], 0
        self._bulletin.changed()

    def set_speed(self, wpm: int) -> None:
        self.wpm = self._clamp(wpm)
        if self.link and self.link.ok:
            self._tell_speed()
        self._bulletin.changed()

    def up(self) -> None:
        self._link = DeviceStatus(True)
        self._bulletin.changed()

    def down(self, problem: str) -> None:
        self._link = DeviceStatus(False, problem)
        self._cut_short(problem)
        self._bulletin.changed()

    def _cut_short(self, problem: str) -> None:
        if self.sending:
            self.stop()
            self._bulletin.post(_("CW stopped: {problem}").format(problem=problem))

    def _clamp(self, wpm: int) -> int:
        return max(SPEEDS[0], self.speeds[0], min(wpm, self.speeds[1]))

    def _queue(self, letters: list[str]) -> None:
        """Hand newly added letters to the device."""

    def _abort(self) -> None:
        """Silence the device at once, without raising."""

    def _tell_speed(self) -> None:
        """Pass `wpm` on to the device."""


class PortKeyer(Keyer):
    """A keyer at the end of a port or socket, down until that has been opened."""

    def __init__(self, spec: KeyerSpec, options: RadioOptions, bulletin: StatusEvents) -> None:
        super().__init__(options, bulletin)
        self._spec = spec
        self._link = DeviceStatus(False, _("Connecting to the keyer."))
