"""The keys that stop the transmitter. They are seen before any screen or binding."""

from collections.abc import Mapping

from tui.operating.sender import Sender
from tui.operating.text_field import without_ime
from tui.terminal.key_decoder import STOP

_STOPPED = "stopped"
"""Stands in the queue after a stop that has already ended a transmission."""


class StopKeys:
    """Esc and Ctrl+C always stop, a key bound to `stop` does on the air, and any ends auto-CQ."""

    def __init__(self, keymap: Mapping[str, str]) -> None:
        self._keymap = keymap
        self.sender: Sender | None = None
        self._has_just_stopped = False

    def filter(self, key: str) -> str:
        """Stop if the key means that. Returns the key for the screen, or nothing if it is used up.

        An Esc that has stopped the transmitter is used up, so that it closes nothing as well.
        Only the line of keyboard CW closes with every stop.
        """
        had_stopped, self._has_just_stopped = self._has_just_stopped, False
        if key in (STOP, _STOPPED):
            self._has_just_stopped = self._stop() or key == _STOPPED
            return ""
        if self.sender and self.sender.keyboard and self._is_stop(key, "escape"):
            self._stop()
            self.sender.keyboard = None
            return ""
        if key == "ctrl+c":
            return "" if self._stop() else "escape"
        if self._is_bound_stop(key):
            self._stop()
            return ""
        if self.sender and self.sender.cq_count:
            self._stop()
        return "" if key == "escape" and had_stopped else key

    def stop_early(self, keys: list[str]) -> list[str]:
        """Act on the stops among keys that have to wait. Returns the keys to put in the queue."""
        # An open keyboard line must see the key itself, after the letters that were typed in it.
        keeps_key = bool(self.sender and self.sender.keyboard)
        return [
            _STOPPED if self._is_stop(key, STOP) and self._stop() and not keeps_key else key
            for key in keys
        ]

    def _is_stop(self, key: str, escape: str) -> bool:
        return key in (escape, "ctrl+c") or self._is_bound_stop(key)

    def _is_bound_stop(self, key: str) -> bool:
        is_on_air = self.sender and (self.sender.is_on_air or self.sender.keyboard)
        return bool(is_on_air) and self._keymap.get(without_ime(key)) == "stop"

    def _stop(self) -> bool:
        return bool(self.sender and self.sender.stop())
