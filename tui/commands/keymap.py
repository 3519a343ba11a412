"""Which key does what: the table's own keys, a preset, then the `[keys]` settings."""

from rules.common.errors import not_one_of, suggestion
from rules.common.i18n import _
from rules.loader.toml_table import TomlTable
from tui.commands.table import ACTIONS, KeyScope
from tui.operating.tuning import typed_qsy
from tui.terminal.key_decoder import NAMED_KEYS

Keymap = dict[str, str]
"""The command that each key runs."""

PRESETS: dict[str, Keymap] = {
    "noroshi": {},
    "zlog": {
        **{"tab": "answer", " ": "next", "down": "thank", ";": "thank", "ctrl+k": "wipe"},
        **{"ctrl+z": "autocq", "f4": "worked", "f5": "again", "f6": "cw {call}?", "f7": "mycall"},
        **{"f8": "number", "ctrl+x": "keyboard"},
    },
}
# Without these nothing could be typed, logged or stopped.
_FIXED = {"enter", "backspace", "left", "right", "ctrl+c"}
_FREE_SIGNS = set("!\"#$%&'()*+;<=>?@[\\]^_`{|}~ ")
_SHOWN = {" ": "Space", "pageup": "PgUp", "pagedown": "PgDn"}


def read_keymap(settings: TomlTable) -> Keymap:
    table = settings.table("keys")
    keys = {key: action.name for action in ACTIONS.values() for key in action.keys.split()}
    keys |= PRESETS[table.word("preset", PRESETS, "noroshi")]
    for name in (name for name in table if name != "preset"):
        key, command = name.lower().replace("space", " "), table.get(name, str).strip().lstrip(":")
        if key not in (NAMED_KEYS - _FIXED) | _FREE_SIGNS:
            problem = _("This key cannot be given an action.")
            raise table.error(name, problem + suggestion(key, {"preset", *NAMED_KEYS - _FIXED}))
        if command and command.split()[0].lower() not in ACTIONS and not typed_qsy(command):
            raise table.error(name, not_one_of(command.split()[0], ACTIONS))
        keys[key] = command
    return {key: command for key, command in keys.items() if command}


def scope_of(command: str) -> KeyScope:
    """Return where the key of a command in the key map works."""
    return ACTIONS.get(command.split()[0].lower(), ACTIONS["qsy"]).scope


def keys_of(keymap: Keymap, name: str) -> list[str]:
    """Return the keys of a command, as they are written on a keyboard."""
    return [_SHOWN.get(key, key.title()) for key, command in keymap.items() if command == name]
