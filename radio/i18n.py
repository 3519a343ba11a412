"""Translation of what the radio package says to the operator."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import gettext

_catalogue: "gettext.NullTranslations | None" = None


def use_translations(translations: "gettext.NullTranslations") -> None:
    global _catalogue
    _catalogue = translations


def _(text: str) -> str:
    return text if _catalogue is None else _catalogue.gettext(text)


def N_(text: str) -> str:
    """Mark text for the catalogue; `_` translates it when it is shown."""
    return text
