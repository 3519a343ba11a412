"""Writes an entry for the post: summary sheet, log sheets by band, and dupe-check sheets.

The organiser reads these, so their words are Japanese and English whatever the screen's are.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from logs.exporters.html import Content, Html, cell, page, row, table, tag
from logs.exporters.jarl import summary_values
from logs.submission.submission import Submission
from rules.model.bands import band_label, in_band_order
from rules.model.calls import call_area, home_call, suffix
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer, Tally, Verdict, ZeroReason

ROWS_ON_A_SHEET = 50

_ENTRY = {
    "CONTESTNAME": ("コンテストの名称", "Contest"),
    "CATEGORYCODE": ("参加部門コード", "Category code"),
    "CATEGORYNAME": ("参加部門の名称", "Category"),
    "CALLSIGN": ("コールサイン", "Callsign"),
    "OPCALLSIGN": ("運用者のコールサイン", "Guest operator"),
}
_STATION = {
    "ADDRESS": ("連絡先住所", "Address"),
    "NAME": ("氏名（社団は名称）", "Name"),
    "TEL": ("電話", "Telephone"),
    "EMAIL": ("メール", "E-mail"),
    "LICENSECLASS": ("無線従事者の資格", "Licence class"),
    "LICENSEDATE": ("局免許年月日", "Licence date"),
    "AGE": ("年齢", "Age"),
    "POWER": ("最大空中線電力", "Power"),
    "OPPLACE": ("運用地", "Place"),
    "POWERSUPPLY": ("使用電源", "Power supply"),
    "EQUIPMENT": ("使用した設備", "Equipment"),
    "MULTIOPLIST": ("マルチオペの運用者", "Operators"),
    "REGCLUBNUMBER": ("登録クラブ番号", "Club number"),
    "REGCLUBNAME": ("登録クラブ名称", "Club name"),
    "COMMENTS": ("意見", "Comments"),
}
# These are printed even when empty, to be filled in with a pen.
_ALWAYS = ("ADDRESS", "NAME", "TEL", "EMAIL", "LICENSECLASS", "POWER", "EQUIPMENT", "COMMENTS")
_ZEROS = {
    ZeroReason.DUPE: "重複 dupe",
    ZeroReason.PERIOD: "時間外 out of period",
    ZeroReason.CATEGORY: "部門外 not in category",
    ZeroReason.UNCLAIMED: "チェックログ unclaimed",
}
_STYLE = """
small { font-size: 6.5pt }
h1 small { font-size: 9pt; font-weight: normal }
.fields th { width: 52mm }
.entered td { border: 0.6mm solid #d00 }
.total { font-weight: bold }
.score { font-size: 13pt; text-align: right; margin: 0 0 3mm }
.signature { display: flex; gap: 8mm; margin-top: 9mm; break-inside: avoid }
.signature span:last-child { flex: 1; border-bottom: 0.2mm solid #000 }
.head { display: flex; justify-content: space-between; gap: 4mm; margin: 0 0 1.5mm }
.log { font-size: 8.5pt; line-height: 1.2; margin: 0 }
.log th, .log td { padding: 0.4mm 1.2mm; white-space: nowrap }
.log th { white-space: pre; line-height: 1.1 }
.log td:last-child { white-space: normal; font-size: 7pt; min-width: 22mm }
.dupes { columns: 4; column-gap: 4mm; column-rule: 0.2mm solid #000; font-size: 8.5pt }
.dupes h2 { font-size: 9pt; margin: 0; padding: 1.5mm 0 0; border-bottom: 0.2mm solid #000 }
.dupes p { display: flex; justify-content: space-between; gap: 2mm; margin: 0; break-inside: avoid }
.dupes p span { text-align: right }
"""


def write(submission: Submission) -> str:
    """Return the submission as one HTML page that prints as all its sheets."""
    by_band: defaultdict[str, list[Qso]] = defaultdict(list)
    for qso in submission.sheet_qsos():
        by_band[qso.band].append(qso)
    bands = {band: by_band[band] for band in in_band_order(set(by_band))}
    sections = [_summary_sheet(submission)]
    for band, qsos in bands.items():
        sections += _log_sheets(submission, band, qsos)
    if least := submission.entry.contest.submission.dupe_sheet_from:
        sections += [
            _dupe_sheet(submission, b, qsos) for b, qsos in bands.items() if len(qsos) >= least
        ]
    return page(f"{submission.contest_name} {submission.call}", sections, _STYLE)


def _summary_sheet(submission: Submission) -> Html:
    values, scorer = summary_values(submission), submission.scorer
    if values["POWER"]:
        values["POWER"] += f" W（{values['POWERTYPE']}）"
    tallies = _band_tallies(submission)
    tallies.append(("合計 Total", scorer.total, "total"))
    headings = [("バンド", "Band"), ("交信局数", "QSOs"), ("得点", "Points")]
    factors = scorer.working("×", ",")
    working = "" if submission.entry.category.check_log else f"{factors} = "
    score: tuple[str, ...] = (
        *_label("総得点", "Score"),
        "　",
        working,
        tag("b", f"{scorer.score:,}"),
    )
    if time := submission.completion_time:
        score = (*_label("完成時刻", "Completed at"), "　", tag("b", time))
    return tag(
        "section",
        tag("h1", *_label("サマリーシート", "Summary sheet")),
        _fields(_ENTRY, values),
        table(
            [
                tag("span", *_label(*pair))
                for pair in (*headings, ("マルチプライヤー", "Multipliers"))
            ],
            (row((name, t.qsos, t.points, t.multipliers), kind) for name, t, kind in tallies),
        ),
        tag("p", *score, kind="score"),
        _fields(_STATION, values),
        tag("p", values["OATH"]),
        tag(
            "p",
            tag("span", values["DATE"]),
            tag("span", *_label("署名", "Signature")),
            kind="signature",
        ),
    )


def _band_tallies(submission: Submission) -> list[tuple[str, Tally, str]]:
    """Return the summary's rows: a band's name, its tally, and the row's CSS class."""
    entry, scorer = submission.entry, submission.scorer
    marked = entry.bands if entry.contest.submission.layout.mark_band else frozenset[str]()
    if len(marked) != 1:
        return [(band_label(band), tally, "") for band, tally in scorer.bands.items()]
    on_all_bands = replace(entry.category, bands=entry.contest.bands, max_bands=0)
    tallies = Scorer(replace(entry, category=on_all_bands), submission.qsos).bands | scorer.bands
    return [(band_label(b), tally, "entered" * (b in marked)) for b, tally in tallies.items()]


def _fields(labels: dict[str, tuple[str, str]], values: dict[str, str]) -> Html:
    shown = (name for name in labels if values[name] or name in _ALWAYS)
    rows = (tag("tr", tag("th", *_label(*labels[name])), cell(values[name])) for name in shown)
    return tag("table", *rows, kind="fields")


def _log_sheets(submission: Submission, band: str, qsos: Sequence[Qso]) -> Iterator[Html]:
    listener = submission.is_listener
    labels = [("No.", ""), ("月日", "Date"), ("時刻", "JST"), ("コールサイン", "Callsign")]
    labels.append(("相手局", "Working") if listener else ("送信ナンバー", "Sent"))
    labels += [("受信ナンバー", "Received"), ("マルチ", "New mult."), ("得点", "Points")]
    labels += [("モード", "Mode"), ("備考", "Remarks")]
    headings = [tag("span", *_label(*pair, between="\n")) for pair in labels]
    starts = range(0, len(qsos), ROWS_ON_A_SHEET)
    for sheet, start in enumerate(starts, 1):
        scored = [
            (qso, submission.scorer.verdict(qso)) for qso in qsos[start : start + ROWS_ON_A_SHEET]
        ]
        rows = [
            row((number, *_log_cells(submission, qso, verdict, listener)))
            for number, (qso, verdict) in enumerate(scored, start + 1)
        ]
        subtotal = tag(
            "tr",
            tag("td", *_label("小計", "This sheet"), span=6),
            cell(sum(len(verdict.multipliers) for _qso, verdict in scored)),
            cell(sum(verdict.points for _qso, verdict in scored)),
            tag("td", span=2),
            kind="total",
        )
        head = _head(submission, ("ログシート", "Log sheet"), band, f"{sheet} / {len(starts)}")
        yield tag("section", head, table(headings, [*rows, subtotal], kind="log"))


def _log_cells(submission: Submission, qso: Qso, verdict: Verdict, listener: bool) -> list[Content]:
    zero = _ZEROS.get(verdict.zero_reason, "無効 invalid") if verdict.zero_reason else ""
    operator = qso.operator if submission.entry.category.multi_operator else ""
    return [
        *(f"{qso.jst:%m/%d}", f"{qso.jst:%H:%M}", qso.call),
        qso.working if listener else f"{qso.rst_sent} {qso.sent}",
        f"{qso.rst_rcvd} {qso.rcvd}",
        tag("b", " ".join(verdict.multipliers)),
        *(verdict.points, qso.mode, f"{operator} {zero}".strip()),
    ]


def _dupe_sheet(submission: Submission, band: str, qsos: Sequence[Qso]) -> Html:
    """Return a band's stations by call area and suffix, each with its rows in the log sheets."""
    rows: defaultdict[str, list[str]] = defaultdict(list)
    for number, qso in enumerate(qsos, 1):
        dupe = submission.scorer.verdict(qso).zero_reason is ZeroReason.DUPE
        rows[home_call(qso.call)].append(f"{number}\u00a0{qso.mode}" + "*" * dupe)
    areas: defaultdict[str, list[Html]] = defaultdict(list)
    for call in sorted(rows, key=lambda call: (suffix(call), call)):
        entry = tag("p", tag("b", call), tag("span", ", ".join(rows[call])))
        areas[call_area(call) or "DX"].append(entry)
    listing: list[Html] = []
    for area in sorted(areas, key="1234567890DX".index):
        listing += [tag("h2", area if area == "DX" else f"{area} エリア"), *areas[area]]
    legend = _label(
        "数字はログシートの No.、* は重複（0点）", "Log sheet row numbers; * is a dupe at 0 points"
    )
    return tag(
        "section",
        _head(submission, ("重複確認資料", "Dupe-check sheet"), band, f"{len(rows)} 局"),
        tag("p", *legend),
        tag("div", *listing, kind="dupes"),
    )


def _head(submission: Submission, title: tuple[str, str], band: str, last: str) -> Html:
    """Return the line at the top of a sheet. `last` is its page number or count of stations."""
    return tag(
        "p",
        tag("b", *_label(*title)),
        tag("span", f"{submission.contest_name} {submission.entry.edition.year}"),
        *(tag("b", text) for text in (submission.call, band_label(band))),
        tag("span", last),
        kind="head",
    )


def _label(japanese: str, english: str, between: str = " ") -> tuple[str, Html]:
    return japanese + between, tag("small", english)
