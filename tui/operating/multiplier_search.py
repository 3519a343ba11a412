"""The search in the view of the multipliers, by a place name or by the start of a number."""

import re
from collections.abc import Sequence

from rules.common.text import code_text, half_width
from rules.model.bands import MODES, mode_named
from rules.model.calls import suffix
from rules.model.contest import Multiplier
from rules.model.exchange_fields import CITIES
from rules.model.number_search import GAP
from rules.model.place_search import MAX_NAME, find_places
from rules.scoring.scorer import Scorer
from tui.operating.qso_entry import QsoEntry

_SHORTEST_NAME = 3  # a call has a digit by its third character
_LONGEST_SUFFIX = 4
_JAPANESE_PREFIX = re.compile("J[A-S]", re.IGNORECASE)
_LONGEST_PREFIX = 2
_FIRST_OF_CALL = "78"  # the digits that a Japanese call may begin with, as in 7K1 and 8J1


def find_multipliers(scorer: Scorer, text: str) -> dict[Multiplier, list[str]]:
    """Return the values that fit the text, the best first, for each multiplier that has any."""
    entry, start = scorer.entry, code_text(text)
    exchange = entry.contest.exchange
    places = find_places(exchange, text, entry.station_class.works)
    found = {}
    for multiplier in entry.multipliers:
        field = exchange.parts.get(multiplier.of)
        codes = [place.code for place in places if field and place.field_id == field.id]
        named = entry.multipliers_among(multiplier, codes) if codes else ()
        is_city_name = field and field.shape == CITIES and not start.isdigit()
        values = () if is_city_name else _known_values(scorer, multiplier)
        numbered = (value for value in values if value.startswith(start))
        if fitting := list(dict.fromkeys([*named, *numbered])):
            found[multiplier] = fitting
    return found


def _known_values(scorer: Scorer, multiplier: Multiplier) -> Sequence[str]:
    """Return the values that the rules list, or else those of the city table and of the log."""
    entry = scorer.entry
    if listed := entry.multiplier_values(multiplier):
        return listed
    field = entry.contest.exchange.parts.get(multiplier.of)
    cities = entry.multipliers_among(multiplier, field.named_codes) if field else ()
    given = (pair for qso in scorer.counted_qsos() for pair in scorer.multipliers_of(qso))
    return [*cities, *sorted({value for one, value in given if one == multiplier})]


class MultiplierSearch:
    """Holds the text that is searched for, and takes the keys that belong to it.

    It shares the keys with the entry line, since a station may call while the view is open.
    Letters go to the call field until they spell a place name, and then move here. A digit, which
    no name has, goes back to the call field with the prefix that was typed before it.
    """

    def __init__(self, entry: QsoEntry, text: str = "") -> None:
        self._entry = entry
        self.text = text[:MAX_NAME]
        self.is_typing = False
        """Whether letters go to the search and not to the entry line."""

    @property
    def has_names(self) -> bool:
        return self._entry.book.entry.contest.exchange.has_places

    def press(self, key: str) -> bool:
        """Take a key that belongs to the search. Returns False for any other."""
        if not self.is_typing or not self._entry.draft.is_empty:
            self.is_typing = self._begins_name(key)
            return self.is_typing
        if key in ("backspace", "escape", "ctrl+u", "ctrl+w"):
            self.text = self.text[:-1] if key == "backspace" else ""
            self.is_typing = bool(self.text)
        elif len(key) == 1 and (key.isalpha() or key in " -'" or not key.isascii()):
            # Half-width kana come with their voicing marks as separate keys.
            text = self.text + key if key.isascii() else half_width(self.text + key)
            self.text = text[:MAX_NAME]
        else:
            if key.isdigit() or (key == GAP and self._prefix_length(key)):
                self._give_back_prefix(key)
            return False
        return True

    def _begins_name(self, key: str) -> bool:
        """Move the call field's letters here, if with this key they are the start of a name."""
        draft = self._entry.draft
        text = draft.call + key
        if not (len(key) == 1 and text.isalpha() and draft.focus == "call" and self.has_names):
            return False
        if draft.rst or draft.rcvd or (key.isascii() and not self._is_romaji_name(text.upper())):
            return False
        self.text = text.lower()
        draft.fields["call"].set("")
        return True

    def _is_romaji_name(self, letters: str) -> bool:
        is_mode = mode_named(letters) or any(mode.startswith(letters) for mode in MODES)
        if len(letters) < _SHORTEST_NAME or is_mode:
            return False
        if self._fits_a_place(letters):
            return not any(suffix(call) == letters for call in self._entry.book.qsos_by_call)
        # These may be a suffix, typed for the partial check, or a call that lacks its digit.
        return len(letters) > _LONGEST_SUFFIX and not _JAPANESE_PREFIX.match(letters)

    def _fits_a_place(self, text: str) -> bool:
        entry = self._entry.book.entry
        return bool(find_places(entry.contest.exchange, text, entry.station_class.works))

    def _prefix_length(self, key: str) -> int:
        """Return how many letters at the end of the search belong to the call that `key` is in."""
        text = self.text
        if key in _FIRST_OF_CALL and self._fits_a_place(text):
            return 0  # Himeji, and then 7K1AAA
        if _JAPANESE_PREFIX.fullmatch(text[-_LONGEST_PREFIX:]):
            return _LONGEST_PREFIX
        for length in range(_LONGEST_PREFIX + 1):
            if self._fits_a_place(text[: len(text) - length]):
                return length if text[len(text) - length :].isascii() else 0
        return 0

    def _give_back_prefix(self, key: str) -> None:
        end = len(self.text) - self._prefix_length(key)
        self._entry.draft.fields["call"].set(self.text[end:].strip().upper())
        self.text, self.is_typing = self.text[:end], False
