"""Ranks entrants and clubs, and gives the awards that go with the ranks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from logs.results.award_text import award_title
from logs.results.clubs import Club
from logs.results.countries import Countries
from logs.results.entrant import Entrant
from rules.common.i18n import _
from rules.model.awards import Award
from rules.model.calls import call_area, is_japanese

Competitor = TypeVar("Competitor", Entrant, Club)


def ranks(competitors: Iterable[Competitor]) -> list[tuple[int, Competitor]]:
    """Return each with its rank, the best first. Equal scores share one: 1, 2, 2, 4."""
    first: dict[int, int] = {}
    best = sorted(competitors, key=lambda competitor: -competitor.score)
    return [
        (first.setdefault(competitor.score, n), competitor) for n, competitor in enumerate(best, 1)
    ]


def by_category(entrants: Iterable[Entrant]) -> dict[str, list[Entrant]]:
    """Group entrants by their category's code, keeping their order."""
    categories: dict[str, list[Entrant]] = {}
    for entrant in entrants:
        categories.setdefault(entrant.code, []).append(entrant)
    return categories


def give_award(
    award: Award, ranked: Sequence[Entrant], clubs: Sequence[Club], countries: Countries | None
) -> list[str]:
    """Hand an award to its winners, and return notes on what the committee has to decide."""
    if award.among == "clubs":
        return list(_give_places(award, clubs, len(clubs), _("Clubs")))
    eligible = [e for e in ranked if not award.categories or e.code in award.categories]
    fields = by_category(eligible) if award.among == "category" else {_("All categories"): eligible}
    notes: list[str] = []
    for title, field in fields.items():
        regions: dict[str, list[Entrant]] = {}
        unknown = []
        for rank, entrant in ranks(field):
            region = _region(award, entrant.call, countries)
            if region is None and award.per == "country" and not is_japanese(entrant.call):
                unknown.append(entrant.call)
            elif region is not None and 100 * rank <= award.top_percent * len(field):
                regions.setdefault(region, []).append(entrant)
        for region, competitors in regions.items():
            notes += _give_places(award, competitors, len(field), title, region)
        if unknown:
            note = (
                _("The country file gives no country for: {calls}.")
                if countries
                else _("No cty.dat was found, so there are no awards by country for: {calls}.")
            )
            notes.append(note.format(calls=", ".join(unknown)))
    return notes


def _give_places(
    award: Award, competitors: Sequence[Competitor], entrants: int, title: str, region: str = ""
) -> Iterator[str]:
    """Hand out an award's places in one field, and yield a note for each that a tie skips."""
    ranked, last = ranks(competitors), award.last_place(entrants)
    for rank, competitor in ranked:
        is_within = 100 * rank <= award.top_percent * entrants
        if competitor.score and is_within and (rank <= last or rank in award.places):
            competitor.awards.append(award_title(award, rank, region))
    for place in award.places:
        if place <= len(ranked) and (shared := ranked[place - 1][0]) != place:
            note = _("{field}: a tie at rank {rank} leaves nobody for this award: {award}.")
            yield note.format(field=title, rank=shared, award=award_title(award, place, region))


def _region(award: Award, call: str, countries: Countries | None) -> str | None:
    """Return the call area or country in which a call competes, or None if it cannot win."""
    if award.per == "country":
        return countries.of(call) if countries and not is_japanese(call) else None
    return call_area(call) if award.per else ""
