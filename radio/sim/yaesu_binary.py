"""A simulated Yaesu with five-byte CAT."""

from radio.sim.device import RigSim

NAMES = {0: "LSB", 1: "USB", 2: "CW", 4: "AM", 8: "FM", 0x0A: "DATA"}
CODES = {name: code for code, name in NAMES.items()}


class YaesuBinarySim(RigSim):
    """An FT-817 or one of its relatives."""

    acknowledges = True

    def consume(self, data: bytes) -> bytes:
        while len(data) >= 5:
            reply, data = self._reply(data[:4], data[4]), data[5:]
            if reply:
                self.answer(b"\xff" * len(reply) if self.confused else reply)
        return data

    def _reply(self, parameters: bytes, opcode: int) -> bytes:
        match opcode:
            case 0x03:
                return bytes.fromhex(f"{self.hz // 10:08d}{CODES[self.mode]:02x}")
            case 0xBB:  # two bytes of EEPROM; 55h says which VFO is in use
                return bytes([0, parameters[:2] == b"\x00\x54" and self.on_vfo_b])
            case 0xF7:
                return b"\x00" if self.transmitting else b"\xff"
            case 0x01:
                self.move(hz=int(parameters.hex()) * 10)
            case 0x07:
                self.move(mode=NAMES.get(parameters[0]))
            case 0x08 | 0x88:
                self.air.ptt = opcode == 0x08
            case 0x81:
                self.hz, self.other_hz = self.other_hz, self.hz
                self.on_vfo_b = not self.on_vfo_b
        return b"\x00" if self.acknowledges else b""
