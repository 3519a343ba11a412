"""A simulated WinKeyer."""

from pathlib import Path

from radio.sim.device import Device

PARAMETERS = {0x00: 1, 0x02: 1, 0x04: 2, 0x05: 3, 0x09: 1, 0x0B: 1, 0x0E: 1, 0x18: 1, 0x1B: 2}
VERSION = 23
FULL_AT = 20


class WinKeyerSim(Device):
    """A WinKeyer 2 that accepts the host-mode commands that Noroshi uses."""

    def __init__(self, path: Path) -> None:
        super().__init__("winkeyer", path)
        self.host_mode = False
        self.pins = 0
        self.ptt_delays = (0, 0)  # lead and tail, in 10 ms
        self.lowest_wpm = 5  # of the speed knob
        self._reported = 0xC0

    def touch_paddle(self) -> None:
        """Interrupt the message as a touch of the paddle does."""
        self.air.stop_cw()
        self.emit(b"\xc6\xc0")

    def turn_knob(self, steps: int) -> None:
        """Turn the speed knob to so many WPM above its lowest speed."""
        self.emit(bytes([0x80 | steps]))

    def consume(self, data: bytes) -> bytes:
        while data:
            length = 3 if data[:2] == b"\x00\x04" else 1 + PARAMETERS.get(data[0], 0)
            if len(data) < length:
                break
            command, data = list(data[:length]), data[length:]
            if command[0] == 0x00:
                self._admin_command(command[1:])
            elif self.host_mode:
                self._host_command(command)
        return data

    def tick(self) -> None:
        if self.host_mode and self._status() != self._reported:
            self._report()

    def _admin_command(self, command: list[int]) -> None:
        match command:
            case [0x02]:
                self.host_mode = True
                self.answer(bytes([VERSION]))
            case [0x01] | [0x03]:
                self.host_mode = False
            case [0x04, byte]:
                self.answer(bytes([byte]))

    def _host_command(self, command: list[int]) -> None:
        match command:
            case [0x02, wpm]:
                self.air.wpm = wpm
            case [0x04, lead, tail]:
                self.ptt_delays = (lead, tail)
            case [0x05, lowest, _range, _unused]:
                self.lowest_wpm = lowest
                self.turn_knob(0)
            case [0x09, pins]:
                self.pins = pins
            case [0x0A]:
                self.air.stop_cw()
            case [0x15]:
                self._report()
            case [0x1B, first, second] if self.pins & 0x0C:
                self.air.key([f"<{first:c}{second:c}>"])
            case [letter] if letter >= 0x20 and self.pins & 0x0C:
                self.air.key(chr(letter))

    def _status(self) -> int:
        return 0xC0 | 0x04 * self.transmitting | (self.air.waiting >= FULL_AT)

    def _report(self) -> None:
        self._reported = self._status()
        self.answer(bytes([self._reported]))
