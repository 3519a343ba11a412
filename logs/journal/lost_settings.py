"""A journal whose entry settings are all lost: what is left of it, and giving it new ones."""

import shlex
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

from logs.journal.entry_settings import EntrySettings
from logs.journal.events import new_id
from logs.journal.journal_file import Journal
from logs.journal.line_parser import STAND_IN, header_line
from logs.journal.logbook import Logbook
from logs.journal.stored_settings import SettingsLostError
from logs.user_rules import read_user_rules
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.common.text import half_width
from rules.loader.catalog import builtin_rules
from rules.loader.contest_index import builtin_outlines
from rules.model.contest import Contest, ContestOutline, Edition
from rules.model.entry import Entry, sent_number
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer

_SAMPLE = 200
"""How many QSOs are tried against each contest."""


class Suggestion(NamedTuple):
    """The settings that the remains of a log point to. What they do not tell is empty."""

    contest: str = ""
    year: str = ""
    call: str = ""
    category: str = ""
    exchange: str = ""
    practice: bool = False
    categories: tuple[str, ...] = ()
    """The categories under which the most QSOs score."""


def suggest(lost: SettingsLostError) -> Suggestion:
    """Work out likely settings from the QSOs, and from any changes of the settings that survive."""
    qsos, known = lost.qsos[:: len(lost.qsos) // _SAMPLE + 1], lost.fields
    sent = str(known.get("exchange") or (qsos[0].sent if qsos else ""))
    if len(numbers := Counter(qso.sent for qso in qsos)) < len(qsos) and "exchange" not in known:
        sent = numbers.most_common(1)[0][0]
    found = Suggestion(exchange=sent, year=str(qsos[-1].jst.year) if qsos else "")
    if best := _best_edition(qsos, sent):
        contest, edition = best
        is_practice = not any(contest.is_on(edition, qso.time) for qso in qsos)
        codes = _best_categories(Entry(contest, edition, contest.check_log, sent, True), qsos)
        found = found._replace(contest=contest.id, practice=is_practice, categories=codes)
    survived = {name: str(known[name]) for name in ("year", "call", "category") if name in known}
    return found._replace(**survived)  # type: ignore[arg-type]


def summary(lost: SettingsLostError) -> list[str]:
    """Say what is left of the log."""
    if not (qsos := lost.qsos):
        return [_("No QSO in it can be read.")]
    text = ngettext(
        "{count} QSO can be read, from {first} to {last} JST.",
        "{count} QSOs can be read, from {first} to {last} JST.",
        len(qsos),
    )
    first, last = (f"{qso.jst:%Y-%m-%d %H:%M}" for qso in (qsos[0], qsos[-1]))
    lines = [text.format(count=len(qsos), first=first, last=last)]
    if operators := sorted({qso.operator for qso in qsos} - {""}):
        lines.append(_("Operators: {calls}").format(calls=" ".join(operators[:8])))
    return lines


def advice(lost: SettingsLostError) -> list[str]:
    """Say what is left of the log, and give the two commands that bring it back."""
    guess, log = suggest(lost), str(lost.path)
    command = [
        *("noroshi", "entry", log, "--contest", guess.contest or "ID"),
        *("--year", guess.year or "YEAR", "--call", guess.call or "CALL"),
        *("--category", guess.category or "CODE", "--exchange", guess.exchange or "NUMBER"),
        *(["--practice"] if guess.practice else []),
    ]
    return [
        *summary(lost),
        _("If you have another copy of the log, such as the USB backup, repair it from that:"),
        shlex.join(["noroshi", "merge", log, "COPY"]),
        _("Otherwise give the settings again. Check what is suggested here:"),
        shlex.join(command),
        *([categories_note(guess)] if guess.categories else []),
    ]


def categories_note(guess: Suggestion) -> str:
    return _("Categories that fit the QSOs: {codes}").format(codes=" ".join(guess.categories))


def typed_year(text: str) -> int:
    try:
        return int(half_width(text))
    except ValueError:
        raise NoroshiError(_("{year} is not a contest year.").format(year=f"'{text}'")) from None


def give_settings(path: Path, settings: EntrySettings) -> None:
    """Append new settings to a journal that has lost its own.

    They go in as a header, which ranks below every event. A later merge with a good copy
    therefore still brings back the log's own settings and identity.
    """
    journal = Journal(path)
    with journal.locked(require_lock=True) as writer:
        survived: dict[str, object] = {}
        for event in writer.read():
            survived |= event.set if event.type == "entry" else {}
        if not journal.log_id:  # else another position has just answered
            fields = {"log": new_id(), STAND_IN: "yes", **settings.to_fields()}
            writer.append(header_line(fields))
    book = Logbook(path)
    if survived:  # they outrank the header, but not what the operator has just said
        declared = {**book.settings.declared, **settings.declared}
        book.change_settings(replace(settings, declared=declared))


def may_belong(qsos: Sequence[Qso], book: Logbook) -> bool:
    """Whether most of these QSOs could be of this log, by their times and sent numbers."""
    entry, sent = book.entry, {qso.sent for qso in book.qsos}
    end = entry.contest.ends(entry.edition) + timedelta(days=1)
    fitting = [
        qso
        for qso in qsos
        if (entry.practice or entry.edition.midnight <= qso.time < end)
        and (qso.sent in sent or qso.sent == entry.sent_on(qso.band, entry.serial_in(qso)))
    ]
    return 2 * len(fitting) >= len(qsos)


def _best_edition(qsos: Sequence[Qso], sent: str) -> tuple[Contest, Edition] | None:
    """Return the edition whose dates and numbers fit the QSOs best, unless two fit alike."""
    year = qsos[-1].jst.year if qsos else 0
    fits: list[tuple[int, Contest, Edition]] = []
    for in_period, outline in _held_in(year, qsos):
        # Parsing the rules is slow, so it stops at those that could not even draw level.
        if fits and in_period + len(qsos) + 1 < max(found[0] for found in fits):
            break
        contest = outline if isinstance(outline, Contest) else builtin_rules(outline.id, year)
        if valid := sum(bool(contest.exchange.number(qso.rcvd, qso.band)) for qso in qsos):
            fit = in_period + valid + bool(contest.exchange.number(sent, qsos[0].band))
            fits.append((fit, contest, contest.edition(year)))
    fits.sort(key=lambda found: -found[0])
    is_clear = len(fits) == 1 or (len(fits) > 1 and fits[0][0] > fits[1][0])
    return fits[0][1:] if is_clear else None


def _held_in(year: int, qsos: Sequence[Qso]) -> list[tuple[int, ContestOutline]]:
    """Return a year's contests, each with its count of QSOs in the period, the highest first."""
    own = {key: [file.contest for file in files] for key, files in read_user_rules().files.items()}
    contests: Mapping[str, Sequence[ContestOutline]] = {**builtin_outlines(), **own}
    held = []
    for contest in (one for sets in contests.values() for one in sets):
        if year in contest.years and contest.has_edition(year):
            edition = contest.edition(year)
            held.append((sum(contest.is_on(edition, qso.time) for qso in qsos), contest))
    return sorted(held, key=lambda found: -found[0])


def _best_categories(entry: Entry, qsos: Sequence[Qso]) -> tuple[str, ...]:
    counts = {}
    for code, category in entry.contest.categories.items():
        with suppress(NoroshiError):
            if not category.check_log and category.swl == any(qso.working for qso in qsos):
                sent_number(entry.contest, category, entry.sent)
                counts[code] = Scorer(entry.in_category(code), qsos).total.qsos
    return tuple(code for code, count in counts.items() if count == max(counts.values()))
