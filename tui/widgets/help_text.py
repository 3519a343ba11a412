"""The help, made from the table of actions and the key map."""

from rules.common.i18n import N_, _
from tui.commands.keymap import Keymap, keys_of
from tui.commands.table import ACTIONS, GROUPS
from tui.text.cells import pad
from tui.text.lines import Line, TextStyle, join, labelled, line, paragraphs

_BASICS = (
    N_("Type the call, Space, their number, Enter. With no number: Space, Enter."),
    N_("In place of a call, 7, 430, 7025, cw or fm with Enter changes band, frequency or mode."),
    N_("A command begins with : or , and Tab completes it. N-M is a QSO's number or a run."),
)
_KEY_CELLS, _USAGE_CELLS = 10, 19
_ONE_LINE_FROM = 60  # columns


def help_lines(keymap: Keymap, width: int) -> list[Line]:
    lines = paragraphs([_(text) for text in _BASICS], width)
    for group, actions in GROUPS.items():
        lines += [Line(), line(_(group), TextStyle.HEADING)]
        for action in actions:
            lines += _entry(keys_of(keymap, action.name), action.usage, _(action.help), width)
    if own := [command for command in dict.fromkeys(keymap.values()) if command not in ACTIONS]:
        lines += [Line(), line(_("Your own keys"), TextStyle.HEADING)]
    return lines + [
        one for cmd in own for one in _entry(keys_of(keymap, cmd), f":{cmd}", "", width)
    ]


def _entry(keys: list[str], usage: str, text: str, width: int) -> list[Line]:
    """Put the keys, the command and its help on one line, or on a narrow screen the help below."""
    shown = line(pad(" ".join(keys) + " ", _KEY_CELLS), TextStyle.STRONG)
    if width < _ONE_LINE_FROM:
        below = labelled(line("  "), paragraphs([text], width - 2)) if text else []
        return [join(line(usage, TextStyle.STRONG), "  ", " ".join(keys)), *below]
    start = join(shown, pad(f"{usage} ", _USAGE_CELLS))
    return labelled(start, paragraphs([text], width - start.cells))
