"""Logs as entrants really send them."""

import csv
from email.message import EmailMessage

import pytest

from tests.logs.results.helpers import AOMORI, MIE, MIYAGI
from tests.support import make_book


def test_a_subfolder_is_reported_until_it_is_named(committee):
    committee.scoring("JA1AAA", "XD1", "40", 1)
    (late := committee.folder / "late").mkdir()
    committee.scoring("JA1BBB", "XD1", "40", 1, name="late/b.txt")
    assert [row["file"] for row in committee.results()["unreadable"]] == [str(late)]
    both = committee.results(late)
    assert (len(both["entries"]), both["unreadable"]) == (2, [])


@pytest.mark.parametrize(
    ("call", "category", "tags", "found"),
    [
        ("JA1AAA", "XCS", {}, [("error", "missing")]),
        ("JA1AAA", "XCS", {"comments": "70歳以上です"}, [("warning", "missing")]),
        ("JA1AAA", "XCS", {"comments": "年齢 65歳"}, [("error", "age")]),
        ("JA1AAA", "XCS", {"comments": "15歳で開局し、７２才です"}, []),
        ("JA1AAA", "XMN", {"comments": "局免許年月日 2015年4月1日"}, [("error", "licence_date")]),
        ("JA1AAA", "XMN", {"comments": "令和5年4月1日開局"}, []),
        ("JA1AAA", "XMN", {"licensedate": "平成27年4月1日"}, [("error", "licence_date")]),
        ("JA1AAA", "XYL", {"comments": "YLです"}, []),
        ("JA1YAA", "XMS", {}, [("error", "missing")]),
        ("JA1YAA", "XMS", {"multioplist": "JA1AAA"}, [("warning", "incomplete")]),
        ("JA1YAA", "XMS", {"comments": "JA1AAA 2アマ、JA1BBB 3アマ"}, []),
        ("JA1AAA", "XMO", {"multioplist": "JA1AAA,JA1BBB,JA1CCC"}, [("error", "operators")]),
        ("JA1AAA", "XMO", {"multioplist": "JA1AAA/1"}, []),
        ("JA1AAA", "XMO", {"comments": "クラブ対抗に参加します"}, [("warning", "club")]),
    ],
)
def test_declarations(committee, call, category, tags, found):
    committee.event = AOMORI
    committee.receive(call, category, "10", "09:00 7 SSB JA7AAA 0201", **tags)
    findings = committee.each("findings")[call]
    assert [(finding["level"], finding["kind"]) for finding in findings] == found
    assert not any("your" in finding["problem"] for finding in findings)


def test_a_sent_number_that_changes(committee):
    path = committee.scoring("JA1AAA", "XD1", "40", 3)
    path.write_text(path.read_text().replace("599 40", "599 41", 1))
    assert committee.findings() == {("JA1AAA", "sent_changed", 5)}


def test_a_club_in_the_comments_counts(committee):
    committee.event = AOMORI
    committee.scoring("JA7AAA", "C7", "0201", 2, rcvd="10", comments="登録クラブ 02-1-1 弘前クラブ")
    (club,) = committee.results()["clubs"]
    assert (club["number"], club["name"], club["score"]) == ("02-1-1", "弘前クラブ", 2)
    assert committee.findings() == {("JA7AAA", "club")}


def test_an_error_shows_beside_the_rank(committee):
    committee.scoring("JA1AAA", "XD1", "40", 2)
    committee.scoring("JA1BBB", "XD1", "40ME", 1)
    mark = "(1 error: see the findings)"
    assert [mark in line for line in committee.run().out.splitlines() if " JA1" in line] == [
        False,
        True,
    ]
    assert mark in committee.run("--format", "page").out
    table = csv.DictReader(committee.run("--format", "csv").out.splitlines())
    assert [row["errors"] for row in table] == ["0", "1"]


@pytest.mark.parametrize(
    ("event", "written", "band", "meant"),
    [
        (MIE, "XD2", "50", "XD2-50"),
        (MIE, "XD2", "430", ""),
        (MIE, "XD", "7", ""),
        (MIE, "CD2-1.8", "1.9", "CD2-1.9"),
        (MIE, "XD2 7", "7", "XD2-7"),
        (MIE, "xd2-7MHz", "7", "XD2-7"),
        (MIYAGI, "1.9", "1.9", "1.8"),
        (AOMORI, "W3.5", "3.5", "W35"),
    ],
)
def test_a_code_with_one_meaning(committee, event, written, band, meant):
    committee.event = event
    committee.scoring("JA1AAA", written, "40", 1, band)
    assert committee.each("category") == {"JA1AAA": meant}


@pytest.mark.parametrize("attached", [False, True])
def test_two_entries_in_one_mail(committee, attached):
    committee.event = MIYAGI
    paths = [
        committee.scoring("JA1AAA", "X430", "10", 1, "430", "03W"),
        committee.scoring("JA1AAA", "X1200UP", "10", 2, "1200", "03W"),
    ]
    texts, mail = [path.read_text() for path in paths], EmailMessage()
    for text in texts:
        mail.add_attachment(text)
    paths[0].write_text(mail.as_string() if attached else "\n".join(texts))
    paths[1].unlink()
    entries = committee.results()["entries"]
    assert [(e["category"], e["logged"], e["score"], e["rank"]) for e in entries] == [
        ("X430", 1, 2, 1),
        ("X1200UP", 2, 6, 1),
    ]


def test_an_older_log_quoted_below_does_not_count(committee):
    older = committee.scoring("JA1AAA", "XD1", "40", 1).read_text()
    path = committee.scoring("JA1AAA", "XD1", "40", 2)
    path.write_text(path.read_text() + "\n> " + older.replace("\n", "\n> "))
    assert [entry["logged"] for entry in committee.results()["entries"]] == [2]
    assert committee.findings() == {("JA1AAA", "reading")}


@pytest.mark.parametrize("log", ["JA1AAA", "utc.txt"])
def test_one_log_in_utc(committee, log):
    path = committee.receive("JA1AAA", "XD1", "40", "00:30 7 CW JA2BBB 54ME", name="utc.txt")
    heading = "ZLOG>\nDATE (JST) TIME BAND MODE CALLSIGN SENTNo RCVDNo"
    path.write_text(path.read_text().replace("ZLOG>", heading))
    committee.scoring("JA1BBB", "XD1", "40", 1)
    said = " ".join(committee.run().out.split())
    assert "--set FILE zone=UTC" in said and "undo" not in said
    assert committee.each("score", "--set", log, "zone=UTC") == {"JA1AAA": 3, "JA1BBB": 3}


def test_a_journal_is_no_entry(committee):
    committee.scoring("JA1AAA", "XD1", "40", 1)
    make_book(committee.folder)
    assert "noroshi export" in committee.results()["unreadable"][0]["problem"]


@pytest.mark.parametrize(
    ("day", "counts", "said"),
    [("令和6年5月9日", "a.txt", "is dated later"), ("2024/5/20", "b.txt", "dates do not tell")],
)
def test_which_of_two_logs_counts(committee, day, counts, said):
    committee.scoring("JA1AAA", "XD1", "40", 1, name="a.txt", date="令和 6年 5月20日")
    committee.scoring("JA1AAA", "XD1", "40", 1, name="b.txt", date=day)
    ranked, replaced = committee.results()["entries"]
    assert ranked["file"].endswith(counts) and said in replaced["findings"][0]["problem"]
