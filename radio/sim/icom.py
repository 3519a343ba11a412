"""A simulated Icom."""

import re
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

from radio.sim.device import RigSim

NAMES = {0: "LSB", 1: "USB", 2: "AM", 3: "CW", 4: "RTTY", 5: "FM", 0x17: "DV"}
CODES = {name: code for code, name in NAMES.items()} | {"DATA": 1}
OK, NG = b"\xfb", b"\xfa"
CLOCK_ITEMS = {
    "ic-705": ("0165", "0166", "0170"),
    "ic-7300": ("0094", "0095", "0096"),
    "ic-9700": ("0179", "0180", "0184"),
}
"""The menu items of the date, the time and the UTC offset."""
WITHOUT_25_AND_26 = ("ic-9100", "ic-910", "ic-7200", "ic-7000", "ic-706mkiig", "ic-703")
WITH_TRANSMIT_FREQUENCY = ("ic-705", "ic-7300", "ic-7610", "ic-9700", "ic-905")
WITH_SUB = ("ic-7610", "ic-9700")
DATA_FLAGS = {"ic-7200": 0x04, "ic-910": None, "ic-7000": None, "ic-706mkiig": None, "ic-703": None}
"""The sub-command of 1A that switches data mode, where it is not 06."""
POSITION = "3540800001 013945000001 00040000 0000 000000"
"""Latitude, longitude, altitude, course and speed."""


def _to_bcd(hz: int) -> bytes:
    pairs = (hz // 100**place % 100 for place in range(6 if hz >= 10**10 else 5))
    return bytes(pair // 10 * 16 + pair % 10 for pair in pairs)


def _from_bcd(bcd: bytes) -> int:
    return sum(int(f"{byte:x}") * 100**place for place, byte in enumerate(bcd))


class IcomSim(RigSim):
    """An Icom on CI-V with echo and transceive on, which is the hardest case for a client."""

    echo = True
    old_firmware = False  # without commands 25 and 26
    address: int | None = None  # when changed from the model's own
    utc_offset = timedelta(hours=9)
    clock: Callable[[], datetime] | None = None  # in UTC; by default the computer's
    gps: Callable[[], datetime] | None = None  # in UTC; None without a fix

    def turn(self, hz: int | None = None, mode: str | None = None) -> None:
        super().turn(hz, mode)
        if self._thread and not self.silent:
            self._send_frame(0x00, b"\x00" + _to_bcd(self.hz))

    def consume(self, data: bytes) -> bytes:
        while found := re.search(rb"(?s)\xfe\xfe+([^\xfe])(.)(.+?)\xfd", data):
            data = data[found.end() :]
            if self.echo:
                self.emit(found[0])
            if found[1][0] == (self.address or self.model.address):
                body = found[3]
                self._send_frame(
                    found[2][0], NG if self.confused else self._read(body) or self._execute(body)
                )
        return data

    def _send_frame(self, to: int, body: bytes) -> None:
        self.answer(bytes([0xFE, 0xFE, to, self.address or self.model.address, *body, 0xFD]))

    def _read(self, body: bytes) -> bytes | None:
        name, hz, other_hz = self.model.name, self.hz, self.other_hz
        if self.split and self.transmitting:
            hz, other_hz = other_hz, hz
        modes = [bytes([CODES[mode], mode == "DATA", 1]) for mode in (self.mode, self.other_mode)]
        values = {
            b"\x03": _to_bcd(hz),
            b"\x04": modes[0][::2],
            b"\x0f": bytes([self.split]),
            b"\x1a\x03": b"\x09",
            b"\x1c\x00": bytes([self.transmitting]),
        }
        if flag := DATA_FLAGS.get(name, 0x06):
            values[bytes([0x1A, flag])] = bytes([self.mode == "DATA"] * 2)
        elif name == "ic-910":
            values[b"\x1a\x06"] = b"\x01"  # its RIT is on
        if name in WITH_TRANSMIT_FREQUENCY:
            values[b"\x1c\x03"] = _to_bcd(self.other_hz if self.split else self.hz)
        if name in WITH_SUB and self.on_vfo_b:  # 25 00 and 26 00 are then MAIN
            hz, other_hz, modes = other_hz, hz, modes[::-1]
        values |= {b"\x25\x00": _to_bcd(hz), b"\x25\x01": _to_bcd(other_hz)}
        value = (values | {b"\x26\x00": modes[0], b"\x26\x01": modes[1]}).get(body)
        if (self.old_firmware or name in WITHOUT_25_AND_26) and body[0] in (0x25, 0x26):
            return NG
        value = value or self._read_time(body.hex())
        return None if value is None else body + value

    def _read_time(self, command: str) -> bytes | None:
        if command == "2300" and self.gps and self.model.name == "ic-705":
            return bytes.fromhex(f"{POSITION}{self.gps():%Y%m%d%H%M%S}")
        items = [f"1a05{item}" for item in CLOCK_ITEMS.get(self.model.name, ())]
        if command not in items:
            return None
        local = (self.clock() if self.clock else datetime.now(UTC)) + self.utc_offset
        hours, minutes = divmod(abs(self.utc_offset) // timedelta(minutes=1), 60)
        offset = f"{hours:02}{minutes:02}{self.utc_offset < timedelta(0):02}"
        return bytes.fromhex((f"{local:%Y%m%d}", f"{local:%H%M}", offset)[items.index(command)])

    def _execute(self, body: bytes) -> bytes:
        match list(body):
            case [0x05, *digits] | [0x25, 0x00, *digits]:
                done = self.move(hz=_from_bcd(bytes(digits)))
            case [0x26, 0x00, _, 1, *_]:
                done = self.move(mode="DATA")
            case [0x1A, flag, on, *_] if flag == DATA_FLAGS.get(self.model.name, 0x06):
                done = not on or self.move(mode="DATA")
            case [0x06, code, *_] | [0x26, 0x00, code, *_]:
                done = self.move(mode=NAMES.get(code))
            case [0x07, 0x00 | 0xD0]:
                done = True
            case _:
                done = self._transmit(body)
        return OK if done else NG

    def _transmit(self, body: bytes) -> bool:
        match list(body):
            case [0x14, 0x0C, high, low]:
                self.air.wpm = round(6 + _from_bcd(bytes([low, high])) * 42 / 255)
            case [0x17, 0xFF]:
                self.air.stop_cw()
            case [0x17, *text] if self.model.speeds and self.mode == "CW" and len(text) <= 30:
                parts = re.findall(r"\^..|.", bytes(text).decode("latin-1"))
                self.air.key(f"<{part[1:]}>" if len(part) > 1 else part for part in parts)
            case [0x1C, 0x00, on]:
                self.air.ptt = bool(on)
            case [0x28, 0x00, memory] if self.model.voice_memories:
                self.air.play(memory)
            case _:
                return False
        return True
