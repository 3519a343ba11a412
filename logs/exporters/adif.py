"""Writes ADIF 3.1, in its tagged form."""

from datetime import UTC
from decimal import Decimal
from urllib.parse import quote

from logs.exporters.adif_modes import adif_mode
from logs.format_names import BAND_OF_WAVELENGTH, OWN_ADIF, WAVELENGTHS, program_version
from logs.submission.submission import Submission
from rules.common.i18n import ngettext
from rules.model.bands import MODES
from rules.model.qso import Qso

_MOST_MODES_NAMED = 8


def write(submission: Submission) -> str:
    """Return the submission as the text of an `.adi` file."""
    header = {"ADIF_VER": "3.1.6", "PROGRAMID": "Noroshi", "PROGRAMVERSION": program_version()}
    lines = ["Contest log exported by Noroshi", _fields(header) + " <EOH>"]
    contest = submission.entry.contest
    common = {
        "STATION_CALLSIGN": submission.call,
        "CONTEST_ID": contest.submission.cabrillo_name or contest.id.upper(),
        "SWL": "Y" if submission.is_listener else "",
    }
    for qso in submission.qsos:
        wavelength = WAVELENGTHS[qso.band].upper()
        own = {
            "BAND": "" if BAND_OF_WAVELENGTH[wavelength] == qso.band else qso.band,
            "MODE": "" if _is_read_back(qso.mode) else qso.mode,
            "WORKING": qso.working,
            "POINTS": str(submission.scorer.verdict(qso).points),
            "CLAIMED": "N" if qso.unclaimed else "Y",
        }
        extra = " ".join(_own_field(name, value) for name, value in own.items() if value)
        lines.append(f"{_fields(_standard(qso) | common)} {extra} <EOR>")
    return "\n".join([*lines, ""])


def notes(submission: Submission) -> list[str]:
    """Return a line for the operator about each thing that went into fields of Noroshi's own."""
    return [*_text_notes(submission), *_mode_notes(submission)]


def _mode_notes(submission: Submission) -> list[str]:
    lacking = [qso.mode for qso in submission.qsos if not adif_mode(qso.mode)[0]]
    message = ngettext(
        "ADIF has no mode {modes}, so {count} QSO has no MODE field.",
        "ADIF has no mode {modes}, so {count} QSOs have no MODE field.",
        len(lacking),
    )
    modes = ", ".join(sorted(set(lacking))[:_MOST_MODES_NAMED])
    return [message.format(modes=modes, count=len(lacking))] if lacking else []


def _is_read_back(mode: str) -> bool:
    """Tell whether MODE and SUBMODE alone give this mode again when the file is imported."""
    standard = adif_mode(mode)[0]
    return standard == mode or (bool(standard) and mode in MODES)


def _text_notes(submission: Submission) -> list[str]:
    texts = (qso.call + qso.sent + qso.rcvd + qso.operator + qso.memo for qso in submission.qsos)
    count = sum(not _is_plain(text) for text in texts)
    message = ngettext(
        "ADIF is ASCII, so other text in {count} QSO is in fields that only Noroshi reads.",
        "ADIF is ASCII, so other text in {count} QSOs is in fields that only Noroshi reads.",
        count,
    )
    return [message.format(count=count)] if count else []


def _standard(qso: Qso) -> dict[str, str]:
    """Return a QSO's values by the names of ADIF's standard fields."""
    time = qso.time.astimezone(UTC)
    mode, submode = adif_mode(qso.mode)
    return {
        "CALL": qso.call,
        "QSO_DATE": f"{time:%Y%m%d}",
        "TIME_ON": f"{time:%H%M%S}",
        "BAND": WAVELENGTHS[qso.band],
        "FREQ": f"{Decimal(qso.hz).scaleb(-6).normalize():f}" if qso.hz else "",
        "MODE": mode,
        "SUBMODE": submode,
        "RST_SENT": qso.rst_sent,
        "STX_STRING": qso.sent,
        "RST_RCVD": qso.rst_rcvd,
        "SRX_STRING": qso.rcvd,
        "OPERATOR": qso.operator,
        "COMMENT": qso.memo,
    }


def _fields(values: dict[str, str]) -> str:
    return " ".join(
        f"<{name}:{len(value)}>{value}" if _is_plain(value) else _own_field(name, value)
        for name, value in values.items()
        if value
    )


def _own_field(name: str, value: str) -> str:
    """Return an application-defined field, whose value is percent-encoded."""
    encoded = quote(value)
    return f"<{OWN_ADIF}{name}:{len(encoded)}>{encoded}"


def _is_plain(text: str) -> bool:
    return text.isascii() and text.isprintable()
