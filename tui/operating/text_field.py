"""One line of text that is being typed."""

from rules.common.text import half_width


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
