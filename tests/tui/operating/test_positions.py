"""What a position keeps for itself when it shares a log: its serial, band, operator and number."""

import json
from dataclasses import replace

import pytest

from logs.journal.logbook import Logbook
from logs.journal.snapshot import LogSnapshot
from logs.storage.folders import state_folder
from logs.submission.checking import check
from logs.sync.merging import merge
from tests.logs.helpers import CLUB, NatsServer, copy_of
from tests.logs.sync.test_serial_counter import MARATHON, RULES
from tests.support import make_book, qso


def sending(op):
    return op.lines[0].partition("sending ")[2].split()[0]


def doubles(path):
    findings = check(LogSnapshot.of(Logbook(path)), {}).entries[0].findings
    return [finding.qso.call for finding in findings if finding.kind == "serial_doubled"]


def test_two_positions_on_one_pi_each_send_the_serial_that_they_show(start):
    hf = start(MARATHON, position="hf")
    vhf = start(path=hf.book.path, position="vhf")
    assert (sending(hf), sending(vhf)) == ("001", "002")
    hf.type("ja1aaa")
    vhf.type("21\rja1bbb 005\rja1ccc 006\r")
    assert sending(hf.wait_for("JA1CCC")) == "001"
    hf.type(" 007\r")
    assert sorted(hf.logged("call", "sent")) == ["JA1AAA 001", "JA1BBB 002", "JA1CCC 003"]
    assert (sending(vhf), sending(hf)) == ("004", "005")
    assert "Position vhf has serial 4" in hf.type(":sent 004\r").notice
    assert sending(hf) == "005"


def test_two_pis_agree_and_check_reports_the_doubles_of_a_break(start, tmp_path, monkeypatch):
    server, path = NatsServer(tmp_path / "nats"), make_book(tmp_path / "pi1", MARATHON).path
    other = copy_of(Logbook(path), tmp_path / "pi2")
    try:
        hf = start(path=path, position="hf", sync=server.url).wait_for("sending 001")
        vhf = start(path=other, position="vhf", sync=server.url).wait_for("sending 002")
        vhf.type("21\rja1bbb 005\rja1ccc 006\r")
        hf.type("ja1aaa 007\r").until(lambda: len(hf.book.qsos) == len(vhf.book.qsos) == 3)
        assert len(set(hf.logged("sent"))) == 3
        # A Pi that has fallen silent does not keep the other from showing a serial.
        monkeypatch.setattr("logs.sync.peers.SERIAL_WAIT", 0.05)
        monkeypatch.setattr("logs.sync.peers.PEER_TIMEOUT", 999)
        vhf.session.log.peers._replicator.publish = lambda _status: None
        hf.type("ja1fff 008\r").wait_for("sending 00")
        vhf.wait_for("JA1FFF")
        hf.quit(), vhf.quit()
    finally:
        server.kill()
    assert doubles(path) == []
    for journal, call in ((path, "ja1ddd"), (other, "ja1eee")):
        start(path=journal).type(f"{call} 001\r").quit()
    merge(Logbook(path), [other])
    assert doubles(path) in (["JA1DDD"], ["JA1EEE"])


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (":sent 010\r", "001 010 011"),
        (":sent 10\r", "001 010 011"),
        (":sent 0\r:sent 99999\r", "001 002 003"),
        (":op JA1OPA 010\r", "001 010 011"),
        (":op JA1OPA 001\r", "001 002 003"),
        (":sent 010\r:sent 005\r", "001 005 006"),
        (":sent 010\r:op JA1OPA\r", "001 010 011"),
        (":undo\r", "001 002"),
    ],
)
def test_the_count_goes_on_from_the_number_that_is_set(start, keys, expected):
    op = start(MARATHON).type("ja1aaa 001\r" + keys)
    op.quit()
    op = start(path=op.book.path, at="2024-05-05 08:43").type("ja1bbb 001\rja1ccc 001\r")
    assert " ".join(sorted(op.logged("sent"))) == expected


@pytest.mark.parametrize("category", ["A", "CHECKLOG"])
def test_a_serial_that_is_in_the_log_is_sent_with_a_warning(start, category):
    op = start(replace(MARATHON, category=category)).type("ja1aaa 001\r:sent 001\rj")
    assert (sending(op), "has already been given out" in op.notice) == ("001", True)


def test_a_first_serial_from_a_resume_file_of_the_first_release_is_kept(start):
    op = start(MARATHON).type(":sent 010\r")
    op.quit()
    (file,) = (state_folder() / "seats").glob("*.json")
    saved = json.loads(file.read_text())
    del saved["state"]["serial"]
    file.write_text(json.dumps(saved))
    assert sending(start(path=op.book.path)) == "010"


def test_a_serial_can_be_set_without_the_rest_of_the_number(start):
    rules = RULES.replace('"{serial}"', '"{serial}{power}"') + 'parts.power.codes = ["H", "L"]'
    op = start(replace(MARATHON, exchange="001L", rules=rules))
    op.type("ja1aaa 001h\r:sent 010\rja1bbb 001h\r:sent 020h\rja1ccc 001h\r")
    assert (sorted(op.logged("sent")), sending(op)) == (["001L", "010L", "020H"], "021H")


def test_serials_that_count_on_each_band(start):
    op = start(replace(MARATHON, rules=RULES.replace('"log"', '"band"')))
    op.type("7\rja1aaa 001\r:sent 010\r21\rja1bbb 001\r7\rja1ccc 001\r")
    assert sorted(op.logged("call", "sent")) == ["JA1AAA 001", "JA1BBB 001", "JA1CCC 010"]


def test_a_half_typed_qso_keeps_its_serial_through_a_dropped_link(start):
    hf = start(MARATHON, position="hf")
    vhf = start(path=hf.book.path, position="vhf")
    hf.type("ja1aaa").quit()
    vhf.type("21\rja1bbb 005\rja1ccc 006\r")
    hf = start(path=hf.book.path, position="hf").type(" 007\r")
    assert sorted(hf.logged("call", "sent")) == ["JA1AAA 001", "JA1BBB 002", "JA1CCC 003"]


@pytest.mark.parametrize("own", [":op JA2AAA 61ME\r", ":op JA2AAA\r"])
@pytest.mark.parametrize("changes_entry", [False, True])
def test_after_a_merge_a_position_keeps_its_band_operator_and_number(
    start, tmp_path, own, changes_entry
):
    op = start(CLUB)
    other = Logbook(copy_of(op.book, tmp_path / "pi2"))
    op.type(f"21\r{own}ja1aaa 54\r").quit()
    if changes_entry:
        other.change_settings(replace(CLUB, exchange="33ME"))
    for call in ("JA1BBB", "JA1CCC", "JA1DDD", "JA1EEE"):
        other.log(qso(call, time="2024-05-05 08:50", band="144", operator="JA2BBB", sent="33ME"))
    merge(Logbook(op.book.path), [other.path])
    op = start(path=op.book.path, at="2024-05-05 09:00").type("ja1fff 54\r:edit memo mine\r")
    number = "61ME" if "61" in own else "25ME"
    assert op.logged("band", "operator", "sent", "memo")[-1] == f"21 JA2AAA {number} mine"


def test_a_new_log_does_not_resume_from_the_rehearsal_that_had_its_name(start):
    op = start(CLUB).type(":op JA2AAA 61ME\rja1aaa")
    op.quit()
    op.book.path.unlink()
    op = start(path=Logbook.create(op.book.path, CLUB).path)
    assert (sending(op), op.draft.call, op.session.operator.call) == ("25ME", "", "")


def test_the_loser_of_an_edit_is_told_at_once_or_on_coming_back(start):
    hf = start(CLUB, position="hf").type("ja1aaa 54\r:edit 1 rcvd 33\r")
    vhf = start(path=hf.book.path, position="vhf").type("21\r:edit 1 rcvd 34\r")
    hf.wait_for("rcvd is '34' from vhf, not '33' from hf").type(":edit 1 memo QSL\r").quit()
    vhf.type(":edit 1 memo none\r")
    hf = start(path=hf.book.path, position="hf").wait_for("memo is 'none' from vhf")
    hf.quit()
    assert "from vhf" not in start(path=hf.book.path, position="hf").text
