"""Parses the rig, keyer and radio options given on the command line or in the settings."""

from dataclasses import dataclass, fields

from radio.errors import RadioError
from radio.i18n import _
from radio.rig_models import MODELS, OTHER_NAMES, RIGCTLD, SIM, RigModel

SPEEDS = (5, 60)
BAUDS = (300, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400)
GPSD_PORT = 2947
RIG_SYNTAX = "MODEL:DEVICE[:BAUD], rigctld:HOST:PORT, sim"
KEYER_SYNTAX = "rig, dtr:DEVICE, rts:DEVICE, winkeyer:DEVICE, cwdaemon:HOST:PORT, gpio:LINE, sim"
KEYER_KINDS = tuple(form.partition(":")[0] for form in KEYER_SYNTAX.split(", "))

RANGES = {
    "wpm": SPEEDS,
    "civ_address": (0x01, 0xDF),
    "ptt_lead_ms": (0, 1000),
    "ptt_tail_ms": (0, 2000),
    "gpio_ptt_line": (0, 511),
    "voice_limit_s": (1, 120),
}


@dataclass(frozen=True)
class RigSpec:
    """A rig's model and its serial port or network address."""

    model: RigModel
    device: str | None = None
    baud: int = 0
    host: str = ""
    port: int = 0

    def __str__(self) -> str:
        location = (self.device, self.baud, _bracketed(self.host), self.port)
        return ":".join(str(part) for part in (self.model.name, *location) if part)


@dataclass(frozen=True)
class KeyerSpec:
    """A keyer's kind and its serial port, network address or GPIO line."""

    kind: str
    device: str | None = None  # for GPIO, "gpio:LINE"
    host: str = ""
    port: int = 0
    line: int = 0

    def __str__(self) -> str:
        if self.kind == "gpio":
            return f"gpio:{self.line}"
        location = (self.device, _bracketed(self.host), self.port)
        return ":".join(str(part) for part in (self.kind, *location) if part)


@dataclass(frozen=True)
class RadioOptions:
    """The `[radio]` table of the settings; docs/radio.md explains each key."""

    wpm: int = 24
    civ_address: int | None = None
    cat_rts: bool = False
    overwrite_keyer_memory: bool = False
    ptt: bool = False
    ptt_lead_ms: int = 30
    ptt_tail_ms: int = 100
    winkeyer_dtr: bool = True
    gpio_chip: str | None = None
    gpio_ptt_line: int | None = None
    voice: bool = True
    voice_limit_s: int = 30

    def __post_init__(self) -> None:
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if value is None and field.default is None:
                continue
            if name in RANGES:
                low, high = RANGES[name]
                if type(value) is not int or not low <= value <= high:
                    problem = _("{name} must be a whole number from {low} to {high}.")
                    raise RadioError(problem.format(name=name, low=low, high=high))
            elif isinstance(field.default, bool):
                if not isinstance(value, bool):
                    raise RadioError(_("{name} must be true or false.").format(name=name))
            elif not isinstance(value, str) or not value.isprintable():
                raise RadioError(_("{name} must be text in quotes.").format(name=name))


def parse_rig(text: str) -> RigSpec:
    """Parse a rig written as in RIG_SYNTAX, or raise RadioError."""
    name, rest = _split_kind(text)
    if name == "sim" and not rest:
        return RigSpec(SIM)
    if name == "rigctld":
        host, port = _parse_address(name, rest, 4532)
        return RigSpec(RIGCTLD, host=host, port=port)
    known = MODELS | {other: MODELS[usual] for other, usual in OTHER_NAMES.items()}
    model = {key.replace("-", ""): row for key, row in known.items()}.get(name.replace("-", ""))
    if model is None:
        problem = _("Unknown rig {text!r}: write {forms}, with one of the models {models}.")
        raise RadioError(problem.format(text=text, forms=RIG_SYNTAX, models=", ".join(MODELS)))
    # by-path names contain colons too, but never end in a colon and bare digits.
    device, colon, last = rest.rpartition(":")
    if not (colon and _is_number(last)):
        return RigSpec(model, _checked_device(name, rest), model.baud)
    if int(last) not in BAUDS:
        problem = _("{baud} is not a baud rate: use one of {bauds}.")
        raise RadioError(problem.format(baud=last, bauds=", ".join(map(str, BAUDS))))
    return RigSpec(model, _checked_device(name, device), int(last))


def parse_keyer(text: str) -> KeyerSpec:
    """Parse a keyer written as in KEYER_SYNTAX, or raise RadioError."""
    kind, rest = _split_kind(text)
    if kind in ("rig", "sim") and not rest:
        return KeyerSpec(kind)
    if kind in ("dtr", "rts", "winkeyer"):
        return KeyerSpec(kind, _checked_device(kind, rest))
    if kind == "cwdaemon":
        host, port = _parse_address(kind, rest, 6789)
        return KeyerSpec(kind, host=host, port=port)
    if kind == "gpio" and _is_number(rest):
        return KeyerSpec(kind, f"gpio:{int(rest)}", line=int(rest))
    problem = _("Unknown keyer {text!r}: write one of {forms}.")
    raise RadioError(problem.format(text=text, forms=KEYER_SYNTAX))


def parse_gpsd(text: str) -> tuple[str, int]:
    """Return the host and port of gpsd, or raise RadioError. The port may be left out."""
    text = text.strip()
    has_port = ":" in text.rpartition("]")[2]
    try:
        return _parse_address("gpsd", text if has_port else f"{text}:{GPSD_PORT}", GPSD_PORT)
    except RadioError:
        raise RadioError(_("gpsd needs HOST:PORT, as in localhost:2947.")) from None


def _split_kind(text: str) -> tuple[str, str]:
    head, _colon, rest = text.strip().partition(":")
    return head.lower(), rest


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10


def _checked_device(name: str, path: str) -> str:
    if "/" not in path or not path.isprintable():
        problem = _("{name} needs the path of its port, as in {name}:/dev/ttyUSB0.")
        raise RadioError(problem.format(name=name))
    return path


def _parse_address(name: str, text: str, default_port: int) -> tuple[str, int]:
    host, _colon, port = text.rpartition(":")
    host = host.removeprefix("[").removesuffix("]")
    if not (host and host.isprintable() and _is_number(port) and 0 < int(port) < 65536):
        problem = _("{name} needs HOST:PORT, as in {name}:localhost:{port}.")
        raise RadioError(problem.format(name=name, port=default_port))
    return host, int(port)


def _bracketed(host: str) -> str:
    return f"[{host}]" if ":" in host else host
