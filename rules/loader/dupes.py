"""Reads the keys of a rule file that say what counts only once: scopes and groups."""

from rules.common.i18n import _
from rules.loader.conditions import bands_of, modes_of
from rules.loader.toml_table import TomlTable
from rules.model.bands import MODES, PHONE_MODES, mode_group

SCOPES = ("band", "mode", "exact_mode", "day", "period")
PLACES = ("their_place", "my_place")
COUNTING_QSOS = ("first", "best", "cw")


def read_scopes(table: TomlTable, key: str, default: tuple[str, ...]) -> tuple[str, ...]:
    """Read a `per` or `once_per` key. The word `contest` stands for no scope at all."""
    known = (*SCOPES, *PLACES) if key == "once_per" else SCOPES
    words = table.words(key, (*known, "contest")) if key in table else default
    return tuple(scope for scope in known if scope in words)


def read_bands_as_one(file: TomlTable) -> dict[str, str]:
    groups = [bands_of(word, file, "bands_as_one") for word in file.words("bands_as_one")]
    if any(len(group) < 2 for group in groups):
        raise file.error("bands_as_one", _("Write a range of bands, like '10.1G-10.4G'."))
    return {band: group[0] for group in groups for band in group}


def read_mode_groups(file: TomlTable, modes: frozenset[str]) -> dict[str, str]:
    """Return the name of each mode's group. Modes that no group lists stay in their usual one."""
    keys: dict[str, str] = {}
    for text in file.words("mode_groups"):
        for mode in modes_of(text, file, "mode_groups") & modes:
            if mode in keys:
                raise file.error("mode_groups", _("'{word}' is defined twice.").format(word=mode))
            keys[mode] = f"listed {text}"
    groups: dict[str, list[str]] = {}
    for mode in (mode for mode in MODES if keys and mode in modes):
        groups.setdefault(keys.get(mode, mode_group(mode)), []).append(mode)
    return {mode: _group_name(group, modes) for group in groups.values() for mode in group}


def _group_name(group: list[str], modes: frozenset[str]) -> str:
    """Name a group as usual if it has all of one kind, or all analogue phone; else by its modes."""
    usual = mode_group(group[0])
    alike = {mode for mode in modes if mode_group(mode) == usual}
    core = alike.intersection(PHONE_MODES) or alike
    return usual if core <= set(group) <= alike else "/".join(group)
