"""Leads to an open log: a recent one, or a new one through contest, category and number."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial
from itertools import count

from textual.app import App

from logs.journal.entry_settings import available_contests, checked_call, new_settings
from logs.journal.logbook import Logbook, system_time
from logs.storage.folders import journal_path
from rules.checks.eligibility import station_findings
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.loader.catalog import current_edition
from rules.model.contest import Contest, Edition
from rules.model.entry import Entry, sent_number
from rules.model.qso import JST
from tui.log_switcher import known_logs
from tui.operating.position_lock import OpenOptions
from tui.screens import forms
from tui.screens.base import ScreenContext
from tui.screens.form import Form, FormField, FormScreen
from tui.screens.list_screen import ListItem, ListScreen
from tui.text.cells import columns
from tui.text.describe import edition_day, period_lines
from tui.text.lines import TextStyle


class LogSetup:
    """Pushes one screen for each step, so that Esc goes back a step."""

    def __init__(
        self,
        app: App[None],
        context: ScreenContext,
        open_log: Callable[[OpenOptions], None],
        leave: Callable[[], None],
    ) -> None:
        self._app, self._context, self._open_log, self._leave = app, context, open_log, leave
        session = context.session
        self._clock = session.clock if session else system_time
        self._call = session.book.settings.call if session else ""

    def start(self) -> None:
        if not (logs := known_logs()):
            self._choose_contest()
            return
        rows = [
            (
                options.path.stem,
                options.position,
                f"{datetime.fromtimestamp(used, JST):%Y-%m-%d %H:%M}",
            )
            for used, options in logs
        ]
        openers = [partial(self._open_log, options) for _used, options in logs]
        items: list[ListItem] = [
            *zip(columns(rows), openers, strict=True),
            (_("New log"), self._choose_contest),
        ]
        self._offer(_("Noroshi: which log?"), items)

    def _offer(self, title: str, items: Sequence[ListItem]) -> None:
        is_first = not self._app.screen_stack[1:]
        items = [*items, (_("Quit"), self._leave)] if is_first else items
        self._app.push_screen(ListScreen(self._context, title, items, can_close=not is_first))

    def _choose_contest(self) -> None:
        now, rows, choosers = self._clock(), [], []
        editions = {key: current_edition(sets, now) for key, sets in available_contests().items()}
        # What is on now, or next, comes first.
        for key in sorted(editions, key=lambda k: abs(editions[k][0].ends(editions[k][1]) - now)):
            contest, edition = editions[key]
            state = _("on now") if contest.is_on(edition, now) else ""
            rows.append((contest.name, edition_day(edition), state, key))
            choosers.append(partial(self._choose_category, key, contest, edition))
        self._offer(_("Noroshi: which contest?"), list(zip(columns(rows), choosers, strict=True)))

    def _choose_category(self, key: str, contest: Contest, edition: Edition) -> None:
        categories = contest.categories.values()
        texts = columns([(category.code, category.name) for category in categories])
        askers = [
            partial(self._ask_station, key, Entry(contest, edition, c, "")) for c in categories
        ]
        title = _("{contest}: which category?").format(contest=contest.name)
        self._offer(title, list(zip(texts, askers, strict=True)))

    def _ask_station(self, key: str, entry: Entry) -> None:
        """Show the last step: the form for the call, the number and the name of the log."""
        contest, edition, category = entry.contest, entry.edition, entry.category
        stem = f"{contest.id}-{edition.year}"
        names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
        free_name = next(name for name in names if not journal_path(name).exists())
        signing = _("As you will sign, with /2 if portable.")
        number = forms.exchange_field(entry, "")._replace(
            check=partial(sent_number, contest, category)
        )
        fields = [
            FormField("call", _("Your call"), self._call, signing, check=checked_call),
            *([] if category.swl else [number]),
            *forms.declaration_fields(entry, {}),
            forms.practice_field(not contest.is_on(edition, self._clock())),
            FormField("log", _("Name of the log"), free_name),
        ]
        intro = [f"{category.code}: {category.name}", *period_lines(contest, edition)]
        form = Form(
            entry.title, fields, partial(self._create, key, entry), intro, is_filled_in_turn=True
        )
        self._app.push_screen(FormScreen(self._context, form))

    def _create(self, key: str, entry: Entry, values: dict[str, str]) -> None:
        entry_settings = new_settings(
            key,
            entry.edition.year,
            None,
            self._clock(),
            call=values["call"],
            category=entry.category.code,
            exchange=values.get("exchange", ""),
            practice=forms.is_practice(values),
            declared=forms.declarations(values),
        )
        if not values["log"]:
            raise NoroshiError(_("Give the log a name."))
        self._open_log(
            OpenOptions(Logbook.create(journal_path(values["log"]), entry_settings).path)
        )
        for finding in station_findings(entry_settings.entry(), entry_settings.declared)[:1]:
            self._context.notifier.notify(
                f"{finding.problem} (:check)", TextStyle.WARNING, sticky=True
            )
