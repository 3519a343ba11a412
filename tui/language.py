"""Chooses English or Japanese, by the setting or else the locale."""

import gettext
import os
from pathlib import Path

import radio.words
import rules.words

CATALOGUES = Path(__file__).parent / "locale"


def choose_language(setting: str = "auto") -> None:
    code = setting if setting != "auto" else "ja" if _locale_is_japanese() else "en"
    translations = gettext.NullTranslations()
    if code == "ja" and shows_kanji():
        translations = gettext.translation("noroshi", CATALOGUES, ["ja"], fallback=True)
    else:
        code = "en"
    rules.words.use_language(code, translations)
    radio.words.use_translations(translations)


def shows_kanji() -> bool:
    """False on the Linux console, and under a locale that names another encoding."""
    locale = _first_set("LC_ALL", "LC_CTYPE", "LANG")
    is_utf8 = not locale or "utf8" in locale.lower().replace("-", "")
    return is_utf8 and os.environ.get("TERM") != "linux"


def _locale_is_japanese() -> bool:
    return _first_set("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG").startswith("ja")


def _first_set(*variables: str) -> str:
    return next(filter(None, map(os.environ.get, variables)), "")
