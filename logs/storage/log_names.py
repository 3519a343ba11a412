"""The names that new logs get. A practice log leaves the contest's own name to the real log."""

from itertools import count
from pathlib import Path

from logs.storage.folders import journal_path


def free_name(contest: str, year: int, is_practice: bool) -> str:
    """Return the first unused name, such as `all-ja-2027` or `all-ja-2027-practice-2`."""
    stem = f"{contest}-{year}" + "-practice" * is_practice
    names = (stem if n == 1 else f"{stem}-{n}" for n in count(1))
    return next(name for name in names if not journal_path(name).exists())


def is_kept_for_real_log(path: Path, contest: str, year: int) -> bool:
    """Whether the next real log of this contest would be made at `path`."""
    return path.resolve() == journal_path(free_name(contest, year, False)).resolve()
