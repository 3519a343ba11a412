"""The band map and a mock cluster in the real program, across a dropped link."""

from radio.sim.cluster import ClusterSim, spot_line
from tests.support import MIE, make_book
from tests.terminal import Terminal


def test_a_hang_up_keeps_the_spots_and_the_cluster_and_junk_reaches_no_terminal(tmp_path):
    path = make_book(tmp_path, MIE).path
    with ClusterSim() as cluster:
        with Terminal(["open", path, "--cluster", cluster.spec], size=(120, 36)) as before:
            before.type("7015\rja2bbb 25me@")
            before.wait_for("cluster ok", "7.0150 JA2BBB")
            junk = b"\x1b]52;c;eA==\x07[blink]:quit\r" + bytes(range(256)) + b"x" * 100_000
            cluster.send(junk + b"\n" + spot_line("JA1AAA", 7020, comment="CW \x1b]52;c;eA==\x07"))
            before.wait_for("7.0200 JA1AAA*")
            assert b"]52;" not in before.raw
            before.hang_up()
            before.wait_for_exit()
        with Terminal([]) as after:
            after.type(">")
            after.wait_for("Spot JA1AAA: needed.", "cluster ok")
            after.type("<")
            after.wait_for("Spot JA2BBB 25ME")
            after.wait_until(lambda: cluster.received == b"JA2ZZZ\r\n" * 2)


def test_none_of_it_is_imported_while_it_is_unused(tmp_path):
    path, timed = make_book(tmp_path, MIE).path, {"PYTHONPROFILEIMPORTTIME": "1"}
    with Terminal(["open", path], env=timed, size=(120, 36)) as terminal:
        terminal.type("7015\rja2bbb 25me\r:quit\r")
        terminal.wait_for_exit()
    assert b"tui.operating.session" in terminal.raw
    assert b"radio.spots" not in terminal.raw
