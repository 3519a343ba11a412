"""The band map: the spots of every band, from this position, the others and the cluster."""

import asyncio
import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import partial

from radio.spots.band_spots import MAX_SPOTS, SAME_FREQUENCY, BandSpots
from radio.spots.spot import OPERATOR, Spot, spot_from_row
from rules.common.i18n import _
from rules.model.bands import MODES, band_at, mode_group
from rules.model.calls import home_call
from tui.operating.call_lookup import SpotOffer
from tui.operating.clock import AdjustableClock
from tui.operating.open_log import OpenLog
from tui.operating.qso_entry import QsoEntry
from tui.operating.spot_file import SpotFile
from tui.operating.spot_verdicts import Need, SpotVerdicts
from tui.text.lines import TextStyle

REDRAW_SECONDS = 2.0
"""The cluster's spots are shown this often, however fast they come."""

_AGE_SECONDS = 20  # how often the ages are worked out again
_TUNED_WITHIN = {"CW": 300, "SSB": 1_000, "AM": 3_000}
"""Hz that the dial may be off a spot whose call is offered."""
_TUNED_WITHIN_FM = 5_000


class BandMap:
    """Holds the spots of every band, and finds the one that the receiver is tuned to.

    It is made when it is first needed. Only the operators' spots go to the other positions.
    """

    def __init__(
        self, log: OpenLog, entry: QsoEntry, clock: AdjustableClock, file: SpotFile, minutes: int
    ) -> None:
        self._book, self._peers, self._entry = log.book, log.peers, entry
        self._tuning, self._file = entry.radio.tuning, file
        self.now = clock.uptime
        self._lifetime = minutes * 60
        self.verdicts = SpotVerdicts(entry)
        self._bands: dict[str, BandSpots] = defaultdict(partial(BandSpots, home_call))
        self.has_had_spots = False
        self._changes = 0
        self._listed: list[Spot] = []
        self._listed_for: object = None
        self._nearest: tuple[object, Spot | None] = None, None
        self._jumped_to: Spot | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._timer_is_soon = False
        if self._merge(file.read()):
            self._changed()

    def close(self) -> None:
        """Store every spot, with the cluster's, which are too many to store as they come."""
        if self._timer:
            self._timer.cancel()
        self._file.replace(self._all_spots())

    @property
    def version(self) -> object:
        """Changes whenever the map of the current band must be drawn again."""
        self.spots()
        return self._listed_for, self._tuning.receive_hz, self._chosen

    def spots(self) -> list[Spot]:
        """Return the current band's spots by frequency. `verdicts` is then ready for them."""
        now, band = self.now(), self._tuning.band
        wanted = self._changes, self.verdicts.refresh(now // _AGE_SECONDS)
        if wanted != self._listed_for:
            spots = self._bands[band]
            spots.expire(now - self._lifetime)
            self._follow_edits(spots)
            self._listed_for, self._listed = wanted, spots.by_frequency()
        return self._listed

    def add(self, call: str, hz: int, number: str = "", qso_id: str = "") -> None:
        """Spot a station. One that is only spotted again keeps its number."""
        band = band_at(hz) or ""
        if not number and (old := self._bands[band].get(call)):
            number = old.number
        # A frequency that was only typed may belong to another mode than ours.
        mode = self._tuning.mode if hz == self._tuning.receive_hz else ""
        spot_id = os.urandom(4).hex()
        self._add_own(Spot(call, hz, mode, self.now(), OPERATOR, number, qso_id, spot_id))

    def remove(self, call: str) -> bool:
        """Take a station off the current band's map. Returns False if it is not there."""
        if spot := self._bands[self._tuning.band].get(call):
            self._add_own(Spot(spot.call, spot.hz, "", self.now(), id=spot.id, is_removed=True))
        return bool(spot)

    def remove_sources(self, sources: Collection[str]) -> None:
        """Forget the spots that came from some kinds of spotter."""
        for spots in self._bands.values():
            spots.remove_sources(sources)
        self._changed()

    def add_from_cluster(self, spots: Iterable[Spot]) -> None:
        bands = {band_at(spot.hz) for spot in self._merge(spots)}
        self._set_timer(is_soon=self._tuning.band in bands)

    def add_from_position(self, rows: Sequence[object]) -> None:
        now = self.now()
        spots = (spot_from_row(row, now) for row in rows)
        self._file.append(self._merge(s for s in spots if s and s.source == OPERATOR))
        self._changed()

    def share_all(self) -> None:
        """Send the operators' latest spots to the other positions, one of which is new."""
        own = sorted((s for s in self._all_spots() if s.source == OPERATOR), key=_heard_at)
        self._peers.share_spots([spot.to_row(self.now()) for spot in own[-MAX_SPOTS:]])

    def tuned_spot(self) -> Spot | None:
        """Return the spot that the receiver is on, if any."""
        hz, mode = self._tuning.receive_hz, self._tuning.mode
        if hz and self._nearest[0] != (version := self.version):
            is_fm = mode_group(mode) == "phone"
            within = _TUNED_WITHIN.get(mode, _TUNED_WITHIN_FM if is_fm else _TUNED_WITHIN["CW"])
            near = [spot for spot in self._listed if abs(spot.hz - hz) <= within]
            chosen = self._chosen
            near.sort(key=lambda s: (s.call != chosen, abs(s.hz - hz), s.source != OPERATOR))
            self._nearest = version, near[0] if near else None
        return self._nearest[1] if hz else None

    def choose(self, spot: Spot) -> None:
        """Note which station was jumped to, since others may share its frequency."""
        self._jumped_to = spot

    def next_needed(self, step: int, multipliers_only: bool) -> Spot | None:
        """Return the next station to work up the band, or with -1 down. It goes round the end."""
        spots, tuned = self.spots()[::step], self.tuned_spot()
        hz = self._tuning.receive_hz
        if tuned and (tuned.call == self._chosen or abs(tuned.hz - (hz or 0)) <= SAME_FREQUENCY):
            place = spots.index(tuned)
            spots = spots[place + 1 :] + spots[:place]
        elif hz:
            spots.sort(key=lambda spot: (spot.hz - hz) * step < 0)
        wanted = (Need.MULTIPLIER,) if multipliers_only else (Need.MULTIPLIER, Need.NEEDED)
        return next((spot for spot in spots if self.verdicts.of(spot).need in wanted), None)

    def offer(self) -> SpotOffer | None:
        """Describe the station that the receiver is on, unless that is our own CQ frequency."""
        entry, sender = self._entry, self._entry.radio.sender
        is_running = sender.is_running and entry.transmits
        if not entry.draft.is_empty or (is_running and sender.is_on_cq_frequency):
            return None
        if not (spot := self.tuned_spot()):
            return None
        verdict = self.verdicts.of(spot)
        station = f"{spot.call} {verdict.number}".strip()
        text = _("Spot {station}: {verdict}.").format(station=station, verdict=verdict.word)
        style = TextStyle.GOOD if verdict.need is Need.MULTIPLIER else TextStyle.PLAIN
        is_next = verdict.is_wanted and not (is_running or entry.paper_time)
        return SpotOffer(spot.call, text, style, verdict.is_wanted, is_next)

    def number_of(self, call: str, band: str) -> tuple[str, str] | None:
        spot = self._bands[band].get(call)
        return (spot.call, spot.number) if spot and spot.number else None

    @property
    def _chosen(self) -> str:
        """The call that was jumped to, until the dial is turned."""
        spot, hz = self._jumped_to, self._tuning.receive_hz or 0
        return spot.call if spot and abs(spot.hz - hz) <= SAME_FREQUENCY else ""

    def _add_own(self, spot: Spot) -> None:
        self._jumped_to = None
        self._file.append(self._merge([spot]))
        self._peers.share_spots([spot.to_row(spot.heard_at)])
        self._changed()

    def _merge(self, spots: Iterable[Spot]) -> list[Spot]:
        """Put spots on their bands, and return those that were not out of date."""
        oldest, taken = self.now() - self._lifetime, []
        for spot in spots:
            band = band_at(spot.hz) if not spot.mode or spot.mode in MODES else None
            if band and spot.heard_at >= oldest and self._bands[band].add(spot):
                taken.append(spot)
        self.has_had_spots |= bool(taken)
        return taken

    def _all_spots(self) -> list[Spot]:
        oldest = self.now() - self._lifetime
        return [spot for band in self._bands.values() for spot in band if spot.heard_at >= oldest]

    def _follow_edits(self, spots: BandSpots) -> None:
        """Give a spot the call and number that its QSO has been corrected to."""
        for spot in [spot for spot in spots if spot.qso]:
            qso = self._book.get(spot.qso)
            if qso and (qso.call, qso.rcvd or spot.number) != (spot.call, spot.number):
                spots.discard(spot.call)
                spots.add(spot._replace(call=qso.call, number=qso.rcvd))

    def _changed(self) -> None:
        self._changes += 1
        self._entry.notifier.changed()
        self._set_timer(is_soon=False)

    def _set_timer(self, is_soon: bool) -> None:
        """Draw again soon for the cluster, or else when the ages have moved on."""
        if self._timer and (self._timer_is_soon or not is_soon):
            return
        if self._timer:
            self._timer.cancel()
        delay, self._timer_is_soon = REDRAW_SECONDS if is_soon else _AGE_SECONDS, is_soon
        self._timer = asyncio.get_running_loop().call_later(delay, self._on_timer)

    def _on_timer(self) -> None:
        self._timer = None
        if self._listed or self._all_spots():
            self._changed()


def _heard_at(spot: Spot) -> float:
    return spot.heard_at
