"""Finds the contest numbers that a text can stand for: cut, partly typed, or with a gap."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from rules.common.text import common_start
from rules.model.exchange import Exchange, ExchangeFormat
from rules.model.exchange_fields import CITIES, ExchangeField

GAP = "?"
CUT_DIGITS = str.maketrans("TONAE", "00915")
"""The digits that CW operators send as shorter letters."""

_MOST_FOUND = 60
_MOST_ENDINGS = 6


class Candidate(NamedTuple):
    """What a partly typed number could become."""

    numbers: tuple[str, ...]
    """One number, the start of one, or a place's number with each of its endings."""
    name: str
    missing: ExchangeField | None = None
    """The field that has to follow."""

    @property
    def start(self) -> str:
        """What all its numbers begin with."""
        return common_start(self.numbers)

    def __str__(self) -> str:
        return " ".join((*self.numbers, self.name)).strip()


def uncut_numbers(exchange: Exchange, text: str, band: str) -> list[str]:
    """Return the valid numbers that `text` is, once cut letters are read as digits.

    A letter stays one where the number has a letter, so `4OME` is 40ME.
    """
    layouts = (
        pieces
        for fmt in _formats(exchange, exchange.classes, band)
        for pieces in dict.fromkeys((fmt.pieces, fmt.without_separators))
    )
    found = (number for pieces in layouts for number in _uncut(exchange, pieces, text))
    parsed = (exchange.number(number, band) for number in found)
    return list(dict.fromkeys(number.text for number in parsed if number))


def completions(
    exchange: Exchange, text: str, class_ids: Iterable[str], band: str
) -> list[Candidate]:
    """Return what `text` could become if more were typed, or if its gaps were filled."""
    found = (
        candidate
        for fmt in _formats(exchange, class_ids, band)
        for candidate in islice(_complete(exchange, fmt.pieces, text, "", ""), _MOST_FOUND)
    )
    unique = {candidate.numbers: candidate for candidate in found}
    # A place whose number is typed in full comes before those whose numbers begin with it.
    return sorted(
        unique.values(), key=lambda one: not (one.numbers[1:] or (one.name and one.start == text))
    )


def _formats(exchange: Exchange, class_ids: Iterable[str], band: str) -> list[ExchangeFormat]:
    wanted = set(class_ids)
    return [fmt for one in exchange.classes if one in wanted for fmt in exchange.formats(one, band)]


def _agrees(typed: str, value: str) -> bool:
    """Whether typed text can be `value`, as far as both go."""
    return all(
        wanted in (letter, cut) or letter == GAP
        for letter, cut, wanted in zip(typed, typed.translate(CUT_DIGITS), value, strict=False)
    )


def _uncut(exchange: Exchange, pieces: Sequence[str], text: str) -> Iterator[str]:
    literal = pieces[0]
    if len(text) < len(literal) or not _agrees(text, literal):
        return
    text = text[len(literal) :]
    if len(pieces) == 1:
        yield from () if text else (literal,)
        return
    field = exchange.parts[pieces[1]]
    for length in (length for length in field.lengths if length <= len(text)):
        for value in _uncut_values(field, text[:length]):
            rests = _uncut(exchange, pieces[2:], text[length:])
            yield from (literal + value + rest for rest in rests)


def _uncut_values(field: ExchangeField, text: str) -> list[str]:
    if field.accepts(text):
        return [text]
    if field.shape:
        return list(filter(field.accepts, [text.translate(CUT_DIGITS)]))
    return [code for code in field.codes if len(code) == len(text) and _agrees(text, code)]


def _complete(
    exchange: Exchange, pieces: Sequence[str], text: str, start: str, name: str
) -> Iterator[Candidate]:
    """Match `text` to the rest of a format. `start` and `name` are what has been matched."""
    literal = pieces[0]
    if not _agrees(text, literal):
        return
    start, text = start + literal, text[len(literal) :]
    if len(pieces) == 1:
        yield from () if text else (Candidate((start,), name),)
        return
    field = exchange.parts[pieces[1]]
    if not text:
        is_last = len(pieces) == 3 and 0 < len(field.values) <= _MOST_ENDINGS
        endings = [value + pieces[2] for value in field.values] if is_last else [""]
        yield Candidate(tuple(start + ending for ending in endings), name, field)
        return
    for value in _values_for(field, text):
        code = None if field.varies else field.named_codes.get(value)
        named = f"{name} {code.name if code else ''}".strip()
        if len(value) < field.lengths[-1]:
            yield Candidate((start + value,), named, field)
        elif len(value) > len(text) and len(pieces) > 3:
            # Listing the endings of every place would leave room for few places.
            yield Candidate((start + value + pieces[2],), named, exchange.parts[pieces[3]])
        else:
            yield from _complete(exchange, pieces[2:], text[len(value) :], start + value, named)


def _values_for(field: ExchangeField, text: str) -> Iterator[str]:
    """Yield the values that `text` can begin with. Those of an open field are as typed."""
    if field.shape == CITIES or field.values:
        values = field.named_codes if field.shape == CITIES else field.values
        first = (text[0], text[0].translate(CUT_DIGITS))
        near = values if text[0] == GAP else (value for value in values if value[0] in first)
        yield from (value for value in near if _agrees(text, value))
        return
    filler = field.sample[-1]
    for typed in dict.fromkeys(text[:length] for length in field.lengths):
        value = typed.translate(CUT_DIGITS) if field.shape == "digits" else typed
        if field.accepts(value.replace(GAP, filler).ljust(field.lengths[-1], filler)):
            yield value
