"""Signal reports: which RS(T) is possible in which mode."""

import re

from rules.model.bands import mode_group

_RS, _RST = "[1-5][1-9]", "[1-5][1-9][1-9]"
_BY_MODE_GROUP = {
    "phone": re.compile(_RS),
    "cw": re.compile(_RST),
    "digital": re.compile(f"{_RST}|[-+][0-9][0-9]?"),  # FT8 and its kin report in dB
}


def is_possible_report(report: str, mode: str) -> bool:
    """Whether a station can give this report: two digits on phone, and three in CW."""
    return _BY_MODE_GROUP[mode_group(mode)].fullmatch(report) is not None
