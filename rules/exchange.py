"""Contest numbers: their parts, the class of station that each shows, and how they are typed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from rules.bands import usual_report
from rules.text import code_text, half_width
from rules.words import Name, _

MAX_NUMBER = 20
PLACEHOLDER = re.compile(r"\{([^{}]*)\}")

_REPORT = re.compile(r"[1-5][1-9N][1-9N]?")
_MOST_SUGGESTED_FROM = 2_000


class Code(NamedTuple):
    name: Name
    kind: str = ""


@dataclass(frozen=True)
class Part:
    """A piece of a number: a code from a table, or so many digits."""

    id: str
    name: Name
    codes: Mapping[str, Code]
    digits: int = 0

    @cached_property
    def values(self) -> tuple[str, ...]:
        """Every value, or none when there are too many to list."""
        if 0 < self.digits <= 2:
            return tuple(f"{n:0{self.digits}}" for n in range(10**self.digits))
        return tuple(self.codes)

    @property
    def pattern(self) -> str:
        if self.digits:
            return f"[0-9]{{{self.digits}}}"
        return "|".join(map(re.escape, sorted(self.codes, key=len, reverse=True)))


@dataclass(frozen=True)
class StationClass:
    """Stations that the rules treat alike, recognised by the number that they send."""

    id: str
    name: Name
    forms: tuple[str, ...]
    works: frozenset[str]
    cq: str
    phone_cq: Name


class Number(NamedTuple):
    """A valid number, taken apart."""

    station_class: StationClass
    parts: Mapping[str, str]


class Typed(NamedTuple):
    """What was typed in the exchange field, split into report and number."""

    rst: str
    number: str


class Exchange:
    """Every number that a contest knows."""

    def __init__(self, parts: Mapping[str, Part], classes: Mapping[str, StationClass]) -> None:
        self.parts, self.classes = parts, classes
        self._forms = [(c, self._compile(form)) for c in classes.values() for form in c.forms]
        self._known: dict[str, Number] = {}

    def number(self, text: str, band: str = "") -> Number | None:
        if text not in self._known:
            found = next(self._readings(text), None)
            if found is None:
                return None
            self._known[text] = found
        return self._known[text]

    def is_sent_by(self, text: str, class_id: str) -> bool:
        return any(number.station_class.id == class_id for number in self._readings(text))

    def split(self, typed: str, mode: str, band: str = "") -> Typed:
        """Read `25ME`, `59925ME` or `579 25 me`: as a bare number first, then after an RS(T)."""
        usual = usual_report(mode)
        joined = code_text(typed)
        words = half_width(typed).upper().split()
        readings = [Typed(usual, joined)]
        if len(words) > 1 and _REPORT.fullmatch(words[0]):
            readings.append(Typed(words[0].replace("N", "9"), code_text("".join(words[1:]))))
        if len(joined) >= len(usual) and _REPORT.fullmatch(report := joined[: len(usual)]):
            readings.append(Typed(report.replace("N", "9"), joined[len(usual) :]))
        for reading in readings:
            if self.number(reading.number):
                return reading
        # No reading is valid: take off a report only where it plainly is one.
        for reading in readings[1:]:
            if reading.rst == usual and not reading.number[:1].isalpha():
                return reading
            if reading.number and len(words) > 1 and words[1][0].isdigit():
                return reading
        return readings[0]

    def place(self, number: Number) -> str:
        """The names of the codes in a number."""
        codes = (self.parts[part].codes.get(value) for part, value in number.parts.items())
        return " ".join(str(code.name) for code in codes if code)

    def numbers_of(self, class_id: str) -> Iterator[str]:
        """The numbers that a class may send, as far as they can be listed."""
        for form in self.classes[class_id].forms:
            pieces = PLACEHOLDER.split(form)
            choices = [self.parts[p].values if n % 2 else (p,) for n, p in enumerate(pieces)]
            yield from map("".join, islice(product(*choices), _MOST_SUGGESTED_FROM))

    def near(self, text: str, class_ids: frozenset[str], band: str = "") -> list[str]:
        """Valid numbers that an unknown one may be a slip for, the likeliest first."""
        known = [n for c in self.classes if c in class_ids for n in self.numbers_of(c) if n]
        ranked = [n for n in known if n.lstrip("0") == text.lstrip("0")]
        ranked += [n for n in known if text and n.startswith(text)]
        ranked += [n for n in known if n.replace("O", "0") == text.replace("O", "0")]
        slips = [n for n in known if one_slip_apart(n, text)]
        ranked += sorted(slips, key=lambda n: (len(n) != len(text), n[:2] != text[:2]))
        return list(dict.fromkeys(ranked))

    def describe(self, class_id: str, band: str = "") -> str:
        """What a class sends, such as `<Age>ME, like 25ME`."""
        forms = [
            PLACEHOLDER.sub(lambda part: f"<{self.parts[part[1]].name}>", form) or _("nothing")
            for form in self.classes[class_id].forms
        ]
        text = _(" or ").join(forms)
        numbers = list(self.numbers_of(class_id))
        if len(numbers) <= len(forms):
            return text
        return _("{form}, like {example}").format(form=text, example=numbers[len(numbers) // 4])

    def _readings(self, text: str) -> Iterator[Number]:
        for station_class, form in self._forms:
            if found := form.fullmatch(text):
                yield Number(station_class, found.groupdict())

    def _compile(self, form: str) -> re.Pattern[str]:
        pieces = PLACEHOLDER.split(form)
        return re.compile(
            "".join(
                f"(?P<{piece}>{self.parts[piece].pattern})" if n % 2 else re.escape(piece)
                for n, piece in enumerate(pieces)
            )
        )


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
