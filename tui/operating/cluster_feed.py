"""Feeds the band map with those of a cluster's spots that this entry may use and could work."""

import asyncio

from logs.journal.logbook import Logbook
from radio.spots.cluster import ClusterClient
from radio.spots.cluster_address import ClusterAddress
from radio.spots.spot import CLUSTER, SKIMMER, Spot
from rules.checks.call_checks import is_barred_abroad
from rules.common.i18n import _
from rules.model.bands import band_at
from rules.model.calls import home_call, is_plausible
from tui.operating.band_map import BandMap
from tui.operating.notifier import Notifier
from tui.operating.spot_verdicts import modes_at


class ClusterFeed:
    """Runs the connection to a cluster, and passes the usable spots to the band map.

    Where the rules forbid every kind of spot, it says so and does not connect.
    """

    def __init__(
        self, address: ClusterAddress, band_map: BandMap, book: Logbook, notifier: Notifier
    ) -> None:
        self._band_map, self._book = band_map, book
        self._client = ClusterClient(
            address, lambda: book.settings.call, self._take, notifier.changed, band_map.now
        )
        self._task: asyncio.Task[None] | None = None
        self._forbidden: frozenset[str] = frozenset()
        self._category: object = None
        self._acknowledged = ""
        self.follow_rules()

    @property
    def is_connected(self) -> bool:
        return bool(self._task and not self._client.problem)

    @property
    def restriction(self) -> str:
        """What the rules of this entry's category say against using a cluster, if anything."""
        if len(self._forbidden) > 1:
            return _("The rules forbid clusters and the RBN, so the cluster is not used.")
        if CLUSTER in self._forbidden:
            return _("The rules forbid cluster spots, so only skimmers' spots are shown.")
        if SKIMMER in self._forbidden:
            return _("The rules forbid the RBN, so skimmers' spots are left out.")
        return ""

    @property
    def problem(self) -> str:
        return self._client.problem if self._task else ""

    def describe(self) -> str:
        connected = _("Connected to the cluster {address}.").format(address=self._client.address)
        state = connected if self.is_connected else self.problem
        return f"{self.restriction} {state}".strip()

    def follow_rules(self) -> None:
        """Connect or disconnect as the entry's category allows. Cheap while that is unchanged."""
        category = self._book.entry.category
        if category is self._category:
            return
        self._category = category
        forbids = () if category.check_log else category.forbids
        self._forbidden = frozenset((CLUSTER, SKIMMER)).intersection(forbids)
        self._band_map.remove_sources(self._forbidden)
        if len(self._forbidden) > 1:
            self.stop()
        elif not self._task:
            self._task = asyncio.create_task(self._client.run())

    def warnings(self) -> list[str]:
        return [] if self.restriction == self._acknowledged else [self.restriction]

    def acknowledge(self) -> None:
        """Stop warning of what the rules forbid, which the operator has now read."""
        self._acknowledged = self.restriction

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
        self._task = None

    def _take(self, spots: list[Spot]) -> None:
        self._band_map.add_from_cluster(filter(self._is_of_use, spots))

    def _is_of_use(self, spot: Spot) -> bool:
        entry, band = self._book.entry, band_at(spot.hz)
        if not band or band not in entry.bands or spot.source in self._forbidden:
            return False
        modes = modes_at(entry, band, spot.hz)
        return (
            (spot.mode in modes if spot.mode else bool(modes))
            and home_call(spot.call) != home_call(self._book.settings.call)
            and is_plausible(spot.call)
            and not is_barred_abroad(entry, spot.call)
        )
