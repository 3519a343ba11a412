"""The errors that the operator is meant to read."""

from collections.abc import Iterable

from rules.common.i18n import _


class NoroshiError(Exception):
    """An error for the user. Its text names the cause and is shown with no traceback."""


def suggestion(wrong: str, known: Iterable[str]) -> str:
    """Return " Did you mean X?" for the nearest known word, or "" if none is near."""
    from difflib import get_close_matches

    spellings = {word.lower(): word for word in known}
    near = get_close_matches(wrong.lower()[:60], spellings, n=1)
    return " " + _("Did you mean {word}?").format(word=spellings[near[0]]) if near else ""


def not_one_of(wrong: str, known: Iterable[str]) -> str:
    """Return a message that rejects a word, lists the known ones and suggests the nearest."""
    words = list(known)
    message = _("'{word}' is not one of: {known}.").format(word=wrong, known=", ".join(words))
    # A number that looks like another is no nearer to it in meaning.
    return message + ("" if wrong.isdecimal() else suggestion(wrong, words))
