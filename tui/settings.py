"""The operator's settings file. docs/settings.md describes every key."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

from logs.storage.folders import config_folder
from radio.errors import RadioError
from rules.common.text import decode, half_width, one_line, read_file, with_txt_fallback
from rules.loader.toml_table import TomlTable

if TYPE_CHECKING:
    from radio.spots.cluster_address import ClusterAddress

MAX_SETTINGS = 1 << 20
LANGUAGES = ("auto", "en", "ja")
THEMES = ("dark", "light")

Changes = Mapping[str, str | int | None]
"""New values by names like `theme` and `radio.wpm`. None removes a key."""

_VALUES = (
    *("language", "theme", "line_drawing", "backup", "master_scp", "gpsd", "debug_log"),
    *("cluster", "spot_minutes"),
)
_SECTIONS = ("radio", "transverters", "sending", "messages", "keys")


@dataclass(frozen=True)
class Settings:
    """The top-level settings, and the file for the modules that read its sections."""

    language: str
    theme: str
    line_drawing: str
    backup: Path | None
    master_scp: Path | None
    debug_log: bool
    gpsd: str
    cluster: str
    spot_minutes: int
    file: TomlTable
    """Each section is checked by the module that uses it."""

    @classmethod
    def parse(cls, text: str = "", source: str = "settings.toml") -> Self:
        return cls._read(TomlTable.parse(text, source))

    def changed(self, changes: Changes) -> Self:
        return self._read(self.file.changed(changes))

    @classmethod
    def _read(cls, file: TomlTable) -> Self:
        file.only(*_VALUES, *_SECTIONS)
        return cls(
            language=file.word("language", LANGUAGES, "auto"),
            theme=file.word("theme", THEMES, "dark"),
            line_drawing=file.word("line_drawing", ("auto", "unicode", "ascii"), "auto"),
            backup=_path(file, "backup"),
            master_scp=_path(file, "master_scp"),
            debug_log=file.get("debug_log", bool, False),
            gpsd=_address(file, "gpsd", gpsd_address),
            cluster=_address(file, "cluster", cluster_address),
            spot_minutes=file.number("spot_minutes", range(1, 721), 30),
            file=file,
        )

    @classmethod
    def load(cls) -> Self:
        path = settings_path()
        if not path.exists():
            return cls.parse()
        return cls.parse(decode(read_file(path, MAX_SETTINGS), str(path)), str(path))


def settings_path() -> Path:
    return with_txt_fallback(config_folder() / "settings.toml")


def unread_settings() -> Path | None:
    """Return `settings.toml.txt`, as Notepad saves it, if it is beside the file that is read."""
    copy = Path(f"{settings_path()}.txt")
    return copy if copy.exists() else None


def gpsd_address(text: str) -> tuple[str, int] | None:
    """Return the host and port in `--gpsd` or in the setting, or None if it is off."""
    if text.lower() in ("", "none"):
        return None
    from radio.spec import parse_gpsd

    return parse_gpsd(half_width(text))


def cluster_address(text: str) -> "ClusterAddress | None":
    """Return the address in `--cluster` or in the setting, or None if it is off."""
    if text.lower() in ("", "none", "off"):
        return None
    from radio.spots.cluster_address import parse_cluster

    return parse_cluster(half_width(text))


def _address(file: TomlTable, key: str, parse: Callable[[str], object]) -> str:
    text = file.get(key, str, "")
    try:
        parse(text)
    except RadioError as error:
        raise file.error(key, str(error)) from error
    return text


def _path(file: TomlTable, key: str) -> Path | None:
    text = one_line(file.get(key, str, ""))
    return Path.home() / text.removeprefix("~/") if text else None
