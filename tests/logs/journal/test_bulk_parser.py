"""Opening a log in bulk must give what reading it line by line gives."""

import random
from datetime import timedelta

import pytest

from logs.journal import events, journal_file
from logs.journal.bulk_parser import LoggedQsos, parse_runs
from logs.journal.journal_file import Journal
from logs.journal.line_parser import parse
from logs.journal.logbook import Logbook
from rules.common.errors import NoroshiError
from rules.model.qso import Qso
from rules.scoring.scorer import Scorer
from tests.support import MIE, jst, make_book, qso

MEMOS = ("", "", "", "山頂", 'a "quote"', "back\\slash", "tab\there", "\u202eright", "x" * 600)
EVERY_FIELD = {"hz": 7_010_000, "operator": "JA2OPR", "memo": "山頂", "working": "JA1WWW"}


def random_qso(dice):
    return qso(
        f"JA2A{dice.choice('ABCDEF')}{dice.choice(('', '/3'))}",
        dice.choice(("54ME", "33", "61MEJ", "", "?")),
        band=dice.choice(("7", "14", "18")),
        mode=dice.choice(("CW", "SSB")),
        hz=dice.choice((None, 7_010_000)),
        memo=dice.choice(MEMOS),
        unclaimed=dice.random() < 0.1,
    )._replace(time=jst("2024-05-05 07:55") + timedelta(minutes=dice.randrange(60)))


def operate(book, dice):
    for _step in range(12):
        action, some = dice.random(), dice.sample(book.qsos, min(len(book.qsos), 2))
        if action < 0.5:
            book.log(random_qso(dice))
        elif action < 0.7:
            book.log_many(lambda: [random_qso(dice) for _qso in range(6)])
        elif action < 0.8:
            book.change({one.id: {"rcvd": "20ME"} for one in some})
        elif action < 0.9:
            book.delete(some)
        elif step := book.undoable():
            book.reverse(step)


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    """The lines of two copies of a log that have each gone their own way, and of another log."""
    folder, dice = tmp_path_factory.mktemp("copies"), random.Random(0)
    ours, other = make_book(folder), make_book(folder, name="other.jsonl")
    operate(ours, dice)
    (folder / "copy.jsonl").write_bytes(ours.path.read_bytes())
    books = ours, Logbook(folder / "copy.jsonl", "山の上"), other
    for book in books:
        operate(book, dice)
    return [book.path.read_bytes().splitlines(keepends=True) for book in books]


def appended(dice, ours, _copy, _other):
    content = b"".join(ours)
    return content[: dice.randrange(len(content) // 2, len(content))]


def merged(dice, ours, copy, _other):
    theirs = [line.replace(b"}\n", b',"via":"merge"}\n') for line in copy]
    return b"".join(ours + dice.sample(theirs, dice.randrange(len(theirs))))


def replaced(dice, ours, _copy, other):
    return b"".join(other[: dice.randrange(2, len(other))] + ours[dice.randrange(len(ours)) :])


def damaged(dice, ours, copy, _other):
    lines = ours + copy
    for at in dice.sample(range(2, len(lines)), 30):
        line = lines[at]
        start = dice.randrange(max(len(line) - 300, 0), len(line))
        junk = dice.choice(
            (
                b"",
                b"0",
                b"9",
                b'"',
                b"\\",
                b"\n",
                b"\r",
                b"\0",
                b"\x7f",
                b"\xff",
                b"\xc2\x85",
                b"A" * 600,
            )
        )
        lines[at] = line[:start] + junk + line[start + dice.randrange(3) :]
    return b"".join(lines)


def all_that_is_known(path):
    try:
        book = Logbook(path)
    except NoroshiError as error:
        return str(error)
    one_by_one = Scorer(book.entry)
    for one in reversed(book.qsos):
        one_by_one.add(one)
    assert list(map(book.scorer.verdict, book.qsos)) == list(map(one_by_one.verdict, book.qsos))
    assert (book.scorer.bands, book.scorer.score) == (one_by_one.bands, one_by_one.score)
    return (
        (book.qsos, book.qsos_by_call, list(book.qso_states.items()), book.events_from(0)),
        (book.settings, book.warnings, book.logical_clock, book.revision, book.undoable()),
        (book.journal.damaged, book.journal._content, book.has_unread),
    )


@pytest.mark.parametrize("change", [appended, merged, replaced, damaged])
def test_a_log_opens_the_same_in_bulk_as_line_by_line(change, copies, tmp_path, monkeypatch):
    path = tmp_path / "log.jsonl"
    for seed in range(20):
        dice = random.Random(seed)
        path.write_bytes(change(dice, *copies))
        with monkeypatch.context() as patch:
            patch.setattr(journal_file, "_BULK_BYTES", dice.choice((1, 700, 1 << 15)))
            in_bulk = all_that_is_known(path)
            patch.setattr(Journal, "read_in_bulk", Journal.read)
            assert in_bulk == all_that_is_known(path), seed


def test_whatever_byte_is_changed_a_line_is_read_the_same_or_left_to_the_line_parser():
    event = events.logged(qso(unclaimed=True, **EVERY_FIELD))
    event = event._replace(id="1a", clock=10, position="run", step="2b", via="sync")
    line, taken = events.encode(event, jst("2024-05-05 08:30")), 0
    for at in range(len(line) - 1):
        for byte in (b"", b"0", b"9", b"-", b'"', b"\\", b"\x1b", b"\xe5", b"\xc2\x9b"):
            changed = line[:at] + byte + line[at + 1 :]
            ((_lines, logged),) = parse_runs([changed])
            if logged:
                read = parse(changed)
                whole = Qso(read.qso, sequence=read.clock, **read.set)
                assert logged == LoggedQsos([read.without_fields()], [whole], read.step)
                taken += 1
    assert taken > 100


def test_the_lines_that_noroshi_writes_are_read_in_bulk(tmp_path):
    assert {*EVERY_FIELD, "unclaimed", "id", "sequence"} == {
        name for name in Qso._fields if name in ("id", "sequence") or not getattr(qso(), name)
    }, "a new field of a QSO has to be added to the bulk parser"
    book = make_book(tmp_path, MIE, [qso(), qso(unclaimed=True, **EVERY_FIELD)])
    Logbook(book.path, "山の上").log(qso(rcvd="", sent=""))
    runs = [run for run in Journal(book.path).read_in_bulk() if isinstance(run, LoggedQsos)]
    assert [one for run in runs for one in run.qsos] == Logbook(book.path).qsos


def test_a_line_that_is_appended_during_the_reading_is_left_for_the_next(tmp_path, monkeypatch):
    book = make_book(tmp_path, MIE, [qso()])
    book.log(qso("JA2BBB"))
    late = events.encode(events.logged(qso("JA2CCC"))._replace(id="1a", clock=9), jst("2024-05-05"))
    start_again = Journal._start_again

    def append_first(journal, *arguments):
        with book.path.open("ab") as file:
            file.write(late)
        start_again(journal, *arguments)

    monkeypatch.setattr(Journal, "_start_again", append_first)
    opened = Logbook(book.path)
    assert [one.call for one in opened.qsos] == ["JA2AAA", "JA2BBB"]
    assert opened.refresh() and opened.qsos[-1].call == "JA2CCC"
