from logs.journal.logbook import Logbook
from tests.support import make_book, qso


def test_an_entry_is_changed_as_one_step_and_a_bad_change_leaves_it(noroshi, tmp_path):
    path = make_book(tmp_path, qsos=[qso(), qso(band="21")]).path
    out = noroshi("entry", path, "--category", "xa2-7", "--declare", "comments=山頂").out
    assert ("XA2-7" in out, "comments  山頂" in out) == (True, True)
    assert noroshi("score", path, "--json").json["score"] == 3
    assert "XD1 sends" in noroshi("entry", path, "--category", "XD1", status=1).err
    noroshi("entry", path, "--declare", "comments=", "--practice")
    setup = Logbook(path).settings
    assert (setup.category, setup.declared, setup.practice) == ("XA2-7", {}, True)
