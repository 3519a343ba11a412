"""Ranks entrants and clubs, and gives the awards that go with the ranks."""

from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import TypeVar

from logs.results.award_text import award_title, entrants_in_words, prefecture_names
from logs.results.clubs import Club
from logs.results.countries import Countries
from logs.results.entrant import Entrant
from logs.results.regions import could_be_in, must_be_in, prefecture_of, usual_number
from logs.results.ties import Standing, standing
from rules.common.i18n import _
from rules.model import jarl_tables
from rules.model.awards import Award
from rules.model.calls import call_area, is_japanese
from rules.model.conditions import has_values

Competitor = TypeVar("Competitor", Entrant, Club)


class _UnknownRegionError(Exception):
    """Says that a log does not show where its station competes for an award."""


def ranks(competitors: Iterable[Competitor]) -> list[tuple[int, Competitor]]:
    """Return each with its rank, the best first. Those that nothing parts share one: 1, 2, 2, 4."""
    first: dict[Standing, int] = {}
    keyed = ((standing(c) if isinstance(c, Entrant) else (-c.score,), c) for c in competitors)
    best = sorted(keyed, key=itemgetter(0))
    return [(first.setdefault(key, n), competitor) for n, (key, competitor) in enumerate(best, 1)]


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
        return _give_club_award(award, clubs)
    regions: dict[Entrant, str | None] = {}
    unknown = []
    for entrant in (entrant for entrant in ranked if _competes(award, entrant)):
        try:
            if _is_in_prefectures(award, entrant):
                regions[entrant] = _region(award, entrant, countries)
        except _UnknownRegionError:
            unknown.append(entrant.call)
            if not award.prefectures:
                regions[entrant] = None
    fields: dict[str, list[Entrant]] = {}
    for entrant in regions:
        title = award.field_of(entrant.code) if award.among == "category" else _("All categories")
        fields.setdefault(title, []).append(entrant)
    notes: list[str] = []
    for title, field in fields.items():
        by_region: dict[str, list[Entrant]] = {}
        for rank, entrant in ranks(field):
            region, is_passed_over = regions[entrant], award.without_winners and entrant.awards
            is_within = award.count_apart or 100 * rank <= award.top_percent * len(field)
            if region is not None and is_within and not is_passed_over:
                by_region.setdefault(region, []).append(entrant)
        for region, competitors in by_region.items():
            who = entrants_in_words(award, competitors[0].entry.contest.exchange)
            in_region = sum(regions[entrant] == region for entrant in field)
            entrants = in_region if award.count_apart else len(field)
            notes += _give_places(award, competitors, entrants, title, region, who)
    if unknown:
        notes.append(_unknown_note(award, countries).format(calls=", ".join(unknown)))
    return notes


def _competes(award: Award, entrant: Entrant) -> bool:
    who = award.conditions
    return (
        (not award.categories or entrant.code in award.categories)
        # A time of completion cannot be compared with other categories' scores.
        and (award.among == "category" or not entrant.is_ranked_by_time)
        and who.is_for(entrant.entry.station_class.id, entrant.call)
        and (not who.sent or has_values(usual_number(entrant), who.sent))
    )


def _give_club_award(award: Award, clubs: Sequence[Club]) -> list[str]:
    regions: dict[str, list[Club]] = {}
    notes = []
    for club in clubs:
        # A registered club's number begins with that of its prefecture.
        prefecture = club.number.partition("-")[0]
        if not award.per or prefecture in jarl_tables.prefectures():
            regions.setdefault(award.per and prefecture_names([prefecture]), []).append(club)
        else:
            note = _("The club {club} has no number that shows its prefecture.")
            notes.append(note.format(club=club.name or club.number))
    for region, competitors in regions.items():
        notes += _give_places(award, competitors, len(clubs), _("Clubs"), region)
    return notes


def _give_places(
    award: Award,
    competitors: Sequence[Competitor],
    entrants: int,
    title: str,
    region: str = "",
    who: str = "",
) -> Iterator[str]:
    """Hand out an award's places in one field, and yield a note for each that a tie skips."""
    if entrants < award.min_entrants:
        return
    ranked, last = ranks(competitors), award.last_place(entrants)
    for rank, competitor in ranked:
        is_within = 100 * rank <= award.top_percent * entrants
        if competitor.can_win and is_within and (rank <= last or rank in award.places):
            competitor.awards.append(award_title(award, rank, region, who))
    for place in award.places:
        if place <= len(ranked) and (shared := ranked[place - 1][0]) != place:
            note = _("{field}: a tie at rank {rank} leaves nobody for this award: {award}.")
            yield note.format(field=title, rank=shared, award=award_title(award, place, region))


def _region(award: Award, entrant: Entrant, countries: Countries | None) -> str | None:
    """Name the place in which an entrant competes: "" for anywhere, or None if it cannot win."""
    call = entrant.call
    if not award.per:
        return prefecture_names(award.prefectures)
    if award.per == "call_area":
        return call_area(call)
    if award.per == "prefecture":
        prefecture = _prefecture(award, entrant)
        return prefecture and prefecture_names([prefecture])
    if award.per == "country":
        if is_japanese(call):
            return None
        if country := countries and countries.of(call):
            return country
    elif number := usual_number(entrant):
        field = entrant.entry.contest.exchange.parts[award.per]
        value = field.multiplier(number.parts.get(award.per, ""))
        return f"{value} {field.name_of(value)}".strip() or None
    raise _UnknownRegionError


def _is_in_prefectures(award: Award, entrant: Entrant) -> bool:
    if not award.prefectures:
        return True
    if prefecture_of(entrant) is None and must_be_in(entrant, award.prefectures):
        return True
    return _prefecture(award, entrant) in award.prefectures


def _prefecture(award: Award, entrant: Entrant) -> str | None:
    """Return an entrant's prefecture, or None where it is surely none that the award is for."""
    prefecture = prefecture_of(entrant)
    if prefecture is None and could_be_in(entrant, award.prefectures):
        raise _UnknownRegionError
    return prefecture


def _unknown_note(award: Award, countries: Countries | None) -> str:
    if award.per == "prefecture" or award.prefectures:
        return _(
            "These logs do not show their prefecture, and win no award by it: {calls}. "
            "Set it with --set CALL place=PREFECTURE."
        )
    if award.per != "country":
        return _("These logs show no valid sent number, and win no award by it: {calls}.")
    if countries:
        return _("The country file gives no country for: {calls}.")
    return _("No cty.dat was found, so there are no awards by country for: {calls}.")
