"""Checks that a summary sheet has the declarations that its category asks for."""

from collections.abc import Iterator, Mapping, Sequence

from rules.checks.findings import Finding, Level, Values, Wording
from rules.common.i18n import N_, _
from rules.common.text import code_text, half_width
from rules.model.calls import calls_in, home_call
from rules.model.entry import Entry
from rules.model.qso import Qso

Declared = Mapping[str, str]
"""What a summary sheet says of the station and its operators, by the keys of the declarations."""

PROFILE_KEYS = (
    *("name", "address", "email", "power", "phone", "licence_class", "licence_date"),
    *("power_type", "equipment", "place", "power_supply", "club_number", "club_name", "signature"),
)
"""The declarations that the station profile can hold for every log."""
SITE_KEYS = ("place", "power_supply")
"""Those of them that belong to one contest, and so are better kept with its log."""


def label_of(values: Values) -> str:
    """Return the translated name of the declaration that a finding is about."""
    return _(str(values["label"]))


def how_to_declare(values: Values) -> str:
    """Say where the entrant gives the declaration that a finding's `key` names."""
    key = values["key"]
    if key in PROFILE_KEYS and key not in SITE_KEYS:
        remedy = _("Give it with :profile, or with: noroshi profile --{key} ...")
        return remedy.format(key=key.replace("_", "-"))
    return _("Give it with :entry, or with: noroshi entry LOG --declare {key}=...").format(key=key)


def _missing_in_words(values: Values) -> str:
    return _("Missing from the summary: {fields}.").format(fields=label_of(values))


_MISSING = Wording(
    _missing_in_words,
    how_to_declare,
    "{key}",
    committee=Wording(
        _missing_in_words, N_("If the entrant has stated it, give --set FILE {key}=VALUE.")
    ),
)
_INCOMPLETE = Wording(
    lambda values: _("This seems to be incomplete: {field}.").format(field=label_of(values)),
    how_to_declare,
    "{key}",
)


def declaration_findings(
    entry: Entry,
    qsos: Sequence[Qso],
    declared: Declared,
    labels: Mapping[str, str],
    may_be_in_comments: bool = False,
) -> Iterator[Finding]:
    """Find the declarations that the entry lacks, or gives only in part.

    `labels` has the untranslated name of each key. `may_be_in_comments` is for a file that another
    program wrote: a person has to read its comments, so with comments a lack is only a warning.
    """
    comments = declared.get("comments", "")
    is_unsure = may_be_in_comments and bool(comments)
    for declaration in entry.declarations:
        key, value = declaration.key, declared.get(declaration.key, "")
        if key == "age" and declared.get("birth_date"):
            continue
        if key == "operators" and not value:
            names_others = is_unsure and set(calls_in(comments)) - {home_call(entry.call)}
            value = comments if names_others else ", ".join(recorded_operators(qsos))
        words = [half_width(word).lower() for word in declaration.mentions]
        text = half_width(f"{value} {comments}").lower()
        if not declaration.optional and (not value or (declaration.statement and value != "yes")):
            yield missing(entry, key, labels, Level.WARNING if is_unsure else Level.ERROR)
        elif value and words and not any(word in text for word in words):
            values = _values(entry, key, labels)
            yield Finding(Level.WARNING, "incomplete", _INCOMPLETE, values, field=key)


def missing(
    entry: Entry, key: str, labels: Mapping[str, str], level: Level = Level.ERROR
) -> Finding:
    """Return the finding for a field that the summary sheet lacks."""
    return Finding(level, "missing", _MISSING, _values(entry, key, labels), field=key)


def declares_guest(entry: Entry, declared: Declared) -> bool:
    """Tell whether the summary sheet names a guest operator other than the station itself."""
    return home_call(code_text(declared.get("guest", ""))) not in ("", home_call(entry.call))


def recorded_operators(qsos: Sequence[Qso]) -> list[str]:
    """Return the operators that are logged with the QSOs, in order of first appearance."""
    return list(dict.fromkeys(qso.operator for qso in qsos if qso.operator))


def operator_identity(operator: str) -> str:
    """Return an operator's home call, or the text itself if it is a name or names several."""
    calls = calls_in(operator)
    return calls[0] if len(calls) == 1 else operator


def _values(entry: Entry, key: str, labels: Mapping[str, str]) -> Values:
    return {"key": key, "label": entry.contest.declarations[key].name or labels[key]}
