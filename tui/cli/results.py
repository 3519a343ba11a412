"""Defines `noroshi results`, the organiser's command, and its table for the terminal."""

import json
from collections.abc import Callable, Iterator
from datetime import datetime, tzinfo
from pathlib import Path

import click

from logs.journal.journal_file import is_journal
from logs.journal.logbook import system_time
from logs.results import html, json_csv
from logs.results.crosscheck import MINUTES
from logs.results.input_files import log_files
from logs.results.pipeline import InputOptions, make_report, read_received
from logs.results.report import ResultsReport, StandingsTable
from logs.storage.atomic_file import replace_file
from rules.common.errors import NoroshiError
from rules.common.i18n import _
from rules.common.text import one_line
from rules.model.awards import REMOVABLE
from tui.cli.common import warn
from tui.cli.import_files import zone_option
from tui.cli.progress import ProgressLine
from tui.text.cells import columns, drawable
from tui.text.describe import wrapped

_SUFFIXES = {".json": "json", ".csv": "csv", ".html": "page", ".htm": "page"}


def _table(report: ResultsReport) -> str:
    lines = [report.title, *wrapped(report.overview())]
    for standings in report.standings():
        lines += ["", standings.title, *_rows(standings)]
    sections = [*report.rules().items(), *report.findings()]
    for title, texts in sections:
        lines += ["", title, *wrapped(f"  {line}" for text in texts for line in text.split("\n"))]
    return "\n".join(map(one_line, lines)) + "\n"


def _rows(standings: StandingsTable) -> Iterator[str]:
    rows = [standings.headings]
    for *cells, awards in standings.rows:
        texts = [drawable(cell) if isinstance(cell, str) else f"{cell:,}" for cell in cells]
        first, *more = str(awards).split("\n")
        rows += [[*texts, first], *([*[""] * len(texts), award] for award in more)]
    is_text = (all(isinstance(cell, str) for cell in c) for c in zip(*standings.rows, strict=True))
    yield from columns(rows, "".join("<" if text else ">" for text in is_text))


_FORMATS: dict[str, Callable[[ResultsReport], str]] = {
    "table": _table,
    "json": lambda report: json.dumps(json_csv.as_json(report), indent=2) + "\n",
    "csv": json_csv.entries_csv,
    "clubs-csv": json_csv.clubs_csv,
    "findings-csv": json_csv.findings_csv,
    "page": html.write,
}


@click.command("results", help=_("Score, cross-check and rank the logs sent to an organiser."))
@click.argument("files", nargs=-1, required=True, metavar="FILE...", type=Path)
@click.option("--contest", "contest_id", required=True, metavar="ID|FILE", help=_("The rules."))
@click.option("--year", type=int, help=_("Default: the year of the logs."))
@click.option(
    "--start", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help=_("The first day.")
)
@click.option("--json", "as_json", is_flag=True, help=_("Print JSON."))
@click.option(
    "--format",
    "format_name",
    type=click.Choice(list(_FORMATS), case_sensitive=False),
    help=_("Default: by the ending of the output file, else table."),
)
@click.option("-o", "--output", type=Path, metavar="FILE", help=_("Default: standard output."))
@click.option(
    "--remove",
    multiple=True,
    type=click.Choice(["all", *REMOVABLE]),
    help=_("Take the QSOs with such a finding out of the scores. May be repeated."),
)
@click.option(
    "--deduct",
    type=click.IntRange(0, 9999),
    metavar="POINTS",
    help=_("The points lost for each QSO with a station that sent no log."),
)
@click.option(
    "--set",
    "overrides",
    nargs=2,
    multiple=True,
    metavar="FILE|CALL KEY=VALUE",
    help=_("Rule on one log's call, category, status, zone or columns. May be repeated."),
)
@click.option(
    "--minutes",
    type=click.IntRange(0, 1440),
    default=MINUTES,
    show_default=True,
    help=_("How far the times of one QSO may differ between two logs."),
)
@click.option("--cty", type=Path, metavar="FILE", help=_("The country file, cty.dat."))
@zone_option
def command(
    files: tuple[Path, ...],
    contest_id: str,
    year: int | None,
    start: datetime | None,
    as_json: bool,
    format_name: str | None,
    output: Path | None,
    remove: tuple[str, ...],
    deduct: int | None,
    overrides: tuple[tuple[str, str], ...],
    minutes: int,
    cty: Path | None,
    zone: tzinfo | None,
) -> None:
    paths, output = log_files(files), None if output == Path("-") else output
    if output and output.is_file():
        _protect(output, paths)
    options = InputOptions(year, start.date() if start else None, zone, overrides, cty)
    with ProgressLine(_("Reading logs"), at_once_on_terminal=True) as progress:
        received = read_received(contest_id, paths, options, system_time(), progress)
        progress.print(*(file.cause for file in received.unread))
        progress(_("Cross-checking..."))
        report = make_report(received, REMOVABLE if "all" in remove else remove, minutes, deduct)
    usual = _SUFFIXES.get(output.suffix.lower(), "table") if output else "table"
    _deliver(report, "json" if as_json else format_name or usual, output)


def _protect(output: Path, paths: list[Path]) -> None:
    """Refuse an output file that is a journal or one of the logs."""
    if is_journal(output) or any(path.exists() and path.samefile(output) for path in paths):
        problem = _("{path} is one of the logs; write the results to another file or folder.")
        raise NoroshiError(problem.format(path=output))


def _deliver(report: ResultsReport, format_name: str, output: Path | None) -> None:
    """Write the report in a format, to a file or to standard output."""
    text = _FORMATS[format_name](report)
    if format_name.endswith("csv"):
        # Without the byte-order mark, Japanese Excel takes UTF-8 for CP932.
        text = "\ufeff" + text.replace("\n", "\r\n")
    if output:
        replace_file(output, text.encode())
        warn(_("Wrote {path}.").format(path=output), *report.overview())
    else:
        click.echo(text if format_name == "table" else text.encode(), nl=False)
