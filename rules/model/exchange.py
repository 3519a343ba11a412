"""The exchange: the formats of a contest's numbers, and how a typed number is parsed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import NamedTuple

from rules.common.i18n import Name, _
from rules.common.text import code_text, half_width
from rules.model.bands import bands_in_words, default_rst
from rules.model.calls import is_japanese
from rules.model.exchange_fields import CITIES, SHAPES, Code, ExchangeField

MAX_NUMBER = 20
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")

_REPORT = re.compile(r"[1-5][1-9N][1-9N]?")
_MAX_LISTED = 2_000
_NO_SEPARATORS = str.maketrans("", "", "/-")


class ExchangeFormat(NamedTuple):
    """The layout of a number, such as `{age}ME`, and the bands on which it is used."""

    pieces: tuple[str, ...]
    """Literal text and field ids by turns, with literal text first and last."""
    bands: frozenset[str] = frozenset()

    @property
    def parts(self) -> tuple[str, ...]:
        """The ids of the fields, in order."""
        return self.pieces[1::2]

    @property
    def without_separators(self) -> tuple[str, ...]:
        """The pieces without `/` and `-`."""
        return tuple(piece.translate(_NO_SEPARATORS) for piece in self.pieces)

    @property
    def with_hyphens(self) -> tuple[str, ...]:
        """The pieces with `-` wherever two fields meet."""
        return (self.pieces[0], *(piece or "-" for piece in self.pieces[1:-1]), self.pieces[-1])

    def is_used_on(self, band: str) -> bool:
        return not (band and self.bands) or band in self.bands

    def fill(self, values: Mapping[str, str]) -> str:
        """Return the number that has these values, given by field id."""
        return "".join(values[piece] if n % 2 else piece for n, piece in enumerate(self.pieces))


@dataclass(frozen=True)
class StationClass:
    """A kind of station that the rules treat alike, recognised by the number that it sends."""

    id: str
    name: Name
    formats: tuple[ExchangeFormat, ...]
    works: frozenset[str]
    cq: str
    phone_cq: Name
    prefectures: tuple[str, ...] = ()
    """Where its stations are, if only in some prefectures."""
    abroad: bool = False
    """Whether its stations are all outside Japan."""


class Number(NamedTuple):
    """A valid contest number, parsed into its fields."""

    station_class: StationClass
    parts: Mapping[str, str]
    format: ExchangeFormat

    @property
    def text(self) -> str:
        return self.format.fill(self.parts)


class TypedExchange(NamedTuple):
    """What was typed in the exchange field, split into report and number."""

    rst: str
    number: str


class Exchange:
    """Parses and describes every number that a contest allows.

    Where a method takes a `band`, an empty one accepts the formats of every band.
    """

    has_words = False
    """Whether a number may be in Japanese. See `WordExchange`."""

    def __init__(
        self, fields: Mapping[str, ExchangeField], classes: Mapping[str, StationClass]
    ) -> None:
        self.parts, self.classes = fields, classes
        self._parsed: dict[tuple[str, str], Number] = {}
        self._parsed_by_class: dict[tuple[str, str, str], Number] = {}
        self._valid_numbers: dict[tuple[frozenset[str], str], list[str]] = {}
        self._depends_on_band = any(fmt.bands for c in classes.values() for fmt in c.formats)
        self._has_separators = any(
            fmt.without_separators != fmt.pieces for c in classes.values() for fmt in c.formats
        )

    @property
    def has_cities(self) -> bool:
        return any(field.shape == CITIES for field in self.parts.values())

    @property
    def has_places(self) -> bool:
        """Whether a number can be given by the name of its place."""
        return any(field.names_places for field in self.parts.values())

    def with_city_names(self, names: Mapping[str, Name]) -> "Exchange":
        """Return a copy whose city-number fields have the names of a user's list."""
        codes = {number: Code(name) for number, name in names.items()}
        named = {p.id: replace(p, codes=codes) for p in self.parts.values() if p.shape == CITIES}
        return type(self)({**self.parts, **named}, self.classes)

    def number(self, text: str, band: str = "") -> Number | None:
        """Parse a number as the first class that can send it. None if it is invalid."""
        key = text, band if self._depends_on_band else ""
        if key not in self._parsed:
            candidates = (self.sent_by(text, class_id, band) for class_id in self.classes)
            found = next(filter(None, candidates), None)
            if found is None:
                return None
            self._parsed[key] = found
        return self._parsed[key]

    def number_from(self, call: str, text: str, band: str) -> Number | None:
        """Like `number`, but None also for a number from Japan that only stations abroad send."""
        number = self.number(text, band)
        return None if number and number.station_class.abroad and is_japanese(call) else number

    def sent_by(self, text: str, class_id: str, band: str = "") -> Number | None:
        """Parse a number as one class sends it, even if an earlier class sends the same."""
        key = text, class_id, band if self._depends_on_band else ""
        if key in self._parsed_by_class:
            return self._parsed_by_class[key]
        if len(text) > MAX_NUMBER:
            return None
        found = self._parse_exact(text, class_id, band)
        # A separator may be left out or a hyphen added, unless that makes another class's number.
        if not found and (self._has_separators or "-" in text):
            is_taken = any(self._parse_exact(text, other, band) for other in self.classes)
            found = None if is_taken else self._parse_respelled(text, class_id, band)
        return found and self._parsed_by_class.setdefault(key, found)

    def is_sent_by(self, text: str, class_id: str, band: str = "") -> bool:
        return self.sent_by(text, class_id, band) is not None

    def split(self, typed: str, mode: str, band: str = "") -> TypedExchange:
        """Split typed text like `25ME`, `59925ME` or `579 25 me` into RS(T) and number.

        A valid bare number is preferred, and gets the mode's default report.
        """
        default = default_rst(mode)
        joined = code_text(typed)
        words = half_width(typed).upper().split()
        candidates = [TypedExchange(default, joined)]
        if len(words) > 1 and _REPORT.fullmatch(words[0]):
            candidates.append(
                TypedExchange(words[0].replace("N", "9"), code_text("".join(words[1:])))
            )
        report = joined[: len(default)]
        if len(report) == len(default) and _REPORT.fullmatch(report):
            candidates.append(TypedExchange(report.replace("N", "9"), joined[len(default) :]))
        parsed = [
            (candidate, number)
            for candidate in candidates
            if (number := self.number(candidate.number, band))
        ]
        valid = [candidate for candidate, number in parsed if number.text == candidate.number]
        valid = valid or [TypedExchange(candidate.rst, number.text) for candidate, number in parsed]
        # A field of no fixed length would swallow the report that was typed before it.
        if (
            valid[1:]
            and valid[1].rst == default
            and self._has_variable_length(valid[0].number, band)
        ):
            return valid[1]
        if valid:
            return valid[0]
        # No candidate is valid: take off a report only where it plainly is one.
        for candidate in candidates[1:]:
            if candidate.rst == default and not candidate.number[:1].isalpha():
                return candidate
            if candidate.number and len(words) > 1 and words[1][0].isdigit():
                return candidate
        return candidates[0]

    def in_morse(self, text: str) -> str:
        """Return a number as it is sent in CW."""
        return text

    def place_name(self, number: Number, fixed_only: bool = False) -> str:
        """Return the names of the codes in a number, which are usually places."""
        values = self.fixed_fields(number) if fixed_only else number.parts
        names = (self.parts[field_id].name_of(value) for field_id, value in values.items())
        return " ".join(filter(None, names))

    def number_doubt(self, number: Number) -> str:
        """Return a sentence if a number has an unknown or abolished city number, else ""."""
        doubts = (self.parts[field_id].doubt(value) for field_id, value in number.parts.items())
        return next(filter(None, doubts), "")

    def fixed_fields(self, number: Number) -> dict[str, str]:
        """Return the fields of a number that a station sends alike in every QSO."""
        return {p: value for p, value in number.parts.items() if not self.parts[p].varies}

    def formats(self, class_id: str, band: str = "") -> list[ExchangeFormat]:
        """Return the formats in which a class sends its number."""
        return [fmt for fmt in self.classes[class_id].formats if fmt.is_used_on(band)]

    def numbers_of(self, class_id: str, band: str = "") -> Iterator[str]:
        """Yield the numbers that a class may send, as far as they can be listed."""
        numbers = (n for fmt in self.formats(class_id, band) for n in self.numbers_in(fmt))
        return islice(numbers, _MAX_LISTED)

    def numbers_in(self, fmt: ExchangeFormat) -> Iterator[str]:
        """Yield every number of a format, or none if a field's values cannot be listed."""
        for values in product(*(self.parts[field_id].values for field_id in fmt.parts)):
            yield fmt.fill(dict(zip(fmt.parts, values, strict=True)))

    def sample(self, fmt: ExchangeFormat) -> str:
        return fmt.fill({field_id: self.parts[field_id].sample for field_id in fmt.parts})

    def similar_numbers(self, text: str, class_ids: frozenset[str], band: str = "") -> list[str]:
        """Return the valid numbers of which `text` may be a miscopy, the likeliest first."""
        key = class_ids, band if self._depends_on_band else ""
        if key not in self._valid_numbers:
            classes = (class_id for class_id in self.classes if class_id in class_ids)
            self._valid_numbers[key] = [n for c in classes for n in self.numbers_of(c, band) if n]
        known = self._valid_numbers[key]
        ranked = [n for n in known if n.lstrip("0") == text.lstrip("0")]
        ranked += [n for n in known if text and n.startswith(text)]
        ranked += [n for n in known if n.replace("O", "0") == text.replace("O", "0")]
        typos = [n for n in known if one_edit_apart(n, text)]
        ranked += sorted(typos, key=lambda n: (len(n) != len(text), n[:2] != text[:2]))
        return list(dict.fromkeys(ranked))

    def describe(self, class_id: str, band: str = "") -> str:
        """Describe what a class sends, such as `<Age>ME, like 25ME`."""
        by_bands: dict[frozenset[str], list[ExchangeFormat]] = {}
        for fmt in self.formats(class_id, band):
            by_bands.setdefault(frozenset() if band else fmt.bands, []).append(fmt)
        return "; ".join(
            (f"{bands_in_words(bands)}: " if bands else "") + self._in_words(formats)
            for bands, formats in by_bands.items()
        )

    def _has_variable_length(self, text: str, band: str) -> bool:
        number = self.number(text, band)
        fields = (self.parts[field_id] for field_id in (number.parts if number else ()))
        return any(field.shape in SHAPES and len(field.lengths) > 1 for field in fields)

    def _in_words(self, formats: Sequence[ExchangeFormat]) -> str:
        names = {field.id: f"<{field.name}>" for field in self.parts.values()}
        text = _(" or ").join(fmt.fill(names) or _("nothing") for fmt in formats)
        if not formats[0].parts:
            return text
        return _("{form}, like {example}").format(form=text, example=self.sample(formats[0]))

    def _parse_exact(self, text: str, class_id: str, band: str) -> Number | None:
        for fmt in self.formats(class_id, band):
            if (values := self._match(text, fmt.pieces)) is not None:
                return Number(self.classes[class_id], values, fmt)
        return None

    def _parse_respelled(self, text: str, class_id: str, band: str) -> Number | None:
        """Parse a number typed with hyphens between its fields, or without its separators.

        Without them, it has to split in only one way.
        """
        for fmt in self.formats(class_id, band):
            if fmt.parts and (values := self._match(text, fmt.with_hyphens)) is not None:
                return Number(self.classes[class_id], values, fmt)
            values = self._match(text, fmt.without_separators)
            if values is not None and values == self._match(text, fmt.without_separators, step=-1):
                return Number(self.classes[class_id], values, fmt)
        return None

    def _match(self, text: str, pieces: Sequence[str], step: int = 1) -> dict[str, str] | None:
        """Match text to a format's pieces, and return the fields' values or None.

        Where it splits in two ways the earlier field takes more, or with a `step` of -1 less.
        """
        if not text.startswith(pieces[0]):
            return None
        text = text[len(pieces[0]) :]
        if len(pieces) == 1:
            return None if text else {}
        field = self.parts[pieces[1]]
        for length in field.lengths[::step]:
            if length <= len(text) and field.accepts(text[:length]):
                rest = self._match(text[length:], pieces[2:], step)
                if rest is not None:
                    return {field.id: text[:length], **rest}
        return None


def one_edit_apart(first: str, second: str) -> bool:
    """Whether two texts differ by one changed, added or dropped character, or one swap."""
    if first == second or abs(len(first) - len(second)) > 1:
        return False
    same = next(
        (n for n, pair in enumerate(zip(first, second, strict=False)) if len(set(pair)) > 1), None
    )
    if same is None:
        return True
    first, second = first[same:], second[same:]
    swapped = second[1:2] + second[:1] + second[2:]
    return first[1:] in (second[1:], second) or first in (second[1:], swapped)
