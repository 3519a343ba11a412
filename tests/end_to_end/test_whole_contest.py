"""A contest from installing to the file that is sent in; and through real SSH and tmux."""

import getpass
import os
import shlex
import shutil
import socket
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest

from logs.storage.folders import logs_folder
from radio.sim import simulate
from tests.end_to_end.test_pty import BURST, logged
from tests.manual.pages import examples
from tests.support import MIE, ROOT, make_book, require
from tests.terminal import ESC, F1, NOROSHI, UP, Terminal

installs = pytest.mark.skipif(
    not os.environ.get("NOROSHI_TEST_INSTALLS"),
    reason="installs from the network; set NOROSHI_TEST_INSTALLS=1",
)
# Tests get a home of their own, but pip needs the real one's configuration and cache.
OUTSIDE = dict(os.environ)


def run(*command, **more):
    done = subprocess.run(list(map(str, command)), capture_output=True, check=False, **more)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def install(folder, source):
    run(sys.executable, "-m", "venv", "--without-pip", folder / "env")
    pip = (sys.executable, "-m", "pip", "--python", folder / "env/bin/python")
    run(*pip, "install", "--quiet", "--no-compile", source, env=OUTSIDE)
    return str(folder / "env/bin/noroshi")


def install_offline(folder):
    """Follow the Raspberry Pi page: collect the wheels with an index, and install with none."""
    section = (ROOT / "docs/raspberry-pi.md").read_text("utf-8").split("\n## Installing without")[1]
    collect, _copy, *on_the_pi = (e.text for e in examples(section.partition("\n## ")[0]))
    computer, pi = folder / "computer", Path.home()
    computer.mkdir()
    for name in ("pyproject.toml", "README.md", "LICENSE", "rules", "logs", "radio", "tui"):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, computer / name)
    path = f"{Path(sys.executable).parent}:/usr/bin:/bin"
    run("bash", "-ec", collect, cwd=computer, env=OUTSIDE | {"PATH": path})
    wheels = Path(shutil.move(computer / "wheels", pi))
    compiled = [file.name for file in wheels.iterdir() if not file.name.endswith("-none-any.whl")]
    assert compiled == [], "these would not work on a Pi"
    bare = {"HOME": str(pi), "PATH": path, "PIP_CONFIG_FILE": os.devnull}
    run("bash", "-ec", "\n".join(on_the_pi), cwd=pi, env=bare)
    return str(pi / ".local/bin/noroshi")


@pytest.fixture(
    params=["checkout", *(pytest.param(way, marks=installs) for way in ("wheel", "git", "offline"))]
)
def program(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if request.param == "offline":
        return install_offline(tmp_path)
    if request.param == "git":
        return install(tmp_path, f"git+{ROOT.as_uri()}")
    if request.param == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, ROOT, env=OUTSIDE)
        return install(tmp_path, next(tmp_path.glob("*.whl")))
    return NOROSHI


def test_a_whole_contest_survives_a_kill_and_is_exported_right(program):
    with Terminal(["demo"], [program], env={"LANG": "ja_JP.UTF-8"}, ready="オール三重") as demo:
        demo.type("\r")
        demo.wait_for("TX CQ", "デュープ")
    entry = "--contest all-mie-33 --year 2024 --call JA2ZZZ --category XA1 --exchange 25ME"
    run(program, "new", "mie", *entry.split())
    with Terminal(["open", "mie"], [program]) as terminal:
        terminal.type(":time 2024-05-05 0759\rja2aaa 54me\r")  # early: 0
        terminal.type(":time 0800\rnja2aaa 54me\rja1bbb 54\rjh3ccc 57933mej\r")  # 3, 1, 1
        terminal.type("ja2aaa/2 54me\r144\rfm\rja2aaa \r")  # a dupe; 3 on a new band
        terminal.type("je2ddd 7")
        terminal.wait_for("8 x 3 = 24", "Rcvd 7 ")
        terminal.kill()
    with Terminal([], [program]) as terminal:
        terminal.wait_for("8 x 3 = 24", "144 MHz FM", "Call JE2DDD ")
        terminal.type(f"1me\rjf2eee 5\r\r{UP}\r\t0\r")  # 3; forced, then mended: 1
        terminal.type(":time 1200\rnjg2fff 20me\r:export\r")  # late: 0
        terminal.wait_for("Wrote", "Send to:", "Deadline: 2024-05-31")
    sheet = (logs_folder() / "mie.txt").read_bytes().decode("cp932")
    piped = run(program, "export", "mie").decode()
    assert sheet.replace("\r\n", "\n").partition("</DATE>")[2] == piped.partition("</DATE>")[2]
    assert "<DATE>2024年5月5日</DATE>" in sheet
    assert "<TOTALSCORE>60</TOTALSCORE>" in sheet
    rows = [line.split()[1:] for line in sheet.splitlines() if line.startswith("2024-05-05")]
    assert [" ".join(row) for row in rows] == [
        "07:59 7 CW JA2AAA 599 25ME 599 54ME - 0",
        "08:00 7 CW JA2AAA 599 25ME 599 54ME 54 3",
        "08:00 7 CW JA1BBB 599 25ME 599 54 - 1",
        "08:00 7 CW JH3CCC 599 25ME 579 33MEJ 33 1",
        "08:00 7 CW JA2AAA/2 599 25ME 599 54ME - 0",
        "08:00 144 FM JA2AAA 59 25ME 59 54ME 54 3",
        "08:00 144 FM JE2DDD 59 25ME 59 71ME 71 3",
        "08:00 144 FM JF2EEE 59 25ME 59 50 50 1",
        "12:00 144 FM JG2FFF 59 25ME 59 20ME - 0",
    ]


@pytest.fixture
def ssh(tmp_path, home):
    """The command that runs Noroshi through an sshd of this test's own, on loopback."""
    sshd, client = require("sshd", "openssh-server"), require("ssh", "openssh-client")
    for key in ("host", "user"):
        run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", tmp_path / key)
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    (tmp_path / "sshd.conf").write_text(
        f"ListenAddress 127.0.0.1:{port}\nHostKey {tmp_path}/host\nPidFile none\nStrictModes no\n"
        f"AuthorizedKeysFile {tmp_path}/user.pub\nPasswordAuthentication no\nUsePAM no\n"
    )
    (tmp_path / "known").write_text(f"[127.0.0.1]:{port} {(tmp_path / 'host.pub').read_text()}")
    command = [sshd, "-D", "-e", "-f", tmp_path / "sshd.conf"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as server:
        try:
            assert any(b"listening" in line for line in server.stderr)
            yield [
                *(client, "-t", "-F", "none", "-i", str(tmp_path / "user"), "-p", str(port)),
                *("-o", f"UserKnownHostsFile={tmp_path}/known", "-o", "BatchMode=yes"),
                f"{getpass.getuser()}@127.0.0.1",
                *("env", f"HOME={home}", f"NOROSHI_CLOCK_FOLDER={tmp_path}/clock"),
                *("LANG=C.UTF-8", NOROSHI),
            ]
        finally:
            server.terminate()


def test_through_ssh_a_burst_logs_and_a_drop_stops_the_transmitter(ssh, tmp_path):
    log = make_book(logs_folder(), replace(MIE, practice=True)).path
    with simulate("ic-705", tmp_path / "rig") as rig:
        with Terminal(
            ["open", log, "--rig", rig.spec, "--keyer", "rig"], ssh, ready="rig ok"
        ) as link:
            link.type("".join(f"{call} {number}\\" for call, number in BURST))
            link.type(":speed 8\r:cw 00000000000000000000\rjh2")
            link.wait_for("60,000", "Call JH2 ")
            link.wait_until(lambda: rig.transmitting)
        link.wait_until(lambda: not rig.transmitting)
        assert len(rig.keyed) < 10
        with Terminal([], ssh, ready="rig ok") as link:
            link.wait_for("60,000", "Call JH2 ")
    assert logged(log) == BURST


@pytest.fixture
def tmux():
    """The command for a tmux server of this test's own."""
    with tempfile.TemporaryDirectory() as folder:  # a socket needs a short path
        command = [require("tmux", "tmux"), "-f", os.devnull, "-S", f"{folder}/tmux"]
        yield command
        subprocess.run([*command, "kill-server"], check=False)


def test_inside_tmux_keys_arrive_whole_and_a_drop_stops_the_transmitter(tmux, tmp_path):
    log = make_book(logs_folder(), replace(MIE, practice=True)).path
    with simulate("ic-705", tmp_path / "rig") as rig:
        inside = shlex.join([NOROSHI, "open", str(log), "--rig", rig.spec, "--keyer", "rig"])
        with Terminal(["new-session", inside], tmux, size=(80, 25), ready="rig ok") as terminal:
            terminal.type(F1)
            terminal.wait_for("TX CQ")
            terminal.type(f"{ESC}j")
            terminal.wait_for("Call J ", "F1 CQ")
            terminal.type("\x7f" + "".join(f"{call} {number}\r" for call, number in BURST))
            terminal.wait_for("60,000")
            terminal.type("\x03:speed 8\r:cw 99999999999999999999\r")
            terminal.wait_until(lambda: "9" in rig.keyed)
        terminal.wait_until(lambda: not rig.transmitting)
        assert 0 < rig.keyed.count("9") < 10
    assert logged(log) == BURST
