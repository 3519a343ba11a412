"""The `noroshi rules` commands, which check, apply and convert rule files."""

from dataclasses import replace
from pathlib import Path

import click

from logs.journal.entry_settings import find_rules
from logs.journal.logbook import system_time
from logs.storage.atomic_file import replace_file
from logs.user_rules import RuleFile
from rules.checks.examples import run_examples
from rules.common.errors import NoroshiError
from rules.common.i18n import _, ngettext
from rules.loader.catalog import current_edition
from rules.loader.lint import lint_rules
from rules.loader.toml_table import TomlTable
from rules.loader.zlog.convert import convert
from rules.model.qso import JST
from tui.cli.common import open_logbook, say, warn
from tui.text.describe import score_sum, wrapped
from tui.text.describe_rules import rule_lines


@click.group("rules", help=_("Check a rule file, put one into a log, or convert one from zLog."))
def command() -> None:
    pass


@command.command("check", help=_("Validate a rule file, say it in words and run its examples."))
@click.argument("file", metavar="FILE|ID")
def check(file: str) -> None:
    files = _find(file)
    if not all([_check_one(rule_file) for rule_file in files]):  # noqa: C419 (every file is shown)
        raise SystemExit(1)


@command.command("apply", help=_("Score a log by a corrected rule file from now on."))
@click.argument("log")
@click.argument("file", metavar="[FILE]", required=False)
@click.option("--category", metavar="CODE", help=_("Your category, if its code has changed."))
@click.option("--exchange", metavar="TEXT", help=_("Your number, if its form has changed."))
def apply(log: str, file: str | None, category: str | None, exchange: str | None) -> None:
    book = open_logbook(log)
    old, before = book.settings, score_sum(book.scorer)
    new = old.with_rules(_find(file) if file else find_rules(old.contest))
    sent = old.exchange if exchange is None else exchange
    book.change_settings(replace(new, category=category or old.category, exchange=sent))
    if book.settings == old:
        say(_("The log has these rules already."))
        return
    message = _("The log has the new rules. Score: {after} (before: {before}).")
    say(
        message.format(after=score_sum(book.scorer), before=before),
        _("On the screen, :undo brings the old rules back."),
    )


@command.command("convert", help=_("Turn a zLog .cfg, with its .dat beside it, into a rule file."))
@click.argument("definition", metavar="ZLOG.cfg", type=click.Path(path_type=Path))
@click.option("-o", "--output", metavar="FILE", help=_("Default: standard output."))
def convert_definition(definition: Path, output: str | None) -> None:
    conversion = convert(definition, system_time().astimezone(JST).date())
    if output is None or output == "-":
        click.echo(conversion.text.encode(), nl=False)
    elif Path(output).exists():
        raise NoroshiError(_("{path} exists already; choose another name.").format(path=output))
    else:
        replace_file(Path(output), conversion.text.encode())
        warn(_("Wrote {path}.").format(path=output))
    lines = [_("zLog's format does not hold these, so add them where it says TODO:")]
    lines += [f"  {text}" for text in conversion.missing]
    if conversion.lost:
        lines += [_("Not carried over:"), *(f"  {text}" for text in conversion.lost)]
    warn(*wrapped(lines))


def _find(file: str) -> list[RuleFile]:
    return find_rules(f"./{file}" if Path(file).is_file() and "/" not in file else file)


def _check_one(file: RuleFile) -> bool:
    """Print a rule file in words with its examples and warnings. False if an example fails."""
    contest = file.contest
    edition = current_edition([contest], system_time())[1]
    outcomes = run_examples(contest, TomlTable.parse(file.text, file.source))
    lines = [*rule_lines(contest, edition, in_full=True), "", _("Examples")]
    for outcome in outcomes:
        lines.append(f"  {_('FAILED') if outcome.failures else _('ok')}: {outcome.about}")
        lines += [f"    {failure}" for failure in outcome.failures]
    if not outcomes:
        lines.append("  " + _("None. One or two would show that the file says what you mean."))
    if found := lint_rules(contest, edition):
        lines += ["", _("Is this meant?"), *(f"  {warning}" for warning in found)]
    failed = sum(bool(outcome.failures) for outcome in outcomes)
    failure = ngettext("{file}: {count} example fails.", "{file}: {count} examples fail.", failed)
    result = failure if failed else _("{file} is valid.")
    say(*wrapped(lines), "", result.format(file=file.source, count=failed))
    return not failed
