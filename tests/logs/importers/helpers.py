"""Short ways to read a file and to look at what came of it."""

from logs.importers.detect import read_bytes
from logs.importers.read_options import ReadOptions
from tests.support import MIE


def read(content, setup=MIE, zone=None):
    entry = setup.entry()
    data = content if isinstance(content, bytes) else content.encode()
    return read_bytes(data, "file", entry.contest, entry.edition, ReadOptions(zone))


def brief(qso):
    """`05-05 08:01 7 CW JA2AAA 599/45 599/54ME`, in JST."""
    own_side = qso.working or f"{qso.rst_sent}/{qso.sent}"
    return (
        f"{'X ' * qso.unclaimed}{qso.jst:%m-%d %H:%M} {qso.band} {qso.mode} {qso.call} "
        f"{own_side} {qso.rst_rcvd}/{qso.rcvd}"
    )


def rows(content, setup=MIE, zone=None):
    """Of a file that must be readable in full."""
    parsed = read(content, setup, zone)
    assert parsed.unreadable == []
    assert {qso.jst.year for qso in parsed.qsos} <= {setup.year}
    return [brief(qso) for qso in parsed.qsos]
