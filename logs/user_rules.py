"""What the user adds to the built-in rules: rule files and a list of city names."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from logs.storage.folders import config_folder
from rules.common.errors import NoroshiError
from rules.common.i18n import Name, _, ngettext
from rules.common.text import decode, read_file
from rules.loader.catalog import read_builtin
from rules.loader.rulefile import MAX_RULE_FILE, read_rules
from rules.model.contest import Contest

MAX_CITY_LIST = 1 << 20
# The first bytes of xlsx, xls and PDF files.
_DOCUMENT_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF-")


class RuleFile(NamedTuple):
    """A rule file's text, where it came from, and the contest that it defines."""

    contest: Contest
    text: str
    source: str
    is_builtin: bool = False
    """A log stores the text of any rule file that is not built in."""


class UserRules(NamedTuple):
    """The rule files in the user's rules folder, and the errors of those that are unusable."""

    files: dict[str, list[RuleFile]]
    """By contest id, oldest rules first."""
    broken: dict[Path, NoroshiError]


class CityList(NamedTuple):
    """The city names that the user has supplied, by number, and any problems in reading them."""

    names: dict[str, Name]
    problems: list[str]


def rules_folder() -> Path:
    return config_folder() / "rules"


def is_rule_file_name(name: str) -> bool:
    return name.lower().endswith((".toml", ".toml.txt"))


def read_rule_file(path: Path, is_builtin: bool = False) -> RuleFile:
    text = decode(read_file(path, MAX_RULE_FILE), str(path))
    if is_builtin:
        return RuleFile(read_builtin(path), text, path.name, is_builtin)
    return RuleFile(read_rules(text, str(path)), text, str(path))


def read_user_rules() -> UserRules:
    """Read the user's rules folder. A broken file does not keep the others from being used."""
    rules = UserRules({}, {})
    for path in _files(rules_folder(), "[!.]*"):
        if not is_rule_file_name(path.name):
            continue
        try:
            file = read_rule_file(path)
        except NoroshiError as error:
            rules.broken[path] = error
            continue
        files, years = rules.files.setdefault(file.contest.id, []), set(file.contest.years)
        if any(years.intersection(other.contest.years) for other in files):
            message = _("{path}: another file has the id '{id}' for the same years.")
            rules.broken[path] = NoroshiError(message.format(path=path, id=file.contest.id))
        else:
            files.append(file)
            files.sort(key=lambda rule_file: rule_file.contest.years[0])
    return rules


def city_list() -> CityList:
    """Read every file named `cities*` in the settings folder. A bad one is only reported."""
    paths = _files(config_folder(), "[Cc][Ii][Tt][Ii][Ee][Ss]*")
    return _read_city_list(tuple((path, path.stat().st_mtime_ns) for path in paths))


def city_list_problems(contest: Contest) -> list[str]:
    """Return what is wrong with the user's city list, if the contest uses city numbers."""
    return city_list().problems if contest.exchange.has_cities else []


def with_city_names(contest: Contest) -> Contest:
    """Return the contest with the user's city names, if it uses city numbers."""
    names = city_list().names if contest.exchange.has_cities else None
    return replace(contest, exchange=contest.exchange.with_city_names(names)) if names else contest


@lru_cache(maxsize=1)
def _read_city_list(paths_and_times: tuple[tuple[Path, int], ...]) -> CityList:
    """Read the files. Their modification times are passed only to key the cache."""
    found = CityList({}, [])
    for path, _mtime in paths_and_times:
        # Imported late, since few users have a list.
        from rules.model.city_list import read_city_list

        try:
            names, unread = read_city_list(_city_list_text(path))
        except NoroshiError as error:
            found.problems.append(str(error))
            continue
        found.names.update(names)
        if not names:
            problem = _("{path} has no line with a city number and a name, like '1002 Hachioji'.")
            found.problems.append(problem.format(path=path))
        elif unread:
            problem = ngettext(
                "{path}, line {line}: no valid city number with a name. {count} line is skipped.",
                "{path}, line {line}: no valid city number with a name. {count} lines are skipped.",
                len(unread),
            )
            found.problems.append(problem.format(path=path, line=unread[0], count=len(unread)))
    return found


def _city_list_text(path: Path) -> str:
    data = read_file(path, MAX_CITY_LIST)
    if data.startswith(_DOCUMENT_SIGNATURES):
        raise NoroshiError(_("{path} is not a text file. Save it as CSV.").format(path=path))
    return decode(data, str(path))


def _files(folder: Path, pattern: str) -> list[Path]:
    return sorted(path for path in folder.glob(pattern) if path.is_file())
