"""Works out which category an entrant meant by a code that the contest does not have."""

import re

from logs.importers.parsed_log import ParsedLog
from rules.common.text import code_text
from rules.model.contest import Category, Contest


def category_meant(parsed: ParsedLog, contest: Contest) -> Category | None:
    """Return the only category that the code can mean, respelt, by name or by its one band."""
    given, bands = _bare(parsed.category_code), {qso.band for qso in parsed.qsos}
    categories = contest.categories.values()
    meant = [category for category in categories if _bare(category.code) == given]
    if not meant and (name := _bare(parsed.summary.get("CATEGORYNAME", ""))):
        meant = [
            c for c in categories if _bare(c.summary_code) == given and name in _bare(c.name.ja)
        ]
    if not meant and len(bands) == 1:
        whole = given + _bare(min(bands))
        meant = [c for c in categories if _bare(c.code) == whole and bands <= c.bands]
    return meant[0] if given and len(meant) == 1 else None


def _bare(code: str) -> str:
    """Return a code without its separators and units, for comparing."""
    return re.sub(r"(?<=[0-9])M(?:HZ)?帯?$|MHZ|[\W_]", "", code_text(code).replace("1.8", "1.9"))
