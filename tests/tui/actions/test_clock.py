"""Setting the clock: the date, the QSOs that it has timed, the edition and other positions."""

import json
import os
import random
import socket
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from logs.journal.events import new_id
from logs.storage.folders import state_folder
from radio.sim import simulate
from tests.support import MIYAGI, jst, make_book, qso
from tests.terminal import ESC
from tests.tui.harness import Time
from tui.operating.clock_correction import TYPED, publish, shared_folder
from tui.operating.editing import shift

WEEKS_OUT = "2026-12-21 21:00"


@pytest.fixture
def offline(start, monkeypatch):
    """Starts the app on a Pi whose clock is not synchronised."""
    monkeypatch.setattr("tui.operating.clock_monitor.is_synchronised", lambda: False)
    return start


def dates(op):
    return [f"{one.jst:%Y-%m-%d %H:%M}" for one in op.book.qsos]


def test_a_doubtful_clock_is_set_only_once_the_whole_date_is_agreed(offline):
    op = offline(MIYAGI, at=WEEKS_OUT).type(":time 1805\r")
    assert "Is it now 2027-01-16 (Sat) 18:05 JST?" in op.text
    assert op.type(ESC).session.clock() == jst(WEEKS_OUT)
    assert not op.session.clock.is_confirmed
    op.type(":time 1805\rn\r")
    assert "Give the date." in op.text
    op.time.passes(seconds=20)
    op.type("1/15\r")
    assert "Is it now 2027-01-15 (Fri) 18:05 JST?" in op.text
    assert op.type("y").session.clock() == jst("2027-01-15 18:05:20")
    assert op.type(":time 1810\r").session.clock() == jst("2027-01-15 18:10")


def test_a_time_mended_by_hand_is_not_shifted_again(offline):
    op = offline(MIYAGI, at=WEEKS_OUT).type("ja7aaa 02c\rja7bbb 02c\r:edit 1 time 1/16-1805\r")
    op.type(":time 1/16-1810\ry")
    assert "Times that you have edited stay: JA7AAA 18:05." in op.text
    assert dates(op.type("y")) == ["2027-01-16 18:05", "2027-01-16 18:10"]
    assert dates(op.type(":time 1820\ry")) == ["2027-01-16 18:05", "2027-01-16 18:20"]
    assert "The clock changed by +0:10" in op.type(":undo\rj").notice


def test_a_small_correction_does_not_hide_earlier_qsos_from_a_large_one(start):
    op = start().type("ja1aaa 54\r:time 08:42:10\r:time 0942\ry")
    assert dates(op) == ["2024-05-05 09:42"]


def test_the_edition_of_a_wrong_date_is_offered_for_change(offline):
    op = offline(replace(MIYAGI, year=2028), at="2027-03-01 12:00").type("ja7aaa 02c\r")
    op.type(":time 2027-01-16 1805\ry")
    assert "This log is for 2028-01-15" in op.text
    assert (op.type("y").book.settings.year, op.book.scorer.total.qsos) == (2027, 1)
    ticks, monitor = [], op.session.clock_monitor
    monitor.on_tick, redraw = lambda: ticks.append(1), monitor.on_tick
    op.until(lambda: ticks)  # the warning must come back even within the same minute
    monitor.on_tick = redraw
    assert op.type(":undo\rj").book.settings.year == 2028
    op.until(lambda: "not the contest of 2027" in op.notice)
    assert op.type("\x15:time ok\rnj").notice == ""


def test_a_command_typed_over_the_offer_is_run_and_a_later_shift_offers_the_edition(offline):
    op = offline(replace(MIYAGI, year=2028), at="2027-03-01 12:00").type("ja7aaa 02c\r")
    op.type(":time 2027-01-16 1805\r:shift\ry")
    assert dates(op) == ["2027-01-16 18:05"] and "This log is for 2028-01-15" in op.text


def test_a_finished_log_keeps_its_edition(start):
    op = start(qsos=[qso()]).type(":time 2025-05-05 0830\r")
    assert "(y/n)" not in op.text


def test_a_clock_set_at_one_position_holds_at_those_already_open(start):
    same, other = start(position="hf").type("ja1aaa 54\r"), start(MIYAGI)
    start(path=same.book.path, position="vhf").type(":time 0942\ry")
    other.until(lambda: "It is 2024-05-05 (Sun) 09:42 JST. Source: set with :time." in other.notice)
    same.until(lambda: dates(same) == ["2024-05-05 09:42"])
    assert dates(same.type("ja1bbb 54\r")) == ["2024-05-05 09:42"] * 2
    assert same.session.clock_monitor.warnings(False) == []


def test_qsos_logged_before_the_clock_was_set_elsewhere_can_be_shifted_on_return(start):
    first = start().type("ja1aaa 54\r")
    first.quit()
    start().type(":time 0942\r")
    op = start(path=first.book.path)
    assert "The clock changed by +1:00" in op.notice
    assert dates(op.type(":shift\ry")) == ["2024-05-05 09:42"]


def set_clock(to):
    clock = Time(jst("2024-05-05 08:42")).clock()
    clock.set(jst(to), TYPED)
    publish(clock.correction)
    return next(state_folder().glob(".clock-*"))


def test_a_clock_set_by_another_account_is_taken_and_named(start, monkeypatch):
    set_clock("2024-05-05 09:42").unlink()
    owner = os.getuid()
    monkeypatch.setattr(os, "getuid", lambda: owner + 1)
    op = start()
    assert "09:42 JST. Source: set with :time. Account: " in op.notice
    assert dates(op.type("ja1aaa 54\r")) == ["2024-05-05 09:42"]


@pytest.mark.parametrize(
    "change",
    [{"boot": "an earlier one"}, {"boot_time": 1e300}, {"set_at": "nan"}, {"boot_time": []}],
    ids=str,
)
def test_a_correction_that_is_stale_or_damaged_is_ignored(change):
    file = set_clock("2024-05-05 09:42")
    file.write_text(json.dumps(json.loads(file.read_text()) | change))
    os.mkfifo(shared_folder() / ".clock-pipe")
    clock = Time(jst("2024-05-05 08:42")).clock()
    clock.follow_others()
    assert (clock(), clock.is_confirmed) == (jst("2024-05-05 08:42"), False)


def test_a_network_that_disagrees_with_the_time_set_is_reported(offline, monkeypatch):
    op = offline().type(":time 2024-05-05 0942\r")
    op.time.now += timedelta(hours=2)
    monkeypatch.setattr("tui.operating.clock_monitor.is_synchronised", lambda: True)
    op.type("ja1aaa 54\r").until(lambda: "network says it is 2024-05-05 (Sun) 10:42" in op.notice)
    assert dates(op) == ["2024-05-05 09:42"]
    assert dates(op.type(":time system\ry")) == ["2024-05-05 10:42"]


def test_the_rigs_clock_is_offered_when_the_pis_is_doubtful(offline, tmp_path, monkeypatch):
    monkeypatch.setattr("radio.time_sources.icom_clock.POLL_SECONDS", 0.01)
    monkeypatch.setattr("tui.operating.clock_monitor.TICK", 0.02)
    minutes = iter([4] * 4)
    with simulate("ic-7300", tmp_path / "rig") as rig:
        rig.clock = lambda: datetime(2027, 1, 16, 9, next(minutes, 5), tzinfo=UTC)
        op = offline(MIYAGI, at=WEEKS_OUT, rig=rig.spec)
        op.wait_for("The rig's clock says 2027-01-16 (Sat) 18:05 JST.")
        assert op.session.clock() == jst(WEEKS_OUT)
        assert dates(op.type(":time rig\ryja7aaa 02c\r")) == ["2027-01-16 18:05"]
        assert (op.session.clock.correction.source, op.session.warnings()) == ("rig", [])
        op.quit()


def test_gpsd_sets_the_clock_unless_the_operator_overrules_it(offline):
    def report(*times):
        for time in times:
            seen = op.session.time_sources._gps_time
            gpsd.sendall(b'{"class":"TPV","mode":3,"time":"2024-05-05T%b:00.000Z"}\r\n' % time)
            op.until(lambda: op.session.time_sources._gps_time is not seen)  # noqa: B023
        return f"{op.session.clock():%H:%M}"

    with socket.create_server(("127.0.0.1", 0)) as server:
        op = offline(settings=f'gpsd = "127.0.0.1:{server.getsockname()[1]}"').type("ja1aaa 54\r")
        assert "no fix yet" in op.notice
        gpsd = server.accept()[0]
    with gpsd:
        gpsd.sendall(b"junk" * 9000 + b"\n")
        assert report(b"01:00") == "01:00"
        assert dates(op.type(":shift\ry")) == ["2024-05-05 10:00"]
        assert report(b"01:00", b"07:00", b"01:00") == "01:00", "one wild report moves nothing"
        assert report(b"01:05", b"01:05", b"01:05") == "01:05"
        op.type(":time 1030\rn")
        assert report(b"01:06", b"01:06", b"01:06") == "01:30"
        assert f"{op.type(':time gps' + chr(13)).session.clock():%H:%M}" == "01:06"


@pytest.mark.parametrize("seed", range(8))
def test_however_the_clock_is_moved_a_last_shift_makes_every_unedited_time_right(tmp_path, seed):
    chance, time, book = random.Random(seed), Time(jst("2024-05-05 08:00")), make_book(tmp_path)
    true_start, clock, expected = time.now - timedelta(seconds=time.uptime), time.clock(), {}
    for _ in range(25):
        time.passes(minutes=1)
        now, out = true_start + timedelta(seconds=time.uptime), chance.randint(-40, 40)
        one = book.log(qso()._replace(id=clock.stretch + new_id(), time=clock()))
        expected[one.id] = now
        match chance.choice(["set", "step", "shift", "edit", "resume"]):
            case "set":
                clock.set(now + timedelta(hours=out), TYPED)
            case "step":
                time.now += timedelta(days=out)
                clock()
            case "shift":
                shift(book, clock.misdated(book).shifts)
            case "edit":
                expected[one.id] = now + timedelta(minutes=7)
                book.change({one.id: {"time": expected[one.id]}})
            case "resume":
                state, clock = json.loads(json.dumps(clock.to_state())), time.clock()
                clock.restore(state)
    clock.set(now, TYPED)
    shift(book, clock.misdated(book).shifts)
    assert {one.id: one.time for one in book.qsos} == expected
