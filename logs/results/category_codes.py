"""Category codes as entrants write them."""

import re

from logs.importers.parsed_log import ParsedLog
from rules.common.text import code_text
from rules.model.contest import Category, Contest


def category_meant(sheet: ParsedLog, contest: Contest) -> Category | None:
    """The only category that a code can mean: spelt otherwise, or without the log's one band."""
    given, bands = _bare(sheet.category_code), {qso.band for qso in sheet.qsos}
    categories = contest.categories.values()
    meant = [category for category in categories if _bare(category.code) == given]
    if not meant and len(bands) == 1:
        whole = given + _bare(min(bands))
        meant = [c for c in categories if _bare(c.code) == whole and bands <= c.bands]
    return meant[0] if given and len(meant) == 1 else None


def _bare(code: str) -> str:
    return re.sub(r"(?<=[0-9])M(?:HZ)?帯?$|MHZ|[\W_]", "", code_text(code).replace("1.8", "1.9"))
