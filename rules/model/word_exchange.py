"""An exchange in words: a name, perhaps after the name of a place."""

import re
from collections.abc import Mapping, Sequence

from rules.common.text import half_width
from rules.model.exchange import Exchange, Number, StationClass, TypedExchange
from rules.model.exchange_fields import ExchangeField
from rules.model.place_spelling import romanise
from rules.model.words import is_other_kind_of_place, other_spellings, with_long_vowels

_REPORT_IN_DB = re.compile(r"([-+][0-9]{1,2}) ?([^\W\d].*)")
_PLACE_AND_REST = re.compile(r"((?:[1-5][1-9N]{1,2} ?)?)([^\W\d]\S*) (.+)")


class WordExchange(Exchange):
    """An exchange with a `text` or `words` field, which may be written in Japanese.

    A word is read in any of its spellings, and a number's `text` has the rule file's own.
    """

    has_words = True

    def __init__(
        self, fields: Mapping[str, ExchangeField], classes: Mapping[str, StationClass]
    ) -> None:
        super().__init__(fields, classes)
        self._spellings = {
            field.id: other_spellings({word: code.name for word, code in field.codes.items()})
            | {word: word for word in field.codes}
            for field in fields.values()
            if field.has_words
        }
        formats = (fmt for one in classes.values() for fmt in one.formats)
        self._begins_with_word = all(f.parts and f.parts[0] in self._spellings for f in formats)

    def sent_by(self, text: str, class_id: str, band: str = "") -> Number | None:
        return super().sent_by(with_long_vowels(text), class_id, band)

    def split(self, typed: str, mode: str, band: str = "") -> TypedExchange:
        """As for any exchange, but a space after a place ends it: `たかおか しみず`."""
        text = with_long_vowels(" ".join(half_width(typed).upper().split()))
        if in_db := _REPORT_IN_DB.fullmatch(text):
            return self.split(in_db[2], mode, band)._replace(rst=in_db[1])
        if self._spellings and (found := _PLACE_AND_REST.fullmatch(text)):
            word = self._word(found[2], band)
            apart = super().split(f"{found[1]}{word or found[2]}/{found[3]}", mode, band)
            # Joined up, the end of an unknown place would pass for the start of the name.
            if self.number(apart.number, band) or (not word and self._begins_with_word):
                return apart
        rst, number = super().split(text, mode, band)
        return TypedExchange(rst, with_long_vowels(number))

    def in_morse(self, text: str) -> str:
        number = self.number(text)
        if number is None:
            return text
        words = []
        for field_id, value in number.parts.items():
            field = self.parts[field_id]
            words.append(field.codes[value].name.en or value if field.has_words else value)
        return romanise(" ".join(words)).upper()

    def _word(self, typed: str, band: str) -> str:
        """Return the one word that is spelt so, in any system of romaji, or else ""."""
        if any(typed in spellings for spellings in self._spellings.values()):
            return typed
        from rules.model.place_search import find_places

        found = {one.code for one in find_places(self, typed, self.classes, band) if one.is_exact}
        return found.pop() if len(found) == 1 else ""

    def _match(self, text: str, pieces: Sequence[str], step: int = 1) -> dict[str, str] | None:
        spellings = self._spellings.get(pieces[1]) if pieces[1:] else None
        if spellings is None or not text.startswith(pieces[0]):
            return super()._match(text, pieces, step)
        text = text[len(pieces[0]) :]
        # Only the longest is tried: 富山市 alone must not pass for 富山 and the name 市.
        length = next((n for n in range(len(text), 0, -1) if text[:n] in spellings), 0)
        word = spellings.get(text[:length], "")
        if not word or text.find("/") > length or is_other_kind_of_place(text, word):
            return None
        rest = self._match(text[length:], pieces[2:], step)
        return None if rest is None else {pieces[1]: word, **rest}
