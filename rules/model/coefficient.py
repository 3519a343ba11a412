"""The coefficient on a whole score, and the facts about an entrant that it may depend on."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from rules.common.i18n import Name, _


class EarnedCoefficient(NamedTuple):
    """A coefficient, and the conditions on the entrant under which it applies. 0 sets no limit."""

    factor: Decimal
    min_age: int = 0
    max_age: int = 0
    licensed_within_years: int = 0
    licensed_since: date | None = None
    licensed_since_years_ago: int = 0
    """How many years before the contest `licensed_since` lies, so that it moves with the year."""
    single_operator: bool = False
    declare: tuple[str, ...] = ()

    @property
    def facts(self) -> tuple[str, ...]:
        """The keys of the declarations that an entrant needs for it."""
        needs_age = (self.min_age or self.max_age) and "birth_date" not in self.declare
        needs_licence = self.licensed_within_years or self.licensed_since
        return (*["age"] * bool(needs_age), *["licence_date"] * bool(needs_licence), *self.declare)

    def fits(self, declared: Mapping[str, str], start: date) -> bool:
        """Whether the declarations show the age and the licence date that it asks for."""
        if self.min_age or self.max_age:
            age = age_on(start, declared)
            if age is None or not self.min_age <= age <= (self.max_age or age):
                return False
        earliest, licensed = self._earliest_licence(start), declared_date(declared, "licence_date")
        return not earliest or (licensed is not None and licensed.isoformat() >= earliest)

    def in_words(self, start: date) -> str:
        """Describe the conditions for the edition that begins on `start`."""
        conditions = (
            (_("single operator"), self.single_operator),
            (_("age {limit} or over"), self.min_age),
            (_("age {limit} or under"), self.max_age),
            (_("first licensed on or after {limit}"), self._earliest_licence(start)),
        )
        return ", ".join(template.format(limit=limit) for template, limit in conditions if limit)

    def _earliest_licence(self, start: date) -> str:
        """Return the earliest licence date as ISO text, which can be 29 February of any year."""
        if self.licensed_since:
            return f"{start.year - self.licensed_since_years_ago}-{self.licensed_since:%m-%d}"
        years = self.licensed_within_years
        return f"{start.year - years}-{start:%m-%d}" if years else ""


class Coefficient(NamedTuple):
    """A factor on the whole score. The first choice is that of an entrant who declares none."""

    choices: tuple[Decimal, ...] = ()
    about: Name = Name("", "")
    rounding: str = "down"
    declare: tuple[str, ...] = ()
    """What one who takes another choice has to declare."""
    portable: bool = False
    """Whether one who takes another choice has to sign portable."""
    earned: tuple[EarnedCoefficient, ...] = ()
    """The choices that follow from the declarations, the highest first."""

    @property
    def follows_from_declarations(self) -> bool:
        """Whether every choice but the first is earned, so that the entrant need not choose."""
        earned = {row.factor for row in self.earned}
        return bool(earned) and earned.issuperset(self.choices[1:])


def age_on(day: date, declared: Mapping[str, str]) -> int | None:
    """Return the operator's age on a day, from a birth date or as declared."""
    if born := declared_date(declared, "birth_date"):
        return day.year - born.year - ((day.month, day.day) < (born.month, born.day))
    age = declared.get("age", "")
    return int(age) if age.isdecimal() and len(age) < 4 else None


def declared_date(declared: Mapping[str, str], key: str) -> date | None:
    try:
        return date.fromisoformat(declared.get(key, ""))
    except ValueError:
        return None
