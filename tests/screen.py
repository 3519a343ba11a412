"""The terminal screen that the tests read."""

import pyte
from wcwidth import wcwidth


class Screen(pyte.Screen):
    """pyte's screen, which renders a row again only if it has changed. Tests read it often."""

    def __init__(self, columns, lines):
        self._rendered = {}
        super().__init__(columns, lines)

    @property
    def display(self):
        return [self._row(y) for y in range(self.lines)]

    def _row(self, y):
        # pyte's set of dirty rows misses some changes, so the cells themselves are compared.
        cells, known = self.buffer[y], self._rendered.get(y)
        if not known or known[:2] != (self.columns, cells):
            known = self._rendered[y] = (self.columns, dict(cells), self._render(cells))
        return known[2]

    def _render(self, cells):
        shown, x = [], 0
        while x < self.columns:
            text = cells[x].data
            assert text, f"column {x} has the right half of a wide character without its left"
            assert len(text) == 1 or sum(map(wcwidth, text[1:])) == 0
            shown.append(text)
            x += 2 if not text.isascii() and wcwidth(text[0]) == 2 else 1
        return "".join(shown)
