"""What is allowed in a rule file, but more likely a slip than meant."""

from collections.abc import Iterator
from itertools import combinations, islice

from rules.common.i18n import _
from rules.loader.lint_points import points_doubts
from rules.model.bands import bands_in_words
from rules.model.conditions import WHOLE_NUMBER
from rules.model.contest import Contest, Edition
from rules.model.entry import Entry
from rules.model.exchange_fields import CITIES

_MOST_TRIED = 200
# A shorter list is more likely of power letters or the like than of places.
_FEWEST_PLACES = 6


def doubts(contest: Contest, edition: Edition) -> list[str]:
    return [
        *_parts(contest),
        *_multipliers(contest),
        *_classes(contest),
        *points_doubts(contest),
        *_hours(contest, edition),
    ]


def _parts(contest: Contest) -> Iterator[str]:
    exchange = contest.exchange
    sent = {part for one in exchange.classes.values() for form in one.forms for part in form.parts}
    for part in exchange.parts:
        if part not in sent:
            yield _("No class sends the part '{part}'.").format(part=part)
    for one in exchange.parts.values():
        odd = [code for code in one.values if not code.isdigit()]
        if len(odd) == 1 and len(one.values) >= _FEWEST_PLACES:
            doubt = _("'{code}' is the only code of the part '{part}' that is not a number.")
            yield doubt.format(code=odd[0], part=one.id)


def _multipliers(contest: Contest) -> Iterator[str]:
    exchange, counted = contest.exchange, {multiplier.of for multiplier in contest.multipliers}
    if WHOLE_NUMBER in counted or counted.isdisjoint(exchange.parts):
        return
    for_points = {part for rule in contest.points for part, _values in rule.when.received}
    places = {
        part.id
        for part in exchange.parts.values()
        if part.shape == CITIES or len(part.codes) >= _FEWEST_PLACES
    }
    idle = (
        part
        for one in exchange.classes.values()
        for form in one.forms
        for part in form.parts
        if part not in counted and not exchange.parts[part].varies
        if counted.isdisjoint(form.parts) or part in places - for_points
    )
    for part_id in dict.fromkeys(idle):
        doubt = _(
            "The part '{part}' is sent but gives no multiplier. If it should, add it to 'of'."
        )
        yield doubt.format(part=part_id)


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
            doubt = _(
                "'{number}' fits the classes {first} and {second}, and is read as {first}. "
                "Give each class a part of its own, or take the code out of one with 'without'."
            )
            yield doubt.format(number=both, first=first.id, second=second.id)
    entering = {c for one in contest.categories.values() if not one.check_log for c in one.classes}
    for class_id in exchange.classes:
        if class_id not in entering:
            yield _("No category is open to the class {name}.").format(name=class_id)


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
