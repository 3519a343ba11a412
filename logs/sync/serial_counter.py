"""Gives a position its next serial number: one that no position in touch has, without waiting.

Each position holds one number in advance, and says which in its status. To get the next, it asks
for the number above all that it knows of, and holds it once the others have seen the request.

- On one Pi, that is at once. A position writes its request and then reads the others' files, so of
  two that ask for one number, at least one sees the other and gives way.
- On another Pi, a position has seen the request when its status repeats the request's ticket. Of
  two requests for one number, the lower ticket wins.
- If the number is needed sooner, or no answer comes, the position takes one from its own share. Of
  three positions, each has every third number. That may leave a gap, but never a double.
"""

import os
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Mapping
from typing import Any, Protocol

from logs.journal.logbook import Logbook
from logs.sync.presence import PeerClaim, SerialClaim
from rules.common.errors import NoroshiError
from rules.common.i18n import _


class SerialPeers(Protocol):
    """What a SerialCounter needs of `Peers`."""

    is_introduced: bool

    @property
    def is_answer_overdue(self) -> bool: ...

    @property
    def sender(self) -> str: ...

    @property
    def serial_claims(self) -> list[PeerClaim]: ...

    def claim_serial(self, claim: SerialClaim) -> None: ...


class SerialCounter:
    """The serial number of one position's next QSO. The entry must have a serial field."""

    def __init__(self, book: Logbook, peers: SerialPeers) -> None:
        self._book, self._peers = book, peers
        self._band = self._scope = self._ticket = self._former_sender = ""
        self._number = 0
        self._in_use = self._is_shared = self._is_chosen = self._is_resumed = False
        self._has_met_others = False
        self._starts: dict[str, list[int]] = {}
        """By scope, the number that the operator chose, and the next above it in the log or 0."""
        self._used_by: dict[str, dict[str, int]] = {}
        """By sender and scope, the serials that were in use elsewhere and are not in the log."""
        self._settings = self._current_settings()
        self._published: SerialClaim | None = None
        self.given_up = 0
        """A number that was shown, but which another position turned out to have after a break."""

    @property
    def held(self) -> int | None:
        """The number to show, or None while the other Pis have still to answer."""
        return None if self._ticket else self._number or None

    @property
    def is_doubled(self) -> bool:
        """Whether the held number is in the log or held elsewhere too, as after a break."""
        return bool(self.held and (self._is_logged() or self._holders()))

    def update(self, band: str, in_use: bool) -> None:
        """Take in the news. `in_use` says that a QSO has been begun, so its number must stay."""
        field = self._book.entry.serial_field
        scope = band if field and field.serial == "band" else ""
        if self._settings != self._current_settings():
            self._settings, self._starts, self._used_by = self._current_settings(), {}, {}
            self._number = self._number if self._in_use else 0
        self._band, self._in_use = band, in_use
        self._has_met_others |= bool(self._rivals())
        self._note_used_elsewhere()
        if scope != self._scope or (self.held and not in_use and self._is_outdated()):
            is_taken = scope == self._scope and (self._is_logged() or self._holders())
            self.given_up = self._number if is_taken and self._has_met_others else 0
            self._scope, self._number = scope, 0
        self._negotiate(at_once=self._peers.is_answer_overdue)

    def take(self) -> int:
        """Return the number after `update`, and hold one now if none has been agreed."""
        self._negotiate(at_once=True)
        return self._number

    def mark_logged(self, number: int) -> None:
        """Note that a number has gone into a QSO of this position."""
        if number == self._number:
            self._number, self._ticket, self.given_up = 0, "", 0

    def choose(self, number: int) -> None:
        """Hold the number that the operator has typed, and count on from it."""
        if rival := next((p for p in self._rivals() if p.claim.number == number), None):
            message = _("Position {position} has serial {number}. Choose another.")
            raise NoroshiError(message.format(position=rival.position, number=number))
        serials = self._book.scorer.serials_on(self._band)
        above = serials[bisect_right(serials, number) :]
        self._starts[self._scope] = [number, above[0] if above else 0]
        self._number, self._ticket, self._is_chosen, self.given_up = number, "", True, 0
        self._publish()

    def to_state(self) -> dict[str, Any]:
        """Return what the resume file keeps."""
        return {
            "sender": self._peers.sender,
            "settings": self._settings,
            "scope": self._scope,
            "number": (self._number if self._is_resumed else self.held) or 0,
            "flags": [self._in_use, self._is_shared, self._is_chosen],
            "starts": dict(self._starts),
            "used": _highest_of(self._used_by.values()),
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self._former_sender, self._settings = str(state["sender"]), list(state["settings"])
        self._starts = {str(s): [int(a), int(b)] for s, (a, b) in dict(state["starts"]).items()}
        self._used_by = {"": {str(scope): int(n) for scope, n in dict(state["used"]).items()}}
        self._in_use, self._is_shared, self._is_chosen = map(bool, state["flags"])
        self._scope, self._number = str(state["scope"]), max(0, int(state["number"]))
        if not (self._in_use or self._is_chosen):
            # Nobody has kept it free meanwhile, so it is asked for again.
            self._ticket, self._is_resumed = _new_ticket(), True

    def _negotiate(self, at_once: bool) -> None:
        while not self.held:
            # A request that has lost is given up first, so that no status repeats the winner's
            # ticket while it still asks for the same number.
            if not self._number or self._has_lost():
                self._ask(self._next())
            needs_own = at_once and not (self._is_resumed or self._is_agreed())
            if needs_own and self._own_share(self._number) != self._number:
                self._ask(self._own_share(self._next()))
            self._publish()
            if self._has_lost():
                continue
            if not (at_once or self._is_agreed()):
                return
            self._ticket, self._is_resumed = "", False
        self._is_shared |= bool(self._rivals())
        self._publish()

    def _ask(self, number: int) -> None:
        self._number, self._ticket = number, _new_ticket()
        self._is_shared = self._is_chosen = self._is_resumed = False

    def _has_lost(self) -> bool:
        """Whether the number that is asked for cannot be had."""
        if self._is_logged() if self._is_resumed else self._number < self._lowest_free():
            return True
        return any(
            peer.is_local or peer.claim.ticket <= self._ticket  # a holder's ticket is empty
            for peer in self._rivals()
            if peer.claim.number == self._number
        )

    def _is_agreed(self) -> bool:
        answers = (peer.is_local or self._ticket in peer.claim.heard for peer in self._others())
        return self._peers.is_introduced and all(answers)

    def _is_outdated(self) -> bool:
        """Whether a held number that is not in use must make way for another."""
        if self._is_chosen:
            return False
        if not (self._is_shared or self._rivals()):
            # Alone, it follows an undo or an import. After a break, though, the others' QSOs
            # arrive before their statuses do, and those are no reason to leave a free number.
            if self._has_met_others and self._number < self._next():
                return self._is_logged()
            return self._number != self._next()
        sender = self._peers.sender
        return self._is_logged() or any(
            peer.claim.in_use or peer.sender < sender for peer in self._holders()
        )

    def _next(self) -> int:
        return max([self._lowest_free(), *(peer.claim.number + 1 for peer in self._rivals())])

    def _lowest_free(self) -> int:
        """Return the number that follows those which have been sent, here or elsewhere."""
        serials, entry = self._book.scorer.serials_on(self._band), self._book.entry
        first, ceiling = self._starts.get(self._scope, (0, 0))
        if ceiling and not self._rivals():
            # The operator has gone back to a lower number, and counts on from there.
            below = bisect_left(serials, ceiling)
            if (number := max(first, serials[below - 1] + 1 if below else 0)) < ceiling:
                return number
        highest = max([0, *serials[-1:], *(u.get(self._scope, 0) for u in self._used_by.values())])
        return max(highest + 1, first or entry.serial_of(entry.sent_on(self._band), self._band))

    def _own_share(self, lowest: int) -> int:
        """Return the first number from `lowest` that no other Pi would take without asking."""
        rivals, sender = self._rivals(), self._peers.sender
        if all(peer.is_local for peer in rivals):
            return lowest
        rank = sum(peer.sender < sender for peer in rivals)
        return lowest + (rank - lowest) % (len(rivals) + 1)

    def _publish(self) -> None:
        others = self._others()
        present = {peer.sender for peer in others}
        of_absent = [used for sender, used in self._used_by.items() if sender not in present]
        claim = SerialClaim(
            self._scope,
            self._number,
            self._ticket,
            self._in_use,
            tuple(peer.claim.ticket for peer in others if peer.claim.ticket and not peer.is_local),
            _highest_of([self._book.scorer.highest_serials, *of_absent]),
        )
        if not self._published or _is_news(claim, self._published):
            self._published = claim
            self._peers.claim_serial(claim)
            self._note_used_elsewhere()

    def _note_used_elsewhere(self) -> None:
        """Remember what the others have used, so that it stays taken when one of them drops out."""
        for peer in self._others():
            claim = peer.claim
            begun = {claim.scope: claim.number} if claim.in_use and not claim.ticket else {}
            self._used_by[peer.sender] = _highest_of([claim.highest, begun])
        logged = self._book.scorer.highest_serials
        self._used_by = {
            sender: unlogged
            for sender, used in self._used_by.items()
            if (unlogged := {scope: n for scope, n in used.items() if n > logged.get(scope, 0)})
        }

    def _others(self) -> list[PeerClaim]:
        return [peer for peer in self._peers.serial_claims if peer.sender != self._former_sender]

    def _rivals(self) -> list[PeerClaim]:
        """Return the positions that count in the same series."""
        return [peer for peer in self._others() if peer.claim.scope == self._scope]

    def _holders(self) -> list[PeerClaim]:
        return [p for p in self._rivals() if p.claim.number == self._number and not p.claim.ticket]

    def _is_logged(self) -> bool:
        serials = self._book.scorer.serials_on(self._band)
        return bisect_left(serials, self._number) < bisect_right(serials, self._number)

    def _current_settings(self) -> list[Any]:
        """Return the settings after whose change the count starts afresh."""
        return [self._book.settings.practice, self._book.settings.exchange]


def _is_news(claim: SerialClaim, last: SerialClaim) -> bool:
    """Whether the others need a claim. They learn of each other's QSOs without this position."""
    has_fallen = any(claim.highest.get(scope, 0) < n for scope, n in last.highest.items())
    return claim[:4] != last[:4] or not set(claim.heard) <= set(last.heard) or has_fallen


def _highest_of(tables: Collection[Mapping[str, int]]) -> dict[str, int]:
    scopes = {scope for table in tables for scope in table}
    return {scope: max(table.get(scope, 0) for table in tables) for scope in scopes}


def _new_ticket() -> str:
    return os.urandom(4).hex()
