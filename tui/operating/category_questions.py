"""The plain questions that narrow a contest's categories down to a few."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from rules.common.i18n import N_, _
from rules.model.bands import BANDS, band_label, mode_group
from rules.model.contest import Category, Contest

FEW_ENOUGH = 6
"""So many categories are listed without a further question."""

_MODE_GROUPS = {"cw": N_("CW"), "phone": N_("phone"), "digital": N_("digital")}

_Labels = Iterable[tuple[int, str]]
"""The answers that a category fits, each after its place in the list."""


class Answer(NamedTuple):
    """One answer to a question, and the categories that it leaves."""

    text: str
    categories: Sequence[Category]
    asked: int
    """How many of the questions lie behind it."""


class Question(NamedTuple):
    """A question and the answers to choose from."""

    text: str
    answers: Sequence[Answer]


def next_question(contest: Contest, categories: Sequence[Category], asked: int) -> Question | None:
    """Return the first question from `asked` on that narrows the categories, unless they are few.

    Listeners and check logs need no questions, so the first one has an answer for them.
    """
    if len(categories) <= FEW_ENOUGH:
        return None
    ranked = [one for one in categories if not (one.swl or one.check_log)]
    others = [one for one in categories if one.swl or one.check_log]
    for number, (text, labels_of) in enumerate(_QUESTIONS[asked:], asked + 1):
        groups: dict[tuple[int, str], list[Category]] = {}
        for category in ranked:
            for label in labels_of(contest, category):
                groups.setdefault(label, []).append(category)
        # An answer for each category would only be the list of categories in other words.
        if any(len(group) < len(ranked) for group in groups.values()) and len(groups) < len(ranked):
            answers = [Answer(label[1], groups[label], number) for label in sorted(groups)]
            if others:
                has_swl = any(one.swl for one in others)
                label_text = _("Listener (SWL) or check log") if has_swl else _("Check log")
                answers.append(Answer(label_text, others, len(_QUESTIONS)))
            answers.append(Answer(_("Show the whole list"), categories, len(_QUESTIONS)))
            return Question(_(text), answers)
    return None


def _station(contest: Contest, category: Category) -> _Labels:
    classes = enumerate(contest.exchange.classes.values())
    return [(place, str(one.name)) for place, one in classes if one.id in category.classes]


def _operators(_contest: Contest, category: Category) -> _Labels:
    return [(1, _("Several operators")) if category.multi_operator else (0, _("One operator"))]


def _modes(_contest: Contest, category: Category) -> _Labels:
    used = set(map(mode_group, category.modes))
    names = [_(name) for group, name in _MODE_GROUPS.items() if group in used]
    if len(category.modes) == 1:
        names = [*category.modes]
    text = " + ".join(names) if names[1:] else _("{mode} only").format(mode=names[0])
    return [(-len(names), text[0].upper() + text[1:])]


def _bands(_contest: Contest, category: Category) -> _Labels:
    if len(category.bands) == 1:
        (band,) = category.bands
        return [(list(BANDS).index(band), _("{band} only").format(band=band_label(band)))]
    return [
        (-1, _("One band of your choice")) if category.max_bands == 1 else (-2, _("Several bands"))
    ]


# What the operator cannot choose comes first, so that no choice hides the categories open to them.
_QUESTIONS: tuple[tuple[str, Callable[[Contest, Category], _Labels]], ...] = (
    (N_("Which is your station?"), _station),
    (N_("How many operators?"), _operators),
    (N_("Which modes?"), _modes),
    (N_("Which bands?"), _bands),
)
