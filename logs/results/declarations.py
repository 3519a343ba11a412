"""Reads what an entrant declares: in the summary's tags, or in its comments in any usual words."""

import re
from collections.abc import Iterator
from contextlib import suppress

from logs.importers.parsed_log import ParsedLog
from logs.importers.times import DATE, date_in
from logs.journal.summary_fields import declarable_fields
from logs.results.clubs import CLUB_NUMBER
from rules.common.text import half_width
from rules.model.calls import has_call_shape, home_call
from rules.model.entry import Entry

_TAGS = {
    "POWER": "power",
    "AGE": "age",
    "LICENSEDATE": "licence_date",
    "LICENSECLASS": "licence_class",
    "FDCOEFF": "coefficient",
    "REGCLUBNUMBER": "club_number",
    "REGCLUBNAME": "club_name",
    "MULTIOPLIST": "operators",
    "OPPLACE": "place",
    "POWERSUPPLY": "power_supply",
    "EQUIPMENT": "equipment",
    "COMMENTS": "comments",
    "NAME": "name",
    "ADDRESS": "address",
    "EMAIL": "email",
    "TEL": "phone",
    "SIGNATURE": "signature",
}
_NO_LIMIT = "(?![0-9]| ?[歳才]? ?(?:以[上下]|未満))"
_WORDINGS = {
    "age": (
        rf"(?:年齢|年令|\bAGED?\b)[^0-9\n]{{0,4}}([0-9]{{1,3}}){_NO_LIMIT}",
        # Not the age at which something happened.
        r"(?<![0-9])([0-9]{1,3}) ?(?:[歳才](?!以[上下]|未満|から|の[時頃]|で(?!す))|YEARS OLD)",
    ),
    "licence_date": (rf"(?:免許|開局|LICEN[CS]E)[^0-9\n]{{0,16}}?({DATE})", rf"({DATE}) ?に?開局"),
    "birth_date": (rf"(?:生年月日|誕生日|BIRTH|BORN)[^0-9\n]{{0,16}}?({DATE})", rf"({DATE}) ?生"),
    "operators": (r"(?:運用者|オペレ.タ|\bOPERATORS?\b|\bOPS\b)\W*(.+)",),
}
_CLUB = re.compile("クラブ|CLUB", re.IGNORECASE)
_CLUB_LABEL = re.compile(r"^\W*(?:(?:登録)?(?:クラブ)?名称?|NAME)\W*", re.IGNORECASE)


def declared_in(parsed: ParsedLog, entry: Entry, call: str) -> dict[str, str]:
    """Return a log's declarations by key.

    A tag goes before the rule file's wording in the comments, and that before any other.
    """
    comments = parsed.summary.get("COMMENTS", "")
    tagged = ((key, parsed.summary[tag]) for tag, key in _TAGS.items() if tag in parsed.summary)
    known, declared = declarable_fields(entry), {}
    for key, text in (
        *_in_free_wording(half_width(comments)),
        *_in_rule_file_wording(comments, entry),
        *tagged,
    ):
        if key.endswith("_date") and (day := date_in(text)):
            text = day.isoformat()
        elif key == "age":
            text = text.rstrip("歳才")
        with suppress(ValueError, KeyError):
            declared[key] = known[key].normalise(text[:2000])
    operator = parsed.summary.get("OPCALLSIGN", "")
    if has_call_shape(operator) and home_call(operator) != home_call(call):
        declared["guest"] = operator
    return declared


def _in_rule_file_wording(comments: str, entry: Entry) -> Iterator[tuple[str, str]]:
    for key, declaration in entry.contest.declarations.items():
        before, found, after = declaration.comment.partition("{value}")
        for line in comments.splitlines() if found and before else ():
            if line.startswith(before) and line.endswith(after):
                yield key, line.removeprefix(before).removesuffix(after)
        if statement := half_width(declaration.statement).rstrip("。."):
            word = rf"{re.escape(statement)}|(?<![A-Z]){key}(?![A-Z])"
            if re.search(word, half_width(comments), re.IGNORECASE):
                yield key, "yes"


def _in_free_wording(comments: str) -> Iterator[tuple[str, str]]:
    for key, wordings in _WORDINGS.items():
        for wording in reversed(wordings):
            if found := re.search(wording, comments, re.IGNORECASE):
                yield key, found[1]
    clubs = [
        found
        for line in comments.splitlines()
        for found in (CLUB_NUMBER.finditer(line) if _CLUB.search(line) else ())
        if len(found[0].partition("-")[0]) <= 2  # not a date or a telephone number
    ]
    if clubs:
        yield "club_number", " ".join(found[0] for found in clubs)
        after = _CLUB_LABEL.sub("", clubs[0].string[clubs[0].end() :])
        if name := re.match(r"\W*([^,、。()]*(?:クラブ|CLUB))", after, re.IGNORECASE):
            yield "club_name", name[1]
