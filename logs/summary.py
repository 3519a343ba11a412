"""A log made ready to send: what every export format writes from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from logs.logbook import Logbook
from logs.particulars import STATION
from rules.entry import Entry
from rules.qso import JST, Qso
from rules.scorer import Scorer
from rules.words import _


@dataclass(frozen=True)
class Summary:
    call: str
    scorer: Scorer
    qsos: Sequence[Qso]
    particulars: Mapping[str, str]
    """The profile, overlaid with what the log declares."""
    today: date

    @classmethod
    def of(cls, book: Logbook, profile: Mapping[str, str], category: str | None = None) -> Self:
        return cls(
            call=book.setup.call,
            scorer=book.scorer_in(category),
            qsos=book.qsos,
            particulars={**profile, **book.setup.declared},
            today=book.clock().astimezone(JST).date(),
        )

    @property
    def entry(self) -> Entry:
        return self.scorer.entry

    @property
    def contest_name(self) -> str:
        number = self.entry.edition.number
        return (f"第{number}回 " if number else "") + self.entry.contest.name.ja

    @property
    def category_code(self) -> str:
        declared = not self.entry.category.check_log and self.particulars.get("category_code")
        return declared or self.entry.category.code

    @property
    def operators(self) -> str:
        """For a multi-operator entry: those declared, else those recorded with the QSOs."""
        if not self.entry.category.multi_operator:
            return ""
        recorded = dict.fromkeys(qso.operator for qso in self.qsos if qso.operator)
        return self.particulars.get("operators") or ", ".join(recorded)

    @property
    def comments(self) -> str:
        return self.particulars.get("comments", "")

    @property
    def coefficient(self) -> str:
        """The station coefficient as it is written, or nothing where the contest has none."""
        return self.particulars.get("coefficient", "")

    def gaps(self) -> list[str]:
        """The labels of what JARL requires and this summary lacks."""
        category = self.entry.category
        needed = ("name", "address", "email", *(() if category.swl else ("power",)))
        gaps = [_(STATION[key].label) for key in needed if not self.particulars.get(key)]
        return gaps + ([_("Operators")] if category.multi_operator and not self.operators else [])


def summaries(
    book: Logbook, profile: Mapping[str, str], category: str | None = None
) -> list[Summary]:
    """One for each file to send. With `category`, that entry alone."""
    return [Summary.of(book, profile, category)]
