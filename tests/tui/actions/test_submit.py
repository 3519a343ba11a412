"""The check and the export, which run in a worker while logging goes on."""

import threading

import pytest

from logs.exporters import pipeline
from logs.submission import checking
from logs.submission.profile import read_profile, update_profile
from tests.support import qso
from tests.terminal import DOWN, ESC, F1
from tui.language import choose_language

PROFILE = {"name": "Taro", "address": "Tsu", "email": "a@example.org", "power": "50"}


@pytest.fixture
def held(monkeypatch):
    """Holds the check and the export at 50 % until the event is set."""
    go_on = threading.Event()

    def holding(real):
        def work(*arguments):
            arguments[-1](1, 2)
            assert go_on.wait(30)
            return real(*arguments)

        return work

    monkeypatch.setattr(checking, "check", holding(checking.check))
    monkeypatch.setattr(pipeline, "prepare_exports", holding(pipeline.prepare_exports))
    yield go_on
    go_on.set()


@pytest.mark.parametrize(("command", "done"), [("check", "score 3"), ("export", "score 3.")])
def test_logging_and_stopping_go_on_while_the_work_shows_its_progress(start, held, command, done):
    op = start(qsos=[qso()], keyer="sim").ready().type(f":{command}\r").wait_for("50%")
    assert op.type("ja1new 71\\" + F1).hardware.sending
    assert not op.type(ESC).hardware.sending
    assert (op.logged("call"), "50%" in op.text) == (["JA2AAA", "JA1NEW"], True)
    held.set()
    assert done in " ".join(op.finish_jobs().text.split())


def test_closing_the_view_cancels_a_check_but_not_an_export(start, held):
    op = start(qsos=[qso()]).type(":check\r").wait_for("50%").type(ESC + ":export\r" + ESC)
    held.set()
    assert op.finish_jobs().notice.startswith("Wrote ")
    assert "JA2AAA" in op.book.path.with_suffix(".txt").read_text("cp932")


def test_the_file_for_turbo_hamlog_does_not_replace_the_plain_csv(start):
    op = start(qsos=[qso()]).type(":export csv\r").finish_jobs()
    op.type(":export hamlog\r").finish_jobs()
    assert "Reason for 0" in op.book.path.with_suffix(".csv").read_text("utf-8")
    assert '"三重県","54ME sent:25ME"' in op.book.path.with_suffix(".hamlog.csv").read_text("cp932")


def test_an_export_that_fails_says_why(start):
    update_profile({"name": "𠮷田"})
    op = start().type(":export\r").finish_jobs()
    assert ("U+20BB7" in op.text, ":export jarl-r1.0 utf-8" in op.text) == (True, True)
    assert "Unknown format" in op.type(":export pdf\r").finish_jobs().text


def test_enter_on_a_finding_goes_to_the_qso_and_the_check_runs_again(start):
    update_profile(PROFILE)
    op = start(qsos=[qso("JA1AAA", "5X"), qso("JA1BBB", "6X"), qso("JA1CCC")])
    op.type(":check\r").finish_jobs()
    assert op.cell_at("Error: ").fg == "brightred"
    assert op.type(DOWN).enter == "edit this QSO"
    op.type("\r\x7f1\r").finish_jobs()
    assert op.logged("rcvd") == ["5X", "61", "54ME"]
    assert ("JA1AAA" in op.text, "JA1BBB 6" in op.text) == (True, False)
    assert op.type("ja1new 71\r").logged("call")[3] == "JA1NEW"


def test_enter_on_a_finding_goes_to_the_form_field(start):
    update_profile(PROFILE | {"email": ""})
    op = start(qsos=[qso()]).type(":check\r").finish_jobs()
    assert op.enter == "go to the field"
    op.type("\rb@example.org\x13").finish_jobs().wait_for("Entry check: 0 errors")
    assert read_profile()["email"] == "b@example.org"
    op.type(":entry\r\t\x15xb1\r:check\r").finish_jobs()
    assert op.book.settings.category == "XB1"
    assert op.type("\r\x15xa1\r").finish_jobs().book.settings.category == "XA1"


def test_on_a_phone_the_check_opens_at_its_first_finding(start):
    choose_language("ja")
    op = start(qsos=[qso()], size=(40, 12)).type("ssb\r:check\r").finish_jobs()
    assert (">エラー" in op.text, "Enter: 入力欄へ移動" in op.text) == (True, True)
    op.type("\x1b[F\r\r三重 太郎\x13")
    assert read_profile()["name"] == "三重 太郎"
