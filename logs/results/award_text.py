"""Puts a contest's cross-check, ties, awards and grounds for disqualification into words."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from rules.common.i18n import N_, Name, _, ngettext
from rules.model import jarl_tables
from rules.model.awards import Award, Clubs
from rules.model.conditions import values_in_words
from rules.model.contest import Contest
from rules.model.exchange import Exchange
from rules.model.qso import YEARS

_PLACES = {1: N_("{number}st place"), 2: N_("{number}nd place"), 3: N_("{number}rd place")}
_AMONG = {
    "category": N_("In each category: {places}."),
    "contest": N_("Over all categories: {places}."),
    "clubs": N_("Among the clubs: {places}."),
}
_PER = {
    "call_area": N_("Each call area has its own."),
    "country": N_("Each DXCC country outside Japan has its own."),
    "prefecture": N_("Each prefecture has its own."),
}
_TIES = {
    "earlier_last_qso": N_("the earlier last QSO"),
    "later_last_qso": N_("the later last QSO"),
    "earlier_first_qso": N_("the earlier first QSO"),
    "more_qsos": N_("more QSOs"),
    "shorter_time": N_("the shorter operating time"),
    "lower_power": N_("the lower power"),
}
_REMOVED = {
    "not_in_log": N_("A QSO that the other station's log lacks does not count."),
    "miscopied_call": N_("A QSO with a miscopied call does not count."),
    "miscopied_number": N_("A QSO with a miscopied number does not count."),
}


def award_title(award: Award, place: int, region: str = "", entrants: str = "") -> str:
    """Return the name of what one winner gets, with anything that it still depends on.

    `entrants` says who competes, where nothing else tells the award from the usual places.
    """
    title = _nth(place)
    if award.per == "call_area":
        title = _("{place} in call area {area}").format(place=title, area=region)
    elif region:
        title = _("{place} in {country}").format(place=title, country=region)
    elif award.among == "contest":
        title = _("{place} overall").format(place=title)
    if entrants and not (region or str(award.name)):
        title = f"{entrants}: {title}"
    if str(award.name):
        title = f"{award.name}: {title}"
    if award.members_only:
        title += " " + _("(if a JARL member)")
    return f"{title} {_('(unconfirmed)')}" if str(award.unconfirmed) else title


def entrants_in_words(award: Award, exchange: Exchange) -> str:
    """Say which entrants of a category compete for an award. Empty if all do."""
    who = award.conditions
    classes = _(" or ").join(str(c.name) for c in exchange.classes.values() if c.id in who.my)
    limits = classes, str(who.my_call or ""), values_in_words(who.sent, exchange)
    return "; ".join(filter(None, limits))


def prefecture_names(codes: Iterable[str]) -> str:
    return ", ".join(str(jarl_tables.prefectures()[code]) for code in codes)


def award_lines(contest: Contest) -> Iterator[str]:
    """Yield the lines that describe a contest's awards and its club competition."""
    for award in contest.awards:
        first = _(_AMONG[award.among]).format(places="; ".join(_places(award)))
        yield f"{first} ({award.name})" if str(award.name) else first
        yield from (f"  {line}" for line in _conditions(award, contest.exchange))
    if contest.clubs is not None:
        yield from _club_score(contest.clubs)
    if contest.ties:
        order = _(", then ").join(map(tie_break_in_words, contest.ties))
        yield _("Equal scores are decided by {order}.").format(order=order)


def tie_break_in_words(tie_break: str) -> str:
    return _(_TIES[tie_break])


def cross_check_lines(contest: Contest) -> Iterator[str]:
    """Yield the lines that say how the other stations' logs change a score."""
    rules = contest.cross_check
    if rules.only_confirmed:
        yield _("Only QSOs that the other station's log confirms count. No log, no points.")
    yield from (_(_REMOVED[kind]) for kind in rules.remove)
    if rules.confirmed_plus:
        words = _("A QSO that the other station's log confirms earns {points} pt more.")
        yield words.format(points=rules.confirmed_plus)
    if rules.no_log_deduction is None:
        yield _("A QSO with a station that sent no log costs a deduction of no stated size.")
    elif rules.no_log_deduction:
        words = _("A QSO with a station that sent no log costs {points} pt.")
        yield words.format(points=rules.no_log_deduction)
    yield from _unconfirmed(rules.unconfirmed)


def disqualify_lines(contest: Contest) -> Iterator[str]:
    """Yield the lines that describe a contest's grounds for disqualification."""
    rules = contest.disqualify
    if rules.two_entries and any(category.also for category in contest.categories.values()):
        yield _("Two entries from one station, unless the categories may be entered together.")
    elif rules.two_entries:
        yield _("Two entries from one station.")
    if rules.dupes_percent is not None:
        words = _("Dupes claimed for points that are over {percent} % of a band's QSOs.")
        yield words.format(percent=rules.dupes_percent)
    yield from _unconfirmed(rules.unconfirmed)


def _nth(place: int) -> str:
    words = None if place % 100 in (11, 12, 13) else _PLACES.get(place % 10)
    return _(words or N_("{number}th place")).format(number=place)


def _places(award: Award) -> Iterator[str]:
    yield from map(_nth, award.places)
    for (least, last), following in zip_longest(award.top, award.top[1:]):
        places = _nth(1) if last == 1 else _("the top {count}").format(count=last)
        if following:
            words = _("{places} with {least} to {most} entrants")
            yield words.format(places=places, least=least, most=following[0] - 1)
        elif least > 1:
            yield _("{places} with {least} or more").format(places=places, least=least)
        else:
            yield places


def _competitors(award: Award, exchange: Exchange) -> Iterator[str]:
    """Yield the lines that say in which years and among whom an award is given."""
    if award.years[0] > YEARS[0]:
        yield _("From {year} on.").format(year=award.years[0])
    if award.years[-1] < YEARS[-1]:
        yield _("Up to {year}.").format(year=award.years[-1])
    if award.categories:
        yield _("Only in: {codes}").format(codes=" ".join(award.categories))
    if award.code_endings[1:]:
        words = _("Codes that differ only in the ending {endings} are ranked together.")
        yield words.format(endings="/".join(award.code_endings))
    if entrants := entrants_in_words(award, exchange):
        yield _("Only for: {entrants}").format(entrants=entrants)
    if award.prefectures:
        yield _("Only for stations in: {places}").format(places=prefecture_names(award.prefectures))


def _conditions(award: Award, exchange: Exchange) -> Iterator[str]:
    yield from _competitors(award, exchange)
    if award.per in _PER:
        yield _(_PER[award.per])
    elif award.per:
        yield _("Each has its own: {part}.").format(part=exchange.parts[award.per].name)
    if award.count_apart:
        yield _("The entrants are counted in each of those apart.")
    if award.without_winners:
        yield _("Not for those who have won an award above.")
    if award.top_percent < 100:
        yield _("Only within the top {percent} % of entrants.").format(percent=award.top_percent)
    if award.min_entrants > 1:
        yield _("Only with {count} or more entrants.").format(count=award.min_entrants)
    if award.members_only:
        yield _("For JARL members only, which a log does not show.")
    if str(award.note):
        yield str(award.note)
    yield from _unconfirmed(award.unconfirmed)


def _club_score(clubs: Clubs) -> Iterator[str]:
    yield _("A club's score is the sum of its entries' scores.")
    multi, single, listeners = clubs
    if not listeners:
        yield "  " + _("A listener's entry does not count.")
    if multi is not None:
        words = ngettext(
            "Only its best multi-operator entry counts.",
            "Only its best {count} multi-operator entries count.",
            multi,
        )
        yield "  " + (words.format(count=multi) if multi else _("No multi-operator entry counts."))
    if single is not None:
        words = ngettext(
            "Only its best single-operator entry counts.",
            "Only its best {count} single-operator entries count.",
            single,
        )
        none = _("No single-operator entry counts.")
        yield "  " + (words.format(count=single) if single else none)


def _unconfirmed(note: Name) -> Iterator[str]:
    if str(note):
        yield _("Unconfirmed: {note}").format(note=note)
