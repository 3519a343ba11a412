"""Leads to an open log: a recent one, or a new one through contest, category and number."""

from collections.abc import Callable
from functools import partial

from textual.app import App

from logs.contest_list import list_contests
from logs.journal.entry_settings import checked_call, find_rules, new_settings
from logs.journal.logbook import Logbook
from logs.storage.folders import journal_path, logs_folder
from logs.storage.log_names import free_name, is_kept_for_real_log
from logs.submission.site import CarryOver
from logs.user_rules import read_user_rules
from rules.checks.eligibility import station_findings
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.loader.catalog import rules_of_year
from rules.model.contest import Category
from rules.model.contest_search import ListedContest
from rules.model.entry import Entry, sent_number
from tui.log_switcher import known_logs
from tui.operating.clock import machine_time
from tui.operating.position_lock import OpenOptions
from tui.screens import forms
from tui.screens.base import ScreenContext
from tui.screens.contest_lists import CategoryList, ContestList
from tui.screens.form import Form, FormField, FormScreen
from tui.screens.list_screen import ListItem
from tui.screens.log_list import LogList
from tui.text.describe import period_lines
from tui.text.lines import TextStyle


class LogSetup:
    """Asks which log to open or make, with one screen for each step so that Esc goes back."""

    def __init__(
        self,
        app: App[None],
        context: ScreenContext,
        open_log: Callable[[OpenOptions], None],
        leave: Callable[[], None],
    ) -> None:
        self._app, self._context, self._open_log, self._leave = app, context, open_log, leave
        session = context.session
        self._clock = session.clock if session else machine_time
        self._call = session.book.settings.call if session else ""

    def start(self) -> None:
        if not (logs := known_logs()):
            self._choose_contest()
            return
        more: list[ListItem] = [(_("New log"), self._choose_contest), *self._way_out()]
        positions = [options for _used, options in logs]
        self._app.push_screen(
            LogList(self._context, positions, self._open_log, more, not self._way_out())
        )

    def _way_out(self) -> list[ListItem]:
        """Return the row that quits, for a list that has no screen to go back to."""
        return [] if self._app.screen_stack[1:] else [(_("Quit"), self._leave)]

    def _choose_contest(self) -> None:
        now = self._clock()
        listed = list_contests(read_user_rules(), now)
        self._app.push_screen(
            ContestList(self._context, listed, now, self._choose_category, self._way_out())
        )

    def _choose_category(self, listed: ListedContest) -> None:
        key, year = listed.contest.id, listed.edition.year
        contest = rules_of_year([file.contest for file in find_rules(key)], year)

        def ask_station(category: Category) -> None:
            self._ask_station(key, Entry(contest, contest.edition(year), category, ""))

        self._app.push_screen(CategoryList(self._context, contest, ask_station))

    def _ask_station(self, key: str, entry: Entry) -> None:
        """Show the last step: the form for the call, the number and the name of the log."""
        contest, edition, category = entry.contest, entry.edition, entry.category
        name = partial(free_name, contest.id, edition.year)
        is_practice = not contest.is_on(edition, self._clock())
        offer = CarryOver.find(logs_folder())
        signing = _("As you will sign, with /2 if portable.")
        number = forms.exchange_field(entry, "")._replace(
            check=partial(sent_number, contest, category)
        )
        fields = [
            FormField("call", _("Your call"), self._call, signing, check=checked_call),
            *([] if category.swl else [number]),
            *forms.new_log_declaration_fields(entry, offer),
            forms.practice_field(is_practice),
            FormField(
                "log",
                _("Name of the log"),
                name(is_practice),
                follows=lambda values: name(forms.is_practice(values)),
            ),
        ]
        intro = [f"{category.code}: {category.name}", *period_lines(contest, edition)]
        create = partial(self._create, key, entry, offer)
        form = Form(entry.title, fields, create, intro, is_filled_in_turn=True)
        self._app.push_screen(FormScreen(self._context, form))

    def _create(self, key: str, entry: Entry, offer: CarryOver, values: dict[str, str]) -> None:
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
        path, contest, year = journal_path(values["log"]), entry.contest.id, entry.edition.year
        if entry_settings.practice and is_kept_for_real_log(path, contest, year):
            problem = _("That name is kept for the real log. Try {name}.")
            raise NoroshiError(problem.format(name=free_name(contest, year, True)))
        path = Logbook.create(path, entry_settings).path
        offer.settle(path, forms.is_carried_over(values), forms.declarations(values))
        self._open_log(OpenOptions(path))
        for finding in station_findings(entry_settings.entry(), entry_settings.declared)[:1]:
            self._context.notifier.notify(
                f"{finding.problem} (:check)", TextStyle.WARNING, sticky=True
            )
