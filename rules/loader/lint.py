"""Warnings about things that a rule file may say, but probably says by mistake."""

from collections.abc import Iterator
from itertools import combinations, islice

from rules.common.i18n import _
from rules.loader.lint_points import lint_points
from rules.model.bands import bands_in_words
from rules.model.conditions import WHOLE_NUMBER
from rules.model.contest import Contest, Edition
from rules.model.entry import Entry
from rules.model.exchange_fields import CITIES

_MAX_TRIED = 200
# A shorter list is more likely of power letters or the like than of places.
_MIN_PLACES = 6


def lint_rules(contest: Contest, edition: Edition) -> list[str]:
    """Return a warning for each likely mistake in a contest's rules."""
    return [
        *_lint_fields(contest),
        *_lint_multipliers(contest),
        *_lint_classes(contest),
        *lint_points(contest, edition.year),
        *_lint_periods(contest, edition),
    ]


def _lint_fields(contest: Contest) -> Iterator[str]:
    """Warn of a field that nobody sends, and of a stray word among numeric codes."""
    exchange = contest.exchange
    sent = {
        field_id
        for station_class in exchange.classes.values()
        for fmt in station_class.formats
        for field_id in fmt.parts
    }
    for field_id in exchange.parts:
        if field_id not in sent:
            yield _("No class sends the part '{part}'.").format(part=field_id)
    for field in exchange.parts.values():
        odd = [code for code in field.values if not code.isdigit()]
        if len(odd) == 1 and len(field.values) >= _MIN_PLACES:
            warning = _("'{code}' is the only code of the part '{part}' that is not a number.")
            yield warning.format(code=odd[0], part=field.id)


def _lint_multipliers(contest: Contest) -> Iterator[str]:
    """Warn of a field that looks like a multiplier and is none."""
    exchange, counted = contest.exchange, {multiplier.of for multiplier in contest.multipliers}
    if WHOLE_NUMBER in counted or counted.isdisjoint(exchange.parts):
        return
    for_points = {
        field_id for rule in contest.points for field_id, _values in rule.conditions.received
    }
    places = {
        field.id
        for field in exchange.parts.values()
        if field.shape == CITIES or len(field.codes) >= _MIN_PLACES
    }
    unused = (
        field_id
        for station_class in exchange.classes.values()
        for fmt in station_class.formats
        for field_id in fmt.parts
        if field_id not in counted and not exchange.parts[field_id].varies
        if counted.isdisjoint(fmt.parts) or field_id in places - for_points
    )
    for field_id in dict.fromkeys(unused):
        warning = _(
            "The part '{part}' is sent but gives no multiplier. If it should, add it to 'of'."
        )
        yield warning.format(part=field_id)


def _lint_classes(contest: Contest) -> Iterator[str]:
    """Warn of a number that two classes send, and of a class that can enter no category."""
    exchange = contest.exchange
    rules = [rule.conditions for rule in contest.points] + [
        rule.conditions for rule in contest.multipliers
    ]
    requirements = [
        *contest.needs,
        *(requirement for c in contest.categories.values() for requirement in c.needs),
    ]
    rules += [requirement.conditions for requirement in requirements]
    rules += [conditions.unless for conditions in rules if conditions.unless]
    treated_alike = [conditions.their for conditions in rules]
    treated_alike += [station_class.works for station_class in exchange.classes.values()]
    # Nobody receives a listener's number, so a class of listeners may share the numbers of another.
    listening = {class_id for c in contest.categories.values() if c.swl for class_id in c.classes}
    for category in contest.categories.values():
        if not (category.swl or category.check_log):
            listening -= set(category.classes)
    for first, second in combinations(exchange.classes.values(), 2):
        told_apart = any((first.id in ids) != (second.id in ids) for ids in treated_alike)
        if second.id in listening or not told_apart:
            continue
        tried = (
            (number, min(fmt.bands, default=""))
            for fmt in second.formats
            for number in (exchange.sample(fmt), *islice(exchange.numbers_in(fmt), _MAX_TRIED))
        )
        both = next((n for n, band in tried if exchange.is_sent_by(n, first.id, band)), None)
        if both is not None:
            warning = _(
                "'{number}' fits the classes {first} and {second}, and is read as {first}. "
                "Give each class a part of its own, or take the code out of one with 'without'."
            )
            yield warning.format(number=both, first=first.id, second=second.id)
    entering = {
        class_id for c in contest.categories.values() if not c.check_log for class_id in c.classes
    }
    for class_id in exchange.classes:
        if class_id not in entering and not exchange.classes[class_id].abroad:
            yield _("No category is open to the class {name}.").format(name=class_id)


def _lint_periods(contest: Contest, edition: Edition) -> Iterator[str]:
    """Warn of a band or a category for which the contest is never on."""

    def is_open(entry: Entry, band: str) -> bool:
        return any(entry.hours(band, mode) for mode in entry.category.modes)

    anyone = Entry(contest, edition, contest.check_log, "")
    if closed := frozenset(band for band in contest.bands if not is_open(anyone, band)):
        yield _("No period includes {bands}.").format(bands=bands_in_words(closed))
    for category in (category for category in contest.categories.values() if category.periods):
        entry = Entry(contest, edition, category, "")
        if not any(is_open(entry, band) for band in category.bands):
            warning = _("The hours of category {code} are outside those of the contest.")
            yield warning.format(code=category.code)
