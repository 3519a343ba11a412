"""Writes Cabrillo 3.0."""

import re
import unicodedata
from datetime import UTC
from textwrap import wrap

from logs.format_names import CABRILLO_BANDS, WAVELENGTHS, program_name
from logs.submission.submission import Submission
from rules.common.i18n import _
from rules.common.text import one_line
from rules.model.bands import band_at, band_edge, mode_group
from rules.model.qso import Qso

_WIDTHS = {"ADDRESS": 45, "SOAPBOX": 75, "OPERATORS": 75}
_MODES = {"CW": "CW", "FM": "FM", "RTTY": "RY"}
_HF_ENDS = 30_000_000
_FOREIGN = re.compile("[^ -~]")
_WRITTEN_IN_METRES = ("1.9", "3.5", "7", "14", "21", "28", "50", "144")
# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN = str.maketrans(
    dict(zip("ØøŁłĐđı‘’“”–—", "OoLlDdi''\"\"--", strict=True))
    | {"ß": "ss", "Æ": "AE", "æ": "ae", "Œ": "OE", "œ": "oe", "〒": ""}
)


def write(submission: Submission) -> str:
    """Return the submission as the text of a Cabrillo file."""
    lines = ["START-OF-LOG: 3.0"]
    for tag, value in _header(submission).items():
        texts = [" ".join(_FOREIGN.sub(" ", _folded(line)).split()) for line in value.splitlines()]
        texts = [text for text in texts if re.search("[A-Za-z0-9]", text)]
        if tag in _WIDTHS:
            texts = [piece for text in texts for piece in wrap(text, _WIDTHS[tag])]
            lines += [f"{tag}: {text}" for text in texts]
        elif texts:
            lines.append(f"{tag}: {' '.join(texts)}")
    listener, transmitters = submission.is_listener, submission.transmitters()
    reports = submission.entry.contest.reports
    for qso in submission.sheet_qsos():
        row = _row(qso, qso.working if listener else submission.call, reports)
        lines.append(f"{row} {transmitters[qso.id]}" if transmitters else row)
    return "\n".join([*lines, "END-OF-LOG:", ""])


def notes(submission: Submission) -> list[str]:
    """Return a line for the operator that names the tags which lost characters, if any did."""
    tags = [tag for tag, value in _header(submission).items() if not _folded(value).isascii()]
    fields = ((q.call, q.rst_sent, q.sent, q.rst_rcvd, q.rcvd, q.working) for q in submission.qsos)
    if not all(_folded("".join(texts)).isascii() for texts in fields):
        tags.append("QSO")
    message = _(
        "Cabrillo is ASCII, so other characters were left out of: {tags}. "
        "If they matter, spell them in Latin letters and export again."
    )
    return [message.format(tags=", ".join(tags))] if tags else []


def _header(submission: Submission) -> dict[str, str]:
    declared, category = submission.declared, submission.entry.category
    contest = submission.entry.contest
    operators = "MULTI-OP" if category.multi_operator else "SINGLE-OP"
    transmitters = {1: "ONE", 2: "TWO"}.get(category.transmitters, "")
    return {
        "CALLSIGN": submission.summary_call,
        "CONTEST": contest.submission.cabrillo_name or contest.id.upper(),
        "CATEGORY-OPERATOR": "CHECKLOG" if category.check_log else operators,
        "CATEGORY-BAND": _category_band(category.bands),
        "CATEGORY-MODE": _category_mode(category.modes),
        "CATEGORY-POWER": ""
        if submission.is_listener
        else _category_power(declared.get("power", "")),
        "CATEGORY-TRANSMITTER": "SWL" if submission.is_listener else transmitters,
        "X-CATEGORY-CODE": submission.category_code,
        "CLAIMED-SCORE": str(submission.scorer.score),
        "CLUB": declared.get("club_name", ""),
        "X-CLUB-NUMBER": declared.get("club_number", ""),
        "CREATED-BY": program_name(),
        "NAME": declared.get("name", ""),
        "ADDRESS": declared.get("address", ""),
        "EMAIL": declared.get("email", ""),
        "OPERATORS": submission.operators or declared.get("guest", ""),
        "SOAPBOX": submission.comments,
    }


def _category_band(bands: frozenset[str]) -> str:
    band, *others = bands
    if band in _WRITTEN_IN_METRES and not others:
        return WAVELENGTHS[band].upper()
    return "ALL" if others or band_edge(band) < _HF_ENDS else CABRILLO_BANDS[band]


def _category_mode(modes: frozenset[str]) -> str:
    if modes in ({"CW"}, {"FM"}, {"RTTY"}):
        return min(modes)
    groups = {mode_group(mode) for mode in modes}
    return "SSB" if groups == {"phone"} else "DIGI" if groups == {"digital"} else "MIXED"


def _category_power(watts: str) -> str:
    if not watts:
        return ""
    return "QRP" if float(watts) <= 5 else "LOW" if float(watts) <= 100 else "HIGH"


def _row(qso: Qso, own_call: str, reports: bool) -> str:
    """Return a QSO's line. A listener passes the station being worked as `own_call`."""
    frequency = CABRILLO_BANDS[qso.band]
    if qso.hz and qso.hz < _HF_ENDS and band_at(qso.hz // 1000 * 1000) == qso.band:
        frequency = str(qso.hz // 1000)
    mode = _MODES.get(qso.mode) or ("PH" if mode_group(qso.mode) == "phone" else "DG")
    # Both sides need the same number of fields, so a dash stands for an empty one.
    own, rst_sent, sent, call, rst_rcvd, rcvd = (
        _FOREIGN.sub("?", "".join(_folded(field).split())) or "-"
        for field in (own_call, qso.rst_sent, qso.sent, qso.call, qso.rst_rcvd, qso.rcvd)
    )
    if reports:
        sent, rcvd = f"{rst_sent:<3} {sent:<6}", f"{rst_rcvd:<3} {rcvd}"
    return (
        f"{'X-QSO' if qso.unclaimed else 'QSO'}: {frequency:>5} {mode} "
        f"{qso.time.astimezone(UTC):%Y-%m-%d %H%M} "
        f"{own:<13} {sent:<6} {call:<13} {rcvd}"
    )


def _folded(text: str) -> str:
    """Return the text on one line, with accents and full widths taken off."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text.translate(_PLAIN))
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return one_line(text)
