"""Leads to an open log: a recent one, or a new one through contest, category and exchange."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from itertools import count

from logs.journal.entry_settings import available_contests, checked_call, new_setup
from logs.journal.logbook import Clock, Logbook
from logs.storage.folders import journal_path
from rules.checks.eligibility import station_findings
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.loader.catalog import current_edition
from rules.model.contest import Category, Contest, Edition
from rules.model.entry import Entry, sent_number
from rules.model.qso import JST
from tui.drawing import Look
from tui.operating.seat import Seat
from tui.pages import forms
from tui.pages.dialogs import Chooser
from tui.pages.form import Form, Row, is_yes
from tui.pages.stack import Stack
from tui.text.cells import columns
from tui.text.describe import edition_day, period_lines


class Welcome:
    def __init__(
        self, stack: Stack, clock: Clock, sit: Callable[[Seat], None], call: str = ""
    ) -> None:
        self._stack, self._clock, self._sit, self._call = stack, clock, sit, call

    def choose_log(self, seats: Sequence[tuple[float, Seat]]) -> None:
        rows = [
            (seat.path.stem, seat.position, f"{datetime.fromtimestamp(used, JST):%Y-%m-%d %H:%M}")
            for used, seat in seats
        ]
        acts: list[Callable[[], None]] = [partial(self._sit, seat) for _used, seat in seats]
        items = [*zip(columns(rows), acts, strict=True), (_("New log"), self.choose_contest)]
        self._offer(_("Noroshi: which log?"), items)

    def choose_contest(self) -> None:
        now, rows, acts = self._clock(), [], []
        editions = {key: current_edition(sets, now) for key, sets in available_contests().items()}
        # What is on now, or next, comes first.
        for key in sorted(editions, key=lambda k: abs(editions[k][0].ends(editions[k][1]) - now)):
            contest, edition = editions[key]
            state = _("on now") if contest.is_on(edition, now) else ""
            rows.append((contest.name, edition_day(edition), state, key))
            acts.append(partial(self._choose_category, key, contest, edition))
        self._offer(_("Noroshi: which contest?"), list(zip(columns(rows), acts, strict=True)))

    def _offer(self, title: str, items: Sequence[tuple[str, Callable[[], None]]]) -> None:
        leave = [] if self._stack.pages else [(_("Quit"), self._stack.quit)]
        self._stack.push(Chooser(self._stack, title, [*items, *leave], lambda act: act()))

    def _choose_category(self, key: str, contest: Contest, edition: Edition) -> None:
        categories = list(contest.categories.values())
        texts = columns([(category.code, category.name) for category in categories])

        def pick(category: Category) -> None:
            self._ask_station(key, Entry(contest, edition, category, ""))

        title = _("{contest}: which category?").format(contest=contest.name)
        self._stack.push(
            Chooser(self._stack, title, list(zip(texts, categories, strict=True)), pick)
        )

    def _ask_station(self, key: str, entry: Entry) -> None:
        contest, edition, category = entry.contest, entry.edition, entry.category
        stem = f"{contest.id}-{edition.year}"
        names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
        free_name = next(name for name in names if not journal_path(name).exists())
        signing = _("As you will sign, with /2 if portable.")
        number = forms.exchange_row(entry, "")._replace(
            check=partial(sent_number, contest, category)
        )
        rows = [
            Row("call", _("Your call"), self._call, signing, check=checked_call),
            *([] if category.swl else [number]),
            *forms.declaration_rows(entry, {}),
            forms.practice_row(not contest.is_on(edition, self._clock())),
            Row("log", _("Name of the log"), free_name),
        ]

        def save(values: dict[str, str]) -> None:
            setup = new_setup(
                key,
                edition.year,
                None,
                self._clock(),
                call=values["call"],
                category=category.code,
                exchange=values.get("exchange", ""),
                practice=is_yes(values["practice"]),
                declared=forms.declarations(values),
            )
            if not values["log"]:
                raise NoroshiError(_("Give the log a name."))
            self._sit(Seat(Logbook.create(journal_path(values["log"]), setup).path))
            for finding in station_findings(setup.entry(), setup.declared)[:1]:
                self._stack.tell(f"{finding.problem} (:check)", Look.WARNING, stays=True)

        intro = [f"{category.code}: {category.name}", *period_lines(contest, edition)]
        self._stack.push(Form(self._stack, entry.title, rows, save, in_turn=True, intro=intro))
