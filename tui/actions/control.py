"""Leads keys and typed commands to the actions, for one open log."""

from collections.abc import Callable

from rules.common.errors import NoroshiError, suggestion
from rules.common.i18n import N_, _
from rules.common.text import half_width
from tui.actions.keymap import keys_of
from tui.actions.request import Request
from tui.actions.table import ACTIONS, GROUPS, Action
from tui.drawing import Line, Look, line
from tui.operating.cautions import cautions
from tui.operating.desk import Desk
from tui.operating.dial import typed_move
from tui.operating.draft import Draft
from tui.operating.field import ascii_twin
from tui.pages.dialogs import Prompt, Reader, paragraphs
from tui.pages.operating import OperatingPage
from tui.pages.stack import Stack
from tui.terminal.keys import STOP
from tui.text.cells import fit, width

_BASICS = (
    N_("Type the call, Space, their number, Enter. With no number: Space, Enter."),
    N_("In place of a call, 7, 430, 7025, cw or fm with Enter changes band, frequency or mode."),
    N_("A command begins with : or , and may be cut short. N-M is a QSO's number or a run."),
)
_SENDING_HINTS = {"cq": "CQ", "exchange": N_("Exch"), "tu": "TU", "mycall": N_("Me")}
_OTHER_HINTS = {"find": N_("Edit"), "dupes": N_("Dupes"), "mults": N_("Mults")}


class Control:
    def __init__(
        self, desk: Desk, stack: Stack, keymap: dict[str, str], other_log: Callable[[], None]
    ) -> None:
        self.desk, self.stack, self._keymap = desk, stack, keymap
        self.other_log: Callable[[], None] = other_log
        self.page = OperatingPage(desk, keymap.__contains__, self._hints)
        self.wiped: Draft | None = None
        self._hint_lines: dict[bool, str] = {}

    def interrupt(self, key: str) -> bool:
        sender = self.desk.sender
        return sender.stop() if key == STOP or sender.cq_count else False

    def is_stop_key(self, key: str) -> bool:
        return self.desk.sender.is_on_air and self._keymap.get(ascii_twin(key)) == "stop"

    def shortcut(self, key: str) -> None:
        key = ascii_twin(key)
        if key in (":", ","):
            self.stack.push(Prompt(self.stack, self.run, _commands_like))
        elif command := self._keymap.get(key):
            action = ACTIONS.get(command.split()[0].lower())
            if self.stack.pages[-1] is self.page or not (action and action.is_for_entry):
                self.run(command, by_key=True)

    def run(self, command: str, by_key: bool = False) -> None:
        word, text = _split(command)
        actions = _named(word)
        # A mode comes before a command that merely begins like it.
        if word not in ACTIONS and typed_move(half_width(command)):
            actions, text = [ACTIONS["qsy"]], command
        if len(actions) != 1:
            raise NoroshiError(
                _commands_like(command)
                if actions
                else _("There is no command {word}.").format(word=word) + suggestion(word, ACTIONS)
            )
        if text and not actions[0].takes:
            raise NoroshiError(_(":{name} takes nothing after it.").format(name=actions[0].name))
        is_cut_short = word != actions[0].name
        actions[0].act(Request(self.desk, self.stack, self, text, by_key or is_cut_short))

    def warnings(self) -> list[str]:
        return cautions(self.desk)

    def on_air(self) -> str:
        station, count = self.desk.station, self.desk.sender.cq_count
        auto = _("Auto-CQ {count}/{limit}").format(count=count, limit=self.desk.sending.cq_repeats)
        going = f"TX> {station.sent_text[-56:]}" if station.sending else ""
        return f"{auto}  {going}".strip() if count else going

    def remember(self) -> None:
        self.desk.remember()

    def help(self) -> None:
        self.stack.push(Reader(self.stack, _("Help"), self._help_lines))

    def _help_lines(self, cells: int) -> list[Line]:
        lines = paragraphs([_(text) for text in _BASICS], cells)
        for group, actions in GROUPS.items():
            lines += [Line(), line(_(group), Look.HEADING)]
            for action in actions:
                keys = " ".join(keys_of(self._keymap, action.name))
                lines.append(line(f"{fit(keys, 10)} {fit(action.usage, 18)} {_(action.help)}"))
        own = [
            command for command in dict.fromkeys(self._keymap.values()) if command not in ACTIONS
        ]
        lines += [Line(), line(_("Your own keys"), Look.HEADING)] if own else []
        return lines + [line(f"{fit(' '.join(keys_of(self._keymap, c)), 10)} :{c}") for c in own]

    def _hints(self) -> str:
        is_able = self.desk.sender.is_able
        if is_able not in self._hint_lines:
            hints = [self._hint(*pair) for pair in _SENDING_HINTS.items() if is_able]
            hints += ["Esc " + _("Stop")] if is_able else []
            hints += [self._hint(*pair) for pair in _OTHER_HINTS.items()]
            last = [self._hint("help", N_("Help")), ":quit"]
            while width("  ".join(hints + last)) > 78:
                hints.pop()
            self._hint_lines[is_able] = "  ".join(hints + last)
        return self._hint_lines[is_able]

    def _hint(self, name: str, label: str) -> str:
        keys = keys_of(self._keymap, name)
        return f"{keys[0]} {_(label)}" if keys else f":{name}"


def _split(command: str) -> tuple[str, str]:
    word, _space, text = command.replace("\u3000", " ").strip().partition(" ")
    return half_width(word).lower(), text.strip()


def _named(word: str) -> list[Action]:
    if action := ACTIONS.get("quit" if word in ("q", "exit") else word):
        return [action]
    return [action for name, action in ACTIONS.items() if name.startswith(word)]


def _commands_like(typed: str) -> str:
    word, _text = _split(typed)
    if not word:
        return _("Type a command, a band or a frequency. :help lists the commands.")
    actions = _named(word)
    if len(actions) == 1:
        return f"{actions[0].usage}   {_(actions[0].help)}"
    return "  ".join(f":{action.name}" for action in actions)
