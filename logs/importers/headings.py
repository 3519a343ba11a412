"""Recognises column headings, in English and Japanese."""

import re
from collections.abc import Sequence
from datetime import UTC, tzinfo
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from logs.importers.exchange import REPORT, ExchangeParser
from rules.common.text import code_text, narrow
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
    "time": "(?:QSO|START)?TIME(?:ON)?|START|HHMM|(?:交信|開始|受信)?(?:時刻|時間|時分)|日本時間",
    "hour": "HOURS?|HR|HH|時",
    "minute": "MIN(?:UTE)?S?|分",
    "zone_column": "(?:TIME)?ZONE|TZ|タイムゾ-ン",
    "band": "(?:BAND|バンド)(?:M|MET(?:ER|RE)S?)?|MHZ|周波数帯|MET(?:ER|RE)S?|WAVELENGTH|波長M?",
    "frequency": "FREQ(?:UENCY)?|KHZ|QRG|周波数",
    "mode": "MODE|モ-ド|電波の?[型形]式|[型形]式",
    "call": (
        f"(?:HIS|THEIR|DX|HEARD|WORKED)?(?:{_CALL}|STATIONS?|STN)(?:WORKED|WKD|HEARD)?"
        f"|HEARD|{_STATION}(?:名|の?{_CALL})?"
    ),
    "own_call": f"(?:MY|OWN|OUR|STATION|自局の?){_CALL}|MYSTATION|自局名|運用局",
    "portable": "PORTABLE|STROKE|(?:移動|ポ-タブル)(?:エリア|先|地)?",
    "working": f"WORKING(?:{_CALL})?|WKD|WORKED|QSOWITH|交信相手局?|通信相手局?",
    "rst_sent": f"{_SENT}{_RST}|{_RST}(?:{_SENT}|S|送)|SRST|HIS",
    "rst_rcvd": f"{_RCVD}{_RST}|{_RST}(?:{_RCVD}|R|受)|RRST|MY",
    "sent": f"(?!HIS){_SENT}(?:{_RST}?{_NUMBER})?|{_NUMBER}(?:{_SENT}|S)|STX(?:STRING)?",
    "rcvd": f"(?!MY){_RCVD}(?:{_RST}?{_NUMBER})?|{_NUMBER}(?:{_RCVD}|R)|SRX(?:STRING)?",
    "code": "CODE|JCC(?:JCG|G)?|コ-ド",
    "rst": _RST,
    # His and my mean opposite things in Hamlog and in English, so the order decides.
    "number": f"(?:HIS|MY)?{_RST}?{_NUMBER}",
    "place": "STATE|PREF(?:ECTURE)?|CNTY|COUNTY|ARRLSECT|都道府県名?|県名?",
    "multiplier": "MU?LTI?(?:PLIER)?S?[12]?|マルチ(?:プライヤ-?)?",
    "points": "P|PTS?|POINTS?|得点|点数?|ポイント",
    "operator": "OPE?R?|OPERATOR|運用者名?|オペレ-タ-?",
    "memo": "(?:MEMO|NOTES?|COMMENTS?|REMARKS?|RMKS?|備考|メモ)1?",
    "memo2": "(?:MEMO|REMARKS?|RMKS?|備考)2",
    "unclaimed": "INVALID|UNCLAIMED|CHECKLOG|VOID|無効(?:フラグ|交信)?|除外|チェックログ",
    "other": (
        "(?:HIS|MY|TX|RX)?(?:NAME|QTH|GRID(?:SQUARE)?|GL|LOC(?:ATOR)?|POWER|PWR|WATTS?)|W|RIG|ANT"
        "|QSL.*|(?:CQ|ITU)Z(?:ONE)?|DXCC|SCORE|TOTAL|DUPE|TIMEOFF|END(?:TIME)?|ROW|ID"
        "|名前|氏名|住所|運用地|電力|出力|空中線電力|合計|累計|終了(?:時刻|時間)?|連番|通し?番号?"
    ),
}
_HEADING = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _PATTERNS.items()))
# Headings that may just as well stand over a count of the rows, or over the own call.
_VAGUE = re.compile("NO|NR|NUM(?:BER)?|番号|STX|SRX|STATIONS?|STN|(?:HIS|MY)(?:RST?|REPORT|RPT)?")
# In a row of headings at all, so that prose and QSOs are passed over quickly.
_HINT = re.compile("CALL|STATION|WORKED|HEARD|コ-ル|相手|局|符号")
_BRACKETS = re.compile(r"[(（\[].*")
_ONE_HEADING = re.compile(
    r"\b(?:(?:sent|rcvd?|call) (?:no|nr|sign)|(?:station|call|callsign) (?:worked|wkd)"
    r"|worked (?:station|call))\b",
    re.IGNORECASE,
)

HEADED = 0.5
"""What a heading adds to the rating of a column, whose valid cells give it up to 1."""

Columns = dict[str, int]


class Heading(NamedTuple):
    """Holds a column's heading, and the field that it suggests."""

    text: str = ""
    field: str = ""
    is_vague: bool = False
    owner: str = ""
    """`HIS` or `MY`, which mean opposite things in Hamlog and in English."""
    weight: float = HEADED


def headings_of(cells: Sequence[str], below: Sequence[str] = ()) -> list[Heading]:
    """Return what each cell of a row of headings suggests.

    `below` is a second row of headings, such as RST and number under each of sent and received.
    """
    names = _with_second_row(cells, below) if below else [_field(cell) for cell in cells]
    texts = [" ".join(pair).strip() for pair in zip_longest(cells, below, fillvalue="")]
    _resolve_call_columns(names, texts)
    headings = []
    for text, name in zip(texts, names, strict=True):
        word = _word(text)
        owner = next((owner for owner in ("HIS", "MY") if word.startswith(owner)), "")
        is_vague = name == _field(text) and bool(_VAGUE.fullmatch(word))
        headings.append(Heading(text, name, is_vague, owner, HEADED * (0.4 if is_vague else 1)))
    return headings


def is_heading_row(cells: Sequence[str]) -> bool:
    """Tell whether a row has known headings for the call, the date or time, and one more field."""
    if not _HINT.search(code_text("".join(cells)[:2000])):
        return False
    names = {_field(cell) for cell in cells} - {"", "other"}
    has_time = not names.isdisjoint(("date", "time", "minute"))
    return len(names) > 2 and has_time and not names.isdisjoint(("call", "working"))


def with_merged_cells(
    headings: Sequence[Heading], records: Sequence[tuple[int, list[str]]], parser: ExchangeParser
) -> list[Heading]:
    """Give a heading of its own to each of a report and a number that one heading stands over."""
    headings = [*headings, Heading()]
    for at, heading in enumerate(headings[:-1]):
        if heading.field not in ("sent", "rcvd") or headings[at + 1].text:
            continue
        pairs = [[*row[at : at + 2], "", ""] for _number, row in records[:50]]
        pairs = [pair for pair in pairs if not parser.is_split(pair[0], pair[1], "")]
        both = [REPORT.fullmatch(narrow(pair[0])) for pair in pairs if pair[0] and pair[1]]
        if any(pair[0] in ("59", "599") for pair in pairs) and 2 * sum(map(bool, both)) > len(both):
            report = heading._replace(field=f"rst_{heading.field}")
            headings[at : at + 2] = report, heading._replace(text=heading.text + " 2")
    return headings if headings[-1].field else headings[:-1]


def columns_of_words(line: str) -> Columns | None:
    """Return the place of each field in a log sheet's heading, where spaces part the words."""
    line = _ONE_HEADING.sub(lambda words: words[0].replace(" ", ""), line)
    words = re.sub('[,;|"]', " ", line).split()
    if not is_heading_row(words):
        return None
    names = [heading.field for heading in headings_of(words)]
    _resolve_sent_and_rcvd(names)
    return {name: at for at, name in reversed(list(enumerate(names))) if name}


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
    word = _word(heading)
    if word in ("JST", "UTC", "GMT") and heading.strip()[:1] not in "(（":
        return "time"
    # A second block of columns may number its headings, and a unit or a hint may be in brackets.
    without_units = re.sub("JST|UTC|GMT|[MK]HZ|Y*MMDD|HHMM", "", word)
    for spelling in (
        word,
        without_units,
        word.rstrip("0123456789"),
        _word(_BRACKETS.sub("", heading)),
    ):
        if found := _HEADING.fullmatch(spelling):
            return found.lastgroup or ""
    return ""


def _word(heading: str) -> str:
    """Return a heading in upper case, without spaces and signs."""
    return re.sub(r"[^\w-]|_|(?<![ァ-ヶ])-", "", code_text(heading[:60]))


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
            names[index] = "own_call"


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
