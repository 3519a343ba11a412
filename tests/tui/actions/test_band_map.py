"""The band map on the operating screen, with a rig and without, and its cluster."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from radio.sim.cluster import ClusterSim, spot_line
from rules.common.errors import NoroshiError
from tests.terminal import DOWN, ESC, F1
from tui.settings import Settings
from tui.widgets.band_map_panel import BandMapPanel
from tui.widgets.viewer import Viewer

MAP, WIPE = "\x06", "\x15"
THREE = ":spot 7010 ja1aaa 54\r:spot 7015 ja2bbb 25me\r:spot ja3ccc 7020\r"


def listed(op):
    """Open the map, and return its rows."""
    rows = op.type(MAP).rows_of(Viewer)[1:]
    op.type(ESC)
    return [" ".join(row.lstrip("> ").split()) for row in rows if row.lstrip("> ")[:1].isdigit()]


def test_with_no_rig_spots_are_stored_judged_and_offered(start):
    op = start().type("ja1aaa@")
    assert "The frequency is not known" in op.notice
    assert op.draft.call == "JA1AAA"
    op.type(WIPE + "7020\rja3ccc@7010\rja1aaa 54@7015\r+ja2bbb 25me\r7018\rja2ddd 25@")
    op.time.passes(minutes=3)
    assert listed(op) == [
        "7.0100 JA1AAA 3 54 NEW 54",
        "7.0150 JA2BBB 3 25ME worked",
        "7.0180 JA2DDD 3 25 needed",
        "7.0200 JA3CCC 3 needed",
    ]
    op.type("7010.2\r")
    assert (op.entry, op.verdict) == ("Call JA1AAA? RST 599 Rcvd", "Spot JA1AAA 54: NEW 54.")
    assert op.type(" ").entry.startswith("Call JA1AAA RST 599 Rcvd 54? from band map")
    assert op.type("\r").logged("call", "rcvd", "hz")[-1] == "JA1AAA 54 7010200"
    assert op.verdict == "Spot JA1AAA 54: worked."
    assert op.type(" ").draft.call == ""
    assert op.type("7011\r").verdict == ""
    assert "JA3CCC" not in op.book.path.read_text()


def test_a_qso_in_run_or_on_paper_is_no_spot_and_nothing_is_loaded(start):
    op = start().type("7010\rja1aaa 54\r+:paper\r0830 7020\r0830 ja1bbb 55\r")
    assert len(op.book.qsos) == 2
    assert op.session.band_map is None


def test_keys_go_round_the_needed_stations_and_back_to_the_cq_frequency(start):
    op = start(rig="sim", keyer="sim").ready()

    def goes_to(keys, khz):
        return op.type(keys).until(lambda: op.hardware.rig_state.hz == khz * 1000)

    assert "not called CQ" in op.type("^").notice
    goes_to(THREE + "7012\r" + F1, 7012)
    assert "S&P" in goes_to(">", 7015).title
    assert op.enter == "call JA2BBB"
    op.type("\r").type(" \r")
    assert op.sent[1:] == ["JA2ZZZ", "5NN 25ME"]
    assert op.logged("call", "rcvd") == ["JA2BBB 25ME"]
    goes_to(">", 7020)
    goes_to("=>", 7010)
    assert op.draft.is_empty
    goes_to(">", 7020)
    goes_to(":prevspot mult\r", 7010)
    assert "no other new multiplier" in op.type(":nextspot m\r").notice
    assert "RUN" in goes_to("^", 7012).title
    assert op.enter == "call CQ"


def test_the_view_goes_to_a_spot_and_its_cursor_stays_on_the_station(start):
    op = start(size=(40, 12)).type(THREE + "7010\r" + MAP + DOWN)
    op.type(":spot 7005 ja4eee\r").wait_for("go to JA2BBB", "3/4")
    assert op.type("\r").title.startswith("7.0150 CW  S&P")
    assert op.type("^").title.startswith("7.0100 CW  RUN")


def test_a_wide_screen_always_has_the_map(start):
    op = start(size=(120, 36))
    assert "No spots" in op.rows_of(BandMapPanel)[1]
    rows = [row.strip("│ ").split() for row in op.type(THREE + "7012\r").rows_of(BandMapPanel)]
    assert [row[0] for row in rows[2:6]] == ["7.0100", ">7.0120", "7.0150", "7.0200"]


def test_a_spot_follows_the_edit_of_its_qso_and_can_be_removed(start):
    op = start().type("7010\r+ja1aab 54\r:edit call ja1aaa\r")
    assert listed(op) == ["7.0100 JA1AAA 0 54 worked"]
    assert listed(op.type(":delete\ry")) == ["7.0100 JA1AAA 0 54 NEW 54"]
    assert listed(op.type(":unspot\r")) == []
    assert "not on this band" in op.type(":unspot ja1aaa\r").notice


def test_a_typed_frequency_has_the_mode_of_its_segment(start):
    op = start().type("7010\r:spot 7080 ja1aaa\r:spot 7020 ja2bbb\r")
    assert listed(op) == ["7.0200 JA2BBB 0 needed", "7.0800 JA1AAA 0 needed SSB"]
    assert op.type("<").title.startswith("7.0800 SSB")
    assert op.type("<").title.startswith("7.0200 CW")


def test_slips_in_a_spot_are_named(start):
    op = start().type("7010\r")
    for keys, said in {
        "@": "Type a call first",
        "7020@": "7020 is not a callsign",
        ":spot 7999 ja1aaa\r": "7999 is not a frequency",
        ":spot 21 ja1aaa\r": "21 is not a frequency",
        ":spot ja1aaa 7999\r": "7999 is not a frequency or a number",
        ":spot ｊａ１ａａａ 21\r": "Spotted JA1AAA 21 on 7.0100",
        ":spot 7.02 ja?b\r": "Spotted JA?B on 7.0200",
    }.items():
        assert said in op.type(WIPE + keys).notice


def test_spots_outlast_a_dropped_link_and_then_expire(start):
    first = start().type("7012\rja5fff 33\r" + THREE + ":unspot ja3ccc\r>")
    kept = first.session._lock.spots_path.read_bytes()  # as a kill leaves it
    first.quit()
    first.session._lock.spots_path.write_bytes(kept + b'\n[1]\n{"log": \xff')
    op = start(path=first.book.path, settings="spot_minutes = 10")
    op.time.passes(minutes=9)
    assert listed(op) == ["7.0100 JA1AAA 9 54 NEW 54", "7.0150 JA2BBB 9 25ME NEW 25"]
    assert op.type("^").title.startswith("7.0120")
    op.time.passes(minutes=2)
    assert listed(op) == []
    op.quit()
    assert start(path=first.book.path).session.band_map is None


def test_the_first_format_of_the_spot_file_opens_after_a_restart_of_the_pi(start, tmp_path):
    stored = Path(__file__).parents[1] / "format-1"
    first = start(path=Path(shutil.copy(stored / "mie.jsonl", tmp_path)))
    first.quit()
    shutil.copy(stored / "band-map.spots", first.session._lock.spots_path)
    rows = listed(start(path=first.book.path).type("7\r:cw\r"))
    assert rows == ["7.0100 JA1AAA 7 54 NEW 54", "7.0200 JA3CCC* 5 needed"]


def test_positions_on_one_pi_share_spots_also_with_a_latecomer(start):
    run = start().type(THREE)
    late = start(path=run.book.path, position="mult")
    late.until(lambda: late.session.band_map and len(late.session.band_map.spots()) == 3)
    late.type(":unspot ja1aaa\r7025\r+ja6ggg 40\r")
    run.until(lambda: run.book.qsos and run.session.band_map.spots()[-1].call == "JA6GGG")
    assert listed(run) == listed(late)
    assert [row.split()[1] for row in listed(run)] == ["JA2BBB", "JA3CCC", "JA6GGG"]
    assert listed(run)[-1].endswith("40 worked")


@pytest.fixture
def cluster(monkeypatch):
    monkeypatch.setattr("tui.operating.band_map.REDRAW_SECONDS", 0.01)
    monkeypatch.setattr("radio.spots.cluster.READ_PAUSE", 0)
    with ClusterSim() as sim:
        yield sim


def spotted(op, cluster, *lines):
    """Send lines, and return the calls on the map once they have all been read."""
    op.until(lambda: cluster.received)
    ends = spot_line("JA9END", 7029), spot_line("JA9END", 7029, "JA1ZZA", "")
    cluster.send(b"".join((*lines, *ends)))
    op.until(lambda: any(spot.call == "JA9END" for spot in op.session.band_map.spots()))
    return [spot.call for spot in op.session.band_map.spots()[:-1]]


def test_the_cluster_gives_only_what_the_entry_could_work(start, cluster):
    op = start(cluster=cluster.spec).type("21\rja1aaa 54\r7\r")
    assert spotted(
        op,
        cluster,
        *(spot_line("JA1AAA", khz, f"JA{n}ZZA-#") for n, khz in enumerate((7020, 7020.5, 7020.1))),
        spot_line("JA2ZZZ", 7012),
        spot_line("JA4FT", 7041, comment="FT8 -12 dB CQ"),
        spot_line("JA5OUT", 7001),
        spot_line("JA6SSB", 7080, "JA1ZZA", "[red]\x1b]0;x\x07 {0} :quit LSB"),
    ) == ["JA1AAA", "JA9END"]
    assert listed(op) == [
        "7.0201 JA1AAA* 0 54 NEW 54",
        "7.0290 JA9END* 0 needed",
        "7.0800 JA6SSB* 0 needed SSB",
    ]
    assert "cluster ok" in op.lines[0]
    assert op.type("<").title.startswith("7.0800 SSB")
    assert cluster.received == b"JA2ZZZ\r\n"


def test_jumps_visit_each_of_the_stations_on_one_frequency(start, cluster):
    op = start(cluster=cluster.spec).type("7010\r")
    spotted(op, cluster, *map(spot_line, ("JA1AAA", "JA2BBB", "JA3CCC"), (7020, 7020, 7020.2)))
    visited = [op.type(key).verdict.split()[1] for key in ">>>><<"]
    assert visited == ["JA1AAA:", "JA2BBB:", "JA3CCC:", "JA9END:", "JA3CCC:", "JA2BBB:"]
    assert op.type("7020.2\r").verdict == "Spot JA3CCC: needed."


@pytest.mark.parametrize(("forbids", "left"), [("rbn", "JA2BBB"), ("cluster", "JA1AAA")])
def test_spots_that_the_rules_forbid_are_left_out(start, cluster, forbids, left):
    op = start()
    entry = op.book.entry
    object.__setattr__(entry, "category", replace(entry.category, forbids=(forbids,)))
    assert "The rules forbid" in op.type(f":cluster {cluster.spec}\r").notice
    lines = spot_line("JA1AAA", 7020), spot_line("JA2BBB", 7025, "JA1ZZA", "")
    assert spotted(op, cluster, *lines) == [left]
    object.__setattr__(entry, "category", replace(entry.category, forbids=("cluster", "rbn")))
    op.type(MAP).wait_for("the cluster is not used", "No spots")
    assert not op.session.cluster.is_connected
    assert "the cluster is not used" in op.type(ESC).notice
    assert op.type(":warnings\r" + ESC).notice == ""


def test_the_cluster_is_off_unless_asked_for_and_is_remembered(start, cluster):
    op = start(settings=f'cluster = "{cluster.spec}"', cluster="none")
    assert "No cluster is used" in op.type(":cluster\r").notice
    assert "HOST:PORT" in op.type(":cluster 127.0.0.1\r").notice
    assert cluster.connections == 0
    op.type(f":cluster ja2zzz-2@{cluster.spec}\r").wait_for("cluster ok")
    op.until(lambda: cluster.received == b"JA2ZZZ-2\r\n" and Settings.load().cluster)
    op.type(":cluster none\r").until(lambda: not Settings.load().cluster)
    assert "cluster" not in op.lines[0]
    with pytest.raises(NoroshiError, match=r"cluster.*HOST:PORT"):
        Settings.parse('cluster = "node"')
