"""The set-up lists that choose a contest, and then a category."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial

from rich.cells import cell_len

from rules.common.i18n import _
from rules.common.text import code_text
from rules.model.contest import Category, Contest
from rules.model.contest_search import ListedContest, search
from tui.operating.category_questions import Answer, next_question
from tui.screens.base import ScreenContext
from tui.screens.list_screen import ListItem, ListScreen, matching
from tui.text.cells import columns, pad
from tui.text.describe import edition_day
from tui.text.describe_contests import how_soon

_NAME_CELLS = 36  # a longer name pushes only its own row's date aside
_BORDER_CELLS = 8


class ContestList(ListScreen):
    """The contests by date. Typing searches their names, prefectures and months."""

    def __init__(
        self,
        context: ScreenContext,
        listed: Sequence[ListedContest],
        now: datetime,
        choose: Callable[[ListedContest], None],
        way_out: Sequence[ListItem],
    ) -> None:
        cells = min(max(cell_len(str(one.contest.name)) for one in listed), _NAME_CELLS)
        dates = columns([(edition_day(one.edition), how_soon(one, now)) for one in listed])
        self._rows: dict[ListedContest, ListItem] = {
            one: (f"{pad(str(one.contest.name), cells)}  {date}", partial(choose, one))
            for one, date in zip(listed, dates, strict=True)
        }
        self._way_out = way_out
        items = [*self._rows.values(), *way_out]
        super().__init__(context, _("Noroshi: which contest?"), items, not way_out)
        self._filter.placeholder = _("Type a name, a prefecture or a month")

    def search(self, text: str) -> list[ListItem]:
        return [
            *(self._rows[one] for one in search(self._rows, text)),
            *matching(self._way_out, text),
        ]


class CategoryList(ListScreen):
    """A question that narrows the categories, or those that are left. Any code can be typed.

    Each answer opens another list, so that Esc goes back one question.
    """

    def __init__(
        self,
        context: ScreenContext,
        contest: Contest,
        choose: Callable[[Category], None],
        answer: Answer | None = None,
    ) -> None:
        self._contest, self._choose = contest, choose
        every = list(contest.categories.values())
        left, asked = (answer.categories, answer.asked) if answer else (every, 0)
        texts = columns([(category.code, category.name) for category in every])
        self._rows = {
            category.code: (text, partial(choose, category))
            for category, text in zip(every, texts, strict=True)
        }
        self._left: list[ListItem] = [self._rows[category.code] for category in left]
        self._answers: list[ListItem] = []
        title, asks = _("{contest}: which category?").format(contest=contest.name), _("Category")
        if question := next_question(contest, left, asked):
            title, asks = f"{contest.name}: {question.text}", question.text
            self._answers = [(one.text, partial(self._answer, one)) for one in question.answers]
        super().__init__(context, title, self._answers or self._left)
        if cell_len(title) > self.app.size.width - _BORDER_CELLS:
            self._title = asks  # cut short, it would show only the contest's name
        self._filter.placeholder = _("Choose, or type a category's code")

    def search(self, text: str) -> list[ListItem]:
        if not (code := code_text(text)):
            return list(self._items)
        exact = [row for key, row in self._rows.items() if code_text(key) == code]
        groups = (self._answers, self._left, list(self._rows.values()))
        return list(
            dict.fromkeys([*exact, *(row for rows in groups for row in matching(rows, text))])
        )

    def _answer(self, answer: Answer) -> None:
        self.app.push_screen(CategoryList(self.context, self._contest, self._choose, answer))
