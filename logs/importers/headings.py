"""Recognises column headings, in English and Japanese."""

import re
from collections.abc import Sequence
from datetime import UTC, tzinfo
from functools import lru_cache
from itertools import zip_longest

from rules.common.text import code_text
from rules.model.qso import JST

_SENT = "(?:SENT|SEND|SNT|TX|HIS|OUT|GIVEN|送信?|送出|送った|自局?)"
_RCVD = "(?:RCVD?|RECEIVED?|RECV?D?|RX|THEIR|MY|IN|受信?|受け?取り?|もらった|相手局?の?)"
_RST = "(?:RST?|REPORT|RPT|レポ-?ト|リポ-?ト)"
_NUMBER = (
    "(?:NO|NR|NUM|NUMBER|EX|EXCH|EXCHANGE|CODE|AGE|(?:CONTEST|コンテスト)?(?:NO|NR|ナンバ-?)"
    "|番号|年齢)"
)
_CALL = "(?:CALL(?:SIGN)?|コ-ル(?:サイン)?|呼出符号)"
_STATION = "(?:相手局?|交信局|受信局)"
_PATTERNS = {
    "date": "(?:QSO|LOG)?DATE(?:TIME)?|TIMESTAMP|(?:交信|運用|受信)?(?:年?月日|日付|日時)|交信日",
    "year": "YEAR|年",
    "month": "MON(?:TH)?|MM|月",
    "day": "DAY|DD|日",
    "time": "(?:QSO)?TIME(?:ON)?|HHMM|(?:交信|開始|受信)?(?:時刻|時間|時分)",
    "zone": "(?:TIME)?ZONE|TZ|タイムゾ-ン",
    "band": "BAND|MHZ|バンド|周波数帯",
    "frequency": "FREQ(?:UENCY)?|KHZ|QRG|周波数",
    "mode": "MODE|モ-ド|電波の?[型形]式|[型形]式",
    "call": (
        f"(?:HIS|THEIR|DX|HEARD|WORKED)?(?:{_CALL}|STATIONS?|STN)(?:WORKED|WKD|HEARD)?"
        f"|HEARD|{_STATION}(?:名|の?{_CALL})?"
    ),
    "working": f"WORKING(?:{_CALL})?|WKD|WORKED|QSOWITH|交信相手局?|通信相手局?",
    "rst_sent": f"{_SENT}{_RST}|{_RST}(?:{_SENT}|S|送)|SRST|HIS",
    "rst_rcvd": f"{_RCVD}{_RST}|{_RST}(?:{_RCVD}|R|受)|RRST|MY",
    "sent": f"(?!HIS){_SENT}(?:{_RST}?{_NUMBER})?|{_NUMBER}(?:{_SENT}|S)|STX(?:STRING)?",
    "rcvd": f"(?!MY){_RCVD}(?:{_RST}?{_NUMBER})?|{_NUMBER}(?:{_RCVD}|R)|SRX(?:STRING)?",
    "code": "CODE|JCC(?:JCG|G)?|コ-ド",
    "rst": _RST,
    # His and my mean opposite things in Hamlog and in English, so the order decides.
    "number": f"(?:HIS|MY)?{_RST}?{_NUMBER}",
    "multiplier": "MU?LTI?(?:PLIER)?S?[12]?|マルチ(?:プライヤ-?)?",
    "points": "P|PTS?|POINTS?|得点|点数?|ポイント",
    "operator": "OPE?R?|OPERATOR|運用者名?|オペレ-タ-?",
    "memo": "(?:MEMO|NOTES?|COMMENTS?|REMARKS?|RMKS?|備考|メモ)1?",
    "memo2": "(?:MEMO|REMARKS?|RMKS?|備考)2",
    "unclaimed": "INVALID|UNCLAIMED|CHECKLOG|無効",
}
_HEADING = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _PATTERNS.items()))
# In a row of headings at all, so that prose and QSOs are passed over quickly.
_HINT = re.compile("CALL|STATION|WORKED|HEARD|コ-ル|相手|局|符号")
_ONE_HEADING = re.compile(
    r"\b(?:(?:sent|rcvd?|call) (?:no|nr|sign)|(?:station|call|callsign) (?:worked|wkd)"
    r"|worked (?:station|call))\b",
    re.IGNORECASE,
)

Columns = dict[str, int]


def columns_of(cells: Sequence[str], below: Sequence[str] = ()) -> Columns | None:
    """Return the column of each field, if this is a row of headings.

    `below` is a second row of headings, such as RST and number under each of sent and received.
    """
    if not _HINT.search(code_text("".join(cells)[:2000])):
        return None
    names = [_field(cell) for cell in cells]
    if below:
        names = _with_second_row(cells, below)
    _resolve_call_columns(names, cells)
    _resolve_sent_and_rcvd(names)
    columns: Columns = {}
    for index, name in enumerate(names):
        if name:
            columns.setdefault(name, index)
    if "call" not in columns or len(columns) < 3:
        return None
    return columns


def columns_of_words(line: str) -> Columns | None:
    """Do as `columns_of` for a log sheet's heading, where only spaces part the words."""
    line = _ONE_HEADING.sub(lambda words: words[0].replace(" ", ""), line)
    columns = columns_of(re.sub('[,;|"]', " ", line).split())
    return columns if columns and columns.keys() & {"date", "time"} else None


def is_second_row(cells: Sequence[str]) -> bool:
    """Tell whether a row holds only headings that complete those of the row above."""
    names = [_field(cell) for cell in cells if cell.strip()]
    return len(names) > 1 and all(names) and "call" not in names


def zone_of(heading: str) -> tzinfo | None:
    """Return the time zone that a heading names, if it names one."""
    text = code_text(heading)
    return JST if "JST" in text else UTC if re.search(r"UTC|GMT|\(Z\)", text) else None


@lru_cache(maxsize=1024)
def _field(heading: str) -> str:
    """Return the field that a heading names, or nothing."""
    word = re.sub(r"[^\w-]|_|(?<![ァ-ヶ])-", "", code_text(heading[:60]))
    if word in ("JST", "UTC", "GMT") and heading.strip()[:1] not in "(（":
        return "time"
    for spelling in (word, re.sub("JST|UTC|GMT|[MK]HZ|Y*MMDD|HHMM", "", word)):
        if found := _HEADING.fullmatch(spelling):
            return found.lastgroup or ""
    return ""


def _with_second_row(cells: Sequence[str], below: Sequence[str]) -> list[str]:
    names, above = [], ""
    for top, bottom in zip_longest(cells, below, fillvalue=""):
        above = top or above
        side = _field(above)
        if side in ("sent", "rcvd") and _field(bottom) in ("rst", "number"):
            names.append(f"rst_{side}" if _field(bottom) == "rst" else side)
        else:
            names.append(_field(above + bottom) if top or bottom else "")
            names[-1] = names[-1] or _field(bottom) or _field(top)
    return names


def _resolve_call_columns(names: list[str], cells: Sequence[str]) -> None:
    """Decide which of several call columns is the other station's, changing `names`.

    It is the station worked, unless a listener's log names the one heard too.
    """
    calls = [index for index, name in enumerate(names) if name == "call"]
    if not calls and "working" in names:
        names[names.index("working")] = "call"
    elif calls[1:] and re.search("HEARD|受信", code_text("".join(cells[calls[0] :][:1]))):
        names[calls[1]] = "working"
    elif worked := [
        at for at in calls if re.search("WORKED|WKD|相手", code_text("".join(cells[at:][:1])))
    ]:
        for index in calls[: calls.index(worked[0])]:
            names[index] = ""  # the operator's own call


def _resolve_sent_and_rcvd(names: list[str]) -> None:
    """Give headings such as RST a side, changing `names`: by neighbours, else sent is first."""
    if "call" in names:
        for index in range(names.index("call")):
            if names[index] == "number":
                names[index] = ""  # the row's own number
    for index, name in enumerate(names):
        if name == "number" and index and names[index - 1] in ("rst_sent", "rst_rcvd"):
            names[index] = names[index - 1].removeprefix("rst_")
        if name == "rst" and names[index + 1 : index + 2] in (["sent"], ["rcvd"]):
            names[index] = "rst_" + names[index + 1]
    for vague, sides in (("number", ("rcvd", "sent")), ("rst", ("rst_rcvd", "rst_sent"))):
        places = [index for index, name in enumerate(names) if name == vague]
        free = [side for side in sides if side not in names]
        for index, side in zip(reversed(places[: len(free)]), free, strict=False):
            names[index] = side
