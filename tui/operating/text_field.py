"""One line of text that is being typed."""

from rules.common.text import half_width
from rules.model.number_search import GAP


def without_ime(key: str) -> str:
    """Return the key that would have been typed with the Japanese input method off."""
    return key if key.isascii() else "\\" if key in "¥￥" else half_width(key)


class TextField:
    """A line of text with a cursor. It is much lighter per key than Textual's Input."""

    def __init__(self, text: str = "", limit: int = 200) -> None:
        self.limit = limit
        self.set(text)

    def set(self, text: str) -> None:
        self.text, self.cursor = text, len(text)

    def press(self, key: str) -> bool:
        """Apply an editing key or insert a character. Returns False for any other key."""
        before, after = self.text[: self.cursor], self.text[self.cursor :]
        match key:
            case "backspace":
                before = before[:-1]
            case "delete":
                after = after[1:]
            case "left":
                before, after = before[:-1], before[-1:] + after
            case "right":
                before, after = before + after[:1], after[1:]
            case "home" | "ctrl+a":
                before, after = "", self.text
            case "end" | "ctrl+e":
                before, after = self.text, ""
            case "ctrl+w":
                before = after = ""
            case _ if len(key) > 1:
                return False
            case _ if len(self.text) < self.limit:
                before += key
        self.text, self.cursor = before + after, len(before)
        return True


class CodeField(TextField):
    """A field for a call or a number, in which `?` stands for a character that was missed."""

    def set(self, text: str) -> None:
        super().set(text)
        self._is_gap_offered = False

    def offer_gap(self) -> None:
        """Put the cursor on the first `?`, if there is one, for the next character to replace."""
        if GAP in self.text:
            self.cursor, self._is_gap_offered = self.text.index(GAP), True

    def press(self, key: str) -> bool:
        """As for any field, except that a character typed on a `?` replaces it."""
        was_offered, is_character = self._is_gap_offered, len(key) == 1 and key != " "
        if is_character and self.text[self.cursor : self.cursor + 1] == GAP:
            before, after = self.text[: self.cursor] + key, self.text[self.cursor + 1 :]
            self.set(before + after)
            self.cursor = len(before)
            if was_offered and GAP in after:
                self.cursor, self._is_gap_offered = len(before) + after.index(GAP), True
            return True
        # The operator did not move the cursor there, and may go on as if it were at the end.
        if was_offered and key in ("backspace", "left", " "):
            self.cursor = len(self.text)
        is_used = super().press(key)
        self._is_gap_offered = was_offered and not is_used
        return is_used
