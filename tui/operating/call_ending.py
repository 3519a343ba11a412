"""Decides how much of what is typed while a call is being keyed belongs to that call.

After `JA2CC` and Enter, `D` ends the call but `ENN20M` is the number, and the first key does not
tell which. So the whole text is looked at again after each key.
"""

import re

from rules.model.calls import MAX_CALL, home_call, is_special, suffix
from rules.model.exchange import Exchange
from rules.model.number_search import completions
from rules.model.typed_exchange import ExchangeReader

_LONGEST_SUFFIX, _LONGEST_SPECIAL_SUFFIX = 3, 7
# Whatever begins /2, /2QRP, /P, /QRP, /JD1 or /W6.
_PORTABLE = re.compile("[0-9](Q(RP?)?)?|[A-Z]{1,3}|([A-Z]{2}|[KNW])[0-9]")


def ending_length(call: str, typed: str, in_time: int, exchange: Exchange, band: str) -> int:
    """Return how many characters of `typed` are the end of `call`. The rest is the number.

    Only the first `in_time` of them were typed before the call had gone out.
    """
    longest = _longest_ending(call, typed, in_time)
    shortest = min(typed.rfind("/", 0, longest) + 2, longest) if "/" in typed[:longest] else 0
    following = typed[longest : longest + 1]
    if shortest == longest or (following.isdigit() and longest >= in_time):
        return longest
    if not shortest and _begins_a_number(typed, exchange, band):
        return 0
    # More letters than any call has are a word, unless a number is found further on.
    is_word = following.isalpha() and longest < in_time
    lengths = range(shortest, longest + 1) if is_word else range(longest, shortest - 1, -1)
    reader = ExchangeReader(exchange, exchange.classes, band, "CW")
    fitting = (n for n in lengths if typed[n:] and reader.read(typed[n:]).is_valid)
    return next(fitting, lengths[0])


def _longest_ending(call: str, typed: str, in_time: int) -> int:
    for length, character in enumerate(typed):
        begun = call + typed[:length]
        # A portable part that has been begun is finished, however late.
        is_late = length >= in_time and not ("/" in typed[:length] and _is_unfinished(begun))
        if is_late or not _can_add(begun, character):
            return length
    return len(typed)


def _is_unfinished(call: str) -> bool:
    return call.endswith(("/", "/JD", "/J", "/QR"))


def _can_add(call: str, character: str) -> bool:
    last_part = call.rpartition("/")[2]
    if len(call) >= MAX_CALL:
        return False
    if character == "/":
        return bool(last_part)
    if last_part != home_call(call):
        return _PORTABLE.fullmatch(last_part + character) is not None
    longest = _LONGEST_SPECIAL_SUFFIX if is_special(call) else _LONGEST_SUFFIX
    return character.isalpha() and len(suffix(call)) < longest


def _begins_a_number(typed: str, exchange: Exchange, band: str) -> bool:
    """Whether one of the contest's numbers begins with this text, without cut numbers."""
    found = completions(exchange, typed, exchange.classes, band)
    return any(number.startswith(typed) for one in found for number in one.numbers)
