"""Spots between real positions on two Pis, through a real nats-server."""

from tests.logs.helpers import CLUB
from tests.support import make_book
from tests.terminal import Terminal

MAP = "\x06"


def test_spots_reach_a_latecomer_and_cross_a_break_in_the_link(server, tmp_path):
    def position(pi):
        (tmp_path / pi).mkdir(exist_ok=True)
        home = {"HOME": str(tmp_path / pi)}
        return Terminal(["open", "mie", "--position", pi, "--sync", server.url], env=home)

    book = make_book(tmp_path / "pi1/contest-logs", CLUB, name="mie.jsonl")
    with position("pi1") as run:
        # More than one status can hold.
        run.type("".join(f":spot {7010 + n / 5} JA1A{n:02}A\r" for n in range(40)) + MAP)
        run.wait_for("sync ok", "1/40")
        with position("pi2") as mult:
            mult.type(MAP)
            mult.wait_for("1/40")
            mult.type(":spot 7009 JA2BBB 25ME\r")
            run.wait_for("1/41", "JA2BBB")
            server.kill()
            run.wait_for("SYNC DOWN")
            mult.wait_for("SYNC DOWN")
            run.type(":unspot JA2BBB\r")
            mult.type(":spot 7008 JA3CCC\r")
            run.wait_for("1/40")
            mult.wait_for("1/42")
            server.start()
            for one in (run, mult):
                one.wait_for("1/41", "7.0080 JA3CCC")
                assert "7.0090" not in one.text
    assert "JA3CCC" not in book.path.read_text()
