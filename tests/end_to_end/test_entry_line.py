"""The forgiving entry line in the real program, with the keys as bytes through a pty."""

from logs.journal.entry_settings import EntrySettings
from logs.journal.logbook import Logbook
from logs.storage.folders import logs_folder
from tests.support import make_book
from tests.terminal import ESC, Terminal

LEFT, WIPE = "\x1b[D", "\x15"
NEXT_BAND, NEXT_MODE, RETURN = "\x0e", "\x0f", "\x12"


def practice_log(contest, category, exchange):
    settings = EntrySettings(contest, 2026, "JA1ZZZ", category, exchange, practice=True)
    return make_book(logs_folder(), settings).path


def logged(path):
    return [f"{qso.call} {qso.rst_rcvd} {qso.rcvd}" for qso in Logbook(path).qsos]


def test_slips_are_shown_as_they_are_read_and_logged_so():
    log = practice_log("all-ja", "XAM", "10M")
    with Terminal(["open", log]) as terminal:
        terminal.type("7\r")
        for keys, shown in [
            ("ja2aaa 5nn2tm", "= 20M Aichi"),
            ("\rja2bbb enn21m", "= 21M Mie"),
            ("\rja0aaa 5nn tnm", "= 09M Nagano"),
            ("\rja2ccc 20m ja2ccd", "= JA2CCD 20M"),
            ("\rja2ddd 55 19m", "= 19M Gifu"),
            ("\rja2eee 18", "Could be 18H 18M 18L 18P Shizuoka"),
            (f"{WIPE}ja2e?e{LEFT}{LEFT}e 1?m", "The number has a gap."),
            (f"{LEFT}{LEFT}8\rk1abc", "Abroad: only stations in Japan count."),
            (f"{WIPE}ja7aaa 10m", "10M is in area 1; the call is not."),
            (f"{WIPE}:edit rcvd\r", "save the QSO"),
            ("\x7fl\r21\rja2aaa ", "20M?"),
            (f"{WIPE}ja2aaa/1 \r", "21 MHz CW"),
            (f"{WIPE}:needed\r", "21 Mie JA2BBB"),
        ]:
            terminal.type(keys)
            terminal.wait_until(lambda text=shown: text in " ".join(terminal.text.split()), shown)
        terminal.type(ESC)
    assert logged(log) == [
        "JA2AAA 599 20M",
        "JA2BBB 599 21M",
        "JA0AAA 599 09M",
        "JA2CCD 599 20M",
        "JA2DDD 599 19M",
        "JA2EEE 599 18L",
    ]


def test_a_place_is_typed_by_name_and_an_unknown_number_is_queried_once():
    log = practice_log("acag", "XAM", "1002M")
    with Terminal(["open", log]) as terminal:
        terminal.type("7\rja7aaa hirosaki m")
        terminal.wait_for("= 0202M Hirosaki")
        terminal.type("\rja7bbb 八戸 l\rja7ccc くろいし p\rja1aaa 1001")
        terminal.wait_for("Could be 100101 Chiyoda")
        terminal.type(f"{WIPE}ja1aaa 109999m\r")
        terminal.wait_for("Enter again logs it.")
        terminal.type("\r")
        terminal.wait_until(lambda: len(logged(log)) == 4)
    assert [row.split()[-1] for row in logged(log)] == ["0202M", "0203L", "0204P", "109999M"]


def test_a_number_in_the_call_field_asks_before_it_moves_the_rig():
    log = practice_log("all-ja", "XAM", "10M")
    with Terminal(["open", log, "--rig", "sim"]) as terminal:
        for keys, shown in [
            ("7025\r", "7.0250 CW"),
            ("18\r", "18 MHz is not in this contest."),
            ("\r", "Ctrl+R Back to 7.0250 CW"),
            (RETURN, "Ctrl+R Back to 18."),
            (NEXT_BAND, "- 14."),
            (NEXT_MODE, " SSB  RUN"),
        ]:
            terminal.type(keys)
            terminal.wait_for(shown)


def test_a_place_and_a_name_arrive_as_utf_8():
    log = practice_log("toyama-emergency", "OUT", "東京 やまだ")
    with Terminal(["open", log]) as terminal:
        terminal.type("144 fm\rja9aaa\u3000５７たかおか\u3000さとー\r")
        terminal.wait_until(lambda: Logbook(log).qsos, "the QSO")
    assert logged(log) == ["JA9AAA 57 高岡市/さとー"]
