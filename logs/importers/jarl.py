"""Reads JARL's electronic log in any version, alone or in the text of a mail."""

import re
from collections import Counter
from collections.abc import Hashable
from itertools import pairwise

from logs.importers import own_columns, text_log
from logs.importers.context import ImportContext
from logs.importers.text_log import Line
from rules.common.i18n import _
from rules.common.text import narrow

_SHEET_TAG = re.compile(r"[\s\",;]*<\s*(/?)\s*(SUMMARY|LOG) ?SHEET([^<>]{0,200})>?", re.IGNORECASE)
_END = re.compile("</LOGSHEET>", re.IGNORECASE)
_TAG = re.compile(r"<(/?)([A-Z]{2,20})>", re.IGNORECASE)
# Their numbers are as they were logged, with no spreadsheet in between.
_LOGGERS = re.compile("NOROSHI|ZLOG|CTESTWIN|HLTST", re.IGNORECASE)
_LETTERS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F) if chr(code) not in "＜＞"}


def is_tag(line: str) -> bool:
    """Tell whether a line starts with a SUMMARYSHEET or LOGSHEET tag."""
    return _SHEET_TAG.match(narrow(line[:300])) is not None


def entries(numbered: list[Line]) -> list[list[Line]]:
    """Cut the lines before each further summary that has a log sheet of its own."""
    cuts, summary, has_log = [0], None, False
    for at, (_number, line) in enumerate(numbered):
        tag = _SHEET_TAG.match(narrow(line[:300])) if "<" in line or "＜" in line else None
        if tag and not tag[1] and tag[2].upper() == "SUMMARY":
            summary = at if has_log else None
        elif tag and not tag[1]:
            # A log sheet that comes before every summary belongs to the one after it.
            if not has_log and not any(is_tag(text) for _n, text in numbered[:at]):
                break
            cuts += [summary] if summary else []
            summary, has_log = None, True
    return [numbered[start:end] for start, end in pairwise([*cuts, len(numbered)])]


def read(context: ImportContext, numbered: list[Line]) -> None:
    """Read the summary and the log sheets, from a file's lines with their numbers."""
    context.log.format = "JARL"
    # Full-width brackets are how a value holds a bracket, unless the tags have them too.
    if not any(_SHEET_TAG.match(line) for _number, line in numbered):
        numbered = [(number, narrow(line)) for number, line in numbered]
    sections = _sections(numbered)
    tagged = any(kind == "LOG" for kind, _attributes, _lines in sections)
    earlier: Counter[Hashable] = Counter()
    for index, (kind, attributes, section) in enumerate(sections):
        if kind == "SUMMARY":
            _summary(context, attributes, section)
            if index + 1 == len(sections) and not tagged:  # never closed, so it holds the rows
                text_log.read(context, section)
        elif kind == "LOG":
            context.zeros_lost = not _LOGGERS.search(attributes)
            closed = index + 1 < len(sections)
            if not closed:
                context.log.note(_("The log sheet has no end tag. The file may be cut short."))
            _log_sheet(context, own_columns.in_usual_order(section), closed, earlier)
        elif not tagged:
            text_log.read(context, section)
        else:
            for number, line in section:
                if text_log.looks_like_qso(line):
                    context.reject_row(number, _("The row is outside the LOGSHEET tags."))


def _sections(numbered: list[Line]) -> list[tuple[str, str, list[Line]]]:
    """Group the lines by the kind of tag that they follow, with that tag's attributes."""
    sections: list[tuple[str, str, list[Line]]] = [("", "", [])]
    for number, line in numbered:
        while "<" in line and (tag := _SHEET_TAG.match(line[:300].translate(_LETTERS))):
            sections.append(("" if tag[1] else tag[2].upper(), tag[3], []))
            line = line[tag.end() :].strip('",; \t')
        end = "<" in line and sections[-1][0] == "LOG" and _END.search(line)
        if line:
            sections[-1][2].append((number, line[: end.start()] if end else line))
        if end:
            sections.append(("", "", []))
    return sections


def _summary(context: ImportContext, attributes: str, section: list[Line]) -> None:
    if context.log.summary:
        message = _("The file has more than one summary sheet. The first is used.")
        context.log.note(message)
        return
    if version := re.search(r"R[0-9]\.[0-9]", attributes.upper()):
        context.log.format = f"JARL {version[0]}"
    text = "\n".join(line for _number, line in section[:2000])
    opened: dict[str, int] = {}
    for tag in _TAG.finditer(text.translate(_LETTERS)):
        name = tag[2].upper()
        if not tag[1]:
            opened.setdefault(name, tag.end())
        elif name in opened:
            value = text[opened.pop(name) : tag.start()]
            context.set_summary_field(name, narrow(value) if name == "CATEGORYCODE" else value)


def _log_sheet(
    context: ImportContext, section: list[Line], closed: bool, earlier: Counter[Hashable]
) -> None:
    """Read one log sheet, but not the rows that an earlier one had.

    A mail may hold the same QSOs twice: for two entries, or quoted in a reply.
    """
    qsos, first = context.log.qsos, len(context.log.qsos)
    text_log.read(context, section, enclosed=closed)
    here: dict[Hashable, int] = {}
    fresh = []
    for qso in qsos[first:]:
        key = qso.time, qso.band, qso.call, qso.rcvd
        here[key] = here.get(key, 0) + 1
        if here[key] > earlier.get(key, 0):
            earlier[key] = here[key]
            fresh.append(qso)
        else:
            message = _("Passed over as a repeat of a row in an earlier log sheet.")
            context.log.note(message, context.log.lines.pop(qso.id))
            context.log.claimed_points.pop(qso.id, None)
    qsos[first:] = fresh
