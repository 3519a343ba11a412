"""The operator's language: gettext messages, and the two-language names of rule files."""

import gettext
from typing import NamedTuple

_translations = gettext.NullTranslations()
_language = "en"


def use_language(code: str, translations: gettext.NullTranslations) -> None:
    """Set the language of all messages and names from now on."""
    global _language, _translations
    _language, _translations = code, translations


def language() -> str:
    return _language


def _(message: str) -> str:
    return _translations.gettext(message)


def ngettext(one: str, many: str, count: int) -> str:
    return _translations.ngettext(one, many, count)


def N_(message: str) -> str:
    """Mark a message in a table, to be translated when it is shown."""
    return message


class Name(NamedTuple):
    """A text from a rule file in English and Japanese. `str` gives the user's language."""

    en: str
    ja: str

    def __str__(self) -> str:
        return self.ja if _language == "ja" else self.en
