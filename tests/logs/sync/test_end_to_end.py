"""Real positions, each the whole program on a terminal of its own."""

from contextlib import ExitStack

import pytest

from logs.journal.logbook import Logbook
from tests.logs.helpers import TOKEN, NatsServer, state
from tests.terminal import Terminal

CLUB = "--contest all-mie-33 --call JA2ZZZ --category XA4 --exchange 25ME --practice"


@pytest.fixture
def start_position(noroshi, tmp_path):
    """Opens the log as a position on one of several Pis. The first Pi has the log."""
    noroshi("new", tmp_path / "pi1/contest-logs/mie.jsonl", *CLUB.split())
    with ExitStack() as terminals:

        def open_log(pi, position, *options):
            (tmp_path / pi).mkdir(exist_ok=True)
            arguments = ["open", "mie", "--position", position, *options]
            return terminals.enter_context(Terminal(arguments, env={"HOME": str(tmp_path / pi)}))

        yield open_log


def test_two_operators_on_one_pi(start_position, noroshi, tmp_path):
    journal = tmp_path / "pi1/contest-logs/mie.jsonl"
    hf, vhf = start_position("pi1", "hf"), start_position("pi1", "vhf")
    hf.type("7\r:op JA2AAA 61ME\r")
    vhf.type("7\rJH2HA")
    vhf.wait_for("JH2HA", "hf is on this band")
    hf.type("JA1BBB 54ME\r")
    vhf.wait_for("JA1BBB", "3 x 1", "JH2HA")
    hf.type(":say tea is ready\r")
    vhf.wait_for("hf: tea is ready")
    hf.kill()
    vhf.type("LF 33\r")
    vhf.wait_for("4 x 2")
    assert noroshi("score", journal, "--json").json["score"] == 8
    rows = [(qso.call, qso.operator, qso.sent) for qso in Logbook(journal).qsos]
    assert rows == [("JA1BBB", "JA2AAA", "61ME"), ("JH2HALF", "", "25ME")]


def test_the_token_outlives_the_login_and_stays_out_of_the_debug_log(start_position, tmp_path):
    server, home = NatsServer(tmp_path / "nats"), tmp_path / "pi1"
    arguments = ["open", "mie", "--sync", f"nats://127.0.0.1:{server.port}", "--debug"]
    try:
        with Terminal(arguments, env={"HOME": str(home), "NOROSHI_SYNC_TOKEN": TOKEN}) as before:
            before.type(f"JA1BBB 54ME\r:edit memo {TOKEN}\r")
            debug_log = home / ".local/state/noroshi/debug.log"
            before.wait_until(lambda: "***" in debug_log.read_text())
            before.hang_up()
            before.wait_for_exit()
        with Terminal([], env={"HOME": str(home)}) as after:
            after.wait_for("sync ok", "JA1BBB")
    finally:
        server.kill()
    assert "JA1BBB" in debug_log.read_text() and TOKEN not in debug_log.read_text()
    kept = [f for f in (home / ".local").rglob("*") if f.is_file() and TOKEN in f.read_text()]
    assert "sync-tokens.json" in [file.name for file in kept]
    assert {file.stat().st_mode & 0o777 for file in (*kept, debug_log)} == {0o600}


def test_two_pis_through_a_server_that_dies(start_position, tmp_path):
    server = NatsServer(tmp_path / "nats")
    try:
        one = start_position("pi1", "hf", "--sync", server.url)
        one.type("7\rJA1BBB 54ME\r")
        one.wait_for("sync ok", "3 x 1")
        one.wait_until(
            lambda: any(b"JA1BBB" in f.read_bytes() for f in server.store.rglob("*.blk"))
        )
        two = start_position("pi2", "vhf", "--sync", server.url)
        two.wait_for("sync ok", "JA1BBB")
        server.kill(lose_store=True)
        two.type("144\rJA1CCC 33\r")
        two.wait_for("SYNC DOWN +1")
        server.start()
        one.wait_for("sync ok", "JA1CCC", "4 x 2")
    finally:
        server.kill()
    journals = [tmp_path / pi / "contest-logs/mie.jsonl" for pi in ("pi1", "pi2")]
    assert state(Logbook(journals[0])) == state(Logbook(journals[1]))
    assert TOKEN.encode() not in b"".join([one.raw, two.raw, *(j.read_bytes() for j in journals)])
