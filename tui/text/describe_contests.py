"""The list of contests in words, for the command line and the screen alike."""

from datetime import datetime

from rules.common.i18n import _, ngettext
from rules.model.contest_search import ListedContest
from rules.model.qso import JST

_DAYS_COUNTED = 30


def how_soon(listed: ListedContest, now: datetime) -> str:
    """Say that a contest is on now, or how soon it begins. Empty if that is far off or past."""
    contest, edition = listed.contest, listed.edition
    if contest.is_on(edition, now):
        return _("on now")
    begins = contest.begins(edition)
    days = (begins.date() - now.astimezone(JST).date()).days
    if begins < now or days > _DAYS_COUNTED:
        return ""
    if not days:
        return _("today {time}").format(time=f"{begins:%H:%M}")
    return ngettext("in {count} day", "in {count} days", days).format(count=days)
