"""The operator's language: gettext messages, and the two-language names of rule files."""

import gettext
from typing import NamedTuple

_translations = gettext.NullTranslations()
_language = "en"


def use_language(code: str, translations: gettext.NullTranslations) -> None:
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
    en: str
    ja: str

    def __str__(self) -> str:
        return self.ja if _language == "ja" else self.en
