"""Contest numbers: the class of station that each shows, and how they are typed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product
from typing import NamedTuple

from rules.common.i18n import Name, _
from rules.common.text import code_text, half_width
from rules.model.bands import bands_in_words, usual_report
from rules.model.exchange_fields import CITIES, SHAPES, Code, ExchangeField

MAX_NUMBER = 20
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")

_REPORT = re.compile(r"[1-5][1-9N][1-9N]?")
_MOST_LISTED = 2_000
_NO_SEPARATORS = str.maketrans("", "", "/-")


class ExchangeFormat(NamedTuple):
    """How a number is put together, such as `{age}ME`."""

    pieces: tuple[str, ...]
    """Fixed letters and the ids of parts by turns, with letters first and last."""
    bands: frozenset[str] = frozenset()

    @property
    def parts(self) -> tuple[str, ...]:
        return self.pieces[1::2]

    @property
    def run_together(self) -> tuple[str, ...]:
        """The pieces without `/` and `-`."""
        return tuple(piece.translate(_NO_SEPARATORS) for piece in self.pieces)

    def is_used_on(self, band: str) -> bool:
        return not (band and self.bands) or band in self.bands

    def filled(self, values: Mapping[str, str]) -> str:
        return "".join(values[piece] if n % 2 else piece for n, piece in enumerate(self.pieces))


@dataclass(frozen=True)
class StationClass:
    """Stations that the rules treat alike, recognised by the number that they send."""

    id: str
    name: Name
    forms: tuple[ExchangeFormat, ...]
    works: frozenset[str]
    cq: str
    phone_cq: Name


class Number(NamedTuple):
    """A valid number, taken apart."""

    station_class: StationClass
    parts: Mapping[str, str]
    form: ExchangeFormat

    @property
    def text(self) -> str:
        return self.form.filled(self.parts)


class TypedExchange(NamedTuple):
    """What was typed in the exchange field, split into report and number."""

    rst: str
    number: str


class Exchange:
    """Every number that a contest knows. With no `band`, that of any band will do."""

    def __init__(
        self, parts: Mapping[str, ExchangeField], classes: Mapping[str, StationClass]
    ) -> None:
        self.parts, self.classes = parts, classes
        self._known: dict[tuple[str, str], Number] = {}
        self._sent: dict[tuple[str, str, str], Number] = {}
        self._listed: dict[tuple[frozenset[str], str], list[str]] = {}
        self._by_band = any(form.bands for c in classes.values() for form in c.forms)
        self._has_separators = any(
            form.run_together != form.pieces for c in classes.values() for form in c.forms
        )

    @property
    def has_cities(self) -> bool:
        return any(part.shape == CITIES for part in self.parts.values())

    def with_city_names(self, names: Mapping[str, Name]) -> "Exchange":
        codes = {number: Code(name) for number, name in names.items()}
        named = {p.id: replace(p, codes=codes) for p in self.parts.values() if p.shape == CITIES}
        return Exchange({**self.parts, **named}, self.classes)

    def number(self, text: str, band: str = "") -> Number | None:
        key = text, band if self._by_band else ""
        if key not in self._known:
            readings = (self.sent_by(text, class_id, band) for class_id in self.classes)
            found = next(filter(None, readings), None)
            if found is None:
                return None
            self._known[key] = found
        return self._known[key]

    def sent_by(self, text: str, class_id: str, band: str = "") -> Number | None:
        """The number as one class sends it, even if an earlier class sends the same."""
        key = text, class_id, band if self._by_band else ""
        if key in self._sent:
            return self._sent[key]
        if len(text) > MAX_NUMBER:
            return None
        found = self._as_written(text, class_id, band)
        # A separator may be left out, unless that makes it another class's number.
        if not found and self._has_separators:
            is_taken = any(self._as_written(text, other, band) for other in self.classes)
            found = None if is_taken else self._run_together(text, class_id, band)
        return found and self._sent.setdefault(key, found)

    def is_sent_by(self, text: str, class_id: str, band: str = "") -> bool:
        return self.sent_by(text, class_id, band) is not None

    def split(self, typed: str, mode: str, band: str = "") -> TypedExchange:
        """Read `25ME`, `59925ME` or `579 25 me`: as a bare number first, then after an RS(T)."""
        usual = usual_report(mode)
        joined = code_text(typed)
        words = half_width(typed).upper().split()
        readings = [TypedExchange(usual, joined)]
        if len(words) > 1 and _REPORT.fullmatch(words[0]):
            readings.append(
                TypedExchange(words[0].replace("N", "9"), code_text("".join(words[1:])))
            )
        if len(joined) >= len(usual) and _REPORT.fullmatch(report := joined[: len(usual)]):
            readings.append(TypedExchange(report.replace("N", "9"), joined[len(usual) :]))
        read = [(one, number) for one in readings if (number := self.number(one.number, band))]
        valid = [one for one, number in read if number.text == one.number]
        valid = valid or [TypedExchange(one.rst, number.text) for one, number in read]
        # A part of no fixed length would swallow the report that was typed before it.
        if valid[1:] and valid[1].rst == usual and self._stretches(valid[0].number, band):
            return valid[1]
        if valid:
            return valid[0]
        # No reading is valid: take off a report only where it plainly is one.
        for reading in readings[1:]:
            if reading.rst == usual and not reading.number[:1].isalpha():
                return reading
            if reading.number and len(words) > 1 and words[1][0].isdigit():
                return reading
        return readings[0]

    def place(self, number: Number) -> str:
        """The names of the codes in a number."""
        if self.is_unlisted(number):
            return _("not in your city list")
        codes = (self.parts[part].codes.get(value) for part, value in number.parts.items())
        return " ".join(filter(None, (str(code.name) for code in codes if code)))

    def is_unlisted(self, number: Number) -> bool:
        """Whether it has a city number of the right form that the user's list lacks."""
        parts = ((self.parts[part], value) for part, value in number.parts.items())
        return any(part.codes and value not in part.codes for part, value in parts)

    def lasting(self, number: Number) -> dict[str, str]:
        """The parts that a station sends alike in every QSO."""
        return {p: value for p, value in number.parts.items() if not self.parts[p].varies}

    def forms(self, class_id: str, band: str = "") -> list[ExchangeFormat]:
        return [form for form in self.classes[class_id].forms if form.is_used_on(band)]

    def numbers_of(self, class_id: str, band: str = "") -> Iterator[str]:
        """The numbers that a class may send, as far as they can be listed."""
        numbers = (n for form in self.forms(class_id, band) for n in self.numbers_in(form))
        return islice(numbers, _MOST_LISTED)

    def numbers_in(self, form: ExchangeFormat) -> Iterator[str]:
        for values in product(*(self.parts[part].values for part in form.parts)):
            yield form.filled(dict(zip(form.parts, values, strict=True)))

    def sample(self, form: ExchangeFormat) -> str:
        return form.filled({part: self.parts[part].sample for part in form.parts})

    def near(self, text: str, class_ids: frozenset[str], band: str = "") -> list[str]:
        """Valid numbers that an unknown one may be a slip for, the likeliest first."""
        key = class_ids, band if self._by_band else ""
        if key not in self._listed:
            classes = (class_id for class_id in self.classes if class_id in class_ids)
            self._listed[key] = [n for c in classes for n in self.numbers_of(c, band) if n]
        known = self._listed[key]
        ranked = [n for n in known if n.lstrip("0") == text.lstrip("0")]
        ranked += [n for n in known if text and n.startswith(text)]
        ranked += [n for n in known if n.replace("O", "0") == text.replace("O", "0")]
        slips = [n for n in known if one_slip_apart(n, text)]
        ranked += sorted(slips, key=lambda n: (len(n) != len(text), n[:2] != text[:2]))
        return list(dict.fromkeys(ranked))

    def describe(self, class_id: str, band: str = "") -> str:
        """What a class sends, such as `<Age>ME, like 25ME`."""
        by_bands: dict[frozenset[str], list[ExchangeFormat]] = {}
        for form in self.forms(class_id, band):
            by_bands.setdefault(frozenset() if band else form.bands, []).append(form)
        return "; ".join(
            (f"{bands_in_words(bands)}: " if bands else "") + self._in_words(forms)
            for bands, forms in by_bands.items()
        )

    def _stretches(self, text: str, band: str) -> bool:
        number = self.number(text, band)
        parts = (self.parts[part] for part in (number.parts if number else ()))
        return any(part.shape in SHAPES and len(part.lengths) > 1 for part in parts)

    def _in_words(self, forms: Sequence[ExchangeFormat]) -> str:
        names = {part.id: f"<{part.name}>" for part in self.parts.values()}
        text = _(" or ").join(form.filled(names) or _("nothing") for form in forms)
        if not forms[0].parts:
            return text
        return _("{form}, like {example}").format(form=text, example=self.sample(forms[0]))

    def _as_written(self, text: str, class_id: str, band: str) -> Number | None:
        for form in self.forms(class_id, band):
            if (parts := self._read(text, form.pieces)) is not None:
                return Number(self.classes[class_id], parts, form)
        return None

    def _run_together(self, text: str, class_id: str, band: str) -> Number | None:
        """Only where the text can be cut in one way."""
        for form in self.forms(class_id, band):
            parts = self._read(text, form.run_together)
            if parts is not None and parts == self._read(text, form.run_together, step=-1):
                return Number(self.classes[class_id], parts, form)
        return None

    def _read(self, text: str, pieces: Sequence[str], step: int = 1) -> dict[str, str] | None:
        """Where the text can be cut in two ways the earlier part takes more, or with -1 less."""
        if not text.startswith(pieces[0]):
            return None
        text = text[len(pieces[0]) :]
        if len(pieces) == 1:
            return None if text else {}
        part = self.parts[pieces[1]]
        for length in part.lengths[::step]:
            if length <= len(text) and part.accepts(text[:length]):
                rest = self._read(text[length:], pieces[2:], step)
                if rest is not None:
                    return {part.id: text[:length], **rest}
        return None


def one_slip_apart(one: str, other: str) -> bool:
    """One character changed, added or dropped, or two neighbours swapped."""
    if one == other or abs(len(one) - len(other)) > 1:
        return False
    same = next(
        (n for n, pair in enumerate(zip(one, other, strict=False)) if len(set(pair)) > 1), None
    )
    if same is None:
        return True
    one, other = one[same:], other[same:]
    swapped = other[1:2] + other[:1] + other[2:]
    return one[1:] in (other[1:], other) or one in (other[1:], swapped)
