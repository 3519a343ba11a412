"""One station's entry: a contest, an edition, a category and the station's own class."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from textwrap import fill

from rules.contest import Category, Contest, Edition, Multiplier, Period
from rules.errors import NoroshiError
from rules.exchange import StationClass
from rules.text import code_text
from rules.words import Name, _


@dataclass(frozen=True)
class Entry:
    contest: Contest
    edition: Edition
    category: Category
    sent: str
    practice: bool = False

    @cached_property
    def station_class(self) -> StationClass:
        """The category decides; where it admits several classes, the sent number picks one."""
        exchange, classes = self.contest.exchange, self.category.classes
        fitting = (class_id for class_id in classes if exchange.is_sent_by(self.sent, class_id))
        return exchange.classes[next(fitting, classes[0])]

    @cached_property
    def multipliers(self) -> tuple[Multiplier, ...]:
        return tuple(m for m in self.contest.multipliers if m.when.is_for(self.station_class.id))

    @property
    def title(self) -> str:
        return f"{self.contest.name} {self.edition.year}"

    @property
    def unconfirmed(self) -> list[Name]:
        return [note.text for note in self.contest.unconfirmed if self.edition.year in note.years]

    def sent_on(self, band: str, serial: int = 1) -> str:
        """The number that I send on a band. `serial` matters only where the number has one."""
        return self.sent

    def multiplier_values(self, multiplier: Multiplier, band: str = "") -> tuple[str, ...]:
        """A closed set's values in order; none for an open set."""
        part = self.contest.exchange.parts.get(multiplier.of)
        return part.values if part else ()

    def multiplier_group(self, multiplier: Multiplier, value: str) -> str:
        """The heading under which an open set's value is shown, or nothing."""
        return ""

    def multiplier_name(self, multiplier: Multiplier, value: str) -> str:
        """The place that a value stands for, or nothing."""
        part = self.contest.exchange.parts.get(multiplier.of)
        return str(part.codes[value].name) if part and value in part.codes else ""

    def in_contest_period(self, time: datetime, band: str, mode: str) -> bool:
        return self._within(self.contest.periods, time, band, mode)

    def in_category_period(self, time: datetime, band: str, mode: str) -> bool:
        return not self.category.periods or self._within(self.category.periods, time, band, mode)

    def hours(self, band: str, mode: str) -> list[tuple[datetime, datetime]]:
        """When a QSO on this band and mode counts, earliest first."""
        contest = [p for p in self.contest.periods if p.when.allows(band, mode)]
        own = [p for p in self.category.periods if p.when.allows(band, mode)]
        overlaps = {
            (max(one.begins, other.begins), min(one.ends, other.ends))
            for one in contest
            for other in (own if self.category.periods else [one])
        }
        return [(self._midnight + a, self._midnight + b) for a, b in sorted(overlaps) if a < b]

    @cached_property
    def _midnight(self) -> datetime:
        return self.edition.midnight

    def _within(self, periods: tuple[Period, ...], time: datetime, band: str, mode: str) -> bool:
        if self.practice:
            return True
        since = time - self._midnight
        return any(p.begins <= since < p.ends and p.when.allows(band, mode) for p in periods)


def sent_number(contest: Contest, category: Category, typed: str) -> str:
    """The number that an entrant in `category` typed as their own, less any RS(T)."""
    exchange = contest.exchange
    bare = code_text(typed).strip("-")
    for number in (bare, *(exchange.split(typed, mode).number for mode in ("CW", "SSB"))):
        if any(exchange.is_sent_by(number, class_id) for class_id in category.classes):
            return number
    if category.swl and not bare:
        return ""
    problem = (
        _("'{number}' is not a number that category {code} sends.")
        if bare
        else _("Category {code} needs the number that you send.")
    )
    lines = [problem.format(number=typed, code=category.code)]
    for class_id in category.classes:
        lines.append(f"{exchange.classes[class_id].name}: {exchange.describe(class_id)}")
        readings = ((text, exchange.number(text)) for text in exchange.numbers_of(class_id))
        places = ((text, exchange.place(number)) for text, number in readings if number)
        if listed := ", ".join(f"{text}={place}" for text, place in places if place):
            lines.append(fill(listed, 76, initial_indent="  ", subsequent_indent="  "))
    raise NoroshiError("\n".join(lines))
