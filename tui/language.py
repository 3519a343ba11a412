"""Chooses English or Japanese, by the setting or else the locale."""

import gettext
import os
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

import click
from rich.cells import cell_len

import radio.i18n
import rules.common.i18n
from tui.text.cells import pad, wrap

CATALOGUES = Path(__file__).parent / "locale"


def choose_language(setting: str = "auto") -> None:
    """Translate all messages from now on. Japanese needs a terminal that can show it."""
    code = setting if setting != "auto" else "ja" if _locale_is_japanese() else "en"
    translations = gettext.NullTranslations()
    if code == "ja" and shows_kanji():
        translations = gettext.translation("noroshi", CATALOGUES, ["ja"], fallback=True)
    else:
        code = "en"
    rules.common.i18n.use_language(code, translations)
    radio.i18n.use_translations(translations)
    _translate_click(code)


def shows_kanji() -> bool:
    """Whether the terminal shows Japanese: not the Linux console, nor in a non-UTF-8 locale."""
    locale = _first_set("LC_ALL", "LC_CTYPE", "LANG")
    is_utf8 = not locale or "utf8" in locale.lower().replace("-", "")
    return is_utf8 and os.environ.get("TERM") != "linux"


def _translate_click(code: str) -> None:
    """Make click use our catalogue. By itself it follows the locale, and not the setting."""
    for name in ("core", "decorators", "exceptions", "formatting", "parser", "types"):
        vars(import_module(f"click.{name}")).update(
            _=rules.common.i18n._, ngettext=rules.common.i18n.ngettext
        )
    click.Context.formatter_class = _KanjiHelp if code == "ja" else click.HelpFormatter


class _KanjiHelp(click.HelpFormatter):
    """Wraps by cells. Click counts characters, and breaks only at spaces."""

    def write_text(self, text: str) -> None:
        self._write_beside("", text, 0)

    def write_dl(
        self, rows: Iterable[tuple[str, str]], col_max: int = 30, col_spacing: int = 2
    ) -> None:
        rows = list(rows)
        column = min(max(cell_len(term) for term, _text in rows), col_max) + col_spacing
        for term, text in rows:
            if cell_len(term) + col_spacing > column:
                self.write_text(term)
                term = ""
            self._write_beside(term, text, column)

    def _write_beside(self, term: str, text: str, column: int) -> None:
        for line in wrap(text, self.width - self.current_indent - column):
            self.write((" " * self.current_indent + pad(term, column) + line).rstrip() + "\n")
            term = ""


def _locale_is_japanese() -> bool:
    return _first_set("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG").startswith("ja")


def _first_set(*variables: str) -> str:
    return next(filter(None, map(os.environ.get, variables)), "")
