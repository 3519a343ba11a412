"""CW by switching DTR, RTS or a GPIO pin."""

import asyncio
import contextlib
import errno

from radio.errors import PortLostError, RadioError
from radio.guard.client import GuardClient
from radio.guard.guard_process import NO_LINE, OutputLines
from radio.i18n import _
from radio.keyers import morse
from radio.keyers.base import PortKeyer
from radio.ports.channel import Channel

LINES = {"dtr": ("dtr", "rts"), "rts": ("rts", "dtr"), "gpio": ("gpio0", "gpio1")}  # key, PTT
STALL_SECONDS = 1.0  # a guard this late with a letter is killed and the key let up


class LineKeyer(PortKeyer):
    """Keys a line through the guard process, whose timing the screen cannot disturb.

    A watchdog kills a guard that falls behind, and the lines are then lowered from here.
    """

    _lines: OutputLines | None = None
    _guard: GuardClient | None = None
    _watchdog: asyncio.TimerHandle | None = None
    _ptt_timer: asyncio.TimerHandle | None = None
    _message_tag = 0  # tells this message's reports from those of one that was stopped
    _slowest_wpm = 0  # WPM in this message; the guard may not have acted on a change yet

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
        self._lines, self._guard = OutputLines(channel.fd, key, ptt), channel.guard
        self._guard.on_report, self._guard.on_death = self._on_report, self._on_guard_death
        try:
            # Failing here leaves the port open, for it may carry CAT as well.
            try:
                self._lines.drop()
                self._guard.set_standing("lines", f"{key} {ptt} {lead} {tail}")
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

    def _can_change(self, position: int) -> bool:
        if self._guard:
            self._guard.read_reports()
        return self.sending and position > self._sent_count

    def _queue(self, letters: list[str], dropped: int) -> None:
        if self._guard:
            patterns = " ".join(morse.CODE.get(letter, "/") for letter in letters)
            self._cancel_ptt_timer()
            self._send_speed()
            self._guard.send(f"key {self._message_tag} {dropped} {patterns}")
            if self._watchdog is None:
                self._slowest_wpm = self.wpm
                self._start_watchdog(self._options.ptt_lead_ms / 1000)

    def _abort(self) -> None:
        self._message_tag += 1
        if self._guard:
            self._guard.send("stop")
        if self._lines and (self._watchdog or self._ptt_timer):
            with contextlib.suppress(OSError):  # in case the guard is in no state to do it
                self._lines.drop()
        self._cancel_watchdog()
        self._cancel_ptt_timer()

    def _cancel_ptt_timer(self) -> None:
        if self._ptt_timer:
            self._ptt_timer.cancel()
            self._ptt_timer = None

    def _send_speed(self) -> None:
        if self._guard:
            self._guard.send(f"speed {self.wpm}")
        if self._watchdog and self.wpm < self._slowest_wpm:
            self._slowest_wpm = self.wpm
            self._start_watchdog()

    def _on_report(self, report: str) -> None:
        if report == "ready":
            self.up()
        elif report == f"sent {self._message_tag}":
            self._sent_count += 1
            self._cancel_watchdog()
            if self._sent_count < len(self._letters):
                self._start_watchdog()
            else:
                self._finish()
                # PTT must drop even if the guard freezes now.
                delay = self._options.ptt_tail_ms / 1000 + STALL_SECONDS
                self._ptt_timer = asyncio.get_running_loop().call_later(delay, self._abort)
            self._events.changed()
        elif report == f"late {self._message_tag}":
            self.stop()
            self._events.post(_("CW stopped: the change came too late."))

    def _start_watchdog(self, extra: float = 0.0) -> None:
        self._cancel_watchdog()
        letter = self._letters[self._sent_count]
        allowed = morse.seconds(letter, self._slowest_wpm) + extra + STALL_SECONDS
        self._watchdog = asyncio.get_running_loop().call_later(allowed, self._on_overdue)

    def _cancel_watchdog(self) -> None:
        if self._watchdog:
            self._watchdog.cancel()
            self._watchdog = None

    def _on_overdue(self) -> None:
        # If it was the logger that stood still, the guard's reports are about to be read.
        if self._guard:
            self._watchdog = asyncio.get_running_loop().call_later(0.05, self._guard.kill)

    def _on_guard_death(self) -> None:
        self._abort()
        self.down(_("The keying process ended and is being restarted."))
