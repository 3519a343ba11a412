"""The serial protocol under random delays, with messages that the test delivers by hand."""

import random

import pytest

from logs.journal.entry_settings import EntrySettings
from logs.sync.presence import PeerClaim
from logs.sync.serial_counter import SerialCounter
from rules.scoring.scorer import Scorer
from tests.support import qso

RULES = """
id = "marathon"
name = "Marathon"
start = 2024-05-05
periods = [{ from = "day 1 00:00", to = "day 2 24:00" }]
bands = "7 21"
modes = "cw"
points = 1
multipliers = []
parts.serial = { digits = 3, serial = "log" }
classes.all.sends = "{serial}"
categories = [{ code = "A", name = "All", multi_operator = true }]
"""
MARATHON = EntrySettings("marathon", 2024, "JA1ZZZ", "A", "001", rules=RULES)
ENTRY = MARATHON.entry()


class Position:
    """Stands in for the Logbook and the Peers of one position."""

    is_introduced, is_answer_overdue, settings, entry = True, False, MARATHON, ENTRY

    def __init__(self, name, pi, everyone):
        self.sender, self.pi, self._everyone = name, pi, everyone
        self.scorer, self.heard, self.inbox = Scorer(ENTRY), {}, []
        self.counter, self.in_use, self.shown = SerialCounter(self, self), False, None

    @property
    def serial_claims(self):
        return list(self.heard.values())

    def claim_serial(self, claim):
        self._broadcast(lambda to: PeerClaim(self.sender, self.sender, to.pi == self.pi, claim))

    def receive(self, message):
        if isinstance(message, PeerClaim):
            self.heard[message.sender] = message
        else:
            self.scorer.add(message)

    def draw(self):
        self.counter.update("7", self.in_use)
        number = self.counter.take() if self.in_use else self.counter.held
        assert self.shown in (None, number), "a serial that was shown has changed"
        self.shown = number

    def log(self):
        logged = qso(sent=f"{self.shown:03}")
        self.scorer.add(logged)
        self._broadcast(lambda _to: logged)
        self.counter.mark_logged(self.shown)
        number, self.shown, self.in_use = self.shown, None, False
        return number

    def _broadcast(self, message_for):
        for other in self._everyone:
            if other is not self:
                (other.receive if other.pi == self.pi else other.inbox.append)(message_for(other))


def settle(positions):
    while any(position.inbox or not position.shown for position in positions):
        for position in positions:
            while position.inbox:
                position.receive(position.inbox.pop(0))
            position.draw()


def start(pis):
    """Starts all the positions at the same moment."""
    positions = []
    positions += [Position(f"p{n}", pi, positions) for n, pi in enumerate(pis)]
    for position in positions:
        position.is_introduced = False
        position.draw()
    for position in positions:
        position.is_introduced = True
    settle(positions)
    return positions


@pytest.mark.parametrize("pis", ["aa", "ab", "abc", "aab", "aabb"])
def test_no_serial_changes_or_is_given_twice(pis):
    for seed in range(12):
        dice, positions, sent = random.Random(seed), start(pis), []
        for _ in range(150):
            position, roll = dice.choice(positions), dice.random()
            if roll < 0.6 and position.inbox:
                position.receive(position.inbox.pop(0))
            elif roll > 0.6 and position.in_use:
                sent.append(position.log())
            elif roll > 0.6:
                position.in_use = True
            position.draw()
        assert len(sent) == len(set(sent)) > 10, (seed, sorted(sent))


@pytest.mark.parametrize("pis", ["aaa", "abc"])
def test_on_a_quick_link_no_serial_is_skipped(pis):
    dice, positions, sent = random.Random(1), start(pis), []
    for _ in range(30):
        sent.append(dice.choice(positions).log())
        settle(positions)
    assert sorted(sent + [position.shown for position in positions]) == list(range(1, 34))


@pytest.mark.parametrize("is_begun", [True, False])
def test_after_a_break_a_serial_stays_or_its_change_is_reported(is_begun):
    one, other = positions = start("ab")
    for position in positions:
        position.heard.clear()
    for position in (one, other, other, other):  # nothing is delivered meanwhile
        position.log()
        position.draw()
    shown, one.in_use = one.shown, is_begun
    one.draw()
    while one.inbox:
        one.receive(one.inbox.pop(0))
    one.shown = None
    settle(positions)
    assert (one.shown == shown, one.counter.is_doubled) == (is_begun, is_begun)
    assert one.counter.given_up == (0 if is_begun else shown)
    one.log()
    assert one.counter.given_up == 0


@pytest.mark.parametrize("theirs", ["003", "009"])
def test_qsos_that_arrive_before_the_statuses_move_only_a_serial_that_they_have(theirs):
    one = min(start("ab"), key=lambda position: position.shown)
    one.heard.clear()
    one.log()
    one.draw()
    one.log()
    one.draw()
    assert one.shown == 3
    one.receive(qso(sent=theirs))
    one.counter.update("7", in_use=False)
    assert (one.counter.held, one.counter.given_up) == ((4, 3) if theirs == "003" else (3, 0))
