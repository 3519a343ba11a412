"""Simulated rigs with text CAT: Yaesu, Kenwood and Elecraft."""

import re
from collections.abc import Callable
from typing import ClassVar

from radio.sim.device import RigSim

# A pattern for a whole command, and its effect; False means that the rig refuses.
Handlers = dict[str, Callable[..., bool | None]]
COMMON_MODES = {"LSB": "1", "USB": "2", "CW": "3", "FM": "4", "AM": "5", "RTTY": "6"}
PLAIN_PROSIGNS = {"+": "<AR>", "=": "<BT>", "(": "<KN>"}


class AsciiSim(RigSim):
    """The base of the simulated rigs whose commands end in a semicolon."""

    # Settings that Hamlib asks for and may write back.
    menus: ClassVar[dict[str, str]] = {}

    def values(self) -> dict[str, str]:
        """Return the current answer to each query."""
        raise NotImplementedError

    def handlers(self) -> Handlers:
        """Return the commands that the rig accepts."""
        raise NotImplementedError

    def mode_codes(self) -> dict[str, str]:
        """Return the rig's code for each mode."""
        raise NotImplementedError

    def consume(self, data: bytes) -> bytes:
        *commands, rest = data.split(b";")
        for command in commands:
            if reply := "?" if self.confused else self._reply(command.decode("latin-1")):
                self.answer(reply.encode() + b";")
        return rest

    def _reply(self, command: str) -> str:
        values = {"ID": self.model.ids[0], "KS": f"{self.air.wpm:03d}", "AI": "0", "PS": "1"}
        values |= self.menus | self.values()
        if command in values:
            return command + values[command]
        handlers: Handlers = {r"KS(\d{3})": lambda wpm: setattr(self.air, "wpm", int(wpm))}
        for pattern, effect in (handlers | self.handlers()).items():
            if found := re.fullmatch(pattern, command):
                return "?" if effect(*found.groups()) is False else ""
        return "" if command.startswith(("AI", *self.menus)) else "?"

    def _set_mode(self, code: str) -> bool:
        return self.move(mode=next((m for m, c in self.mode_codes().items() if c == code), None))

    def _key(self, text: str, prosigns: dict[str, str]) -> bool:
        if self.mode == "CW":
            self.air.key(prosigns.get(letter, letter) for letter in text)
        return self.mode == "CW"


class YaesuSim(AsciiSim):
    """A simulated Yaesu with text CAT, whose CW goes through keyer memory 1."""

    memory = "THE OWNER'S TEXT"
    menus: ClassVar[dict[str, str]] = {
        "EX032": "1",
        "EX0507": "1",
        "SH0": "10",
        "NA0": "0",
    }

    def mode_codes(self) -> dict[str, str]:
        digital_voice = {"ft-991a": {"DV": "E"}, "ftx-1": {"DV": "H"}}.get(self.model.name, {})
        return COMMON_MODES | {"DATA": "C"} | digital_voice

    def values(self) -> dict[str, str]:
        name, codes = self.model.name, self.mode_codes()
        digits, channel = 8 if name == "ft-450d" else 9, "00000" if name == "ftx-1" else "001"
        vfos = [(self.hz, codes[self.mode]), (self.other_hz, codes[self.other_mode])]
        (hz_a, mode_a), (hz_b, mode_b) = vfos[::-1] if self.on_vfo_b else vfos
        values = {
            "FA": f"{hz_a:0{digits}d}",
            "FB": f"{hz_b:0{digits}d}",
            "IF": f"{channel}{hz_a:0{digits}d}+000000{mode_a}00000",
            "OI": f"{channel}{hz_b:0{digits}d}+000000{mode_b}00000",
            "MD0": mode_a,
            "MD1": mode_b,
            "TX": "2" if self.transmitting else "0",
            "FT": f"{self.on_vfo_b if name == 'ftx-1' else self.split:d}",
            "ST": "3" if name == "ft-450d" else f"{self.split:d}",  # the FT-450's tuning step
        }
        return values | ({} if name in ("ft-991a", "ft-891") else {"VS": f"{self.on_vfo_b:d}"})

    def _set_hz(self, vfo: str, hz: str) -> bool:
        if (vfo == "B") == self.on_vfo_b:
            return self.move(hz=int(hz))
        self.other_hz = int(hz)
        return True

    def _set_vfo_mode(self, vfo: str, code: str) -> bool:
        if (vfo == "1") == self.on_vfo_b:
            return self._set_mode(code)
        self.other_mode = next(mode for mode, its in self.mode_codes().items() if its == code)
        return True

    def handlers(self) -> Handlers:
        newer = self.model.name in ("ft-710", "ftx-1")
        digits = 8 if self.model.name == "ft-450d" else 9
        return {
            rf"F([AB])(\d{{{digits}}})": self._set_hz,
            r"MD([01])(.)": self._set_vfo_mode,
            r"(?:FT|ST|VS)\d": lambda: None,
            r"AB|BS\d\d": lambda: None,
            r"TX([01])": lambda on: setattr(self.air, "ptt", on == "1"),
            r"PB0([0-5])": lambda memory: self.air.play(int(memory)),
            r"KM1(.{1,50})": lambda text: setattr(self, "memory", text),
            "KY01" if newer else "KY6": lambda: self._key(self.memory, PLAIN_PROSIGNS),
            "KY00": self.air.stop_cw if newer else lambda: False,
        }


class KenwoodSim(AsciiSim):
    """A simulated Kenwood or Elecraft."""

    menus: ClassVar[dict[str, str]] = {
        "FV": "2.04",
        "FW": "0500",
        "K2": "0",
        "K3": "0",
        "OM": " ------------",
        "RVM": "05.67",
        "BW": "0050",
        "DT": "0",
    }

    @property
    def _is_elecraft(self) -> bool:
        return self.model.name.startswith("k")

    def mode_codes(self) -> dict[str, str]:
        if self._is_elecraft or self.model.name == "qmx":
            return {"DATA" if name == "RTTY" else name: c for name, c in COMMON_MODES.items()}
        return COMMON_MODES | {"DATA": "D" if self.model.name == "ts-890" else "2"}

    def values(self) -> dict[str, str]:
        mode = self.mode_codes()[self.mode]
        used, spare = ("FB", "FA") if self.on_vfo_b else ("FA", "FB")
        is_swapped = self.split and self.transmitting and not self._is_elecraft
        shown = self.other_hz if is_swapped else self.hz
        flags = f"{self.transmitting:d}{mode}{self.on_vfo_b != is_swapped:d}0{self.split:d}"
        rit = "+0.00" if self.model.name == "qmx" else "     +0000"  # as in some of its firmware
        values = {
            used: f"{self.hz:011d}",
            spare: f"{self.other_hz:011d}",
            "IF": f"{shown:011d}{rit}00000{flags}0000",
            "FR": f"{self.on_vfo_b:d}",
            "FT": f"{self.on_vfo_b != self.split:d}",
            "MD": mode,
            "KY": "1" if self.air.waiting > 24 else "0",
        }
        return values | ({"DA": f"{self.mode == 'DATA':d}"} if self.model.name == "ts-590" else {})

    def handlers(self) -> Handlers:
        common: Handlers = {
            ("FB" if self.on_vfo_b else "FA") + r"(\d{11})": lambda hz: self.move(hz=int(hz)),
            r"MD(.)": self._set_mode,
            r"F[RT]\d": lambda: None,
            r"TX\d?": lambda: setattr(self.air, "ptt", True),
            r"RX": self._receive,
        }
        return common | (
            self._elecraft_handlers() if self._is_elecraft else self._kenwood_handlers()
        )

    def _kenwood_handlers(self) -> Handlers:
        prosigns = {"_": "<AR>", ">": "<SK>", "[": "<BT>", "]": "<KN>"}
        if self.model.name == "ts-890":
            return {
                r"KY2(.{1,24})": lambda text: self._key(text, prosigns),
                r"KY0": self.air.stop_cw,
                r"PB01": lambda: None,
                r"PB1([1-6])([05])": lambda memory, go: self.air.play(int(memory) * (go == "5")),
            }
        if self.model.name == "qmx":
            return {}
        stops = {"KY {25}": self.air.stop_cw} if self.model.dialect == "480" else {}
        return stops | {
            # Spaces before the text are skipped, and those after it are heard as one word gap.
            r"KY (.{24})": lambda text: self._key(re.sub(" +$", " ", text).lstrip(), prosigns),
            r"KY0": self.air.stop_cw,
            r"PB([0-4])": lambda memory: self.air.play(int(memory)),
            r"DA([01])": lambda on: on == "0" or self.move(mode="DATA"),
        }

    def _elecraft_handlers(self) -> Handlers:
        keys = ("21", "31", "35", "39") if self.model.name == "k3" else ("19", "27")
        return {
            "KY \x04": self.air.stop_cw,
            r"KY (.{1,24})": lambda text: self._key(text, PLAIN_PROSIGNS | {"*": "<SK>"}),
            r"SWT11": lambda: None,
            f"SWT({'|'.join(keys)})": lambda key: self.air.play(keys.index(key) + 1),
        }

    def _receive(self) -> None:
        self.air.ptt = False
        if self._is_elecraft:
            self.air.play(0)
