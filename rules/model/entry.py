"""A station's entry in a contest, and the numbers that it sends."""

import dataclasses
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from functools import cached_property
from itertools import chain

from rules.common.errors import NoroshiError
from rules.common.i18n import Name, _
from rules.common.text import code_text, half_width
from rules.model import jarl_tables
from rules.model.bands import band_range, in_band_order
from rules.model.calls import home_call, is_club, is_special, portable_places
from rules.model.coefficient import EarnedCoefficient
from rules.model.contest import Category, Contest, Declaration, Edition, Multiplier
from rules.model.continents import CONTINENTS
from rules.model.exchange import Exchange, Number, StationClass
from rules.model.exchange_fields import CITIES, ExchangeField
from rules.model.qso import Qso

_LETTERS = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
_CALLSIGN_VALUES = {
    "first_letter": _LETTERS,
    "last_letter": _LETTERS,
    "call_area": (*"1234567890",),
    "continent": CONTINENTS,
}


@dataclass(frozen=True)
class Entry:
    """One station's entry: a contest, an edition, a category and the number that it sends."""

    contest: Contest
    edition: Edition
    category: Category
    sent: str
    """One number, or several, as in `10L,100110L` or `10M,430=10L`. See `sent_on`."""
    practice: bool = False
    call: str = ""
    declared: Mapping[str, str] = dataclasses.field(default_factory=dict)

    def in_category(self, code: str) -> "Entry":
        """Return the same entry in another category."""
        return replace(self, category=self.contest.category(code))

    @cached_property
    def station_class(self) -> StationClass:
        """The entrant's class. Where the category admits several, the sent number decides."""
        exchange, classes = self.contest.exchange, self.category.classes
        number = self._numbers[0][1]
        fitting = (class_id for class_id in classes if exchange.is_sent_by(number, class_id))
        return exchange.classes[next(fitting, classes[0])]

    @property
    def allows_several_operators(self) -> bool:
        """Whether the category lets this station have more than one operator."""
        is_shared = is_club(self.call) or is_special(self.call)
        return self.category.multi_operator or (self.category.club_operators and is_shared)

    @property
    def title(self) -> str:
        return f"{self.contest.name} {self.edition.year}"

    @property
    def unconfirmed(self) -> list[Name]:
        """The notes on unconfirmed rules that concern this entry."""
        return self.contest.unconfirmed_in(self.edition.year, self.category.swl)

    @cached_property
    def bands(self) -> frozenset[str]:
        """The category's bands, or those that the entrant has chosen from them."""
        chosen = self.declared.get("bands", "").split(",") if self.category.max_bands else []
        return self.category.bands.intersection(chosen) or self.category.bands

    @cached_property
    def declared_coefficient(self) -> Decimal | None:
        """The coefficient that the entrant has chosen, or else earns. None if there are none."""
        choices, declared = self.contest.coefficient.choices, self.declared.get("coefficient")
        chosen = [choice for choice in choices if str(choice) == declared]
        earned = [row.factor for row in self.earned_coefficients(self.declared)]
        return next(iter([*chosen, *earned, *choices]), None)

    @property
    def earnable_coefficients(self) -> list[EarnedCoefficient]:
        """The coefficients that an entrant in this category can earn, the highest first."""
        category = self.category
        is_single = not (category.multi_operator or category.swl)
        rows = () if category.check_log else self.contest.coefficient.earned
        return [row for row in rows if is_single or not row.single_operator]

    def earned_coefficients(self, declared: Mapping[str, str]) -> list[EarnedCoefficient]:
        """Return the coefficients that some declarations earn, the highest first."""
        return [r for r in self.earnable_coefficients if r.fits(declared, self.edition.start)]

    @property
    def claims_coefficient(self) -> bool:
        """Whether the entrant has chosen a coefficient other than the default."""
        return self.declared_coefficient in self.contest.coefficient.choices[1:]

    @cached_property
    def coefficient(self) -> Decimal:
        """The factor on the score: the category's times the declared one."""
        declared = self.declared_coefficient
        return self.category.coefficient * (1 if declared is None else declared)

    @cached_property
    def bonuses(self) -> tuple[int, int]:
        """What the entrant's declarations add to the points, and what they add to the score."""
        claimed = [d for d in self.declarations if d.bonus and self.declared.get(d.key) == "yes"]
        to_points = sum(d.bonus for d in claimed if d.bonus_to == "points")
        return to_points, sum(d.bonus for d in claimed) - to_points

    @cached_property
    def declarations(self) -> list[Declaration]:
        """What this entry is asked to declare, including what its limits imply."""
        category, known = self.category, self.contest.declarations
        extra = self.contest.coefficient.declare if self.claims_coefficient else ()
        earned = self.earned_coefficients(self.declared)
        extra += next((row.facts for row in earned if row.factor == self.declared_coefficient), ())
        keys = [key for key in category.declare + extra if self.edition.year in known[key].years]
        implied = {
            "age": (category.min_age or category.max_age) and "birth_date" not in keys,
            "licence_date": category.licensed_within_years or category.licensed_since_last_contest,
            "operators": category.multi_operator,
        }
        keys = [key for key, is_implied in implied.items() if is_implied] + keys
        offered = (key for row in self.earnable_coefficients for key in row.facts)
        return [
            known[key] if key in keys else known[key]._replace(optional=True)
            for key in dict.fromkeys([*keys, *offered])
        ]

    def sent_on(self, band: str, serial: int | None = None) -> str:
        """Return the number to send on a band, with `serial` filled in if one is given.

        It is the number set for that band, else the first whose format suits the band.
        """
        exchange, class_id = self.contest.exchange, self.station_class.id
        general = [text for bands, text in self._numbers if not bands]
        choices = [text for bands, text in self._numbers if band in bands] + general
        fitting = (text for text in choices if exchange.is_sent_by(text, class_id, band))
        text = next(fitting, choices[0] if choices else self._numbers[0][1])
        field = self.serial_field
        if serial and field and (number := exchange.sent_by(text, class_id, band)):
            return number.format.fill({**number.parts, field.id: field.as_serial(serial)})
        return text

    def own_number(self, qso: Qso) -> Number | None:
        """Parse the number that the entrant sent in a QSO. None if it is invalid."""
        text = qso.sent or self.sent_on(qso.band)
        return self.contest.exchange.sent_by(text, self.station_class.id, qso.band)

    def own_place(self, band: str, sent: str, operator: str) -> str:
        """Return a text that differs between the places from which the entrant operates.

        The sent number tells them apart, and so does an operator who is the entrant signing
        portable. It is "" unless the rules let stations count again from another place.
        """
        if not (self.category.number_may_change and "my_place" in self.contest.once_per):
            return ""
        exchange = self.contest.exchange
        number = exchange.sent_by(sent or self.sent_on(band), self.station_class.id, band)
        parts = exchange.fixed_fields(number).values() if number else ()
        return "/".join((*parts, *portable_places(self.call_signed_by(operator))))

    def call_signed_by(self, operator: str) -> str:
        """Return the call that the station signs while `operator` is set.

        Where it may operate from a second place, its own call as the operator says how it signs.
        """
        has_places = self.category.number_may_change and "my_place" in self.contest.once_per
        return operator if has_places and home_call(operator) == home_call(self.call) else self.call

    @cached_property
    def serial_field(self) -> ExchangeField | None:
        """The field in which the entrant sends a serial number, if there is one."""
        fields = self.contest.exchange.parts
        mine = (fields[field_id] for fmt in self.station_class.formats for field_id in fmt.parts)
        return next((field for field in mine if field.serial), None)

    def serial_in(self, qso: Qso) -> int:
        """Return the serial number that the entrant sent in a QSO, or 0."""
        return self.serial_of(qso.sent, qso.band) if self.serial_field else 0

    def serial_of(self, sent: str, band: str) -> int:
        """Return the serial number in a number that the entrant sends on a band, or 0."""
        field, exchange = self.serial_field, self.contest.exchange
        number = exchange.sent_by(sent, self.station_class.id, band) if field and sent else None
        return int(number.parts.get(field.id, 0)) if field and number else 0

    @cached_property
    def multipliers(self) -> tuple[Multiplier, ...]:
        """The contest's multipliers that this entry can get."""
        class_id = self.station_class.id
        mine = (m for m in self.contest.multipliers if m.conditions.is_for(class_id, self.call))
        return tuple(m.in_year(self.edition.year) for m in mine if self._is_receivable(m, ""))

    def multipliers_on(self, band: str) -> tuple[Multiplier, ...]:
        """Return the multipliers that can be had on a band, except days and bands."""
        return tuple(
            m
            for m in self.multipliers
            if m.is_marked
            and band in (m.conditions.bands or [band])
            and self._is_receivable(m, band)
        )

    def multiplier_values(self, multiplier: Multiplier, band: str = "") -> tuple[str, ...]:
        """Return every value of a multiplier, in order.

        The result is empty if there are too many to list, or if it cannot be had on `band`.
        """
        if band and multiplier not in self.multipliers_on(band):
            return ()
        field = self.contest.exchange.parts.get(multiplier.of)
        without = multiplier.without or ()
        if field is None:
            return tuple(v for v in _CALLSIGN_VALUES.get(multiplier.of, ()) if v not in without)
        if multiplier.by_prefecture:
            return field.prefectures
        return self.multipliers_among(multiplier, field.values)

    def multipliers_among(self, multiplier: Multiplier, codes: Iterable[str]) -> tuple[str, ...]:
        """Return the values that some codes give, for a multiplier that is a part of the number."""
        field, without = self.contest.exchange.parts[multiplier.of], multiplier.without or ()
        wanted = dict(multiplier.conditions.received).get(field.id)
        values = (v for v in codes if (wanted is None or v in wanted) and v not in without)
        return tuple(dict.fromkeys(multiplier.value_of(field, value) for value in values))

    def multiplier_group(self, multiplier: Multiplier, value: str) -> str:
        """Return the heading for a value: a city number's prefecture, else ""."""
        field = self.contest.exchange.parts.get(multiplier.of)
        is_city = field and field.shape == CITIES and not multiplier.by_prefecture
        return str(jarl_tables.prefectures().get(value[:2], "")) if is_city else ""

    def multiplier_name(self, multiplier: Multiplier, value: str) -> str:
        """Return the name of the place that a value stands for, or ""."""
        if multiplier.by_prefecture:
            return str(jarl_tables.prefectures().get(value, ""))
        field = self.contest.exchange.parts.get(multiplier.of)
        return field.name_of(value) if field else ""

    def in_contest_period(self, time: datetime, band: str, mode: str) -> bool:
        """Whether the contest is on for this band and mode, whatever the category."""
        elapsed = time - self.edition.midnight
        return any(
            (self.practice or p.begins <= elapsed < p.ends) and p.conditions.allows(band, mode)
            for p in self.contest.periods
        )

    def hours(self, band: str, mode: str) -> list[tuple[datetime, datetime]]:
        """Return the periods in which a QSO on this band and mode counts, earliest first."""
        midnight = self.edition.midnight
        contest = [p for p in self.contest.periods if p.conditions.allows(band, mode)]
        own = [p for p in self.category.periods if p.conditions.allows(band, mode)]
        overlaps = {
            (max(one.begins, other.begins), min(one.ends, other.ends))
            for one in contest
            for other in (own if self.category.periods else [one])
        }
        return [(midnight + a, midnight + b) for a, b in sorted(overlaps) if a < b]

    @cached_property
    def _numbers(self) -> list[tuple[tuple[str, ...], str]]:
        """Each number in `sent`, with the bands that it is limited to."""
        pairs = (item.rpartition("=") for item in self.sent.split(","))
        return [(band_range(bands), number) for bands, _equals, number in pairs]

    def _is_receivable(self, multiplier: Multiplier, band: str) -> bool:
        """Whether any station that the entrant may work sends this multiplier."""
        exchange, works = self.contest.exchange, self.station_class.works
        classes = works & (multiplier.conditions.their or works)
        formats = [fmt for class_id in classes for fmt in exchange.formats(class_id, band)]
        if multiplier.of not in exchange.parts:
            return bool(formats)
        return any(multiplier.of in fmt.parts for fmt in formats)


def sent_number(contest: Contest, category: Category, typed: str) -> str:
    """Validate the entrant's own number or numbers, and return them as they are stored.

    Any RS(T) is dropped, and a place name becomes its number. Raises NoroshiError if `category`
    cannot send one of them.
    """
    numbers = []
    for item in re.split("[,;]", half_width(typed)):
        bands, equals, number = item.rpartition("=")
        if equals and not band_range(bands):
            raise NoroshiError(_("'{word}' is not a band.").format(word=bands.strip()))
        numbers.append(
            code_text(bands) + equals + _checked_number(contest, category, number, bands)
        )
    return ",".join(numbers)


def _checked_number(contest: Contest, category: Category, typed: str, bands: str) -> str:
    exchange, bare = contest.exchange, code_text(typed).strip("-")
    without_report = [exchange.split(typed, mode).number for mode in ("CW", "SSB")]
    # In words, a space or a final ー has a meaning that `bare` has lost.
    candidates = [*without_report, bare] if exchange.has_words else [bare, *without_report]
    if category.swl and not bare:
        return ""
    others = (
        _named_number(exchange, category, typed, bands)
        if bare
        else _first_serials(exchange, category)
    )
    for number in chain(candidates, _with_first_serial(exchange, bare), others):
        for class_id in category.classes:
            parsed = [exchange.sent_by(number, class_id, b) for b in band_range(bands) or [""]]
            if parsed[0] and all(parsed):
                return parsed[0].text
    problem = (
        _("'{number}' is not a number that category {code} sends.")
        if bare
        else _("Category {code} needs the number that you send.")
    )
    lines = [problem.format(number=typed.strip(), code=category.code)]
    for class_id in category.classes:
        lines.append(f"{exchange.classes[class_id].name}: {exchange.describe(class_id)}")
        for field_id in dict.fromkeys(p for fmt in exchange.formats(class_id) for p in fmt.parts):
            field = exchange.parts[field_id]
            codes = () if field.shape else field.codes.items()
            if listed := ", ".join(f"{text}={code.name}".rstrip("=") for text, code in codes):
                lines.append(f"  {listed}")
    raise NoroshiError("\n".join(lines))


def _named_number(exchange: Exchange, category: Category, typed: str, bands: str) -> Iterator[str]:
    """Yield the number that a place name stands for. The names are read only when it is asked."""
    from rules.model.own_place import number_by_name

    band, lowest = next(iter(band_range(bands)), ""), in_band_order(category.bands)[0]
    if number := number_by_name(exchange, typed, category.classes, band, lowest):
        yield number


def _with_first_serial(exchange: Exchange, typed: str) -> Iterator[str]:
    """Yield `KT001` for `KT`, where a serial follows letters. It need not be typed."""
    if typed[-1:].isalpha():
        yield from (typed + field.as_serial(1) for field in exchange.parts.values() if field.serial)


def _first_serials(exchange: Exchange, category: Category) -> Iterator[str]:
    """Yield the first number of each format that is a serial alone. It need not be typed."""
    for class_id in category.classes:
        for fmt in exchange.formats(class_id):
            if fmt.parts and all(exchange.parts[field_id].serial for field_id in fmt.parts):
                yield exchange.sample(fmt)
