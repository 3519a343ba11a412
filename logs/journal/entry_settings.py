"""The settings of a log, and the search for its contest's rules."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, Self

from logs.journal.events import Fields
from logs.journal.summary_fields import checked_summary_fields, declarable_fields
from logs.user_rules import (
    RuleFile,
    is_rule_file_name,
    read_rule_file,
    read_user_rules,
    with_city_names,
)
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import code_text, half_width, with_txt_fallback
from rules.loader.catalog import (
    builtin_rules,
    contest_ids,
    current_edition,
    rule_paths,
    rules_of_year,
    unknown_contest,
)
from rules.loader.rulefile import read_rules
from rules.model.calls import MAX_CALL, is_valid_own_call
from rules.model.contest import Contest
from rules.model.entry import Entry, sent_number
from rules.model.qso import YEARS

_DECLARED_PREFIX = "declare."


@dataclass(frozen=True)
class EntrySettings:
    """A log's contest, year, call, category, number and declarations, as they are stored."""

    contest: str
    year: int
    call: str
    category: str
    exchange: str = ""
    start: date | None = None
    practice: bool = False
    rules: str = ""
    """The text of the user's own rule file, so that the log opens on any machine."""
    declared: Mapping[str, str] = field(default_factory=dict)

    def entry(self, category: str | None = None) -> Entry:
        """Build the Entry for these settings, or for the same in another category."""
        contest = with_city_names(_rules(self.contest, self.rules, self.year))
        edition = contest.edition(self.year, self.start)
        chosen = contest.category(self.category if category is None else category)
        return Entry(
            contest, edition, chosen, self.exchange, self.practice, self.call, self.declared
        )

    def checked(self) -> Self:
        """Validate what the operator typed, and return it spelt as it is stored."""
        entry = self.entry()
        declared = checked_summary_fields(self.declared, declarable_fields(entry))
        return replace(
            self,
            call=checked_call(self.call),
            category=entry.category.code,
            exchange=sent_number(entry.contest, entry.category, self.exchange),
            declared={key: value for key, value in declared.items() if value},
        )

    def with_rules(self, files: Sequence[RuleFile]) -> Self:
        """Return these settings with the rules for their year taken from `files`."""
        rules = rules_of_year([file.contest for file in files], self.year)
        file = next(file for file in files if file.contest is rules)
        if rules.id != self.contest:
            message = _("{source} has the id '{id}', but this log is for '{contest}'.")
            raise NoroshiError(
                message.format(source=file.source, id=rules.id, contest=self.contest)
            )
        return replace(self, rules="" if file.is_builtin else file.text)

    def to_fields(self) -> dict[str, Any]:
        """Return the settings as the fields of a journal's `entry` event."""
        fields = {
            "contest": self.contest,
            "year": self.year,
            "call": self.call,
            "category": self.category,
            "exchange": self.exchange,
            "start": self.start and self.start.isoformat(),
            "practice": self.practice,
            "rules": self.rules,
        } | {_DECLARED_PREFIX + key: value for key, value in self.declared.items()}
        return {name: value for name, value in fields.items() if value}

    @classmethod
    def from_fields(cls, fields: Fields) -> Self:
        try:
            return cls(
                contest=fields["contest"],
                year=YEARS[YEARS.index(fields["year"])],
                call=code_text(fields["call"]),
                category=fields["category"],
                exchange=code_text(fields.get("exchange", "")),
                start=date.fromisoformat(fields["start"]) if "start" in fields else None,
                practice=fields.get("practice", False),
                rules=fields.get("rules", ""),
                declared={
                    name.removeprefix(_DECLARED_PREFIX): value
                    for name, value in fields.items()
                    if name.startswith(_DECLARED_PREFIX)
                },
            )
        except (KeyError, ValueError) as error:
            message = _("The journal's entry settings are damaged ({detail}).")
            raise NoroshiError(message.format(detail=error)) from error


def available_ids() -> list[str]:
    """Return the id of every contest, built in or the user's."""
    return sorted({*contest_ids(), *read_user_rules().files})


def find_rules(contest: str) -> list[RuleFile]:
    """Return the rule files for a contest id or a path. The user's hide the built-in ones."""
    if "/" in contest or is_rule_file_name(contest):
        return [read_rule_file(with_txt_fallback(Path(os.path.expanduser(contest))))]  # noqa: PTH111
    wanted, user_rules = half_width(contest).strip().lower(), read_user_rules()
    for path, error in user_rules.broken.items():
        if path.name.lower().partition(".")[0] == wanted:
            raise error
    if wanted in user_rules.files:
        return user_rules.files[wanted]
    if wanted not in contest_ids():
        unknown = unknown_contest(contest, [*contest_ids(), *user_rules.files])
        raise NoroshiError("\n".join([unknown, *map(str, user_rules.broken.values())]))
    files = (read_rule_file(path, is_builtin=True) for path in rule_paths(wanted))
    return sorted(files, key=lambda file: file.contest.years[0])


def new_settings(
    contest: str, year: int | None, start: date | None, now: datetime, **details: Any
) -> EntrySettings:
    """Return the validated settings of a new log.

    Without a year, it takes that of `start`, else of the edition now running, else of the next.
    """
    files = find_rules(contest)
    sets = [file.contest for file in files]
    for given in (year, start and start.year):
        if given is not None and given not in YEARS:
            raise NoroshiError(_("{year} is not a contest year.").format(year=given))
    if year is None:
        year = start.year if start else current_edition(sets, now)[1].year
    rules = rules_of_year(sets, year)
    text = next("" if file.is_builtin else file.text for file in files if file.contest is rules)
    return EntrySettings(rules.id, year, start=start, rules=text, **details).checked()


def checked_call(typed: str) -> str:
    call = code_text(typed)
    if not is_valid_own_call(call):
        message = _("'{call}' is not a callsign: use up to {limit} letters, digits and /.")
        raise NoroshiError(message.format(call=typed, limit=MAX_CALL))
    return call


@lru_cache(maxsize=4)
def _rules(contest: str, text: str, year: int) -> Contest:
    """Return a log's rules: the text that it stores, or else the built-in ones."""
    if text:
        return rules_of_year([read_rules(text, contest)], year)
    return builtin_rules(contest, year)
