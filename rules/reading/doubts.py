"""What is allowed in a rule file, but more likely a slip than meant."""

from collections.abc import Iterator
from itertools import combinations, islice

from rules.bands import bands_in_words
from rules.contest import Contest, Edition
from rules.entry import Entry
from rules.words import _

_MOST_TRIED = 200


def doubts(contest: Contest, edition: Edition) -> list[str]:
    return [*_parts(contest), *_classes(contest), *_points(contest), *_hours(contest, edition)]


def _parts(contest: Contest) -> Iterator[str]:
    exchange = contest.exchange
    sent = {part for one in exchange.classes.values() for form in one.forms for part in form.parts}
    for part in exchange.parts:
        if part not in sent:
            yield _("No class sends the part '{part}'.").format(part=part)


def _classes(contest: Contest) -> Iterator[str]:
    exchange = contest.exchange
    rules = [rule.when for rule in contest.points] + [rule.when for rule in contest.multipliers]
    needs = [*contest.needs, *(need for one in contest.categories.values() for need in one.needs)]
    rules += [need.when for need in needs]
    told_apart = any(when.their for when in rules) or any(
        len(one.works) < len(exchange.classes) for one in exchange.classes.values()
    )
    for first, second in combinations(exchange.classes.values() if told_apart else (), 2):
        tried = (
            (number, min(form.bands, default=""))
            for form in second.forms
            for number in (exchange.sample(form), *islice(exchange.numbers_in(form), _MOST_TRIED))
        )
        both = next((n for n, band in tried if exchange.is_sent_by(n, first.id, band)), None)
        if both is not None:
            doubt = _("'{number}' fits the classes {first} and {second}, and is read as {first}.")
            yield doubt.format(number=both, first=first.id, second=second.id)
    entering = {c for one in contest.categories.values() if not one.check_log for c in one.classes}
    for class_id in exchange.classes:
        if class_id not in entering:
            yield _("No category is open to the class {name}.").format(name=class_id)


def _points(contest: Contest) -> Iterator[str]:
    """Only rows that go by class, band and mode are judged; the others may well cover the rest."""
    rows = [rule.when for rule in contest.points if rule.step in ("points", "invalid")]
    for mine in contest.exchange.classes.values():
        for theirs in sorted(mine.works):
            fitting = [w for w in rows if w.is_for(mine.id) and theirs in (w.their or [theirs])]
            bare = frozenset(
                band
                for band in contest.bands
                for mode in contest.modes
                if not any(when.allows(band, mode) for when in fitting)
            )
            if bare:
                doubt = _("No points row fits some QSOs of {mine} with {theirs} on {bands}.")
                yield doubt.format(mine=mine.id, theirs=theirs, bands=bands_in_words(bare))


def _hours(contest: Contest, edition: Edition) -> Iterator[str]:
    def is_open(entry: Entry, band: str) -> bool:
        return any(entry.hours(band, mode) for mode in entry.category.modes)

    anyone = Entry(contest, edition, contest.check_log, "")
    if shut := frozenset(band for band in contest.bands if not is_open(anyone, band)):
        yield _("No period includes {bands}.").format(bands=bands_in_words(shut))
    for category in (category for category in contest.categories.values() if category.periods):
        entry = Entry(contest, edition, category, "")
        if not any(is_open(entry, band) for band in category.bands):
            doubt = _("The hours of category {code} are outside those of the contest.")
            yield doubt.format(code=category.code)
