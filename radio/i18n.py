"""Translation of the radio package's messages.

It is separate because radio may not import rules.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import gettext

_translations: "gettext.NullTranslations | None" = None


def use_translations(translations: "gettext.NullTranslations") -> None:
    global _translations
    _translations = translations


def _(text: str) -> str:
    return text if _translations is None else _translations.gettext(text)


def N_(text: str) -> str:
    """Mark text for the catalogue; `_` translates it when it is shown."""
    return text
