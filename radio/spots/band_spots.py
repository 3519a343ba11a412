"""The spots of one band: one for each station, merged, limited in number and expiring."""

from collections.abc import Callable, Collection, Iterator

from radio.spots.spot import OPERATOR, Spot

MAX_SPOTS = 200
"""The limit on the operators' spots of a band, and separately on the cluster's."""
SAME_SIGNAL = 1_000
"""Hz. Skimmers disagree by up to 600 Hz; a spot that is further off means a move."""
SAME_FREQUENCY = 50
"""Hz. An operator's spot this near to another's takes its place."""

_REPORTS_KEPT = 7


class BandSpots:
    """Holds the spots of one band, and merges the reports of each station.

    The operators' spots are kept apart, so that no flood from the cluster pushes them out.
    `station_of` gives the part of a call that identifies the station.
    """

    def __init__(self, station_of: Callable[[str], str]) -> None:
        self._station_of = station_of
        self._own: dict[str, Spot] = {}
        self._network: dict[str, Spot] = {}
        """In the order of arrival, so that the first is the oldest."""

    def __iter__(self) -> Iterator[Spot]:
        """Yield every spot, with those that only record a removal."""
        yield from self._own.values()
        yield from self._network.values()

    def get(self, call: str) -> Spot | None:
        station = self._station_of(call)
        spot = self._network.get(station) or self._own.get(station)
        return spot if spot and not spot.is_removed else None

    def by_frequency(self) -> list[Spot]:
        """Return one spot for each station, the lowest frequency first."""
        spots = (self._own | self._network).values()
        return sorted((s for s in spots if not s.is_removed), key=lambda s: (s.hz, s.call))

    def add(self, spot: Spot) -> bool:
        """Merge a spot in. Returns False if something newer is known already."""
        station = self._station_of(spot.call)
        if spot.source == OPERATOR:
            return self._add_own(station, spot)
        self._add_report(station, spot)
        return True

    def discard(self, call: str) -> None:
        for spots in (self._own, self._network):
            spots.pop(self._station_of(call), None)

    def remove_sources(self, sources: Collection[str]) -> None:
        """Forget the cluster's spots of some kinds."""
        self._network = {key: s for key, s in self._network.items() if s.source not in sources}

    def expire(self, before: float) -> None:
        """Forget the spots that were last heard before a time."""
        for spots in (self._own, self._network):
            for station in [key for key, spot in spots.items() if spot.heard_at < before]:
                del spots[station]

    def _add_own(self, station: str, spot: Spot) -> bool:
        known = self._own.get(station)
        if known and spot.id and known.id == spot.id:
            # The same spot again. Its age says nothing new, and may be off by the link's delay.
            if known.is_removed or not spot.is_removed:
                return False
            del self._own[station]
        displaced = {
            key: old
            for key, old in self._own.items()
            if key == station
            or (abs(old.hz - spot.hz) <= SAME_FREQUENCY and not (old.is_removed or spot.is_removed))
        }
        # Spots are passed on again and again, and an old one must not undo a later change.
        if any(old.heard_at > spot.heard_at for old in displaced.values()):
            return False
        for key in displaced:
            del self._own[key]
        reported = self._network.get(station)
        if reported and reported.heard_at <= spot.heard_at:
            del self._network[station]
        self._own[station] = spot
        if len(self._own) > MAX_SPOTS:
            del self._own[min(self._own, key=lambda key: self._own[key].heard_at)]
        return True

    def _add_report(self, station: str, spot: Spot) -> None:
        old, own = self._network.pop(station, None), self._own.get(station)
        if own and not own.is_removed and abs(own.hz - spot.hz) <= SAME_SIGNAL:
            # The operator has tuned it in by ear, so the cluster only says that it is still there.
            self._own[station] = own._replace(heard_at=max(own.heard_at, spot.heard_at))
            return
        if old and abs(old.hz - spot.hz) <= SAME_SIGNAL and spot.reports:
            others = (report for report in old.reports if report[0] != spot.reports[0][0])
            reports = (*others, spot.reports[0])[-_REPORTS_KEPT:]
            hz = sorted(hz for _spotter, hz in reports)[(len(reports) - 1) // 2]  # the median
            spot = spot._replace(hz=hz, mode=spot.mode or old.mode, reports=reports)
        self._network[station] = spot._replace(number=own.number) if own else spot
        if len(self._network) > MAX_SPOTS:
            del self._network[next(iter(self._network))]
