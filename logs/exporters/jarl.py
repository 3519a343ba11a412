"""Writes JARL's electronic log, versions R1.0, R2.0 and R2.1."""

import re
import unicodedata
from datetime import date

from logs.exporters.jarl_rows import log_sheet
from logs.submission.submission import Submission
from rules.common.text import one_line
from rules.model.bands import band_label
from rules.scoring.scorer import Tally

_R21 = (
    *("CONTESTNAME", "CATEGORYCODE", "CALLSIGN", "OPCALLSIGN", "TOTALSCORE", "ADDRESS", "NAME"),
    *("TEL", "EMAIL", "LICENSEDATE", "AGE", "POWER", "FDCOEFF", "OPPLACE", "POWERSUPPLY"),
    *("COMMENTS", "MULTIOPLIST", "REGCLUBNUMBER", "OATH", "DATE", "SIGNATURE"),
)
_TAGS = {
    "R1.0": (
        *("CONTESTNAME", "CATEGORYCODE", "CATEGORYNAME", "CALLSIGN", "OPCALLSIGN", "SCORE"),
        *("FDCOEFF", "TOTALSCORE", "ADDRESS", "TEL", "NAME", "EMAIL", "LICENSECLASS", "POWER"),
        *("POWERTYPE", "OPPLACE", "POWERSUPPLY", "EQUIPMENT", "COMMENTS", "MULTIOPLIST"),
        *("REGCLUBNUMBER", "REGCLUBNAME", "OATH", "DATE", "SIGNATURE"),
    ),
    "R2.0": tuple(tag for tag in _R21 if tag not in ("LICENSEDATE", "AGE")),
    "R2.1": _R21,
}
_DECLARED_TAGS = {
    "OPCALLSIGN": "guest",
    "ADDRESS": "address",
    "NAME": "name",
    "TEL": "phone",
    "EMAIL": "email",
    "AGE": "age",
    "LICENSECLASS": "licence_class",
    "POWER": "power",
    "OPPLACE": "place",
    "POWERSUPPLY": "power_supply",
    "EQUIPMENT": "equipment",
    "REGCLUBNUMBER": "club_number",
    "REGCLUBNAME": "club_name",
}
_WRITTEN_EVEN_IF_EMPTY = ("ADDRESS", "NAME", "EMAIL", "POWER", "SIGNATURE")
_MANY_LINES = ("ADDRESS", "EQUIPMENT", "COMMENTS")
_POWER_TYPES = {"rated": "定格出力", "measured": "実測出力"}
_OATH = (
    "私は、{organiser}制定のコンテスト規約および電波法令にしたがい運用した結果、"
    "ここに提出するサマリーシートおよびログシートなどが事実と相違ないものであることを、"
    "私の名誉において誓います。"
)

# The format has no escapes, so the signs that make tags become their full-width twins.
_AS_TEXT = str.maketrans("<>&—", "＜＞＆―") | {
    code: code - 0xFEE0 for code in range(0xFF10, 0xFF5B) if chr(code - 0xFEE0).isalnum()
}


def write(submission: Submission, version: str) -> str:
    """Return the submission as an e-log: the summary sheet of `version`, then the log sheet."""
    values = summary_values(submission)
    lines = [f"<SUMMARYSHEET VERSION={version}>"]
    for tag in _TAGS[version]:
        if tag == "SCORE":
            lines += _score_lines(submission)
        elif values[tag] or tag in _WRITTEN_EVEN_IF_EMPTY:
            joint = "\n" if tag in _MANY_LINES else " "
            lines.append(f"<{tag}>{joint.join(map(_as_text, values[tag].splitlines()))}</{tag}>")
    lines += ["</SUMMARYSHEET>", '<LOGSHEET TYPE="Noroshi">']
    text = "\n".join([*lines, *log_sheet(submission, _as_text), "</LOGSHEET>", ""])
    if submission.entry.contest.submission.layout.has_own_columns:
        # The programs that read such logs refuse half-width kana.
        return re.sub("[｡-ﾟ]+", lambda kana: unicodedata.normalize("NFKC", kana[0]), text)
    return text


def summary_values(submission: Submission) -> dict[str, str]:
    """Return the summary sheet's fields, by JARL's tag names."""
    declared, entry, today = submission.declared, submission.entry, submission.today
    values = {tag: declared.get(key, "") for tag, key in _DECLARED_TAGS.items()}
    if submission.is_listener:
        values["POWER"] = ""
    licensed = (
        date.fromisoformat(declared["licence_date"]) if declared.get("licence_date") else None
    )
    return values | {
        "CONTESTNAME": submission.contest_name,
        "CATEGORYCODE": submission.category_code,
        "CATEGORYNAME": entry.category.name.ja,
        "CALLSIGN": submission.summary_call,
        "FDCOEFF": submission.coefficient,
        "TOTALSCORE": submission.completion_time or str(submission.scorer.score),
        "ADDRESS": re.sub(r"^(?=\d{3}[-－]\d{4})", "〒", values["ADDRESS"]),
        "LICENSEDATE": f"{licensed:%Y年%m月%d日}" if licensed else "",
        "POWERTYPE": _POWER_TYPES[declared.get("power_type") or "rated"] if values["POWER"] else "",
        "COMMENTS": submission.comments,
        "MULTIOPLIST": submission.operators,
        "OATH": _OATH.format(organiser=entry.contest.submission.organiser),
        "DATE": f"{today.year}年{today.month}月{today.day}日",
        "SIGNATURE": declared.get("signature") or values["NAME"],
    }


def _score_lines(submission: Submission) -> list[str]:
    def line(band: str, tally: Tally) -> str:
        return f"<SCORE BAND={band}>{tally.qsos},{tally.points},{tally.multipliers}</SCORE>"

    bands = submission.scorer.bands.items()
    lines = [line(band_label(band).replace(" ", ""), tally) for band, tally in bands]
    return [*lines, line("TOTAL", submission.scorer.total)]


def _as_text(line: str) -> str:
    """Return a line of someone's text in a form that cannot be taken for a tag."""
    # Some keyboards send a kana and its voicing mark apart; CP932 has only the joined form.
    line = re.sub(".[\u3099\u309a]", lambda pair: unicodedata.normalize("NFC", pair[0]), line)
    return one_line(line).translate(_AS_TEXT)
