"""Small clean logs of each contest, to which a test adds its faults."""

from dataclasses import replace

from logs.journal.entry_settings import EntrySettings
from logs.journal.snapshot import LogSnapshot
from logs.submission import checking
from rules.checks.findings import Level
from tests.rules.helpers import at
from tests.support import make_book

PROFILE = {"name": "無線 太郎", "address": "1-1 Tsu", "email": "a@example.org", "power": "5"}
MIE = EntrySettings("all-mie-33", 2024, "JA2ABC", "XA1", "25ME")
AOMORI = EntrySettings("all-aomori", 2024, "JA7ABC", "AMO", "0203")
MIYAGI = EntrySettings("all-miyagi", 2026, "JA7ABC", "FA", "03W")
JLRS = EntrySettings("jlrs-party-cw", 2024, "JA1ABC", "OM")
ALL_JA = EntrySettings("all-ja", 2026, "JA1ABC", "XAM", "10M")
FIELD = EntrySettings(
    "field-day", 2026, "JA1ABC/1", "XA", "10P", declared={"power_supply": "battery"}
)
# An hour in the contest, and a number that scores.
CLEAN = {
    "all-mie-33": (9, "54ME"),
    "all-aomori": (16, "0201"),
    "all-miyagi": (19, "01W"),
    "jlrs-party-cw": (13, "M"),
    "all-ja": (22, "20M"),
    "field-day": (22, "20M"),
    "acag": (22, "2002M"),
}


def book_of(folder, setup, *changes):
    """A clean CW QSO and a clean phone one, then one more for each change."""
    setup = setup.checked()
    entry, (hours, number) = setup.entry(), CLEAN[setup.contest]
    phone = [{"call": "JR6STU", "mode": "SSB"}] if "SSB" in entry.contest.modes else []
    qsos = [
        at(entry, **{"hours": hours + n / 60, "call": "JE8VWX", "rcvd": number} | fields)
        for n, fields in enumerate([{"call": "JH1KLM"}, *phone, *changes])
    ]
    book = make_book(folder, setup, qsos)
    book.clock = lambda: entry.edition.midnight
    return book


def check(book, profile=PROFILE, category=None):
    return checking.check(LogSnapshot.of(book), profile, category)


def seen(book, profile=PROFILE, category=None):
    report = check(book, profile, category)
    findings = [finding for entry in report.entries for finding in entry.findings]
    assert all(finding.remedy for finding in findings if finding.level is not Level.NOTE)
    assert all(finding.field for finding in findings if finding.level is Level.ERROR)
    return [
        f"{f.level.value} {f.kind}" + (f" {f.qso.call}" if f.qso else "")
        for f in findings
        # These logs give one number to calls of every area.
        if (f.level is not Level.NOTE or f.qso) and f.kind != "call_area"
    ]


def but(setup, declared=(), **changes):
    return replace(setup, declared={**setup.declared, **dict(declared)}, **changes)
