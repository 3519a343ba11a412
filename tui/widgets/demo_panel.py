"""The rows under the demo's entry line: what the simulated station sends, and what to do next."""

from rules.common.i18n import _
from tui.commands.keymap import Keymap, keys_of
from tui.operating.demo_stations import DemoStations, Stage
from tui.text.lines import Line, TextStyle, join, line, paragraphs
from tui.widgets.screen_state import ScreenState, StatePanel


class DemoPanel(StatePanel):
    """Shows what the simulated station sends, and a hint on what to do next.

    With one row the hint stands beside the text, and with two below it.
    """

    def __init__(self, state: ScreenState, stations: DemoStations, keymap: Keymap) -> None:
        super().__init__(state)
        self._stations, self._keymap = stations, keymap

    def draw(self, width: int, height: int) -> list[Line]:
        text, hint = self._stations.heard, self._hint()
        heard = join(line("RX", TextStyle.GOOD_MARK), " ", line(text, TextStyle.STRONG))
        rows = paragraphs([hint], width - 1, TextStyle.HEADING)
        if text:
            rows = [heard, *rows] if height > 1 else [join(heard, "  ", *rows[:1])]
        return [join(" ", row) for row in rows]

    def _hint(self) -> str:
        entry, radio, stage = self.session.entry, self.session.radio, self._stations.stage
        if self.state.view_action or not self.state.is_on_entry_line:
            return ""
        if not entry.transmits:
            return _("Nobody answers in this kind of log.")
        if not radio.sender.can_send:
            return _("Type cw or ssb, then Enter.")
        if radio.hardware.sending:
            return _("You are sending. Wait for the answer.")
        if stage is Stage.CALLING:
            return self._hint_to_call()
        if stage is Stage.EXCHANGED:
            return self._hint_to_log()
        if not radio.sender.is_running:
            return _("Tuning to the next station.")
        if entry.draft.call_as_sent:
            return _("No answer. {key} clears the entry.").format(key=self._key("wipe"))
        key = self._esm_key("cq") if entry.draft.is_empty else self._key("cq")
        return _("Press {key} to call CQ.").format(key=key)

    def _hint_to_call(self) -> str:
        draft, call = self.session.entry.draft, self._stations.station.call
        action = "exchange" if self.session.radio.sender.is_running else "mycall"
        if draft.call != call and draft.is_at_exchange:
            return self._hint_to_correct()
        # Once the cursor has moved on, Enter asks for the number.
        key = self._key(action) if draft.is_at_exchange else self._esm_key(action)
        if draft.call == call:
            return _("Press {key} to answer {call}.").format(key=key, call=call)
        return _("Type {call}, then {key}.").format(call=call, key=key)

    def _hint_to_log(self) -> str:
        entry, (call, number) = self.session.entry, self._stations.station
        if entry.draft.is_empty:
            key = self._key("tu" if self.session.radio.sender.is_running else "number")
            return _("Press {key} to end the QSO.").format(key=key)
        if entry.call != call:
            return self._hint_to_correct()
        if not number:
            keys = "Enter" if entry.draft.is_at_exchange else "Space, Enter"
            return _("There is no number. Press {keys}.").format(keys=keys)
        if not entry.draft.is_at_exchange:
            return _("Type Space, {number}, Enter.").format(number=number)
        return _("Type {number}, then Enter.").format(number=number)

    def _hint_to_correct(self) -> str:
        call = self._stations.station.call
        if self.session.entry.draft.is_at_exchange:
            return _("Wrong call. {key} goes back.").format(key=self._key("back"))
        return _("Change the call to {call}.").format(call=call)

    def _esm_key(self, action: str) -> str:
        return "Enter" if self.session.radio.sender.esm else self._key(action)

    def _key(self, action: str) -> str:
        return next(iter(keys_of(self._keymap, action)), f":{action}")
