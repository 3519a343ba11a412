"""Why a port cannot be used."""

import os
from pathlib import Path

import pytest

from radio.ports import diagnosis


def test_permission_advice_names_the_group(monkeypatch: pytest.MonkeyPatch) -> None:
    status = os.stat_result((0o20660, 1, 1, 1, 0, 20, 0, 0, 0, 0))
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda path, mode: False)
        patch.setattr(os, "getgroups", list)
        patch.setattr(Path, "stat", lambda path: status)
        patch.setattr("grp.getgrgid", lambda number: type("Group", (), {"gr_name": "dialout"}))
        trouble = diagnosis.access_problem("/dev/null")
    assert trouble and "usermod -aG dialout" in trouble[1]


def test_modem_manager_matters_unless_udev_holds_it_off(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(diagnosis, "PROCESSES", tmp_path)
    monkeypatch.setattr(diagnosis, "UDEV_DATA", tmp_path)
    (tmp_path / "c1:3").write_text("E:ID_MM_CANDIDATE=1\n")
    assert diagnosis.modem_manager_problem("/dev/null") is None
    (tmp_path / "77").mkdir()
    (tmp_path / "77/comm").write_text("ModemManager\n")
    assert diagnosis.modem_manager_problem("/dev/null")
    (tmp_path / "c1:3").write_text("E:ID_MM_CANDIDATE=1\nE:ID_MM_DEVICE_IGNORE=1\n")
    assert diagnosis.modem_manager_problem("/dev/null") is None
