"""One station's entry: a contest, an edition, a category and the station's own class."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from functools import cached_property

from rules.common.errors import NoroshiError
from rules.common.i18n import Name, _
from rules.common.text import code_text, half_width
from rules.model import jarl_tables
from rules.model.bands import band_range
from rules.model.contest import Category, Contest, Declaration, Edition, Multiplier
from rules.model.exchange import Exchange, Number, StationClass
from rules.model.exchange_fields import CITIES, ExchangeField
from rules.model.qso import Qso

_LETTERS = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
_CLOSED_SETS = {"first_letter": _LETTERS, "last_letter": _LETTERS, "call_area": (*"1234567890",)}


@dataclass(frozen=True)
class Entry:
    contest: Contest
    edition: Edition
    category: Category
    sent: str
    """One number, or several, as in `10L,100110L` or `10M,430=10L`. See `sent_on`."""
    practice: bool = False
    call: str = ""
    declared: Mapping[str, str] = field(default_factory=dict)

    def in_category(self, code: str) -> "Entry":
        return replace(self, category=self.contest.category(code))

    @cached_property
    def station_class(self) -> StationClass:
        """The category decides; where it admits several classes, the sent number picks one."""
        exchange, classes = self.contest.exchange, self.category.classes
        number = self._numbers[0][1]
        fitting = (class_id for class_id in classes if exchange.is_sent_by(number, class_id))
        return exchange.classes[next(fitting, classes[0])]

    @property
    def title(self) -> str:
        return f"{self.contest.name} {self.edition.year}"

    @property
    def unconfirmed(self) -> list[Name]:
        notes = (note for note in self.contest.unconfirmed if self.edition.year in note.years)
        return [note.text for note in notes if self.category.swl or not note.swl]

    @cached_property
    def bands(self) -> frozenset[str]:
        """The category's bands, or those chosen from them."""
        chosen = self.declared.get("bands", "").split(",") if self.category.max_bands else []
        return self.category.bands.intersection(chosen) or self.category.bands

    @cached_property
    def declared_coefficient(self) -> Decimal | None:
        """None in a contest that has no choice of them."""
        choices, declared = self.contest.coefficient.choices, self.declared.get("coefficient")
        return next((c for c in choices if str(c) == declared), choices[0]) if choices else None

    @property
    def claims_coefficient(self) -> bool:
        return self.declared_coefficient in self.contest.coefficient.choices[1:]

    @cached_property
    def coefficient(self) -> Decimal:
        declared = self.declared_coefficient
        return self.category.coefficient * (1 if declared is None else declared)

    @cached_property
    def declarations(self) -> list[Declaration]:
        """What this entry is asked to declare, including what its limits imply."""
        category, known = self.category, self.contest.declarations
        extra = self.contest.coefficient.declare if self.claims_coefficient else ()
        keys = [key for key in category.declare + extra if self.edition.year in known[key].years]
        implied = {
            "age": (category.min_age or category.max_age) and "birth_date" not in keys,
            "licence_date": category.licensed_within_years,
            "operators": category.multi_operator,
        }
        keys = [key for key, is_implied in implied.items() if is_implied] + keys
        return [known[key] for key in dict.fromkeys(keys)]

    def sent_on(self, band: str, serial: int | None = None) -> str:
        """The number that I send on a band: the one set for it, else the first of its form."""
        exchange, class_id = self.contest.exchange, self.station_class.id
        general = [text for bands, text in self._numbers if not bands]
        choices = [text for bands, text in self._numbers if band in bands] + general
        fitting = (text for text in choices if exchange.is_sent_by(text, class_id, band))
        text = next(fitting, choices[0] if choices else self._numbers[0][1])
        part = self.serial_part
        if serial and part and (number := exchange.sent_by(text, class_id, band)):
            return number.form.filled({**number.parts, part.id: part.as_serial(serial)})
        return text

    def own_number(self, qso: Qso) -> Number | None:
        """What I sent in a QSO, taken apart."""
        text = qso.sent or self.sent_on(qso.band)
        return self.contest.exchange.sent_by(text, self.station_class.id, qso.band)

    @cached_property
    def serial_part(self) -> ExchangeField | None:
        parts = self.contest.exchange.parts
        mine = (parts[part] for form in self.station_class.forms for part in form.parts)
        return next((part for part in mine if part.serial), None)

    def serial_in(self, qso: Qso) -> int:
        """The serial that I sent in a QSO, or 0."""
        if self.serial_part and qso.sent and (number := self.own_number(qso)):
            return int(number.parts.get(self.serial_part.id, 0))
        return 0

    @cached_property
    def multipliers(self) -> tuple[Multiplier, ...]:
        """Those that this entry can get."""
        class_id = self.station_class.id
        mine = (m for m in self.contest.multipliers if m.when.is_for(class_id, self.call))
        return tuple(m for m in mine if self._is_sent_to_me(m, ""))

    def multipliers_on(self, band: str) -> tuple[Multiplier, ...]:
        """Those that a band's grid shows."""
        return tuple(
            m
            for m in self.multipliers
            if m.is_marked and band in (m.when.bands or [band]) and self._is_sent_to_me(m, band)
        )

    def multiplier_values(self, multiplier: Multiplier, band: str = "") -> tuple[str, ...]:
        """A closed set's values in order; none for an open set, or one not of this band."""
        if band and multiplier not in self.multipliers_on(band):
            return ()
        part, without = self.contest.exchange.parts.get(multiplier.of), multiplier.without or ()
        if part is None:
            return tuple(v for v in _CLOSED_SETS.get(multiplier.of, ()) if v not in without)
        wanted = dict(multiplier.when.received).get(part.id)
        values = (v for v in part.values if (wanted is None or v in wanted) and v not in without)
        return tuple(dict.fromkeys(map(part.multiplier, values)))

    def multiplier_group(self, multiplier: Multiplier, value: str) -> str:
        """The heading under which an open set's value is shown, or nothing."""
        part = self.contest.exchange.parts.get(multiplier.of)
        is_city = part and part.shape == CITIES
        return str(jarl_tables.prefectures().get(value[:2], "")) if is_city else ""

    def multiplier_name(self, multiplier: Multiplier, value: str) -> str:
        """The place that a value stands for, or nothing."""
        part = self.contest.exchange.parts.get(multiplier.of)
        return str(part.codes[value].name) if part and value in part.codes else ""

    def in_contest_period(self, time: datetime, band: str, mode: str) -> bool:
        elapsed = time - self.edition.midnight
        return any(
            (self.practice or p.begins <= elapsed < p.ends) and p.when.allows(band, mode)
            for p in self.contest.periods
        )

    def hours(self, band: str, mode: str) -> list[tuple[datetime, datetime]]:
        """When a QSO on this band and mode counts, earliest first."""
        midnight = self.edition.midnight
        contest = [p for p in self.contest.periods if p.when.allows(band, mode)]
        own = [p for p in self.category.periods if p.when.allows(band, mode)]
        overlaps = {
            (max(one.begins, other.begins), min(one.ends, other.ends))
            for one in contest
            for other in (own if self.category.periods else [one])
        }
        return [(midnight + a, midnight + b) for a, b in sorted(overlaps) if a < b]

    @cached_property
    def _numbers(self) -> list[tuple[tuple[str, ...], str]]:
        pairs = (item.rpartition("=") for item in self.sent.split(","))
        return [(band_range(bands), number) for bands, _equals, number in pairs]

    def _is_sent_to_me(self, multiplier: Multiplier, band: str) -> bool:
        exchange, works = self.contest.exchange, self.station_class.works
        classes = works & (multiplier.when.their or works)
        forms = [form for class_id in classes for form in exchange.forms(class_id, band)]
        if multiplier.of not in exchange.parts:
            return bool(forms)
        return any(multiplier.of in form.parts for form in forms)


def sent_number(contest: Contest, category: Category, typed: str) -> str:
    """The number or numbers that an entrant in `category` typed as their own, less any RS(T)."""
    numbers = []
    for item in re.split("[,;]", half_width(typed)):
        bands, equals, number = item.rpartition("=")
        if equals and not band_range(bands):
            raise NoroshiError(_("'{word}' is not a band.").format(word=bands.strip()))
        numbers.append(code_text(bands) + equals + _one_number(contest, category, number, bands))
    return ",".join(numbers)


def _one_number(contest: Contest, category: Category, typed: str, bands: str) -> str:
    exchange, bare = contest.exchange, code_text(typed).strip("-")
    readings = [bare, *(exchange.split(typed, mode).number for mode in ("CW", "SSB"))]
    if category.swl and not bare:
        return ""
    for number in (*readings, *(() if bare else _first_serials(exchange, category))):
        for class_id in category.classes:
            read = [exchange.sent_by(number, class_id, b) for b in band_range(bands) or [""]]
            if read[0] and all(read):
                return read[0].text
    problem = (
        _("'{number}' is not a number that category {code} sends.")
        if bare
        else _("Category {code} needs the number that you send.")
    )
    lines = [problem.format(number=typed.strip(), code=category.code)]
    for class_id in category.classes:
        lines.append(f"{exchange.classes[class_id].name}: {exchange.describe(class_id)}")
        for part_id in dict.fromkeys(p for form in exchange.forms(class_id) for p in form.parts):
            part = exchange.parts[part_id]
            codes = () if part.shape else part.codes.items()
            if listed := ", ".join(f"{text}={code.name}".rstrip("=") for text, code in codes):
                lines.append(f"  {listed}")
    raise NoroshiError("\n".join(lines))


def _first_serials(exchange: Exchange, category: Category) -> Iterator[str]:
    """Where the number is a serial alone, the entrant need not type the first."""
    for class_id in category.classes:
        for form in exchange.forms(class_id):
            if form.parts and all(exchange.parts[part].serial for part in form.parts):
                yield exchange.sample(form)
