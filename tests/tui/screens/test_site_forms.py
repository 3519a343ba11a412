"""The forms keep the place and the power supply with one log."""

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from logs.storage.folders import journal_path
from logs.submission.profile import read_profile, update_profile
from logs.submission.site import site_of

SITE = {"place": "高尾山", "power_supply": "battery"}
FIELD_DAY = EntrySettings("field-day", 2026, "JA1ZZZ/1", "XA", "10P", declared=SITE)


def go_to(op, key):
    form = op.app.screen
    return op.type("\t" * ([field.key for field in form._form.fields].index(key) - form._row))


@pytest.mark.parametrize(("answer", "expected"), [("", {}), ("y", SITE)])
def test_the_next_log_is_asked_about(start, answer, expected):
    op = start(path=Logbook.create(journal_path("fd"), FIELD_DAY).path)
    go_to(op.type(":logs\rnew log\racag\rxam\r\t1002m"), "carry_over")
    assert ("from fd?" in op.text, "battery" in op.text) == (True, True)
    op.type(answer + "\x13")
    assert (op.book.settings.contest, site_of(op.book)) == ("acag", expected)


def test_the_profile_form_keeps_the_place_with_the_open_log(start):
    go_to(op := start().type(":profile\rTaro"), "place").type("高尾山\x13")
    assert (op.book.settings.declared, read_profile()) == ({"place": "高尾山"}, {"name": "Taro"})


def test_the_entry_form_takes_the_profiles_place_out_of_one_log(start):
    update_profile(SITE)
    go_to(op := start().type(":entry\r"), "declare.place").type("\x15\x13")
    assert (site_of(op.book), read_profile()) == ({"power_supply": "battery"}, SITE)
