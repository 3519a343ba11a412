"""Works out which entries make up each club's score in the club competition."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from logs.results.entrant import Entrant
from rules.checks.findings import Finding, Level, Wording
from rules.common.i18n import N_
from rules.common.text import code_text, half_width
from rules.model.awards import Clubs

CLUB_NUMBER = re.compile(r"[0-9]{1,4}-[0-9]{1,4}-[0-9]{1,5}")


@dataclass(eq=False)
class Club:
    """Holds one club in the club competition."""

    number: str
    name: str
    entrants: list[Entrant]
    """Those whose scores count."""
    rank: int | None = None
    awards: list[str] = field(default_factory=list)

    @property
    def score(self) -> int:
        return sum(entrant.score for entrant in self.entrants)

    @property
    def can_win(self) -> bool:
        return bool(self.score)

    @property
    def claimed(self) -> int | None:
        """Return the sum of the claimed scores, or None if a log claims none."""
        claims = [entrant.claimed for entrant in self.entrants]
        return None if None in claims else sum(claim or 0 for claim in claims)


def clubs_of(ranked: Sequence[Entrant], rules: Clubs) -> list[Club]:
    """Group entrants into clubs by number. A log with only a name joins the club of that name."""
    named = [(entrant, *club) for entrant in ranked if any(club := _club(entrant))]
    numbers = {code_text(name): number for _entrant, number, name in named if number and name}
    members: dict[tuple[str, str], list[tuple[Entrant, str]]] = {}
    for entrant, number, name in named:
        number = number or numbers.get(code_text(name), "")
        members.setdefault((number, "" if number else code_text(name)), []).append((entrant, name))
    clubs = []
    for (number, _spelling), logs in members.items():
        names = Counter(name for _entrant, name in logs if name).most_common(1)
        if counted := _counted([entrant for entrant, _name in logs], rules):
            clubs.append(Club(number, names[0][0] if names else "", counted))
    return clubs


def _club(entrant: Entrant) -> tuple[str, str]:
    """Return the number and the name of an entrant's club. A log that names two has none."""
    declared = entrant.entry.declared
    number, name = (" ".join(declared.get(key, "").split()) for key in ("club_number", "club_name"))
    if not any(map(str.isdigit, number)):
        number = ""  # a dash, or a word for none
    if not any(map(str.isalnum, name)) or name.lower() in ("none", "なし", "無し", "無"):
        name = ""
    found = CLUB_NUMBER.findall(half_width(number))
    if len(set(map(_plain, found))) > 1:
        problem = N_("The log names more than one club, and counts for none: {clubs}.")
        entrant.add(Finding(Level.WARNING, "club", Wording(problem), {"clubs": number}))
        return "", ""
    return _plain(found[0]) if found else code_text(number), name


def _plain(number: str) -> str:
    """Spell a club number one way, as 02-4-001 and 2-4-1 are one club."""
    return "{:02}-{}-{}".format(*map(int, number.split("-")))


def _counted(entrants: list[Entrant], rules: Clubs) -> list[Entrant]:
    """Return a club's best entries, as many as the rules count, and note the others."""
    best = sorted(entrants, key=lambda entrant: (-entrant.score, entrant.call))
    allowed = [entrant for entrant in best if rules.listeners or not entrant.entry.category.swl]
    counted = []
    for is_multi, most in ((True, rules.multi_operator), (False, rules.single_operator)):
        alike = [one for one in allowed if one.entry.category.multi_operator == is_multi]
        counted += alike[:most]
    for entrant in best:
        if entrant not in counted:
            problem = N_("The rules leave this entry out of its club's score.")
            entrant.add(Finding(Level.NOTE, "club", Wording(problem)))
    return counted
