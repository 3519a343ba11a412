"""Keying by DTR, RTS or a GPIO pin. The guard process does the timing, away from the screen."""

import asyncio
import contextlib
import errno

from radio.errors import PortLostError, RadioError
from radio.guard.client import Guard
from radio.guard.guard_process import NO_LINE, Lines
from radio.i18n import _
from radio.keyers import morse
from radio.keyers.base import PortKeyer
from radio.ports.channel import Channel

LINES = {"dtr": ("dtr", "rts"), "rts": ("rts", "dtr"), "gpio": ("gpio0", "gpio1")}  # key, PTT
STALL_SECONDS = 1.0  # a guard this late with a letter is killed and the key let up


class LineKeyer(PortKeyer):
    _lines: Lines | None = None
    _guard: Guard | None = None
    _watchdog: asyncio.TimerHandle | None = None
    _after_tail: asyncio.TimerHandle | None = None
    _tag = 0  # tells this message's reports from those of one that was stopped
    _slowest = 0  # WPM in this message; the guard may not have acted on a change yet

    async def open(self) -> Channel:
        spec, options = self._spec, self._options
        if spec.kind == "gpio":
            from radio.ports.gpio import open_gpio

            ptt = options.gpio_ptt_line if options.ptt else None
            return await open_gpio(options.gpio_chip, [spec.line, *([] if ptt is None else [ptt])])
        from radio.ports.serial_port import open_serial

        return await open_serial(spec.device or "", 9600)

    async def serve(self, channel: Channel) -> None:
        key, ptt = LINES[self._spec.kind]
        lead, tail = self._options.ptt_lead_ms / 1000, self._options.ptt_tail_ms / 1000
        if not self._options.ptt:
            ptt, lead, tail = NO_LINE, 0, 0
        self._lines, self._guard = Lines(channel.fd, key, ptt), channel.guard
        self._guard.on_report, self._guard.on_death = self._hear, self._guard_died
        try:
            # Failing here leaves the port open, for it may carry CAT as well.
            try:
                self._lines.drop()
                self._guard.keep("lines", f"{key} {ptt} {lead} {tail}")
            except OSError as error:
                if error.errno not in (errno.ENOTTY, errno.EINVAL):
                    raise PortLostError(_("The key line does not respond.")) from error
                self.down(_("The keyer's port has no DTR or RTS line."))
            except RadioError as error:
                self.down(str(error))
            await asyncio.Event().wait()
        finally:
            self._abort()
            self._guard.on_report = lambda line: None
            self._lines = self._guard = None

    def _queue(self, letters: list[str]) -> None:
        if self._guard:
            patterns = " ".join(morse.CODE.get(letter, "/") for letter in letters)
            self._rest()
            self._tell_speed()
            self._guard.tell(f"key {self._tag} {patterns}")
            if self._watchdog is None:
                self._slowest = self.wpm
                self._watch(self._options.ptt_lead_ms / 1000)

    def _abort(self) -> None:
        self._tag += 1
        if self._guard:
            self._guard.tell("stop")
        if self._lines and (self._watchdog or self._after_tail):
            with contextlib.suppress(OSError):  # in case the guard is in no state to do it
                self._lines.drop()
        self._unwatch()
        self._rest()

    def _rest(self) -> None:
        if self._after_tail:
            self._after_tail.cancel()
            self._after_tail = None

    def _tell_speed(self) -> None:
        if self._guard:
            self._guard.tell(f"speed {self.wpm}")
        if self._watchdog and self.wpm < self._slowest:
            self._slowest = self.wpm
            self._watch()

    def _hear(self, report: str) -> None:
        if report == "ready":
            self.up()
        elif report == f"sent {self._tag}":
            self._sent += 1
            self.sending = self._sent < len(self._letters)
            self._unwatch()
            if self.sending:
                self._watch()
            else:  # PTT must drop even if the guard freezes now
                delay = self._options.ptt_tail_ms / 1000 + STALL_SECONDS
                self._after_tail = asyncio.get_running_loop().call_later(delay, self._abort)
            self._bulletin.changed()

    def _watch(self, extra: float = 0.0) -> None:
        self._unwatch()
        allowed = morse.seconds(self._letters[self._sent], self._slowest) + extra + STALL_SECONDS
        self._watchdog = asyncio.get_running_loop().call_later(allowed, self._overdue)

    def _unwatch(self) -> None:
        if self._watchdog:
            self._watchdog.cancel()
            self._watchdog = None

    def _overdue(self) -> None:
        # If it was the logger that stood still, the guard's reports are about to be read.
        if self._guard:
            self._watchdog = asyncio.get_running_loop().call_later(0.05, self._guard.kill)

    def _guard_died(self) -> None:
        self._abort()
        self.down(_("The keying process ended and is being restarted."))
