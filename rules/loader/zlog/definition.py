"""Reads a zLog contest definition: a `.cfg` file and the `.dat` list that it names."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from unicodedata import normalize

from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, decode, half_width, one_line, read_file

MAX_DEFINITION = 1 << 20

_TYPICAL_KEYS = ("dat", "power", "sendnr", "mycall", "pxmulti", "cut", "mode", "f1_a", "nomulti")


@dataclass
class ZlogDefinition:
    """The contents of a zLog `.cfg` file and its `.dat` list."""

    name: str = ""
    settings: dict[str, str] = field(default_factory=dict)
    """By lower-case key."""
    places: dict[str, str] = field(default_factory=dict)
    """The `.dat` list: a name for each code."""
    problems: list[str] = field(default_factory=list)

    def is_on(self, key: str, default: bool = False) -> bool:
        return {"on": True, "off": False}.get(self.settings.get(key, "").lower(), default)

    def number(self, key: str) -> int:
        """Return a setting as a number. Anything else is 0, as in zLog."""
        text = self.settings.get(key, "")
        return int(text) if re.fullmatch("-?[0-9]{1,2}", text) else 0

    def items(self, key: str) -> list[str]:
        """Return the items of a comma-separated setting."""
        return [item for item in code_text(self.settings.get(key, "")).split(",") if item]


def read_definition(path: Path) -> ZlogDefinition:
    definition = ZlogDefinition()
    for line in _lines(path):
        key, _space, value = half_width(line).partition(";")[0].strip().partition(" ")
        if key.startswith("#"):
            definition.name = normalize("NFKC", line).partition(";")[0].strip()[1:].strip()
        elif key.lower() == "exit":
            break
        elif value.strip():
            definition.settings[key.lower()] = value.strip()
    if not any(key in _TYPICAL_KEYS or key.startswith("pt") for key in definition.settings):
        raise NoroshiError(_("{path} is not a zLog contest definition (.cfg).").format(path=path))
    if "dat" in definition.settings:
        _read_list(definition, path.parent)
    return definition


def _read_list(definition: ZlogDefinition, folder: Path) -> None:
    """Read the `.dat` list, which is looked for beside the definition and nowhere else."""
    name = re.split(r"[\\/]", definition.settings["dat"])[-1].lower()
    name = name.removesuffix(".dat") + ".dat"
    path = next((p for p in sorted(folder.iterdir()) if p.name.lower() == name), None)
    if path is None or not path.is_file():
        problem = _("The list {name} is not beside the definition, so any number is taken.")
        definition.problems.append(problem.format(name=name))
        return
    for number, line in enumerate(_lines(path)[1:], 2):
        if "end of file" in line.lower():
            break
        code, _space, place = line.strip().partition(" ")
        if re.fullmatch("[A-Z0-9/]{1,10}", code_text(code)):
            definition.places.setdefault(code_text(code), " ".join(place.split())[:60])
        elif code and not code.startswith(";"):
            problem = _("{name}, line {line}: '{word}' is not a code, and is left out.")
            definition.problems.append(problem.format(name=path.name, line=number, word=code[:20]))


def _lines(path: Path) -> list[str]:
    text = decode(read_file(path, MAX_DEFINITION), str(path))
    return [one_line(line).replace("\u3000", " ") for line in text.split("\n")]
