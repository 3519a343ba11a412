"""Prints the place that one's own number stands for, before `new` or `entry` saves it."""

from logs.journal.entry_settings import EntrySettings
from logs.user_rules import city_list_problems
from rules.common.text import code_text
from rules.model.own_place import own_number_lines
from tui.cli.common import say, warn


def say_own_place(settings: EntrySettings, typed: str) -> None:
    """Print the place if it was typed as a name, or if the contest has city numbers.

    `settings` have been checked, and `typed` is the number as it was given.
    """
    entry = settings.entry()
    exchange = entry.contest.exchange
    if exchange.has_cities or entry.sent not in code_text(typed):
        for line in own_number_lines(exchange, entry.sent, entry.category.classes):
            say(line)
    for problem in city_list_problems(entry.contest):
        warn(problem)
