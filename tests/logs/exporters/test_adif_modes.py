"""The modes in an ADIF export. The expected values are from ADIF 3.1.6's enumerations."""

import adif_io

from logs.exporters.exporting import export
from rules.model.bands import MODES
from rules.scoring.scorer import Scorer
from tests.logs.exporters.helpers import submission_of
from tests.logs.importers.helpers import read
from tests.support import MIE, qso

WRITTEN = {
    **{mode: (mode, None) for mode in ("CW", "SSB", "FM", "AM", "RTTY", "FT8", "SSTV", "JT65")},
    "DV": ("DIGITALVOICE", None),
    "FT4": ("MFSK", "FT4"),
    "Q65": ("MFSK", "Q65"),
    "JS8": ("MFSK", "JS8"),
    "JTMS": ("MFSK", "JTMS"),
    "PSK31": ("PSK", "PSK31"),
    "QPSK": ("PSK", None),
    "JT65A": ("JT65", "JT65A"),
    "PCW": ("CW", "PCW"),
    "M17": ("DIGITALVOICE", "M17"),
    "VARAHF": ("DYNAMIC", "VARA HF"),
    "PACKET": ("PKT", None),
    **dict.fromkeys(("DATA", "OTHER", "GMSK", "PSK32", "SMOKE"), (None, None)),
}
# An import never leaves these in a log, but a journal may hold any text.
UNUSUAL = {
    "BPSK63": ("PSK", "PSK63"),
    "USB": ("SSB", "USB"),
    "C4FM": ("DIGITALVOICE", "C4FM"),
    "DMR": ("DIGITALVOICE", "DMR"),
    "D-STAR": ("DIGITALVOICE", "DSTAR"),
    "電信": (None, None),
}


def log_of(modes):
    return [
        qso(f"JA2A{chr(65 + n // 26)}{chr(65 + n % 26)}", time=f"2024-05-05 08:{n:02}", mode=mode)
        for n, mode in enumerate(modes)
    ]


def test_only_modes_from_the_tables_are_written():
    expected = WRITTEN | UNUSUAL
    assert set(MODES) <= set(expected)
    result = export(submission_of(log_of(expected)), "adif")
    records, _header = adif_io.read_from_string(result.encoded().decode("ascii"))
    assert [(r.get("MODE"), r.get("SUBMODE")) for r in records] == list(expected.values())
    assert result.notes == [
        "ADIF has no mode DATA, GMSK, OTHER, PSK32, SMOKE, 電信, so 6 QSOs have no MODE field."
    ]


def test_an_import_gives_the_same_modes_and_score():
    submission = submission_of(log_of(WRITTEN))
    parsed = read(export(submission, "adif").encoded())
    assert [row.mode for row in parsed.qsos] == list(WRITTEN)
    assert Scorer(MIE.entry(), parsed.qsos).score == submission.scorer.score > 0
