"""Reads a zLog contest definition: a `.cfg` file and the `.dat` list that it names."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from unicodedata import normalize

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, decode, half_width, one_line, read_file

MAX_DEFINITION = 1 << 20

Row = dict[str, object]
"""A table of a rule file, before it is written as TOML."""

_TYPICAL_KEYS = ("dat", "power", "sendnr", "mycall", "pxmulti", "cut", "mode", "f1_a", "nomulti")
_NUMBER_KEYS = ("cut", "lcut", "tail", "ltail", "locmin", "starttime", "period")
_NUMBER = re.compile("[-+]?[0-9]{1,3}")
_CODE = re.compile("[A-Z0-9/]{1,10}")
_MAX_SETTINGS = 1_000


@dataclass
class ZlogDefinition:
    """The contents of a zLog `.cfg` file and its `.dat` list."""

    name: str = ""
    lines: list[tuple[str, str]] = field(default_factory=list)
    """Each lower-case key with its value. Some keys add up when they are repeated."""
    places: dict[tuple[str, ...], str] = field(default_factory=dict)
    """The `.dat` list: a name for each code, or for several codes that are one multiplier."""
    problems: list[str] = field(default_factory=list)
    """What could not be read or carried over."""

    @cached_property
    def settings(self) -> dict[str, str]:
        """The last value of each key."""
        return dict(self.lines)

    @cached_property
    def local_starts(self) -> list[str]:
        """What the number of a local station begins with."""
        return [start for start in self.items("local") if re.fullmatch("[A-Z0-9]{1,10}", start)]

    def word(self, key: str) -> str:
        return self.settings.get(key, "").lower()

    def is_on(self, key: str, default: bool = False) -> bool:
        return self.word(key) == "on" if key in self.settings else default

    def number(self, key: str) -> int:
        """Return a setting as a number. Anything else is 0, as in zLog."""
        text = self.settings.get(key, "")
        return int(text) if _NUMBER.fullmatch(text) else 0

    def items(self, key: str) -> list[str]:
        """Return the items of a list, from all the lines that have its key."""
        texts = (value.upper() for name, value in self.lines if name == key)
        return list(dict.fromkeys(re.findall('[^, "]+', ",".join(texts))))

    def is_local(self, number: str) -> bool:
        return number.startswith(tuple(self.local_starts)) and len(number) >= self.number("locmin")

    def local_patterns(self) -> list[str]:
        """Return `is_local` as the patterns of a rule file."""
        shortest = min(self.number("locmin"), 15)
        return [start.ljust(shortest, "?") + "*" for start in self.local_starts]


def read_definition(path: Path) -> ZlogDefinition:
    definition = ZlogDefinition()
    for line in _lines(path):
        key, _space, value = half_width(line).partition(";")[0].strip().partition(" ")
        key, value = key.lower(), value.strip()
        if key.startswith("#"):
            definition.name = normalize("NFKC", line).partition(";")[0].strip()[1:].strip()
        elif key == "exit" and value:
            break
        elif key in _NUMBER_KEYS and value and not _NUMBER.fullmatch(value):
            problem = _("{key}: '{value}' is not a number, so zLog ignores the line too.")
            definition.problems.append(problem.format(key=key, value=value[:20]))
        elif value:
            definition.lines.append((key, value))
    if len(definition.lines) > _MAX_SETTINGS:
        message = _("{path} has more than {count} settings, so it is not a zLog definition.")
        raise NoroshiError(message.format(path=path, count=_MAX_SETTINGS))
    if not any(key in _TYPICAL_KEYS or key.startswith("pt") for key in definition.settings):
        raise NoroshiError(_("{path} is not a zLog contest definition (.cfg).").format(path=path))
    if "dat" in definition.settings:
        _read_list(definition, path.parent)
    return definition


def _read_list(definition: ZlogDefinition, folder: Path) -> None:
    """Read the `.dat` list, which is looked for beside the definition and nowhere else."""
    name = re.split(r"[\\/]", definition.settings["dat"])[-1].lower()
    name = name if "." in name else f"{name}.dat"
    path = next((p for p in sorted(folder.iterdir()) if p.name.lower() == name), None)
    if path is None or not path.is_file():
        problem = _("The list {name} is not beside the definition.")
        definition.problems.append(problem.format(name=name))
        return
    seen = set[str]()
    for number, line in enumerate(_lines(path)[1:], 2):
        if "end of file" in line.lower():
            break
        code, _space, place = line.strip().partition(" ")
        codes = dict.fromkeys(filter(None, code_text(code).split(",")))
        if codes and all(map(_CODE.fullmatch, codes)):
            if new := tuple(one for one in codes if one not in seen):
                definition.places[new] = " ".join(place.split())[:60]
                seen.update(new)
        elif code and not code.startswith(";"):
            problem = _("{name}, line {line}: '{word}' is not a code, and is left out.")
            definition.problems.append(problem.format(name=path.name, line=number, word=code[:20]))


def _lines(path: Path) -> list[str]:
    text = decode(read_file(path, MAX_DEFINITION), str(path))
    return [one_line(line).replace("\u3000", " ") for line in text.split("\n")]
