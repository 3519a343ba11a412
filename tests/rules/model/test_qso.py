import re
from datetime import UTC, datetime

from rules.model.qso import from_timestamp
from tests.support import ROOT


def test_a_timestamp_past_32_bits_is_converted():
    assert from_timestamp(2**31 + 0.5) == datetime(2038, 1, 19, 3, 14, 8, 500_000, UTC)


def test_no_code_converts_a_timestamp_through_time_t():
    sources = (p for name in ("rules", "logs", "radio", "tui") for p in (ROOT / name).rglob("*.py"))
    assert [p.name for p in sources if re.search(r"\.fromtimestamp\(", p.read_text())] == []
